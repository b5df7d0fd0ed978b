"""What a protocol is: a generator that asks, thinks, and in the end returns a division.

A protocol must take the same steps on every machine, because recovery and replay run it again. So its
own code keeps to arithmetic that IEEE 754 fixes (+, -, *, /, sqrt, comparisons, `math.fsum`; not the
built-in `sum`, which changed in Python 3.12). Whatever else it computes, and whatever is slow, goes
through `Table.think`, whose outcome is recorded in the transcript.

A protocol may be started afresh on a table that already holds answers, after a seat has left or has
taken an answer back. What those answers fix is then supplied without asking.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar, cast

from msgspec import Struct

from .knowledge import Knowledge
from .notes import Chapter, Drawn, Note, Told, Valued
from .problem import Problem
from .queries import Cut, Eval, Move, Piece, Query, Share

T = TypeVar("T")

CELL_SETTINGS = ("cells", "entitlement", "burden", "max_pieces", "min_length", "balanced", "posts", "rules")
"""The parts of a problem that a protocol must say it honours. The certificate knows them for cells only."""


class Plan(Struct, frozen=True, omit_defaults=True):
    """What a solver proposes. It is recorded, so all numbers must be finite."""

    cuts: tuple[float, ...] = ()
    """The proposed cuts, left to right, without 0 and 1."""
    order: tuple[int, ...] = ()
    """The seat that gets each piece, left to right."""
    numbers: tuple[float, ...] = ()
    """Anything else that the protocol needs from its solver."""


@dataclass(frozen=True, slots=True)
class Ask:
    """One round: queries, each with the seat that it goes to."""

    queries: Sequence[tuple[int, Query]]


@dataclass(frozen=True, slots=True)
class Think:
    """Work for a solver, which may run in another process: `solve` must be picklable."""

    solve: Callable[[], Plan]
    accepts: Callable[[Plan, Plan], bool] | None = None
    """Given a recorded plan and a recomputed one that is not close to it: is the recorded one as good?"""
    seconds: float | None = None
    """For a search that a clock stops: its time limit. No replay can repeat it, so its plan is taken."""


Steps = Generator[Ask | Think, Any, T]


@dataclass(frozen=True)
class Division:
    """A protocol's outcome. The shares, one for each seat, tile the cake; whole cells may be left over."""

    shares: tuple[Share, ...]
    order: tuple[int, ...]
    """The seats, in the order that the protocol worked with."""
    explanation: str | None = None
    """Why the promise may not be met. Every seat reads this, so it quotes nobody's answers."""

    @classmethod
    def connected(
        cls, order: Sequence[int], cuts: Sequence[float], explanation: str | None = None
    ) -> "Division":
        """Give the pieces between the n - 1 `cuts` to the seats of `order`, left to right."""
        pieces = dict(zip(order, pairwise([0.0, *map(float, cuts), 1.0]), strict=True))
        shares = tuple((piece,) if piece[0] < piece[1] else () for _, piece in sorted(pieces.items()))
        return cls(shares, tuple(map(int, order)), explanation)

    def points(self) -> list[float]:
        """Every end of a piece, from 0 to 1."""
        return ends_of(self.shares)


def ends_of(shares: Sequence[Share]) -> list[float]:
    """Every end of a piece of these shares, with 0 and 1, in order."""
    return sorted({0.0, 1.0, *(x for share in shares for piece in share for x in piece)})


class Option(NamedTuple):
    """A setting that one protocol declares for itself. It steers the steps, and never the certificate."""

    annotation: Any
    """The type of its values, with any limits in `Annotated`, as pydantic reads them."""
    default: Any
    description: str


