/** What several of a participant's screens share. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Completion, Prose, View } from "./types.js" */

import { address } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { catalogue, language, replaceText, t } from "../lib/text.js";
import { details, hint } from "../lib/widgets.js";

/** The token in a personal link, which needs no door. */
export const personalToken = /^#(\w+\.\d+\.\w+)$/.exec(location.hash)?.[1];

const id = (personalToken ?? new URLSearchParams(location.search).get("id"))?.match(/^\w+/)?.[0];
export const STUDY = `api/v1/studies/${id ?? "none"}`;

/** @type {import("../lib/catalogues.js").Catalogue} */
let ownTexts = {};

/**
 * Put the pages into the study's language and words.
 * @param {{ language?: string | null, direction?: string, texts: typeof ownTexts }} wording
 */
export function setWording({ language, direction = "ltr", texts }) {
  ownTexts = texts;
  replaceText(texts, language);
  if (language || direction === "rtl") document.documentElement.dir = direction;
}

/**
 * Whether a text will be in the study's language. A study that was translated earlier lacks the newer ones.
 * @param {string} key
 */
export function isWorded(key) {
  return key in ownTexts || language.split("-")[0] === "en";
}

/** @param {import("./types.js").Seat} seat Neutral prompts do not tell people to be truthful. */
export function setPrompts({ prompts, burden }) {
  const prefix = prompts === "neutral" ? "neutral." : burden ? "burden." : null;
  const variants = Object.entries({ ...catalogue, ...ownTexts }).flatMap(([key, text]) =>
    prefix && key.startsWith(prefix) ? [[key.slice(prefix.length), text]] : [],
  );
  // A group's page says that it can be closed after an offer. In a study the next period will not wait.
  const sent = isWorded("table.offerSent") && { "news.sent": t("table.offerSent") };
  replaceText({ ...ownTexts, ...sent, ...Object.fromEntries(variants) });
}

/**
 * The researcher's Markdown, which the server has already taken apart.
 * @param {Prose[]} nodes
 */
export function prose(nodes) {
  /** @type {(node: Prose) => Child} */
  function build(node) {
    if (typeof node === "string") return node;
    const { src } = node.attributes;
    const source = src && { src: address(`${STUDY}/pictures?${new URLSearchParams({ name: src })}`).href };
    return h(node.tag, { ...node.attributes, ...source }, node.children.map(build));
  }
  return h("div", { class: "prose", dir: ownDirection() }, nodes.map(build));
}

/** The researcher's text runs as the study's language does. Without one, its first letter decides. */
export function ownDirection() {
  return document.documentElement.dir || "auto";
}

/** @param {View} view */
export function instructionsAgain({ instructions }) {
  return instructions.length > 0 && details(t("instructions.again"), prose(instructions));
}

/**
 * @param {string} heading
 * @param {...Child} children
 */
export function waitingCard(heading, ...children) {
  const ripples = h("div", { class: "ripples" });
  return h("section", { class: "card stack centred" }, ripples, h("h2", {}, heading), children);
}

/**
 * @param {string} amount Exact decimal text, which is never made a number.
 * @param {string} currency
 */
export function money(amount, currency) {
  return `${amount}\u00a0${currency}`.trim();
}

/**
 * A value in tenths of a point, rounded as the server rounds it for pay.
 * @param {number} value
 */
export function tenthsOf(value) {
  return Math.round(Number((1000 * value).toFixed(7)));
}

/**
 * The pay for some points. It is in whole numbers, since 121.5 in floating point may lie on either side.
 * @param {number} tenths
 * @param {Pick<View, "per_point" | "decimals">} rate
 */
export function bonusOf(tenths, { per_point, decimals }) {
  const [whole, fraction = ""] = per_point.split(".");
  const unit = 10n ** BigInt(fraction.length + 1);
  const exact = BigInt(tenths) * BigInt(whole + fraction) * 10n ** BigInt(decimals);
  const digits = String((exact + unit / 2n) / unit).padStart(decimals + 1, "0");
  return decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits;
}

/** @param {Completion} completion */
export function completionCode({ code, redirect }) {
  return [
    code && h("div", { class: "notice good" }, hint(t("end.code")), h("p", { class: "code" }, code)),
    redirect && h("a", { class: "button primary", href: redirect }, t("end.redirect")),
  ];
}
