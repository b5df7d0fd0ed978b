/** Step, play and scrub through a replay's chapters. It shows what the server has worded, and knows no protocol. */

/** @import { Chapter, Frame, Line } from "./types.js" */

import { assign, fill, h, say, slot } from "../lib/dom.js";
import { clamp } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { button, hint } from "../lib/widgets.js";
import { coloured } from "./stage.js";

/** A chapter can have thousands of scenes, and a scene thousands of events. */
const [SCENES_A_PAGE, MOST_LINES, MOST_IN_A_THUMBNAIL] = [30, 100, 12];
const SECONDS_A_SCENE = 3;
const LONGEST_PLAY_SECONDS = 180;

/**
 * @param {Chapter[]} chapters
 * @param {ReturnType<typeof import("./stage.js").stage>} picture
 * @param {string[]} seats
 */
export function viewer(chapters, picture, seats) {
  const frames = framesOf(chapters);
  const firstOf = (/** @type {Chapter} */ chapter) => frames.findIndex((frame) => frame.chapter === chapter);
  const controls = transport(frames.length, show);
  const tabs = chapters.map((chapter, k) =>
    button(t("replay.chapter", { number: k + 1, title: chapter.title }), () => controls.go(firstOf(chapter))),
  );
  const [heading, purpose, caption] = [h("h2"), h("p", { class: "purpose" }), h("div", { class: "caption" })];
  const list = h("ol", { class: "scenes", "aria-label": t("replay.scenes") });
  const showList = slot(list);
  const [summary, events] = [h("summary"), h("ol", { class: "events" })];
  const below = h("details", {}, summary, events);

  /** @param {number} step */
  function show(step) {
    const frame = frames[step];
    const { chapter, lines } = frame;
    markCurrent(tabs, chapters.indexOf(chapter));
    say(heading, chapter.title);
    say(purpose, chapter.words);
    const place = step - firstOf(chapter);
    const first = step - (place % SCENES_A_PAGE);
    showList(first, () =>
      frames
        .slice(first, first + SCENES_A_PAGE)
        .flatMap((each, k) =>
          each.chapter === chapter ? sceneRow(each, seats, () => controls.go(first + k)) : [],
        ),
    );
    markCurrent([...list.querySelectorAll("button")], step - first);
    const row = /** @type {HTMLElement} */ (list.children[step - first]);
    list.scrollTop = row.offsetTop - list.clientHeight / 2;
    assign(below, { hidden: !lines.length });
    say(summary, t("replay.lines", { count: lines.length }));
    showEvents(frame);
    draw(frame);
    return frame.words;
  }

  /** @param {Frame} frame */
  function showEvents(frame) {
    const lines = frame.lines.slice(0, MOST_LINES);
    const buttons = lines.map((line, k) => {
      const kind = line.mark && h("span", { class: `kind ${line.kind}` }, t(`replay.kind.${line.kind}`));
      /** Pressed again, it goes back to the whole scene. */
      function choose() {
        const again = buttons[k].hasAttribute("aria-current");
        controls.pause();
        markCurrent(buttons, again ? -1 : k);
        draw(frame, again ? undefined : line);
      }
      return h(
        "button",
        { type: "button", class: "quiet", onclick: choose },
        kind,
        h("span", {}, line.words),
      );
    });
    const more = frame.lines.length - lines.length;
    fill(
      events,
      buttons.map((each) => h("li", {}, each)),
      more > 0 && h("li", {}, hint(t("replay.moreLines", { count: more }))),
    );
  }

  /**
   * @param {Frame} frame
   * @param {Line} [line]
   */
  function draw(frame, line) {
    picture.show(frame, line);
    const remarks = line ? [] : frame.remarks.map((words) => h("p", {}, words));
    fill(caption, h("p", {}, (line ?? frame).words), remarks);
  }

  controls.go(0);
  const nav = h("nav", { class: "chapters", "aria-label": t("replay.chapters") }, tabs);
  const main = h("section", { class: "card stack tight" }, picture.element, caption);
  const side = h("section", { class: "card stack tight" }, heading, purpose, list, below);
  return h("div", { class: "viewer" }, controls.element, nav, h("div", { class: "theatre" }, main, side));
}

