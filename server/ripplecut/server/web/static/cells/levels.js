/** The few words that a person rates cells with, and the values that they stand for on the wire. */

import { t } from "../lib/text.js";

/**
 * @typedef {"love" | "like" | "fine" | "dislike" | "happy" | "mind" | "dread" | "cannot"} Level
 * @typedef {{ reply: number, cannot?: boolean }} Valued One cell's value or cost. A seat's add up to 1.
 */

/** What every cell starts as. */
export const USUAL = "fine";

/**
 * Best first. No two pairs of weights have the same ratio, so the levels can be read back from the values on
 * another device. A cell that is ruled out is worth nothing, or costs as much as any.
 * @type {Record<"goods" | "burden", Partial<Record<Level, number>>>}
 */
const WEIGHTS = {
  goods: { love: 10, like: 6, fine: 3, dislike: 1, cannot: 0 },
  burden: { happy: 1, fine: 3, mind: 6, dread: 10, cannot: 10 },
};

const NOISE = 1e-9;

/** @param {boolean} burden */
export function scaleOf(burden) {
  const weights = WEIGHTS[burden ? "burden" : "goods"];
  const levels = /** @type {Level[]} */ (Object.keys(weights));
  const weightOf = (/** @type {Level} */ level) => weights[level] ?? 0;

  /**
   * @param {Level[]} ratings
   * @returns {Valued[]}
   */
  function valuesOf(ratings) {
    const total = ratings.reduce((sum, level) => sum + weightOf(level), 0);
    return ratings.map((level) => ({
      reply: total ? weightOf(level) / total : 1 / ratings.length,
      ...(level === "cannot" && { cannot: true }),
    }));
  }

  /**
   * The ratings that come closest to values, which may also be from a file or a program.
   * @param {Valued[]} values
   */
  function ratingsOf(values) {
    const graded = levels.filter((level) => level !== "cannot");
    const top = Math.max(...values.map(({ reply, cannot }) => (cannot ? 0 : reply))) || 1;
    /** @param {number} weight */
    const nearest = (weight) =>
      graded.reduce((a, b) => (Math.abs(weightOf(b) - weight) < Math.abs(weightOf(a) - weight) ? b : a));
    // The greatest value may stand for any level. Where all are alike, the first that fits is the usual one.
    const readings = /** @type {Level[]} */ ([USUAL, ...graded]).map((level) =>
      values.map(({ reply, cannot }) => (cannot ? "cannot" : nearest((reply / top) * weightOf(level)))),
    );
    const distances = readings.map((ratings) => distance(valuesOf(ratings), values));
    return readings[distances.findIndex((each) => each <= Math.min(...distances) + NOISE)];
  }

  return { levels, valuesOf, ratingsOf };
}

/**
 * @param {Valued[]} a
 * @param {Valued[]} b
 */
function distance(a, b) {
  return a.reduce((sum, { reply }, k) => sum + Math.abs(reply - b[k].reply), 0);
}

/**
 * @param {Valued[]} a
 * @param {Valued[]} b
 */
export function sameValues(a, b) {
  return distance(a, b) < NOISE && a.every(({ cannot }, k) => !cannot === !b[k].cannot);
}

/**
 * @param {Level} level
 * @returns {import("../cake/calendar.js").Face}
 */
export function levelFace(level) {
  const [mark, words] = [t(`level.${level}.mark`), t(`level.${level}`)];
  return { look: `level-${level}`, mark, words, wide: `${mark} ${words}`.trim() };
}
