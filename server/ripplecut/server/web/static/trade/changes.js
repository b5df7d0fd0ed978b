/** The ways to change a division, and the notice that the group has settled on it. */

/** @import { Agreement, Negotiation } from "./negotiation.js" */

import { nouns } from "../cake/grid.js";
import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, button, card, confirmed, hint } from "../lib/widgets.js";
import { choice } from "../seat/parts.js";

/**
 * @param {Negotiation} negotiation
 * @param {import("./offers.js").Own} outcome
 * @param {{ compose: () => void, revise: () => void, cover: (() => void) | null }} screens
 */
export function changeCard(negotiation, { me, rules, cake }, { compose, revise, cover }) {
  /** @param {"suggest" | "revise" | "redivide" | "cover"} move */
  const allows = (move) => !rules.without?.includes(move);
  const plans = choice("change.plans", revise, allows("suggest") ? undefined : t("change.plans.plainHelp"));
  const words = cake.grid && nouns(cake.grid);
  const asker = negotiation.agreement?.redividing;
  async function redivide() {
    const wanted = await confirmed(t("change.redivide.ask"), t("change.redivide.yes"));
    if (wanted) negotiation.make({ type: "redivide" });
  }
  const suggest = () => negotiation.make({ type: "suggest" });
  const underWay = asker && t(asker === me ? "change.redividing.own" : "change.redividing", { name: asker });
  return card(
    t("change.heading"),
    hint(t(rules.host_decides ? "change.help.hostDecides" : "change.help")),
    h(
      "div",
      { class: "choices" },
      choice("change.offer", compose),
      allows("revise") && plans,
      allows("cover") && cover && words && choice("change.cover", cover, t("change.cover.help", words)),
    ),
    actions(
      allows("suggest") && button(t("change.suggest"), suggest),
      allows("redivide") && !asker && button(t("change.redivide"), redivide),
    ),
    underWay && h("p", { class: "notice" }, underWay),
  );
}

/**
 * For someone who has a share without having answered: they were silent, or joined later.
 * @param {import("../cake/grid.js").Grid} grid
 * @param {() => void} revise
 */
export function unratedCard(grid, revise) {
  const words = nouns(grid);
  return card(
    t("unrated.heading", words),
    h("p", {}, t("unrated.help", words)),
    button(t("unrated.go", words), revise, { class: "primary" }),
  );
}

/**
 * @param {Agreement} agreement
 * @param {import("../types.js").Result} result
 */
export function settledNotice({ agreed, closed }, { notices }) {
  if (!agreed && !closed) return null;
  const state = closed ? (agreed ? "closedAgreed" : "closed") : "agreed";
  const help = t(closed ? "agreement.closed.help" : "agreement.agreed.help");
  const heading = h("h2", {}, t(`agreement.${state}`));
  return h(
    "div",
    { class: agreed && !notices?.length ? "notice good" : "notice" },
    heading,
    h("p", {}, help),
  );
}
