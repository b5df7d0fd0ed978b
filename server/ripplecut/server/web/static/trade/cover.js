/** Putting one's own places up for anyone who may take them, with nothing in return. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Invitation } from "../types.js" */
/** @import { Negotiation, Offer } from "./negotiation.js" */
/** @import { Own } from "./offers.js" */

import { cellOf, nouns, placesIn, postOf, withPost } from "../cake/grid.js";
import { h, say } from "../lib/dom.js";
import { listOf, t } from "../lib/text.js";
import { button, card, field, hint, problemLine, ticked } from "../lib/widgets.js";
import { shareText } from "../result/outcome.js";
import { sharesOf, transfers } from "./deal.js";
import { reminder } from "./reminder.js";

/**
 * The person's places that have not begun, and are not up already.
 * @param {Own} outcome
 * @param {Grid} grid
 * @param {Offer[]} offers
 */
export function coverable({ result, me, begun = 0 }, grid, offers) {
  const kept = offers.flatMap(({ anyone, by, shares }) =>
    anyone && by === me ? [placesIn(shares[me], grid)] : [],
  );
  return placesIn(sharesOf(result.allocation)[me] ?? [], grid).filter(
    (place) => cellOf(place, grid) >= begun && kept.every((rest) => rest.includes(place)),
  );
}

/**
 * @param {Own} outcome
 * @param {Grid} grid
 * @param {number[]} places
 * @param {{ send: (places: number[], note: string) => void, back: () => void }} exits
 */
export function coverForm({ ratings }, grid, places, { send, back }) {
  const boxes = places.map((place) =>
    h("input", { type: "checkbox", checked: ratings?.[cellOf(place, grid)] === "cannot" }),
  );
  const rows = boxes.map((box, k) => ticked(placeText(places[k], grid), box));
  const [note, problem] = [h("input", { type: "text", maxlength: 200, dir: "auto" }), problemLine()];
  const words = nouns(grid);

  function submit() {
    const chosen = places.filter((_, k) => boxes[k].checked);
    if (chosen.length) send(chosen, note.value.trim());
    else say(problem, t("cover.empty", words));
  }

  return card(
    t("cover.heading", words),
    hint(t("cover.help", words)),
    h("div", { role: "group", "aria-label": t("result.yourCells", words) }, rows),
    field(t("compose.note"), note),
    problem,
    h(
      "div",
      { class: "footer" },
      button(t("compose.back"), back),
      button(t("cover.send"), submit, { class: "primary" }),
    ),
  );
}

/**
 * Which places the server refused to put up, since its reason does not say.
 * @param {Negotiation} negotiation
 * @param {Grid} grid
 */
export function notPutUp({ refused }, grid) {
  const places = refused.flatMap((move) => (move.type === "cover" ? move.places : []));
  return (
    places.length > 0 &&
    t("cover.refused", { dates: places.map((place) => placeText(place, grid)).join("; ") })
  );
}

/**
 * @param {number} place
 * @param {Grid} grid
 */
function placeText(place, grid) {
  const cell = cellOf(place, grid);
  return withPost(grid.stretch([cell, cell]), postOf(place, grid));
}

/**
 * All that the person has put up, in one card with one message.
 * @param {Offer[]} offers
 * @param {Negotiation} negotiation
 * @param {Own} outcome
 * @param {Invitation} invitation
 */
export function putUpCard(offers, negotiation, { result, cake }, invitation) {
  if (!offers.length) return null;
  const dates = offers.map(({ shares }) =>
    transfers(sharesOf(result.allocation), shares)
      .map((move) => shareText(move, cake))
      .join("; "),
  );
  const rows = offers.map(({ offer, waiting }, k) =>
    h(
      "li",
      {},
      h("strong", {}, dates[k]),
      hint(t("cover.waiting", { names: listOf(waiting) })),
      button(t("offer.withdraw"), () => negotiation.make({ type: "vote", offer, accept: false })),
    ),
  );
  const message = reminder("cover", { what: dates.join("; ") }, invitation);
  return card(t("cover.open"), h("ul", { class: "rows" }, rows), message);
}
