"""Points, pieces and stays of a cake as people say them. `parsing` reads the points back."""

import math
from datetime import timedelta
from functools import lru_cache
from typing import TYPE_CHECKING

from . import timeline
from .geometry import Geometry
from .labels import label_at
from .steps import CLOCK, WEEK_CLOCK
from .words import MONTHS, WEEKDAYS, Calendar, counted, duration, time_of_day

if TYPE_CHECKING:
    from .model import Cake

_CLOCKS = (CLOCK, WEEK_CLOCK)


class Writer:
    def __init__(self, cake: "Cake") -> None:
        self.cake, self.geometry = cake, Geometry(cake)

    def point(self, x: float) -> str:
        if self.cake.labels:
            return label_at(self.cake.labels, x, closing=x >= 1)
        return self._at(self.geometry.distance(x))

    def piece(self, a: float, b: float) -> str:
        if labels := self.cake.labels:
            first, last = label_at(labels, a, closing=False), label_at(labels, b, closing=a < b)
            whole = first.startswith("start of ") and last == "end" + first.removeprefix("start")
            if whole and b - a < 1.5 / len(labels):
                return first.replace("start", "all", 1)
            return f"{first} to {last}"
        numbered = not self.geometry.dated and self.cake.unit not in _CLOCKS
        start = self._number(self.geometry.distance(a)) if numbered else self.point(a)
        return f"{start} to {self._at(self.geometry.distance(b, closing=a < b))}"

    def stay(self, first: int, last: int) -> tuple[str, str]:
        """Where the cells from `first` to `last` are, and how much they are if that needs saying."""
        cake, geometry = self.cake, self.geometry
        count, m = last - first + 1, cake.cells or 1
        if cake.labels:
            ends = f"{cake.labels[first]} to {cake.labels[last]}"
            return (ends, counted(count, "cell")) if count > 1 else (cake.labels[first], "")
        if geometry.dated:
            calendar, start, end = (_calendar(cake), geometry.times(first)[0], geometry.times(last)[1])
            return calendar.stretch(start, end), calendar.length(start, end)
        if cake.start == 0 and cake.end in (1, m) and cake.unit in (None, "cells") and not cake.slots:
            return f"cells {first + 1} to {last + 1}" if count > 1 else f"cell {first + 1}", ""
        hours = geometry.extent(last)[1] - geometry.extent(first)[0]
        length = duration(timedelta(hours=hours)) if cake.unit in _CLOCKS else counted(count, "cell")
        return self.piece(first / m, (last + 1) / m), length

    def _at(self, distance: float) -> str:
        if self.geometry.dated:
            return self._moment(distance)
        if self.cake.unit in _CLOCKS:
            return self._clock(distance)
        return f"{self._number(distance)} {self.cake.unit}" if self.cake.unit else self._number(distance)

    def _number(self, distance: float) -> str:
        decimals = max(0, 5 - math.ceil(math.log10(self.geometry.span)))
        digits = f"{float(self.cake.start) + distance:z.{decimals}f}"
        return digits.rstrip("0").rstrip(".") if decimals else digits

    def _moment(self, distance: float) -> str:
        first = self.geometry.first
        exact = timeline.later(first, timedelta(seconds=distance))
        midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
        seconds = (exact - midnight if self.cake.timezone else first - midnight).total_seconds()
        seconds = _rounded(
            seconds if self.cake.timezone else seconds + distance,
            self.geometry.span / (self.geometry.parts or 1),
        )
        at = (midnight + timedelta(seconds=seconds)).replace(fold=exact.fold)
        day = f"{at.day} {MONTHS[at.month - 1]} {at.year}"
        offset = "" if self.cake.timezone else at.tzname() or ""
        if not offset and timeline.is_midnight(at) and self.geometry.span > 2 * 86400:
            return day
        return f"{day} {time_of_day(at)} {offset}".rstrip()

    def _clock(self, distance: float) -> str:
        seconds = round(_rounded(3600 * (float(self.cake.start) + distance), 3600 * self.geometry.span))
        time = f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}:{seconds % 60:02}".removesuffix(":00")
        if self.cake.unit == WEEK_CLOCK:
            week, day = divmod(seconds // 86400, 7)
            return f"{WEEKDAYS[day]} {time}" + f" in week {week + 1}" * (self.geometry.span > 7 * 24)
        return f"{time} on day {seconds // 86400 + 1}" if self.geometry.span >= 24 else time


@lru_cache(maxsize=16)
def _calendar(cake: "Cake") -> Calendar:
    """Kept, since it looks at every cell and is needed for each."""
    return Calendar.of([Geometry(cake).times(k) for k in range(cake.cells or 0)], cake.unit)


def _rounded(seconds: float, span: float) -> float:
    """To the day, minute, second or millisecond: the largest of which the span has hundreds."""
    step = next((step for step, count in ((86400, 600), (60, 240), (1, 100)) if span >= count * step), 0.001)
    return round(seconds / step) * step
