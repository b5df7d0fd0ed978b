/** What is shared in whole cells: a house, a rota, time slots or a length. */

/** @import { Settings } from "../types.js" */
/** @import { Period } from "./period.js" */

import { DAY } from "../cake/cake.js";
import { dateFormat, firstWeekday } from "../lib/dates.js";
import { h, say, uniqueId } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { details, field, numberInput, select } from "../lib/widgets.js";
import { dateInput, Mistake, numberIn, radios, requireFilled, zoneMenu } from "./form.js";
import { days, MOST_CELLS, partsOf, sinceMidnight, usualParts, weeks } from "./period.js";

/** What one cell can be, for each kind of thing. The first is the default. */
const CELLS = { house: ["week", "day"], rota: ["night", "day", "week"], slots: ["slot"], length: ["part"] };
const SLOT_MINUTES = [15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720];
const SATURDAY = 6;
const A_SUNDAY = Date.UTC(2023, 0, 1);

/** @typedef {keyof typeof CELLS} Kind */

const dayText = dateFormat({ weekday: "short", day: "numeric", month: "short", year: "numeric" });

/** The days of the week in the locale's order, each with its number and its names. */
const WEEKDAYS = Array.from({ length: 7 }, (_, k) => {
  const number = (firstWeekday() + k) % 7;
  const [long, short] = /** @type {const} */ (["long", "short"]).map((weekday) =>
    dateFormat({ weekday })(A_SUNDAY + number * DAY),
  );
  return { number, long, short };
});

/**
 * @param {() => void} changed
 * @param {Settings} [earlier] The session that this one follows. It was for other dates, so only its kind is kept.
 */
export function cellsSection(changed, earlier) {
  const kinds = /** @type {Kind[]} */ (Object.keys(CELLS));
  const kind = radios(
    t("kind.legend"),
    "kinds",
    kinds.map((key) => [key, t(`kind.${key}`), t(`kind.${key}.help`)]),
  );
  const cellChoices = /** @type {Kind[]} */ (["house", "rota"]).map((key) => {
    const choice = radios(
      t(`kind.${key}.by`),
      "tabs",
      CELLS[key].map((cell) => [cell, t(`kind.${key}.${cell}`)]),
    );
    choice.value = CELLS[key][0];
    return { key, choice };
  });
  const calendar = datesFields(earlier?.cake.timezone);
  const length = lengthFields();
  const tally = h("p", { class: "notice tally", role: "status" });

  const chosenKind = () => /** @type {Kind} */ (kind.value);
  const cell = () =>
    cellChoices.find(({ key }) => key === kind.value)?.choice.value ?? CELLS[chosenKind()][0];
  const fields = () => (kind.value === "length" ? length : calendar);

  function period() {
    const found = fields().read(chosenKind(), cell());
    if (found.count < 2)
      throw new Mistake(fields().blamed, t("period.few", { cells: t(`cells.${cell()}`, { count: 2 }) }));
    if (found.count > MOST_CELLS) {
      throw new Mistake(
        fields().blamed,
        t("period.many", { cells: t(`cells.${cell()}`, { count: 2 }), most: MOST_CELLS }),
      );
    }
    return found;
  }

  /** Half-typed input has no period. What is wrong with it is said when the form is sent. */
  function periodSoFar() {
    try {
      return period();
    } catch {
      return undefined;
    }
  }

  function refresh() {
    for (const { key, choice } of cellChoices) choice.element.hidden = key !== kind.value;
    for (const each of [calendar, length]) each.element.hidden = each !== fields();
    calendar.times.hidden = calendar.element.hidden;
    calendar.refresh(chosenKind(), cell());
    const found = periodSoFar();
    say(tally, found ? describe(found, cell()) : "");
  }

  function oninput() {
    refresh();
    changed();
  }

  const numeric = typeof earlier?.cake.start === "number";
  kind.value = earlier?.burden ? "rota" : numeric ? "length" : earlier?.cake.slots ? "slots" : "house";
  refresh();
  const tabs = cellChoices.map(({ choice }) => choice.element);
  return {
    kinds: h("div", { oninput }, kind.element),
    element: h(
      "div",
      { class: "stack", oninput },
      tabs,
      calendar.element,
      length.element,
      tally,
      calendar.times,
    ),
    kind: chosenKind,
    cell,
    count: () => periodSoFar()?.count,
    blamed: () => fields().blamed,
    read: () => ({ cake: period().cake, burden: kind.value === "rota" }),
  };
}

