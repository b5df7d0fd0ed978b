/** A seat on a cake of whole cells, in three screens: rate, check, and sent. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Asking, PlayOptions } from "../seat/play.js" */
/** @import { Player } from "../seat/player.js" */
/** @import { Valued } from "./answers.js" */
/** @import { Ratings } from "./levels.js" */

import { nouns, placesIn } from "../cake/grid.js";
import { localMoment } from "../lib/dates.js";
import { h, say, slot } from "../lib/dom.js";
import { duration } from "../lib/numbers.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { button, card, details, fileButton, hint } from "../lib/widgets.js";
import { personRow, waitingCard } from "../seat/parts.js";
import { privacyText } from "../seat/privacy.js";
import { fileView } from "../valuation/load.js";
import { answerForm, sameValues } from "./answers.js";
import { Ballot } from "./ballot.js";
import { briefing, consequences } from "./briefing.js";
import { rateScreen } from "./rate.js";
import { ratingList, terms } from "./summary.js";

/**
 * @typedef {object} Draft What a person is working on. It is kept until the server has it.
 * @property {"rate" | "check" | "sent"} screen
 * @property {Ratings} ratings
 * @property {Valued[]} [values] What to send, if not the ratings' own values.
 */

/**
 * @param {Player} player
 * @param {Grid} grid
 * @param {PlayOptions} options
 * @returns {Asking}
 */
