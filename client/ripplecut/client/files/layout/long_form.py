"""The long form: a row for each person and cell, with a value or, if being listed means yes, without."""

from dataclasses import replace

from .. import words
from ..cells import times
from ..cells.series import ABSENT, Series
from ..cells.votes import LISTED
from ..options import choice
from ..problem import MAX_CELLS, FileError, Reading, listed, quote, too_large, undecided
from ..words import keyword, tokens
from . import kinds
from .grid import Grid, own_entitlements, rows_by_person
from .headings import Sheet
from .kinds import kind, repeats


def read_long_form(sheet: Sheet, reading: Reading) -> Grid | None:
    """None if the sheet is not in this form."""
    if (
        sum(
            times.names_a_cell(each.heading) and keyword(each.heading) not in words.CELLS
            for each in sheet.columns
        )
        > 1
    ):
        return None
    if not _roles(sheet.columns, reading):
        return None
    columns = sheet.whole(reading)
    if not (roles := _roles(columns, reading)):
        return None
    names, whens, values = roles
    entitlements = next(
        (each for each in columns if kinds.is_entitlement(each.heading) and each is not values), None
    )
    parts = kinds.label_columns(whens[0], whens[1:], names)
    if unused := [
        each.heading for each in columns if each not in (names, values, entitlements, *parts) and each.sample
    ]:
        reading.notes.append(f"left out, since they hold no answers: {listed(unused)}")
    labels = kinds.joined_labels(parts)
    rows = [k for k in range(len(names)) if not _is_total(names, labels, k)]
    if values is None and (ticked := _ticked(labels)):
        rows = [k for k in rows for _ in ticked[k]]
        labels = replace(labels.pick(rows), cells=[label for k in dict.fromkeys(rows) for label in ticked[k]])
    else:
        labels = labels.pick(rows)
    names = names.pick(rows)
    answers = values.pick(rows) if values else replace(labels, cells=[LISTED] * len(rows))
    owned = rows_by_person(names)
    grid = _gathered(owned, labels, answers, sheet.line)
    grid.question = (values or labels).heading
    grid.entitlements = own_entitlements(entitlements and entitlements.pick(rows), owned)
    return grid


def _roles(columns: list[Series], reading: Reading) -> tuple[Series, list[Series], Series | None] | None:
    """The column of names, those that say which cell, and that of values."""
    columns = [each for each in columns if each.sample and not reading.left_out(each.heading, each.home)]
    columns = [
        each for each in columns if not kinds.is_remark(each.heading) and not kinds.is_address(each.heading)
    ]
    names = next(
        (each for each in columns if kinds.heads_names(each.heading) and kind(each) != "votes"), None
    )
    headed = [each for each in columns if keyword(each.heading) in words.VALUES]
    whens = [each for each in columns if each is not names and each not in headed and _says_when(each)]
    whens = [each for each in whens if not kinds.is_stamp(each.heading)] or (whens if headed else [])
    rest = [
        each
        for each in columns
        if each is not names and each not in whens and not kinds.is_stamp(each.heading)
    ]
    worded = [each for each in rest if kind(each) == "text" and each not in headed]
    values = [each for each in rest if each not in worded and keyword(each.heading) not in words.IDS | {""}]
    values = [each for each in values if not kinds.is_entitlement(each.heading)] or [
        each for each in values if keyword(each.heading) in ("weight", "gewicht", "poids", "peso")
    ]
    if (
        names is None
        and whens
        and len(worded) == len(values) == 1
        and repeats(whens[0])
        and repeats(worded[0])
    ):
        names = worded[0]
    elif names and not whens and len(worded) == 1 and headed:
        whens = worded
    if names is None or not whens or (kinds.holds_cells(names) and not kinds.names_people(names.heading)):
        return None
    whens.sort(
        key=lambda each: not kinds.mostly(times.has_figures_of_time, each) or not kinds.mostly(_has_day, each)
    )
    if len(values) > 1:
        if not (repeats(names) and repeats(whens[0]) and (headed or kinds.names_people(names.heading))):
            return None
        values = [each for each in values if reading.kept(each.heading, each.home)] or headed or values
    if len(values) > 1:
        choices = (choice(f"use {quote(each.heading)}", keep=[each.heading or each.home]) for each in values)
        raise undecided(
            "each row is about one person and one cell, but several columns hold values:", *choices
        )
    if not (headed or not values or (repeats(names) and repeats(whens[0]))):
        return None
    return names, whens, next(iter(values), None)


def _has_day(text: str) -> bool:
    found = times.when(text)
    return bool(found and found.day)


def _says_when(column: Series) -> bool:
    if keyword(column.heading) in words.CELLS:
        return kind(column) != "votes"
    lists = not words.UNAVAILABLE.isdisjoint(tokens(column.heading))
    return kind(column) != "votes" and (kinds.holds_cells(column) or (lists and kind(column) == "text"))


def _is_total(names: Series, labels: Series, k: int) -> bool:
    name, label, reading = names.texts[k], labels.texts[k], names.reading
    if not (kinds.is_tally(name, among_people=True) or kinds.is_tally(label)) or reading.kept(name, label):
        return False
    reading.notes.append(f"{reading.at(names.lines[k])} was left out as a tally")
    return True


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


def _gathered(owned: dict[str, list[int]], labels: Series, answers: Series, line: int) -> Grid:
    firsts: dict[str, int] = {}
    for k in sorted(k for own in owned.values() for k in own):
        if not labels.texts[k]:
            raise FileError(f"{labels.place(k)}: the row does not say which cell it is about")
        firsts.setdefault(labels.texts[k].casefold(), k)
    if len(firsts) * len(owned) > MAX_CELLS:
        raise too_large(f"{MAX_CELLS:,} cells, counting each person's")
    people, orders = [], set()
    answers = answers.with_absent()
    for name, own in owned.items():
        rows: dict[str, int] = {}
        for k in own:
            if (earlier := rows.setdefault(labels.texts[k].casefold(), k)) != k:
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
