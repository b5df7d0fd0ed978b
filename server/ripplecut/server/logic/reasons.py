"""Why a session ended without a division. The code is what counts, so the words can change at any time."""

from collections.abc import Sequence

from .events import Ended
from .settings import Settings

_LATE = "{seats} did not answer within {timeout:g} s"
_WORDS = {
    "timeout": _LATE,
    "too_few": _LATE + ", and too few remain for {protocol}",
    "too_few_answered": "too few seats had answered when it closed",
    "protocol_error": "the protocol {protocol} broke off: {detail}; every answer is kept",
    "bad_division": "the protocol {protocol} made no valid division: {detail}; every answer is kept",
    "solver_timeout": "the protocol {protocol} ran past its time limit: {detail}; every answer is kept",
    "bot_error": "the bot in the seat {seats} could not answer; every answer is kept",
    "server_fault": "an error in the server stopped it; every answer is kept",
}
FAULTS = ("protocol_error", "bad_division", "solver_timeout", "bot_error", "server_fault")
"""These can happen at any moment. The other codes must follow from the events."""

UNCODED_FAULT = "an error in the server stopped it; every answer is kept"
"""Transcripts without codes tell a fault from a timeout by this sentence, so it never changes."""

NO_CHANGE = "no_change"
TOO_LATE = "too_late"


def failure(settings: Settings, code: str, seats: Sequence[str] = (), detail: str | None = None) -> Ended:
    words = _WORDS[code].format(
        seats=", ".join(seats),
        timeout=settings.answer_timeout or 0,
        protocol=settings.protocol,
        detail=detail,
    )
    return Ended("failed", reason=words, code=code, seats=tuple(seats), detail=detail)


def why_lapsed(code: str) -> str:
    """For an offer that time has overtaken, or a redivision that ended without shares to vote on."""
    if code == TOO_LATE:
        return "it would change a date that has come meanwhile"
    if code == NO_CHANGE:
        return "dividing again gives the same shares"
    return "dividing again failed, so the shares stay as they are"
