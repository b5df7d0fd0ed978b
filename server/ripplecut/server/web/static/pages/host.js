/** The host's page: invite, watch, see the result, re-plan, and go on to the next period. */

/** @import { History } from "../host/replan.js" */
/** @import { HostedGroup } from "../sharing/types.js" */
/** @import { Session } from "../types.js" */

import { cakeOf } from "../cake/cake.js";
import { hostedLinks, hostLink, sessionInAddress } from "../host/hosted.js";
import { nextPeriod } from "../host/next.js";
import { ownLink } from "../host/own-link.js";
import { replanning } from "../host/replan.js";
import { seatRow } from "../host/roster.js";
import {
  awaited,
  hasNext,
  headline,
  inOneVisit,
  isOpen,
  isTrading,
  reminder,
  waitingOffers,
} from "../host/standing.js";
import {
  closeEarly,
  closeTrading,
  finalTools,
  openTools,
  outcomeOf,
  problem,
  seatCommands,
} from "../host/tools.js";
import { patiently, pause } from "../lib/api.js";
import { localMoment } from "../lib/dates.js";
import { fill, h, part, say } from "../lib/dom.js";
import { tellRetention } from "../lib/retention.js";
import { t } from "../lib/text.js";
import { actions, card, deadEnd, details, frame, hint } from "../lib/widgets.js";
import { lostLink, mailCard } from "../mail/card.js";
import { debtsCard } from "../result/debts.js";
import { fullResult, stoppedCard } from "../result/view.js";
import { titleBlock } from "../sharing/extent.js";
import { copyBox, copyButton, isLocal, linkTools } from "../sharing/link.js";
import { periodLinks } from "../sharing/periods.js";

/** A division takes two. */
const FEWEST_ANSWERS = 2;

const main = frame();
tellRetention();
const { id, token, path } = sessionInAddress();
const line = h("p", { class: "notice warning line", role: "status" });

/**
 * Build the page, and return the function that brings it up to date.
 * @param {Session} first
 */
function build(first) {
  const { title, cake, closes } = first.settings;
  let latest = first;
  const news = h("p", { class: "lead", role: "status" });
  const local = h(
    "div",
    { class: "notice warning" },
    h("p", {}, t("host.local")),
    h("code", {}, "ripplecut serve --share"),
  );
  const [periods, invitation, ending, nudges, later, tools] = Array.from({ length: 6 }, part);
  /** @type {ReturnType<typeof seatRow>[]} */
  const rows = [];
  const deadline = hint("");
  const list = h("ul", { class: "rows compact roster" });
  const people = card(t("host.people"), list, deadline, nudges.element);
  const shared = cakeOf(cake, first.spans, first.settings.burden, first.settings.posts);
  const [own, replan] = [ownLink(first), shared.grid && replanning(first)];
  fill(
    main,
    [titleBlock(title, shared), line, periods.element, news, local, invitation.element, own.plea],
    [replan?.element, later.element, ending.element, people, problem],
    [mailCard({ path, token }), own.foot, tools.element],
  );

  /** @type {(session: Session, group: HostedGroup | null, history: History | null) => void} */
  return (session, group, history) => {
    latest = session;
    const [open, url, links] = [isOpen(session), group?.group_url, hostedLinks(id)];
    const gone = history?.gone ?? [];
    session.seats = session.seats.map((seat) =>
      gone.includes(seat.name) ? { ...seat, state: "gone" } : seat,
    );
    say(line, "");
    say(news, headline(session));
    say(deadline, open && closes ? t("host.closes", { when: localMoment(closes) }) : "");
    // Where the server answers for every seat, nobody has anything left to do.
    people.hidden = session.seats.every(({ bot }) => bot);
    const polled = people.hidden || session.settings.seats.some((seat) => seat.polled);
    const inviting = polled || session.status === "waiting";
    local.hidden = !(inviting && [url, ...links].some((each) => each && isLocal(each)));
    for (const [k, seat] of session.seats.entries()) {
      rows[k] ??= seatRow(
        seat,
        k,
        seatCommands(() => latest, k),
      );
      if (!rows[k].element.isConnected) list.append(rows[k].element);
      rows[k].update(session, group?.seats[k], links[k]);
    }
    periods.show(session.periods, () =>
      periodLinks(session.periods ?? [], id, (period) => hostLink("host", { id: period.session, token })),
    );
    invitation.show(
      [open, url],
      () => url && (polled ? session.result && shareCard(session, url) : open && inviteCard(session, url)),
    );
    const outcome = [open, session.sealed, session.result];
    ending.show(
      outcome,
      () => !open && (session.result ? fullResult(outcomeOf(session)) : stoppedCard(session)),
    );
    replan?.update(session, history, url);
    nudges.show([reminder(session, url), session.status, session.closed], () => nudgesFor(session, url));
    const goesOn = Boolean(shared.grid && session.result) && !hasNext(session);
    later.show(goesOn, () => goesOn && nextPeriod());
    tools.show([outcome, session.closed], () =>
      open ? [debtsCard(session.debts), openTools()] : finalTools(session),
    );
  };
}

