/** Step, play and scrub through a timeline. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Piece } from "../cake/picture.js" */
/** @import { Timeline } from "./timeline.js" */

import { divisionBoard } from "../cake/division.js";
import { cakePicture, colourOf, piecesOf } from "../cake/picture.js";
import { assign, fill, h, say, slot } from "../lib/dom.js";
import { clamp } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { button, card, field, hint, select } from "../lib/widgets.js";
import { convergenceChart, curveChart } from "./charts.js";
import { narrate, shareLines } from "./narrate.js";

const CURVES_A_PAGE = 12;
const RECENT_EVENTS = 4;
const MOST_BARGAINING = 200;

/**
 * @param {Timeline} timeline
 * @param {Cake} cake
 */
export function viewer(timeline, cake) {
  const { events } = timeline;
  const stage = cake.grid ? scheduleStage(timeline, cake) : cutStage(timeline, cake);
  const log = h("ol", { class: "log" });
  const curves = curvePanel(timeline, cake.grid?.count);
  const controls = transport(events.length, show);

  /** @param {number} step */
  function show(step) {
    stage.show(step);
    curves.show(step);
    const lines = step ? linesAt(step) : [t("replay.beginning")];
    fill(log, ...lines.map((text) => h("li", {}, text)));
    return lines[0];
  }

  /** @param {number} step */
  function linesAt(step) {
    const event = events[step - 1];
    // Under a result, the last answers would read as if they said who gets what.
    if (event.result) return [narrate(event, timeline, cake), ...shareLines(event.result, cake)];
    const first = Math.max(
      step - RECENT_EVENTS,
      0,
      (timeline.results.findLast((each) => each.step < step)?.step ?? 0) - 1,
    );
    return events
      .slice(first, step)
      .reverse()
      .map((each) => narrate(each, timeline, cake));
  }

  controls.go(0);
  const side = h("div", { class: "stack" }, bargainingCard(timeline, cake, controls.go), curves.element);
  const split = h("div", { class: "split" }, card(stage.heading, stage.content(log)), side);
  return h("div", { class: "stack" }, controls.element, split);
}

/**
 * @typedef {object} Stage The cake at each step.
 * @property {string} heading
 * @property {(log: HTMLElement) => Element[]} content
 * @property {(step: number) => void} show
 */

/**
 * @param {Timeline} timeline
 * @param {Cake} cake
 * @returns {Stage}
 */
function scheduleStage(timeline, cake) {
  const board = divisionBoard(cake, t("replay.schedule.picture"));
  return {
    heading: t("replay.schedule"),
    content: (log) => [log, board.element],
    show: (step) =>
      board.show({ allocation: timeline.resultAt(step)?.allocation ?? [], seats: timeline.seats }),
  };
}

/**
 * @param {Timeline} timeline
 * @param {Cake} cake
 * @returns {Stage}
 */
function cutStage(timeline, cake) {
  const { seats, results } = timeline;
  const picture = cakePicture(cake, { label: t("replay.picture") });
  const finalPieces = piecesOf(results[0]?.result.allocation ?? [], seats);
  const convergence = convergenceChart(timeline, finalPieces.map(({ start }) => start).filter(Boolean));
  /** @type {unknown} */
  let drawn;
  return {
    heading: t("replay.cuts"),
    content: (log) => [picture.element, convergence.element, hint(t("replay.cuts.help")), log],
    show(step) {
      const [result, round] = [timeline.resultAt(step), timeline.roundAt(step)];
      if ((result ?? round) !== drawn)
        picture.show(result ? piecesOf(result.allocation, seats) : round ? proposedPieces(round, seats) : []);
      drawn = result ?? round;
      convergence.show(step);
    },
  };
}

/**
 * What was said after the result, each a way to its step.
 * @param {Timeline} timeline
 * @param {Cake} cake
 * @param {(step: number) => void} go
 */
