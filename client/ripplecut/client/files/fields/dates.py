"""Dates and times as people write them. Nothing is filled in, and one order holds for the whole file."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone
from itertools import pairwise, takewhile

from ...cake import MONTHS
from ..options import DateOrder, choice
from ..reading import FileError, undecided
from ..words import DATES, ENDS, STARTS, WEEKDAYS, keyword, unaccented
from ..words import MONTHS as MONTH_NUMBERS
from .series import Series

DAY = 86_400
"""In seconds."""

_CLOCK = (
    r"(?P<h>\d\d?)(?::(?P<min>[0-5]\d)(?::(?P<s>[0-5]\d(?:\.\d+)?))?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
)
_SPOKEN = re.compile(r"([01]?\d|2[0-4])(?:[:.]([0-5]\d))? ?(?:h|u|uhr|uur) ?([0-5]\d)?")
"""Such as 14h, 14h30 and 9.30 Uhr."""
_ZONE = r" ?(?P<zone>z|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?|utc|gmt)?"
WEEKDAY = rf"(?:(?:{'|'.join(WEEKDAYS)})(?:-feira)?\.?,? )?"
_DAYS = (
    r"(?P<y>\d{4})([-/.年]) ?(?P<m>\d\d?)(?:\2|月) ?(?P<d>\d\d?)[.日]?",
    r"(?P<a>\d\d?)(?P<mark>[-/.]) ?(?P<b>\d\d?)(?P=mark) ?(?P<y>\d{4}|\d\d)",
    r"(?P<d>\d\d?)(?:st|nd|rd|th|er|\.)?[-/ ]?(?:of |de )?(?P<name>[a-z]+)[-/., ]*(?:de )?(?P<y>\d{4}|\d\d)",
    r"(?P<name>[a-z]+)\.?[- ](?P<d>\d\d?)(?:st|nd|rd|th)?(?:, ?|[- ])(?P<y>\d{4})",
    r"(?P<y>\d{4})[-/ ](?P<name>[a-z]+)[-/ ](?P<d>\d\d?)",
    r"(?P<y>\d{4})-?w(?P<week>\d\d)",
    r"(?P<y>(?:19|20)\d\d)[-/](?P<m>0\d|1[0-2])",
    r"(?P<m>\d\d?)/(?P<y>\d{4})",
    r"(?P<name>[a-z]+)\.?[- ](?P<y>\d{4})",
)
_FORMS = [re.compile(f"{WEEKDAY}{day}(?:(?:t|,? | at ){_CLOCK}{_ZONE})?", re.ASCII) for day in _DAYS]
_TIME = re.compile(_CLOCK, re.ASCII)

_DATED_ENDS = frozenset(word for word in STARTS | ENDS if "dat" in word or "fecha" in word)
_SERIAL_EPOCH = datetime(1899, 12, 30)
_SERIALS = (30_000, 70_000)
"""A spreadsheet's day counts from 1982 to 2091."""

Parts = dict[str, str]


def _parts(text: str) -> Parts | None:
    text = unaccented(text[:80])
    for form in _FORMS:
        if found := form.fullmatch(text):
            parts = {key: part for key, part in found.groupdict().items() if part}
            if "name" not in parts:
                return parts
            if month := MONTH_NUMBERS.get(parts["name"]):
                return parts | {"m": str(month)}
    return None


def is_date(text: str) -> bool:
    """Is this written like a date? It may still be one that does not exist."""
    return _parts(text) is not None


def month_named(text: str) -> str | None:
    """The month in a heading such as `May 2027`, which a spreadsheet may turn into its first day."""
    if keyword(text) in MONTH_NUMBERS:
        return text
    parts = _parts(text) or {}
    if parts.keys() & {"a", "h", "week"} or not parts or int(parts.get("d", 1)) != 1:
        return None
    month = int(parts["m"])
    return f"{MONTHS[month - 1]} {parts['y']}" if 1 <= month <= len(MONTHS) else None


def seconds(text: str) -> float | None:
    """A time of day, in seconds since midnight."""
    text = unaccented(text[:80])
    if spoken := _SPOKEN.fullmatch(text):
        text = f"{spoken[1]}:{spoken[2] or spoken[3] or '00'}"
    if found := _TIME.fullmatch(text):
        with suppress(ValueError):
            return _seconds({key: part for key, part in found.groupdict().items() if part})
    return None


def _seconds(parts: Parts) -> float:
    hour = int(parts.get("h", 0))
    if "half" in parts:
        if not 1 <= hour <= 12:
            raise ValueError("no such hour")
        hour = hour % 12 + 12 * (parts["half"] == "p")
    return 3600 * hour + 60 * int(parts.get("min", 0)) + float(parts.get("s", 0))


def _zone(text: str) -> timezone:
    digits = re.sub(r"\D", "", text).ljust(4, "0")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return timezone(-offset if "-" in text else offset) if offset else UTC


