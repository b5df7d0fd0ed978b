/** One period: the briefing, the seat, and what came of it. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Valuation } from "../types.js" */
/** @import { Screen, Seat, Send, View } from "./types.js" */

import { cakeOf } from "../cake/cake.js";
import { badge, cakePicture, piecesOf } from "../cake/picture.js";
import { fill, h, say } from "../lib/dom.js";
import { duration, formatNumber, points } from "../lib/numbers.js";
import { listOf } from "../lib/text.js";
import { button, card, details, hint } from "../lib/widgets.js";
import { shareText } from "../result/outcome.js";
import { mountSeat } from "../seat/seat.js";
import { valuationOf } from "../valuation/families.js";
import { questionnaire } from "./forms.js";
import { instructionsAgain, money, prose, waitingCard } from "./parts.js";
import { t } from "./text.js";

/** @param {number[]} curve */
function valuationFrom(curve) {
  return valuationOf({ family: "steps", heights: curve.slice(1).map((level, k) => level - curve[k]) });
}

/**
 * @param {Cake} cake
 * @param {string} heading
 * @param {Valuation} valuation
 */
function taste(cake, heading, valuation) {
  const parts = Array.from({ length: 10 }, (_, k) => points(valuation.eval(k / 10, (k + 1) / 10)));
  const label = t("table.parts", { parts: parts.join("; ") });
  const picture = cakePicture(cake, { label, valuation }).element;
  return h("div", { class: "stack tight" }, h("h3", {}, heading), picture);
}

/**
 * @param {Seat} seat
 * @param {Cake} cake
 */
function othersTastes({ others }, cake) {
  return others.flatMap(({ name, curve }) =>
    curve ? [taste(cake, t("table.theirs", { name }), valuationFrom(curve))] : [],
  );
}

/** @param {Seat} seat */
function procedure({ instructions, procedure }) {
  return instructions.length ? prose(instructions) : h("p", {}, procedure);
}

/**
 * @param {Seat} seat
 * @param {Cake} cake
 * @param {Valuation | undefined} valuation
 */
function briefing(seat, cake, valuation) {
  const bots = seat.others.filter(({ bot }) => bot).map(({ name }) => name);
  const others = t("table.others", { others: listOf(seat.others.map(({ name }) => name)) });
  return card(
    t("table.heading", { name: seat.name }),
    h("p", {}, others, " ", bots.length > 0 && t("table.bots", { names: listOf(bots), count: bots.length })),
    procedure(seat),
    valuation
      ? taste(cake, t("table.mine"), valuation)
      : cakePicture(cake, { label: cake.piece(0, 1) }).element,
    hint(t(valuation ? "table.mine.help" : "table.own")),
    othersTastes(seat, cake),
  );
}

/**
 * @param {View} view
 * @param {Seat} seat
 * @returns {Screen}
 */
export function playing(view, seat) {
  const cake = cakeOf(seat.cake);
  const valuation = seat.curve ? valuationFrom(seat.curve) : undefined;
  const [container, aside, clock] = [h("div"), h("div", { class: "stack" }), hint("")];
  /** @type {(() => void) | null} */
  let unmount = null;

  /** @param {number} value */
  function payoff(value) {
    const amount = money((100 * value * Number(view.per_point)).toFixed(view.decimals), view.currency);
    return t(Number(view.per_point) ? "table.paid" : "table.payoff", {
      points: points(value),
      money: amount,
    });
  }

  function start() {
    if (unmount) return;
    // The seat's own result says why the division is fair, which would sway the ratings that follow.
    const onEnd = () => fill(container, waitingCard(t("table.ending")));
    const { token, enforce } = seat;
    unmount = mountSeat({
      token,
      container,
      valuation,
      payoff,
      enforce,
      onEnd,
      embedded: true,
      verdict: false,
    });
    const tastes = othersTastes(seat, cake);
    const shown = tastes.length > 0 && h("div", { class: "card stack" }, tastes);
    fill(aside, shown, details(t("table.procedure"), procedure(seat)));
  }

  const first = briefing(seat, cake, valuation);
  first.append(button(t("table.start"), start, { class: "primary" }), clock);
  if (seat.joined) start();
  else fill(container, first);
  return {
    content: [container, aside, instructionsAgain(view)],
    update({ seconds_left }) {
      say(clock, t("table.startsIn", { time: duration(seconds_left ?? 0) }));
      if (!seconds_left) start();
    },
    stop: () => unmount?.(),
  };
}

/**
 * @param {View} view
 * @param {Seat} seat
 * @param {Send} send
 * @returns {Screen}
 */
export function review(view, seat, send) {
  const cake = cakeOf(seat.cake);
  const valuation = seat.curve ? valuationFrom(seat.curve) : undefined;
  const shares = seat.allocation.toSorted((a, b) => (a.pieces[0]?.[0] ?? 2) - (b.pieces[0]?.[0] ?? 2));
  const rows = shares.map((share) => {
    const mine = share.seat === seat.name;
    const worth = share.pieces.reduce((sum, piece) => sum + (valuation?.eval(...piece) ?? 0), 0);
    const name = h("strong", {}, mine ? t("review.you", { name: share.seat }) : share.seat);
    return h(
      "li",
      { class: "row" },
      badge(seat.names.indexOf(share.seat), share.seat.replace(/\D/g, "")),
      h("div", { class: "grow" }, name, hint(shareText(share, cake))),
      valuation && h("span", { class: "amount" }, points(mine ? Number(seat.points) / 100 : worth)),
    );
  });
  const pieces = piecesOf(seat.allocation, seat.names, seat.name);
  const result = card(
    t("review.heading", { points: formatNumber(Number(seat.points), 1) }),
    cakePicture(cake, { label: t("review.picture"), pieces, valuation }).element,
    valuation && hint(t("review.worth")),
    h("ul", { class: "rows compact" }, rows),
  );
  const { content, update } = questionnaire(view, send);
  return { content: [result, ...content], update };
}
