/** Who takes part, and with what share. */

/** @import { Settings } from "../types.js" */

import { assign, h, say, uniqueId } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { actions, button, hint, ticked } from "../lib/widgets.js";
import { announceInput, Mistake } from "./form.js";
import { addUp, parseShare, withParts } from "./shares.js";

const MOST_SEATS = 256;

/** @typedef {{ input: HTMLInputElement, share: HTMLInputElement, remove: HTMLElement, bot: boolean }} Row */

/**
 * @param {Settings["seats"]} initial
 */
export function whoSection(initial = [{ name: "" }, { name: "" }, { name: "" }]) {
  /** @type {Row[]} */
  let seats = [];
  let sharesAllowed = true;
  const list = h("ul", { class: "names" });
  const addPerson = button(t("who.addPerson"), () => add({ name: "" }).focus());
  const addBot = button(t("who.addBot"), () => {
    add({ name: botName(), bot: true });
    announceInput(list);
  });
  const unequal = h("input", {
    type: "checkbox",
    checked: initial.some(({ entitlement = 1 }) => entitlement !== 1),
  });
  const [unequalText, sharesHelp] = [h("span"), hint("")];
  const unequalTick = ticked(unequalText, unequal);
  const tally = h("p", { class: "notice tally", role: "status" });

  const named = () => seats.filter(({ input }) => input.value.trim());
  const hasShares = () => sharesAllowed && unequal.checked;

  /** @param {Settings["seats"][number]} seat */
  function add({ name, bot = false, entitlement = 1 }) {
    const box = { type: "text", autocomplete: "off" };
    const input = h("input", {
      ...box,
      id: uniqueId(),
      class: "grow",
      maxlength: 64,
      dir: "auto",
      enterkeyhint: "next",
      value: name,
    });
    const share = h("input", { ...box, class: "share", value: formatNumber(entitlement, 6) });
    const remove = button("×", drop, { class: "icon" });
    const seat = { input, share, remove, bot };
    const row = h(
      "li",
      { class: "row" },
      input,
      bot && h("span", { class: "state" }, t("state.bot")),
      share,
      remove,
    );
    const next = () =>
      seats[seats.indexOf(seat) + 1]?.input ?? (addPerson.disabled ? input : add({ name: "" }));

    function drop() {
      seats = seats.filter((each) => each !== seat);
      row.remove();
      renumber();
      announceInput(list);
      addPerson.focus();
    }

    // Enter after a name must not send a form with half of the group in it.
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      if (input.value.trim()) next().focus();
    });
    seats.push(seat);
    list.append(row);
    renumber();
    return input;
  }

  function renumber() {
    for (const [k, { input, share, remove }] of seats.entries()) {
      const label = t("who.name", { number: k + 1 });
      assign(input, { "aria-label": label, placeholder: label });
      assign(share, { "aria-label": t("who.share", { number: k + 1 }), hidden: !hasShares() });
      assign(remove, { "aria-label": t("who.remove", { number: k + 1 }) });
    }
    addPerson.disabled = addBot.disabled = seats.length >= MOST_SEATS;
  }

  function botName() {
    for (let number = 1; ; number++) {
      const name = t("who.botName", { number });
      if (!seats.some(({ input }) => input.value === name)) return name;
    }
  }

  /**
   * @param {boolean} allowed Whether the way of dividing can honour shares.
   * @param {boolean} isRota
   */
  function refresh(allowed, isRota) {
    sharesAllowed = allowed;
    say(unequalText, t(isRota ? "who.partTime" : "who.unequal"));
    say(sharesHelp, t(isRota ? "who.partTime.help" : "who.unequal.help"));
    [unequalTick.hidden, sharesHelp.hidden] = [!allowed, !hasShares()];
    renumber();
    const parts = people().map(({ name, part }) =>
      t("who.part", { name, percent: formatNumber(100 * part, 1) }),
    );
    say(tally, hasShares() ? parts.join(" · ") : "");
  }

  /** Everyone's part of the whole. Nobody, while the shares make no sense. */
  function people() {
    const shares = named().map(({ share }) => parseShare(hasShares() ? share.value : "1"));
    if (!addUp(shares) || shares.some(({ size }) => Number.isNaN(size))) return [];
    return withParts(
      named().map(({ input }, k) => ({
        id: input.id,
        name: input.value.trim(),
        entitlement: shares[k].size,
      })),
    );
  }

  /** @param {Row[]} rows */
  function entitlements(rows) {
    const shares = rows.map(({ share }) => parseShare(share.value));
    const wrong = shares.findIndex(({ size }) => Number.isNaN(size));
    if (wrong >= 0) throw new Mistake(rows[wrong].share, t("who.notShare"));
    if (!addUp(shares)) throw new Mistake(rows[rows.length - 1].share, t("who.notWhole"));
    return shares.map(({ size }) => size);
  }

  function read() {
    const rows = named();
    const names = rows.map(({ input }) => input.value.trim());
    const twice = names.findIndex((name, k) => names.indexOf(name) !== k);
    if (twice >= 0) throw new Mistake(rows[twice].input, t("who.twice", { name: names[twice] }));
    if (rows.length < 2)
      throw new Mistake(seats.find((seat) => !rows.includes(seat))?.input ?? addPerson, t("who.few"));
    const sizes = hasShares() ? entitlements(rows) : [];
    return { seats: rows.map(({ bot }, k) => ({ name: names[k], bot, entitlement: sizes[k] })) };
  }

  initial.forEach(add);
  const parts = [hint(t("who.help")), list, actions(addPerson, addBot), unequalTick, sharesHelp, tally];
  return { element: h("div", { class: "stack" }, parts), refresh, people, read };
}
