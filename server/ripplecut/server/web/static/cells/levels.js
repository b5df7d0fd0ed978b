/** The few words that a person rates cells with, and what each weighs. */

import { t } from "../lib/text.js";

/**
 * @typedef {"love" | "like" | "fine" | "dislike" | "happy" | "mind" | "dread" | "cannot"} Level
 * @typedef {(Level | null)[]} Ratings A level for each cell, and null for one that the person is not asked about.
 */

/** What every cell starts as. */
export const USUAL = "fine";

/**
 * Best first. No two pairs of weights have the same ratio, so the levels can be read back from the values on
 * another device. Cannot has no weight of its own: see answers.js.
 * @type {Record<"goods" | "burden", Partial<Record<Level, number>>>}
 */
const WEIGHTS = {
  goods: { love: 10, like: 6, fine: 3, dislike: 1, cannot: 0 },
  burden: { happy: 1, fine: 3, mind: 6, dread: 10, cannot: 0 },
};

/** @param {boolean} burden */
export function scaleOf(burden) {
  const weights = WEIGHTS[burden ? "burden" : "goods"];
  const levels = /** @type {Level[]} */ (Object.keys(weights));
  return { levels, weightOf: (/** @type {Level} */ level) => weights[level] ?? 0 };
}

/**
 * @param {Level} level
 * @returns {import("../cake/calendar.js").Face}
 */
export function levelFace(level) {
  const [mark, words] = [t(`level.${level}.mark`), t(`level.${level}`)];
  return { look: `level-${level}`, mark, words, wide: `${mark} ${words}`.trim() };
}
