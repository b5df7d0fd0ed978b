/** Open offers and the server's suggestions, each with what it moves and what it does for this person. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Child } from "../lib/dom.js" */
/** @import { Interval } from "../types.js" */
/** @import { Outcome } from "../result/outcome.js" */
/** @import { Shares, Transfer } from "./deal.js" */
/** @import { Negotiation, Offer } from "./negotiation.js" */

import { divisionPicture } from "../cake/division.js";
import { cellsIn, nouns } from "../cake/grid.js";
import { assign, h } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { actions, button, card, details, hint } from "../lib/widgets.js";
import { divisionOf } from "../result/outcome.js";
import { gainLine, sharesOf, transferList, transfers } from "./deal.js";
import { replanReasons } from "./record.js";

/** @typedef {Outcome & { me: string }} Own */

/**
 * What a trade would do for the person who is looking.
 * @param {Shares} shares
 * @param {Parameters<typeof gainLine>[0]} gain
 * @param {Own} outcome
 */
export function tradeSummary(shares, gain, outcome) {
  const { result, cake, me } = outcome;
  const moves = transfers(sharesOf(result.allocation), shares);
  const mine = moves.filter(({ from, to }) => from === me || to === me);
  const rest = moves.filter((move) => !mine.includes(move));
  const [before, after] = [sharesOf(result.allocation), shares].map((each) => cake.length(each[me] ?? []));
  return [
    mine.length > 0 ? transferList(mine, cake, me) : hint(t("trade.unchanged")),
    rest.length > 0 && details(t("trade.others"), transferList(rest, cake, me)),
    before !== after && hint(t("trade.length", { before, after })),
    cake.grid ? cellVerdict(moves, gain, outcome, cake.grid) : gainLine(gain, undefined),
  ];
}

/**
 * Whether a trade of whole cells is good for the person. Points alone would mislead where it moves the past, or a
 * cell that they cannot do.
 * @param {Transfer[]} moves
 * @param {Parameters<typeof gainLine>[0]} gain
 * @param {Own} outcome
 * @param {Grid} grid
 */
function cellVerdict(moves, gain, { result, rules, me, ratings, inPoints, begun = 0 }, grid) {
  const words = nouns(grid);
  /** @param {{ pieces: Interval[] }[]} parts */
  const cellsOf = (parts) =>
    cellsIn(
      parts.flatMap(({ pieces }) => pieces),
      grid,
    );
  const coming = (/** @type {number} */ cell) => cell >= begun;
  const barred = (/** @type {number} */ cell) => coming(cell) && ratings?.[cell] === "cannot";
  const [given, got] = [moves.filter(({ from }) => from === me), moves.filter(({ to }) => to === me)].map(
    cellsOf,
  );
  const held = cellsOf(result.allocation.filter(({ seat }) => seat === me));
  const past = cellsOf(moves).filter((cell) => !coming(cell));
  const warnings = [got.some(barred) && t("trade.barred", words)];
  if (past.length) {
    const before = held.filter(coming).length;
    const count = before - given.filter(coming).length + got.filter(coming).length;
    const after = t(`cells.${grid.kind}.count`, { count });
    warnings.push(t("trade.past", { ...words, when: grid.runs(past).map(grid.stretch).join("; ") }));
    warnings.push(count !== before && t("trade.past.left", { before, after }));
  }
  if (warnings.some(Boolean)) return h("p", { class: "gain bad" }, warnings.filter(Boolean).join(" "));
  const [freed, all] = [given, held].map((cells) => cells.filter(barred).length);
  const key = all === 1 ? "trade.relief" : freed === all ? "trade.relief.all" : "trade.relief.some";
  return gainLine(
    gain,
    inPoints ? undefined : grid,
    freed ? t(key, { ...words, freed, all }) : "",
    rules.burden,
  );
}

/**
 * @param {Offer} offer
 * @param {Negotiation} negotiation
 * @param {Own} outcome
 * @param {Child} reminder
 */
export function offerCard(offer, negotiation, outcome, reminder) {
  const { by, shares, note, waiting, anyone, replan } = offer;
  const { me, result, cake } = outcome;
  const others = listOf(Object.keys(shares).filter((seat) => seat !== me));
  /** @type {(label: string, accept: boolean) => HTMLElement} */
  const vote = (label, accept) =>
    button(t(label), () => negotiation.make({ type: "vote", offer: offer.offer, accept }), {
      class: accept && "primary",
    });
  // A re-plan may bring in someone who has no share yet.
  const allocation = Object.entries({ ...sharesOf(result.allocation), ...shares }).map(([seat, pieces]) => ({
    seat,
    pieces,
  }));
  const seats = [...new Set([...outcome.seats, ...Object.keys(shares)])];
  // The page may have been open since before the offer's first cell began.
  const moved = transfers(sharesOf(result.allocation), shares).flatMap(({ pieces }) => pieces);
  const begun = Math.max(outcome.begun ?? 0, offer.begun && cake.grid ? cellsIn(moved, cake.grid)[0] + 1 : 0);
  const asked = waiting.includes(me);
  const awaited = waiting.filter((seat) => seat !== me);
  const element = card(
    t(`offer.${kindOf(offer, me)}`, { name: by, names: others }),
    replan ? replanReasons(replan) : note && h("p", { class: "quote" }, t("trade.quote", { note })),
    tradeSummary(shares, offer.gain ?? offer.gain_range, { ...outcome, begun }),
    details(
      t("offer.picture"),
      divisionPicture(cake, { ...divisionOf(outcome), allocation, seats, closed: replan?.closed }),
    ),
    awaited.length > 0 && hint(t(asked ? "offer.alsoNeeds" : "offer.waiting", { names: listOf(awaited) })),
    reminder,
    actions(
      asked
        ? [
            vote(anyone ? "offer.take" : "offer.accept", true),
            vote(anyone ? "offer.pass" : "offer.decline", false),
          ]
        : by === me && vote("offer.withdraw", false),
    ),
  );
  return assign(element, { class: `card stack offer ${asked ? "asked" : ""}` });
}

/**
 * @param {Offer} offer
 * @param {string} me
 */
function kindOf({ by, replan, redivision, anyone }, me) {
  if (replan) return "replan";
  if (redivision) return by === me ? "ownRedivision" : "redivision";
  if (anyone) return "cover";
  return by === me ? "own" : "theirs";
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
