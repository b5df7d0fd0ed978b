"""Local times across a change of clocks, where an hour is skipped or comes twice."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from ...cake import timeline
from ..fields import dates
from ..fields.series import Series
from ..options import choice
from ..reading import FileError, quote, undecided

_ZONES = (
    *("Europe/London", "Europe/Berlin", "Europe/Athens", "Australia/Sydney", "Pacific/Auckland"),
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles", "America/Santiago"),
)
"""One zone for each common way of changing the clocks."""
_HOUR = timedelta(hours=1)


def real_times(moments: list[datetime], labels: Series) -> tuple[list[datetime], str | None]:
    """The moments and their zone: the caller's, or else the one whose change of clocks they show."""
    reading, zone = labels.reading, labels.reading.options.timezone
    steps = [b - a for a, b in pairwise(moments)]
    # Longer cells follow the wall clock, whatever it does at night.
    if moments[0].tzinfo or not any(timedelta() < abs(step) <= _HOUR for step in steps):
        return moments, zone
    if zone:
        for k, at in enumerate(real := _localised(moments, zone)):
            if not _exists(at):
                raise FileError(f"{labels.place(k)}: the clocks of {zone} skip {quote(labels.fields[k])}")
        return real, zone
    if dates.evenly_spaced(moments):
        return moments, None
    repeated = len(set(moments)) < len(moments)
    zones = [each for each in _ZONES if _explains(moments, each, repeated=repeated)]
    choices = [choice(f"use the clocks of {each}", timezone=each) for each in zones]
    if len(zones) == 1:
        reading.notes.append(
            f"an hour {'comes twice' if repeated else 'is skipped'}, as when clocks change in {zones[0]}, "
            "so the times were read in that zone; --timezone or UTC offsets in the file give another"
        )
        return _localised(moments, zones[0]), zones[0]
    if zones and repeated:
        k = next(k for k, at in enumerate(_localised(moments, zones[0])) if at.fold)
        doubt = f"{labels.cite(k)} comes twice, as when the clocks go back. UTC offsets settle it, or"
        raise undecided(doubt, *choices)
    if zones:
        reading.assume("an hour is skipped, as when the clocks go forward, and was left as a gap", *choices)
    return moments, None


def _localised(moments: Sequence[datetime], zone: str) -> list[datetime]:
    """Of a time that comes twice, the later in time is the one after the change."""
    backwards = moments[-1] < moments[0]
    seen, real = set(), []
    for at in reversed(moments) if backwards else moments:
        real.append(at.replace(tzinfo=ZoneInfo(zone), fold=int(at in seen)))
        seen.add(at)
    return real[::-1] if backwards else real


def _exists(at: datetime) -> bool:
    return timeline.shown(at).time() == at.time()


def _explains(moments: Sequence[datetime], zone: str, *, repeated: bool) -> bool:
    local = _localised(moments, zone)
    real = [at.astimezone(UTC) for at in local]
    fits = len(set(real)) == len(real) if repeated else dates.evenly_spaced(real)
    return fits and all(map(_exists, local))
