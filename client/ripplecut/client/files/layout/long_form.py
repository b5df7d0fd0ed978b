"""The long form: a row for each person and cell, with a value or, if being listed means yes, without."""

from dataclasses import replace

from .. import words
from ..cells import dates, times
from ..cells.series import ABSENT, Series
from ..cells.votes import LISTED
from ..options import choice
from ..problem import MAX_CELLS, FileError, Reading, listed, quote, too_large, undecided
from ..words import keyword, tokens
from . import kinds
from .grid import Grid, Ranges, leave_out
from .headings import Sheet
from .kinds import kind, repeats
from .owners import plain_spelling, rows_by_person
from .ranges import own_ranges


def read_long_form(sheet: Sheet, reading: Reading) -> Grid | Ranges | None:
    """None if the sheet is not in this form."""
    if grid := _read_choices(sheet):
        return grid
    cells = [each.heading for each in sheet.columns if keyword(each.heading) not in words.CELLS]
    if sum(map(times.names_a_cell, cells)) > 1 or not _roles(sheet.columns, reading):
        return None
    columns = sheet.whole()
    if not (roles := _roles(columns, reading)):
        return None
    names, whens, values = roles
    if times.has_figures_of_time(whens[0].heading) and times.when(whens[0].heading):
        raise FileError(f"{reading.at(sheet.line)}: the header is missing; add one like name,date,value")
    parts = kinds.label_columns(whens[0], whens[1:], names)
    others = [each for each in columns if each not in (names, values, *parts)]
    dated = [each for each in whens if kinds.mostly(dates.is_date, each)]
    if values is None and len(dated) > 1:
        raise undecided(
            f"{listed([each.heading for each in dated])} hold dates; head those of a range start and end, or",
            *(leave_out(each) for each in dated),
        )
    labels = kinds.joined_labels(parts)
    if spans := _own_spans(labels):
        return own_ranges(names, *spans, values, others, sheet.line)
    if values is None and (ticked := _ticked(labels)):
        rows = [k for k, each in enumerate(ticked) for _ in each]
        labels = replace(labels.pick(rows), cells=[label for each in ticked for label in each])
        names, others = names.pick(rows), [each.pick(rows) for each in others]
    answers = values or replace(labels, cells=[LISTED] * len(labels))
    return _gathered(names, labels, answers, others, sheet.line)


def _read_choices(sheet: Sheet) -> Grid | None:
    """Under `First choice`, `Second choice` and so on stand the cells themselves, so the column is a rank."""
    names = next((each for each in sheet.columns if kinds.heads_names(each.heading) and each.sample), None)
    if names is None or len({_place(each.heading) for each in sheet.columns} - {None}) < 2:
        return None
    columns = sheet.whole()
    names = columns[sheet.columns.index(names)]
    ranks = {each: rank for each in columns if (rank := _place(each.heading)) and not each.left_out}
    chosen = [(k, each) for k in range(len(names)) for each in ranks if each.texts[k]]
    rows = [k for k, _ in chosen]
    if silent := sorted(set(range(len(names))).difference(rows)):
        home = sheet.reading.home(names.lines[silent[0]])
        raise undecided(f"{home} has no choices:", choice("leave it out", leave_out=[home]))
    labels = replace(
        names.pick(rows),
        heading="",
        cells=[each.cells[k] for k, each in chosen],
        columns=[each.heading for _, each in chosen],
    )
    answers = replace(labels, heading="rank", cells=[str(ranks[each]) for _, each in chosen])
    others = [each.pick(rows) for each in columns if each is not names and each not in ranks]
    return _gathered(names.pick(rows), labels, answers, others, sheet.line)


def _place(heading: str) -> int | None:
    """2 for `Second choice` and `2nd choice`. A poll's `Choice 2` is a cell."""
    parts = tokens(heading)
    if words.CHOICES.isdisjoint(parts[1:]) or "[" in heading:
        return None
    places = (int(part) if part.isdecimal() else words.ORDINALS.get(part, -1) + 1 for part in parts[:-1][:2])
    return next(filter(None, places), None)


def _own_spans(labels: Series) -> tuple[Series, Series] | None:
    """The starts and ends, if everyone wrote ranges of their own, such as `1 May 2027 to 3 May 2027`."""
    if repeats(labels) or not any(found.last_day for found in map(times.when, labels.sample) if found):
        return None
    whens = [times.when(text) or times.When(text) for text in labels.texts]
    if any(each.part or each.start is not None for each in whens):
        return None
    starts = replace(labels, cells=[each.day for each in whens])
    return starts, replace(labels, cells=[each.last_day or each.day for each in whens])


