/** Places and stretches of what is shared. */

export const cake = {
  "cake.amount": "{amount} {unit}",
  "cake.percent": "{amount}%",
  "cake.piece": "{from} to {to}",
  "cake.ofWhole": "{percent}% of the whole",
  "cake.dayEnd": "the end of {day}",
  "cake.onDay": "{time} on day {day}",
  "cake.through": "{percent}% through {label}",
  "cake.startOf": "start of {label}",
  "cake.endOf": "end of {label}",
};
