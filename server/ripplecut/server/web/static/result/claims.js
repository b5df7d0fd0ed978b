/**
 * A certificate in words, and its figures for under details. Nothing here may say more than the certificate does.
 * The terminal chooses the same sentences in `display/claims.py`, and a test holds the two together.
 */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Result, Rules, Share } from "../types.js" */

import { cellsIn, nouns, placesIn } from "../cake/grid.js";
import { h } from "../lib/dom.js";
import { formatNumber, NEGLIGIBLE, points, pointsAtMost } from "../lib/numbers.js";
import { listOf, t } from "../lib/text.js";
import { hint } from "../lib/widgets.js";
import { entitlementOf, isUnequal, shareText } from "./outcome.js";

/**
 * @typedef {{ tone: string, heading: string, lines: (string | false | undefined)[] }} Claims
 * @typedef {{ rules: Rules, seats: string[], me?: string, inPoints?: boolean }} Group
 */

/** @type {Record<string, string>} The goals whose gap is not in one person's points. */
const ROUNDING = { utilitarian: "claim.rounded.utilitarian", nash: "claim.rounded.nash" };

/**
 * @param {Result} result
 * @param {Cake} [cake]
 * @param {Group} group
 */
export function claims(result, cake, group = { rules: {}, seats: [] }) {
  const { tone, heading, lines } = cake?.grid
    ? cellClaims(result, cake, nouns(cake.grid), group)
    : goalClaims(result);
  const traded = Boolean(result.revision) && t("claim.revised");
  return h(
    "div",
    { class: `notice claims ${tone}` },
    h("h3", {}, heading),
    [...lines, traded].map((line) => line && h("p", {}, line)),
  );
}

/**
 * @param {Result} result
 * @param {Cake} cake
 * @param {{ cell: string, cells: string }} words
 * @param {Group} group
 * @returns {Claims}
 */
function cellClaims(result, cake, words, group) {
  const { certificate, allocation, left = [], unallocated = [], uncovered = unallocated, revision } = result;
  const { envy, short = [], envious = [], best_possible, stand_ins = [] } = certificate;
  const kind = envy && !stand_ins.length ? envy : "unknown";
  const [ruled, missed] = [Boolean(result.rules?.length), Boolean(result.notices?.length)];
  const allKept = ruled && !missed && result.rules?.every(({ kept }) => kept);
  const rounded = (certificate.uncertainty ?? 0) > NEGLIGIBLE;
  // Time away lowers what someone is due, as a smaller entitlement does.
  const unequal = isUnequal(group) || group.rules.rules?.some(({ rule }) => rule === "away");
  // Who would rather have another's share follows from their answers, so only a study names anyone but the reader.
  const wishing = kind === "more" ? short : envious;
  const names = group.inPoints
    ? wishing
    : wishing.filter((name) => name === group.me).map(() => t("fair.you"));
  const values = {
    ...words,
    names: listOf(names) || t("fair.someone"),
    count: names.length || 1,
    scaled: unequal ? t("fair.scaled") : "",
  };
  // Someone who joins later is a stand-in too, until they answer.
  const silent = group.rules.unanswered === "neutral" || Boolean(revision);
  const lines = [
    allKept && kind !== "unknown" && t("fair.kept"),
    !(allKept && stand_ins.length) && t(`fair.${kind}.${group.rules.burden ? "burden" : "goods"}`, values),
    kind !== "unknown" &&
      !revision &&
      !ruled &&
      isUneven(allocation, cake, group.rules) &&
      t("fair.uneven", words),
    kind !== "none" && best_possible === true && t("fair.best"),
    kind !== "none" && !best_possible && !revision && kind !== "unknown" && t("fair.unproved"),
    rounded && t("fair.rounded"),
    uncovered.length > 0 &&
      !(ruled && missed) &&
      t("fair.unallocated", { stays: shareText({ pieces: uncovered }, cake) }),
    stand_ins.length > 0 && t(silent ? "fair.silent" : "claim.standIns", { names: listOf(stand_ins) }),
    left.length > 0 && t("fair.left", { names: listOf(left) }),
  ];
  const conditions = [left.length > 0 && t("fair.if.left"), rounded && t("claim.if.rounded")]
    .filter(Boolean)
    .join("");
  // With unequal shares anyone might want to swap with the largest owner.
  let heading = kind === "none" && unequal ? "fair.none.unequal" : `fair.${kind}`;
  if (allKept && kind === "unknown") heading = "fair.rulesOnly";
  // Many read the heading alone, and must not take "Fair" from a schedule that misses a rule.
  if (missed && kind !== "more") heading = "fair.missed";
  const doubtful = kind === "more" || kind === "unknown" || left.length > 0 || uncovered.length > 0 || missed;
  return { tone: doubtful ? "warning" : "good", heading: t(heading, { ...words, conditions }), lines };
}

/**
 * Whether someone has a whole cell more or less than their entitlement's part, which they will ask about.
 * @param {Share[]} allocation
 * @param {Cake} cake
 * @param {Rules} rules
 */
function isUneven(allocation, { grid }, rules) {
  const counts = allocation.map(({ pieces }) => (grid ? cellsIn(pieces, grid).length : 0));
  const weights = allocation.map(({ seat }) => entitlementOf(rules, seat));
  const [cells, whole] = [counts, weights].map((numbers) => numbers.reduce((sum, each) => sum + each, 0));
  return counts.some((count, k) => Math.abs(count - (cells * weights[k]) / whole) > 1 - 1e-9);
}

