"""From a step, such as "1 week" or "5 m", to the cells that it makes of a range."""

import math
import re
from collections.abc import Callable
from datetime import datetime, timedelta

from .fields import MAX_CELLS
from .timeline import DAY, elapsed, iso, later, months_later, on_the_clock
from .words import counted

CLOCK = "o'clock"
"""The unit of a cake in hours since midnight, shown as times of day: 20 to 30 is 20:00 to 06:00."""
WEEK_CLOCK = "h from Monday"
"""The same for a week without dates: 9 to 33 is Mon 09:00 to Tue 09:00."""

_STEP = re.compile(r"(\d{1,15}(?:\.\d{1,15})?|\.\d{1,15})? ?([^\d\s.,+-].*)?", re.ASCII)
_SECONDS = {
    **dict.fromkeys(("s", "sec", "second"), 1),
    **dict.fromkeys(("min", "minute"), 60),
    **dict.fromkeys(("h", "hr", "hour", CLOCK), 3600),
    **dict.fromkeys(("d", "day", "night"), 86400),
    **dict.fromkeys(("w", "wk", "week"), 7 * 86400),
    "fortnight": 14 * 86400,
}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_METRES = {"mm": 0.001, "cm": 0.01, **dict.fromkeys(("m", "metre", "meter"), 1), "km": 1000}
_SHORTEST_MONTH = 28
_ROUNDING = 1e-9


def read_step(text: str) -> tuple[float, str]:
    """The amount and the unit, which is empty for a bare number."""
    found = _STEP.fullmatch(" ".join(text.split()))
    if not found or not found[0] or not float(found[1] or 1):
        raise ValueError(f"cannot read the step {text!r}; write it like '1 week', '1 day', '12 h' or '5 m'")
    return float(found[1] or 1), found[2] or ""


def count_steps(start: float, end: float, unit: str | None, step: str) -> int:
    """How many steps lead from one number to another."""
    amount, written = read_step(step)
    size = amount * _ratio(written, unit, step)
    count = (end - start) / size
    if abs(count - round(count)) <= _ROUNDING * count:
        return _within_limits(round(count), step)
    raise _uneven(count, step, lambda k: _end(start + k * size, unit))


def step_edges(first: datetime, last: datetime, step: str) -> list[datetime]:
    """Every moment at which a step begins or ends."""
    amount, written = read_step(step)
    unit = "min" if written == "m" else _singular(written)
    if unit in _MONTHS:
        return _month_edges(first, last, amount * _MONTHS[unit], step)
    if unit not in _SECONDS:
        raise ValueError(
            f"the cake is a stretch of time, so the step {step!r} needs a unit of time: "
            "months, weeks, days, h, min or s"
        )
    seconds = amount * _SECONDS[unit]
    by_clock = _SECONDS[unit] >= DAY.total_seconds() and amount.is_integer()
    span = on_the_clock(first, last) if by_clock else elapsed(first, last)
    count = span.total_seconds() / seconds
    if not 1 <= count <= MAX_CELLS + 1:
        _within_limits(int(count), step)
    size = timedelta(seconds=seconds)

    def after(k: int) -> datetime:
        return first + k * size if by_clock else later(first, k * size)

    if span % size:
        note = _about_clocks(first, last, size)
        raise _uneven(count, "1 min" if step == "1 m" else step, lambda k: iso(after(k)), note)
    return [after(k) for k in range(_within_limits(span // size, step) + 1)]


def _month_edges(first: datetime, last: datetime, months: float, step: str) -> list[datetime]:
    if not months.is_integer() or first.day > _SHORTEST_MONTH:
        raise ValueError(
            f"steps of months must be whole, and start on one of a month's first {_SHORTEST_MONTH} days"
        )
    whole = 12 * (last.year - first.year) + last.month - first.month
    rest = on_the_clock(months_later(first, whole), last)
    count = (whole + rest / (31 * DAY)) / months
    if not count.is_integer():
        raise _uneven(count, step, lambda k: iso(months_later(first, k * int(months))))
    return [months_later(first, k * int(months)) for k in range(_within_limits(int(count), step) + 1)]


def _singular(unit: str) -> str:
    unit = unit.casefold()
    return unit.removesuffix("s") if len(unit) > 2 else unit


def _ratio(written: str, unit: str | None, step: str) -> float:
    """How many of the cake's units one of the step's is. `m` is minutes on a cake of time, else metres."""
    if not written or unit is None or written == unit:
        return 1
    ours, theirs = _singular(unit), _singular(written)
    for sizes in (_SECONDS | {"m": 60}, _METRES):
        if ours in sizes and theirs in sizes and (ours != "m" or sizes is _METRES):
            return sizes[theirs] / sizes[ours]
    if ours == theirs and len(ours) > 3:  # Short units keep their case: mW is not MW.
        return 1
    raise ValueError(f"the step {step!r} is not in the cake's unit, which is {unit}")


def _end(number: float, unit: str | None) -> str:
    if unit == CLOCK:
        return "{:02}:{:02}".format(*divmod(round(60 * number) % (24 * 60), 60))
    return f"{number:.12g}"


def _within_limits(count: int, step: str) -> int:
    if not 2 <= count <= MAX_CELLS:
        made = counted(count, "whole cell")
        raise ValueError(f"steps of {step} make {made}, and there must be from 2 to {MAX_CELLS}")
    return count


def _uneven(count: float, step: str, end_after: Callable[[int], str], note: str = "") -> ValueError:
    fewer = math.floor(count)
    fitting = [k for k in (fewer, fewer + 1) if 2 <= k <= MAX_CELLS] or [_within_limits(fewer, step)]
    ends = " or ".join(f"at {end_after(k)} for {k} cells" for k in fitting)
    return ValueError(
        f"the range is not a whole number of steps of {step}: it holds {fewer} and part of another. "
        f"End it {ends} (the end itself is not included){note}"
    )


def _about_clocks(first: datetime, last: datetime, size: timedelta) -> str:
    if first.utcoffset() == last.utcoffset() or (last.replace(tzinfo=first.tzinfo) - first) % size:
        return ""
    if first.tzinfo is last.tzinfo:
        return ". The clocks change in this range; for shifts that follow the clock, give no time zone"
    return ". The two offsets differ; for days that follow a change of clocks, name the time zone"
