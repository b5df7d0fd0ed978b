/** A result with all that is needed to show it, and what can be read off it. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Ratings } from "../cells/levels.js" */
/** @import { Interval, Result, Rules, Settings, Span } from "../types.js" */

import { cakeOf } from "../cake/cake.js";
import { groupBy } from "../cake/calendar.js";
import { cellOf, placesIn, postOf, withPost } from "../cake/grid.js";
import { t } from "../lib/text.js";

/**
 * @typedef {object} Outcome
 * @property {Result} result
 * @property {Cake} cake
 * @property {string[]} seats
 * @property {string} title
 * @property {Rules} rules
 * @property {string} [me] The seat that is looking, if any.
 * @property {boolean} [inPoints] Whether that seat counts in points even on whole cells, as in a study.
 * @property {Ratings | null} [ratings] How that seat rated the cells.
 * @property {number} [begun] How many cells, from the first, the server counts as begun.
 * @property {import("../types.js").Debt[]} [debts]
 * @property {string[]} [gone] Who has left since the division was made.
 * @property {{ path: string, token: string }} [reader] Where and as whom to ask the server for a calendar.
 */

/**
 * The outcome as a session's settings give it, to its host or in a replay.
 * @param {Result} result
 * @param {Settings} settings
 * @param {Span[] | null} [spans]
 * @returns {Outcome}
 */
export function outcomeFrom(result, settings, spans) {
  const entitlements = Object.fromEntries(
    settings.seats.map(({ name, entitlement }) => [name, entitlement ?? 1]),
  );
  const cake = cakeOf(settings.cake, spans, settings.burden, settings.posts);
  const seats = settings.seats.map(({ name }) => name);
  return { result, cake, seats, title: settings.title, rules: { ...settings, entitlements } };
}

/**
 * What `seat` said that `owner`'s share is worth, or null if that is not known here.
 * @param {Result} result
 * @param {string} seat
 * @param {string} owner
 */
export function statedValue({ certificate }, seat, owner) {
  const value = certificate.values?.[seat]?.[owner];
  return typeof value === "number" ? value : null;
}

/**
 * @param {Rules} rules
 * @param {string} seat
 */
export function entitlementOf({ entitlements }, seat) {
  const weight = entitlements?.[seat];
  return typeof weight === "number" ? weight : 1;
}

/** @param {{ rules: Rules, seats: string[] }} group */
export function isUnequal({ rules, seats }) {
  return seats.some((seat) => entitlementOf(rules, seat) !== entitlementOf(rules, seats[0]));
}

/**
 * By how much `seat` would rather have `owner`'s share, scaled to its own entitlement. Null if not known.
 * @param {Outcome} outcome
 * @param {string} seat
 * @param {string} owner
 */
export function envyOf({ result, rules }, seat, owner) {
  const [own, other] = [statedValue(result, seat, seat), statedValue(result, seat, owner)];
  if (own === null || other === null) return null;
  const scaled = (other * entitlementOf(rules, seat)) / entitlementOf(rules, owner);
  return rules.burden ? own - scaled : scaled - own;
}

/**
 * Each unbroken stretch of a share in one post: in words, by its ends for a spreadsheet, and whether it is over.
 * @param {Interval[]} pieces
 * @param {Cake} cake
 */
export function staysOf(pieces, cake) {
  const { grid } = cake;
  if (!grid)
    return pieces.map((piece) => ({ words: cake.piece(...piece), ends: piece.map(cake.exact), past: false }));
  const runs = [...groupBy(placesIn(pieces, grid), (place) => postOf(place, grid))].flatMap(
    ([post, places]) =>
      grid.runs([...new Set(places.map((place) => cellOf(place, grid)))]).map((run) => ({ post, run })),
  );
  const over = grid.over();
  return runs
    .sort((a, b) => a.run[0] - b.run[0])
    .map(({ post, run }) => ({
      words: withPost(grid.stretch(run), post),
      ends: grid.exact(run),
      past: run[1] < over,
    }));
}

/**
 * What a picture of the result needs.
 * @param {Outcome} outcome
 * @returns {import("../cake/division.js").Division}
 */
export function divisionOf({
  result: { allocation, unallocated, uncovered },
  cake: { grid },
  seats,
  me,
  inPoints,
}) {
  // Once all of it is over there is nothing to tell the past from, and a study's dates are made up.
  const over = grid && !inPoints ? grid.over() % grid.count : 0;
  return { allocation, unallocated, uncovered, seats, me, over };
}

/**
 * @param {{ pieces: Interval[] }} share
 * @param {Cake} cake
 */
export function shareText({ pieces }, cake) {
  return (
    staysOf(pieces, cake)
      .map(({ words }) => words)
      .join("; ") || t("result.nothing")
  );
}

/**
 * The shares from left to right.
 * @param {Result} result
 */
export function inOrder({ allocation }) {
  return allocation.toSorted((a, b) => (a.pieces[0]?.[0] ?? 2) - (b.pieces[0]?.[0] ?? 2));
}
