"""Everything that can happen in a session. The sequence of these events is the session."""

from collections.abc import Callable
from typing import Any, Literal, get_args

from msgspec import Struct

from ripplecut.client.messages import Question

from ..division.protocol import Plan
from ..division.queries import Manner, Piece, Query, Share
from .replies import query_in, question_for


class _Event(Struct, tag_field="type", omit_defaults=True, forbid_unknown_fields=True, frozen=True):
    """A field that this release does not know could change what an event means, so it is refused."""


class Joined(_Event, tag="join", frozen=True):
    """A seat's first hello, or a later one that answers in another manner."""

    seat: str
    resolution: float
    position_resolution: float | None = None
    moves: bool = False

    @classmethod
    def of(cls, seat: str, manner: Manner) -> "Joined":
        differs = manner.position_step != manner.value_step
        return cls(seat, manner.value_step, manner.position_step if differs else None, manner.moves)

    @property
    def manner(self) -> Manner:
        return Manner.of(self.resolution, self.position_resolution, self.moves)


class Started(_Event, tag="start", frozen=True):
    """The protocol starts, or starts again among those who remain. Open queries lapse."""

    seats: tuple[str, ...]
    precision: float


class Planned(Plan, tag="plan", tag_field="type", forbid_unknown_fields=True, frozen=True):
    """A solver's proposal. `order` indexes the latest `start`'s seats, and `numbers` is the protocol's own.

    For `one-round`, `order` has each place's owner, or -1.
    """

    @classmethod
    def of(cls, plan: Plan) -> "Planned":
        return cls(tuple(map(float, plan.cuts)), tuple(map(int, plan.order)), tuple(map(float, plan.numbers)))

    @property
    def plan(self) -> Plan:
        return Plan(self.cuts, self.order, self.numbers)


class Posed(Struct, omit_defaults=True, forbid_unknown_fields=True, frozen=True):
    """A query with its id and its seat."""

    id: int
    seat: str
    kind: Literal["eval", "cut", "mark", "trim", "choose"]
    start: float
    end: float | None = None
    value: float | None = None
    pieces: tuple[Piece, ...] | None = None
    part: tuple[int, int] | None = None

    @classmethod
    def of(cls, id: int, seat: str, query: Query) -> "Posed":
        asked = question_for(query)
        return cls(id, seat, asked.kind, asked.start, asked.end, asked.value, asked.pieces, asked.part)

    @property
    def query(self) -> Query:
        return query_in(self)

    @property
    def question(self) -> Question:
        return Question(self.id, self.kind, self.start, self.end, self.value, None, self.pieces, self.part)

    def answered(self, reply: float, **marks: bool) -> "Answered":
        if self.kind == "choose":
            return Answered(self.seat, self.id, choice=int(reply), **marks)
        value, point = self.fields(reply)
        return Answered(self.seat, self.id, value, point, choice=None, **marks)

    def fields(self, reply: float) -> tuple[float | None, float | None]:
        """A reply as the `value` and the `point` of an answer."""
        return (reply, None) if self.kind == "eval" else (None, reply)


class Asked(_Event, tag="ask", frozen=True):
    """A round of queries, each as on the wire, with its `seat`."""

    round: int
    queries: tuple[Posed, ...]
    audit: bool = False


class Answered(_Event, tag="answer", frozen=True):
    """An answer or a move, in one of `value`, `point` and `choice`."""

    seat: str
    id: int
    value: float | None = None
    point: float | None = None
    stand_in: bool = False
    inconsistent: bool = False
    cannot: bool = False
    derived: bool = False
    choice: int | None = None

    @property
    def reply(self) -> float:
        return self.value or self.point or self.choice or 0.0


class Retracted(_Event, tag="retract", frozen=True):
    """A seat takes an answer back, and the same question opens under the id `again`."""

    seat: str
    id: int
    again: int


class TimedOut(_Event, tag="timeout", frozen=True):
    """A seat has stayed silent for too long, and the session's `on_timeout` applies."""

    seat: str


class TakenOver(_Event, tag="takeover", frozen=True):
    """A bot answers for this seat from now on, as its stand-in."""

    seat: str


class Revising(_Event, tag="revise", frozen=True):
    """A seat is asked afresh. Its open queries lapse, and its old answers stand until all these have one."""

    seat: str
    queries: tuple[Posed, ...]


class Reissued(_Event, tag="reissue", frozen=True):
    """The seat has a new link, whose holder may be someone else. `forget` drops its answers."""

    seat: str
    forget: bool = False


