/**
 * Dates and times as the browser's locale writes them. A time is in milliseconds since 1970. With the default zone,
 * UTC, a wall-clock time that is kept as if it were in UTC reads the same for everyone.
 */

import { locale } from "./text.js";

/**
 * @param {Intl.DateTimeFormatOptions} options
 * @returns {(time: number) => string}
 */
export function dateFormat(options) {
  return new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...options }).format;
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
