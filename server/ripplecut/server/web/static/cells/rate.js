/** The first screen: choose how you feel, then tap or paint the calendar. */

/** @import { Face } from "../cake/calendar.js" */
/** @import { Grid } from "../cake/grid.js" */
/** @import { Level, Ratings } from "./levels.js" */

import { calendar } from "../cake/calendar.js";
import { nouns } from "../cake/grid.js";
import { assign, h, say, uniqueId } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { button, hint, select } from "../lib/widgets.js";
import { levelFace, USUAL } from "./levels.js";
import { shortcuts } from "./shortcuts.js";

/** With more months than this, a menu goes straight to any of them. */
const MONTHS_TO_SCROLL = 3;

/**
 * @param {object} options
 * @param {Grid} options.grid
 * @param {Level[]} options.levels
 * @param {Ratings} options.ratings To start from.
 * @param {(Face | null)[]} options.reasons What the cells show that are not asked about.
 * @param {boolean} options.burden
 * @param {HTMLElement | null} options.notice
 * @param {string} options.terms
 * @param {(ratings: Ratings) => void} options.edited
 * @param {() => void} options.done
 */
export function rateScreen({ grid, levels, ratings, reasons, burden, notice, terms, edited, done }) {
  /** @type {Ratings[]} */
  const earlier = [];
  /** @type {Level} */
  let chosen = burden ? "mind" : "love";
  const said = h("p", { class: "unseen", role: "status" });
  const undo = button(t("rate.undo"), () => show(earlier.pop() ?? ratings));

  /** @param {Ratings} next */
  function show(next, changed = true) {
    ratings = next;
    sheet.show((cell) => reasons[cell] ?? levelFace(ratings[cell] ?? USUAL));
    assign(undo, { "aria-disabled": String(!earlier.length) });
    if (changed) edited(ratings);
  }

  /**
   * @param {number[]} touched
   * @param {Level} level
   * @param {boolean} fresh False while a stroke goes on, which is undone as one.
   */
  function paint(touched, level, fresh = true) {
    const cells = touched.filter((cell) => !reasons[cell]);
    if (fresh) earlier.push(ratings);
    const next = [...earlier[earlier.length - 1]];
    for (const cell of cells) next[cell] = level;
    show(next);
    const single = touched.length === 1;
    const what = single ? grid.name(touched[0]) : t(`cells.${grid.kind}.count`, { count: cells.length });
    const words = (single && reasons[touched[0]]?.words) || t(`level.${level}`);
    say(said, t("calendar.cell", { cell: what, words }));
  }

  /** @param {number[]} cells */
  const fill = (cells) => paint(cells, chosen);
  const sheet = calendar(grid, {
    label: t("rate.calendar"),
    brush: {
      fill,
      tap: (cell) => paint([cell], ratings[cell] === chosen ? USUAL : chosen),
      stroke: (cells, first) => paint(cells, chosen, first),
      type(cell, key) {
        const level = /^\d$/.test(key) && levels[Number(key) - 1];
        if (level) paint([cell], level);
        return Boolean(level);
      },
    },
  });

  const name = uniqueId();
  const palette = levels.map((level) => {
    const { look, mark, words } = levelFace(level);
    const onchange = () => {
      chosen = level;
    };
    const input = h("input", { type: "radio", name, checked: level === chosen, onchange });
    return h("label", {}, input, h("span", { class: `swatch ${look}`, "aria-hidden": "true" }, mark), words);
  });

  const { months, cells } = sheet;
  const jump = select(
    [
      ["", t("rate.goTo")],
      ...months.map(({ name, own }) => /** @type {[string, string]} */ ([String(own[0]), name])),
    ],
    {
      "aria-label": t("rate.goTo"),
      onchange: () => jump.value && cells[Number(jump.value)].closest(".month")?.scrollIntoView(),
    },
  );

  for (const [k, cell] of cells.entries()) assign(cell, { "aria-disabled": reasons[k] && "true" });
  show(ratings, false);
  const posts = [...new Set(grid.posts)];
  const words = { ...nouns(grid), usual: t(`level.${USUAL}`), last: levels.length };
  return h(
    "section",
    { class: "card stack rate" },
    h("h2", {}, t(burden ? "rate.heading.burden" : "rate.heading", words)),
    notice,
    hint(
      [
        t("rate.help", words),
        posts.length > 1 && t("rate.posts", { posts: listOf(posts) }),
        reasons.some(Boolean) && t("rate.exempt", words),
      ]
        .filter(Boolean)
        .join(" "),
    ),
    h("div", { class: "palette", role: "radiogroup", "aria-label": t("rate.palette") }, palette),
    shortcuts(grid, fill),
    sheet.element,
    hint(terms),
    assign(hint(t("rate.keys", words)), { class: "hint keys" }),
    said,
    h(
      "div",
      { class: "footer" },
      undo,
      months.length > MONTHS_TO_SCROLL && jump,
      button(t("rate.check"), done, { class: "primary" }),
    ),
  );
}
