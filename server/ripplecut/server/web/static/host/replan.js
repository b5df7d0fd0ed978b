/** Re-planning from the host's page: say what has happened, see what would change, and then send exactly that. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Child } from "../lib/dom.js" */
/** @import { Result, Session } from "../types.js" */
/** @import { Schedule } from "./changes.js" */
/** @import { Replan } from "./preview.js" */

import { cakeOf } from "../cake/cake.js";
import { cellFaces, ownersOf } from "../cake/division.js";
import { nouns } from "../cake/grid.js";
import { blamedIn } from "../create/added.js";
import { mistakeOf, sendingForm } from "../create/form.js";
import { withParts } from "../create/shares.js";
import { ApiError, api } from "../lib/api.js";
import { fill, focusHeading, h, part, say } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { actions, attempt, button, card, details, field, hint, problemLine } from "../lib/widgets.js";
import { messageTools } from "../sharing/link.js";
import { CHANGES } from "./changes.js";
import { keepSeatLinks, sessionInAddress } from "./hosted.js";
import { changeLines, previewOf } from "./preview.js";
import { isTrading } from "./standing.js";

/** @typedef {{ begun: number, over: number, gone: string[], replans: Replan[] }} History */

const { id, token, path } = sessionInAddress();

/** @param {Session} first */
export function replanning(first) {
  let session = first;
  /** @type {string | null | undefined} */
  let groupLink;
  const { cake, burden, posts, title, host_decides: decides } = first.settings;
  const grid = /** @type {Grid} */ (cakeOf(cake, first.spans, burden, posts).grid);
  const [view, pending, problem] = [h("div", { class: "stack" }), part(), problemLine()];
  const element = h("div", { class: "stack" }, pending.element, view);

  const opener = button(t("replan.open"), showMenu);

  function close() {
    fill(view, opener);
    opener.focus();
  }

  /** @type {(heading: string, ...content: (Child | Child[])[]) => void} */
  function show(heading, ...content) {
    fill(view, card(heading, ...content));
    focusHeading(view);
  }

  function showMenu() {
    const buttons = Object.keys(CHANGES)
      .filter((key) => key !== "lifts" || liftable(session, 0).length)
      .map((key) => button(t(`happened.${key}`, nouns(grid)), () => attempt(problem, () => showForm(key))));
    const help = hint(t(decides ? "replan.help.decides" : "replan.help.votes"));
    const counted = session.sealed && hint(t("replan.help.sealed"));
    const cancel = button(t("dialog.no"), close, { class: "quiet" });
    show(
      t("replan.heading"),
      help,
      counted,
      h("div", { class: "stack tight" }, buttons),
      fill(problem),
      cancel,
    );
  }

  /** @param {string} key */
  async function showForm(key) {
    const schedule = scheduleOf(session, grid, await api(`${path}/replans`, { token }));
    if (schedule.firstCell === grid.count) throw new Error(t("replan.over", nouns(grid)));
    const change = CHANGES[key](schedule);
    const note = h("input", { type: "text", maxlength: 200, dir: "auto" });
    const shown = h("div", { class: "stack tight" });
    /** @type {{ plan?: string, key: string } | undefined} What has been previewed, and is to be sent. */
    let agreed;
    let edits = 0;

    function reset() {
      [agreed, edits] = [undefined, edits + 1];
      for (const input of change.inputs) input.refresh();
      fill(shown);
      say(form.send, t("replan.preview"));
    }

    async function submit() {
      const body = { ...change.read(), note: note.value.trim() };
      if (agreed) return showSent(await api(`${path}/replan`, { token, body: { ...body, ...agreed } }));
      const asked = edits;
      say(form.send, t("host.thinking"));
      /** @type {Replan} */
      const preview = await api(`${path}/replan`, { token, body: { ...body, preview: true } }).finally(() =>
        say(form.send, t("replan.preview")),
      );
      if (asked !== edits) return;
      // With its key, a request whose reply was lost can be sent again.
      agreed = { plan: preview.plan, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
      const votes = preview.waiting.length > 0 && hint(t("replan.votes", { names: listOf(preview.waiting) }));
      fill(shown, h("h2", {}, t("replan.would")), previewOf(preview, grid), votes);
      say(form.send, t(votes ? "replan.offer" : "replan.adopt"));
      focusHeading(shown);
    }

    /** @param {unknown} error */
    function explain(error) {
      if (error instanceof ApiError && error.final) reset();
      if (error instanceof ApiError && error.body.code === "stale_plan")
        return { message: t("replan.stale") };
      const [who, blamed] = [change.inputs[0].control, blamedIn(change)];
      return mistakeOf(error, { rules: blamed, from: blamed, joins: who, leaves: who, lifts: who, note });
    }

    const inputs = change.inputs.map(({ element }) => element);
    const form = sendingForm("", submit, explain, inputs, field(t("replan.note"), note), shown);
    form.element.addEventListener("input", reset);
    reset();
    const cancel = button(t("dialog.no"), showMenu, { class: "quiet" });
    show(
      t(`happened.${key}`, nouns(grid)),
      hint(t(`happened.${key}.help`, nouns(grid))),
      form.element,
      cancel,
    );
  }

  /**
   * What was done, with a message for the group chat, since people may not look at their pages.
   * @param {Replan} replan
   */
  function showSent(replan) {
    const { status, joins, waiting, invitations = [] } = replan;
    keepSeatLinks(
      id,
      invitations.map(({ name, join_url }) => [seatNumber(name, joins), join_url]),
    );
    const adopted = status === "adopted";
    const values = { title: title || t("untitled"), names: listOf(waiting, Number.POSITIVE_INFINITY) };
    const lines = [
      t(adopted ? "replan.message" : "replan.message.offer", values),
      ...changeLines(replan, grid),
    ];
    const joined = adopted && joins.length > 0;
    show(
      t(adopted ? "replan.adopted" : "replan.offered"),
      joined &&
        h("p", {}, t(invitations.length ? "replan.joined.link" : "replan.joined", { names: listOf(joins) })),
      messageTools(t("replan.message.label"), [...lines, groupLink ?? t("remind.ownLink")].join("\n")),
      button(t("marks.done"), close),
    );
  }

  /**
   * Newcomers follow the others, whether or not the page has heard of them yet.
   * @type {(name: string, joins: string[]) => number}
   */
  const seatNumber = (name, joins) =>
    [...new Set([...session.seats.map((seat) => seat.name), ...joins])].indexOf(name);

  /** @param {Replan} replan */
  function pendingCard(replan) {
    const failure = problemLine();
    const withdraw = () => api(`${path}/replans/${replan.offer}`, { token, method: "DELETE" });
    return card(
      t("replan.waiting", { names: listOf(replan.waiting) }),
      details(t("replan.would"), previewOf(replan, grid)),
      actions(button(t("replan.withdraw"), () => attempt(failure, withdraw))),
      failure,
    );
  }

  /** @type {(latest: Session, history: History | null, url?: string | null) => void} */
  function update(latest, history, url) {
    [session, groupLink] = [latest, url];
    element.hidden = !isTrading(session);
    const replans = history?.replans ?? [];
    const [open, last] = [replans.filter(({ status }) => status === "open"), replans.at(-1)];
    const failed = last && ["declined", "lapsed"].includes(last.status) && last.status;
    pending.show([open, failed], () => [
      ...open.map(pendingCard),
      failed && h("p", { class: "notice warning" }, t(`replan.ended.${failed}`)),
    ]);
  }

  fill(view, opener);
  return { element, update };
}

/**
 * @param {Session} session
 * @param {Grid} grid
 * @param {History} history
 * @returns {Schedule}
 */
function scheduleOf({ settings, result, seats }, grid, { begun, over, gone }) {
  const division = { .../** @type {Result} */ (result), seats: seats.map(({ name }) => name) };
  const [owners, faceOf] = [ownersOf(division.allocation, grid), cellFaces(grid, division)];
  // Someone who has given notice can still fall ill before they go.
  const ahead = owners.slice(over * (grid.posts.length || 1));
  const present = settings.seats.filter(
    ({ name }, k) => seats[k].state !== "left" && (!gone.includes(name) || ahead.includes(name)),
  );
  return {
    kind: settings.burden ? "rota" : "house",
    cell: grid.kind,
    grid,
    posts: grid.posts,
    people: withParts(present),
    entitlements: present.map(({ entitlement = 1 }) => entitlement),
    firstCell: over,
    begun,
    liftable: liftable({ settings, result }, begun),
    faceOf: (cell) => faceOf(cell, owners),
  };
}

/**
 * @param {Pick<Session, "settings" | "result">} session
 * @param {number} first Rules that end before this cell are left out.
 * @returns {Schedule["liftable"]}
 */
function liftable({ settings, result }, first) {
  return (settings.rules ?? []).flatMap(({ rule, cells }, k) => {
    const words = result?.rules?.[k]?.words;
    const holds = ["away", "closed"].includes(rule) && (cells?.some((cell) => cell >= first) ?? true);
    return holds && words ? [[String(k), words, k]] : [];
  });
}
