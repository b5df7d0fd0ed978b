/** Open offers and the server's suggestions, each with what it moves and what it does for this person. */

/** @import { Outcome } from "../result/outcome.js" */
/** @import { Shares } from "./deal.js" */
/** @import { Negotiation, Offer } from "./negotiation.js" */

import { divisionPicture } from "../cake/division.js";
import { cellsIn, nouns } from "../cake/grid.js";
import { assign, h } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { actions, button, card, details, hint } from "../lib/widgets.js";
import { divisionOf } from "../result/outcome.js";
import { gainLine, sharesOf, transferList, transfers } from "./deal.js";

/** @typedef {Outcome & { me: string }} Own */

/**
 * What a trade would do for the person who is looking.
 * @param {Shares} shares
 * @param {Parameters<typeof gainLine>[0]} gain
 * @param {Own} outcome
 */
export function tradeSummary(shares, gain, { result, cake, me, ratings, inPoints }) {
  const { grid } = cake;
  const moves = transfers(sharesOf(result.allocation), shares);
  const mine = moves.filter(({ from, to }) => from === me || to === me);
  /** @param {"from" | "to"} end */
  const movesBarred = (end) =>
    grid &&
    mine.some(
      (move) => move[end] === me && cellsIn(move.pieces, grid).some((cell) => ratings?.[cell] === "cannot"),
    );
  // A cell that one cannot do is worth no points, so the points alone would call it all the same.
  const relief = grid && movesBarred("from") ? t("trade.relief", nouns(grid)) : "";
  const rest = moves.filter((move) => !mine.includes(move));
  const [before, after] = [sharesOf(result.allocation), shares].map((each) => cake.length(each[me] ?? []));
  return [
    mine.length > 0 ? transferList(mine, cake, me) : hint(t("trade.unchanged")),
    rest.length > 0 && details(t("trade.others"), transferList(rest, cake, me)),
    before !== after && hint(t("trade.length", { before, after })),
    grid && movesBarred("to")
      ? h("p", { class: "gain bad" }, t("trade.barred", nouns(grid)))
      : gainLine(gain, inPoints ? undefined : grid, relief),
  ];
}

/**
 * @param {Offer} offer
 * @param {Negotiation} negotiation
 * @param {Own} outcome
 */
export function offerCard(offer, negotiation, outcome) {
  const { by, shares, note, waiting, redivision } = offer;
  const { me, result, cake } = outcome;
  const kind = redivision ? (by === me ? "ownRedivision" : "redivision") : by === me ? "own" : "theirs";
  const others = listOf(Object.keys(shares).filter((seat) => seat !== me));
  /** @type {(label: string, accept: boolean) => HTMLElement} */
  const vote = (label, accept) =>
    button(t(label), () => negotiation.make({ type: "vote", offer: offer.offer, accept }), {
      class: accept && "primary",
    });
  const allocation = result.allocation.map(({ seat, pieces }) => ({
    seat,
    pieces: Object.hasOwn(shares, seat) ? shares[seat] : pieces,
  }));
  const asked = waiting.includes(me);
  const awaited = waiting.filter((seat) => seat !== me);
  const element = card(
    t(`offer.${kind}`, { name: by, names: others }),
    note && h("p", { class: "quote" }, t("trade.quote", { note })),
    tradeSummary(shares, offer.gain ?? offer.gain_range, outcome),
    details(t("offer.picture"), divisionPicture(cake, { ...divisionOf(outcome), allocation })),
    awaited.length > 0 && hint(t(asked ? "offer.alsoNeeds" : "offer.waiting", { names: listOf(awaited) })),
    actions(
      asked
        ? [vote("offer.accept", true), vote("offer.decline", false)]
        : by === me && vote("offer.withdraw", false),
    ),
  );
  return assign(element, { class: `card stack offer ${asked ? "asked" : ""}` });
}

/**
 * @param {Negotiation} negotiation
 * @param {Own} outcome
 * @param {() => void} dismiss
 */
export function suggestionsCard(negotiation, outcome, dismiss) {
  const rows = (negotiation.suggestions ?? []).map(({ shares, gain }) => {
    const names = listOf(Object.keys(shares).filter((seat) => seat !== outcome.me));
    const label = names ? t("suggestions.offer", { names }) : t("compose.take");
    return h(
      "li",
      {},
      tradeSummary(shares, gain, outcome),
      button(label, () => negotiation.offer(shares), { class: "primary" }),
    );
  });
  return card(
    t(rows.length ? "suggestions.heading" : "suggestions.none"),
    hint(t(rows.length ? "suggestions.help" : "suggestions.none.help")),
    h("ul", { class: "rows" }, rows),
    button(t("suggestions.dismiss"), dismiss),
  );
}
