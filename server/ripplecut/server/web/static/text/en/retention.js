/** What a server that deletes old divisions says at the foot of its pages. */

export const retention = {
  "retention.days": { one: "{count} day", other: "{count} days" },
  "retention.over":
    "This server deletes a division and its answers {period} after it is over, so download what you want to keep.",
  "retention.open":
    "One that is still open for answers or trades is deleted once nothing has happened for {period}.",
  "retention.dates": "For a calendar, the days count from its last date, up to two years ahead.",
};
