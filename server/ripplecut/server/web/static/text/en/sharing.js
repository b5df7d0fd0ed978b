/** Links to pass on or keep, the page behind a group's link, and calendars. */

export const sharing = {
  "share.copy": "Copy link",
  "share.copied": "Copied",
  "share.selected": "Selected: now copy it",
  "share.send": "Share",
  "share.by.whatsapp": "WhatsApp",
  "share.by.sms": "Text message",
  "share.by.email": "Email",
  "share.qr": "QR code",
  "share.qrOf": "QR code: {label}",

  "keep.heading": "Your private link",
  "keep.help":
    "Bookmark this page or send the link to yourself: it brings you back on any device. Whoever has it can act as {name}, so keep it out of the group chat.",
  "keep.message": "{title}: the private link of {name}.",

  "group.heading": "Who are you?",
  "group.heading.help": "Pick your name. You get a private page of your own, with no account.",
  "group.others": "The group",
  "group.others.help": "If someone else uses this device too, they can pick their name here.",
  "group.names": "Names",
  "group.taken": "Taken",
  "group.freed": "The host has reset this name",
  "group.choose": "Continue",
  "group.continue": "Continue as {name}",
  "group.chooseFirst": "Pick your name first.",
  "group.lost": "Someone has just picked {name}. If that is your name, ask the host to free it.",
  "group.help":
    "Is your name taken? If you picked it on another device, open your private link from there. Otherwise ask the host to free it.",
  "group.back": "Welcome back",
  "group.closes": "Please answer by {when}.",
  "group.finished": "The result is ready. It is on each person’s own page.",
  "group.cancelled": "The host has cancelled this division.",
  "group.failed": "This division could not be finished.",

  "group.whose": "Dates for the calendar",
  "group.everyone": "Everyone’s",

  "feed.file": "Add to my calendar",
  "feed.subscribe": "Subscribe in my calendar",
  "feed.everyone": "Include everyone’s dates in my calendar",
  "feed.help":
    "A calendar that subscribes to this link follows later trades. Anyone with the link can read these names and dates, and change nothing.",
  "feed.link": "Subscription link",
  "feed.open": "Open in my calendar",
  "feed.revoke": "Stop my subscription links",
  "feed.revoked": "Your subscription links no longer work. Subscribe again for a new one.",
};
