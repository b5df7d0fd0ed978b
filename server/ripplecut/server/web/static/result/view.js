/** The division: one's own share, why it is fair, who gets what, and the figures under details. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Ending, Interval, Valuation } from "../types.js" */
/** @import { Outcome } from "./outcome.js" */

import { divisionPicture } from "../cake/division.js";
import { nouns } from "../cake/grid.js";
import { badge } from "../cake/picture.js";
import { assign, h } from "../lib/dom.js";
import { t, worded } from "../lib/text.js";
import { card, details, hint } from "../lib/widgets.js";
import { nameOf } from "../seat/parts.js";
import { claims, technicalClaims } from "./claims.js";
import { debtsCard } from "./debts.js";
import { divisionOf, inOrder, staysOf } from "./outcome.js";
import { notices, rulesCard } from "./rules.js";
import { allValues, ownValues } from "./values.js";
import { wishes } from "./wishes.js";

/** How many stays are shown in large type, and how many before the rest are folded away. */
const FEW_STAYS = 3;
const MOST_STAYS = 8;
/** With more stays than this in all, a printed page has room for the calendar and the totals only. */
const MOST_PRINTED = 24;
const LONG_CALENDAR = 62;

/**
 * @param {Outcome & { me: string }} outcome
 * @param {{ valuation?: Valuation, judged?: boolean }} options Unless `judged`, nothing is said of fairness.
 */
export function seatResult(outcome, { valuation, judged = true } = {}) {
  const { result, cake, me, rules } = outcome;
  const mine = result.allocation.find(({ seat }) => seat === me);
  const heading = cake.grid ? t("result.yourCells", nouns(cake.grid)) : t("result.yours");
  const own = mine ? ownStays(mine.pieces, outcome) : h("p", { class: "yours" }, t("result.leftOut"));
  const values = mine && judged && ownValues(outcome);
  const bar = !cake.grid && divisionPicture(cake, { ...divisionOf(outcome), valuation });
  return {
    notices: notices(result),
    yours: card(
      heading,
      own,
      bar,
      judged && claims(result, cake, outcome),
      judged && mine && wishes(outcome, mine.pieces, rules),
    ),
    division: divisionCard(outcome, !bar, judged),
    rules: [rulesCard(outcome), debtsCard(outcome.debts, me)],
    why: [
      values && !cake.grid && card(t("result.why"), values),
      judged && details(t("result.details"), cake.grid && values, technicalClaims(result, cake)),
    ].flat(),
  };
}

/**
 * The result as the host and a replay show it, with everyone's values.
 * @param {Outcome} outcome
 */
export function fullResult(outcome) {
  const { result, cake } = outcome;
  const values = allValues(outcome);
  const cost = hint(t("result.cost", { ...result.cost, protocol: result.protocol }));
  const figures = details(t("result.details"), cake.grid && values, technicalClaims(result, cake), cost);
  return [
    divisionCard(outcome),
    rulesCard(outcome),
    debtsCard(outcome.debts),
    cake.grid || !values.length ? figures : card(t("envy.heading"), values, figures),
  ];
}

/**
 * Whether its calendar is so long that nobody would find what stands below it.
 * @param {Cake} cake
 */
export const isLong = ({ grid }) => (grid?.count ?? 0) > LONG_CALENDAR;

/** @param {Ending} ending */
export function stoppedCard({ status, reason }) {
  const heading = t(status === "cancelled" ? "stopped.cancelled" : "stopped.failed");
  return card(
    heading,
    h("p", {}, t("stopped.help")),
    reason && hint(t("stopped.reason", { reason: worded(reason) })),
  );
}

/**
 * @param {Interval[]} pieces
 * @param {Outcome} outcome
 */
function ownStays(pieces, { cake, inPoints }) {
  const all = staysOf(pieces, cake);
  if (!all.length) return h("p", { class: "yours" }, t("result.nothing"));
  const [earlier, stays] = [true, false].map((over) =>
    all.filter(({ past }) => (past && !inPoints) === over).map(({ words }) => h("li", {}, words)),
  );
  const length = cake.length(pieces);
  const look = stays.length > FEW_STAYS ? "yours many" : "yours";
  const rest = stays.slice(MOST_STAYS);
  return h(
    "div",
    {},
    earlier.length > 0 &&
      details(t("result.past", { count: earlier.length }), h("ul", { class: "yours many past" }, earlier)),
    !stays.length && h("p", {}, t("result.noneLeft")),
    h("ul", { class: look }, stays.slice(0, MOST_STAYS)),
    rest.length > 0 && details(t("result.moreStays", { count: rest.length }), h("ul", { class: look }, rest)),
    h("p", { class: "lead" }, earlier.length ? t("result.inAll", { length }) : length),
  );
}

/**
 * Who gets what. This card is the printed page, so it has for print what a seat's screen shows elsewhere.
 * @param {Outcome} outcome
 */
export function divisionCard(outcome, pictured = true, judged = true) {
  const { result, cake, me } = outcome;
  const picture = divisionPicture(cake, divisionOf(outcome));
  const verdict = judged && claims(result, cake, outcome);
  const list = shareList(outcome);
  const listFirst = isLong(cake);
  const missed = notices(result);
  const noticeLines = missed ? 3 + Math.ceil(1.5 * (result.notices?.length ?? 0)) : 0;
  return assign(
    card(
      t("result.division"),
      missed && me !== undefined ? h("div", { class: "on-paper" }, missed) : missed,
      me === undefined && verdict,
      listFirst && list.element,
      pictured ? picture : h("div", { class: "on-paper" }, picture),
      !listFirst && list.element,
      me !== undefined && verdict && h("p", { class: "on-paper" }, verdict.querySelector("h3")?.textContent),
    ),
    { class: "card stack printed", "--printed-lines": list.lines + noticeLines },
  );
}

/** @param {Outcome} outcome */
function shareList({ result, cake, seats, me }) {
  const shares = inOrder(result).map((share) => ({ ...share, stays: staysOf(share.pieces, cake) }));
  const rows = shares.map(({ seat, pieces, stays }) => {
    const text = h(
      "p",
      { class: "hint stays" },
      stays.map(({ words }) => words).join("\n") || t("result.nothing"),
    );
    const listed =
      stays.length > MOST_STAYS ? details(t("cells.showAll", { count: stays.length }), text) : text;
    const length = pieces.length > 0 && h("span", {}, cake.length(pieces));
    const title = h("div", { class: "spread" }, h("strong", {}, nameOf(seat, me)), length);
    return h(
      "li",
      { class: "row" },
      badge(seats.indexOf(seat), seat),
      h("div", { class: "grow" }, title, listed),
    );
  });
  const counts = shares.map(({ stays }) => stays.length);
  const crowded =
    counts.reduce((sum, count) => sum + count, 0) > MOST_PRINTED || Math.max(...counts) > MOST_STAYS;
  // On paper the names stand four or three abreast, and a long one takes two lines.
  const lines = Math.ceil(shares.length / (crowded ? 4 : 3)) * (2 + (crowded ? 0 : Math.max(...counts)));
  return { element: h("ul", { class: `rows compact shares ${crowded ? "crowded" : ""}` }, rows), lines };
}
