"""Between places in a file's own units and a cake. Times are counted in seconds."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...cake import CLOCK, MAX_CELLS, MAX_LABEL_LENGTH, MAX_LABEL_TEXT, MAX_LABELS, WEEK_CLOCK, Cake, timeline
from ..fields import dates
from ..reading import Reading, make_cake, printable

Span = tuple[float, float]
HOUR = 3600
DAY = dates.DAY
WEEK = 7 * DAY


class Placed(NamedTuple):
    cake: Cake
    cells: int | None
    order: Sequence[int] = ()
    """The file's cells from the start of the cake to its end."""
    spans: Sequence[Span] | None = None
    """Their parts of [0, 1], unless those are equal."""


@dataclass(frozen=True)
class Ruler:
    place: str
    """Where the file's places start, for messages."""
    unit: str | None = None
    origin: datetime | None = None
    zone: str | None = None

    @property
    def timed(self) -> bool:
        return self.origin is not None or self.unit in (CLOCK, WEEK_CLOCK)

    def cover(self, spans: Sequence[Span]) -> tuple[Cake, list[Span]]:
        """The cake from the first start to the last end, and each span's part of [0, 1]."""
        low, high = min(spans)[0], max(end for _, end in spans)
        cake = self._cake({"start": self._bound(low), "end": self._bound(high)})
        return cake, [((start - low) / (high - low), (end - low) / (high - low)) for start, end in spans]

    def cake_of(self, slots: Sequence[Span]) -> Cake | None:
        """A cake of these cells, in order and apart. None if they are too many to list as slots."""
        lengths = [end - start for start, end in slots]
        equal = math.isclose(min(lengths), max(lengths), rel_tol=1e-9) and not self._clocks_change(slots)
        if equal and not has_gaps(slots):
            return self.cover(slots)[0]
        if len(slots) > MAX_CELLS:
            return None
        return self._cake({"slots": [list(map(self._bound, slot)) for slot in slots], "divisible": True})

    def _clocks_change(self, slots: Sequence[Span]) -> bool:
        """Shifts that are equal by the wall clock are not so in the night that it is put forward or back."""
        if not (self.zone and self.origin) or self.origin.tzinfo or not (slots[0][1] - slots[0][0]) % DAY:
            return False
        origin = self.origin.replace(tzinfo=ZoneInfo(self.zone))
        return len({(origin + timedelta(seconds=at)).utcoffset() for slot in slots for at in slot}) > 1

    def _cake(self, fields: dict[str, object]) -> Cake:
        return make_cake(fields | {"unit": self.unit, "timezone": self.zone}, self.place)

    def _bound(self, at: float) -> float | str:
        if self.origin is None:
            return round(at / HOUR, 9) if self.timed else at
        moment = self.origin + timedelta(seconds=at)
        if self.zone and moment.tzinfo:
            return timeline.iso(moment.astimezone(ZoneInfo(self.zone)))
        return dates.iso(moment)


def measured(moments: Sequence[datetime], place: str, zone: str | None) -> tuple[Ruler, list[float]]:
    """A ruler from the earliest of these moments, and where each lies on it."""
    # Python subtracts two times of one zone by the wall clock.
    real = [at.astimezone(UTC) if isinstance(at.tzinfo, ZoneInfo) else at for at in moments]
    origin = min(real)
    return Ruler(place, origin=origin, zone=zone), [(at - origin).total_seconds() for at in real]


def spans_of(moments: Sequence[datetime], place: str, zone: str | None) -> tuple[Ruler, list[Span]]:
    """From all starts and then all ends, by the clocks of `zone`. A whole day is one day long in any."""
    if zone and not moments[0].tzinfo and not all(map(timeline.is_midnight, moments)):
        moments = [at.replace(tzinfo=ZoneInfo(zone)) for at in moments]
    ruler, places = measured(moments, place, zone)
    return ruler, list(zip(places, places[len(places) // 2 :], strict=False))


def has_gaps(slots: Sequence[Span]) -> bool:
    return any(end != start for (_, end), (start, _) in pairwise(slots))


def labelled(names: list[str], order: Sequence[int], reading: Reading, gaps: Sequence[bool] = ()) -> Placed:
    """Equal cells known by their names. `gaps` says, between each two, whether time passes unshared."""
    seen: Counter[str] = Counter()
    labels = []
    for name in (names[k] for k in order):
        seen[name] += 1
        suffix = f" ({seen[name]})" if seen[name] > 1 else ""
        labels.append(printable(name, MAX_LABEL_LENGTH - len(suffix)) + suffix)
    if len(labels) > MAX_LABELS or sum(map(len, labels)) > MAX_LABEL_TEXT:
        reading.notes.append("there are too many labels to show, so places are counted in cells")
        return Placed(Cake(start=0, end=len(labels), unit="cells"), len(order), order)
    fields: dict[str, object] = {"labels": labels}
    if any(gaps) and len(labels) <= MAX_CELLS:
        starts = [k + sum(gaps[:k]) for k in range(len(labels))]
        fields |= {"slots": [[start, start + 1] for start in starts], "divisible": True}
    return Placed(make_cake(fields, "the labels"), len(order), order)
