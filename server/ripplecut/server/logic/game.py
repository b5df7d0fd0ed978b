"""A session with its protocol: live play, `solve`, recovery and replay all run on this.

Seats, clocks and the host cause some events. `due` says what the server itself owes next:

    phase        when                                 due
    any          the protocol's version has changed   Upgraded
    waiting      every seat has joined                Started
    collecting   a seat has joined                    Asked, for every place
    collecting   every seat is done, or left out      Started
    running      a seat has left                      Started, or Ended (failed)
    running      no query is open                     Asked, a Think (for Planned) or a Conclusion (for Ended)
    negotiating  shares or answers have changed       a Conclusion (for Revised)
    negotiating  a share's value is open              Asked
    negotiating  a seat asked to divide again         Asked, a Think or Proposed

The protocol runs as a generator, which is no part of the state: started afresh on the same answers, it takes
the same steps. So `due` may step it, or throw it away and start another, and still changes nothing.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from math import isfinite
from typing import Any

from ..division.certificate.evidence import Evidence
from ..division.combine import by_first_piece
from ..division.notes import Told
from ..division.problem import Standing
from ..division.protocol import Ask, Division, Plan, Protocol, Table, Think, ends_of
from ..division.queries import Eval
from ..division.result import Conclusion, Result
from ..division.run import Audit, Run, raised
from ..division.shares import joined
from ..errors import ProtocolError, Refusal
from . import reasons, valuing
from .events import Asked, Ended, Event, Planned, Proposed, Revised, Revising, Started, Upgraded
from .negotiation import Negotiation
from .options import checked as checked_options
from .seat import COARSEST
from .settings import Settings
from .state import State

Due = Event | Think | Conclusion | None

MAX_QUERIES = 1_000_000
"""Queries that a protocol asks in one session."""
MAX_PLANS = 20_000
"""Calls of a solver in one session."""


def plan_of(solve: Callable[[], Plan]) -> Planned:
    """Run a protocol's solver. Raises `ProtocolError` unless it gives a plan that can be written down."""
    try:
        plan = Planned.of(solve())
    except (Exception, SystemExit) as error:
        raise raised(error) from error
    if not all(map(isfinite, plan.cuts + plan.numbers)):
        raise ProtocolError("protocol_error", "its plan has a number that is not finite")
    return plan


