/** How people are invited, and who may ever see their answers. */

import { say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { details } from "../lib/widgets.js";
import { radios } from "./form.js";

/** Each choice's route and its setting `sealed`. The first is the default. */
const CHOICES = {
  always: { path: "api/v1/groups", sealed: "always" },
  final: { path: "api/v1/groups", sealed: true },
  separate: { path: "api/v1/sessions", sealed: false },
};

export function privacySection() {
  const keys = Object.keys(CHOICES);
  const choice = radios(
    t("privacy.legend"),
    "choices",
    keys.map((key) => [key, t(`privacy.${key}`), t(`privacy.${key}.help`)]),
    refresh,
  );
  const element = details("", choice.element);

  function refresh() {
    say(element.children[0], t(`privacy.${choice.value}.summary`));
  }

  choice.value = keys[0];
  refresh();
  return { element, read: () => CHOICES[/** @type {keyof typeof CHOICES} */ (choice.value)] };
}
