"""Whether the people of a sheet are its rows or its columns.

The surest signs are tried first: dates and times on one side, a form's own columns, the heading in the
corner, and last what the words on each side are like. A table of numbers has a column for each person
unless something speaks against that, and is never refused over it.
"""

import re
from collections.abc import Callable

from .. import words
from ..fields import times
from ..fields.numbers import is_number
from ..fields.series import Series, headed
from ..fields.votes import is_vote
from ..layout import kinds
from ..layout.kinds import heads_cell, kind, mostly
from ..options import People, choice
from ..words import tokens
from .sheet import Sheet

_AS_ROWS = choice("take each row as a person", people="rows")
_AS_COLUMNS = choice("take each column as a person", people="columns")
_CLEAR_LEAD = 1 / 3
"""By how much one side must look more like people than the other."""
_EITHER = re.compile(r"(?i)(year|block|plot|shift) ?\w{1,2}|\w+ shift|turno \D+|april|may|june|august")
"""Written like cells, and as often the names of those who share."""
_OF_A_PERSON = words.PEOPLE | words.ROLES | words.OWNING | {"full", "first", "last", "preferred", "display"}


def people_of(sheet: Sheet) -> People:
    used = [each for each in sheet.columns if each.heading or each.sample]
    used = used[1:] if used[1:] and not used[0].word and kinds.counts_up(used[0]) else used  # an index
    side, *_ = [each for each in used if not kinds.is_stamp(each.heading)] or used
    names = next(filter(kinds.holds_names, used), None)
    # Unless the names come first, the first column may hold answers too.
    first = side if kinds.is_text(side) or not names else names
    answers = [c for c in used if not kinds.is_detail(c) and (c is not first or heads_cell(c.heading))]
    headings = [each.heading for each in answers if not kinds.is_tally(each.heading, among_people=True)]
    rated = "numbers" in map(kind, answers or used[1:])
    across = [h for h in headings if heads_cell(h) and (h.isalpha() or not (rated and _EITHER.fullmatch(h)))]
    dated = sum(map(times.has_figures_of_time, across)) > 1
    # Unlike Week 1, a bare May or Sunday can be a person.
    numbered = sum(not heading.isalpha() for heading in across) > max(1, len(answers) / 2)
    # A form has the time at which each person sent it, and a table may have its cells' times.
    signed = (kinds.is_detail(side) and (across[1:] or not rated)) or (across[1:] and kind(side) == "text")
    if (names or signed or side.word in words.NAMES) and any(kinds.is_stamp(each.heading) for each in used):
        return "rows"
    if _labels_cells(side, used, kinds.heads_names if across[1:] else kinds.names_people):
        if numbered and not (names or (dated and not kinds.holds_cells(side))):
            return _choose(sheet, "both sides look like cells", False, ask=dated)
        return "rows" if numbered else "columns"
    if numbered and not (dated or names) and side.word in words.THINGS:
        # In `Week 1 team` the week only says which team it is.
        return _choose(sheet, "both sides look like cells", not (rated and re.search(r"\d \D+$", across[0])))
    mailed, along = any(kinds.is_address(each.heading) for each in used), _like_people(headings)
    # A table's cells can have an owner now, and a poll's people a team or a number.
    owned = along > 0 or (along > -_CLEAR_LEAD and first is side and not (mailed or kinds.repeats(side)))
    if names and names is not side and rated and owned and not (dated or numbered):
        return _choose(sheet, f"{names.name} may hold the people", False)
    if dated or numbered or (mailed and names):
        return "rows"
    return _by_words(sheet, names if names and kinds.names_people(names.heading) else first, headings, rated)


def _labels_cells(side: Series, columns: list[Series], heads_people: Callable[[str], bool]) -> bool:
    """Do the rows have the labels of cells? The times at which a form was sent are none."""
    sent = re.compile(r":\d\d:(?!00)\d\d").search
    for each in (side, *headed(columns, words.LABELS)):
        # April, May and June may be people, so in a column of names only figures count.
        if mostly(times.has_figures_of_time, each) if heads_people(each.heading) else kinds.holds_cells(each):
            return not (mostly(sent, each) and any(map(kinds.holds_names, columns)))
    # After people's names and their days, `Hours` is about the people.
    early = columns[:2] if mostly(kinds.is_given_name, side) else columns
    return any(mostly(is_number, each) for each in headed(early, words.LABELS))


