"""Whole cells: whatever envy there is ends if one cell is set aside."""

from ..cells.instance import envy_tables
from ..certificate.curves import is_exact
from ..certificate.evidence import Evidence
from ..certificate.gaps import Gap, worst
from . import Promise


def _gap(evidence: Evidence) -> Gap:
    if (instance := evidence.instance) is None:
        return Gap(None, None)
    slack = [0.0 if is_exact(seat) else seat.resolution / 2 + seat.noise for seat in evidence.seats]
    stated = envy_tables(instance, evidence.owners)[1]
    true = envy_tables(instance, evidence.owners, slack)[1] if any(slack) else stated
    return worst(evidence, stated.max(1).tolist(), true.max(1).tolist())


PROMISE = Promise("ef1", _gap, "There is envy beyond one cell, felt by {}.", whole_cells=True)
