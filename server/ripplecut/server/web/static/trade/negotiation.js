/**
 * A seat's side of a negotiation: the open offers, where the group stands, and the one move that the server has yet
 * to confirm. An offer or a vote is kept in the browser, and sent again, until it has been.
 */

/** @import { Player } from "../seat/player.js" */
/** @import { Interval } from "../types.js" */
/** @import { Shares } from "./deal.js" */

import { remembered } from "../lib/storage.js";
import { listOf, t, worded } from "../lib/text.js";
import { sameShares } from "./deal.js";

/**
 * @typedef {object} Offer
 * @property {number} offer
 * @property {string} by
 * @property {Shares} shares
 * @property {string} note
 * @property {number | null} gain
 * @property {Interval | null} gain_range
 * @property {string[]} waiting
 * @property {boolean} redivision
 * @property {string} key
 * @property {boolean} [begun] It moves a cell that has begun.
 * @property {boolean} [anyone] Its maker has put places up for whoever takes them first.
 * @property {Replan} [replan]
 *
 * @typedef {{ sentences: string[], joins: string[], leaves: string[], note: string, decided: boolean,
 *   closed?: number[] }} Replan
 *   A change that the host made, or proposes.
 * @typedef {{ revision: number, by: string, before: Shares, shares: Shares, begun?: boolean, replan?: Replan }} Trade
 *
 * @typedef {object} Agreement
 * @property {boolean} agreed
 * @property {boolean} closed
 * @property {Record<string, { verdict: "accept" | "object", note?: string }>} verdicts
 * @property {Trade[]} history
 * @property {number} [begun] How many cells have begun.
 * @property {string[]} [gone] Who has left.
 * @property {number} [tried] How many re-plans the host has tried out, and not carried through.
 * @property {string | null} [redividing]
 *
 * @typedef {{ type: "offer", shares: Shares, note: string, key: string, revision: number }
 *   | { type: "cover", places: number[], note: string, key: string, later: number[] }
 *   | { type: "vote", offer: number, accept: boolean }
 *   | { type: "suggest" | "redivide" | "revise" }} Move
 */

/**
 * That an offer waits for the reader, in a sentence.
 * @param {Offer} offer
 */
export function offerNews({ by, redivision, replan, anyone }) {
  const kind = replan ? "hostOffered" : redivision ? "redivided" : anyone ? "wanted" : "offered";
  return t(`news.${kind}`, { name: by });
}

const newKey = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

/** @type {(places: number[], note: string) => Move} */
const coverOf = ([place, ...later], note) => ({ type: "cover", places: [place], note, key: newKey(), later });

export class Negotiation {
  /** @type {Map<number, Offer>} */
  offers = new Map();
  /** @type {Agreement | null} */
  agreement = null;
  /** @type {{ shares: Shares, gain: number }[] | null} */
  suggestions = null;
  /** The latest thing that happened, in a sentence. */
  news = "";
  /** Why the last move was refused. */
  problem = "";
  /** @type {Move[]} That move, or each of the places that could not be put up. */
  refused = [];
  /** @type {Move | null} A move that must not be made twice, and so is not kept. */
  #once = null;
  #sent = false;
  #kept;
  #seen;
  #player;
  #me;
  #changed;

  /**
   * @param {Player} player
   * @param {string} key The seat's name in the browser's storage.
   * @param {string} me
   * @param {() => void} changed Called after a move, as the player's is after a message.
   */
  constructor(player, key, me, changed) {
    this.#changed = changed;
    this.#player = player;
    this.#me = me;
    this.#kept = remembered(`${key}.move`, /** @type {Move | null} */ (null));
    this.#seen = remembered(`${key}.seen`, { revision: 0, offers: /** @type {Offer[]} */ ([]) });
    player.listen((message) => this.#receive(message));
  }

  /** The move that the server has not yet confirmed. */
  get move() {
    return this.#once ?? this.#kept.get();
  }

  clearNews() {
    [this.news, this.problem, this.refused] = ["", "", []];
  }

  /**
   * False if an earlier move is still on its way, which the page says.
   * @param {Move} move
   */
  make(move) {
    if (this.move) return false;
    this.clearNews();
    if (["offer", "cover", "vote"].includes(move.type)) this.#kept.set(move);
    else this.#once = move;
    if (move.type !== "vote") this.suggestions = null;
    this.#send();
    this.#changed();
    return true;
  }

  /**
   * @param {Shares} shares
   * @param {string} note
   */
  offer(shares, note = "") {
    const revision = this.#player.ending?.result?.revision ?? 0;
    return this.make({ type: "offer", shares, note, key: newKey(), revision });
  }

  /**
   * Put places up, one after the other, so that each can go to another person.
   * @param {number[]} places
   * @param {string} note
   */
  cover(places, note) {
    return this.make(coverOf(places, note));
  }

  #send() {
    this.#sent = this.#player.upToDate && this.move !== null;
    if (this.#sent) this.#player.send({ ...this.move, later: undefined });
  }

  #confirm() {
    const { move } = this;
    const next = move?.type === "cover" && move.later.length ? coverOf(move.later, move.note) : null;
    [this.#once, this.#sent] = [null, false];
    this.#kept.set(next);
    if (next) this.#send();
  }

  /** @param {any} message */
  #receive(message) {
    const { move } = this;
    const awaits = (/** @type {Move["type"]} */ type) => this.#sent && move?.type === type;
    switch (message.type) {
      case "welcome":
        this.offers.clear();
        if (this.#sent && this.#once) this.#refuse(t("trade.dropped"));
        this.#sent = false;
        return;
      case "upToDate":
        this.#catchUp();
        this.#dropOutdated();
        return this.#send();
      case "offered":
        return this.#offered(message);
      case "settled":
        return this.#settled(message);
      case "agreement":
        return this.#agreement(message, awaits("redivide"));
      case "suggestions":
        this.suggestions = message.trades;
        return awaits("suggest") && this.#confirm();
      case "ask":
        return awaits("revise") && this.#confirm();
      case "refusal":
        return this.#sent && this.#refuse(message.message);
    }
  }

  /** An offer that waited while its seats traded would now move other things than its maker saw. */
  #dropOutdated() {
    const { move } = this;
    if (move?.type !== "offer") return;
    const since = this.agreement?.history.filter(({ revision }) => revision > move.revision) ?? [];
    const touching = since.filter(({ shares }) =>
      Object.keys(shares).some((seat) => Object.hasOwn(move.shares, seat)),
    );
    if (touching.some(({ shares }) => sameShares(shares, move.shares))) this.#confirm();
    else if (touching.length) this.#refuse(t("trade.outdated"));
  }

