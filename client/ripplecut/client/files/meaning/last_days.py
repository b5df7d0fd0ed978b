"""Whether a range of dates includes its last day."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from ...cake import timeline
from .. import words
from ..options import choice
from ..reading import Reading
from ..words import keyword


def last_days_count(
    starts: Sequence[datetime],
    ends: Sequence[datetime],
    reading: Reading,
    heading: str = "",
    usual: bool = True,
    owned: Sequence[Sequence[int]] = (),
) -> bool:
    """What the option says, or else the dates, or else the `heading` of the ends, or else what is `usual`.

    Where people list their own ranges, one's end on another's start is chance. `owned` has each one's rows.
    """
    if not all(map(timeline.is_midnight, (*starts, *ends))):
        return False
    if given := reading.options.last_day:
        reading.notes.append(f"last days are {given}, as asked")
        return given == "included"
    if any(start == end for start, end in zip(starts, ends, strict=True)):
        reading.notes.append("last days are included: a range ends on its first day")
        return True
    count, reason = _evidence(starts, ends, keyword(heading), owned) or (
        usual,
        "nothing in the file settles it",
    )
    reading.assume(
        f"last days {'are included' if count else 'are not included'}: {reason}",
        choice("end each range as its last day begins", last_day="excluded")
        if count
        else choice("count last days", last_day="included"),
    )
    return count


def _evidence(
    starts: Sequence[datetime], ends: Sequence[datetime], heading: str, owned: Sequence[Sequence[int]]
) -> tuple[bool, str] | None:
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
