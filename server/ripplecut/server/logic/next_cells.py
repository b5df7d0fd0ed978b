"""Which cells of the next period stand for those that a rule selected in this one.

A rule lists only numbers, so what it meant is read from their dates. Weekdays are certain. All else is a
guess, which the host is asked to confirm.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Sequence
from datetime import datetime, time
from itertools import pairwise
from typing import NamedTuple

from ripplecut.client.cake.timeline import WEEK

from .next_dates import YEAR, Span, months_between, months_later, same_season

# "Weekends" may leave out a holiday weekend, or take in a Monday.
_MOSTLY, _SELDOM = 0.75, 0.25
_WEEKENDS = ({5, 6}, {4, 5}, {4, 5, 6})
_MOST_YEARS = 10  # a cake may span thousands


class Moved(NamedTuple):
    cells: list[int]
    certain: bool = False


def moved(kind: str, chosen: Collection[int], old: Sequence[Span], new: Sequence[Span]) -> Moved:
    """For a rule of this kind. No cells means that its dates do not come round."""
    chosen, personal = set(chosen), kind in ("away", "fixed")
    if len(chosen) == len(old):
        return Moved(list(range(len(new))), certain=not personal)
    if weekdays := _weekdays(chosen, old, least=2 if personal or kind == "closed" else 1):
        regular = {k for k, cell in enumerate(old) if _in_week(cell) in weekdays}
        cells = {k for k, cell in enumerate(new) if _in_week(cell) in weekdays}
        others = [] if personal else _anniversaries(chosen - regular, old, new)
        return Moved(sorted(cells.union(others)), certain=chosen == regular and bool(cells))
    if personal:
        return Moved([])  # leave and promises were for those dates alone
    years, yearly = round((new[0][0] - old[0][0]) / YEAR), same_season(old[0][0], new[0][0])
    weekly = all(later - earlier >= WEEK for (earlier, _), (later, _) in pairwise(old))
    if kind in ("limit", "least"):
        months = 12 * years if yearly else months_between(old[0][0], new[0][0])
        return Moved(_same_part(chosen, old, new, None if weekly else months))
    # Going by each year's dates, a peak week would creep forward by a day a year.
    if weekly and (len(old) == len(new) if yearly else kind == "even" and not _come_round(old, new)):
        return Moved(sorted(k for k in chosen if k < len(new)))
    return Moved(_anniversaries(chosen, old, new))


def _in_week(cell: Span) -> tuple[int, time]:
    return cell[0].weekday(), cell[0].time()


def _weekdays(chosen: Collection[int], cells: Sequence[Span], least: int) -> set[tuple[int, time]]:
    """The times of the week that a selection stands for, if it takes some and leaves others."""
    every, taken = Counter(map(_in_week, cells)), Counter(_in_week(cells[k]) for k in chosen)
    parts = {key: taken[key] / number for key, number in every.items()}
    # In a period of ten days, a day that comes only once says nothing of its weekday. A weekend does.
    if {weekday for weekday, _ in taken} not in _WEEKENDS:
        least = max(least, min(max(every.values()), 2))
    takes = any(part >= _MOSTLY and taken[key] >= least for key, part in parts.items())
    months = months_between(*cells[0])  # months begin on any weekday
    if months or not takes or min(parts.values()) > _SELDOM:
        return set()
    return {key for key, part in parts.items() if part >= 0.5}


def _anniversaries(chosen: Collection[int], old: Sequence[Span], new: Sequence[Span]) -> list[int]:
    """The cells that hold the same days of the year."""
    years, found = range(new[0][0].year, new[-1][1].year + 1)[:_MOST_YEARS], set()
    for start, end in (old[k] for k in chosen):
        middle = start + (end - start) / 2
        for at in (months_later(middle, 12 * (year - middle.year)) for year in years):
            if (k := _latest(new, at)) >= 0 and at < new[k][1]:
                found.add(k)
    return sorted(found)


def _come_round(old: Sequence[Span], new: Sequence[Span]) -> bool:
    """Whether the new period has mostly the same days of the year."""
    return 2 * len(_anniversaries(range(len(old)), old, new)) > len(new)


def _same_part(
    chosen: Collection[int], old: Sequence[Span], new: Sequence[Span], months: int | None
) -> list[int]:
    """The cells that lie as far into their period: a cap for the second month stays one."""
    if months:
        return [k for k, (start, _) in enumerate(new) if _latest(old, months_later(start, -months)) in chosen]
    return [k for k in range(len(new)) if min(k, len(old) - 1) in chosen]


def _latest(cells: Sequence[Span], at: datetime) -> int:
    """The last cell that has begun by then, or -1."""
    return bisect_right(cells, at, key=lambda cell: cell[0]) - 1
