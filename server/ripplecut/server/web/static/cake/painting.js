/** Tapping and painting a calendar's cells, by mouse, finger or keyboard. */

import { clamp } from "../lib/numbers.js";
import { range } from "./grid.js";

/**
 * @typedef {object} Brush
 * @property {(cell: number) => void} tap
 * @property {(cells: number[], first: boolean) => void} stroke
 *   All that a stroke covers so far. It can shrink again, so each call replaces the one before.
 * @property {(cells: number[]) => void} [fill] Paint a whole month, day or column.
 * @property {(cell: number, key: string) => boolean} [type] True if the key painted the cell.
 */

/** How far a finger moves sideways, in pixels, or how long it rests, before it paints rather than scrolls. */
const SIDEWAYS = 12;
const REST = 400;

/**
 * @param {HTMLElement} sheet
 * @param {HTMLElement[]} cells
 * @param {Brush} brush
 * @param {number | null} perRow How many cells lie between one and the one below it, if that is always the same.
 */
export function paintable(sheet, cells, brush, perRow) {
  /** @param {EventTarget | null} target */
  const cellAt = (target) =>
    target instanceof Element ? cells.indexOf(/** @type {HTMLElement} */ (target.closest(".cell"))) : -1;
  /** @type {{ from: number, x: number, painting: boolean, begun: boolean } | null} */
  let press = null;
  let rest = 0;
  let dragged = false;
  /** @type {number | null} Where a stroke with the shift key began. */
  let anchor = null;
  let current = 0;

  /** @param {number} cell */
  function extend(cell) {
    if (!press || cell < 0) return;
    brush.stroke(between(press.from, cell), !press.begun);
    press.begun = dragged = true;
  }

  sheet.addEventListener("pointerdown", (event) => {
    const from = cellAt(event.target);
    [dragged, anchor] = [false, null];
    if (from < 0 || event.button !== 0 || !event.isPrimary) return;
    const touch = event.pointerType === "touch";
    const began = { from, x: event.clientX, painting: !touch, begun: false };
    const over = new AbortController();
    const end = () => {
      clearTimeout(rest);
      press = null;
      over.abort();
    };
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, end, { signal: over.signal });
    press = began;
    if (!touch) return;
    rest = setTimeout(() => {
      began.painting = true;
      if (!began.begun) extend(from);
    }, REST);
  });
  sheet.addEventListener("pointermove", (event) => {
    if (!press) return;
    press.painting ||= Math.abs(event.clientX - press.x) > SIDEWAYS;
    const cell = cellAt(document.elementFromPoint(event.clientX, event.clientY));
    if (press.painting && (press.begun || cell !== press.from)) extend(cell);
  });
  for (const type of ["touchmove", "contextmenu"]) {
    sheet.addEventListener(type, (event) => press?.begun && event.cancelable && event.preventDefault(), {
      passive: false,
    });
  }
  sheet.addEventListener("click", (event) => {
    const cell = cellAt(event.target);
    // A click from the keyboard or a screen reader has no detail, and cannot be the end of a drag.
    if (cell >= 0 && !(dragged && event.detail)) brush.tap(cell);
  });

  // The whole calendar is one stop for the tab key.
  for (const [k, cell] of cells.entries()) cell.tabIndex = k ? -1 : 0;
  sheet.addEventListener("focusin", (event) => {
    const cell = cellAt(event.target);
    if (cell < 0) return;
    cells[current].tabIndex = -1;
    cells[cell].tabIndex = 0;
    current = cell;
  });
  sheet.addEventListener("keydown", (event) => {
    const from = cellAt(event.target);
    if (from < 0 || event.altKey || event.ctrlKey || event.metaKey || event.key === "Shift") return;
    const typed = brush.type?.(from, event.key);
    const wanted = typed ? from + 1 : destination(cells, from, event.key, perRow);
    const sweeping = wanted !== undefined && event.shiftKey && !typed;
    if (!sweeping) anchor = null;
    if (wanted === undefined) return;
    event.preventDefault();
    const to = clamp(wanted, 0, cells.length - 1);
    if (sweeping) {
      brush.stroke(between(anchor ?? from, to), anchor === null);
      anchor ??= from;
    }
    cells[to].focus();
  });
}

/**
 * @param {number} a
 * @param {number} b
 */
function between(a, b) {
  return range(Math.min(a, b), Math.max(a, b));
}

/**
 * The cell that a key leads to, which may lie past either end.
 * @param {HTMLElement[]} cells
 * @param {number} from
 * @param {string} key
 * @param {number | null} perRow
 */
function destination(cells, from, key, perRow) {
  const forward = getComputedStyle(cells[from]).direction === "rtl" ? -1 : 1;
  /** @type {(step: number, differs: (cell: HTMLElement) => boolean) => number} */
  const next = (step, differs) => {
    let k = from + step;
    while (cells[k] && !differs(cells[k])) k += step;
    return k;
  };
  /** @param {number} step */
  const month = (step) => next(step, (cell) => cell.closest(".month") !== cells[from].closest(".month"));
  /** @param {number} step */
  const row = (step) => {
    if (perRow) return from + step * perRow;
    const first = next(step, (cell) => cell.offsetTop !== cells[from].offsetTop);
    const off = (/** @type {number} */ k) => Math.abs(cells[k].offsetLeft - cells[from].offsetLeft);
    let k = first;
    while (cells[k] && cells[k + step]?.offsetTop === cells[k].offsetTop && off(k + step) < off(k)) k += step;
    return k;
  };
  /** @type {Record<string, () => number>} */
  const ways = {
    ArrowLeft: () => from - forward,
    ArrowRight: () => from + forward,
    ArrowUp: () => row(-1),
    ArrowDown: () => row(1),
    PageUp: () => month(-1),
    PageDown: () => month(1),
    Home: () => 0,
    End: () => cells.length - 1,
  };
  return Object.hasOwn(ways, key) ? ways[key]() : undefined;
}
