"""One piece each for equal seats, by tâtonnement on a cake that can be cut anywhere.

Each piece has a rent, at which the seats' softened choices would spread evenly over the pieces. A piece
with a high rent is made less attractive. When the rents are equal and the choices sharp, there is no envy.
Nothing proves that it gets there, but it does so in a moment for many more seats than `connected` can.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Ints
from .instance import Instance

_SOFTNESS = 0.2, 0.05  # of the choices: at first as a part of a share, at last as a part of a cell
_DAMPING = 0.03, 0.15  # how much of a rent one step takes up. Each run draws its own from this range.
_LEAST_DENSITY = 0.2  # keeps the steps short in a piece that nobody values
_ROUND_EVERY = 10  # steps


def rounded_divisions(instance: Instance, steps: int, rng: np.random.Generator) -> Iterator[Ints]:
    """The divisions on the way, rounded to whole cells. They may break any rule but the one on pieces."""
    n, m, sign = instance.n, instance.m, -1 if instance.problem.burden else 1
    values = instance.values * m
    totals = np.pad(np.cumsum(values, axis=1), ((0, 0), (1, 0)))
    lengths, rents, damping = m * rng.dirichlet(np.full(n, 20)), np.zeros(n), rng.uniform(*_DAMPING)
    for step, softness in enumerate(np.geomspace(_SOFTNESS[0] * m / n, _SOFTNESS[1], steps)):
        cuts = np.concatenate(([0], np.cumsum(lengths)))
        cells = np.minimum(cuts.astype(np.intp), m - 1)
        worth = np.diff(totals[:, cells] + values[:, cells] * (cuts - cells))
        choices, discounts = _balance((sign * worth - rents) / softness)
        rents -= softness * discounts
        rents -= rents.mean()
        density = (choices * worth).sum(0) / lengths + _LEAST_DENSITY
        lengths = np.maximum(lengths - sign * damping * rents / density, lengths / 2) + 1e-9
        lengths *= m / lengths.sum()
        if step % _ROUND_EVERY == 0:
            rounded: Ints = (cuts + rng.uniform(0.3, 0.7)).astype(np.intp)
            yield np.repeat(_match(choices), rounded[1:] - rounded[:-1])


def _balance(liking: Floats) -> tuple[Floats, Floats]:
    """A few of Sinkhorn's rounds: each seat's chance of each piece, and what was added to its liking."""
    odds = np.exp(liking - liking.max(1, keepdims=True)) + 1e-12
    for_pieces = np.ones(len(odds))
    for _ in range(3):
        for_seats = 1 / (odds @ for_pieces)
        for_pieces = 1 / (for_seats @ odds)
    return for_seats[:, None] * odds * for_pieces, np.log(for_pieces)


def _match(choices: Floats) -> Ints:
    """The seat for each piece, the likeliest pairs first."""
    choices, seats = choices.copy(), np.zeros(len(choices), np.intp)
    for _ in seats:
        seat, piece = divmod(int(choices.argmax()), len(seats))
        seats[piece] = seat
        choices[seat] = choices[:, piece] = -1
    return seats
