/** The screen for each stage of a participant's way. */

/** @import { Completion, Outcome, Screen, Send, View } from "./types.js" */

import { h, say } from "../lib/dom.js";
import { duration, formatNumber } from "../lib/numbers.js";
import { language, t } from "../lib/text.js";
import { card, hint } from "../lib/widgets.js";
import { draftOf, questionnaire, reading } from "./forms.js";
import { completionCode, instructionsAgain, isWorded, money, prose, waitingCard } from "./parts.js";
import { playing, review } from "./table.js";

/**
 * @param {View} view
 * @param {Send} send
 * @returns {Screen}
 */
export function screenFor(view, send) {
  const { stage, seat, ending } = view;
  if (ending) draftOf(view.participant).set(null);
  if (ending) return { content: end(view, ending) };
  if (seat) return stage === "playing" ? playing(view, seat, send) : review(view, seat, send);
  if (stage === "reading") return reading(view, send);
  if (stage === "questionnaire") return questionnaire(view, send);
  if (stage === "lobby") return lobby(view);
  const waiting = waitingCard(t("waiting.heading"), h("p", {}, t("waiting.help")), stay(view));
  return { content: [waiting, instructionsAgain(view)] };
}

/** @param {View} view */
function stay({ grace }) {
  return hint(t("stay", { time: duration(grace) }));
}

/**
 * @param {View} view
 * @returns {Screen}
 */
function lobby(view) {
  const [count, clock] = [h("p", { class: "lead", role: "status" }), h("p")];
  return {
    content: [waitingCard(t("lobby.heading"), count, clock, stay(view)), instructionsAgain(view)],
    update({ present, needed, seconds_left }) {
      say(count, t("lobby.count", { count: present ?? 1, needed: needed ?? 1 }));
      say(
        clock,
        t(view.fills_with_bots ? "lobby.bots" : "lobby.release", { time: duration(seconds_left ?? 0) }),
      );
    },
  };
}

/**
 * @param {View} view
 * @param {Outcome & Completion} ending
 */
function end({ grace, currency }, ending) {
  const { points, drawn, outcome, cause, replaced, forfeited, fee, bonus, total, debrief } = ending;
  const why = t(cause ? `end.${cause}` : `end.${outcome}.help`, { time: duration(grace) });
  const amounts = Object.entries({ fee, bonus, total }).map(([name, amount]) =>
    h(
      "li",
      { class: `row ${name}` },
      h("span", { class: "grow" }, t(`end.${name}`, { points: formatNumber(Number(points), 1) })),
      money(amount, currency),
    ),
  );
  return [
    card(
      t(`end.${outcome}`),
      h("p", {}, why, " ", replaced && t("end.replaced")),
      forfeited && isWorded("end.forfeited") && h("p", {}, t("end.forfeited")),
      Number(total) > 0 && h("ul", { class: "rows compact pay" }, amounts),
      !!drawn?.length &&
        hint(
          t("end.drawn", {
            periods: new Intl.ListFormat(language).format(drawn.map(String)),
            count: drawn.length,
          }),
        ),
      completionCode(ending),
      hint(t("end.again")),
    ),
    debrief.length > 0 && card(t("end.debrief"), prose(debrief)),
  ];
}
