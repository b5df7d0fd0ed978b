/**
 * What a seat's own answers allow, by the rules that the server applies. The `range` that comes with a
 * query is out of date once another answer is given or taken back, and cannot judge several answers together.
 *
 * Each answer limits differences of the cumulative value F. The limits are the edges of a graph: shortest
 * paths give bounds, and a negative cycle is a set of answers that cannot all hold.
 */

/** @import { Answer, Interval, Query, Steps } from "../types.js" */

import { clamp } from "../lib/numbers.js";

/** @typedef {{ tail: number, head: number, most: number, answer?: Answer }} Limit F(head) − F(tail) ≤ most. */

const NOISE = 1e-12;

/**
 * Earlier answers that cannot hold together with the new ones; null if all of them fit.
 * @param {Answer[]} earlier
 * @param {Answer[]} fresh
 * @param {Steps} steps
 */
export function conflicts(earlier, fresh, steps) {
  const { cycle } = shortestPaths(graph([...earlier, ...fresh], steps), 0);
  return cycle && earlier.filter((answer) => cycle.includes(answer));
}

/**
 * The answers that fit those before them. A session may record the others, but they bound nothing.
 * @param {Answer[]} answers
 * @param {Steps} steps
 */
export function fitting(answers, steps) {
  if (!conflicts(answers, [], steps)) return answers;
  /** @type {Answer[]} */
  const kept = [];
  for (const answer of answers) if (!conflicts(kept, [answer], steps)) kept.push(answer);
  return kept;
}

/**
 * The least and the greatest reply on the seat's grid that fit its answers.
 * @param {Answer[]} answers
 * @param {Query} query
 * @param {Steps} steps
 * @returns {Interval}
 */
export function allowed(answers, query, steps) {
  const limits = graph(answers, steps, query.kind === "eval" ? [query.start, query.end] : [query.start]);
  const most = shortestPaths(limits, query.start).distance;
  const reversed = limits.map((limit) => ({ ...limit, tail: limit.head, head: limit.tail }));
  const back = shortestPaths(reversed, query.start).distance;
  /** @type {(x: number) => Interval} */
  const rise = (x) => [-(back.get(x) ?? 0), most.get(x) ?? 1];
  if (query.kind === "eval") return onGrid(rise(query.end), steps.value, -1e-9, 0);
  const slack = steps.value / 2 + NOISE;
  const points = [...most.keys()].filter((x) => x >= query.start).sort((a, b) => a - b);
  const reached = points.findIndex((x) => rise(x)[1] >= query.value - slack);
  const low = reached < 0 ? 1 : points[Math.max(reached - 1, 0)];
  const high = points.find((x) => rise(x)[0] > query.value + slack) ?? 1;
  return onGrid([low, Math.max(low, high)], steps.position, 1e-9, query.start);
}

/**
 * @param {Interval} range
 * @param {number} step
 * @param {number} hair Positive if the range is open at its ends.
 * @param {number} least
 * @returns {Interval}
 */
function onGrid([low, high], step, hair, least) {
  const last = Math.floor(high / step + 0.5 - hair);
  const first = Math.min(Math.ceil(low / step - 0.5 + hair), last);
  /** @param {number} steps */
  const position = (steps) => clamp(Number((steps * step).toFixed(12)), least);
  return [position(first), position(last)];
}

/**
 * @param {Answer} answer
 * @param {Steps} steps
 * @returns {Limit[]}
 */
function limitsOf(answer, steps) {
  const { query, reply } = answer;
  const slack = steps.value / 2 + NOISE;
  if (query.kind === "eval") {
    return [
      { tail: query.start, head: query.end, most: reply + slack, answer },
      { tail: query.end, head: query.start, most: slack - reply, answer },
    ];
  }
  // A move such as a choice says nothing exact about values.
  if (query.kind !== "cut") return [];
  const reach = steps.position / 2 + NOISE;
  // A rounded point lies within half a step of the true one, and 1 may mean "not enough cake".
  const short = {
    tail: query.start,
    head: Math.max(reply - reach, query.start),
    most: query.value + slack,
    answer,
  };
  const long = { tail: reply + reach, head: query.start, most: slack - query.value, answer };
  return long.tail < 1 ? [short, long] : [short];
}

/**
 * The answers' limits, with those of any valuation: F never falls, and rises by 1 in all.
 * @param {Answer[]} answers
 * @param {Steps} steps
 * @param {number[]} extra Further points that the graph should have.
 * @returns {Limit[]}
 */
function graph(answers, steps, extra = []) {
  const limits = answers.flatMap((answer) => limitsOf(answer, steps));
  const ends = limits.flatMap(({ tail, head }) => [tail, head]);
  const points = [...new Set([0, 1, ...extra, ...ends])].sort((a, b) => b - a);
  const rising = points.slice(1).map((head, k) => ({ tail: points[k], head, most: 0 }));
  return [{ tail: 0, head: 1, most: 1 }, { tail: 1, head: 0, most: -1 }, ...limits, ...rising];
}

/**
 * Bellman and Ford's method.
 * @param {Limit[]} limits
 * @param {number} source
 */
function shortestPaths(limits, source) {
  const distance = new Map([[source, 0]]);
  /** @type {Map<number, Limit>} */
  const came = new Map();
  // Sweeping to and fro follows a chain of answers in either direction in one pass.
  for (const sweep = [...limits]; ; sweep.reverse()) {
    let last = null;
    for (const limit of sweep) {
      const reach = (distance.get(limit.tail) ?? Infinity) + limit.most;
      if (reach < (distance.get(limit.head) ?? Infinity) - NOISE / 100) {
        distance.set(limit.head, reach);
        came.set(limit.head, limit);
        last = limit;
      }
    }
    const cycle = last && cycleBehind(last, came);
    if (!last || cycle) return { distance, cycle };
  }
}

/**
 * The answers on the cycle that the path to a limit starts from, if it has one.
 * @param {Limit} last
 * @param {Map<number, Limit>} came
 */
function cycleBehind(last, came) {
  /** @type {Set<Limit>} */
  const path = new Set();
  for (let limit = came.get(last.head); limit; limit = came.get(limit.tail)) {
    if (path.has(limit)) return [...path].slice([...path].indexOf(limit)).map(({ answer }) => answer);
    path.add(limit);
  }
  return null;
}
