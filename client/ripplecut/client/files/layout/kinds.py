"""What a row or a column is, going by its heading or by what it holds."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Literal

from .. import words
from ..cells import dates, times
from ..cells.numbers import guess, is_number
from ..cells.rows import Cell
from ..cells.series import Series
from ..cells.votes import BLANK, CROSS, NO, YES, is_vote, vote
from ..given_names import GIVEN_NAMES
from ..words import keyword, tokens

Kind = Literal["numbers", "votes", "text", "blank"]

_COMPOUND = re.compile(r"\b(?:kick|drop|one|play|sign)[- ]off", re.IGNORECASE)
_TALLIES = words.TALLIES | words.QUOTAS
_TALLY_WORDS = _TALLIES | words.SHORT_QUOTAS | words.FILLERS


def is_numeric(cell: Cell) -> bool:
    """A formula that was never calculated was meant as a number."""
    return is_number(cell) or str(cell).startswith("=")


def kind(series: Series) -> Kind:
    """What is written. Whatever was meant as a number counts as one, so that its fault is named later."""
    texts = [text for text in series.sample if vote(text, series.reading) != BLANK]
    if not texts:
        return "blank"
    if 2 * sum(is_vote(text, series.reading) for text in texts) >= len(texts) + any(map(is_numeric, texts)):
        return "numbers" if any(map(is_numeric, texts)) and not series.reading.words else "votes"
    return "text" if all(map(_is_text, set(texts))) else "numbers"


def _is_text(text: str) -> bool:
    if text[0].isdigit():
        return not is_number(text) and times.has_figures_of_time(text)
    return text[0] not in "=#+-−." and not is_number(text) and keyword(text) not in words.FAILED_NUMBERS


def numbers(series: Series, most: int | None = None) -> list[float]:
    """Roughly, before the file's decimal mark is settled. All else is 0."""
    return [guess(cell) or 0.0 for cell in series.cells[:most]]


def is_binary(series: Series) -> bool:
    return all(cell == "" or guess(cell) in (0, 1) for cell in series.cells)


def is_mark(series: Series) -> bool:
    """Does it hold only 0 and 1, or only yes and no?"""
    return is_binary(series) or all(
        vote(text, series.reading) in (YES, NO, CROSS, BLANK) for text in series.sample
    )


def mostly(test: Callable[[str], object], series: Series) -> bool:
    return 2 * sum(bool(test(text)) for text in series.sample) > len(series.sample)


def is_text(series: Series) -> bool:
    """Unlike `kind`, this allows for a few entries that start with a figure, such as `3 sisters`."""
    return kind(series) != "votes" and mostly(_is_text, series)


def holds_cells(series: Series) -> bool:
    return mostly(times.names_a_cell, series)


def repeats(series: Series) -> bool:
    filled = [text for text in series.texts if text]
    return len(set(filled)) < len(filled)


def counts_up(series: Series) -> bool:
    """Whole numbers in equal steps, as in a column that numbers the rows."""
    texts = [text for text in series.texts[:200] if not is_tally(text)]
    if len(texts) < 2 or not all(text.isdecimal() and len(text) < 16 for text in texts):
        return False
    steps = {int(b) - int(a) for a, b in pairwise(texts)}
    return len(steps) == 1 and steps != {0}


def is_tally(text: str, *, among_people: bool = False) -> bool:
    """Is this the heading of a total, a count or a quota? `Count Dracula` is not."""
    if keyword(text) in _TALLIES or text.startswith("# "):
        return True
    parts = tokens(text)
    # Such as `Sum of ratings` and `Row total`, which no person is called.
    if among_people and not text.istitle() and not words.TOTALS.isdisjoint((*parts[:1], *parts[-1:])):
        return True
    if not parts or parts[0] not in _TALLY_WORDS:
        return False
    signs = _TALLY_WORDS - words.FILLERS - (words.SHORT_QUOTAS if among_people and len(parts) == 1 else set())
    # Such as `Max per week`.
    rest = [part for part in parts[1:] if part not in words.CELLS]
    return parts[:2] == ["number", "of"] or (_TALLY_WORDS.issuperset(rest) and not signs.isdisjoint(parts))


