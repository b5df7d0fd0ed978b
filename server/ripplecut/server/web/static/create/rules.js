/** The rules of a division in whole cells: the one question that each kind of thing asks, and all else folded away. */

/** @import { Stated } from "./added.js" */
/** @import { Rule } from "./editors.js" */
/** @import { Context } from "./inputs.js" */

import { h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { card, details } from "../lib/widgets.js";
import { addedRules, controlsOf, kindsIn } from "./added.js";
import { wordsOf } from "./editors.js";
import { datesQuestion } from "./marks.js";
import { notesFields } from "./notes.js";
import { sentenceList } from "./sentences.js";
import { usualRules } from "./usual.js";

/**
 * @param {() => { cake: object, rules?: Rule[] }} group The cake and the seats, and any rules that a sheet states.
 * @param {(body: object) => Promise<{ sentences: string[] }>} check
 */
export function rulesSection(group, check) {
  /** @type {Context} */
  let latest = { kind: "house", cell: "week", posts: [], people: [] };
  const context = () => latest;
  const [usual, added, notes] = [usualRules(context), addedRules(context), notesFields()];
  const special = () => (latest.kind === "rota" ? "holidays" : "peak");
  /** @type {ReturnType<typeof datesQuestion>} */
  const dates = datesQuestion(context, () => [
    t(`rules.${special()}`, wordsOf(latest)),
    dates.read().length ? t(`rules.${special()}.help`) : "",
  ]);
  const asking = dates.element;
  const said = sentenceList(() => ({ ...group(), ...usual.read(), rules: withSheets(stated(false)) }), check);
  const change = details("", usual.element, notes.closing);
  /** @type {Stated[]} */
  let sent = [];

  /** @returns {Stated[]} */
  function specialDates() {
    const cells = asking.hidden ? [] : dates.read();
    const name = t(`even.${special()}`, wordsOf(latest));
    return cells.length ? [{ rule: { rule: "even", name, cells }, control: dates.control }] : [];
  }

  /** @param {boolean} strict */
  const stated = (strict) => added.together([...specialDates(), ...usual.stated()], strict);
  /** @param {Stated[]} all */
  const rulesOf = (all) => all.map(({ rule }) => rule);
  /** @param {Stated[]} all */
  const withSheets = (all) => [...rulesOf(all), ...(group().rules ?? [])];

  function refresh(now = latest) {
    latest = { ...now, spread: latest.spread };
    // It is answered on a calendar, so it waits for the dates.
    asking.hidden = !now.grid || !["house", "rota"].includes(now.kind);
    dates.refresh();
    usual.refresh([...rulesOf(specialDates()), ...added.complete()]);
    latest.spread = kindsIn(stated(false));
    added.refresh();
    say(change.children[0], t(now.polled ? "rules.change.polled" : "rules.change"));
    notes.closing.hidden = Boolean(now.polled);
    said.refresh([...usual.sentences(), !now.polled && notes.sentence()]);
  }

  function read() {
    sent = stated(true);
    const { closes, note } = notes.read();
    return { ...usual.read(), rules: withSheets(sent), note, closes: latest.polled ? undefined : closes };
  }

  const adding = details(t("rules.add"), added.menu, notes.note);
  // The sentences come last: they arrive late, and must not move what the host is about to tap.
  const element = card(t("rules.heading"), asking, added.element, h("div", {}, adding, change), said.element);
  element.addEventListener("input", () => refresh());
  return {
    element,
    refresh,
    read,
    controls: () => ({ ...usual.controls, ...notes.controls, ...controlsOf(sent) }),
  };
}
