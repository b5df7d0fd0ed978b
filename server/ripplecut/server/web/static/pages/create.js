/** The home page: create a session, or a follow-up to the live division that the address names. */

import { cakeOf } from "../cake/cake.js";
import { cakePicture, piecesOf } from "../cake/picture.js";
import { takeKeyFromAddress } from "../create/key.js";
import { createForm } from "../create/ways.js";
import { forgetHosted, hostedSessions, hostLink, sessionInAddress } from "../host/hosted.js";
import { address, messageOf, patiently } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { tellRetention } from "../lib/retention.js";
import { isolate, t } from "../lib/text.js";
import { button, card, frame, hint, pageTitle, problemLine } from "../lib/widgets.js";
import { lostLink } from "../mail/card.js";

const main = frame();
tellRetention();

function hero() {
  const names = t("home.example").split(",");
  const cuts = [0, 0.25, 0.75, 1];
  const shares = names.map((seat, k) => ({
    seat,
    pieces: [/** @type {[number, number]} */ ([cuts[k], cuts[k + 1]])],
  }));
  const summer = cakeOf({ start: "2027-07-01", end: "2027-07-29" });
  const picture = cakePicture(summer, { label: t("home.picture"), pieces: piecesOf(shares, names) });
  return h(
    "div",
    { class: "hero stack" },
    pageTitle(t("home.heading")),
    h("p", { class: "lead" }, t("home.lead")),
    picture.element,
    h(
      "p",
      { class: "hint spread" },
      h("a", { href: address("guides/share-a-house").href }, t("home.guide.house")),
      h("a", { href: address("guides/make-a-rota").href }, t("home.guide.rota")),
    ),
  );
}

function earlierSessions() {
  const rows = hostedSessions().map((session) => {
    const title = session.title || t("untitled");
    const forget = () => {
      forgetHosted(session.id);
      row.remove();
    };
    const row = h(
      "li",
      { class: "row" },
      h("a", { class: "grow", href: hostLink("host", session) }, isolate(title)),
      button(t("home.forget"), forget, { class: "quiet", "aria-label": t("home.forgetThis", { title }) }),
    );
    return row;
  });
  return (
    rows.length > 0 &&
    card(t("home.earlier"), hint(t("home.earlier.help")), h("ul", { class: "rows compact" }, rows))
  );
}

async function start() {
  takeKeyFromAddress();
  const delayed = () =>
    fill(main, hero(), h("p", { class: "notice warning", role: "status" }, t("play.lost")));
  const { id, token, path } = sessionInAddress();
  const [server, { protocols }, named] = await Promise.all([
    patiently("api/v1/server", {}, delayed),
    patiently("api/v1/protocols", {}, delayed),
    id && token ? patiently(path, { token }, delayed).catch(() => undefined) : undefined,
  ]);
  // Whole cells have their next period on the host's page.
  const earlier = named?.settings.cake.cells ? undefined : named;
  const heading = earlier
    ? h("div", {}, pageTitle(t("home.followUp")), hint(t("home.followUp.help")))
    : hero();
  fill(
    main,
    heading,
    createForm(protocols, server.admin_key_required, earlier),
    earlierSessions(),
    lostLink(),
    h("a", { class: "hint", href: address("replay?example=ripple").href }, t("home.how")),
  );
}

start().catch((error) => fill(main, hero(), fill(problemLine(), messageOf(error))));
