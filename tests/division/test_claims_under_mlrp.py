"""MLRP is taken for granted only where the chosen protocol assumes it, and then the claims are true."""

import numpy as np
import pytest

from ripplecut.server import Division, ReplayError, replay, solve
from ripplecut.server.division.queries import Eval
from tests.support import truth
from tests.support.evidence import certificate, knowing, true_values
from tests.support.play import play
from tests.support.transcripts import rechained, records_of

SMOOTH = ["linear", "cubic", "gaussian-wide", "gaussian-narrow", "exponential", "laplace", "beta", "steps"]


@pytest.mark.parametrize("protocol", ["envy-free", "cut-and-choose", "even-paz"])
def test_a_protocol_that_assumes_nothing_claims_no_pareto_optimality(protocol):
    # Each gets 1/2, where 5/6 each is possible.
    solved = solve({"a": [1, 1, 1, 1, 1], "b": [0, 0, 1, 0, 0]}, protocol=protocol)
    assert (solved.result["certificate"]["met"], solved.result["certificate"]["pareto_optimal"]) == (
        True,
        None,
    )
    for claims in ({"pareto_optimal": True}, {"pareto_optimal": True, "mlrp_granted": True}):
        records = records_of(solved.transcript)
        records[-1]["result"]["certificate"].update(claims)
        with pytest.raises(ReplayError):
            replay(rechained(records))
    del records[-1]["result"]["certificate"]["mlrp_granted"]
    with pytest.raises(ReplayError):
        replay(rechained(records))


@pytest.mark.parametrize("family", SMOOTH)
@pytest.mark.parametrize("n", [2, 3, 6])
def test_ripple_is_certified_from_mlrp_without_an_audit(family, n):
    played = play("ripple", truth.draw(family, n, n), 1e-4, audit=False)
    claims = played.certificate
    assert (claims["met"], claims["assumes_mlrp"]) == (True, True)
    assert played.envy <= claims["gap"] + 1e-12


def test_identical_seats_are_in_any_order():
    claims = play("ripple", [truth.polynomial(0.5, 1)] * 4, 1e-9, audit=False).certificate
    assert (claims["met"], claims["assumes_mlrp"]) == (True, True)


def test_an_audit_needs_no_assumption():
    claims = play("ripple", truth.draw("linear", 4, 0), 1e-4).certificate
    assert (claims["met"], claims["assumes_mlrp"], claims["pareto_optimal"]) == (True, False, True)


def test_the_bound_from_neighbours_holds_for_any_cuts_and_order():
    used = 0
    for seed in range(300):
        rng = np.random.default_rng(seed)
        n = int(rng.integers(2, 6))
        group = truth.draw(SMOOTH[seed % len(SMOOTH)], n, seed)
        order = (
            sorted(range(n), key=lambda seat: group[seat].eval(0.5, 1)) if seed % 5 else rng.permutation(n)
        )
        points = [0.0, *np.sort(np.arange(1, n) / n + rng.normal(0, 0.03, n - 1)).tolist(), 1.0]
        shares, seats = Division.connected(order, points[1:-1]).shares, [None] * n
        for place, seat in enumerate(order):
            asked = [
                Eval(points[k], points[k + 1]) for k in (place, place + 1) if k < n - 1 or k > place == n - 2
            ]
            seats[seat] = knowing(group[seat], [Eval(0.5, 1), *asked])
        claims, values = (
            certificate("envy-free", seats, shares, 0.25, mlrp_granted=True),
            true_values(group, shares),
        )
        assert (values.max(1) - values.diagonal()).max() <= claims["gap"] + 1e-12
        used += claims["assumes_mlrp"]
    assert used > 50
