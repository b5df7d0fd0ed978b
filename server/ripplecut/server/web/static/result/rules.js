/** How a result stands to the group's own rules: what was missed, and what each person was due and got. */

/** @import { Result, RuleReport } from "../types.js" */
/** @import { Outcome } from "./outcome.js" */

import { nouns } from "../cake/grid.js";
import { hostNote, ruleList } from "../cells/briefing.js";
import { assign, h } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";
import { card, details, hint } from "../lib/widgets.js";

/**
 * Whatever is uncovered or missed. Every view of a result starts with it.
 * @param {Result} result
 */
export function notices({ notices = [] }) {
  const items = notices.map((sentence) => h("li", {}, sentence));
  return (
    items.length > 0 &&
    h(
      "div",
      { class: "notice warning notices" },
      h("h2", {}, t("notices.heading")),
      h("ul", { class: "bullets" }, items),
    )
  );
}

/**
 * A table for each kind of cell that is spread evenly, then the rules and the host's note.
 * @param {Outcome} outcome
 */
export function rulesCard(outcome) {
  const { result, cake, rules } = outcome;
  const reports = result.rules ?? [];
  if (!cake.grid || !(reports.length || rules.note)) return null;
  const spread = reports.filter(({ due }) => due);
  const tables = spread.map((report, k) => assign(tally(report, outcome), { open: !k || !report.kept }));
  const sentences = reports.map(({ words, kept }) => (kept ? words : t("tally.broken", { words })));
  return card(
    t(tables.length ? "tally.heading" : "tally.rules"),
    tables.length > 0 && [hint(t("tally.help", nouns(cake.grid))), h("div", { class: "tallies" }, tables)],
    ruleList({ sentences }),
    hostNote(rules),
  );
}

/**
 * @param {RuleReport} report
 * @param {Outcome} outcome
 */
function tally({ name, words, kept, due = {}, got = {}, cannot = {} }, { seats, me }) {
  const title = name || words;
  const head = ["who", "due", "got", "cannot"].map((key) => h("th", { scope: "col" }, t(`tally.${key}`)));
  const listed = seats.filter((seat) => Object.hasOwn(due, seat));
  /** @type {(numbers: Record<string, number>, seat: string) => string} */
  const figure = (numbers, seat) => (Object.hasOwn(numbers, seat) ? formatNumber(numbers[seat], 1) : "");
  const rows = listed.map((seat) =>
    h(
      "tr",
      { class: seat === me && "own" },
      h("th", { scope: "row" }, isolate(seat)),
      [due, got, cannot].map((numbers) => h("td", {}, figure(numbers, seat))),
    ),
  );
  const own = me !== undefined && listed.includes(me);
  const summary = own
    ? t("tally.own", { title, due: figure(due, me), got: figure(got, me) })
    : isolate(title);
  return details(
    kept ? summary : t("tally.uneven", { summary }),
    h("table", { "aria-label": title }, h("thead", {}, h("tr", {}, head)), h("tbody", {}, rows)),
  );
}
