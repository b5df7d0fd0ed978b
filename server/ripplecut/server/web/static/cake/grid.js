/** The whole cells of a cake: what to call them, when each is, and runs of them in words. */

/** @import { CakeSettings, Interval, Span } from "../types.js" */

import { formatNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { DAY, dayRange, dayText, HOUR, midnightOf, timeOfDay } from "./time.js";

/**
 * @typedef {"week" | "day" | "night" | "period" | "shift" | "slot" | "part"} Kind
 * @typedef {"weeks" | "days" | "hours" | "list" | "strip"} Layout
 * @typedef {[first: number, last: number]} Run Cells that follow one another with no gap.
 *
 * @typedef {object} Grid Cells are numbered from 0.
 * @property {number} count
 * @property {Kind} kind
 * @property {Layout} layout
 * @property {Interval[]} [times] When each cell starts and ends by the wall clock, on a dated cake.
 * @property {(run: Run) => string} stretch
 * @property {(cell: number) => string} name
 * @property {(cells: number[]) => Run[]} runs
 * @property {(cells: number[]) => string} length Such as "2 weeks, 14 days".
 * @property {(edge: Run) => [number | string, number | string]} exact A run's ends, for a spreadsheet.
 * @property {string} note What the names leave out, such as the hour of the changeover.
 */

const WEEK = 7 * DAY;

/**
 * @param {CakeSettings & { cells: number }} settings
 * @param {Span[] | null | undefined} given From the server, which knows the time zone's changes of clock.
 * @param {boolean} burden
 * @param {(from: number, to: number) => string} between Words for a stretch of a cake of numbers.
 * @returns {Grid}
 */
export function gridOf(settings, given, burden, between) {
  const { cells: count } = settings;
  const labels = settings.labels?.length === count ? settings.labels : undefined;
  const spans = given ?? spansOf(settings);
  const dated = typeof spans[0].start === "string";
  const ends = spans.map(({ start, end }) => /** @type {Interval} */ ([wallClock(start), wallClock(end)]));
  const { kind, layout } = dated ? shapeOf(ends, settings.unit, burden) : STRIP;

  /** @param {Run} run */
  function stretch([first, last]) {
    const [from, to] = [ends[first][0], ends[last][1]];
    if (dated)
      return timeText(from, to, ends[last][0], kind, layout, ends[count - 1][0] - ends[0][0] >= 366 * DAY);
    if (!labels) return between(from, to);
    return first === last ? labels[first] : t("cake.piece", { from: labels[first], to: labels[last] });
  }

  /** @param {number} cell */
  function name(cell) {
    const when = layout === "days" ? dayText(ends[cell][0]) : stretch([cell, cell]);
    return dated && labels && layout === "weeks" ? t("cells.labelled", { label: labels[cell], when }) : when;
  }

  /** @param {number[]} cells */
  function runs(cells) {
    /** @type {Run[]} */
    const found = [];
    for (const cell of cells) {
      const run = found.at(-1);
      const touches = () =>
        layout === "days" ? ends[cell][0] - ends[cell - 1][0] === DAY : ends[cell][0] === ends[cell - 1][1];
      if (run?.[1] === cell - 1 && touches()) run[1] = cell;
      else found.push([cell, cell]);
    }
    return found;
  }

  /** @param {number[]} cells */
  function length(cells) {
    const counted = t(`cells.${kind}.count`, { count: cells.length });
    if (!cells.length || ["day", "night", "part"].includes(kind)) return counted;
    const lasting = cells.reduce((sum, k) => sum + instant(spans[k].end) - instant(spans[k].start), 0);
    const time =
      layout === "weeks" || layout === "list"
        ? t("time.days", { count: Math.round(lasting / DAY) })
        : t("cells.hours", { count: lasting / HOUR, hours: formatNumber(lasting / HOUR, 2) });
    return t("cells.lasting", { cells: counted, time });
  }

  /**
   * A slot or a shift that lasts longer or shorter than its times suggest.
   * @param {Span} span
   * @param {number} cell
   */
  function clockChange({ start, end }, cell) {
    const [from, to] = ends[cell];
    const extra = instant(end) - instant(start) - (to - from);
    // Clocks change in the small hours, so on the day on which a night ends.
    const day = dayText(to - from < DAY ? to - 1 : from + DAY / 2);
    return (
      extra !== 0 &&
      t(`cells.clocks.${extra > 0 ? "back" : "forward"}`, { day, cell: t(`cells.${kind}`, { count: 1 }) })
    );
  }

  const notes = [
    dated &&
      layout === "days" &&
      ends[0].some((time) => time % DAY) &&
      t(ends[0][1] > midnightOf(ends[0][0]) + DAY ? "cells.overnight" : "cells.daily", {
        from: timeOfDay(ends[0][0]),
        to: timeOfDay(ends[0][1]),
      }),
    layout === "weeks" && ends[0][0] % DAY && t("cells.changeover", { time: timeOfDay(ends[0][0]) }),
    settings.timezone && ends[0].some((time) => time % DAY) && t("cells.zone", { zone: settings.timezone }),
    ...(kind === "slot" || kind === "shift" ? spans.map(clockChange) : []),
  ];
  return {
    count,
    kind,
    layout,
    times: dated ? ends : undefined,
    stretch,
    name,
    runs,
    length,
    exact: ([first, last]) => [spans[first].start, spans[last].end],
    note: notes.filter(Boolean).join(" "),
  };
}

/** @type {{ kind: Kind, layout: Layout }} */
const STRIP = { kind: "part", layout: "strip" };

/**
 * @param {Interval[]} times
 * @param {string | undefined} unit
 * @param {boolean} burden
 * @returns {{ kind: Kind, layout: Layout }}
 */
function shapeOf(times, unit, burden) {
  const [first, end] = times[0];
  const alike = times.every(([from, to]) => to - from === end - first && (from - first) % DAY === 0);
  const slot = burden ? "shift" : "slot";
  if (alike && times.every(([from, to]) => to - from === WEEK && (from - first) % WEEK === 0)) {
    return { kind: "week", layout: "weeks" };
  }
  if (alike && end - first <= DAY) {
    const overnight = first - midnightOf(first) >= DAY / 2 && end > midnightOf(first) + DAY;
    const kind = overnight || unit === "nights" ? "night" : end - first === DAY ? "day" : slot;
    return { kind, layout: "days" };
  }
  return times.some(([from, to]) => to - from > DAY)
    ? { kind: "period", layout: "list" }
    : { kind: slot, layout: "hours" };
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} lastStart When the last cell of the stretch starts.
 * @param {Kind} kind
 * @param {Layout} layout
 * @param {boolean} year Whether dates need their year.
 */
function timeText(from, to, lastStart, kind, layout, year) {
  // Weeks are named by their changeover days, and days by the first and the last.
  if (layout === "weeks") return dayRange(from, to, year);
  if (layout === "days") {
    const days = dayRange(from, lastStart, year);
    return kind === "night" ? t("cells.nightsOf", { count: (lastStart - from) / DAY + 1, days }) : days;
  }
  if (from % DAY === 0 && to % DAY === 0) return dayRange(from, to - DAY, year);
  /** @param {number} time */
  const moment = (time) => t("cells.moment", { day: dayText(time, year), time: timeOfDay(time) });
  return t("cake.piece", { from: moment(from), to: to - from < DAY ? timeOfDay(to) : moment(to) });
}

/**
 * The cells of settings that have not been through the server, taking no account of changes of clock.
 * @param {CakeSettings & { cells: number }} settings
 * @returns {Span[]}
 */
function spansOf({ start = 0, end = 1, cells, slots }) {
  if (slots) return slots.map(([start, end]) => ({ start, end }));
  /** @param {number} k */
  const edge = (k) => {
    const at = wallClock(start) + (k * (wallClock(end) - wallClock(start))) / cells;
    return typeof start === "string" ? new Date(at).toISOString().slice(0, 19) : at;
  };
  return Array.from({ length: cells }, (_, k) => ({ start: edge(k), end: edge(k + 1) }));
}

const OFFSET = /(Z|[+-]\d\d:\d\d)$/;

/** @param {number | string} end A number, or an ISO time, whose offset is left out. */
function wallClock(end) {
  return typeof end === "number" ? end : instant(end.replace(OFFSET, ""));
}

/** @param {number | string} end */
function instant(end) {
  if (typeof end === "number") return end;
  return Date.parse(OFFSET.test(end) || !end.includes("T") ? end : `${end}Z`);
}

/**
 * The cells that pieces cover, in order.
 * @param {Interval[]} pieces
 * @param {Grid} grid
 */
export function cellsIn(pieces, { count }) {
  const cells = pieces.flatMap(([start, end]) =>
    range(Math.round(start * count), Math.round(end * count) - 1),
  );
  return cells.sort((a, b) => a - b);
}

/**
 * The whole numbers between two, with both, in ascending order. Empty if `last` is the lesser.
 * @param {number} first
 * @param {number} last
 */
export function range(first, last) {
  return Array.from({ length: Math.max(last - first + 1, 0) }, (_, k) => first + k);
}

/**
 * What sentences call the cells: `{cell}` is "week", and `{cells}` is "weeks".
 * @param {Grid} grid
 */
export function nouns({ kind }) {
  return { cell: t(`cells.${kind}`, { count: 1 }), cells: t(`cells.${kind}`, { count: 2 }) };
}
