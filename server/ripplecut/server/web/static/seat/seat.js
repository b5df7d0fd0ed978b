/** The whole seat, as a component that any page can mount: join, answer, see the result. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Answer, Ending, Invitation, Period, Result, Valuation } from "../types.js" */
/** @import { Spec } from "../valuation/families.js" */

import { cakeOf } from "../cake/cake.js";
import { address, patiently } from "../lib/api.js";
import { fill, focusHeading, h } from "../lib/dom.js";
import { points } from "../lib/numbers.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { button, card, deadEnd, hint, pageTitle } from "../lib/widgets.js";
import { lostLink, mailCard } from "../mail/card.js";
import { keepLink } from "../sharing/keep.js";
import { periodLinks } from "../sharing/periods.js";
import { valuationOf } from "../valuation/families.js";
import { drawingView } from "./draw.js";
import { elsewhereNotice, intro } from "./intro.js";
import { play } from "./play.js";
import { STEPS } from "./slider.js";

/**
 * @typedef {object} SeatOptions
 * @property {string} token
 * @property {HTMLElement} container
 * @property {boolean} [embedded] Leave out the title and the introduction, and answer by hand at once.
 * @property {Valuation} [valuation] Drawn on the cake, with the payoff of each piece.
 * @property {(value: number) => string} [payoff] Words for a piece's value under `valuation`.
 * @property {boolean} [enforce] If false, the allowed range is shown but any answer is sent.
 * @property {Partial<import("../types.js").Steps>} [steps]
 * @property {import("./play.js").Moves} [moves] Tried before the usual form.
 * @property {(answer: Answer) => string | null} [statement] Words for an answer that is a move.
 * @property {() => number | null} [deadline] When the page around the seat runs out of time, as `Date.now` counts.
 * @property {boolean} [verdict] Ask the person to accept or object.
 * @property {boolean} [files] Offer the result's downloads.
 * @property {boolean} [claims] Say why the result is fair.
 * @property {boolean} [trading] If false, stop at the first result although the session has negotiation.
 * @property {(points: number[]) => void} [onKnife] Called with where the knife is while a cut is being chosen.
 * @property {(result: Result) => void} [onResult] Called with the latest result while trading.
 * @property {(ending: Ending) => void} [onEnd]
 *   Called once the end of the session is on show. With trading, that is when it is agreed or closed.
 */

/** @typedef {"hand" | Spec} Way How a person has chosen to answer. */

/**
 * @param {SeatOptions} options
 * @returns {() => void} Call it to give up the connection and empty the container.
 */
export function mountSeat(options) {
  const seat = new SeatView(options);
  seat.open();
  return () => seat.unmount();
}

class SeatView {
  #options;
  #stop = () => {};
  #mounted = true;

  /** @param {SeatOptions} options */
  constructor(options) {
    this.#options = options;
  }

  async open() {
    const { token, embedded } = this.#options;
    const delayed = () =>
      this.#show(null, h("p", { class: "notice warning", role: "status" }, t("play.lost")));
    /** @type {Invitation | null} */
    const invitation = await patiently("api/v1/seat", { token }, delayed).catch(() => null);
    if (!this.#mounted) return;
    if (!invitation) return this.#showStale();
    const over = !["waiting", "running"].includes(invitation.status);
    const way = wayOf(invitation).get() ?? (embedded || over || invitation.cake.cells ? "hand" : null);
    if (way) this.#play(invitation, way);
    else this.#choose(invitation);
  }

  unmount() {
    this.#show(null);
    this.#mounted = false;
  }

  /**
   * @param {Invitation | null} invitation
   * @param {...(Child | Child[])} content
   */
  #show(invitation, ...content) {
    if (!this.#mounted) return;
    this.#stop();
    this.#stop = () => {};
    const body = h("div", { class: "stack" }, ...content);
    const title = invitation && !this.#options.embedded && seatTitle(invitation);
    const pageOf = (/** @type {Period} */ { token }) => address(`join#${token}`).href;
    const periods = title && periodLinks(invitation.periods ?? [], invitation.session, pageOf);
    fill(this.#options.container, title, periods, body);
    focusHeading(body);
  }

  #showStale() {
    this.#show(null, deadEnd(t("stale.heading"), t("stale.seat")), !this.#options.embedded && lostLink());
  }

  /** @param {Invitation} invitation */
  #choose(invitation) {
    const cake = cakeOf(invitation.cake);
    const way = wayOf(invitation);
    const drawing = remembered(`${keyOf(invitation)}.drawing`, false);
    /** @param {Way} chosen */
    const done = (chosen) => {
      way.set(chosen);
      drawing.set(null);
      this.#play(invitation, chosen);
    };
    /** @param {boolean} open */
    const turn = (open) => {
      drawing.set(open);
      this.#choose(invitation);
    };
    const drewElsewhere = invitation.resolution === 0 && !way.get();
    way.set(null);
    const place = { cake, seat: invitation.seat, key: keyOf(invitation) };
    if (drawing.get()) this.#show(invitation, drawingView(place, { done, back: () => turn(false) }));
    else {
      const choices = { byHand: () => done("hand"), draw: () => turn(true) };
      this.#show(invitation, drewElsewhere && elsewhereNotice(), intro(invitation, cake, choices));
    }
  }

  /**
   * @param {Invitation} invitation
   * @param {Way} way
   */
  #play(invitation, way) {
    const { token, valuation, embedded } = this.#options;
    const { payoff = (value) => t("play.payoff", { points: points(value) }) } = this.#options;
    const { seat: name, title } = invitation;
    const game = play({
      enforce: true,
      verdict: true,
      files: true,
      claims: true,
      ...this.#options,
      invitation,
      steps: { ...STEPS, ...this.#options.steps },
      key: keyOf(invitation),
      cake: cakeOf(invitation.cake, invitation.spans, invitation.rules?.burden, invitation.rules?.posts),
      drawn: way === "hand" ? undefined : valuationOf(way),
      payoff: (start, end) => (valuation ? payoff(valuation.eval(start, end)) : ""),
      keep: embedded ? undefined : () => keepLink({ token, name, title }),
      mail: embedded ? undefined : () => mailCard({ path: "api/v1/seat", token }),
      rechoose: embedded ? null : () => this.#choose(invitation),
      byHand: () => {
        wayOf(invitation).set("hand");
        this.#stop();
        this.open();
      },
      unseated: (reason) => (reason === "stale" ? this.#showStale() : this.#showReplaced(invitation)),
    });
    this.#show(invitation, game.element);
    this.#stop = game.stop;
  }

  /** @param {Invitation} invitation */
  #showReplaced(invitation) {
    const resume = button(t("replaced.resume"), () => this.open(), { class: "primary" });
    this.#show(invitation, card(t("replaced.heading"), h("p", {}, t("replaced.help")), resume));
  }
}

/**
 * Not the token: what was drawn and typed should outlast a reissued link.
 * @param {Invitation} invitation
 */
function keyOf({ session, seat }) {
  return `seat.${JSON.stringify([session, seat])}`;
}

/** @param {Invitation} invitation */
function wayOf(invitation) {
  return remembered(`${keyOf(invitation)}.way`, /** @type {Way | null} */ (null));
}

/** @param {Invitation} invitation */
function seatTitle({ title, seat }) {
  return h(
    "div",
    { class: "seat-title" },
    pageTitle(title || t("untitled")),
    hint(t("seat.you", { name: seat })),
  );
}
