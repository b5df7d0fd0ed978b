/** What a person's own evals add up to. Nobody is asked for a number that follows from what they have said. */

/** @import { Answer, Query, Steps } from "../types.js" */

import { clamp } from "../lib/numbers.js";
import { allowed, fitting } from "./consistency.js";

/**
 * The value of an eval whose ends a chain of these answers links, the whole cake being worth 1. Else null.
 * @param {Answer[]} answers
 * @param {Query} query
 */
export function sumFor(answers, query) {
  if (query.kind !== "eval") return null;
  const links = answers.flatMap(({ query, reply }) =>
    query.kind === "eval" ? [[query.start, query.end, reply]] : [],
  );
  links.push([0, 1, 1]);
  const levels = new Map([[query.start, 0]]);
  // A Map's iterator also visits what is added on the way, so the shortest chain is found first.
  for (const [x, level] of levels) {
    for (const [start, end, value] of links) {
      if (start === x && !levels.has(end)) levels.set(end, level + value);
      if (end === x && !levels.has(start)) levels.set(start, level - value);
    }
  }
  return levels.get(query.end) ?? null;
}

/**
 * The answer to the first of these questions that earlier answers give, if any.
 * @param {Answer[]} answers
 * @param {Query[]} questions
 * @param {Steps} steps
 * @returns {Answer | undefined}
 */
export function derivedAnswer(answers, questions, steps) {
  if (!questions.some((query) => sumFor(answers, query) !== null)) return undefined;
  const sound = fitting(measured(answers), steps);
  const query = questions.find((each) => sumFor(sound, each) !== null);
  if (!query) return undefined;
  // Rounding can put a sum just outside what the other answers leave room for.
  const sum = Number(sumFor(sound, query)?.toFixed(9));
  return { query, reply: clamp(sum, ...allowed(sound, query, steps)), derived: true };
}

/**
 * The answers that the ones before them add up to.
 * @param {Answer[]} answers Oldest first.
 */
export function derivedAmong(answers) {
  return answers.filter(({ query }, k) => sumFor(answers.slice(0, k), query) !== null);
}

/**
 * The others. Only they limit a new answer, since a sum has the rounding of all its parts.
 * @param {Answer[]} answers Oldest first.
 */
export function measured(answers) {
  const derived = derivedAmong(answers);
  return answers.filter((answer) => !derived.includes(answer));
}

/**
 * The derived answers that rest on one answer, and so must go when it is taken back.
 * @param {Answer[]} answers Oldest first.
 * @param {Answer} answer
 */
export function restingOn(answers, answer) {
  const derived = derivedAmong(answers);
  const given = answers.filter((each) => each.query.id !== answer.query.id && !derived.includes(each));
  return derived.filter(({ query }) => query.id !== answer.query.id && sumFor(given, query) === null);
}
