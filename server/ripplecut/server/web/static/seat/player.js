/** A seat's side of the conversation: what is asked, what stands, and what is yet to be acknowledged. */

/** @import { Answer, Ending, Invitation, Query, Steps } from "../types.js" */

import { remembered } from "../lib/storage.js";
import { t, worded } from "../lib/text.js";
import { Link } from "./link.js";
import { restingOn } from "./sums.js";

const ANSWERS_A_FRAME = 200;

/** @type {Record<string, string>} What a reply is called on the wire, where it is not a `point`. */
const REPLY_FIELDS = { eval: "value", choose: "choice" };

/** @typedef {Answer & { message: string, conflicts: Answer[] }} Refusal */

export class Player {
  /** @type {"connecting" | "open" | "lost" | "replaced" | "stale"} */
  connection = "connecting";
  /** Since the last welcome, all that the server had to tell has come: the open queries, or the open offers. */
  upToDate = false;
  started = false;
  /** With whole cells, who has answered and who has not. */
  progress = { answered: /** @type {string[]} */ ([]), waiting: /** @type {string[]} */ ([]) };
  /** The seat has timed out, or a stand-in has taken over. */
  closed = false;
  round = 0;
  /** @type {number | null} */
  deadline = null;
  /** @type {Answer[]} */
  answered = [];
  /** @type {Map<number, Refusal>} */
  refusals = new Map();
  /** @type {Set<number>} */
  retracting = new Set();
  /** Why the server would not take an answer back. */
  objection = "";
  /** @type {Ending | null} */
  ending = null;
  /** @type {Map<number, Query>} */
  #open = new Map();
  /** @type {Map<number, number>} The round in which each query came. */
  #rounds = new Map();
  /** @type {((message: any) => void)[]} */
  #listeners = [];
  #outbox;
  #takenBack;
  /** While the person answers afresh, the answers up to this id neither limit nor give the new ones. */
  #revisedAfter = 0;
  #link;
  #changed;
  #timeout;

