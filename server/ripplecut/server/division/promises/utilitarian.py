"""No division has a greater sum of the seats' own values."""

from functools import partial

from ..certificate.gaps import MORE_WELFARE, welfare_gap
from ..certificate.welfare import utilitarian_gap
from . import Promise

PROMISE = Promise("utilitarian", partial(welfare_gap, utilitarian_gap), MORE_WELFARE, assumes_mlrp=True)
