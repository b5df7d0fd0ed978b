/** The replay's charts. Each is a few paths, thinned to a grid, so their size does not grow with the transcript. */

/** @import { Knot, Timeline } from "./timeline.js" */

import { badge, colourOf } from "../cake/picture.js";
import { assign, h, say, svg } from "../lib/dom.js";
import { clamp } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";

const COLUMNS = 400;
const ROWS = 60;

/**
 * The cuts of each round, with time running down, and the final cuts as dashed lines.
 * @param {Timeline} timeline
 * @param {number[]} finalCuts
 */
export function convergenceChart(timeline, finalCuts) {
  const { rounds } = timeline;
  const rows = Math.min(rounds.length, ROWS) || 1;
  const column = (/** @type {number} */ x) => Math.round(x * COLUMNS);
  const marks = rounds.flatMap(({ cuts }, k) =>
    cuts.map((x) => `M${column(x)} ${Math.floor((k * rows) / rounds.length)}v1`),
  );
  const cover = svg("rect", { class: "cover", width: COLUMNS, height: rows });
  const element = svg(
    "svg",
    {
      class: "convergence",
      viewBox: `0 0 ${COLUMNS} ${rows}`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": t("replay.cuts.help"),
    },
    svg("path", { class: "marks", d: [...new Set(marks)].join("") }),
    cover,
    svg("path", { class: "final", d: finalCuts.map((x) => `M${column(x)} 0V${rows}`).join("") }),
  );
  /** @param {number} step */
  const show = (step) => {
    const past = rounds.findLastIndex((round) => round.step <= step) + 1;
    assign(cover, { y: (past * rows) / (rounds.length || 1) });
  };
  return { element, show };
}

/**
 * What is known of one seat's cumulative value: dots, with boxes for where the curve can run between them.
 * With whole cells, a bar for each cell that the seat has valued.
 * @param {Timeline} timeline
 * @param {string} seat
 * @param {number} [cells]
 */
export function curveChart(timeline, seat, cells) {
  const index = timeline.seats.indexOf(seat);
  const [room, dots] = [svg("path", { class: "room" }), svg("path", { class: "dots" })];
  const count = h("span", { class: "hint" });
  const attributes = {
    viewBox: `0 0 ${COLUMNS} 200`,
    role: "img",
    "aria-label": t("replay.curveOf", { name: seat }),
  };
  const element = h(
    "figure",
    { class: "curve", "--colour": colourOf(index) },
    h(
      "figcaption",
      { class: "row" },
      badge(index, seat),
      h("div", { class: "grow" }, h("strong", {}, isolate(seat)), count),
    ),
    svg("svg", attributes, room, dots),
  );
  let shown = "";

  /** @param {number} step */
  function show(step) {
    const answered = (timeline.answerSteps.get(seat) ?? []).findLastIndex((each) => each <= step) + 1;
    say(count, t("replay.answered", { count: answered }));
    const knots = timeline.curves.get(seat)?.at(step) ?? [];
    if (cells) return assign(room, { d: bars(knots, cells) });
    const corners = thinned(knots);
    const d = corners.map(([x, y]) => `M${x} ${y}h0`).join("");
    if (d === shown) return;
    shown = d;
    assign(dots, { d });
    assign(room, {
      d: corners
        .slice(1)
        .map(([x, y], k) => `M${corners[k].join(" ")}H${x}V${y}H${corners[k][0]}z`)
        .join(""),
    });
  }

  return { element, show };
}

/**
 * @param {Knot[]} knots
 * @param {number} cells
 */
function bars(knots, cells) {
  const valued = knots
    .slice(1)
    .map(({ x, level }, k) => ({ from: knots[k].x, to: x, value: level - knots[k].level }))
    .filter(({ from, to }) => to - from < 1.5 / cells);
  const top = Math.max(...valued.map(({ value }) => value)) || 1;
  const at = (/** @type {number} */ x) => (x * COLUMNS).toFixed(1);
  return valued
    .map(({ from, to, value }) => `M${at(from)} 200v${-Math.round((190 * value) / top)}H${at(to)}V200z`)
    .join("");
}

/** @param {Knot[]} knots */
function thinned(knots) {
  const corners = knots.map(({ x, level }) => [
    Math.round(x * COLUMNS),
    Math.round(200 * (1 - clamp(level))),
  ]);
  // The first and the last of a column are enough to draw a steep rise.
  return corners.filter(([x], k) => x !== corners[k - 1]?.[0] || x !== corners[k + 1]?.[0]);
}
