"""What a seat takes away."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .seat import HeldSeat


@dataclass(frozen=True)
class Outcome:
    """How a session ended or stands, as one seat sees it."""

    session: str
    seat: str
    status: str
    """`finished`, `failed` or `cancelled`; or `waiting`, for a seat that left before the end."""
    result: dict[str, Any] | None
    """The allocation and the certificate, with this seat's values only. None unless it finished."""
    reason: str | None
    digest: str | None
    """The hash of the transcript's last line. Keep it to check a transcript later."""

    @property
    def pieces(self) -> list[tuple[float, float]]:
        """This seat's share of [0, 1]."""
        return [(start, end) for start, end in self._share.get("pieces", ())]

    @property
    def value(self) -> float | None:
        """What this seat said its share is worth, if it was asked."""
        return self._share.get("value")

    @property
    def _share(self) -> dict[str, Any]:
        shares = self.result["allocation"] if self.result else ()
        return next((share for share in shares if share["seat"] == self.seat), {})


def with_the_past(
    held: Sequence[tuple[float, float]], offered: Sequence[tuple[float, float]], present: float
) -> list[tuple[float, float]]:
    """What a seat would really live: its own share up to `present`, and the offered one from there on.

    A program judges a swap by this, or it would work a night in return for one that it has worked already.
    """
    past = [(start, min(end, present)) for start, end in held if start < present]
    return past + [(max(start, present), end) for start, end in offered if end > present]


def outcome(seat: HeldSeat) -> Outcome:
    """Where a seat that has been welcomed stands."""
    welcome, ending = seat.welcome, seat.result
    assert welcome
    if not ending:
        return Outcome(welcome.session, welcome.seat, "waiting", None, None, None)
    return Outcome(welcome.session, welcome.seat, ending.status, ending.result, ending.reason, ending.digest)
