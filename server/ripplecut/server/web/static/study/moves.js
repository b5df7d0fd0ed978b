/** The forms for a procedure's own moves: cut, trim or pass, and choose. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Child } from "../lib/dom.js" */
/** @import { Moves } from "../seat/play.js" */
/** @import { Answer, Interval, Query, Valuation } from "../types.js" */
/** @import { Move } from "./types.js" */

import { badge, cakePicture, colourOf } from "../cake/picture.js";
import { fill, h, say, uniqueId } from "../lib/dom.js";
import { points } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { button, hint, problemLine } from "../lib/widgets.js";
import { knives } from "./knives.js";

/** The reply that trims nothing. */
const PASS = 1;

/**
 * @typedef {object} Table What every form needs to know.
 * @property {Cake} cake
 * @property {number} step Of the knife.
 * @property {Valuation} [valuation]
 * @property {(start: number, end: number) => string} payoff Empty unless a valuation is on show.
 * @property {(points: number[]) => void} onKnife Told where the knives are, or the cuts to choose between.
 * @property {boolean} advice Whether a prompt says what the truthful move is.
 *
 * @typedef {object} Form
 * @property {string} heading
 * @property {Child[]} content
 * @property {string} send
 * @property {() => number[]} replies Throws if the move is not complete.
 * @property {boolean} [mayPass]
 */

/**
 * @param {Table} table
 * @returns {Moves}
 */
export function moveForms(table) {
  return (questions, player) => {
    const [first, ...others] = /** @type {Move[]} */ (questions);
    if (questions[0].kind === "eval") return null;
    const together = others.filter((each) => first.kind === "mark" && each.kind === "mark");
    const moves = [first, ...together];
    /** @param {number[]} replies */
    const send = (replies) => {
      table.onKnife([]);
      player.answer(moves.map((move, k) => ({ query: /** @type {Query} */ (move), reply: replies[k] })));
    };
    const form = { cut: cutForm, mark: cutForm, trim: trimForm, choose: chooseForm }[first.kind];
    const ids = moves.map(({ id }) => id);
    const refused = ids.some((id) => player.refusals.has(id));
    return { ids, build: () => frame(form(moves, table), send, refused) };
  };
}

/**
 * A move in words, for the list of answers.
 * @param {Answer} answer
 * @param {Cake} cake
 */
export function moveStatement({ query, reply }, cake) {
  if (query.kind === "eval") return null;
  const { kind, pieces = [] } = /** @type {Move} */ (query);
  if (kind === "choose") return t("move.chose", { piece: cake.piece(...pieces[reply]) });
  if (kind !== "trim") return t("move.cutAt", { point: cake.point(reply) });
  return reply === PASS ? t("move.passed") : t("move.trimmedAt", { point: cake.point(reply) });
}

/**
 * @param {Form} form
 * @param {(replies: number[]) => void} send
 * @param {boolean} refused
 */
function frame({ heading, content, send: label, replies, mayPass }, send, refused) {
  const problem = fill(problemLine(), refused && t("move.refused"));
  /** @param {SubmitEvent} event */
  function onsubmit(event) {
    event.preventDefault();
    try {
      send(replies());
    } catch (error) {
      fill(problem, error instanceof Error && error.message);
    }
  }
  const clear = () => void fill(problem);
  return h(
    "form",
    { class: "card stack", onsubmit, oninput: clear, onpointerup: clear },
    h("h2", {}, heading),
    content,
    problem,
    h("button", { class: "primary" }, label),
    mayPass && button(t("move.pass"), () => send([PASS])),
  );
}

/**
 * @param {Move[]} moves
 * @param {Table} table
 * @returns {Form}
 */
function cutForm(moves, table) {
  const { start, end = 1, value = 0, part = [0, 0] } = moves[0];
  const [claim, count] = [moves[0].kind === "cut", moves.length + 1];
  const rows = h("ul", { class: "rows compact" });
  const blades = knives(moves.length, [start, end], table, show);
  const picture = pictureOf(table, blades.overlay);

  function show() {
    const cuts = blades.placed().toSorted((a, b) => a - b);
    table.onKnife(cuts);
    const ends = claim && cuts.length ? cuts : [...cuts, end];
    /** @type {Interval[]} */
    const pieces = ends.map((x, k) => [k ? ends[k - 1] : start, x]);
    picture.show([...outside([[start, end]]), ...(cuts.length ? numbered(pieces) : [])]);
    fill(
      rows,
      cuts.length > 0 && pieces.map((piece, k) => h("li", { class: "row" }, described(piece, k, table))),
    );
  }

  show();
  const piece = table.cake.piece(start, end);
  const equal = part[1] === count && part[0] === 1;
  const advice = claim
    ? t("move.claim.advice", { points: points(value) })
    : t(equal ? "move.cut.advice" : "move.cut.partAdvice", { part: part[0], of: part[1] });
  return {
    heading: claim ? t("move.claim") : t("move.cut", { count }),
    content: [
      h(
        "p",
        {},
        claim ? t("move.claim.help", { start: table.cake.point(start) }) : t("move.cut.help", { piece }),
      ),
      table.advice && h("p", {}, advice),
      picture.element,
      blades.controls,
      rows,
    ],
    send: t("move.cut.send"),
    replies: () => blades.required().toSorted((a, b) => a - b),
  };
}

