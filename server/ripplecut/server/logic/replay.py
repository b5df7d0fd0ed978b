"""Verify a transcript. Its outcome needs nothing of the protocol; its steps need the recorded version."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, Literal

import msgspec

from ..division import promises
from ..division.protocol import Plan, Protocol, Think
from ..division.result import Conclusion, Result
from ..errors import Refusal, Rejected, ReplayError, TranscriptError
from . import claims, past, reasons, transcript
from .claims import Mismatch, difference
from .events import Asked, Ended, Event, Moment, Planned, Proposed, Revised, Started
from .game import Due, Game
from .options import UNKNOWN_FIELD
from .transcript import Record

PLAN_TOLERANCE = 1e-7

Steps = Literal["held", "unchecked"]
Watch = Callable[[Game, Record], None]
"""Is shown the state after the header, and after each event that has held."""

_STEPS = {Started: "the start", Asked: "a round of queries", Think: "a plan", Conclusion: "the result"}


@dataclass(frozen=True)
class Replay:
    """A transcript whose outcome holds, as far as it goes."""

    header: Record
    events: list[Record]
    status: str
    result: Result | None
    """The latest, recomputed from the answers; None unless the session finished."""
    reason: str | None
    digest: str
    """The last line's hash. Seats receive it with their result."""
    steps: Steps = "held"
    """Whether the protocol, at the recorded version, asks these questions and makes these shares."""
    steps_note: str | None = None
    """Why the steps are unchecked."""
    reason_code: str | None = None
    agreed: bool = False
    settled: Mapping[int, str] = field(default_factory=dict)
    """The outcome of each offer that has one."""

    @property
    def complete(self) -> bool:
        """Whether the transcript reaches the session's end. Trades may still follow it."""
        return self.status not in ("waiting", "running")

    def vouched_by(self, digest: str) -> int | None:
        """The last event that a digest from a `result` stands for, or None if it is not here."""
        first = next(
            (k for k, event in enumerate(self.events) if event["type"] == "result"), len(self.events)
        )
        found = (event["seq"] for event in self.events[first:] if event["hash"] == digest)
        return next(found, len(self.events) if digest == self.digest else None)


def replay(source: bytes | Iterable[str], strict: bool = False, watch: Watch | None = None) -> Replay:
    """Raises `ReplayError` at the first event that does not hold, and `TranscriptError` for other input."""
    records = transcript.read(transcript.decode(source) if isinstance(source, bytes) else source)
    line, header = next(records)
    check = _Check(Game(transcript.checked_settings(header, line), header["protocol_version"]), strict)
    check.settings(line)
    if watch:
        watch(check.game, header)
    events = []
    for line, record in records:
        try:
            check.event(transcript.event_of(record))
        except (Rejected, Mismatch, msgspec.ValidationError) as error:
            raise ReplayError(record["seq"], line, str(error)) from None
        except Exception as error:  # a forged plan can hand a protocol anything at all
            raise ReplayError(record["seq"], line, f"this step cannot be taken ({error!r})") from error
        events.append(record)
        if watch:
            watch(check.game, record)
    game, ending = check.game, check.ending
    offers = game.negotiation.offers.values() if game.negotiation else ()
    return Replay(
        header,
        events,
        game.status,
        check.result,
        ending.reason if ending else None,
        (events or [header])[-1]["hash"],
        "unchecked" if check.unchecked else "held",
        check.unchecked,
        ending.code if ending else None,
        bool(game.negotiation and game.negotiation.agreed),
        {offer.id: offer.outcome for offer in offers if offer.outcome},
    )


@dataclass(frozen=True)
class Verification:
    """The outcome of a replay either way, for callers that report it."""

    verified: bool
    message: str
    complete: bool = False
    status: str | None = None
    bad_event: int | None = None
    digest: str | None = None
    result: dict[str, Any] | None = None
    outcome: Literal["held", "failed"] = "failed"
    steps: Literal["held", "failed", "unchecked"] = "unchecked"
    steps_note: str | None = None
    agreed: bool = False
    settled: Mapping[int, str] = field(default_factory=dict)
    spans: list[Any] | None = None


def verification(data: bytes, watch: Watch | None = None) -> Verification:
    try:
        held = replay(data, watch=watch)
    except ReplayError as error:
        return Verification(False, f"The transcript does not hold at {error}.", bad_event=error.seq)
    extent = (
        f"to the end ({held.status})" if held.complete else "as far as it goes; the session is unfinished"
    )
    message = f"The transcript holds {extent}."
    if held.steps_note:
        message += f" Its steps were not checked: {held.steps_note}."
    return Verification(
        True,
        message,
        held.complete,
        held.status,
        None,
        held.digest,
        None if held.result is None else dict(held.result),
        "held",
        held.steps,
        held.steps_note,
        held.agreed,
        held.settled,
        transcript.settings_of(held.header).cake.spans_json(),
    )


