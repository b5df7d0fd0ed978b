/** What a seat's page shows once there is a result. */

/** @import { Ending, Result } from "../types.js" */
/** @import { Own } from "../trade/offers.js" */
/** @import { Asking, PlayOptions } from "./play.js" */
/** @import { Player } from "./player.js" */

import { scaleOf } from "../cells/levels.js";
import { ratingList } from "../cells/summary.js";
import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { details, hint } from "../lib/widgets.js";
import { downloads } from "../result/downloads.js";
import { verdictForm } from "../result/verdict.js";
import { seatResult, stoppedCard } from "../result/view.js";
import { answerList } from "./answers.js";
import { consentForm } from "./privacy.js";

/**
 * @param {Result} result
 * @param {Asking} asking
 * @param {PlayOptions} options
 * @returns {Own}
 */
export function ownOutcome(result, asking, { invitation, cake, token, embedded }) {
  const { seat, seats, title, rules = {}, debts } = invitation;
  return {
    result,
    cake,
    // Someone may have joined since this page was opened.
    seats: [...new Set([...seats, ...result.allocation.map((share) => share.seat)])],
    title,
    rules,
    debts,
    me: seat,
    inPoints: embedded,
    ratings: asking.ratings?.(),
    reader: { path: "api/v1/seat", token },
  };
}

/**
 * @param {Own} outcome
 * @param {PlayOptions} options
 */
export function ownResult(outcome, { drawn, valuation, claims }) {
  return seatResult(outcome, { valuation: drawn ?? valuation, judged: claims });
}

/**
 * What a person can take away: files, their link, and their answers with the transcript's digest.
 * @param {Own} outcome
 * @param {Ending} ending
 * @param {Player} player
 * @param {PlayOptions} options
 */
export function keepsakes(outcome, { digest }, { answered }, options) {
  const { cake, files, keep, mail, statement, token, invitation, embedded } = options;
  const fingerprint = digest && hint(t("replay.digest", { digest }));
  const answers = outcome.ratings
    ? ratedAnswers(outcome)
    : answerList(answered, cake, undefined, { words: statement });
  return [
    files && downloads(outcome),
    mail?.(),
    keep?.(),
    !embedded && outcome.rules.sealed === "always" && consentForm(token, invitation),
    answered.length > 0 &&
      details(t("play.answers", { count: outcome.ratings?.length ?? answered.length }), answers, fingerprint),
  ];
}

/** @param {Own} outcome */
function ratedAnswers({ cake: { grid }, ratings, rules }) {
  return grid && ratings && ratingList(grid, scaleOf(Boolean(rules.burden)).levels, ratings);
}

/**
 * The last screen of a session that has no trading, or that ended with no division.
 * @param {Ending} ending
 * @param {Player} player
 * @param {Asking} asking
 * @param {PlayOptions} options
 */
export function finalScreen(ending, player, asking, options) {
  const late = asking.abandon?.();
  if (!ending.result) return stoppedCard(ending);
  const outcome = ownOutcome(ending.result, asking, options);
  const { notices, yours, division, rules, why } = ownResult(outcome, options);
  return [
    notices,
    late && h("p", { class: "notice warning" }, t("sent.late")),
    yours,
    division,
    ...rules,
    ...why,
    options.verdict && verdictForm(options.token, options.invitation).element,
    ...keepsakes(outcome, ending, player, options),
  ];
}
