/** People's shares as they write them: 2 and 1 and 1, or 1/2 and 25% and ¼. */

import { parseNumber } from "../lib/numbers.js";

/** Three shares of 33% are meant to be the whole. */
const ROUNDING = 0.015;

/**
 * @param {string} text
 * @returns {{ size: number, ofWhole: boolean }} `size` is NaN if the text is no share.
 */
export function parseShare(text) {
  // Normalising turns ½ into 1⁄2, so 1½ would become eleven halves.
  const plain = /\d\s*\p{No}/u.test(text) ? "" : text.normalize("NFKC").trim();
  const [top, bottom, ...rest] = plain.replace(/%$/, "/100").split(/[/⁄]/).map(parseNumber);
  const size = rest.length ? Number.NaN : top / (bottom ?? 1);
  return { size: size > 0 && Number.isFinite(size) ? size : Number.NaN, ofWhole: bottom !== undefined };
}

/**
 * Parts of the whole must add up to it. Otherwise 1/2 beside two shares left at 1 would quietly be a fifth.
 * @param {ReturnType<typeof parseShare>[]} shares
 */
export function addUp(shares) {
  const total = shares.reduce((sum, { size }) => sum + size, 0);
  return !shares.some(({ ofWhole }) => ofWhole) || Math.abs(total - 1) <= ROUNDING;
}

/**
 * @param {{ name: string, entitlement?: number | null, id?: string }[]} people
 *   An `id` lets a rule follow a person whose name is being corrected.
 */
export function withParts(people) {
  const whole = people.reduce((sum, { entitlement }) => sum + (entitlement ?? 1), 0);
  return people.map(({ name, id = name, entitlement }) => ({ id, name, part: (entitlement ?? 1) / whole }));
}
