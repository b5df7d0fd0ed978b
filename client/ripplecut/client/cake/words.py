"""Stretches of time as people say them."""

from collections.abc import Sequence
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from .timeline import DAY, WEEK, elapsed, is_midnight, is_repeated, on_the_clock, shown

# Spelled out because `strftime` follows the machine's locale.
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
NIGHTS = ("night", "nights")
_YEAR = timedelta(days=366)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def duration(length: timedelta) -> str:
    minutes, seconds = divmod(round(length.total_seconds(), 3), 60)
    parts = ((minutes // 60, "h"), (minutes % 60, "min"), (seconds, "s"))
    return " ".join(f"{amount:.10g} {unit}" for amount, unit in parts if amount) or "0 s"


def time_of_day(at: datetime) -> str:
    """With its offset where the clocks show that time twice."""
    time = at.time().isoformat("milliseconds" if at.microsecond else "seconds").removesuffix(":00")
    return f"{time} {timezone(at.utcoffset() or timedelta())}" if is_repeated(at) else time


class Calendar(NamedTuple):
    """How the stretches of one cake are said. Its cells decide that, so that all its shares read alike."""

    unit: str | None
    """What stretches are counted in: month, week, night or day. None for hours and minutes."""
    years: bool
    """The cake is so long that a day and a month may not name one date."""

    @classmethod
    def of(cls, cells: Sequence[tuple[datetime, datetime]], unit: str | None) -> "Calendar":
        years = elapsed(cells[0][0], cells[-1][1]) > _YEAR
        lengths = {on_the_clock(*cell) for cell in cells}
        if any(not length or length % DAY for length in lengths):
            return cls(None, years)
        if unit and unit.casefold() in NIGHTS:
            return cls("night", years)
        if all(first.day == last.day for first, last in cells):
            return cls("month", years)
        return cls("day" if any(length % WEEK for length in lengths) else "week", years)

    def stretch(self, first: datetime, last: datetime) -> str:
        """Weeks and nights end on the day of the changeover. Days and months end on their last day."""
        if self.unit and is_midnight(first) and is_midnight(last):
            return self._days(first, last if self.unit in ("week", "night") else last - DAY)
        first, last = shown(first), shown(last)
        start = f"{self._day(first)} {time_of_day(first)}"
        if last.date() == first.date():
            return f"{start} to {time_of_day(last)}"
        if is_midnight(last) and last.date() == first.date() + DAY:
            return f"{start} to 24:00"
        return f"{start} to {self._day(last)} {time_of_day(last)}"

    def length(self, first: datetime, last: datetime) -> str:
        if self.unit is None:
            return duration(elapsed(first, last))
        if self.unit == "month":
            return counted(12 * (last.year - first.year) + last.month - first.month, "month")
        return counted(on_the_clock(first, last) // (WEEK if self.unit == "week" else DAY), self.unit)

    def _days(self, first: datetime, last: datetime) -> str:
        if first.date() == last.date():
            return self._day(first)
        if (first.year, first.month) == (last.year, last.month):
            return f"{WEEKDAYS[first.weekday()]} {first.day} to {self._day(last)}"
        return f"{self._day(first)} to {self._day(last)}"

    def _day(self, at: datetime) -> str:
        day = f"{WEEKDAYS[at.weekday()]} {at.day} {MONTHS[at.month - 1]}"
        return f"{day} {at.year}" if self.years else day
