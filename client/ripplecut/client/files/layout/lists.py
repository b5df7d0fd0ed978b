"""Sheets in which each row names its person, and the cell or the range that it is about."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import count

from ... import cake
from .. import words
from ..fields import dates, times
from ..fields.series import Series, having, headed
from ..fields.votes import LISTED, NO, vote
from ..reading import FileError, check_names
from ..words import keyword
from . import kinds
from .entries import Entry, plain_spelling, tabulate, terms_of
from .grid import TERMS, Grid, Ranges
from .labels import joined_names, labels_and_ends


def read_list(columns: list[Series]) -> Grid | Ranges:
    names = joined_names(columns)
    sheet, values = names.reading.sheet, next(iter(having(columns, "answer")), None)
    # Programs that hold a column as floats write person 1 as 1.0.
    names = replace(names, fields=[re.sub(r"^(\d+)[.,]0+$", r"\1", text) for text in names.fields])
    if not (rows := [k for k, line in enumerate(names.lines) if sheet.role(line) == "answer"]):
        raise FileError("everyone was left out")
    if len(having(columns, "answer")) > 1:
        raise FileError("only one column can have the role answer")
    firsts = sorted({names.fields[k]: k for k in reversed(rows)}.values())
    check_names(((names.fields[k], names.place(k)) for k in firsts), plain_spelling)
    written = [(each.role, each, k) for each in having(columns, *TERMS) for k in rows]
    written += [(sheet.role(at), values, k) for k, at in enumerate(names.lines) if values]
    terms = terms_of((term, names.fields[k], each, k) for term, each, k in written if term in TERMS)
    grid = Grid(layout="a list of each person's answers", people=[], labels=names, terms=terms)
    if choices := having(columns, "choice"):
        return _read_choices(names, choices, rows, grid)
    labels, ends = labels_and_ends(columns)
    if spans := (labels, ends) if ends else _own_spans(labels):
        return replace(_read_ranges(names, spans, columns, rows), terms=terms)
    posts = next((each.fields for each in having(columns, "post")), [""] * len(names))
    lists = [[text] for text in labels.fields] if values else _ticked(labels)
    entries = [
        Entry(names.fields[k], label, values or labels, k, None if values else LISTED, posts[k])
        for k in rows
        for label in lists[k]
    ]
    grid = replace(grid, labels=labels, question=(values or labels).heading)
    if not values and vote(LISTED, names.reading) == NO:
        entries += _days_between(entries, labels)
    return tabulate(entries, grid)


def _read_choices(names: Series, columns: list[Series], rows: list[int], grid: Grid) -> Grid:
    """These columns hold cells. Each is a rank, or else its heading is a word for what was listed in it."""
    ranks, given = [kinds.rank_in(each.heading) for each in columns], names.reading.options.ranks
    ranked = any(ranks) if given is None else given
    free = (rank for rank in count(1) if rank not in ranks)
    said = [str(rank or next(free)) for rank in ranks] if ranked else [each.heading for each in columns]
    lists = [[[text] for text in each.fields] if ranked else _ticked(each) for each in columns]
    entries = [
        Entry(names.fields[k], label, each, k, word)
        for k in rows
        for each, own, word in zip(columns, lists, said, strict=True)
        for label in own[k]
    ]
    grid = replace(grid, labels=replace(names, heading=""), question="rank" * ranked)
    return tabulate(entries, grid if ranked else replace(grid, grids=said))


def _own_spans(labels: Series) -> tuple[Series, Series] | None:
    """The starts and ends, if everyone wrote ranges of their own, such as `1 May 2027 to 3 May 2027`."""
    if kinds.repeats(labels) or not any(found.last_day for found in map(times.when, labels.sample) if found):
        return None
    whens = times.whens_in(labels)
    if any(each.part or each.start is not None for each in whens):
        return None
    starts = replace(labels, fields=[each.day for each in whens])
    return starts, replace(labels, fields=[each.last_day or each.day for each in whens])


def _read_ranges(names: Series, spans: Sequence[Series], columns: list[Series], rows: list[int]) -> Ranges:
    (starts, ends), values, end_values = spans, having(columns, "answer"), having(columns, "end-answer")
    if having(columns, "post"):
        raise FileError("each person's own ranges cannot have posts; list the cells one by one")
    owned: dict[str, list[int]] = {names.fields[k]: [] for k in rows}
    # One who is never away leaves the dates blank.
    if not values:
        rows = [k for k in rows if starts.fields[k] or ends.fields[k]] or rows
    for place, k in enumerate(rows):
        owned[names.fields[k]].append(place)

    def by_person(column: Series) -> list[Series]:
        return [replace(column.pick(rows[k] for k in own), heading=n, home=n) for n, own in owned.items()]

    reasons = [each for each in headed(columns, words.REASONS) if each.sample]
    return Ranges(
        layout="a row for each stretch of a person",
        labels=starts.pick(rows),
        listed=not values,
        ends=ends.pick(rows),
        owned=list(owned.values()),
        people=by_person(values[0] if values else replace(starts, fields=[LISTED] * len(starts))),
        end_values=by_person(end_values[0]) if end_values else (),
        question=[*values, *reasons, starts][0].heading,
    )


def _ticked(labels: Series) -> list[list[str]]:
    """The cells in each answer to a form's question with boxes to tick, such as `5 July, 12 July`."""
    separator = ";" if any(";" in text for text in labels.sample) else ","
    texts = ["" if keyword(text) in ("", "none", "na") else text for text in labels.fields]
    lists = [[part for part in map(str.strip, text.split(separator)) if part] or [""] for text in texts]
    # A comma also stands inside `Mon, 5 July`, whose parts are not alike.
    parts = {part for each in lists for part in each if part}
    shapes = {(any(map(str.isdigit, part)), any(map(str.isalpha, part))) for part in parts}
    if separator == ";" or len(shapes) == 1 or not any(each[1:] for each in lists):
        return lists
    if all(text.count(",") < 3 and times.when(text) for text in set(texts) - {""}):
        return [[text] for text in texts]
    raise FileError(f"{labels.place(0)}: cannot tell the listed cells apart; put semicolons between them")


def _days_between(entries: list[Entry], labels: Series) -> list[Entry]:
    """Where people list the days that they cannot do, those that nobody lists are to be divided too."""
    listed = [each for each in entries if each.label]
    if not listed or not all(dates.is_date(each.label) and ":" not in each.label for each in listed):
        return []
    written = replace(labels.pick(each.k for each in listed), fields=[each.label for each in listed])
    days = set(dates.read_dates(written, evenly=True))
    first, weekdays = min(days), {day.weekday() for day in days}
    if (length := (max(days) - first).days) > cake.MAX_CELLS or all(day.day == 1 for day in days):
        return []
    # Dates on one day of the week are weeks, and Saturdays and Sundays are weekends.
    only = weekdays if len(weekdays) == 1 or weekdays == {5, 6} else range(7)
    more = [day for k in range(length) if (day := first + timedelta(k)) not in days and day.weekday() in only]
    if more:
        labels.reading.notes.append(f"the dates that nobody listed count too, such as {dates.spell(more[0])}")
    return [listed[0]._replace(label=dates.iso(day), word="") for day in more]
