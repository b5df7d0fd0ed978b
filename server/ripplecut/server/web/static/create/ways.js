/** The create form. It has three ways in: ask everyone once, load a poll, or ask live. */

/** @import { Session } from "../types.js" */
/** @import { Protocol } from "./goal.js" */
/** @import { Context } from "./inputs.js" */

import { openHosted } from "../host/hosted.js";
import { ApiError, api } from "../lib/api.js";
import { assign, fill, h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { card, field, hint } from "../lib/widgets.js";
import { cellsSection } from "./cells.js";
import { mistakeOf, radios, sendingForm } from "./form.js";
import { goalSection } from "./goal.js";
import { keySection } from "./key.js";
import { pollSection } from "./poll.js";
import { divisionPreview } from "./preview.js";
import { privacySection } from "./privacy.js";
import { rulesSection } from "./rules.js";
import { whatSection } from "./what.js";
import { whoSection } from "./who.js";

const WAYS = ["once", "poll", "live"];
const LONGEST_TITLE = 200;

/**
 * @param {Protocol[]} protocols
 * @param {boolean} keyRequired
 * @param {Session} [earlier] The live division that this one follows.
 */
export function createForm(protocols, keyRequired, earlier) {
  const before = earlier?.settings;
  const way = radios(
    t("way.legend"),
    "tabs ways",
    WAYS.map((key) => [key, t(`way.${key}`)]),
    arrange,
  );
  const title = h("input", { type: "text", maxlength: LONGEST_TITLE, dir: "auto", value: before?.title });
  const titleField = field(t("what.title"), title);
  const cells = cellsSection(refresh);
  let suggested = "";
  const preview = divisionPreview(
    (body, signal) => post("api/v1/groups/preview", body, signal),
    () => key.refused(),
  );
  // One lottery settles the ties in every preview, so that the division changes only for a reason.
  const [seed] = crypto.getRandomValues(new Uint32Array(1));
  const poll = pollSection((name = "") => {
    const untouched = !title.value || title.value === suggested;
    suggested = name.slice(0, LONGEST_TITLE);
    if (untouched) title.value = suggested;
    form.forgive();
    refresh();
  }, preview.wait);
  const stretch = whatSection(before);
  const who = whoSection(earlier && returning(earlier));
  const people = assign(card(t("who.heading"), who.element), { oninput: refresh });
  const goal = goalSection(protocols, stretch.cake, earlier);
  const [key, privacy] = [keySection(keyRequired), privacySection()];
  /** @type {(path: string, body: object, signal?: AbortSignal) => Promise<any>} */
  const post = (path, body, signal) => api(path, { body, signal, token: key.input.value.trim() });
  const group = () => (way.value === "poll" ? poll.read() : { ...cells.read(), ...who.read() });
  const rules = rulesSection(group, (body) => post("api/v1/settings/check", body));
  const [about, sections] = [hint(""), h("div", { class: "stack" })];
  const after = hint(t("poll.after"));
  const top = h("div", { class: "stack tight" }, way.element, about);
  const form = sendingForm("", create, explain, top, sections, key.element);
  form.element.addEventListener("input", refreshPreview);

  /** @type {Record<string, { parts: () => HTMLElement[], read: () => object }>} */
  const ways = {
    once: {
      parts: () => [
        card(t("kind.legend"), cells.kinds, titleField, cells.element),
        people,
        rules.element,
        privacy.element,
      ],
      read: () => ({ ...group(), ...rules.read(), negotiate: true }),
    },
    poll: {
      parts: () => [
        card(t("poll.heading"), poll.parts),
        preview.element,
        rules.element,
        h("div", { class: "card stack" }, titleField, after),
      ],
      read() {
        const polled = poll.read();
        if (!poll.grid()) return polled;
        const seats = polled.seats.map((seat) => ({ ...seat, polled: true }));
        return { ...polled, seats, ...rules.read(), seed, negotiate: true };
      },
    },
    live: {
      parts: () => [
        card(t("what.heading"), titleField, stretch.parts),
        people,
        goal.element,
        privacy.element,
      ],
      read() {
        const [cake, { seats }] = [stretch.cake(), who.read()];
        return { cake, seats, ...goal.read(seats.length), negotiate: true };
      },
    },
  };

  function arrange() {
    form.forgive();
    fill(sections, ways[way.value].parts());
    say(about, t(`way.${way.value}.help`));
    say(form.send, t(way.value === "poll" ? "create.divide" : "create.send"));
    refresh();
  }

  function refresh() {
    const polled = way.value === "poll";
    who.refresh(way.value === "once", cells.context().kind === "rota");
    // Rules, and names to pick, are for whole cells, which a file need not have.
    rules.element.hidden = after.hidden = polled && !poll.grid();
    rules.refresh(polled ? pollContext() : { ...cells.context(), people: who.people() });
    refreshPreview();
  }

  /** @returns {Context} */
  function pollContext() {
    const kind = poll.burden() ? "rota" : "slots";
    const grid = poll.grid();
    return {
      kind,
      cell: grid?.kind ?? "slot",
      grid,
      posts: poll.posts(),
      people: poll.people(),
      polled: true,
    };
  }

  function refreshPreview() {
    const polled = way.value === "poll";
    if (polled && poll.busy()) return;
    // Like the title, the note has no bearing on the division.
    const read = () => polled && poll.readable() && { ...ways.poll.read(), note: undefined };
    preview.refresh(read, key.input.value.trim());
  }

  async function create() {
    // The host of a poll has its answers in hand.
    const { path, sealed } = way.value === "poll" ? { path: "api/v1/groups", sealed: true } : privacy.read();
    const body = { title: title.value.trim(), sealed, ...ways[way.value].read() };
    // A search may end on another division that is just as good, so the server is told which was shown.
    refreshPreview();
    const plan = preview.plan() && `?${new URLSearchParams({ plan: preview.plan() })}`;
    openHosted(await post(path + plan, body), body.title);
  }

  /** @param {unknown} error */
  function explain(error) {
    if (!(keyRequired && error instanceof ApiError && error.refused))
      return mistakeOf(error, { ...goal.controls, ...rules.controls(), ...cells.controls(), title });
    key.refused();
    return { message: t("create.key.wrong"), control: key.input };
  }

  way.value = earlier ? "live" : "once";
  arrange();
  return form.element;
}

/**
 * The seats of a follow-up. Those who ran out of time stay out, as its division leaves them out.
 * @param {Session} earlier
 */
function returning({ settings, seats }) {
  // The server answered for the people of a poll, who are no bots.
  const polled = seats.every(({ bot }) => bot);
  return settings.seats
    .filter((_, k) => seats[k].state !== "left")
    .map((seat) => ({ ...seat, bot: seat.bot && !polled }));
}
