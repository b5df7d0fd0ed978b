"""Finding the headings of a poll or a list, in one row or several."""

import math
import re
from itertools import pairwise, takewhile

from .. import words
from ..fields import dates, times
from ..fields.numbers import is_number
from ..fields.rows import Row
from ..fields.series import SAMPLE
from ..fields.votes import is_vote
from ..layout import kinds
from ..layout.kinds import is_caption
from ..layout.labels import with_dates
from ..reading import Reading
from ..words import keyword
from .sheet import Sheet, is_units

_MONTH_AND_YEAR = re.compile(r"[^\W\d]+\.? \d{4}")


def find_headings(rows: list[Row], reading: Reading) -> Sheet | None:
    sample = [row for row in rows[:SAMPLE] if not row.field(0).startswith("# ")]
    sample = [row for row in sample if reading.given(reading.home(row.line)) in (None, "post", "end")]
    if not (stack := _under_months(sample, reading) or _around_widest(sample, reading)):
        return None
    # Doodle lists comments below the votes.
    remarks = (row.line for row in sample if len(row.fields) == 1 and keyword(row.field(0)) in words.REMARKS)
    end = next((line for line in remarks if line > stack[-1].line), math.inf)
    sheet = Sheet(stack, [row for row in rows if row.line < end], reading)
    return sheet if sheet.body else None


def _under_months(rows: list[Row], reading: Reading) -> list[Row]:
    """Doodle has months, their days and perhaps times, whatever stands above them."""
    for k, (months, days) in enumerate(pairwise(map(_beyond_captions, rows))):
        dated = all(dates.month_named(text) or _MONTH_AND_YEAR.fullmatch(text) for text in months)
        if (
            months
            and days
            and dated
            and all(re.fullmatch(r"\D*[0-3]?\d\D*", text) and not times.when(text) for text in days)
        ):
            return [*rows[k : k + 2], *takewhile(lambda row: _has_only_words(row, reading), rows[k + 2 :])]
    return []


def _around_widest(rows: list[Row], reading: Reading) -> list[Row]:
    """The first row that is as wide as most, with the rows of headings next to it."""
    usual = sorted(len(row.fields) for row in rows)[len(rows) * 3 // 4] if rows else 0
    first = next((k for k, row in enumerate(rows) if _is_wide(row, usual)), None)
    if first is None or _has_votes(rows[first], reading):
        return []
    if first + 1 < len(rows) and _only_groups(rows[first], rows[first + 1]):
        first += 1
    if _beyond_captions(rows[last := first]):
        rows[first] = with_dates(rows[first], reading)
    while last + 1 < len(rows) and _goes_on(rows[last], rows[last + 1], reading):
        last += 1
    while first and _stands_above(rows[first - 1], rows[first]):
        first -= 1
    return rows[first : last + 1]


def _is_wide(row: Row, usual: int) -> bool:
    """Headings can be fewer than the values below them, where names, totals or remarks have none."""
    corner, *rest = row.fields
    if not rest or len(row.fields) >= usual:
        return bool(rest)
    cells = all(map(times.names_a_cell, rest)) and (not corner or times.names_a_cell(corner))
    return (len(rest) > 1 and kinds.heads_names(corner)) or (cells and len(row.fields) == usual - 1)


def _only_groups(row: Row, below: Row) -> bool:
    """Does this row only group the true headings below it, as `Details` and `Answers` would?"""
    plain = not any(kinds.heads_names(text) or times.names_a_cell(text) for text in row.fields)
    return plain and kinds.heads_names(below.field(0)) and not any(map(is_number, below.fields))


def _has_votes(row: Row, reading: Reading) -> bool:
    """Then it is someone's answers, unless it names nobody: a poll's options can be Yes and No."""
    named = row.field(0) and not kinds.heads_names(row.field(0))
    return bool(named) and 2 * sum(is_vote(field, reading) for field in row.fields) >= len(row.fields)


def _beyond_captions(row: Row) -> list[str]:
    corner, *rest = row.fields
    beyond = [text for text in rest if not is_caption(text) or keyword(text) in words.DAY_PARTS]
    return beyond if is_caption(corner) else []


def _has_only_words(row: Row, reading: Reading) -> bool:
    texts = _beyond_captions(row)
    return (
        bool(texts)
        and not is_units(row, reading)
        and not any(is_number(t) or is_vote(t, reading) for t in texts)
    )


def _goes_on(above: Row, row: Row, reading: Reading) -> bool:
    """Is this a further row of headings, such as times under their days?"""
    start = next((k for k, field in enumerate(above.fields) if times.names_a_cell(field)), None)
    return (
        start is not None
        and all(is_caption(row.field(k)) for k in range(start))
        and _has_only_words(row, reading)
    )


def _stands_above(row: Row, below: Row) -> bool:
    """Is this a row of headings that each span several of those below, such as months above days?"""
    texts = _beyond_captions(row)
    if not texts or (len(row.fields) == 2 and row.field(0) and not kinds.heads_names(row.field(0))):
        return False
    under = _beyond_captions(below)
    return all(map(times.names_a_cell, texts)) or (len(texts) > 1 and len(set(under)) < len(under))
