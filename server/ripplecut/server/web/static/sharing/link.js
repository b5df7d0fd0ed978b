/**
 * Passing a link on: copy it, share it, or show its QR code. A server on a home network is rarely a secure
 * context, and then the browser has no clipboard API and no share sheet, so each has a second way.
 */

/** @import { Child } from "../lib/dom.js" */

import { api } from "../lib/api.js";
import { assign, fill, h, say, svg } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, attempt, button, problemLine } from "../lib/widgets.js";

const COPIED_MILLISECONDS = 4000;

/** Programs on the device itself. A web address would hand the link to another site. */
const MESSENGERS = { whatsapp: "whatsapp://send?text=", sms: "sms:?&body=", email: "mailto:?body=" };

/**
 * A box that shows `value`, and cannot be edited.
 * @param {"input" | "textarea"} tag
 * @param {string} label
 * @param {string} value
 */
export function copyBox(tag, label, value) {
  const box = h(tag, { readonly: true, "aria-label": label });
  box.addEventListener("focus", () => box.select());
  box.value = value;
  return box;
}

/**
 * @param {string} label
 * @param {() => HTMLInputElement | HTMLTextAreaElement} box Gives the box whose text to copy, which is on show.
 */
export function copyButton(label, box) {
  const copy = button(label, copyText, { "aria-live": "polite" });

  async function copyText() {
    const source = box();
    const written = await navigator.clipboard?.writeText(source.value).then(
      () => true,
      () => false,
    );
    source.focus();
    source.setSelectionRange(0, source.value.length);
    source.scrollTop = 0;
    const copied = written || document.execCommand("copy");
    say(copy, t(copied ? "share.copied" : "share.selected"));
    if (copied) copy.focus();
    setTimeout(() => say(copy, label), COPIED_MILLISECONDS);
  }

  return copy;
}

/**
 * @param {object} link
 * @param {string} link.url
 * @param {string} link.label What the link is, for a screen reader.
 * @param {string} [link.message] What goes before the link when it is shared.
 * @param {boolean} [link.urgent] Whether passing it on is the main thing to do on the page.
 * @param {...Child} more Further buttons.
 */
export function linkTools({ url, label, message, urgent }, ...more) {
  const box = copyBox("input", label, url);
  const [ways, code, problem] = [h("div"), h("div"), problemLine()];
  const copy = assign(
    copyButton(t("share.copy"), () => box),
    { class: urgent && "primary" },
  );

  const share = shareButton({ url, text: message }, ways, problem);
  const qr = toggle(t("share.qr"), code, problem, async () =>
    qrCode((await api("qr", { body: { text: url } })).rows, t("share.qrOf", { label })),
  );
  return h("div", { class: "stack tight" }, box, actions(copy, share, qr, ...more), ways, code, problem);
}

/**
 * A ready message, and the means to pass it on.
 * @param {string} label
 * @param {string} text
 */
export function messageTools(label, text) {
  const box = assign(copyBox("textarea", label, text), { class: "message", rows: 5 });
  const [ways, problem] = [h("div"), problemLine()];
  const buttons = [copyButton(t("share.copyMessage"), () => box), shareButton({ text }, ways, problem)];
  return h("div", { class: "stack tight" }, box, actions(buttons), ways, problem);
}

/**
 * @param {{ text?: string, url?: string }} content
 * @param {HTMLElement} ways Where to list the messengers, if the browser has no share sheet.
 * @param {HTMLElement} problem
 */
function shareButton(content, ways, problem) {
  // Closing the share sheet counts as a failure, and is none.
  const sheet = () => navigator.share(content).catch(() => {});
  const whole = encodeURIComponent([content.text, content.url].filter(Boolean).join(" "));
  const messengers = () =>
    actions(
      Object.entries(MESSENGERS).map(([name, start]) =>
        h("a", { class: "button", href: start + whole }, t(`share.by.${name}`)),
      ),
    );
  return "share" in navigator
    ? button(t("share.send"), sheet)
    : toggle(t("share.send"), ways, problem, messengers);
}

/**
 * A button that fills `place`, and empties it again.
 * @param {string} text
 * @param {HTMLElement} place
 * @param {HTMLElement} problem
 * @param {() => Promise<Child> | Child} build
 */
function toggle(text, place, problem, build) {
  const flip = async () => {
    const opening = !place.hasChildNodes();
    fill(place, opening && (await build()));
    assign(control, { "aria-expanded": String(opening) });
  };
  const control = button(text, () => attempt(problem, flip), { "aria-expanded": "false" });
  return control;
}

/**
 * @param {string[]} rows
 * @param {string} label
 */
function qrCode(rows, label) {
  const runs = rows.flatMap((row, y) =>
    [...row.matchAll(/1+/g)].map((run) => `M${run.index} ${y}h${run[0].length}v1H${run.index}z`),
  );
  const viewBox = `-4 -4 ${rows.length + 8} ${rows.length + 8}`;
  return svg(
    "svg",
    { class: "qr", viewBox, role: "img", "aria-label": label },
    svg("path", { d: runs.join("") }),
  );
}

/**
 * Whether a link leads to the machine that opens it, and so is no use on another.
 * @param {string} url
 */
export function isLocal(url) {
  return /^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/.test(new URL(url).hostname);
}
