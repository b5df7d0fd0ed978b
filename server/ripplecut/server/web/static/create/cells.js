/** What is shared in whole cells: a house, a rota, time slots or a length. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Period } from "./period.js" */

import { cakeOf } from "../cake/cake.js";
import { dateFormat } from "../lib/dates.js";
import { h, say } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { field, numberInput } from "../lib/widgets.js";
import { datesFields } from "./dates.js";
import { Mistake, numberIn, radios, requireFilled, soFar } from "./form.js";
import { MOST_CELLS, partsOf, usualParts } from "./period.js";
import { postsFields } from "./posts.js";

/** What one cell can be, for each kind of thing. The first is the default. */
const CELLS = { house: ["week", "day"], rota: ["night", "day", "week"], slots: ["slot"], length: ["part"] };

/** @typedef {keyof typeof CELLS} Kind */

const dayText = dateFormat({ weekday: "short", day: "numeric", month: "short", year: "numeric" });

/** @param {() => void} changed */
export function cellsSection(changed) {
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
  const calendar = datesFields();
  const posts = postsFields();
  const length = lengthFields();
  const tally = h("p", { class: "notice tally", role: "status" });
  /** @type {Grid | undefined} */
  let grid;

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

  const burden = () => kind.value === "rota";

  function refresh() {
    for (const { key, choice } of cellChoices) choice.element.hidden = key !== kind.value;
    for (const each of [calendar, length]) each.element.hidden = each !== fields();
    calendar.times.hidden = calendar.element.hidden;
    calendar.refresh(chosenKind(), cell());
    posts.refresh(chosenKind(), cell());
    // Many rotas have a backup. Few houses come in pairs, so there the question is folded away.
    const place = burden() ? calendar.element : calendar.times.lastElementChild;
    if (posts.element.parentNode !== place) place?.append(posts.element);
    const found = soFar(period);
    grid = found && cakeOf(found.cake, null, burden()).grid;
    say(tally, found ? describe(found, grid?.kind ?? cell()) : "");
  }

  function oninput() {
    refresh();
    changed();
  }

  kind.value = "house";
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
    context: () => ({ kind: chosenKind(), cell: grid?.kind ?? cell(), grid, posts: posts.names() }),
    controls: () => ({ cake: fields().blamed, posts: posts.control }),
    read: () => ({ cake: period().cake, burden: burden(), posts: posts.read() }),
  };
}

/**
 * @param {Period} period
 * @param {string} cell
 */
function describe({ cake, count, first, last = first, ranges, spareDays, spareMinutes }, cell) {
  const cells = t(`cells.${cell}.count`, { count });
  if (first === undefined || last === undefined) {
    const amount = formatNumber((Number(cake.end) - Number(cake.start)) / count, 4);
    return t("period.parts", { cells, size: t("cake.amount", { amount, unit: cake.unit ?? "" }).trim() });
  }
  const sentences = [
    t(first === last ? "period.on" : "period.between", { cells, from: dayText(first), to: dayText(last) }),
    ranges && t("period.ranges", { ranges }),
    spareDays && t("period.spareDays", { count: spareDays }),
    spareMinutes && t("period.spareMinutes", { count: spareMinutes }),
  ];
  return sentences.filter(Boolean).join(" ");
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
