/** One seat's row: its density, with the pieces that it holds or weighs up shaded under it. */

/** @import { Knot } from "./known.js" */
/** @import { Mark } from "./types.js" */

import { colourOf } from "../cake/picture.js";
import { assign, fill, h, svg, uniqueId } from "../lib/dom.js";
import { clamp, points } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";

/**
 * @typedef {Mark & { look: string, delay?: number }} Shown `delay` is in seconds.
 * @typedef {{ x: number, height: number }[]} Outline Each height holds up to its x.
 */

const [WIDTH, HEIGHT] = [1000, 100];
/** The part of a row's height that the tallest density takes. Names and values stand above it. */
const FILLED = 0.72;
/** Between knots closer than this, rounding in the answers would be drawn as a spike. */
const NARROWEST = 0.02;
/** A value needs about this much of the cake's width. */
const LABELLED = 0.05;

/**
 * @param {string} seat
 * @param {number} index
 * @param {number[] | undefined} density The true one.
 * @param {boolean} whole Whether the cake has whole cells, each of which is drawn however narrow.
 */
export function lane(seat, index, density, whole) {
  const [clip, shape, known, shading] = [uniqueId(), svg("path"), svg("path", { class: "known" }), svg("g")];
  const truth = density?.map((height, k) => ({ x: (k + 1) / density.length, height }));
  const curve = svg("path", { class: "true" });
  const labels = h("div", { "aria-hidden": "true" });
  const plot = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", role: "img" },
    svg("clipPath", { id: clip }, shape),
    known,
    assign(shading, { "clip-path": `url(#${clip})` }),
    curve,
  );
  assign(plot, { "aria-label": t("replay.lane", { name: seat }) });
  const name = h("strong", {}, isolate(seat));
  const element = h("div", { class: "lane", "--colour": colourOf(index) }, plot, labels, name);

  /**
   * @param {Knot[]} knots
   * @param {Shown[]} marks
   */
  function show(knots, marks) {
    const steps = stepsBetween(knots, whole ? 0 : NARROWEST);
    const top = Math.max(1.5, ...(truth ?? steps).map(({ height }) => height));
    assign(known, { d: area(steps, top) });
    assign(shape, { d: area(truth ?? steps, top, true) });
    assign(curve, { d: truth ? line(truth, top) : "" });
    fill(shading, marks.map(shade));
    fill(
      labels,
      marks.map((mark) => band(mark, marks)),
    );
  }

  return { element, show };
}

/** @param {Shown} mark */
function shade({ start, end, look, delay = 0 }) {
  const box = { x: WIDTH * start, width: WIDTH * Math.max(end - start, 0), height: HEIGHT };
  return svg("rect", { ...box, class: `mark ${look}`, "--delay": `${delay}s` });
}

/**
 * Pieces that start together, as cuts from the left do, bear their values at their ends.
 * @param {Shown} mark
 * @param {Shown[]} all
 */
function band({ start, end, value, look, delay = 0 }, all) {
  const nested = all.some((other) => other.start === start && other.end !== end);
  const label = value !== null && end - start >= LABELLED && h("span", {}, `${points(value)}%`);
  return h(
    "div",
    { class: `mark ${look} ${nested ? "nested" : ""}`, "--from": start, "--to": end, "--delay": `${delay}s` },
    label,
  );
}

/**
 * The mean density between the points whose values are known.
 * @param {Knot[]} knots
 * @param {number} narrowest
 * @returns {Outline}
 */
function stepsBetween(knots, narrowest) {
  let last = knots[0];
  return knots.slice(1).flatMap((knot) => {
    if (knot.x < 1 && Math.min(knot.x - last.x, 1 - knot.x) < narrowest) return [];
    const height = Math.max((knot.level - last.level) / (knot.x - last.x), 0);
    last = knot;
    return { x: knot.x, height };
  });
}

/** @type {(height: number, top: number) => string} */
const level = (height, top) => (HEIGHT * (1 - clamp((FILLED * height) / top))).toFixed(1);

/**
 * @param {Outline} outline
 * @param {number} top
 * @param {boolean} [footed] Keep a foot where the density is 0, so that a piece shows there too.
 */
function area(outline, top, footed) {
  const least = footed ? top / 25 : 0;
  const steps = outline.map(
    ({ x, height }) => `V${level(Math.max(height, least), top)}H${(WIDTH * x).toFixed(1)}`,
  );
  return `M0 ${HEIGHT}${steps.join("")}V${HEIGHT}z`;
}

/**
 * @param {Outline} outline Of equal parts.
 * @param {number} top
 */
function line(outline, top) {
  const middle = (/** @type {number} */ x) => (WIDTH * (x - 0.5 / outline.length)).toFixed(1);
  return `M${outline.map(({ x, height }) => `${middle(x)} ${level(height, top)}`).join("L")}`;
}
