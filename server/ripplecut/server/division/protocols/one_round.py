"""Whole cells: every seat has valued every cell, and a search finds the best allocation under the rules."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any

from pydantic import Field

from ..cells import limits
from ..cells.instance import Instance, Rank, shares_of
from ..cells.stated import Searched, stated_instance
from ..combine import by_first_piece
from ..problem import Problem
from ..protocol import CELL_SETTINGS, Division, Option, Plan, Protocol, Steps, Table

_TIME_LIMIT = Option(
    Annotated[float, Field(strict=True, ge=0.1, le=600)], 30.0, "The most seconds that the search may take."
)


def run(table: Table) -> Steps[Division]:
    instance = stated_instance(table.problem, table.seats, table.cannot)
    seconds = table.options["time_limit"]
    plan = yield from table.think(partial(_search, instance, seconds), seconds=seconds)
    proved, left, gap, envy, welfare, *misses = plan.numbers
    shares = shares_of(plan.order, table.n)[0]
    bound = Rank(int(left), gap, envy, welfare, tuple(map(int, misses)))
    return Searched(tuple(shares), by_first_piece(shares), proved=bool(proved), bound=bound)


def _search(instance: Instance, seconds: float) -> Plan:
    """The plan's `order` is each place's owner. Its `numbers` are 1 if that is proved best, and the bound."""
    from ..cells.search import search  # it brings in HiGHS, which only a solver's process needs

    found = search(instance, seconds)
    return Plan(order=tuple(found.owners), numbers=(found.proved, *found.bound[:-1], *found.bound.misses))


def _check(problem: Problem, precision: float, _: Mapping[str, Any]) -> None:
    limits.check(problem)


PROTOCOL = Protocol(
    name="one-round",
    run=run,
    promise="ef1",
    summary="Each seat values every cell in one visit, and a search finds the fairest allocation of them.",
    assumptions="None. It needs a cake of whole cells, and tells the server all of a seat's values.",
    citation="Ripplecut's own method; see docs/explanation/cells.md for its sources.",
    options={"time_limit": _TIME_LIMIT},
    check=_check,
    settings=CELL_SETTINGS,
)
