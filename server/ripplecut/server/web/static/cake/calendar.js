/** Whole cells on the screen: months of weeks, days or shifts, and a strip where the cake has no dates. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Grid } from "./grid.js" */
/** @import { Brush } from "./painting.js" */

import { firstWeekday } from "../lib/dates.js";
import { assign, fill, h, say } from "../lib/dom.js";
import { isolate, t } from "../lib/text.js";
import { hint } from "../lib/widgets.js";
import { range } from "./grid.js";
import { paintable } from "./painting.js";
import { DAY, midnightOf, monthText, timeOfDay, weekdayText } from "./time.js";

/**
 * @typedef {object} Face How one cell looks.
 * @property {string} look A class.
 * @property {string} [colour]
 * @property {string} mark A sign or a few letters, for a small cell.
 * @property {string} words The same in full.
 * @property {string} [wide] For a cell that is a whole row, if not the words alone.
 * @property {string} [sign] A small mark in its corner.
 * @property {Face[]} [parts] One for each post, shown in place of the mark.
 */

/**
 * @param {Grid} grid
 * @param {{ label: string, brush?: Brush }} options Without a brush it is only a picture.
 */
export function calendar(grid, { label, brush }) {
  const { layout, times } = grid;
  const wide = layout === "weeks" || layout === "list";
  const marks = range(0, grid.count - 1).map(() => h("span", { class: "mark", "aria-hidden": "true" }));
  // A row of dates is not how anyone says a week, so a screen reader hears its name instead.
  const names = marks.map(() => h("span", { class: "unseen" }));
  const cells = marks.map((mark, k) =>
    h(brush ? "button" : "div", { type: brush && "button" }, caption(grid, k), mark, brush && names[k]),
  );
  /**
   * A heading that paints all of its cells. The keyboard has the shortcuts for that.
   * @param {number[]} own
   * @param {Child | Child[]} content
   */
  const head = (own, content) =>
    brush?.fill && own.length
      ? h(
          "button",
          { type: "button", class: "head", tabindex: -1, onclick: () => brush.fill?.(own) },
          content,
        )
      : h("span", { class: "head" }, content);
  const months = times ? monthsOf(grid) : [];
  const sections = months.map(({ name, own }) => {
    const rows = ROWS[layout](own, {
      starts: times?.map(([start]) => start) ?? [],
      days: grid.days,
      cells,
      head,
    });
    const all = brush?.fill && head(own, t("calendar.wholeMonth"));
    return h("section", { class: "month" }, h("header", {}, h("strong", {}, name), all), rows);
  });
  const { columns, rows } = printedShape(grid, months.length);
  const attributes = {
    class: `calendar ${layout}`,
    role: brush ? "group" : "img",
    "aria-label": label,
    "--printed-columns": columns,
    "--printed-rows": rows,
    "--posts": grid.perCell,
  };
  const sheet = h("div", attributes, times ? sections : cells);
  const daily = layout === "days" && cells.every((_, k) => grid.days(k) === 1);
  if (brush) paintable(sheet, cells, brush, daily ? 7 : null);
  /** @type {string[]} */
  const shown = [];
  const key = hint("");

  /** @param {(cell: number) => Face} faceOf */
  function show(faceOf) {
    for (const [k, cell] of cells.entries()) {
      const face = faceOf(k);
      const written = JSON.stringify(face);
      if (written === shown[k]) continue;
      shown[k] = written;
      const spoken = t("calendar.cell", { cell: grid.name(k), words: face.words });
      assign(cell, {
        class: `cell ${face.look}`,
        "--colour": face.colour,
        "data-sign": face.sign,
        title: spoken,
      });
      say(names[k], spoken);
      /** @param {Face} each */
      const text = (each) => isolate(wide ? (each.wide ?? each.words) : each.mark);
      const parts = face.parts?.map((part) =>
        h("span", { class: `post ${part.look}`, "--colour": part.colour }, text(part)),
      );
      fill(marks[k], parts ?? text(face));
      if (parts) say(key, t("calendar.posts", { posts: grid.posts.map(isolate).join(", ") }));
    }
  }

  const element = h("div", { class: "stack tight" }, key, sheet, grid.note && hint(grid.note));
  return { element, show, cells, months };
}

/**
 * How many columns of months a printed page has, and how many rows of cells it then needs room for.
 * @param {Grid} grid
 * @param {number} months
 */
