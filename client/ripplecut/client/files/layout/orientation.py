"""Whether the people of a sheet are its rows or its columns.

The surest signs are tried first: dates and times on one side, a form's own columns, the heading in the
corner, and last what the words on each side are like.
"""

import re
from typing import NoReturn

from .. import words
from ..cells import times
from ..cells.numbers import is_number
from ..cells.series import Series
from ..options import choice
from ..problem import Reading, listed, undecided
from ..words import keyword, tokens
from . import kinds
from .headings import Sheet, heads_cell, is_detail
from .kinds import kind

_AS_ROWS = choice("take each row as a person", people="rows")
_AS_COLUMNS = choice("take each column as a person", people="columns")
_COUNTED = re.compile(r"(?:\w{3,} ?)?\d+")
_CLEAR_LEAD = 1 / 3
"""By how much one side must look more like people than the other."""


def is_form(sheet: Sheet) -> bool:
    """Are there people down the side, with cells across the top or with addresses and several answers?"""
    columns = sheet.columns
    answers = [each for each in columns if not is_detail(each) and kind(each) in ("numbers", "votes")]
    if any(kinds.is_address(each.heading) for each in columns) and len(answers) > 2:
        return True
    return any(map(_holds_names, columns)) and sum(heads_cell(each.heading) for each in columns) > 1


def _holds_names(column: Series) -> bool:
    return (kinds.heads_names(column.heading) or kinds.is_address(column.heading)) and kind(column) == "text"


def rows_are_people(sheet: Sheet, reading: Reading) -> bool:
    if reading.options.people:
        return reading.options.people == "rows"
    used = [each for each in sheet.columns if each.heading or each.sample]
    side, *_ = [each for each in used if not kinds.is_stamp(each.heading)] or used
    answers = [
        each for each in used if not is_detail(each) and (each is not side or heads_cell(each.heading))
    ]
    across = [each.heading for each in answers if heads_cell(each.heading)]
    dated = sum(map(times.has_figures_of_time, across)) > 1
    # Unlike Week 1, a bare May or Sunday can be a person.
    numbered = sum(not heading.isalpha() for heading in across) > max(1, len(answers) / 2)
    if not _labels_cells(side, used, len(across)):
        if dated or numbered or _is_answered(side, used, len(across)):
            return True
        if kinds.is_text(side) or not (names := next(filter(_holds_names, used), None)):
            return _by_words(sheet, side, answers)
        return _by_words(sheet, names, [each for each in used if not is_detail(each)])
    if not numbered:
        return False
    if any(map(_holds_names, used)) or (dated and not kinds.holds_cells(side)):
        return True
    if dated:
        _ask(sheet, "both the headings and the rows name dates or times, so who are the people?")
    return _assume(sheet, "both the headings and the rows look like cells", rows=False)


def _labels_cells(side: Series, columns: list[Series], across: int) -> bool:
    """Do the rows have the labels of cells? The times at which a form was sent are not that."""
    named = any(map(_holds_names, columns))
    stamps = [each for each in columns if kinds.is_stamp(each.heading)]
    if stamps and (named or (across > 1 and kind(side) == "text")):
        return False
    for column in columns:
        headed = keyword(column.heading) in words.LABELS
        # April, May and Jan may be people, so in a column of names only figures count.
        people = kinds.names_people(column.heading) or (across > 1 and kinds.heads_names(column.heading))
        test = times.has_figures_of_time if people else times.names_a_cell
        if (column is side or headed) and kind(column) != "votes" and kinds.mostly(test, column):
            return not (named and kinds.mostly(_to_the_second, column))
        if headed and kinds.mostly(is_number, column) and not heads_cell(column.heading):
            return True
    return False


def _to_the_second(text: str) -> bool:
    return bool(re.search(r":\d\d:(?!00)\d\d", text))


def _is_answered(side: Series, columns: list[Series], across: int) -> bool:
    """Is each row someone's answer, as a heading like `Participant` or a form's own columns show?"""
    formed = any(kinds.is_stamp(each.heading) or kinds.is_address(each.heading) for each in columns)
    names = [
        each for each in columns if kinds.heads_names(each.heading) and (each is side or kind(each) == "text")
    ]
    if formed:
        return bool(names) or across > 1 or kinds.is_address(side.heading)
    return any(kinds.names_people(each.heading) for each in names)


def _by_words(sheet: Sheet, side: Series, answers: list[Series]) -> bool:
    """Neither side has figures of time, so the corner and the words on each side must tell."""
    headings = [each.heading for each in answers if not kinds.is_tally(each.heading, among_people=True)]
    labels = [text for text in side.sample if not kinds.is_tally(text)]
    corner = keyword(side.heading)
    if not headings or not labels or not kinds.is_text(side):
        return bool(labels) and corner in words.IDS and len(headings) > 1 and all(map(heads_cell, headings))
    calendar = len(headings) > 1 and all(map(times.names_a_cell, headings))
    if corner in words.CELLS | words.THINGS:
        # As in `week,1,2,3`, the corner can also head the top row.
        heads_top = corner in words.DATES | words.HOURS and (calendar or all(map(is_number, headings)))
        return heads_top and _assume(sheet, "the corner seems to head the top row", rows=True)
    down, along = _like_people(labels), _like_people(headings)
    question = f"are the people {listed(labels)}, or {listed(headings)}?"
    if corner and corner not in words.NAMES | words.ROLES:
        # The corner names what the rows are, and even things can be called Anna and Ben.
        if down >= _CLEAR_LEAD > along >= 0:
            _ask(sheet, question)
        rows = along < 0 and (down > 0 or (calendar and down == 0 and len(headings) > 2))
        return rows and _assume(sheet, "the headings look like cells", rows=True)
    if abs(down - along) >= _CLEAR_LEAD:
        return _assume(sheet, "only the words say which side has the people", rows=down > along)
    held = set(map(kind, answers))
    # Polls in words have a row for each person, and so do sheets with Lane 1, Lane 2 or 1, 2 across the top.
    worded = "votes" in held and "numbers" not in held
    counted = all(map(_COUNTED.fullmatch, headings))
    if all(map(str.islower, labels)) and all(heading[:1].isupper() for heading in headings):
        rows = False
    elif corner:
        rows = worded or counted or corner in words.ROLES or _ask(sheet, question)
    elif len(headings) > len(labels):
        rows = worded or all(map(is_number, headings))
    else:
        rows = worded and _ask(sheet, question)
    return _assume(sheet, "nothing says which side has the people", rows=rows)


def _like_people(texts: list[str]) -> float:
    """From 1, if all are like people's names, to -1, if all are like cells."""
    things = words.THINGS | words.CELLS | words.DAY_PARTS.keys()
    lean = 0
    for text in texts:
        if keyword(text) in words.MONTHS_AND_NAMES:
            continue
        cell = times.names_a_cell(text) or not things.isdisjoint(tokens(text))
        lean += kinds.is_given_name(text) or -cell
    return lean / len(texts)


def _assume(sheet: Sheet, reason: str, *, rows: bool) -> bool:
    note = f"{reason}, and each {'row' if rows else 'column'} was taken as a person"
    sheet.reading.assume(note, _AS_COLUMNS if rows else _AS_ROWS)
    return rows


def _ask(sheet: Sheet, question: str) -> NoReturn:
    raise undecided(f"{sheet.reading.at(sheet.line)}: {question}", _AS_ROWS, _AS_COLUMNS)