export function visitView(player, grid, options) {
  const { key, invitation, embedded } = options;
  const { burden = false, closes } = player.rules;
  let form = answerForm(grid, player.rules, invitation.seat);
  const { levels } = form;
  const ballot = new Ballot(player, key, grid.places);
  const draft = remembered(`${key}.ratings`, /** @type {Draft | null} */ (null));
  const [stage, people, clock] = [h("div", { class: "stack" }), h("div", { class: "stack" }), h("span")];
  const [showStage, showPeople] = [slot(stage, { focus: true }), slot(people)];
  const ticker = setInterval(showClock, 1000);
  const words = nouns(grid);
  let resent = false;
  let loading = false;

  /** The ratings that the server has. Values do not tell "all loved" from "all fine", but this browser may. */
  function standing() {
    const [{ stored }, kept] = [ballot, draft.get()?.ratings];
    return stored && (kept && sameValues(form.valuesOf(kept), stored) ? kept : form.ratingsOf(stored));
  }

  /** @returns {Ratings} */
  function ratings() {
    const kept = draft.get();
    const unsent = kept && (kept.screen !== "sent" || ballot.pending || ballot.problem);
    return (unsent ? kept.ratings : standing()) ?? form.unmarked;
  }

  /** @param {Draft["screen"]} screen */
  function go(screen) {
    const kept = draft.get();
    // Answers that are finer than the levels stay as they are until a cell is painted.
    const values =
      kept && (kept.screen !== "sent" || ballot.problem)
        ? kept.values
        : (ballot.pending ?? ballot.stored ?? undefined);
    const next = { screen, ratings: ratings(), values };
    draft.set(next);
    ballot.problem = "";
    resent = screen === "sent" && player.ending !== null;
    if (screen === "sent") ballot.submit(values ?? form.valuesOf(next.ratings));
    options.refresh();
  }

  function discard() {
    resent = false;
    draft.set(null);
    ballot.submit(null);
    options.refresh();
  }

  function discardButton() {
    return button(t(player.ending ? "rate.toResult" : "rate.discard"), discard, { class: "quiet" });
  }

  function screen() {
    const wanted = draft.get()?.screen;
    if (wanted === "rate" || wanted === "check") return wanted;
    if (ballot.problem) return "check";
    if (ballot.pending) return player.connection === "lost" ? "unsent" : "sending";
    if (ballot.stored) return "sent";
    const answeredBefore = invitation.answered?.includes(invitation.seat);
    return answeredBefore && !player.upToDate ? "connecting" : "rate";
  }

  function rate() {
    const { stored } = ballot;
    const start = ratings();
    const approximate = stored && form.tooFine(stored);
    const state = player.ending ? "rate.afterResult" : approximate ? "rate.approximate" : "rate.changing";
    const notice =
      (stored || player.ending) && h("div", { class: "notice" }, h("p", {}, t(state)), discardButton());
    const texts = { notice, terms: terms(invitation, grid) };
    const edited = (/** @type {Ratings} */ next) => draft.set({ screen: "rate", ratings: next });
    return [
      !(player.ending && stored) && briefing(invitation, grid),
      rateScreen({
        grid,
        levels,
        reasons: form.reasons,
        burden,
        ...texts,
        edited,
        ratings: start,
        done: () => go("check"),
      }),
      !embedded && details(t("rate.fromFile"), hint(t("draw.formats")), fileButton(t("draw.load"), load)),
      // After the result it has its place on the main screen.
      !player.ending && options.mail?.(),
    ];
  }

  /** @param {File} file */
  function load(file) {
    /** @type {Parameters<typeof fileView>[2]["done"]} */
    const done = (_, { values: given, cannot }) => {
      const values = form.overPlaces(
        given.map((reply, cell) => ({ reply, ...(cannot.includes(cell) && { cannot: true }) })),
      );
      draft.set({ screen: "check", ratings: form.ratingsOf(values), values });
      back();
    };
    const back = () => {
      loading = false;
      options.refresh();
    };
    loading = true;
    const place = { cake: options.cake, seat: invitation.seat, burden, cells: grid.count };
    showStage("file", () => fileView(file, place, { done, back }));
  }

  function check() {
    const chosen = ratings();
    const used = new Set(chosen.filter(Boolean));
    return card(
      t("check.heading"),
      ratingList(grid, levels, chosen),
      used.size === 1 &&
        h("p", { class: "notice warning" }, t(used.has("cannot") ? "check.none" : "check.alike", words)),
      ballot.problem &&
        h("p", { class: "problem", role: "alert" }, t("check.refused", { reason: ballot.problem })),
      hint(terms(invitation, grid)),
      consequences(player.rules, grid),
      button(t("check.send"), () => go("sent"), { class: "primary" }),
      button(t("check.back"), () => go("rate")),
      (ballot.stored || player.ending) && discardButton(),
      !embedded && hint(privacyText(player.rules, grid)),
    );
  }

  function sent() {
    return [
      h(
        "section",
        { class: "card stack centred" },
        h("div", { class: "done", "aria-hidden": "true" }),
        h("h2", {}, t("sent.heading")),
        h("p", {}, t(embedded ? "sent.stay" : "sent.help")),
      ),
      options.mail?.(),
      people,
      card(
        t("sent.yours"),
        ratingList(grid, levels, ratings()),
        button(t("sent.change"), () => go("rate")),
      ),
      options.keep?.(),
    ];
  }

  /** @param {string} state */
  function waiting(state) {
    return waitingCard(
      t(`play.${state}`),
      state === "unsent" && [
        h("p", {}, t("play.unsent.help")),
        details(t("sent.yours"), ratingList(grid, levels, ratings())),
      ],
    );
  }

  function progress() {
    const { answered, waiting } = player.progress;
    const rows = invitation.seats.map((name) => {
      const [text, tone] = answered.includes(name) ? [t("sent.answered"), "good"] : [t("sent.waiting"), ""];
      return personRow(name, { seats: invitation.seats, me: invitation.seat }, { text, tone });
    });
    const next = !waiting.length
      ? t("sent.dividing")
      : closes
        ? t("sent.closes", { time: localMoment(closes) })
        : t("sent.next");
    const heading = t("sent.progress", { count: answered.length, seats: invitation.seats.length });
    return (
      answered.length > 0 &&
      card(heading, h("ul", { class: "rows compact" }, rows), h("p", { class: "hint", role: "status" }, next))
    );
  }

  function showClock() {
    const deadline = options.deadline?.();
    say(clock, deadline ? t("play.timeLeft", { time: duration((deadline - Date.now()) / 1000) }) : "");
  }

  function render() {
    if (loading) return;
    const now = screen();
    const build = { rate, check, sent }[/** @type {string} */ (now)] ?? (() => waiting(now));
    // The calendar keeps its own state. It is built again only if answers turn out to stand, or after a re-plan.
    const basis = now === "rate" ? [!ballot.stored, !player.ending, form.reasons] : ratings();
    showStage([now, ballot.problem, basis], build);
    showPeople(player.progress, progress);
    showClock();
  }

  return {
    element: h("div", { class: "stack" }, h("div", { class: "progress" }, clock), stage),
    act: () => ballot.act(),
    render,
    busy: () => !["sent", "connecting"].includes(screen()) && Boolean(draft.get()),
    unsent: () => Boolean(ballot.pending),
    revise: () => go("rate"),
    revised() {
      const done = resent;
      resent = false;
      return done;
    },
    worth() {
      const { stored } = ballot;
      return (
        stored &&
        ((piece) => {
          const sum = placesIn([piece], grid).reduce((total, place) => total + stored[place].reply, 0);
          return burden ? [-sum, -sum] : [sum, sum];
        })
      );
    },
    ratings: standing,
    rulesChanged() {
      form = answerForm(grid, player.rules, invitation.seat);
    },
    abandon() {
      const [kept, { stored }] = [draft.get(), ballot];
      const unsent = kept && (kept.screen !== "sent" || ballot.pending);
      const lost = Boolean(
        unsent && !(stored && sameValues(kept.values ?? form.valuesOf(kept.ratings), stored)),
      );
      ballot.submit(null);
      if (unsent) draft.set(null);
      return lost;
    },
    stop: () => clearInterval(ticker),
  };
}
