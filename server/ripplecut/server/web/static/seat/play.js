/** A seat from hello to the end: the connection, the state of the line, and the view that suits the moment. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Ratings } from "../cells/levels.js" */
/** @import { Worth } from "../trade/compose.js" */
/** @import { Invitation, Query, Steps, Valuation } from "../types.js" */
/** @import { SeatOptions } from "./seat.js" */

import { visitView } from "../cells/visit.js";
import { patiently } from "../lib/api.js";
import { h, say, slot } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { Negotiation, offerNews } from "../trade/negotiation.js";
import { tradingTable } from "../trade/table.js";
import { finalScreen } from "./ending.js";
import { liveView } from "./live.js";
import { Player } from "./player.js";
import { tabTitle } from "./tab.js";

/**
 * @typedef {object} Place
 * @property {string} key The seat's name in the browser's storage.
 * @property {Invitation} invitation
 * @property {Cake} cake
 * @property {Valuation} [drawn] If given, the page answers from it.
 * @property {(start: number, end: number) => string} payoff
 * @property {boolean} enforce
 * @property {Steps} steps
 * @property {() => HTMLElement} [keep] The means to keep the seat's link.
 * @property {() => HTMLElement} [mail] The means to leave an email address.
 * @property {(() => void) | null} rechoose Go back to choosing how to answer.
 * @property {() => void} byHand Put a drawing aside, and come back as a person who answers by hand.
 * @property {(outcome: "replaced" | "stale") => void} unseated
 *
 * @typedef {Omit<SeatOptions, "payoff" | "steps"> & Place} Setting
 * @typedef {Setting & { refresh: () => void }} PlayOptions `refresh` shows what a person has just done.
 *
 * @typedef {(questions: Query[], player: Player) => { ids: number[], build: () => HTMLElement } | null} Moves
 *   A form for those of the open questions that are moves, such as choosing a piece. Null if there is none.
 *
 * @typedef {object} Asking The part of the page that takes a person's answers.
 * @property {HTMLElement} element
 * @property {() => void} act Do what needs no person, at once after each message.
 * @property {() => void} render
 * @property {() => boolean} unsent Whether it holds answers that the server has not acknowledged.
 * @property {() => boolean} busy Whether it needs the screen although there is a result.
 * @property {(negotiation: Negotiation) => void} revise Let the person answer again, after the result.
 * @property {() => boolean} revised True once, when their new answers are in.
 * @property {() => Worth | null} worth
 * @property {() => Ratings | null} [ratings]
 * @property {() => void} [rulesChanged]
 * @property {() => boolean} [abandon] Drop what can no longer be sent. True if it would have changed anything.
 * @property {() => void} stop
 */

/** Messages come in bursts, and the states between them are not worth showing. */
const BURST = 30;

/** @param {Setting} setting */
export function play(setting) {
  const { token, key, invitation, cake, drawn, steps, moves } = setting;
  const options = { ...setting, refresh: render };
  const line = h("p", { class: "notice warning line", role: "status" });
  const body = h("div", { class: "stack" });
  const show = slot(body, { focus: true });
  // Ratings cannot say what a valuation on show says, so its cells are given points.
  const grid = setting.valuation ? undefined : cake.grid;
  const exact = drawn || grid;
  const player = new Player({ token, key, invitation, steps: exact ? null : steps, moves: !!moves }, changed);
  const asking = grid ? visitView(player, grid, options) : liveView(player, options);
  const trading = player.rules.negotiate && setting.trading !== false;
  const negotiation = trading ? new Negotiation(player, key, invitation.seat, changed) : null;
  /** @type {ReturnType<typeof tradingTable> | undefined} */
  let table;
  const tab = setting.embedded ? null : tabTitle();
  let timer = 0;
  let stopped = false;
  let reported = false;
  /** The revision of the latest re-plan. */
  let replanned = 0;

  function changed() {
    if (stopped) return;
    timer ||= setTimeout(render, BURST);
    asking.act();
    followReplans();
  }

  /** A re-plan can close dates and put people on leave, so the rules are fetched again after each. */
  async function followReplans() {
    const latest = negotiation?.agreement?.history.findLast(({ replan }) => replan)?.revision ?? 0;
    if (latest <= replanned) return;
    replanned = latest;
    /** @type {Invitation | null} */
    const fresh = await patiently("api/v1/seat", { token }, () => {}).catch(() => null);
    if (!fresh?.rules || latest < replanned) return;
    player.rules = invitation.rules = fresh.rules;
    asking.rulesChanged?.();
    changed();
  }

  function render() {
    if (stopped) return;
    clearTimeout(timer);
    timer = 0;
    const { connection, ending } = player;
    const result = ending?.result;
    const asked = [...(negotiation?.offers.values() ?? [])].find(({ waiting }) =>
      waiting.includes(invitation.seat),
    );
    const fresh = result && invitation.status !== "finished" ? t("tab.result") : "";
    tab?.tell(asked ? offerNews(asked) : "", negotiation?.news || fresh);
    if (ending && !(result && negotiation)) {
      stop();
      say(line, "");
      show("final", () => finalScreen(ending, player, asking, options));
      return setting.onEnd?.(ending);
    }
    if (connection === "replaced" || connection === "stale") return setting.unseated(connection);
    say(line, connection === "lost" ? t(asking.unsent() ? "play.lostWithAnswers" : "play.lost") : "");
    if (ending && result && negotiation) {
      table ??= tradingTable(player, negotiation, asking, options);
      show("table", () => table?.element);
      table.render({ ...ending, result });
      setting.onResult?.(result);
      const over = negotiation.agreement?.agreed || negotiation.agreement?.closed;
      if (over && !reported) setting.onEnd?.(ending);
      reported ||= Boolean(over);
    } else if (invitation.status === "finished") {
      show("connecting", () => h("p", { class: "hint", role: "status" }, t("play.connecting")));
    } else {
      show("asking", () => asking.element);
      asking.render();
    }
  }

  function stop() {
    player.leave();
    asking.stop();
    clearTimeout(timer);
    stopped = true;
  }

  render();
  return {
    element: h("div", { class: "stack" }, line, body),
    stop() {
      stop();
      tab?.stop();
    },
  };
}
