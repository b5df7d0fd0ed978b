"""No division has a greater geometric mean of the seats' own values."""

from functools import partial

from ..certificate.gaps import MORE_WELFARE, welfare_gap
from ..certificate.welfare import nash_gap
from . import Promise, Words

_WORDS = Words(
    "best by Nash welfare",
    "no division has a greater geometric mean of values",
    "the geometric mean of values is within a relative {} of the best possible",
)
PROMISE = Promise("nash", _WORDS, partial(welfare_gap, nash_gap), MORE_WELFARE, assumes_mlrp=True)
