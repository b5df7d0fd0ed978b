/** Choosing the whole cells of an offer on the calendar: one's own to give, and others' to get. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Child } from "../lib/dom.js" */
/** @import { Changed, Worth } from "./compose.js" */
/** @import { Own } from "./offers.js" */

import { calendar } from "../cake/calendar.js";
import { cellFaces, closedPlaces, ownersOf } from "../cake/division.js";
import { cellOf, nouns, placesOf } from "../cake/grid.js";
import { assign, h, uniqueId } from "../lib/dom.js";
import { points } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";
import { field, select } from "../lib/widgets.js";
import { divisionOf } from "../result/outcome.js";
import { joined } from "./deal.js";

/**
 * @param {Own} outcome
 * @param {Grid} grid
 * @param {Worth | null} worth
 * @param {Changed} changed
 * @returns {Child[]}
 */
export function cellChooser(outcome, grid, worth, changed) {
  const { result, me, ratings, gone = [] } = outcome;
  const [owners, closed] = [ownersOf(result.allocation, grid), closedPlaces(result, grid)];
  const others = result.allocation
    .map(({ seat }) => seat)
    .filter((seat) => seat !== me && !gone.includes(seat));
  const faceOf = cellFaces(grid, divisionOf(outcome));
  /** @type {Map<number, number>} For each marked cell, one's own place to give or another to get. */
  let marked = new Map();
  let beforeStroke = marked;
  let post = 0;
  let picked = false;
  const partner = select(
    others.map((seat, k) => [String(k), isolate(seat)]),
    {
      onchange() {
        picked = true;
        refresh();
      },
    },
  );
  const partnerField = field(t("compose.giveTo", nouns(grid)), partner);

  /** @type {(seat: string, cell: number) => number | undefined} */
  const heldBy = (seat, cell) => placesOf(cell, grid).find((place) => owners[place] === seat);

  /** @param {number} cell */
  function mark(cell) {
    const places = placesOf(cell, grid);
    const place = heldBy(me, cell) ?? [places[post], ...places].find((each) => !closed.has(each));
    if (place !== undefined) marked.set(cell, place);
  }

  const sheet = calendar(grid, {
    label: t("rate.calendar"),
    brush: {
      tap(cell) {
        if (!marked.delete(cell)) mark(cell);
        refresh();
      },
      stroke(cells, first) {
        if (first) beforeStroke = marked;
        marked = new Map(beforeStroke);
        cells.forEach(mark);
        refresh();
      },
    },
  });

  /**
   * Unless the person says otherwise, what they give goes to whoever they take from, or to someone who is free then.
   * @param {number[]} given
   */
  function likelyPartner(given) {
    const sources = [...marked.values()].map((place) => owners[place]);
    const free = others.filter((seat) =>
      given.every((place) => heldBy(seat, cellOf(place, grid)) === undefined),
    );
    return [...sources, ...free].map((seat) => others.indexOf(seat ?? me)).find((k) => k >= 0) ?? 0;
  }

  /**
   * What the person thinks of a cell: their rating, or its points where a study shows them a valuation.
   * @param {number} cell
   */
  function signOf(cell) {
    const [level, [place]] = [ratings?.[cell], placesOf(cell, grid)];
    if (level) return t(`level.${level}.mark`);
    if (ratings || !worth || !outcome.inPoints) return undefined;
    return points(Math.abs(worth([place / grid.places, (place + 1) / grid.places])[0]));
  }

  function refresh() {
    const given = [...marked.values()].filter((place) => owners[place] === me);
    if (!picked) partner.value = String(likelyPartner(given));
    const receiver = others[Number(partner.value)];
    const next = [...owners];
    for (const [cell, place] of marked) {
      next[place] = owners[place] === me ? receiver : me;
      // Nobody holds two places in a cell, so giving one to somebody who is there already swaps the two posts.
      const theirs = owners[place] === me ? heldBy(receiver, cell) : undefined;
      if (theirs !== undefined) next[theirs] = me;
    }
    sheet.show((cell) => {
      const [face, place] = [faceOf(cell, next), marked.get(cell)];
      const rated = { ...face, sign: signOf(cell) };
      if (place === undefined) return rated;
      const name = next[place] ?? "";
      const words = t(owners[place] === me ? "compose.give" : "compose.get", { name });
      return { ...rated, look: `${face.look} changed`, wide: t("compose.arrow", { name }), words };
    });
    assign(partnerField, { hidden: others.length < 2 || !given.length });
    const involved = new Set([
      me,
      ...next.flatMap((seat, k) => (seat === owners[k] ? [] : [owners[k], seat])),
    ]);
    /** @param {string} seat */
    const shareOf = (seat) =>
      joined(next.flatMap((owner, k) => (owner === seat ? [[k / grid.places, (k + 1) / grid.places]] : [])));
    changed(
      Object.fromEntries([...involved].flatMap((seat) => (seat === null ? [] : [[seat, shareOf(seat)]]))),
    );
  }

  const name = uniqueId();
  const posts = grid.posts.map((_, k) => {
    const onchange = () => {
      post = k;
    };
    return h(
      "label",
      {},
      h("input", { type: "radio", name, checked: !k, onchange }),
      postLabel(grid.posts, k),
    );
  });

  refresh();
  const caption = t("compose.post");
  return [
    h("p", {}, t("compose.help", nouns(grid))),
    posts.length > 1 &&
      h(
        "div",
        { class: "palette posts", role: "radiogroup", "aria-label": caption },
        h("span", {}, caption),
        posts,
      ),
    sheet.element,
    partnerField,
  ];
}

/**
 * Posts with the same name are numbered.
 * @param {string[]} posts
 * @param {number} k
 */
function postLabel(posts, k) {
  const name = posts[k];
  const same = (/** @type {string[]} */ list) => list.filter((each) => each === name).length;
  return same(posts) > 1 ? `${isolate(name)} ${same(posts.slice(0, k + 1))}` : isolate(name);
}
