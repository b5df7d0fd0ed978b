/** What a person reads before joining: what is divided, what the host will see, and the ways to answer. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Invitation } from "../types.js" */

import { cakePicture } from "../cake/picture.js";
import { hostNote } from "../cells/briefing.js";
import { h } from "../lib/dom.js";
import { duration } from "../lib/numbers.js";
import { listOf, t } from "../lib/text.js";
import { card } from "../lib/widgets.js";
import { choice } from "./parts.js";
import { privacyText } from "./privacy.js";

/**
 * @param {Invitation} invitation
 * @param {Cake} cake
 * @param {{ byHand: () => void, draw: () => void }} choices
 */
export function intro({ seat, seats, promise, answer_timeout, rules }, cake, { byHand, draw }) {
  const whole = cake.piece(0, 1);
  return [
    card(
      t("intro.heading", { name: seat }),
      h("p", {}, t("intro.what", { whole, others: listOf(seats.filter((name) => name !== seat)) })),
      cakePicture(cake, { label: whole }).element,
      hostNote(rules ?? {}),
      h(
        "p",
        {},
        t("intro.goal"),
        " ",
        h("strong", {}, t(`goal.${promise}`)),
        ". ",
        t(`goal.${promise}.help`),
      ),
      answer_timeout ? h("p", {}, t("intro.timeout", { time: duration(answer_timeout) })) : null,
      h("div", { class: "notice" }, h("h3", {}, t("intro.privacy")), h("p", {}, privacyText(rules ?? {}))),
    ),
    card(
      t("intro.how"),
      h("div", { class: "choices" }, choice("intro.byHand", byHand), choice("intro.draw", draw)),
    ),
  ];
}

/** For a seat that joined with exact answers, which this browser has no drawing to give. */
export function elsewhereNotice() {
  return h(
    "div",
    { class: "notice warning" },
    h("h2", {}, t("intro.elsewhere")),
    h("p", {}, t("intro.elsewhere.help")),
  );
}
