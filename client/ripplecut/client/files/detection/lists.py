"""The long form: a row for each person and cell, with a value or, if being listed means yes, without."""

from .. import words
from ..description import Role
from ..fields import dates, times
from ..fields.series import Series, having, headed, names_of, without
from ..layout import kinds
from ..layout.kinds import kind, mostly, repeats
from ..layout.labels import joined_names, labels_and_ends
from ..options import choice
from ..reading import FileError
from ..words import items
from .sheet import (
    Sheet,
    as_role,
    leave_out,
    note_unused,
    propose_labels,
    propose_names,
    propose_post,
    ungiven,
)


def propose(sheet: Sheet) -> bool:
    """False if the sheet is not in this form."""
    reading, columns = sheet.reading, sheet.columns
    names, whens, values = _roles(columns)
    asked = [] if values else [c for c in whens if not c.given and c.word not in words.CELLS | words.CALENDAR]
    ranked = _ranked(without(columns, [names]), asked) if names else []
    across = sum(kinds.heads_cell(c.heading) and c.word not in words.CELLS for c in columns)
    told = reading.options.people == "listed" or any(each.given in ("answer", "choice") for each in columns)
    if not (told or ranked or (names and across < 2 and _is_list(names, whens, values))):
        return False
    if whens and times.has_figures_of_time(whens[0].heading) and times.when(whens[0].heading):
        raise FileError(f"{reading.at(sheet.line)}: the header is missing; add one like name,date,value")
    sheet.settle("listed")
    propose_names(names or columns[0], columns)
    # Such as `Days you would like` and `Days you cannot do`.
    ticked = asked if asked[1:] and any(kinds.says_away(c.heading) or _lists(c) for c in asked) else []
    for each in [] if having(columns, "cell", "answer") else ranked or ticked:
        each.propose("choice")
    if not having(columns, "choice"):
        propose_labels(whens or ungiven(columns)[:1], columns, owners := joined_names(columns))
        if not having(columns, "answer"):
            propose_values(ungiven(values), sure=True)
        propose_post(columns, owners, *having(columns, "cell"))
        dated = [each for each in whens if mostly(dates.is_date, each) and not each.given]
        if dated[1:] and not values:
            span = choice("take them as ranges", role=[f"{dated[0].handle}=start", f"{dated[1].handle}=end"])
            ranks = choice("as choices in order", role=[f"{d.handle}=choice" for d in dated], ranks=True)
            reading.ask(f"{names_of(dated)} hold dates:", span, ranks, *map(leave_out, dated))
    propose_rest(sheet)
    return True


def propose_values(columns: list[Series], *, sure: bool) -> None:
    """One of these holds the answers, or unless that is `sure`, perhaps none."""
    known = [each for each in columns if each.kept] or headed(columns, words.VALUES)
    if likely := headed(known, {"value"}) or known or columns:
        likely[0].propose("answer")
    if likely[1:] or (likely and not (known or sure)):
        choices = [*(as_role(each, "answer") for each in likely), leave_out(*likely)]
        likely[0].reading.ask(f"{names_of(likely)} may say what each row is worth:", *choices)


def propose_rest(sheet: Sheet) -> None:
    """The shares and the mosts, and the rows."""
    for each in ungiven(columns := sheet.columns):
        each.propose(kinds.term_in(each.heading) or "left-out")
    note_unused(ungiven(columns))
    names = joined_names(columns)
    tallies = {name for name in set(names.fields) if kinds.is_tally(name, among_people=True)}

    def role_of(home: str, name: str, label: str = "") -> Role:
        role = sheet.role_of_label(home, name if name in tallies else label)
        return "answer" if role == "cell" else role

    sheet.propose_rows(role_of, names, *(() if having(columns, "choice") else labels_and_ends(columns)[:1]))


