/** The rules of a division in whole cells, and its closing date. Each kind of thing has its own defaults. */

/** @import { Settings } from "../types.js" */
/** @import { Kind } from "./cells.js" */

import { dueText } from "../cells/summary.js";
import { localMoment } from "../lib/dates.js";
import { h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { card, details, field, hint, numberInput, select, ticked } from "../lib/widgets.js";
import { dateInput, Mistake, numberIn } from "./form.js";

const NO_LIMIT = "";
const STAY_LIMITS = ["1", "2", "3", "4", "6", "8", "12"];

const USUAL_STAY_DAYS = 28;

/**
 * @typedef {object} Context What the rest of the form says so far.
 * @property {Kind} kind
 * @property {string} cell
 * @property {number} [count] Of cells.
 * @property {{ name: string, part: number }[]} people Each with their part of the whole, if that is known.
 * @property {boolean} polled
 */

/**
 * A house gets two stays each, or more where those would last months, as they would over a year.
 * @param {Context} context
 */
function usualStays({ kind, cell, count = 0, people }) {
  if (kind !== "house") return kind === "length" ? "1" : NO_LIMIT;
  const days = count * (cell === "week" ? 7 : 1) * Math.max(0, ...people.map(({ part }) => part));
  const needed = Math.max(2, Math.round(days / USUAL_STAY_DAYS));
  return STAY_LIMITS.find((limit) => Number(limit) >= needed) ?? NO_LIMIT;
}

/** @param {Context} context */
const hasShares = ({ people }) => people.some(({ part }) => part !== people[0].part);

/**
 * What a balanced division comes to for these people.
 * @param {Context} context
 */
function dues(context) {
  const { cell, count, people } = context;
  if (!count || people.length < 2) return "";
  if (!hasShares(context)) return t("rules.due.each", { cells: dueText(cell, count / people.length) });
  const each = people.map(({ name, part }) => t("rules.due", { name, cells: dueText(cell, part * count) }));
  return `${each.join(", ")}.`;
}

/** @param {Settings} [earlier] */
export function rulesSection(earlier) {
  const limits = [...new Set([...STAY_LIMITS, String(earlier?.max_pieces ?? 1)])];
  const stays = select([
    [NO_LIMIT, t("rules.noLimit")],
    ...limits.map((n) => /** @type {[string, string]} */ ([n, n])),
  ]);
  const shortest = numberInput({ value: "1", inputmode: "numeric" });
  const balanced = h("input", { type: "checkbox" });
  const closing = dateInput();
  const [staysField, shortestField, balancedText] = [field("", stays), field("", shortest), h("span")];
  const closingField = field(t("rules.closes"), closing, t("rules.closes.help"));
  const [summary, balancedHelp] = [h("p"), hint("")];
  const more = details("", staysField, shortestField, closingField);
  /** The controls that the host has set, which a change of kind leaves alone. @type {Set<unknown>} */
  const touched = new Set();
  /** @type {Context} */
  let context = { kind: "house", cell: "week", people: [], polled: false };

  if (earlier?.cake.cells) {
    [stays.value, shortest.value] = [String(earlier.max_pieces ?? NO_LIMIT), String(earlier.min_length ?? 1)];
    balanced.checked = Boolean(earlier.balanced);
    touched.add(stays).add(balanced);
  }

  /** The end of the chosen day, by this device's clock. */
  const closes = () => (closing.value && !context.polled ? new Date(`${closing.value}T23:59:59`) : undefined);

  /** @param {Context} latest */
  function refresh(latest = context) {
    context = latest;
    const { kind, cell, polled } = context;
    const shares = hasShares(context);
    if (!touched.has(stays)) stays.value = usualStays(context);
    // Whoever owns half of a house expects half of its weeks, however good they are.
    if (!touched.has(balanced)) balanced.checked = kind === "rota" || shares;
    const [cells, piece] = [t(`cells.${cell}`, { count: 2 }), kind === "house" ? "stay" : "stretch"];
    say(staysField.children[0], t(`rules.most.${piece}`));
    say(shortestField.children[0], t(`rules.shortest.${piece}`, { cells }));
    say(balancedText, t(shares ? "rules.balanced.shares" : "rules.balanced", { cells }));
    const help = balanced.checked
      ? `${dues(context)} ${t("rules.balanced.help", { cells })}`
      : t(kind === "rota" ? "rules.unbalanced.burden" : "rules.unbalanced", { cells });
    say(balancedHelp, help.trim());
    say(more.children[0], t(polled ? "rules.change.polled" : "rules.change"));
    closingField.hidden = polled;
    const [count, when] = [Number(shortest.value), closes()];
    const sentences = [
      stays.value && t(`rules.say.${piece}`, { count: Number(stays.value) }),
      count > 1 && t("rules.say.shortest", { cells: t(`cells.${cell}.count`, { count }) }),
      when
        ? t("rules.say.closes", { when: localMoment(when.toISOString()) })
        : !polled && t("rules.say.open"),
    ];
    say(summary, sentences.filter(Boolean).join(" "));
  }

  function read() {
    const [fewest, when] = [shortest.value.trim() ? numberIn(shortest) : 1, closes()];
    if (!Number.isInteger(fewest) || fewest < 1) throw new Mistake(shortest, t("rules.whole"));
    if (when && when.getTime() < Date.now()) throw new Mistake(closing, t("rules.past"));
    return {
      max_pieces: Number(stays.value) || undefined,
      min_length: fewest,
      balanced: balanced.checked,
      closes: when?.toISOString().replace(".000Z", "Z"),
    };
  }

  /** @param {Event} event */
  function oninput({ target }) {
    touched.add(target);
    refresh();
  }

  const element = card(
    t("rules.heading"),
    h("div", { class: "stack tight" }, ticked(balancedText, balanced), balancedHelp),
    h("div", {}, summary, more),
  );
  element.addEventListener("input", oninput);
  return {
    element,
    refresh,
    read,
    controls: { max_pieces: stays, min_length: shortest, balanced, closes: closing },
  };
}
