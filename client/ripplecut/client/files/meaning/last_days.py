"""Whether a range of dates includes its last day."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from ...cake import timeline
from .. import words
from ..fields import dates
from ..fields.series import Series
from ..options import choice

Moments = Sequence[datetime]
Owned = Sequence[Sequence[int]]


def read_days(starts: Series, ends: Series, usual: bool = True, owned: Owned = ()) -> list[datetime]:
    """All starts and then all ends. An end whose day counts is the start of the next."""
    moments = dates.read_dates(starts + ends, evenly=False)
    firsts, lasts = moments[: len(starts)], moments[len(starts) :]
    more = timedelta(days=_last_days_count(firsts, lasts, ends, usual, owned))
    return [*firsts, *(last + more for last in lasts)]


def _last_days_count(starts: Moments, ends: Moments, column: Series, usual: bool, owned: Owned) -> bool:
    """What the option says, or else the dates, or else the ends' heading, or else what is `usual`.

    Where people list their own ranges, one's end on another's start is chance. `owned` has each one's rows.
    """
    reading = column.reading
    if not all(map(timeline.is_midnight, (*starts, *ends))):
        return False
    if given := reading.options.last_day:
        reading.notes.append(f"last days are {given}, as asked")
        return given == "included"
    if any(start == end for start, end in zip(starts, ends, strict=True)):
        reading.notes.append("last days are included: a range ends on its first day")
        return True
    count, reason = _evidence(starts, ends, column.word, owned) or (usual, "nothing in the file settles it")
    reading.assume(
        f"last days {'are included' if count else 'are not included'}: {reason}",
        choice("end each range as its last day begins", last_day="excluded")
        if count
        else choice("count last days", last_day="included"),
    )
    return count


def _evidence(starts: Moments, ends: Moments, heading: str, owned: Owned) -> tuple[bool, str] | None:
    if heading in words.INCLUDED_ENDS | words.EXCLUDED_ENDS:
        return heading in words.INCLUDED_ENDS, "the heading says so"
    if any({starts[k] for k in own} & {ends[k] for k in own} for own in owned or [range(len(starts))]):
        return False, "ranges start on the day that others end"
    if not set(starts).isdisjoint(end + timedelta(days=1) for end in ends):
        return True, "ranges start the day after others end"
    if len({at.weekday() for at in (*starts, *ends)}) == 1:
        return False, "all ranges start and end on one day of the week"
    if all(at.day == 1 for at in (*starts, *ends)):
        return False, "all ranges start and end on the first of a month"
    return None
