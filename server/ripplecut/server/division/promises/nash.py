"""No division has a greater geometric mean of the seats' own values."""

from functools import partial

from ..certificate.gaps import MORE_WELFARE, welfare_gap
from ..certificate.welfare import nash_gap
from . import Promise

PROMISE = Promise("nash", partial(welfare_gap, nash_gap), MORE_WELFARE, assumes_mlrp=True)
