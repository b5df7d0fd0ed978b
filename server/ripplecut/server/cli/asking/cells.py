"""Reading which whole cells a person means. They are numbered from 1, as they are shown."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import groupby

from ripplecut.client.cake import Cake
from ripplecut.client.cake.words import WEEKDAYS

DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_NUMBER = re.compile(r"#?(\d{1,9})", re.ASCII)
_NUMBERS = re.compile(r"(#?\d{1,4}) ?- ?(#?\d{1,4})", re.ASCII)


def read_cells(text: str, cake: Cake) -> list[int]:
    """The cells, counted from 0, of `3`, `5-8`, a label, a date, `Sat` or `A..B`, with commas between.

    Raises ValueError.
    """
    cells: set[int] = set()
    for item in [text] if labelled(text, cake) else text.split(","):
        item = " ".join(item.split())
        numbers = _NUMBERS.fullmatch(item)
        ends = [item] if labelled(item, cake) else numbers.groups() if numbers else item.split("..")
        if len(ends) == 1:
            cells.update(_on_weekday(item, cake) or _one(item, cake))
            continue
        first, last = _one(ends[0].strip(), cake)[0], _one(ends[-1].strip(), cake)[-1]
        if len(ends) > 2 or last < first:
            raise ValueError(f"{item[:80]!r} must run from one cell to a later one")
        cells.update(range(first, last + 1))
    return sorted(cells)


def pieces_of(cells: list[int], cake: Cake) -> list[tuple[float, float]]:
    count = cake.cells or 1
    return [(k / count, (k + 1) / count) for k in cells]


def numbered(cells: list[int]) -> str:
    """Cells in order, as they are typed: `1,3-5`."""
    runs = ([k + 1 for _, k in run] for _, run in groupby(enumerate(cells), lambda each: each[1] - each[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def labelled(text: str, cake: Cake) -> list[int]:
    return [k for k, label in enumerate(cake.labels or ()) if label.casefold() == text.strip().casefold()]


def _one(text: str, cake: Cake) -> list[int]:
    count, by_label = cake.cells or 0, labelled(text, cake)
    number = int(found[1]) if (found := _NUMBER.fullmatch(text)) else 0
    if by_label and 1 <= number <= count and by_label != [number - 1]:
        raise ValueError(f"{text} is a label and a cell's number; write #{by_label[0] + 1} or #{number}")
    if by_label or 1 <= number <= count:
        return by_label or [number - 1]
    if not found and (cells := _on_date(text, cake)):
        return cells
    example = f", or a date such as {str(cake.start)[:10]}" if isinstance(cake.start, str) else ""
    raise ValueError(f"{text[:80]!r} names no cell; write a number from 1 to {count}{example}")


def clock_spans(cake: Cake) -> list[tuple[datetime, datetime]]:
    count = cake.cells or 0
    stretches = (cake.stretches([piece]) for piece in pieces_of(list(range(count)), cake))
    return [
        (first.replace(tzinfo=None), last.replace(tzinfo=None)) for each in stretches for first, last in each
    ]


def _on_date(text: str, cake: Cake) -> list[int]:
    """The cells that overlap a day, or the one that holds a time."""
    with suppress(ValueError, OverflowError):
        if len(text) > len("2027-07-03"):
            at = datetime.fromisoformat(text)
            return [k for k, (a, b) in enumerate(clock_spans(cake)) if not at.tzinfo and a <= at < b]
        dawn = datetime.combine(date.fromisoformat(text), time())
        return [k for k, (a, b) in enumerate(clock_spans(cake)) if a < dawn + timedelta(days=1) and dawn < b]
    return []


def _on_weekday(text: str, cake: Cake) -> list[int]:
    """The cells that start on such a day, where none is longer than a day."""
    word = text.casefold()
    days = [k for k, name in enumerate(DAY_NAMES) if word in (name, f"{name}s", WEEKDAYS[k].casefold())]
    spans = clock_spans(cake) if days and not labelled(text, cake) else []
    if any(last - first > timedelta(days=1) for first, last in spans):
        return []
    return [k for k, (first, _) in enumerate(spans) if first.weekday() in days]
