/** What everyone may see of a negotiation: who has agreed, and the trades that were made. */

/** @import { Outcome } from "../result/outcome.js" */
/** @import { Agreement, Replan, Trade } from "./negotiation.js" */

import { assign, h } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { button, card, hint } from "../lib/widgets.js";
import { personRow } from "../seat/parts.js";
import { transferList, transfers } from "./deal.js";

/**
 * @param {Agreement} agreement
 * @param {Outcome} outcome
 */
export function verdictList({ verdicts, gone = [] }, { result, seats, me }) {
  const given = new Map(Object.entries(verdicts));
  const rows = result.allocation.map(({ seat }) => {
    const { verdict = "none", note = "" } = gone.includes(seat)
      ? { verdict: "gone" }
      : (given.get(seat) ?? {});
    const tone = verdict === "accept" ? "good" : verdict === "object" ? "warning" : "";
    const state = { text: t(`agreement.${verdict}`), tone, note: note && hint(t("trade.quote", { note })) };
    return personRow(seat, { seats, me }, state);
  });
  return h("ul", { class: "rows compact", "aria-label": t("agreement.who") }, rows);
}

/**
 * The trades, newest first, and what the host has only tried out.
 * @param {Pick<Agreement, "history" | "tried">} agreement
 * @param {Outcome} outcome
 */
export function historyCard({ history, tried }, { cake }) {
  const rows = history.map(({ revision, by, before, shares, begun, replan }) => {
    const names = listOf(Object.keys(shares));
    const heading = t(replan ? "history.replan" : "history.trade", { number: revision, names, by });
    const list = transferList(transfers(before, shares), cake);
    return h(
      "li",
      {},
      h("h3", {}, heading),
      replan && replanReasons(replan),
      list,
      begun && hint(t("history.begun")),
    );
  });
  const trials = tried ? hint(t("history.tried", { count: tried })) : null;
  return rows.length
    ? card(t("history.heading"), h("ol", { class: "rows" }, rows.reverse()), trials)
    : trials;
}

/**
 * Why the host changes the schedule.
 * @param {Replan} replan
 */
export function replanReasons({ sentences, joins, leaves, note }) {
  const reasons = [
    ...leaves.map((name) => t("replan.leaves", { name })),
    ...joins.map((name) => t("replan.joins", { name })),
    ...sentences,
  ];
  return [
    reasons.length > 0 && h("p", {}, reasons.join(" ")),
    note && h("p", { class: "quote" }, t("trade.quote", { note })),
  ];
}

/**
 * What the host has changed for this person without asking. It stays until they say that they have seen it.
 * @param {Trade[]} trades
 * @param {Outcome} outcome
 * @param {() => void} seen
 */
export function decisionCard(trades, { cake, me }, seen) {
  if (!trades.length) return null;
  const rows = trades.map(({ before, shares, replan }) => {
    const own = transfers(before, shares).filter(({ from, to }) => from === me || to === me);
    return h("li", {}, replan && replanReasons(replan), transferList(own, cake, me));
  });
  const element = card(t("replan.decided"), h("ul", { class: "rows" }, rows), button(t("replan.seen"), seen));
  return assign(element, { class: "card stack offer asked" });
}
