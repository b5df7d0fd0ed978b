/** What the guests are told besides the rules: a note from the host, and when to answer by. */

import { localMoment } from "../lib/dates.js";
import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { field } from "../lib/widgets.js";
import { dateInput, Mistake } from "./form.js";

const LONGEST_NOTE = 2000;

export function notesFields(initialNote = "") {
  const closing = dateInput();
  const note = h("textarea", { rows: 3, maxlength: LONGEST_NOTE, dir: "auto" }, initialNote);
  /** The end of the chosen day, by this device's clock. */
  const closes = () => (closing.value ? new Date(`${closing.value}T23:59:59`) : undefined);

  function sentence() {
    const when = closes();
    return when ? t("rules.say.closes", { when: localMoment(when.toISOString()) }) : t("rules.say.open");
  }

  function read() {
    const when = closes();
    if (when && when.getTime() < Date.now()) throw new Mistake(closing, t("rules.past"));
    return { closes: when?.toISOString().replace(".000Z", "Z"), note: note.value.trim() };
  }

  return {
    closing: field(t("rules.closes"), closing, t("rules.closes.help")),
    note: field(t("rules.note"), note, t("rules.note.help")),
    sentence,
    read,
    controls: { closes: closing, note },
  };
}
