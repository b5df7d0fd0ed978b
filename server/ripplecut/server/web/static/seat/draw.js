/** Saying once what every part is worth, by drawing or from a file. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Spec } from "../valuation/families.js" */

import { fill, focusHeading, h } from "../lib/dom.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { actions, button, card, fileButton, hint, problemLine } from "../lib/widgets.js";
import { fileView } from "../valuation/load.js";
import { blankSketch, sketchPad } from "./sketch.js";

/**
 * @param {{ cake: Cake, seat: string, key: string }} place `key` names the seat in the browser's storage.
 * @param {{ done: (spec: Spec) => void, back: () => void }} exits
 */
export function drawingView({ cake, seat, key }, { done, back }) {
  const element = h("div");
  const problem = problemLine();
  const saved = remembered(`${key}.sketch`, blankSketch(cake));

  function showSketch() {
    const heights = saved.get();
    const edited = () => {
      saved.set(heights);
      fill(problem);
    };
    const use = () =>
      heights.some(Boolean) ? done({ family: "steps", heights }) : fill(problem, t("draw.empty"));
    const clear = () => {
      saved.set(blankSketch(cake));
      showSketch();
    };
    show(
      t("draw.heading"),
      [h("p", {}, t("draw.help")), ...sketchPad(cake, heights, edited)],
      button(t("draw.use"), use, { class: "primary" }),
      actions(button(t("draw.back"), back), button(t("draw.clear"), clear), fileButton(t("draw.load"), load)),
      hint(t("draw.formats")),
    );
  }

  /** @param {File} file */
  function load(file) {
    fill(element, fileView(file, { cake, seat }, { done, back: showSketch }));
  }

  /**
   * @param {string} heading
   * @param {HTMLElement[]} content
   * @param {...HTMLElement} controls
   */
  function show(heading, content, ...controls) {
    focusHeading(
      fill(
        element,
        card(heading, content, fill(problem), controls, hint(t("draw.stayOpen")), hint(t("draw.private"))),
      ),
    );
  }

  showSketch();
  return element;
}
