/** The main screen of a negotiation. Each part is built again only when it changes, so the page holds still. */

/** @import { PlayOptions } from "../seat/play.js" */
/** @import { Player } from "../seat/player.js" */
/** @import { Ending } from "../types.js" */
/** @import { Negotiation } from "./negotiation.js" */
/** @import { Own } from "./offers.js" */

import { h, part } from "../lib/dom.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { card } from "../lib/widgets.js";
import { verdictForm } from "../result/verdict.js";
import { isLong } from "../result/view.js";
import { keepsakes, ownResult } from "../seat/ending.js";
import { changeCard, settledNotice, unratedCard } from "./changes.js";
import { coverable, putUpCard } from "./cover.js";
import { offerCard, suggestionsCard } from "./offers.js";
import { decisionCard, historyCard, verdictList } from "./record.js";
import { reminderOf } from "./reminder.js";

/**
 * @param {Player} player
 * @param {Negotiation} negotiation
 * @param {PlayOptions} options
 * @param {{ compose: () => void, revise: () => void, cover: () => void }} screens
 */
export function overview(player, negotiation, options, screens) {
  const [missed, banner, offers, yours, division, deciding] = Array.from({ length: 6 }, part);
  const [verdicts, changes, history, rest, decided, unrated, dues] = Array.from({ length: 7 }, part);
  const acknowledged = remembered(`${options.key}.acknowledged`, 0);
  const verdict = verdictForm(options.token, options.invitation, verdicts.element);
  const middle = isLong(options.cake) ? [dues, deciding, division] : [division, dues, deciding];
  const parts = [missed, decided, banner, offers, unrated, yours, ...middle, history, rest];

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
    const putUp = open.filter(({ anyone, by }) => anyone && by === me);
    offers.show([open, suggestions, result.revision, outcome.begun], () => [
      suggestions && suggestionsCard(negotiation, outcome, dismiss),
      ...open
        .filter((offer) => !putUp.includes(offer))
        .map((offer) =>
          offerCard(
            offer,
            negotiation,
            outcome,
            !options.embedded && reminderOf(offer, outcome, options.invitation),
          ),
        ),
      putUpCard(putUp, negotiation, outcome, options.invitation),
    ]);
    yours.show([result, ratings], () => {
      const cards = ownResult(outcome, options);
      missed.show(result, () => cards.notices);
      division.show(result, () => cards.division);
      dues.show(result, () => cards.rules);
      rest.show([result, ratings], () => [...cards.why, ...keepsakes(outcome, ending, player, options)]);
      return cards.yours;
    });
    if (!agreement) return;
    const deciders =
      result.allocation.some(({ seat }) => seat === me) && !agreement.closed && !agreement.gone?.includes(me);
    const { grid } = outcome.cake;
    const unseen = agreement.history.filter(
      ({ revision, replan, shares }) =>
        replan?.decided &&
        revision > acknowledged.get() &&
        (Object.hasOwn(shares, me) || replan.leaves.includes(me)),
    );
    decided.show(unseen, () =>
      decisionCard(unseen, outcome, () => {
        acknowledged.set(result.revision ?? 0);
        negotiation.clearNews();
        options.refresh();
      }),
    );
    const silent = deciders && result.certificate.stand_ins?.includes(me);
    unrated.show(silent, () => silent && grid && unratedCard(grid, screens.revise));
    banner.show([agreement.agreed, agreement.closed, result.notices], () => settledNotice(agreement, result));
    verdicts.show([agreement.verdicts, agreement.gone, outcome.seats], () => verdictList(agreement, outcome));
    verdict.show(new Map(Object.entries(agreement.verdicts)).get(me)?.verdict);
    const cover =
      grid && !options.embedded && coverable(outcome, grid, open).length > 0 ? screens.cover : null;
    changes.show([agreement.redividing, !cover], () =>
      changeCard(negotiation, outcome, { ...screens, cover }),
    );
    deciding.show(deciders, () =>
      deciders ? [verdict.element, changes.element] : card(t("agreement.who"), verdicts.element),
    );
    history.show([agreement.history.at(-1)?.revision, agreement.tried], () =>
      historyCard(agreement, outcome),
    );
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
