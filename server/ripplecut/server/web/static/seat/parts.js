/** Small parts that several of a seat's screens have. */

/** @import { Child } from "../lib/dom.js" */

import { badge } from "../cake/picture.js";
import { h } from "../lib/dom.js";
import { isolate, t } from "../lib/text.js";

/**
 * A large button that leads to another screen. Its text is at `key`, and its help at `key.help` unless given.
 * @param {string} key
 * @param {() => unknown} onclick
 */
export function choice(key, onclick, help = t(`${key}.help`)) {
  const text = [h("strong", {}, t(key)), h("span", { class: "hint" }, help)];
  return h("button", { type: "button", class: "choice go", onclick }, h("span", {}, text));
}

/**
 * @param {string} heading
 * @param {...(Child | Child[])} content
 */
export function waitingCard(heading, ...content) {
  const ripples = h("div", { class: "ripples" });
  return h("section", { class: "card stack centred" }, ripples, h("h2", {}, heading), ...content);
}

/**
 * @param {string} seat
 * @param {string} [me]
 */
export function nameOf(seat, me) {
  return seat === me ? t("result.you", { name: seat }) : isolate(seat);
}

/**
 * One person, and where they stand.
 * @param {string} seat
 * @param {{ seats: string[], me?: string }} group
 * @param {{ text: string, tone: string, note?: Child }} state
 */
export function personRow(seat, { seats, me }, { text, tone, note }) {
  const name = h("div", { class: "grow" }, nameOf(seat, me), note);
  return h(
    "li",
    { class: "row" },
    badge(seats.indexOf(seat), seat),
    name,
    h("span", { class: `state ${tone}` }, text),
  );
}
