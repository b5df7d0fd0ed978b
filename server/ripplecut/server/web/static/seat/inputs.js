/** The three ways to answer by hand: place the knife, give a piece points, or spread points over pieces. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Cake } from "../cake/cake.js" */
/** @import { Answer, Cut, Eval, Interval, Query, Steps, Valuation } from "../types.js" */

import { badge, cakePicture, colourOf } from "../cake/picture.js";
import { assign, h, say } from "../lib/dom.js";
import { clamp, formatNumber, parseNumber, points } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { button, field, hint, numberInput } from "../lib/widgets.js";
import { rounded, slider } from "./slider.js";

/**
 * @typedef {object} Context
 * @property {Cake} cake
 * @property {Steps} steps
 * @property {(query: Query) => Interval} range The replies that earlier answers allow.
 * @property {Map<number, number>} draft The replies so far, by query id; NaN for one that cannot be read.
 * @property {() => void} edited
 * @property {Valuation} [valuation]
 * @property {(points: number[]) => void} [onKnife]
 * @property {(start: number, end: number) => string} payoff Empty unless a valuation is on show.
 *
 * @typedef {{ heading: string, content: Child[], problem?: () => string }} Input
 */

/**
 * @param {Cut} query
 * @param {Context} context
 * @returns {Input}
 */
export function cutInput(query, { cake, steps, range, draft, edited, valuation, payoff, onKnife }) {
  const [low, high] = range(query);
  const readout = h("p", { class: "readout" }, t("cut.unset"));
  const worth = hint("");
  const box = numberInput({ oninput: typed });
  const label = t("cut.knife");
  const knife = slider({
    look: "knife",
    label,
    range: [low, high],
    step: steps.position,
    least: query.start,
    describe: cake.point,
    moved,
  });
  const outside =
    query.start > 0 ? [{ start: 0, end: query.start, look: /** @type {const} */ ("outside") }] : [];
  const picture = cakePicture(cake, {
    label: cake.piece(0, 1),
    pieces: outside,
    valuation,
    overlay: knife.element,
  });

  /** @param {number} x */
  function place(x) {
    const placed = !Number.isNaN(x);
    draft.set(query.id, x);
    knife.show(placed ? x : null);
    onKnife?.(placed ? [x] : []);
    picture.show(placed ? [...outside, { start: query.start, end: x }] : outside);
    say(readout, placed ? cake.piece(query.start, x) : t("cut.unset"));
    say(worth, placed ? about(cake, [query.start, x], payoff) : "");
  }

  /** @param {number} x */
  function moved(x) {
    place(x);
    if (cake.locate) box.value = formatNumber(Number(cake.exact(x)), 6);
    edited();
  }

  function typed() {
    const x = cake.locate?.(parseNumber(box.value)) ?? Number.NaN;
    place(x > query.start - 0.005 && x < 1.005 ? clamp(rounded(x, steps.position), query.start) : Number.NaN);
    edited();
  }

  const kept = draft.get(query.id);
  if (kept !== undefined) place(kept);
  const narrowed = low > query.start || high < 1;
  const content = [
    h(
      "p",
      {},
      t(query.start ? "cut.from" : "cut.fromStart", {
        start: cake.point(query.start),
        points: points(query.value),
      }),
    ),
    picture.element,
    h(
      "div",
      { class: "nudges" },
      button("‹", () => knife.nudge(-1), { "aria-label": t("cut.left") }),
      readout,
      button("›", () => knife.nudge(1), { "aria-label": t("cut.right") }),
    ),
    worth,
    narrowed && h("p", { class: "range" }, t("cut.range", { low: cake.point(low), high: cake.point(high) })),
    cake.locate && field(t(cake.unit ? "cut.typeIn" : "cut.type", { unit: cake.unit ?? "" }), box),
    query.start > 0 && high === 1 && button(t("cut.notEnough"), () => moved(1), { class: "quiet" }),
  ];
  const problem = () =>
    draft.has(query.id) && box.value && Number.isNaN(draft.get(query.id))
      ? t("cut.unreadable", { piece: cake.piece(query.start, 1) })
      : "";
  return { heading: t("cut.heading", { points: points(query.value) }), content, problem };
}

/**
 * @param {Eval} query
 * @param {Context} context
 * @returns {Input}
 */
export function evalInput(query, context) {
  const { cake, valuation } = context;
  const label = cake.piece(query.start, query.end);
  const content = [
    h("p", {}, t("eval.help")),
    cakePicture(cake, { label, pieces: [{ start: query.start, end: query.end }], valuation }).element,
    h("ul", { class: "rows" }, pointsRow(query, null, context)),
  ];
  return { heading: t("eval.heading"), content, problem: () => unreadable([query], context) };
}

/**
 * Disjoint pieces on one screen. What they leave uncovered, or else the last of them, gets the points left.
 * @param {Eval[]} queries From left to right.
 * @param {Answer[]} answered Those that fill a gap exactly are shown with their points.
 * @param {Context} context
 * @returns {Input}
 */
