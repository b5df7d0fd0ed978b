/**
 * The names that this browser has claimed in a group. The browser makes the seat's token and stores it before it
 * sends the claim, so a reply that never comes locks nobody out.
 */

import { patiently } from "../lib/api.js";
import { remembered } from "../lib/storage.js";

/** @typedef {{ name: string, token: string, granted?: boolean }} Claim */

const TOKEN_BYTES = 24;

/** Unlike `crypto.subtle` and `randomUUID`, this works on plain http. */
function newToken() {
  const bytes = crypto.getRandomValues(new Uint8Array(TOKEN_BYTES));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * @param {string} session
 * @param {() => void} delayed Called while the server cannot be reached.
 */
export function claimsIn(session, delayed) {
  const stored = remembered(`claims.${session}`, /** @type {Claim[]} */ ([]));

  /** @param {Claim} claim */
  function keep(claim) {
    stored.set([...stored.get().filter(({ name }) => name !== claim.name), claim]);
    return claim;
  }

  /** @param {Claim} claim */
  const stands = (claim) =>
    patiently("api/v1/seat", { token: claim.token }, delayed).then(
      () => [keep({ ...claim, granted: true })],
      () => {
        // One that was never granted may still be on its way from another tab.
        if (claim.granted) stored.set(stored.get().filter(({ token }) => token !== claim.token));
        return [];
      },
    );

  return {
    /** The claims that the server holds now, whether or not its reply arrived. */
    standing: async () => (await Promise.all(stored.get().map(stands))).flat(),

    /**
     * @param {string} name
     * @param {string} groupToken
     */
    async claim(name, groupToken) {
      const earlier = stored.get().find((claim) => claim.name === name);
      // Another tab may have won it. But a link that the host has ended must not come back to life.
      const reusable = earlier && (!earlier.granted || (await stands(earlier)).length > 0);
      const { token } = reusable ? earlier : keep({ name, token: newToken() });
      await patiently("api/v1/group/claim", { token: groupToken, body: { name, token } }, delayed);
      return keep({ name, token, granted: true });
    },
  };
}