/**
 * @param {Chapter[]} chapters
 * @returns {Frame[]}
 */
function framesOf(chapters) {
  /** @type {Pick<Frame, "pieces" | "order">} */
  let kept = { pieces: [], order: [] };
  return chapters.flatMap((chapter) =>
    chapter.scenes.map((scene) => {
      kept = { pieces: scene.pieces ?? kept.pieces, order: scene.order.length ? scene.order : kept.order };
      return { ...scene, ...kept, chapter };
    }),
  );
}

/**
 * @param {HTMLElement[]} buttons
 * @param {number} current
 */
function markCurrent(buttons, current) {
  for (const [k, each] of buttons.entries())
    if (k === current || each.hasAttribute("aria-current"))
      assign(each, { "aria-current": k === current && "true" });
}

/**
 * A scene in the list. One below another, their small pictures show a search closing in.
 * @param {Frame} frame
 * @param {string[]} seats
 * @param {() => void} go
 */
function sceneRow({ label, pieces, span }, seats, go) {
  const parts = pieces.length > MOST_IN_A_THUMBNAIL ? [] : coloured(pieces, seats);
  const thumbnail = h(
    "span",
    { class: "thumbnail" },
    parts.map(({ start, end, colour }) => h("span", { "--from": start, "--to": end, "--colour": colour })),
    span && h("span", { class: "span", "--from": span[0], "--to": span[1] }),
  );
  const attributes = { type: "button", class: "quiet", onclick: go };
  return h("li", {}, h("button", attributes, h("span", {}, label), parts.length > 0 && thumbnail));
}

/**
 * @param {number} count Of the steps.
 * @param {(step: number) => string} show Returns the step in words.
 */
function transport(count, show) {
  const scrubber = h("input", { type: "range", min: 1, max: count, "aria-label": t("replay.position") });
  const counter = h("span", { class: "hint" });
  const toggle = button(t("replay.play"), () => (timer ? pause() : play()), { class: "primary" });
  const seconds = Math.min(SECONDS_A_SCENE, LONGEST_PLAY_SECONDS / count);
  const now = () => scrubber.valueAsNumber - 1;
  let timer = 0;

  /** @param {number} wanted */
  function turnTo(wanted) {
    const step = clamp(wanted, 0, count - 1);
    const position = t("replay.step", { step: step + 1, last: count });
    scrubber.valueAsNumber = step + 1;
    assign(scrubber, { "aria-valuetext": `${position}. ${show(step)}` });
    say(counter, position);
  }

  function pause() {
    clearInterval(timer);
    timer = 0;
    say(toggle, t("replay.play"));
  }

  function play() {
    const advance = () => {
      turnTo((now() + 1) % count);
      if (now() === count - 1 || !toggle.isConnected) pause();
    };
    say(toggle, t("replay.pause"));
    timer = setInterval(advance, 1000 * seconds);
    advance();
  }

  /** @param {number} step */
  function go(step) {
    pause();
    turnTo(step);
  }

  /**
   * A lecturer's remote control sends the page keys.
   * @param {KeyboardEvent} event
   */
  function onKey(event) {
    if (!toggle.isConnected) return removeEventListener("keydown", onKey);
    const steps = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
    const taken = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    if (!steps || taken || event.altKey || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    go(now() + steps);
  }

  addEventListener("keydown", onKey);
  scrubber.addEventListener("input", () => go(now()));
  const back = button("‹", () => go(now() - 1), { "aria-label": t("replay.back"), class: "icon" });
  const forward = button("›", () => go(now() + 1), { "aria-label": t("replay.forward"), class: "icon" });
  return {
    element: h("div", { class: "card transport" }, back, toggle, forward, counter, scrubber),
    go,
    pause,
  };
}
