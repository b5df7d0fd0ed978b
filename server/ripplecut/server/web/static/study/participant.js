/** The participant's page. The server knows where they are; the page asks every second and shows that. */

/** @import { Screen, Status, View } from "./types.js" */

import { ApiError, address, api, patiently, pause } from "../lib/api.js";
import { assign, fill, focusHeading, h, say } from "../lib/dom.js";
import { formatNumber } from "../lib/numbers.js";
import { t } from "../lib/text.js";
import { frame, hint, pageTitle } from "../lib/widgets.js";
import { enter, unknownLink } from "./door.js";
import { isWorded, personalToken, STUDY, setWording } from "./parts.js";
import { screenFor } from "./screens.js";

const PATH = "api/v1/participant";

const waiting = () =>
  fill(frame({ links: false }), h("p", { class: "notice warning", role: "status" }, t("lost")));
// The door says what is wrong with a link to no study.
setWording(await patiently(`${STUDY}/wording`, {}, waiting).catch(() => ({ texts: {} })));

const main = frame({ links: false });
const { token, returning } = personalToken ? { token: personalToken, returning: true } : await enter(main);
const line = h("p", { class: "notice warning line", role: "status" });

/** @type {Screen | null} */
let screen = null;
let shown = "";
let over = false;
/** Counts the forms sent, so that a reply from before one of them is not taken for news. */
let sent = 0;

/** @param {Status} status */
function placeOf({ stage, period, tries }) {
  return JSON.stringify([stage, period, tries]);
}

/** People wait in another tab, where only this one's title can be seen. */
function callBack() {
  const { title } = document;
  document.title = t("yourTurn");
  const restore = () => Object.assign(document, { title });
  document.addEventListener("visibilitychange", restore, { once: true });
}

/**
 * Where only some periods are paid, the sum of all points would promise more than will come.
 * @param {View} view
 */
function standing({ participant: number, stage, seat, period, periods, points, drawn_periods: count }) {
  const key = seat?.paid === false ? "standing.unpaid" : count ? "standing.drawn" : "standing";
  const inPlay =
    ["playing", "review", "waiting"].includes(stage) && (key !== "standing.drawn" || isWorded(key));
  const values = { period, periods, count: count ?? 0, points: formatNumber(Number(points), 1) };
  return inPlay ? t(key, values) : t("participant", { number });
}

/** @param {View} view */
function show(view) {
  if (placeOf(view) === shown) return;
  const { stage } = view;
  const back = returning && !shown && stage !== "done" && h("p", { class: "notice good" }, t("back"));
  [shown, over] = [placeOf(view), stage === "done"];
  screen?.stop?.();
  screen = screenFor(view, send);
  const body = h("div", { class: "stack" }, screen.content);
  fill(main, h("div", {}, pageTitle(view.title), hint(standing(view))), line, back, body);
  screen.update?.(view);
  if (document.hidden && stage === "playing") callBack();
  const news = body.querySelector("[data-focus]");
  if (news instanceof HTMLElement) return assign(news, { tabindex: -1 }).focus();
  focusHeading(body);
  scrollTo(0, 0);
}

/**
 * @param {string} form
 * @param {object} body
 */
async function send(form, body) {
  const view = await api(`${PATH}/${form}`, { token, body });
  sent++;
  show(view);
}

async function beat() {
  const before = sent;
  /** @type {Status} */
  const status = await api(`${PATH}/heartbeat`, { token, method: "POST" });
  if (placeOf(status) === shown) return screen?.update?.(status);
  const view = await api(PATH, { token });
  if (sent === before) show(view);
}

addEventListener("pagehide", () => {
  const headers = { Authorization: `Bearer ${token}` };
  if (!over)
    fetch(address(`${PATH}/departure`), { method: "POST", headers, keepalive: true }).catch(() => {});
});

while (!over) {
  try {
    // A request that hangs must not silence the page for the whole grace period.
    await Promise.race([beat().then(() => say(line, "")), pause(4000)]);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    over = error.status === 401;
    say(line, t("lost"));
    if (over || !shown) fill(main, over ? unknownLink() : line);
  }
  await pause(1000);
}