/**
 * @param {Move[]} moves
 * @param {Table} table
 * @returns {Form}
 */
function trimForm([{ start, end = 1, value, pieces = [] }], table) {
  const [rows, trimmings] = [h("ul", { class: "rows compact" }), hint("")];
  const blade = knives(1, [start, end], table, show);
  const picture = pictureOf(table, blade.overlay);
  /** @param {number} x */
  const pieceAt = (x) => pieces.find(([from, to]) => from <= x && x < to);

  function show() {
    const [x] = blade.placed();
    const trimmed = pieceAt(x);
    table.onKnife([...pieces.flat(), ...blade.placed()]);
    /** @type {Interval[]} */
    const left = pieces.map((piece) => (piece === trimmed ? [piece[0], x] : piece));
    picture.show([...outside(left), ...numbered(left)]);
    fill(
      rows,
      left.map((piece, k) => h("li", { class: "row" }, described(piece, k, table))),
    );
    say(trimmings, trimmed ? t("move.trimmings", { piece: table.cake.piece(x, trimmed[1]) }) : "");
  }

  show();
  const advice =
    value === undefined ? t("move.trim.tieAdvice") : t("move.trim.advice", { points: points(value) });
  return {
    heading: t("move.trim"),
    content: [
      h("p", {}, t("move.trim.help", { count: pieces.length })),
      table.advice && h("p", {}, advice),
      picture.element,
      blade.controls,
      rows,
      trimmings,
    ],
    send: t("move.trim.send"),
    mayPass: true,
    replies() {
      if (!pieceAt(blade.required()[0])) throw new Error(t("move.trim.nothing"));
      return blade.required();
    },
  };
}

/**
 * @param {Move[]} moves
 * @param {Table} table
 * @returns {Form}
 */
function chooseForm([{ pieces = [] }], table) {
  const name = uniqueId();
  const inputs = pieces.map(() => h("input", { type: "radio", name, onchange: show }));
  const chosen = () => inputs.findIndex(({ checked }) => checked);
  const picture = pictureOf(table);
  picture.element.addEventListener("click", ({ clientX }) => {
    const { left, width } = picture.element.getBoundingClientRect();
    const x = (clientX - left) / width;
    inputs[pieces.findIndex(([from, to]) => from <= x && x < to)]?.click();
  });

  function show() {
    table.onKnife(pieces.flat());
    const mine = /** @type {const} */ ({ look: "mine" });
    picture.show([
      ...outside(pieces),
      ...numbered(pieces).map((each, k) => ({ ...each, ...(k === chosen() && mine) })),
    ]);
  }

  show();
  const options = pieces.map((piece, k) =>
    h("label", { class: "choice" }, inputs[k], described(piece, k, table)),
  );
  return {
    heading: t("move.choose"),
    content: [
      table.advice && h("p", {}, t("move.choose.advice")),
      picture.element,
      h("div", { class: "stack tight", role: "radiogroup", "aria-label": t("move.choose") }, options),
    ],
    send: t("move.choose.send"),
    replies() {
      if (chosen() < 0) throw new Error(t("move.choose.missing"));
      return [chosen()];
    },
  };
}

/**
 * @param {Table} table
 * @param {Element} [overlay]
 */
function pictureOf({ cake, valuation }, overlay) {
  return cakePicture(cake, { label: cake.piece(0, 1), valuation, overlay });
}

/** @param {Interval[]} pieces */
function numbered(pieces) {
  return pieces.map(([start, end], k) => ({ start, end, label: String(k + 1), colour: colourOf(k) }));
}

/**
 * The cake that is not on offer.
 * @param {Interval[]} pieces From left to right.
 */
function outside(pieces) {
  const gaps = [...pieces, [1, 1]].map(([end], k) => ({ start: k ? pieces[k - 1][1] : 0, end }));
  return gaps
    .filter(({ start, end }) => start < end)
    .map((gap) => ({ ...gap, look: /** @type {const} */ ("outside") }));
}

/**
 * @param {Interval} piece
 * @param {number} index
 * @param {Table} table
 */
function described([start, end], index, { cake, payoff }) {
  const name = start < end ? cake.piece(start, end) : t("move.empty");
  return [
    badge(index, String(index + 1)),
    h("span", { class: "grow" }, h("strong", {}, name), h("span", { class: "hint" }, payoff(start, end))),
  ];
}
