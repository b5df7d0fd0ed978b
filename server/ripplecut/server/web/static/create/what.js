/** What is divided live, where a cut can fall anywhere: days, a stretch of time, or a range of numbers. */

/** @import { CakeSettings, Settings } from "../types.js" */

import { cakeOf, DAY } from "../cake/cake.js";
import { cakePicture } from "../cake/picture.js";
import { fill, h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { field, numberInput } from "../lib/widgets.js";
import { dateInput, Mistake, numberIn, radios, requireFilled, zoneMenu } from "./form.js";

const KINDS = ["days", "times", "range"];
/** @type {Record<string, string>} */
const WIDTHS = { times: "broad", range: "narrow" };

/** @param {Settings} [earlier] The session that this one follows. Its cake is kept until it is edited. */
export function whatSection(earlier) {
  const unit = h("input", { type: "text", maxlength: 32, value: t("what.unit.usual") });
  /** @type {Record<string, HTMLInputElement[]>} */
  const ends = {
    days: [dateInput(), dateInput()],
    times: [0, 1].map(() => h("input", { type: "datetime-local", max: "9000-12-30T00:00" })),
    range: [numberInput({ value: "0" }), numberInput()],
  };
  const kind = radios(
    t("what.kind"),
    "tabs",
    KINDS.map((key) => [key, t(`what.${key}`)]),
    edited,
  );
  const panels = KINDS.map((key) =>
    h(
      "div",
      { class: `columns ${WIDTHS[key] ?? ""}`, oninput: edited },
      field(t(`what.${key}.start`), ends[key][0]),
      field(t(`what.${key}.end`), ends[key][1]),
      key === "range" && field(t("what.unit"), unit),
    ),
  );
  const zone = zoneMenu(earlier?.cake.timezone);
  const zoneField = field(t("period.zone"), zone);
  zone.addEventListener("input", edited);
  const preview = h("div");
  let kept = earlier?.cake;

  /** @returns {CakeSettings} */
  function cake() {
    if (kept) return kept;
    const inputs = ends[kind.value];
    requireFilled(inputs);
    const [start, last] = inputs.map((input) => (kind.value === "range" ? numberIn(input) : input.value));
    const end = kind.value === "days" ? dayAfter(String(last), 1) : last;
    if (end <= start) throw new Mistake(inputs[1], t("what.backward"));
    if (kind.value === "range") return { start, end, unit: unit.value.trim() || undefined };
    return { start, end, timezone: zone.value };
  }

  function edited() {
    kept = undefined;
    refresh();
  }

  function refresh() {
    for (const [k, panel] of panels.entries()) panel.hidden = KINDS[k] !== kind.value;
    zoneField.hidden = kind.value === "range";
    try {
      const shown = cakeOf(cake());
      fill(preview, cakePicture(shown, { label: shown.piece(0, 1) }).element);
    } catch {
      // Half-typed input has no picture. What is wrong with it is said when the form is sent.
      fill(preview);
    }
  }

  kind.value = "days";
  if (kept) {
    const { start = 0, end = 1 } = kept;
    const timed = `${start}${end}`.includes("T");
    kind.value = typeof start === "number" ? "range" : timed ? "times" : "days";
    const shown = kind.value === "days" ? [start, dayAfter(String(end), -1)] : [start, end];
    for (const k of [0, 1])
      ends[kind.value][k].value = timed ? `${shown[k]}T00:00`.slice(0, 16) : String(shown[k]);
    unit.value = kept.unit ?? "";
  }
  refresh();
  return { parts: [kind.element, ...panels, zoneField, preview], cake };
}

/**
 * @param {string} date
 * @param {number} days
 */
function dayAfter(date, days) {
  return new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
}
