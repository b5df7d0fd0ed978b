/** The admin key of a server that has one. The link that `serve --share` prints brings it along. */

import { h } from "../lib/dom.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { card, field } from "../lib/widgets.js";

const stored = remembered("adminKey", "");

/** Keep a key that the address holds, and take it out, so that the address is safe to show or pass on. */
export function takeKeyFromAddress() {
  const key = new URLSearchParams(location.hash.slice(1)).get("key");
  if (!key) return;
  stored.set(key);
  history.replaceState(null, "", location.pathname);
}

/** @param {boolean} required */
export function keySection(required) {
  const input = h("input", { type: "password", autocomplete: "current-password" });
  input.value = required ? stored.get() : "";
  const element = card(t("create.access"), field(t("create.key"), input, t("create.key.help")));
  element.hidden = !required || Boolean(input.value);

  function refused() {
    stored.set(null);
    element.hidden = false;
  }

  return { element, input, refused };
}
