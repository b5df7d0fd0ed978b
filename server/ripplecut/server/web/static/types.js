/** The shapes of the public interface that the pages read. Positions and values run from 0 to 1. */

/**
 * @typedef {[start: number, end: number]} Interval
 *
 * @typedef {{ start?: number | string, end?: number | string, unit?: string, labels?: string[], cells?: number,
 *   timezone?: string, slots?: [string, string][] }} CakeSettings
 * @typedef {{ start: number | string, end: number | string }} Span One whole cell, in real units.
 *
 * @typedef {{ id: number, kind: "eval", start: number, end: number }} Eval
 * @typedef {{ id: number, kind: "cut", start: number, value: number }} Cut
 * @typedef {Eval | Cut} Query
 * @typedef {{ query: Query, reply: number, cannot?: boolean, derived?: boolean }} Answer
 *
 * @typedef {{ value: number, position: number }} Steps What a person's values and cuts are rounded to.
 *
 * @typedef {{ seat: string, pieces: Interval[] }} Share
 *
 * @typedef {object} Certificate
 * @property {string} promise
 * @property {boolean} met
 * @property {number | null} gap
 * @property {boolean} assumes_mlrp
 * @property {string} mlrp
 * @property {number | null} uncertainty
 * @property {string[]} [stand_ins]
 * @property {Record<string, Record<string, number | null>>} [values] Absent while they are sealed.
 * @property {number | null} [max_envy]
 * @property {boolean | null} [proportional]
 * @property {number | null} [least] The least that anyone gets, by their own answers.
 * @property {{ egalitarian?: number | null } | null} [welfare]
 * @property {"none" | "within-one-cell" | "more" | null} [envy]
 * @property {string[]} [short]
 * @property {string[]} [envious]
 * @property {boolean | null} [best_possible]
 * @property {{ unallocated: number, gap: number, max_envy: number } | null} [bound]
 * @property {string | null} [reason]
 *
 * @typedef {object} Result
 * @property {string} protocol
 * @property {number} precision
 * @property {Share[]} allocation
 * @property {Certificate} certificate
 * @property {{ queries: number, rounds: number }} cost
 * @property {string | null} [explanation]
 * @property {string[]} [left]
 * @property {Interval[]} [unallocated]
 * @property {Interval[]} [uncovered] What is unallocated and not closed.
 * @property {RuleReport[]} [rules]
 * @property {string[]} [notices] Sentences on whatever is uncovered or missed.
 * @property {number} [revision]
 *
 * @typedef {object} RuleReport How a result stands to one rule. The numbers are by name, for what is spread evenly.
 * @property {string} rule
 * @property {string | null} [name]
 * @property {string} words
 * @property {boolean} kept
 * @property {Record<string, number>} [due]
 * @property {Record<string, number>} [got]
 * @property {Record<string, number>} [cannot]
 *
 * @typedef {object} HouseRule What it does not select, it applies to in full.
 * @property {string} rule
 * @property {string | null} [name]
 * @property {string[] | null} [seats]
 * @property {number[] | null} [cells]
 * @property {number[] | null} [posts]
 * @property {Record<string, number>} [owed]
 *
 * @typedef {{ status: string, result?: Result | null, reason?: string | null, digest?: string }} Ending
 *
 * @typedef {object} Rules
 * @property {Record<string, number>} [entitlements]
 * @property {boolean} [burden]
 * @property {number | null} [max_pieces]
 * @property {number} [min_length]
 * @property {boolean} [balanced]
 * @property {string | null} [closes]
 * @property {boolean | "always"} [sealed]
 * @property {string[] | null} [posts]
 * @property {HouseRule[]} [rules]
 * @property {string[]} [sentences] One for each rule.
 * @property {string} [note] From the host.
 * @property {"leave-out" | "neutral"} [unanswered]
 * @property {boolean} [host_decides]
 * @property {{ session: string, digest: string } | null} [previous]
 * @property {("suggest" | "revise" | "redivide" | "cover" | "notes")[]} [without] What a study has switched off.
 * @property {string} [retract]
 * @property {boolean} [negotiate]
 *
 * @typedef {{ session: string, title: string, status: string, start: number | string, end: number | string,
 *   open: boolean, token?: string }} Period One of a group's sessions. A seat is given its `token` there.
 * @typedef {{ name: string, owed: Record<string, number>, why: Record<string, string> }} Debt
 *   What earlier periods leave owing of one kind of cell, by name.
 *
 * @typedef {object} Invitation What a seat's token shows before it joins.
 * @property {string} session
 * @property {string} seat
 * @property {string} status
 * @property {string} title
 * @property {CakeSettings} cake
 * @property {string} promise
 * @property {string[]} seats
 * @property {number} joined
 * @property {Span[] | null} [spans]
 * @property {Rules} [rules]
 * @property {string[]} [waiting] Who has yet to join, or to answer.
 * @property {string[]} [answered] With whole cells, who has valued them all.
 * @property {Period[]} [periods] Empty if there is only this one.
 * @property {Debt[]} [debts]
 * @property {boolean} [sealed] Whether the answers are sealed now.
 * @property {boolean} [consent] Whether this seat would have them opened.
 * @property {string[]} [consented]
 * @property {number | null} [resolution] The seat's own, once it has joined.
 * @property {number | null} answer_timeout
 * @property {string | null} verdict
 * @property {string | null} comment
 *
 * @typedef {Rules & Plan} Settings
 *
 * @typedef {object} Plan
 * @property {string} title
 * @property {string} protocol
 * @property {CakeSettings} cake
 * @property {{ name: string, bot?: boolean, polled?: boolean, entitlement?: number }[]} seats
 * @property {number | null} [precision]
 * @property {number | null} [answer_timeout]
 * @property {string} [on_timeout]
 *
 * @typedef {object} SeatStatus
 * @property {string} name
 * @property {boolean} bot
 * @property {boolean} joined
 * @property {boolean} connected
 * @property {number} answered
 * @property {boolean} [done]
 * @property {number} open
 * @property {number | null} waiting_for
 * @property {string} state
 * @property {string | null} verdict
 * @property {string | null} comment
 *
 * @typedef {Ending & { id: string, round: number, settings: Settings, seats: SeatStatus[] }
 *   & { agreed?: boolean, closed?: boolean, sealed?: boolean, consented?: string[], spans?: Span[] | null }
 *   & { periods?: Period[], debts?: Debt[], offers?: { by: string, waiting: string[] }[] }} Session
 *
 * @typedef {object} Valuation
 * @property {(start: number, end: number) => number} eval
 * @property {(start: number, value: number) => number} cut
 */

export {};
