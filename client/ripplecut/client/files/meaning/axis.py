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


class Axis:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._labels = dates.with_format(grid.labels)
        self._reading = grid.labels.reading
        self.numeric = [self._labels] if mostly(is_number, self._labels) else []
        """The series whose numbers have a say in the file's decimal mark."""

    def place(self, numbers: Numbers) -> Placed:
        labels = self._labels
        if "" in labels.fields:
            what = "row has no label" if self._grid.table else "column has no heading"
            raise FileError(f"{labels.place(labels.fields.index(''))}: the {what}")
        if self.numeric:
            return self._numbered(numbers.read(labels), numbers.unit(labels))
        if mostly(times.when, labels):
            whens = [times.when(text) for text in labels.fields[:SAMPLE]]
            # Most long files hold nothing but dates, which are then not read twice.
            plain = all(each and each == times.When(each.day) and dates.is_date(each.day) for each in whens)
            whens += [times.When(text) if plain else times.when(text) for text in labels.fields[SAMPLE:]]
            if None not in whens:
                return Timetable(replace(self._grid, labels=labels), [each for each in whens if each]).place()
            if mostly(dates.is_date, labels):
                fault = labels.cite(k := whens.index(None)) + " is not a date like the others:"
                raise undecided(fault, choice("leave it out", leave_out=[labels.fields[k]]))
        return self._named()

    def _named(self) -> Placed:
        texts = self._labels.fields
        order = list(range(len(texts)))
        if self._grid.unordered:
            places = {text: k for k, text in enumerate(times.in_natural_order(texts))}
            order.sort(key=lambda k: places[texts[k]])
            self._reading.notes.append(
                f"the rows give no order, so the cells run {listed([texts[k] for k in order])}"
            )
        elif (
            not self._grid.table and texts != texts[::-1] == times.in_natural_order(texts) and len(texts) > 2
        ):
            order.reverse()
            self._reading.notes.append("the headings run backwards, so the last is the start of the cake")
        return labelled(texts, order, self._reading)

    def _numbered(self, numbers: list[float], unit: str | None) -> Placed:
        labels, heading, count = self._labels, self._labels.heading, len(numbers)
        word, unit = labels.word, unit or unit_of(heading)
        restarts = [(a, b) for a, b in pairwise(numbers) if b - a != 1]
        if restarts and count > 2 and not self._grid.unordered:
            if word in words.HOURS and set(restarts) <= {(23, 0), (24, 1)}:
                return Timetable(self._grid, [times.When("", 3600 * hour) for hour in numbers]).place()
            if word in words.DATES and all(b == 1 and a in _LAST_OF_A_COUNT for a, b in restarts):
                return labelled([f"{heading} {number:g}" for number in numbers], range(count), self._reading)
        order = in_order(labels, numbers, free=not self._grid.table)
        names = [f"{at:.15g} {unit}" if unit else f"{heading} {at:.15g}".strip() for at in numbers]
        if (uneven := uneven_step(labels, order, numbers)) or count == 1:
            if uneven:
                self._reading.notes.append(f"{uneven}. Each is still one equal cell, named by its label")
            return labelled(names, order, self._reading)
        first, last = min(numbers), max(numbers)
        counts = not unit and first >= 1 and first.is_integer() and last - first == count - 1
        end = last + (last - first) / (count - 1)
        fields = {"start": first, "end": float(f"{end:.15g}"), "unit": unit}
        named = labelled(names, order, self._reading).cake.labels if counts and count <= MAX_LABELS else None
        return Placed(make_cake(fields | {"labels": named}, labels.place(0)), count, order)