export function spreadInput(queries, answered, context) {
  const { cake, steps, draft, valuation } = context;
  const { known, gaps } = between(queries, answered);
  const last = gaps.length ? undefined : queries.at(-1);
  const asked = queries.filter((query) => query !== last);
  const left = h("output", { "aria-label": t("spread.left") });
  let remainder = 1;

  function refresh() {
    const given = [...asked.map(({ id }) => draft.get(id) || 0), ...known.map(({ reply }) => reply)];
    remainder = rounded(
      given.reduce((rest, value) => rest - value, 1),
      steps.value,
    );
    if (last) draft.set(last.id, remainder);
    say(assign(left, { class: remainder < 0 ? "amount over" : "amount" }), points(remainder));
  }

  function edited() {
    refresh();
    context.edited();
  }

  /** @type {(parts: Interval[], row: (index: number) => HTMLElement) => { parts: Interval[], row: typeof row }} */
  const entry = (parts, row) => ({ parts, row });
  const rest = last ? [intervalOf(last)] : gaps;
  const rows = [
    ...asked.map((query) => entry([intervalOf(query)], (k) => pointsRow(query, k, { ...context, edited }))),
    ...known.map(({ piece, reply }) => entry([piece], (k) => knownRow(k, cake.piece(...piece), reply))),
    entry(rest, (k) => restRow(k, rest, left, context)),
  ].sort((a, b) => a.parts[0][0] - b.parts[0][0]);
  const pieces = rows.flatMap(({ parts }, index) =>
    parts.map(([start, end]) => ({ start, end, label: String(index + 1), colour: colourOf(index) })),
  );
  refresh();
  const picture = cakePicture(cake, {
    label: t("spread.picture", { count: rows.length }),
    pieces,
    valuation,
  });
  const content = [
    h("p", {}, t("spread.help")),
    h("div", { class: "pinned" }, picture.element),
    h("ul", { class: "rows" }, ...rows.map(({ row }, index) => row(index))),
  ];
  const problem = () =>
    unreadable(asked, context) || (remainder < 0 ? t("spread.over", { points: points(-remainder) }) : "");
  return { heading: t("spread.heading"), content, problem };
}

/**
 * @param {Eval} query
 * @returns {Interval}
 */
function intervalOf({ start, end }) {
  return [start, end];
}

/**
 * What lies between the pieces that are asked about: pieces that have their points already, and gaps.
 * @param {Eval[]} queries
 * @param {Answer[]} answered
 */
function between(queries, answered) {
  const known = [];
  /** @type {Interval[]} */
  const gaps = [];
  let x = 0;
  for (const [start, end] of [...queries.map(intervalOf), [1, 1]]) {
    for (const { query, reply } of answered.toSorted((a, b) => a.query.start - b.query.start)) {
      if (query.kind !== "eval" || query.start !== x || query.end > start) continue;
      known.push({ piece: intervalOf(query), reply });
      x = query.end;
    }
    if (x < start) gaps.push([x, start]);
    x = end;
  }
  return { known, gaps };
}

/**
 * @param {Eval} query
 * @param {number | null} index
 * @param {Context} context
 */
function pointsRow(query, index, { cake, steps, range, draft, edited, payoff }) {
  const piece = cake.piece(query.start, query.end);
  const label = t("eval.pointsFor", { piece });
  const box = numberInput({
    class: "amount",
    "aria-label": label,
    placeholder: "?",
    oninput: typed,
    onchange: tidy,
  });
  const describe = (/** @type {number} */ value) => t("eval.points", { points: points(value) });
  const track = slider({ look: "points", label, range: range(query), step: steps.value, describe, moved });

  /** @param {number} value */
  function moved(value) {
    draft.set(query.id, value);
    tidy();
    edited();
  }

  function typed() {
    const value = parseNumber(box.value.replace(/%\s*$/, "")) / 100;
    const readable = value >= 0 && value <= 1;
    if (box.value.trim()) draft.set(query.id, readable ? rounded(value, steps.value) : Number.NaN);
    else draft.delete(query.id);
    track.show(readable ? rounded(value, steps.value) : null);
    edited();
  }

  function tidy() {
    const value = draft.get(query.id) ?? Number.NaN;
    if (Number.isNaN(value)) return;
    box.value = points(value);
    track.show(value);
  }

  tidy();
  return pieceRow(
    index,
    piece,
    box,
    track.element,
    rangeNote(range(query)),
    hint(about(cake, intervalOf(query), payoff)),
  );
}

/**
 * @param {number} index
 * @param {string} piece
 * @param {number} value
 */
function knownRow(index, piece, value) {
  return pieceRow(index, piece, h("span", { class: "amount" }, points(value)), hint(t("spread.known")));
}

/**
 * @param {number} index
 * @param {Interval[]} gaps
 * @param {HTMLElement} amount
 * @param {Context} context
 */
function restRow(index, gaps, amount, { cake, range, payoff }) {
  const note = hint(t("spread.rest"));
  if (gaps.length > 1) return pieceRow(index, t("spread.elsewhere"), amount, note);
  const [[start, end]] = gaps;
  const allowed = rangeNote(range({ id: 0, kind: "eval", start, end }));
  return pieceRow(
    index,
    cake.piece(start, end),
    amount,
    note,
    allowed,
    hint(about(cake, [start, end], payoff)),
  );
}

/**
 * @param {number | null} index
 * @param {string} piece
 * @param {HTMLElement} amount
 * @param {...Child} below
 */
function pieceRow(index, piece, amount, ...below) {
  const mark = index !== null && badge(index, String(index + 1));
  return h(
    "li",
    {},
    h("div", { class: "row" }, mark, h("strong", { class: "grow" }, piece), amount),
    ...below,
  );
}

/**
 * How long a piece is, and what it pays if that is on show.
 * @param {Cake} cake
 * @param {Interval} piece
 * @param {Context["payoff"]} payoff
 */
function about(cake, piece, payoff) {
  return [cake.length([piece]), payoff(...piece)].filter(Boolean).join(" · ");
}

/** @param {Interval} range */
function rangeNote([low, high]) {
  if (low === 0 && high === 1) return null;
  return h("p", { class: "range" }, t("eval.range", { low: points(low), high: points(high) }));
}

/**
 * @param {Eval[]} queries
 * @param {Context} context
 */
function unreadable(queries, { draft }) {
  return queries.some(({ id }) => Number.isNaN(draft.get(id))) ? t("eval.unreadable") : "";
}
