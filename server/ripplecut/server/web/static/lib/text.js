/** Looking up interface text. */

/** @import { Catalogue } from "./catalogues.js" */

import { CATALOGUES } from "./catalogues.js";

/** The language of the text: the first of the browser's that there is a catalogue for. */
export let language = navigator.languages.find((tag) => tag.split("-")[0] in CATALOGUES) ?? "en-GB";

/** English fills in for whatever a translation lacks. */
export const catalogue = { ...CATALOGUES.en, ...CATALOGUES[language.split("-")[0]] };

/** The locale of numbers, the clock and the week: the browser's own, whatever the language of the text. */
export let locale = localeOf(navigator.language);

/**
 * Digits stay ones that can be typed back in, and months stay those of the calendar that is drawn.
 * @param {string} tag
 */
export function localeOf(tag) {
  try {
    return new Intl.Locale(tag, { calendar: "gregory", numberingSystem: "latn" }).toString();
  } catch {
    // Some systems report a tag that is not valid, such as en-US@posix.
    return "en-GB";
  }
}

let plurals = new Intl.PluralRules(language);

/** @type {Catalogue} */
let replacements = {};

/**
 * Show other text for these keys from now on. A study words its pages this way.
 * @param {Catalogue} entries
 * @param {string | null} [tag] Their language, which plurals, lists, dates and numbers then follow.
 */
export function replaceText(entries, tag) {
  replacements = entries;
  if (tag) [language, locale, plurals] = [tag, localeOf(tag), new Intl.PluralRules(tag)];
}

/**
 * @param {string} key
 * @param {Record<string, string | number>} values These replace `{name}`; `count` also picks the plural form.
 */
export function t(key, values = {}) {
  const entry = replacements[key] ?? catalogue[key];
  const text =
    typeof entry === "object" ? (entry[plurals.select(Number(values.count))] ?? entry.other) : entry;
  if (text === undefined) throw new Error(`The catalogue has no text for ${key}`);
  return text.replace(/\{(\w+)\}/g, (_, name) => isolate(String(values[name])));
}

/**
 * The server gives its reasons in English. A study that has its own words or language shows those instead.
 * @param {string} reason
 * @param {string} [code]
 */
export function worded(reason, code) {
  const key = `refused.${code}` in catalogue ? `refused.${code}` : "refused.other";
  return key in replacements || language.split("-")[0] !== "en" ? t(key) : reason;
}

/**
 * Users' text, made unable to reorder the sentence around it.
 * @param {string} text
 */
export function isolate(text) {
  const plain = text.replace(/[\u202a-\u202e\u2066-\u2069]/g, "");
  const rightToLeft =
    /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
  return rightToLeft.test(plain) ? `\u2068${plain}\u2069` : plain;
}

/**
 * "Ana, Ben and Cy", cut short if there are many.
 * @param {string[]} names
 */
export function listOf(names, most = 6) {
  const cut = () => [...names.slice(0, most - 1), t("others", { count: names.length - most + 1 })];
  const shown = names.length > most ? cut() : names;
  return new Intl.ListFormat(language).format(shown.map(isolate));
}