def _moment(parts: Parts, order: DateOrder) -> datetime:
    if "a" in parts:
        parts = parts | dict(zip(order, (parts["a"], parts["b"], parts["y"]), strict=True))
    year = int(parts["y"])
    if len(parts["y"]) <= 2:
        year += 2000 if year < 69 else 1900
    if "week" in parts:
        day = datetime.fromisocalendar(year, int(parts["week"]), 1)
    else:
        day = datetime(year, int(parts["m"]), int(parts.get("d", 1)))
    if (time := _seconds(parts)) > DAY or not 1000 <= year < 9000:
        raise ValueError("out of range")
    return (day + timedelta(seconds=time)).replace(tzinfo=_zone(parts["zone"]) if "zone" in parts else None)


def with_format(fields: Series) -> Series:
    """Under a heading like `date`, numbers that are dates: a spreadsheet's day counts, or 20270705."""
    if keyword(fields.heading) not in DATES | _DATED_ENDS or "(" in fields.heading:
        return fields
    moments = [at for at in takewhile(bool, map(encoded, fields.fields)) if at]
    if len(moments) < len(fields):
        return fields
    fields.reading.notes.append(f"{fields.cite(0)} was read as the date {spell(moments[0])}")
    return replace(fields, fields=list(map(iso, moments)))


def encoded(text: str) -> datetime | None:
    """The date that this number would be."""
    with suppress(ValueError):
        number = float(text.replace(",", "."))
        if _SERIALS[0] <= number <= _SERIALS[1]:
            return _SERIAL_EPOCH + timedelta(minutes=round(number * 1440))
        if 19e6 < number < 22e6 and number.is_integer():
            return datetime.fromisoformat(f"{number:.0f}")
    return None


def read_dates(fields: Series, *, evenly: bool) -> list[datetime]:
    """The moments in these fields. If they may be spaced `evenly`, that also tells day from month."""
    firsts = {text: k for k, text in reversed(list(enumerate(fields.fields)))}
    distinct = fields.pick(sorted(firsts.values()))
    moments = dict(zip(distinct.fields, _read_distinct(distinct, evenly), strict=True))
    return [moments[text] for text in fields.fields]


def _read_distinct(fields: Series, evenly: bool) -> list[datetime]:
    written: list[Parts] = []
    for k, text in enumerate(fields.fields):
        if (parts := _parts(text)) is None:
            raise FileError(f"{fields.cite(k)} is not a date like the others")
        if written and ("zone" in parts) != ("zone" in written[0]):
            raise FileError(f"{fields.cite(k)}: give every time an offset from UTC, or none")
        written.append(parts)
    given = fields.reading.options.date_order
    # Nobody writes the month first with points.
    either = not given and any(parts.get("mark", ".") != "." for parts in written)
    orders: list[DateOrder] = ["dmy", "mdy"] if either else [given or "dmy"]
    readings = {order: _until_fault(written, order) for order in orders}
    whole = [moments for moments in readings.values() if len(moments) == len(fields)]
    if not whole:
        order = max(readings, key=lambda order: len(readings[order]))
        k = len(readings[order])
        how = f" in the order {order}" if "a" in written[k] else ""
        raise FileError(f"{fields.cite(k)} is not a date that exists{how}")
    moments = _choose(whole, fields, evenly)
    if len(written[0]["y"]) == 2 and not given:
        fields.reading.notes.append(f"{fields.cite(0)} was read as {spell(moments[0])}")
    return moments


def _until_fault(written: Sequence[Parts], order: DateOrder) -> list[datetime]:
    moments = []
    with suppress(ValueError):
        for parts in written:
            moments.append(_moment(parts, order))
    return moments


def _choose(readings: list[list[datetime]], fields: Series, evenly: bool) -> list[datetime]:
    if readings[0] == readings[-1]:
        return readings[0]
    regular = [each for each in readings if evenly_spaced(sorted(each)) or month_step(sorted(each))]
    # Three dates can be a few months apart by chance; a fourth, or an exact step, is no chance.
    if evenly and len(regular) == 1 and len(fields) > (2 if evenly_spaced(sorted(regular[0])) else 3):
        return regular[0]
    k = next(k for k in range(len(fields)) if readings[0][k] != readings[1][k])
    raise undecided(
        f"{fields.cite(k)} could be",
        choice(spell(readings[0][k]), date_order="dmy"),
        choice(spell(readings[1][k]), date_order="mdy"),
    )


def evenly_spaced(moments: Sequence[datetime]) -> bool:
    return len({later - earlier for earlier, later in pairwise(moments)}) == 1


def month_step(moments: Sequence[datetime]) -> int:
    """How many whole months lie between each two moments, or 0 if that is not one number."""
    steps = {12 * (b.year - a.year) + b.month - a.month for a, b in pairwise(moments)}
    same_day = len({at.day for at in moments}) == 1 or all((at + timedelta(1)).day == 1 for at in moments)
    return steps.pop() if same_day and len(steps) == 1 else 0


def spell(at: datetime) -> str:
    time = at.time().isoformat("seconds").removesuffix(":00")
    return f"{at.day} {MONTHS[at.month - 1]} {at.year} {time}".removesuffix(" 00:00")


def iso(at: datetime) -> str:
    return at.isoformat().removesuffix("T00:00:00")
