/** The next period, in one step: the server proposes it, and the host confirms the dates that it had to guess. */

/** @import { Grid } from "../cake/grid.js" */
/** @import { Stated } from "../create/added.js" */
/** @import { Rule } from "../create/editors.js" */
/** @import { Context } from "../create/inputs.js" */
/** @import { Debt, Settings, Span } from "../types.js" */

import { cakeOf } from "../cake/cake.js";
import { nouns } from "../cake/grid.js";
import { addedRules, controlsOf, kindsIn } from "../create/added.js";
import { mistakeOf, sendingForm } from "../create/form.js";
import { datesQuestion } from "../create/marks.js";
import { notesFields } from "../create/notes.js";
import { sentenceList } from "../create/sentences.js";
import { whoSection } from "../create/who.js";
import { api } from "../lib/api.js";
import { fill, focusHeading, h } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { attempt, button, card, details, field, hint, problemLine, ticked } from "../lib/widgets.js";
import { extentOf } from "../sharing/extent.js";
import { openHosted, sessionInAddress } from "./hosted.js";
import { nextDates } from "./next-dates.js";

/**
 * @typedef {object} Proposal
 * @property {Omit<Settings, "rules"> & { rules?: Rule[] }} settings
 * @property {Span[]} spans
 * @property {string | null} follows
 * @property {string[]} sentences One for each rule.
 * @property {number[]} confirm The rules whose dates are a guess.
 * @property {string[]} dropped The rules that were for the last period alone.
 * @property {Debt[]} debts
 */

const { token, path } = sessionInAddress();

/** @type {(body: object) => Promise<Proposal>} */
const propose = (body) => api(`${path}/next/preview`, { token, body });

export function nextPeriod() {
  const [element, problem] = [h("div", { class: "stack" }), problemLine()];

  const opener = button(t("next.open"), () => attempt(problem, showForm));
  const showOffer = () => fill(element, opener, fill(problem));

  async function showForm() {
    const first = await propose({});
    const body = fill(h("div"), proposalForm(first));
    let asked = 0;
    const dates = nextDates(first, (when) =>
      attempt(problem, async () => {
        const turn = ++asked;
        // Until the new dates are in, the old ones must not be there to be sent.
        fill(body);
        const proposal = await propose(when());
        if (turn === asked) fill(body, proposalForm(proposal));
      }),
    );
    const cancel = () => {
      showOffer();
      opener.focus();
    };
    fill(
      element,
      card(
        t("next.heading"),
        hint(t("next.help")),
        dates,
        problem,
        body,
        button(t("dialog.no"), cancel, { class: "quiet" }),
      ),
    );
    focusHeading(element);
  }

  showOffer();
  return element;
}

/** @param {Proposal} proposal */
function proposalForm({ settings, spans, sentences, confirm, dropped }) {
  const cake = cakeOf(settings.cake, spans, settings.burden);
  const grid = /** @type {Grid} */ (cake.grid);
  const title = h("input", { type: "text", maxlength: 200, dir: "auto", value: settings.title });
  const who = whoSection(settings.seats);
  /** @type {Context} */
  const context = {
    kind: settings.burden ? "rota" : "house",
    cell: grid.kind,
    grid,
    posts: settings.posts ?? [],
    people: [],
  };
  const [added, notes] = [addedRules(() => context, ["turns"]), notesFields(settings.note)];
  const kept = (settings.rules ?? []).map((rule, k) =>
    keptRule(rule, sentences[k], confirm.includes(k), context),
  );
  // The last period may have had no holidays, and so no rule for them.
  const special = t(settings.burden ? "even.holidays" : "even.peak", nouns(grid));
  if (grid.times && !kept.some(({ name }) => name === special))
    kept.unshift(keptRule({ rule: "even", name: special, cells: [] }, "", true, context));
  /** @type {Stated[]} */
  let sent = [];

  /** @param {boolean} strict */
  const stated = (strict) =>
    added.together(
      kept.flatMap(({ read }) => read()),
      strict,
    );
  /** @param {Stated[]} all */
  const request = (all) => ({ cake: settings.cake, ...who.read(), rules: all.map(({ rule }) => rule) });
  const said = sentenceList(() => request(stated(false)), propose);

  function refresh() {
    who.refresh(true, context.kind === "rota");
    context.people = who.people();
    context.spread = kindsIn(stated(false));
    for (const { question } of kept) question?.refresh();
    added.refresh();
    said.refresh([notes.sentence()]);
  }

  async function create() {
    sent = stated(true);
    const body = { ...request(sent), ...notes.read(), title: title.value.trim() };
    openHosted(await api(`${path}/next`, { token, body }), body.title);
  }

  const form = sendingForm(
    t("next.create"),
    create,
    (error) => mistakeOf(error, { ...controlsOf(sent), ...notes.controls, title }),
    h(
      "p",
      { class: "notice tally" },
      grid.times ? t("next.extent", { extent: extentOf(cake), year: yearsOf(grid) }) : extentOf(cake),
    ),
    field(t("what.title"), title),
    kept.map(({ question }) => question?.element),
    added.element,
    h(
      "div",
      {},
      details(t("next.people"), hint(t("next.people.help")), who.element),
      details(t("rules.add"), added.menu, notes.note),
      details(
        t("next.rules"),
        kept.map(({ tick }) => tick),
        notes.closing,
      ),
    ),
    h("h3", {}, t("rules.heading")),
    said.element,
    dropped.length > 0 && hint(t("next.dropped", { sentences: dropped.join(" ") })),
  );
  form.element.addEventListener("input", refresh);
  refresh();
  return form.element;
}

/** A date leaves its year out, and here that is the news. @param {Grid} grid */
function yearsOf({ times = [] }) {
  return [...new Set(times.map(([start]) => new Date(start).getUTCFullYear()))].join("–");
}

/**
 * A rule of the last period. The host confirms its dates if they are a guess, and otherwise can only drop it.
 * @param {Rule} rule
 * @param {string} sentence Empty for a rule that the last period did not have.
 * @param {boolean} guessed
 * @param {Context} context
 */
function keptRule(rule, sentence, guessed, context) {
  const name =
    rule.name ??
    (rule.rule === "closed" ? t("add.closed", nouns(/** @type {Grid} */ (context.grid))) : sentence);
  const help = t(rule.cells?.length ? "next.confirm" : "next.mark");
  const question = guessed
    ? datesQuestion(
        () => context,
        () => [name, help],
      )
    : undefined;
  question?.set(rule.cells ?? []);
  const keep = h("input", { type: "checkbox", checked: true });

  /** @returns {Stated[]} */
  function read() {
    const cells = question?.read() ?? rule.cells;
    const seats = rule.seats?.filter((seat) => context.people.some(({ name }) => name === seat));
    // A kind that is shared out evenly stays even with no dates, as it carries what people are owed.
    const dateless = cells?.length === 0 && !(rule.rule === "even" && sentence);
    const nobody = seats && seats.length < (rule.rule === "apart" ? 2 : 1);
    return keep.checked && !dateless && !nobody
      ? [{ rule: { ...rule, cells, seats }, control: question?.control ?? keep }]
      : [];
  }

  return { name, question, tick: !guessed && ticked(sentence, keep), read };
}
