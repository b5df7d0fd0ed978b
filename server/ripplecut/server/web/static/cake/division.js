/** A division as a picture in everyone's colours: a calendar for whole cells, and otherwise the bar. */

/** @import { Interval, Share, Valuation } from "../types.js" */
/** @import { Cake } from "./cake.js" */
/** @import { Face } from "./calendar.js" */
/** @import { Grid } from "./grid.js" */

import { t } from "../lib/text.js";
import { calendar } from "./calendar.js";
import { cellsIn } from "./grid.js";
import { cakePicture, colourOf, piecesOf } from "./picture.js";

/**
 * @typedef {object} Division
 * @property {Share[]} allocation Empty for the cake alone.
 * @property {string[]} seats
 * @property {string} [me]
 * @property {Interval[]} [unallocated] Not needed: any cell outside the shares is shown as nobody's.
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
    show({ allocation, seats, me }) {
      const [owners, faceOf] = [ownersOf(allocation, grid), ownerFaces(seats, me)];
      show((cell) => (allocation.length ? faceOf(owners[cell]) : { look: "", mark: "", words: "" }));
    },
  };
}

/**
 * Who has each cell, or null.
 * @param {Share[]} allocation
 * @param {Grid} grid
 * @returns {(string | null)[]}
 */
export function ownersOf(allocation, grid) {
  const owners = Array(grid.count).fill(null);
  for (const { seat, pieces } of allocation) for (const cell of cellsIn(pieces, grid)) owners[cell] = seat;
  return owners;
}

/**
 * @param {string[]} seats
 * @param {string} [me]
 * @returns {(owner: string | null) => Face}
 */
export function ownerFaces(seats, me) {
  const short = shortNames(seats);
  return (owner) => {
    if (owner === null) return { look: "nobody", mark: "", words: t("result.nobody") };
    const index = seats.indexOf(owner);
    return {
      look: owner === me ? "owned mine" : "owned",
      colour: colourOf(index),
      mark: short[index],
      words: owner,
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
