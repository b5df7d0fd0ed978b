"""The table layout: a row for each equal cell, with a column of labels and a column for each person."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

from ..valuations import PiecewiseConstant, Valuation
from . import dates, words
from .axis import Axis, unit_of
from .numbers import Numbers, is_number
from .problem import FileError, Problem, Reading, check_names, quote
from .rows import Row, body_under, is_total
from .words import keyword

_SAMPLE = 200
_LAYOUTS = (
    "a table has a header such as week,Ann,Bob and a row for each cell; "
    "segments have the header start,end,startValue,endValue,person"
)


def _numeric(row: Row, column: int) -> bool:
    return is_number(row.cell(column)) or row.text(column).startswith("=")


def find_header(rows: Sequence[Row], reading: Reading) -> Row:
    """The first row that names every column of values. What stands above it is a title or the like."""
    columns = _value_columns(rows)
    if not columns:
        place = reading.between(rows[0].line, "to", rows[:_SAMPLE][-1].line)
        raise FileError(f"{place}: found no row with a label and numbers; {_LAYOUTS}")
    worded: list[Row] = []
    for k, row in enumerate(rows):
        if any(row.cell(column) == "" for column in columns) or row.text(0).startswith("# "):
            continue
        if not any(_numeric(row, column) for column in columns):
            worded.append(row)
        elif worded:
            break
        elif _heads(row, rows[k + 1 : k + 2]):
            return row
        elif k and len(rows[k - 1].cells) > 1:
            blank = next((column for column in columns if rows[k - 1].cell(column) == ""), columns[0])
            raise FileError(f"{reading.at(rows[k - 1].line)}: column {blank + 1} has no name")
        else:
            raise FileError(f"{reading.at(row.line)}: these values have no header above them; {_LAYOUTS}")
    if not worded:
        raise FileError(f"{reading.at(rows[0].line)}: found no header; {_LAYOUTS}")
    return next((row for row in worded if keyword(row.text(0)) in words.LABELS), worded[0])


def _value_columns(rows: Sequence[Row]) -> list[int]:
    """The columns where a typical row has numbers, but for its first, which may have no name."""
    shapes: Counter[tuple[int, ...]] = Counter()
    for row in islice(rows, _SAMPLE):
        filled = [k for k, cell in enumerate(row.cells) if cell != ""]
        numeric = [k for k in filled if _numeric(row, k)]
        if numeric and len(filled) > 1:
            shapes[tuple(k for k in numeric if k != filled[0]) or tuple(filled[1:])] += 1
    typical = max(shapes, key=lambda shape: shapes[shape] * len(shape), default=())
    return list(typical)


def _heads(row: Row, below: Sequence[Row]) -> bool:
    """Is this row a header although it has numbers, as where people are called 1, 2 and 3?"""
    corner = row.text(0)
    if not below or is_number(corner) or dates.is_date(corner):
        return False
    label = below[0].text(0)
    if not corner:
        return bool(label)
    worded = not any(map(str.isdigit, corner))
    return worded and (keyword(corner) in words.LABELS or is_number(label) or dates.is_date(label))


def read_table(header: Row, rows: list[Row], reading: Reading) -> Problem:
    body = body_under(header, rows, reading)
    label = _label_column(header, body)
    body = without_totals(body, label, reading)
    people = person_columns(header, body, {label}, reading)
    if len(body) > 2 and body[-1].cell(label) == "":
        sums = Numbers(body, people, reading)
        if all(_ends_in_sum(sums.column(column)) for column in people):
            reading.notes.append(f"{reading.at(body.pop().line)} was left out as a row of totals")
    if min(people) < label:
        reading.notes.append(
            f"the labels are in column {label + 1}, so {quote(people[min(people)])} counts as a person"
        )
    axis = Axis(body, label, header.text(label), reading)
    numbers = Numbers(body, ({label: axis.heading} if axis.numeric else {}) | people, reading)
    heights = {name: numbers.values(column) for column, name in people.items()}
    cake = axis.cake(numbers)
    if len(body) > 3 and all(_ends_in_sum(values) for values in heights.values()):
        reading.notes.append(
            f"{reading.at(body[-1].line)} is the sum of the rows above, but was read as a cell; "
            "if it is a total, label it Total"
        )
    valuations: dict[str, Valuation] = {}
    for name, values in heights.items():
        if not (top := max(values)):
            raise worthless(name, body, reading)
        ordered = reversed(values) if axis.descending else values
        valuations[name] = PiecewiseConstant([value / top if top > 1e100 else value for value in ordered])
    specs = {
        name: {"family": "steps", "heights": v[:: -1 if axis.descending else 1]}
        for name, v in heights.items()
    }
    return Problem(cake, valuations, cells=len(body), specs=specs)


def worthless(name: str, rows: Sequence[Row], reading: Reading) -> FileError:
    place = reading.between(rows[0].line, "to", rows[-1].line)
    return FileError(f"{place}: {name} values nothing; give {name} a value above 0, or leave {name} out")


def _ends_in_sum(values: Sequence[float]) -> bool:
    return math.isclose(sum(values[:-1]), values[-1], rel_tol=1e-3)


def _label_column(header: Row, body: Sequence[Row]) -> int:
    """The first column, unless the columns were rearranged or an index was put before them."""
    sample = body[:_SAMPLE]
    used = [k for k in range(len(header.cells)) if any(row.cell(k) != "" for row in (header, *sample))]
    heads = {k: keyword(header.text(k)) for k in used}
    used = [k for k in used if heads[k] not in words.REMARKS] or used
    known = heads[used[0]] in words.LABELS
    if sum(_numeric(row, used[0]) for row in sample) * 2 <= len(sample) and not known:
        return used[0]
    dated = [k for k in used if dates.is_date(sample[0].text(k))]
    named = [k for k in used if heads[k] in words.LABELS]
    if named:
        return next((k for k in named if k in dated), named[0])
    if unit_of(header.text(used[0])) or (_counts_up(sample, used[0]) and heads[used[0]] not in words.INDEXES):
        return used[0]
    worded = [k for k in used if _is_text(sample, k)]
    return (dated or worded or used)[0]


def _counts_up(rows: Sequence[Row], column: int) -> bool:
    texts = [row.text(column) for row in rows[:_SAMPLE] if not is_total(row.text(column))]
    if len(texts) < 2 or not all(text.isdecimal() and len(text) < 16 for text in texts):
        return False
    steps = {int(b) - int(a) for a, b in pairwise(texts)}
    return len(steps) == 1 and steps != {0}


def _is_text(rows: Sequence[Row], column: int) -> bool:
    """Does this column hold words or dates, and nothing that was meant as a number?"""
    texts = {row.text(column) for row in rows} - {""}
    return bool(texts) and all(
        dates.is_date(text)
        or dates.hours(text) is not None
        or (text[0].isalpha() and keyword(text) not in words.FAILED_NUMBERS)
        for text in texts
    )


def without_totals(body: list[Row], label: int, reading: Reading) -> list[Row]:
    totals = [row for row in body if is_total(row.text(label))]
    if len(totals) == len(body):
        raise FileError(f"{reading.at(body[0].line)}: there are totals but no cells")
    reading.notes += [f"{reading.at(row.line)} ({quote(row.text(label))}) was left out" for row in totals[:5]]
    lines = {row.line for row in totals}
    return [row for row in body if row.line not in lines]


def person_columns(header: Row, body: Sequence[Row], taken: set[int], reading: Reading) -> dict[int, str]:
    """Each person's column and name. Remarks, totals and further labels are nobody's."""
    people = {}
    for column in sorted(set(range(len(header.cells))) - taken):
        name, word = header.text(column), keyword(header.text(column))
        if word in words.REMARKS or (not name and all(row.cell(column) == "" for row in body)):
            continue
        index = word in words.INDEXES and _counts_up(body, column)
        if index or is_total(name) or _is_text(body, column):
            reading.notes.append(
                f"column {column + 1} ({quote(name)}) was left out: it is not a person's values"
            )
        else:
            people[column] = name
    if not people:
        raise FileError(f"{reading.at(header.line)}: no column holds a person's values; {_LAYOUTS}")
    check_names((name, f"{reading.at(header.line)}, column {k + 1}") for k, name in people.items())
    return people
