/** What everyone may see of a negotiation: who has agreed, and the trades that were made. */

/** @import { Outcome } from "../result/outcome.js" */
/** @import { Agreement } from "./negotiation.js" */

import { h } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { card, hint } from "../lib/widgets.js";
import { personRow } from "../seat/parts.js";
import { transferList, transfers } from "./deal.js";

/**
 * @param {Agreement} agreement
 * @param {Outcome} outcome
 */
export function verdictList({ verdicts }, { result, seats, me }) {
  const given = new Map(Object.entries(verdicts));
  const rows = result.allocation.map(({ seat }) => {
    const { verdict = "none", note = "" } = given.get(seat) ?? {};
    const tone = verdict === "accept" ? "good" : verdict === "object" ? "warning" : "";
    const state = { text: t(`agreement.${verdict}`), tone, note: note && hint(t("trade.quote", { note })) };
    return personRow(seat, { seats, me }, state);
  });
  return h("ul", { class: "rows compact", "aria-label": t("agreement.who") }, rows);
}

/**
 * The trades, newest first.
 * @param {Pick<Agreement, "history">} agreement
 * @param {Outcome} outcome
 */
export function historyCard({ history }, { cake }) {
  const rows = history.map(({ revision, by, before, shares }) => {
    const heading = t("history.trade", { number: revision, names: listOf(Object.keys(shares)), by });
    return h("li", {}, h("h3", {}, heading), transferList(transfers(before, shares), cake));
  });
  return rows.length > 0 && card(t("history.heading"), h("ol", { class: "rows" }, rows.reverse()));
}
