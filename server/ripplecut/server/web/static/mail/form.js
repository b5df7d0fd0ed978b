/** Whether the server sends email, and the form in which an address is typed. */

import { patiently } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, attempt, field, problemLine } from "../lib/widgets.js";

/** @type {Promise<boolean> | undefined} */
let enabled;

export function sendsMail() {
  enabled ??= patiently("api/v1/mail", {}, () => {}).then(
    (reply) => reply.enabled,
    () => false,
  );
  return enabled;
}

/**
 * @param {string} label The button's.
 * @param {(address: string) => Promise<unknown>} send
 */
export function addressForm(label, send, value = "") {
  const input = h("input", { type: "email", autocomplete: "email", required: true, value });
  const [submit, problem] = [h("button", {}, label), problemLine()];
  let sending = false;

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (sending) return;
    sending = true;
    await attempt(problem, () => send(input.value));
    sending = false;
  }

  const box = field(t("mail.address"), input);
  return h("form", { class: "stack tight", onsubmit }, box, problem, actions(submit));
}
