/**
 * All interface text, in a file for each area. `{name}` is filled in; an object holds the plural forms of its
 * `{count}`. Keys are unique across the files.
 */

import { cake } from "./en/cake.js";
import { cells } from "./en/cells.js";
import { common } from "./en/common.js";
import { create } from "./en/create.js";
import { host } from "./en/host.js";
import { mail } from "./en/mail.js";
import { replan } from "./en/replan.js";
import { replay } from "./en/replay.js";
import { result } from "./en/result.js";
import { retention } from "./en/retention.js";
import { rules } from "./en/rules.js";
import { seat } from "./en/seat.js";
import { sharing } from "./en/sharing.js";
import { trade } from "./en/trade.js";
import { valuation } from "./en/valuation.js";

export const en = {
  ...cake,
  ...cells,
  ...common,
  ...create,
  ...host,
  ...mail,
  ...replan,
  ...replay,
  ...result,
  ...retention,
  ...rules,
  ...seat,
  ...sharing,
  ...trade,
  ...valuation,
};
