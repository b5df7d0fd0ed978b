"""Whether the people of a sheet are its rows or its columns.

The surest signs are tried first: dates and times on one side, a form's own columns, the heading in the
corner, and last what the words on each side are like. A table of numbers has a column for each person
unless something speaks against that, and is never refused over it.
"""

import re

from .. import words
from ..fields import times
from ..fields.numbers import is_number
from ..fields.series import Series, headed
from ..fields.votes import is_vote
from ..layout import kinds
from ..layout.kinds import heads_cell, is_detail, kind, mostly
from ..options import People, choice
from ..words import tokens
from .sheet import Sheet

_AS_ROWS = choice("take each row as a person", people="rows")
_AS_COLUMNS = choice("take each column as a person", people="columns")
_CLEAR_LEAD = 1 / 3
"""By how much one side must look more like people than the other."""
_EITHER = re.compile(r"(year|block|plot|shift) ?\w{1,2}|\w+ shift|april|may|june|august", re.IGNORECASE)
"""Written like cells, and as often the names of those who share."""
_OF_A_PERSON = words.PEOPLE | words.ROLES | words.OWNING | {"full", "first", "last", "preferred", "display"}
_OF_A_THING = words.THINGS | {"class", "course"}


def is_form(sheet: Sheet) -> bool:
    """Are there people down the side, with cells across the top or with addresses and several answers?"""
    columns = sheet.columns
    answers = [each for each in columns if not is_detail(each) and kind(each) in ("numbers", "votes")]
    if any(kinds.is_address(each.heading) for each in columns) and len(answers) > 2:
        return True
    return any(map(_holds_names, columns)) and sum(heads_cell(each.heading) for each in columns) > 1


def _holds_names(column: Series) -> bool:
    return (kinds.heads_names(column.heading) or kinds.is_address(column.heading)) and kind(column) == "text"


def people_of(sheet: Sheet) -> People:
    used = [each for each in sheet.columns if each.heading or each.sample]
    side, *_ = [each for each in used if not kinds.is_stamp(each.heading)] or used
    # A form has one column of people. Several that hold numbers are parties, such as Owner and Guest.
    parties = [each for each in headed(used, words.PEOPLE) if kind(each) == "numbers"]
    about = [each for each in used if not is_detail(each) or (parties[1:] and each in parties)]
    answers = [each for each in about if each is not side or heads_cell(each.heading)]
    rated, names = "numbers" in map(kind, answers), next(filter(_holds_names, used), None)
    headings = [each.heading for each in answers]
    across = [
        each
        for each in headings
        if heads_cell(each) and (each.isalpha() or not rated or not _EITHER.fullmatch(each))
    ]
    dated = sum(map(times.has_figures_of_time, across)) > 1
    # Unlike Week 1, a bare May or Sunday can be a person.
    numbered = sum(not heading.isalpha() for heading in across) > max(1, len(answers) / 2)
    # The times at which a form was sent are not the labels of cells.
    answered = names or side.word in words.NAMES or (across[1:] and (kind(side) == "text" or is_detail(side)))
    if answered and any(kinds.is_stamp(each.heading) for each in used):
        return "rows"
    if _labels_cells(side, used, several=bool(across[1:])):
        if numbered and (names or (dated and not kinds.holds_cells(side))):
            return "rows"
        if dated and numbered:
            return _ask(sheet, "both sides name dates or times")
        return _choose(sheet, "both sides look like cells", rows=False) if numbered else "columns"
    signed = (
        names is side or across[1:] or any(kinds.heads_names(c.heading) and kind(c) == "text" for c in used)
    )
    if numbered and not (dated or names) and side.word in words.THINGS:
        # In `Week 1 team` the week only says which team it is.
        parties_across = rated and all(re.search(r"\d [^\W\d]+$", each) for each in across)
        return _choose(sheet, "both sides look like cells", rows=not parties_across)
    if dated or numbered or (signed and any(kinds.is_address(each.heading) for each in used)):
        return "rows"
    if names and names is not side:
        # A table's cells can have an owner now, and a poll's people a team or a number.
        labelled = kinds.is_text(side) and not kinds.repeats(side) and side.word not in words.IDS
        if rated and (along := _like_people(headings)) >= 0 and (labelled or along > 0):
            return _choose(sheet, f"{names.name} may hold the people", rows=False)
        if kinds.names_people(names.heading) or not kinds.is_text(side):
            side, headings = names, [each.heading for each in about]
    return _by_corner(
        sheet, side, [h for h in headings if not kinds.is_tally(h, among_people=True)], rated=rated
    )


