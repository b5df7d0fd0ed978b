"""The messages that seats and the server exchange, over websockets and MQTT alike.

Decoding is strict about types (no NaN, and no strings or booleans for numbers) and ignores unknown fields.
"""

from typing import Annotated, Any, Literal

import msgspec
from msgspec import UNSET, Meta, Struct, UnsetType

MAX_NOTE = 2000
"""Characters in a note."""
MAX_CHOICES = 1000

Shares = dict[str, list[tuple[float, float]]]
"""For each seat in a trade, the pieces of its whole new share."""
Note = Annotated[str, Meta(max_length=MAX_NOTE)]


class _Message(Struct, tag_field="type", omit_defaults=True):
    pass


class Question(Struct, omit_defaults=True):
    """A query on the wire. An eval has `end` and a cut has `value`. The other kinds are in `moves.py`."""

    id: int
    kind: Literal["eval", "cut", "mark", "trim", "choose"]
    start: float
    end: float | None = None
    value: float | None = None
    range: tuple[float, float] | None = None
    pieces: tuple[tuple[float, float], ...] | None = None
    part: tuple[int, int] | None = None


class Reply(Struct, omit_defaults=True):
    """An answer on the wire: `value` for an eval, `choice` for a choose, and otherwise `point`."""

    id: int
    value: float | None = None
    point: float | None = None
    cannot: bool = False
    """With whole cells: this seat must never get the cell."""
    derived: bool = False
    """A seat that rounds has only added up its earlier answers, so this value is no new measurement."""
    choice: Annotated[int, Meta(ge=0, le=MAX_CHOICES)] | None = None


class Answered(Struct, omit_defaults=True):
    """An answer that stands, with its question."""

    query: Question
    reply: float
    cannot: bool = False


class Hello(_Message, tag="hello"):
    token: Annotated[str, Meta(max_length=256)]
    resolution: Annotated[float, Meta(ge=0, le=0.5)] = 0.0
    position_resolution: Annotated[float, Meta(ge=0, le=0.5)] | None = None
    """The step of its points, where that is not the step of its values."""
    moves: bool = False
    """It can mark, trim and choose. Without this it is asked only evals and cuts."""


class Answers(_Message, tag="answer"):
    answers: Annotated[list[Reply], Meta(min_length=1)]


class Retract(_Message, tag="retract"):
    id: int


class Revise(_Message, tag="revise"):
    """Ask me again. The old answers stand until the last of the new ones is in."""


class Offer(_Message, tag="offer"):
    shares: Shares
    note: Note = ""
    key: Annotated[str, Meta(max_length=64)] = ""
    """The maker's own name for the offer. Sent again with the same key, it is never made twice."""


class Cover(_Message, tag="cover"):
    """Put places up for anyone who may take them. The first to accept gets them all."""

    places: Annotated[list[int], Meta(min_length=1)]
    note: Note = ""
    key: Annotated[str, Meta(max_length=64)] = ""


class Vote(_Message, tag="vote"):
    offer: int
    accept: bool


class Suggest(_Message, tag="suggest"):
    pass


class Redivide(_Message, tag="redivide"):
    """Run the protocol again on the answers that stand, and offer its division to everyone."""

    note: Note = ""


class Verdict(_Message, tag="verdict"):
    verdict: Literal["accept", "object"]
    note: Note = ""


class Ping(_Message, tag="ping"):
    pass


class Bye(_Message, tag="bye"):
    """An MQTT seat's last will, since the server cannot see its connection drop."""


class Welcome(_Message, tag="welcome", omit_defaults=False):
    session: str
    seat: str
    status: str
    title: str = ""
    cake: dict[str, Any] = {}
    protocol: str = ""
    promise: str = ""
    seats: list[str] = []
    resolution: float = 0.0
    answered: list[Answered] = []
    rules: dict[str, Any] = {}
    """`entitlements` by name, `burden`, `max_pieces`, `min_length`, `balanced`, `closes`, `sealed`,
    `retract` and `negotiate`."""


class Ask(_Message, tag="ask"):
    round: int
    queries: list[Question]
    expires_in: float | None = None
    revising: bool = False
    """These belong to a revision, so their answers are not held against the standing ones."""


