/** A ready message about one's own offer, since the others may not look at their pages for days. */

/** @import { Invitation } from "../types.js" */
/** @import { Offer } from "./negotiation.js" */
/** @import { Own } from "./offers.js" */

import { h } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { hint } from "../lib/widgets.js";
import { shareText } from "../result/outcome.js";
import { groupLinkOf } from "../sharing/claims.js";
import { messageTools } from "../sharing/link.js";
import { sharesOf, tradeText, transfers } from "./deal.js";

/**
 * It never holds the writer's private link. The group's link leads each reader on to their own page.
 * @param {Offer} offer
 * @param {Own} outcome
 * @param {Invitation} invitation
 */
export function reminderOf(
  { by, shares, waiting, anyone, redivision },
  { me, result, cake, title },
  invitation,
) {
  if (by !== me || waiting.includes(me)) return null;
  const moves = transfers(sharesOf(result.allocation), shares);
  const what = anyone ? moves.map((move) => shareText(move, cake)).join("; ") : tradeText(moves, cake);
  const kind = anyone ? "cover" : redivision ? "redivision" : "offer";
  const url = groupLinkOf(invitation);
  const message = [
    t(`reminder.${kind}`, { title: title || t("untitled"), names: listOf(waiting), what }),
    url ? t("reminder.groupLink", { url }) : t("reminder.ownLink"),
  ].join(" ");
  const label = t("reminder.label");
  return h("div", { class: "stack tight" }, hint(t("reminder.help")), messageTools(label, message));
}
