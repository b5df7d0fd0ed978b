import re

import pytest


def assert_cells(problem, **expected):
    """The people are these, in this order, and value equal cells in these proportions."""
    assert list(problem.valuations) == list(expected)
    for name, heights in expected.items():
        n, valuation = len(heights), problem.valuations[name]
        found = [valuation.eval(k / n, (k + 1) / n) for k in range(n)]
        assert found == pytest.approx([height / sum(heights) for height in heights], abs=1e-12)


def assert_noted(problem, words, pattern=False):
    assert any(re.search(words if pattern else re.escape(words), note) for note in problem.notes), (
        problem.notes
    )
