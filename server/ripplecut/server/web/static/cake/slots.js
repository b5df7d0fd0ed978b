/** A cake that is cut anywhere but has gaps. Each slot is an equal part of [0, 1], and the gaps are no part. */

/** @import { Interval } from "../types.js" */
/** @import { Cake } from "./cake.js" */

import { clamp } from "../lib/numbers.js";

/**
 * @param {Cake} whole The cake from the first slot's start to the last one's end, gaps and all.
 * @param {(string | number)[][]} slots
 * @returns {Cake}
 */
export function slotted(whole, slots) {
  const count = slots.length;
  const places = slots.map((slot) => slot.map(placeOf));
  const [first, last] = [places[0][0], places[count - 1][1]];
  const spans = places.map((slot) => slot.map((place) => (place - first) / (last - first)));

  /**
   * Where a position lies on the whole. Between two slots, `closing` takes the end of the earlier.
   * @param {number} x
   */
  function onWhole(x, closing = false) {
    const along = Number((x * count).toFixed(9));
    const k = clamp(closing ? Math.ceil(along) - 1 : Math.floor(along), 0, count - 1);
    return spans[k][0] + (along - k) * (spans[k][1] - spans[k][0]);
  }

  /** @type {(a: number, b: number) => Interval[]} */
  const stretches = (a, b) => {
    const [from, to] = [onWhole(a), onWhole(b, a < b)];
    const gaps = spans.slice(1).map(([start], k) => [spans[k][1], start]);
    const ends = [from, ...gaps.filter(([end, start]) => from < end && end < start && start < to).flat(), to];
    return ends.filter((_, k) => k % 2 === 0).map((start, k) => [start, ends[2 * k + 1]]);
  };

  return {
    point: (x) => whole.point(onWhole(x)),
    piece: (a, b) =>
      stretches(a, b)
        .map(([from, to]) => whole.piece(from, to))
        .join("; "),
    length: (pieces) => whole.length(pieces.flatMap(([a, b]) => stretches(a, b))),
    exact: (x) => whole.exact(onWhole(x)),
    ticks: [0, 1].map((x) => ({ x, text: whole.point(x) })),
    cells: count,
    dated: whole.dated,
  };
}

/**
 * Times without an offset are taken as if in UTC, as the whole cake takes them.
 * @param {string | number} bound
 */
function placeOf(bound) {
  return typeof bound === "number" ? bound : Date.parse(/T[\d:.]+$/.test(bound) ? `${bound}Z` : bound);
}