@dataclass(frozen=True)
class Table:
    """All that a protocol can see and do. Seats are numbered from 0; call the methods with `yield from`."""

    seats: Sequence[Knowledge]
    precision: float
    problem: Problem
    options: Mapping[str, Any] = field(default_factory=dict)
    """The value of each of the protocol's own options."""
    cannot: Sequence[frozenset[int]] = ()
    """With whole cells, for each seat, the places that it must not get."""
    notes: list[Told] | None = None
    """Where notes go. There is none in live play, nor in a replay that only verifies."""

    @property
    def n(self) -> int:
        """The number of seats."""
        return len(self.seats)

    @property
    def resolution(self) -> float:
        """The coarsest seat's resolution."""
        return max(seat.resolution for seat in self.seats)

    @property
    def explaining(self) -> bool:
        """Whether anyone reads the notes. Work that is only for them can wait for this; no step may."""
        return self.notes is not None

    def chapter(self, title: str, words: str = "") -> None:
        """Begin a chapter of the replay. `words` say what it is for. This needs no `yield from`."""
        if self.notes is not None:
            self.notes.append(Chapter(title, words))

    def note(
        self,
        words: str,
        *blanks: Any,
        label: str = "",
        pieces: Drawn = (),
        compared: Drawn = (),
        span: Piece | None = None,
        order: Sequence[int] = (),
    ) -> None:
        """Tell a replay what the answers since the last note came to. This needs no `yield from`.

        `words` and the short `label` are format strings over `blanks`, with the further formats `seat`,
        `seats`, `point`, `piece` and `value`. The picture shows the `pieces` that seats hold, those that
        they have `compared` with them, a `span` of the cake that is being narrowed, and the seats in `order`.
        """
        if self.notes is not None:
            held, others = (tuple(self._valued(*each) for each in drawn) for drawn in (pieces, compared))
            self.notes.append(Note(words, blanks, label, held, others, span, tuple(order)))

    def _valued(self, seat: int, start: float, end: float, value: float | None = None) -> Valued:
        return Valued(seat, start, end, self.seats[seat].value(start, end) if value is None else value)

    def ask(self, queries: Sequence[tuple[int, Query]]) -> Steps[list[float]]:
        """Put queries to seats in one round. Those that earlier answers fix are not sent."""
        return cast(list[float], (yield Ask(list(queries))))

    def eval(self, seat: int, start: float, end: float) -> Steps[float]:
        """Ask one seat what [start, end] is worth."""
        return cast(float, (yield Ask([(seat, Eval(start, end))]))[0])

    def cut(self, seat: int, start: float, value: float) -> Steps[float]:
        """Ask one seat where a piece from `start` must end to be worth `value`."""
        return cast(float, (yield Ask([(seat, Cut(start, value))]))[0])

    def can_move(self, seat: int, move: Move) -> bool:
        """Whether a move can be asked for. One that the seat has made stands, whatever client it has now."""
        return self.seats[seat].manner.moves or self.seats[seat].has_answered(move)

    def move(self, seat: int, move: Move) -> Steps[float]:
        return cast(float, (yield Ask([(seat, move)]))[0])

    def measure(self, points: Sequence[float]) -> Steps[list[list[float]]]:
        """Learn what each piece between `points` (0 to 1, in order) is worth to every seat: [seat][piece]."""
        while queries := [
            (k, Eval(*piece)) for k, seat in enumerate(self.seats) for piece in seat.missing(points)
        ]:
            yield Ask(queries)
        return cast(list[list[float]], [seat.values(points) for seat in self.seats])

    def think(
        self,
        solve: Callable[[], Plan],
        accepts: Callable[[Plan, Plan], bool] | None = None,
        seconds: float | None = None,
    ) -> Steps[Plan]:
        """Run a solver, or take its recorded plan. See `Think`."""
        return cast(Plan, (yield Think(solve, accepts, seconds)))


@dataclass(frozen=True)
class Protocol:
    """A way to divide. `run` is a generator function, and `promise` names what the certificate checks."""

    name: str
    run: Callable[[Table], Steps[Division]]
    promise: str
    summary: str
    assumptions: str
    citation: str
    adaptive: bool = False
    min_seats: int = 2
    max_seats: int = 256
    default_precision: float = 1e-6
    options: Mapping[str, Option] = field(default_factory=dict)
    check: Callable[[Problem, float, Mapping[str, Any]], None] | None = None
    """Given the problem, the precision and the options, raises `Refusal` if it cannot run."""
    version: int = 1
    """Goes up whenever the same answers would lead to other steps."""
    assumes_mlrp: bool = False
    """Whoever chooses it takes MLRP for granted, so the certificate may too, unless the answers refute it."""
    settings: tuple[str, ...] = ()
    """Which of `CELL_SETTINGS` it honours."""

    def options_from(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Each of its options, as given or by default."""
        return {name: given.get(name, option.default) for name, option in self.options.items()}
