/** Posts: a primary and a backup on each night, or two boats in each week. */

/** @import { Kind } from "./cells.js" */

import { range } from "../cake/grid.js";
import { assign, h, say } from "../lib/dom.js";
import { t } from "../lib/text.js";
import { field, hint, select } from "../lib/widgets.js";

const MOST_POSTS = 8;

export function postsFields() {
  const count = select(range(1, MOST_POSTS).map((number) => [String(number), String(number)]));
  const countField = field("", count);
  const inputs = range(1, MOST_POSTS).map(() => h("input", { type: "text", maxlength: 64, dir: "auto" }));
  const fields = inputs.map((input, k) => field(t("posts.name", { number: k + 1 }), input));
  const help = hint(t("posts.help"));
  let used = 0;

  /** @type {(kind: Kind, cell: string) => void} */
  function refresh(kind, cell) {
    const rota = kind === "rota";
    used = kind !== "length" && count.value !== "1" ? Number(count.value) : 0;
    say(
      countField.children[0],
      t(rota ? "posts.count.rota" : "posts.count", { cell: t(`cells.${cell}`, { count: 1 }) }),
    );
    help.hidden = !used;
    for (const [k, input] of inputs.entries()) {
      fields[k].hidden = k >= used;
      const usual =
        rota && used === 2 ? t(k ? "posts.backup" : "posts.primary") : t("posts.usual", { number: k + 1 });
      assign(input, { placeholder: usual });
    }
  }

  const names = () => inputs.slice(0, used).map(({ value, placeholder }) => value.trim() || placeholder);
  return {
    element: h("div", { class: "stack tight" }, countField, h("div", { class: "columns" }, fields), help),
    control: count,
    refresh,
    names,
    read: () => (used ? names() : undefined),
  };
}
