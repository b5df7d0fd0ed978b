/** One or two knives on the cake, each of which can be dragged, nudged or typed. */

/** @import { Interval } from "../types.js" */
/** @import { Table } from "./moves.js" */

import { h, onDrag, say } from "../lib/dom.js";
import { clamp, formatNumber, parseNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { button, field, numberInput } from "../lib/widgets.js";
import { rounded, slider } from "../seat/slider.js";

/**
 * @param {number} count
 * @param {Interval} range Where they can go.
 * @param {Table} table
 * @param {() => void} changed
 */
export function knives(count, range, table, changed) {
  const all = Array.from({ length: count }, (_, k) =>
    knife(count > 1 ? t("move.knife", { number: k + 1 }) : t("cut.knife"), range, table, changed),
  );
  // The sliders lie on top of each other, so this takes the pointer, and hands it to one of them.
  const overlay = h(
    "div",
    { class: "knives" },
    all.map(({ slider }) => slider),
  );
  let held = all[0];
  onDrag(overlay, (x, _, pressed) => {
    const distance = (/** @type {typeof held} */ each) =>
      Math.abs((each.at() ?? x) - x) - Number(each.at() === null);
    if (pressed) held = all.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    held.move(x);
  });
  const placed = () => all.flatMap(({ at }) => at() ?? []);
  return {
    overlay,
    controls: h(
      "div",
      { class: "knife-controls" },
      all.map(({ controls }) => controls),
    ),
    placed,
    /** Every knife's place. Throws if one has none. */
    required() {
      if (all.some(({ unreadable }) => unreadable()))
        throw new Error(t("cut.unreadable", { piece: table.cake.piece(...range) }));
      if (placed().length < count) throw new Error(t("move.missing", { count }));
      return placed();
    },
  };
}

/**
 * @param {string} label
 * @param {Interval} range
 * @param {Table} table
 * @param {() => void} changed
 */
function knife(label, range, { cake, step }, changed) {
  const [least, most] = range;
  /** @type {number | null} */
  let at = null;
  const box = numberInput({ oninput: typed, dir: "ltr" });
  const readout = h("p", { class: "readout" }, t("cut.unset"));
  const track = slider({ look: "knife", label, range, step, least, most, describe: cake.point, moved: move });

  /** @param {number | null} x */
  function place(x) {
    at = x === null ? null : clamp(rounded(x, step), least, most);
    track.show(at);
    say(readout, at === null ? t("cut.unset") : cake.point(at));
    changed();
  }

  /** @param {number} x */
  function move(x) {
    place(x);
    if (cake.locate) box.value = formatNumber(Number(cake.exact(at ?? x)), 6);
  }

  function typed() {
    const x = cake.locate?.(parseNumber(box.value)) ?? Number.NaN;
    place(x >= least - step && x <= most + step ? x : null);
  }

  /** @type {(sign: string, steps: number, key: string) => HTMLElement} */
  const nudge = (sign, steps, key) =>
    button(sign, () => track.nudge(steps), { "aria-label": `${label}: ${t(key)}` });
  const middle = cake.locate
    ? field(cake.unit ? t("move.knifeIn", { knife: label, unit: cake.unit }) : label, box)
    : readout;
  return {
    slider: track.element,
    controls: h("div", { class: "nudges" }, nudge("‹", -1, "cut.left"), middle, nudge("›", 1, "cut.right")),
    move,
    at: () => at,
    unreadable: () => at === null && box.value.trim() !== "",
  };
}
