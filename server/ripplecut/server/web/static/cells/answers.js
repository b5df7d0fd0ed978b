/**
 * Between a person's ratings and the wire. A person rates a cell once, and only if they could get it. The wire wants
 * a value for every place, so:
 *
 * - each place of a rated cell has the weight of that rating, and a closed place has 0;
 * - a cell that is not asked about has its usual weight: the middle one of the person's ratings of cells like it;
 * - so has a burden that they cannot do. If it were their costliest, every other share would look worse to them than
 *   their own, and the search would find it fair to give them the nights that nobody wants.
 */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Rules } from "../types.js" */
/** @import { Level, Ratings } from "./levels.js" */

import { groupBy } from "../cake/calendar.js";
import { cellOf, placesOf, range } from "../cake/grid.js";
import { DAY } from "../cake/time.js";
import { exemptions } from "./exempt.js";
import { scaleOf, USUAL } from "./levels.js";
import { weekendCells } from "./shortcuts.js";

/** @typedef {{ reply: number, cannot?: boolean }} Valued One place's value or cost. A seat's add up to 1. */

const NOISE = 1e-9;

/**
 * @param {Grid} grid
 * @param {Rules} rules
 * @param {string} me
 */
export function answerForm(grid, { burden = false, rules }, me) {
  const { levels, weightOf } = scaleOf(burden);
  const graded = levels.filter((level) => level !== "cannot");
  const { closed, reasons } = exemptions(grid, rules ?? [], me);
  const cells = range(0, grid.count - 1);
  const weekends = new Set(weekendCells(grid));
  // Cells are alike if they start at the same time of day, both at a weekend or both not.
  const alike = [...groupBy(cells, (k) => `${(grid.times?.[k][0] ?? 0) % DAY} ${weekends.has(k)}`).values()];
  const mostUsual = burden ? weightOf("mind") : Infinity;

  /**
   * The wire's values from an amount for each cell, on any scale.
   * @param {Valued[]} amounts
   * @returns {Valued[]}
   */
  function overPlaces(amounts) {
    const places = range(0, grid.places - 1).map((place) =>
      closed.has(place) ? { reply: 0 } : amounts[cellOf(place, grid)],
    );
    const total = places.reduce((sum, { reply }) => sum + reply, 0);
    return places.map((each) => ({ ...each, reply: total ? each.reply / total : 1 / grid.places }));
  }

  /** @param {Ratings} ratings */
  function valuesOf(ratings) {
    /** @type {Valued[]} */
    const amounts = [];
    for (const group of alike) {
      const given = group.flatMap((cell) => graded.filter((level) => level === ratings[cell]).map(weightOf));
      const middle = given.sort((a, b) => a - b)[(given.length - 1) >> 1] ?? weightOf(USUAL);
      const usual = Math.min(middle, mostUsual);
      for (const cell of group) {
        const level = ratings[cell];
        amounts[cell] =
          level === "cannot"
            ? { reply: burden ? usual : 0, cannot: true }
            : { reply: level ? weightOf(level) : usual };
      }
    }
    return overPlaces(amounts);
  }

  /**
   * A cell's mean value, and whether all of its places are ruled out. Null if it is not asked about.
   * @param {Valued[]} values
   */
  function byCell(values) {
    return cells.map((cell) => {
      if (reasons[cell]) return null;
      const open = placesOf(cell, grid).flatMap((place) => (closed.has(place) ? [] : values[place]));
      const mean = open.reduce((sum, { reply }) => sum + reply, 0) / open.length;
      return { mean, cannot: open.every(({ cannot }) => cannot) };
    });
  }

  /**
   * How far ratings are from values, over the cells that have a weight of their own.
   * @param {Ratings} ratings
   * @param {Valued[]} values
   */
  function misfit(ratings, values) {
    const pairs = byCell(values).flatMap((each, cell) =>
      each && !each.cannot ? [[weightOf(ratings[cell] ?? USUAL), each.mean]] : [],
    );
    const [weights, means] = [0, 1].map((side) => pairs.reduce((sum, pair) => sum + pair[side], 0) || 1);
    return pairs.reduce((sum, [weight, mean]) => sum + Math.abs(weight / weights - mean / means), 0);
  }

  /**
   * The ratings that come closest to values, which may also be from a file or a program.
   * @param {Valued[]} values
   * @returns {Ratings}
   */
  function ratingsOf(values) {
    const given = byCell(values);
    const top = Math.max(...given.map((each) => (each && !each.cannot ? each.mean : 0))) || 1;
    /** @param {number} weight */
    const nearest = (weight) =>
      graded.reduce((a, b) => (Math.abs(weightOf(b) - weight) < Math.abs(weightOf(a) - weight) ? b : a));
    // The greatest value may stand for any level. Where all are alike, the first that fits is the usual one.
    const readings = /** @type {Level[]} */ ([USUAL, ...graded]).map((level) =>
      given.map((each) => each && (each.cannot ? "cannot" : nearest((each.mean / top) * weightOf(level)))),
    );
    const misfits = readings.map((ratings) => misfit(ratings, values));
    const exact = readings.find((ratings) => sameValues(valuesOf(ratings), values));
    return exact ?? readings[misfits.findIndex((each) => each <= Math.min(...misfits) + NOISE)];
  }

  return {
    levels,
    reasons,
    /** @type {Ratings} */
    unmarked: reasons.map((reason) => (reason ? null : USUAL)),
    overPlaces,
    valuesOf,
    ratingsOf,
    /** Whether values are finer than the levels can show. */
    tooFine: (/** @type {Valued[]} */ values) => misfit(ratingsOf(values), values) > NOISE,
  };
}

/**
 * @param {Valued[]} a
 * @param {Valued[]} b
 */
export function sameValues(a, b) {
  const distance = a.reduce((sum, { reply }, k) => sum + Math.abs(reply - b[k].reply), 0);
  return distance < NOISE && a.every(({ cannot }, k) => !cannot === !b[k].cannot);
}
