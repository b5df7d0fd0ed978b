/** What a host can say, each as a few inputs and the rules that they come to. To offer another, add it to EDITORS. */

/** @import { Context, Input } from "./inputs.js" */

import { monthsOf } from "../cake/calendar.js";
import { range } from "../cake/grid.js";
import { fill, h, slot } from "../lib/dom.js";
import { isolate, t } from "../lib/text.js";
import { Mistake } from "./form.js";
import { cellInput, countInput, kindInput, menuInput, nameInput, personInput, postInput } from "./inputs.js";
import { datesInput } from "./marks.js";

/**
 * @typedef {{ rule: string, name?: string, seats?: string[], cells?: number[], posts?: number[] }
 *   & { most?: number, window?: number, least?: number, gap?: number, owed?: Record<string, number> }} Rule
 *
 * @typedef {object} Editor
 * @property {Input<unknown>[]} inputs The last one that shows takes the blame if the server refuses its rules.
 * @property {() => Rule[]} rules
 * @property {(rules: Rule[]) => void} [amend] Changes the rules that the rest of the form has given.
 */

/** @param {Context} context */
const allCells = ({ grid }) => range(0, (grid?.count ?? 0) - 1);

/** @param {Context} context */
export const wordsOf = ({ cell }) => ({
  cell: t(`cells.${cell}`, { count: 1 }),
  cells: t(`cells.${cell}`, { count: 2 }),
});

/** @type {(context: () => Context, key: string) => ReturnType<typeof datesInput>} */
const dates = (context, key) => datesInput(context, () => t(`add.${key}.which`, wordsOf(context())));

/** @type {Record<string, (context: () => Context) => Editor>} */
export const EDITORS = {
  closed(context) {
    const [post, when] = [postInput(context, "any"), dates(context, "closed")];
    return {
      inputs: [post, when],
      rules: () => [{ rule: "closed", posts: post.read(), cells: when.read() }],
    };
  },

  fixed(context) {
    const [who, post, when] = [personInput(context), postInput(context, "single"), dates(context, "fixed")];
    const rules = () => [{ rule: "fixed", seats: who.read(), posts: post.read(), cells: when.read() }];
    return { inputs: [who, post, when], rules };
  },

  away(context) {
    const [who, when] = [personInput(context), dates(context, "away")];
    return { inputs: [who, when], rules: () => [{ rule: "away", seats: who.read(), cells: when.read() }] };
  },

  tenure(context) {
    const who = personInput(context);
    const [first, last] = [
      cellInput(context, t("add.tenure.first"), "first"),
      cellInput(context, t("add.tenure.last"), "last"),
    ];
    function rules() {
      const [seats, from, to] = [who.read(), first.read(), last.read()];
      if (to < from) throw new Mistake(last.control, t("what.backward"));
      const cells = allCells(context()).filter((cell) => cell < from || cell > to);
      if (!cells.length) throw new Mistake(first.control, t("add.tenure.whole"));
      return [{ rule: "away", seats, cells }];
    }
    return { inputs: [who, first, last], rules };
  },

  skill(context) {
    const [who, post] = [personInput(context), postInput(context, "named")];
    return { inputs: [who, post], rules: () => [{ rule: "away", seats: who.read(), posts: post.read() }] };
  },

  limit(context) {
    const who = personInput(context, { everyone: true });
    const [most, kind] = [countInput(t("add.limit.most"), 0), kindInput(context, t("inputs.kind"))];
    const spans = () => ["all", ...(context().grid?.times ? ["month"] : []), "window"];
    const span = menuInput(
      t("add.limit.span"),
      () => spans().map((key) => [key, t(`add.limit.${key}`), key]),
      "all",
    );
    const window = countInput(t("add.limit.length"), 2);
    window.refresh = () => {
      window.element.hidden = /** @type {HTMLSelectElement} */ (span.control).value !== "window";
    };
    function rules() {
      const [{ grid }, { cells, posts }] = [context(), kind.read()];
      const rule = { rule: "limit", seats: who.read(), most: most.read(), cells, posts };
      if (span.read() === "window") return [{ ...rule, window: window.read() }];
      if (span.read() === "all" || !grid) return [rule];
      const months = monthsOf(grid).map(({ own }) => own.filter((cell) => cells?.includes(cell) ?? true));
      return months.filter((own) => own.length).map((own) => ({ ...rule, cells: own }));
    }
    return { inputs: [who, most, kind, span, window], rules };
  },

  least(context) {
    const who = personInput(context, { everyone: true });
    const [least, kind] = [countInput(t("add.least.least")), kindInput(context, t("inputs.kind"))];
    function rules() {
      const { cells, posts } = kind.read();
      return [{ rule: "least", seats: who.read(), least: least.read(), cells, posts }];
    }
    return { inputs: [who, least, kind], rules };
  },

  rest(context) {
    const [who, gap] = [
      personInput(context, { everyone: true }),
      countInput(t("add.rest.gap", wordsOf(context()))),
    ];
    return { inputs: [who, gap], rules: () => [{ rule: "rest", seats: who.read(), gap: gap.read() }] };
  },

  apart(context) {
    const pair = [personInput(context), personInput(context, { label: t("add.apart.other") })];
    function rules() {
      const seats = pair.flatMap((person) => person.read() ?? []);
      if (seats[0] === seats[1]) throw new Mistake(pair[1].control, t("add.apart.same"));
      return [{ rule: "apart", seats }];
    }
    return { inputs: pair, rules };
  },

  season(context) {
    const [name, when] = [nameInput(t("add.season.name")), dates(context, "season")];
    return { inputs: [name, when], rules: () => [{ rule: "even", name: name.read(), cells: when.read() }] };
  },

  turns(context) {
    const kind = kindInput(context, t("add.turns.kind"), context().spread?.[0]?.name);
    const had = countsInput(context);
    /** Whoever had less than their part of the earlier turns is owed the difference. @param {Rule[]} rules */
    function amend(rules) {
      const [{ name }, counts] = [kind.read(), had.read()];
      const even = rules.find((rule) => rule.rule === "even" && rule.name === name);
      if (!even) throw new Mistake(kind.control, t("add.turns.uneven"));
      const [total, before] = [
        counts.reduce((sum, count) => sum + count, 0),
        new Map(Object.entries(even.owed ?? {})),
      ];
      const owed = context().people.map(({ name, part }, k) => [
        name,
        (before.get(name) ?? 0) + part * total - counts[k],
      ]);
      even.owed = Object.fromEntries(owed);
    }
    return { inputs: [kind, had], rules: () => [], amend };
  },
};

/**
 * A whole number for each person.
 * @param {() => Context} context
 * @returns {Input<number[]>}
 */
function countsInput(context) {
  /** @type {Map<string, Input<number>>} */
  const counts = new Map();
  const element = h("div", { class: "columns narrow", tabindex: -1 });
  const show = slot(element);
  const inputs = () =>
    context().people.map(({ id, name }) => {
      const input = counts.get(id) ?? countInput("", 0, "0");
      counts.set(id, input);
      fill(input.element.children[0], isolate(name));
      return input;
    });
  return {
    element,
    control: element,
    refresh: () => show(context().people, () => inputs().map((input) => input.element)),
    read: () => inputs().map((input) => input.read()),
  };
}
