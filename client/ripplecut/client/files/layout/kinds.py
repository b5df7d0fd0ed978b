"""What a row or a column is, going by its heading or by what it holds."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import Literal

from .. import words
from ..description import Role
from ..fields import times
from ..fields.numbers import guess, is_number, is_numeric
from ..fields.series import Series
from ..fields.votes import BLANK, CROSS, NO, YES, is_vote, vote
from ..given_names import GIVEN_NAMES
from ..words import keyword, tokens

Kind = Literal["numbers", "votes", "text", "blank"]

_COMPOUND = re.compile(r"\b(?:kick|drop|one|play|sign)[- ]off", re.IGNORECASE)
_MOST = re.compile(
    r"(max|maximum|limit)( (number|no) of)?( (shift|day|night|week|slot)s)?( each| per person)?"
)
_CAPTIONS = words.CELLS | words.EDGES
_TALLIES = words.TALLIES | words.QUOTAS
_TALLY_WORDS = _TALLIES | words.SHORT_QUOTAS | words.FILLERS


def kind(series: Series) -> Kind:
    """What is written. Whatever was meant as a number counts as one, so that its fault is named later."""
    texts = {text: n for text, n in Counter(series.sample).items() if vote(text, series.reading) != BLANK}
    if not texts:
        return "blank"
    votes, numeric = {text for text in texts if is_vote(text, series.reading)}, filter(is_numeric, texts)
    if 2 * sum(map(texts.__getitem__, votes)) >= sum(texts.values()):
        return "votes" if all(vote(text, series.reading) is not None for text in numeric) else "numbers"
    return "text" if all(map(_is_text, texts)) else "numbers"


def _is_text(text: str) -> bool:
    if text[0].isdigit():
        return not is_number(text) and times.has_figures_of_time(text)
    return text[0] not in "=#+-−." and not is_number(text) and keyword(text) not in words.FAILED_NUMBERS


def numbers(series: Series, most: int | None = None) -> list[float]:
    """Roughly, before the file's decimal mark is settled. All else is 0."""
    return [guess(field) or 0.0 for field in series.fields[:most]]


def is_binary(series: Series) -> bool:
    return all(field == "" or guess(field) in (0, 1) for field in series.fields)


def is_mark(series: Series) -> bool:
    """Does it hold only 0 and 1, or only yes and no?"""
    return is_binary(series) or {vote(t, series.reading) for t in series.sample} <= {YES, NO, CROSS, BLANK}


def mostly(test: Callable[[str], object], series: Series) -> bool:
    return 2 * sum(n for text, n in Counter(series.sample).items() if test(text)) > len(series.sample)


def is_text(series: Series) -> bool:
    """Unlike `kind`, this allows for a few entries that start with a figure, such as `3 sisters`."""
    return kind(series) != "votes" and mostly(_is_text, series)


def holds_cells(series: Series) -> bool:
    """Jan and Sam are more often people than a month and a French Saturday."""
    return mostly(lambda text: times.names_a_cell(text) and text.lower() not in GIVEN_NAMES, series)


def repeats(series: Series) -> bool:
    filled = [text for text in series.fields if text]
    return len(set(filled)) < len(filled)


def counts_up(series: Series) -> bool:
    """Whole numbers in equal steps, as in a column that numbers the rows."""
    texts = [text for text in series.fields[:200] if not is_tally(text)]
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


def term_in(text: str) -> Role | None:
    """`Maximum shifts` is a most. `Max per week` and `Max hours` count something else."""
    return "share" if is_entitlement(text) else "most" if _MOST.fullmatch(" ".join(tokens(text))) else None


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


def holds_names(column: Series) -> bool:
    return (heads_names(column.heading) or is_address(column.heading)) and kind(column) == "text"


def is_owner(column: Series) -> bool:
    """Where no column is headed like names: could this one, such as `Nurse`, say whose each row is?"""
    return (column.word in words.ROLES or is_address(column.heading)) and is_text(column)


def is_address(heading: str) -> bool:
    return not words.ADDRESSES.isdisjoint(tokens(heading))


def says_away(text: str) -> bool:
    """Such as `Unavailable` and `Days off`, but not `Kick-off`."""
    return not words.UNAVAILABLE.isdisjoint(tokens(_COMPOUND.sub("", text[:200])))


def is_stamp(heading: str) -> bool:
    return not words.STAMPS.isdisjoint(tokens(heading))


def is_id(column: Series) -> bool:
    """Such as `No.`, `worker_id` and `Staff number`."""
    return column.word in words.IDS or tokens(column.heading)[-1:] in (["id"], ["no"], ["nr"], ["number"])


def is_detail(column: Series) -> bool:
    """Is this something that a form records about a person, and no answer?"""
    heading = column.heading
    known = heads_names(heading) or is_address(heading) or is_stamp(heading) or column.word in words.REMARKS
    numbered = (is_id(column) and kind(column) != "votes") or (not column.word and counts_up(column))
    return heading.casefold().startswith(words.FORM_PREFIXES) or (
        (known or numbered) and not heads_cell(heading)
    )


def within_day(column: Series) -> bool:
    """Does it hold times of day, or parts of one?"""

    def within(text: str) -> bool:
        found = times.when(text)
        return (found is not None and not found.day) or keyword(text) in words.DAY_PARTS

    return column.word in words.HOURS or mostly(within, column)


def stands_alone(heading: str) -> bool:
    return is_tally(heading) or is_entitlement(heading) or keyword(heading) in words.REMARKS


def is_caption(text: str) -> bool:
    """Could this stand beside headings, in a column that holds no answers?"""
    return not text or keyword(text) in _CAPTIONS or heads_names(text) or is_address(text)


def heads_cell(heading: str) -> bool:
    return words.question_and_label(heading)[1] != heading or times.names_a_cell(heading)


def rank_in(heading: str) -> int | None:
    """2 for `Second choice`, `2nd choice` and `Choice 2`."""
    parts = tokens(heading)
    if words.CHOICES.isdisjoint(parts) or "[" in heading:
        return None
    places = (int(part) if part.isdecimal() else words.ORDINALS.get(part, -1) + 1 for part in parts[:2])
    return next(filter(None, places), None)
