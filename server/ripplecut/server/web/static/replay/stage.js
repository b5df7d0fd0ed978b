/** The picture of a scene: the cake, and below it a row for each seat. The rows slide into the scene's order. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Shown } from "./lane.js" */
/** @import { Densities, Frame, Line, Mark } from "./types.js" */

import { divisionBoard } from "../cake/division.js";
import { range } from "../cake/grid.js";
import { cakePicture, colourOf, scale } from "../cake/picture.js";
import { assign, fill, h, slot } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { field, select } from "../lib/widgets.js";
import { knownFrom } from "./known.js";
import { lane } from "./lane.js";

const LANES_A_PAGE = 8;
const MOST_KNIVES = 16;
/** In a seat's row. With whole cells all its pieces are drawn. */
const MOST_MARKS = 24;
/** The seconds from one mark of a scene to the next, and the most from the first to the last. */
const [BEAT, RUN] = [0.3, 1.5];
/** About how many letters the labels of the cells can have together, on a phone. */
const LETTERS = 44;

/**
 * @param {object} session
 * @param {Cake} session.cake
 * @param {string[]} session.seats
 * @param {boolean} session.burden
 * @param {Densities} session.densities
 * @param {any[]} session.events
 */
export function stage({ cake, seats, burden, densities, events }) {
  const known = knownFrom(events);
  const whole = Boolean(cake.grid);
  const board = whole ? schedule(cake, seats, events) : bar(cake, seats);
  const [rows, overlay, key] = [h("div", { class: "lanes" }), h("div"), h("ul", { class: "key" })];
  const firsts = range(0, seats.length - 1).filter((k) => k % LANES_A_PAGE === 0);
  const pages = select(
    firsts.map((k) => [
      String(k),
      t("cake.piece", { from: k + 1, to: Math.min(k + LANES_A_PAGE, seats.length) }),
    ]),
    { onchange: () => redraw() },
  );
  const [showPage, showKey] = [slot(rows), slot(key)];
  /** @type {Map<string, ReturnType<typeof lane>>} */
  let lanes = new Map();
  let redraw = () => {};

  /**
   * @param {Frame} frame
   * @param {Line} [line] One of its events, to show alone.
   */
  function show(frame, line) {
    redraw = () => show(frame, line);
    const first = Number(pages.value);
    const visible = [...new Set([...frame.order, ...seats])].slice(first, first + LANES_A_PAGE);
    showPage(visible.toSorted(), () => {
      const densityOf = new Map(Object.entries(densities));
      lanes = new Map(
        visible.map((seat) => [seat, lane(seat, seats.indexOf(seat), densityOf.get(seat), whole)]),
      );
      return [...lanes.values()].map(({ element }) => element);
    });
    assign(rows, { "--count": visible.length });
    const marks = line ? answerMarks(line) : sceneMarks(frame, whole);
    for (const [seat, row] of lanes) {
      const own = marks.filter((mark) => mark.seat === seat);
      assign(row.element, { "--row": visible.indexOf(seat) });
      row.show(known(seat, line?.seq ?? frame.until), whole ? own : own.slice(0, MOST_MARKS));
    }
    board.show(frame);
    const cuts = whole || line ? [] : [...new Set(frame.pieces.map(({ end }) => end))].filter((x) => x < 1);
    const { span } = frame;
    fill(
      overlay,
      span && h("div", { class: "span", "--from": span[0], "--to": span[1] }),
      cuts.length <= MOST_KNIVES && cuts.map((x) => h("div", { class: "cut-line", "--at": x })),
    );
    const looks = [
      visible.some((seat) => Object.hasOwn(densities, seat)) && "true",
      whole ? (burden ? "costs" : "values") : "known",
      "held",
      !whole && "compared",
      span && "span",
    ];
    showKey(looks, () =>
      looks.map((look) => look && h("li", { class: `key-${look}` }, t(`replay.key.${look}`))),
    );
  }

  const axis = scale({ ...cake, ticks: ticksOf(cake) });
  const picture = h("div", { class: "cake stage" }, !whole && board.element, rows, overlay);
  const paging = firsts.length > 1 && field(t("replay.seats"), pages);
  return {
    element: h(
      "div",
      { class: "stack tight" },
      whole && board.element,
      h("div", { class: "cake" }, picture, axis),
      key,
      paging,
    ),
    show,
  };
}

/**
 * A scene's marks come one after another from left to right, which is how a ripple or a knife runs.
 * @param {Frame} frame
 * @param {boolean} atOnce
 * @returns {Shown[]}
 */
function sceneMarks({ pieces, compared }, atOnce) {
  const marks = [
    ...compared.map((mark) => ({ ...mark, look: "compared" })),
    ...pieces.map((mark) => ({ ...mark, look: "held" })),
  ].sort((a, b) => a.start - b.start);
  const beat = atOnce ? 0 : Math.min(BEAT, RUN / marks.length);
  return marks.map((mark, k) => ({ ...mark, delay: k * beat }));
}

/**
 * An eval is given its piece whole. A cut is given a start and a value, and its knife travels.
 * @param {Line} line
 * @returns {Shown[]}
 */
function answerMarks({ mark, kind }) {
  return mark ? [{ ...mark, look: kind === "eval" ? "compared given" : "held knifed" }] : [];
}

/**
 * @param {Mark[]} pieces
 * @param {string[]} seats
 */
export function coloured(pieces, seats) {
  return pieces.map(({ seat, start, end }) => ({
    start,
    end,
    label: seat,
    colour: colourOf(seats.indexOf(seat)),
  }));
}

/**
 * @param {Cake} cake
 * @param {string[]} seats
 */
function bar(cake, seats) {
  const { element, show } = cakePicture({ ...cake, ticks: [] }, { label: t("replay.picture") });
  return { element, show: (/** @type {Frame} */ { pieces }) => void show(coloured(pieces, seats)) };
}

/**
 * @param {Cake} cake
 * @param {string[]} seats
 * @param {any[]} events
 */
function schedule(cake, seats, events) {
  const { element, show } = divisionBoard(cake, t("replay.picture"));
  const results = events.filter(({ result }) => result);
  /** @param {Frame} frame */
  const showAt = ({ until }) =>
    show({ allocation: [], ...results.findLast(({ seq }) => seq <= until)?.result, seats });
  return { element, show: showAt };
}

/**
 * Cells are named, as many as fit. A cake without units runs from 0 to 1, as in the captions.
 * @param {Cake} cake
 */
function ticksOf({ grid, unit, ticks }) {
  if (!grid)
    return unit === "%" ? [0, 0.25, 0.5, 0.75, 1].map((x) => ({ x, text: formatNumber(x, 2) })) : ticks;
  const names = range(0, grid.count - 1).map((cell) => grid.name(cell));
  const room = LETTERS * Math.max(1, innerWidth / 720);
  const every = Math.ceil(
    (grid.count * (Math.min(Math.max(...names.map(({ length }) => length)), 20) + 2)) / room,
  );
  return names.map((text, k) => ({ x: (k + 0.5) / grid.count, text })).filter((_, k) => k % every === 0);
}
