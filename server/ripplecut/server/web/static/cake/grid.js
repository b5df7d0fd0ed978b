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
 * @property {string[]} posts Such as Primary and Backup. Empty if a cell goes to one seat.
 * @property {number} perCell How many places a cell has: one for each post, or one.
 * @property {number} places How many there are in all. Place k is post `k % perCell` of its cell.
 * @property {Kind} kind
 * @property {Layout} layout
 * @property {Interval[]} [times] When each cell starts and ends by the wall clock, on a dated cake.
 * @property {boolean} nightly Whether the cells are nights, or runs of nights.
 * @property {(cell: number) => number} days How many dates of a month's grid a cell takes, as a weekend shift takes 2.
 * @property {() => number} over How many cells, from the first, have ended by this device's clock.
 * @property {(run: Run) => string} stretch
 * @property {(cell: number) => string} name
 * @property {(cells: number[]) => Run[]} runs
 * @property {(cells: number[]) => string} length Such as "2 weeks, 14 days".
 * @property {(edge: Run) => [number | string, number | string]} exact A run's ends, for a spreadsheet.
 * @property {string} note What the names leave out, such as the hour of the changeover.
 */

const WEEK = 7 * DAY;
/** A long weekend. */
const LONGEST_SHIFT = 4 * DAY;

/**
 * @param {CakeSettings & { cells: number }} settings
 * @param {Span[] | null | undefined} given From the server, which knows the time zone's changes of clock.
 * @param {boolean} burden
 * @param {(from: number, to: number) => string} between Words for a stretch of a cake of numbers.
 * @param {string[]} posts
 * @returns {Grid}
 */
export function gridOf(settings, given, burden, between, posts) {
  const { cells: count } = settings;
  const labels = settings.labels?.length === count ? settings.labels : undefined;
  const spans = given ?? spansOf(settings);
  const dated = typeof spans[0].start === "string";
  const ends = spans.map(({ start, end }) => /** @type {Interval} */ ([wallClock(start), wallClock(end)]));
  const shape = dated ? shapeOf(ends, settings.unit, burden) : STRIP;
  const { kind, layout, nightly = false } = shape;
  /** @param {number} cell */
  const days = (cell) => (layout === "days" ? Math.ceil((ends[cell][1] - ends[cell][0]) / DAY) : 1);
  const uneven = ends.some((_, cell) => days(cell) > 1);
  /** @param {number} cell */
  const lastDay = (cell) => ends[cell][0] + (days(cell) - 1) * DAY;

  /** @param {Run} run */
  function stretch([first, last]) {
    const [from, to] = [ends[first][0], ends[last][1]];
    if (dated) return timeText(from, to, lastDay(last), shape, ends[count - 1][0] - ends[0][0] >= 366 * DAY);
    if (!labels) return between(from, to);
    return first === last ? labels[first] : t("cake.piece", { from: labels[first], to: labels[last] });
  }

  /** @param {number} cell */
  function name(cell) {
    const when = layout === "days" ? dayRange(ends[cell][0], lastDay(cell)) : stretch([cell, cell]);
    return dated && labels && layout === "weeks" ? t("cells.labelled", { label: labels[cell], when }) : when;
  }

  /** @param {number[]} cells */
  function runs(cells) {
    /** @type {Run[]} */
    const found = [];
    for (const cell of cells) {
      const run = found.at(-1);
      const touches = () =>
        layout === "days" ? ends[cell][0] - lastDay(cell - 1) === DAY : ends[cell][0] === ends[cell - 1][1];
      if (run?.[1] === cell - 1 && touches()) run[1] = cell;
      else found.push([cell, cell]);
    }
    return found;
  }

  /** @param {number[]} cells */
  function length(cells) {
    const counted = t(`cells.${kind}.count`, { count: cells.length });
    if (!cells.length || ["day", "night", "part"].includes(kind)) return counted;
    if (uneven) {
      const count = cells.reduce((sum, cell) => sum + days(cell), 0);
      return t("cells.lasting", {
        cells: counted,
        time: t(`cells.${nightly ? "night" : "day"}.count`, { count }),
      });
    }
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
      t(!uneven && ends[0][1] > midnightOf(ends[0][0]) + DAY ? "cells.overnight" : "cells.daily", {
        from: timeOfDay(ends[0][0]),
        to: timeOfDay(ends[0][1]),
      }),
    layout === "weeks" && ends[0][0] % DAY && t("cells.changeover", { time: timeOfDay(ends[0][0]) }),
    settings.timezone && ends[0].some((time) => time % DAY) && t("cells.zone", { zone: settings.timezone }),
    ...(kind === "slot" || kind === "shift" ? spans.map(clockChange) : []),
  ];
  const perCell = posts.length || 1;
  return {
    count,
    posts,
    perCell,
    places: count * perCell,
    kind,
    layout,
    times: dated ? ends : undefined,
    nightly,
    days,
    over: () => (dated ? spans.filter(({ end }) => onDevice(String(end)) <= Date.now()).length : 0),
    stretch,
    name,
    runs,
    length,
    exact: ([first, last]) => [spans[first].start, spans[last].end],
    note: notes.filter(Boolean).join(" "),
  };
}

