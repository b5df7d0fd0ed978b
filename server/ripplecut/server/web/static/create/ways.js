/** The create form. It has three ways in: ask everyone once, load a poll, or ask live. */

/** @import { Session } from "../types.js" */
/** @import { Protocol } from "./goal.js" */

import { hostLink, keepHosted } from "../host/hosted.js";
import { ApiError, api, messageOf } from "../lib/api.js";
import { assign, fill, h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { card, details, field, hint, problemLine, ticked } from "../lib/widgets.js";
import { cellsSection } from "./cells.js";
import { Mistake, radios } from "./form.js";
import { goalSection } from "./goal.js";
import { keySection } from "./key.js";
import { pollSection } from "./poll.js";
import { rulesSection } from "./rules.js";
import { whatSection } from "./what.js";
import { whoSection } from "./who.js";

const WAYS = ["once", "poll", "live"];
const LONGEST_TITLE = 200;

/**
 * @param {Protocol[]} protocols
 * @param {boolean} keyRequired
 * @param {Session} [earlier] The session that this one follows.
 */
export function createForm(protocols, keyRequired, earlier) {
  const before = earlier?.settings;
  const wasLive = before && !before.cake.cells;
  const way = radios(
    t("way.legend"),
    "tabs ways",
    WAYS.map((key) => [key, t(`way.${key}`)]),
    arrange,
  );
  const title = h("input", { type: "text", maxlength: LONGEST_TITLE, dir: "auto", value: before?.title });
  const titleField = field(t("what.title"), title);
  const cells = cellsSection(refresh, wasLive ? undefined : before);
  let suggested = "";
  const poll = pollSection((name = "") => {
    const untouched = !title.value || title.value === suggested;
    suggested = name.slice(0, LONGEST_TITLE);
    if (untouched) title.value = suggested;
    fill(problem);
    refresh();
  });
  const stretch = whatSection(wasLive ? before : undefined);
  const who = whoSection(refresh, earlier && returning(earlier));
  const rules = rulesSection(before);
  const goal = goalSection(protocols, stretch.cake, wasLive ? earlier : undefined);
  const key = keySection(keyRequired);
  const separate = h("input", { type: "checkbox" });
  const links = details(
    t("create.links"),
    ticked(t("create.separate"), separate),
    hint(t("create.separate.help")),
  );
  const [about, sections] = [hint(""), h("div", { class: "stack" })];
  const problem = assign(problemLine(), { id: "mistake" });
  const send = h("button", { class: "primary" });
  const top = h("div", { class: "stack tight" }, way.element, about);
  const form = h(
    "form",
    { class: "stack", novalidate: true, onsubmit },
    top,
    sections,
    key.element,
    problem,
    send,
  );

  /** @type {Record<string, { parts: () => HTMLElement[], read: () => object }>} */
  const ways = {
    once: {
      parts: () => [
        card(t("kind.legend"), cells.kinds, titleField, cells.element),
        who.element,
        rules.element,
        links,
      ],
      read: () => ({ ...cells.read(), ...who.read(), ...rules.read(), negotiate: true }),
    },
    poll: {
      parts: () => [card(t("poll.heading"), poll.parts, titleField), rules.element, hint(t("poll.after"))],
      read: () => ({ ...poll.read(), ...(poll.grid() && rules.read()) }),
    },
    live: {
      parts: () => [card(t("what.heading"), titleField, stretch.parts), who.element, goal.element, links],
      read() {
        const group = { cake: stretch.cake(), ...who.read() };
        return { ...group, ...goal.read(group.seats.length), negotiate: true };
      },
    },
  };

  function arrange() {
    send.before(fill(problem));
    fill(sections, ways[way.value].parts());
    say(about, t(`way.${way.value}.help`));
    say(send, t(way.value === "poll" ? "create.divide" : "create.send"));
    refresh();
  }

  function refresh() {
    const polled = way.value === "poll";
    who.refresh(way.value === "once");
    // Rules are for whole cells, which a file need not have.
    rules.element.hidden = polled && !poll.grid();
    const kind = polled ? (poll.burden() ? "rota" : "slots") : cells.kind();
    rules.refresh({
      kind,
      cell: polled ? (poll.grid()?.kind ?? "slot") : cells.cell(),
      count: polled ? poll.grid()?.count : cells.count(),
      people: (polled ? poll : who).people(),
      polled,
    });
  }

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    send.disabled = true;
    form.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
    fill(problem);
    try {
      const body = { title: title.value.trim(), ...ways[way.value].read() };
      const path = way.value !== "poll" && separate.checked ? "api/v1/sessions" : "api/v1/groups";
      const { id, host_token: token, seats = [] } = await api(path, { body, token: key.input.value.trim() });
      const own = seats.map((/** @type {{ join_url: string | null }} */ seat) => seat.join_url);
      keepHosted({ id, token, title: body.title, links: own });
      location.assign(hostLink("host", { id, token }));
    } catch (error) {
      complain(mistakeOf(error));
    }
    send.disabled = false;
  }

  /**
   * A refusal in words, with the control to mend it in if that is known.
   * @param {unknown} error
   * @returns {{ message: string, control?: HTMLElement }}
   */
  function mistakeOf(error) {
    if (error instanceof Mistake) return error;
    if (!(error instanceof ApiError)) return { message: messageOf(error) };
    if (keyRequired && error.refused) {
      key.refused();
      return { message: t("create.key.wrong"), control: key.input };
    }
    /** @type {Record<string, HTMLElement>} */
    const controls = { ...goal.controls, ...rules.controls, cake: cells.blamed(), title };
    const control = controls[error.field?.split(".")[0] ?? ""];
    // The server starts with the setting's name, which the form does not use.
    const cause = error.message.replace(`${error.field}: `, "");
    const message = cause.charAt(0).toUpperCase() + cause.slice(1);
    return { message, control: control?.isConnected ? control : undefined };
  }

  /** @param {ReturnType<typeof mistakeOf>} mistake */
  function complain({ message, control }) {
    fill(problem, message);
    if (!control) return send.before(problem);
    control.closest(".columns, ul, .actions, .tick, .field:not(.columns *)")?.after(problem);
    control.closest("details")?.setAttribute("open", "");
    assign(control, { "aria-invalid": "true", "aria-errormessage": problem.id }).focus();
  }

  way.value = wasLive ? "live" : "once";
  arrange();
  return form;
}

/**
 * The seats of a follow-up. Those who ran out of time in a live session stay out, as its division leaves them out.
 * @param {Session} earlier
 */
function returning({ settings, seats }) {
  // The server answered for the people of a poll, who are no bots.
  const polled = seats.every(({ bot }) => bot);
  return settings.seats
    .filter((_, k) => settings.cake.cells || seats[k].state !== "left")
    .map((seat) => ({ ...seat, bot: seat.bot && !polled }));
}
