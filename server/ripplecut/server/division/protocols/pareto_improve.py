"""Turn a status quo into a connected allocation in MLRP order that leaves nobody worse off.

Under MLRP a moving knife can give each seat what the status quo is worth to it. Whatever cake that
leaves over is shared by raising all the targets by the same amount.

Here each holds the half that is worth 1/4 to them and 3/4 to the other, so they swap:

>>> from ripplecut.server import solve
>>> halves = {"Ana": [(0, 0.5)], "Ben": [(0.5, 1)]}
>>> result = solve({"Ana": [1, 3], "Ben": [3, 1]}, protocol="pareto-improve", baseline=halves).result
>>> for each in result["allocation"]:
...     print(each["seat"], [round(x, 4) for x in each["pieces"][0]], round(each["value"], 4))
Ana [0.5, 1.0] 0.75
Ben [0.0, 0.5] 0.75
"""

from ...errors import Refusal
from ..bisection import SOURCE, tolerance
from ..combine import own_values
from ..knife import raise_targets
from ..order import mlrp_order
from ..problem import Problem
from ..protocol import Division, Option, Protocol, Steps, Table

_NOISE = 1e-9

_STANDS = (
    "The status quo stands, because the connected allocation would have left someone worse off. "
    "That takes valuations without MLRP, or gains too small for the answers to resolve."
)


def run(table: Table) -> Steps[Division]:
    baseline = table.problem.baseline or ()
    table.chapter("The status quo", "Nobody is to end with less than this.")
    before = yield from own_values(table, baseline)
    held = [(seat, *piece) for seat, share in enumerate(baseline) for piece in share]
    table.note("Each seat says what it has now.", label="What each has", pieces=held)
    order = yield from mlrp_order(table)
    enough = tolerance(table)
    chain, _ = yield from raise_targets(table, order, before, enough / 2, enough)
    division = Division.connected(order, chain.cuts)
    after = yield from own_values(table, division.shares)
    if any(old - new > min(_NOISE, enough) for old, new in zip(before, after, strict=True)):
        return Division(baseline, division.order, _STANDS)
    return division


def _check(problem: Problem, precision: float, _: object) -> None:
    if not problem.baseline:
        raise Refusal("baseline", "pareto-improve needs the status quo: each seat's pieces, tiling [0, 1]")


PROTOCOL = Protocol(
    name="pareto-improve",
    run=run,
    promise="no-worse-off",
    summary="Replace a status quo by connected pieces that give every seat the same gain.",
    assumptions="MLRP, and a baseline. Without MLRP the status quo may have to stand.",
    citation=f"{SOURCE}, section Pareto Optimality",
    # The certificate needs it too, so the settings check it and hand it over in the problem.
    options={"baseline": Option(object, None, "The status quo: each seat's pieces, tiling [0, 1].")},
    check=_check,
    assumes_mlrp=True,
)