class Upgraded(_Event, tag="upgrade", frozen=True):
    """The protocol starts afresh, at this version, from the answers that stand."""

    protocol_version: int


class Closed(_Event, tag="close", frozen=True):
    """Nobody else is waited for, or, after the result, nothing more is traded."""

    by: Literal["host", "date"]


class Ended(_Event, tag="result", frozen=True):
    """The `result`, or the `code` and `reason` for none. It is the last event, unless the seats trade."""

    status: Literal["finished", "failed", "cancelled"]
    result: dict[str, Any] | None = None
    reason: str | None = None
    """In the words of the release that wrote it. Only a host's own reason counts for anything."""
    code: str | None = None
    seats: tuple[str, ...] = ()
    detail: str | None = None


class Revised(_Event, tag="revision", frozen=True):
    """The result again, after a trade or new answers."""

    result: dict[str, Any]


class Offered(_Event, tag="offer", frozen=True):
    """A seat offers a trade. `suggested` says whether the server had suggested it, and is not checked."""

    offer: int
    seat: str
    shares: dict[str, Share]
    note: str = ""
    key: str = ""
    suggested: bool | None = None
    """Whether it is a trade that was suggested to the seat. None if the server remembers no suggestions."""


class Covering(_Event, tag="cover", frozen=True):
    """A seat puts places up, and the first who may take them and accepts gets them all."""

    offer: int
    seat: str
    places: tuple[int, ...]
    note: str = ""
    key: str = ""


class Moment(_Event, tag="moment", frozen=True):
    """By the server's clock, so many cells have begun and so many have ended."""

    at: str
    begun: int
    over: int


class Joiner(Struct, forbid_unknown_fields=True, frozen=True):
    name: str
    entitlement: float


class Replanned(_Event, tag="replan", frozen=True):
    """The host adds rules from `first_cell` on. `shares` has the new share of each seat that this changes."""

    offer: int
    by: Literal["host"]
    first_cell: int
    shares: dict[str, Share]
    rules: tuple[dict[str, Any], ...] = ()
    joins: tuple[Joiner, ...] = ()
    leaves: tuple[str, ...] = ()
    note: str = ""
    key: str = ""
    request: str = ""
    """A digest of what the host asked for, by which the same request is known again."""
    lifts: tuple[int, ...] = ()
    """Earlier rules, by their place in the settings, that end at `first_cell`."""


class Previewed(_Event, tag="preview", frozen=True):
    """The host of a sealed session was shown a re-plan. It changes nothing, but tells of the answers."""

    request: str
    rules: tuple[dict[str, Any], ...] = ()


class Recalled(_Event, tag="recall", frozen=True):
    """The host withdraws a re-plan."""

    offer: int


class Voted(_Event, tag="vote", frozen=True):
    """A vote on an offer. The last one that the offer needs adopts it."""

    offer: int
    seat: str
    accept: bool
    stand_in: bool = False


class Redividing(_Event, tag="redivide", frozen=True):
    """The protocol runs again, and its division will be the offer with this number."""

    offer: int
    seat: str
    note: str = ""


class Proposed(_Event, tag="proposal", frozen=True):
    """What dividing again led to: shares for everyone to vote on, or the code of the reason for none."""

    offer: int
    shares: dict[str, Share] | None = None
    code: str | None = None


class Suggested(_Event, tag="suggest", frozen=True):
    """A seat asked for suggestions. They change nothing, but tell it a little of the others' values."""

    seat: str


class Judged(_Event, tag="verdict", frozen=True):
    """A seat accepts the division, or objects to it."""

    seat: str
    verdict: Literal["accept", "object"]
    note: str = ""
    stand_in: bool = False


SeatsMove = Offered | Covering | Voted | Redividing | Suggested | Judged
Bargaining = SeatsMove | Proposed | Replanned | Previewed | Recalled | Moment
Event = (Joined | Started | Planned | Asked | Answered | Retracted | TimedOut | TakenOver | Ended) | (
    Revising | Reissued | Upgraded | Closed | Revised | Bargaining
)
Handlers = dict[type, Callable[[Any, Any], Event | None]]
"""For each kind of event, what applies it to a state. It may return the event as it is to be recorded."""
TYPES: dict[type, str] = {kind: kind.__struct_config__.tag for kind in get_args(Event)}
"""Each event's `type` in a transcript."""
