/** Having the server read a file, and showing how it was read. The server stores nothing. */

/** @import { Spec } from "./families.js" */

import { ApiError, api, messageOf } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, button, hint, problemLine } from "../lib/widgets.js";

/**
 * @typedef {Record<string, string | boolean | string[] | null | undefined>} Options
 * @typedef {{ question: string, choices: { label: string, options: Options }[] }} Doubt
 * @typedef {{ name: string, spec: Spec, values: number[] | null, cannot: number[], entitlement: number | null }} Person
 * @typedef {{
 *   title: string, summary: string, notes: string[], doubts: Doubt[], cake: any, cells: number | null,
 *   people: Person[],
 * }} Report
 */

export const MOST_BYTES = 2 << 20;

/**
 * @param {File} file
 * @param {Options} options
 * @returns {Promise<Report>}
 */
async function readOnServer(file, options) {
  if (file.size > MOST_BYTES) throw new Error(t("file.tooLarge"));
  const query = new URLSearchParams({ name: file.name.slice(-20) });
  for (const [name, given] of Object.entries(options)) {
    for (const value of [given ?? []].flat()) query.append(name, String(value));
  }
  return api(`api/v1/files/read?${query}`, { body: file });
}

/**
 * Sends the file at once, and again with each choice that settles a doubt.
 * @param {File} file
 * @param {Options} given
 * @param {(report: Report | null) => void} onRead Gets null while there is no reading to use.
 */
export function readingPanel(file, given, onRead) {
  const content = h("div", { class: "stack" });
  const problem = problemLine();
  const element = h("div", { class: "stack", tabindex: -1 }, problem, content);

  /** @param {Options} options */
  async function read(options) {
    fill(problem);
    fill(content, h("p", { role: "status" }, t("file.reading")));
    const undo = options !== given && actions(button(t("file.undo"), () => again(given)));
    try {
      const report = await readOnServer(file, options);
      fill(
        content,
        h("p", { role: "status" }, sentence(report.summary)),
        report.notes.map((note) => hint(sentence(note))),
        report.doubts.flatMap((doubt) => [hint(sentence(doubt.question)), choices(doubt, options)]),
        undo,
      );
      onRead(report);
    } catch (error) {
      /** @type {Doubt | undefined} */
      const doubt = error instanceof ApiError ? error.body.doubts?.[0] : undefined;
      const passing = error instanceof ApiError && [0, 503].includes(error.status);
      fill(problem, doubt ? `${capital(doubt.question)}:` : sentence(messageOf(error)));
      fill(
        content,
        doubt && choices(doubt, options),
        passing && actions(button(t("file.retry"), () => again(options))),
        undo,
      );
      onRead(null);
    }
  }

  /** @param {Options} options */
  function again(options) {
    // The button that was pressed is about to go.
    element.focus();
    onRead(null);
    return read(options);
  }

  /**
   * @param {Doubt} doubt
   * @param {Options} options
   */
  function choices(doubt, options) {
    return actions(
      doubt.choices.map((choice) =>
        button(capital(choice.label), () => again(merged(options, choice.options))),
      ),
    );
  }

  read(given);
  return element;
}

/**
 * @param {Options} options
 * @param {Options} more
 */
function merged(options, more) {
  const all = { ...options };
  for (const [name, value] of Object.entries(more)) {
    const before = options[name];
    all[name] = Array.isArray(value) && Array.isArray(before) ? [...before, ...value] : value;
  }
  return all;
}

/** @param {string} text */
function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {string} text */
function sentence(text) {
  return `${capital(text.replace(/\.$/, ""))}.`;
}
