/** A ready message about one's own offer, since the others may not look at their pages for days. */

/** @import { Invitation } from "../types.js" */
/** @import { Offer } from "./negotiation.js" */
/** @import { Own } from "./offers.js" */

import { h } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { hint } from "../lib/widgets.js";
import { groupLinkOf } from "../sharing/claims.js";
import { messageTools } from "../sharing/link.js";
import { sharesOf, tradeText, transfers } from "./deal.js";

/**
 * @param {Offer} offer
 * @param {Own} outcome
 * @param {Invitation} invitation
 */
export function reminderOf({ by, shares, waiting, redivision }, { me, result, cake }, invitation) {
  if (by !== me || waiting.includes(me)) return null;
  const what = tradeText(transfers(sharesOf(result.allocation), shares), cake);
  return reminder(redivision ? "redivision" : "offer", { names: listOf(waiting), what }, invitation);
}

/**
 * It never holds the writer's private link. The group's link leads each reader on to their own page.
 * @param {"offer" | "redivision" | "cover"} kind
 * @param {Record<string, string>} values
 * @param {Invitation} invitation
 */
export function reminder(kind, values, invitation) {
  const url = groupLinkOf(invitation);
  const message = [
    t(`reminder.${kind}`, { ...values, title: invitation.title || t("untitled") }),
    url ? t("reminder.groupLink", { url }) : t("reminder.ownLink"),
  ].join(" ");
  return h(
    "div",
    { class: "stack tight" },
    hint(t("reminder.help")),
    messageTools(t("reminder.label"), message),
  );
}
