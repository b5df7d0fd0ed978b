/** @import { Cake } from "../cake/cake.js" */

import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { hint, pageTitle } from "../lib/widgets.js";

/**
 * What is shared, in a line to go under its title.
 * @param {Cake} cake
 */
export function extentOf(cake) {
  return cake.grid ? `${cake.piece(0, 1)} · ${cake.length([[0, 1]])}` : cake.piece(0, 1);
}

/**
 * @param {string} title
 * @param {Cake} cake
 */
export function titleBlock(title, cake) {
  return h("div", {}, pageTitle(title || t("untitled")), hint(extentOf(cake)));
}
