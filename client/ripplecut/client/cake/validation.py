"""The checks that span several of a cake's fields, and the cells that a `step` makes."""

from itertools import pairwise
from typing import TYPE_CHECKING, Any

from . import timeline
from .fields import MAX_LABEL_TEXT
from .geometry import Geometry
from .steps import count_steps, read_step, step_edges
from .words import NIGHTS, counted

if TYPE_CHECKING:
    from .model import Cake


def check_bounds(cake: "Cake") -> None:
    geometry = Geometry(cake)
    if isinstance(cake.start, str) != isinstance(cake.end, str):
        raise ValueError("start and end must both be numbers or both be dates")
    if cake.timezone and not geometry.dated:
        raise ValueError("a time zone needs a start and an end that are dates")
    for bound in (cake.start, cake.end) if cake.timezone else ():
        at = timeline.moment(str(bound), cake.timezone)
        if timeline.shown(at).time() != at.time() and not timeline.is_midnight(at):
            raise ValueError(f"there is no {bound} in {cake.timezone}: the clocks skip it")
    if geometry.dated and (geometry.first.tzinfo is None) != (geometry.last.tzinfo is None):
        raise ValueError("start and end must both have a time zone offset, or neither")
    if geometry.span <= 0:
        raise ValueError("end must come after start")
    if geometry.span < (1 if geometry.dated else 1e-9 * max(1, abs(float(cake.start)))):
        raise ValueError("start and end are too close together to tell points between them apart")
    if cake.labels and sum(map(len, cake.labels)) > MAX_LABEL_TEXT:
        raise ValueError(f"the labels must not have more than {MAX_LABEL_TEXT} characters in all")


def check_cells(cake: "Cake") -> None:
    geometry = Geometry(cake)
    if cake.divisible and (cake.cells or not cake.slots):
        raise ValueError("divisible is for a cake with slots and without whole cells")
    if geometry.parts and cake.labels and len(cake.labels) != geometry.parts:
        raise ValueError(f"there are {geometry.parts} cells but {counted(len(cake.labels), 'label')}")
    if not cake.slots:
        return
    if len(cake.slots) != geometry.parts:
        raise ValueError(f"cells must be {len(cake.slots)}, the number of slots")
    bounds = [bound for slot in cake.slots for bound in slot]
    if any(_kind(bound, cake.timezone) != _kind(cake.start, cake.timezone) for bound in bounds):
        raise ValueError("slots must be written like start and end: numbers, dates, or dates with offsets")
    extents = geometry.extents()
    for k, (start, end) in enumerate(extents):
        if end <= start:
            raise ValueError(f"slot {k + 1} must end after it starts")
        if k and start < extents[k - 1][1]:
            raise ValueError(f"slot {k + 1} starts before slot {k} has ended")
    if (extents[0][0], extents[-1][1]) != (0, geometry.span):
        raise ValueError("start and end must be those of the first slot and the last")


def _kind(bound: float | str, zone: str | None) -> tuple[bool, bool]:
    dated = isinstance(bound, str)
    return dated, dated and timeline.moment(str(bound), zone).tzinfo is not None


def stepped(cake: "Cake", step: str) -> dict[str, Any]:
    """The fields that `step` stands for."""
    if cake.slots:
        raise ValueError("give a step or slots, not both")
    geometry = Geometry(cake)
    fields: dict[str, Any] = {}
    unit = read_step(step)[1]
    if geometry.dated:
        edges = step_edges(geometry.first, geometry.last, step)
        cells = len(edges) - 1
        equal = (timeline.edge(geometry.first, geometry.last, cells, k) for k in range(cells + 1))
        if any(map(timeline.elapsed, edges, equal)):
            fields["slots"] = list(pairwise(map(timeline.iso, edges)))
        if unit.casefold() in NIGHTS:
            fields["unit"] = cake.unit or "nights"
    else:
        cells = count_steps(float(cake.start), float(cake.end), cake.unit, step)
        fields["unit"] = cake.unit or unit or None
    if cake.cells not in (None, cells):
        raise ValueError(f"steps of {step} make {cells} cells, not {cake.cells}")
    return fields | {"cells": cells}
