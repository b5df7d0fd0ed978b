/** From the study's link to a participant's token. Nothing is stored on the server before consent. */

/** @import { Door } from "./types.js" */

import { ApiError, api, messageOf, pause } from "../lib/api.js";
import { fill, focusHeading, h } from "../lib/dom.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { attempt, button, card, deadEnd, pageTitle, problemLine } from "../lib/widgets.js";
import { completionCode, prose, STUDY } from "./parts.js";

const query = new URLSearchParams(location.search);

/** Made before the first request, so that a reply that gets lost cannot cost a second place. */
function browserSecret() {
  const secret = remembered(`study.${query.get("id")}`, "");
  const bytes = crypto.getRandomValues(new Uint8Array(24));
  if (!secret.get()) secret.set([...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(""));
  return secret.get();
}

/**
 * @param {boolean} [consent]
 * @returns {Promise<Door>}
 */
function knock(consent) {
  const body = { parameters: Object.fromEntries(query), browser: browserSecret(), consent };
  return api(`${STUDY}/entry`, { body });
}

/**
 * Resolves once the person is a participant, and never if they do not become one.
 * @param {HTMLElement} main
 * @returns {Promise<{ token: string, returning: boolean }>}
 */
export function enter(main) {
  return new Promise((resolve) => {
    /** @param {Door} door */
    function show(door, returning = false) {
      const { state, token } = door;
      if (token) return resolve({ token, returning });
      const turnedAway = state === "full" || state === "declined";
      const content = turnedAway
        ? card(t(`door.${state}`), h("p", {}, t(`door.${state}.help`)), completionCode(door))
        : card(t("door.heading"), prose(door.consent), choices(state));
      fill(main, pageTitle(door.title), content);
      if (turnedAway) focusHeading(content);
    }

    /** @param {string} state */
    function choices(state) {
      if (state === "preview") return h("p", { class: "notice" }, t("door.preview"));
      const problem = problemLine();
      const answer = (/** @type {boolean} */ consent) =>
        attempt(problem, () =>
          knock(consent).then(show, (error) => Promise.reject(new Error(refusal(error)))),
        );
      return [
        problem,
        button(t("door.agree"), () => answer(true), { class: "primary" }),
        button(t("door.decline"), () => answer(false)),
      ];
    }

    look(main).then((door) => door && show(door, true));
  });
}

/** @param {HTMLElement} main */
async function look(main) {
  for (;;) {
    try {
      return await knock();
    } catch (error) {
      const status = error instanceof ApiError ? error.status : 0;
      if (status === 404) fill(main, unknownLink());
      else if (status >= 400 && status < 500) fill(main, deadEnd(t("door.refused"), refusal(error)));
      else fill(main, h("p", { class: "notice warning", role: "status" }, t("lost")));
      if (status >= 400 && status < 500) return null;
      await pause(2000);
    }
  }
}

/**
 * In the page's own words, where it has some.
 * @param {unknown} error
 */
function refusal(error) {
  if (!(error instanceof ApiError)) return messageOf(error);
  if (error.status === 409) return t("door.joined");
  return error.field && /^(PROLIFIC_PID|\w+_ID|\w+Id|label)$/.test(error.field)
    ? t("door.noId", { name: error.field })
    : messageOf(error);
}

export function unknownLink() {
  return deadEnd(t("door.unknown"), t("door.unknown.help"));
}
