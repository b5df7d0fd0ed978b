"""Whether the people of a sheet are its rows or its columns."""

import re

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

_FULL_NAME = re.compile(r"[^\W\d]{2,} [^\W\d]{2,}")
_AS_ROWS = choice("take each row as a person", people="rows")
_AS_COLUMNS = choice("take each column as a person", people="columns")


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
    """Cells are known by their dates, times or numbers. Where neither side has any, the corner decides."""
    if reading.options.people:
        return reading.options.people == "rows"
    used = [each for each in sheet.columns if each.heading or each.sample]
    side, *_ = [each for each in used if not kinds.is_stamp(each.heading)] or used
    answers = [
        each for each in used if not is_detail(each) and (each is not side or heads_cell(each.heading))
    ]
    across = [each.heading for each in answers if heads_cell(each.heading)]
    if _labels_cells(side, used, len(across)):
        return _despite_labels(sheet, side, used, across if 2 * len(across) > len(answers) else [], reading)
    dated = sum(map(times.has_figures_of_time, across))
    names = next((each for each in used if kinds.heads_names(each.heading)), None)
    formed = any(kinds.is_stamp(each.heading) or kinds.is_address(each.heading) for each in used)
    surely = (
        names
        and (formed or kinds.names_people(names.heading))
        and (names is side or kind(names) != "numbers")
    )
    surely = surely or (formed and (len(across) > 1 or kinds.is_address(side.heading)))
    if surely or dated > 1 or sum(not heading.isalpha() for heading in across) > max(1, len(answers) / 2):
        return True
    return _by_the_corner(sheet, side, answers, reading)


def _despite_labels(
    sheet: Sheet, side: Series, used: list[Series], across: list[str], reading: Reading
) -> bool:
    """The rows have labels like those of cells. If the headings `across` have too, which are people?"""
    dated = sum(map(times.has_figures_of_time, across)) > 1
    if sum(not heading.isalpha() for heading in across) < 2:
        return False
    if any(map(_holds_names, used)) or (dated and not kinds.holds_cells(side)):
        return True
    if dated:
        question = "both the headings and the rows name dates or times, so who are the people?"
        raise undecided(f"{reading.at(sheet.line)}: {question}", _AS_ROWS, _AS_COLUMNS)
    reading.assume(
        "both the headings and the rows look like cells, and each column was taken as a person", _AS_ROWS
    )
    return False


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


def _by_the_corner(sheet: Sheet, side: Series, answers: list[Series], reading: Reading) -> bool:
    """Neither side looks like cells for sure. Most sheets have more cells than people."""
    headings = [each.heading for each in answers if not kinds.is_tally(each.heading, among_people=True)]
    labels = [text for text in side.sample if not kinds.is_tally(text)]
    corner = keyword(side.heading)
    if not headings or not labels or kind(side) != "text":
        return bool(labels) and corner in words.IDS and len(headings) > 1 and all(map(heads_cell, headings))
    named = corner in words.NAMES
    numbered = all(map(is_number, headings)) and not any(map(is_number, labels))
    calendar = len(headings) > 1 and all(map(times.names_a_cell, headings))
    worded = any(kind(each) == "votes" for each in answers) and all(
        kind(each) != "numbers" for each in answers
    )
    wide = len(headings) > len(labels)
    stems = {re.sub(r"\d+$", "", heading) for heading in headings}
    if named and all(map(str.islower, labels)) and not any(map(str.islower, headings)) and not numbered:
        rows = False
    elif calendar or (numbered and (named or corner in words.DATES | words.HOURS or (wide and not corner))):
        rows = (
            named or not corner or corner in words.DATES or (len(headings) > 2 and corner not in words.CELLS)
        )
    elif not named and corner:
        return False
    elif named:
        # Such as Room 1 and Room 2 across the top, or Ann Lee and Bob Ray down the side.
        series = len(stems) == 1 < len(headings) and words.PEOPLE.isdisjoint(tokens(min(stems)))
        full_names = all(map(_FULL_NAME.fullmatch, labels)) and not any(map(_FULL_NAME.fullmatch, headings))
        rows = wide or worded or series or (full_names and all(map(str.istitle, labels)))
    elif worded and not wide:
        question = f"are the people {listed(labels)}, or {listed(headings)}?"
        raise undecided(f"{reading.at(sheet.line)}: {question}", _AS_ROWS, _AS_COLUMNS)
    else:
        rows = worded
    reading.assume(
        f"nothing says which side has the people, and each {'row' if rows else 'column'} was taken as one",
        _AS_COLUMNS if rows else _AS_ROWS,
    )
    return rows
