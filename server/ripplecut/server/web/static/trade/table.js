/** A seat's page while it can trade: the latest news, above the overview, an offer being made, or questions. */

/** @import { Asking, PlayOptions } from "../seat/play.js" */
/** @import { Player } from "../seat/player.js" */
/** @import { Ending, Interval, Result } from "../types.js" */
/** @import { Shares } from "./deal.js" */
/** @import { Negotiation } from "./negotiation.js" */
/** @import { Own } from "./offers.js" */

import { focusHeading, h, say, slot } from "../lib/dom.js";
import { NEGLIGIBLE } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { button } from "../lib/widgets.js";
import { ownOutcome } from "../seat/ending.js";
import { composer } from "./compose.js";
import { coverable, coverForm, notPutUp } from "./cover.js";
import { sameShares, sharesOf } from "./deal.js";
import { overview } from "./overview.js";

/** For how many milliseconds news stays in view, wherever the page is scrolled to. */
const NEWS_IN_VIEW = 8000;

/**
 * @param {Player} player
 * @param {Negotiation} negotiation
 * @param {Asking} asking
 * @param {PlayOptions} options
 */
export function tradingTable(player, negotiation, asking, options) {
  const news = bulletin();
  const stage = h("div", { class: "stack" });
  const showStage = slot(stage);
  const element = h("div", { class: "stack" }, news.element, stage);
  /** @type {"usual" | "composing" | "covering" | "postponed"} The last is with open questions put aside. */
  let wanted = "usual";
  let shown = "";
  /** @type {{ element: HTMLElement, revision?: number, sent: Shares } | null} Kept in case it is refused. */
  let draft = null;
  const { grid } = options.cake;

  /** @param {typeof wanted} next */
  function turn(next) {
    wanted = next;
    options.refresh();
  }

  const main = overview(player, negotiation, options, {
    compose() {
      negotiation.clearNews();
      draft = null;
      turn("composing");
    },
    cover() {
      negotiation.clearNews();
      turn("covering");
    },
    revise() {
      negotiation.clearNews();
      wanted = "usual";
      if (asking.busy()) options.refresh();
      else asking.revise(negotiation);
    },
  });

  /** @type {Record<string, (outcome: Own) => HTMLElement | (HTMLElement | false)[]>} */
  const screens = {
    overview: () => main.element,
    postponed: () => [button(t("trade.resume"), () => turn("usual"), { class: "primary" }), main.element],
    answering: () => [
      asking.element,
      !options.cake.grid && button(t("trade.later"), () => turn("postponed")),
    ],
    composing(outcome) {
      const { revision } = outcome.result;
      if (draft && draft.revision === revision) return draft.element;
      const element = composer(outcome, asking.worth(), {
        send(shares, note) {
          draft = { element, revision, sent: shares };
          if (negotiation.offer(shares, note)) turn("usual");
        },
        back,
      });
      return element;
    },
    covering: (outcome) => [
      grid !== undefined &&
        coverForm(outcome, grid, coverable(outcome, grid, [...negotiation.offers.values()]), {
          send: (places, note) => negotiation.cover(places, note) && turn("usual"),
          back,
        }),
    ],
  };

  function back() {
    negotiation.clearNews();
    turn("usual");
  }

  function screenNow() {
    const { agreement, refused } = negotiation;
    if (agreement?.closed) return "overview";
    const sent = draft?.sent;
    if (sent && refused.some((move) => move.type === "offer" && sameShares(move.shares, sent)))
      wanted = "composing";
    if (wanted === "composing" || wanted === "covering") return wanted;
    if (asking.busy()) return wanted === "postponed" ? wanted : "answering";
    wanted = "usual";
    return "overview";
  }

  /**
   * The server knows only what was answered. With a valuation on show, that is what a trade is worth.
   * @param {Own} outcome
   */
  function appraise({ result, me }) {
    const worth = options.valuation && asking.worth();
    if (!worth) return;
    const held = sharesOf(result.allocation)[me];
    const total = (/** @type {Interval[]} */ share) => share.reduce((sum, piece) => sum + worth(piece)[0], 0);
    for (const trade of [...negotiation.offers.values(), ...(negotiation.suggestions ?? [])])
      trade.gain = total(trade.shares[me] ?? held) - total(held);
    negotiation.suggestions &&= negotiation.suggestions.filter(({ gain }) => gain > NEGLIGIBLE);
  }

  /** @param {Ending & { result: Result }} ending */
  function render(ending) {
    const { begun, gone } = negotiation.agreement ?? {};
    const [outcome, screen] = [{ ...ownOutcome(ending.result, asking, options), begun, gone }, screenNow()];
    const revised = screen === "overview" && !negotiation.move && asking.revised();
    if (revised && !outcome.rules.without?.includes("suggest")) negotiation.make({ type: "suggest" });
    const { move, suggestions, problem } = negotiation;
    const unconfirmed =
      move && t(player.connection === "open" ? `trade.sending.${move.type}` : "trade.unsent");
    news.announce(
      unconfirmed || negotiation.news,
      [problem, grid && notPutUp(negotiation, grid)].filter(Boolean).join(" "),
    );
    const focused = element.contains(document.activeElement);
    appraise(outcome);
    main.render(ending, outcome);
    showStage([screen, ["composing", "covering"].includes(screen) && outcome.result.allocation], () =>
      screens[screen](outcome),
    );
    if (screen === "answering") asking.render();
    // A new screen, or the effect of a button that is now gone, shows at the top.
    const now = JSON.stringify([screen, Boolean(suggestions)]);
    if (now !== shown || (focused && document.activeElement === document.body)) {
      focusHeading(stage);
      if (shown && element.getBoundingClientRect().top < 0) element.scrollIntoView();
    }
    shown = now;
  }

  return { element, render };
}

function bulletin() {
  const news = h("p", { class: "notice news", role: "status" });
  const problem = h("p", { class: "notice bad news", role: "alert" });
  const element = h("div", { class: "bulletin" }, news, problem);
  let fading = 0;

  /**
   * @param {string} text
   * @param {string} fault
   */
  function announce(text, fault) {
    if (text + fault === element.textContent) return;
    say(news, text);
    say(problem, fault);
    element.classList.add("fresh");
    clearTimeout(fading);
    fading = setTimeout(() => element.classList.remove("fresh"), NEWS_IN_VIEW);
  }

  return { element, announce };
}