/** @typedef {{ kind: Kind, layout: Layout, nightly?: boolean }} Shape */

/** @type {Shape} */
const STRIP = { kind: "part", layout: "strip" };

/**
 * @param {Interval[]} times
 * @param {string | undefined} unit
 * @param {boolean} burden
 * @returns {Shape}
 */
function shapeOf(times, unit, burden) {
  const [first, end] = times[0];
  const alike = times.every(([from, to]) => to - from === end - first && (from - first) % DAY === 0);
  const slot = burden ? "shift" : "slot";
  if (alike && times.every(([from, to]) => to - from === WEEK && (from - first) % WEEK === 0)) {
    return { kind: "week", layout: "weeks" };
  }
  // Every cell keeps the same hours, and one may go on for a few days more, as a weekend that is one shift does.
  const sameHours = times.every(([from, to]) => (from - first) % DAY === 0 && (to - end) % DAY === 0);
  const lengths = times.map(([from, to]) => to - from);
  const shortest = Math.min(...lengths);
  if (sameHours && shortest <= DAY && Math.max(...lengths) <= LONGEST_SHIFT) {
    const start = first - midnightOf(first);
    const nightly = unit === "nights" || (start >= DAY / 2 && start + shortest > DAY);
    const kind = !alike ? slot : nightly ? "night" : shortest === DAY ? "day" : slot;
    return { kind, layout: "days", nightly };
  }
  return times.some(([from, to]) => to - from > DAY)
    ? { kind: "period", layout: "list" }
    : { kind: slot, layout: "hours" };
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} lastStart When the last day or night of the stretch starts.
 * @param {Shape} shape
 * @param {boolean} year Whether dates need their year.
 */
function timeText(from, to, lastStart, { layout, nightly }, year) {
  // Weeks are named by their changeover days, and days by the first and the last.
  if (layout === "weeks") return dayRange(from, to, year);
  if (layout === "days") {
    const days = dayRange(from, lastStart, year);
    return nightly ? t("cells.nightsOf", { count: (lastStart - from) / DAY + 1, days }) : days;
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

/** @param {string} time In ISO 8601. Without an offset, it is taken to be in this device's zone. */
function onDevice(time) {
  return Date.parse(time.includes("T") ? time : `${time}T00:00`);
}

/** @param {number | string} end */
function instant(end) {
  if (typeof end === "number") return end;
  return Date.parse(OFFSET.test(end) || !end.includes("T") ? end : `${end}Z`);
}

/**
 * The places that pieces cover, in order.
 * @param {Interval[]} pieces
 * @param {Grid} grid
 */
export function placesIn(pieces, { places }) {
  return pieces
    .flatMap(([start, end]) => range(Math.round(start * places), Math.round(end * places) - 1))
    .sort((a, b) => a - b);
}

/**
 * The cells in which pieces cover a place, in order.
 * @param {Interval[]} pieces
 * @param {Grid} grid
 */
export function cellsIn(pieces, grid) {
  return [...new Set(placesIn(pieces, grid).map((place) => cellOf(place, grid)))];
}

/**
 * @param {number} place
 * @param {Grid} grid
 */
export function cellOf(place, { perCell }) {
  return Math.floor(place / perCell);
}

/**
 * A cell's places, in the order of the posts.
 * @param {number} cell
 * @param {Grid} grid
 */
export function placesOf(cell, { perCell }) {
  return range(cell * perCell, (cell + 1) * perCell - 1);
}

/**
 * The name of a place's post, or "" if there are no posts.
 * @param {number} place
 * @param {Grid} grid
 */
export function postOf(place, { posts, perCell }) {
  return posts[place % perCell] ?? "";
}

/**
 * Such as "Night of Mon 4 Jan (Backup)".
 * @param {string} when
 * @param {string} post
 */
export function withPost(when, post) {
  return post ? t("cells.post", { when, post }) : when;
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
