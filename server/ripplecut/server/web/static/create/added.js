/** The rules that a host adds: a button for each kind, and a box for each one added. */

/** @import { Editor, Rule } from "./editors.js" */
/** @import { Context } from "./inputs.js" */

import { h, say, uniqueId } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { button, hint } from "../lib/widgets.js";
import { EDITORS, wordsOf } from "./editors.js";
import { announceInput, Mistake, soFar } from "./form.js";
import { postsByName } from "./inputs.js";

/** @typedef {{ rule: Rule, control: HTMLElement }} Stated A rule, and where the host can mend it. */

/**
 * The server meets the soft rules in the order listed. So a least that the host asks for comes first, and a narrow
 * kind before the total: otherwise whoever marks all but the peak weeks Cannot would get the whole peak.
 * Hard rules come last, in the order given, so that a contradiction is laid at the one added last.
 * @param {Stated} stated
 */
function rank({ rule: { rule, name, cells, posts } }) {
  if (rule !== "even") return rule === "least" ? 0 : 5;
  if (cells) return name === t("even.weekends") ? 2 : 1;
  return posts ? 3 : 4;
}

/** @param {Pick<Editor, "inputs">} editor */
export const blamedIn = ({ inputs }) =>
  (inputs.findLast(({ element }) => !element.hidden) ?? inputs[0]).control;

/**
 * The control of each rule, by the name that a refusal gives it.
 * @param {Stated[]} stated
 */
export const controlsOf = (stated) =>
  Object.fromEntries(stated.map(({ control }, k) => [`rules[${k}]`, control]));

/**
 * The kinds that these rules share out evenly.
 * @param {Stated[]} stated
 */
export const kindsIn = (stated) =>
  stated.flatMap(({ rule: { rule, name, cells, posts } }) =>
    rule === "even" && name ? [{ name, cells, posts }] : [],
  );

/**
 * @param {() => Context} context
 * @param {string[]} without The kinds not to offer.
 */
export function addedRules(context, without = []) {
  /** @type {Editor[]} */
  let editors = [];
  const element = h("div", { class: "stack tight" });
  const buttons = Object.keys(EDITORS).map((key) => ({ key, control: button("", () => add(key)) }));

  /** @param {string} key */
  function add(key) {
    const [editor, words] = [EDITORS[key](context), wordsOf(context())];
    const heading = h("h3", { id: uniqueId(), class: "grow" }, t(`add.${key}`, words));
    const remove = button("×", drop, { class: "icon", "aria-label": t("add.remove") });
    const box = h(
      "div",
      { class: "added stack tight", role: "group", "aria-labelledby": heading.id },
      h("div", { class: "row" }, heading, remove),
      hint(t(`add.${key}.help`, words)),
      editor.inputs.map((input) => input.element),
    );

    function drop() {
      editors = editors.filter((each) => each !== editor);
      box.remove();
      announceInput(element);
      buttons.find((each) => each.key === key)?.control.focus();
    }

    editors.push(editor);
    element.append(box);
    announceInput(element);
    editor.inputs.find((input) => !input.element.hidden)?.control.focus();
  }

  function refresh() {
    const { posts, kind } = context();
    /** @type {Record<string, boolean>} */
    const needless = {
      skill: postsByName(posts).length < 2,
      apart: posts.length < 2,
      ...Object.fromEntries(["tenure", "rest", "turns"].map((key) => [key, kind === "length"])),
    };
    for (const { key, control } of buttons) {
      say(control, t(`add.${key}`, wordsOf(context())));
      control.hidden = needless[key] || without.includes(key);
    }
    for (const input of editors.flatMap(({ inputs }) => inputs)) input.refresh();
  }

  /** The rules of the boxes that are filled in. */
  const complete = () => editors.flatMap((editor) => soFar(editor.rules) ?? []);

  /**
   * These rules and the added ones, in the order for the server.
   * @param {Stated[]} others
   * @param {boolean} strict Whether a box that is half filled in is a mistake, or is passed over.
   */
  function together(others, strict) {
    /** @type {typeof soFar} */
    const attempt = strict ? (read) => read() : soFar;
    const added = editors.flatMap(
      (editor) => attempt(editor.rules)?.map((rule) => ({ rule, control: blamedIn(editor) })) ?? [],
    );
    const all = [...others.map(({ rule, control }) => ({ rule: { ...rule }, control })), ...added];
    const names = all.map(({ rule }) => rule.rule === "even" && rule.name);
    const twice = names.findIndex((name, k) => name && names.indexOf(name) !== k);
    if (twice >= 0 && strict)
      throw new Mistake(all[twice].control, t("add.twice", { name: String(names[twice]) }));
    for (const { amend } of editors) attempt(() => amend?.(all.map(({ rule }) => rule)));
    return all.sort((a, b) => rank(a) - rank(b));
  }

  const menu = h(
    "div",
    { class: "chips" },
    buttons.map(({ control }) => control),
  );
  return { element, menu, refresh, complete, together };
}
