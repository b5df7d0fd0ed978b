"""Envy, welfare, stays and time of the search for whole cells, beside two rules that groups use today.

`python -m benchmarks.schedules`, from the project's root, prints tables for docs/reference/figures.md.
The groups are made up. The other two rules know nothing of stays, so they are not held to the limits on them.
"""

import argparse
import resource
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from ripplecut.server.division.arrays import NOBODY, Ints
from ripplecut.server.division.cells.instance import Instance
from ripplecut.server.division.cells.search import USUAL_SECONDS, search
from tests.support.cells import goals, house, legal, on_call, stays

Draw = Callable[[int], Instance]

NO_ENVY = 1e-6
TANGENTS = np.geomspace(1e-3, 1, 150)  # the logarithm is then right to 3e-4


def alike(draw: Draw, seed: int) -> Instance:
    group = draw(seed)
    return Instance(group.problem, np.tile(group.values[0], (group.n, 1)), np.zeros_like(group.cannot))


USUAL: dict[str, Draw] = {
    "4 seats, 26 weeks, 3 stays": partial(house, 4, 26, max_pieces=3),
    "6 seats, 52 weeks, 3 stays": partial(house, 6, 52, max_pieces=3),
    "12 seats, 52 weeks": partial(house, 12, 52),
    "5 seats, 365 days, 6 stays of 3 or more": partial(house, 5, 365, max_pieces=6, min_length=3),
    "Rota: 8 seats, 91 nights": partial(on_call, 8, 91, balanced=True),
    "Rota: 30 seats, 366 nights": partial(on_call, 30, 366, balanced=True),
}
HARD: dict[str, Draw] = {
    "Rota: 8 seats, 91 nights, equal ratings": partial(alike, partial(on_call, 8, 91, balanced=True)),
    "10 seats, 365 days, 1 stay": partial(house, 10, 365, max_pieces=1),
    "40 seats, 1,000 cells, 4 stays": partial(house, 40, 1000, max_pieces=4),
    "100 seats, 400 cells": partial(house, 100, 400),
}


def snake_draft(group: Instance) -> Ints:
    """Turns go 1 2 3 3 2 1, and each seat picks its best cell. A seat that can take none passes."""
    liking = np.where(group.cannot, -np.inf, -group.values if group.problem.burden else group.values)
    owners, seats = np.full(group.m, NOBODY), list(range(group.n))
    while liking.max() > -np.inf:
        for seat in seats:
            if liking[seat].max() > -np.inf:
                cell = liking[seat].argmax()
                owners[cell], liking[:, cell] = seat, -np.inf
        seats.reverse()
    return owners


def greatest_welfare(group: Instance) -> Ints:
    """Maximum Nash welfare with no rules, as Spliddit divides goods. For a burden, the least cost."""
    n, m = group.n, group.m
    if group.problem.burden:
        cheapest = np.where(group.cannot, np.inf, group.values).argmin(0)
        return np.where(group.cannot.all(0), NOBODY, cheapest)
    # The columns are who has each cell, each seat's value, and its logarithm.
    seats, slopes = sparse.eye(n), 1 / TANGENTS[:, None]
    rows = sparse.bmat(
        [
            [sparse.hstack([sparse.eye(m)] * n), None, None],
            [sparse.block_diag(list(group.values[:, None])), -seats, None],
            [None, -sparse.kron(seats, slopes), sparse.kron(seats, np.ones_like(slopes))],
        ]
    )
    sums, heights = np.r_[np.ones(m), np.zeros(n)], np.tile(np.log(TANGENTS) - 1, n)
    sizes = n * m, n, n
    found = milp(
        np.r_[np.zeros(n * m + n), -group.weights],
        constraints=LinearConstraint(rows, np.r_[sums, heights - np.inf], np.r_[sums, heights]),
        integrality=np.repeat([1, 0, 0], sizes),
        bounds=Bounds(np.repeat([0, 0, -np.inf], sizes), 1),
        options={"mip_rel_gap": 3e-4, "time_limit": USUAL_SECONDS},
    )
    return found.x[: n * m].reshape(n, m).argmax(0)


class Outcome(NamedTuple):
    gap: float
    envy: float
    welfare: float
    """Nash welfare times n, or the total cost."""
    stays: int
    """Of the seat that has the most."""
    legal: bool
    seconds: float
    cpu: float


def measure(group: Instance, rule: Callable[[Instance], Ints]) -> Outcome:
    wall, cpu = time.perf_counter(), time.process_time()
    owners = rule(group)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    _, gap, envy, loss, _ = goals(group, owners)
    most = max(len(stays(owners, seat)) for seat in range(group.n))
    return Outcome(
        gap, envy, loss if group.problem.burden else -loss * group.n, most, legal(group, owners), wall, cpu
    )


def compare(name: str, groups: list[Instance], others: bool) -> None:
    proofs = []

    def one_round(group: Instance) -> Ints:
        found = search(group, USUAL_SECONDS)
        proofs.append(found.proved)
        return found.owners

    rules = {"`one-round`": one_round}
    if others:
        rules["Snake draft"] = snake_draft
        rules["Least cost" if groups[0].problem.burden else "Maximum Nash welfare"] = greatest_welfare
    for title, rule in rules.items():
        gap, envy, welfare, most, kept, seconds, cpu = np.transpose(
            [measure(group, rule) for group in groups]
        )
        cells = (
            name if rule is one_round else "",
            title,
            kept.sum().astype(int),
            (gap <= NO_ENVY).sum(),
            (envy <= NO_ENVY).sum(),
            f"{envy.max():.4f}",
            f"{welfare.mean():.3f}",
            f"{most.mean():.1f}",
            sum(proofs) if rule is one_round else "",
            f"{seconds.max():.1f} ({cpu.max():.1f})",
        )
        print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", type=int, default=5, help="groups a row")
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument(
        "--hard", action="store_true", help="the hard cases and the limits, which take minutes"
    )
    arguments = parser.parse_args()
    heads = ["Group", "Rule", "Rules kept", "No envy beyond one cell", "No envy", "Worst envy"]
    heads += ["Welfare or cost", "Most stays", "Proved best", "Longest, s (CPU)"]
    print("|", " | ".join(heads), "|\n" + "|---" * len(heads) + "|")
    for name, draw in (HARD if arguments.hard else USUAL).items():
        compare(name, [draw(arguments.seed + k) for k in range(arguments.groups)], not arguments.hard)
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
