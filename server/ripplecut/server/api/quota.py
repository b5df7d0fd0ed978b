"""How many sessions one address may create on a public server."""

import time
from collections.abc import Callable
from ipaddress import IPv6Address, IPv6Network, ip_address

# A class uses its allowance in minutes and then plays, so the allowance is large and comes back slowly.
REFILL_SECONDS = 10 * 3600
# One home or machine has a whole IPv6 network of this size to choose its addresses from.
_IPV6_PREFIX = 64
_FEW_ADDRESSES = 1000


class Quota:
    """A token bucket for each address, kept as the time at which the bucket will be full again."""

    def __init__(self, size: int, clock: Callable[[], float] = time.monotonic) -> None:
        """A `size` of 0 means no limit."""
        self._step, self._clock = REFILL_SECONDS / size if size else 0.0, clock
        self._full_at: dict[str, float] = {}
        self._prune_above = _FEW_ADDRESSES

    def take(self, address: str, part: float = 1) -> float:
        """Count one session and return 0, or else return the seconds until there is room for one.

        A `part` of a session is for a preview, and must leave room for the session itself.
        """
        now, key = self._clock(), _holder(address)
        full_at = max(self._full_at.get(key, now), now) + part * self._step
        kept_free = self._step if part < 1 else 0
        if (wait := round(full_at + kept_free - now - REFILL_SECONDS, 3)) > 0:
            return wait
        self._full_at[key] = full_at
        if len(self._full_at) > self._prune_above:
            self._full_at = {key: full_at for key, full_at in self._full_at.items() if full_at > now}
            self._prune_above = max(2 * len(self._full_at), _FEW_ADDRESSES)
        return 0.0

    def give_back(self, address: str) -> None:
        """The session that was counted was not created."""
        if (key := _holder(address)) in self._full_at:
            self._full_at[key] -= self._step


def _holder(address: str) -> str:
    try:
        parsed = ip_address(address)
    except ValueError:
        return ""
    if isinstance(parsed, IPv6Address):
        return str(parsed.ipv4_mapped or IPv6Network((int(parsed), _IPV6_PREFIX), strict=False))
    return address
