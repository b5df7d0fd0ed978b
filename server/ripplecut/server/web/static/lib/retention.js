/** Telling people that this server deletes old divisions, if it does. */

import { patiently } from "./api.js";
import { h } from "./dom.js";
import { t } from "./text.js";
import { hint } from "./widgets.js";

/** Put the notice at the foot of the page. Call it after `frame`. */
export async function tellRetention() {
  const server = await patiently("api/v1/server", {}, () => {}).catch(() => null);
  if (!server?.retention) return;
  /** @param {number} count */
  const days = (count) => ({ period: t("retention.days", { count }) });
  const sentences = [
    t("retention.over", days(server.retention.days)),
    t("retention.open", days(server.retention.open_days)),
    t("retention.dates"),
  ];
  document.body.append(h("footer", { class: "retention" }, hint(sentences.join(" "))));
}
