/** The cake in its real units. On the wire it always runs from 0 to 1. */

/** @import { CakeSettings, Interval, Span } from "../types.js" */

import { dateFormat } from "../lib/dates.js";
import { clamp, formatNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { cellOf, cellsIn, gridOf, placesIn, postOf, withPost } from "./grid.js";
import { slotted } from "./slots.js";
import {
  DAY,
  dayText,
  elapsing,
  HOUR,
  lengthOfTime,
  MINUTE,
  timeOfDay,
  unbroken,
  weekdayText,
} from "./time.js";

export { DAY };

const WEEK_CLOCK = "h from Monday";
const A_MONDAY = Date.UTC(2001, 0, 1);

/**
 * @typedef {object} Cake
 * @property {(x: number) => string} point
 * @property {(a: number, b: number) => string} piece
 * @property {(pieces: Interval[]) => string} length How much that is in all, such as "2 weeks".
 * @property {(x: number) => number | string} exact A position for a spreadsheet.
 * @property {{ x: number, text: string }[]} ticks
 * @property {number} [cells] How many natural parts it has, such as days.
 * @property {string} [unit]
 * @property {(number: number) => number} [locate] The position of a number, on a cake that is shown in numbers.
 * @property {boolean} [dated]
 * @property {import("./grid.js").Grid} [grid] Its whole cells, if it is cut only between those.
 */

/**
 * @param {CakeSettings} settings
 * @param {Span[] | null} [spans] Its cells as the server gives them. Without them, changes of clock are ignored.
 * @param {boolean} [burden] Whether hours are shifts rather than slots.
 * @param {string[] | null} [posts]
 * @returns {Cake}
 */
export function cakeOf(settings = {}, spans = null, burden = false, posts = null) {
  const cake = continuousCake(settings);
  const { cells, start = 0, end = 1 } = settings;
  if (!cells) return settings.slots && !settings.labels ? slotted(cake, settings.slots) : cake;
  const plain = continuousCake({ ...settings, labels: undefined });
  const at = (/** @type {number} */ amount) => (amount - Number(start)) / (Number(end) - Number(start));
  /** @type {(from: number, to: number) => string} */
  const between = (from, to) => plain.piece(at(from), at(to));
  const grid = gridOf({ ...settings, cells }, spans, burden, between, posts ?? []);
  /** @param {number} x */
  const isEdge = (x) => Math.abs(x * grid.places - Math.round(x * grid.places)) < 1e-6;
  /** @type {Cake["piece"]} */
  function piece(a, b) {
    if (!(a < b && isEdge(a) && isEdge(b))) return cake.piece(a, b);
    const places = placesIn([[a, b]], grid);
    const when = grid.stretch([cellOf(places[0], grid), cellOf(places[places.length - 1], grid)]);
    return withPost(when, places.length === 1 ? postOf(places[0], grid) : "");
  }
  return {
    ...cake,
    grid,
    cells,
    piece,
    length: (pieces) => grid.length(cellsIn(pieces, grid)),
  };
}

/**
 * @param {CakeSettings} settings
 * @returns {Cake}
 */
function continuousCake({ start = 0, end = 1, unit, labels, timezone }) {
  const plain = start === 0 && end === 1 && !unit;
  /** @type {Cake} */
  let cake;
  if (typeof start === "string") cake = timeCake(start, String(end), timezone);
  else if (unit === "o'clock" || unit === WEEK_CLOCK)
    cake = clockCake(start, Number(end), unit === WEEK_CLOCK);
  else cake = plain ? numberCake(0, 100, "%") : numberCake(start, Number(end), unit);
  return labels ? { ...cake, locate: undefined, ...labelled(labels) } : cake;
}

/**
 * @param {number} start
 * @param {number} end
 * @param {string} [unit]
 * @returns {Cake}
 */
function numberCake(start, end, unit) {
  const span = end - start;
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(span)));
  /** @param {number} x */
  const number = (x, extra = 0) => formatNumber(start + x * span, Math.min(decimals + extra, 20));
  /** @param {string} amount */
  const measured = (amount) =>
    unit ? t(unit === "%" ? "cake.percent" : "cake.amount", { amount, unit }) : amount;
  const magnitude = 10 ** Math.floor(Math.log10(span / 4));
  const steps = [1, 2, 2.5, 5, 10, 20].map((factor) => factor * magnitude);
  const widest = measured(number(1)).length;
  const ticks = ticksOf(start, end, steps, widest > 9 ? 2 : widest > 4 ? 4 : 5);
  return {
    point: (x) => measured(number(x)),
    piece(a, b) {
      const extra = [0, 2, 4, 8].find((digits) => number(a, digits) !== number(b, digits)) ?? 0;
      return t("cake.piece", { from: number(a, extra), to: measured(number(b, extra)) });
    },
    length: (pieces) => measured(formatNumber(extent(pieces) * span, Math.min(decimals, 20))),
    exact: (x) => Number((start + x * span).toPrecision(15)),
    ticks: ticks.map((x) => ({ x, text: x === 1 ? measured(number(x)) : number(x) })),
    unit,
    locate: (amount) => (amount - start) / span,
  };
}

/**
 * Times are kept as if they were in UTC, so that every reader sees the same wall-clock time.
 * @param {string} first
 * @param {string} last
 * @param {string} [timezone]
 * @returns {Cake}
 */
