"""A time zone's rules in iCalendar format.

The library's own writer starts a change of clocks at the time after it, where RFC 5545 wants the time
before it, and it misses two changes that lie a month apart, as Morocco's for Ramadan do.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from datetime import MAXYEAR, MINYEAR, UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

from ripplecut.client.cake.timeline import DAY

_SECOND = timedelta(seconds=1)


def rules(zone: ZoneInfo, times: Iterable[datetime]) -> Timezone:
    """With every change of clocks in the years of these times."""
    component = Timezone()
    component.add("tzid", zone.key)
    years = {min(max(at.astimezone(UTC).year, MINYEAR + 1), MAXYEAR - 1) for at in times}
    for year in sorted(years):
        start = datetime(year, 1, 1, tzinfo=UTC)
        for at in [*([] if year - 1 in years else [start]), *_changes(zone, start)]:
            local, before = at.astimezone(zone), _offset(zone, at - _SECOND)
            observance = (
                TimezoneDaylight() if (local.dst() or timedelta()) > timedelta() else TimezoneStandard()
            )
            observance.add("dtstart", (at + before).replace(tzinfo=None))
            observance.add("tzoffsetfrom", before)
            observance.add("tzoffsetto", _offset(zone, at))
            observance.add("tzname", local.tzname())
            component.add_component(observance)
    return component


def _offset(zone: ZoneInfo, at: datetime) -> timedelta:
    return at.astimezone(zone).utcoffset() or timedelta()


def _changes(zone: ZoneInfo, day: datetime) -> Iterator[datetime]:
    """The moments at which the offset changes, from this day to the end of its year."""
    year = day.year
    while day.year == year:
        if _offset(zone, day) != _offset(zone, day + DAY):
            yield _change_within(zone, day)
        day += DAY


def _change_within(zone: ZoneInfo, day: datetime) -> datetime:
    def has_changed(seconds: int) -> bool:
        return _offset(zone, day + seconds * _SECOND) != _offset(zone, day)

    return day + bisect_left(range(DAY // _SECOND), True, key=has_changed) * _SECOND
