/** The page behind a group's one link: each person picks their name, and goes on to their own page. */

/** @import { Claim } from "../sharing/claims.js" */
/** @import { Group, Member } from "../sharing/types.js" */

import { cakeOf } from "../cake/cake.js";
import { badge } from "../cake/picture.js";
import { address, messageOf, patiently, pause } from "../lib/api.js";
import { localMoment } from "../lib/dates.js";
import { assign, fill, h, say, slot } from "../lib/dom.js";
import { tellRetention } from "../lib/retention.js";
import { isolate, t } from "../lib/text.js";
import { card, deadEnd, frame, hint, problemLine } from "../lib/widgets.js";
import { claimsIn } from "../sharing/claims.js";
import { titleBlock } from "../sharing/extent.js";

const REFRESH_MILLISECONDS = 3000;

const main = frame({ links: false });
tellRetention();
const token = location.hash.slice(1);
const line = h("p", { class: "notice warning line", role: "status" });
const delayed = () => say(line, t("play.lost"));

/** @param {Claim} claim */
const ownPage = (claim) => address(`join#${claim.token}`).href;

/**
 * One name. It changes in place, so that it does not disturb someone who is choosing.
 * @param {Member} member
 * @param {number} index
 */
function nameRow({ name }, index) {
  const input = h("input", { type: "radio", name: "who", value: name });
  const [state, note] = [h("span", { class: "state" }), h("span", { class: "hint" })];
  const text = h("span", { class: "grow" }, h("strong", {}, isolate(name)), note);
  const element = h("label", { class: "choice name" }, input, badge(index, name), text, state);

  /** @param {Member} member */
  function update({ bot, claimed, done, freed }) {
    input.disabled = bot || claimed;
    input.checked &&= !input.disabled;
    state.hidden = !input.disabled;
    assign(state, { class: done ? "state good" : "state" });
    say(state, t(bot ? "state.bot" : done ? "state.done" : "group.taken"));
    say(note, freed ? t("group.freed") : "");
  }

  return { input, element, update };
}

/**
 * Build the page, and return the function that brings it up to date.
 * @param {Group} first
 */
function build(first) {
  const claims = claimsIn(first.session, delayed);
  const rows = first.seats.map(nameRow);
  const [mine, problem, news] = [h("div", { class: "stack" }), problemLine(), h("p", { class: "lead" })];
  const showMine = slot(mine);
  const send = h("button");
  const chosen = () => rows.find(({ input }) => input.checked)?.input.value;
  const names = h(
    "div",
    { class: "stack tight", role: "radiogroup", "aria-label": t("group.names") },
    rows.map(({ element }) => element),
  );
  const form = h("form", { class: "stack", onsubmit, onchange: relabel }, names, problem, send);
  const [heading, help] = [h("h2"), hint("")];
  let claiming = false;

  function relabel() {
    const name = chosen();
    say(send, name ? t("group.continue", { name }) : t("group.choose"));
  }

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const name = chosen();
    if (claiming) return;
    if (!name) return say(problem, t("group.chooseFirst"));
    claiming = true;
    try {
      location.assign(ownPage(await claims.claim(name, token)));
    } catch (error) {
      const taken = /** @type {{ status?: number }} */ (error).status === 409;
      say(problem, taken ? t("group.lost", { name }) : messageOf(error));
    }
    claiming = false;
  }

  const picker = h(
    "section",
    { class: "card stack" },
    h("div", {}, heading, help),
    form,
    hint(t("group.help")),
  );

  return async (/** @type {Group} */ { seats, status, closes }) => {
    const own = await claims.standing();
    if (claiming) return;
    for (const [k, row] of rows.entries()) row.update(seats[k]);
    const free = rows.some(({ input }) => !input.disabled);
    showMine(own, () => own.length > 0 && welcomeBack(own));
    say(heading, t(own.length || !free ? "group.others" : "group.heading"));
    say(help, free ? t(own.length ? "group.others.help" : "group.heading.help") : "");
    assign(send, { hidden: !free, class: !own.length && "primary" });
    const open = status === "waiting" || status === "running";
    say(news, open ? (closes ? t("group.closes", { when: localMoment(closes) }) : "") : t(`group.${status}`));
    say(line, "");
    relabel();
    if (!picker.isConnected) fill(main, titleOf(first), line, news, mine, picker);
  };
}

/** @param {Group} group */
const cakeIn = ({ cake, spans, rules }) => cakeOf(cake, spans, rules.burden, rules.posts);

/** @param {Group} group */
const titleOf = (group) => titleBlock(group.title, cakeIn(group));

/** @param {Claim[]} own */
function welcomeBack(own) {
  const links = own.map((claim) =>
    h("a", { class: "button primary", href: ownPage(claim) }, t("group.continue", { name: claim.name })),
  );
  return card(t("group.back"), links);
}

async function watch() {
  fill(main, line);
  let update;
  for (;;) {
    /** @type {Group | null} */
    const group = await patiently("api/v1/group", { token }, delayed).catch(() => null);
    if (!group) return fill(main, deadEnd(t("stale.heading"), t("stale.group")));
    if (group.result) {
      // Loaded only here, since most groups come just to pick a name.
      const { pollResult } = await import("../sharing/polled.js");
      return fill(main, titleOf(group), pollResult(group, group.result, cakeIn(group), token));
    }
    update ??= build(group);
    await update(group);
    await pause(REFRESH_MILLISECONDS);
    while (document.hidden) await pause(250);
  }
}

watch();
