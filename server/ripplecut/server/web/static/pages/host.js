/** The host's page: invite, watch, and see the result. */

/** @import { HostedGroup } from "../sharing/types.js" */
/** @import { Session } from "../types.js" */

import { cakeOf } from "../cake/cake.js";
import { hostedLinks, sessionInAddress } from "../host/hosted.js";
import { seatRow } from "../host/roster.js";
import { awaited, headline, inOneVisit, isOpen, isTrading, reminder } from "../host/standing.js";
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
import { fullResult, stoppedCard } from "../result/view.js";
import { titleBlock } from "../sharing/extent.js";
import { copyBox, copyButton, isLocal, linkTools } from "../sharing/link.js";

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
  const [invitation, ending, nudges, tools] = [part(), part(), part(), part()];
  const rows = first.seats.map((seat, k) =>
    seatRow(
      seat,
      k,
      seatCommands(() => latest, k),
    ),
  );
  const deadline = hint("");
  const list = h("ul", { class: "rows compact roster" }, ...rows.map(({ element }) => element));
  const people = card(t("host.people"), list, deadline, nudges.element);
  const heading = titleBlock(title, cakeOf(cake, first.spans, first.settings.burden));
  fill(main, heading, line, news, local, invitation.element, ending.element, people, problem, tools.element);

  return (/** @type {Session} */ session, /** @type {HostedGroup | null} */ group) => {
    latest = session;
    const [open, url, links] = [isOpen(session), group?.group_url, hostedLinks(id)];
    say(line, "");
    say(news, headline(session));
    say(deadline, open && closes ? t("host.closes", { when: localMoment(closes) }) : "");
    // The people of a poll have nothing left to do.
    const polled = session.seats.every(({ bot }) => bot);
    people.hidden = polled;
    const inviting = polled || session.status === "waiting";
    local.hidden = !(inviting && [url, ...links].some((each) => each && isLocal(each)));
    for (const [k, row] of rows.entries()) row.update(session, group?.seats[k], links[k]);
    invitation.show(
      [open, url],
      () => url && (polled ? session.result && shareCard(session, url) : open && inviteCard(session, url)),
    );
    const outcome = [open, session.sealed, session.result];
    ending.show(
      outcome,
      () => !open && (session.result ? fullResult(outcomeOf(session)) : stoppedCard(session)),
    );
    nudges.show([awaited(session), session.status, session.closed, url], () => nudgesFor(session, url));
    tools.show([outcome, session.closed], () => (open ? openTools(session) : finalTools(session)));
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
    h("p", {}, t("host.invite.help")),
    groupLink(session, url, true),
    h("p", { class: "hint" }, t("host.takePart.help"), " ", own),
  );
}

/**
 * @param {Session} session
 * @param {string} url
 */
function shareCard({ settings }, url) {
  const message = t("host.share.message", { title: settings.title || t("untitled") });
  const link = linkTools({ url, label: t("host.invite.link"), message, urgent: true });
  return card(t("host.share"), h("p", {}, t("host.share.help")), link);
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
    awaited(session).length > 0 && copyButton(t("remind.copy"), remind),
    closable && closeEarly(session),
    isTrading(session) && closeTrading(),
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
  for (;;) {
    /** @type {Session | null} */
    const session = await read(path);
    if (!session) return fill(main, deadEnd(t("stale.heading"), t("stale.host")));
    /** @type {HostedGroup | null} Only a session that was made sealed can have a group link. */
    const group = grouped && session.settings.sealed ? await read(`${path}/group`) : null;
    grouped = group !== null;
    update ??= build(session);
    update(session, group);
    // A result comes with every reply, and its table of values grows with the square of the group.
    await pause(1000 + (session.result ? session.seats.length ** 2 : 0));
    while (document.hidden) await pause(250);
  }
}

watch();
