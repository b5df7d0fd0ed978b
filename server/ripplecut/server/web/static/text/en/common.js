/** Text that several pages share. */

export const common = {
  product: "Ripplecut",
  untitled: "Your division",
  others: "{count} others",
  "nav.replay": "Replay a transcript",
  "dialog.no": "Go back",
  "error.offline": "The server cannot be reached. Check your connection and try again.",
  "error.status": "The server had a problem ({status}). Try again in a moment.",
  // In a study's own language these stand for the server's reasons, by their codes.
  "refused.final": "It is too late to change this.",
  "refused.too_large": "That is more than is allowed.",
  "refused.bad_offer": "That offer breaks the rules of this division.",
  "refused.unknown_offer": "That offer is no longer open.",
  "refused.not_now": "That is not possible at the moment.",
  "refused.session_ended": "This division has ended.",
  "refused.seat_closed": "You no longer have a part in this division.",
  "refused.inconsistent": "It does not fit your earlier answers.",
  "refused.other": "That was not possible.",
  "time.seconds": { one: "{count} second", other: "{count} seconds" },
  "time.minutes": { one: "{count} minute", other: "{count} minutes" },
  "time.hours": { one: "{count} hour", other: "{count} hours" },
  "time.days": { one: "{count} day", other: "{count} days" },

  "stale.heading": "This link does not work",
  "stale.seat":
    "It may be incomplete or replaced by a newer one, or the division was deleted. Ask whoever invited you for a new link. Your answers so far will still count.",
  "stale.group":
    "It may be incomplete, or the division was deleted. Open it again from the group chat, or ask whoever sent it.",
  "stale.host": "It may be incomplete, or the division was deleted. Check that you copied the whole address.",
};
