/** What other pages show of email. Each part stays hidden where the server sends none. */

import { address, api, patiently, pause } from "../lib/api.js";
import { assign, fill, h, say, slot } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, attempt, button, details, hint, problemLine } from "../lib/widgets.js";
import { addressForm, sendsMail } from "./form.js";

/** @typedef {"none" | "unconfirmed" | "confirmed"} State */
/** @typedef {{ path: string, token: string }} Owner A seat's or a hosted session's place in the API. */

const REFRESH_MILLISECONDS = 3000;

/** @type {Map<string, HTMLElement>} Pages draw themselves again, which must not lose a half-typed address. */
const cards = new Map();

/** @param {Owner} owner */
export function mailCard(owner) {
  let element = cards.get(owner.token);
  if (!element) {
    element = h("section", { class: "card stack", hidden: true });
    cards.set(owner.token, element);
    run(element, owner);
  }
  return element;
}

export function lostLink() {
  const element = h("p", { class: "hint", hidden: true });
  sendsMail().then((sends) => {
    if (sends) fill(element, h("a", { href: address("mail").href }, t("mail.lost"))).hidden = false;
  });
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {Owner} owner
 */
async function run(element, { path, token }) {
  /** @returns {Promise<{ state: State } | null>} */
  const read = () => patiently(`${path}/mail`, { token }, () => {}).catch(() => null);
  const first = (await sendsMail()) && (await read());
  if (!first) return;
  const [status, tools, problem] = [h("p", { role: "status" }), h("div", { class: "stack" }), problemLine()];
  const showTools = slot(tools);
  // The server never gives an address back, so only the one that was typed here can be shown.
  let [state, typed, changes] = [first.state, "", 0];

  /**
   * @param {string} method
   * @param {string} [given]
   */
  async function change(method, given = "") {
    const reply = await api(`${path}/mail`, { token, method, body: given ? { address: given } : undefined });
    [state, typed, changes] = [reply.state, given, changes + 1];
    show();
    assign(status, { tabindex: -1 }).focus();
  }

  const form = () => addressForm(t("mail.leave"), (given) => change("PUT", given), typed);
  const remove = actions(button(t("mail.remove"), () => attempt(problem, () => change("DELETE"))));

  function show() {
    const why = t(path.endsWith("/seat") ? "mail.why.seat" : "mail.why.host");
    const waiting = typed ? t("mail.sent", { address: typed }) : t("mail.unconfirmed");
    say(status, { none: why, unconfirmed: waiting, confirmed: t("mail.confirmed") }[state]);
    assign(status, { class: state === "none" ? "hint" : "notice" });
    showTools([state, changes], () => {
      if (state === "none") return form();
      if (state === "unconfirmed") return details(t("mail.again"), form(), remove);
      return details(t("mail.change"), hint(t("mail.change.help")), form(), remove);
    });
  }

  show();
  fill(element, h("h2", {}, t("mail.heading")), status, tools, problem).hidden = false;
  // The address is confirmed in another tab, or on another device.
  for (;;) {
    await pause(REFRESH_MILLISECONDS);
    if (state !== "unconfirmed" || document.hidden || !element.isConnected) continue;
    const [before, latest] = [changes, await read()];
    if (!latest) return;
    if (before === changes) state = latest.state;
    show();
  }
}
