/** The page behind a group's one link: people pick their names there, and later see the schedule. */

/** @import { Group, Member } from "../sharing/types.js" */
/** @import { Period } from "../types.js" */

import { cakeOf } from "../cake/cake.js";
import { badge } from "../cake/picture.js";
import { briefing } from "../cells/briefing.js";
import { address, messageOf, patiently, pause } from "../lib/api.js";
import { localMoment } from "../lib/dates.js";
import { assign, fill, h, part, say } from "../lib/dom.js";
import { tellRetention } from "../lib/retention.js";
import { isolate, t } from "../lib/text.js";
import { button, card, deadEnd, frame, hint, problemLine } from "../lib/widgets.js";
import { lostLink } from "../mail/card.js";
import { claimsIn } from "../sharing/claims.js";
import { titleBlock } from "../sharing/extent.js";
import { periodLinks } from "../sharing/periods.js";

const REFRESH_MILLISECONDS = 3000;

const main = frame({ links: false });
tellRetention();
// An earlier period's id may follow the token.
const [token, period] = location.hash.slice(1).split(".");
const line = h("p", { class: "notice warning line", role: "status" });
const delayed = () => say(line, t("play.lost"));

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
  function update({ bot, claimed, done, freed, polled }) {
    input.disabled = bot || claimed;
    input.checked &&= !input.disabled;
    state.hidden = !input.disabled;
    assign(state, { class: done ? "state good" : "state" });
    say(state, t(bot ? "state.bot" : done ? "state.done" : "group.taken"));
    say(note, freed ? t("group.freed") : polled && !claimed ? t("group.polled") : "");
  }

  return { input, element, update };
}

/**
 * Build the page, and return the function that brings it up to date.
 * @param {Group} first
 */
function build(first) {
  const claims = claimsIn(first, token, delayed);
  const rows = first.seats.map(nameRow);
  const [mine, periods, schedule, terms] = Array.from({ length: 4 }, part);
  const cake = cakeOf(first.cake, first.spans, first.rules.burden, first.rules.posts);
  const [problem, news] = [problemLine(), h("p", { class: "lead" })];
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
      location.assign((await claims.claim(name)).page);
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
    lostLink(),
  );
  const toPicker = button(t("group.pick"), () => picker.scrollIntoView(), { class: "primary" });
  /** @param {Period} each */
  const pageOf = (each) => address(`group#${token}.${each.session}`).href;

  return async (/** @type {Group} */ group) => {
    const { seats, status, closes, result } = group;
    // Loaded only here, since most people come just to pick a name.
    const view = result && (await import("../sharing/schedule.js"));
    const own = await claims.standing();
    if (claiming) return;
    for (const [k, row] of rows.entries()) row.update(seats[k]);
    const free = rows.some(({ input }) => !input.disabled);
    mine.show([own, free && !!result], () => (own.length ? welcomeBack(own) : result && free && toPicker));
    periods.show(group.periods, () => periodLinks(group.periods ?? [], group.session, pageOf));
    schedule.show(result, () => result && view?.groupSchedule(group, result, cake, token));
    picker.hidden = seats.every(({ bot }) => bot);
    say(heading, t(own.length || !free ? "group.others" : "group.heading"));
    say(help, free ? t(own.length ? "group.others.help" : "group.heading.help") : "");
    assign(send, { hidden: !free, class: !own.length && "primary" });
    const open = status === "waiting" || status === "running";
    say(news, open ? (closes ? t("group.closes", { when: localMoment(closes) }) : "") : t(`group.${status}`));
    // Whoever never picks a name must still be able to learn what silence means.
    terms.show(open, () => open && cake.grid && briefing(group, cake.grid));
    say(line, "");
    relabel();
    if (!picker.isConnected)
      fill(
        main,
        titleBlock(first.title, cake),
        line,
        periods.element,
        news,
        mine.element,
        schedule.element,
        picker,
        terms.element,
      );
  };
}

/** @param {{ name: string, page: string }[]} own */
function welcomeBack(own) {
  const links = own.map((claim) =>
    h("a", { class: "button primary", href: claim.page }, t("group.continue", { name: claim.name })),
  );
  return card(t("group.back"), links);
}

async function watch() {
  fill(main, line);
  const path = period ? `api/v1/group?${new URLSearchParams({ session: period })}` : "api/v1/group";
  let [update, built] = [/** @type {ReturnType<typeof build> | undefined} */ (undefined), ""];
  for (;;) {
    /** @type {Group | null} */
    const group = await patiently(path, { token }, delayed).catch(() => null);
    if (!group) return fill(main, deadEnd(t("stale.heading"), t("stale.group")), lostLink());
    // The page starts afresh when the next period opens, or someone joins.
    const shape = `${group.session} ${group.seats.length}`;
    if (!update || shape !== built) [update, built] = [build(group), shape];
    await update(group);
    await pause(REFRESH_MILLISECONDS);
    while (document.hidden) await pause(250);
  }
}

watch();
