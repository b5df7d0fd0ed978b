"""Bisect on the value that a moving knife can give every seat, in MLRP order.

Here Ana values the right half three times as much as the left, and Ben values the cake evenly. For a target
of 0.6, Ben stops the knife at 0.6, and the rest is worth just 0.6 to Ana. A higher target would leave her
less than that, so 0.6 is the most that both can have:

>>> from ripplecut.server import solve
>>> result = solve({"Ana": [1, 3], "Ben": [1, 1]}, protocol="moving-knife").result
>>> result["order"]
['Ben', 'Ana']
>>> {each["seat"]: round(each["value"], 4) for each in result["allocation"]}
{'Ana': 0.6, 'Ben': 0.6}
"""

from ..bisection import SOURCE, tolerance
from ..certificate.curves import Curves
from ..certificate.egalitarian import places
from ..knife import raise_targets
from ..order import mlrp_order
from ..protocol import Division, Protocol, Steps, Table


def run(table: Table) -> Steps[Division]:
    order = yield from mlrp_order(table)
    enough = tolerance(table)
    # Equal values prove the optimum, and so does a chain that ran out of cake. But seats that tie could
    # swap places, and would all have to value that chain, so a few more halvings are tried first.
    tied = any(len(seats) > 1 for seats in places(Curves(table.seats)))
    step = enough / (4 * table.n if tied else 2)
    fitting, failing = yield from raise_targets(table, order, [0.0] * table.n, step, enough)
    if tied and failing and fitting.surplus > enough:
        yield from table.measure(sorted({0.0, *failing.cuts, 1.0}))
        table.note(
            "Seats that tie could swap places, so all value the pieces of the lowest target that ran out.",
            label="A check of the ties",
        )
    return Division.connected(order, fitting.cuts)


PROTOCOL = Protocol(
    name="moving-knife",
    run=run,
    promise="egalitarian",
    summary="Bisect on the value that a knife moving through the seats in MLRP order can give them all.",
    assumptions="MLRP.",
    citation=f"{SOURCE}, section Egalitarian Welfare",
    assumes_mlrp=True,
)