  /** @param {string} reason */
  #refuse(reason) {
    if (this.move) this.refused.push(this.move);
    this.#confirm();
    [this.news, this.problem] = ["", t("trade.refused", { reason })];
  }

  /** @param {Offer} offer */
  #offered(offer) {
    const [{ move }, me] = [this, this.#me];
    const fresh = !this.offers.has(offer.offer);
    this.offers.set(offer.offer, offer);
    if (move && "key" in move && move.key === offer.key) {
      this.#confirm();
      this.news = t(offer.anyone ? "news.putUp" : "news.sent");
    } else if (
      move?.type === "vote" &&
      move.offer === offer.offer &&
      move.accept &&
      !offer.waiting.includes(me)
    ) {
      this.#confirm();
      this.news = t("news.voted");
    } else if (move?.type === "redivide" && offer.redivision) {
      this.#confirm();
    } else if (fresh && this.#player.upToDate && offer.waiting.includes(me)) {
      this.news = offerNews(offer);
    }
    this.#remember();
  }

  /** @param {{ offer: number, outcome: string, key?: string, reason?: string }} settled */
  #settled({ offer, outcome, key, reason }) {
    const { move } = this;
    const ordinary = this.offers.get(offer)?.redivision === false;
    this.offers.delete(offer);
    if (move?.type === "vote" ? move.offer === offer : move && "key" in move && move.key === key)
      this.#confirm();
    if (reason && move?.type === "redivide") this.#confirm();
    // The offers that an adoption makes lapse are the lesser news.
    if (outcome !== "lapsed" || this.news !== t("news.adopted"))
      this.news = reason
        ? t(ordinary ? "news.lapsedFor" : "news.noRedivision", { reason: worded(reason).replace(/\.$/, "") })
        : t(`news.${outcome}`);
    this.#remember();
  }

  /**
   * @param {Agreement} agreement
   * @param {boolean} redividing Whether this seat has just asked for that.
   */
  #agreement(agreement, redividing) {
    const before = this.agreement;
    this.agreement = agreement;
    if (redividing && agreement.redividing === this.#me) this.#confirm();
    if (agreement.history.at(-1)?.revision !== before?.history.at(-1)?.revision) this.suggestions = null;
    if (this.#player.upToDate) this.#catchUp();
  }

  /** Tell of trades that this person has not been shown, and of their offers that ended while they were away. */
  #catchUp() {
    const seen = this.#seen.get();
    const trades = this.agreement?.history.filter(({ revision }) => revision > seen.revision) ?? [];
    const ended = seen.offers.filter(({ offer }) => !this.offers.has(offer));
    const names = [...new Set(trades.flatMap(({ shares }) => Object.keys(shares)))];
    if (trades.some(({ replan }) => replan))
      this.news = t(names.includes(this.#me) ? "news.replanned.own" : "news.replanned");
    else if (names.length)
      this.news = names.includes(this.#me) ? t("news.adopted") : t("news.traded", { names: listOf(names) });
    if (ended.some(({ shares }) => !trades.some((trade) => sameShares(trade.shares, shares))))
      this.news = t("news.ended");
    this.#seen.set({ revision: trades.at(-1)?.revision ?? seen.revision, offers: this.#ownOffers() });
  }

  #remember() {
    if (this.#player.upToDate) this.#seen.set({ ...this.#seen.get(), offers: this.#ownOffers() });
  }

  #ownOffers() {
    return [...this.offers.values()].filter(({ waiting }) => !waiting.includes(this.#me));
  }
}
