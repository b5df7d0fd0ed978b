"""How many queries and rounds the published and the adaptive protocols take, over seeded instances with MLRP.

pip install pandas matplotlib
python examples/compare_protocols.py [INSTANCES]     # prints a table, and writes protocols.png

In a notebook, paste it into a cell. A cell that ends in `solve(...)` draws the division.
"""

import sys
from random import Random

import pandas as pd
from matplotlib.figure import Figure

from ripplecut.server import solve

PROTOCOLS = ["ripple", "envy-free", "moving-knife", "egalitarian"]
SEATS = [2, 3, 5, 8]
instances = int(sys.argv[1]) if sys.argv[1:] and sys.argv[1].isdigit() else 10


def instance(seats: int, seed: int) -> dict[str, str]:
    """Bell curves of one width have MLRP, wherever their peaks are."""
    rng = Random(f"{seats} {seed}")
    return {f"Seat {k + 1}": f"gaussian:mean={rng.random()},sd=0.3" for k in range(seats)}


def run(protocol: str, seats: int, seed: int) -> dict[str, object]:
    solved = solve(instance(seats, seed), protocol=protocol, precision=1e-4)
    cost = solved.cost
    return {
        "protocol": protocol,
        "seats": seats,
        "queries": cost["queries"],
        "evals": cost["by_kind"]["eval"],
        "cuts": cost["by_kind"]["cut"],
        "in the audit": cost["audit_queries"],
        "busiest seat": max(cost["by_seat"].values()),
        "rounds": cost["rounds"],
        "certified": solved.result["certificate"]["met"],
    }


runs = pd.DataFrame(run(p, seats, seed) for p in PROTOCOLS for seats in SEATS for seed in range(instances))
groups = runs.groupby(["protocol", "seats"], sort=False)
print(f"Means over {instances} instances, at precision 0.0001")
print(groups.mean().round(1).to_string())

figure = Figure(figsize=(10, 4), layout="constrained")
for axes, measure in zip(figure.subplots(1, 2), ("queries", "rounds"), strict=True):
    for protocol, marker in zip(PROTOCOLS, "os^D", strict=True):
        spread = groups[measure].agg(["mean", "min", "max"]).loc[protocol]
        axes.plot(spread["mean"], marker=marker, label=protocol)
        axes.fill_between(spread.index, spread["min"], spread["max"], alpha=0.15)
    axes.set(xlabel="seats", ylabel=f"{measure}: mean and range", yscale="log", xticks=SEATS)
figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=len(PROTOCOLS))
figure.savefig("protocols.png", dpi=150)
