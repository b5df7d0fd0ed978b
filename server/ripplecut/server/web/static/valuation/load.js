/** Taking a seat's values from a file. It leaves the browser only if the person agrees. */

/** @import { Cake } from "../cake/cake.js" */
/** @import { Spec } from "./families.js" */

import { cakePicture } from "../cake/picture.js";
import { api } from "../lib/api.js";
import { fill, focusHeading, h } from "../lib/dom.js";
import { readText } from "../lib/files.js";
import { isolate, t } from "../lib/text.js";
import { actions, attempt, button, card, field, hint, problemLine, select } from "../lib/widgets.js";
import { valuationOf } from "./families.js";
import { MOST_BYTES, readingPanel } from "./reading.js";
import { plainTable } from "./table.js";

/**
 * @typedef {{ name: string, spec: Spec, cannot: number[] }} Person
 * @typedef {{ values: number[], cannot: number[] }} CellAnswers
 */

/**
 * @param {File} file
 * @param {{ cake: Cake, seat: string, burden?: boolean, cells?: number }} place
 *   `cells` is the number of whole cells, where the cake does not give it.
 * @param {{ done: (spec: Spec, answers: CellAnswers) => void, back: () => void }} exits
 *   The answers are empty for a cake without cells.
 */
export function fileView(file, { cake, seat, burden = false, cells: stated }, { done, back }) {
  const element = h("div");
  const cells = stated ?? Number(Reflect.get(cake, "cells") ?? 0);

  async function start() {
    if (file.size > MOST_BYTES) return show(h("p", { class: "problem", role: "alert" }, t("file.tooLarge")));
    const table = await readHere(file);
    if (!table) return show(h("p", {}, t("file.offer")), button(t("file.send"), send, { class: "primary" }));
    const { labels } = table;
    const people = table.people.map(({ name, values }) => ({
      name,
      spec: { family: "steps", heights: values },
      cannot: [],
    }));
    const extent = { count: labels.length, from: labels[0], to: labels[labels.length - 1] };
    show(h("p", {}, t("file.rows", extent)), chooser(people, labels.length), hint(t("file.readHere")));
  }

  function send() {
    const found = h("div");
    const panel = readingPanel(file, { whole_cells: cells > 0, burden }, (report) =>
      fill(found, report && chooser(report.people, (report.cells ?? 0) * (report.posts.length || 1))),
    );
    show(panel.element, found, hint(t("file.readThere")));
  }

  /**
   * @param {Person[]} people
   * @param {number} count How many cells the file has.
   */
  function chooser(people, count) {
    const [preview, problem] = [h("div"), problemLine()];
    /** @type {[string, string][]} */
    const names = people.map(({ name }, k) => [String(k), isolate(name)]);
    const whose = select([["", t("draw.choose")], ...names], { onchange: draw });
    const own = people.length === 1 ? 0 : people.findIndex(({ name }) => name === seat);
    whose.value = own < 0 ? "" : String(own);

    function draw() {
      fill(preview);
      return attempt(problem, () => {
        if (!whose.value) return;
        const valuation = valuationOf(people[Number(whose.value)].spec);
        fill(
          preview,
          cakePicture(cake, { label: t(burden ? "draw.pictureOfCosts" : "draw.picture"), valuation }).element,
        );
      });
    }

    function use() {
      if (!whose.value) throw new Error(t("draw.chooseFirst"));
      const person = people[Number(whose.value)];
      done(person.spec, cellAnswers(person, count, cells));
    }

    draw();
    const differ = cells > 0 && count > 0 && cells !== count;
    return h(
      "div",
      { class: "stack" },
      field(t("draw.whose"), whose),
      preview,
      h(
        "p",
        { class: "notice" },
        t("draw.stretched", { whole: cake.piece(0, 1) }),
        differ && ` ${t("file.otherCells", { count, cells })}`,
      ),
      problem,
      button(t(cells ? "draw.useCells" : "draw.useFile"), () => attempt(problem, use), { class: "primary" }),
    );
  }

  /** @param {...HTMLElement} content */
  function show(...content) {
    const heading = t("draw.fileHeading", { name: file.name });
    focusHeading(fill(element, card(heading, content, actions(button(t("draw.back"), back)))));
  }

  start();
  return element;
}

/**
 * The file as a plain table, or null if it needs the server's reader.
 * @param {Blob} file
 */
export async function readHere(file) {
  const [text, words] = await Promise.allSettled([readText(file), api("api/v1/files/words")]);
  return text.status === "fulfilled" && words.status === "fulfilled"
    ? plainTable(text.value, words.value)
    : null;
}

/**
 * The file's `count` cells laid over the cake's `cells`. One cannot take a cell if one cannot take a part of it.
 * @param {Person} person
 * @param {number} count
 * @param {number} cells
 * @returns {CellAnswers}
 */
function cellAnswers({ spec, cannot }, count, cells) {
  const valuation = valuationOf(spec);
  const all = Array.from({ length: cells }, (_, k) => k);
  return {
    values: all.map((k) => valuation.eval(k / cells, (k + 1) / cells)),
    cannot: all.filter((k) => cannot.some((j) => j * cells < (k + 1) * count && k * count < (j + 1) * cells)),
  };
}
