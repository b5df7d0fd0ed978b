/** What the routes of a group link give. */

/**
 * @typedef {{ name: string, bot: boolean, claimed: boolean, freed: boolean, done: boolean, polled?: boolean }} Member
 *
 * @typedef {object} Group
 * @property {string} session
 * @property {string} title
 * @property {string} status
 * @property {import("../types.js").CakeSettings} cake
 * @property {import("../types.js").Span[] | null} spans
 * @property {string | null} closes
 * @property {import("../types.js").Rules} rules
 * @property {import("../types.js").Result | null} result Without anyone's values.
 * @property {import("../types.js").Period[]} [periods]
 * @property {import("../types.js").Debt[]} [debts]
 * @property {Member[]} seats
 *
 * @typedef {{ group_url: string | null, seats: Member[] }} HostedGroup
 */

export {};
