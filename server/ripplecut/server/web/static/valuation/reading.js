/** Having the server read a file, and showing how it was read. The server stores nothing. */

/** @import { Spec } from "./families.js" */
/** @import { Correction, Picture } from "./sheet.js" */

import { ApiError, api, messageOf } from "../lib/api.js";
import { fill, h, say, steadily } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, button, hint, problemLine } from "../lib/widgets.js";
import { sheetEditor } from "./sheet.js";

/**
 * @typedef {Record<string, string | boolean | string[] | null | undefined>} Options
 * @typedef {{ question: string, choices: { label: string, options: Options }[] }} Doubt
 * @typedef {{ name: string, spec: Spec, values: number[] | null, cannot: number[], entitlement: number | null }} Person
 * @typedef {{
 *   title: string, summary: string, notes: string[], doubts: Doubt[], cake: any, cells: number | null,
 *   people: Person[], posts: string[], rules: object[], sheet: Picture | null,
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
 * Sends the file at once, and again with each choice that settles a doubt and each correction of the sheet.
 * @param {File} file
 * @param {Options} given
 * @param {(report: Report | null | undefined) => void} onRead
 *   Gets undefined while a reading is awaited, and null if there is none to use.
 */
export function readingPanel(file, given, onRead) {
  const content = h("div", { class: "stack" });
  const problem = problemLine();
  const status = h("p", { role: "status" });
  const editor = sheetEditor(correct);
  const element = h("div", { class: "stack", tabindex: -1 }, status, problem, editor.element, content);
  let latest = given;

  /** @param {Options} options */
  async function read(options) {
    latest = options;
    // The sheet below it must not jump up and down again.
    status.style.minHeight = `${status.offsetHeight}px`;
    say(status, t("file.reading"));
    const reply = await readOnServer(file, options).then(
      (report) => ({ report, error: undefined }),
      (error) => ({ report: undefined, error }),
    );
    // A later correction may have overtaken this one.
    if (latest === options) steadily(() => show(reply));
  }

  /** @param {{ report?: Report, error: unknown }} reply */
  function show({ report, error }) {
    status.style.minHeight = "";
    const refusal = error instanceof ApiError ? error.body : {};
    /** @type {Doubt[]} */
    const doubts = report?.doubts ?? refusal.doubts ?? [];
    const passing = error instanceof ApiError && [0, 503].includes(error.status);
    say(status, report ? sentence(report.summary) : "");
    fill(
      problem,
      !report &&
        (doubts.length > 0 ? t("file.questions", { count: doubts.length }) : sentence(messageOf(error))),
    );
    editor.show(report?.sheet ?? refusal.sheet);
    fill(
      content,
      report?.notes.map((note) => hint(sentence(note))),
      doubts.flatMap((doubt) => [
        report ? hint(sentence(doubt.question)) : h("p", {}, `${capital(doubt.question)}:`),
        choices(doubt),
      ]),
      passing && actions(button(t("file.retry"), () => again(latest))),
      latest !== given && actions(button(t("file.undo"), () => again(given))),
    );
    onRead(report ?? null);
  }

  /** @param {Correction} correction */
  function correct(correction) {
    // The roles of rows and columns mean something else once the sheet is turned.
    const turned = correction.people && !correction.role;
    onRead(undefined);
    read(merged(turned ? { ...latest, role: [], keep: [] } : latest, correction));
  }

  /** @param {Options} options */
  function again(options) {
    // The button that was pressed is about to go.
    element.focus({ preventScroll: true });
    onRead(undefined);
    return read(options);
  }

  /** @param {Doubt} doubt */
  function choices(doubt) {
    return actions(
      doubt.choices.map((choice) =>
        button(capital(choice.label), () => again(merged(latest, choice.options))),
      ),
    );
  }

  /**
   * Read it on other terms, and keep the corrections.
   * @param {Options} changes
   */
  function change(changes) {
    const corrected = latest !== given;
    given = { ...given, ...changes };
    onRead(undefined);
    read(corrected ? { ...latest, ...changes } : given);
  }

  read(given);
  return { element, change };
}

/**
 * @param {Options} options
 * @param {Options} more
 */
function merged(options, more) {
  const all = { ...options };
  for (const [name, value] of Object.entries(more)) {
    const before = options[name];
    if (Array.isArray(value) && Array.isArray(before)) {
      const subjects = value.map(subjectOf);
      all[name] = [...before.filter((entry) => !subjects.includes(subjectOf(entry))), ...value];
    } else all[name] = value;
  }
  return all;
}

/**
 * What an entry such as `line 2=most` is about.
 * @param {string} entry
 */
function subjectOf(entry) {
  return entry.replace(/=[^=]*$/, "");
}

/** @param {string} text */
function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {string} text */
function sentence(text) {
  return `${capital(text.replace(/\.$/, ""))}.`;
}
