/** The goal in plain words, with the other protocols and the settings under "advanced". */

/** @import { CakeSettings, Session } from "../types.js" */

import { cakeOf } from "../cake/cake.js";
import { h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { card, details, field, hint, numberInput, select, ticked } from "../lib/widgets.js";
import { Mistake, numberIn, radios } from "./form.js";

/**
 * @typedef {{ name: string, promise: string, summary: string, assumptions: string, options: string[] }
 *   & { settings: string[], min_seats: number, max_seats: number }} Protocol
 */

const OPTIMA = ["egalitarian", "nash", "utilitarian"];
const GOALS = ["envy-free", ...OPTIMA];

/**
 * @param {Protocol[]} all
 * @param {() => CakeSettings} cake
 * @param {Session} [earlier] The session that this one follows. Its division can serve as a baseline.
 */
export function goalSection(all, cake, earlier) {
  const baseline = earlier?.result?.allocation;
  const protocols = all.filter(
    ({ options, settings }) => !settings.includes("cells") && (baseline || !options.includes("baseline")),
  );
  const plain = protocols.filter(({ name, options }) => GOALS.includes(name) || options.includes("baseline"));
  const goal = radios(
    t("goal.heading"),
    "choices",
    plain.map(({ name, promise }) => [name, t(`goal.${promise}`), t(`goal.${promise}.help`)]),
    () => choose(goal.value),
  );
  const method = select(
    protocols.map(({ name }) => [name, name]),
    { onchange: () => choose(method.value) },
  );
  const about = hint("");
  const caveat = h("p", { class: "notice line", role: "status" });
  const [precision, minutes, budget, breaks] = [
    numberInput(),
    numberInput(),
    numberInput(),
    h("input", { type: "text" }),
  ];
  const lateness = select(
    ["fail", "restart-without", "stand-in"].map((key) => [key, t(`advanced.late.${key}`)]),
  );
  const [symmetric, lenient] = [0, 1].map(() => h("input", { type: "checkbox" }));
  const optional = {
    query_budget: field(t("advanced.budget"), budget),
    breaks: field(t("advanced.breaks"), breaks, t("advanced.breaks.help")),
    symmetric: ticked(t("advanced.symmetric"), symmetric),
  };
  let chosen = protocols[0];

  /** @param {string} [name] */
  function choose(name) {
    chosen = protocols.find((protocol) => protocol.name === name) ?? protocols[0];
    goal.value = method.value = chosen.name;
    say(about, t("advanced.about", { summary: chosen.summary, assumptions: chosen.assumptions }));
    say(caveat, OPTIMA.includes(chosen.promise) ? t("goal.needsOrder") : "");
    for (const [option, element] of Object.entries(optional))
      element.hidden = !chosen.options.includes(option);
  }

  function breakPoints() {
    const { locate = (/** @type {number} */ percent) => percent / 100 } = cakeOf(cake());
    return breaks.value
      .trim()
      .split(/[;\s]+/)
      .map((text) => locate(numberIn(breaks, text)));
  }

  /** @param {number} seats */
  function read(seats) {
    const { name, min_seats: least, max_seats: most } = chosen;
    if (seats < least || seats > most) {
      const range = least === most ? least : t("cake.piece", { from: least, to: most });
      throw new Mistake(method, t("advanced.seats", { name, range, seats }));
    }
    /** @type {(option: string, value: () => unknown) => unknown} */
    const ifUsed = (option, value) => (chosen.options.includes(option) && value()) || undefined;
    const seconds = positive(minutes, 60);
    return {
      protocol: name,
      precision: positive(precision, 0.01),
      answer_timeout: seconds,
      on_timeout: seconds && lateness.value,
      on_inconsistent: lenient.checked ? "record" : undefined,
      query_budget: ifUsed("query_budget", () => positive(budget, 1)),
      symmetric: ifUsed("symmetric", () => symmetric.checked),
      breaks: ifUsed("breaks", () => breaks.value.trim() && breakPoints()),
      baseline: ifUsed("baseline", () =>
        Object.fromEntries(baseline?.map(({ seat, pieces }) => [seat, pieces]) ?? []),
      ),
    };
  }

  choose(earlier?.settings.protocol);
  const advanced = details(
    t("advanced.heading"),
    field(t("advanced.protocol"), method),
    about,
    field(t("advanced.precision"), precision, t("advanced.precision.help")),
    field(t("advanced.timeout"), minutes, t("advanced.timeout.help")),
    field(t("advanced.late"), lateness),
    Object.values(optional),
    ticked(t("advanced.lenient"), lenient),
  );
  /** @type {Record<string, HTMLElement>} */
  const controls = {
    protocol: method,
    precision,
    answer_timeout: minutes,
    on_timeout: lateness,
    query_budget: budget,
    breaks,
  };
  return { element: card(t("goal.heading"), goal.element, caveat, advanced), read, controls };
}

/**
 * An optional amount, in the server's unit.
 * @param {HTMLInputElement} input
 * @param {number} factor
 */
function positive(input, factor) {
  if (!input.value.trim()) return undefined;
  if (numberIn(input) <= 0) throw new Mistake(input, t("create.positive"));
  return Number((numberIn(input) * factor).toPrecision(12));
}
