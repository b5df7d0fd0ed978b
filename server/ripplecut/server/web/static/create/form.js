/** What the parts of the create form share. */

import { localZone } from "../lib/dates.js";
import { h } from "../lib/dom.js";
import { parseNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { select } from "../lib/widgets.js";

/** Something that the person must mend, and the control to mend it in. */
export class Mistake extends Error {
  /**
   * @param {HTMLElement} control
   * @param {string} message
   */
  constructor(control, message) {
    super(message);
    this.control = control;
  }
}

/** @param {HTMLInputElement} input */
export function numberIn(input, text = input.value) {
  const number = parseNumber(text);
  if (Number.isNaN(number)) throw new Mistake(input, t("create.number"));
  return number;
}

/** @param {HTMLInputElement[]} inputs */
export function requireFilled(inputs) {
  const empty = inputs.find((input) => !input.value.trim());
  if (empty) throw new Mistake(empty, t("what.missing"));
}

/** A menu of time zones, at this device's own unless another is given. */
export function zoneMenu(chosen = localZone) {
  const zones = [...new Set([chosen, "UTC", ...Intl.supportedValuesOf("timeZone")])].sort();
  const menu = select(zones.map((name) => [name, name.replaceAll("_", " ")]));
  menu.value = chosen;
  return menu;
}

export function dateInput() {
  return h("input", { type: "date", max: "9000-12-30" });
}

/**
 * @param {string} legend
 * @param {string} look
 * @param {[value: string, label: string, help?: string][]} options
 * @param {() => void} [changed]
 */
export function radios(legend, look, options, changed) {
  const inputs = options.map(([value]) =>
    h("input", { type: "radio", name: legend, value, onchange: changed }),
  );
  const labels = options.map(([, label, help], k) =>
    h(
      "label",
      { class: "choice" },
      inputs[k],
      h("span", {}, h("strong", {}, label), help && h("span", { class: "hint" }, help)),
    ),
  );
  return {
    element: h("div", { class: look, role: "radiogroup", "aria-label": legend }, labels),
    get value() {
      return inputs.find((input) => input.checked)?.value ?? "";
    },
    set value(value) {
      for (const input of inputs) input.checked = input.value === value;
    },
  };
}
