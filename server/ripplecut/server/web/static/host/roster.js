/** The host's live list of seats. A row changes in place, so that it does not disturb someone using it. */

/** @import { Member } from "../sharing/types.js" */
/** @import { SeatStatus, Session } from "../types.js" */

import { badge } from "../cake/picture.js";
import { assign, h, say, slot } from "../lib/dom.js";
import { duration } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";
import { button, details, hint } from "../lib/widgets.js";
import { linkTools } from "../sharing/link.js";
import { inOneVisit, isOpen } from "./standing.js";

/**
 * @param {SeatStatus} seat
 * @param {number} index
 * @param {{ reissue: () => void, free: () => void }} commands
 */
export function seatRow({ name, bot }, index, { reissue, free }) {
  const state = h("span", { class: "state" });
  const note = hint("");
  const tools = h("div", { class: "stack tight" });
  const showTools = slot(tools);
  const head = h(
    "div",
    { class: "row" },
    badge(index, name),
    h("strong", { class: "grow" }, isolate(name)),
    state,
  );

  /**
   * @param {Session} session
   * @param {Member | undefined} member The seat as its group's link knows it, if there is such a link.
   * @param {string | null} [link] Otherwise its own link, if this browser has it.
   */
  function update(session, member, link) {
    const seat = session.seats[index];
    const [key, tone] = stateOf(seat, session, member);
    say(assign(state, { class: `state ${tone}` }), t(`state.${key}`));
    say(note, noteOn(seat, session));
    if (bot) return;
    if (!member) return showTools([link, seat.joined], () => ownLink(link, seat.joined));
    const label = { class: "quiet", "aria-label": t("host.freeThis", { name }) };
    showTools(member.claimed, () => member.claimed && button(t("host.free"), free, label));
  }

  /**
   * @param {string | null | undefined} url
   * @param {boolean} joined
   */
  function ownLink(url, joined) {
    const label = t("invite.link", { name });
    const visit = h("a", { class: "button", href: url, target: "_blank", rel: "noopener" }, t("invite.open"));
    const content = [
      url ? linkTools({ url, label, urgent: true }, visit) : hint(t("invite.unknown")),
      button(t("invite.reissue"), reissue, { class: url && "quiet" }),
    ];
    return joined ? assign(details(label, content), { open: tools.querySelector("details")?.open }) : content;
  }

  return { element: h("li", {}, head, note, tools), update };
}

/**
 * @param {SeatStatus} seat
 * @param {Session} session
 * @param {Member} [member]
 */
function stateOf(seat, session, member) {
  if (seat.state === "gone") return ["gone", ""];
  if (seat.verdict) return [seat.verdict, seat.verdict === "accept" ? "good" : "bad"];
  if (seat.bot) return ["bot", ""];
  if (seat.state !== "playing") return [inOneVisit(session) ? "silent" : seat.state, "bad"];
  if (session.result?.certificate.stand_ins?.includes(seat.name)) return ["silent", "warning"];
  if (session.status === "finished") return ["undecided", ""];
  if (inOneVisit(session) && seat.done) return ["done", "good"];
  if (!seat.joined && !member?.claimed) return ["invited", "warning"];
  if (inOneVisit(session) || !seat.joined) return ["started", "warning"];
  if (session.status === "running") return seat.open ? ["answering", "warning"] : ["ready", "good"];
  return ["joined", "good"];
}

/**
 * @param {SeatStatus} seat
 * @param {Session} session
 */
function noteOn(seat, session) {
  if (seat.comment) return t("state.comment", { comment: seat.comment });
  if (seat.bot || !seat.joined || !isOpen(session) || inOneVisit(session)) return "";
  const parts = [
    seat.answered > 0 && t("state.answered", { count: seat.answered }),
    seat.open > 0 && t("state.open", { count: seat.open, time: duration(seat.waiting_for ?? 0) }),
    !seat.connected && t("state.away"),
  ];
  return parts.filter(Boolean).join(" · ");
}
