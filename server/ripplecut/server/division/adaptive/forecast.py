"""How likely the seats' answers are to show envy that the model does not, and so what is worth asking."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ..arrays import Floats, Ints, Mask
from .descent import margins
from .model import Model, pieces


class Forecast(NamedTuple):
    """For allocations in the leading axes. Owners are numbered by their pieces."""

    risks: Floats
    """At [..., i, j], the chance that owner i turns out to envy piece j."""
    unknown: Mask
    """At [..., i, k], whether owner i is yet to be asked about cut k."""


def forecast(model: Model, orders: Ints, cuts: Floats, near: bool) -> Forecast:
    """With `near` only neighbours count: under MLRP, a seat that envies neither of them envies nobody."""
    seats, x = orders[..., None], cuts[..., None, :]
    values, errors = pieces(model.cdf(seats, x)), model.error(seats, x)
    ends = np.zeros((*errors.shape[:-1], model.n + 1))
    ends[..., 1:-1] = errors
    # The errors at the two ends of a narrow piece mostly cancel.
    spread = np.minimum(ends[..., :-1] + ends[..., 1:], 0.3 * (values + abs(np.diff(ends))))
    spread = spread + np.diagonal(spread, axis1=-2, axis2=-1)[..., None]
    # The larger the group, the dearer a failed audit, and the more weight goes to unlikely errors.
    scale = (
        min(0.12 + 0.015 * model.n, 0.6) * spread + 0.3 * model.resolutions[seats] + 1e-3 * model.precision
    )
    risks = expit(-(margins(values) + model.precision) / scale) * (1 - np.eye(model.n))
    return Forecast(np.triu(np.tril(risks, 1), -1) if near else risks, model.is_open(seats, x))


def telling(outlook: Forecast) -> Mask:
    """For one allocation, the open cuts that bound each owner's two greatest risks and its own piece."""
    risks = outlook.risks
    risky = (risks > min(0.05, 1 / len(risks))) & (risks >= np.sort(risks)[:, -2, None])
    np.fill_diagonal(risky, risky.any(1))
    return (risky[:, :-1] | risky[:, 1:]) & outlook.unknown
