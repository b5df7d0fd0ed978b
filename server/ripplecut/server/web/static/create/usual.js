/** The rules that each kind of thing starts with. They follow the form until the host sets them. */

/** @import { Stated } from "./added.js" */
/** @import { Rule } from "./editors.js" */
/** @import { Context } from "./inputs.js" */

import { range } from "../cake/grid.js";
import { weekendCells } from "../cells/shortcuts.js";
import { h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { field, hint, numberInput, select, ticked } from "../lib/widgets.js";
import { wordsOf } from "./editors.js";
import { wholeNumberIn } from "./form.js";
import { postsByName } from "./inputs.js";

const NO_LIMIT = "";
const STAY_LIMITS = [1, 2, 3, 4, 5, 6, 8, 12];
const RUN_LIMITS = range(1, 7);
const USUAL_STAY_DAYS = 28;

/** The most of the cells that anyone is due. @param {Context} context */
const largestPart = ({ people, posts }) =>
  Math.max(0, ...people.map(({ part }) => part)) * (posts.length || 1);

/** @param {Context} context */
const hasShares = ({ people }) => people.some(({ part }) => part !== people[0].part);

/**
 * A house gets two stays each, or more where those would last months, as they would over a year.
 * Each set of dates that is shared out or promised may take a stay of its own, and leaves one for the rest.
 * @param {Context} context
 * @param {Rule[]} others
 */
function usualStays(context, others) {
  const { kind, cell, grid } = context;
  const dated = others.filter(({ rule, cells }) => cells && (rule === "even" || rule === "fixed")).length;
  if (kind !== "house") return kind === "length" ? 1 + dated : NO_LIMIT;
  const days = (grid?.count ?? 0) * (cell === "week" ? 7 : 1) * largestPart(context);
  const needed = Math.max(2, Math.round(days / USUAL_STAY_DAYS)) + dated;
  return STAY_LIMITS.find((limit) => limit >= needed) ?? NO_LIMIT;
}

/**
 * Whether a rota can do without two shifts running. It takes two teams to alternate, and two people to spare, so
 * that a Cannot or two leave nothing uncovered. Nor can it if someone is promised two in a row.
 * @param {Context} context
 * @param {Rule[]} others
 */
function canAlternate(context, others) {
  const { people, posts, grid } = context;
  const away = others.filter(({ rule, posts }) => rule === "away" && !posts);
  /** @param {number} cell */
  const absent = (cell) =>
    new Set(away.flatMap(({ seats = [], cells }) => (cells?.includes(cell) ? seats : []))).size;
  const fewest = people.length - Math.max(0, ...range(0, (grid?.count ?? 0) - 1).map(absent));
  const promised = others.some(
    ({ rule, cells }) => rule === "fixed" && cells?.some((k) => cells.includes(k + 1)),
  );
  return fewest >= 2 * (posts.length || 1) + 2 && largestPart(context) <= 0.4 && !promised;
}

/** @param {number[]} limits */
const limitMenu = (limits) =>
  select([
    [NO_LIMIT, t("rules.noLimit")],
    ...limits.map((n) => /** @type {[string, string]} */ ([`${n}`, `${n}`])),
  ]);

/** @param {() => Context} context */
export function usualRules(context) {
  const [total, weekends, eachPost, neutral, hostDecides] = range(1, 5).map(() =>
    h("input", { type: "checkbox" }),
  );
  const [stays, running] = [limitMenu(STAY_LIMITS), limitMenu(RUN_LIMITS)];
  const shortest = numberInput({ value: "1", inputmode: "numeric" });
  const [totalText, totalHelp] = [h("span"), hint("")];
  const parts = {
    total: h("div", {}, ticked(totalText, total), totalHelp),
    weekends: ticked(t("rules.weekends"), weekends),
    eachPost: ticked(t("rules.eachPost"), eachPost),
    running: field("", running),
    stays: field("", stays),
    shortest: field("", shortest),
    neutral: ticked(t("rules.neutral"), neutral),
    hostDecides: ticked(t("rules.hostDecides"), hostDecides),
  };
  /** The controls that the host has set, which the rest of the form then leaves alone. @type {Set<unknown>} */
  const touched = new Set();
  const element = h(
    "div",
    { class: "stack", oninput: ({ target }) => touched.add(target) },
    Object.values(parts),
  );

  const piece = () => (context().kind === "house" ? "stay" : "stretch");
  function weekend() {
    const { grid } = context();
    const cells = grid ? weekendCells(grid) : [];
    return cells.length && cells.length !== grid?.count ? cells : undefined;
  }

  /** @param {Rule[]} others What else the host has said. */
  function refresh(others) {
    const now = context();
    const [rota, words] = [now.kind === "rota", wordsOf(now)];
    const shortestCount = Number(shortest.value) || 1;
    /** @type {[HTMLInputElement | HTMLSelectElement, boolean | string | number][]} */
    const defaults = [
      [total, rota || now.kind === "house" || hasShares(now)],
      [weekends, rota || now.kind === "house"],
      [eachPost, rota],
      [neutral, rota && !now.polled],
      [hostDecides, rota],
      [stays, usualStays(now, others)],
    ];
    for (const [control, value] of defaults.filter(([control]) => !touched.has(control)))
      Object.assign(control, typeof value === "boolean" ? { checked: value } : { value });
    // Whoever asks for long or few stretches wants shifts that run on.
    const single = rota && !stays.value && shortestCount === 1 && canAlternate(now, others);
    if (!touched.has(running)) running.value = single ? "1" : NO_LIMIT;
    parts.weekends.hidden = !weekend();
    parts.eachPost.hidden = postsByName(now.posts).length < 2;
    parts.neutral.hidden = Boolean(now.polled);
    parts.running.hidden = now.kind === "length";
    say(totalText, t(hasShares(now) ? "rules.total.shares" : "rules.total", words));
    say(totalHelp, total.checked ? "" : t(rota ? "rules.uneven.burden" : "rules.uneven", words));
    say(parts.running.children[0], t("rules.running", words));
    say(parts.stays.children[0], t(`rules.most.${piece()}`));
    say(parts.shortest.children[0], t(`rules.shortest.${piece()}`, words));
  }

  /** @returns {Stated[]} */
  function stated() {
    const [cells, posts, most] = [weekend(), postsByName(context().posts), Number(running.value)];
    /** @type {[HTMLElement, Rule[] | false | undefined][]} */
    const rules = [
      [weekends, weekends.checked && cells && [{ rule: "even", name: t("even.weekends"), cells }]],
      [eachPost, eachPost.checked && posts.length > 1 && posts.map((post) => ({ rule: "even", ...post }))],
      [total, total.checked && [{ rule: "even", name: t("even.all") }]],
      [running, most > 0 && !parts.running.hidden && [{ rule: "limit", most, window: most + 1 }]],
    ];
    return rules.flatMap(([control, own]) => (own || []).map((rule) => ({ rule, control })));
  }

  /** What the server's sentences leave out, since it is no rule. */
  function sentences() {
    const [now, count] = [context(), Number(shortest.value)];
    return [
      stays.value && t(`rules.say.${piece()}`, { count: Number(stays.value) }),
      count > 1 && t("rules.say.shortest", { cells: t(`cells.${now.cell}.count`, { count }) }),
      neutral.checked && t("rules.say.neutral", wordsOf(now)),
      hostDecides.checked && t("rules.say.hostDecides"),
    ];
  }

  const read = () => ({
    max_pieces: Number(stays.value) || undefined,
    min_length: shortest.value.trim() ? wholeNumberIn(shortest) : 1,
    unanswered: neutral.checked ? "neutral" : undefined,
    host_decides: hostDecides.checked || undefined,
  });

  const controls = {
    max_pieces: stays,
    min_length: shortest,
    unanswered: neutral,
    host_decides: hostDecides,
  };
  return { element, refresh, stated, sentences, read, controls };
}