function printedShape({ layout, count }, months) {
  const columns = Math.ceil(
    Math.sqrt(layout === "strip" ? count / 2 : layout === "hours" ? 3 * months - 2 : months),
  );
  if (layout === "strip") return { columns, rows: Math.ceil(count / columns) };
  const perMonth =
    layout === "hours" ? Math.min(count, 31) + 1 : layout === "list" ? Math.ceil(count / months) + 2 : 7;
  return { columns, rows: Math.ceil(months / columns) * perMonth };
}

/**
 * The cells by the month that they start in.
 * @param {Grid} grid
 */
export function monthsOf({ times = [] }) {
  return [...groupBy(range(0, times.length - 1), (k) => monthText(times[k][0]))].map(([name, own]) => ({
    name,
    own,
  }));
}

/**
 * @template Key
 * @param {number[]} cells
 * @param {(cell: number) => Key} keyOf
 */
export function groupBy(cells, keyOf) {
  /** @type {Map<Key, number[]>} */
  const groups = new Map();
  for (const cell of cells) {
    const key = keyOf(cell);
    groups.set(key, [...(groups.get(key) ?? []), cell]);
  }
  return groups;
}

/**
 * What a cell says of itself, beside what its row and column say.
 * @param {Grid} grid
 * @param {number} cell
 */
function caption({ layout, times, name, days }, cell) {
  const start = times?.[cell][0] ?? 0;
  const text = {
    weeks: () => range(0, 6).map((day) => h("span", {}, dateOf(start + day * DAY))),
    days: () => [...new Set([start, start + (days(cell) - 1) * DAY])].map(dateOf).join("–"),
    hours: () => timeOfDay(start),
    list: () => name(cell),
    strip: () => isolate(name(cell)),
  };
  return h("span", { class: "when", "aria-hidden": "true" }, text[layout]());
}

/** @param {number} time */
function dateOf(time) {
  return String(new Date(time).getUTCDate());
}

/**
 * @typedef {object} Parts
 * @property {number[]} starts
 * @property {Grid["days"]} days
 * @property {HTMLElement[]} cells
 * @property {(own: number[], content: Child | Child[]) => HTMLElement} head
 */

/** @type {Record<Grid["layout"], (own: number[], parts: Parts) => HTMLElement[]>} One month's cells, laid out. */
const ROWS = {
  weeks(own, { starts, cells }) {
    const weekdays = range(0, 6).map((day) => h("span", {}, weekdayText(starts[0] + day * DAY)));
    return [
      h("div", { class: "weekdays", "aria-hidden": "true" }, h("span", { class: "when" }, weekdays)),
      ...own.map((k) => cells[k]),
    ];
  },

  days(own, { starts, days, cells, head }) {
    const byDate = new Map(own.map((k) => [midnightOf(starts[k]), k]));
    const [first, last] = [own[0], own[own.length - 1]].map((k) => midnightOf(starts[k]));
    const column = (/** @type {number} */ time) => (new Date(time).getUTCDay() - firstWeekday() + 7) % 7;
    const origin = first - column(first) * DAY;
    const heads = range(0, 6).map((day) =>
      head(
        own.filter((k) => column(starts[k]) === day),
        weekdayText(origin + day * DAY),
      ),
    );
    const dates = [];
    for (let time = origin; time <= last + (6 - column(last)) * DAY; ) {
      const cell = byDate.get(time);
      // A cell of several days stops at the end of its row, and its caption says how far it goes.
      const width = cell === undefined ? 1 : Math.min(days(cell), 7 - column(time));
      const inMonth = new Date(time).getUTCMonth() === new Date(first).getUTCMonth();
      if (cell === undefined)
        dates.push(h("span", { class: "blank", "aria-hidden": "true" }, inMonth && dateOf(time)));
      else dates.push(assign(cells[cell], { "--days": width }));
      time += width * DAY;
    }
    return [h("div", { class: "dates" }, heads, dates)];
  },

  hours(own, { starts, cells, head }) {
    return [...groupBy(own, (k) => midnightOf(starts[k]))].map(([day, slots]) =>
      h(
        "div",
        { class: "day" },
        head(slots, [`${weekdayText(day)} `, h("b", {}, dateOf(day))]),
        h(
          "div",
          { class: "slots" },
          slots.map((k) => cells[k]),
        ),
      ),
    );
  },

  list: (own, { cells }) => own.map((k) => cells[k]),
  strip: (own, { cells }) => own.map((k) => cells[k]),
};
