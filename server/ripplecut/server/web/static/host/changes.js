/** What can happen to a schedule that is in use, each as a few inputs and the re-plan that they ask for. */

/** @import { Rule } from "../create/editors.js" */
/** @import { Context, Input } from "../create/inputs.js" */

import { groupBy } from "../cake/calendar.js";
import { range } from "../cake/grid.js";
import { EDITORS } from "../create/editors.js";
import { cellInput, menuInput, nameInput, personInput } from "../create/inputs.js";
import { listOf, t } from "../lib/text.js";

/**
 * @typedef {Context & { begun: number, entitlements: number[], liftable: [string, string, number][] }} Schedule
 *   `entitlements` are those of `people`. `liftable` is a menu of the absences and closures that have not ended.
 * @typedef {{ from: number, rules?: Rule[], lifts?: number[], leaves?: string[], joins?: { name: string, entitlement: number }[] }} Request
 * @typedef {(schedule: Schedule) => { inputs: Input<unknown>[], read: () => Request }} Change
 */

/**
 * A rule of the form, added late. A shift that is running moves only if the host marks it.
 * @param {string} key
 * @returns {Change}
 */
const addedRule = (key) => (schedule) => {
  const editor = EDITORS[key](() => schedule);
  function read() {
    const rules = editor.rules();
    return { from: Math.min(schedule.begun, ...rules.flatMap(({ cells = [] }) => cells)), rules };
  }
  return { inputs: editor.inputs, read };
};

/** @type {(schedule: Schedule, label: string) => Input<number>} */
const fromInput = (schedule, label) =>
  cellInput(() => ({ ...schedule, firstCell: schedule.begun }), label, "first");

/** @type {Record<string, Change>} */
export const CHANGES = {
  away: addedRule("away"),

  leaves(schedule) {
    const [who, from] = [personInput(() => schedule), fromInput(schedule, t("happened.leaves.from"))];
    return { inputs: [who, from], read: () => ({ leaves: who.read(), from: from.read() }) };
  },

  joins(schedule) {
    const name = nameInput(t("happened.joins.name"));
    const [share, from] = [shareInput(schedule), fromInput(schedule, t("happened.joins.from"))];
    const read = () => ({ joins: [{ name: name.read(), entitlement: share.read() }], from: from.read() });
    return { inputs: [name, share, from], read };
  },

  closed: addedRule("closed"),
  fixed: addedRule("fixed"),

  lifts(schedule) {
    const rule = menuInput(t("happened.lifts.rule"), () => schedule.liftable);
    const from = fromInput(schedule, t("happened.lifts.from"));
    return { inputs: [rule, from], read: () => ({ lifts: [rule.read()], from: from.read() }) };
  },
};

/**
 * A newcomer's share, by comparison: the group's own may be written as 1 each or as 0.2 each.
 * @param {Schedule} schedule
 */
function shareInput({ people, entitlements }) {
  const alike = [...groupBy(range(0, people.length - 1), (k) => entitlements[k])];
  alike.sort(([, a], [, b]) => b.length - a.length);
  /** @type {(own: number[]) => { names: string }} */
  const named = (own) => ({
    names:
      alike.length > 1
        ? listOf(
            own.map((k) => people[k].name),
            3,
          )
        : t("happened.joins.others"),
  });
  /** @type {[string, string, number][]} */
  const choices = alike.map(([size, own], k) => [String(k), t("happened.joins.same", named(own)), size]);
  choices.push(["half", t("happened.joins.half", named(alike[0][1])), alike[0][0] / 2]);
  return menuInput(t("happened.joins.share"), () => choices, "0");
}
