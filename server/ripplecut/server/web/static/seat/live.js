/** A seat on a cake that can be cut anywhere: round after round, answered by hand or from a drawing. */

/** @import { Answer, Invitation, Query, Valuation } from "../types.js" */
/** @import { Asking, PlayOptions } from "./play.js" */
/** @import { Player } from "./player.js" */

import { cakePicture } from "../cake/picture.js";
import { api } from "../lib/api.js";
import { assign, h, say, slot } from "../lib/dom.js";
import { duration } from "../lib/numbers.js";
import { listOf, t } from "../lib/text.js";
import { button, card, hint } from "../lib/widgets.js";
import { answerList } from "./answers.js";
import { keepAwake } from "./awake.js";
import { allowed, fitting } from "./consistency.js";
import { waitingCard } from "./parts.js";
import { nextScreen, questionForm } from "./question.js";
import { derivedAnswer, measured } from "./sums.js";

/** How many seconds pass between two looks at who is being waited for, once the rounds have begun. */
const LOOK_EVERY = 3;

/**
 * @param {Player} player
 * @param {PlayOptions} options
 * @returns {Asking}
 */
export function liveView(player, options) {
  const { token, cake, drawn } = options;
  const [progress, clock, awaited, problem] = [h("span"), h("span"), hint(""), h("p")];
  assign(problem, { class: "problem", role: "status" });
  const stage = h("div");
  const record = h("div", { class: "stack" });
  const [showStage, showRecord] = [slot(stage, { focus: true }), slot(record)];
  const ticker = setInterval(tick, 1000);
  const letSleep = drawn && keepAwake();
  let ticks = 0;
  let looking = false;

  let revising = false;
  player.listen((message) => {
    if (message.type === "result") letSleep?.();
    if (message.type === "refusal" && !player.ending && !player.closed) player.objection = message.message;
    if (message.type !== "ask" || !message.revising) return;
    revising = true;
    // A drawing says what the person used to want.
    if (drawn) options.byHand();
  });

  function act() {
    if (player.connection !== "open" || player.closed || (drawn && revising)) return;
    const questions = player.questions.filter(({ id }) => !player.refusals.has(id));
    if (drawn) {
      if (questions.length)
        player.answer(questions.map((query) => ({ query, reply: replyOf(drawn, query) })));
    } else if (options.enforce && !player.retracting.size && !player.correction) {
      const answer = derivedAnswer(player.standing, questions, player.steps);
      if (answer) player.answer([answer]);
    }
  }

  function render() {
    const { answered, closed, round, ending } = player;
    const count = drawn ? 0 : player.questions.length;
    const stands = ending ? "play.afterResult" : count ? "play.toGo" : "play.round";
    say(progress, round ? t(stands, { round, count }) : "");
    say(problem, player.objection);
    renderStage();
    showRecord(
      [answered.map((answer) => [answer.query.id, player.mayRetract(answer)]), closed, round, !ending],
      () => [
        answered.length > 0 &&
          !ending &&
          card(
            t(drawn ? "play.drawnAnswers" : "play.answers", { count: answered.length }),
            answerList(answered, cake, drawn || closed ? undefined : player, {
              byHand: !drawn,
              words: options.statement,
            }),
          ),
        !answered.length &&
          !closed &&
          !ending &&
          options.rechoose &&
          button(t("play.rechoose"), options.rechoose, { class: "quiet" }),
      ],
    );
    showClock();
  }

  function renderStage() {
    const { questions, refusals, correction } = player;
    const refused = questions.map(({ id }) => refusals.get(id)).find(Boolean);
    if (player.closed)
      return showStage("closed", () => card(t("play.closed"), h("p", {}, t("play.closed.help"))));
    if (drawn && refused) return showStage(refused, () => mismatchCard(drawn, refused.conflicts));
    // Until what was taken back is asked again, any other question would invite the correction.
    if (player.retracting.size) return showStage("retracting", () => waiting("retracting"));
    if (!drawn && questions.length) {
      const standing = player.standing.map(({ query }) => query.id).sort();
      const move = options.moves?.(questions, player);
      if (move) return showStage([move.ids, standing, refused], move.build);
      const queries = correction ? [correction.query] : nextScreen(questions, player.standing);
      return showStage([queries.map(({ id }) => id), standing, refused], () =>
        questionForm(queries, player, options),
      );
    }
    const state = waitingState();
    showStage(state, () => waiting(state));
  }

  function waitingState() {
    const unsent = player.unacknowledged.length > 0;
    if (unsent && player.connection === "lost") return "unsent";
    // A drawing answers many times a second, and the screen would flicker.
    if (unsent && !drawn) return "sending";
    if (player.connection !== "open") return "connecting";
    return player.started ? "waiting" : "lobby";
  }

  /**
   * @param {Valuation} valuation
   * @param {Answer[]} conflicts
   */
  function mismatchCard(valuation, conflicts) {
    const replace = () => {
      const differing = player.answered.filter(({ query, reply }) => reply !== replyOf(valuation, query));
      for (const { query } of differing) player.retract(query.id);
    };
    return card(
      t("play.mismatch"),
      answerList(conflicts, cake),
      button(t("play.mismatch.replace"), replace, { class: "primary" }),
      options.rechoose && button(t("play.rechoose"), options.rechoose),
    );
  }

  /** @param {string} state */
  function waiting(state) {
    const valuation = drawn ?? options.valuation;
    const forOthers = state === "lobby" || state === "waiting";
    say(awaited, "");
    ticks = 0;
    return waitingCard(
      t(`play.${state}`),
      forOthers && awaited,
      state === "unsent" && h("p", {}, t("play.unsent.help")),
      (forOthers || drawn) && h("p", {}, t(drawn ? "play.keepOpen" : "play.stay")),
      valuation && cakePicture(cake, { label: t("draw.picture"), valuation }).element,
    );
  }

  function showClock() {
    const own = !player.closed && player.questions.length > 0 && player.deadline;
    const deadline = Math.min(own || Infinity, options.deadline?.() ?? Infinity);
    const seconds = (deadline - Date.now()) / 1000;
    say(clock, deadline < Infinity ? t("play.timeLeft", { time: duration(seconds) }) : "");
  }

  async function tick() {
    showClock();
    const due = ticks++ % LOOK_EVERY === 0 || !player.started;
    if (!due || !awaited.isConnected || looking || document.hidden) return;
    looking = true;
    /** @type {Invitation | null} */
    const now = await api("api/v1/seat", { token }).catch(() => null);
    looking = false;
    if (!now) return;
    if (now.status !== "waiting" && !player.started) {
      player.started = true;
      renderStage();
    }
    const names = (now.waiting ?? []).filter((name) => name !== now.seat);
    const idle = now.waiting?.length === 0 && !options.embedded ? t("play.thinking") : "";
    const key = player.started ? "play.awaited" : "play.absent";
    say(awaited, names.length ? t(key, { names: listOf(names) }) : idle);
  }

  return {
    element: h(
      "div",
      { class: "stack" },
      h("div", { class: "progress" }, progress, clock),
      problem,
      stage,
      record,
    ),
    act,
    render,
    unsent: () => player.unacknowledged.length > 0,
    busy: () => !drawn && !player.closed && player.questions.length + player.unacknowledged.length > 0,
    revise: (negotiation) => negotiation.make({ type: "revise" }),
    revised() {
      const done = revising && player.upToDate;
      if (done) revising = false;
      return done;
    },
    worth() {
      const known = drawn ?? options.valuation;
      const answers = known ? [] : fitting(measured(player.standing), player.steps);
      return ([start, end]) => {
        const [least, most] = known
          ? [known.eval(start, end), known.eval(start, end)]
          : allowed(answers, { id: 0, kind: "eval", start, end }, player.steps);
        return player.rules.burden ? [-most, -least] : [least, most];
      };
    },
    stop() {
      letSleep?.();
      clearInterval(ticker);
    },
  };
}

/**
 * @param {Valuation} valuation
 * @param {Query} query
 */
function replyOf(valuation, query) {
  return query.kind === "eval"
    ? valuation.eval(query.start, query.end)
    : valuation.cut(query.start, query.value);
}
