/** The result, as the group's link shows it to everyone. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Result } from "../types.js" */
/** @import { Group } from "./types.js" */

import { request } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { save } from "../lib/files.js";
import { isolate, t } from "../lib/text.js";
import { attempt, button, field, problemLine, select } from "../lib/widgets.js";
import { debtsCard } from "../result/debts.js";
import { downloads } from "../result/downloads.js";
import { rulesCard } from "../result/rules.js";
import { divisionCard } from "../result/view.js";

/**
 * @param {Group} group
 * @param {Result} result
 * @param {Cake} cake
 * @param {string} token
 */
export function groupSchedule({ session, title, rules, debts, seats: members }, result, cake, token) {
  const seats = members.map(({ name }) => name);
  const outcome = { result, cake, seats, title, rules };
  const names = seats.map((name) => /** @type {[string, string]} */ ([name, isolate(name)]));
  const [whose, problem] = [select([["", t("group.everyone")], ...names]), problemLine()];
  async function download() {
    const query = new URLSearchParams({ session, ...(whose.value && { name: whose.value }) });
    save(title, "ics", await request(`api/v1/group/calendar?${query}`, { token }));
  }
  const file = button(t("feed.file"), () => attempt(problem, download));
  const calendar = h("div", { class: "stack tight" }, field(t("group.whose"), whose), file, problem);
  return [divisionCard(outcome), rulesCard(outcome), debtsCard(debts), downloads(outcome, { calendar })];
}
