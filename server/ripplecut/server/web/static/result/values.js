/** The numbers behind a result: what each share is worth to one person, or to everyone. */

/** @import { Outcome } from "./outcome.js" */

import { badge, colourOf } from "../cake/picture.js";
import { h } from "../lib/dom.js";
import { NEGLIGIBLE, points, pointsAtMost } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";
import { hint } from "../lib/widgets.js";
import { nameOf } from "../seat/parts.js";
import { envyOf, inOrder, isUnequal, statedValue } from "./outcome.js";

const WIDEST_TABLE = 12;

/**
 * Every share as a bar, by one seat's own answers.
 * @param {Outcome & { me: string }} outcome
 */
export function ownValues(outcome) {
  const { result, seats, rules, me } = outcome;
  const shares = inOrder(result);
  const values = shares.map(({ seat }) => statedValue(result, me, seat));
  const top = Math.max(...values.map(Number)) || 1;
  const rows = shares.map(({ seat }, k) => {
    const [index, value] = [seats.indexOf(seat), values[k]];
    const name = nameOf(seat, me);
    return (
      value !== null &&
      h(
        "li",
        { class: "row", "--colour": colourOf(index) },
        badge(index, seat),
        h("div", { class: "grow" }, name, h("span", { class: "meter", "--from": 0, "--to": value / top })),
        h("span", { class: "amount" }, points(value)),
      )
    );
  });
  return [
    h("p", {}, ownReason(outcome)),
    h("ul", { class: "rows compact worth" }, rows),
    (rules.burden || isUnequal(outcome)) && hint(scaleNote(outcome)),
  ];
}

/**
 * Everyone's values of every share. Nothing, while they are sealed.
 * @param {Outcome} outcome
 */
export function allValues(outcome) {
  const { result } = outcome;
  if (!Object.keys(result.certificate.values ?? {}).length) return [];
  const table = result.allocation.length > WIDEST_TABLE ? envySummary(outcome) : envyTable(outcome);
  return [
    hint(`${t("envy.help")} ${scaleNote(outcome)}`),
    h("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": t("envy.heading") }, table),
  ];
}

/** @param {Outcome} outcome */
function scaleNote(outcome) {
  return [outcome.rules.burden && t("envy.costs"), isUnequal(outcome) && t("envy.scaled")]
    .filter(Boolean)
    .join(" ");
}

/**
 * The other share that a seat would most like to have.
 * @param {Outcome} outcome
 * @param {string} seat
 */
function standing(outcome, seat) {
  const others = outcome.result.allocation.filter((share) => share.seat !== seat);
  const rivals = others.map((share) => ({ name: share.seat, envy: envyOf(outcome, seat, share.seat) }));
  const best = rivals.toSorted((a, b) => (b.envy ?? -1e9) - (a.envy ?? -1e9))[0] ?? { name: seat, envy: 0 };
  return { best, complete: rivals.every(({ envy }) => envy !== null) };
}

/** @param {Outcome & { me: string }} outcome */
function ownReason(outcome) {
  const { result, me, cake, rules } = outcome;
  const [own, { best, complete }] = [statedValue(result, me, me), standing(outcome, me)];
  if (result.certificate.stand_ins?.includes(me)) return t("result.guessed");
  if (own === null) return t("result.unmeasured");
  const values = { points: points(own), name: best.name };
  if (cake.grid) return t(rules.burden ? "result.points.burden" : "result.points", values);
  const envy = best.envy ?? 0;
  if (envy > NEGLIGIBLE) return t("result.envy", { ...values, more: pointsAtMost(envy) });
  return t(complete ? "result.best" : "result.partly", values);
}

/**
 * @param {Outcome} outcome
 * @param {string} seat
 * @param {string | null} owner Null if it is not known which share to show.
 */
function valueCell(outcome, seat, owner) {
  const value = owner === null ? null : statedValue(outcome.result, seat, owner);
  if (owner === null || value === null) return h("td", {}, t("envy.unknown"));
  const envy = envyOf(outcome, seat, owner) ?? 0;
  const more = envy > NEGLIGIBLE && h("small", {}, t("envy.more", { points: pointsAtMost(envy) }));
  return h("td", { class: seat === owner ? "own" : more && "envied" }, points(value), more);
}

/**
 * @param {string[]} columns
 * @param {Outcome} outcome
 * @param {(seat: string) => (string | null)[]} owners Whose shares a seat's row values.
 */
function table(columns, outcome, owners) {
  const guessed = outcome.result.certificate.stand_ins ?? [];
  const head = [t("envy.who"), ...columns].map((name) => h("th", { scope: "col" }, isolate(name)));
  const rows = inOrder(outcome.result).map(({ seat }) => {
    const name = guessed.includes(seat) ? t("envy.standIn", { name: seat }) : isolate(seat);
    const cells = owners(seat).map((owner) => valueCell(outcome, seat, owner));
    return h("tr", {}, h("th", { scope: "row" }, name), cells);
  });
  return h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, rows));
}

/** @param {Outcome} outcome */
function envyTable(outcome) {
  const names = inOrder(outcome.result).map(({ seat }) => seat);
  return table(names, outcome, () => names);
}

/** @param {Outcome} outcome */
function envySummary(outcome) {
  return table([t("envy.own"), t("envy.best")], outcome, (seat) => {
    const { best, complete } = standing(outcome, seat);
    return [seat, complete ? best.name : null];
  });
}
