/**
 * Getting a person's values for every place to the server. They are kept in the browser until the server's own
 * record equals them, so it does not matter when the connection drops or the page is closed.
 */

/** @import { Player } from "../seat/player.js" */
/** @import { Query } from "../types.js" */
/** @import { Valued } from "./answers.js" */

import { remembered } from "../lib/storage.js";
import { sameValues } from "./answers.js";

export class Ballot {
  /** Why the server refused the last values. */
  problem = "";
  #asked = false;
  #pending;
  #player;
  #count;

  /**
   * @param {Player} player
   * @param {string} key The seat's name in the browser's storage.
   * @param {number} count How many places there are.
   */
  constructor(player, key, count) {
    this.#player = player;
    this.#count = count;
    this.#pending = remembered(`${key}.ballot`, /** @type {Valued[] | null} */ (null));
    player.listen((message) => {
      if (message.type === "welcome") this.#asked = false;
      if (message.type === "refusal" && this.#asked) this.#fail(message.message);
    });
  }

  /** Values that were sent from here, and that the server has not yet acknowledged in full. */
  get pending() {
    return this.#pending.get();
  }

  /** The values that the server has, or null until it has one for every place. */
  get stored() {
    return storedValues(this.#player.answered, this.#count);
  }

  /** @param {Valued[] | null} values Null gives up what is pending. */
  submit(values) {
    this.problem = "";
    this.#asked = false;
    this.#player.refusals.clear();
    this.#pending.set(values);
    this.act();
  }

  act() {
    const player = this.#player;
    const values = player.upToDate && !player.unacknowledged.length && this.pending;
    if (!values) return;
    const { questions, refusals } = player;
    const refused = questions.map(({ id }) => refusals.get(id)).find(Boolean);
    const { stored } = this;
    if (refused) this.#fail(refused.message);
    else if (stored && sameValues(stored, values)) this.#pending.set(null);
    else if (questions.length === this.#count) {
      this.#asked = false;
      player.answer(questions.map((query) => ({ query, ...values[placeOf(query, this.#count)] })));
    } else if (!this.#asked) {
      this.#asked = true;
      player.send({ type: "revise" });
    }
  }

  /** @param {string} problem */
  #fail(problem) {
    this.submit(null);
    this.problem = problem;
  }
}

/**
 * @param {Query} query
 * @param {number} count
 */
function placeOf({ start }, count) {
  return Math.round(start * count);
}

/**
 * The latest answer for each place, or null if one has none.
 * @param {import("../types.js").Answer[]} answers Oldest first.
 * @param {number} count
 * @returns {Valued[] | null}
 */
function storedValues(answers, count) {
  const values = Array(count).fill(null);
  for (const { query, reply, cannot } of answers) values[placeOf(query, count)] = { reply, cannot };
  return values.includes(null) ? null : values;
}
