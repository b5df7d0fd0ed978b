/** Where a session stands, in the host's words. */

/** @import { Session } from "../types.js" */

import { localMoment } from "../lib/dates.js";
import { listOf, t } from "../lib/text.js";

/** @param {Session} session */
export const isOpen = ({ status }) => status === "waiting" || status === "running";

/**
 * Whether people answer whenever they like, and not together.
 * @param {Session} session
 */
export const inOneVisit = ({ settings }) => Boolean(settings.cake.cells);

/** @param {Session} session */
export const isTrading = ({ status, settings, closed }) =>
  status === "finished" && Boolean(settings.negotiate) && !closed;

/**
 * A next period that was cancelled can be made afresh.
 * @param {Session} session
 */
export function hasNext({ id, periods = [] }) {
  const later = periods.slice(periods.findIndex(({ session }) => session === id) + 1);
  return later.some(({ status }) => status !== "cancelled" && status !== "failed");
}

/**
 * The people whom the group is waiting for: to join, to answer, or to say whether they agree.
 * @param {Session} session
 */
export function awaited(session) {
  const people = session.seats.filter(({ bot, state }) => !bot && state === "playing");
  const late = people.filter((seat) => {
    if (!isOpen(session)) return isTrading(session) && !seat.verdict;
    if (inOneVisit(session)) return !seat.done;
    return session.status === "waiting" ? !seat.joined : seat.open > 0;
  });
  return late.map(({ name }) => name);
}

/**
 * The offers that someone has yet to answer.
 * @param {Session} session
 */
export const waitingOffers = ({ offers = [] }) => offers.filter(({ waiting }) => waiting.length);

/** @param {Session} session */
export function headline(session) {
  const { status, seats, round, settings } = session;
  const names = listOf(awaited(session));
  if (status === "finished") return settings.negotiate ? agreement(session) : "";
  if (!isOpen(session)) return "";
  if (!names || (inOneVisit(session) && status === "running")) return t("host.thinking");
  if (!inOneVisit(session)) return t(`host.${status}`, { names, round });
  const count = seats.filter(({ done }) => done).length;
  return count ? t("host.answered", { count, seats: seats.length, names }) : t("host.nobody");
}

/** @param {Session} session */
function agreement(session) {
  const objectors = listOf(
    session.seats.filter(({ verdict }) => verdict === "object").map(({ name }) => name),
  );
  const names = listOf(awaited(session));
  const offered = listOf([...new Set(waitingOffers(session).flatMap(({ waiting }) => waiting))]);
  const sentences = [
    session.agreed ? t("host.agreed") : !session.closed && t("host.ready"),
    objectors && t("host.objections", { names: objectors }),
    names && t("host.undecided", { names }),
    offered && t("host.offers", { names: offered }),
    session.closed && t("host.final"),
  ];
  return sentences.filter(Boolean).join(" ");
}

/**
 * A message for the group chat. It holds no private link.
 * @param {Session} session
 * @param {string | null} [groupLink]
 */
export function reminder(session, groupLink) {
  const { title, closes } = session.settings;
  // Everyone is named, since each must know that they are meant.
  const values = { title: title || t("untitled"), names: listOf(awaited(session), Number.POSITIVE_INFINITY) };
  const sentences = [
    values.names && t(isOpen(session) ? "remind.answer" : "remind.agree", values),
    ...waitingOffers(session).map(({ by, waiting }, k) => {
      const sentence = t("remind.offer", { by, names: listOf(waiting, Number.POSITIVE_INFINITY) });
      return k || values.names ? sentence : t("remind.titled", { ...values, sentence });
    }),
    isOpen(session) && closes && t("group.closes", { when: localMoment(closes) }),
    groupLink ?? t("remind.ownLink"),
  ];
  return sentences.filter(Boolean).join(" ");
}
