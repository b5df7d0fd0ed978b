/** Making an offer: by tapping cells, or by dragging a cut. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Interval, Share } from "../types.js" */
/** @import { Shares } from "./deal.js" */
/** @import { Own } from "./offers.js" */

import { cakePicture, piecesOf } from "../cake/picture.js";
import { fill, h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { button, field, problemLine, select } from "../lib/widgets.js";
import { STEPS, slider } from "../seat/slider.js";
import { cellChooser } from "./chooser.js";
import { joined, sharesOf, transfers } from "./deal.js";
import { tradeSummary } from "./offers.js";

/**
 * @typedef {(piece: Interval) => Interval} Worth The least and the most that a piece does for this person.
 * @typedef {(shares: Shares | null) => void} Changed
 */

/** A cake of fewer days than this is cut at any hour, and a longer one between days. */
const DAYS_TO_SNAP = 7;

/**
 * @param {Own} outcome
 * @param {Worth | null} worth
 * @param {{ send: (shares: Shares, note: string) => void, back: () => void }} exits
 */
export function composer(outcome, worth, { send, back }) {
  const { cake, result, me, rules } = outcome;
  const [summary, brief] = [h("div", { class: "stack tight" }), h("div", { class: "brief", role: "status" })];
  const note = h("input", { type: "text", maxlength: 200, dir: "auto" });
  const problem = problemLine();
  /** @type {Shares | null} */
  let offered = null;

  /** @type {Changed} */
  function changed(shares) {
    const moves = shares ? transfers(sharesOf(result.allocation), shares) : [];
    offered = moves.length ? shares : null;
    const parts = moves.flatMap(({ from, to, pieces }) =>
      pieces.map((piece) => {
        const [least, most] = worth?.(piece) ?? [0, 0];
        return to === me ? [least, most] : from === me ? [-most, -least] : [0, 0];
      }),
    );
    const gain =
      worth && /** @type {Interval} */ ([0, 1].map((end) => parts.reduce((sum, part) => sum + part[end], 0)));
    const lines = offered ? tradeSummary(offered, gain, outcome) : [];
    // The verdict on the offer stays in view, however long the calendar is.
    fill(brief, lines.pop());
    fill(summary, lines);
    fill(problem);
  }

  function submit() {
    if (offered) send(offered, note.value.trim());
    else fill(problem, t("compose.empty")).scrollIntoView({ block: "center" });
  }

  return h(
    "section",
    { class: "card stack" },
    h("h2", {}, t("compose.heading")),
    cake.grid ? cellChooser(outcome, cake.grid, worth, changed) : cutChooser(outcome, changed),
    summary,
    !rules.without?.includes("notes") && field(t("compose.note"), note),
    problem,
    h(
      "div",
      { class: "footer" },
      brief,
      button(t("compose.back"), back),
      button(t("compose.send"), submit, { class: "primary" }),
    ),
  );
}

/**
 * @param {Own} outcome
 * @param {Changed} changed
 * @returns {Child[]}
 */
function cutChooser({ result, cake, seats, me }, changed) {
  const held = sharesOf(result.allocation);
  const pieces = piecesOf(result.allocation, seats).toSorted((a, b) => a.start - b.start);
  const stage = h("div", { class: "stack" });
  /** @type {(shares: Shares) => Share[]} */
  const after = (shares) =>
    Object.entries({ ...held, ...shares }).map(([seat, pieces]) => ({ seat, pieces }));

  /** @type {(left: (typeof pieces)[0], right: (typeof pieces)[0]) => void} */
  function moveCut(left, right) {
    const readout = h("p", { class: "readout" }, cake.point(left.end));
    /** @param {number} x */
    function moved(x) {
      /** @type {(piece: typeof left, now: Interval) => [string, Interval[]]} */
      const share = ({ label = "", start }, now) => [
        label,
        joined([...held[label].filter(([from]) => from !== start), now]),
      ];
      const shares = Object.fromEntries([share(left, [left.start, x]), share(right, [x, right.end])]);
      picture.show(piecesOf(after(shares), seats, me));
      say(readout, cake.point(x));
      changed(shares);
    }
    const step = (cake.cells ?? 0) >= DAYS_TO_SNAP ? 1 / Number(cake.cells) : STEPS.position;
    const [least, most] = [left.start, right.end];
    const knife = slider({
      look: "knife",
      label: t("compose.cut"),
      range: [least, most],
      step,
      least,
      most,
      describe: cake.point,
      moved,
    });
    const picture = cakePicture(cake, {
      label: t("result.picture"),
      pieces: piecesOf(result.allocation, seats, me),
      overlay: knife.element,
    });
    knife.show(left.end);
    const nudge = (/** @type {number} */ steps) =>
      button(steps < 0 ? "‹" : "›", () => knife.nudge(steps), {
        "aria-label": t(steps < 0 ? "cut.left" : "cut.right"),
      });
    fill(
      stage,
      h("p", {}, t("compose.drag")),
      picture.element,
      h("div", { class: "nudges" }, nudge(-1), readout, nudge(1)),
    );
    changed(null);
  }

  /** @param {string} other */
  function swap(other) {
    const shares = Object.fromEntries([
      [me, held[other]],
      [other, held[me]],
    ]);
    fill(
      stage,
      cakePicture(cake, { label: t("result.picture"), pieces: piecesOf(after(shares), seats, me) }).element,
    );
    changed(shares);
  }

  const cuts = pieces.slice(1).flatMap((right, k) => {
    const left = pieces[k];
    if ((left.label === me) === (right.label === me)) return [];
    const name = (left.label === me ? right.label : left.label) ?? "";
    return [
      {
        label: t("compose.moveCut", { name, point: cake.point(left.end) }),
        show: () => moveCut(left, right),
      },
    ];
  });
  const swaps = Object.keys(held)
    .filter((name) => name !== me)
    .map((name) => ({ label: t("compose.swap", { name }), show: () => swap(name) }));
  const ways = [...cuts, ...swaps];
  const way = select(
    ways.map(({ label }, k) => [String(k), label]),
    { onchange: () => ways[way.selectedIndex].show() },
  );
  ways[0]?.show();
  return [field(t("compose.way"), way), stage];
}
