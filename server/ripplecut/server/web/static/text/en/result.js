/** The result, and the goals that it speaks of. */

export const result = {
  "goal.heading": "What would be fair?",
  "goal.envy-free": "Nobody wants to swap",
  "goal.envy-free.help": "Everyone likes their own piece at least as much as any other.",
  "goal.egalitarian": "Best for the worst off",
  "goal.egalitarian.help": "Whoever gets the least, in their own eyes, gets as much as possible.",
  "goal.nash": "The best balance",
  "goal.nash.help": "A middle way between equal pieces and the most value overall.",
  "goal.utilitarian": "The most value overall",
  "goal.utilitarian.help":
    "Everyone’s points add up to as much as possible. Someone may get little or nothing.",
  "goal.proportional": "A fair share each",
  "goal.proportional.help": "Everyone gets at least an equal share of the whole, in their own eyes.",
  "goal.no-worse-off": "Nobody worse off",
  "goal.no-worse-off.help": "Everyone likes their new share at least as much as the one they had.",
  "goal.needsOrder":
    "This goal can be proved only if your tastes line up in order, say one of you liking the start and another the end. If they do not, you still get a division, but no proof.",
  "result.yours": "Your piece",
  "result.you": "{name} (you)",
  "result.nothing": "Nothing",
  "result.leftOut": "None: this was divided without you",
  "result.division": "Who gets what",
  "result.picture": "The division, as listed below",
  "result.why": "How it looks to you",
  "result.best":
    "By your own answers your piece is worth {points} of your 100 points, and no other piece is worth more.",
  "result.envy":
    "By your own answers your piece is worth {points} of your 100 points. You value the piece that {name} gets more, by {more}.",
  "result.partly":
    "By your own answers your piece is worth {points} of your 100 points. You were not asked about every piece.",
  "result.unmeasured": "You were not asked what your piece is worth to you.",
  "result.guessed": "A bot answered for you after your time ran out, so these values are partly its guesses.",
  "result.cost": "Protocol: {protocol}. Questions: {queries}. Rounds: {rounds}.",
  "claim.met": "Goal met{conditions}: {goal}",
  "claim.if.left": ", among those who stayed",
  "claim.if.rounded": ", up to rounding",
  "claim.if.margin": ", within the allowed margin",
  "claim.if.mlrp": ", if one assumption holds",
  "claim.unmet": "The goal was not met",
  "claim.unmet.text": "The goal was “{goal}”. The answers do not show that this division reaches it.",
  "claim.envy-free.exact": "By their own answers, nobody prefers another person’s piece.",
  "claim.envy-free.gap":
    "By their own answers, someone may prefer another piece, by at most {gap} of their 100 points.",
  "claim.proportional.exact": "By their own answers, everyone gets at least an equal share.",
  "claim.proportional.gap":
    "By their own answers, someone may fall short of an equal share, by at most {gap} of their 100 points.",
  "claim.no-worse-off.exact": "By their own answers, nobody is worse off than before.",
  "claim.no-worse-off.gap":
    "By their own answers, someone may be worse off than before, by at most {gap} of their 100 points.",
  "claim.egalitarian.exact": "By the answers, no other division is better for whoever gets the least.",
  "claim.egalitarian.gap":
    "By the answers, another division may be better for whoever gets the least, by at most {gap} of their 100 points.",
  "claim.utilitarian.exact": "By the answers, no other division gives more points in total.",
  "claim.utilitarian.gap":
    "By the answers, another division may give more points in total, by at most {gap}.",
  "claim.nash.exact": "By the answers, no other division strikes a better balance (Nash welfare).",
  "claim.nash.gap":
    "By the answers, the balance (Nash welfare) may fall short of the best, by at most {gap}%.",
  "claim.rounded":
    "Answers were rounded, so in truth it could miss the goal by up to {gap} of the 100 points.",
  "claim.rounded.utilitarian": "Answers were rounded, so in truth the total could fall short by up to {gap}.",
  "claim.rounded.nash": "Answers were rounded, so in truth it could fall short by up to {gap}%.",
  "claim.mlrp.assumed":
    "This assumes that the group’s tastes line up in order, each person favouring later parts more than the one before (known as MLRP). No answer contradicts that, but answers cannot prove it.",
  "claim.mlrp.violated":
    "Proving this goal needs tastes that line up in order, each person favouring later parts more than the one before (known as MLRP). The answers show that this group’s do not.",
  "claim.standIns": "A bot stood in for {names}. Its answers are guesses, and do not count as proof.",
  "claim.left": "This was divided without {names}, who ran out of time. The goal covers the others only.",
  "envy.heading": "How everyone sees it",
  "envy.help":
    "Each row is one person’s points for each piece. Their own is shaded, and + marks one that they prefer.",
  "envy.who": "Seen by",
  "envy.own": "Own piece",
  "envy.best": "Best other piece",
  "envy.more": "+{points}",
  "envy.unknown": "not asked",
  "envy.standIn": "{name} (stand-in)",
  "verdict.heading": "Do you accept this division?",
  "verdict.comment": "A note for the host (optional)",
  "verdict.accept": "I accept",
  "verdict.object": "I object",
  "verdict.accept.recorded": "Recorded: you accept.",
  "verdict.object.recorded": "Recorded: you object. The host can start a follow-up for the group.",
  "download.heading": "Keep a copy",
  "download.svg": "Picture (SVG)",
  "download.csv": "Spreadsheet (CSV)",
  "download.ics": "Calendar (ICS)",
  "download.transcript": "Transcript",
  "download.event": "{title}: {name}",
  "stopped.cancelled": "This division was cancelled",
  "stopped.failed": "This division could not be finished",
  "stopped.help": "Nothing was divided. The host can start again with the same group.",
  "stopped.reason": "Reason: {reason}",
};
