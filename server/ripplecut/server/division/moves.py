"""Steps that the classic protocols share. A seat that cannot make a move is asked for values instead."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import StrictBool

from ..errors import Refusal
from .problem import Problem
from .protocol import Option, Steps, Table
from .queries import Choose, Cut, Eval, Mark, Piece

MOST_SEATS = 20
"""Each answer is checked against all of its seat's moves, and they grow with the seats."""

OPTIONS = {
    "moves": Option(StrictBool, False, "Seats that can do so cut, trim and choose, and give no values.")
}


def check(problem: Problem, precision: float, options: Mapping[str, Any]) -> None:
    if options["moves"] and problem.n > MOST_SEATS:
        raise Refusal("moves", f"can be made by at most {MOST_SEATS} seats")


def marks(table: Table, seat: int, piece: Piece, parts: Sequence[int], of: int) -> Steps[list[float]]:
    """Where a seat puts each of `parts` in `of` of a piece's worth. Rounding can put a cut past its end."""
    moves = [Mark(*piece, (part, of)) for part in parts]
    if all(table.can_move(seat, move) for move in moves):
        return (yield from table.ask([(seat, move) for move in moves]))
    worth = yield from table.eval(seat, *piece)
    return (yield from table.ask([(seat, Cut(piece[0], worth * part / of)) for part in parts]))


def chosen(table: Table, seat: int, pieces: Sequence[Piece]) -> Steps[int | None]:
    """The index of the piece that a seat chooses, or None if it cannot make that move."""
    # In any other order, they could give away how another seat ranked them.
    move = Choose(tuple(sorted(pieces)))
    if not table.can_move(seat, move):
        return None
    return pieces.index(move.pieces[int((yield from table.move(seat, move)))])


def favourite(table: Table, seat: int, pieces: Sequence[Piece]) -> Steps[int]:
    if (index := (yield from chosen(table, seat, pieces))) is not None:
        return index
    values = yield from table.ask([(seat, Eval(*piece)) for piece in pieces])
    return values.index(max(values))
