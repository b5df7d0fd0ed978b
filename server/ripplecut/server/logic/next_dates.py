"""The dates of the next period: straight after this one, or the same season a year on.

Everything here goes by the wall clock, so that a shift at 20:00 stays at 20:00 when the clocks change.
"""

from calendar import monthrange
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import count, islice, pairwise, takewhile
from typing import Any, Literal

from ripplecut.client.cake import Cake, timeline
from ripplecut.client.cake.timeline import DAY, WEEK

Follows = Literal["directly", "yearly"]
Span = tuple[datetime, datetime]

YEAR = timedelta(days=365.25)


def spans(cake: Cake) -> list[Span]:
    """Each cell or slot of a dated cake, or else the whole of it. Empty if it has no dates."""
    if cake.divisible:
        cake = Cake(slots=cake.slots, timezone=cake.timezone)
    parts = cake.cells or 1
    found = (span for k in range(parts) for span in cake.stretches([(k / parts, (k + 1) / parts)]))
    return [(start.replace(tzinfo=None), end.replace(tzinfo=None)) for start, end in found]


def months_later(at: datetime, months: int) -> datetime:
    """The same day of another month, or its last if it has no such day."""
    first = timeline.months_later(at.replace(day=1), months)
    return first.replace(day=min(at.day, monthrange(first.year, first.month)[1]))


def months_between(first: datetime, last: datetime) -> int | None:
    """None unless they lie whole months apart."""
    months = 12 * (last.year - first.year) + last.month - first.month
    return months if months_later(first, months) == last else None


def same_season(first: datetime, last: datetime) -> bool:
    """Whether they lie whole years apart, give or take a week."""
    return abs(last - first - round((last - first) / YEAR) * YEAR) <= WEEK


def usual(cells: Sequence[Span], burden: bool) -> Follows:
    """A house or a boat is shared for a season. Duties, and the hours of a machine, simply go on."""
    (start, first_end), end = cells[0], cells[-1][1]
    is_season = 2 * WEEK <= end - start <= 50 * WEEK and first_end - start > DAY / 2
    return "yearly" if is_season and not burden else "directly"


def adjoin(before: Sequence[Span], after: Sequence[Span]) -> bool:
    """Whether no more lies between two periods than between two of their cells."""
    gaps = [start - end for cells in (before, after) for (_, end), (start, _) in pairwise(cells)]
    return timedelta() <= after[0][0] - before[-1][1] <= max(gaps, default=timedelta())


def moved_on(cake: Cake, follows: Follows, origin: datetime) -> dict[str, Any]:
    """The next period's `cake`. Seasons stay near the dates of `origin`, the first period's start."""
    cells = spans(cake)
    start, end = cells[0][0], cells[-1][1]
    months = months_between(start, end)
    if cake.slots and all(months_between(*cell) for cell in cells):
        by = 12 if follows == "yearly" and end - start < YEAR else (months or 12)
        moved = [(months_later(first, by), months_later(last, by)) for first, last in cells]
    elif follows == "yearly":
        years = round((start - origin) / YEAR) + max(round((end - start) / YEAR), 1)
        weeks = max(round((months_later(origin, 12 * years) - start) / WEEK), _weeks_in(cells))
        moved = _shifted(cells, weeks * WEEK)
    elif end - start <= WEEK:
        moved = _shifted(cells, WEEK)
    elif cake.slots:
        moved = _slots_after(cells)
    elif months and start.day == 1 and (not cake.cells or not DAY % (cells[0][1] - start)):
        # A month or a quarter is followed by one, though that has another number of days.
        step, last = cells[0][1] - start, months_later(end, months)
        moved = _steps(end, step, (last - end) // step) if cake.cells else [(end, last)]
    else:
        moved = _shifted(cells, end - start)
    return _written(cake, moved)


def _weeks_in(cells: Sequence[Span]) -> int:
    return -((cells[0][0] - cells[-1][1]) // WEEK)


def _shifted(cells: Sequence[Span], by: timedelta) -> list[Span]:
    return [(start + by, end + by) for start, end in cells]


def _steps(start: datetime, step: timedelta, number: int) -> list[Span]:
    return list(pairwise(start + k * step for k in range(number + 1)))


def _slots_after(cells: Sequence[Span]) -> list[Span]:
    """Slots that are the same each week go on without a gap. Others move by whole weeks."""
    start = cells[0][0]
    week = [cell for cell in cells if cell[0] < start + WEEK]
    weekly: Iterator[Span] = (cell for k in count() for cell in _shifted(week, k * WEEK))
    if week[-1][1] > start + WEEK or list(islice(weekly, len(cells))) != list(cells):
        return _shifted(cells, _weeks_in(cells) * WEEK)
    following = next(weekly)
    months = months_between(start, following[0]) if start.day == 1 else None
    if not months:
        return [following, *islice(weekly, len(cells) - 1)]
    end = months_later(following[0], months)
    return [following, *takewhile(lambda cell: cell[0] < end, weekly)]


def _written(cake: Cake, cells: Sequence[Span]) -> dict[str, Any]:
    """Without the labels, which named the old dates."""
    first, last = (timeline.moment(str(bound), cake.timezone) for bound in (cake.start, cake.end))
    slots = [[at.replace(tzinfo=first.tzinfo) for at in cell] for cell in cells]
    start, end = slots[0][0], slots[-1][1]
    if cake.cells and not cake.slots and timeline.on_the_clock(first, last) % (cake.cells * DAY):
        # Equal cells that are not whole days keep their true length, whatever the clocks do.
        end = timeline.later(start, timeline.elapsed(first, last) / cake.cells * len(cells))
    fields = cake.model_dump(mode="json", exclude_none=True, exclude={"labels"})
    fields |= {"start": timeline.iso(start), "end": timeline.iso(end)}
    fields |= {"cells": len(cells)} if cake.cells else {}
    return fields | ({"slots": [list(map(timeline.iso, slot)) for slot in slots]} if cake.slots else {})
