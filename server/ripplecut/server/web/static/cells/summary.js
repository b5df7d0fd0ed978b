/** A person's ratings and the group's rules, in words. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Invitation } from "../types.js" */
/** @import { Level, Ratings } from "./levels.js" */

import { nouns, range } from "../cake/grid.js";
import { localMoment } from "../lib/dates.js";
import { h } from "../lib/dom.js";
import { formatNumber, NEGLIGIBLE } from "../lib/numbers.js";
import { listOf, t } from "../lib/text.js";
import { details, hint } from "../lib/widgets.js";
import { entitlementOf, isUnequal } from "../result/outcome.js";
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
 * @param {Ratings} ratings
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
 * What a balanced share comes to, such as "4 weeks" or "7 or 8 nights".
 * @param {string} kind Of cell.
 * @param {number} due In cells.
 */
export function dueText(kind, due) {
  const [least, count] = [Math.floor(due + NEGLIGIBLE), Math.ceil(due - NEGLIGIBLE)];
  const cells = t(`cells.${kind}.count`, { count });
  return least < count ? t("cells.either", { least, cells }) : cells;
}

/**
 * With whom the cells are shared, and what this person can expect.
 * @param {Invitation} invitation
 * @param {Grid} grid
 */
export function terms({ seat, seats, rules = {} }, grid) {
  const { balanced, burden, max_pieces, min_length = 1, closes } = rules;
  const part = entitlementOf(rules, seat) / seats.reduce((sum, name) => sum + entitlementOf(rules, name), 0);
  const counted = (/** @type {number} */ count) => t(`cells.${grid.kind}.count`, { count });
  const piece = !burden && ["week", "day", "night"].includes(grid.kind) ? "stay" : "stretch";
  const sentences = [
    t("terms.with", { cells: counted(grid.count), others: listOf(seats.filter((name) => name !== seat)) }),
    isUnequal({ rules, seats }) && t("terms.share", { percent: formatNumber(100 * part, 1) }),
    balanced && t("terms.due", { cells: dueText(grid.kind, part * grid.places) }),
    max_pieces && t(`rules.say.${piece}`, { count: max_pieces }),
    min_length > 1 && t("rules.say.shortest", { cells: counted(min_length) }),
    closes && t("terms.closes", { time: localMoment(closes) }),
  ];
  return sentences.filter(Boolean).join(" ");
}