def _roles(columns: list[Series]) -> tuple[Series | None, list[Series], list[Series]]:
    """The column of names, those that may say which cell, and those that may hold the values."""
    told = [each for each in columns if each.given == "person"]
    columns = [each for each in columns if each.sample and each.given in (None, "cell", "answer")]
    named = [each for each in columns if kinds.heads_names(each.heading) and kind(each) != "votes"]
    names = next(iter(told or named or filter(kinds.is_owner, columns)), None)
    rest = [c for c in columns if not (c is names or c.word in words.REMARKS or kinds.is_address(c.heading))]
    valued = [each for each in headed(rest, words.VALUES) if not (kinds.is_text(each) and _says_when(each))]
    if stamps := [each for each in rest if kinds.is_stamp(each.heading)]:
        stamps += headed(rest, {"starttime"})  # Microsoft's forms also say when they were begun.
    whens = list(filter(_says_when, without(rest, valued)))
    whens = without(whens, stamps) or (whens if valued else [])
    rest = without(rest, whens, stamps)
    worded = [each for each in without(rest, valued) if kind(each) == "text"]
    # People can be numbers, where the answers are told from those by their heading or by being words.
    for each in [c for c in without(rest, valued) if kind(c) == "numbers" and repeats(c)][:1]:
        apart = valued or "votes" in map(kind, rest) or kinds.is_id(each)
        names = names or (each if apart and whens and _is_complete(each, whens[0]) else None)
    values = [c for c in without(rest, worded) if c is not names and c.word and not kinds.is_id(c)]
    values = [each for each in values if not kinds.term_in(each.heading)] or headed(values, words.WEIGHTS)
    # Where headings do not say, a column of text that repeats has the names or the cells.
    keys = whens[:1] + (worded if whens else sorted(worded, key=lambda c: mostly(kinds.is_given_name, c)))
    lone = len(values) == 1 and not kinds.is_given_name(values[0].heading)
    if not names and lone and len(keys) == 2 and all(map(repeats, keys)):
        if not whens and not mostly(kinds.is_given_name, keys[1]):
            keys[0].reading.ask("the people could be either:", *(as_role(each, "person") for each in keys))
        names, whens = keys[1], whens or keys[:1]
    elif names and not whens and len(worded) == 1:
        whens = worded if valued or (repeats(names) if values else _lists(worded[0])) else []
    return names, sorted(whens, key=lambda each: not mostly(dates.is_date, each)), values


def _is_complete(names: Series, cells: Series) -> bool:
    """Is nearly everyone beside every cell? In a table with an owner for each day, they are not."""
    pairs = set(zip(names.fields, cells.fields, strict=True))
    return repeats(cells) and len(set(names.fields)) * len(set(cells.fields)) < 1.25 * len(pairs)


def _is_list(names: Series, whens: list[Series], values: list[Series]) -> bool:
    if not whens or (kinds.holds_cells(names) and not kinds.names_people(names.heading)):
        return False
    valued, crossed = bool(headed(values, words.VALUES)), repeats(names) and repeats(whens[0])
    if not valued and values and (values[1:] or kind(names) == "numbers"):
        people = not values[1:] or kinds.names_people(names.heading)
        return crossed and people and _is_complete(names, whens[0])
    return crossed or (not values[1:] and (valued or not values))


def _says_when(column: Series) -> bool:
    if column.word in words.THINGS:
        return kinds.is_text(column)
    cells = kinds.holds_cells(column) or mostly(lambda text: times.names_a_cell(items(text)[0]), column)
    away = kinds.says_away(column.heading) and kind(column) == "text"
    return kind(column) != "votes" and (column.word.removesuffix("id") in words.CELLS or cells or away)


def _lists(column: Series) -> bool:
    return any(items(text)[1:] and not times.when(text) for text in column.sample)


def _ranked(columns: list[Series], asked: list[Series]) -> list[Series]:
    """`Second choice` and the like, and the columns that hold choices under any other heading."""
    free = [each for each in columns if not each.given and not kinds.is_stamp(each.heading)]
    # Above ratings or ticks, `Choice 2` is a cell.
    worded = [each for each in free if kind(each) == "text" or not each.heading[-1:].isdigit()]
    if not (ranks := {each: rank for each in worded if (rank := kinds.rank_in(each.heading))}):
        return []
    cells, start = {text for each in ranks for text in each.sample}, min(map(free.index, ranks))
    first = free[:start][-1:] if 1 not in ranks.values() else []
    alike = [c for c in free[start:] if c in asked or (kind(c) == "text" and cells.intersection(c.sample))]
    return found if (found := [each for each in free if each in (*ranks, *first, *alike)])[1:] else []
