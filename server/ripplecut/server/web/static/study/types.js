/** What the study routes send. The server's OpenAPI description has the details. */

/** @import { CakeSettings, Share } from "../types.js" */

/**
 * @typedef {string | { tag: keyof HTMLElementTagNameMap, attributes: Record<string, string>, children: Prose[] }} Prose
 *
 * @typedef {{ code: string | null, redirect: string | null }} Completion
 * @typedef {Completion & { state: string, title: string, consent: Prose[], token: string | null }} Door
 *
 * @typedef {object} Status
 * @property {string} stage
 * @property {number} period
 * @property {number} tries
 * @property {number | null} seconds_left
 * @property {number | null} period_seconds_left
 * @property {boolean} trading
 * @property {number | null} present
 * @property {number | null} needed
 *
 * @typedef {object} Seat
 * @property {string} token
 * @property {string} name
 * @property {string[]} names
 * @property {boolean} joined
 * @property {CakeSettings} cake
 * @property {string} procedure
 * @property {Prose[]} instructions
 * @property {Prose[]} phase_instructions
 * @property {boolean} opens_phase
 * @property {boolean} paid
 * @property {boolean} burden
 * @property {string[] | null} posts
 * @property {string[]} rules
 * @property {boolean} negotiate
 * @property {boolean} moves
 * @property {string} prompts
 * @property {{ value: number, position: number }} steps
 * @property {number[] | null} curve
 * @property {{ name: string, bot: boolean, curve: number[] | null }[]} others
 * @property {boolean} enforce
 * @property {Share[]} allocation
 * @property {string | null} points
 *
 * @typedef {object} Move A question that asks for a procedure's own move.
 * @property {number} id
 * @property {"cut" | "mark" | "trim" | "choose"} kind
 * @property {number} start
 * @property {number} [end]
 * @property {number} [value]
 * @property {[number, number]} [part]
 * @property {[number, number][]} [pieces]
 *
 * @typedef {object} Item
 * @property {string} name
 * @property {string} question
 * @property {string[] | null} choices
 * @property {number | null} scale
 * @property {[string, string] | null} ends
 * @property {{ min: number, max: number, whole: boolean } | null} number
 * @property {boolean} required
 *
 * @typedef {object} Outcome
 * @property {string} outcome
 * @property {string | null} cause
 * @property {boolean} replaced
 * @property {boolean} forfeited
 * @property {string} points
 * @property {number[] | null} drawn
 * @property {string} fee
 * @property {string} bonus
 * @property {string} total
 * @property {Prose[]} debrief
 *
 * @typedef {object} Details
 * @property {number} participant
 * @property {string} title
 * @property {number} periods
 * @property {string} points
 * @property {string} currency
 * @property {string} per_point
 * @property {number} decimals
 * @property {number | null} drawn_periods
 * @property {number} grace
 * @property {boolean} fills_with_bots
 * @property {Prose[]} instructions
 * @property {{ question: string, choices: string[], chosen: number | null, wrong: boolean, hint: string | null }[]} quiz
 * @property {number} tries_left
 * @property {Seat | null} seat
 * @property {Item[]} questions
 * @property {(Outcome & Completion) | null} ending
 *
 * @typedef {Status & Details} View
 *
 * @typedef {object} Screen One stage on the page.
 * @property {import("../lib/dom.js").Child[]} content
 * @property {(status: Status) => void} [update] Called with each heartbeat's reply.
 * @property {() => void} [stop]
 *
 * @typedef {(form: string, body: object) => Promise<void>} Send
 *
 * @typedef {object} ParticipantRow
 * @property {number} number
 * @property {string | null} label
 * @property {string} stage
 * @property {number} period
 * @property {number | null} session
 * @property {number | null} seconds_in_stage
 * @property {number | null} silent_for
 * @property {number | null} waited_for
 * @property {boolean} stalling
 * @property {boolean} same_browser
 * @property {string} points
 * @property {string | null} outcome
 *
 * @typedef {object} SessionRow
 * @property {number} number
 * @property {string} id
 * @property {string} host_token
 * @property {string} treatment
 * @property {number} period
 * @property {(number | null)[]} participants
 * @property {string} status
 *
 * @typedef {object} Monitor
 * @property {string} id
 * @property {string} title
 * @property {boolean} paused
 * @property {number} periods
 * @property {string} currency
 * @property {string} owed
 * @property {Record<string, number>} treatments
 * @property {ParticipantRow[]} participants
 * @property {SessionRow[]} sessions
 */

export {};
