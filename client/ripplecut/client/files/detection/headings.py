"""Finding a sheet's headings: the row that names its columns of values, and in a poll the rows beside it."""

import re
from itertools import pairwise, takewhile

from .. import words
from ..fields import dates, times
from ..fields.numbers import is_number, is_numeric
from ..fields.rows import Row
from ..fields.series import SAMPLE
from ..fields.votes import is_vote
from ..layout import kinds
from ..layout.kinds import is_caption
from ..layout.labels import with_dates
from ..reading import FileError, Reading, quote
from ..words import keyword
from .sheet import is_units

_CAPTIONS = words.LABELS | words.ROLES | words.STARTS | words.ENDS
_HEADINGS_TOO = words.ENDS.union(words.DAY_PARTS)
"""`Night` is a caption in the corner, but a heading further along."""
_MONTH_AND_YEAR = re.compile(r"[^\W\d]+\.? \d{4}")
_DAY = re.compile(r"(?:\D+[ .])?[0-3]?\d\D{0,2}|[0-3]?\d\D+")


def find_headings(rows: list[Row], reading: Reading) -> tuple[Row, list[Row]]:
    """The header that a table would have, and the rows of headings that a poll would have."""
    rows = [row for row in rows[:SAMPLE] if not row.field(0).startswith("# ")] or rows
    if stack := _under_months(rows, reading):
        return stack[-1], stack
    first = last = rows.index(header := _find_header(rows, reading))
    if _beyond_captions(header):
        rows[first] = with_dates(header, reading)
    while last + 1 < len(rows) and _goes_on(rows[last], rows[last + 1], reading):
        last += 1
    while first and _stands_above(rows[first - 1], rows[first], reading):
        first -= 1
    return header, rows[first : last + 1]


def _find_header(rows: list[Row], reading: Reading) -> Row:
    """The row that names the most columns. Of several, the first that is most like a header."""
    if all(len(row.fields) < 2 for row in rows):
        raise FileError(
            f"{reading.between(rows[0].line, 'to', rows[-1].line)}: there is only one column, starting with "
            f"{quote(rows[0].field(0))}; separate the columns with commas, semicolons or tabs"
        )
    # The lower half is past any title, and shows which columns there are and what their values are like.
    lower = rows[len(rows) // 2 :]
    columns = sorted({k for row in lower for k, field in enumerate(row.fields) if field})[1:]
    columns = columns or [max(len(row.fields) for row in rows) - 1]
    if columns[1:] and all(times.names_a_cell(row.field(columns[0])) for row in lower):
        del columns[0]  # Times beside their days need no heading.
    numeric = sum(any(map(is_numeric, row.fields[1:])) for row in lower)
    voted = max(numeric, 1) <= sum(any(is_vote(field, reading) for field in row.fields) for row in lower)

    def fit(row: Row, below: Row) -> tuple[float, bool, int, bool]:
        """How many columns it names, then what breaks a tie: its corner, known headings, no gap below."""
        filled = [] if is_units(row, reading) else list(filter(None, map(row.field, columns)))
        values = sum(is_numeric(field) or (voted and is_vote(field, reading)) for field in filled)
        captions = sum(keyword(field) in _CAPTIONS or kinds.heads_names(field) for field in row.fields)
        # Headings can be values too, as where people are called 1, 2 and 3. The corner then tells.
        corner, label = next((row.field(k), field) for k, field in enumerate(below.fields) if field)
        unlike = captions or not corner or is_number(label) or dates.is_date(label)
        named = max(len(filled) - values, values - 0.5 if unlike and not re.search(r"\d", corner) else 0)
        return named, keyword(corner) in words.LABELS | words.NAMES, captions, below.line == row.line + 1

    fits = list(map(fit, rows, rows[1:] or rows))
    named, _, captions, _ = max(fits)
    if 2 * named < len(columns) and not captions:
        raise FileError(
            f"{reading.at(next(row.line for row in rows if row.fields[1:]))}: these values have no header "
            "above them; a table has a header such as week,Ann,Bob and a row for each cell"
        )
    return rows[fits.index(max(fits))]


def _under_months(rows: list[Row], reading: Reading) -> list[Row]:
    """Doodle has months, their days and perhaps times, whatever stands above them."""
    for k, (months, days) in enumerate(pairwise(map(_beyond_captions, rows))):
        # A month in an unknown language has unknown days, unlike `Summer 2027` above `5 July` or `Week 1`.
        unknown = not any(times.when(text) or keyword(text.split()[0]) in words.CELLS for text in days)
        dated = all(dates.month_named(t) or (unknown and _MONTH_AND_YEAR.fullmatch(t)) for t in months)
        if months and days and dated and all(map(_DAY.fullmatch, days)):
            return [*rows[k : k + 2], *takewhile(lambda row: _has_only_words(row, reading), rows[k + 2 :])]
    return []


def _beyond_captions(row: Row) -> list[str]:
    corner, *rest = row.fields
    beyond = [text for text in rest if not is_caption(text) or keyword(text) in _HEADINGS_TOO]
    return beyond if is_caption(corner) else []


def _has_only_words(row: Row, reading: Reading) -> bool:
    texts = [] if is_units(row, reading) else _beyond_captions(row)
    return bool(texts) and not any(is_number(text) or is_vote(text, reading) for text in texts)


def _goes_on(above: Row, row: Row, reading: Reading) -> bool:
    """Is this a further row of headings, such as times under their days?"""
    starts = [k for k, field in enumerate(above.fields) if times.names_a_cell(field)]
    return bool(starts) and all(map(is_caption, row.fields[: starts[0]])) and _has_only_words(row, reading)


def _stands_above(row: Row, below: Row, reading: Reading) -> bool:
    """Is this a row of headings that each span several of those below, such as months above days?"""
    texts, under = _beyond_captions(row), _beyond_captions(below)
    corner, repeated = next(filter(None, below.fields)), len(set(under)) < len(under)
    others = under or below.fields
    days = 2 * sum(bool(times.names_a_cell(text) or re.search(r"\d", text)) for text in others) > len(others)
    # Above `Day,Ann,Bob` any row is a title, and so is a single date above any names.
    if not (days or repeated) and (not texts[1:] or keyword(corner) in words.CELLS):
        return False
    if any(kinds.heads_names(text) and not is_caption(row.field(k)) for k, text in enumerate(below.fields)):
        return False  # No month or day spans the people's names.
    cells = 2 * sum(map(times.names_a_cell, row.fields)) > sum(map(bool, row.fields))
    if cells and len(row.fields) >= len(below.fields) and _goes_on(row, below, reading):
        return True
    if not texts or (not texts[1:] and next(filter(None, row.fields)) != texts[0]):
        return False  # such as `Date,1 May 2027`
    return all(map(times.names_a_cell, texts)) or (len(texts) > 1 and repeated)
