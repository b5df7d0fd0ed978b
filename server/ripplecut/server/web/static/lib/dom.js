/** Building elements. Strings only ever become text nodes or attribute values, never markup. */

import { clamp } from "./numbers.js";

/**
 * @typedef {Node | string | false | null | undefined} Child
 * @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes
 */

/**
 * An HTML element. `on…` attributes are listeners and `--…` ones are CSS variables.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes = {}, ...children) {
  return fill(assign(document.createElement(tag), attributes), ...children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(assign(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), ...children);
}

/**
 * Set attributes; false, null and undefined remove one.
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {Attributes} attributes
 */
export function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, String(value ?? ""));
    else if (value === false || value === null || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
  return element;
}

/**
 * Replace an element's children.
 * @template {Element} E
 * @param {E} element
 * @param {...(Child | Child[])} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat().flatMap((child) => child || []));
  return element;
}

/**
 * Set text only if it differs, so that a screen reader does not hear it again.
 * @param {Element} element
 * @param {string} text
 */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * A place that shows one view at a time, and builds a new one only when its key changes.
 * @param {HTMLElement} element
 * @param {{ focus?: boolean }} options `focus` moves the reader to each new view's heading.
 */
export function slot(element, { focus = false } = {}) {
  let shown = "";
  /**
   * @param {unknown} key
   * @param {() => Child | Child[]} build
   */
  return (key, build) => {
    const wanted = JSON.stringify(key);
    if (wanted === shown) return;
    shown = wanted;
    fill(element, build());
    if (focus) focusHeading(element);
  };
}

/** A part of a page that is built again only when its key changes. */
export function part() {
  const element = h("div", { class: "stack" });
  const show = slot(element);
  /** @type {typeof show} A key that is undefined counts too. */
  const keyed = (key, build) => show([key], build);
  return { element, show: keyed };
}

/** @param {Element} element */
export function focusHeading(element) {
  const heading = element.querySelector("h1, h2");
  if (!(heading instanceof HTMLElement)) return;
  assign(heading, { tabindex: -1 }).focus({ preventScroll: true });
  if (heading.getBoundingClientRect().top < 0) element.scrollIntoView();
}

/**
 * Change the page, and scroll so that the control in use stays where it is. Not every browser sees to that.
 * @param {() => void} change
 */
export function steadily(change) {
  const [was, before] = [document.activeElement, focusedTop()];
  change();
  const moved = was !== document.body && document.activeElement !== document.body && focusedTop() - before;
  if (moved && before >= 0 && before < innerHeight) scrollBy(0, moved);
}

function focusedTop() {
  return document.activeElement?.getBoundingClientRect().top ?? 0;
}

let lastId = 0;

export function uniqueId() {
  return `id-${++lastId}`;
}

/**
 * Report where a mouse, finger or pen presses and drags, as fractions of the element from its top left.
 * @param {HTMLElement} element
 * @param {(x: number, y: number, first: boolean) => void} moved
 */
export function onDrag(element, moved) {
  let [pressedAt, begun] = [0, false];
  /** @param {PointerEvent} event */
  const report = ({ clientX, clientY }) => {
    const box = element.getBoundingClientRect();
    moved(clamp((clientX - box.left) / box.width), clamp((clientY - box.top) / box.height), !begun);
    begun = true;
  };
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    [pressedAt, begun] = [event.clientX, false];
    // A finger that may only be scrolling past counts once it moves sideways or lifts.
    if (event.pointerType !== "touch" || getComputedStyle(element).touchAction === "none") report(event);
  });
  element.addEventListener("pointermove", (event) => {
    const dragging = begun || Math.abs(event.clientX - pressedAt) > 12;
    if (dragging && element.hasPointerCapture(event.pointerId)) report(event);
  });
  element.addEventListener("pointerup", (event) => {
    if (!begun && element.hasPointerCapture(event.pointerId)) report(event);
  });
}
