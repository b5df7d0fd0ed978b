"""The two Robertson-Webb queries, and the moves, on a cake [0, 1] that is worth 1 to everyone."""

from itertools import chain, pairwise

from msgspec import Struct

Piece = tuple[float, float]
Share = tuple[Piece, ...]


class Eval(Struct, frozen=True, tag="eval", tag_field="kind"):
    """What is [start, end] worth?"""

    start: float
    end: float


class Cut(Struct, frozen=True, tag="cut", tag_field="kind"):
    """Which is the leftmost y where [start, y] is worth `value`? It is 1 if there is none."""

    start: float
    value: float


class Mark(Struct, frozen=True):
    """Cut [start, end]. Truthfully, `part[0]` in `part[1]` of its worth lies to the left."""

    start: float
    end: float
    part: tuple[int, int]


class _Among(Struct, frozen=True):
    pieces: tuple[Piece, ...]
    """From left to right."""

    @property
    def start(self) -> float:
        return self.pieces[0][0]

    @property
    def end(self) -> float:
        return self.pieces[-1][1]


class Trim(_Among, frozen=True):
    """Shorten one of the pieces, so that it ends at the reply, or `PASS`.

    Truthfully, the best piece is trimmed until it is worth `value`, or with none until it ties with the next.
    """

    value: float | None = None

    def piece_at(self, point: float) -> Piece | None:
        """The piece that a reply trims, if any."""
        return next((piece for piece in self.pieces if piece[0] <= point < piece[1]), None)


class Choose(_Among, frozen=True):
    """Take one of the pieces. The reply is its index, from 0."""


PASS = 1.0
Move = Mark | Trim | Choose
Query = Eval | Cut | Move


class Manner(Struct, frozen=True):
    """How a seat answers: the steps that it rounds to, and whether it can make moves."""

    value_step: float = 0.0
    position_step: float = 0.0
    moves: bool = False

    @classmethod
    def of(cls, resolution: float, position_resolution: float | None = None, moves: bool = False) -> "Manner":
        return cls(resolution, resolution if position_resolution is None else position_resolution, moves)

    def no_finer_than(self, other: "Manner") -> "Manner":
        return Manner(
            max(self.value_step, other.value_step),
            max(self.position_step, other.position_step),
            self.moves and other.moves,
        )


EXACT = Manner()


def is_well_formed(move: Move) -> bool:
    if isinstance(move, Mark):
        return 0 <= move.start <= move.end <= 1 and 0 < move.part[0] < move.part[1]
    points = [0.0, *chain.from_iterable(move.pieces), 1.0]
    target = move.value if isinstance(move, Trim) else None
    enough = len(move.pieces) > 1 if target is None else len(move.pieces) == 1 and 0 < target <= 1
    return enough and all(a <= b for a, b in pairwise(points))
