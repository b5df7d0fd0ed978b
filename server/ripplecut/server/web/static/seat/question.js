/** One screen of questions for a person: choose what goes on it, check the replies, send them. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Answer, Eval, Query, Valuation } from "../types.js" */
/** @import { Player } from "./player.js" */

import { fill, h, slot } from "../lib/dom.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { problemLine } from "../lib/widgets.js";
import { conflictNotice, statement } from "./answers.js";
import { allowed, conflicts, fitting } from "./consistency.js";
import { cutInput, evalInput, spreadInput } from "./inputs.js";
import { measured, sumFor } from "./sums.js";

/**
 * The oldest question, and if it is an eval, every other eval that shares no cake with those chosen.
 * One that will follow from those is left out, unless it is the last piece of the whole.
 * @param {Query[]} questions
 * @param {Answer[]} earlier
 * @returns {Query[]}
 */
export function nextScreen(questions, earlier) {
  if (questions[0]?.kind === "cut") return [questions[0]];
  /** @type {Eval[]} */
  const chosen = [];
  for (const query of questions) {
    if (query.kind !== "eval") continue;
    if (chosen.some(({ start, end }) => start < query.end && query.start < end)) continue;
    const coming = chosen.map((each) => ({ query: each, reply: 0 }));
    const follows = sumFor([...earlier, ...coming], query) !== null && sumFor(coming, query) === null;
    if (!follows || !chosen.length) chosen.push(query);
  }
  return chosen.sort((a, b) => a.start - b.start);
}

/**
 * @param {Query[]} queries From `nextScreen`.
 * @param {Player} player
 * @param {object} options
 * @param {Cake} options.cake
 * @param {string} options.key The seat's name in the browser's storage.
 * @param {boolean} options.enforce
 * @param {Valuation} [options.valuation]
 * @param {(points: number[]) => void} [options.onKnife]
 * @param {(start: number, end: number) => string} options.payoff
 */
export function questionForm(queries, player, { key, enforce, ...display }) {
  const saved = remembered(`${key}.draft`, /** @type {[number, number][]} */ ([]));
  const draft = new Map(saved.get().filter(([id]) => queries.some((query) => query.id === id)));
  const { steps } = player;
  const earlier = fitting(enforce ? measured(player.standing) : player.standing, steps);
  const range = (/** @type {Query} */ query) => allowed(earlier, query, steps);
  const input = inputFor(queries, earlier, { ...display, steps, range, draft, edited });
  const problem = problemLine();
  const clash = h("div", { "aria-live": "polite" });
  const showClash = slot(clash);
  const { cake } = display;

  /** @returns {Answer[]} */
  const replies = () =>
    queries
      .map((query) => ({ query, reply: draft.get(query.id) ?? Number.NaN }))
      .filter(({ reply }) => reply >= 0);

  function edited() {
    saved.set(replies().map(({ query, reply }) => [query.id, reply]));
    fill(problem);
    showClash(null, () => null);
  }

  /** @param {SubmitEvent} event */
  function onsubmit(event) {
    event.preventDefault();
    const missing =
      replies().length < queries.length && t(queries[0].kind === "cut" ? "cut.missing" : "eval.missing");
    const fault = input.problem?.() || missing;
    const against = !fault && enforce && conflicts(earlier, replies(), steps);
    fill(problem, fault);
    showClash(against, () => against && conflictNotice(t("conflict.intro"), against, player, cake));
    if (against) clash.scrollIntoView({ block: "nearest" });
    if (fault || against) return;
    saved.set(null);
    // The last piece of the whole was only given the points that were left.
    const [last, ...others] = replies().reverse();
    const left = others.length > 0 && sumFor([...earlier, ...others], last.query) !== null;
    player.answer([...others.reverse(), left ? { ...last, derived: true } : last]);
  }

  const refusal = queries.map(({ id }) => player.refusals.get(id)).find(Boolean);
  if (refusal) {
    const intro = refusal.conflicts.length
      ? t("conflict.intro")
      : t("conflict.refused", { reason: refusal.message });
    showClash("refused", () => conflictNotice(intro, refusal.conflicts, player, cake));
  }
  const { correction } = player;
  const send = h("button", { class: "primary" }, t("ask.send"));
  return h(
    "form",
    { class: "card stack", onsubmit },
    h("h2", {}, input.heading),
    correction && h("p", { class: "notice" }, t("answer.correct", { answer: statement(correction, cake) })),
    input.content,
    problem,
    clash,
    send,
  );
}

/**
 * @param {Query[]} queries
 * @param {Answer[]} earlier
 * @param {import("./inputs.js").Context} context
 */
function inputFor(queries, earlier, context) {
  const [first] = queries;
  if (first.kind === "cut") return cutInput(first, context);
  return queries.length > 1
    ? spreadInput(/** @type {Eval[]} */ (queries), earlier, context)
    : evalInput(first, context);
}