def _roles(columns: list[Series], reading: Reading) -> tuple[Series, list[Series], Series | None] | None:
    """The column of names, those that say which cell, and that of values."""
    columns = [each for each in columns if each.sample and not each.left_out]
    names = next(
        (each for each in columns if kinds.heads_names(each.heading) and kind(each) != "votes"), None
    )
    names = names or next(filter(kinds.is_owner, columns), None)
    rest = [each for each in columns if each is not names and not _is_aside(each)]
    headed = [each for each in rest if keyword(each.heading) in words.VALUES]
    whens = [each for each in rest if each not in headed and _says_when(each)]
    whens = [each for each in whens if not kinds.is_stamp(each.heading)] or (whens if headed else [])
    rest = [each for each in rest if each not in whens and not kinds.is_stamp(each.heading)]
    worded = [each for each in rest if kind(each) == "text" and each not in headed]
    values = [each for each in rest if each not in worded and keyword(each.heading) not in words.IDS | {""}]
    values = [each for each in values if not kinds.is_entitlement(each.heading)] or [
        each for each in values if keyword(each.heading) in words.WEIGHTS
    ]
    # Where headings do not say, a column of text that repeats has the names or the cells.
    if (
        names is None
        and len(values) == 1
        and len(keys := whens[:1] + worded) == 2
        and all(map(repeats, keys))
    ):
        if kinds.is_given_name(values[0].heading):
            return None
        if not whens:
            keys.sort(key=lambda each: kinds.mostly(kinds.is_given_name, each))
            if not kinds.mostly(kinds.is_given_name, keys[1]):
                which = listed([each.heading for each in keys])
                raise FileError(f"one of {which} seems to hold the people; head it Name")
        names, whens = keys[1], whens or keys[:1]
    elif names and not whens and len(worded) == 1 and (headed or (values and repeats(names))):
        whens = worded
    if names is None or not whens or (kinds.holds_cells(names) and not kinds.names_people(names.heading)):
        return None
    whens.sort(
        key=lambda each: not (kinds.mostly(times.has_figures_of_time, each) and kinds.mostly(_has_day, each))
    )
    crossed = repeats(names) and repeats(whens[0])
    if len(values) > 1:
        if not (crossed and (headed or kinds.names_people(names.heading))):
            return None
        values = [each for each in values if each.kept] or headed or values
    if len(values) > 1:
        choices = (choice(f"use {quote(each.heading)}", keep=[each.handle]) for each in values)
        raise undecided(
            "each row is about one person and one cell, but several columns hold values:", *choices
        )
    return (names, whens, next(iter(values), None)) if headed or crossed or not values else None


def _is_aside(column: Series) -> bool:
    return kinds.is_remark(column.heading) or kinds.is_address(column.heading)


def _has_day(text: str) -> bool:
    found = times.when(text)
    return bool(found and found.day)


def _says_when(column: Series) -> bool:
    if keyword(column.heading).removesuffix("id") in words.CELLS:
        return kind(column) != "votes"
    if keyword(column.heading) in words.THINGS:
        return kinds.is_text(column)
    lists = kinds.says_away(column.heading)
    return kind(column) != "votes" and (kinds.holds_cells(column) or (lists and kind(column) == "text"))


def _ticked(labels: Series) -> list[list[str]] | None:
    """The cells in each answer to a form's question with boxes to tick, such as `5 July, 12 July`."""
    separator = ";" if any(";" in text for text in labels.sample) else ","
    lists = [[part.strip() for part in text.split(separator) if part.strip()] for text in labels.texts]
    if all(len(each) == 1 for each in lists):
        return None
    # A comma also stands inside `Mon, 5 July`, whose parts are not alike.
    if separator == ";" or len({_shape(label) for each in lists for label in each}) == 1:
        return lists
    if all(len(each) <= 3 and times.when(text) for each, text in zip(lists, labels.texts, strict=True)):
        return None
    raise FileError(f"{labels.place(0)}: cannot tell the listed cells apart; put semicolons between them")


def _shape(label: str) -> tuple[bool, bool, bool]:
    return _has_day(label), any(map(str.isdigit, label)), any(map(str.isalpha, label))


def _gathered(names: Series, labels: Series, answers: Series, others: list[Series], line: int) -> Grid:
    """The rows, each with one answer, as a grid."""
    counted, owned, entitlements = rows_by_person(names, labels, others)
    labels, answers = labels.pick(counted), answers.pick(counted).with_absent()
    keys = list(map(plain_spelling, labels.texts))
    firsts: dict[str, int] = {}
    for k in range(len(labels)):
        if not labels.texts[k]:
            raise FileError(f"{labels.place(k)}: the row does not say which cell it is about")
        firsts.setdefault(keys[k], k)
    if len(firsts) * len(owned) > MAX_CELLS:
        raise too_large(f"{MAX_CELLS:,} cells, counting each person's")
    people, orders = [], set()
    for name, own in owned.items():
        rows: dict[str, int] = {}
        for k in own:
            if (earlier := rows.setdefault(keys[k], k)) != k:
                raise _given_twice(name, labels, earlier, k)
        orders.add(tuple(rows))
        picked = answers.pick(rows.get(label, -1) for label in firsts)
        people.append(replace(picked, heading=name, home=name))
    complete = all(ABSENT not in person.lines for person in people)
    return Grid(
        layout="a row for each person and cell",
        line=line,
        labels=labels.pick(firsts.values()),
        people=people,
        question=answers.heading,
        entitlements=entitlements,
        unordered=not complete or len(orders) > 1,
    )


def _given_twice(name: str, labels: Series, first: int, second: int) -> FileError:
    reading, lines = labels.reading, (labels.lines[first], labels.lines[second])
    clocks = " (if the clocks went back then, give the times their UTC offsets)" * (
        ":" in labels.texts[first]
    )
    return undecided(
        f"{reading.between(lines[0], 'and', lines[1])} both give {quote(labels.texts[first])} "
        f"for {name}{clocks}:",
        *(choice(f"leave out {reading.home(line)}", leave_out=[reading.home(line)]) for line in lines),
    )
