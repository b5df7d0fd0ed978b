"""No division has a greater sum of the seats' own values."""

from functools import partial

from ..certificate.gaps import MORE_WELFARE, welfare_gap
from ..certificate.welfare import utilitarian_gap
from . import Promise, Words

_WORDS = Words(
    "best in total",
    "no division has a greater sum of values",
    "no division raises the sum of values by more than {}",
)
PROMISE = Promise(
    "utilitarian", _WORDS, partial(welfare_gap, utilitarian_gap), MORE_WELFARE, assumes_mlrp=True
)
