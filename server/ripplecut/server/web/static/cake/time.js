/** Wall-clock times in words. They are kept as milliseconds, as if they were in UTC. */

import { dateFormat } from "../lib/dates.js";
import { t } from "../lib/text.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const toTheMinute = dateFormat({ timeStyle: "short" });
const toTheSecond = dateFormat({ timeStyle: "medium" });

/** @type {[key: string, size: number][]} */
const UNITS = [
  ["time.days", DAY],
  ["time.hours", HOUR],
  ["time.minutes", MINUTE],
  ["time.seconds", 1000],
];

/** @param {number} time */
export function timeOfDay(time) {
  return unbroken(time % MINUTE ? toTheSecond(time) : toTheMinute(time));
}

/**
 * A length in its two greatest units, such as "9 days 19 hours".
 * @param {number} milliseconds
 */
export function lengthOfTime(milliseconds) {
  const greatest = UNITS.slice(0, -2).findIndex(([, size]) => milliseconds >= size);
  const [[major, large], [minor, small]] = UNITS.slice(greatest < 0 ? -2 : greatest);
  const rounded = Math.round(milliseconds / small) * small;
  const [whole, rest] = [Math.floor(rounded / large), (rounded % large) / small];
  return [whole && t(major, { count: whole }), (rest || !whole) && t(minor, { count: rest })]
    .filter(Boolean)
    .join(" ");
}

/** @param {string} text */
export function unbroken(text) {
  return text.replaceAll(" ", "\u00a0");
}

/** @param {number} time */
export function midnightOf(time) {
  return Math.floor(time / DAY) * DAY;
}

export const weekdayText = dateFormat({ weekday: "short" });
export const monthText = dateFormat({ month: "long", year: "numeric" });
const dateText = dateFormat({ day: "numeric", month: "short" });
const dateWithYear = dateFormat({ day: "numeric", month: "short", year: "numeric" });
/** Where the day comes before the month, "3 to 17 Jul" can name the month once. */
const MONTH_COMES_LAST = /^28\D/.test(dateText(Date.UTC(2001, 0, 28)));

/**
 * Such as "Sat 3 Jul".
 * @param {number} time
 */
export function dayText(time, year = false) {
  return unbroken(`${weekdayText(time)} ${(year ? dateWithYear : dateText)(time)}`);
}

/**
 * Such as "Sat 3 to Sat 17 Jul".
 * @param {number} first
 * @param {number} last
 */
export function dayRange(first, last, year = false) {
  if (midnightOf(first) === midnightOf(last)) return dayText(first, year);
  const short = MONTH_COMES_LAST && monthText(first) === monthText(last);
  const from = short
    ? unbroken(`${weekdayText(first)} ${new Date(first).getUTCDate()}`)
    : dayText(first, year);
  return t("cake.piece", { from, to: dayText(last, year) });
}

/**
 * How much time really passes in a zone between two wall-clock times, and what its clocks show along the way.
 * @param {number} start
 * @param {number} end
 * @param {string} timeZone
 */
export function elapsing(start, end, timeZone) {
  const { format } = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  /** @param {number} instant */
  const offsetAt = (instant) => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format(instant)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
  };
  const [from, to] = [start, end].map((wall) => wall - offsetAt(wall - offsetAt(wall)));
  /** @param {number} part */
  const wallAt = (part) => from + part * (to - from) + offsetAt(from + part * (to - from));
  return { wallAt, lasting: to - from };
}
