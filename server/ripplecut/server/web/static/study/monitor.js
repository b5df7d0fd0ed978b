/** The experimenter's page: the list of studies, or one study as it runs. */

/** @import { Monitor, ParticipantRow } from "./types.js" */

import { ApiError, address, api, messageOf, pause, request } from "../lib/api.js";
import { fill, h, say, slot } from "../lib/dom.js";
import { save } from "../lib/files.js";
import { isolate, t } from "../lib/text.js";
import {
  actions,
  attempt,
  button,
  card,
  confirmed,
  deadEnd,
  field,
  frame,
  hint,
  pageTitle,
  problemLine,
} from "../lib/widgets.js";
import { money } from "./parts.js";
import { liveList, personRow, sessionRow, stateChip, stateOf } from "./roster.js";

const KEY = "ripplecut.admin";

const main = frame({ wide: true });
const id = location.hash.match(/\w+/)?.[0];
const path = id ? `api/v1/studies/${id}` : "api/v1/studies";
const line = h("p", { class: "notice warning line", role: "status" });
const problem = problemLine();
let token = tabStorage()?.getItem(KEY) ?? "";

/** The key goes with the tab, since lab computers are shared. */
function tabStorage() {
  try {
    return sessionStorage;
  } catch {
    return null;
  }
}

/** @param {string} refusal */
function askForKey(refusal) {
  const input = h("input", { type: "password", autocomplete: "current-password", required: true });
  return new Promise((resolve) => {
    /** @param {SubmitEvent} event */
    const onsubmit = (event) => {
      event.preventDefault();
      token = input.value.trim();
      tabStorage()?.setItem(KEY, token);
      resolve(null);
    };
    const parts = [field(t("key.label"), input), fill(problemLine(), token && refusal)];
    const form = h(
      "form",
      { class: "card stack narrow", onsubmit },
      parts,
      h("button", { class: "primary" }, t("key.send")),
    );
    fill(main, pageTitle(t("key.heading")), form);
    input.focus();
  });
}

/**
 * @param {string} label
 * @param {string} value
 */
function linkField(label, value) {
  return field(label, h("input", { readonly: true, value, onfocus: (event) => event.target.select() }));
}

/** @param {{ studies: Monitor[] }} list */
function studyList({ studies }) {
  const rows = studies.map((study) =>
    h(
      "li",
      { class: "row" },
      h("a", { class: "grow", href: `#${study.id}` }, isolate(study.title)),
      hint(study.id),
    ),
  );
  const list = rows.length ? h("ul", { class: "rows" }, rows) : h("p", {}, t("studies.none"));
  fill(main, pageTitle(t("key.heading")), line, h("div", { class: "card" }, list));
  return () => {};
}

/**
 * @param {string} question
 * @param {string} yes
 * @param {string} action
 */
async function postIfSure(question, yes, action) {
  if (await confirmed(question, yes))
    await attempt(problem, () => api(`${path}/${action}`, { token, method: "POST" }));
}

/** @param {Monitor} study */
function controls({ title, paused }) {
  const toggle = () => api(`${path}/intake`, { token, method: "PUT", body: { paused: !paused } });
  const download = async () => save(title, "zip", await request(`${path}/export`, { token }));
  return actions(
    button(t(paused ? "monitor.resume" : "monitor.pause"), () => attempt(problem, toggle)),
    button(t("monitor.hurry"), () => postIfSure(t("monitor.hurry.ask"), t("monitor.hurry"), "lobby/end")),
    button(t("monitor.export"), () => attempt(problem, download)),
  );
}

/** @param {ParticipantRow[]} people */
function census(people) {
  /** @type {Record<string, number>} */
  const counts = {};
  for (const state of people.map(stateOf).sort()) counts[state] = (counts[state] ?? 0) + 1;
  return counts;
}