function timeCake(first, last, timezone) {
  const zone = /T.*?(Z|[+-]\d\d:\d\d)$/.exec(first)?.[1];
  /** @param {string} text */
  const instant = (text) => Date.parse(zone || !text.includes("T") ? text : `${text}Z`);
  const offset = zone ? Date.parse(first.replace(zone, "Z").replace(/Z.+/, "Z")) - instant(first) : 0;
  const [start, end] = [instant(first) + offset, instant(last) + offset];
  const span = end - start;
  const { wallAt, lasting } = elapsing(start, end, (!zone && timezone) || "UTC");
  const days = span > 2 * DAY;
  const year = span > 300 * DAY ? "numeric" : undefined;
  const date = dateFormat({ day: "numeric", month: "short", year });
  const grains = [DAY, MINUTE, 1000].filter((grain) => span >= 600 * grain || grain === 1000);
  /** @type {(x: number, grain: number) => number} */
  const at = (x, grain) => Math.round(wallAt(x) / grain) * grain;
  /** @param {number} time */
  const day = (time) => dayText(time, Boolean(year));
  /** @param {number} time */
  const moment = (time) =>
    days && time % DAY === 0 ? day(time) : unbroken(`${day(time)}, ${timeOfDay(time)}`);
  /** @param {string} text */
  const zoned = (text) => (zone ? `${text} (UTC${zone.replace("Z", "")})` : text);
  const steps = [1, 5, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * MINUTE);
  steps.push(...[1, 2, 7, 14, 28, 91, 182].map((count) => count * DAY));
  const origin = Math.floor(start / DAY) * DAY;
  const ticks = ticksOf(start - origin, end - origin, steps, year ? 2 : 4);
  return {
    point: (x) => zoned(moment(at(x, grains[0]))),
    piece(a, b) {
      const grain = grains.find((each) => at(a, each) !== at(b, each)) ?? 1000;
      const [from, to] = [at(a, grain), at(b, grain)];
      // People say "5 July to 1 August" of a stay that ends as 2 August begins.
      const wholeDay = days && to % DAY === 0 && to > from;
      if (wholeDay && to - from === DAY) return zoned(day(from));
      const sameDay = Math.floor(from / DAY) === Math.floor(to / DAY);
      const ending = wholeDay
        ? t("cake.dayEnd", { day: day(to - DAY) })
        : sameDay
          ? timeOfDay(to)
          : moment(to);
      return zoned(t("cake.piece", { from: moment(from), to: ending }));
    },
    length: (pieces) => lengthOfTime(extent(pieces) * lasting),
    exact: (x) => new Date(at(x, 1000)).toISOString().slice(0, 19) + (zone ?? ""),
    ticks: ticks.map((x) => {
      const time = Math.round((start + x * span) / 1000) * 1000;
      return { x, text: days ? date(x === 1 ? time - 1 : time) : timeOfDay(time) };
    }),
    cells: days && span % DAY === 0 ? span / DAY : undefined,
    dated: true,
  };
}

/**
 * A cake in hours since midnight, with no date.
 * @param {number} start
 * @param {number} end
 * @param {boolean} weekly Whether that midnight is Monday's.
 * @returns {Cake}
 */
function clockCake(start, end, weekly) {
  const grain = end - start >= 1 ? MINUTE : 1000;
  /** @param {number} x */
  const at = (x) => Math.round(((start + x * (end - start)) * HOUR) / grain) * grain;
  /** @param {number} x */
  const point = (x) =>
    weekly
      ? unbroken(`${weekdayText(A_MONDAY + at(x))} ${timeOfDay(at(x))}`)
      : end - start < 24
        ? timeOfDay(at(x))
        : t("cake.onDay", { time: timeOfDay(at(x)), day: Math.floor(at(x) / DAY) + 1 });
  return {
    point,
    piece: (a, b) => t("cake.piece", { from: point(a), to: point(b) }),
    length: (pieces) => lengthOfTime(extent(pieces) * (end - start) * HOUR),
    exact: point,
    ticks: ticksOf(start, end, [0.25, 0.5, 1, 2, 3, 6, 12], 4).map((x) => ({ x, text: timeOfDay(at(x)) })),
  };
}

/** @param {string[]} labels */
function labelled(labels) {
  const cells = labels.length;
  /** @param {number} x */
  const point = (x, closing = x >= 1) => {
    const thousandths = Math.round(clamp(x) * cells * 1000);
    const [cell, part] = [Math.floor(thousandths / 1000), thousandths % 1000];
    if (part) return t("cake.through", { percent: formatNumber(part / 10, 1), label: labels[cell] });
    if (cell === cells || (closing && cell)) return t("cake.endOf", { label: labels[cell - 1] });
    return t("cake.startOf", { label: labels[cell] });
  };
  const named = cells <= 4 ? labels.map((_, k) => k) : [0, Math.floor(cells / 2), cells - 1];
  return {
    point,
    /** @type {Cake["piece"]} */
    piece: (a, b) => t("cake.piece", { from: point(a, false), to: point(b, a < b) }),
    /** @type {Cake["length"]} */
    length: (pieces) => t("cake.ofWhole", { percent: formatNumber(100 * extent(pieces), 1) }),
    ticks: named.map((k) => ({ x: (k + 0.5) / cells, text: labels[k] })),
    cells,
  };
}

/**
 * Positions of both ends, and of round amounts that keep clear of them.
 * @param {number} start
 * @param {number} end
 * @param {number[]} steps The round step sizes, smallest first.
 * @param {number} most The most steps that there is room for.
 */
function ticksOf(start, end, steps, most) {
  const span = end - start;
  const step = steps.find((each) => span / each <= most + 1e-9) ?? span;
  const round = Array.from(
    { length: most + 1 },
    (_, k) => ((Math.ceil(start / step) + k) * step - start) / span,
  );
  return [0, ...round.filter((x) => Math.min(x, 1 - x) > 0.95 / most), 1];
}

/** @param {Interval[]} pieces */
function extent(pieces) {
  return pieces.reduce((sum, [start, end]) => sum + end - start, 0);
}
