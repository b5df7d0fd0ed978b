"""The thing that is divided, in its real units. On the wire it is always [0, 1]."""

import math
import re
import unicodedata
from datetime import date, datetime, timedelta
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

MAX_CELLS = 1000
MAX_LABELS = 5000
MAX_LABEL_LENGTH = 64
MAX_LABEL_TEXT = 100_000
MAX_UNIT_LENGTH = 32
CLOCK = "o'clock"
"""The unit of a cake in hours since midnight, shown as times of day: 20 to 30 is 20:00 to 06:00."""

# Spelled out because `strftime` follows the machine's locale.
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)

_LARGEST = 1e15
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?(Z|[+-]\d\d:\d\d)?)?", re.ASCII)
_SPELLED = re.compile(r"(\d{1,2}) ([A-Za-z]{3,9}) (\d{4})(.*)")
_TIME = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?(?: on day (\d{1,6}))?")
_INSIDE = re.compile(r"(\d+(?:\.\d+)?)% through (.+)")
_UNPRINTABLE = ("Cc", "Cs", "Zl", "Zp")
_OVERRIDES = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")


def is_plain(text: str) -> bool:
    """Is this free of characters that steer a terminal, reorder a line or cannot be encoded?"""
    return text.isprintable() or not any(
        c in _OVERRIDES or unicodedata.category(c) in _UNPRINTABLE for c in text
    )


def _plain(text: str) -> str:
    if not is_plain(text):
        raise ValueError("must not contain control characters")
    if not text.strip():
        raise ValueError("must not be blank")
    return text


def _bound(given: object) -> float | str:
    if isinstance(given, date):
        given = given.isoformat()
    if isinstance(given, str) and _ISO.fullmatch(given):
        if not 1000 <= datetime.fromisoformat(given).year <= 9000:
            raise ValueError("the year must lie between 1000 and 9000")
        return given.replace(" ", "T")
    if isinstance(given, bool) or not isinstance(given, int | float):
        raise ValueError("must be a number, or an ISO date or date-time such as 2027-07-05T18:00")
    if not abs(given) <= _LARGEST:
        raise ValueError(f"must be a finite number of at most {_LARGEST:g} in size")
    return given


Bound = Annotated[int | float | str, BeforeValidator(_bound)]
Unit = Annotated[str, Field(strict=True, max_length=MAX_UNIT_LENGTH), AfterValidator(_plain)]
Label = Annotated[str, Field(strict=True, max_length=MAX_LABEL_LENGTH), AfterValidator(_plain)]


