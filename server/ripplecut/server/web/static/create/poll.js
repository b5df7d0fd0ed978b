/** Dividing from a poll or sheet that already holds everyone's answers. The server reads it, and answers for them. */

/** @import { Person, Report } from "../valuation/reading.js" */

import { localZone } from "../lib/dates.js";
import { fill, h } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";
import { actions, fileButton, hint } from "../lib/widgets.js";
import { readingPanel } from "../valuation/reading.js";
import { Mistake, radios } from "./form.js";

/** @param {(reading?: Report) => void} changed */
export function pollSection(changed) {
  /** @type {File | undefined} */
  let file;
  /** @type {Report | undefined} */
  let reading;
  const nature = radios(
    t("poll.nature"),
    "kinds",
    ["wanted", "burden"].map((key) => [key, t(`poll.${key}`), t(`poll.${key}.help`)]),
    load,
  );
  nature.value = "wanted";
  const burden = () => nature.value === "burden";
  const [panel, people] = [h("div", { class: "stack" }), h("ul", { class: "rows compact" })];
  const choose = fileButton(t("poll.choose"), (chosen) => {
    file = chosen;
    load();
  });

  /** @param {Report | null} [latest] */
  function show(latest) {
    reading = latest ?? undefined;
    fill(people, reading?.people.map(personRow));
    changed(reading);
  }

  function load() {
    show();
    if (!file) return;
    const options = { whole_cells: true, burden: burden(), timezone: localZone };
    // The reply for an earlier file or choice may still come.
    const shown = readingPanel(file, options, (reply) => shown.isConnected && show(reply));
    fill(panel, h("h3", {}, t("poll.read", { name: file.name })), shown);
  }

  function read() {
    if (!reading) {
      const input = /** @type {HTMLElement} */ (choose.querySelector("input"));
      throw new Mistake(input, t(file ? "poll.unread" : "poll.missing"));
    }
    const seats = reading.people.map(({ name, spec, cannot, entitlement }) => ({
      name,
      bot: { valuation: spec, cannot },
      entitlement: entitlement ?? undefined,
    }));
    return { cake: reading.cake, seats, burden: burden() };
  }

  const parts = [nature.element, actions(choose), hint(t("poll.privacy")), panel, people];
  const hasShares = () => reading?.people.some(({ entitlement }) => entitlement !== null) ?? false;
  return { parts, burden, hasShares, read };
}

/** @param {Person} person */
function personRow({ name, cannot, entitlement }) {
  const notes = [
    entitlement !== null && t("poll.share", { share: formatNumber(entitlement, 3) }),
    cannot.length > 0 && t("poll.cannot", { count: cannot.length }),
  ];
  const note = h("span", { class: "hint" }, notes.filter(Boolean).join(" · "));
  return h("li", { class: "row" }, h("strong", { class: "grow" }, isolate(name)), note);
}
