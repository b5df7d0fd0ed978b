/**
 * Where the links in emails lead: `#TOKEN` confirms an address, `?stop=TOKEN` stops all mail, and the bare page sends
 * lost links. Mail filters open links by themselves, so nothing happens until a button is pressed.
 */

/** @import { Child } from "../lib/dom.js" */

import { api, patiently } from "../lib/api.js";
import { fill, focusHeading, h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, attempt, button, frame, hint, pageTitle, problemLine } from "../lib/widgets.js";
import { addressForm, sendsMail } from "../mail/form.js";

const main = frame({ links: false });
const problem = problemLine();

/**
 * @param {string} heading
 * @param {string} text
 * @param {...Child} more
 */
function show(heading, text, ...more) {
  fill(main, h("section", { class: "card stack" }, pageTitle(heading), h("p", {}, text), ...more, problem));
  focusHeading(main);
}

/**
 * @param {string} label
 * @param {() => Promise<void>} action
 */
const choice = (label, action) =>
  actions(button(label, () => attempt(problem, action), { class: "primary" }));

/** @param {string} token */
async function confirmPage(token) {
  const path = "api/v1/mail/confirmation";
  const delayed = () => fill(main, h("p", { class: "notice warning", role: "status" }, t("play.lost")));
  const asked = await patiently(path, { token }, delayed).catch(() => null);
  if (!asked) return show(t("stale.heading"), t("mail.confirm.stale"));
  const about = { title: asked.title || t("untitled"), name: asked.name };
  const text = t(asked.name === null ? "mail.confirm.host" : "mail.confirm.seat", about);

  async function confirm() {
    const { url } = await api(path, { token, method: "POST" });
    const open = h("a", { class: "button primary", href: url }, t("mail.confirm.open"));
    show(t("mail.confirm.done"), text, actions(open));
  }

  show(t("mail.confirm.heading"), text, choice(t("mail.confirm.yes"), confirm), hint(t("mail.confirm.else")));
}

function stopPage() {
  async function stop() {
    await api(`mail${location.search}`, { method: "POST" });
    show(t("mail.stop.done"), t("mail.stop.done.help"));
  }

  show(t("mail.stop.heading"), t("mail.stop.help"), choice(t("mail.stop.yes"), stop));
}

async function lostPage() {
  if (!(await sendsMail())) return show(t("mail.lost.heading"), t("mail.off"));
  const status = h("p", { role: "status" });
  const form = addressForm(t("mail.lost.send"), async (address) => {
    say(status, "");
    await api("api/v1/mail/lost", { body: { address } });
    say(status, t("mail.lost.sent", { address }));
  });
  show(t("mail.lost.heading"), t("mail.lost.help"), form, status);
}

if (new URLSearchParams(location.search).has("stop")) stopPage();
else if (location.hash.length > 1) confirmPage(location.hash.slice(1));
else lostPage();
