/** The way from one period of a group to its others. */

/** @import { Period } from "../types.js" */

import { dateFormat } from "../lib/dates.js";
import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";

const dateText = dateFormat({ day: "numeric", month: "short", year: "numeric" });

/**
 * Links to the other periods. That there is a later one comes first, as news.
 * @param {Period[]} periods Oldest first.
 * @param {string} session The one on show.
 * @param {(period: Period) => string} pageOf
 */
export function periodLinks(periods, session, pageOf) {
  if (periods.length < 2) return null;
  /** @param {Period} period */
  const nameOf = (period) =>
    typeof period.start === "string"
      ? t("periods.from", { day: dateText(Date.parse(period.start.slice(0, 10))) })
      : t("periods.number", { number: periods.indexOf(period) + 1 });
  const links = periods.map((period) =>
    h("a", { href: pageOf(period), "aria-current": period.session === session && "page" }, nameOf(period)),
  );
  const later = periods.slice(periods.findIndex((period) => period.session === session) + 1);
  const next = later.findLast(({ status }) => ["waiting", "running", "finished"].includes(status));
  const state = next?.status === "finished" ? "ready" : "open";
  return h(
    "div",
    { class: "stack tight" },
    next &&
      h(
        "div",
        { class: "notice stack tight" },
        h("strong", {}, t(`periods.${state}`)),
        h("a", { class: "button primary", href: pageOf(next) }, t("periods.go")),
      ),
    h("nav", { class: "periods", "aria-label": t("periods.label") }, links),
  );
}
