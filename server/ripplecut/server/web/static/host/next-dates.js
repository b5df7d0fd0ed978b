/** When the next period is: straight after this one, a year on, or between two dates of the host's. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Proposal } from "./next.js" */

import { cakeOf } from "../cake/cake.js";
import { DAY, midnightOf } from "../cake/time.js";
import { dateInput, requireFilled } from "../create/form.js";
import { days, weeks } from "../create/period.js";
import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { field, select } from "../lib/widgets.js";

/**
 * @param {Proposal} proposal
 * @param {(when: () => object) => unknown} changed `when` gives the body of a preview, or throws what is amiss.
 */
export function nextDates({ settings: { cake, burden }, spans, follows }, changed) {
  const { times, layout } = /** @type {Grid} */ (cakeOf(cake, spans, burden).grid);
  if (!follows || !times) return undefined;
  // Two dates do not say where gaps would go.
  const plain = !cake.slots && ["weeks", "days"].includes(layout);
  const keys = ["directly", "yearly", ...(plain ? ["other"] : [])];
  const choice = select(keys.map((key) => [key, t(`next.${key}`)]));
  choice.value = follows;
  const [first, last] = [dateInput(), dateInput()];
  const [start, end] = [times[0][0], times[times.length - 1][1]];
  [first.valueAsNumber, last.valueAsNumber] = [
    midnightOf(start),
    midnightOf(end) - (layout === "days" ? DAY : 0),
  ];
  const ends = h(
    "div",
    { class: "columns", hidden: true },
    field(t("what.days.start"), first),
    field(t("what.days.end"), last),
  );

  function when() {
    if (choice.value !== "other") return { follows: choice.value };
    requireFilled([first, last]);
    const [range, at] = [{ first: first.valueAsNumber, last: last.valueAsNumber }, start % DAY];
    const period =
      layout === "weeks"
        ? weeks({ ...range, weekday: new Date(start).getUTCDay(), at })
        : days({ ...range, weekdays: [0, 1, 2, 3, 4, 5, 6], from: at, until: at });
    if (period.count < 2) throw new Error(t("what.backward"));
    return { cake: { ...period.cake, timezone: cake.timezone, unit: cake.unit } };
  }

  function onchange() {
    ends.hidden = choice.value !== "other";
    changed(when);
  }

  return h("div", { class: "stack tight", onchange }, field(t("next.when"), choice), ends);
}
