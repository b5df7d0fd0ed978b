/** What a transcript's answers show of each seat, indexed once so that any step costs little to draw. */

/** @import { Answer, Query } from "../types.js" */

/** @typedef {{ x: number, level: number, step: number }} Knot From `step` on, the cake up to x is known to be worth `level`. */

/**
 * @param {any[]} events Step k is the state after the first k of them.
 * @returns {(seat: string, step: number) => Knot[]}
 */
export function knownFrom(events) {
  /** @type {Map<number, Query>} */
  const queries = new Map();
  /** @type {Map<string, Curve>} */
  const curves = new Map();
  /** @param {string} seat */
  function curveOf(seat) {
    const curve = curves.get(seat) ?? new Curve();
    curves.set(seat, curve);
    return curve;
  }
  for (const event of events) {
    const { type, seat, id, seq } = event;
    const query = /** @type {Query} */ (queries.get(id));
    for (const asked of event.queries ?? []) queries.set(asked.id, asked);
    if (type === "revise" || event.forget) curveOf(seat).forget(seq);
    if (type === "answer" && !event.inconsistent)
      curveOf(seat).learn(id, { query, reply: event.value ?? event.point ?? 0 }, seq);
    if (type === "retract") {
      queries.set(event.again, query);
      curveOf(seat).retract(id, seq);
    }
  }
  return (seat, step) => curveOf(seat).at(step);
}

/** The points of one seat's cumulative value curve that chains of answers tie to an end of the cake. */
class Curve {
  /** @type {{ step: number, knots: Knot[] }[]} Taking an answer back starts a new era. */
  #eras = [];
  /** @type {Map<number, Answer>} */
  #standing = new Map();
  /** @type {Map<number, number>} */
  #levels = new Map();
  /** @type {Map<number, { x: number, rise: number }[]>} Answers that no chain ties down yet, by either end. */
  #loose = new Map();

  constructor() {
    this.#begin(0);
  }

  /**
   * The knots that are known at a step, from left to right.
   * @param {number} step
   */
  at(step) {
    const knots = this.#eras.findLast((era) => era.step <= step)?.knots ?? [];
    return knots.filter((knot) => knot.step <= step).sort((a, b) => a.x - b.x);
  }

  /**
   * @param {number} id
   * @param {Answer} answer
   * @param {number} step
   */
  learn(id, answer, step) {
    const { query, reply } = answer;
    this.#standing.set(id, answer);
    if (query.kind !== "eval" && (query.kind !== "cut" || reply === 1)) return;
    const [end, rise] = query.kind === "eval" ? [query.end, reply] : [reply, query.value];
    for (const [from, x, change] of [
      [query.start, end, rise],
      [end, query.start, -rise],
    ]) {
      const level = this.#levels.get(from);
      if (level === undefined) this.#loose.set(from, [...(this.#loose.get(from) ?? []), { x, rise: change }]);
      else this.#tie(x, level + change, step);
    }
  }

  /**
   * @param {number} id
   * @param {number} step
   */
  retract(id, step) {
    this.#standing.delete(id);
    this.#begin(step);
    for (const [each, answer] of this.#standing) this.learn(each, answer, step);
  }

  /** @param {number} step */
  forget(step) {
    this.#standing.clear();
    this.#begin(step);
  }

  /** @param {number} step */
  #begin(step) {
    this.#eras.push({ step, knots: [] });
    this.#levels.clear();
    this.#loose.clear();
    for (const end of [0, 1]) this.#tie(end, end, step);
  }

  /**
   * @param {number} first
   * @param {number} firstLevel
   * @param {number} step
   */
  #tie(first, firstLevel, step) {
    const queue = [[first, firstLevel]];
    for (const [x, level] of queue) {
      if (this.#levels.has(x)) continue;
      this.#levels.set(x, level);
      this.#eras[this.#eras.length - 1].knots.push({ x, level, step });
      for (const next of this.#loose.get(x) ?? []) queue.push([next.x, level + next.rise]);
    }
  }
}
