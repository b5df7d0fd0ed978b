/** A person accepts the division or objects to it, and the server records that. */

/** @import { Child } from "../lib/dom.js" */
/** @import { Invitation } from "../types.js" */

import { api } from "../lib/api.js";
import { assign, h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { actions, attempt, button, card, field, problemLine } from "../lib/widgets.js";

/**
 * @param {string} token
 * @param {Invitation} invitation
 * @param {Child} [below]
 */
export function verdictForm(token, invitation, below) {
  // Where people can trade, a verdict is said to the whole group.
  const audience = invitation.rules?.negotiate ? "group" : "host";
  const comment = h("input", { type: "text", maxlength: 200, dir: "auto", value: invitation.comment });
  const state = h("p", { class: "notice good line", role: "status" });
  const problem = problemLine();
  const choices = ["accept", "object"];
  const buttons = choices.map((verdict) =>
    button(t(`verdict.${verdict}`), () => attempt(problem, () => send(verdict))),
  );

  let given = { verdict: invitation.verdict, comment: invitation.comment };

  /** @param {string | null | undefined} verdict */
  function show(verdict) {
    buttons.forEach((each, k) => {
      assign(each, { "aria-pressed": String(choices[k] === verdict) });
    });
    say(state, verdict ? t(verdict === "accept" ? "verdict.accepted" : `verdict.objected.${audience}`) : "");
  }

  /** @param {string} verdict */
  async function send(verdict) {
    // The reason for an objection must not stay beside the acceptance that follows it.
    if (verdict !== given.verdict && comment.value.trim() === given.comment) comment.value = "";
    const body = { verdict, comment: comment.value.trim() };
    await api("api/v1/seat/verdict", { token, body });
    given = body;
    show(verdict);
  }

  show(invitation.verdict);
  const note =
    !invitation.rules?.without?.includes("notes") && field(t(`verdict.comment.${audience}`), comment);
  return { element: card(t("verdict.heading"), note, actions(buttons), problem, state, below), show };
}