/**
 * @param {Period} period
 * @param {string} cell
 */
function describe({ cake, count, first, last = first, spareDays, spareMinutes }, cell) {
  const cells = t(`cells.${cell}.count`, { count });
  if (first === undefined || last === undefined) {
    const amount = formatNumber((Number(cake.end) - Number(cake.start)) / count, 4);
    return t("period.parts", { cells, size: t("cake.amount", { amount, unit: cake.unit ?? "" }).trim() });
  }
  const sentences = [
    t(first === last ? "period.on" : "period.between", { cells, from: dayText(first), to: dayText(last) }),
    spareDays && t("period.spareDays", { count: spareDays }),
    spareMinutes && t("period.spareMinutes", { count: spareMinutes }),
  ];
  return sentences.filter(Boolean).join(" ");
}

/** @param {string} [earlierZone] */
function datesFields(earlierZone) {
  const [first, last] = [dateInput(), dateInput()];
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
  const zone = zoneMenu(earlierZone);
  [changeover.value, slotLength.value] = [String(SATURDAY), "60"];
  const weekdays = weekdayTicks();
  const columns = (/** @type {HTMLElement[]} */ ...cells) => h("div", { class: "columns" }, cells);

  /** @type {[HTMLElement, (kind: Kind, cell: string) => boolean][]} */
  const conditional = [
    [field(t("period.changeover"), changeover), (_, cell) => cell === "week"],
    [columns(field(t("period.opens"), opens), field(t("period.shuts"), shuts)), (kind) => kind === "slots"],
    [field(t("period.slotLength"), slotLength), (kind) => kind === "slots"],
    [weekdays.element, (kind, cell) => kind !== "house" && cell !== "week"],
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
  const times = details(t("period.times"), parts.slice(-2), field(t("period.zone"), zone));
  const ends = columns(field(t("what.days.start"), first), field(t("what.days.end"), last));

  /** @type {(kind: Kind, cell: string) => void} */
  function refresh(kind, cell) {
    for (const [element, wanted] of conditional) element.hidden = !wanted(kind, cell);
    if (first.value && !changeoverChosen) changeover.value = String(new Date(first.value).getUTCDay());
  }

  /** @type {(kind: Kind, cell: string) => Period} */
  function periodOf(kind, cell) {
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
    return days({ ...range, weekdays: weekdays.read(), from, until }, slot);
  }

  /** @type {(kind: Kind, cell: string) => Period} */
  function read(kind, cell) {
    const period = periodOf(kind, cell);
    const unit = cell === "night" ? "nights" : undefined;
    return { ...period, cake: { ...period.cake, timezone: zone.value, unit } };
  }

  return {
    element: h("div", { class: "stack" }, ends, parts.slice(0, -2)),
    times,
    refresh,
    read,
    blamed: last,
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

function lengthFields() {
  const [from, to, size] = [numberInput({ value: "0" }), numberInput(), numberInput()];
  const unit = h("input", { type: "text", maxlength: 32, value: t("what.unit.usual") });

  /** @returns {Period} */
  function read() {
    requireFilled([from, to]);
    const [start, end] = [numberIn(from), numberIn(to)];
    if (end <= start) throw new Mistake(to, t("what.backward"));
    if (size.value.trim() && numberIn(size) <= 0) throw new Mistake(size, t("create.positive"));
    const count = size.value.trim() ? partsOf(end - start, numberIn(size)) : usualParts(end - start);
    if (count === undefined)
      throw new Mistake(size, t("period.uneven", { length: formatNumber(end - start, 6) }));
    return { cake: { start, end, unit: unit.value.trim() || undefined, cells: count }, count };
  }

  const ends = [
    field(t("what.range.start"), from),
    field(t("what.range.end"), to),
    field(t("what.unit"), unit),
  ];
  const parts = [
    h("div", { class: "columns narrow" }, ends),
    field(t("period.size"), size, t("period.size.help")),
  ];
  return { element: h("div", { class: "stack" }, parts), read, blamed: size };
}
