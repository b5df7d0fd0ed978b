/** The sessions that were created in this browser. The server gives out their links only once. */

import { address } from "../lib/api.js";
import { remembered } from "../lib/storage.js";

/** @typedef {{ id: string, token: string, title: string, links: (string | null)[] }} Hosted */

const stored = remembered("hosted", /** @type {Hosted[]} */ ([]));

export const hostedSessions = stored.get;

/**
 * The seats' own links, of a session that has no group link.
 * @param {string} id
 */
export function hostedLinks(id) {
  return stored.get().find((session) => session.id === id)?.links ?? [];
}

/** @param {Hosted} session */
function keepHosted(session) {
  stored.set([session, ...stored.get().filter(({ id }) => id !== session.id)].slice(0, 30));
}

/**
 * Remember a session that has just been created, and go to its page.
 * @param {{ id: string, host_token: string, seats?: { join_url: string | null }[] }} created
 * @param {string} title
 */
export function openHosted({ id, host_token: token, seats = [] }, title) {
  keepHosted({ id, token, title, links: seats.map((seat) => seat.join_url) });
  location.assign(hostLink("host", { id, token }));
}

/**
 * @param {string} id
 * @param {[seat: number, url: string][]} added
 */
export function keepSeatLinks(id, added) {
  if (!added.length) return;
  const { title = "", links = [] } = stored.get().find((session) => session.id === id) ?? {};
  for (const [seat, url] of added) links[seat] = url;
  keepHosted({ id, token: sessionInAddress().token, title, links });
}

/** @param {string} id */
export function forgetHosted(id) {
  stored.set(stored.get().filter((session) => session.id !== id));
}

/**
 * A page's address for the host of a session.
 * @param {string} page
 * @param {{ id: string, token: string }} session
 */
export function hostLink(page, { id, token }) {
  return address(`${page}#${id}.${token}`).href;
}

/** The session that this page's address names, and its place in the API. */
export function sessionInAddress() {
  const [id, ...token] = location.hash.slice(1).split(".");
  return { id, token: token.join("."), path: `api/v1/sessions/${encodeURIComponent(id || "-")}` };
}
