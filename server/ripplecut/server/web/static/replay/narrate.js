/** Events in words. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Timeline } from "./timeline.js" */

import { listOf, t } from "../lib/text.js";
import { inOrder, shareText } from "../result/outcome.js";
import { statement } from "../seat/answers.js";
import { tradeText } from "../trade/deal.js";

/** Events that need nothing but their seat's name. */
const PLAIN = ["join", "plan", "retract", "timeout", "takeover", "revise", "reissue", "upgrade", "suggest"];
/** A step names at most this many shares. The result below the replay has them all. */
const MOST_SHARES = 12;

/**
 * @param {any} event
 * @param {Timeline} timeline
 * @param {Cake} cake
 */
export function narrate(event, timeline, cake) {
  const { type, seat: name } = event;
  const moves = timeline.moves.get(event) ?? [];
  /** @type {(key: string, values?: Record<string, string | number>) => string} */
  const said = (key, values) => {
    const text = t(key, { name, number: event.offer, trade: tradeText(moves, cake), ...values });
    return event.note ? `${text} ${t("trade.quote", { note: event.note })}` : text;
  };
  switch (type) {
    case "answer":
      return answerText(event, timeline, cake);
    case "ask":
      return cake.grid
        ? t("event.askCells", {
            names: listOf([...new Set(event.queries.map((/** @type {any} */ { seat }) => seat))]),
          })
        : t(event.audit ? "event.audit" : "event.ask", { round: event.round, count: event.queries.length });
    case "start":
      return t("event.start", { names: listOf(event.seats) });
    case "result":
      return t(
        event.status === "finished" && timeline.negotiated ? "event.divided" : `event.${event.status}`,
      );
    case "close":
      return t(timeline.afterResult.has(event) ? "event.close.trading" : `event.close.${event.by}`);
    case "offer":
    case "redivide":
      return said(`event.${type}`);
    case "proposal":
      return said(event.shares ? "event.proposal" : "event.noProposal");
    case "vote":
      return said(
        `event.vote.${event.accept ? "yes" : timeline.makers.get(event.offer) === name ? "withdraw" : "no"}`,
      );
    case "verdict":
      return said(`event.verdict.${event.verdict}`);
    case "revision":
      return said(moves.length ? "event.traded" : "event.recertified");
    default:
      return PLAIN.includes(type) ? said(`event.${type}`) : t("event.other", { type });
  }
}

/**
 * @param {any} event
 * @param {Timeline} timeline
 * @param {Cake} cake
 */
function answerText(event, timeline, cake) {
  const [name, answer] = [event.seat, timeline.answer(event)];
  const { query } = answer;
  if (query.kind !== "eval" && query.kind !== "cut") return t("event.move", { name });
  if (event.cannot && query.kind === "eval")
    return t("event.cannot", { name, piece: cake.piece(query.start, query.end) });
  const kind = ["stand_in", "inconsistent", "derived"].find((mark) => event[mark]) ?? "answer";
  return t(`event.${kind}`, { name, statement: statement(answer, cake, timeline.burden) });
}

/**
 * Who gets what in a result.
 * @param {import("../types.js").Result} result
 * @param {Cake} cake
 */
export function shareLines(result, cake) {
  const shares = inOrder(result);
  const lines = shares
    .slice(0, MOST_SHARES)
    .map((share) => t("event.share", { name: share.seat, share: shareText(share, cake) }));
  return shares.length > MOST_SHARES
    ? [...lines, t("result.moreStays", { count: shares.length - MOST_SHARES })]
    : lines;
}
