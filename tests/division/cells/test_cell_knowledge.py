"""The running total takes and refuses just what the general constraints do."""

import numpy as np
import pytest

from ripplecut.server.division.cells.knowledge import CellKnowledge
from ripplecut.server.division.knowledge import Answer, Knowledge
from ripplecut.server.division.queries import Cut, Eval


@pytest.mark.parametrize("resolution", [0.0, 0.01, 0.1])
def test_it_agrees_with_the_general_constraints(resolution):
    refused = 0
    for seed in range(150):
        rng = np.random.default_rng(seed)
        m = int(rng.integers(2, 9))
        values = rng.dirichlet(np.ones(m)) * rng.choice([1, 1, 0.6, 1.5])
        values = np.minimum(np.round(values / resolution) * resolution if resolution else values, 1)
        quick, general = CellKnowledge(m, resolution), Knowledge(resolution)
        for k in rng.permutation(m).tolist():
            answer = Answer(k, Eval(k / m, (k + 1) / m), float(values[k]))
            assert quick.bounds(k / m, (k + 1) / m) == pytest.approx(
                general.bounds(k / m, (k + 1) / m), abs=1e-9
            )
            fits = general.learn(answer) is None
            assert (quick.learn(answer) is None) == fits
            refused += not fits
    assert refused > 20


def test_it_knows_runs_of_whole_cells_and_nothing_else():
    answers = [Answer(k, Eval(k / 3, (k + 1) / 3), value) for k, value in enumerate([0.5, 0.125, 0.375])]
    seat = CellKnowledge(3, 0.0, answers)
    assert [seat.recall(query) for query in (Eval(1 / 3, 1), Eval(0, 0.5), Cut(0, 0.5))] == [0.5, None, None]
    assert CellKnowledge(3, 0.0, answers[:1]).curve()[1] == [0, 0.5, 0.75, 1]
