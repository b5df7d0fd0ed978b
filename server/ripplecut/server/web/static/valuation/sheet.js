/** A sheet, coloured by how it was read, in which each row, column and word can be given another meaning. */

import { assign, fill, h, uniqueId } from "../lib/dom.js";
import { isolate, t } from "../lib/text.js";
import { actions, button, field, hint, select } from "../lib/widgets.js";

/**
 * @typedef {{ place: string, role: string }} Line
 * @typedef {{
 *   people: string, columns: Line[], rows: (Line & { texts: string[], kinds: string[] })[], whole: boolean,
 *   words: Record<string, string | number | null>, row_roles: string[], column_roles: string[],
 * }} Picture
 * @typedef {{ people?: string, role?: string[], word?: string[] }} Correction The reader's options that make it.
 */

const VOTES = ["yes", "if-need-be", "no"];
const HIGHEST_OFFERED = 10;
/** @type {Record<string, number>} */
const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** @param {(correction: Correction) => void} correct */
export function sheetEditor(correct) {
  const [sides, words] = [h("div", { class: "stack tight" }), h("div", { class: "stack tight" })];
  const [grid, cut] = [h("div", { class: "scroll sheet" }), hint(t("sheet.cut"))];
  const element = h("div", { class: "stack", hidden: true }, sides, grid, cut, words);

  /** @param {Picture | null | undefined} picture */
  function show(picture) {
    element.hidden = !picture;
    if (!picture) return;
    const focused = element.querySelector(":focus")?.getAttribute("data-key");
    const { scrollLeft, scrollTop } = grid;
    fill(sides, sideChoices(picture, correct));
    fill(grid, table(picture, correct)).scrollTo(scrollLeft, scrollTop);
    fill(words, wordChoices(picture, correct));
    cut.hidden = picture.whole;
    const again = focused && element.querySelector(`[data-key="${CSS.escape(focused)}"]`);
    if (again instanceof HTMLElement) again.focus({ preventScroll: true });
  }

  return { element, show };
}

/**
 * @param {Picture} picture
 * @param {(correction: Correction) => void} correct
 */
function sideChoices({ people }, correct) {
  /** @type {(label: string, to: string, key: string) => HTMLElement} */
  const turn = (label, to, key) => button(t(label), () => correct({ people: to }), { "data-key": key });
  const choices =
    people === "listed"
      ? [turn("sheet.toRows", "rows", "swap"), turn("sheet.toColumns", "columns", "list")]
      : [
          turn("sheet.swap", people === "rows" ? "columns" : "rows", "swap"),
          turn("sheet.toList", "listed", "list"),
        ];
  return [h("p", {}, h("strong", {}, t(`sheet.people.${people}`)), " ", t("sheet.help")), actions(choices)];
}

/**
 * @param {Picture} picture
 * @param {(correction: Correction) => void} correct
 */
function table({ people, columns, rows, row_roles, column_roles }, correct) {
  const headings = rows.filter(({ role }) => role === "heading");

  /** @type {(line: Line, roles: string[], texts: string[]) => HTMLElement} */
  function roleButton({ place, role }, roles, texts) {
    const column = place.startsWith("column");
    const name = t(column ? "sheet.column" : "sheet.row", { number: place.replace(/\D/g, "") });
    async function ask() {
      const sample = texts.filter(Boolean).slice(0, 4).map(isolate).join(", ");
      const chosen = await chooseRole(name, sample, roles, role);
      if (!chosen || chosen === role) return;
      // Once one row of headings is named, only those that are named count.
      const named = chosen === "heading" ? [...headings.map((row) => row.place), place] : [place];
      correct({ people, role: named.map((each) => `${each}=${chosen}`) });
    }
    const attributes = { class: `as-${role}`, tabindex: -1, "data-key": place, "aria-haspopup": "dialog" };
    const control = fill(button("", ask, attributes), h("small", {}, name), " ", t(`role.${role}`));
    return control;
  }

  const top = columns.map((column, k) => {
    const texts = rows.filter(({ role }) => role !== "left-out").map((row) => row.texts[k]);
    return roleButton(column, column_roles, texts);
  });
  const side = rows.map((row) => roleButton(row, row_roles, row.texts));
  for (const buttons of [top, side]) oneTabStop(buttons);
  const body = rows.map(({ texts, kinds }, j) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, side[j]),
      texts.map((text, k) => h("td", { class: `as-${kinds[k]}`, dir: "auto" }, text)),
    ),
  );
  const head = top.map((each) => h("th", { scope: "col" }, each));
  return h(
    "table",
    { "aria-label": t("sheet.table") },
    h("thead", {}, h("tr", {}, h("td"), head)),
    h("tbody", {}, body),
  );
}

/**
 * Tab reaches one of these buttons, and the arrow keys the others, since a year has 365 rows.
 * @param {HTMLElement[]} buttons
 */
function oneTabStop(buttons) {
  buttons[0].tabIndex = 0;
  buttons.forEach((each, k) => {
    assign(each, {
      onfocus() {
        for (const other of buttons) other.tabIndex = other === each ? 0 : -1;
      },
      onkeydown(/** @type {KeyboardEvent} */ event) {
        const next = { Home: buttons[0], End: buttons.at(-1) }[event.key] ?? buttons[k + STEPS[event.key]];
        if (!next) return;
        event.preventDefault();
        next.focus();
      },
    });
  });
}

/**
 * @param {string} name
 * @param {string} sample
 * @param {string[]} roles
 * @param {string} now
 * @returns {Promise<string>} Empty if none was chosen.
 */
function chooseRole(name, sample, roles, now) {
  const heading = h("h2", { id: uniqueId() }, t("sheet.which", { name }));
  const dialog = h("dialog", { class: "card stack tight roles", "aria-labelledby": heading.id });
  const choices = roles.map((role) => {
    const attributes = { class: `as-${role}`, autofocus: role === now, "aria-pressed": String(role === now) };
    const choice = button("", () => dialog.close(role), attributes);
    return fill(choice, h("strong", {}, t(`role.${role}`)), " ", h("small", {}, t(`role.${role}.help`)));
  });
  const back = button(t("draw.back"), () => dialog.close());
  document.body.append(fill(dialog, heading, hint(sample), choices, back));
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}

/**
 * @param {Picture} picture
 * @param {(correction: Correction) => void} correct
 */
function wordChoices({ words }, correct) {
  const numbers = Array.from({ length: HIGHEST_OFFERED + 1 }, (_, k) => String(k));
  const fields = Object.entries(words).map(([word, said]) => {
    const now = String(said ?? "");
    /** @type {[string, string][]} */
    const offered = [...new Set([...VOTES, ...numbers, now])].map((each) => [
      each,
      VOTES.includes(each) ? t(`sheet.${each}`) : each || t("draw.choose"),
    ]);
    const onchange = () => control.value && correct({ word: [`${word || "blank"}=${control.value}`] });
    const look = `as-${said === null ? "unknown" : now}`;
    const control = select(offered, { class: look, "data-key": `word ${word}`, onchange });
    control.value = now;
    const special = word === "" ? "sheet.blank" : word === "listed" && "sheet.listed";
    return field(t(special || "sheet.word", { word }), control);
  });
  return (
    fields.length > 0 && [h("h4", {}, t("sheet.words")), h("div", { class: "columns meanings" }, fields)]
  );
}
