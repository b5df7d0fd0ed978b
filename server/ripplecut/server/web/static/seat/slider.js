/** A slider that starts with no value, which the browser's own cannot do. */

/** @import { Interval } from "../types.js" */

import { assign, h, onDrag } from "../lib/dom.js";
import { clamp } from "../lib/numbers.js";
import { t } from "../lib/text.js";

/** What a person's answers are rounded to, unless a study says otherwise. */
export const STEPS = { value: 0.01, position: 0.01 };

/** @type {Record<string, number>} */
const KEYS = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};

/**
 * @param {number} x
 * @param {number} step
 */
export function rounded(x, step) {
  return Math.round(x / step + 1e-9) / Number((1 / step).toFixed(6));
}

/**
 * @param {object} options
 * @param {"knife" | "points"} options.look
 * @param {string} options.label
 * @param {Interval} options.range The stretch to mark as allowed. The slider can leave it.
 * @param {number} options.step
 * @param {number} [options.least]
 * @param {number} [options.most]
 * @param {(value: number) => string} options.describe
 * @param {(value: number) => void} options.moved
 */
export function slider({ look, label, range, step, least = 0, most = 1, describe, moved }) {
  /** @type {number | null} */
  let value = null;
  const element = h(
    "div",
    { class: `slider ${look}`, role: "slider", tabindex: 0, "aria-label": label },
    (range[0] > least || range[1] < most) &&
      h("div", { class: "allowed", "--from": range[0], "--to": range[1] }),
    h("div", { class: "thumb" }),
  );
  assign(element, { "aria-valuemin": Math.round(100 * least), "aria-valuemax": Math.round(100 * most) });

  /** @param {number | null} shown */
  function show(shown) {
    value = shown;
    element.classList.toggle("unset", value === null);
    assign(element, {
      "--at": value ?? least,
      "aria-valuenow": Math.round(100 * (value ?? least)),
      "aria-valuetext": value === null ? t("ask.unset") : describe(value),
    });
  }

  /** @param {number} x */
  function move(x) {
    const next = clamp(rounded(x, step), least, most);
    show(next);
    moved(next);
  }

  /** @param {number} steps */
  const nudge = (steps) => move((value ?? range[0]) + steps * step);

  onDrag(element, move);
  element.addEventListener("keydown", (event) => {
    if (event.key === "Enter") element.closest("form")?.requestSubmit();
    if (!(event.key in KEYS) || event.altKey) return;
    event.preventDefault();
    nudge(KEYS[event.key]);
  });
  show(null);
  return { element, show, nudge };
}
