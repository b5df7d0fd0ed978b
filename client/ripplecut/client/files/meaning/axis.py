"""From the labels of equal cells to a cake. Labels that say when are left to `Timetable`."""

from dataclasses import replace
from itertools import pairwise

from ...cake import MAX_LABELS
from .. import words
from ..fields import dates, times
from ..fields.numbers import Numbers, is_number, unit_of
from ..fields.series import SAMPLE
from ..layout.grid import Grid
from ..layout.kinds import mostly
from ..options import choice
from ..reading import FileError, listed, make_cake, undecided
from .order import in_order, uneven_step
from .ruler import Placed, labelled
from .timetable import Timetable

_LAST_OF_A_COUNT = (7, 12, 28, 29, 30, 31, 52, 53)
"""After these, the days of a week or month, or the months or weeks of a year, start again at 1."""


def place_labels(grid: Grid, numbers: Numbers) -> Placed:
    grid = replace(grid, labels=(labels := dates.with_format(grid.labels)))
    if "" in labels.fields:
        what = "row has no label" if grid.table else "column has no heading"
        raise FileError(f"{labels.place(labels.fields.index(''))}: the {what}")
    if mostly(is_number, labels):
        return _numbered(grid, numbers.read(labels), numbers.unit(labels) or unit_of(labels.heading))
    if mostly(times.when, labels):
        whens = [times.when(text) for text in labels.fields[:SAMPLE]]
        # Most long files hold nothing but dates, which are then not read twice.
        plain = all(each and each == times.When(each.day) and dates.is_date(each.day) for each in whens)
        whens += [times.When(text) if plain else times.when(text) for text in labels.fields[SAMPLE:]]
        if None not in whens:
            return Timetable(grid, [each for each in whens if each]).place()
        if mostly(dates.is_date, labels):
            fault = labels.cite(k := whens.index(None)) + " is not a date like the others:"
            raise undecided(fault, choice("leave it out", leave_out=[labels.fields[k]]))
    return _named(grid)


def _named(grid: Grid) -> Placed:
    texts, reading, order = grid.labels.fields, grid.labels.reading, list(range(len(grid.labels)))
    if grid.unordered:
        places = {text: k for k, text in enumerate(times.in_natural_order(texts))}
        order.sort(key=lambda k: places[texts[k]])
        reading.notes.append(f"the rows give no order, so the cells run {listed([texts[k] for k in order])}")
    elif not grid.table and len(texts) > 2 and texts != texts[::-1] == times.in_natural_order(texts):
        order.reverse()
    return labelled(texts, order, reading)


def _numbered(grid: Grid, numbers: list[float], unit: str | None) -> Placed:
    labels, heading, count = grid.labels, grid.labels.heading, len(numbers)
    restarts = [(a, b) for a, b in pairwise(numbers) if b - a != 1]
    if restarts and count > 2 and not grid.unordered:
        if labels.word in words.HOURS and set(restarts) <= {(23, 0), (24, 1)}:
            return Timetable(grid, [times.When("", 3600 * hour) for hour in numbers]).place()
        if labels.word in words.DATES and all(b == 1 and a in _LAST_OF_A_COUNT for a, b in restarts):
            return labelled([f"{heading} {number:g}" for number in numbers], range(count), labels.reading)
    order = in_order(labels, numbers, free=not grid.table)
    names = [f"{at:.15g} {unit}" if unit else f"{heading} {at:.15g}".strip() for at in numbers]
    if uneven := uneven_step(labels, order, numbers):
        labels.reading.notes.append(f"{uneven}. Each is still one equal cell, named by its label")
    if uneven or count == 1:
        return labelled(names, order, labels.reading)
    first, last = min(numbers), max(numbers)
    counts = not unit and first >= 1 and first.is_integer() and last - first == count - 1
    fields = {"start": first, "end": float(f"{last + (last - first) / (count - 1):.15g}"), "unit": unit}
    named = labelled(names, order, labels.reading).cake.labels if counts and count <= MAX_LABELS else None
    return Placed(make_cake(fields | {"labels": named}, labels.place(0)), count, order)
