/** Choosing a rule's dates by tapping a calendar, which opens over the form so that the form stays short. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Interval } from "../types.js" */
/** @import { Context, Input } from "./inputs.js" */

import { calendar } from "../cake/calendar.js";
import { nouns, range } from "../cake/grid.js";
import { DAY, midnightOf } from "../cake/time.js";
import { shortcuts } from "../cells/shortcuts.js";
import { stretchList } from "../cells/summary.js";
import { fill, h, say, slot, uniqueId } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, button, hint } from "../lib/widgets.js";
import { announceInput, Mistake } from "./form.js";

/**
 * The time that a cell stands for. Days and weeks go by their dates, whatever the hour of the changeover.
 * @param {Grid} grid
 * @param {number} cell
 * @returns {Interval}
 */
function extentOf({ times, layout, count }, cell) {
  if (!times) return [cell / count, (cell + 1) / count];
  const [start, end] = times[cell];
  if (layout === "hours") return [start, end];
  return [midnightOf(start), midnightOf(start) + Math.ceil((end - start) / DAY) * DAY];
}

/**
 * Marks are kept as times and not as numbers of cells, so that they stay on their dates when the host changes the
 * first day, or weeks to days. A cell is marked if it shares most of itself, or most of a mark, with that mark.
 * @param {Interval[]} marks
 * @param {Grid} grid
 */
function cellsAt(marks, grid) {
  return range(0, grid.count - 1).filter((cell) => {
    const [start, end] = extentOf(grid, cell);
    return marks.some(
      ([from, to]) => 2 * (Math.min(end, to) - Math.max(start, from)) > Math.min(end - start, to - from),
    );
  });
}

/**
 * @param {() => Context} context
 * @param {() => string} question The calendar's heading.
 * @returns {Input<number[]> & { set: (cells: number[]) => void }}
 */
export function datesInput(context, question, { optional = false } = {}) {
  /** @type {Interval[]} */
  let marks = [];
  const [list, problem] = [h("div", { class: "marked" }), h("p", { class: "problem", role: "status" })];
  const showList = slot(list);
  const control = button("", open);

  function marked() {
    const { grid } = context();
    return grid ? cellsAt(marks, grid) : [];
  }

  /** @param {number[]} cells */
  function set(cells) {
    const { grid } = context();
    marks = grid ? cells.map((cell) => extentOf(grid, cell)) : [];
  }

  async function open() {
    const { grid } = context();
    if (!grid) return fill(problem, t("marks.early"));
    set(await markedOnCalendar(question(), grid, marked(), context()));
    announceInput(control);
  }

  function refresh() {
    const [{ grid, cell }, cells] = [context(), marked()];
    const words = { cells: t(`cells.${cell}`, { count: 2 }) };
    if (grid) fill(problem);
    say(control, t(cells.length ? "marks.change" : "marks.open", words));
    showList(
      [cells, cells.map((k) => grid?.name(k))],
      () => grid && cells.length > 0 && stretchList(grid, cells),
    );
  }

  function read() {
    const cells = marked();
    if (!cells.length && !optional) throw new Mistake(control, t("marks.none"));
    return cells;
  }

  return {
    element: h("div", { class: "stack tight" }, list, actions(control), problem),
    control,
    refresh,
    read,
    set,
  };
}

/**
 * Dates that the form asks for by itself, under a heading. There may be none.
 * @param {() => Context} context
 * @param {() => string[]} words The question, and why it is asked.
 */
export function datesQuestion(context, words) {
  const dates = datesInput(context, () => words()[0], { optional: true });
  const lines = [h("h3", { id: uniqueId() }), hint("")];
  const group = { class: "stack tight", role: "group", "aria-labelledby": lines[0].id };
  function refresh() {
    for (const [k, text] of words().entries()) say(lines[k], text);
    dates.refresh();
  }
  return { ...dates, refresh, element: h("div", group, h("div", {}, lines), dates.element) };
}

/**
 * @param {string} question
 * @param {Grid} grid
 * @param {number[]} initial
 * @param {Context} context
 * @returns {Promise<number[]>} The marked cells, once the calendar is closed.
 */
function markedOnCalendar(question, grid, initial, { firstCell = 0, faceOf }) {
  let marked = new Set(initial);
  let beforeStroke = marked;
  const tally = h("p", { class: "grow", role: "status" });

  /** @param {Iterable<number>} cells */
  function show(cells) {
    marked = new Set([...cells].filter((cell) => cell >= firstCell));
    sheet.show((cell) => {
      const face = faceOf?.(cell) ?? { look: "", mark: "", words: t("marks.unmarked") };
      if (cell < firstCell) return { look: "closed", mark: "", words: t("marks.begun") };
      if (!marked.has(cell)) return face;
      return { look: "picked", mark: "✓", words: t("marks.marked") };
    });
    say(tally, t(`cells.${grid.kind}.count`, { count: marked.size }));
  }

  /** Marking what is all marked already takes the marks off. @param {number[]} cells */
  function toggle(cells, from = marked) {
    const complete = cells.every((cell) => cell < firstCell || from.has(cell));
    show(complete ? [...from].filter((cell) => !cells.includes(cell)) : [...from, ...cells]);
  }

  const sheet = calendar(grid, {
    label: t("rate.calendar"),
    brush: {
      fill: toggle,
      tap: (cell) => toggle([cell]),
      stroke(cells, first) {
        if (first) beforeStroke = marked;
        toggle(cells, beforeStroke);
      },
    },
  });
  const heading = h("h2", { id: uniqueId(), tabindex: -1, autofocus: true }, question);
  const done = button(t("marks.done"), () => dialog.close(), { class: "primary" });
  const dialog = h(
    "dialog",
    { class: "card stack sheet", "aria-labelledby": heading.id },
    heading,
    hint(t("marks.help", nouns(grid))),
    shortcuts(grid, toggle),
    sheet.element,
    h(
      "div",
      { class: "footer row" },
      tally,
      button(t("marks.clear"), () => show([])),
      done,
    ),
  );
  show(marked);
  document.body.append(dialog);
  dialog.showModal();
  if (firstCell) sheet.cells[firstCell]?.closest(".month")?.scrollIntoView();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve([...marked]);
    });
  });
}
