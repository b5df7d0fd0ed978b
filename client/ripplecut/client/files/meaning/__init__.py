"""The last stage: labels become a cake, and answers become valuations."""

from collections import defaultdict
from statistics import fmean
from typing import Any

from ...cake import MAX_CELLS, Cake
from ...valuations import PiecewiseConstant, PiecewiseLinear, Valuation
from ..fields.series import ABSENT, without
from ..layout.grid import Grid, Ranges
from ..options import choice
from ..reading import MAX_PEOPLE, FileValuations, NoCells, Reading, Spec, listed, make_cake
from .answers import Answers, Person, Valued, refuse_worthless
from .axis import place_labels
from .ruler import Placed
from .segments import read_segments
from .stretches import Stretches
from .terms import read_entitlements, read_limits

_LARGE = 1e100
"""Values above this are scaled down, so that their sum stays finite."""


def interpret(found: Grid | Ranges, title: str, reading: Reading) -> FileValuations:
    whole, posts = reading.options.whole_cells, tuple(found.posts)
    if posts and not whole:
        question = f"each cell has the posts {listed(posts)}, so it cannot be cut:"
        reading.ask(question, choice("keep cells whole", whole_cells=True))
    grid = found if isinstance(found, Grid) else None
    placed, people = _read_grid(found, title) if isinstance(found, Grid) else read_segments(found, title)
    names = [person.name for person in people]
    if whole and reading.options.burden:
        _give_usual_costs(people)
        if barred := [name for name, spec, noes in people if noes and len(noes) == len(spec["heights"])]:
            reading.notes.append(f"{listed(barred, MAX_PEOPLE)} can take nothing")
    return FileValuations(
        in_whole_cells(placed.cake, placed.cells) if whole else placed.cake,
        {person.name: _valuation(person.spec) for person in people},
        title,
        cells=placed.cells,
        cannot={person.name: person.cannot for person in people if whole and person.cannot},
        entitlements=read_entitlements(found, names, reading),
        specs={person.name: person.spec for person in people},
        labels=tuple(grid.labels.fields[k] for k in placed.order) if grid and placed.spans is None else (),
        posts=posts,
        rules=(*(_closed(grid, placed) if grid else ()), *read_limits(found, names, reading)),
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
    answers, reading, ends = Answers(grid, title), grid.labels.reading, grid.ends
    people, numbers = answers.read(), answers.numbers
    if any(ABSENT in each.lines for each in grid.people):
        answers.note_absent()
    placed = Stretches(grid.labels, ends, numbers).place() if ends else place_labels(grid, numbers)
    if (order := list(placed.order)) != sorted(order):
        backwards = "the labels run backwards, so the last is the start of the cake"
        reading.notes.append(backwards if order[::-1] == sorted(order) else "the cells were put in order")
    if idle := [series for series, person in zip(grid.people, people, strict=True) if not any(person.values)]:
        if reading.options.burden or not reading.options.whole_cells or len(idle) == len(people):
            raise refuse_worthless(idle)
        names = listed([each.heading for each in idle], MAX_PEOPLE)
        reading.notes.append(f"{names} can take nothing or want nothing, so the division is among the others")
        grid.people = without(grid.people, idle)
        reading.sheet.roles |= {each.home: "left-out" for each in idle if each.home in reading.sheet.roles}
    return placed, [_laid_on(placed, person, len(grid.posts) or 1) for person in people if any(person.values)]


def _closed(grid: Grid, placed: Placed) -> list[dict[str, Any]]:
    """A `closed` rule for each post that some cells do not have."""
    closed, count = set(grid.closed), len(grid.posts)
    cells = [
        [cell for cell, k in enumerate(placed.order) if k * count + post in closed] for post in range(count)
    ]
    if closed:
        grid.labels.reading.notes.append("where nobody has a row for a post, it goes to nobody")
    return [{"rule": "closed", "cells": own, "posts": [post]} for post, own in enumerate(cells) if own]


def _laid_on(placed: Placed, person: Person, posts: int) -> Valued:
    top, order = max(person.values), [k * posts + post for k in placed.order for post in range(posts)]
    values = [person.values[k] for k in order]
    cannot = frozenset(place for place, k in enumerate(order) if k in person.noes)
    if placed.spans is None or posts > 1:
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
