/** The quiz and the questionnaire. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Item, Screen, Send, View } from "./types.js" */

import { fill, h, say, uniqueId } from "../lib/dom.js";
import { duration, parseNumber } from "../lib/numbers.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { attempt, card, field, hint, numberInput, problemLine } from "../lib/widgets.js";
import { ownDirection, prose, STUDY } from "./parts.js";

const LAST_SECONDS = 3;

/**
 * @param {string} question
 * @param {string[]} labels
 * @param {{ chosen?: number | null, look?: string, note?: Child }} options
 */
function choice(question, labels, { chosen, look = "stack tight", note } = {}) {
  const name = uniqueId();
  const inputs = labels.map((_, k) => h("input", { type: "radio", name, checked: k === chosen }));
  const options = labels.map((label, k) =>
    h("label", { class: "choice" }, inputs[k], h("span", { dir: "auto" }, label)),
  );
  const legend = h("legend", { dir: ownDirection() }, question);
  return {
    element: h("fieldset", {}, legend, h("div", { class: look }, options), note),
    chosen: () => inputs.findIndex((input) => input.checked),
  };
}

/**
 * @param {Child[]} content
 * @param {string} label
 * @param {() => Promise<void>} submit
 */
function form(content, label, submit) {
  const [problem, clock] = [problemLine(), hint("")];
  const send = h("button", { class: "primary" }, label);
  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    send.disabled = true;
    await attempt(problem, submit);
    send.disabled = false;
  }
  const oninput = () => fill(problem);
  return {
    element: h("form", { class: "card stack", onsubmit, oninput }, content, problem, send, clock),
    /** @param {number | null} seconds */
    count: (seconds) => say(clock, t("timeLeft", { time: duration(seconds ?? 0) })),
  };
}

/**
 * @param {View} view
 * @param {Send} send
 * @returns {Screen}
 */
export function reading({ instructions, quiz, tries, tries_left }, send) {
  const questions = quiz.map(({ question, choices, chosen, wrong, hint }) => {
    const note = wrong && h("p", { class: "problem" }, t("quiz.notRight"), " ", hint);
    return choice(question, choices, { chosen, note });
  });
  const wrong = quiz.filter((question) => question.wrong).length;
  const left = t("quiz.tries", { count: tries_left });
  const verdict = wrong
    ? h("p", { class: "notice bad", "data-focus": true }, t("quiz.wrong", { count: wrong }), " ", left)
    : hint(left);
  const test = [h("h2", {}, t("quiz.heading")), verdict, ...questions.map(({ element }) => element)];
  const { element, count } = form(quiz.length ? test : [], t(quiz.length ? "quiz.send" : "quiz.none"), () => {
    const answers = questions.map(({ chosen }) => chosen());
    if (answers.includes(-1))
      throw new Error(t("questions.missing", { question: quiz[answers.indexOf(-1)].question }));
    return send("quiz", { attempt: tries + 1, answers });
  });
  return {
    content: [instructions.length > 0 && card(t("instructions"), prose(instructions)), element],
    update: (status) => count(status.seconds_left),
  };
}

/**
 * @typedef {object} Control
 * @property {HTMLElement} element
 * @property {() => string} typed What a reload must bring back. Empty if there is no answer.
 * @property {() => string | number} answer
 * @property {() => string | false} [fault] Why what is typed cannot be sent.
 */

/**
 * @param {Item} item
 * @param {string} kept
 * @returns {Control}
 */
function control({ question, choices, scale, ends, number, required }, kept) {
  const label = required ? question : t("questions.optional", { question });
  if (number) {
    const box = numberInput({ value: kept, class: "amount", dir: "ltr" });
    const answer = () => parseNumber(box.value);
    const fault = () => numberFault(answer(), number, question);
    return { element: field(label, box), typed: () => box.value.trim(), answer, fault };
  }
  if (!choices && !scale) {
    const box = h("textarea", { rows: 3, maxlength: 5000, dir: ownDirection() }, kept);
    const answer = () => box.value.replace(/[^\P{Cc}\n\t]|\p{Cs}/gu, "").trim();
    return { element: field(label, box), typed: () => answer() && box.value, answer };
  }
  const labels = choices ?? Array.from({ length: scale ?? 0 }, (_, k) => String(k + 1));
  const note = ends && h("div", { class: "ends" }, hint(`1: ${ends[0]}`), hint(`${scale}: ${ends[1]}`));
  const look = choices ? undefined : "likert";
  const { element, chosen } = choice(label, labels, { chosen: Number(kept) - 1, look, note });
  return { element, typed: () => String(chosen() + 1 || ""), answer: () => chosen() + 1 };
}

/**
 * @param {number} given
 * @param {NonNullable<Item["number"]>} allowed
 * @param {string} question
 */
function numberFault(given, { min, max, whole }, question) {
  if (Number.isNaN(given) || (whole && given % 1))
    return t(whole ? "questions.whole" : "questions.number", { question });
  if (given < min) return t("questions.least", { least: min, question });
  return given > max && t("questions.most", { most: max, question });
}

/**
 * @param {View} view
 * @param {Send} send
 * @returns {Screen}
 */
export function questionnaire({ participant, stage, period, questions }, send) {
  const name = stage === "review" ? "review" : "questions";
  const turn = stage === "review" ? period : 0;
  const draft = draftOf(participant);
  const kept = draft.get().turn === turn ? draft.get().typed : [];
  const controls = questions.map((item, k) => control(item, kept[k] ?? ""));
  const sendGiven = () => {
    const given = controls.flatMap(({ typed, fault, answer }, k) =>
      typed() && !fault?.() ? [[questions[k].name, answer()]] : [],
    );
    return send("questionnaire", { period: turn, answers: Object.fromEntries(given) });
  };
  const heading = h("h2", {}, t(stage === "review" ? "review.questions" : "questions.heading"));
  const content = [questions.length > 0 && heading, ...controls.map(({ element }) => element)];
  const { element, count } = form(content, t(`${name}.send`), () => {
    for (const [k, { question, required }] of questions.entries()) {
      const { typed, fault } = controls[k];
      const problem = typed() ? fault?.() : required && t("questions.missing", { question });
      if (problem) throw new Error(problem);
    }
    return sendGiven();
  });
  element.addEventListener("input", () => draft.set({ turn, typed: controls.map(({ typed }) => typed()) }));
  return {
    content: [element],
    update({ seconds_left }) {
      count(seconds_left);
      // What has been filled in should not go with the time. If this fails, the next heartbeat tries again.
      if (seconds_left !== null && seconds_left <= LAST_SECONDS) sendGiven().catch(() => {});
    },
    // Lab computers are shared, so what was typed does not outlast its screen.
    stop: () => draft.set(null),
  };
}

/** @param {number} participant */
export function draftOf(participant) {
  return remembered(`${STUDY}.${participant}.draft`, { turn: -1, typed: /** @type {string[]} */ ([]) });
}
