/** The division as files: a picture, a spreadsheet and a calendar, or on paper. Names stay text in each. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Outcome } from "./outcome.js" */

import { closedPlaces, ownersOf } from "../cake/division.js";
import { cellOf, postOf } from "../cake/grid.js";
import { colourOf, piecesOf } from "../cake/picture.js";
import { svg } from "../lib/dom.js";
import { save } from "../lib/files.js";
import { isolate, t } from "../lib/text.js";
import { actions, button, card } from "../lib/widgets.js";
import { calendarTools } from "../sharing/calendar.js";
import { inOrder, statedValue, staysOf } from "./outcome.js";

/** The height of a line in the picture's key, and how many characters fit on it. */
const KEY_LINE = 20;
const KEY_CHARACTERS = 84;

/**
 * @param {Outcome} outcome
 * @param {{ calendar?: HTMLElement | false, more?: HTMLElement[] }} parts `more` has further buttons.
 */
export function downloads(outcome, { calendar, more } = {}) {
  const { cake, reader, title } = outcome;
  /** @type {(extension: string, type: string, write: () => string) => HTMLElement} */
  const offer = (extension, type, write) =>
    button(t(`download.${extension}`), () => save(outcome.title, extension, new Blob([write()], { type })));
  return card(
    t("download.heading"),
    cake.dated && (reader ? calendarTools({ ...reader, title }) : calendar),
    actions(
      button(t("download.print"), () => print()),
      offer("svg", "image/svg+xml", () => drawing(outcome)),
      offer("csv", "text/csv", () => spreadsheet(outcome)),
      more,
    ),
  );
}

/** @param {Outcome} outcome */
function drawing({ result, cake, seats, title }) {
  const [left, width] = [24, 752];
  /** @type {(x: number, y: number, content: string, attributes?: Record<string, string | number>) => Element} */
  const text = (x, y, content, attributes = {}) => svg("text", { x, y, ...attributes }, content);
  const pieces = piecesOf(result.allocation, seats).flatMap(({ start, end, label = "", colour }) => {
    const [x, size] = [left + start * width, (end - start) * width];
    const caption = text(size / 2, 41, shortened(label, size / 11), { "text-anchor": "middle" });
    // A nested picture clips what does not fit.
    const name = size > 30 && svg("svg", { x, y: 60, width: size, height: 72 }, caption);
    return [svg("rect", { x, y: 60, width: size, height: 72, fill: colour, stroke: "#fff" }), name];
  });
  const ticks = cake.ticks.map(({ x, text: label }) => {
    const anchor = x === 0 ? "start" : x === 1 ? "end" : "middle";
    return text(left + x * width, 152, shortened(label, 24), { "text-anchor": anchor, "font-size": 12 });
  });
  let height = 178;
  const key = inOrder(result).flatMap((share) => {
    const [top, stays] = [height, staysOf(share.pieces, cake).map(({ words }) => words)];
    const listed = stays.map((stay, k) => (k < stays.length - 1 ? `${stay};` : stay));
    const lines = wrapped([`${isolate(share.seat)}:`, ...(stays.length ? listed : [t("result.nothing")])]);
    height += 8 + KEY_LINE * lines.length;
    const fill = colourOf(seats.indexOf(share.seat));
    return [
      svg("rect", { x: left, y: top, width: 16, height: 16, rx: 4, fill }),
      ...lines.map((line, k) => text(left + 26, top + 13 + KEY_LINE * k, line)),
    ];
  });
  const warnings = (result.notices ?? []).flatMap((notice) => wrapped(notice.split(" ")));
  const lowered = KEY_LINE * warnings.length;
  height += 22 + lowered;
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 800 ${height}`,
      width: 800,
      height,
      "font-family": "sans-serif",
      "font-size": 15,
      role: "img",
    },
    svg("title", {}, title || t("untitled")),
    svg("rect", { width: 800, height, fill: "#fff" }),
    text(left, 40, shortened(title || t("untitled"), 56), { "font-size": 22, "font-weight": "bold" }),
    warnings.map((line, k) => text(left, 66 + KEY_LINE * k, line, { fill: "#744b00" })),
    svg("svg", { y: lowered }, pieces, ticks, key),
  );
  // XML has no way to write these two.
  return new XMLSerializer().serializeToString(picture).replace(/[\ufffe\uffff]/g, "");
}

/**
 * SVG does not wrap text by itself.
 * @param {string[]} parts Lines break only between these.
 */
function wrapped([first, ...rest]) {
  const lines = [first];
  for (const next of rest) {
    const last = lines.length - 1;
    if (lines[last].length + next.length < KEY_CHARACTERS) lines[last] += ` ${next}`;
    else lines.push(next);
  }
  return lines;
}

/**
 * @param {string} text
 * @param {number} room In characters.
 */
function shortened(text, room) {
  const characters = [...text];
  return isolate(characters.length > room ? `${characters.slice(0, room - 1).join("")}…` : text);
}

/** @param {Outcome} outcome */
function spreadsheet(outcome) {
  const { grid } = outcome.cake;
  const isRota = grid && (outcome.rules.burden || grid.posts.length > 0);
  const rows = isRota ? placeRows(outcome, grid) : stayRows(outcome);
  // Without the byte-order mark Excel misreads every letter beyond ASCII.
  return `\ufeff${rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}

/**
 * A row for each place, in the order of time, so that a rota can be filtered and counted.
 * @param {Outcome} outcome
 * @param {Grid} grid
 */
function placeRows({ result }, grid) {
  const closed = closedPlaces(result, grid);
  const ifPosts = (/** @type {string} */ text) => (grid.posts.length ? [text] : []);
  const rows = ownersOf(result.allocation, grid).map((owner, place) => {
    const at = cellOf(place, grid);
    const name = owner ?? t(closed.has(place) ? "calendar.closed" : "result.nobody");
    return [name, ...grid.exact([at, at]), grid.stretch([at, at]), ...ifPosts(postOf(place, grid))];
  });
  return [["name", "start", "end", "piece", ...ifPosts("post")], ...rows];
}

/** @param {Outcome} outcome */
function stayRows({ result, cake, me }) {
  const header = ["name", "start", "end", "piece", `share_value_to_${me === undefined ? "owner" : "you"}`];
  const rows = inOrder(result).flatMap(({ seat, pieces }) => {
    const stated = statedValue(result, me ?? seat, seat);
    // A stand-in's guess would pass for the person's own value.
    const guessed = result.certificate.stand_ins?.includes(me ?? seat);
    const value = stated === null || guessed ? "" : Number(stated.toFixed(12));
    const own = staysOf(pieces, cake).map(({ ends, words }) => [seat, ...ends, words, value]);
    return own.length ? own : [[seat, "", "", t("result.nothing"), value]];
  });
  // Where the answers are sealed, the host has no values.
  const hasValues = me !== undefined || rows.some((row) => row.at(-1) !== "");
  return [header, ...rows].map((row) => (hasValues ? row : row.slice(0, -1)));
}

/** @param {string | number} value */
function cell(value) {
  if (typeof value === "number") return String(value);
  // Spreadsheets run text that starts like a formula, also after a semicolon where that is their separator.
  return `"${value.replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'").replaceAll('"', '""')}"`;
}