/**
 * @param {Session} session
 * @param {string} url
 */
function groupLink({ settings }, url, urgent = false) {
  const message = t("host.invite.message", { title: settings.title || t("untitled") });
  return linkTools({ url, label: t("host.invite.link"), message, urgent });
}

/**
 * @param {Session} session
 * @param {string} url
 */
function inviteCard(session, url) {
  const own = h("a", { href: url, target: "_blank", rel: "noopener" }, t("host.takePart"));
  return card(
    t("host.invite"),
    h("p", {}, t(session.settings.previous ? "host.invite.again" : "host.invite.help")),
    groupLink(session, url, true),
    h("p", { class: "hint" }, t("host.takePart.help"), " ", own),
  );
}

/**
 * @param {Session} session
 * @param {string} url
 */
function shareCard({ settings }, url) {
  const help = t(settings.seats.some((seat) => seat.polled) ? "host.share.trading" : "host.share.help");
  const message = t("host.share.message", { title: settings.title || t("untitled") });
  const link = linkTools({ url, label: t("host.invite.link"), message, urgent: true });
  return card(t("host.share"), h("p", {}, help), link);
}

/**
 * The ways to move the group along: remind those who are late, or stop waiting for them.
 * @param {Session} session
 * @param {string | null} [url]
 */
function nudgesFor(session, url) {
  const box = copyBox("textarea", t("remind.label"), reminder(session, url));
  const shown = h("div");
  const remind = () => {
    fill(shown, box);
    return box;
  };
  const answered = session.seats.filter(({ done }) => done).length;
  const closable = inOneVisit(session) && session.status === "waiting" && answered >= FEWEST_ANSWERS;
  const buttons = actions(
    awaited(session).length + waitingOffers(session).length > 0 && copyButton(t("remind.copy"), remind),
    closable && closeEarly(session),
    isTrading(session) && closeTrading(session),
  );
  const own = url && h("a", { href: url, target: "_blank", rel: "noopener" }, t("host.ownPage"));
  return [
    buttons,
    shown,
    url && !isOpen(session) && details(t("host.invite.link"), groupLink(session, url), own),
  ];
}

async function watch() {
  fill(main, line);
  /** @param {string} at */
  const read = (at) => patiently(at, { token }, () => say(line, t("play.lost"))).catch(() => null);
  let [update, grouped] = [/** @type {ReturnType<typeof build> | undefined} */ (undefined), true];
  let [history, digest] = [/** @type {History | null} */ (null), ""];
  for (;;) {
    /** @type {Session | null} */
    const session = await read(path);
    if (!session) return fill(main, deadEnd(t("stale.heading"), t("stale.host")), lostLink());
    /** @type {HostedGroup | null} Only a session that was made sealed can have a group link. */
    const group = grouped && session.settings.sealed ? await read(`${path}/group`) : null;
    grouped = group !== null;
    // Re-plans are read from the transcript, so only when that has grown.
    if (inOneVisit(session) && session.result && session.settings.negotiate && session.digest !== digest) {
      history = await read(`${path}/replans`);
      digest = session.digest ?? "";
    }
    update ??= build(session);
    update(session, group, history);
    // A result comes with every reply, and its table of values grows with the square of the group.
    await pause(1000 + (session.result ? session.seats.length ** 2 : 0));
    while (document.hidden) await pause(250);
  }
}

watch();
