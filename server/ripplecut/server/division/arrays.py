"""Names for the arrays that the mathematics passes around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

NOBODY = -1
"""An allocation of whole cells is an array `owners`, with a seat's number or this for each place."""


def holdings(owners: Ints, seats: int) -> Mask:
    """An allocation as the table of "seat i holds place k"."""
    return np.asarray(owners == np.arange(seats)[:, None])


def ownership(owners: Ints, seats: int) -> Mask:
    """The same table with one more row, the last, for the places that are NOBODY's."""
    return np.asarray(owners == np.r_[:seats, NOBODY][:, None])


def owners_in(parts: Floats | Mask) -> Ints:
    """From such a table of the seats, or a solver's parts of places: who holds most of each place."""
    return np.where(parts.max(0) > 0.5, parts.argmax(0), NOBODY)
