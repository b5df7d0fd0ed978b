/** What the host can do to a session. Whatever cannot be undone is asked about first. */

/** @import { Session } from "../types.js" */

import { address, api, request } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { save } from "../lib/files.js";
import { listOf, t } from "../lib/text.js";
import { actions, attempt, button, card, confirmed, hint, problemLine } from "../lib/widgets.js";
import { downloads } from "../result/downloads.js";
import { outcomeFrom } from "../result/outcome.js";
import { forgetHosted, hostLink, keepSeatLinks, sessionInAddress } from "./hosted.js";
import { awaited, inOneVisit, isOpen, isTrading } from "./standing.js";

const host = sessionInAddress();
const { id, token, path } = host;

/** Where a command's failure is shown. */
export const problem = problemLine();

/**
 * @param {string} command
 * @param {object} [body]
 */
const post = (command, body) => api(`${path}/${command}`, { token, method: "POST", body });

/**
 * @param {string} question
 * @param {string} yes
 * @param {() => unknown} action
 */
async function afterAsking(question, yes, action) {
  if (await confirmed(question, yes)) await attempt(problem, action);
}

/**
 * @param {() => Session} latest
 * @param {number} index
 */
export function seatCommands(latest, index) {
  const { name } = latest().seats[index];
  const reissue = async () => keepSeatLinks(id, [[index, (await post(`seats/${index}/reissue`)).join_url]]);
  return {
    reissue: () => afterAsking(t("invite.reissue.ask", { name }), t("invite.reissue"), reissue),
    free() {
      const question = t(isOpen(latest()) ? "host.free.ask" : "host.free.askLate", { name });
      return afterAsking(question, t("host.free"), () => post(`seats/${index}/free`));
    },
  };
}

/** @param {Session} session */
export function closeEarly(session) {
  const neutral = session.settings.unanswered === "neutral";
  const question = t(neutral ? "host.close.askNeutral" : "host.close.ask", {
    names: listOf(awaited(session)),
  });
  return button(t("host.close"), () =>
    afterAsking(question, t("host.close"), () => post("close", { what: "answers" })),
  );
}

/** @param {Session} session */
export function closeTrading(session) {
  const label = t("host.closeTrading");
  const question = t(inOneVisit(session) ? "host.closeTrading.askCells" : "host.closeTrading.ask");
  return button(label, () => afterAsking(question, label, () => post("close", { what: "trading" })));
}

/** @param {Session} session */
export function outcomeOf({ result, settings, spans, debts }) {
  const finished = /** @type {import("../types.js").Result} */ (result);
  return { ...outcomeFrom(finished, settings, spans), debts, reader: { path, token } };
}

export function openTools() {
  const cancel = () => afterAsking(t("host.cancel.ask"), t("host.cancel"), () => post("cancel"));
  return actions(button(t("host.cancel"), cancel, { class: "danger" }));
}

/**
 * The replay, or why there is none. A live division can be followed by another, unless it stays sealed for want of a result.
 * @param {Session} session
 */
function recordCard(session) {
  const { sealed, result, settings } = session;
  /** @type {(page: string, label: string) => HTMLElement} */
  const link = (page, label) => h("a", { class: "button", href: hostLink(page, host) }, label);
  const again = !inOneVisit(session) && (result || !sealed);
  const why = !result
    ? "ended"
    : settings.sealed === "always"
      ? "always"
      : isTrading(session)
        ? "trading"
        : "ended";
  return card(
    t(again ? "host.next" : "host.record"),
    again && h("p", {}, t("host.next.help")),
    actions(again && link("", t("host.followUp")), !sealed && link("replay", t("host.replay"))),
    sealed && hint(t(`host.sealed.${why}`)),
  );
}

/** @param {Session} session */
export function finalTools(session) {
  const transcript = async () =>
    save(session.settings.title, "jsonl", await request(`${path}/transcript`, { token }));
  const erase = async () => {
    await api(path, { token, method: "DELETE" });
    forgetHosted(id);
    location.assign(address(""));
  };
  const record = session.sealed ? [] : [button(t("download.transcript"), () => attempt(problem, transcript))];
  const remove = () => afterAsking(t("host.delete.ask"), t("host.delete"), erase);
  return [
    session.result && downloads(outcomeOf(session), { more: record }),
    recordCard(session),
    actions(button(t("host.delete"), remove, { class: "danger" })),
  ];
}
