"""Run a session again from its transcript: to verify it, or to carry on after a restart."""

import logging
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from ..division.protocol import Plan, Think
from ..division.result import Conclusion, Result
from ..errors import Rejected, ReplayError
from . import transcript
from .events import SERVER_FAULT, Asked, Ended, Event, Planned, Started
from .game import Due, Game
from .transcript import Chain, Record

PLAN_TOLERANCE = 1e-7
RESULT_TOLERANCE = 1e-9

# A result's sentences may be reworded in a later release, and its witness is one of many.
_NOT_COMPARED = ("explanation", "reason", "witness")

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Replay:
    """A transcript that holds, as far as it goes."""

    header: Record
    events: list[Record]
    status: str
    result: Result | None
    """Recomputed from the answers; None unless the session finished."""
    reason: str | None
    digest: str
    """The last line's hash. Seats receive it with their result."""

    @property
    def complete(self) -> bool:
        """Whether the transcript reaches the session's end."""
        return self.status not in ("waiting", "running")


def replay(source: str | os.PathLike[str] | bytes | Iterable[str]) -> Replay:
    """Verify a transcript, given as a path, as bytes or as lines.

    Checks the hash chain, derives every query and the allocation again from the answers, and recomputes
    the certificate. Raises `ReplayError` at the first event that does not hold, `TranscriptError` if the
    input is no transcript, and `OSError` if the file cannot be read.
    """
    if isinstance(source, str | os.PathLike):
        source = Path(source).read_bytes()
    records = transcript.read(transcript.decode(source) if isinstance(source, bytes) else source)
    line, header = next(records)
    game = Game(transcript.checked_settings(header, line))
    events, result = [], None
    for line, record in records:
        try:
            result = _verify(game, transcript.event_of(record))
        except (Rejected, _Mismatch, msgspec.ValidationError) as error:
            raise ReplayError(record["seq"], line, str(error)) from None
        except Exception as error:  # a forged plan can hand a protocol anything at all
            raise ReplayError(
                record["seq"], line, f"the protocol cannot take this step ({error!r})"
            ) from error
        events.append(record)
    reason = game.ending.reason if game.ending else None
    return Replay(header, events, game.status, result, reason, (events or [header])[-1]["hash"])


@dataclass(frozen=True)
class Verification:
    """The outcome of a replay either way, for callers that report it."""

    verified: bool
    message: str
    complete: bool = False
    status: str | None = None
    bad_event: int | None = None
    digest: str | None = None
    result: Result | None = None


def verification(data: bytes) -> Verification:
    try:
        held = replay(data)
    except ReplayError as error:
        return Verification(False, f"The transcript does not hold at {error}.", bad_event=error.seq)
    extent = (
        f"to the end ({held.status})" if held.complete else "as far as it goes; the session is unfinished"
    )
    message = f"The transcript holds {extent}."
    return Verification(True, message, held.complete, held.status, None, held.digest, held.result)


def restore(lines: Sequence[str], ended: bool) -> tuple[Game, Chain]:
    """The state that our own stored events lead to. Recorded plans are taken, not solved again."""
    record = transcript.parse(lines[0])
    game, following = Game(transcript.settings_of(record)), not ended
    for line in lines[1:]:
        record = transcript.parse(line)
        event = transcript.event_of(record)
        if following and isinstance(event, Asked | Planned):
            due = game.due()
            following = isinstance(due, Think) if isinstance(event, Planned) else due == event
            if not following:
                log.warning("the protocol no longer asks as it did; it goes on from the stored answers")
                game.forget_steps()
        game.apply(event)
    return game, Chain(len(lines) - 1, record["hash"])


class _Mismatch(Exception):
    """An event is not the one that the answers before it lead to."""


def _verify(game: Game, event: Event) -> Result | None:
    result = None
    # A host may cancel, and the server may break, at any moment. Other ends follow from the events.
    derived_end = isinstance(event, Ended) and event.status != "cancelled" and event != SERVER_FAULT
    if not game.ending and (derived_end or isinstance(event, Started | Asked | Planned)):
        result = _match(game.due(), event)
    elif isinstance(event, Ended) and event.result is not None:
        raise _Mismatch("a session that did not finish has no result")
    game.apply(event)
    return result


def _match(due: Due, event: Event) -> Result | None:
    if isinstance(due, Conclusion) and isinstance(event, Ended) and event.status == "finished":
        result = due()
        if difference := _difference(event.result, result, "result"):
            raise _Mismatch(f"the result does not follow from the answers: {difference}")
        return result
    if isinstance(due, Think) and isinstance(event, Planned):
        solved = due.solve()
        if not (_close(event.plan, solved) or (due.accepts and due.accepts(event.plan, solved))):
            raise _Mismatch("this plan does not follow from the answers before it")
    elif type(due) is not type(event):
        steps = {Started: "the start", Asked: "a round of queries", Think: "a plan", Conclusion: "the result"}
        expected = "an answer or a join" if due is None else steps.get(type(due), "failure")
        raise _Mismatch(f"the events before it lead to {expected} here")
    elif due != event:
        difference = _difference(msgspec.to_builtins(event), msgspec.to_builtins(due), "event", 0)
        raise _Mismatch(f"it does not follow from the answers before it: {difference}")
    return None


def _close(recorded: Plan, solved: Plan) -> bool:
    found, right = ([plan.cuts, plan.numbers] for plan in (recorded, solved))
    return recorded.order == tuple(solved.order) and not _difference(found, right, "", PLAN_TOLERANCE)


def _difference(found: Any, right: Any, path: str, tolerance: float = RESULT_TOLERANCE) -> str | None:
    """Where a recorded JSON value first departs from the derived one."""
    if isinstance(right, dict) and isinstance(found, dict):
        if odd := found.keys() ^ right.keys():
            return f"{path}.{min(odd):.80} is {'missing' if min(odd) in right else 'not expected'}"
        prose = _NOT_COMPARED if path in ("result", "result.certificate") else ()
        parts = [(found[key], right[key], f"{path}.{key}") for key in right if key not in prose]
    elif isinstance(right, list | tuple) and isinstance(found, list | tuple):
        if len(found) != len(right):
            return f"{path} has {len(found)} entries instead of {len(right)}"
        parts = [(found[k], right[k], f"{path}[{k}]") for k in range(len(right))]
    else:
        numbers = all(isinstance(x, int | float) and not isinstance(x, bool) for x in (found, right))
        same = abs(found - right) <= tolerance if numbers else (type(found), found) == (type(right), right)
        return None if same else f"{path} is {found!r:.80} instead of {right!r:.80}"
    return next(filter(None, (_difference(*part, tolerance) for part in parts)), None)
