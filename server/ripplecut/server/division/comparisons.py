"""What a move shows of a truthful seat's valuation: no values, only how pieces compare.

Whoever chooses a piece shows that each of the others is worth no more. A trim shows that the trimmed
piece ties with one of the others, but not with which, so a move shows that one of several cases holds.
"""

from itertools import pairwise
from typing import NamedTuple

from .constraints import Constraints, Limit
from .queries import Choose, Mark, Move, Piece, Trim

_WHOLE = (0.0, 1.0)
_TIE = 1e-12
"""Seats may treat values this close as equal."""


class Comparison(NamedTuple):
    """`piece` is worth at most `ratio` times as much as `other`."""

    piece: Piece
    ratio: float
    other: Piece

    def slack(self, noise: float) -> float:
        return (noise + _TIE) * (1 + self.ratio)

    def limits(self, known: Constraints, noise: float) -> list[Limit]:
        """The bounds that follow for the two pieces from what is known of each."""
        (start, end), (first, last), slack = self.piece, self.other, self.slack(noise)
        if start >= end:
            return []
        if first >= last:
            return [(start, end, slack)]
        least = (known.bounds(start, end)[0] - slack) / self.ratio
        return [(start, end, self.ratio * known.bounds(first, last)[1] + slack), (last, first, -least)]

    def excess(self, known: Constraints, noise: float) -> float:
        """By how much it must fail. It can hold only if this is not positive."""
        least = known.bounds(*self.piece)[0] if self.piece[0] < self.piece[1] else 0.0
        most = known.bounds(*self.other)[1] if self.other[0] < self.other[1] else 0.0
        return least - self.ratio * most - self.slack(noise)


Case = list[Comparison]


def cases(move: Move, reply: float, reach: float) -> list[Case]:
    """All the comparisons of at least one case hold. A point may be up to `reach` from the one meant."""
    if isinstance(move, Mark):
        return [_marked(move, reply, reach)]
    if isinstance(move, Choose):
        return [_chosen(move, int(reply))]
    # To pass is to trim the best piece by nothing, or by too little to show.
    trimmed = move.piece_at(reply)
    trims = [(trimmed, reply)] if trimmed else [(piece, piece[1]) for piece in move.pieces]
    return [case for piece, point in trims for case in _trimmed(move, piece, point, reach)]


def _marked(mark: Mark, point: float, reach: float) -> Case:
    start, end, whole = mark.start, mark.end, (mark.start, mark.end)
    before, after = max(point - reach, start), min(point + reach, end)
    left, right = mark.part[0] / mark.part[1], 1 - mark.part[0] / mark.part[1]
    return [
        Comparison((start, before), left, whole),
        Comparison(whole, 1 / left, (start, after)),
        Comparison((after, end), right, whole),
        Comparison(whole, 1 / right, (before, end)),
    ]


def _chosen(choose: Choose, index: int) -> Case:
    mine, whole = choose.pieces[index], (choose.start, choose.end)
    others = [piece for k, piece in enumerate(choose.pieces) if k != index]
    case = [Comparison(piece, 1.0, mine) for piece in others]
    # These follow from those, but bounds on one piece at a time would not find them.
    if all(left[1] == right[0] for left, right in pairwise(choose.pieces)):
        case += [Comparison(whole, len(choose.pieces), mine)]
    return case + [Comparison(piece, 0.5, whole) for piece in others]


def _trimmed(trim: Trim, piece: Piece, point: float, reach: float) -> list[Case]:
    start, end = piece
    shorter, longer = (start, max(point - reach, start)), (start, min(point + reach, end))
    if trim.value is not None:
        enough = [Comparison(_WHOLE, 1 / trim.value, longer)] if point < end else []
        return [[Comparison(shorter, trim.value, _WHOLE), *enough]]
    others = list(trim.pieces)
    others.remove(piece)
    best = [Comparison(other, 1.0, longer) for other in others]
    return [[*best, Comparison(shorter, 1.0, tied)] for tied in others]