  /**
   * @param {object} seat
   * @param {string} seat.token
   * @param {string} seat.key Its name in the browser's storage.
   * @param {Invitation} seat.invitation
   * @param {Steps | null} seat.steps Null if its answers are exact.
   * @param {boolean} seat.moves Whether it can make a protocol's own moves.
   * @param {() => void} changed
   */
  constructor({ token, key, invitation, steps, moves }, changed) {
    this.steps = steps ?? { value: 0, position: 0 };
    this.rules = invitation.rules ?? {};
    this.#timeout = invitation.answer_timeout;
    const { value, position } = this.steps;
    const extras = { ...(position !== value && { position_resolution: position }), ...(moves && { moves }) };
    this.#outbox = remembered(`${key}.outbox`, /** @type {Answer[]} */ ([]));
    this.#takenBack = remembered(`${key}.takenBack`, /** @type {Answer[]} */ ([]));
    this.#changed = changed;
    const received = (/** @type {any} */ message) => {
      this.#receive(message);
      this.#tell(message);
      // Where the group stands is the last of what a hello draws.
      if (!this.upToDate && ["progress", "agreement"].includes(message.type)) {
        this.upToDate = true;
        this.#tell({ type: "upToDate" });
      }
      changed();
    };
    this.#link = new Link({ type: "hello", token, resolution: value, ...extras }, received, () => {
      [this.connection, this.upToDate] = ["lost", false];
      changed();
    });
  }

  /** Answers that were given here, and that the server has not yet acknowledged. */
  get unacknowledged() {
    return this.#outbox.get();
  }

  /** The queries that still need an answer, oldest first. */
  get questions() {
    const given = new Set(this.unacknowledged.map(({ query }) => query.id));
    return [...this.#open.values()].filter(({ id }) => !given.has(id)).sort((a, b) => a.id - b.id);
  }

  /** Every answer that stands or is on its way, oldest first. */
  get standing() {
    return [...this.answered, ...this.unacknowledged].filter(({ query }) => query.id > this.#revisedAfter);
  }

  /** A question that is open because the person took its answer back, with the reply that they had given. */
  get correction() {
    const { questions } = this;
    for (const { query, reply } of this.#takenBack.get()) {
      const again = questions.find((each) => sameQuestion(each, query));
      if (again) return { query: again, reply };
    }
    return undefined;
  }

  /** @param {Answer[]} answers */
  answer(answers) {
    const uncorrected = (/** @type {Answer} */ old) =>
      !answers.some(({ query }) => sameQuestion(query, old.query));
    const left = this.#takenBack.get().filter(uncorrected);
    this.#takenBack.set(left.length ? left : null);
    this.objection = "";
    for (const { query } of answers) this.refusals.delete(query.id);
    this.#outbox.set([...this.unacknowledged, ...answers]);
    if (this.connection === "open") this.#send(answers);
    this.#changed();
  }

  /** @param {number} id */
  retract(id) {
    this.retracting.add(id);
    this.send({ type: "retract", id });
    this.#changed();
  }

  /**
   * Whether the session's rules may still let an answer be taken back.
   * @param {Answer} answer
   */
  mayRetract({ query }) {
    const { retract = "any" } = this.rules;
    return retract === "any" || (retract === "round" && this.#rounds.get(query.id) === this.round);
  }

  /**
   * Retract an answer in order to correct it, together with what was derived from it.
   * @param {Answer} answer
   */
  takeBack(answer) {
    this.#takenBack.set([answer, ...this.#takenBack.get()]);
    for (const { query } of [answer, ...restingOn(this.answered, answer)]) this.retract(query.id);
  }

  /**
   * Send a message if the seat is connected. The caller sends it again if it must arrive.
   * @param {object} message
   */
  send(message) {
    if (this.connection === "open") this.#link.send(message);
  }

  /**
   * Hear every message, and two of this class's own: `upToDate`, and `refusal` for an error that is about no query.
   * @param {(message: any) => void} listener
   */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /** @param {object} message */
  #tell(message) {
    for (const listener of this.#listeners) listener(message);
  }

  leave() {
    this.#link.close();
  }

  /** @param {Answer[]} answers */
  #send(answers) {
    const replies = answers.map(({ query, reply, ...marks }) => ({
      id: query.id,
      [REPLY_FIELDS[query.kind] ?? "point"]: reply,
      ...marks,
    }));
    for (let k = 0; k < replies.length; k += ANSWERS_A_FRAME) {
      this.#link.send({ type: "answer", answers: replies.slice(k, k + ANSWERS_A_FRAME) });
    }
  }

  /**
   * Take answers out of the outbox, and return them.
   * @param {number[]} ids
   */
  #settle(ids) {
    const all = this.unacknowledged;
    const rest = all.filter(({ query }) => !ids.includes(query.id));
    this.#outbox.set(rest.length ? rest : null);
    return all.filter((answer) => !rest.includes(answer));
  }

  /** @param {number[]} ids */
  #close(ids) {
    for (const id of ids) this.#open.delete(id);
    return this.#settle(ids);
  }

  /** @param {any} message */
  #receive(message) {
    switch (message.type) {
      case "welcome":
        return this.#welcome(message);
      case "ask":
        for (const query of message.queries) {
          this.#open.set(query.id, query);
          this.#rounds.set(query.id, message.round);
        }
        if (message.revising) this.#revisedAfter = Math.min(...this.#open.keys()) - 1;
        this.started = true;
        this.round = message.round;
        this.deadline =
          typeof message.expires_in === "number" ? Date.now() + 1000 * message.expires_in : null;
        return;
      case "ack":
        if (message.final !== undefined) this.#rounds.clear();
        // Each answer starts the clock again.
        if (message.ids.length) this.deadline = this.#timeout && Date.now() + 1000 * this.#timeout;
        return this.answered.push(...this.#close(message.ids));
      case "withdrawn":
        return this.#close(message.ids);
      case "retracted":
        this.answered = this.answered.filter(({ query }) => query.id !== message.id);
        this.retracting.delete(message.id);
        return this.refusals.clear();
      case "progress":
        this.progress = message;
        return;
      case "error":
        return this.#error(message);
      case "result":
        this.ending = message;
        if (message.result && this.rules.negotiate) return;
        this.#outbox.set(null);
        return this.leave();
    }
  }

  /** @param {{ status: string, resolution: number, answered: Answer[] }} welcome */
  #welcome({ status, resolution, answered }) {
    [this.connection, this.upToDate] = ["open", false];
    this.started = status !== "waiting";
    // A seat that once rounded more coarsely cannot become finer.
    if (resolution > this.steps.value) this.steps = { value: resolution, position: resolution };
    this.answered = answered;
    this.#open.clear();
    this.#settle(answered.map(({ query }) => query.id));
    this.#send(this.unacknowledged);
    for (const id of this.retracting) this.#link.send({ type: "retract", id });
  }

  /** @param {{ code: string, message: string, id?: number, conflicts?: Answer[] }} error */
  #error({ code, message: reason, id, conflicts = [] }) {
    const message = worded(reason, code);
    if (code === "replaced" || code === "bad_token") {
      this.connection = code === "replaced" ? "replaced" : "stale";
      this.leave();
    } else if (code === "seat_closed") {
      this.closed = true;
      this.#outbox.set(null);
      this.#tell({ type: "refusal", message });
    } else if (["unavailable", "rate_limited", "hello_required"].includes(code)) {
      this.#link.retry();
    } else if (id !== undefined) {
      if (this.retracting.delete(id)) this.objection = t("answer.stands", { reason: message });
      const [answer] = this.#settle([id]);
      if (answer) this.refusals.set(id, { ...answer, message, conflicts });
    } else {
      this.#tell({ type: "refusal", message });
    }
  }
}

/**
 * Whether two queries ask the same, whatever their ids.
 * @param {Query} a
 * @param {Query} b
 */
function sameQuestion(a, b) {
  const asked = (/** @type {Query} */ query) => (query.kind === "eval" ? query.end : query.value);
  return a.kind === b.kind && a.start === b.start && asked(a) === asked(b);
}
