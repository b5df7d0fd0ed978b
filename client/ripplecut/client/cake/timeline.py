"""Calendar arithmetic. Days follow the wall clock, and anything shorter is time that really passes.

Python adds and subtracts times of one zone by the wall clock, so real durations go through UTC here.
"""

from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

DAY = timedelta(days=1)
WEEK = timedelta(weeks=1)


def moment(text: str, zone: str | None) -> datetime:
    """An ISO date or time as the clocks of `zone` show it."""
    at = datetime.fromisoformat(text)
    if zone is None:
        return at
    return at.astimezone(ZoneInfo(zone)) if at.tzinfo else at.replace(tzinfo=ZoneInfo(zone))


def elapsed(first: datetime, last: datetime) -> timedelta:
    """The time that really passes."""
    return last.astimezone(UTC) - first.astimezone(UTC) if first.tzinfo else last - first


def on_the_clock(first: datetime, last: datetime) -> timedelta:
    """The time that seems to pass, by the clocks where `first` is."""
    return (last.astimezone(first.tzinfo) if first.tzinfo else last) - first


def later(at: datetime, by: timedelta) -> datetime:
    """When this much time has really passed."""
    return (at.astimezone(UTC) + by).astimezone(at.tzinfo) if at.tzinfo else at + by


def months_later(at: datetime, months: int) -> datetime:
    year, month = divmod(12 * at.year + at.month - 1 + months, 12)
    return at.replace(year=year, month=month + 1)


def edge(first: datetime, last: datetime, cells: int, k: int) -> datetime:
    """Where cell `k` of equal cells begins. Cells of whole days all begin at the same time of day."""
    seeming = on_the_clock(first, last)
    if seeming and not seeming % (cells * DAY):
        return first + seeming // cells * k
    return later(first, elapsed(first, last) * k / cells)


def shown(at: datetime) -> datetime:
    """What the clocks show: another time only in an hour that they skip."""
    return later(at, timedelta())


def is_repeated(at: datetime) -> bool:
    """Do the clocks show this time twice, because they are put back?"""
    return bool(at.tzinfo) and elapsed(at.replace(fold=0), at.replace(fold=1)) > timedelta()


def is_midnight(at: datetime) -> bool:
    return at.time() == time()


def iso(at: datetime) -> str:
    """The shortest text that `moment` reads back as `at`."""
    if isinstance(at.tzinfo, ZoneInfo) and not is_repeated(at):
        at = at.replace(tzinfo=None)
    text = at.isoformat(timespec="auto" if at.second or at.microsecond else "minutes")
    return text.removesuffix("T00:00")
