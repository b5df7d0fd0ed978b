"""Labels that say when: a day with or without its year, a time, a range of either, or a mix."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from .. import words
from ..words import keyword, tokens, unaccented
from . import dates
from .series import Series

_LONGEST = 100
_CALENDAR_WORDS = words.MONTHS | words.DAY_PARTS
_TO = r"(?: ?[–—] ?| ?- ?| (?:to|bis|a|au|al|ate|tot) )"
_TIME = r"\d\d?(?:[:.hu]\d\d(?::\d\d)?)?(?: ?(?:[ap]\.?m\.?|h|u|uhr|uur))?"
_TIMES = re.compile(rf"(?:(.+?)(?:,| at| um| a| [-–@])? )??({_TIME})(?:{_TO}({_TIME}))?")
_DAY_RANGE = re.compile(r" ?[–—] ?| - | (?:to|bis|au|al|ate|tot) |(?<=^\d)-|(?<=^\d\d)-")
_ZONE_NAME = re.compile(r"(?<=[\dM]) (?:[A-Z]{1,3}T|\([^()]*\))$")
_YEARLESS = re.compile(
    rf"{dates.WEEKDAY}(?:(?P<d>\d\d?)(?:st|nd|rd|th|er|\.)?[- ]?(?:of |de )?(?P<name>[a-z]+)\.?"
    r"|(?P<month>[a-z]+)\.?[- ](?P<day>\d\d?)(?:st|nd|rd|th)?)"
)
_DAY_OF_MONTH = re.compile(
    rf"(?:{dates.WEEKDAY}|(?:[^\W\d]{{1,3}}|\w+dag)\.?,? )(\d\d?)\.?|(\d\d?)\.? [a-z]+\.?"
)
_FIGURES_OF_DAY = re.compile(rf"{dates.WEEKDAY}\d\d?(?:/\d\d?|\.\d\d?\.)(?!\d)")


class When(NamedTuple):
    day: str
    """A date, a date without its year or a weekday, as written. Empty beside a bare time."""
    start: float | None = None
    """In seconds since midnight."""
    end: float | None = None
    last_day: str = ""
    part: str = ""
    """Words after the day, such as `morning`."""


def weekday(text: str) -> int | None:
    """0 for Monday."""
    return words.WEEKDAYS.get(unaccented(text[:20]).removesuffix("-feira").rstrip(".,"))


def month_and_day(text: str) -> tuple[int, int] | None:
    """Of a date without a year, such as `Mon 5 Jul`."""
    found = _YEARLESS.fullmatch(unaccented(text))
    if not found or (found["name"] or found["month"]) not in words.MONTHS:
        return None
    return words.MONTHS[found["name"] or found["month"]], int(found["d"] or found["day"])


def is_day(text: str) -> bool:
    return dates.is_date(text) or weekday(text) is not None or month_and_day(text) is not None


def when(text: str) -> When | None:
    if len(text) > _LONGEST:
        return None
    text = unaccented(_ZONE_NAME.sub("", text))
    if is_day(text):
        return When(text)
    return _with_times(text) or _day_range(text) or _with_part(text)


def whens_in(series: Series) -> list[When]:
    """What says no time is taken for a day, so that reading it as a date names the fault."""
    return [when(text) or When(text) for text in series.fields]


def read_moments(series: Series, whens: Sequence[When]) -> list[datetime]:
    """Where each of the series' `whens` starts."""
    days = dates.read_dates(replace(series, fields=[each.day for each in whens]), evenly=True)
    return [day + timedelta(seconds=each.start or 0) for day, each in zip(days, whens, strict=True)]


def length(start: float | None, end: float | None) -> float:
    """Between two times of day. An end that is not after the start is on the next day."""
    return ((end or 0) - (start or 0)) % dates.DAY or dates.DAY


def _with_times(text: str) -> When | None:
    if not (found := _TIMES.fullmatch(text)) or (found[1] and not is_day(found[1])):
        return None
    start = dates.seconds(found[2])
    if not found[3]:
        return None if start is None else When(found[1] or "", start)
    if (end := dates.seconds(found[3])) is None:
        return None
    # In 9-11am and 8-10h, the first time borrows from the second.
    if (half := re.search(r" ?[a-z][a-z.]*$", found[3])) and found[2][-1].isdigit():
        borrowed = dates.seconds(found[2] + half[0])
        if borrowed is not None and (borrowed < end or "m" not in half[0]):
            start = borrowed
        elif borrowed is not None:
            start = (borrowed + dates.DAY / 2) % dates.DAY
    return None if start is None else When(found[1] or "", start, end)


