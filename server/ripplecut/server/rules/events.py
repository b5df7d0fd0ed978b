"""Everything that can happen in a session. The sequence of these events is the session."""

from typing import Any, Literal

from msgspec import Struct

from ..division.protocol import Plan
from ..division.queries import Cut, Eval, Query


class _Event(Struct, tag_field="type", omit_defaults=True, frozen=True):
    pass


class Joined(_Event, tag="join", frozen=True):
    """A seat's first hello, or a later one with another resolution."""

    seat: str
    resolution: float


class Started(_Event, tag="start", frozen=True):
    """The protocol starts, or starts again among those who remain. Open queries lapse."""

    seats: tuple[str, ...]
    precision: float


class Planned(Plan, tag="plan", tag_field="type", frozen=True):
    """A solver's proposal."""

    @classmethod
    def of(cls, plan: Plan) -> "Planned":
        return cls(tuple(map(float, plan.cuts)), tuple(map(int, plan.order)), tuple(map(float, plan.numbers)))

    @property
    def plan(self) -> Plan:
        return Plan(self.cuts, self.order, self.numbers)


class Posed(Struct, omit_defaults=True, frozen=True):
    """A query with its id and its seat."""

    id: int
    seat: str
    kind: Literal["eval", "cut"]
    start: float
    end: float | None = None
    value: float | None = None

    @classmethod
    def of(cls, id: int, seat: str, query: Query) -> "Posed":
        if isinstance(query, Eval):
            return cls(id, seat, "eval", float(query.start), end=float(query.end))
        return cls(id, seat, "cut", float(query.start), value=float(query.value))

    @property
    def query(self) -> Query:
        return (
            Eval(self.start, self.end or 0.0) if self.kind == "eval" else Cut(self.start, self.value or 0.0)
        )

    def fields(self, reply: float) -> tuple[float | None, float | None]:
        """A reply as the `value` and the `point` of an answer."""
        return (reply, None) if self.kind == "eval" else (None, reply)


class Asked(_Event, tag="ask", frozen=True):
    round: int
    queries: tuple[Posed, ...]
    audit: bool = False


class Answered(_Event, tag="answer", frozen=True):
    seat: str
    id: int
    value: float | None = None
    point: float | None = None
    stand_in: bool = False
    inconsistent: bool = False

    @property
    def reply(self) -> float:
        return (self.point if self.value is None else self.value) or 0.0


class Retracted(_Event, tag="retract", frozen=True):
    """A seat takes an answer back, and the same question opens under the id `again`."""

    seat: str
    id: int
    again: int


class TimedOut(_Event, tag="timeout", frozen=True):
    seat: str


class TakenOver(_Event, tag="takeover", frozen=True):
    """A bot answers for this seat from now on, as its stand-in."""

    seat: str


class Ended(_Event, tag="result", frozen=True):
    status: Literal["finished", "failed", "cancelled"]
    result: dict[str, Any] | None = None
    reason: str | None = None


SERVER_FAULT = Ended("failed", reason="an error in the server stopped it; every answer is kept")

Event = Joined | Started | Planned | Asked | Answered | Retracted | TimedOut | TakenOver | Ended
