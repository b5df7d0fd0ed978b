/** The replay page, for the stored session or the example that the address names, or for a transcript file. */

/** @import { Densities } from "../replay/types.js" */

import { cakeOf } from "../cake/cake.js";
import { hostLink, sessionInAddress } from "../host/hosted.js";
import { ApiError, address, api, request } from "../lib/api.js";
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
import { stage } from "../replay/stage.js";
import { viewer } from "../replay/viewer.js";
import { outcomeFrom } from "../result/outcome.js";
import { fullResult, stoppedCard } from "../result/view.js";

/**
 * @typedef {import("../types.js").Ending
 *   & { verified: boolean, complete: boolean, message: string, bad_event: number | null }
 *   & { steps?: "held" | "unchecked", steps_note?: string | null, spans?: import("../types.js").Span[] | null }
 *   & { chapters: import("../replay/types.js").Chapter[] }} Verdict
 * @typedef {{ densities?: Densities, lead?: HTMLElement }} Extras What a transcript alone does not say.
 */

const main = frame({ wide: true });
document.documentElement.classList.add("replay");
const host = sessionInAddress();
const problem = problemLine();
const busy = h("p", { class: "notice line", role: "status" });
let opened = 0;

/**
 * @param {Blob} transcript
 * @param {Extras} extras
 */
async function open(transcript, { densities = {}, lead } = {}) {
  const mine = ++opened;
  fill(busy, t("replay.checking"));
  /** @type {Verdict} */
  const verdict = await api("api/v1/replay?chapters=true", { body: transcript }).finally(() => fill(busy));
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
  const [watching, ending] = header ? playback(header, events, verdict, densities) : [];
  // What does not hold is said first. What does is no news, and would push the picture off a projector.
  const sound = verdict.verified && verdict.complete && verdict.steps === "held";
  const notice = verdictNotice(verdict);
  fill(
    main,
    h("div", {}, title, lead),
    busy,
    problem,
    sound ? [watching, notice] : [notice, watching],
    ending,
    other,
  );
  focusHeading(main);
}

/**
 * The chapters, and what came of them.
 * @param {import("../types.js").Settings & { session: string }} header
 * @param {any[]} events
 * @param {Verdict} verdict
 * @param {Densities} densities
 */
function playback(header, events, verdict, densities) {
  const { burden = false, posts } = header;
  const cake = cakeOf(numbered(header.cake), verdict.spans, burden, posts);
  const joiners = verdict.result?.allocation.map(({ seat }) => seat) ?? [];
  const seats = [...new Set([...header.seats.map(({ name }) => name), ...joiners])];
  const outcome = verdict.verified && verdict.result && outcomeFrom(verdict.result, header, verdict.spans);
  const ending = verdict.verified && events.findLast(({ type }) => type === "result");
  const picture = stage({ cake, seats, burden, densities, events });
  return [
    verdict.chapters.length > 0 && viewer(verdict.chapters, picture, seats),
    outcome ? h("div", { class: "split" }, fullResult(outcome)) : ending && stoppedCard(ending),
  ];
}

/**
 * Cells that have neither names nor units are numbered, as the captions number them.
 * @param {import("../types.js").CakeSettings} cake
 */
function numbered(cake = {}) {
  const { cells = 0, start = 0, end = 1, unit, labels } = cake;
  if (!cells || labels || unit || start !== 0 || end !== 1) return cake;
  return { ...cake, labels: Array.from({ length: cells }, (_, k) => t("replay.cell", { number: k + 1 })) };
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
    const { path, token } = host;
    const transcript = await request(`${path}/transcript`, { token });
    await open(transcript, await api(`${path}/densities`, { token }));
  } catch (error) {
    if (!(error instanceof ApiError && error.refused)) throw error;
    fill(main, deadEnd(t("stale.heading"), t("stale.host")));
  }
}

/** @param {string} protocol */
function exampleLink(protocol) {
  return address(`replay?example=${protocol}`).href;
}

/** @param {string} protocol */
async function openExample(protocol) {
  /** @type {{ transcript: string, densities: Densities, protocols: string[] }} */
  const { transcript, densities, protocols } = await api(`api/v1/examples/${encodeURIComponent(protocol)}`);
  const others = protocols
    .filter((each) => each !== protocol)
    .flatMap((each, k) => [k ? ", " : " ", h("a", { href: exampleLink(each) }, each)]);
  const lead = h(
    "p",
    { class: "hint" },
    t("replay.example.lead"),
    " ",
    t("replay.example.other"),
    others,
    ".",
  );
  await open(new Blob([transcript]), { densities, lead });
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
  h("a", { href: exampleLink("ripple") }, t("replay.example")),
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
const example = new URLSearchParams(location.search).get("example");
if (host.id) attempt(problem, openStored);
else if (example) attempt(problem, () => openExample(example));
