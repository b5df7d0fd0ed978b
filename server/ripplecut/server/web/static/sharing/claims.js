/**
 * The names that this browser has claimed in a group. The browser makes the seat's token and stores it before it
 * sends the claim, so a reply that never comes locks nobody out.
 */

/** @import { Invitation } from "../types.js" */
/** @import { Group } from "./types.js" */

import { address, patiently } from "../lib/api.js";
import { remembered } from "../lib/storage.js";

/** @typedef {{ name: string, token: string, granted?: boolean }} Claim */

const TOKEN_BYTES = 24;

/** Unlike `crypto.subtle` and `randomUUID`, this works on plain http. */
function newToken() {
  const bytes = crypto.getRandomValues(new Uint8Array(TOKEN_BYTES));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** @param {string} session */
const groupTokenOf = (session) => remembered(`group.${session}`, "");

/**
 * The link of a seat's group, if this browser has been there.
 * @param {Invitation} invitation
 */
export function groupLinkOf({ session, periods = [] }) {
  const token = [{ session }, ...periods].map((each) => groupTokenOf(each.session).get()).find(Boolean);
  return token && address(`group#${token}`).href;
}

/**
 * @param {Group} group
 * @param {string} groupToken
 * @param {() => void} delayed Called while the server cannot be reached.
 */
export function claimsIn({ session, periods = [] }, groupToken, delayed) {
  // The group's link outlasts its periods, so claims are kept under it. Browsers may still have some under a session.
  const stored = remembered(`claims.${groupToken}`, /** @type {Claim[]} */ ([]));
  for (const period of [{ session }, ...periods]) {
    const earlier = remembered(`claims.${period.session}`, /** @type {Claim[]} */ ([]));
    earlier.get().forEach(keep);
    earlier.set(null);
  }
  groupTokenOf(session).set(groupToken);

  /**
   * A claim, with the page of its seat in the period on show.
   * @param {Claim} claim
   * @param {Invitation} [seat]
   */
  function withPage(claim, seat) {
    const token = seat?.periods?.find((period) => period.session === session)?.token ?? claim.token;
    return { ...claim, page: address(`join#${token}`).href };
  }

  /** @param {Claim} claim */
  function keep(claim) {
    stored.set([...stored.get().filter(({ name }) => name !== claim.name), claim]);
    return claim;
  }

  /** @param {Claim} claim */
  const stands = (claim) =>
    patiently("api/v1/seat", { token: claim.token }, delayed).then(
      (seat) => [withPage(keep({ ...claim, granted: true }), seat)],
      () => {
        // One that was never granted may still be on its way from another tab.
        if (claim.granted) stored.set(stored.get().filter(({ token }) => token !== claim.token));
        return [];
      },
    );

  return {
    /** The claims that the server holds now, whether or not its reply arrived. */
    standing: async () => (await Promise.all(stored.get().map(stands))).flat(),

    /** @param {string} name */
    async claim(name) {
      const earlier = stored.get().find((claim) => claim.name === name);
      // Another tab may have won it. But a link that the host has ended must not come back to life.
      const reusable = earlier && (!earlier.granted || (await stands(earlier)).length > 0);
      const { token } = reusable ? earlier : keep({ name, token: newToken() });
      await patiently("api/v1/group/claim", { token: groupToken, body: { name, token } }, delayed);
      const claim = keep({ name, token, granted: true });
      return (periods.length > 0 && (await stands(claim))[0]) || withPage(claim);
    },
  };
}
