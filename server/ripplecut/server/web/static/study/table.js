/** One period: the briefing, the seat, and what came of it. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Valuation } from "../types.js" */
/** @import { Screen, Seat, Send, Status, View } from "./types.js" */

import { cakeOf } from "../cake/cake.js";
import { badge, cakePicture, piecesOf } from "../cake/picture.js";
import { fill, h, say } from "../lib/dom.js";
import { duration, formatNumber, points } from "../lib/numbers.js";
import { listOf, t } from "../lib/text.js";
import { attempt, button, card, details, hint, problemLine } from "../lib/widgets.js";
import { shareText } from "../result/outcome.js";
import { mountSeat } from "../seat/seat.js";
import { questionnaire } from "./forms.js";
import { moveForms, moveStatement } from "./moves.js";
import { bonusOf, instructionsAgain, money, prose, setPrompts, tenthsOf, waitingCard } from "./parts.js";
import { othersTastes, ownTaste, shareWorth, valuationFrom } from "./tastes.js";

/** @param {Seat} seat */
function procedure({ instructions, procedure, rules }) {
  const words = instructions.length ? prose(instructions) : h("p", {}, procedure);
  return [words, ...rules.map((sentence) => h("p", {}, sentence))];
}

/**
 * @param {Seat} seat
 * @param {Cake} cake
 * @param {Valuation | undefined} valuation
 */
function briefing(seat, cake, valuation) {
  const bots = seat.others.filter(({ bot }) => bot).map(({ name }) => name);
  const others = t("table.others", { others: listOf(seat.others.map(({ name }) => name)) });
  const [induced, own] = seat.burden
    ? ["table.costs.help", "table.ownCosts"]
    : ["table.mine.help", "table.own"];
  return card(
    t("table.heading", { name: seat.name }),
    h("p", {}, others, " ", bots.length > 0 && t("table.bots", { names: listOf(bots), count: bots.length })),
    procedure(seat),
    valuation ? ownTaste(seat, cake, valuation) : cakePicture(cake, { label: cake.piece(0, 1) }).element,
    hint(t(valuation ? induced : own)),
    othersTastes(seat, cake).map(({ element }) => element),
  );
}

/**
 * The clock of the trading, and a way to end it sooner.
 * @param {View} view
 * @param {Send} send
 * @param {HTMLElement | undefined} worth
 */
function tradingBar({ period }, send, worth) {
  const [clock, problem] = [h("p"), problemLine()];
  const done = button(t("table.traded"), () =>
    attempt(problem, async () => {
      await send("trading/end", { period });
      done.replaceWith(h("p", { role: "status" }, t("table.traded.sent")));
    }),
  );
  const element = h("div", { class: "notice stack tight", hidden: true }, worth, clock, done, problem);
  /** @param {Status} status */
  function update({ trading, period_seconds_left }) {
    element.hidden = !trading;
    say(clock, t("table.trading", { time: duration(period_seconds_left ?? 0) }));
  }
  return { element, update };
}

/**
 * @param {View} view
 * @param {Seat} seat
 * @param {Send} send
 * @returns {Screen}
 */
export function playing(view, seat, send) {
  setPrompts(seat);
  const cake = cakeOf(seat.cake, null, false, seat.posts);
  const valuation = seat.curve ? valuationFrom(seat.curve) : undefined;
  const [container, aside, clock] = [h("div", { class: "stack" }), h("div", { class: "stack" }), hint("")];
  const phase = seat.phase_instructions.length > 0 && prose(seat.phase_instructions);
  /** @type {number | null} */
  let periodEnds = null;
  /** @type {(() => void) | null} */
  let unmount = null;

  /** @param {number} value */
  function payoff(value) {
    const tenths = tenthsOf(value);
    const paid = view.drawn_periods ? "table.paidIfDrawn" : "table.paid";
    return t(seat.burden ? "table.cost" : seat.paid && Number(view.per_point) ? paid : "table.payoff", {
      points: points(tenths / 1000),
      money: money(bonusOf(tenths, view), view.currency),
    });
  }

  function start() {
    if (unmount) return;
    // The seat's own result says why the division is fair, which would sway the ratings that follow.
    const onEnd = () => seat.negotiate || fill(container, waitingCard(t("table.ending")));
    const { token, enforce } = seat;
    /** @type {(start: number, end: number) => string} */
    const worth = (start, end) => (valuation ? payoff(valuation.eval(start, end)) : "");
    const others = othersTastes(seat, cake);
    /** @param {number[]} knives */
    const onKnife = (knives) => {
      for (const each of others) each.showKnives(knives);
    };
    const table = {
      onKnife,
      cake,
      valuation,
      payoff: worth,
      step: seat.steps.position,
      advice: seat.prompts !== "neutral",
    };
    unmount = mountSeat({
      moves: seat.moves ? moveForms(table) : undefined,
      statement: (answer) => (seat.moves ? moveStatement(answer, cake) : null),
      token,
      container,
      valuation,
      payoff,
      enforce,
      onEnd,
      onKnife,
      onResult: held?.show,
      steps: seat.steps,
      deadline: () => periodEnds,
      embedded: true,
      verdict: false,
      files: false,
      claims: false,
    });
    // The trading screen does not draw it.
    const mine = seat.negotiate && valuation ? [ownTaste(seat, cake, valuation)] : [];
    const tastes = [...mine, ...others.map(({ element }) => element)];
    const shown = tastes.length > 0 && h("div", { class: "card stack" }, tastes);
    fill(aside, shown, details(t("table.procedure"), phase, procedure(seat)));
  }

  const held =
    valuation &&
    shareWorth(seat.name, valuation, (pieces, value) => `${shareText({ pieces }, cake)}: ${payoff(value)}`);
  const trading = tradingBar(view, send, held?.element);
  const first = briefing(seat, cake, valuation);
  first.append(button(t("table.start"), start, { class: "primary" }), clock);
  if (seat.joined) start();
  else fill(container, seat.opens_phase && phase && card(t("instructions"), phase), first);
  return {
    content: [trading.element, container, aside, instructionsAgain(view)],
    update(status) {
      const { seconds_left, period_seconds_left } = status;
      trading.update(status);
      periodEnds = period_seconds_left === null ? null : Date.now() + 1000 * period_seconds_left;
      const [starts, ends] = [seconds_left ?? 0, period_seconds_left ?? Infinity];
      say(
        clock,
        t(ends < starts ? "timeLeft" : "table.startsIn", { time: duration(Math.min(starts, ends)) }),
      );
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
  const cake = cakeOf(seat.cake, null, false, seat.posts);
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
      valuation &&
        h(
          "span",
          { class: "amount" },
          points(mine && !seat.burden ? Number(seat.points) / 100 : tenthsOf(worth) / 1000),
        ),
    );
  });
  const pieces = piecesOf(seat.allocation, seat.names, seat.name);
  const result = card(
    t("review.heading", { points: formatNumber(Number(seat.points), 1) }),
    cakePicture(cake, { label: t("review.picture"), pieces, valuation }).element,
    !seat.paid && hint(t("review.unpaid")),
    valuation && hint(t(seat.burden ? "review.cost" : "review.worth")),
    h("ul", { class: "rows compact" }, rows),
  );
  const questions = questionnaire(view, send);
  return { ...questions, content: [result, ...questions.content] };
}
