/** The monitor's lists. Rows are kept and updated, so that a button stays under the pointer. */

/** @import { ParticipantRow, SessionRow } from "./types.js" */

import { address } from "../lib/api.js";
import { assign, h, say, slot } from "../lib/dom.js";
import { duration } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";
import { button, hint } from "../lib/widgets.js";

/** @type {Record<string, string>} */
const TONES = { completed: "good", finished: "good", dropped: "bad", failed: "bad", failed_quiz: "bad" };

/** @param {string} state */
export function stateChip(state, text = t(`state.${state}`)) {
  return h("span", { class: `state ${TONES[state] ?? ""}` }, text);
}

/** @param {ParticipantRow} person */
export function stateOf({ stage, outcome }) {
  return stage === "done" && outcome ? outcome : stage;
}

/**
 * @template {{ number: number }} T
 * @param {(first: T) => { element: HTMLElement, update: (item: T) => void }} build
 * @param {(item: T) => number} rank Lower ranks come first, and within a rank the newest.
 */
export function liveList(build, rank) {
  const element = h("ul", { class: "rows compact" });
  /** @type {Map<number, ReturnType<typeof build>>} */
  const rows = new Map();
  /**
   * @param {T[]} items
   * @param {number[] | null} only The numbers to show, if not all.
   */
  function update(items, only = null) {
    for (const [k, item] of items.toSorted((a, b) => rank(a) - rank(b) || b.number - a.number).entries()) {
      const row = rows.get(item.number) ?? build(item);
      rows.set(item.number, row);
      row.update(item);
      row.element.hidden = only !== null && !only.includes(item.number);
      if (element.children[k] !== row.element) element.insertBefore(row.element, element.children[k] ?? null);
    }
  }
  return { element, update };
}

/**
 * @param {ParticipantRow} first
 * @param {{ remove: (number: number, label: string) => void, link: (number: number) => void }} acts
 */
export function personRow({ number, label }, { remove, link }) {
  const whom = t("participant", { number });
  const [name, where, trouble] = [h("strong", {}, whom), hint(""), hint("")];
  const [chips, tools] = [h("div", { class: "chips" }), h("div", { class: "chips" })];
  const [showChips, showTools] = [slot(chips), slot(tools)];
  if (label) name.append(` (${isolate(label)})`);
  /** @type {(action: string, act: () => void, look: string) => HTMLElement} */
  const tool = (action, act, look) =>
    button(action, act, { class: look, "aria-label": t("monitor.action", { action, whom }) });

  /** @param {ParticipantRow} person */
  function update(person) {
    const { stage, session, period, points, stalling, silent_for, waited_for, seconds_in_stage } = person;
    const since = seconds_in_stage !== null && t("monitor.for", { time: duration(seconds_in_stage) });
    say(
      where,
      [since, session && t("monitor.where", { period, session, points })].filter(Boolean).join(" · "),
    );
    const waited = stalling && waited_for ? t("monitor.waited", { time: duration(waited_for) }) : "";
    say(trouble, silent_for ? t("monitor.silent", { time: duration(silent_for) }) : waited);
    showChips([stateOf(person), stalling, person.same_browser], () => [
      stateChip(stateOf(person)),
      stalling && h("span", { class: "state warning" }, t("monitor.stalling")),
      person.same_browser && h("span", { class: "state warning" }, t("monitor.sameBrowser")),
    ]);
    const action = t(session ? "monitor.replace" : "monitor.remove");
    const removable = stage !== "done" && stage !== "questionnaire";
    showTools([action, removable], () => [
      tool(t("monitor.personal"), () => link(number), "quiet"),
      removable && tool(action, () => remove(number, action), "danger"),
    ]);
  }

  const about = h("div", { class: "grow" }, h("div", { class: "chips" }, name, chips), where, trouble);
  return { element: h("li", { class: "row entry" }, about, tools), update };
}

/** @param {SessionRow} session */
export function sessionRow({ number, id, host_token, treatment, period, participants }) {
  const whom = t("monitor.session", { number, treatment, period });
  const seats = participants.map((participant) => participant ?? t("monitor.bot")).join(", ");
  const chip = h("div");
  const showChip = slot(chip);
  const action = t("monitor.replay");
  const href = address(`replay#${id}.${host_token}`).href;
  const replay = h(
    "a",
    { href, target: "_blank", "aria-label": t("monitor.action", { action, whom }) },
    action,
  );
  const about = h("div", { class: "grow" }, h("strong", {}, whom), hint(`${t("monitor.people")}: ${seats}`));
  return {
    element: h("li", { class: "row entry" }, about, chip, replay),
    /** @param {SessionRow} session */
    update({ status }) {
      showChip(status, () => stateChip(status));
      assign(replay, { hidden: status === "deleted" });
    },
  };
}
