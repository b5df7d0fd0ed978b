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
