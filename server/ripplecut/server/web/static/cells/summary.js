/** A person's ratings and the group's rules, in words. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Invitation } from "../types.js" */
/** @import { Level } from "./levels.js" */

import { nouns, range } from "../cake/grid.js";
import { localMoment } from "../lib/dates.js";
import { h } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { listOf, t } from "../lib/text.js";
import { details, hint } from "../lib/widgets.js";
import { levelFace, USUAL } from "./levels.js";

/** A longer list of stretches is folded away. */
const MOST_LISTED = 8;

/**
 * Cells as a list of their stretches.
 * @param {Grid} grid
 * @param {number[]} cells
 */
export function stretchList(grid, cells) {
  const stretches = grid.runs(cells).map(grid.stretch);
  const text = hint(stretches.join("; "));
  return stretches.length > MOST_LISTED
    ? details(t("cells.showAll", { count: stretches.length }), text)
    : text;
}

/**
 * @param {Grid} grid
 * @param {Level[]} levels
 * @param {Level[]} ratings
 */
export function ratingList(grid, levels, ratings) {
  const usualLast = [...levels.filter((level) => level !== USUAL), /** @type {Level} */ (USUAL)];
  const rows = usualLast.map((level) => {
    const cells = range(0, grid.count - 1).filter((cell) => ratings[cell] === level);
    const { look, mark, words } = levelFace(level);
    const rest = hint(t(cells.length < grid.count ? "check.rest" : "check.all", nouns(grid)));
    const count = t(`cells.${grid.kind}.count`, { count: cells.length });
    return (
      cells.length > 0 &&
      h(
        "li",
        { class: "row" },
        h("span", { class: `swatch ${look}`, "aria-hidden": "true" }, mark),
        h(
          "div",
          { class: "grow" },
          h("strong", {}, t("check.level", { level: words, count })),
          level === USUAL ? rest : stretchList(grid, cells),
        ),
      )
    );
  });
  return h("ul", { class: "rows compact" }, rows);
}

/**
 * With whom the cells are shared, and what this person can expect.
 * @param {Invitation} invitation
 * @param {Grid} grid
 */
export function terms({ seat, seats, rules = {} }, grid) {
  const { balanced, max_pieces, min_length = 1, closes } = rules;
  const weights = new Map(Object.entries(rules.entitlements ?? {}));
  const weightOf = (/** @type {string} */ name) => weights.get(name) ?? 1;
  const part = weightOf(seat) / seats.reduce((sum, name) => sum + weightOf(name), 0);
  const counted = (/** @type {number} */ count) => t(`cells.${grid.kind}.count`, { count });
  const due = Number((part * grid.count).toFixed(9));
  const sentences = [
    t("terms.with", { cells: counted(grid.count), others: listOf(seats.filter((name) => name !== seat)) }),
    seats.some((name) => weightOf(name) !== weightOf(seat)) &&
      t("terms.share", { percent: formatNumber(100 * part, 1) }),
    balanced &&
      t(Number.isInteger(due) ? "terms.due" : "terms.dueAbout", {
        least: Math.floor(due),
        cells: counted(Math.ceil(due)),
      }),
    max_pieces && t("terms.stays", { count: max_pieces }),
    min_length > 1 && t("terms.shortest", { cells: counted(min_length) }),
    closes && t("terms.closes", { time: localMoment(closes) }),
  ];
  return sentences.filter(Boolean).join(" ");
}
