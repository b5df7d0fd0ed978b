/** Who sees a person's answers, and their say in that. Each sentence here is a promise that the server must keep. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Invitation, Rules } from "../types.js" */

import { nouns } from "../cake/grid.js";
import { api } from "../lib/api.js";
import { h, say } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { attempt, button, details, hint, problemLine } from "../lib/widgets.js";

/**
 * @param {Rules} rules
 * @param {Grid} [grid]
 */
export function privacyText({ sealed, negotiate }, grid) {
  const until = sealed === "always" ? "always" : negotiate ? "sealedUntilAgreed" : "sealed";
  const sentences = [
    t(`intro.privacy.${sealed ? until : "text"}`),
    grid && t(sealed ? "privacy.schedule" : "privacy.schedule.named", nouns(grid)),
    negotiate && t("privacy.suggestions"),
  ];
  return sentences.filter(Boolean).join(" ");
}

/**
 * Where answers stay sealed for good: what can be checked all the same, and the choice to open them.
 * @param {string} token
 * @param {Invitation} invitation It is kept up to date, since this form is built again after each trade.
 */
export function consentForm(token, invitation) {
  const [state, problem] = [h("p", { role: "status" }), problemLine()];
  const change = button("", () => attempt(problem, send));

  function show() {
    const { consent, consented = [], sealed = true } = invitation;
    const standing = !sealed ? "open" : consented.length ? "some" : "none";
    say(state, t(`consent.${standing}`, { names: listOf(consented) }));
    say(change, t(consent ? "consent.withdraw" : "consent.give"));
  }

  async function send() {
    const body = { consent: !invitation.consent };
    const { consent, consented, sealed } = await api("api/v1/seat/consent", { token, body });
    Object.assign(invitation, { consent, consented, sealed });
    show();
  }

  show();
  return details(
    t("consent.heading"),
    hint(t("consent.checkable")),
    hint(t("consent.help")),
    state,
    change,
    problem,
  );
}