class _Check:
    def __init__(self, game: Game, strict: bool) -> None:
        self.game, self._strict = game, strict
        self.result: Result | None = None
        self.ending: Ended | None = None
        """An end without a division, in this release's words."""
        self.unchecked: str | None = None

    def settings(self, line: int) -> None:
        try:
            if protocol := self._protocol():
                self.game.settings.check_for(protocol)
        except Refusal as refusal:
            if refusal.message == UNKNOWN_FIELD:
                raise TranscriptError(f"this release does not know the setting {refusal.field!r}") from None
            raise ReplayError(0, line, f"{refusal.field}: {refusal}") from None
        except Mismatch as mismatch:
            raise ReplayError(0, line, str(mismatch)) from None

    def event(self, event: Event) -> None:
        game = self.game
        if game.phase == "ended":
            pass  # the rules say why nothing can follow
        elif isinstance(event, Ended | Revised) and event.result is not None:
            self._result(event, event.result)
        elif isinstance(event, Ended):
            self.ending = self._ending(event)
        elif isinstance(event, Moment):
            at = datetime.fromisoformat(event.at)
            if not at.tzinfo or past.moment(game.settings.cake, at) != event:
                raise Mismatch("those are not the cells that had begun and ended by then")
        elif _is_step(event) and self._protocol():
            _match(game.due(), event)
        if game.apply(event) != event:
            raise Mismatch("its marks or its numbers are not what the rules record")

    def _protocol(self) -> Protocol | None:
        if (protocol := self.game.protocol) is None:
            name = self.game.settings.protocol
            self.unchecked = f"version {self.game.version} of the protocol {name!r:.80} is not installed"
            if self._strict:
                raise Mismatch(f"the steps cannot be checked: {self.unchecked}")
        return protocol

    def _result(self, event: Ended | Revised, recorded: Mapping[str, Any]) -> None:
        game = self.game
        game.require_legal_result(event)
        conclusion = claims.recorded_conclusion(game, recorded)
        if isinstance(event, Ended) and (protocol := self._protocol()):
            if not isinstance(due := game.due(), Conclusion):
                raise _unexpected(due)
            ours, theirs = due.division, conclusion.division
            if found := difference([theirs.shares, theirs.order], [ours.shares, ours.order], "shares"):
                raise Mismatch(f"the result does not follow from the answers by this protocol: {found}")
            grants = protocol.assumes_mlrp or promises.find(protocol.promise).assumes_mlrp
            if conclusion.evidence.promise != protocol.promise or conclusion.evidence.mlrp_granted > grants:
                raise Mismatch("the certificate's promise or assumption is not this protocol's")
            conclusion = replace(conclusion, division=replace(ours, shares=theirs.shares))
        self.result = claims.checked_result(conclusion, recorded)

    def _ending(self, event: Ended) -> Ended:
        """A host may cancel, and a fault may strike, at any moment. Other ends follow from the events."""
        game = self.game
        if event.status != "failed":
            return event
        if (
            code := event.code or ("server_fault" if event.reason == reasons.UNCODED_FAULT else None)
        ) in reasons.FAULTS:
            return reasons.failure(game.settings, code or "", event.seats, event.detail)
        due: Due = game.failure(
            min_seats=len(game.seats)
        )  # without the protocol, any loss may be one too many
        if self._protocol():
            due = game.due()
        if not isinstance(due, Ended) or (event.code and (event.code, event.seats) != (due.code, due.seats)):
            raise Mismatch("the events before it do not lead to this failure")
        return due


def _is_step(event: Event) -> bool:
    faulted = isinstance(event, Proposed) and event.code in reasons.FAULTS
    return isinstance(event, Started | Asked | Planned | Proposed) and not faulted


def _match(due: Due, event: Event) -> None:
    if isinstance(due, Think) and isinstance(event, Planned):
        if due.seconds is None and not _is_as_good(due, event.plan):
            raise Mismatch("this plan does not follow from the answers before it")
    elif type(due) is not type(event):
        raise _unexpected(due)
    elif due != event:
        found = difference(msgspec.to_builtins(event), msgspec.to_builtins(due), "event", 0)
        raise Mismatch(f"it does not follow from the answers before it: {found}")


def _unexpected(due: Due) -> Mismatch:
    expected = "an answer or a join" if due is None else _STEPS.get(type(due), "another event")
    return Mismatch(f"the events before it lead to {expected} here")


def _is_as_good(think: Think, recorded: Plan) -> bool:
    solved = think.solve()
    found, right = ([plan.cuts, plan.numbers] for plan in (recorded, Planned.of(solved)))
    close = recorded.order == tuple(solved.order) and not difference(found, right, "", PLAN_TOLERANCE)
    return close or bool(think.accepts and think.accepts(recorded, solved))
