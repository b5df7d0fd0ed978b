/**
 * The one kind of file that a page reads by itself: a header, then a row for each equal cell in order, with
 * a label and a plain number for each person. Whatever needs any judgement is left to the server's reader.
 * The files in tests/files/corpus hold the two to the same results.
 */

/** @typedef {{ labels: string[], special: string[], names: string[] }} Words As the server's reader knows them. */

const MOST_PEOPLE = 256;
const MOST_CELLS = 5000;
const NAME = /^\p{L}[\p{L}\p{M} .'’-]{0,63}$/u;
const NUMBER = /^\d{1,15}([.,]\d{1,17})?$/;
const PERHAPS_THOUSANDS = /^[1-9]\d{0,2}[.,]\d{3}$/;

/**
 * The labels and each person's values, or null if this is not a plain table.
 * @param {string} text
 * @param {Words} words
 */
export function plainTable(text, words) {
  const lines = text
    .normalize("NFC")
    .split("\n")
    .filter((line) => /[^\s,;]/.test(line));
  const separator = /[\t;,]/.exec(lines[0] ?? "")?.[0];
  if (!separator || lines.length < 3 || lines.length > MOST_CELLS) return null;
  const [[corner, ...names], ...rows] = lines.map((line) => line.split(separator).map(unquoted));
  if (names.length > MOST_PEOPLE || rows.some((row) => row.length !== names.length + 1)) return null;

  const special = new Set(words.special);
  /** @param {string} name */
  const ordinary = (name) =>
    NAME.test(name) && ![name, ...name.split(/\P{L}+/u)].some((word) => special.has(keyword(word)));
  /** @param {string} word */
  const heading = (word) => ordinary(word) || (NAME.test(word) && words.labels.includes(keyword(word)));
  const labels = rows.map(([label]) => label);
  const cells = rows.map((row) => row.slice(1));
  const stem = labels[0].replace(/\d+$/, "");
  const plain =
    (!corner || heading(corner)) &&
    names.some(ordinary) &&
    names.every((name) => ordinary(name) || (NAME.test(name) && words.names.includes(keyword(name)))) &&
    alike(names) &&
    (evenlySpaced(labels) ||
      (heading(stem.trim()) && evenlySpaced(labels.map((label) => label.replace(stem, "")))) ||
      (words.labels.includes(keyword(corner)) && labels.every(ordinary) && alike(labels))) &&
    plainNumbers(cells.flat());
  if (!plain) return null;

  const byCell = cells.map((row) => row.map((cell) => Number(cell.replace(",", "."))));
  const byPerson = names.map((_, k) => byCell.map((row) => row[k]));
  const flagged = names.length > 2 && byPerson.some((values) => values.every((n) => n === 0 || n === 1));
  const worthless = !byPerson.every((values) => values.some(Boolean));
  if (flagged || worthless || hasTally(byCell) || hasTally(byPerson) || hasMean(byPerson)) return null;
  return { labels, people: names.map((name, k) => ({ name, values: byPerson[k] })) };
}

/** @param {string} cell */
function unquoted(cell) {
  return cell
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .trim()
    .replace(/\s+/g, " ");
}

/** @param {string} word */
function keyword(word) {
  return word
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/**
 * No name twice, and none in small letters among others with capitals, as a flag such as `school` would be.
 * @param {string[]} names
 */
function alike(names) {
  const small = new Set(names.map((name) => name[0] === name[0].toLowerCase()));
  return small.size === 1 && new Set(names.map(keyword)).size === names.length;
}

/**
 * Whole numbers, ISO dates or times of day that go up in equal steps.
 * @param {string[]} labels
 */
function evenlySpaced(labels) {
  /** @type {((label: string) => number)[]} */
  const readings = [
    (label) => (/^\d{1,7}$/.test(label) ? Number(label) : Number.NaN),
    (label) => moment(`${label}T00:00`),
    (label) => moment(label.replace(" ", "T")),
    (label) => moment(`2001-01-01T${label}`),
  ];
  return readings.some((read) => {
    const places = labels.map(read);
    const step = places[1] - places[0];
    return step > 0 && places.every((place, k) => place === places[0] + k * step);
  });
}

/** @param {string} text */
function moment(text) {
  const time = /^[12]\d{3}-\d\d-\d\dT\d\d:\d\d$/.test(text) ? Date.parse(`${text}Z`) : Number.NaN;
  // The parser takes 30 February for a day in March.
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text) ? time : Number.NaN;
}

/** @param {string[]} cells */
function plainNumbers(cells) {
  const marks = new Set(cells.join("").replace(/\d/g, ""));
  return marks.size < 2 && cells.every((cell) => NUMBER.test(cell) && !PERHAPS_THOUSANDS.test(cell));
}

/**
 * Does one of these lines add up the others, or count those that are not 0?
 * @param {number[][]} lines
 */
function hasTally(lines) {
  const sums = lines[0].map((_, k) => lines.reduce((sum, line) => sum + line[k], 0));
  const counts = lines[0].map((_, k) => lines.filter((line) => line[k]).length);
  const isTally = (/** @type {number[]} */ line) =>
    line.every((value, k) => Math.abs(sums[k] - 2 * value) <= sums[k] / 500) ||
    line.every((value, k) => value === counts[k] - Math.sign(value));
  return lines.length > 2 && lines.some(isTally);
}

/**
 * Does one of these lines vary, and average the others?
 * @param {number[][]} lines
 */
function hasMean(lines) {
  const means = lines[0].map((_, k) => lines.reduce((sum, line) => sum + line[k], 0) / lines.length);
  const isMean = (/** @type {number[]} */ line) =>
    new Set(line).size > 1 && line.every((value, k) => Math.abs(means[k] - value) <= value / 500);
  return lines.length > 2 && lines.some(isMean);
}
