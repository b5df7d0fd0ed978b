/** The replay page, for the stored session that the address names or for a transcript file. */

import { cakeOf } from "../cake/cake.js";
import { hostLink, sessionInAddress } from "../host/hosted.js";
import { ApiError, api, request } from "../lib/api.js";
import { fill, focusHeading, h } from "../lib/dom.js";
import { readText } from "../lib/files.js";
import { t } from "../lib/text.js";
import {
  actions,
  attempt,
  deadEnd,
  fileButton,
  frame,
  hint,
  pageTitle,
  problemLine,
} from "../lib/widgets.js";
import { Timeline } from "../replay/timeline.js";
import { viewer } from "../replay/viewer.js";
import { outcomeFrom } from "../result/outcome.js";
import { fullResult, stoppedCard } from "../result/view.js";

/**
 * @typedef {import("../types.js").Ending
 *   & { verified: boolean, complete: boolean, message: string, bad_event: number | null }
 *   & { steps?: "held" | "unchecked", steps_note?: string | null, spans?: import("../types.js").Span[] | null }} Verdict
 */

const main = frame({ wide: true });
const host = sessionInAddress();
const problem = problemLine();
const busy = h("p", { class: "notice line", role: "status" });
let opened = 0;

/** @param {Blob} transcript */
async function open(transcript) {
  const mine = ++opened;
  fill(busy, t("replay.checking"));
  /** @type {Verdict} */
  const verdict = await api("api/v1/replay", { body: transcript }).finally(() => fill(busy));
  const lines = (await readText(transcript, { cutShort: true })).split("\n").filter((line) => line.trim());
  if (mine !== opened) return;
  // Nothing from the first bad event on is shown: it may be forged, or not even well formed.
  const trusted = verdict.verified ? lines : lines.slice(0, verdict.bad_event ?? 0);
  const [header, ...events] = trusted.map((line) => JSON.parse(line));
  const title = pageTitle(t("replay.of", { title: header?.title || t("untitled") }));
  const other = actions(
    fileButton(t("replay.another"), openFile),
    host.token && h("a", { class: "button", href: hostLink("host", host) }, t("replay.toHost")),
  );
  fill(
    main,
    title,
    busy,
    problem,
    verdictNotice(verdict),
    header && playback(header, events, verdict),
    other,
  );
  focusHeading(main);
}

/**
 * @param {import("../types.js").Settings & { session: string }} header
 * @param {any[]} events
 * @param {Verdict} verdict
 */
function playback(header, events, verdict) {
  const [cake, timeline] = [cakeOf(header.cake, verdict.spans, header.burden), new Timeline(header, events)];
  const outcome = verdict.verified && verdict.result && outcomeFrom(verdict.result, header, verdict.spans);
  const ending = verdict.verified && events.findLast(({ type }) => type === "result");
  return [
    viewer(timeline, cake),
    outcome ? h("div", { class: "split" }, fullResult(outcome)) : ending && stoppedCard(ending),
  ];
}

/** @param {Verdict} verdict */
function verdictNotice({ verified, complete, message, digest, steps = "held", steps_note }) {
  if (!verified) {
    const text = h("p", {}, t("replay.broken.help", { message }));
    return h("div", { class: "notice bad" }, h("h2", {}, t("replay.broken")), text);
  }
  const key = steps !== "held" ? "outcomeOnly" : complete ? "verified" : "partial";
  /** @type {(name: string, text: string) => HTMLElement} */
  const line = (name, text) => h("p", {}, h("strong", {}, t(name)), " ", text);
  return h(
    "div",
    { class: `notice ${key === "verified" ? "good" : "warning"}` },
    h("h2", {}, t(`replay.${key}`)),
    line("replay.outcome", t(complete ? "replay.outcome.held" : "replay.outcome.partial")),
    line("replay.steps", t(`replay.steps.${steps}`, { note: steps_note ?? "" })),
    complete && hint(t("replay.verified.help")),
    digest && hint(t("replay.digest", { digest })),
  );
}

/** @param {Blob} file */
function openFile(file) {
  return attempt(problem, () => open(file));
}

async function openStored() {
  try {
    await open(await request(`${host.path}/transcript`, { token: host.token }));
  } catch (error) {
    if (!(error instanceof ApiError && error.refused)) throw error;
    fill(main, deadEnd(t("stale.heading"), t("stale.host")));
  }
}

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (file) openFile(file);
});

const chooser = [
  h("p", {}, t("replay.drop")),
  fileButton(t("replay.choose"), openFile),
  hint(t("replay.privacy")),
];
const lead = h("p", { class: "lead" }, t("replay.lead"));
fill(
  main,
  pageTitle(t("replay.heading")),
  lead,
  busy,
  problem,
  h("div", { class: "card stack centred drop" }, chooser),
);
if (host.id) attempt(problem, openStored);
