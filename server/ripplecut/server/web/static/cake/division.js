/** A division as a picture in everyone's colours: a calendar for whole cells, and otherwise the bar. */

/** @import { Interval, Share, Valuation } from "../types.js" */
/** @import { Cake } from "./cake.js" */
/** @import { Face } from "./calendar.js" */
/** @import { Grid } from "./grid.js" */

import { t } from "../lib/text.js";
import { calendar } from "./calendar.js";
import { placesIn, placesOf } from "./grid.js";
import { cakePicture, colourOf, piecesOf } from "./picture.js";

/**
 * @typedef {object} Division
 * @property {Share[]} allocation Empty for the cake alone.
 * @property {string[]} seats
 * @property {string} [me]
 * @property {Interval[]} [unallocated]
 * @property {Interval[]} [uncovered] Where this is given, what else is unallocated is shown as closed.
 * @property {number[]} [closed] The closed places, where a re-plan on offer would change them.
 * @property {number} [over] How many cells, from the first, are shown as past.
 * @property {Valuation} [valuation]
 */

const SHORT_NAME = 4;

/**
 * @param {Cake} cake
 * @param {Division} division
 */
export function divisionPicture(cake, division) {
  const { element, show } = divisionBoard(
    cake,
    division.allocation.length ? t("result.picture") : cake.piece(0, 1),
    division.valuation,
  );
  show(division);
  return element;
}

/**
 * A picture that shows one division after another.
 * @param {Cake} cake
 * @param {string} label
 * @param {Valuation} [valuation]
 * @returns {{ element: HTMLElement, show: (division: Division) => void }}
 */
export function divisionBoard(cake, label, valuation) {
  const { grid } = cake;
  if (!grid) {
    const { element, show } = cakePicture(cake, { label, valuation });
    return { element, show: ({ allocation, seats, me }) => show(piecesOf(allocation, seats, me)) };
  }
  const { element, show } = calendar(grid, { label });
  return {
    element,
    show(division) {
      const [owners, faceOf] = [ownersOf(division.allocation, grid), cellFaces(grid, division)];
      show((cell) => (division.allocation.length ? faceOf(cell, owners) : { look: "", mark: "", words: "" }));
    },
  };
}

/**
 * Who has each place, or null.
 * @param {Share[]} allocation
 * @param {Grid} grid
 * @returns {(string | null)[]}
 */
export function ownersOf(allocation, grid) {
  const owners = Array(grid.places).fill(null);
  for (const { seat, pieces } of allocation) for (const place of placesIn(pieces, grid)) owners[place] = seat;
  return owners;
}

/**
 * The places that a rule keeps empty.
 * @param {Pick<Division, "unallocated" | "uncovered" | "closed">} division
 * @param {Grid} grid
 */
export function closedPlaces({ unallocated = [], uncovered = unallocated, closed }, grid) {
  if (closed) return new Set(closed);
  const open = new Set(placesIn(uncovered, grid));
  return new Set(placesIn(unallocated, grid).filter((place) => !open.has(place)));
}

/** @returns {Face} */
export function closedFace() {
  return { look: "closed", mark: t("calendar.closed.mark"), words: t("calendar.closed") };
}

/**
 * How each cell looks in its owners' colours.
 * @param {Grid} grid
 * @param {Omit<Division, "allocation">} division
 * @returns {(cell: number, owners: (string | null)[]) => Face}
 */
export function cellFaces(grid, division) {
  const { seats, me, over = 0 } = division;
  const [short, closed] = [shortNames(seats), closedPlaces(division, grid)];

  /** @type {(place: number, owner: string | null) => Face} */
  function placeFace(place, owner) {
    if (owner === null && closed.has(place)) return closedFace();
    if (owner === null) return { look: "nobody", mark: t("result.nobody.mark"), words: t("result.nobody") };
    const index = seats.indexOf(owner);
    const look = owner === me ? "owned mine" : "owned";
    return { look, colour: colourOf(index), mark: short[index], words: owner };
  }

  return (cell, owners) => {
    const parts = placesOf(cell, grid).map((place) => placeFace(place, owners[place]));
    const named = parts.map(({ words }, k) => t("calendar.post", { post: grid.posts[k], name: words }));
    const face = grid.posts.length ? { look: "posted", mark: "", words: named.join(", "), parts } : parts[0];
    if (cell >= over) return face;
    return {
      ...face,
      look: `${face.look} past`,
      wide: face.words,
      words: t("calendar.past", { words: face.words }),
    };
  };
}

/**
 * Names cut to fit a day, and still told apart: colours repeat in a large group, and not everyone sees them.
 * @param {string[]} names
 */
function shortNames(names) {
  const letters = names.map((name) => [...name]);
  const starts = letters.map((name) => (name.length > SHORT_NAME ? name.slice(0, 3) : name).join(""));
  const ends = letters.map((name) => {
    const lastWord = [...(name.join("").split(" ").at(-1) ?? "")];
    return name[0] + (lastWord.length < name.length ? lastWord.slice(0, 2) : name.slice(-2)).join("");
  });
  /** @type {(forms: string[], k: number) => boolean} */
  const unique = (forms, k) => forms.indexOf(forms[k]) === forms.lastIndexOf(forms[k]);
  const chosen = starts.map((start, k) => (unique(starts, k) ? start : ends[k]));
  return chosen.map((form, k) => (unique(chosen, k) ? form : `${letters[k][0]}${k + 1}`));
}
