"""The long form: a row for each person and cell, with a value or, if being listed means yes, without."""

import re

from .. import words
from ..description import Role
from ..fields import dates, times
from ..fields.series import Series, having, headed, names_of, without
from ..layout import kinds
from ..layout.kinds import kind, mostly, repeats
from ..layout.labels import joined_names, labels_and_ends
from ..options import choice
from ..reading import FileError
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
    reading, sample = sheet.reading, sheet.columns
    names, whens, values = _roles(sample)
    asked = (words.question_and_label(each.heading) for each in sample)
    across = sum(times.names_a_cell(label) and words.keyword(label) not in words.CELLS for _, label in asked)
    told = reading.options.people == "listed" or any(each.given in ("answer", "choice") for each in sample)
    if not (told or (names and (_ranked(sample, names) or (across < 2 and _is_list(names, whens, values))))):
        return False
    if whens and times.has_figures_of_time(whens[0].heading) and times.when(whens[0].heading):
        raise FileError(f"{reading.at(sheet.line)}: the header is missing; add one like name,date,value")
    columns = sheet.whole("listed")
    whole = dict(zip(sample, columns, strict=True))
    propose_names(whole[names or sample[0]], columns)
    whens, values, owners = [whole[w] for w in whens], [whole[v] for v in values], joined_names(columns)
    if not having(columns, "cell", "answer"):
        for each in _ranked(columns, *having(columns, "person")) or ([] if values else _ticked(whens)):
            each.propose("choice")
    if not having(columns, "choice"):
        propose_labels(whens or ungiven(columns)[:1], columns, owners)
        free = ungiven(values)
        likely = [each for each in free if each.kept] or headed(free, words.VALUES) or free
        if likely and not having(columns, "answer"):
            likely[0].propose("answer")
            if likely[1:]:
                reading.ask("several columns hold values:", *(as_role(each, "answer") for each in likely))
        propose_post(columns, owners, *having(columns, "cell"))
        dated = [each for each in whens if mostly(dates.is_date, each) and not each.given]
        if dated[1:] and not values:
            ranges = choice(
                "take them as ranges", role=[f"{dated[0].handle}=start", f"{dated[1].handle}=end"]
            )
            ranks = choice("as choices in order", role=[f"{d.handle}=choice" for d in dated], ranks=True)
            reading.ask(f"{names_of(dated)} hold dates:", ranges, ranks, *map(leave_out, dated))
    propose_rest(sheet, columns)
    return True


def propose_rest(sheet: Sheet, columns: list[Series]) -> None:
    """The shares and the mosts, and the rows."""
    for each in ungiven(columns):
        each.propose(kinds.term_in(each.heading) or "left-out")
    note_unused(ungiven(columns))

    tallies = {name for name in set(joined_names(columns).fields) if kinds.is_tally(name, among_people=True)}

    def role_of(home: str, name: str, label: str = "") -> Role:
        tally = name in tallies and not sheet.reading.kept(name)
        return "answer" if (role := sheet.role_of_label(home, name if tally else label)) == "cell" else role

    labels = [] if having(columns, "choice") else [labels_and_ends(columns)[0]]
    sheet.propose_rows(role_of, joined_names(columns), *labels)


