/** Dividing from a poll or sheet that already holds everyone's answers. The server reads it, and answers for them. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Person, Report } from "../valuation/reading.js" */

import { cakeOf } from "../cake/cake.js";
import { range } from "../cake/grid.js";
import { stretchList } from "../cells/summary.js";
import { localZone } from "../lib/dates.js";
import { assign, fill, h } from "../lib/dom.js";
import { formatNumber, NEGLIGIBLE } from "../lib/numbers.js";
import { isolate, t } from "../lib/text.js";
import { actions, details, fileButton, hint } from "../lib/widgets.js";
import { extentOf } from "../sharing/extent.js";
import { readingPanel } from "../valuation/reading.js";
import { Mistake, radios } from "./form.js";
import { withParts } from "./shares.js";

/**
 * @param {(title?: string) => void} changed Gets a title for what was read.
 * @param {() => void} awaited The last reading is void, and another is on its way.
 */
export function pollSection(changed, awaited) {
  /** @type {File | undefined} */
  let file;
  /** @type {Report | undefined} */
  let reading;
  /** @type {Grid | undefined} */
  let grid;
  /** @type {ReturnType<typeof readingPanel> | undefined} */
  let current;
  let busy = false;
  const nature = radios(
    t("poll.nature"),
    "kinds",
    ["wanted", "burden"].map((key) => [key, t(`poll.${key}`), t(`poll.${key}.help`)]),
    () => (current ? current.change({ burden: burden() }) : show(null)),
  );
  nature.value = "wanted";
  const burden = () => nature.value === "burden";
  const [panel, people] = [h("div", { class: "stack" }), h("ul", { class: "rows compact" })];
  const tally = h("p", { class: "notice tally" });
  const summary = assign(details(t("poll.answers"), tally, people), { hidden: true });
  const choose = fileButton(t("poll.choose"), load);

  /** @param {Report | null} [latest] */
  function show(latest) {
    [reading, busy] = [latest ?? undefined, latest === undefined];
    // It keeps its room meanwhile, so that the page does not jump with each correction.
    summary.style.visibility = busy ? "hidden" : "";
    if (busy) return awaited();
    const cake = reading && cakeOf(reading.cake, null, burden(), reading.posts);
    grid = cake?.grid;
    const rows = reading?.people.map((person) => personRow(person, grid, burden(), reading?.posts ?? []));
    summary.hidden = !cake;
    fill(tally, cake && extentOf(cake));
    fill(people, rows);
    changed(reading && (reading.title || file?.name.replace(/\.\w+$/, "")));
  }

  /** @param {File} chosen */
  function load(chosen) {
    file = chosen;
    show();
    const options = { whole_cells: true, burden: burden(), timezone: localZone };
    // The reply for an earlier file may still come.
    const shown = readingPanel(file, options, (reply) => shown === current && show(reply));
    current = shown;
    fill(panel, h("h3", {}, t("poll.read", { name: file.name })), shown.element);
  }

  function read() {
    if (!reading) {
      const input = /** @type {HTMLElement} */ (choose.querySelector("input"));
      throw new Mistake(input, t(file ? "poll.unread" : "poll.missing"));
    }
    const seats = reading.people.map(({ name, spec, cannot, entitlement }) => ({
      name,
      bot: { valuation: spec, cannot },
      entitlement: entitlement ?? undefined,
    }));
    const stated = Object.entries({ posts: reading.posts, rules: reading.rules }).filter(
      ([, list]) => list.length,
    );
    return { cake: reading.cake, seats, burden: burden(), ...Object.fromEntries(stated) };
  }

  const parts = [nature.element, hint(t("poll.privacy")), actions(choose), panel, summary];
  const posts = () => reading?.posts ?? [];
  return {
    parts,
    grid: () => grid,
    burden,
    posts,
    people: () => withParts(reading?.people ?? []),
    busy: () => busy,
    readable: () => Boolean(reading),
    read,
  };
}

/**
 * What was read of one person, in dates that the host can hold against the poll.
 * @param {Person} person
 * @param {Grid | undefined} grid
 * @param {boolean} burden
 * @param {string[]} posts
 */
function personRow({ name, values, cannot, entitlement }, grid, burden, posts) {
  const share = entitlement !== null && hint(t("poll.share", { share: formatNumber(entitlement, 3) }));
  const head = h("div", { class: "row" }, h("strong", { class: "grow" }, isolate(name)), share);
  if (!grid || !values) return h("li", {}, head);
  const possible = range(0, values.length - 1).filter((cell) => !cannot.includes(cell));
  const best = (burden ? Math.min : Math.max)(...possible.map((cell) => values[cell]));
  const lists = { best: possible.filter((cell) => Math.abs(values[cell] - best) < NEGLIGIBLE), cannot };
  const lines = Object.entries(lists).flatMap(([key, places]) =>
    (posts.length > 0 ? posts : [""]).map((post, k, { length }) => {
      const cells = places.filter((place) => place % length === k).map((place) => Math.floor(place / length));
      const label = [t(`poll.${key}`), isolate(post)].filter(Boolean).join(", ");
      return cells.length > 0 && h("div", { class: "read" }, h("span", {}, label), stretchList(grid, cells));
    }),
  );
  return h("li", {}, head, lines);
}
