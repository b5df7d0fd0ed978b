/** The division in a person's own calendar: a file, or a subscription that follows trades. */

import { api, request } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { save } from "../lib/files.js";
import { t } from "../lib/text.js";
import { actions, attempt, button, field, hint, problemLine, select, ticked } from "../lib/widgets.js";
import { copyBox, copyButton } from "./link.js";

/** In minutes before a stay begins, and 0 for none. */
const REMINDERS = [0, 60, 180, 1440, 10080];

/**
 * @param {object} reader
 * @param {string} reader.path The seat's or the hosted session's place in the API.
 * @param {string} reader.token
 * @param {string} reader.title
 */
export function calendarTools({ path, token, title }) {
  const seated = path.endsWith("/seat");
  const [feed, problem] = [h("div", { class: "stack tight" }), problemLine()];
  const everyone = h("input", { type: "checkbox", checked: !seated, onchange: () => fill(feed) });
  const whose = () => (everyone.checked ? "all" : "mine");

  const remind = select(
    REMINDERS.map((minutes) => [String(minutes || ""), t(`feed.remind.${minutes}`)]),
    { onchange: () => feed.querySelector("input") && attempt(problem, subscribe) },
  );

  /** @param {string} url */
  function reminding(url) {
    return remind.value ? `${url}${url.includes("?") ? "&" : "?"}remind=${remind.value}` : url;
  }

  const download = async () =>
    save(title, "ics", await request(reminding(`${path}/calendar?whose=${whose()}`), { token }));

  async function subscribe() {
    const url = reminding((await api(`${path}/feed?whose=${whose()}`, { token, method: "POST" }))[whose()]);
    const box = copyBox("input", t("feed.link"), url);
    const open = h("a", { class: "button", href: url.replace(/^https?/, "webcal") }, t("feed.open"));
    const copy = copyButton(t("share.copy"), () => box);
    fill(feed, hint(t("feed.help")), box, actions(open, copy, stop));
  }

  async function revoke() {
    await api(`${path}/feed`, { token, method: "DELETE" });
    fill(feed, h("p", { class: "notice", role: "status" }, t("feed.revoked")));
    follow.focus();
  }

  const stop = button(t("feed.revoke"), () => attempt(problem, revoke), { class: "danger" });
  const follow = button(t("feed.subscribe"), () => attempt(problem, subscribe));
  const file = button(t("feed.file"), () => attempt(problem, download));
  const scope = seated && ticked(t("feed.everyone"), everyone);
  // A link from an earlier visit can be stopped too. If this fails, Subscribe still leads to that button.
  api(`${path}/feed`, { token }).then(
    ({ mine, all, others }) => (mine || all || others) && !feed.hasChildNodes() && fill(feed, actions(stop)),
    () => {},
  );
  return h(
    "div",
    { class: "stack tight" },
    seated && field(t("feed.remind"), remind),
    actions(file, follow),
    scope,
    feed,
    problem,
  );
}