def _roles(columns: list[Series]) -> tuple[Series | None, list[Series], list[Series]]:
    """The column of names, those that may say which cell, and those that may hold the values."""
    told = [each for each in columns if each.given == "person"]
    columns = [each for each in columns if each.sample and each.given in (None, "cell", "answer")]
    named = [each for each in columns if kinds.heads_names(each.heading) and kind(each) != "votes"]
    names = next(iter(told or named or filter(kinds.is_owner, columns)), None)
    rest = [c for c in columns if not (c is names or c.word in words.REMARKS or kinds.is_address(c.heading))]
    valued = [each for each in headed(rest, words.VALUES) if not (kinds.is_text(each) and _says_when(each))]
    stamps = [each for each in rest if kinds.is_stamp(each.heading)]
    whens = list(filter(_says_when, without(rest, valued)))
    whens = without(whens, stamps) or (whens if valued else [])
    rest = without(rest, whens, stamps)
    worded = [each for each in without(rest, valued) if kind(each) == "text"]
    numbered = [each for each in without(rest, valued) if kind(each) == "numbers" and repeats(each)]
    ids = [each for each in numbered[:1] if each.word.endswith(("id", "no", "nr", "number"))]
    if not names and numbered and (valued or "votes" in map(kind, rest) or ids):
        names = numbered[0] if whens and _is_complete(numbered[0], whens[0]) else None
    values = [
        each for each in without(rest, worded) if each is not names and each.word not in words.IDS | {""}
    ]
    values = [each for each in values if not kinds.term_in(each.heading)] or headed(values, words.WEIGHTS)
    # Where headings do not say, a column of text that repeats has the names or the cells.
    keys = whens[:1] + (worded if whens else sorted(worded, key=lambda c: mostly(kinds.is_given_name, c)))
    lone = len(values) == 1 and not kinds.is_given_name(values[0].heading)
    if not names and lone and len(keys) == 2 and all(map(repeats, keys)):
        if not whens and not mostly(kinds.is_given_name, keys[1]):
            keys[0].reading.ask("the people could be either:", *(as_role(each, "person") for each in keys))
        names, whens = keys[1], whens or keys[:1]
    elif names and not whens and len(worded) == 1 and (valued or (values and repeats(names))):
        whens = worded
    return names, sorted(whens, key=lambda each: not mostly(_is_dated, each)), values


def _is_dated(text: str) -> bool:
    return times.has_figures_of_time(text) and bool((found := times.when(text)) and found.day)


def _is_complete(names: Series, cells: Series) -> bool:
    """Is nearly everyone beside every cell? In a table with an owner for each day, they are not."""
    pairs = set(zip(names.fields, cells.fields, strict=True))
    return repeats(cells) and len(set(names.fields)) * len(set(cells.fields)) < 1.25 * len(pairs)


def _is_list(names: Series, whens: list[Series], values: list[Series]) -> bool:
    if not whens or (kinds.holds_cells(names) and not kinds.names_people(names.heading)):
        return False
    valued, crossed = bool(headed(values, words.VALUES)), repeats(names) and repeats(whens[0])
    if not valued and values and (values[1:] or kind(names) == "numbers"):
        return (
            crossed
            and _is_complete(names, whens[0])
            and (not values[1:] or kinds.names_people(names.heading))
        )
    return crossed or (not values[1:] and (valued or not values))


def _says_when(column: Series) -> bool:
    if column.word in words.THINGS:
        return kinds.is_text(column)
    cells = kinds.holds_cells(column) or mostly(lambda text: times.names_a_cell(_items(text)[0]), column)
    away = kinds.says_away(column.heading) and kind(column) == "text"
    return kind(column) != "votes" and (column.word.removesuffix("id") in words.CELLS or cells or away)


def _items(text: str) -> list[str]:
    return re.split(r" ?[,;] ?", text)


def _ticked(whens: list[Series]) -> list[Series]:
    """Several questions that each list cells, such as `Days you would like` and `Days you cannot do`."""
    asked = without(ungiven(whens), headed(whens, words.CELLS | words.CALENDAR))
    lists = any(
        kinds.says_away(c.heading) or any(_items(t)[1:] and not times.when(t) for t in c.sample)
        for c in asked
    )
    return asked if asked[1:] and lists else []


def _ranked(columns: list[Series], *names: Series) -> list[Series]:
    """`Second choice` and the like, and their neighbours that hold choices under any heading."""
    free = [each for each in without(columns, names) if not each.given and not kinds.is_stamp(each.heading)]
    if not (ranks := {k: rank for k, each in enumerate(free) if (rank := kinds.rank_in(each.heading))}):
        return []
    cells, first, last = {text for k in ranks for text in free[k].sample}, min(ranks), max(ranks)
    more = {k for k, each in enumerate(free) if kind(each) == "text" and cells.intersection(each.sample)}
    more |= {first - 1} if first and 1 not in ranks.values() else set()
    more |= {
        last + 1 for each in free[last + 1 :][:1] if kinds.holds_cells(each) and each.word not in words.CELLS
    }
    return [free[k] for k in sorted({*ranks, *more})] if len({*ranks, *more}) > 1 else []
