"""Columns of starts and ends, as numbers, dates or times of day, and whether their last days count."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from ...cake import CLOCK, WEEK_CLOCK, timeline
from .. import words
from ..fields import dates, times
from ..fields.numbers import Numbers, unit_of
from ..fields.series import Series
from ..layout.grid import Ranges
from ..options import choice
from ..reading import FileError, quote
from .ruler import DAY, Placed, Ruler, Span, has_gaps, spans_of

_NARROWEST = 1e-15


class Stretches:
    """The stretch of the cake that each row is about."""

    def __init__(self, starts: Series, ends: Series, numbers: Numbers, ranges: Ranges | None = None) -> None:
        if starts.word not in ("start", "from"):
            starts, ends = dates.with_format(starts), dates.with_format(ends)
        self._starts, self._ends, self._reading = starts, ends, starts.reading
        place = self._at(0)
        if not (first := times.when(starts.fields[0])):
            units = {numbers.unit(each) or unit_of(each.heading) for each in (starts, ends)} - {None}
            if len(units) > 1:
                raise FileError(f"{place}: starts and ends must be in the same unit")
            ruler = Ruler(place, next(iter(units), None))
            spans = list(zip(numbers.read(starts), numbers.read(ends), strict=True))
        elif not first.day:
            ruler, spans = Ruler(place, CLOCK), self._times()
        elif times.month_and_day(first.day):
            raise FileError(f"{starts.cite(0)} needs its year")
        elif times.weekday(first.day) is not None:
            ruler, spans = Ruler(place, WEEK_CLOCK), self._weekly()
        else:
            ruler, spans = spans_of(self._dates(ranges), place, self._reading.options.timezone)
        for k, (start, end) in enumerate(spans):
            if end <= start:
                raise FileError(f"{self._at(k)}: {self._show(k)} does not end after it starts")
        self.ruler, self.spans = ruler, spans
        self.cake, self.parts = ruler.cover(spans)

    def place(self) -> Placed:
        """The rows as the cells of a table."""
        ruler, spans, parts = self.ruler, self.spans, self.parts
        order = sorted(range(len(spans)), key=spans.__getitem__)
        self.check_apart(order, "")
        gaps = has_gaps(slots := [spans[k] for k in order])
        slotted = (self._reading.options.whole_cells or (gaps and ruler.timed)) and ruler.cake_of(slots)
        if gaps:
            share = f"{1 - sum(end - start for start, end in parts):.1%} of the cake"
            fate = "which go to nobody" if slotted else f"{share}, which are worth nothing"
            self._reading.notes.append(f"the rows leave gaps, {fate}")
        if slotted:
            return Placed(slotted, len(order), order)
        return Placed(self.cake, len(order), order, [parts[k] for k in order])

    def check_apart(self, chosen: Sequence[int], whose: str) -> None:
        """Refuse the chosen rows if two of them overlap, or one is too narrow to have a width."""
        parts = self.parts
        for k in chosen:
            if parts[k][1] - parts[k][0] < _NARROWEST:
                raise FileError(f"{self._at(k)}: this stretch is too narrow for the cake")
        for pair in pairwise(sorted(chosen, key=parts.__getitem__)):
            if parts[pair[1]][0] < parts[pair[0]][1]:
                j, k = sorted(pair)
                lines = self._reading.between(self._starts.lines[j], "and", self._starts.lines[k])
                both = f"{self._at(j)} runs from {self._show(j)}, and {self._at(k)} from {self._show(k)}"
                raise FileError(f"{lines} overlap{whose}: {both}")

    def _at(self, k: int) -> str:
        return self._reading.at(self._starts.lines[k])

    def _show(self, k: int) -> str:
        return f"{quote(self._starts.fields[k])} to {quote(self._ends.fields[k])}"

    def _dates(self, ranges: Ranges | None) -> list[datetime]:
        """All starts and then all ends."""
        if dates.seconds(self._ends.fields[0]) is None:
            return read_days(self._starts, self._ends, ranges)
        starts = times.read_moments(self._starts, times.whens_in(self._starts))
        ends = [
            at + timedelta(seconds=times.length(3600 * at.hour + 60 * at.minute + at.second, end))
            for at, end in zip(starts, _times_of_day(self._ends), strict=True)
        ]
        return starts + ends

    def _weekly(self) -> list[Span]:
        spans, ends = [], _times_of_day(self._ends)
        for k, each in enumerate(times.whens_in(self._starts)):
            if (day := times.weekday(each.day)) is None or each.start is None:
                raise FileError(f"{self._starts.cite(k)} needs a weekday and a time")
            spans.append((start := DAY * day + each.start, start + times.length(each.start, ends[k])))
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


def _times_of_day(series: Series) -> list[float]:
    found = list(map(dates.seconds, series.fields))
    if None in found:
        raise FileError(f"{series.cite(found.index(None))} is not a time of day like the others")
    return [time or 0 for time in found]


def read_days(starts: Series, ends: Series, ranges: Ranges | None = None) -> list[datetime]:
    """All starts and then all ends. An end whose day counts is the start of the next."""
    moments = dates.read_dates(starts + ends, evenly=False)
    firsts, lasts = moments[: len(starts)], moments[len(starts) :]
    more = all(map(timeline.is_midnight, moments)) and _do_count(firsts, lasts, ends, ranges)
    return [*firsts, *(last + timedelta(days=more) for last in lasts)]


def _do_count(starts: list[datetime], ends: list[datetime], column: Series, ranges: Ranges | None) -> bool:
    reading = column.reading
    if given := reading.options.last_day:
        reading.notes.append(f"last days are {given}, as asked")
        return given == "included"
    if any(start == end for start, end in zip(starts, ends, strict=True)):
        reading.notes.append("last days are included: a range ends on its first day")
        return True
    # Where people list their own ranges, one's end on another's start is chance.
    owned = ranges.owned if ranges and ranges.listed else [list(range(len(starts)))]
    if column.word in words.INCLUDED_ENDS | words.EXCLUDED_ENDS:
        count, reason = column.word in words.INCLUDED_ENDS, "the heading says so"
    elif any({starts[k] for k in own} & {ends[k] for k in own} for own in owned):
        count, reason = False, "ranges start on the day that others end"
    elif not set(starts).isdisjoint(end + timedelta(days=1) for end in ends):
        count, reason = True, "ranges start the day after others end"
    elif len({at.weekday() for at in (*starts, *ends)}) == 1:
        count, reason = False, "all ranges start and end on one day of the week"
    elif all(at.day == 1 for at in (*starts, *ends)):
        count, reason = False, "all ranges start and end on the first of a month"
    else:  # The Fair Slice layout, which has values at both ends, leaves last days out.
        count, reason = not (ranges and ranges.end_values), "nothing in the file settles it"
    included = choice("count last days", last_day="included")
    other = choice("end each range as its last day begins", last_day="excluded") if count else included
    reading.assume(f"last days {'are included' if count else 'are not included'}: {reason}", other)
    return count
