/** The result of a session whose seats can trade: offers, the division as it stands, and the agreement. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Asking, PlayOptions } from "../seat/play.js" */
/** @import { Player } from "../seat/player.js" */
/** @import { Ending, Result } from "../types.js" */
/** @import { Negotiation } from "./negotiation.js" */
/** @import { Own } from "./offers.js" */

import { focusHeading, h, say, slot } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { button, card, confirmed, hint } from "../lib/widgets.js";
import { verdictForm } from "../result/verdict.js";
import { keepsakes, ownOutcome, ownResult } from "../seat/ending.js";
import { composer } from "./compose.js";
import { offerCard, suggestionsCard } from "./offers.js";
import { historyCard, verdictList } from "./record.js";

/** A calendar with more cells than this comes after the buttons, which nobody would find below it. */
const LONG_CALENDAR = 62;
/** For how many milliseconds news stays in view, wherever the page is scrolled to. */
const NEWS_IN_VIEW = 8000;

/**
 * @param {Player} player
 * @param {Negotiation} negotiation
 * @param {Asking} asking
 * @param {PlayOptions} options
 */
export function tradingTable(player, negotiation, asking, options) {
  const { token, invitation, cake } = options;
  const news = h("p", { class: "notice news", role: "status" });
  const problem = h("p", { class: "notice bad news", role: "alert" });
  const [stage, reminder, banner, offers, yours, division, verdicts, changes, history, rest] = Array.from(
    { length: 10 },
    part,
  );
  const bulletin = h("div", { class: "bulletin" }, news, problem);
  const verdict = verdictForm(token, invitation, verdicts.element);
  const deciding = h("div", { class: "stack" });
  const showDeciding = slot(deciding);
  const long = (cake.grid?.count ?? 0) > LONG_CALENDAR;
  const middle = long ? [deciding, division.element] : [division.element, deciding];
  const overview = h(
    "div",
    { class: "stack" },
    reminder.element,
    banner.element,
    offers.element,
    yours.element,
    middle,
    history.element,
    rest.element,
  );
  const element = h("div", { class: "stack" }, bulletin, stage.element);
  let composing = false;
  /** The person has put open questions aside, to look at the division. */
  let postponed = false;
  let shown = "";
  let fading = 0;

  /**
   * @param {string} text
   * @param {string} fault
   */
  function announce(text, fault) {
    if (text + fault === bulletin.textContent) return;
    say(news, text);
    say(problem, fault);
    bulletin.classList.add("fresh");
    clearTimeout(fading);
    fading = setTimeout(() => bulletin.classList.remove("fresh"), NEWS_IN_VIEW);
  }

  /** @param {() => unknown} action */
  const then = (action) => async () => {
    await action();
    options.refresh();
  };

  /** @type {(key: string, aside: boolean) => HTMLElement} */
  const postponer = (key, aside) =>
    button(
      t(key),
      then(() => {
        postponed = aside;
      }),
      { class: !aside && "primary" },
    );

  /** @param {Own} outcome */
  function changeCard({ me }) {
    const busy = negotiation.agreement?.redividing;
    const compose = () => {
      [composing, negotiation.news, negotiation.problem] = [true, "", ""];
    };
    const revise = () => {
      [negotiation.news, negotiation.problem] = ["", ""];
      asking.revise(negotiation);
    };
    const redivide = async () => {
      if (await confirmed(t("change.redivide.ask"), t("change.redivide.yes")))
        negotiation.make({ type: "redivide" });
    };
    /** @type {(key: string, action: () => unknown) => HTMLElement} */
    const choice = (key, action) =>
      h(
        "button",
        { type: "button", class: "choice go", onclick: then(action) },
        h("span", {}, h("strong", {}, t(key)), h("span", { class: "hint" }, t(`${key}.help`))),
      );
    return card(
      t("change.heading"),
      hint(t("change.help")),
      h("div", { class: "choices" }, choice("change.offer", compose), choice("change.plans", revise)),
      h(
        "div",
        { class: "actions" },
        button(
          t("change.suggest"),
          then(() => negotiation.make({ type: "suggest" })),
        ),
        !busy && button(t("change.redivide"), then(redivide)),
      ),
      busy &&
        h(
          "p",
          { class: "notice", role: "status" },
          t(busy === me ? "change.redividing.own" : "change.redividing", { name: busy }),
        ),
    );
  }

  /**
   * @param {Ending} ending
   * @param {Own} outcome
   */
  function renderOverview(ending, outcome) {
    const { result, me, ratings } = outcome;
    const { agreement, suggestions } = negotiation;
    const { agreed = false, closed = false } = agreement ?? {};
    const seated = result.allocation.some(({ seat }) => seat === me);
    const state = closed ? (agreed ? "closedAgreed" : "closed") : agreed && "agreed";
    banner.show(
      state,
      () =>
        state &&
        h(
          "div",
          { class: `notice ${agreed ? "good" : ""}` },
          h("h2", {}, t(`agreement.${state}`)),
          h("p", {}, t(closed ? "agreement.closed.help" : "agreement.agreed.help")),
        ),
    );
    const open = [...negotiation.offers.values()];
    const dismiss = then(() => {
      negotiation.suggestions = null;
    });
    offers.show([open, suggestions, result.revision], () => [
      suggestions && suggestionsCard(negotiation, outcome, dismiss),
      ...open.map((offer) => offerCard(offer, negotiation, outcome)),
    ]);
    /** @type {ReturnType<typeof ownResult> | undefined} */
    let cards;
    const built = () => {
      cards ??= ownResult(outcome, options);
      return cards;
    };
    yours.show([result, ratings], () => built().yours);
    division.show([result], () => built().division);
    rest.show([result, ending.digest], () => [
      ...built().why,
      ...keepsakes(outcome, ending, player, options),
    ]);
    verdicts.show(agreement?.verdicts, () => agreement && verdictList(agreement, outcome));
    if (agreement) verdict.show(new Map(Object.entries(agreement.verdicts)).get(me)?.verdict);
    changes.show(agreement?.redividing, () => changeCard(outcome));
    showDeciding([seated, closed], () =>
      seated && !closed ? [verdict.element, changes.element] : card(t("agreement.who"), verdicts.element),
    );
    history.show(agreement?.history.at(-1)?.revision, () => agreement && historyCard(agreement, outcome));
  }

  /** @param {Ending & { result: Result }} ending */
  function render(ending) {
    const outcome = ownOutcome(ending.result, asking, options);
    const closed = negotiation.agreement?.closed;
    const asked = !closed && asking.busy();
    postponed &&= asked;
    const answering = asked && !postponed;
    if (!asked && !negotiation.move && asking.revised()) negotiation.make({ type: "suggest" });
    const { move } = negotiation;
    const waiting = move && t(player.connection === "open" ? `trade.sending.${move.type}` : "trade.unsent");
    announce(waiting || negotiation.news, negotiation.problem);
    const screen = answering ? "answering" : composing && !closed ? "composing" : "overview";
    const back = then(() => {
      composing = false;
    });
    /** @type {Parameters<typeof composer>[2]["send"]} */
    const send = (shares, note) => {
      negotiation.offer(shares, note);
      back();
    };
    const focused = element.contains(document.activeElement);
    reminder.show(postponed, () => postponed && postponer("trade.resume", false));
    if (screen === "overview") renderOverview(ending, outcome);
    stage.show([screen, screen === "composing" && outcome.result.allocation], () =>
      screen === "composing"
        ? composer(outcome, asking.worth(), { send, back })
        : answering
          ? [asking.element, !cake.grid && postponer("trade.later", true)]
          : overview,
    );
    if (answering) asking.render();
    const now = JSON.stringify([screen, Boolean(negotiation.suggestions), Boolean(negotiation.problem)]);
    // Whoever pressed a button that is now gone is taken to the top, where its effect shows.
    if (now !== shown || (focused && document.activeElement === document.body)) {
      focusHeading(stage.element);
      if (shown && element.getBoundingClientRect().top < 0) element.scrollIntoView();
    }
    shown = now;
  }

  return { element, render };
}

/** A place on the page that is built again only when what it shows has changed. */
function part() {
  const element = h("div", { class: "stack" });
  const show = slot(element);
  return {
    element,
    /** @type {(key: unknown, build: () => Child | Child[]) => void} */
    show: (key, build) => show([key], build),
  };
}
