"""One piece each with no envy beyond one cell, for goods and equal entitlements.

This is the proof in Igarashi's *How to Cut a Discrete Cake Fairly* (2023), run as an algorithm. Knives move
by half cells: at 2k a knife is just before cell k, and at 2k + 1 it covers that cell. Each position of the
knives is shown to one seat, which names the piece that it likes best. By Sperner's lemma there is a simplex
of n positions, half a step apart, at which the n seats name n different pieces. Pieces are valued so that
the cells under its knives can be handed out with no envy beyond one cell.
"""

from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints
from .deadline import Deadline

Knives = list[int]
"""n + 1 positions, from 0 to 2m. Piece j lies between knives j and j + 1."""


def one_piece_each(values: Floats, deadline: Deadline) -> Ints | None:
    """Such an allocation, or None if the time runs out. The walk grows quickly with the number of seats.

    It is made on coarse cells first, since a short walk on each grid beats a long one on the last.
    """
    n, m = values.shape
    totals, grids = np.c_[np.zeros(n), np.cumsum(values, axis=1)], [m]
    while grids[0] > 2 * n:
        grids.insert(0, (grids[0] + 1) // 2)
    places = np.arange(n + 1) / n
    for cells in grids:
        rows = totals[:, np.arange(cells + 1) * m // cells].tolist()
        simplex = _walk(rows, np.round(places * 2 * cells).astype(int).tolist(), deadline)
        if simplex is None:
            return None
        places = np.mean(simplex, axis=0) / (2 * cells)
    assert simplex is not None
    takers = sorted(simplex, key=lambda knives: _favourite(rows, knives))
    return np.repeat([sum(knives) % n for knives in takers], np.diff(_round(simplex)))


def _favourite(totals: list[list[float]], knives: Knives) -> int:
    """The piece named by the seat that is shown these knives. It is never one with no width."""
    total, last = totals[sum(knives) % len(totals)], len(totals) - 1
    favourite, most = 0, -1.0
    for piece, (left, right) in enumerate(pairwise(knives)):
        if left == right:
            continue
        first, end = left >> 1, right >> 1
        if piece == 0:
            value = total[end]
        elif first == end:
            value = 0.0
        elif right & 1 and piece < last:  # with the covered cell, but without the better of its ends
            value = min(total[end] - total[first], total[end + 1] - total[first + 1])
        else:  # without its first cell
            value = total[end] - total[first + 1]
        if value > most:
            favourite, most = piece, value
    return favourite


def _shrink(knives: Knives, piece: int, steps: int = 1) -> Knives:
    """Give half a cell of a piece to the next one, or of the last piece to the first."""
    if piece == len(knives) - 2:
        return [0, *(knife + steps for knife in knives[1:-1]), knives[-1]]
    return [*knives[: piece + 1], knives[piece + 1] - steps, *knives[piece + 2 :]]


def _walk(totals: list[list[float]], start: Knives, deadline: Deadline) -> list[Knives] | None:
    """Van der Laan and Talman's path to a simplex where every piece is named: it shrinks the named ones.

    Vertex k + 1 is vertex k with piece `steps[k]` shrunk. The first is `start`, with each piece j shrunk
    `shrunk[j]` times.
    """
    n, vertices, names = len(totals), [start], [_favourite(totals, start)]
    steps: list[int] = []
    shrunk, newest = [0] * n, 0
    while not deadline.passed:
        name = names[newest]
        if name not in steps:
            if len(vertices) == n:
                return vertices
            steps.append(name)
            newest, vertex = len(vertices), _shrink(vertices[-1], name)
        else:
            old = next(k for k, other in enumerate(names) if other == name and k != newest)
            while old == len(steps) and not shrunk[steps[-1]]:  # back to a face with fewer pieces
                del vertices[old], names[old]
                old = names.index(steps.pop())
            if old == 0:
                shrunk[steps[0]] += 1
                steps.append(steps.pop(0))
                newest, vertex = len(steps), _shrink(vertices[-1], steps[-1])
            elif old == len(steps):
                shrunk[steps[-1]] -= 1
                steps.insert(0, steps.pop())
                newest, vertex = 0, _shrink(vertices[0], steps[0], -1)
            else:
                steps[old - 1], steps[old] = steps[old], steps[old - 1]
                newest, vertex = old, _shrink(vertices[old - 1], steps[old - 1])
            del vertices[old], names[old]
        vertices.insert(newest, vertex)
        names.insert(newest, _favourite(totals, vertex))
    return None


def _round(simplex: list[Knives]) -> list[int]:
    """The cuts between cells. From the left, each piece takes the cell under its right knife or leaves it."""
    n, cuts = len(simplex), [0]
    for knife in range(1, n):
        places = {(knives[knife - 1], knives[knife]) for knives in simplex}
        before, cell = (min(side) >> 1 for side in zip(*places, strict=True))
        sees_it = any(right > 2 * cell + 1 for _, right in places)
        # Someone may have valued the piece with one of the two cells under its knives.
        counted_one = any(right & 1 and left >> 1 == before for left, right in places)
        owed = knife > 1 and counted_one and cuts[-1] > before
        cuts.append(max(cuts[-1], cell + (sees_it or owed)))
    return [*cuts, simplex[0][-1] >> 1]
