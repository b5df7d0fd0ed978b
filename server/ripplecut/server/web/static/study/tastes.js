/** The pictures of induced valuations, with what the knife or a trade would mean in them. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Interval, Result, Valuation } from "../types.js" */
/** @import { Seat } from "./types.js" */

import { range } from "../cake/grid.js";
import { cakePicture } from "../cake/picture.js";
import { fill, h, say } from "../lib/dom.js";
import { points } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";
import { valuationOf } from "../valuation/families.js";

/** @param {number[]} curve */
export function valuationFrom(curve) {
  return valuationOf({ family: "steps", heights: curve.slice(1).map((level, k) => level - curve[k]) });
}

/**
 * @param {Cake} cake
 * @param {string} heading
 * @param {Valuation} valuation
 */
function taste(cake, heading, valuation) {
  const parts = range(0, 9).map((k) => points(valuation.eval(k / 10, (k + 1) / 10)));
  const label = t("table.parts", { parts: parts.join("; ") });
  const overlay = h("div", { class: "knife-marks" });
  const picture = cakePicture(cake, { label, valuation, overlay }).element;

  /**
   * Draw the knives, and between them what each piece is worth in this picture.
   * @param {number[]} knives
   */
  function showKnives(knives) {
    const ends = [...new Set([0, ...knives, 1])].sort((a, b) => a - b);
    const pieces = ends.slice(1).map((end, k) => {
      const worth = h("span", {}, points(valuation.eval(ends[k], end)));
      return h("div", { "--from": ends[k], "--to": end }, worth);
    });
    fill(overlay, pieces.length > 1 && pieces);
  }

  const element = h(
    "div",
    { class: "stack tight" },
    h("h3", {}, heading),
    picture,
    cellPoints(cake, valuation),
  );
  return { element, showKnives };
}

/**
 * @param {Cake} cake
 * @param {Valuation} valuation
 */
function cellPoints({ grid, piece }, valuation) {
  if (!grid) return null;
  const rows = range(0, grid.places - 1).map((k) => {
    /** @type {Interval} */
    const place = [k / grid.places, (k + 1) / grid.places];
    return h("li", {}, isolate(piece(...place)), h("strong", {}, points(valuation.eval(...place))));
  });
  return h("ul", { class: "cell-points" }, rows);
}

/**
 * @param {Seat} seat
 * @param {Cake} cake
 */
export function othersTastes({ others, burden }, cake) {
  return others.flatMap(({ name, curve }) =>
    curve
      ? [taste(cake, t(burden ? "table.theirCosts" : "table.theirs", { name }), valuationFrom(curve))]
      : [],
  );
}

/**
 * @param {Seat} seat
 * @param {Cake} cake
 * @param {Valuation} valuation
 */
export function ownTaste({ burden }, cake, valuation) {
  return taste(cake, t(burden ? "table.costs" : "table.mine"), valuation).element;
}

/**
 * What the share that a person holds is worth, by the valuation that they are paid by.
 * @param {string} me
 * @param {Valuation} valuation
 * @param {(share: Interval[], value: number) => string} words
 */
export function shareWorth(me, valuation, words) {
  const element = h("p", { class: "share-worth", role: "status" });
  /** @param {Result} result */
  function show({ allocation }) {
    const share = allocation.find(({ seat }) => seat === me)?.pieces ?? [];
    say(
      element,
      words(
        share,
        share.reduce((sum, piece) => sum + valuation.eval(...piece), 0),
      ),
    );
  }
  return { element, show };
}
