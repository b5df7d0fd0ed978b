"""Columns of starts and ends, as numbers, dates or times of day."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

from ...cake import CLOCK, WEEK_CLOCK
from ..fields import dates, times
from ..fields.numbers import Numbers, unit_of
from ..fields.series import Series
from ..reading import FileError, quote
from ..words import keyword
from .last_days import last_days_count
from .ruler import DAY, Placed, Ruler, Span, has_gaps, in_zone, measured

_NARROWEST = 1e-15


class Stretches:
    """The stretch of the cake that each row is about."""

    def __init__(
        self, starts: Series, ends: Series, *, last_days: bool = True, owned: Sequence[Sequence[int]] = ()
    ) -> None:
        """The keywords bear on whether last days count."""
        if keyword(starts.heading) not in ("start", "from"):
            starts, ends = dates.with_format(starts), dates.with_format(ends)
        self._starts, self._ends, self._last_days = starts, ends, last_days
        self._owned = owned
        self._reading = starts.reading
        self._first = times.when(starts.texts[0])
        self.numeric = [] if self._first else [starts, ends]
        """The series whose numbers have a say in the file's decimal mark."""

    def measure(self, numbers: Numbers) -> tuple[Ruler, list[Span]]:
        place = self._reading.at(self._starts.lines[0])
        if not self._first:
            ruler = Ruler(place, self._unit(numbers))
            spans = list(zip(numbers.read(self._starts), numbers.read(self._ends), strict=True))
        elif not self._first.day:
            ruler, spans = Ruler(place, CLOCK), self._times()
        elif times.month_and_day(self._first.day):
            raise FileError(f"{self._starts.place(0)}: {quote(self._starts.texts[0])} needs its year")
        elif times.weekday(self._first.day) is not None:
            ruler, spans = Ruler(place, WEEK_CLOCK), self._weekly()
        else:
            ruler, spans = self._dates(place)
        for k, (start, end) in enumerate(spans):
            if end <= start:
                raise FileError(f"{self._at(k)}: {self._show(k)} does not end after it starts")
        return ruler, spans

    def place(self, numbers: Numbers) -> Placed:
        """The rows as the cells of a table."""
        ruler, spans = self.measure(numbers)
        cake, parts = ruler.cake(min(spans)[0], max(end for _, end in spans)), fractions(spans)
        order = sorted(range(len(spans)), key=spans.__getitem__)
        self.check_apart(parts, order, "")
        slots = [spans[k] for k in order]
        gaps = has_gaps(slots)
        if (self._reading.options.whole_cells or (gaps and ruler.timed)) and (
            slotted := ruler.cake_of(slots)
        ):
            if gaps:
                self._reading.notes.append("the rows leave gaps, which go to nobody")
            return Placed(slotted, len(order), order)
        if gaps:
            covered = sum(end - start for start, end in parts)
            self._reading.notes.append(
                f"the rows leave gaps, {1 - covered:.1%} of the cake, which are worth nothing"
            )
        return Placed(cake, len(order), order, [parts[k] for k in order])

    def check_apart(self, parts: Sequence[Span], chosen: Sequence[int], whose: str) -> None:
        """Refuse the chosen rows if two of them overlap, or one is too narrow to have a width."""
        for k in chosen:
            if parts[k][1] - parts[k][0] < _NARROWEST:
                raise FileError(f"{self._at(k)}: this stretch is too narrow for the cake")
        for pair in pairwise(sorted(chosen, key=parts.__getitem__)):
            if parts[pair[1]][0] < parts[pair[0]][1]:
                j, k = sorted(pair)
                raise FileError(
                    f"{self._reading.between(self._starts.lines[j], 'and', self._starts.lines[k])} "
                    f"overlap{whose}: "
                    f"{self._at(j)} runs from {self._show(j)}, and {self._at(k)} from {self._show(k)}"
                )

    def _unit(self, numbers: Numbers) -> str | None:
        units = {numbers.unit(each) or unit_of(each.heading) for each in self.numeric} - {None}
        if len(units) > 1:
            raise FileError(f"{self._at(0)}: starts and ends must be in the same unit")
        return next(iter(units), None)

    def _at(self, k: int) -> str:
        return self._reading.at(self._starts.lines[k])

    def _show(self, k: int) -> str:
        return f"{quote(self._starts.texts[k])} to {quote(self._ends.texts[k])}"

    def _dates(self, place: str) -> tuple[Ruler, list[Span]]:
        starts, ends, count = self._starts, self._ends, len(self._starts)
        if dates.seconds(ends.texts[0]) is None:
            both = replace(
                starts,
                fields=[*starts.texts, *ends.texts],
                lines=[*starts.lines, *ends.lines],
                columns=[*starts.columns, *ends.columns],
            )
            moments = dates.read_dates(both, evenly=False)
            if last_days_count(
                moments[:count], moments[count:], self._reading, ends.heading, self._last_days, self._owned
            ):
                moments[count:] = [end + timedelta(days=1) for end in moments[count:]]
        else:
            whens = _whens(starts)
            days = dates.read_dates(replace(starts, fields=[each.day for each in whens]), evenly=True)
            moments = [
                day + timedelta(seconds=each.start or 0) for day, each in zip(days, whens, strict=True)
            ]
            for at, end in zip(moments[:], _times_of_day(ends), strict=True):
                length = (end - 3600 * at.hour - 60 * at.minute - at.second) % DAY or DAY
                moments.append(at + timedelta(seconds=length))
        zone = self._reading.options.timezone
        ruler, places = measured(in_zone(moments, zone), place, zone)
        return ruler, list(zip(places[:count], places[count:], strict=True))

    def _weekly(self) -> list[Span]:
        spans = []
        for k, (each, end) in enumerate(zip(_whens(self._starts), _times_of_day(self._ends), strict=True)):
            if (day := times.weekday(each.day)) is None or each.start is None:
                raise FileError(
                    f"{self._starts.place(k)}: {quote(self._starts.texts[k])} needs a weekday and a time"
                )
            spans.append((DAY * day + each.start, DAY * day + each.start + ((end - each.start) % DAY or DAY)))
        return spans

    def _times(self) -> list[Span]:
        """If a stretch runs past midnight, the cake starts after the longest time that no stretch covers."""
        spans = list(zip(_times_of_day(self._starts), _times_of_day(self._ends), strict=True))
        late = next((k for k, (start, end) in enumerate(spans) if end < start), None)
        if late is None:
            return spans
        self._reading.notes.append(f"{self._at(late)}: {self._show(late)} runs past midnight")
        reach, gaps = max(end for start, end in spans if end < start), []
        for start, end in sorted(spans):
            gaps.append((start - reach, start))
            reach = max(reach, end + DAY * (end < start))
        gap, origin = max(gaps, key=lambda gap: (gap[0], gap[1] == spans[0][0]))
        if gap < 0:
            raise FileError(f"{self._at(late)}: the stretches go round the clock; add their dates")
        return [(start + DAY * (start < origin), end + DAY * (end <= origin)) for start, end in spans]


def fractions(spans: Sequence[Span]) -> list[Span]:
    """Each stretch's part of [0, 1], where the cake runs from the first start to the last end."""
    low, high = min(spans)[0], max(end for _, end in spans)
    return [((start - low) / (high - low), (end - low) / (high - low)) for start, end in spans]


def _whens(series: Series) -> list[times.When]:
    return [times.when(text) or times.When(text) for text in series.texts]


def _times_of_day(series: Series) -> list[float]:
    found = []
    for k, text in enumerate(series.texts):
        if (time := dates.seconds(text)) is None:
            raise FileError(f"{series.place(k)}: {quote(text)} is not a time of day like the others")
        found.append(time)
    return found