def _by_words(sheet: Sheet, side: Series, headings: list[str], rated: bool) -> People:
    """Neither side has figures of time, so the corner and the words on each side must tell."""
    labels, corner = [text for text in side.sample if not kinds.is_tally(text)], side.word
    down, along = _like_people(labels), _like_people(headings)
    named, parts = kinds.names_people(side.heading), tokens(side.heading)
    # `Class name` need not head people, and `Preferred name` does.
    vague = named and parts[1:] and _OF_A_PERSON.isdisjoint(parts) and (parts[-1] in words.NAMES or not rated)
    if (named and not vague) or (not rated and any(h[2:] and is_vote(h, sheet.reading) for h in headings)):
        return "rows"
    reason, coded = "only the words say which side has the people", bool(re.search(r"\d", "".join(labels)))
    calendar = len(headings) > 1 and all(map(times.names_a_cell, headings))
    if vague and not rated and along <= max(down, 0):
        thing = coded or parts[0] in words.THINGS | {"class", "course"}
        return _choose(sheet, reason, down > along or not thing, ask=thing and down == along)
    if not (vague or kinds.is_text(side)):
        return "rows" if corner in words.IDS and calendar else "columns"
    either = all(_EITHER.fullmatch(each) and not each.isalpha() for each in headings)
    if corner in words.CELLS | words.THINGS:
        # As in `week,1,2,3`, the corner can also head the top row.
        top = corner in words.DATES | words.HOURS and (calendar or all(map(is_number, headings)))
        return _choose(sheet, reason, top and not either) if top or either else "columns"
    full_names = not coded and all(text.istitle() and " " in text for text in labels)
    if either and down >= 0 and (down > 0 or full_names or len(headings) > max(5, len(labels))):
        return _choose(sheet, reason, True)
    if corner and not vague and corner not in words.NAMES | words.ROLES:
        # The corner names what the rows are, and even things can be called Anna and Ben.
        rows = along < 0 and (down > 0 or (calendar and down == 0 and len(headings) > 2))
        doubt = rows or either or down >= _CLEAR_LEAD > along
        return _choose(sheet, reason, rows, ask=not (rows or rated)) if doubt else "columns"
    if abs(down - along) >= _CLEAR_LEAD:
        return _choose(sheet, reason, down > along and not (rated and down <= -_CLEAR_LEAD))
    if all(map(str.islower, labels)) and all(heading[:1].isupper() for heading in headings):
        return _choose(sheet, reason, False)
    # Polls in words have a row for each person, and so do sheets with Lane 1, Lane 2 across the top.
    counted = all(re.fullmatch(r"(?!Year)(?:\w{3,} ?)?\d+" if corner else r"\d+", each) for each in headings)
    # Things are written like `Big lab`, and can have an owner beside them.
    things = any(re.search(r" [a-z]{3}", text) for text in labels) or headed(sheet.columns[1:], words.PEOPLE)
    few = all(map(is_number, headings)) or (len(labels) <= len(headings) and not things)
    if corner:
        likely = full_names or (not vague and (down > 0 or (down == 0 and few)))
        rows = not rated or corner in words.ROLES or (likely and bool(vague or counted))
    else:
        rows = len(headings) > len(labels) and (counted or not rated)
    return _choose(sheet, "nothing says which side has the people", rows, ask=not (rows or rated))


def _like_people(texts: list[str]) -> float:
    """From 1, if all are like people's names, to -1, if all are like cells."""

    def like_a_cell(text: str) -> bool:
        # Of `Morning crew` and `Monday morning`, the last word says what each is.
        last = "".join([part for part in tokens(text) if part.isalpha() and part[2:]][-1:])
        timed = last in words.CELLS or (times.names_a_cell(last) and not kinds.is_given_name(last))
        return timed or times.names_a_cell(text) or not words.THINGS.isdisjoint(tokens(text))

    leans = [kinds.is_given_name(text) or -like_a_cell(text) for text in texts if not _EITHER.fullmatch(text)]
    return sum(leans) / (len(texts) or 1)


def _choose(sheet: Sheet, reason: str, rows: bool, *, ask: bool = False) -> People:
    if ask:
        sheet.reading.ask(f"{sheet.reading.at(sheet.line)}: {reason}:", _AS_ROWS, _AS_COLUMNS)
        return "rows"
    note = f"{reason}, and each {'row' if rows else 'column'} was taken as a person"
    sheet.reading.assume(note, _AS_COLUMNS if rows else _AS_ROWS)
    return "rows" if rows else "columns"
