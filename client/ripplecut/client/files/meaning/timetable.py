"""From labels that say when to a cake: their order, how long each cell lasts, and the gaps between them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import accumulate, pairwise
from operator import add

from ...cake import CLOCK, WEEK_CLOCK, timeline
from ...cake.words import duration
from .. import words
from ..fields import dates, times
from ..fields.series import SAMPLE
from ..layout.grid import Grid
from ..reading import FileError, quote
from ..words import keyword
from .clocks import real_times
from .order import in_order, uneven_step
from .ruler import DAY, HOUR, WEEK, Placed, Ruler, Span, has_gaps, labelled, measured, spans_of
from .stretches import read_days

_LONGEST_SHIFT = 12 * HOUR
_COMMON_YEAR, _LEAP_YEAR = 2001, 2004


class Timetable:
    """A cake of time where the labels say enough for that, and otherwise one of cells with their names."""

    def __init__(self, grid: Grid, whens: list[times.When]) -> None:
        self._grid, self._labels, self._whens = grid, grid.labels, whens
        self._reading = grid.labels.reading
        self._timed = all(each.start is not None for each in whens)
        ended = all(each.end is not None for each in whens)
        self._lengths = [times.length(each.start, each.end) for each in whens] if ended else []

    def place(self) -> Placed:
        days = [each.day for each in self._whens]
        distinct = set(days)
        if distinct == {""}:
            return self._on_a_clock(CLOCK, [each.start or 0 for each in self._whens], DAY)
        if all(times.weekday(day) is not None for day in distinct):
            return self._on_weekdays([times.weekday(day) or 0 for day in days])
        if all(times.month_and_day(day) for day in distinct):
            return self._named(_days_without_years(days))
        if not any(times.month_and_day(day) or times.weekday(day) is not None or not day for day in distinct):
            return self._dated_or_named()
        return self._named([])

    def _on_weekdays(self, weekdays: list[int]) -> Placed:
        if self._timed:
            starts = [DAY * day + (each.start or 0) for day, each in zip(weekdays, self._whens, strict=True)]
            return self._on_a_clock(WEEK_CLOCK, starts, WEEK)
        if not self._grid.unordered:
            weekdays = list(accumulate(((b - a) % 7 for a, b in pairwise(weekdays)), initial=0))
        return self._named(weekdays)

    def _on_a_clock(self, unit: str, starts: list[float], period: int) -> Placed:
        """Times run on past midnight or Sunday, in the direction that most of their steps take."""
        if not self._grid.unordered:
            forward = [(b - a) % period or period * (unit == WEEK_CLOCK) for a, b in pairwise(starts)]
            backward = [(a - b) % period for a, b in pairwise(starts)]
            short = sum(0 < step <= _LONGEST_SHIFT for step in backward)
            reverse = sum(backward) < sum(forward) and (unit == CLOCK or 2 * short >= len(backward))
            starts = list(accumulate([-step for step in backward] if reverse else forward, initial=starts[0]))
        shift = min(starts) // period * period
        starts = [start - shift for start in starts]
        ruler = Ruler(self._labels.place(0), unit)
        if self._lengths:
            return self._with_ends(ruler, list(zip(starts, map(add, starts, self._lengths), strict=True)))
        return self._without_ends(ruler, starts, self._labels.fields)

    def _dated_or_named(self) -> Placed:
        """Labels that say more than a date can do without it, if day and month are in doubt."""
        try:
            return self._dated()
        except FileError as error:
            only_dates = all(map(dates.is_date, self._labels.fields[:SAMPLE]))
            if not error.doubt or self._grid.unordered or only_dates:
                raise
            note = f"the cells keep their labels and their order, since {error.doubt.question} two dates"
            self._reading.assume(note, *error.doubt.choices)
            return self._named([])

    def _dated(self) -> Placed:
        whens, labels, zone = self._whens, self._labels, self._reading.options.timezone
        if all(each.last_day for each in whens):
            firsts = replace(labels, fields=[each.day for each in whens])
            lasts = replace(labels, heading="", fields=[each.last_day for each in whens])
            return self._with_ends(*spans_of(read_days(firsts, lasts), labels.place(0), zone))
        moments = times.read_moments(labels, whens)
        if any(each.part or each.last_day for each in whens):
            if not any(each.last_day for each in whens):
                spelled = [
                    dates.spell(at - timedelta(seconds=each.start or 0)) + text[len(each.day) :]
                    for at, each, text in zip(moments, whens, labels.fields, strict=True)
                ]
                self._labels = replace(labels, fields=spelled)
            return self._named([at.toordinal() for at in moments])
        if self._lengths:
            ends = [at + timedelta(seconds=length) for at, length in zip(moments, self._lengths, strict=True)]
            return self._with_ends(*spans_of(moments + ends, labels.place(0), zone))
        if dates.month_step(sorted(moments)) or (len(set(moments)) > 1 and all(map(_starts_month, moments))):
            return self._months(moments)
        local = [at.replace(tzinfo=None) for at in moments]
        if not dates.evenly_spaced(moments) and dates.evenly_spaced(local):
            moments = local
        moments, zone = real_times(moments, labels)
        ruler, starts = measured(moments, labels.place(0), zone)
        return self._without_ends(ruler, starts, moments)

    def _months(self, moments: list[datetime]) -> Placed:
        """Months differ in length but are equal cells, so they are named and not measured."""
        order = in_order(self._labels, measured(moments, "", None)[1], free=not self._grid.table)
        names = [dates.spell(at).removeprefix("1 ") for at in moments]
        months = [12 * moments[k].year + moments[k].month for k in order]
        gaps = [] if dates.month_step(sorted(moments)) else [b - a > 1 for a, b in pairwise(months)]
        return labelled(names, order, self._reading, gaps)

    def _with_ends(self, ruler: Ruler, spans: list[Span]) -> Placed:
        order = sorted(range(len(spans)), key=spans.__getitem__)
        slots = [spans[k] for k in order]
        clash = next(((j, k) for j, k in pairwise(order) if spans[k][0] < spans[j][1]), None)
        if not clash and all(start < end for start, end in slots) and (cake := ruler.cake_of(slots)):
            return Placed(cake, len(order), order)
        if clash:
            first, second = (self._labels.fields[k] for k in clash)
            overlap = f"{quote(first)} and {quote(second)} overlap"
            if self._grid.unordered:
                raise FileError(f"{overlap}; give each range a row with the columns name, start and end")
            self._reading.notes.append(f"{overlap}, but each is a cell of its own")
        gaps = [end < start for (_, end), (start, _) in pairwise(slots)]
        return labelled(self._labels.fields, order, self._reading, gaps)

    def _without_ends(self, ruler: Ruler, starts: list[float], shown: Sequence[datetime | str]) -> Placed:
        """A label is where its cell starts, so the steps between labels must tell how long cells last."""
        order = in_order(self._labels, starts, free=not self._grid.table)
        ordered = [starts[k] for k in order]
        steps = [b - a for a, b in pairwise(ordered)]
        uneven = uneven_step(self._labels, order, starts)
        length = self._cell_length(steps, shown[0], even=not uneven) if steps else 0
        if length and not uneven and abs(length - steps[0]) < length / 100:
            slots = [(ordered[0] + k * length, ordered[0] + (k + 1) * length) for k in range(len(order))]
        else:
            slots = [(start, start + length) for start in ordered]
        if length and (cake := ruler.cake_of(slots)):
            if has_gaps(slots):
                lasting = {DAY: "a day", WEEK: "a week"}.get(int(length)) or duration(timedelta(0, length))
                note = f"cell was taken to last {lasting}, and the time between cells goes to nobody"
                self._reading.notes.append(f"{uneven}. Each {note}" if uneven else f"each {note}")
            return Placed(cake, len(order), order)
        if uneven:
            self._reading.notes.append(f"{uneven}. Each is still one equal cell, named by its label")
        names = [at if isinstance(at, str) else dates.spell(at) for at in shown]
        gaps = [step > (length or min(*steps, _LONGEST_SHIFT)) for step in steps]
        return labelled(names, order, self._reading, gaps)

    def _cell_length(self, steps: list[float], first: datetime | str, *, even: bool) -> float:
        """How long each cell lasts, or 0 if the labels do not tell."""
        shortest, dated = min(steps), isinstance(first, datetime)
        # A poll's options are single days or meetings, however far apart. A table's rows leave no gaps.
        if even and (shortest <= _LONGEST_SHIFT or (self._grid.table if dated else shortest < DAY)):
            return sum(steps) / len(steps)
        if isinstance(first, datetime) and timeline.is_midnight(first) and not any(s % DAY for s in steps):
            weekly = shortest == WEEK and not any(step % WEEK for step in steps)
            return WEEK if weekly or (shortest >= WEEK and self._labels.word in words.WEEKS) else DAY
        fits = shortest <= HOUR or not any(step % shortest for step in steps)
        return shortest if fits and shortest <= _LONGEST_SHIFT else 0

    def _named(self, days: Sequence[int]) -> Placed:
        """Cells that keep their labels. Their `days`, counted from any day, give order and gaps."""
        whens, order = self._whens, list(range(len(self._whens)))
        backwards = len(days) > 1 and all(b < a for a, b in pairwise(days))
        free = self._grid.unordered or not self._grid.table or backwards
        if days and (free or dates.is_date(whens[0].day)):
            parts = [words.DAY_PARTS.get(keyword(each.part), 0) * self._grid.unordered for each in whens]
            order.sort(key=lambda k: (days[k], parts[k], (whens[k].start or 0) * self._timed))
        pairs = list(pairwise(order))
        steps = [days[k] - days[j] for j, k in pairs] if days else []
        gaps: list[bool] = []
        if steps and min(steps) >= 0 and self._timed:
            gaps = [days[k] > days[j] or whens[j].end not in (None, whens[k].start) for j, k in pairs]
        elif steps and min(steps) >= 0:
            usual = 7 if min(steps) == 7 or self._labels.word in words.WEEKS else 1
            gaps = [step > usual for step in steps] if len(set(steps)) > 1 or not self._grid.table else []
        return labelled(self._labels.fields, order, self._reading, gaps)


def _starts_month(at: datetime) -> bool:
    return at.day == 1 and timeline.is_midnight(at)


def _days_without_years(days: Sequence[str]) -> list[int]:
    """Such dates as a count of days. They may run on past New Year. Empty if one does not exist."""
    written = [times.month_and_day(day) or (0, 0) for day in days]
    year = _LEAP_YEAR if (2, 29) in written else _COMMON_YEAR
    try:
        counts = [date(year, month, day).toordinal() for month, day in written]
    except ValueError:
        return []
    # Unless they are in order, the cells start after the longest stretch of the year without any.
    length, distinct = 365 + (year == _LEAP_YEAR), sorted(set(counts))
    before = dict(zip(distinct, [distinct[-1] - length, *distinct], strict=False))
    first = max(distinct, key=lambda day: day - before[day])
    steps = [(b - a) % length for a, b in pairwise(counts)]
    if sum(steps) < length and max(steps, default=0) < length / 2:
        first = counts[0]
    return [(count - first) % length for count in counts]
