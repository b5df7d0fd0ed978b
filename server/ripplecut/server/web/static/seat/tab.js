/** News in the tab's title, for someone who has left the page open and is looking at another. */

import { t } from "../lib/text.js";

export function tabTitle() {
  const stopped = new AbortController();
  let [plain, standing, latest, unseen] = ["", "", "", ""];

  function show() {
    if (!document.hidden) unseen = "";
    const news = standing || unseen;
    if (news) plain ||= document.title;
    if (plain) document.title = news ? t("tab.news", { news: news.replace(/\.$/, ""), title: plain }) : plain;
  }

  document.addEventListener("visibilitychange", show, { signal: stopped.signal });

  return {
    /**
     * @param {string} waiting What waits for the person's reply. It stays in the title for as long as it waits.
     * @param {string} happened The latest event. It stays until the page has been looked at.
     */
    tell(waiting, happened) {
      if (happened !== latest) unseen = happened;
      [standing, latest] = [waiting, happened];
      show();
    },
    stop: () => stopped.abort(),
  };
}