def _labels_cells(side: Series, columns: list[Series], *, several: bool) -> bool:
    """Do the rows have the labels of cells? `several` headings are like cells too."""
    for column in columns:
        known = column.word in words.LABELS
        # April, May and Jan may be people, so in a column of names only figures count.
        people = (kinds.heads_names if several else kinds.names_people)(column.heading)
        test = times.has_figures_of_time if people else times.names_a_cell
        if (column is side or known) and kind(column) != "votes" and mostly(test, column):
            to_the_second = mostly(re.compile(r":\d\d:(?!00)\d\d").search, column)
            return not (to_the_second and any(map(_holds_names, columns)))
        # After people's names and their days, `Hours` is about the people.
        late = several and column not in columns[:2] and mostly(kinds.is_given_name, side)
        if known and mostly(is_number, column) and not (late or heads_cell(column.heading)):
            return True
    return False


def _by_corner(sheet: Sheet, side: Series, headings: list[str], *, rated: bool) -> People:
    labels, corner = [text for text in side.sample if not kinds.is_tally(text)], side.word
    # `Class name` need not head people, and `Preferred name` does.
    first, *rest = tokens(side.heading) or [""]
    named = kinds.names_people(side.heading)
    vague = named and len(rest) == 1 and rest[0] in words.NAMES and first not in _OF_A_PERSON
    voted = not rated and any(len(each) > 2 and is_vote(each, sheet.reading) for each in headings)
    if voted or (named and not vague):
        return "rows"
    down, along = _like_people(labels), _like_people(headings)
    reason = "only the words say which side has the people"
    coded = any(re.search(r"\d", text) for text in labels)
    if vague and not (rated or coded or first in _OF_A_THING) and along <= max(down, 0):
        return _choose(sheet, reason, rows=True)
    if not headings or not labels or not (vague or kinds.is_text(side)):
        return (
            "rows"
            if labels and corner in words.IDS and headings[1:] and all(map(heads_cell, headings))
            else "columns"
        )
    calendar = len(headings) > 1 and all(map(times.names_a_cell, headings))
    either = all(_EITHER.fullmatch(each) and not each.isalpha() for each in headings)
    if corner in words.CELLS | words.THINGS:
        # As in `week,1,2,3`, the corner can also head the top row.
        top = corner in words.DATES | words.HOURS and (calendar or all(map(is_number, headings)))
        return (
            _choose(sheet, "the headings could be cells", rows=top and not either)
            if top or either
            else "columns"
        )
    full_names = not coded and all(text.istitle() and " " in text for text in labels)
    if either and down >= 0 and (down > 0 or full_names or len(headings) > max(5, len(labels))):
        return _choose(sheet, reason, rows=True)
    if corner and not vague and corner not in words.NAMES | words.ROLES:
        # The corner names what the rows are, and even things can be called Anna and Ben.
        rows = along < 0 and (down > 0 or (calendar and down == 0 and len(headings) > 2))
        return (
            _choose(sheet, reason, rows=rows or None)
            if rows or either or down >= _CLEAR_LEAD > along
            else "columns"
        )
    if abs(down - along) >= _CLEAR_LEAD:
        return _choose(sheet, reason, rows=down > along and not (rated and down <= -_CLEAR_LEAD))
    if all(map(str.islower, labels)) and all(heading[:1].isupper() for heading in headings):
        return _choose(sheet, reason, rows=False)
    # Polls in words have a row for each person, and so do sheets with Lane 1, Lane 2 across the top.
    counted = all(re.fullmatch(r"(?!Year)(?:\w{3,} ?)?\d+" if corner else r"\d+", each) for each in headings)
    if corner:
        # Where the people's names are in another column, the rows are what they own.
        owned = any(mostly(kinds.is_given_name, each) for each in headed(sheet.columns, words.PEOPLE))
        likely = down > 0 or full_names or (down == 0 and len(labels) <= len(headings) and not owned)
        rows = corner in words.ROLES or (counted and likely) or (full_names if vague else not rated)
    else:
        rows = len(headings) > len(labels) and (counted or not rated)
    return _choose(sheet, "nothing says which side has the people", rows=rows or None)


def _like_people(texts: list[str]) -> float:
    """From 1, if all are like people's names, to -1, if all are like cells."""
    things = words.THINGS | words.CELLS | words.DAY_PARTS.keys()
    leans = [
        kinds.is_given_name(text) or -(times.names_a_cell(text) or not things.isdisjoint(tokens(text)))
        for text in texts
        if not _EITHER.fullmatch(text)
    ]
    return sum(leans) / (len(texts) or 1)


def _ask(sheet: Sheet, reason: str) -> People:
    sheet.reading.ask(f"{sheet.reading.at(sheet.line)}: {reason}:", _AS_ROWS, _AS_COLUMNS)
    return "rows"


def _choose(sheet: Sheet, reason: str, *, rows: bool | None) -> People:
    """None leaves it open. Then words are asked about, and numbers have a column for each person."""
    if rows is None and "numbers" not in map(kind, sheet.columns[1:]):
        return _ask(sheet, reason)
    note = f"{reason}, and each {'row' if rows else 'column'} was taken as a person"
    sheet.reading.assume(note, _AS_COLUMNS if rows else _AS_ROWS)
    return "rows" if rows else "columns"
