"""The phases of a session, and which event may happen in each.

A session on a continuous cake begins in `waiting`, for every seat to come. One with whole cells begins in
`collecting`, where each seat values the cells whenever it comes. The protocol works in `running`. With
`negotiate`, its result opens `negotiating`, which lasts until the host closes it.
"""

from typing import Literal

from ..errors import Rejected

Phase = Literal["waiting", "collecting", "running", "negotiating", "ended"]


def _staying(phase: Phase, *triggers: str) -> dict[str, Phase]:
    return dict.fromkeys(("join", "reissue", "upgrade", *triggers), phase)


_STOPPING: dict[str, Phase] = {"failed": "ended", "cancelled": "ended"}

TRANSITIONS: dict[Phase, dict[str, Phase]] = {
    "waiting": _staying("waiting", "takeover") | {"start": "running"} | _STOPPING,
    "collecting": _staying("collecting", "ask", "answer", "retract", "revise", "timeout", "takeover", "close")
    | {"start": "running"}
    | _STOPPING,
    "running": _staying("running", "start", "plan", "ask", "answer", "retract", "timeout", "takeover")
    | {"finished": "ended", "negotiable": "negotiating"}
    | _STOPPING,
    "negotiating": _staying("negotiating", "plan", "ask", "answer", "retract", "revise", "revision")
    | _staying("negotiating", "offer", "vote", "redivide", "proposal", "suggest", "verdict")
    | _staying("negotiating", "cover", "replan", "preview", "recall", "moment")
    | {"close": "ended"},
    "ended": {},
}
"""A trigger is an event's type. For a `result` it is the status, or `negotiable` if trades can follow."""

_WHILE = {
    "waiting": "while the session waits for its seats",
    "collecting": "before everyone has answered",
    "running": "while the division is being made",
}


def refusal(phase: Phase, status: str, trigger: str, negotiate: bool) -> Rejected:
    """For a trigger that the phase does not list."""
    if (
        trigger in ("offer", "vote", "redivide", "suggest", "verdict", "cover", "replan", "recall")
        and not negotiate
    ):
        return Rejected("not_now", "this session was created without `negotiate`")
    if phase == "waiting" and trigger in ("answer", "retract"):
        return Rejected("unknown_query", "nothing has been asked yet")
    if phase in _WHILE:
        return Rejected("not_now", f"there can be no `{trigger}` {_WHILE[phase]}")
    if phase == "negotiating" and trigger == "cancelled":
        return Rejected("session_ended", "the division is made; close the session to end the trading")
    closed = negotiate and phase == "ended" and status == "finished"
    return Rejected(
        "session_ended", "the host has closed the session" if closed else f"the session has ended ({status})"
    )
