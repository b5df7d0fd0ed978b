/** A private link, and the means to keep it. */

import { address } from "../lib/api.js";
import { t } from "../lib/text.js";
import { card, hint } from "../lib/widgets.js";
import { linkTools } from "./link.js";

/** @param {{ token: string, name: string, title: string }} seat */
export function keepLink({ token, name, title }) {
  const message = t("keep.message", { name, title: title || t("untitled") });
  const link = { url: address(`join#${token}`).href, label: t("keep.heading"), message };
  return card(t("keep.heading"), hint(t("keep.help", { name })), linkTools(link));
}
