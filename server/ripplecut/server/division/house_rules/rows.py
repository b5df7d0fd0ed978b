"""The one form in which every rule states its meaning: bounds on weighted sums of what a seat holds."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Floats, Mask

Weights = NDArray[np.bool_] | NDArray[np.int8]


def busy_cells(held: Mask, cells: int) -> Mask:
    """From who holds which place, the cells in which each seat holds any."""
    return np.asarray(held.reshape(len(held), cells, -1).any(2))


def stretch_starts(held: Mask, cells: int) -> Mask:
    """The cells in which each seat begins a stretch: it is busy there, and was not in the cell before."""
    starts = busy_cells(held, cells)
    starts[:, 1:] &= ~starts[:, :-1].copy()
    return starts


@dataclass(frozen=True, eq=False)
class Rows:
    """For each of `seats` and each row r:

        lower <= places[r] . (the places that it holds) + starts[r] . (where its stretches begin) <= upper

    A row's excess is how far its sum lies outside its bounds. The miss is the sum of the squared excesses.
    """

    seats: Mask
    places: Weights
    """[row, place]"""
    lower: ArrayLike = -np.inf
    upper: ArrayLike = np.inf
    """Whole numbers, in any shape that broadcasts to [seat, row]."""
    starts: Mask | None = None
    """[row, cell]. An integer program can count too many starts, so such rows have no lower bound."""
    together: bool = False
    """Each row is summed over the seats, where otherwise it binds each alone."""
    allowance: int | None = None
    """Where the seats share some room beyond `upper`: the greatest miss with which the rule is kept."""

    def bounds(self) -> tuple[Floats, Floats]:
        """In the shape of `sums`, and infinite for the seats that the rows do not bind."""
        bound = np.ones((1, len(self.places)), bool) & (self.together or self.seats[:, None])
        return np.where(bound, self.lower, -np.inf), np.where(bound, self.upper, np.inf)

    def sums(self, held: Mask) -> Floats:
        """[seat, row], with a single line where the seats count together."""
        held = held & self.seats[:, None]
        sums = held.astype(np.float32) @ self.places.T
        if self.starts is not None:
            sums += stretch_starts(held, self.starts.shape[1]).astype(np.float32) @ self.starts.T
        return np.asarray(sums.sum(0, keepdims=True) if self.together else sums, float)

    def excess(self, held: Mask) -> Floats:
        sums = self.sums(held)
        return np.asarray(np.abs(sums - sums.clip(*self.bounds())))

    def miss(self, held: Mask) -> int:
        return int((self.excess(held) ** 2).sum())

    def kept(self, held: Mask) -> bool:
        return self.miss(held) <= (self.allowance or 0)

    def loosened(self, held: Mask) -> "Rows":
        """Rows that `held` keeps, and that allow nothing worse."""
        if self.kept(held):
            return self
        (lower, upper), sums = self.bounds(), self.sums(held)
        if self.allowance is not None:
            # One bound on the whole miss would let a seat mend its own excess at another's expense.
            lower = np.maximum(lower, upper)
        return replace(self, lower=np.minimum(lower, sums), upper=np.maximum(upper, sums), allowance=None)

    @property
    def only_grow(self) -> bool:
        """Whether holding more can never lower a sum."""
        return self.starts is None and self.places.min(initial=0) >= 0
