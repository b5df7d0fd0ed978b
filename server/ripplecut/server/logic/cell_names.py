"""A cake's cells in the words of the rules' sentences: by their dates, their weekdays or their labels."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from functools import cached_property, lru_cache

from ripplecut.client.cake import Cake
from ripplecut.client.cake.timeline import shown
from ripplecut.client.cake.words import Calendar

from ..division.wording import Wording, listed

_WEEKDAYS = ("Mondays", "Tuesdays", "Wednesdays", "Thursdays", "Fridays", "Saturdays", "Sundays")
_UNITS = ("night", "day", "week", "month", "hour", "shift")


class CellNames(Wording):
    def __init__(self, cake: Cake, burden: bool) -> None:
        self._cake, self._burden = cake, burden

    @cached_property
    def noun(self) -> str:
        if times := cell_times(self._cake):
            unit = Calendar.of(times, self._cake.unit).unit
            unit = None if unit in ("night", "day") and self._has_long_cells else unit
        else:
            one_each = float(self._cake.end) - float(self._cake.start) == self._cake.cells
            unit = (self._cake.unit or "").removesuffix("s") if one_each else None
        if unit and unit in _UNITS:
            return unit
        return "shift" if self._burden else "slot"

    @cached_property
    def _has_long_cells(self) -> bool:
        """Whether any lasts for several days, such as a weekend that is one shift."""
        return any(end - start > timedelta(days=1.5) for start, end in cell_times(self._cake))

    def run(self, first: int, last: int) -> str:
        cake, times = self._cake, cell_times(self._cake)
        if times and not cake.labels:
            calendar = Calendar.of(times, cake.unit)
            if self.noun == "night":  # a rota names a night by the day on which it begins
                return calendar._replace(unit="day").stretch(*_days(times[first][0], times[last][0]))
            return calendar.stretch(times[first][0], times[last][1])
        if first == last:
            return cake.cell(first)
        if cake.labels:
            return f"{cake.labels[first]} to {cake.labels[last]}"
        return f"{cake.cell(first)} through {cake.cell(last)}"

    def cells(self, cells: Sequence[int]) -> str:
        weekdays = [shown(start).weekday() for start, _ in cell_times(self._cake)]
        chosen = sorted({weekdays[cell] for cell in cells}) if weekdays else []
        every = [cell for cell, weekday in enumerate(weekdays) if weekday in chosen]
        if cells and list(cells) == every and 2 * len(chosen) <= len(cells) < len(weekdays):
            days = listed([_WEEKDAYS[weekday] for weekday in chosen], most=7)
            return f"the {self.noun}s that start on {days}" if self._has_long_cells else days
        return super().cells(cells)


@lru_cache(maxsize=16)
def cell_times(cake: Cake) -> list[tuple[datetime, datetime]]:
    """When each cell starts and ends. Empty unless the cake is dated."""
    return [
        (start, end)
        for start, end in cake.spans()
        if isinstance(start, datetime) and isinstance(end, datetime)
    ]


def _days(first: datetime, last: datetime) -> tuple[datetime, datetime]:
    """From the midnight before `first` to the midnight after `last`."""
    start, end = (datetime.combine(shown(at).date(), time()) for at in (first, last))
    return start, end + timedelta(days=1)
