/** The dates and times of a house, a rota or time slots. */

/** @import { Kind } from "./cells.js" */
/** @import { Period } from "./period.js" */

import { DAY } from "../cake/cake.js";
import { dateFormat, firstWeekday } from "../lib/dates.js";
import { h, uniqueId } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, button, details, field, select } from "../lib/widgets.js";
import { dateInput, Mistake, requireFilled, zoneMenu } from "./form.js";
import { days, joined, overlap, sinceMidnight, weeks, withWholeWeekends } from "./period.js";

const SLOT_MINUTES = [15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720];
const SATURDAY = 6;
const A_SUNDAY = Date.UTC(2023, 0, 1);
/** The weekdays that can make one shift. @type {Record<string, number[]>} */
const WEEKENDS = { apart: [], friday: [5, 6, 0], saturday: [6, 0] };

/** The days of the week in the locale's order, each with its number and its names. */
const WEEKDAYS = Array.from({ length: 7 }, (_, k) => {
  const number = (firstWeekday() + k) % 7;
  const [long, short] = /** @type {const} */ (["long", "short"]).map((weekday) =>
    dateFormat({ weekday })(A_SUNDAY + number * DAY),
  );
  return { number, long, short };
});

const columns = (/** @type {HTMLElement[]} */ ...cells) => h("div", { class: "columns" }, cells);

export function datesFields() {
  const [first, last] = [dateInput(), dateInput()];
  const further = furtherRanges();
  const weekend = select(Object.keys(WEEKENDS).map((key) => [key, t(`period.weekend.${key}`)]));
  /** @param {string} [value] */
  const timeInput = (value) => h("input", { type: "time", value });
  const [handover, shiftStart, shiftEnd] = [timeInput(), timeInput(), timeInput()];
  const [opens, shuts] = [timeInput("09:00"), timeInput("17:00")];
  let changeoverChosen = false;
  const changeover = select(
    WEEKDAYS.map(({ number, long }) => [String(number), long]),
    { oninput: () => (changeoverChosen = true) },
  );
  const slotLength = select(
    SLOT_MINUTES.map((count) => [
      String(count),
      count % 60 ? t("time.minutes", { count }) : t("time.hours", { count: count / 60 }),
    ]),
  );
  const zone = zoneMenu();
  [changeover.value, slotLength.value] = [String(SATURDAY), "60"];
  const weekdays = weekdayTicks();

  /** @type {[HTMLElement, (kind: Kind, cell: string) => boolean][]} */
  const conditional = [
    [field(t("period.changeover"), changeover), (_, cell) => cell === "week"],
    [columns(field(t("period.opens"), opens), field(t("period.shuts"), shuts)), (kind) => kind === "slots"],
    [field(t("period.slotLength"), slotLength), (kind) => kind === "slots"],
    [weekdays.element, (kind, cell) => kind !== "house" && cell !== "week"],
    [field(t("period.weekend"), weekend), (kind, cell) => kind === "rota" && cell !== "week"],
    [
      field(t("period.handover"), handover, t("period.handover.help")),
      (kind, cell) => kind === "house" || cell === "week",
    ],
    [
      h(
        "div",
        { class: "stack tight" },
        columns(field(t("period.shiftStart"), shiftStart), field(t("period.shiftEnd"), shiftEnd)),
        h("p", { class: "hint" }, t("period.handover.help")),
      ),
      (kind, cell) => kind === "rota" && cell !== "week",
    ],
  ];
  const parts = conditional.map(([element]) => element);
  const times = details(t("period.times"), further.element, parts.slice(-3), field(t("period.zone"), zone));
  const ends = columns(field(t("what.days.start"), first), field(t("what.days.end"), last));

  /** @type {(kind: Kind, cell: string) => void} */
  function refresh(kind, cell) {
    for (const [element, wanted] of conditional) element.hidden = !wanted(kind, cell);
    if (first.value && !changeoverChosen) changeover.value = String(new Date(first.value).getUTCDay());
  }

  /** @type {(kind: Kind, cell: string, ends: HTMLInputElement[]) => Period} */
  function periodOf(kind, cell, [first, last]) {
    requireFilled(kind === "slots" ? [first, last, opens, shuts] : [first, last]);
    const range = { first: Date.parse(first.value), last: Date.parse(last.value) };
    if (range.last < range.first) throw new Mistake(last, t("what.backward"));
    const at = sinceMidnight(handover.value);
    if (cell === "week") return weeks({ ...range, weekday: Number(changeover.value), at });
    if (kind === "house") return days({ ...range, weekdays: [0, 1, 2, 3, 4, 5, 6], from: at, until: at });
    if (kind === "rota" && shiftEnd.value) requireFilled([shiftStart]);
    const hours =
      kind === "slots" ? [opens.value, shuts.value] : [shiftStart.value, shiftEnd.value || shiftStart.value];
    const [from, until] = hours.map(sinceMidnight);
    const slot = kind === "slots" ? { minutes: Number(slotLength.value), zone: zone.value } : undefined;
    const period = days({ ...range, weekdays: weekdays.read(), from, until }, slot);
    return kind === "rota" ? withWholeWeekends(period, WEEKENDS[weekend.value]) : period;
  }

  /** @type {(kind: Kind, cell: string) => Period} */
  function read(kind, cell) {
    const ranges = [[first, last], ...further.read()]
      .map((ends) => ({ ends, period: periodOf(kind, cell, ends) }))
      .sort((a, b) => a.ends[0].value.localeCompare(b.ends[0].value));
    for (const [k, { ends, period }] of ranges.entries()) {
      if (ranges.length > 1 && !period.count)
        throw new Mistake(ends[1], t("period.none", { cell: t(`cells.${cell}`, { count: 1 }) }));
      if (k && overlap(ranges[k - 1].period, period)) throw new Mistake(ends[0], t("period.overlap"));
    }
    const period = joined(ranges.map(({ period }) => period));
    const unit = cell === "night" ? "nights" : undefined;
    return { ...period, cake: { ...period.cake, timezone: zone.value, unit } };
  }

  return {
    element: h("div", { class: "stack" }, ends, parts.slice(0, -3)),
    times,
    refresh,
    read,
    blamed: last,
  };
}

/** Ranges of dates beside the first, as for a house that is shared at Easter and in summer. */
function furtherRanges() {
  /** @type {HTMLInputElement[][]} */
  const ranges = [];
  const row = actions(button(t("period.addRange"), add));

  function add() {
    const ends = [dateInput(), dateInput()];
    const number = ranges.push(ends) + 1;
    row.before(
      columns(
        field(t("period.range.start", { number }), ends[0]),
        field(t("period.range.end", { number }), ends[1]),
      ),
    );
    ends[0].focus();
  }

  return {
    element: h("div", { class: "stack tight" }, row),
    read: () => ranges.filter((ends) => ends.some(({ value }) => value)),
  };
}

function weekdayTicks() {
  const inputs = WEEKDAYS.map(({ long }) =>
    h("input", { type: "checkbox", checked: true, "aria-label": long }),
  );
  const label = h("p", { class: "label", id: uniqueId() }, t("period.weekdays"));
  const ticks = WEEKDAYS.map(({ short }, k) => h("label", { class: "choice" }, inputs[k], short));
  const group = h("div", { class: "day-ticks", role: "group", "aria-labelledby": label.id }, ticks);
  return {
    element: h("div", { class: "field" }, label, group),
    read: () => WEEKDAYS.filter((_, k) => inputs[k].checked).map(({ number }) => number),
  };
}
