/** The rules shown back to the host, in the server's own sentences, which are also those that the guests will read. */

/** @import { Debt } from "../types.js" */

import { ApiError } from "../lib/api.js";
import { assign, fill, h, say, slot } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { details } from "../lib/widgets.js";
import { debtList } from "../result/debts.js";
import { mistakeOf, soFar } from "./form.js";

/** How long typing must rest before the server is asked. */
const REST_MILLISECONDS = 300;

/**
 * @param {() => object} body The form's request. It throws a `Mistake` while there is too little to ask about.
 * @param {(body: object) => Promise<{ sentences: string[], debts?: Debt[] }>} ask
 */
export function sentenceList(body, ask) {
  const [fromServer, own] = [0, 1].map(() => h("ul", { class: "bullets" }));
  const [refusal, owed] = [h("p", { class: "notice warning" }), h("div")];
  const element = h("div", { class: "sentences", "aria-live": "polite" }, refusal, fromServer, own, owed);
  const showOwed = slot(owed);
  let [asked, timer] = ["", 0];

  /** @type {(list: HTMLElement, sentences: string[]) => void} */
  function show(list, sentences) {
    if (list.textContent !== sentences.join(""))
      fill(
        list,
        sentences.map((each) => h("li", { dir: "auto" }, each)),
      );
  }

  /** @type {(reply: Partial<Awaited<ReturnType<typeof ask>>>, message?: string) => void} */
  function settle({ sentences = [], debts = [] }, message = "") {
    showOwed(debts, () => debts.length > 0 && details(t("debts.all"), debtList(debts)));
    show(fromServer, sentences);
    say(refusal, message);
    assign(element, { "aria-busy": false });
  }

  /** @param {(string | false)[]} further What the form says by itself. */
  function refresh(further) {
    show(
      own,
      further.flatMap((each) => each || []),
    );
    const latest = soFar(body);
    const key = JSON.stringify(latest ?? null);
    if (key === asked) return;
    asked = key;
    clearTimeout(timer);
    if (!latest) return settle({});
    assign(element, { "aria-busy": "true" });
    timer = setTimeout(async () => {
      try {
        const reply = await ask(latest);
        if (asked === key) settle(reply);
      } catch (error) {
        if (asked !== key) return;
        settle({}, error instanceof ApiError && error.refused ? "" : mistakeOf(error, {}).message);
        // After a lost connection, the next change asks again.
        asked = "";
      }
    }, REST_MILLISECONDS);
  }

  return { element, refresh };
}
