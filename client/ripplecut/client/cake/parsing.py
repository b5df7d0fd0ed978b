"""Reading a point of a cake from what someone typed."""

import math
import re
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from . import timeline
from .geometry import Geometry
from .labels import locate
from .steps import CLOCK, WEEK_CLOCK
from .words import MONTHS, WEEKDAYS

if TYPE_CHECKING:
    from .model import Cake

_WEEKLY = re.compile(rf"({'|'.join(WEEKDAYS)}) (\d{{1,2}}):([0-5]\d)(?: in week (\d{{1,6}}))?")
_SPELLED = re.compile(r"(\d{1,2}) ([A-Za-z]{3,9}) (\d{4})(.*)")
_TIME = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?(?: on day (\d{1,6}))?")


def parse(cake: "Cake", text: str) -> float:
    text = " ".join(text.split())
    try:
        x = _read(cake, text)
    except (ValueError, OverflowError, TypeError):
        x = math.nan
    if math.isnan(x):
        raise ValueError(f"cannot read {text[:80]!r} as one place; write it like {cake.point(0.5)!r}")
    # An end as it is shown may be rounded to just outside the cake.
    if not -1e-3 <= x <= 1 + 1e-3 or (not 0 <= x <= 1 and not _rounds_to_end(cake, x)):
        raise ValueError(f"{text[:80]!r} is outside the cake, which runs from {cake.piece(0, 1)}")
    return min(max(x, 0.0), 1.0)


def _rounds_to_end(cake: "Cake", x: float) -> bool:
    return not cake.labels and cake.point(x) == cake.point(round(x))


def _read(cake: "Cake", text: str) -> float:
    geometry = Geometry(cake)
    if cake.labels and (x := locate(cake.labels, text)) is not None:
        return x
    if text.endswith("%") and cake.unit != "%":
        return float(text[:-1]) / 100
    if geometry.dated:
        return geometry.position(
            timeline.elapsed(geometry.first, _read_moment(geometry, text)).total_seconds()
        )
    if cake.unit == CLOCK and (time := _TIME.fullmatch(text)):
        hours = int(time[1]) + int(time[2]) / 60 + int(time[3] or 0) / 3600
        early = hours < float(cake.start) - 1 / 120
        number = hours + 24 * (int(time[4]) - 1 if time[4] else early)
    elif cake.unit == WEEK_CLOCK and (time := _WEEKLY.fullmatch(text)):
        hours = 24 * WEEKDAYS.index(time[1]) + int(time[2]) + int(time[3]) / 60
        number = hours + 7 * 24 * (int(time[4]) - 1 if time[4] else hours < float(cake.start) - 1 / 120)
    elif cake.labels and (cake.start, cake.end) == (0, 1):
        return math.nan
    else:
        number = float(text.removesuffix(cake.unit or ""))
    return geometry.position(number - float(cake.start))


def _read_moment(geometry: Geometry, text: str) -> datetime:
    first = geometry.first
    if (time := _TIME.fullmatch(text)) and not time[4] and geometry.span < 86400:
        at = first.replace(hour=int(time[1]), minute=int(time[2]), second=int(time[3] or 0))
        return at if at >= first else at + timedelta(days=1)
    if spelled := _SPELLED.fullmatch(text):
        (month,) = (k for k, name in enumerate(MONTHS, 1) if name.startswith(spelled[2].title()))
        text = f"{spelled[3]}-{month:02}-{spelled[1]:0>2}{spelled[4]}"
    at = datetime.fromisoformat(re.sub(r" UTC$", "Z", text).replace(" UTC", ""))
    return at if at.tzinfo else at.replace(tzinfo=first.tzinfo)
