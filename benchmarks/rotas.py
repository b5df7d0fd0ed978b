"""The search under house rules, on rotas and houses of real size, beside a plain CP-SAT model.

Run `python -m benchmarks.rotas` from the project's root. It prints a table for docs/reference/figures.md.
`--cp-sat` needs `pip install ortools`, which nothing else uses. The groups are made up, and every run has a
process of its own, so that its peak memory is its own.
"""

import argparse
import multiprocessing
import resource
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from ripplecut.server.division.arrays import NOBODY, Ints
from ripplecut.server.division.cells.instance import Instance
from ripplecut.server.division.cells.matrix import Matrix
from ripplecut.server.division.house_rules.rows import Rows
from tests.support.cells import goals, instance_of, legal

EASY, FINE, HARD, WORST = 1, 3, 6, 10  # the calendar's levels


def rota(people: int, nights: int, posts: int, seed: int) -> Instance:
    """One works half time and one joins late. Four in five mind weekends and holidays, and all have trips."""
    rng, night = np.random.default_rng(seed), np.arange(nights)
    weekend = night % 7 > 4
    holiday = np.isin(night, rng.choice(night[~weekend], max(nights // 35, 2), replace=False))
    own_day = np.where(
        night % 7 == rng.integers(5, size=(people, 1)), rng.choice([EASY, FINE, HARD], (people, 1)), FINE
    )
    minded = np.where(holiday, WORST, np.where(weekend, rng.choice([HARD, WORST], (people, 1)), own_day))
    costs, cannot = np.where(rng.random((people, 1)) < 0.8, minded, FINE), np.zeros((people, nights), bool)
    for person, first in np.argwhere(rng.random(cannot.shape) < 1 / 60):
        cannot[person, first : first + rng.integers(1, 8)] = True
    kinds = {"Holidays": {"cells": night[holiday].tolist()}, "Weekends": {"cells": night[weekend].tolist()}}
    kinds |= {"Primary": {"posts": [0]}} if posts > 1 else {}
    rules = [
        {"rule": "limit", "most": 1, "window": 2},
        {"rule": "away", "seats": ["p1"], "cells": list(range(nights // 3))},
        *({"rule": "even", "name": name, **chosen} for name, chosen in (kinds | {"All": {}}).items()),
    ]
    shares, names = (0.5, *[1.0] * (people - 1)), ("Primary", "Backup")[: posts * (posts > 1)]
    costs, cannot = costs.repeat(posts, 1), cannot.repeat(posts, 1)
    return instance_of(costs, cannot, rules, posts=names, entitlements=shares, burden=True, seed=seed)


def house(owners: int, seed: int) -> Instance:
    """One owns a double share. All love the summer, two weeks are closed, and stays lie apart."""
    rng, summer = np.random.default_rng(seed), list(range(24, 36))
    ratings = rng.choice([EASY, FINE, HARD, WORST], (owners, 52), p=[1 / 6, 1 / 2, 1 / 6, 1 / 6])
    ratings[:, summer] = rng.choice([HARD, WORST], (owners, len(summer)))
    rules = [
        {"rule": "closed", "cells": [9, 10]},
        {"rule": "rest", "gap": 3},
        {"rule": "limit", "most": 3, "window": 4},
        {"rule": "even", "name": "Summer", "cells": summer},
        {"rule": "even", "name": "Winter", "cells": [*range(9), *range(46, 52)]},
        {"rule": "even", "name": "All"},
    ]
    shares = (2.0, *[1.0] * (owners - 1))
    return instance_of(ratings, rng.random(ratings.shape) < 0.05, rules, entitlements=shares, seed=seed)


GROUPS: dict[str, tuple[Callable[[int], Instance], float]] = {
    "7 seats, 91 nights": (partial(rota, 7, 91, 1), 10),
    "10 seats, 91 nights, 2 posts": (partial(rota, 10, 91, 2), 12),
    "12 seats, 365 nights": (partial(rota, 12, 365, 1), 20),
    "24 seats, 365 nights, 2 posts": (partial(rota, 24, 365, 2), 35),
    "6 seats, 52 weeks": (partial(house, 6), 8),
}
"""Each with the seconds that a group can be asked to wait, which is what CP-SAT gets."""


def soft_rows(group: Instance) -> list[Rows]:
    return [goal for goal in group.book.goals if isinstance(goal, Rows)]


def least_cost(group: Instance) -> float:
    """A bound: places may be split, and of the rules only the dues and who is free count."""
    matrix, columns = Matrix(group.layout, soft_rows(group)), group.values.size
    counts, once = matrix.weights[:, :columns], sparse.hstack([sparse.eye(group.m)] * group.n)
    ranges = np.c_[np.zeros(columns), group.book.allowed[:NOBODY].ravel()]
    rows, limits = sparse.vstack([counts, -counts]), np.r_[matrix.upper, -matrix.lower]
    return linprog(group.values.ravel(), rows, limits, once, ~group.layout.closed, ranges).fun or np.nan


def one_round(group: Instance, _: float) -> Ints:
    from ripplecut.server.division.cells.search import (
        USUAL_SECONDS,
        search,
    )  # OR-Tools has a HiGHS of its own

    return search(group, USUAL_SECONDS).owners


def cp_sat(group: Instance, seconds: float) -> Ints:
    """All covered, every rule kept and no envy beyond one place, at the least cost or the most value."""
    from ortools.sat.python import cp_model

    model, (n, m), total = cp_model.CpModel(), group.values.shape, cp_model.LinearExpr.weighted_sum
    holds = np.array([[model.new_int_var(0, int(may), "") for may in row] for row in group.book.allowed[:n]])
    for place in np.flatnonzero(~group.layout.closed):
        model.add(sum(holds[:, place]) == 1)
    matrix = Matrix(group.layout, [*(rows for _, rows in group.book.hard), *soft_rows(group)])
    columns = list(holds.ravel())
    for busy in holds.reshape(n, group.layout.cells, -1).sum(2) if matrix.has_starts else ():
        for now, before in zip(busy, [0, *busy], strict=False):
            columns.append(model.new_bool_var(""))
            model.add(columns[-1] >= now - before)
    for k, bounds in enumerate(np.c_[matrix.lower, matrix.upper].clip(-m, m).astype(int).tolist()):
        row = matrix.weights[[k]]
        model.add_linear_constraint(total([columns[c] for c in row.indices], row.data.tolist()), *bounds)

    burden, points = (
        group.problem.burden,
        (group.values / group.values.min(1, keepdims=True) * FINE).round().astype(int),
    )

    def dearest(judge: int, holder: int) -> object:
        most = model.new_int_var(0, int(points[judge].max()), "")
        model.add_max_equality(most, [int(p) * x for p, x in zip(points[judge], holds[holder], strict=True)])
        return most

    for i in range(n):
        worth = [total(list(share), points[i].tolist()) for share in holds]
        own = worth[i] - dearest(i, i) if burden else worth[i]
        for j in np.flatnonzero(group.compared[i]):
            if burden:
                model.add(1000 * own <= int(1000 * group.scale[i, j]) * worth[j])
            else:
                model.add(1000 * own >= int(np.ceil(1000 * group.scale[i, j])) * (worth[j] - dearest(i, j)))
    value = (group.values * m * 1000).round().astype(int) * (1 if burden else -1)
    model.minimize(total(list(holds.ravel()), value.ravel().tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 8
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return np.full(m, NOBODY)
    held = np.vectorize(solver.value)(holds)
    return np.where(held.any(0), held.argmax(0), NOBODY)


def measure(name: str, seed: int, method: Callable[[Instance, float], Ints]) -> tuple[float, ...]:
    draw, seconds = GROUPS[name]
    group, wall, cpu = draw(seed), time.perf_counter(), time.process_time()
    owners = method(group, seconds)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    left, *misses, gap, envy, loss, _ = goals(group, owners.tolist())
    good = (
        legal(group, owners.tolist()) and left == group.layout.closed.sum() and not any(misses) and gap < 1e-6
    )
    excess = loss / least_cost(group) - 1 if group.problem.burden and good else np.nan
    return good, envy * group.m if good else np.nan, excess, wall, cpu, memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", type=int, default=3, help="groups a row")
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--cp-sat", action="store_true")
    arguments = parser.parse_args()
    methods = {"`one-round`": one_round} | ({"CP-SAT": cp_sat} if arguments.cp_sat else {})
    heads = [
        "Group",
        "Method",
        "Acceptable",
        "Worst envy, places",
        "Above the least cost",
        "Longest, s (CPU)",
        "MB",
    ]
    print("|", " | ".join(heads), "|\n" + "|---" * len(heads) + "|")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name in GROUPS:
            for title, method in methods.items():
                runs = [
                    pool.apply(measure, (name, arguments.seed + k, method)) for k in range(arguments.groups)
                ]
                _, envy, excess, wall, cpu, memory = np.fmax.reduce(runs)
                figures = f"{envy:.2f} | {excess:.1%} | {wall:.1f} ({cpu:.1f}) | {memory:.0f}"
                figures = figures.replace("nan%", "").replace("nan", "")
                good = f"{sum(run[0] for run in runs)} of {len(runs)}"
                print(f"| {name if method is one_round else ''} | {title} | {good} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
