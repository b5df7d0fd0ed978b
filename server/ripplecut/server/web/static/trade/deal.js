/** What a trade moves from whom to whom, and what that does for one person, in words. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Grid } from "../cake/grid.js" */
/** @import { Interval, Share } from "../types.js" */

import { nouns } from "../cake/grid.js";
import { h } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { shareText } from "../result/outcome.js";

/**
 * @typedef {Record<string, Interval[]>} Shares For each seat in a trade, its whole share.
 * @typedef {{ from: string | null, to: string | null, pieces: Interval[] }} Transfer Null is nobody.
 */

/** Ends of pieces that differ by less than this are the same point. */
const HAIR = 1e-9;
/** A gain that would be shown as 0.0 points. */
const UNNOTICED = 0.0005;

/** @param {Share[]} allocation */
export function sharesOf(allocation) {
  return Object.fromEntries(allocation.map(({ seat, pieces }) => [seat, pieces]));
}

/**
 * In order, with those that touch made one.
 * @param {Interval[]} pieces
 */
export function joined(pieces) {
  /** @type {Interval[]} */
  const found = [];
  for (const [start, end] of pieces.toSorted((a, b) => a[0] - b[0])) {
    const last = found.at(-1);
    if (end - start < HAIR) continue;
    if (last && start - last[1] < HAIR) last[1] = end;
    else found.push([start, end]);
  }
  return found;
}

/**
 * @param {Interval[]} a
 * @param {Interval[]} b
 */
function overlap(a, b) {
  return joined(
    a.flatMap(([from, to]) =>
      b.map(([start, end]) => /** @type {Interval} */ ([Math.max(from, start), Math.min(to, end)])),
    ),
  );
}

/**
 * Each seat's share, and last what none of them has.
 * @param {[string, Interval[]][]} shares
 * @returns {[string | null, Interval[]][]}
 */
function withRest(shares) {
  const ends = [0, ...joined(shares.flatMap(([, pieces]) => pieces)).flat(), 1];
  const gaps = ends.flatMap((x, k) => (k % 2 ? [] : [/** @type {Interval} */ ([x, ends[k + 1]])]));
  return [...shares, [null, gaps]];
}

/**
 * @param {Shares} before
 * @param {Shares} after
 * @returns {Transfer[]}
 */
export function transfers(before, after) {
  const receivers = withRest(Object.entries(after));
  const givers = withRest(Object.entries(before).filter(([seat]) => Object.hasOwn(after, seat)));
  return givers
    .flatMap(([from, had]) =>
      receivers.map(([to, has]) => ({ from, to, pieces: from === to ? [] : overlap(had, has) })),
    )
    .filter(({ pieces }) => pieces.length);
}

/**
 * @param {Shares} a
 * @param {Shares} b
 */
export function sameShares(a, b) {
  const names = (/** @type {Shares} */ shares) => JSON.stringify(Object.keys(shares).sort());
  return names(a) === names(b) && !transfers(a, b).length;
}

/**
 * @param {Transfer} transfer
 * @param {string} [me]
 */
function transferText({ from, to }, me) {
  const [giver, receiver] = [from, to].map((seat) =>
    seat === null ? "nobody" : seat === me ? "me" : "other",
  );
  return t(`transfer.${giver}.${receiver}`, { from: from ?? "", to: to ?? "" });
}

/**
 * A trade as one line, for a message.
 * @param {Transfer[]} moves
 * @param {Cake} cake
 */
export function tradeText(moves, cake) {
  return moves
    .map((move) => t("transfer.line", { who: transferText(move), what: shareText(move, cake) }))
    .join(" ");
}

/**
 * @param {Transfer[]} moves
 * @param {Cake} cake
 * @param {string} [me] What this seat gives and gets comes first.
 */
export function transferList(moves, cake, me) {
  const rank = (/** @type {Transfer} */ { from, to }) => (from === me ? 0 : to === me ? 1 : 2);
  const rows = moves
    .toSorted((a, b) => rank(a) - rank(b))
    .map((move) =>
      h(
        "li",
        {},
        h(
          "span",
          { class: "hint" },
          t("transfer.heading", { who: transferText(move, me), length: cake.length(move.pieces) }),
        ),
        h("strong", {}, shareText(move, cake)),
      ),
    );
  return h("ul", { class: "transfers" }, rows);
}

/**
 * @param {number | Interval | null | undefined} gain A number, or the least and the most that it can be.
 * @param {Grid | undefined} grid The cells to count it in, if not in points.
 * @param {string} [relief] Something else that makes it better.
 */
export function gainLine(gain, grid, relief = "", burden = false) {
  if (gain === null || gain === undefined) return h("p", { class: "gain" }, t("gain.unknown"));
  const [low, high] = typeof gain === "number" ? [gain, gain] : gain;
  const alike = Math.max(-low, high) < UNNOTICED;
  const kind = alike ? (relief ? "better" : "same") : low >= 0 ? "better" : high <= 0 ? "worse" : "open";
  const signed = (/** @type {number} */ value) =>
    `${value < 0 ? "−" : "+"}${formatNumber(Math.abs(100 * value), 1)}`;
  const ends = { low: signed(low), high: signed(high) };
  // Those who painted a calendar have never seen points.
  const sure = high - low < UNNOTICED;
  const amount = grid
    ? sure
      ? inCells(low, grid, burden)
      : ""
    : t(sure ? "gain.points" : "gain.range", ends);
  const tone = { better: "good", worse: "warning", same: "", open: "" }[kind];
  // Being freed of a cell that one cannot do matters more than the points, so it comes before a loss.
  const words =
    relief && kind === "worse"
      ? [h("strong", {}, relief), ` ${t("gain.otherwise")} ${amount}`]
      : [h("strong", {}, t(`gain.${kind}`)), !alike && ` ${amount}`, relief && ` ${relief}`];
  return h("p", { class: `gain ${tone}` }, words);
}

/**
 * @param {number} gain As a part of what the whole is worth.
 * @param {Grid} grid
 * @param {boolean} burden
 */
function inCells(gain, grid, burden) {
  const count = Math.round(Math.abs(gain) * grid.places);
  const way = t(gain > 0 === burden ? "gain.fewer" : "gain.more");
  return t(count ? "gain.cells" : "gain.little", { ...nouns(grid), count, amount: count, way });
}
