/** The host's own link. Until they say that they have kept it, the page asks them to. */

/** @import { Session } from "../types.js" */

import { fill, h } from "../lib/dom.js";
import { remembered } from "../lib/storage.js";
import { t } from "../lib/text.js";
import { button, details, hint } from "../lib/widgets.js";
import { linkTools } from "../sharing/link.js";
import { hostLink, sessionInAddress } from "./hosted.js";

/**
 * The plea goes near the top of the page, and the link at its foot. The link is folded away in both, so that it is
 * not taken for the group's.
 * @param {Session} session
 */
export function ownLink({ id, settings, periods }) {
  const kept = remembered(`kept.${periods?.[0]?.session ?? id}`, false);
  const message = t("host.own.message", { title: settings.title || t("untitled") });
  const tools = linkTools({ url: hostLink("host", sessionInAddress()), label: t("host.own"), message });
  const [plea, foot] = [h("div"), h("div")];

  function settle() {
    kept.set(true);
    fill(plea);
    fill(foot, details(t("host.own"), hint(t("host.own.help")), tools));
  }

  if (kept.get()) settle();
  else {
    const folded = details(
      t("host.own"),
      hint(t("host.own.help")),
      tools,
      button(t("host.keep.done"), settle),
    );
    const notice = h(
      "section",
      { class: "notice warning plea" },
      h("h2", {}, t("host.keep")),
      h("p", {}, t("host.keep.help")),
      folded,
    );
    fill(plea, notice);
  }
  return { plea, foot };
}
