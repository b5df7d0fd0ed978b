"""The table: a row for each cell, with its label in one column or two, and a column for each person."""

from collections import Counter
from collections.abc import Callable, Sequence

from .. import words
from ..fields import dates
from ..fields.numbers import is_number, is_numeric, unit_of
from ..fields.rows import Row
from ..fields.series import SAMPLE, Series, having, headed
from ..fields.votes import CROSS, MAYBE, YES, is_vote, vote
from ..layout.kinds import counts_up, kind, mostly, repeats
from ..layout.labels import labels_and_ends
from ..options import choice
from ..reading import FileError, Reading, quote
from ..words import keyword
from .sheet import Sheet, as_most, propose_labels, propose_post, ungiven

_EXAMPLE = "a table has a header such as week,Ann,Bob and a row for each cell"

IsValue = Callable[[str], bool]


def propose(sheet: Sheet) -> None:
    columns = sheet.whole("columns")
    main = _label_column(having(columns, "cell") or ungiven(columns) or columns)
    propose_labels([main, *columns], columns)
    propose_people(sheet, columns)
    for early in having(columns[: columns.index(main)], "person"):
        if early.heading and not early.given and kind(early) == "numbers" and not counts_up(early):
            note = f"the labels are in {main.home}, so {quote(early.heading)} counts as a person"
            sheet.reading.notes.append(note)


def propose_people(sheet: Sheet, columns: list[Series]) -> None:
    """All the columns that do not say which cell a row is."""
    labels, ends = labels_and_ends(columns)
    # Other labels may repeat, as Monday does.
    figures = mostly(lambda text: is_number(text) or dates.seconds(text) is not None, labels)
    if ends or mostly(dates.is_date, labels) or (figures and headed(columns, {"post"})):
        propose_post(columns, labels)
    for each in ungiven(columns):
        each.propose("person")
    sheet.propose_rows(sheet.role_of_label, labels)
    # A row of numbers above or below the answers in words is about the people.
    reading, people = sheet.reading, having(columns, "person")
    rows = {line: k for k, line in enumerate(labels.lines[:SAMPLE]) if reading.sheet.role(line) == "cell"}
    numeric = [line for line, k in rows.items() if any(is_number(each.fields[k]) for each in people)]
    if len(numeric) == 1 and not reading.words and not reading.kept(home := reading.home(numeric[0])):
        mixed = [each for each in people if is_number(each.fields[rows[numeric[0]]])]
        if any(vote(text, reading) in (YES, MAYBE, CROSS) for each in mixed for text in each.sample):
            share, out = choice("as shares", role=[f"{home}=share"]), choice("leave it out", leave_out=[home])
            reading.ask(f"only {home} has numbers:", as_most(home), share, out)
            reading.propose(home, "left-out")


def find_header(rows: Sequence[Row], reading: Reading) -> Row:
    """The first row that names every column of values. What stands above it is a title or the like."""
    sample = rows[:SAMPLE]

    def is_said(field: str) -> bool:
        return is_vote(field, reading)

    def count(test: IsValue) -> int:
        return sum(any(map(test, row.fields[1:])) for row in sample)

    is_value = is_said if count(is_said) > count(is_numeric) else is_numeric
    columns = _value_columns(sample, is_value)
    if not columns:
        return _widest(sample, reading)
    worded: list[Row] = []
    for k, row in enumerate(rows):
        if any(row.field(column) == "" for column in columns) or row.field(0).startswith("# "):
            continue
        if not any(is_value(row.field(column)) for column in columns):
            worded.append(row)
        elif worded:
            break
        elif _heads(row, rows[k + 1 : k + 2]):
            return row
        elif k and len(rows[k - 1].fields) > 1:
            blank = next((column for column in columns if rows[k - 1].field(column) == ""), columns[0])
            raise FileError(f"{reading.at(rows[k - 1].line)}: column {blank + 1} has no name")
        else:
            raise FileError(f"{reading.at(row.line)}: these values have no header above them; {_EXAMPLE}")
    if not worded:
        raise FileError(f"{reading.at(rows[0].line)}: found no header; {_EXAMPLE}")
    # Where most answers are blank, a line above the header can fill the few columns that are not.
    wide = worded if is_value is is_numeric else sorted(worded, key=lambda row: -len(row.fields))
    return next((row for row in wide if keyword(row.field(0)) in words.LABELS), wide[0])


def _widest(rows: Sequence[Row], reading: Reading) -> Row:
    """The header of a file without one number or vote, so that a later stage can name what it holds."""
    header = max(rows, key=lambda row: len(row.fields))
    if len(header.fields) < 2:
        raise FileError(
            f"{reading.between(rows[0].line, 'to', rows[-1].line)}: there is only one column, starting with "
            f"{quote(rows[0].field(0))}; separate the columns with commas, semicolons or tabs"
        )
    return header


def _value_columns(rows: Sequence[Row], is_value: IsValue) -> list[int]:
    """The columns where a typical row has values, but for its first, which may have no name."""
    shapes: Counter[tuple[int, ...]] = Counter()
    for row in rows:
        filled = [k for k, field in enumerate(row.fields) if field != ""]
        valued = [k for k in filled if is_value(row.field(k))]
        if valued and len(filled) > 1:
            shapes[tuple(k for k in valued if k != filled[0]) or tuple(filled[1:])] += 1
    typical = max(shapes, key=lambda shape: shapes[shape] * len(shape), default=())
    return list(typical)


def _heads(row: Row, below: Sequence[Row]) -> bool:
    """Is this row a header although it has values, as where people are called 1, 2 and 3?"""
    corner = row.field(0)
    if not below or is_number(corner) or dates.is_date(corner):
        return False
    label = below[0].field(0)
    if not corner:
        return bool(label)
    worded = not any(map(str.isdigit, corner))
    return worded and (keyword(corner) in words.LABELS or is_number(label) or dates.is_date(label))


def _label_column(columns: list[Series]) -> Series:
    """The first column, unless the columns were rearranged or an index was put before them."""
    used = [each for each in columns if each.heading or each.sample] or columns
    used = [each for each in used if each.word not in words.REMARKS] or used
    first, head = used[0], used[0].word
    start = first.fields[:SAMPLE]
    if 2 * sum(map(is_numeric, start)) <= len(start) and head not in words.LABELS and kind(first) != "votes":
        return used[1] if head == "post" and repeats(first) and headed(used[1:2], words.LABELS) else first
    dated = [each for each in used if dates.is_date(each.fields[0])]
    if named := headed(used, words.LABELS):
        return next((each for each in named if each in dated), named[0])
    if unit_of(first.heading) or (counts_up(first) and head not in words.INDEXES):
        return first
    worded = [each for each in used if kind(each) == "text"]
    return (dated or worded or used)[0]
