"""An envy-free division among three seats, in at most five cuts.

The first seat cuts thirds. The second trims its favourite to tie with its next best. The third chooses,
then the second (which must take the trimmed piece if it is left), then the first. Of the second and
third, the one without the trimmed piece cuts the trimmings in three; the other chooses, then the first.
"""

from itertools import pairwise

from .. import moves
from ..combine import Award, gather
from ..protocol import Division, Protocol, Steps, Table
from ..queries import Eval, Piece, Trim

_CUTTER, _TRIMMER, _CHOOSER = range(3)

_NOISE = 1e-14  # favourites this close are tied, and a trimming would be a crumb


def run(table: Table) -> Steps[Division]:
    thirds = yield from _thirds(table, _CUTTER, (0.0, 1.0))
    if table.can_move(_TRIMMER, trim := Trim(tuple(thirds))):
        return gather(3, (yield from _trim_and_choose(table, trim)))
    values = yield from table.ask([(_TRIMMER, Eval(*piece)) for piece in thirds])
    (_, worst), (target, second), (most, (start, end)) = sorted(zip(values, thirds, strict=True))
    cut = end if most - target <= _NOISE else min((yield from table.cut(_TRIMMER, start, target)), end)
    pieces = [(start, cut), second, worst]
    chosen = yield from moves.favourite(table, _CHOOSER, pieces)
    awards = [(_CHOOSER, pieces.pop(chosen)), (_TRIMMER, pieces[0]), (_CUTTER, pieces[1])]
    taker, divider = (_CHOOSER, _TRIMMER) if chosen == 0 else (_TRIMMER, _CHOOSER)
    return gather(3, awards + (yield from _share_trimmings(table, (cut, end), taker, divider)))


def _trim_and_choose(table: Table, trim: Trim) -> Steps[list[Award]]:
    """The same with a trimmer who gives no values, and so has to choose like the others."""
    point = yield from table.move(_TRIMMER, trim)
    whole = trim.piece_at(point)
    trimmed = (whole[0], point) if whole else None
    pieces = [trimmed if trimmed and piece is whole else piece for piece in trim.pieces]
    first = pieces.pop((yield from moves.favourite(table, _CHOOSER, pieces)))
    left_over = trimmed is not None and trimmed in pieces
    second = pieces.pop(
        pieces.index(trimmed)
        if trimmed and left_over
        else (yield from moves.favourite(table, _TRIMMER, pieces))
    )
    taker, divider = (_TRIMMER, _CHOOSER) if left_over else (_CHOOSER, _TRIMMER)
    rest = yield from _share_trimmings(table, (point, whole[1] if whole else point), taker, divider)
    return [(_CHOOSER, first), (_TRIMMER, second), (_CUTTER, pieces[0]), *rest]


def _share_trimmings(table: Table, trimmings: Piece, taker: int, divider: int) -> Steps[list[Award]]:
    if trimmings[0] == trimmings[1]:
        return []
    pieces, awards = (yield from _thirds(table, divider, trimmings)), []
    for seat in (taker, _CUTTER):
        awards.append((seat, pieces.pop((yield from moves.favourite(table, seat, pieces)))))
    return [*awards, (divider, pieces[0])]


def _thirds(table: Table, seat: int, piece: Piece) -> Steps[list[Piece]]:
    start, end = piece
    marks = yield from moves.marks(table, seat, piece, (1, 2), 3)
    return list(pairwise([start, *sorted(min(mark, end) for mark in marks), end]))


PROTOCOL = Protocol(
    name="selfridge-conway",
    run=run,
    promise="envy-free",
    summary="Cut thirds, trim the best, choose, then share the trimmings. A share may be two pieces.",
    assumptions="None.",
    citation="Selfridge and Conway (about 1960), in Robertson and Webb, Cake-Cutting Algorithms (1998)",
    min_seats=3,
    max_seats=3,
    options=moves.OPTIONS,
)
