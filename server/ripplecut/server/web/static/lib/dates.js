/**
 * Dates and times in the language of the words around them. A time is in milliseconds since 1970. With the default
 * zone, UTC, a wall-clock time that is kept as if it were in UTC reads the same for everyone.
 */

import { language, locale, localeOf } from "./text.js";

/**
 * @param {Intl.DateTimeFormatOptions} options
 * @returns {(time: number) => string}
 */
export function dateFormat(options) {
  /** @type {Record<string, Intl.DateTimeFormat>} By language, which a study sets after the modules have loaded. */
  const formats = {};
  return (time) => {
    formats[language] ??= new Intl.DateTimeFormat(localeOf(language), {
      timeZone: "UTC",
      // Someone who reads English for want of their own language keeps their 24-hour clock.
      hourCycle: new Intl.DateTimeFormat(locale, { hour: "numeric" }).resolvedOptions().hourCycle,
      ...options,
    });
    return formats[language].format(time);
  };
}

/** The IANA name of the zone that this device is set to. */
export const localZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;

/**
 * A moment by this device's clock, such as "Sat 3 Jul, 18:00".
 * @param {string} instant In ISO 8601, with an offset.
 */
export function localMoment(instant) {
  const day = /** @type {const} */ ({ weekday: "short", day: "numeric", month: "short" });
  return dateFormat({ ...day, hour: "numeric", minute: "2-digit", timeZone: localZone })(Date.parse(instant));
}

/** The day that starts the locale's week, counted as `getUTCDay` does: 0 is Sunday. Monday where it is not known. */
export function firstWeekday() {
  const known = /** @type {any} */ (new Intl.Locale(locale));
  return ((known.getWeekInfo?.() ?? known.weekInfo)?.firstDay ?? 1) % 7;
}