def is_given_name(text: str) -> bool:
    """Such as `Anna`, `Anna Lind`, `Dr Okoro` or `Player 2`, but not `Anna's room`."""
    first, *rest = tokens(text) or [""]
    if first in words.PEOPLE | words.ROLES:
        return bool(rest) and (rest[0].isdecimal() or len(rest[0]) == 1)
    return first in GIVEN_NAMES and words.THINGS.isdisjoint(rest[1:]) and rest[:1] != ["s"]


def is_entitlement(text: str) -> bool:
    parts = tokens(text)
    about = (words.ENTITLEMENTS | words.OWNING).issuperset(parts) and not words.ENTITLEMENTS.isdisjoint(parts)
    return keyword(text) in words.ENTITLEMENTS or about


def names_people(heading: str) -> bool:
    """Such as `Participant`, `Your name` or Rallly's `3 participants`. A bare `Name` may head anything."""
    parts = tokens(heading)
    if keyword(heading) in words.NAMES - words.FIRST_NAMES - words.LAST_NAMES or "[" in heading:
        return False
    if is_given_name(heading):
        return False  # Person 1 and Player A are people themselves.
    short = len([part for part in parts if part.isalpha() and part != "id"]) == 1
    asks = not words.NAMES.isdisjoint(parts) and words.CELLS.isdisjoint(parts)
    return keyword(heading) in words.NAMES or asks or (short and not words.PEOPLE.isdisjoint(parts))


def heads_names(heading: str) -> bool:
    return keyword(heading) in words.NAMES or names_people(heading)


def is_owner(column: Series) -> bool:
    """Where no column is headed like names: could this one, such as `Nurse`, say whose each row is?"""
    return (keyword(column.heading) in words.ROLES or is_address(column.heading)) and is_text(column)


def is_address(heading: str) -> bool:
    return not words.ADDRESSES.isdisjoint(tokens(heading))


def says_away(text: str) -> bool:
    """Such as `Unavailable` and `Days off`, but not `Kick-off`."""
    return not words.UNAVAILABLE.isdisjoint(tokens(_COMPOUND.sub("", text[:200])))


def is_stamp(heading: str) -> bool:
    return not words.STAMPS.isdisjoint(tokens(heading))


def is_remark(heading: str) -> bool:
    return keyword(heading) in words.REMARKS


def label_columns(main: Series, others: list[Series], owners: Series | None = None) -> list[Series]:
    """The columns that tell the cells apart: `main`, and a day or a time beside it if that alone repeats."""
    filled = _filled_down(main.texts)
    own = list(zip(owners.texts, filled, strict=True)) if owners else filled
    for other in others:
        # Ann's early shift and Bob's late one are two cells, although neither has that day twice.
        keys = filled if _within_day(other) or keyword(other.heading) in words.SHIFTS else own
        labelled = keyword(other.heading) in words.CELLS or (kind(other) == "text" and holds_cells(other))
        if labelled and len(set(zip(keys, other.texts, strict=True))) > len(set(keys)):
            return [other, main] if _within_day(main) and not _within_day(other) else [main, other]
    return [main]


def _filled_down(texts: list[str]) -> list[str]:
    """A day that is written once holds for the rows below it."""
    above = ""
    return [above := text or above for text in texts]


def _within_day(column: Series) -> bool:
    def within(text: str) -> bool:
        found = times.when(text)
        return (found is not None and not found.day) or keyword(text) in words.DAY_PARTS

    return keyword(column.heading) in words.HOURS or mostly(within, column)


def joined_labels(columns: list[Series]) -> Series:
    """One label for each row."""
    if len(columns) == 1:
        return columns[0]
    outers, labels = _spelled(columns[0]), []
    for outer, day, inner in zip(outers, _filled_down(outers), _spelled(columns[1]), strict=True):
        apart = is_tally(inner) or is_entitlement(inner) or not inner
        labels.append(outer or inner if apart else times.joined([day, inner]))
    return replace(columns[0], cells=labels)


def _spelled(column: Series) -> list[str]:
    """A bare number needs its heading: 9 under `hour` is 9:00, and 2 under `week` is week 2."""
    hours = keyword(column.heading) in words.HOURS
    return [
        (f"{text}:00" if hours else f"{column.heading} {text}") if text.isdecimal() else text
        for text in dates.with_format(column).texts
    ]