class Ack(_Message, tag="ack"):
    ids: list[int]
    final: int | None = None
    """With `retract: "round"`: the answers up to this round can no longer be taken back."""


class Retracted(_Message, tag="retracted"):
    id: int


class Withdrawn(_Message, tag="withdrawn"):
    ids: list[int]


class Error(_Message, tag="error"):
    code: str
    message: str
    id: int | None = None
    range: tuple[float, float] | None = None
    conflicts: list[Answered] | None = None


class Result(_Message, tag="result"):
    status: str
    result: dict[str, Any] | None = None
    reason: str | None = None
    digest: str | None = None
    reason_code: str | None = None


class Progress(_Message, tag="progress", omit_defaults=False):
    """With whole cells, until the result: who has valued every cell, and who has not."""

    answered: list[str]
    waiting: list[str]


class Replan(Struct):
    """A change that the host has made, or offers."""

    first_cell: int
    sentences: list[str]
    """The rules that it adds or lifts, in words."""
    joins: list[str]
    leaves: list[str]
    note: str
    decided: bool
    """It needs no votes, since the session has `host_decides`."""
    closed: list[int] = []
    """The places that are closed once it is adopted."""


class Offered(_Message, tag="offered", omit_defaults=False):
    """An open offer. It comes again whenever a vote or a revision changes it."""

    offer: int
    by: str
    shares: Shares
    note: str = ""
    gain: float | None = None
    """By the receiver's own answers, or None where they leave it open. More is better."""
    gain_range: tuple[float, float] | None = None
    """The least and the most that the gain can be, where it is open."""
    waiting: list[str] = []
    """The seats whose votes are still needed."""
    redivision: bool = False
    """The protocol made it, so even the seat that asked for it has to vote."""
    key: str = ""
    """For the maker alone."""
    begun: bool | UnsetType = UNSET
    """It moves a cell that has begun. This and the next two are left out, and falsy, unless they apply."""
    anyone: bool | UnsetType = UNSET
    """It is put up for anyone who may take it, and the first to accept gets it."""
    replan: Replan | UnsetType = UNSET


class Settled(_Message, tag="settled"):
    offer: int
    outcome: Literal["adopted", "declined", "withdrawn", "lapsed"]
    reason: str | None = None
    """Why dividing again led to no offer, or that time has overtaken this one."""
    key: str = ""


class Trade(Struct):
    shares: Shares
    gain: float


class Suggestions(_Message, tag="suggestions"):
    trades: list[Trade]


class Adoption(Struct, omit_defaults=True):
    """A trade that was made, as everyone may see it."""

    revision: int
    by: str
    before: Shares
    shares: Shares
    begun: bool = False
    replan: Replan | None = None


class Agreement(_Message, tag="agreement", omit_defaults=False):
    """Where a negotiation stands. It follows the first result, and comes again with every change."""

    agreed: bool
    closed: bool
    verdicts: dict[str, Verdict]
    history: list[Adoption]
    redividing: str | None = None
    """The seat that asked to divide again, while the protocol runs."""
    redivision: int | None = None
    """The number that its offer will have. Any seat can call it off by voting against it."""
    begun: int | UnsetType = UNSET
    """How many cells have begun, if any."""
    gone: list[str] | UnsetType = UNSET
    """The seats that have left the group, if any."""
    tried: int | UnsetType = UNSET
    """How many re-plans the host of a sealed session has tried out and not carried through, if any."""


class Pong(_Message, tag="pong"):
    pass


Move = Answers | Retract | Revise | Offer | Cover | Vote | Suggest | Redivide | Verdict
"""What a seat says to its session."""
SeatMessage = Hello | Move | Ping | Bye
News = Progress | Offered | Settled | Suggestions | Agreement
ServerMessage = Welcome | Ask | Ack | Retracted | Withdrawn | Error | Result | Pong | News

from_seat: msgspec.json.Decoder[SeatMessage] = msgspec.json.Decoder(SeatMessage)
from_server: msgspec.json.Decoder[ServerMessage] = msgspec.json.Decoder(ServerMessage)


def encode(message: SeatMessage | ServerMessage) -> str:
    return msgspec.json.encode(message).decode()