class Cake(BaseModel):
    """A stretch of numbers or of time, from `start` up to but not including `end`.

    Times without an offset are wall-clock times. Times with one are all shown in the offset of `start`.
    `labels` name equal cells, and are then shown instead of numbers or dates.
    """

    model_config = ConfigDict(extra="forbid", frozen=True)

    start: Bound = 0
    end: Bound = 1
    unit: Unit | None = None
    labels: Annotated[tuple[Label, ...], Field(min_length=1, max_length=MAX_LABELS)] | None = None
    cells: Annotated[int, Field(strict=True, ge=2, le=MAX_CELLS)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if isinstance(self.start, str) != isinstance(self.end, str):
            raise ValueError("start and end must both be numbers or both be dates")
        if self._dated and (self._first.tzinfo is None) != (self._last.tzinfo is None):
            raise ValueError("start and end must both have a time zone offset, or neither")
        if self._span <= 0:
            raise ValueError("end must come after start")
        if self._span < (1 if self._dated else 1e-9 * max(1, abs(float(self.start)))):
            raise ValueError("start and end are too close together to tell points between them apart")
        if self.labels and sum(map(len, self.labels)) > MAX_LABEL_TEXT:
            raise ValueError(f"the labels must not have more than {MAX_LABEL_TEXT} characters in all")
        return self

    def point(self, x: float) -> str:
        """A position in real units, with as many digits as suit the cake's size."""
        if self.labels:
            return _place(self.labels, x, closing=x >= 1)
        if self._dated:
            return self._moment(x)
        if self.unit == CLOCK:
            return self._clock(x)
        return f"{self._number(x)} {self.unit}" if self.unit else self._number(x)

    def piece(self, a: float, b: float) -> str:
        """The stretch from `a` to `b` in real units."""
        if self.labels:
            first, last = _place(self.labels, a, closing=False), _place(self.labels, b, closing=a < b)
            whole = first.startswith("start of ") and last == "end" + first.removeprefix("start")
            if whole and b - a < 1.5 / len(self.labels):
                return first.replace("start", "all", 1)
            return f"{first} to {last}"
        numbered = not self._dated and self.unit != CLOCK
        return f"{self._number(a) if numbered else self.point(a)} to {self.point(b)}"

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
    def _first(self) -> datetime:
        return datetime.fromisoformat(str(self.start))

    @property
    def _last(self) -> datetime:
        return datetime.fromisoformat(str(self.end))

    @property
    def _span(self) -> float:
        """The length, in seconds if the cake is dated."""
        if self._dated:
            return (self._last - self._first).total_seconds()
        return float(self.end) - float(self.start)

    def _rounds_to_end(self, x: float) -> bool:
        return not self.labels and self.point(x) == self.point(round(x))

    def _number(self, x: float) -> str:
        decimals = max(0, 5 - math.ceil(math.log10(self._span)))
        digits = f"{float(self.start) + x * self._span:z.{decimals}f}"
        return digits.rstrip("0").rstrip(".") if decimals else digits

    def _moment(self, x: float) -> str:
        midnight = self._first.replace(hour=0, minute=0, second=0, microsecond=0)
        seconds = (self._first - midnight).total_seconds() + x * self._span
        at = midnight + timedelta(seconds=_rounded(seconds, self._span))
        day = f"{at.day} {MONTHS[at.month - 1]} {at.year}"
        if at.tzinfo is None and at.time() == midnight.time() and self._span > 2 * 86400:
            return day
        time = at.time().isoformat("milliseconds" if at.microsecond else "seconds").removesuffix(":00")
        return f"{day} {time} {at.tzname() or ''}".rstrip()

    def _clock(self, x: float) -> str:
        seconds = round(_rounded(3600 * (float(self.start) + x * self._span), 3600 * self._span))
        time = f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}:{seconds % 60:02}".removesuffix(":00")
        return f"{time} on day {seconds // 86400 + 1}" if self._span >= 24 else time

    def _read(self, text: str) -> float:
        if self.labels and (x := _locate(self.labels, text)) is not None:
            return x
        if text.endswith("%") and self.unit != "%":
            return float(text[:-1]) / 100
        if self._dated:
            return (self._read_moment(text) - self._first).total_seconds() / self._span
        if self.unit == CLOCK and (time := _TIME.fullmatch(text)):
            hours = int(time[1]) + int(time[2]) / 60 + int(time[3] or 0) / 3600
            early = hours < float(self.start) - 1 / 120
            number = hours + 24 * (int(time[4]) - 1 if time[4] else early)
        elif self.labels and (self.start, self.end) == (0, 1):
            return math.nan
        else:
            number = float(text.removesuffix(self.unit or ""))
        return (number - float(self.start)) / self._span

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


def _rounded(seconds: float, span: float) -> float:
    """To the day, minute, second or millisecond: the largest of which the span has hundreds."""
    step = next((step for step, count in ((86400, 600), (60, 240), (1, 100)) if span >= count * step), 0.001)
    return round(seconds / step) * step


def _place(labels: tuple[str, ...], x: float, *, closing: bool) -> str:
    cell, thousandths = divmod(round(min(max(x, 0), 1) * len(labels) * 1000), 1000)
    if thousandths:
        return f"{thousandths / 10:g}% through {labels[cell]}"
    if cell == len(labels) or (closing and cell):
        return f"end of {labels[cell - 1]}"
    return f"start of {labels[cell]}"


def _locate(labels: tuple[str, ...], text: str) -> float | None:
    """The position that `_place` writes as `text`. A label that several cells bear names no one place."""
    readings = [(text, 0.0), (text.removeprefix("start of "), 0.0), (text.removeprefix("end of "), 1.0)]
    if (inside := _INSIDE.fullmatch(text)) and float(inside[1]) <= 100:
        readings.append((inside[2], float(inside[1]) / 100))
    known = [" ".join(label.casefold().split()) for label in labels]
    for label, part in readings:
        if known.count(label.casefold()) == 1:
            return (known.index(label.casefold()) + part) / len(labels)
    return None
