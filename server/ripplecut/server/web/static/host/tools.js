/** What the host can do to a session. Whatever cannot be undone is asked about first. */

/** @import { Session } from "../types.js" */

import { address, api, request } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { save } from "../lib/files.js";
import { listOf, t } from "../lib/text.js";
import { actions, attempt, button, card, confirmed, details, hint, problemLine } from "../lib/widgets.js";
import { downloads } from "../result/downloads.js";
import { outcomeFrom } from "../result/outcome.js";
import { linkTools } from "../sharing/link.js";
import { forgetHosted, hostedLinks, hostLink, keepHosted, sessionInAddress } from "./hosted.js";
import { awaited, isOpen, isTrading } from "./standing.js";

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
  const reissue = async () => {
    const links = hostedLinks(id);
    links[index] = (await post(`seats/${index}/reissue`)).join_url;
    keepHosted({ id, token, title: latest().settings.title, links });
  };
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
  const question = t("host.close.ask", { names: listOf(awaited(session)) });
  return button(t("host.close"), () =>
    afterAsking(question, t("host.close"), () => post("close", { what: "answers" })),
  );
}

export function closeTrading() {
  const label = t("host.closeTrading");
  return button(label, () =>
    afterAsking(t("host.closeTrading.ask"), label, () => post("close", { what: "trading" })),
  );
}

/** @param {Session} session */
export function outcomeOf({ result, settings, spans }) {
  const finished = /** @type {import("../types.js").Result} */ (result);
  return { ...outcomeFrom(finished, settings, spans), reader: { path, token } };
}

/** @param {Session} session */
function ownLink({ settings }) {
  const message = t("host.own.message", { title: settings.title || t("untitled") });
  const link = { url: hostLink("host", host), label: t("host.own"), message };
  return details(t("host.own"), hint(t("host.own.help")), linkTools(link));
}

/** @param {Session} session */
export function openTools(session) {
  const cancel = () => afterAsking(t("host.cancel.ask"), t("host.cancel"), () => post("cancel"));
  return [ownLink(session), actions(button(t("host.cancel"), cancel, { class: "danger" }))];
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
  const next = card(
    t("host.next"),
    h("p", {}, t(isTrading(session) ? "host.next.trading" : "host.next.help")),
    actions(
      h("a", { class: "button", href: hostLink("", host) }, t("host.followUp")),
      !session.sealed && h("a", { class: "button", href: hostLink("replay", host) }, t("host.replay")),
    ),
    session.sealed && hint(t("host.sealed")),
  );
  const remove = () => afterAsking(t("host.delete.ask"), t("host.delete"), erase);
  return [
    session.result && downloads(outcomeOf(session), { more: record }),
    next,
    ownLink(session),
    actions(button(t("host.delete"), remove, { class: "danger" })),
  ];
}
