/** Numbers as people type and read them. */

import { locale, t } from "./text.js";

/** Floating-point noise, far below anything that the pages show. */
export const NEGLIGIBLE = 1e-12;

/** @param {number} x */
export function clamp(x, low = 0, high = 1) {
  return Math.min(Math.max(x, low), high);
}

/** Three digits after the mark that the browser's locale does not use for decimals may be thousands. */
const AMBIGUOUS = (0.5).toLocaleString(locale).includes(",")
  ? /^[+-]?[1-9]\d{0,2}\.\d{3}$/
  : /^[+-]?[1-9]\d{0,2},\d{3}$/;

/**
 * A typed number, with a decimal point or comma. NaN if it is none, or if it could be two, as 1,500 can.
 * @param {string} text
 */
export function parseNumber(text) {
  const plain = text.normalize("NFKC").trim().replace("−", "-");
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(plain) || AMBIGUOUS.test(plain)) {
    return Number.NaN;
  }
  const number = Number(plain.replace(",", "."));
  return Number.isFinite(number) ? number : Number.NaN;
}

/** @type {Intl.NumberFormat[]} */
const formats = [];

/**
 * With no grouping, so that what is shown can be typed back in.
 * @param {number} x
 */
export function formatNumber(x, decimals = 0) {
  formats[decimals] ??= new Intl.NumberFormat(locale, {
    maximumFractionDigits: decimals,
    useGrouping: false,
  });
  return formats[decimals].format(Number(x.toFixed(decimals)) + 0);
}

/**
 * A value in points, of which the whole cake has 100.
 * @param {number} value
 */
export function points(value) {
  return formatNumber(100 * value, 1);
}

/**
 * An upper bound in points. It is rounded up, so that it stays a bound.
 * @param {number} value
 */
export function pointsAtMost(value) {
  const decimals = value < 0.001 ? 4 : 1;
  return formatNumber(Math.ceil(100 * (value - NEGLIGIBLE) * 10 ** decimals) / 10 ** decimals, decimals);
}

/**
 * A length of time, to the nearest of its unit, so that a limit of 24 hours still reads so when it has just begun.
 * @param {number} seconds
 */
export function duration(seconds) {
  const [minutes, hours, days] = [60, 3600, 86_400].map((unit) => Math.round(seconds / unit));
  if (seconds < 100) return t("time.seconds", { count: Math.max(Math.round(seconds), 0) });
  if (minutes < 120) return t("time.minutes", { count: minutes });
  if (hours < 72) return t("time.hours", { count: hours });
  return t("time.days", { count: days });
}
