/** A transcript, indexed once so that showing any step costs little however long it is. */

/** @import { Answer, Query, Result, Settings } from "../types.js" */
/** @import { Shares, Transfer } from "../trade/deal.js" */

import { sharesOf, transfers } from "../trade/deal.js";

/**
 * @typedef {{ x: number, level: number, step: number }} Knot From `step` on, the cake up to x is known to be worth `level`.
 * @typedef {{ step: number, number: number, cuts: number[], order: string[] }} Round
 *   `cuts` are a solver's proposal, whose pieces go to `order`, or else the points that were asked about.
 */

const MOST_RESTING_KNIVES = 12;

export class Timeline {
  /** @type {Round[]} */
  rounds = [];
  /** @type {Map<number, Query>} */
  queries = new Map();
  /** @type {Map<string, number[]>} The steps at which each seat answered. */
  answerSteps = new Map();
  /** @type {Map<string, Curve>} */
  curves = new Map();
  /** @type {{ step: number, result: Result }[]} The first result, and each revision of it. */
  results = [];
  /** @type {Map<object, Transfer[]>} What each offer would move, and what each revision did. */
  moves = new Map();
  /** @type {Map<number, string>} Who made each offer. */
  makers = new Map();
  /** @type {Map<object, number>} The events from the result on, with their steps. */
  afterResult = new Map();
  /** @type {string[]} */
  #playing = [];
  /** @type {{ cuts: number[], order: string[] } | null} */
  #plan = null;
  /** @type {Map<string, number>} Where each seat last cut. */
  #knives = new Map();

  /**
   * @param {Settings} header
   * @param {any[]} events Step k is the state after the first k of them.
   */
  constructor(header, events) {
    this.events = events;
    this.negotiated = Boolean(header.negotiate);
    this.burden = Boolean(header.burden);
    this.seats = header.seats.map(({ name }) => name);
    for (const name of this.seats) {
      this.answerSteps.set(name, []);
      this.curves.set(name, new Curve());
    }
    for (const [k, event] of events.entries()) this.#index(event, k + 1);
  }

  /**
   * The answer that an `answer` event gives.
   * @param {{ id: number, value?: number, point?: number }} event
   * @returns {Answer}
   */
  answer({ id, value, point }) {
    return { query: /** @type {Query} */ (this.queries.get(id)), reply: value ?? point ?? 0 };
  }

  /** @param {number} step */
  roundAt(step) {
    return this.rounds.findLast((round) => round.step <= step);
  }

  /** @param {number} step */
  resultAt(step) {
    return this.results.findLast((each) => each.step <= step)?.result;
  }

  /**
   * @param {any} event
   * @param {number} step
   */
  #index(event, step) {
    /** @type {Shares | undefined} */
    const shares = event.result ? sharesOf(event.result.allocation) : event.shares;
    const held = this.resultAt(step);
    if (shares && held) this.moves.set(event, transfers(sharesOf(held.allocation), shares));
    if (event.result) this.results.push({ step, result: event.result });
    if (this.results.length) this.afterResult.set(event, step);
    if (event.type === "offer" || event.type === "redivide") this.makers.set(event.offer, event.seat);
    if (event.type === "revise") for (const query of event.queries) this.queries.set(query.id, query);
    if (event.type === "revise" || event.forget) this.curves.get(event.seat)?.forget(step);
    if (event.type === "start") this.#playing = event.seats;
    if (event.type === "plan" && event.cuts) {
      this.#plan = {
        cuts: event.cuts,
        order: (event.order ?? []).map((/** @type {number} */ k) => this.#playing[k]),
      };
    }
    if (event.type === "ask") this.#ask(event, step);
    if (event.type === "answer") this.#answer(event, step);
    if (event.type === "retract") {
      this.queries.set(event.again, this.answer(event).query);
      this.curves.get(event.seat)?.retract(event.id, step);
    }
  }

  /**
   * @param {{ round: number, queries: (Query & { seat: string })[] }} event
   * @param {number} step
   */
  #ask({ round, queries }, step) {
    for (const query of queries) this.queries.set(query.id, query);
    const ends = queries.flatMap((query) =>
      query.kind === "eval" ? [query.start, query.end] : [query.start],
    );
    // Protocols that ask one seat at a time would otherwise show one cut at a time.
    for (const { seat, kind } of queries) if (kind === "cut") this.#knives.delete(seat);
    const resting = this.#knives.size <= MOST_RESTING_KNIVES ? this.#knives.values() : [];
    const asked = { cuts: [...new Set([...ends, ...resting])].filter((x) => x > 0 && x < 1), order: [] };
    this.rounds.push({ step, number: round, ...(this.#plan ?? asked) });
    this.#plan = null;
  }

  /**
   * @param {{ seat: string, id: number, point?: number, inconsistent?: boolean }} event
   * @param {number} step
   */
  #answer(event, step) {
    const round = this.rounds.at(-1);
    if (round && !round.order.length && event.point !== undefined && event.point < 1)
      round.cuts.push(event.point);
    if (event.point !== undefined) this.#knives.set(event.seat, event.point);
    this.answerSteps.get(event.seat)?.push(step);
    if (!event.inconsistent) this.curves.get(event.seat)?.learn(event.id, this.answer(event), step);
  }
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