def _day_range(text: str) -> When | None:
    if len(halves := _DAY_RANGE.split(text)) != 2 or not dates.is_date(last := halves[1]):
        return None
    first = halves[0]
    # In 5–11 July 2027 and 28 June – 4 July 2027, the first day borrows from the last.
    if first.rstrip(".").isdecimal():
        first = re.sub(r"^\d\d?(?!\d)", first.rstrip("."), last)
    elif month_and_day(first):
        first = f"{first} {last[-4:]}"
    return When(first, last_day=last) if dates.is_date(first) and first != last else None


def _with_part(text: str) -> When | None:
    for space in reversed([found.start() for found in re.finditer(" ", text)]):
        day, part = text[:space].rstrip(",:"), text[space + 1 :]
        # Sun Li is a person.
        if is_day(day) and (weekday(day) is None or keyword(part) in words.DAY_PARTS):
            if dates.month_named(day) and len(tokens(day)) < 3:
                return None  # In `May 2027 week 2` nothing says 1 May.
            return When(day, part=part)
    return None


def has_figures_of_time(text: str) -> bool:
    """Does this name a day or a time in a way that no person is named?"""
    if not any(map(str.isdigit, text)):
        return False
    plain = unaccented(text[:_LONGEST])
    parts = tokens(re.sub(r"(?<=\d)th\b", "", plain))  # 4th is no Thursday.
    if (
        when(text)
        or _FIGURES_OF_DAY.match(plain)
        or re.search(r"\d{4}-\d\d-\d\d|(?<![-+\d])\d\d?:\d\d", plain)
    ):
        return True
    return any(part in words.MONTHS or part in words.WEEKDAYS for part in parts)


def names_a_cell(text: str) -> bool:
    """Is this written as cells are: `5 July`, `09:00`, `Monday`, `March`, `evening`, `Week 3`, `Slot A`?"""
    parts = tokens(text)
    if has_figures_of_time(text) or when(text) or keyword(text) in _CALENDAR_WORDS:
        return True
    return len(parts) > 1 and parts[0] in words.CELLS and (parts[1].isdecimal() or len(parts[1]) == 1)


def joined(parts: Sequence[str]) -> str:
    """One label from those of several rows or columns, such as Doodle's month, day and time."""
    parts = [part for part in parts if part]
    if len(parts) < 2:
        return "".join(parts)
    for k, (above, below) in enumerate(pairwise(parts)):
        day = words.WEEKS.isdisjoint(tokens(below)) and _DAY_OF_MONTH.fullmatch(unaccented(below))
        if day and (month := dates.month_named(above)):
            parts = [f"{day[1] or day[2]} {month}", *parts[k + 2 :]]
            break
    if dated := [k for k, part in enumerate(parts) if dates.is_date(part)]:
        # A date needs neither its week above it nor its weekday below.
        parts = [part for part in parts[dated[-1] :] if weekday(part) is None]
    if len(parts) > 1 and all(dates.seconds(part) is not None for part in parts[-2:]):
        parts[-2:] = [" - ".join(parts[-2:])]
    return " ".join(parts)


def in_natural_order(labels: Sequence[str]) -> list[str]:
    """Labels that came in no order. Those of no kind that has one stay as they are."""
    for places in (words.MONTHS, words.WEEKDAYS, words.DAY_PARTS):
        if all(keyword(label) in places for label in labels):
            return sorted(labels, key=lambda label: places[keyword(label)])
    whens = {label: found for label in labels if (found := when(label)) and not found.day}
    if len(whens) == len(labels):
        return sorted(labels, key=lambda label: whens[label].start or 0)
    alike = all(map(names_a_cell, labels)) and len({tokens(label)[0] for label in labels}) == 1
    if alike or len({re.sub(r"\d+", "", label) for label in labels}) == 1:
        # Week 2 comes before Week 10.
        return sorted(labels, key=lambda label: re.sub(r"\d+", lambda digits: digits[0].zfill(20), label))
    return list(labels)