class Game(State):
    def __init__(self, settings: Settings, version: int | None = None) -> None:
        """`version` is the protocol's, where a transcript has recorded one."""
        super().__init__(settings)
        self._versions = settings.protocol_versions()
        self.version = max(self._versions) if version is None else version
        self.diverged = False
        """The stored steps are not those that the installed protocol takes."""
        self.notes: list[Told] | None = None
        """Set by a replay that explains. The protocol then writes its notes here."""
        self._run: Run | None = None
        self._run_of = 0
        """The count of restarts that `_run` belongs to."""
        self._asked = False
        self._planned: Plan | None = None
        """What the run has yet to take in: the answers to its round, or its plan."""
        self._plans = 0

    @property
    def protocol(self) -> Protocol | None:
        """None if the session's version of it is not installed."""
        return self._versions.get(self.version)

    @property
    def installed(self) -> bool:
        """Whether any version of the protocol is."""
        return bool(self._versions)

    @property
    def promise(self) -> str:
        if result := self.result:
            return result["certificate"]["promise"]
        return next((each.promise for each in (self.protocol, *self._versions.values()) if each), "")

    def apply(self, event: Event) -> Event:
        recorded = super().apply(event)
        if type(event) is Asked:
            self._asked = True
        elif type(event) is Planned:
            self._plans += 1
            self._planned = event.plan
        elif type(event) is Upgraded:
            self.version, self.diverged = event.protocol_version, False
        elif type(event) is Ended:
            self._run = None
        return recorded

    def due(self) -> Due:
        """What the server does next, or None if it waits. Raises `ProtocolError`."""
        if self.phase == "ended":
            return None
        if self.negotiation:
            return self._due_in(self.negotiation)
        protocol = self.protocol
        if (not protocol or self.diverged) and (upgrade := self._upgrading()):
            return upgrade
        if self.leavers or self.phase != "running":
            return self._due_before_start(protocol)
        if self.open or not protocol:
            return None
        step = self._step(protocol, self.settings.audit)
        if not isinstance(step, Division):
            return step
        return self.conclusion(step, protocol.promise, protocol.assumes_mlrp)

    def _due_before_start(self, protocol: Protocol | None) -> Due:
        if failure := self.failure(protocol.min_seats if protocol else 1):
            return failure
        if not self.ready:
            return self._questions()
        return self._opening(protocol) if protocol else None

    def failure(self, min_seats: int) -> Ended | None:
        """The end that the seats who are gone lead to, if any. A lone seat can always go on."""
        if self.leavers and self.settings.on_timeout == "fail":
            return reasons.failure(self.settings, "timeout", self.leavers)
        count = len(self.remaining)
        if count == 1 or count >= min(min_seats, len(self.seats)):
            return None
        return reasons.failure(self.settings, "too_few" if self.leavers else "too_few_answered", self.leavers)

    def revising(self, name: str) -> Revising:
        """The event that a seat's `revise` causes."""
        self.following("revise")
        if self.places or not self.negotiation:
            return Revising(name, self.place_queries(name))
        pieces = valuing.pieces_to_revise(self, self.negotiation, name)
        return Revising(name, self.posing((name, Eval(*piece)) for piece in pieces))

    def concluding(self, result: Result) -> Ended | Revised:
        """The event that records the outcome of a `Conclusion`."""
        return Revised(dict(result)) if self.negotiation else Ended("finished", dict(result))

    def conclusion(self, division: Division, promise: str, mlrp_granted: bool) -> Conclusion:
        """What the answers that stand say of a division. It needs nothing of the protocol."""
        assert self.start is not None
        table = self._table({})
        evidence = Evidence(
            promise, table.precision, self.problem, table.seats, division.shares, table.cannot, mlrp_granted
        )
        own_answers = {
            seat.name: self.knowledge_of(seat.knowledge.manner, seat.standing.answers(stand_in=False))
            for seat in self.remaining
            if seat.state == "stand-in" or seat.standing.neutral
        }
        left = [name for name, seat in self.seats.items() if seat.state == "left"]
        revision = self.negotiation.revision if self.negotiation else 0 if self.settings.negotiate else None
        return Conclusion(
            self.settings.protocol, division, evidence, own_answers, left, self.queries, self.round, revision
        )

    def after_trading(self, negotiation: Negotiation) -> Conclusion:
        """The shares as they stand, under the terms of the first result."""
        assert self.result
        shares, terms = tuple(negotiation.shares.values()), self.result["certificate"]
        return self.conclusion(
            Division(shares, by_first_piece(shares)), terms["promise"], terms["mlrp_granted"]
        )

    def _upgrading(self) -> Upgraded | None:
        if self.protocol:
            return Upgraded(self.version) if self.diverged else None
        return Upgraded(max(self._versions)) if self._versions else None

    def _questions(self) -> Asked | Revising | None:
        """What seats are asked by the session's rules, and not by its protocol."""
        for seat in self.seats.values():
            if self.phase == "collecting" and self.awaits_queries(seat):
                return Asked(1, self.place_queries(seat.name))
            if seat.withheld and not seat.draft and self.may_revise(seat):
                return self.revising(seat.name)
        return None

    def _opening(self, protocol: Protocol) -> Started:
        seats = self.remaining
        # Two rounded values can differ by one step for no reason, so one step cannot be promised.
        two_steps = 2 * max(seat.knowledge.resolution for seat in seats)
        precision = self.settings.precision or min(max(protocol.default_precision, two_steps), COARSEST)
        return Started(tuple(seat.name for seat in seats), precision)

    def _due_in(self, negotiation: Negotiation) -> Due:
        """The `negotiating` rows of the table above. A new result comes before any other work."""
        if negotiation.stale:
            return self.after_trading(negotiation)
        if questions := self._questions():
            return questions
        if negotiation.redivision:
            return self._upgrading() or self._redividing(negotiation, negotiation.redivision.id)
        if self.places or not negotiation.measuring:
            return None
        points = ends_of(list(negotiation.shares.values()))
        idle = [seat for seat in self.remaining if not (seat.open or seat.withheld)]
        queries = self.posing(
            (seat.name, Eval(*piece)) for seat in idle for piece in seat.knowledge.missing(points)
        )
        return Asked(self.round + 1, queries, audit=True) if queries else None

    def _redividing(self, negotiation: Negotiation, offer: int) -> Due:
        if not self.protocol:
            return Proposed(offer, code="protocol_error")
        # An unfinished revision holds up only a protocol that may have to ask that seat.
        if any(
            (seat.open and not (self.places and seat.draft))
            or (seat.withheld and seat.state == "playing" and not self.places)
            for seat in self.remaining
        ):
            return None
        if not isinstance(step := self._step(self.protocol, audit=True), Division):
            return step
        shares = dict(zip(negotiation.shares, map(joined, step.shares), strict=True))
        return (
            Proposed(offer, code=reasons.NO_CHANGE)
            if shares == negotiation.shares
            else Proposed(offer, shares)
        )

    def _table(self, options: Mapping[str, Any]) -> Table:
        assert self.start is not None
        seats, problem, negotiation = self.remaining, self.problem, self.negotiation
        if negotiation and negotiation.redivision and (negotiation.begun or problem.rules):
            problem = replace(
                problem, standing=Standing(tuple(negotiation.shares.values()), negotiation.begun)
            )
        return Table(
            [seat.knowledge for seat in seats],
            self.start.precision,
            problem,
            options,
            [seat.cannot(self.places) for seat in seats] if self.places else (),
        )

    def _options(self, protocol: Protocol) -> dict[str, Any]:
        """As this version of the protocol declares them. They are stored as JSON, which keeps no types."""
        try:
            return protocol.options_from(checked_options(protocol, self.settings.options))
        except Refusal as refusal:
            raise ProtocolError("protocol_error", f"it no longer takes the option {refusal.field}") from None

    def _step(self, protocol: Protocol, audit: Audit) -> Asked | Think | Division:
        """The protocol's next step, once it has taken in whatever has been answered or planned since."""
        if self.queries > MAX_QUERIES or self._plans > MAX_PLANS:
            raise ProtocolError(
                "protocol_error", f"it went past {MAX_QUERIES:,} queries or {MAX_PLANS:,} plans"
            )
        if self._run is None or self._run_of != self.restarts:
            table = replace(self._table(self._options(protocol)), notes=self.notes)
            self._run = Run(protocol, table, audit)
            self._run_of = self.restarts
        elif self._asked or self._planned:
            self._run.resume(self._planned)
        self._asked, self._planned = False, None
        if not isinstance(step := self._run.step, Ask):
            return step
        names = self._run.table.problem.names
        queries = self.posing([(names[seat], query) for seat, query in step.queries])
        return Asked(self.round + 1, queries, self._run.auditing)