function bargainingCard(timeline, cake, go) {
  const told = [...timeline.afterResult].filter(([event]) => {
    const { type } = /** @type {any} */ (event);
    return type === "revision"
      ? timeline.moves.get(event)?.length
      : !["ask", "answer", "plan", "join"].includes(type);
  });
  const rows = told.slice(-MOST_BARGAINING).map(([event, step]) =>
    h(
      "li",
      {},
      button(narrate(event, timeline, cake), () => go(step), { class: "quiet" }),
    ),
  );
  return told.length > 1 && card(t("replay.bargaining"), h("ol", { class: "moments" }, rows));
}

/**
 * @param {import("./timeline.js").Round} round
 * @param {string[]} seats
 * @returns {Piece[]}
 */
function proposedPieces({ cuts, order }, seats) {
  const assigned = order.length === cuts.length + 1;
  const coarse = new Set(cuts.map((x) => Math.round(x * 200) / 200));
  const points = [0, ...(assigned ? cuts : [...coarse].sort((a, b) => a - b)), 1];
  return points.slice(1).map((end, k) => ({
    start: points[k],
    end,
    label: assigned ? order[k] : "",
    colour: assigned ? colourOf(seats.indexOf(order[k])) : "transparent",
  }));
}

/**
 * @param {Timeline} timeline
 * @param {number} [cells]
 */
function curvePanel(timeline, cells) {
  const { seats } = timeline;
  const grid = h("div", { class: "curves" });
  const showPage = slot(grid);
  const firsts = seats.map((_, k) => k).filter((k) => k % CURVES_A_PAGE === 0);
  const pages = select(
    firsts.map((k) => [
      String(k),
      t("cake.piece", { from: k + 1, to: Math.min(k + CURVES_A_PAGE, seats.length) }),
    ]),
    { onchange: () => show(current) },
  );
  /** @type {ReturnType<typeof curveChart>[]} */
  let charts = [];
  let current = 0;

  /** @param {number} step */
  function show(step) {
    const first = Number(pages.value);
    showPage(first, () => {
      charts = seats.slice(first, first + CURVES_A_PAGE).map((seat) => curveChart(timeline, seat, cells));
      return charts.map(({ element }) => element);
    });
    current = step;
    for (const chart of charts) chart.show(step);
  }

  const paging = firsts.length > 1 && field(t("replay.seats"), pages);
  return {
    element: card(
      t("replay.curves"),
      paging,
      grid,
      hint(t(cells ? (timeline.burden ? "replay.costs.help" : "replay.values.help") : "replay.curves.help")),
    ),
    show,
  };
}

/**
 * @param {number} last
 * @param {(step: number) => string} show Returns the step in words.
 */
function transport(last, show) {
  const scrubber = h("input", { type: "range", min: 0, max: last, "aria-label": t("replay.position") });
  const counter = h("span", { class: "hint" });
  const toggle = button(t("replay.play"), () => (frame ? pause() : play()), { class: "primary" });
  // Slow enough to read a short session, and never more than half a minute for a long one.
  const stepsAMillisecond = Math.max(2, last / 30) / 1000;
  let frame = 0;

  /** @param {number} wanted */
  function go(wanted) {
    const step = clamp(Math.floor(wanted), 0, last);
    const position = t("replay.step", { step, last });
    scrubber.valueAsNumber = step;
    assign(scrubber, { "aria-valuetext": `${position}. ${show(step)}` });
    say(counter, position);
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = 0;
    say(toggle, t("replay.play"));
  }

  function play() {
    const [from, began] = [scrubber.valueAsNumber % (last || 1), performance.now()];
    const advance = () => {
      const step = Math.floor(from + 1 + (performance.now() - began) * stepsAMillisecond);
      if (step !== scrubber.valueAsNumber) go(step);
      if (step >= last || !toggle.isConnected) pause();
      else frame = requestAnimationFrame(advance);
    };
    say(toggle, t("replay.pause"));
    advance();
  }

  /** @param {number} steps */
  const move = (steps) => {
    pause();
    go(scrubber.valueAsNumber + steps);
  };
  scrubber.addEventListener("input", () => move(0));
  const back = button("‹", () => move(-1), { "aria-label": t("replay.back"), class: "icon" });
  const forward = button("›", () => move(1), { "aria-label": t("replay.forward"), class: "icon" });
  return { element: h("div", { class: "card transport" }, back, toggle, forward, counter, scrubber), go };
}
