/** Leaving an email address, and the page that the links in emails lead to. */

export const mail = {
  "mail.heading": "News by email",
  "mail.why.seat":
    "Hear of the closing date, the result, offers to you and changes to your dates. You can also get your link back. Nobody else in the group sees your address, not even the host.",
  "mail.why.host":
    "Hear when the result is ready, and get this page’s link back if you lose it. Nobody in the group sees your address.",
  "mail.address": "Your email address",
  "mail.leave": "Email me",
  "mail.sent": "An email is on its way to {address}. Open the link in it to confirm.",
  "mail.unconfirmed": "Your address is not confirmed yet. Open the link in the email that we sent.",
  "mail.confirmed": "Your address is confirmed. You will hear from us.",
  "mail.again": "Send it again, or use another address",
  "mail.change": "Change or remove my address",
  "mail.change.help":
    "If you change or remove your address, the links in earlier emails stop working. This page’s link stays.",
  "mail.remove": "Remove my address",

  "mail.confirm.heading": "Confirm your address",
  "mail.confirm.seat": "You will get emails about “{title}”, for {name}.",
  "mail.confirm.host": "You will get emails about “{title}”, as its host.",
  "mail.confirm.else": "If you did not ask for this, just close this page.",
  "mail.confirm.yes": "Yes, email me",
  "mail.confirm.done": "Your address is confirmed",
  "mail.confirm.open": "Open my page",
  "mail.confirm.stale":
    "It may be incomplete or more than a week old, or the address was removed. Enter your address on your own page again.",

  "mail.stop.heading": "Stop all emails",
  "mail.stop.help":
    "Your address is removed from every division on this server. Your answers and your links stay as they are, but a lost link can no longer be emailed to you.",
  "mail.stop.yes": "Stop all emails",
  "mail.stop.done": "Your address is removed",
  "mail.stop.done.help": "To get emails again, enter it on your own page.",

  "mail.lost": "Lost your link? Get it by email",
  "mail.lost.heading": "Get your link back",
  "mail.lost.help":
    "This works if you left your address on your page and confirmed it. If you did not, ask the host for a new link.",
  "mail.lost.send": "Email me my links",
  "mail.lost.sent": "If {address} has been confirmed here, an email with your links is on its way.",
  "mail.off": "This server sends no email. Ask whoever invited you for a new link.",
};
