/** How a share of whole cells compares with what its owner asked for. */

/** @import { Level } from "../cells/levels.js" */
/** @import { Interval, Rules } from "../types.js" */
/** @import { Outcome } from "./outcome.js" */

import { cellsIn, nouns, range } from "../cake/grid.js";
import { stretchList } from "../cells/summary.js";
import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";

/**
 * @param {Outcome} outcome
 * @param {Interval[]} pieces
 * @param {Rules} rules
 */
export function wishes({ cake: { grid }, ratings }, pieces, { burden }) {
  if (!grid || !ratings) return null;
  const mine = new Set(cellsIn(pieces, grid));
  /** @param {Level[]} levels */
  const rated = (...levels) =>
    range(0, grid.count - 1).filter((cell) => levels.some((level) => level === ratings[cell]));
  const held = (/** @type {number} */ cell) => mine.has(cell);
  /** @type {(key: string, cells: number[], more?: Record<string, string | number>) => HTMLElement} */
  const line = (key, cells, more) =>
    h(
      "li",
      { class: !cells.length && "granted" },
      t(key, { ...nouns(grid), counted: t(`cells.${grid.kind}.count`, { count: cells.length }), ...more }),
      cells.length > 0 && stretchList(grid, cells),
    );
  const best = ratings.includes("love") ? "love" : "like";
  const wanted = burden ? [] : rated(best);
  const missed = wanted.filter((cell) => !held(cell));
  const over = grid.over();
  const level = t(`level.${best}`);
  const [unwanted, barred] = [
    rated("dislike", "mind", "dread"),
    rated("cannot").filter((cell) => cell >= over),
  ];
  const lines = [
    wanted.length > 0 &&
      line(missed.length ? "wishes.missed" : "wishes.all", missed, {
        level,
        got: wanted.length - missed.length,
        wanted: wanted.length,
      }),
    unwanted.length > 0 &&
      line(unwanted.some(held) ? "wishes.unwanted" : "wishes.spared", unwanted.filter(held)),
    barred.length > 0 && line(barred.some(held) ? "wishes.barred" : "wishes.free", barred.filter(held)),
  ];
  return h("ul", { class: "wishes" }, lines);
}
