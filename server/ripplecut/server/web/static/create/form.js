/** What the host's forms share. */

/** @import { Child } from "../lib/dom.js" */

import { ApiError, messageOf } from "../lib/api.js";
import { localZone } from "../lib/dates.js";
import { assign, fill, h, uniqueId } from "../lib/dom.js";
import { parseNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { problemLine, select } from "../lib/widgets.js";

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

/**
 * What a part of the form says, or nothing while it is half filled in. What is wrong is said when the form is sent.
 * @template T
 * @param {() => T} read
 */
export function soFar(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof Mistake) return undefined;
    throw error;
  }
}

/**
 * A failure in words, with the control to mend it in if that is known.
 * @param {unknown} error
 * @param {Record<string, HTMLElement>} controls By the server's name for the field, such as `closes` or `rules[2]`.
 * @returns {{ message: string, control?: HTMLElement }}
 */
export function mistakeOf(error, controls) {
  if (error instanceof Mistake) return error;
  if (!(error instanceof ApiError)) return { message: messageOf(error) };
  const control = controls[error.field?.split(".")[0] ?? ""] ?? controls[error.field?.split("[")[0] ?? ""];
  // The server starts with the setting's name, which the form does not use.
  const cause = error.message.replace(`${error.field}: `, "");
  const message = cause.charAt(0).toUpperCase() + cause.slice(1);
  return { message, control: control?.isConnected ? control : undefined };
}

/**
 * A form with one button, which shows a mistake beside the control that mends it.
 * @param {string} label
 * @param {() => Promise<unknown>} submit
 * @param {(error: unknown) => ReturnType<typeof mistakeOf>} explain
 * @param {...(Child | Child[])} children
 */
export function sendingForm(label, submit, explain, ...children) {
  const problem = assign(problemLine(), { id: uniqueId() });
  const send = h("button", { class: "primary" }, label);
  const element = h("form", { class: "stack", novalidate: true, onsubmit }, ...children, problem, send);

  function forgive() {
    element.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
    send.before(fill(problem));
  }

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    send.disabled = true;
    forgive();
    await submit().catch((error) => complain(explain(error)));
    send.disabled = false;
  }

  /** @param {ReturnType<typeof mistakeOf>} mistake */
  function complain({ message, control }) {
    fill(problem, message);
    if (!control) return;
    control.closest(".columns, ul, .actions, .tick, .field:not(.columns *)")?.after(problem);
    control.closest("details")?.setAttribute("open", "");
    assign(control, { "aria-invalid": "true", "aria-errormessage": problem.id }).focus();
  }

  return { element, send, forgive };
}

/**
 * Tell the form that a button has changed what it says, as typing would have.
 * @param {HTMLElement} element
 */
export function announceInput(element) {
  element.dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {HTMLInputElement} input */
export function wholeNumberIn(input, least = 1) {
  const number = parseNumber(input.value);
  if (!Number.isInteger(number) || number < least) throw new Mistake(input, t("rules.whole", { least }));
  return number;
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
