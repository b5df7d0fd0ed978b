/** The division that a loaded poll would get, kept up to date with the form. The server stores nothing. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Result, Settings } from "../types.js" */

import { ApiError, pause } from "../lib/api.js";
import { assign, fill, h, steadily } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { card, hint } from "../lib/widgets.js";
import { outcomeFrom } from "../result/outcome.js";
import { divisionCard, isLong } from "../result/view.js";
import { Mistake, mistakeOf } from "./form.js";

/** How long the form must rest before the server is asked. */
const REST_MILLISECONDS = 150;
const RETRY_MILLISECONDS = 2000;

/**
 * @param {(body: object, signal: AbortSignal) => Promise<{ result: Result, plan: string | null }>} ask
 * @param {() => void} needsKey
 */
export function divisionPreview(ask, needsKey) {
  // It is no live region, since a whole schedule would be read out after each key.
  const element = h("div", { class: "preview" });
  let [asked, plan, request] = ["", "", new AbortController()];

  /**
   * @param {Child} content
   * @param {boolean} busy Then it keeps its height, since a division of much the same size is coming.
   */
  function show(content, busy = false) {
    const state = { "aria-busy": String(busy), "--held": busy ? `${element.offsetHeight}px` : null };
    steadily(() => fill(assign(element, state), content));
  }

  /** @type {(line: HTMLElement, busy?: boolean) => void} */
  const tell = (line, busy) => show(card(t("result.division"), line), busy);

  /** Drop the division and any request for one. */
  function forget() {
    request.abort();
    [asked, plan, request] = ["", "", new AbortController()];
  }

  /** A new reading is on its way. */
  function wait() {
    forget();
    tell(hint(t("preview.working")), true);
  }

  /**
   * @param {Settings} body
   * @param {AbortSignal} signal
   * @param {number} delay
   */
  async function load(body, signal, delay) {
    await pause(delay);
    const reply = await ask(body, signal).catch((error) => ({ error }));
    if (signal.aborted) return;
    if ("error" in reply) {
      const { error } = reply;
      const status = error instanceof ApiError ? error.status : 500;
      const { message } = mistakeOf(error, {});
      const text = t(status === 401 ? "preview.key" : status === 422 ? "preview.mend" : "preview.failed", {
        cause: message.replace(/\.$/, ""),
      });
      tell(h("p", { class: "notice warning" }, text));
      if (status === 401) needsKey();
      if ([0, 503].includes(status)) load(body, signal, RETRY_MILLISECONDS);
      return;
    }
    plan = reply.plan ?? "";
    const outcome = outcomeFrom(reply.result, body);
    const division = divisionCard(outcome, !isLong(outcome.cake));
    const same = plan || !outcome.cake.grid;
    division.children[0].after(hint(t(same ? "preview.same" : "preview.rough")));
    show(division);
  }

  /**
   * @param {() => object | false} read The settings, if there are any. It throws a `Mistake` while they are unfinished.
   * @param {string} key The admin key, since another may get another reply.
   */
  function refresh(read, key) {
    try {
      const body = read();
      const wanted = JSON.stringify([body, key]);
      if (wanted === asked) return;
      wait();
      asked = wanted;
      if (body) load(/** @type {Settings} */ (body), request.signal, REST_MILLISECONDS);
      else show(null);
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      forget();
      tell(hint(t("preview.unfinished", { cause: error.message.replace(/\.$/, "") })));
    }
  }

  return { element, wait, refresh, plan: () => plan };
}
