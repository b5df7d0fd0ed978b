/** What the host has laid down: a note, the group's rules, and what they mean for someone who is about to answer. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Invitation, Rules } from "../types.js" */

import { nouns } from "../cake/grid.js";
import { h } from "../lib/dom.js";
import { isolate, t } from "../lib/text.js";
import { details, hint } from "../lib/widgets.js";
import { debtList } from "../result/debts.js";

/**
 * It stands above the calendar, so the rules themselves are folded away. Null if there is nothing to say.
 * @param {Partial<Pick<Invitation, "seat" | "rules" | "debts">>} reader
 * @param {Grid} grid
 */
export function briefing({ seat, rules = {}, debts = [] }, grid) {
  const parts = [
    hostNote(rules),
    consequences(rules, grid),
    seat !== undefined && debtList(debts, seat),
    ruleList(rules),
  ].filter(Boolean);
  const attributes = { class: "card stack tight briefing", "aria-label": t("briefing.label") };
  return parts.length > 0 ? h("section", attributes, parts) : null;
}

/** @param {Rules} rules */
export function hostNote({ note }) {
  if (!note) return null;
  return h(
    "div",
    {},
    h("strong", {}, t("briefing.note")),
    h("p", { class: "host-note", dir: "auto" }, isolate(note)),
  );
}

/**
 * The rules in the server's own sentences.
 * @param {Pick<Rules, "sentences">} rules
 */
export function ruleList({ sentences = [] }) {
  const items = sentences.map((sentence) => h("li", {}, sentence));
  return (
    items.length > 0 &&
    details(t("briefing.rules", { count: items.length }), h("ul", { class: "bullets" }, items))
  );
}

/**
 * What a person must know before they answer, and so is never folded away.
 * @param {Rules} rules
 * @param {Grid} grid
 */
export function consequences({ rules, unanswered, host_decides }, grid) {
  const sentences = [
    rules?.some(({ rule }) => rule === "even") && t("briefing.shown", nouns(grid)),
    unanswered === "neutral" && t("briefing.neutral", nouns(grid)),
    host_decides && t("briefing.hostDecides", nouns(grid)),
  ].filter(Boolean);
  return sentences.length > 0 && hint(sentences.join(" "));
}
