/**
 * From what a host says about dates or a length to a cake of whole cells. Dates and times are wall-clock ones,
 * kept as if they were in UTC; the server lays them on the time zone.
 */

/** @import { CakeSettings } from "../types.js" */

import { DAY } from "../cake/cake.js";
import { elapsing } from "../cake/time.js";

export const MOST_CELLS = 1000;
const WEEK = 7 * DAY;
const MINUTE = 60_000;
const MOST_PARTS_BY_DEFAULT = 24;

/**
 * @typedef {object} Period
 * @property {CakeSettings} cake
 * @property {number} count How many cells it has. If there are too many or too few, `cake` is not to be used.
 * @property {number} [first] The first day that it covers.
 * @property {number} [last] The last day, or the day of the last changeover.
 * @property {number} [spareDays] Days at its ends that make no whole week.
 * @property {number} [ranges] How many ranges of dates it has, if several.
 * @property {number} [spareMinutes] Minutes of each day that make no whole slot.
 */

/** @param {number} time */
const iso = (time) => new Date(time).toISOString().slice(0, time % DAY ? 16 : 10);

/** @param {string} text As `iso` writes it. */
const timeOf = (text) => Date.parse(text.includes("T") ? `${text}Z` : text);

/** @param {number} time */
const weekdayOf = (time) => new Date(time).getUTCDay();

/**
 * A time of day, as milliseconds since midnight. Empty means midnight.
 * @param {string} text
 */
export const sinceMidnight = (text) => (text ? Date.parse(`1970-01-01T${text}Z`) : 0);

/**
 * The whole weeks between two days. The last day may be that of the last changeover, or the one before it.
 * @param {{ first: number, last: number, weekday: number, at: number }} dates
 * @returns {Period}
 */
export function weeks({ first, last, weekday, at }) {
  const start = first + ((weekday - weekdayOf(first) + 7) % 7) * DAY;
  const count = Math.max(Math.floor((last + DAY - start) / WEEK), 0);
  const end = start + count * WEEK;
  const spareDays = (start - first + Math.max(last - end, 0)) / DAY;
  return {
    cake: { start: iso(start + at), end: iso(end + at), cells: count },
    count,
    first: start,
    last: end,
    spareDays,
  };
}

/**
 * The same hours on each of some weekdays. If `until` is not after `from`, it is on the next day.
 * @param {{ first: number, last: number, weekdays: number[], from: number, until: number }} dates
 * @param {{ minutes: number, zone: string }} [slot] By default the hours of a day are one cell.
 * @returns {Period}
 */
export function days({ first, last, weekdays, from, until }, slot) {
  const open = until > from ? until - from : until + DAY - from;
  const length = slot ? slot.minutes * MINUTE : open;
  const each = Math.floor(open / length);
  const chosen = [];
  for (let day = first; day <= last && chosen.length * each <= MOST_CELLS && each; day += DAY) {
    if (weekdays.includes(weekdayOf(day))) chosen.push(day);
  }
  const starts = chosen.flatMap((day) => {
    const all = Array.from({ length: each }, (_, k) => day + from + k * length);
    const short = slot && elapsing(day - DAY, day + 2 * DAY, slot.zone).lasting < 3 * DAY;
    return short ? all.filter((start) => !isSkipped(start, start + length - MINUTE, slot.zone)) : all;
  });
  const count = starts.length;
  if (!count) return { cake: {}, count };
  const [start, end] = [starts[0], starts[count - 1] + length];
  // Only whole days keep to the clock by themselves. Shorter cells are listed, in case the clocks change.
  const unbroken = length === DAY && end - start === count * DAY;
  /** @type {[string, string][]} */
  const slots = starts.map((time) => [iso(time), iso(time + length)]);
  return {
    cake: { start: iso(start), end: iso(end), cells: count, slots: unbroken ? undefined : slots },
    count,
    first: chosen[0],
    last: chosen.at(-1),
    spareMinutes: (open % length) / MINUTE,
  };
}

/**
 * When each cell of a period starts and ends.
 * @param {Period} period
 * @returns {[string, string][]}
 */
function slotsOf({ cake, count }) {
  if (cake.slots || !count) return cake.slots ?? [];
  const [start, end] = [timeOf(String(cake.start)), timeOf(String(cake.end))];
  const edge = (/** @type {number} */ k) => iso(start + (k * (end - start)) / count);
  return Array.from({ length: count }, (_, k) => [edge(k), edge(k + 1)]);
}

/** @param {[string, string][]} slots */
function listed(slots) {
  const cake = { start: slots[0]?.[0], end: slots.at(-1)?.[1], cells: slots.length, slots };
  return { cake, count: slots.length };
}

/**
 * Periods that follow one another, as one with gaps.
 * @param {Period[]} periods In order of time.
 * @returns {Period}
 */
export function joined(periods) {
  if (periods.length === 1) return periods[0];
  const count = periods.reduce((sum, period) => sum + period.count, 0);
  if (count > MOST_CELLS) return { cake: {}, count };
  return {
    ...periods[0],
    ...listed(periods.flatMap(slotsOf)),
    last: periods.at(-1)?.last,
    spareDays: periods.reduce((sum, { spareDays = 0 }) => sum + spareDays, 0),
    ranges: periods.length,
  };
}

/**
 * Whether one period is not over when the other begins.
 * @param {Period} earlier
 * @param {Period} later
 */
export function overlap(earlier, later) {
  return timeOf(String(earlier.cake.end)) > timeOf(String(later.cake.start));
}

/**
 * A period of daily shifts, in which those of each weekend have become one.
 * @param {Period} period
 * @param {number[]} weekend Its weekdays, in order.
 * @returns {Period}
 */
export function withWholeWeekends(period, weekend) {
  if (!weekend.length || period.count > MOST_CELLS) return period;
  /** @type {[string, string][]} */
  const slots = [];
  let previous = Number.NaN;
  for (const [start, end] of slotsOf(period)) {
    const time = timeOf(start);
    if (time - previous === DAY && weekend.indexOf(weekdayOf(time)) > 0) slots[slots.length - 1][1] = end;
    else slots.push([start, end]);
    previous = time;
  }
  return { ...period, ...listed(slots) };
}

/**
 * Whether the clocks show neither of two times, because they are put forward.
 * @param {number} first
 * @param {number} last
 * @param {string} zone
 */
function isSkipped(first, last, zone) {
  const { wallAt } = elapsing(first, last, zone);
  return wallAt(0) !== first && wallAt(1) !== last;
}

/**
 * How many parts of this size a length has, or undefined if they do not come out even.
 * @param {number} length
 * @param {number} size
 */
export function partsOf(length, size) {
  const count = Math.round(length / size);
  return Math.abs(length / size - count) <= 1e-9 * count ? count : undefined;
}

/**
 * A number of parts that is quick to rate, and gives them a round size if the length has one.
 * @param {number} length
 */
export function usualParts(length) {
  const magnitude = 10 ** Math.floor(Math.log10(length / MOST_PARTS_BY_DEFAULT));
  const counts = [1, 2, 2.5, 5, 10, 20, 25].map((factor) => partsOf(length, factor * magnitude) ?? 0);
  return counts.find((count) => count >= 8 && count <= MOST_PARTS_BY_DEFAULT) ?? 20;
}