/**
 * @param {Result} result
 * @returns {Claims}
 */
function goalClaims(result) {
  const { certificate, precision, left = [] } = result;
  const { promise, met, gap, assumes_mlrp, stand_ins = [] } = certificate;
  const uncertainty = certificate.uncertainty ?? 0;
  const exact = met && (gap ?? 1) <= NEGLIGIBLE;
  const rounded = uncertainty > NEGLIGIBLE;
  // A bound of the whole cake says nothing, and nor does one that rests on a refuted assumption.
  const bounded = gap !== null && gap < 1 && (met || !assumes_mlrp);
  const worst = (gap ?? 1) + uncertainty;
  const goal = t(`goal.${promise}`);
  const floor = stand_ins.length ? null : floorClaim(result);
  const lines = [
    floor !== null && (met ? `${floor.heading}. ${floor.line}` : floor.line),
    !met && t(assumes_mlrp ? "claim.unproved" : "claim.unmet.text", { goal }),
    exact && t(`claim.${promise}.exact`),
    !exact && bounded && t(`claim.${promise}.gap`, { gap: pointsAtMost(gap) }),
    rounded && bounded && t(ROUNDING[promise] ?? "claim.rounded", { gap: pointsAtMost(worst) }),
    met && assumes_mlrp && t("claim.assumed"),
    stand_ins.length > 0 && t("claim.standIns", { names: listOf(stand_ins) }),
    left.length > 0 && t("claim.left", { names: listOf(left) }),
  ];
  const unconditional = !stand_ins.length && !left.length;
  if (!met && floor) {
    const tone = assumes_mlrp && floor.equal && unconditional ? "good" : "warning";
    return { tone, heading: floor.heading + (left.length ? t("claim.if.left") : ""), lines };
  }
  if (!met) return { tone: "warning", heading: t("claim.unmet"), lines };
  // Many read the heading alone, so it carries every condition.
  const conditions = [
    left.length > 0 && t("claim.if.left"),
    exact ? rounded && t("claim.if.rounded") : t("claim.if.margin"),
    assumes_mlrp && t("claim.if.mlrp"),
  ];
  const doubtful = assumes_mlrp || !unconditional || worst > precision + NEGLIGIBLE;
  const heading = t("claim.met", { goal, conditions: conditions.filter(Boolean).join("") });
  return { tone: doubtful ? "warning" : "good", heading, lines };
}

/**
 * What everyone gets at least. It needs no assumption, so it can be said whether or not the goal is proved.
 * @param {Result} result
 */
function floorClaim({ certificate, allocation = [] }) {
  const { met, assumes_mlrp, proportional, least, welfare } = certificate;
  if (met && !assumes_mlrp) return null;
  const equalShare = 1 / allocation.length;
  const lowest = Math.floor(100 * (least ?? welfare?.egalitarian ?? 0) + 1e-9);
  const line = t("claim.least.text", { points: points(equalShare) });
  if (lowest > 0)
    return { heading: t("claim.least", { points: lowest }), line, equal: proportional === true };
  return proportional ? { heading: t("claim.equalShare"), line, equal: true } : null;
}

/**
 * @param {Result} result
 * @param {Cake} cake
 */
export function technicalClaims(result, { grid }) {
  const {
    certificate,
    precision,
    explanation,
    unallocated = [],
    uncovered = unallocated,
    rules = [],
  } = result;
  const { promise, met, gap, max_envy, uncertainty, assumes_mlrp, mlrp, best_possible, bound } = certificate;
  const inPoints = (/** @type {number | null | undefined} */ value) =>
    typeof value === "number" ? pointsAtMost(value) : t("details.unknown");
  const words = grid && nouns(grid);
  const figures = {
    ...words,
    gap: inPoints(gap),
    envy: inPoints(max_envy),
    uncertainty: inPoints(uncertainty),
  };
  const goal = {
    promise: t(`goal.${promise}`, words),
    precision: formatNumber(100 * precision, 10),
    conditions: assumes_mlrp ? t("claim.if.mlrp") : "",
  };
  // The bound speaks of envy only where nothing that ranks before envy could be better.
  const bounded =
    grid && bound && bound.unallocated >= placesIn(uncovered, grid).length && rules.every(({ kept }) => kept);
  const atLeast = (/** @type {number} */ value) =>
    points(Math.floor(1000 * Math.max(value, 0) + 1e-9) / 1000);
  // These reasons for a missed goal have been given already, in plainer words.
  const said =
    (certificate.envy === "more" || (assumes_mlrp && mlrp === "violated")) &&
    (certificate.reason ?? explanation) === explanation;
  const lines = [
    t(met ? "details.met" : "details.unmet", goal),
    t(grid ? "details.ef1" : "details.figures", figures),
    typeof best_possible === "boolean" && t(best_possible ? "details.best" : "details.notBest"),
    bounded &&
      !best_possible &&
      t("details.bound", { gap: atLeast(bound.gap), envy: atLeast(bound.max_envy) }),
    assumes_mlrp && t(mlrp === "violated" ? "claim.mlrp.violated" : "claim.mlrp.assumed"),
    !said && explanation,
  ];
  return lines.map((line) => line && hint(line));
}
