"""Dates and times as people write them. Nothing is filled in, and one order holds for the whole file."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone
from itertools import pairwise
from typing import NamedTuple

from ..cake import MONTHS
from .options import DateOrder
from .problem import FileError, Reading, quote

# English, then German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mars marzo marco maart mrz mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTH_OF = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}

_CLOCK = (
    r"(?P<h>\d\d?)(?::(?P<min>[0-5]\d)(?::(?P<s>[0-5]\d(?:\.\d+)?))?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
)
_ZONE = r" ?(?P<zone>z|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?|utc|gmt)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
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
_FORMS = [re.compile(f"{_WEEKDAY}{day}(?:(?:t|,? | at ){_CLOCK}{_ZONE})?", re.ASCII) for day in _DAYS]
_TIME = re.compile(_CLOCK, re.ASCII)

Parts = dict[str, str]


class Dated(NamedTuple):
    """A cell that should hold a date."""

    text: str
    place: str


def _simple(text: str) -> str:
    text = text[:80].casefold()
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def _parts(text: str) -> Parts | None:
    text = _simple(text)
    for form in _FORMS:
        if found := form.fullmatch(text):
            parts = {key: part for key, part in found.groupdict().items() if part}
            if "name" not in parts or parts["name"] in _MONTH_OF:
                return parts
    return None


def is_date(text: str) -> bool:
    """Is this written like a date? It may still be one that does not exist."""
    return _parts(text) is not None


def hours(text: str) -> float | None:
    """A time of day, in hours since midnight."""
    if found := _TIME.fullmatch(_simple(text)):
        with suppress(ValueError):
            return _seconds({key: part for key, part in found.groupdict().items() if part}) / 3600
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
        day = datetime(year, _MONTH_OF.get(parts.get("name", "")) or int(parts["m"]), int(parts.get("d", 1)))
    if (seconds := _seconds(parts)) > 86400 or not 1000 <= year < 9000:
        raise ValueError("out of range")
    return (day + timedelta(seconds=seconds)).replace(
        tzinfo=_zone(parts["zone"]) if "zone" in parts else None
    )


def read_dates(cells: Sequence[Dated], reading: Reading, *, series: bool) -> list[datetime]:
    """The moments in these cells. In a `series`, even spacing also tells day from month."""
    written: list[Parts] = []
    for cell in cells:
        if (parts := _parts(cell.text)) is None:
            raise FileError(f"{cell.place}: {quote(cell.text)} is not a date like the others")
        if written and ("zone" in parts) != ("zone" in written[0]):
            raise FileError(f"{cell.place}: {quote(cell.text)}: give every time an offset from UTC, or none")
        written.append(parts)
    readings = {order: _until_fault(written, order) for order in _orders(written, reading)}
    whole = [moments for moments in readings.values() if len(moments) == len(cells)]
    if not whole:
        order = max(readings, key=lambda order: len(readings[order]))
        cell, parts = cells[len(readings[order])], written[len(readings[order])]
        how = f" in the order {order}" if "a" in parts else ""
        raise FileError(f"{cell.place}: {quote(cell.text)} is not a date that exists{how}")
    moments = _choose(whole, cells, series)
    if len(written[0]["y"]) == 2 and not reading.options.date_order:
        reading.notes.append(f"{cells[0].place}: {quote(cells[0].text)} was read as {spell(moments[0])}")
    return moments


def _orders(written: Sequence[Parts], reading: Reading) -> list[DateOrder]:
    if reading.options.date_order:
        return [reading.options.date_order]
    # Nobody writes the month first with points.
    return ["dmy", "mdy"] if any(parts.get("mark", ".") != "." for parts in written) else ["dmy"]


def _until_fault(written: Sequence[Parts], order: DateOrder) -> list[datetime]:
    moments = []
    with suppress(ValueError):
        for parts in written:
            moments.append(_moment(parts, order))
    return moments


def _choose(readings: list[list[datetime]], cells: Sequence[Dated], series: bool) -> list[datetime]:
    if readings[0] == readings[-1]:
        return readings[0]
    regular = [moments for moments in readings if evenly_spaced(moments) or month_step(moments)]
    # Three dates can be a few months apart by chance; a fourth, or an exact step, is no chance.
    if series and len(regular) == 1 and len(cells) > (2 if evenly_spaced(regular[0]) else 3):
        return regular[0]
    cell, day_first, month_first = next(
        each for each in zip(cells, *readings, strict=True) if each[1] != each[2]
    )
    raise FileError(
        f"{cell.place}: {quote(cell.text)} could be {spell(day_first)} (--date-order dmy) "
        f"or {spell(month_first)} (--date-order mdy); say which"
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
