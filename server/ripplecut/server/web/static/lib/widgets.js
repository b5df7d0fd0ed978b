/** Small parts that every page uses. */

/** @import { Attributes, Child } from "./dom.js" */

import { address, messageOf } from "./api.js";
import { assign, fill, h, uniqueId } from "./dom.js";
import { isolate, language, t } from "./text.js";

/** Put up the page's header, and return the element for its content. */
export function frame({ links = true, wide = false } = {}) {
  const main = h("main", { class: "stack" });
  const brand = [h("img", { src: address("static/icon.svg").href, alt: "" }), t("product")];
  const header = h(
    "header",
    { class: "top" },
    links ? h("a", { class: "brand", href: address("").href }, brand) : h("span", { class: "brand" }, brand),
    links && h("a", { href: address("replay").href }, t("nav.replay")),
  );
  assign(document.documentElement, { lang: language });
  fill(assign(document.body, { class: wide && "wide" }), header, main);
  // A link that differs only in its fragment loads no new page by itself.
  addEventListener("hashchange", () => location.reload());
  return main;
}

/**
 * A page's main heading, which also names its tab.
 * @param {string} text
 */
export function pageTitle(text) {
  document.title = `${isolate(text)} · ${t("product")}`;
  return h("h1", { class: text.length > 60 && "long" }, isolate(text));
}

/**
 * @param {string} heading
 * @param {...(Child | Child[])} children
 */
export function card(heading, ...children) {
  return h("section", { class: "card stack" }, h("h2", {}, heading), ...children);
}

/**
 * The whole content of a page whose link leads nowhere.
 * @param {string} heading
 * @param {string} advice
 */
export function deadEnd(heading, advice) {
  return h("section", { class: "card stack centred" }, pageTitle(heading), h("p", {}, advice));
}

/** @param {string} text */
export function hint(text) {
  return h("p", { class: "hint" }, text);
}

/** A line for what went wrong; it takes no room while it is empty. */
export function problemLine() {
  return h("p", { class: "problem", role: "alert" });
}

/**
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {Attributes} attributes
 */
export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

/** @param {...(Child | Child[])} children */
export function actions(...children) {
  return h("div", { class: "actions" }, ...children);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [help]
 */
export function field(label, control, help) {
  control.id ||= uniqueId();
  const note = help && assign(hint(help), { id: uniqueId() });
  if (note) assign(control, { "aria-describedby": note.id });
  return h("div", { class: "field" }, h("label", { for: control.id }, label), control, note);
}

/**
 * @param {Child} label
 * @param {HTMLInputElement} input
 */
export function ticked(label, input) {
  return h("label", { class: "tick" }, input, label);
}

/**
 * A text box, since `type="number"` refuses a decimal comma in many browsers.
 * @param {Attributes} attributes
 */
export function numberInput(attributes = {}) {
  return h("input", { type: "text", inputmode: "decimal", autocomplete: "off", ...attributes });
}

/**
 * @param {[value: string, label: string][]} options
 * @param {Attributes} attributes
 */
export function select(options, attributes = {}) {
  return h("select", attributes, ...options.map(([value, label]) => h("option", { value }, label)));
}

/**
 * A button that opens the file chooser.
 * @param {string} label
 * @param {(file: File) => unknown} chosen
 */
export function fileButton(label, chosen) {
  const input = h("input", { type: "file", class: "unseen" });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    input.value = "";
    if (file) chosen(file);
  });
  return h("label", { class: "button" }, input, label);
}

/**
 * @param {string} summary
 * @param {...(Child | Child[])} children
 */
export function details(summary, ...children) {
  return h("details", {}, h("summary", {}, summary), h("div", { class: "stack" }, ...children));
}

/**
 * Ask before doing something that cannot be undone.
 * @param {string} question
 * @param {string} yes
 * @returns {Promise<boolean>}
 */
export function confirmed(question, yes) {
  const text = h("p", { id: uniqueId() }, question);
  const dialog = h("dialog", { class: "card stack", "aria-labelledby": text.id }, text);
  const agree = button(yes, () => dialog.close("yes"), { class: "primary" });
  dialog.append(
    actions(
      button(t("dialog.no"), () => dialog.close()),
      agree,
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}

/**
 * Run an action, and show its failure in `line`.
 * @param {HTMLElement} line
 * @param {() => unknown} action
 */
export async function attempt(line, action) {
  fill(line);
  try {
    await action();
  } catch (error) {
    fill(line, messageOf(error)).scrollIntoView({ block: "nearest" });
  }
}
