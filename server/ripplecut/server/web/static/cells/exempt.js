/** The cells that a person is not asked about, because the group's rules leave them no choice there. */

/** @import { Face } from "../cake/calendar.js" */
/** @import { Grid } from "../cake/grid.js" */
/** @import { HouseRule } from "../types.js" */

import { closedFace } from "../cake/division.js";
import { placesOf, range } from "../cake/grid.js";
import { listOf, t } from "../lib/text.js";

/**
 * @param {Grid} grid
 * @param {HouseRule[]} rules
 * @param {string} me
 * @returns {{ closed: Set<number>, reasons: (Face | null)[] }}
 *   The closed places, and what each cell shows instead of a rating. Null for a cell that is asked about.
 */
export function exemptions(grid, rules, me) {
  /** @param {HouseRule} rule */
  const selected = ({ cells, posts }) =>
    (cells ?? range(0, grid.count - 1)).flatMap((cell) =>
      placesOf(cell, grid).filter((_, post) => posts?.includes(post) ?? true),
    );
  /** @param {string} kind */
  const ofKind = (kind) => rules.filter(({ rule }) => rule === kind);
  const closed = new Set(ofKind("closed").flatMap(selected));
  const away = new Set(
    ofKind("away")
      .filter(({ seats }) => seats?.includes(me) ?? true)
      .flatMap(selected),
  );
  const promised = new Map(
    ofKind("fixed").flatMap((rule) => selected(rule).map((place) => [place, rule.seats?.[0] ?? ""])),
  );

  /** @type {(why: string, name?: string) => Face} */
  const face = (why, name = "") => ({
    look: "closed",
    mark: t(`exempt.${why}.mark`),
    words: t(`exempt.${why}`, { name }),
  });

  /** @param {number} cell */
  function reason(cell) {
    const open = placesOf(cell, grid).filter((place) => !closed.has(place));
    const holders = open.flatMap((place) => promised.get(place) ?? []);
    const free = open.filter((place) => !promised.has(place));
    if (!open.length) return closedFace();
    // Nobody holds two places in a cell, so one that is promised settles the cell for its holder.
    if (holders.includes(me)) return face("yours");
    if (!free.length) return face("promised", listOf(holders));
    return free.every((place) => away.has(place)) ? face("away") : null;
  }

  return { closed, reasons: range(0, grid.count - 1).map(reason) };
}
