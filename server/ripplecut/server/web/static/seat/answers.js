/** A seat's answers in words, each with a way to take it back. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Answer } from "../types.js" */
/** @import { Player } from "./player.js" */

import { h } from "../lib/dom.js";
import { points } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { button, hint } from "../lib/widgets.js";
import { derivedAmong } from "./sums.js";

const MOST_SHOWN = 200;

/**
 * @param {Answer} answer
 * @param {Cake} cake
 * @param {boolean} [burden]
 */
export function statement({ query, reply }, cake, burden = false) {
  const [end, value] = query.kind === "eval" ? [query.end, reply] : [reply, query.value];
  const short = query.kind === "cut" && reply === 1;
  return t(burden ? "answer.costs" : short ? "answer.atMost" : "answer.worth", {
    piece: cake.piece(query.start, end),
    points: points(value),
  });
}

/**
 * The cake that an answer is about. A move may name several pieces.
 * @param {Answer} answer
 */
function pieceOf({ query, reply }) {
  const { kind, pieces = [] } = /** @type {{ kind: string, pieces?: [number, number][] }} */ (query);
  if (kind === "choose") return pieces[reply];
  const trimmed = pieces.find(([start, end]) => start <= reply && reply < end);
  if (kind === "trim") return trimmed ? [trimmed[0], reply] : [0, 0];
  return [query.start, query.kind === "eval" ? query.end : reply];
}

/**
 * The answers, newest first.
 * @param {Answer[]} answers
 * @param {Cake} cake
 * @param {Player} [player] Given if they can be taken back.
 * @param {{ byHand?: boolean, words?: (answer: Answer) => string | null }} options
 *   With `byHand`, these are all of a person's answers, some of them sums.
 */
export function answerList(answers, cake, player, { byHand = false, words } = {}) {
  const derived = byHand && answers.length <= MOST_SHOWN ? derivedAmong(answers) : [];
  const rows = answers.slice(-MOST_SHOWN).map((answer) => {
    const text = words?.(answer) ?? statement(answer, cake);
    const [start, end] = pieceOf(answer);
    const attributes = { class: "quiet", "aria-label": t("answer.takeBackThis", { answer: text }) };
    return h(
      "li",
      { class: "row" },
      h("span", { class: "grow" }, text, h("span", { class: "meter", "--from": start, "--to": end })),
      derived.includes(answer)
        ? h("span", { class: "hint" }, t("answer.derived"))
        : player?.mayRetract(answer) &&
            button(t("answer.takeBack"), () => player.takeBack(answer), attributes),
    );
  });
  const older = answers.length - rows.length;
  return [
    h("ul", { class: "rows compact" }, rows.reverse()),
    older > 0 && hint(t("answer.older", { count: older })),
  ];
}

/**
 * @param {string} intro
 * @param {Answer[]} conflicts
 * @param {Player} player
 * @param {Cake} cake
 */
export function conflictNotice(intro, conflicts, player, cake) {
  return h("div", { class: "notice warning stack" }, h("p", {}, intro), answerList(conflicts, cake, player));
}
