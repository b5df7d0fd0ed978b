"""The third stage: labels become a cake, and answers become valuations."""

from collections import defaultdict
from statistics import fmean

from ...cake import MAX_CELLS, Cake
from ...valuations import PiecewiseConstant, PiecewiseLinear, Valuation
from ..cells.series import ABSENT
from ..layout.grid import Grid, Ranges, leave_out
from ..problem import NoCells, Problem, Reading, Spec, make_cake, undecided
from .answers import Answers, Person, Valued, check_worth
from .axis import Axis
from .entitlements import read_entitlements
from .ruler import Placed
from .segments import read_segments
from .stretches import Stretches

_LARGE = 1e100
"""Values above this are scaled down, so that their sum stays finite."""


def interpret(found: Grid | Ranges, title: str, reading: Reading) -> Problem:
    placed, people = (
        read_segments(found, title, reading) if isinstance(found, Ranges) else _read_grid(found, title)
    )
    whole = reading.options.whole_cells
    if whole and reading.options.burden:
        _give_usual_costs(people)
    return Problem(
        in_whole_cells(placed.cake, placed.cells) if whole else placed.cake,
        {person.name: _valuation(person.spec) for person in people},
        title,
        cells=placed.cells,
        cannot={person.name: person.cannot for person in people if whole and person.cannot},
        entitlements=read_entitlements(found, [person.name for person in people], reading),
        specs={person.name: person.spec for person in people},
    )


def in_whole_cells(cake: Cake, cells: int | None) -> Cake:
    if not cells:
        raise NoCells("the file has no cells of its own; give their number with --cells")
    if not 2 <= cells <= MAX_CELLS:
        raise NoCells(
            f"there can be 2 to {MAX_CELLS:,} whole cells, and the file has {cells:,}; "
            "give another number with --cells"
        )
    fields = cake.model_dump(exclude_none=True, exclude={"divisible"})
    return make_cake(fields | {"cells": cells}, "with whole cells")


def _read_grid(grid: Grid, title: str) -> tuple[Placed, list[Valued]]:
    axis = Axis(grid) if grid.ends is None else Stretches(grid.labels, grid.ends)
    answers = Answers(grid, grid.people, title, beside=axis.numeric)
    people = answers.read()
    if any(ABSENT in each.lines for each in grid.people):
        answers.note_absent()
    placed = axis.place(answers.numbers)
    for person, series in zip(people, grid.people, strict=True):
        if not series.sample and len(person.noes) == len(series):
            # A subheading or a legend looks like this too.
            fault = f"{series.name} has no answers; give some, or"
            raise undecided(fault, leave_out(series))
        check_worth(person.values, series)
    return placed, [_laid_on(placed, person) for person in people]


def _laid_on(placed: Placed, person: Person) -> Valued:
    top = max(person.values)
    values = [person.values[k] for k in placed.order]
    cannot = frozenset(cell for cell, k in enumerate(placed.order) if k in person.noes)
    if placed.spans is None:
        heights = [value / top for value in values] if top > _LARGE else values
        return Valued(person.name, {"family": "steps", "heights": heights}, cannot)
    # Each value is that of a whole cell, however wide.
    heights = [value / top / (end - start) for value, (start, end) in zip(values, placed.spans, strict=True)]
    segments = [[*span, height, height] for span, height in zip(placed.spans, heights, strict=True)]
    return Valued(person.name, {"family": "segments", "segments": segments}, cannot)


def _give_usual_costs(people: list[Valued]) -> None:
    """A cell that someone cannot take costs them what it usually costs those who can, on their own scale.

    At the highest cost, whoever is away would envy nobody, and so be given the cells that all others mind.
    """
    if not any(person.cannot for person in people):
        return
    scales, relative = [], defaultdict(list)
    for _, spec, cannot in people:
        own = {k: cost for k, cost in enumerate(spec["heights"]) if k not in cannot}
        scales.append(fmean(own.values()) if any(own.values()) else 1.0)
        for k, cost in own.items():
            relative[k].append(cost / scales[-1])
    for (_, spec, cannot), scale in zip(people, scales, strict=True):
        for k in cannot:
            spec["heights"][k] = scale * (fmean(relative[k]) if any(relative[k]) else 1)


def _valuation(spec: Spec) -> Valuation:
    """A file may have more rows than `from_spec` takes from strangers."""
    return PiecewiseConstant(spec["heights"]) if "heights" in spec else PiecewiseLinear(spec["segments"])
