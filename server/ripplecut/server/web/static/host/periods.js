/** The way from one period's page to the others. The host's token opens them all. */

/** @import { Session } from "../types.js" */

import { dayRange } from "../cake/time.js";
import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { details } from "../lib/widgets.js";
import { hostLink, sessionInAddress } from "./hosted.js";

/** @param {Session} session */
function laterThan({ id, periods = [] }) {
  return periods.slice(periods.findIndex(({ session }) => session === id) + 1);
}

/** A period that was cancelled can be made afresh. @param {Session} session */
export const hasNext = (session) => laterThan(session).some(({ status }) => status !== "cancelled");

/** @param {Session} session */
export function otherPeriods(session) {
  const { token } = sessionInAddress();
  /** @type {(id: string, text: string) => HTMLElement} */
  const link = (id, text) => h("a", { href: hostLink("host", { id, token }) }, text);
  const rows = (session.periods ?? []).map(({ session: id, start, end }, k) => {
    const [from, to] = [start, end].map((day) => Date.parse(String(day).slice(0, 10)));
    const text = typeof start === "string" ? dayRange(from, to, true) : t("next.numbered", { number: k + 1 });
    return h("li", {}, id === session.id ? h("strong", {}, text) : link(id, text));
  });
  const next = hasNext(session) && laterThan(session).at(-1);
  return [
    next && h("p", { class: "notice" }, link(next.session, t("next.exists"))),
    rows.length > 1 && details(t("next.all"), h("ul", { class: "rows compact" }, rows)),
  ];
}
