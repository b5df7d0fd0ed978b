"""The cake's fields, and the way between positions in [0, 1] and real units."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ModelWrapValidatorHandler, model_validator

from . import timeline
from .fields import MAX_CELLS, MAX_LABEL_TEXT, MAX_LABELS, Bound, Label, Slots, Unit, Zone
from .labels import locate, place
from .steps import CLOCK, WEEK_CLOCK, count_steps, read_step, step_edges
from .words import MONTHS, NIGHTS, WEEKDAYS, Calendar, counted, duration, time_of_day

Pieces = Iterable[Sequence[float]]

_CELL_DIGITS = 9
"""A position this near to the edge of a cell, in decimals of a cell, is on it."""
_CLOCKS = (CLOCK, WEEK_CLOCK)
_WEEKLY = re.compile(rf"({'|'.join(WEEKDAYS)}) (\d{{1,2}}):([0-5]\d)(?: in week (\d{{1,6}}))?")
_SPELLED = re.compile(r"(\d{1,2}) ([A-Za-z]{3,9}) (\d{4})(.*)")
_TIME = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?(?: on day (\d{1,6}))?")


class Cake(BaseModel):
    """A stretch of numbers or of time, from `start` up to but not including `end`.

    Times without an offset are wall-clock times, in `timezone` if there is one. Times with an offset are
    shown in `timezone`, or else in the offset of `start`. `labels` name equal cells, and are then shown
    instead of numbers or dates. With `cells` the cake is cut only between that many whole cells. They are
    equal, unless `slots` gives the start and the end of each. A `step` such as "1 week" stands for the cells
    that it makes, and is not kept. A `divisible` cake has slots but no whole cells: it is cut anywhere, and
    each slot is an equal part of [0, 1].
    """

    model_config = ConfigDict(extra="forbid", frozen=True)

    start: Bound = 0
    end: Bound = 1
    unit: Unit | None = None
    labels: Annotated[tuple[Label, ...], Field(min_length=1, max_length=MAX_LABELS)] | None = None
    cells: Annotated[int, Field(strict=True, ge=2, le=MAX_CELLS)] | None = None
    timezone: Zone | None = None
    slots: Slots | None = None
    divisible: Literal[True] | None = None
    step: Unit | None = Field(default=None, exclude=True)

    @model_validator(mode="wrap")
    @classmethod
    def _complete(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(given, dict) and (slots := given.get("slots")):
            with suppress(TypeError, LookupError):  # The field's own check says what is wrong with it.
                cells = None if given.get("divisible") else len(slots)
                given = {"start": slots[0][0], "end": slots[-1][1], "cells": cells} | given
        cake = validate(given)
        cake._check()
        if cake.step is not None:
            cake = validate(cake.model_dump(exclude_none=True) | cake._stepped(cake.step))
        cake._check_cells()
        return cake

    def _check(self) -> None:
        if isinstance(self.start, str) != isinstance(self.end, str):
            raise ValueError("start and end must both be numbers or both be dates")
        if self.timezone and not self._dated:
            raise ValueError("a time zone needs a start and an end that are dates")
        for bound in (self.start, self.end) if self.timezone else ():
            at = timeline.moment(str(bound), self.timezone)
            if timeline.shown(at).time() != at.time() and not timeline.is_midnight(at):
                raise ValueError(f"there is no {bound} in {self.timezone}: the clocks skip it")
        if self._dated and (self._first.tzinfo is None) != (self._last.tzinfo is None):
            raise ValueError("start and end must both have a time zone offset, or neither")
        if self._span <= 0:
            raise ValueError("end must come after start")
        if self._span < (1 if self._dated else 1e-9 * max(1, abs(float(self.start)))):
            raise ValueError("start and end are too close together to tell points between them apart")
        if self.labels and sum(map(len, self.labels)) > MAX_LABEL_TEXT:
            raise ValueError(f"the labels must not have more than {MAX_LABEL_TEXT} characters in all")

    def _check_cells(self) -> None:
        if self.divisible and (self.cells or not self.slots):
            raise ValueError("divisible is for a cake with slots and without whole cells")
        if self._parts and self.labels and len(self.labels) != self._parts:
            raise ValueError(f"there are {self._parts} cells but {counted(len(self.labels), 'label')}")
        if not self.slots:
            return
        if len(self.slots) != self._parts:
            raise ValueError(f"cells must be {len(self.slots)}, the number of slots")
        bounds = [bound for slot in self.slots for bound in slot]
        if any(self._kind(bound) != self._kind(self.start) for bound in bounds):
            raise ValueError(
                "slots must be written like start and end: numbers, dates, or dates with offsets"
            )
        extents = self._extents()
        for k, (start, end) in enumerate(extents):
            if end <= start:
                raise ValueError(f"slot {k + 1} must end after it starts")
            if k and start < extents[k - 1][1]:
                raise ValueError(f"slot {k + 1} starts before slot {k} has ended")
        if (extents[0][0], extents[-1][1]) != (0, self._span):
            raise ValueError("start and end must be those of the first slot and the last")

    def _kind(self, bound: float | str) -> tuple[bool, bool]:
        dated = isinstance(bound, str)
        return dated, dated and timeline.moment(str(bound), self.timezone).tzinfo is not None

    def _stepped(self, step: str) -> dict[str, Any]:
        """The fields that `step` stands for."""
        if self.slots:
            raise ValueError("give a step or slots, not both")
        fields: dict[str, Any] = {}
        unit = read_step(step)[1]
        if self._dated:
            edges = step_edges(self._first, self._last, step)
            cells = len(edges) - 1
            equal = (timeline.edge(self._first, self._last, cells, k) for k in range(cells + 1))
            if any(map(timeline.elapsed, edges, equal)):
                fields["slots"] = list(pairwise(map(timeline.iso, edges)))
            if unit.casefold() in NIGHTS:
                fields["unit"] = self.unit or "nights"
        else:
            cells = count_steps(float(self.start), float(self.end), self.unit, step)
            fields["unit"] = self.unit or unit or None
        if self.cells not in (None, cells):
            raise ValueError(f"steps of {step} make {cells} cells, not {self.cells}")
        return fields | {"cells": cells}

    def spans(self) -> list[tuple[datetime, datetime]] | list[tuple[float, float]]:
        """The start and the end of each whole cell, in real units. Empty if the cake can be cut anywhere."""
        cells = range(self.cells or 0)
        return [self._times(k) for k in cells] if self._dated else [self._numbers(k) for k in cells]

    def spans_json(self) -> list[dict[str, Any]] | None:
        """`spans` as `start`, `end` and `words`. Times are ISO, as the cake's clocks show them."""
        spans: Sequence[tuple[datetime | float, datetime | float]] = self.spans()
        if not spans:
            return None

        def plain(at: datetime | float) -> str | float:
            return timeline.shown(at).isoformat() if isinstance(at, datetime) else at

        return [
            {"start": plain(start), "end": plain(end), "words": self.cell(k)}
            for k, (start, end) in enumerate(spans)
        ]

    def cell(self, k: int) -> str:
        """Whole cell `k`, counted from 0, as people say it."""
        return self._stay(k, k)[0]

    def stretches(self, pieces: Pieces) -> list[tuple[datetime, datetime]]:
        """When each unbroken stretch of a share starts and ends. Empty unless the cake is dated."""
        if not self._dated:
            return []
        if self.cells:
            return [(self._times(first)[0], self._times(last)[1]) for first, last in self._runs(pieces)]

        def at(x: float, closing: bool) -> datetime:
            return timeline.later(self._first, timedelta(seconds=self._distance(x, closing=closing)))

        return [(at(a, False), at(b, a < b)) for a, b in self._unbroken(pieces)]

    def stays(self, pieces: Pieces) -> list[str]:
        """Each unbroken stretch of a share as people say it, such as "Sat 3 to Sat 17 July, 2 weeks"."""
        if not self.cells:
            return [self.piece(a, b) for a, b in self._unbroken(pieces)]
        return [", ".join(filter(None, self._stay(first, last))) for first, last in self._runs(pieces)]

    def share(self, pieces: Pieces) -> str:
        """All the stays of a share, on one line."""
        return "; ".join(self.stays(pieces)) or "nothing"

    def cells_in(self, pieces: Pieces) -> list[int]:
        """The whole cells that these pieces cover, in order."""
        m = self.cells or 0
        return sorted({k for a, b in pieces for k in range(max(round(a * m), 0), min(round(b * m), m))})

    def point(self, x: float) -> str:
        """A position in real units, with as many digits as suit the cake's size."""
        if self.labels:
            return place(self.labels, x, closing=x >= 1)
        return self._at(self._distance(x))

    def piece(self, a: float, b: float) -> str:
        """The stretch from `a` to `b` in real units."""
        if self.labels:
            first, last = place(self.labels, a, closing=False), place(self.labels, b, closing=a < b)
            whole = first.startswith("start of ") and last == "end" + first.removeprefix("start")
            if whole and b - a < 1.5 / len(self.labels):
                return first.replace("start", "all", 1)
            return f"{first} to {last}"
        numbered = not self._dated and self.unit not in _CLOCKS
        start = self._number(self._distance(a)) if numbered else self.point(a)
        return f"{start} to {self._at(self._distance(b, closing=a < b))}"

    def parse(self, text: str) -> float:
        """The position that `text` names, or a ValueError that says what to write.

        Reads what `point` writes, bare numbers, ISO dates, a label (its start) and a share such as `40%`.
        """
        text = " ".join(text.split())
        try:
            x = self._read(text)
        except (ValueError, OverflowError, TypeError):
            x = math.nan
        if math.isnan(x):
            raise ValueError(f"cannot read {text[:80]!r} as one place; write it like {self.point(0.5)!r}")
        # An end as it is shown may be rounded to just outside the cake.
        if not -1e-3 <= x <= 1 + 1e-3 or (not 0 <= x <= 1 and not self._rounds_to_end(x)):
            raise ValueError(f"{text[:80]!r} is outside the cake, which runs from {self.piece(0, 1)}")
        return min(max(x, 0.0), 1.0)

    @property
    def _dated(self) -> bool:
        return isinstance(self.start, str)

    @property
    def _parts(self) -> int:
        """How many cells or slots there are, whole or not."""
        return len(self.slots or ()) if self.divisible else self.cells or 0

    @property
    def _first(self) -> datetime:
        return timeline.moment(str(self.start), self.timezone)

    @property
    def _last(self) -> datetime:
        return timeline.moment(str(self.end), self.timezone)

    @property
    def _span(self) -> float:
        """The length, in seconds if the cake is dated."""
        if self._dated:
            return timeline.elapsed(self._first, self._last).total_seconds()
        return float(self.end) - float(self.start)

    def _times(self, k: int) -> tuple[datetime, datetime]:
        first, last = self._first, self._last
        if self.slots:
            start, end = (timeline.moment(str(bound), self.timezone) for bound in self.slots[k])
            return (
                (start.astimezone(first.tzinfo), end.astimezone(first.tzinfo))
                if first.tzinfo
                else (start, end)
            )
        cells = self.cells or 1
        return timeline.edge(first, last, cells, k), timeline.edge(first, last, cells, k + 1)

    def _numbers(self, k: int) -> tuple[float, float]:
        if self.slots:
            return float(self.slots[k][0]), float(self.slots[k][1])
        start, end = (float(self.start) + self._span * edge / (self.cells or 1) for edge in (k, k + 1))
        return start, end

    def _extent(self, k: int) -> tuple[float, float]:
        """How far from the cake's start cell `k` starts and ends, in the units of `_span`."""
        if self._dated:
            start, end = (timeline.elapsed(self._first, at).total_seconds() for at in self._times(k))
        else:
            start, end = (number - float(self.start) for number in self._numbers(k))
        return start, end

    def _extents(self) -> list[tuple[float, float]]:
        return [self._extent(k) for k in range(self._parts)]

    def _distance(self, x: float, *, closing: bool = False) -> float:
        """How far from the start a position lies. Between two cells, `closing` takes the earlier's end."""
        if not self._parts:
            return x * self._span
        along = round(x * self._parts, _CELL_DIGITS)
        k = min(max(math.ceil(along) - 1 if closing else math.floor(along), 0), self._parts - 1)
        start, end = self._extent(k)
        return start + (along - k) * (end - start)

    def _position(self, distance: float) -> float:
        """The inverse of `_distance`. A gap between two slots is the one position between them."""
        if not self._parts or not 0 <= distance < self._span:
            return distance / self._span
        k = bisect_right(range(self._parts), distance, key=lambda k: self._extent(k)[0]) - 1
        start, end = self._extent(k)
        return (k + (1 if distance >= end else (distance - start) / (end - start))) / self._parts

    def _unbroken(self, pieces: Pieces) -> list[tuple[float, float]]:
        """The pieces of a cake without whole cells, parted at the gaps between its slots."""
        m, extents = self._parts, self._extents()
        gaps = [k for k in range(1, m) if extents[k - 1][1] != extents[k][0]]
        parts: list[tuple[float, float]] = []
        for a, b in pieces:
            first, last = round(a * m, _CELL_DIGITS), round(b * m, _CELL_DIGITS)
            parts += pairwise([a, *(k / m for k in gaps if first < k < last), b])
        return parts

    def _runs(self, pieces: Pieces) -> list[list[int]]:
        """The first and the last cell of each stretch. A gap between two slots ends one."""
        runs: list[list[int]] = []
        for k in self.cells_in(pieces):
            if (
                runs
                and runs[-1][1] == k - 1
                and (not self.slots or self._extent(k - 1)[1] == self._extent(k)[0])
            ):
                runs[-1][1] = k
            else:
                runs.append([k, k])
        return runs

    def _stay(self, first: int, last: int) -> tuple[str, str]:
        """Where the cells from `first` to `last` are, and how much they are if that needs saying."""
        count, m = last - first + 1, self.cells or 1
        if self.labels:
            ends = f"{self.labels[first]} to {self.labels[last]}"
            return (ends, counted(count, "cell")) if count > 1 else (self.labels[first], "")
        if self._dated:
            calendar, start, end = _calendar(self), self._times(first)[0], self._times(last)[1]
            return calendar.stretch(start, end), calendar.length(start, end)
        if self.start == 0 and self.end in (1, m) and self.unit in (None, "cells") and not self.slots:
            return f"cells {first + 1} to {last + 1}" if count > 1 else f"cell {first + 1}", ""
        hours = self._extent(last)[1] - self._extent(first)[0]
        length = duration(timedelta(hours=hours)) if self.unit in _CLOCKS else counted(count, "cell")
        return self.piece(first / m, (last + 1) / m), length

    def _rounds_to_end(self, x: float) -> bool:
        return not self.labels and self.point(x) == self.point(round(x))

    def _at(self, distance: float) -> str:
        if self._dated:
            return self._moment(distance)
        if self.unit in _CLOCKS:
            return self._clock(distance)
        return f"{self._number(distance)} {self.unit}" if self.unit else self._number(distance)

    def _number(self, distance: float) -> str:
        decimals = max(0, 5 - math.ceil(math.log10(self._span)))
        digits = f"{float(self.start) + distance:z.{decimals}f}"
        return digits.rstrip("0").rstrip(".") if decimals else digits

    def _moment(self, distance: float) -> str:
        first = self._first
        exact = timeline.later(first, timedelta(seconds=distance))
        midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
        seconds = (exact - midnight if self.timezone else first - midnight).total_seconds()
        seconds = _rounded(seconds if self.timezone else seconds + distance, self._span / (self._parts or 1))
        at = (midnight + timedelta(seconds=seconds)).replace(fold=exact.fold)
        day = f"{at.day} {MONTHS[at.month - 1]} {at.year}"
        offset = "" if self.timezone else at.tzname() or ""
        if not offset and timeline.is_midnight(at) and self._span > 2 * 86400:
            return day
        return f"{day} {time_of_day(at)} {offset}".rstrip()

    def _clock(self, distance: float) -> str:
        seconds = round(_rounded(3600 * (float(self.start) + distance), 3600 * self._span))
        time = f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}:{seconds % 60:02}".removesuffix(":00")
        if self.unit == WEEK_CLOCK:
            week, day = divmod(seconds // 86400, 7)
            return f"{WEEKDAYS[day]} {time}" + f" in week {week + 1}" * (self._span > 7 * 24)
        return f"{time} on day {seconds // 86400 + 1}" if self._span >= 24 else time

    def _read(self, text: str) -> float:
        if self.labels and (x := locate(self.labels, text)) is not None:
            return x
        if text.endswith("%") and self.unit != "%":
            return float(text[:-1]) / 100
        if self._dated:
            return self._position(timeline.elapsed(self._first, self._read_moment(text)).total_seconds())
        if self.unit == CLOCK and (time := _TIME.fullmatch(text)):
            hours = int(time[1]) + int(time[2]) / 60 + int(time[3] or 0) / 3600
            early = hours < float(self.start) - 1 / 120
            number = hours + 24 * (int(time[4]) - 1 if time[4] else early)
        elif self.unit == WEEK_CLOCK and (time := _WEEKLY.fullmatch(text)):
            hours = 24 * WEEKDAYS.index(time[1]) + int(time[2]) + int(time[3]) / 60
            number = hours + 7 * 24 * (int(time[4]) - 1 if time[4] else hours < float(self.start) - 1 / 120)
        elif self.labels and (self.start, self.end) == (0, 1):
            return math.nan
        else:
            number = float(text.removesuffix(self.unit or ""))
        return self._position(number - float(self.start))

    def _read_moment(self, text: str) -> datetime:
        first = self._first
        if (time := _TIME.fullmatch(text)) and not time[4] and self._span < 86400:
            at = first.replace(hour=int(time[1]), minute=int(time[2]), second=int(time[3] or 0))
            return at if at >= first else at + timedelta(days=1)
        if spelled := _SPELLED.fullmatch(text):
            (month,) = (k for k, name in enumerate(MONTHS, 1) if name.startswith(spelled[2].title()))
            text = f"{spelled[3]}-{month:02}-{spelled[1]:0>2}{spelled[4]}"
        at = datetime.fromisoformat(re.sub(r" UTC$", "Z", text).replace(" UTC", ""))
        return at if at.tzinfo else at.replace(tzinfo=first.tzinfo)


@lru_cache(maxsize=16)
def _calendar(cake: Cake) -> Calendar:
    """Kept, since it looks at every cell and is needed for each."""
    return Calendar.of([cake._times(k) for k in range(cake.cells or 0)], cake.unit)


def _rounded(seconds: float, span: float) -> float:
    """To the day, minute, second or millisecond: the largest of which the span has hundreds."""
    step = next((step for step, count in ((86400, 600), (60, 240), (1, 100)) if span >= count * step), 0.001)
    return round(seconds / step) * step
