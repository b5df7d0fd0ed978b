/** The inputs that rules are made of. Each follows the rest of the form, as its names and dates change. */

/** @import { Face } from "../cake/calendar.js" */
/** @import { Grid } from "../cake/grid.js" */
/** @import { Kind } from "./cells.js" */

import { range } from "../cake/grid.js";
import { fill, h } from "../lib/dom.js";
import { isolate, t } from "../lib/text.js";
import { field, numberInput, select } from "../lib/widgets.js";
import { Mistake, wholeNumberIn } from "./form.js";

/**
 * @typedef {object} Context What is shared and among whom, so far as that is known.
 * @property {Kind} kind
 * @property {string} cell What a cell is called, such as "night".
 * @property {Grid} [grid]
 * @property {string[]} posts Empty if there are none.
 * @property {{ id: string, name: string, part: number }[]} people Each with their part of the whole.
 * @property {{ name: string, cells?: number[], posts?: number[] }[]} [spread] The kinds that are shared out evenly.
 * @property {boolean} [polled] Whether everyone has answered already, in a poll.
 * @property {number} [firstCell] Those before it have begun, and cannot be chosen.
 * @property {(cell: number) => Face} [faceOf] Who has a cell now.
 */

/**
 * @template T
 * @typedef {{ element: HTMLElement, control: HTMLElement, refresh: () => void, read: () => T }} Input
 */

/**
 * A menu that keeps its choice by key. If that choice goes, it asks again, and never falls back on another.
 * @template T
 * @param {string} label
 * @param {() => [key: string, text: string, value: T][]} choices
 * @param {string} [initial] A key.
 * @returns {Input<T>}
 */
export function menuInput(label, choices, initial = "") {
  let [chosen, shown] = [initial, ""];
  const control = select([], { oninput: () => (chosen = control.value) });

  function refresh() {
    const options = choices().map(([key, text]) => [key, text]);
    const known = options.some(([key]) => key === chosen);
    if (!known) options.unshift(["", t("inputs.choose")]);
    if (shown === JSON.stringify(options)) return;
    shown = JSON.stringify(options);
    fill(
      control,
      options.map(([value, text]) => h("option", { value }, isolate(text))),
    );
    control.value = known ? chosen : "";
  }

  function read() {
    const choice = choices().find(([key]) => key === chosen);
    if (!choice) throw new Mistake(control, t("inputs.unchosen"));
    return choice[2];
  }

  return { element: field(label, control), control, refresh, read };
}

/**
 * Reads as a rule's `seats`.
 * @param {() => Context} context
 * @returns {Input<string[] | undefined>}
 */
export function personInput(context, { label = t("inputs.person"), everyone = false } = {}) {
  /** @type {[string, string, string[] | undefined][]} */
  const all = everyone ? [["*", t("inputs.everyone"), undefined]] : [];
  /** @type {() => typeof all} */
  const people = () => context().people.map(({ id, name }) => [`:${id}`, name, [name]]);
  return menuInput(label, () => [...all, ...people()], all[0]?.[0]);
}

/**
 * The numbers of the posts of each name.
 * @param {string[]} posts
 */
export function postsByName(posts) {
  return [...new Set(posts)].map((name) => ({
    name,
    posts: range(0, posts.length - 1).filter((k) => posts[k] === name),
  }));
}

/**
 * Reads as a rule's `posts`. It is hidden where there are none.
 * @param {() => Context} context
 * @param {"any" | "single" | "named"} which All posts or one of them; exactly one; or all those of one name.
 * @returns {Input<number[] | undefined>}
 */
export function postInput(context, which) {
  /** @returns {[string, string, number[] | undefined][]} */
  function choices() {
    const { posts } = context();
    const groups = which === "named" ? postsByName(posts) : posts.map((name, k) => ({ name, posts: [k] }));
    /** @type {ReturnType<typeof choices>} */
    const each = groups.map(({ name, posts }) => [String(posts[0]), name, posts]);
    return which === "any" ? [["*", t("inputs.allPosts"), undefined], ...each] : each;
  }
  const menu = menuInput(t("inputs.post"), choices, { any: "*", single: "0", named: "" }[which]);
  const needless = () => which !== "named" && !context().posts.length;
  return {
    ...menu,
    refresh() {
      menu.refresh();
      menu.element.hidden = needless();
    },
    read: () => (needless() ? undefined : menu.read()),
  };
}

/**
 * One cell, by its date.
 * @param {() => Context} context
 * @param {string} label
 * @param {"first" | "last"} initial
 * @returns {Input<number>}
 */
export function cellInput(context, label, initial) {
  /** @returns {[string, string, number][]} */
  function choices() {
    const { grid, firstCell = 0 } = context();
    if (!grid) return [];
    const usual = initial === "first" ? firstCell : grid.count - 1;
    return range(firstCell, grid.count - 1).map((k) => [
      k === usual ? initial : grid.name(k),
      grid.name(k),
      k,
    ]);
  }
  return menuInput(label, choices, initial);
}

/**
 * All the cells, or one of the kinds that are shared out evenly. Reads as its name, `cells` and `posts`.
 * @param {() => Context} context
 * @param {string} label
 */
export function kindInput(context, label, initial = t("even.all")) {
  /** @returns {[string, string, NonNullable<Context["spread"]>[number]][]} */
  function choices() {
    const { spread = [], cell } = context();
    const [all, cells] = [t("even.all"), t(`cells.${cell}`, { count: 2 })];
    const texts = new Map([
      [all, t("inputs.all", { cells })],
      [t("even.weekends"), t("inputs.weekends", { cells })],
    ]);
    const kinds = [...spread.filter(({ name }) => name !== all), { name: all }];
    return kinds.map((kind) => [kind.name, texts.get(kind.name) ?? kind.name, kind]);
  }
  return menuInput(label, choices, initial);
}

/**
 * @param {string} label
 * @returns {Input<number>}
 */
export function countInput(label, least = 1, value = "") {
  const control = numberInput({ inputmode: "numeric", value });
  return { element: field(label, control), control, refresh() {}, read: () => wholeNumberIn(control, least) };
}

/**
 * @param {string} label
 * @returns {Input<string>}
 */
export function nameInput(label) {
  const control = h("input", { type: "text", maxlength: 64, dir: "auto", autocomplete: "off" });
  function read() {
    if (!control.value.trim()) throw new Mistake(control, t("inputs.unnamed"));
    return control.value.trim();
  }
  return { element: field(label, control), control, refresh() {}, read };
}
