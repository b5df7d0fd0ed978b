/** Who is owed what from earlier periods, and why. */

/** @import { Debt } from "../types.js" */

import { h } from "../lib/dom.js";
import { isolate, t } from "../lib/text.js";
import { card, details } from "../lib/widgets.js";

/**
 * The reader's own debts, and everyone's behind a fold. The sentences are the server's.
 * @param {Debt[]} debts
 * @param {string} [me]
 */
export function debtList(debts, me) {
  if (!debts.length) return null;
  const kinds = debts.map(({ name, why }) => {
    const items = Object.values(why).map((sentence) => h("li", {}, sentence));
    return h("div", {}, h("strong", {}, isolate(name)), h("ul", { class: "bullets" }, items));
  });
  if (me === undefined) return h("div", { class: "stack tight" }, kinds);
  const own = debts
    .filter(({ why }) => Object.hasOwn(why, me))
    .map(({ name, why }) => h("p", {}, t("debts.own", { name, why: why[me] })));
  return h("div", { class: "stack tight" }, own, details(t("debts.all"), kinds));
}

/**
 * @param {Debt[]} debts
 * @param {string} [me]
 */
export function debtsCard(debts = [], me = undefined) {
  return debts.length > 0 && card(t("debts.heading"), debtList(debts, me));
}
