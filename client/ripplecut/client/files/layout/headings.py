"""The headings of a sheet, in one row or several, and what a heading says of its column."""

import re
from dataclasses import dataclass

from .. import words
from ..cells import dates, times
from ..cells.numbers import is_number
from ..cells.rows import Row, as_text, body_under, is_units
from ..cells.series import SAMPLE, Series, columns_under
from ..cells.votes import is_vote
from ..problem import Reading, quote
from ..words import keyword
from . import kinds

BRACKETED = re.compile(r"(.*?) ?\[([^\[\]]+)\]")


@dataclass
class Sheet:
    """Columns under their headings, before it is known what they are."""

    line: int
    header: Row
    """The rows of headings, joined into one."""
    rows: list[Row]
    columns: list[Series]
    """Only of the first rows, which is enough to tell the layout."""
    reading: Reading

    def whole(self) -> list[Series]:
        return columns_under(self.header, body_under(self.header, self.rows, self.reading), self.reading)


def find_headings(rows: list[Row], reading: Reading) -> Sheet | None:
    """The first row that is as wide as most, with the rows of headings next to it."""
    sample = [row for row in rows[:SAMPLE] if not row.text(0).startswith("# ")]
    usual = sorted(len(row.cells) for row in sample)[len(sample) * 3 // 4] if sample else 0
    first = next((k for k, row in enumerate(sample) if _is_wide(row, usual)), None)
    if first is None or _has_votes(sample[first], reading):
        return None
    if first + 1 < len(sample) and _only_groups(sample[first], sample[first + 1]):
        first += 1
    sample[first] = _with_format(sample[first], reading)
    last = first
    while last + 1 < len(sample) and _goes_on(sample[last], sample[last + 1], reading):
        last += 1
    if first > 1 and _has_days_of_month(sample[first - 1], sample[first - 2]):
        first -= 2
    while first and _stands_above(sample[first - 1], sample[first]):
        first -= 1
    header, body = _joined(sample[first : last + 1]), sample[last + 1 :]
    # Doodle lists comments below the votes.
    end = next((row.line for row in body if len(row.cells) == 1 and kinds.is_remark(row.text(0))), None)
    if end:
        rows, body = ([row for row in each if row.line < end] for each in (rows, body))
    # A blank heading over the names is not stored if they come last.
    beyond = [row.text(len(header.cells)) for row in body]
    if all(text[:1].isalpha() and not is_vote(text, reading) for text in beyond):
        header = Row(header.line, [*header.cells, ""])
    columns = columns_under(header, body, reading)
    return Sheet(sample[first].line, header, rows, columns, reading) if body else None


def _is_wide(row: Row, usual: int) -> bool:
    """Headings can be fewer than the values below them, where names, totals or remarks have none."""
    corner, *rest = map(as_text, row.cells)
    if not rest or len(row.cells) >= usual:
        return bool(rest)
    cells = all(map(times.names_a_cell, rest)) and (not corner or times.names_a_cell(corner))
    return (len(rest) > 1 and kinds.heads_names(corner)) or (cells and len(row.cells) == usual - 1)


def _only_groups(row: Row, below: Row) -> bool:
    """Does this row only group the true headings below it, as `Details` and `Answers` would?"""
    texts, headings = ([as_text(cell) for cell in each.cells] for each in (row, below))
    plain = not any(kinds.heads_names(text) or times.names_a_cell(text) for text in texts)
    return plain and kinds.heads_names(headings[0]) and not any(map(is_number, headings))


def _with_format(row: Row, reading: Reading) -> Row:
    """Headings that are dates which lost their format."""
    moments = {text: dates.encoded(text) for text in _beyond_captions(row) if is_number(text)}
    written = {text: dates.iso(at) for text, at in moments.items() if at}
    if len(written) < 2 or len(written) < len(moments):
        return row
    text, date = next(iter(written.items()))
    reading.notes.append(f"{reading.at(row.line)}: {quote(text)} was read as the date {date}")
    return Row(row.line, [written.get(as_text(cell), cell) for cell in row.cells])


def _has_votes(row: Row, reading: Reading) -> bool:
    return 2 * sum(is_vote(cell, reading) for cell in row.cells) >= len(row.cells)


def _is_caption(text: str) -> bool:
    """Could this stand beside headings, in a column that holds no answers?"""
    return not text or keyword(text) in words.CELLS or kinds.heads_names(text) or kinds.is_address(text)


def _beyond_captions(row: Row) -> list[str]:
    texts = [as_text(cell) for cell in row.cells]
    beyond = [text for text in texts[1:] if not _is_caption(text) or keyword(text) in words.DAY_PARTS]
    return beyond if _is_caption(texts[0]) else []


def _goes_on(above: Row, row: Row, reading: Reading) -> bool:
    """Is this a further row of headings, such as times under their days?"""
    start = next((k for k, cell in enumerate(above.cells) if times.names_a_cell(as_text(cell))), None)
    texts = _beyond_captions(row)
    if (
        start is None
        or not texts
        or is_units(row, reading)
        or not all(_is_caption(row.text(k)) for k in range(start))
    ):
        return False
    if any(map(is_number, texts)):
        return dates.month_named(above.text(start)) is not None
    return not any(is_vote(text, reading) for text in texts)


def _has_days_of_month(row: Row, above: Row) -> bool:
    days, months = _beyond_captions(row), _beyond_captions(above)
    return bool(days and months) and all(map(str.isdecimal, days)) and all(map(dates.month_named, months))


def _stands_above(row: Row, below: Row) -> bool:
    """Is this a row of headings that each span several of those below, such as months above days?"""
    texts = _beyond_captions(row)
    if not texts or (len(row.cells) == 2 and row.text(0) and not kinds.heads_names(row.text(0))):
        return False
    under = _beyond_captions(below)
    return all(map(times.names_a_cell, texts)) or (len(texts) > 1 and len(set(under)) < len(under))


def _joined(stack: list[Row]) -> Row:
    if len(stack) == 1:
        return stack[0]
    headings, spanning = [], [""] * len(stack)
    for column in range(max(len(row.cells) for row in stack)):
        own = [row.text(column) for row in stack]
        top = next((k for k, text in enumerate(own) if text), len(own))
        # A merged heading is stored in its first column, and holds until the next one in its row or above.
        spanning = [*spanning[:top], *own[top:]] if top < len(own) else [""] * len(own)
        alone = top < len(own) and stands_alone(own[top])
        headings.append(own[top] if alone else times.joined(spanning))
        if all(map(_is_caption, own)) and top < len(own) and keyword(own[top]) not in words.DAY_PARTS:
            headings[-1] = next((text for text in own if kinds.heads_names(text)), own[top])
            spanning = [""] * len(stack)
    return Row(stack[-1].line, list(headings))


def stands_alone(heading: str) -> bool:
    return kinds.is_tally(heading) or kinds.is_entitlement(heading) or kinds.is_remark(heading)


def heads_cell(heading: str) -> bool:
    return bool(BRACKETED.fullmatch(heading)) or times.names_a_cell(heading)


def is_detail(column: Series) -> bool:
    """Is this something that a form records about a person, and no answer?"""
    heading = column.heading
    if heading.casefold().startswith(words.FORM_PREFIXES):
        return True
    known = kinds.heads_names(heading) or kinds.is_address(heading) or kinds.is_stamp(heading)
    numbered = keyword(heading) in words.IDS or (not heading and kinds.counts_up(column))
    return not heads_cell(heading) and (known or numbered or kinds.is_remark(heading))


def question_and_label(heading: str) -> tuple[str, str]:
    """The question and the label in a heading such as `Which weeks? [5 July]`."""
    found = BRACKETED.fullmatch(heading)
    return (found[1], found[2]) if found else ("", heading)
