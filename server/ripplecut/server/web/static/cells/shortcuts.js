/** Ways to paint many cells at once: all weekends, every Friday, all of July, from one date to another. */

/** @import { Grid } from "../cake/grid.js" */

import { groupBy, monthsOf } from "../cake/calendar.js";
import { nouns, range } from "../cake/grid.js";
import { timeOfDay } from "../cake/time.js";
import { dateFormat, firstWeekday } from "../lib/dates.js";
import { h } from "../lib/dom.js";
import { isolate, locale, t } from "../lib/text.js";
import { button, details, field, select } from "../lib/widgets.js";

/** @typedef {{ name: string, own: number[] }} Shortcut */

/** More starting times than this are no longer a few kinds of shift. */
const MOST_TIMES = 6;
/** Up to this many months are offered at first sight. */
const FEW_MONTHS = 3;
/** Up to this many cells need no further shortcuts. */
const FEW_CELLS = 12;

const weekdayName = dateFormat({ weekday: "long" });
const monthName = dateFormat({ month: "long" });

/**
 * @param {Grid} grid
 * @param {(cells: number[]) => void} fill
 */
export function shortcuts(grid, fill) {
  const { first, more } = shortcutsOf(grid);
  /** @param {Shortcut[]} list */
  const chips = (list) =>
    list.length > 0 &&
    h(
      "div",
      { class: "chips" },
      list.map(({ name, own }) => button(name, () => fill(own))),
    );
  const names = range(0, grid.count - 1).map(
    (k) => /** @type {[string, string]} */ ([String(k), isolate(grid.name(k))]),
  );
  const [from, to] = [select(names), select(names)];
  from.addEventListener("change", () => {
    to.selectedIndex = Math.max(from.selectedIndex, to.selectedIndex);
  });
  const stretch = () => {
    const ends = [from.selectedIndex, to.selectedIndex];
    fill(range(Math.min(...ends), Math.max(...ends)));
  };
  return h(
    "div",
    { class: "shortcuts", role: "group", "aria-label": t("shortcuts.label") },
    chips(first),
    grid.count > FEW_CELLS &&
      details(
        t(first.length ? "shortcuts.more" : "shortcuts.label"),
        chips(more),
        h("div", { class: "columns" }, field(t("shortcuts.from"), from), field(t("shortcuts.to"), to)),
        button(t("shortcuts.stretch", nouns(grid)), stretch),
      ),
  );
}

/**
 * Those to show at once, and the others. None is empty or covers everything, but for the one that says so.
 * @param {Grid} grid
 * @returns {{ first: Shortcut[], more: Shortcut[] }}
 */
function shortcutsOf(grid) {
  const all = range(0, grid.count - 1);
  const starts = grid.times?.map(([start]) => start) ?? [];
  const byDay = grid.layout === "days" || grid.layout === "hours" ? all : [];
  const weekday = (/** @type {number} */ k) => new Date(starts[k]).getUTCDay();
  const months = monthsOf(grid).map(({ name, own }, _, { length }) => ({
    name: t("shortcuts.month", { month: length > 12 ? name : monthName(starts[own[0]]) }),
    own,
  }));
  const weekdays = [...groupBy(byDay, weekday)]
    .sort(([a], [b]) => ((a - firstWeekday() + 7) % 7) - ((b - firstWeekday() + 7) % 7))
    .map(([, own]) => ({ name: t("shortcuts.weekday", { weekday: weekdayName(starts[own[0]]) }), own }));
  const times = [...groupBy(byDay, (k) => timeOfDay(starts[k]))].map(([time, own]) => ({
    name: t("shortcuts.time", { time }),
    own,
  }));
  const weekends = weekendCells(grid);
  const week = [
    { name: t("shortcuts.weekends"), own: weekends },
    { name: t("shortcuts.weekdays"), own: byDay.filter((k) => !weekends.includes(k)) },
  ];
  const monthsFirst = !byDay.length && months.length <= FEW_MONTHS;
  const useful = (/** @type {Shortcut} */ { own }) => own.length > 0 && own.length < grid.count;
  const first = [...week, ...(monthsFirst ? months : [])].filter(useful);
  const more = [
    ...(times.length <= MOST_TIMES ? times : []),
    ...weekdays,
    ...(monthsFirst ? [] : months),
  ].filter(useful);
  (grid.count > FEW_CELLS ? more : first).push({ name: t("shortcuts.all"), own: all });
  return { first, more };
}

/**
 * The days, nights or shifts that take in some of the locale's weekend. Its nights are those before its days.
 * @param {Grid} grid
 */
export function weekendCells({ times = [], layout, nightly, days }) {
  if (layout !== "days" && layout !== "hours") return [];
  return range(0, times.length - 1).filter((cell) => {
    const first = new Date(times[cell][0]).getUTCDay() + (nightly ? 1 : 0);
    return range(first, first + days(cell) - 1).some((day) => weekend().includes(day % 7));
  });
}

/** @type {number[] | undefined} */
let weekendDays;

/** The locale's weekend, counted as `getUTCDay` does. */
function weekend() {
  const known = /** @type {any} */ (new Intl.Locale(locale));
  weekendDays ??= ((known.getWeekInfo?.() ?? known.weekInfo)?.weekend ?? [6, 7]).map(
    (/** @type {number} */ day) => day % 7,
  );
  return weekendDays ?? [];
}
