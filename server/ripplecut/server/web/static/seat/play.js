/** A seat from hello to the end: the connection, the state of the line, and the view that suits the moment. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Answer, Ending, Invitation, Query, Steps, Valuation } from "../types.js" */

import { h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { liveView } from "./live.js";
import { Player } from "./player.js";

/**
 * @typedef {object} PlayOptions
 * @property {string} token
 * @property {string} key The seat's name in the browser's storage.
 * @property {Invitation} invitation
 * @property {Cake} cake
 * @property {Valuation} [drawn] If given, the page answers from it.
 * @property {Valuation} [valuation] Only shown.
 * @property {(start: number, end: number) => string} payoff
 * @property {boolean} enforce
 * @property {Steps} steps
 * @property {Moves} [moves]
 * @property {(answer: Answer) => string | null} [statement]
 * @property {() => number | null} [deadline]
 * @property {(() => void) | null} rechoose Go back to choosing how to answer.
 * @property {(outcome: Ending | "replaced" | "stale", player: Player) => void} ended
 *
 * @typedef {(questions: Query[], player: Player) => { ids: number[], build: () => HTMLElement } | null} Moves
 *   A form for those of the open questions that are moves, such as choosing a piece. Null if there is none.
 *
 * @typedef {object} Asking The part of the page that takes a person's answers.
 * @property {HTMLElement} element
 * @property {() => void} act Do what needs no person, at once after each message.
 * @property {() => void} render
 * @property {() => boolean} busy Whether it needs the screen although there is a result.
 * @property {() => void} revise Let the person answer again.
 * @property {() => void} stop
 */

/** Messages come in bursts, and the states between them are not worth showing. */
const BURST = 30;

/** @param {PlayOptions} options */
export function play(options) {
  const { token, key, invitation, drawn, steps, moves } = options;
  const line = h("p", { class: "notice warning line", role: "status" });
  const player = new Player({ token, key, invitation, steps: drawn ? null : steps, moves: !!moves }, changed);
  const asking = liveView(player, options);
  let timer = 0;
  let stopped = false;

  function changed() {
    if (stopped) return;
    timer ||= setTimeout(render, BURST);
    asking.act();
  }

  function render() {
    timer = 0;
    const { connection, ending } = player;
    if (ending) return options.ended(ending, player);
    if (connection === "replaced" || connection === "stale") return options.ended(connection, player);
    const unsent = player.unacknowledged.length > 0;
    say(line, connection === "lost" ? t(unsent ? "play.lostWithAnswers" : "play.lost") : "");
    asking.render();
  }

  function stop() {
    player.leave();
    asking.stop();
    clearTimeout(timer);
    stopped = true;
  }

  render();
  return { element: h("div", { class: "stack" }, line, asking.element), stop };
}
