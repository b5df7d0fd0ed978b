/** What a re-plan changes, for the host to look at first and for the group to be told afterwards. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Result } from "../types.js" */

import { h } from "../lib/dom.js";
import { isolate, t } from "../lib/text.js";
import { details } from "../lib/widgets.js";
import { notices } from "../result/rules.js";

/**
 * @typedef {object} Replan As the server gives it.
 * @property {string} status
 * @property {number | null} offer
 * @property {string[]} sentences
 * @property {string[]} joins
 * @property {{ cell: number, post: number, before: string | null, after: string | null }[]} changes
 * @property {string[]} waiting Whose vote is needed.
 * @property {{ name: string, join_url: string }[]} [invitations]
 * @property {string} [plan] In a preview, what to send back to get exactly this.
 * @property {Result} [result] In a preview, the result as it would be.
 */

/** With more changes than this, they are folded away under each person's totals. */
const MOST_LISTED = 10;

/**
 * A line for each place that changes hands, such as "Tue 5 Jan, Backup: from Ben to Ana".
 * @param {Replan} replan
 * @param {Grid} grid
 */
export function changeLines({ changes }, grid) {
  return changes.map(({ cell, post, before, after }) =>
    t("replan.line", {
      place: [grid.name(cell), grid.posts[post]].filter(Boolean).join(", "),
      before: before ?? t("replan.nobody"),
      after: after ?? t("replan.nobody"),
    }),
  );
}

/**
 * @param {Replan} replan
 * @param {Grid} grid
 */
export function previewOf(replan, grid) {
  const { changes, sentences, joins, result } = replan;
  const counted = (/** @type {number} */ count) => t(`cells.${grid.kind}.count`, { count });
  const names = [...new Set(changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat()))];
  const totals = names.map((name) => {
    const [gets, gives] = /** @type {const} */ (["after", "before"]).map(
      (side) => changes.filter((change) => change[side] === name).length,
    );
    const parts = [
      gives && t("replan.gives", { cells: counted(gives) }),
      gets && t("replan.gets", { cells: counted(gets) }),
    ];
    return h(
      "li",
      { class: "spread" },
      h("strong", {}, isolate(name)),
      h("span", {}, parts.filter(Boolean).join(", ")),
    );
  });
  const lines = h(
    "ul",
    { class: "bullets moves" },
    changeLines(replan, grid).map((line) => h("li", {}, line)),
  );
  return [
    result && notices(result),
    h(
      "p",
      {},
      [...(joins.length ? [] : sentences), !changes.length && t("replan.same")].filter(Boolean).join(" "),
    ),
    h("ul", { class: "totals" }, totals),
    changes.length > MOST_LISTED ? details(t("replan.all", { count: changes.length }), lines) : lines,
  ];
}
