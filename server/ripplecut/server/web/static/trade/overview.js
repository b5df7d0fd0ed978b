/** The main screen of a negotiation. Each part is built again only when it changes, so the page holds still. */

/** @import { PlayOptions } from "../seat/play.js" */
/** @import { Player } from "../seat/player.js" */
/** @import { Ending } from "../types.js" */
/** @import { Negotiation } from "./negotiation.js" */
/** @import { Own } from "./offers.js" */

import { h, part } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { card } from "../lib/widgets.js";
import { verdictForm } from "../result/verdict.js";
import { isLong } from "../result/view.js";
import { keepsakes, ownResult } from "../seat/ending.js";
import { changeCard, settledNotice } from "./changes.js";
import { offerCard, suggestionsCard } from "./offers.js";
import { historyCard, verdictList } from "./record.js";

/**
 * @param {Player} player
 * @param {Negotiation} negotiation
 * @param {PlayOptions} options
 * @param {Parameters<typeof changeCard>[2]} screens
 */
export function overview(player, negotiation, options, screens) {
  const [missed, banner, offers, yours, division, deciding] = Array.from({ length: 6 }, part);
  const [verdicts, changes, history, rest] = Array.from({ length: 4 }, part);
  const verdict = verdictForm(options.token, options.invitation, verdicts.element);
  const middle = isLong(options.cake) ? [deciding, division] : [division, deciding];
  const parts = [missed, banner, offers, yours, ...middle, history, rest];

  function dismiss() {
    negotiation.suggestions = null;
    options.refresh();
  }

  /**
   * @param {Ending} ending
   * @param {Own} outcome
   */
  function render(ending, outcome) {
    const { result, me, ratings } = outcome;
    const { agreement, suggestions } = negotiation;
    const open = [...negotiation.offers.values()];
    offers.show([open, suggestions, result.revision], () => [
      suggestions && suggestionsCard(negotiation, outcome, dismiss),
      ...open.map((offer) => offerCard(offer, negotiation, outcome)),
    ]);
    yours.show([result, ratings], () => {
      const cards = ownResult(outcome, options);
      missed.show(result, () => cards.notices);
      division.show(result, () => [cards.division, cards.rules]);
      rest.show([result, ratings], () => [...cards.why, ...keepsakes(outcome, ending, player, options)]);
      return cards.yours;
    });
    if (!agreement) return;
    const deciders = result.allocation.some(({ seat }) => seat === me) && !agreement.closed;
    banner.show([agreement.agreed, agreement.closed, result.notices], () => settledNotice(agreement, result));
    verdicts.show(agreement.verdicts, () => verdictList(agreement, outcome));
    verdict.show(new Map(Object.entries(agreement.verdicts)).get(me)?.verdict);
    changes.show(agreement.redividing, () => changeCard(negotiation, outcome, screens));
    deciding.show(deciders, () =>
      deciders ? [verdict.element, changes.element] : card(t("agreement.who"), verdicts.element),
    );
    history.show(agreement.history.at(-1)?.revision, () => historyCard(agreement, outcome));
  }

  return {
    element: h(
      "div",
      { class: "stack" },
      parts.map(({ element }) => element),
    ),
    render,
  };
}