/** @param {(numbers: number[] | null) => void} found Called with null once the box is emptied. */
function searchForm(found) {
  const note = problemLine();
  function oninput() {
    fill(note);
    if (!input.value.trim()) found(null);
  }
  const input = h("input", { type: "search", autocomplete: "off", maxlength: 200, required: true, oninput });
  /** @param {SubmitEvent} event */
  function onsubmit(event) {
    event.preventDefault();
    attempt(note, async () => {
      const body = { recruitment_id: input.value.trim() };
      const { participants } = await api(`${path}/search`, { token, body });
      found(participants);
      if (!participants.length) fill(note, t("monitor.find.none"));
    });
  }
  const row = h(
    "div",
    { class: "search" },
    field(t("monitor.find"), input),
    h("button", {}, t("monitor.find.send")),
  );
  return h("form", { role: "search", onsubmit }, row, note);
}

/**
 * Build the page, and return the function that brings it up to date.
 * @param {Monitor} first
 */
function dashboard(first) {
  const [headline, assigned, nobody] = [h("p", { role: "status" }), hint(""), hint("")];
  const [chips, tools, personal] = [h("div", { class: "chips" }), h("div"), h("div")];
  const [showChips, showTools] = [slot(chips), slot(tools)];
  const acts = {
    remove: (/** @type {number} */ number, /** @type {string} */ label) =>
      postIfSure(t("monitor.remove.ask", { number }), label, `participants/${number}/remove`),
    link: (/** @type {number} */ number) =>
      attempt(problem, async () => {
        const { url } = await api(`${path}/participants/${number}/link`, { token });
        fill(personal, linkField(t("monitor.personal.label", { number }), url))
          .querySelector("input")
          ?.focus();
      }),
  };
  const people = liveList(
    (/** @type {ParticipantRow} */ person) => personRow(person, acts),
    ({ stalling, stage }) => (stalling ? 0 : stage === "done" ? 2 : 1),
  );
  /** @type {number[] | null} */
  let only = null;
  let everyone = first.participants;
  const search = searchForm((numbers) => {
    only = numbers;
    people.update(everyone, only);
  });
  const sessions = liveList(sessionRow, () => 0);
  const link = linkField(t("monitor.link"), address(`study?id=${id}`).href);
  const lists = [
    card(t("monitor.people"), search, nobody, personal, people.element),
    card(t("monitor.sessions"), sessions.element),
  ];
  fill(
    main,
    h("div", {}, pageTitle(first.title), h("a", { href: address("monitor").href }, t("monitor.all"))),
    line,
    h("div", { class: "card stack" }, headline, chips, assigned, link, tools, problem),
    h("div", { class: "lists" }, lists),
  );

  return (/** @type {Monitor} */ study) => {
    const owed = t("monitor.owed", { money: money(study.owed, study.currency) });
    const counts = Object.entries(study.treatments).map(([name, count]) => `${isolate(name)} (${count})`);
    const states = Object.entries(census(study.participants));
    say(headline, `${t(study.paused ? "monitor.paused" : "monitor.open")} ${owed}`);
    say(assigned, t("monitor.assigned", { counts: counts.join(" · ") }));
    say(nobody, study.participants.length ? "" : t("monitor.nobody"));
    showChips(states, () =>
      states.map(([state, count]) => stateChip(state, `${t(`state.${state}`)}: ${count}`)),
    );
    showTools(study.paused, () => controls(study));
    everyone = study.participants;
    people.update(everyone, only);
    sessions.update(study.sessions);
  };
}

/** @type {((data: any) => void) | null} */
let update = null;
for (;;) {
  try {
    const data = await api(path, { token });
    update ??= id ? dashboard(data) : studyList(data);
    update(data);
    say(line, "");
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.status === 401) {
      update = null;
      await askForKey(messageOf(error));
      continue;
    }
    if (error.refused) {
      fill(main, deadEnd(t("key.heading"), messageOf(error)));
      break;
    }
    say(line, t("lost"));
    if (!update) fill(main, line);
  }
  await pause(1500);
}
