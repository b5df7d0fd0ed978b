"""Sheets with the people along one side and the cells along the other."""

import re
from dataclasses import replace

from .. import words
from ..description import Role
from ..fields import dates, times
from ..fields.series import Series, having
from ..fields.votes import BLANK, CROSS, LISTED, NO, YES, vote
from ..reading import MAX_COLUMNS, FileError, quote, too_large
from ..words import keyword, question_and_label
from . import kinds
from .entries import Entry, tabulate, terms_of
from .grid import TERMS, Grid
from .labels import filled, joined_names, labels_and_ends

_QUESTION_FIRST = re.compile(r".*?[^\W\d](?: ?[?:]\.?|\.| -) ?")


def read_wide(columns: list[Series]) -> Grid:
    reading = columns[0].reading
    if not (grid := as_written(columns)).people:
        raise FileError(
            f"{reading.at(reading.sheet.top)}: apart from labels and tallies, nobody's values are here. "
            "If the rows are people's, head their names Name and any values Value"
        )
    if nameless := [each for each in grid.people if grid.table and not each.heading]:
        raise FileError(f"{reading.at(reading.sheet.top)}: {nameless[0].home} has no name")
    # The post beside each row or above each column, by its place.
    posts = dict(zip((each.home for each in columns), _across("post", columns), strict=False))
    for each in having(columns, "post"):
        posts.update(zip(map(reading.home, each.lines), filled(each.fields), strict=True))
    if not grid.grids and not posts:
        return grid if grid.table else _without_second_answers(grid)
    # A person or a cell now comes several times, as in a list.
    labels, ends = grid.labels, grid.ends.fields if grid.ends else [""] * len(grid.labels)
    cells = [(k, label, posts.get(labels.home_of(k), "")) for k, label in enumerate(filled(labels.fields))]
    entries = [
        Entry(each.heading, label, each, k, None, posts.get(each.home) or post, ends[k])
        for each in grid.people
        for k, label, post in cells
    ]
    return tabulate(entries, grid)


def as_written(columns: list[Series]) -> Grid:
    if _across("post", columns):
        headings = filled([each.heading for each in columns])
        columns = [replace(each, heading=heading) for each, heading in zip(columns, headings, strict=True)]
    return (_table if columns[0].reading.sheet.people == "columns" else _poll)(columns)


def _across(role: Role, columns: list[Series]) -> list[str]:
    """The texts of the row that has this role, if one has."""
    sheet = columns[0].reading.sheet
    row = next((row for row in sheet.rows if sheet.role(row.line) == role), None)
    return list(map(row.field, range(len(columns)))) if row else []


def _table(columns: list[Series]) -> Grid:
    labels, ends = labels_and_ends(columns)
    people, roles = having(columns, "person"), list(map(labels.reading.sheet.role, labels.lines))
    if not (cells := [k for k, role in enumerate(roles) if role == "cell"]):
        raise FileError(f"{labels.reading.at(labels.reading.sheet.top)}: there are totals but no cells")
    labels, rows = labels.pick(cells), [(k, role) for k, role in enumerate(roles) if role in TERMS]
    apart = len(having(columns, "cell")) > 1 or not kinds.mostly(dates.is_date, labels)
    return Grid(
        layout="a column for each person",
        labels=labels,
        ends=ends and ends.pick(cells),
        people=[each.pick(cells) for each in people],
        question="" if ends else labels.heading,
        terms=terms_of((term, each.heading, each, k) for k, term in rows for each in people),
        table=True,
        ticks=apart and not ends and kinds.mostly(_day_and_time, labels),
    )


def _day_and_time(label: str) -> bool:
    """As When2meet's labels have."""
    return bool((found := times.when(label)) and found.day and (found.start is not None or ":" in found.day))


def _poll(columns: list[Series]) -> Grid:
    names, reading = joined_names(columns), columns[0].reading
    line = reading.sheet.top
    if not (cells := having(columns, "cell")):
        raise FileError(
            f"{reading.at(line)}: no column holds numbers, or words such as yes and no; give each cell "
            "a column of its own, or say with --word what the answers count as"
        )
    if grids := rival_questions(cells := _ticked_boxes(cells) or cells):
        cells = list(map(_ticks_as_question, cells))
    places, headings = [int(each.home.split()[1]) for each in cells], [each.heading for each in cells]
    (question, texts), ends = _labels(headings), _across("end", columns)
    corner = "" if kinds.heads_names(names.heading) or "?" in names.heading else names.heading
    labels = Series(corner * (names.word in words.CELLS), "", texts, [line] * len(cells), places, reading)
    rows = {k: at for k, at in enumerate(names.lines) if reading.sheet.role(at) == "person"}

    def person(k: int) -> Series:
        answers, lines = [each.fields[k] for each in cells], [rows[k]] * len(cells)
        return Series(names.fields[k], reading.home(rows[k]), answers, lines, headings, reading)

    return Grid(
        layout="a row for each person",
        labels=labels,
        ends=replace(labels, fields=[ends[place - 1] for place in places]) if ends else None,
        people=list(map(person, rows)),
        question="" if grids else question or corner,
        terms=terms_of((c.role, names.fields[k], c, k) for c in having(columns, *TERMS) for k in rows),
        grids=grids,
    )


def _without_second_answers(grid: Grid) -> Grid:
    """People send a form again to change their answers, but two may also share a name."""
    seen: dict[str, Series] = {}
    for person in grid.people:
        if (first := seen.setdefault(person.heading.casefold() or person.home, person)) is not person:
            fault = f"have the name {quote(person.heading)}; give each person their own, or"
            person.reading.ask_which(first.lines[0], person.lines[0], fault)
    return replace(grid, people=list(seen.values()))


def _ticked_boxes(columns: list[Series]) -> list[Series]:
    """A grid of boxes has `Morning, Evening` under `[Monday]`. Each box then gets a column of its own."""
    ticked = {each: list(map(words.items, each.fields)) for each in columns}
    written = {box: None for lists in ticked.values() for each in lists for box in each}
    said = [box for box in written if box.lower() not in ("", "none")]
    boxes = [box for box in said if vote(box, columns[0].reading) not in (NO, BLANK)]
    headed = all(kinds.heads_cell(each.heading) for each in columns)
    if not (headed and boxes and all(map(times.names_a_cell, boxes))):
        return []
    if len(boxes) * len(columns) > MAX_COLUMNS:
        raise too_large(f"{MAX_COLUMNS:,} boxes to tick")
    found = []
    for column in columns:
        question, row = question_and_label(column.heading)
        for box in times.in_natural_order(boxes):
            fields = [LISTED if box in each else "" for each in ticked[column]]
            label = times.joined([box, row] if keyword(row) in words.DAY_PARTS else [row, box])
            found.append(replace(column, heading=f"{question} [{label}]", fields=fields))
    return found


def rival_questions(cells: list[Series]) -> list[str]:
    """The questions of a form that asks about the same cells twice, as `Would like` and `Cannot do`."""
    asked = dict.fromkeys(question_and_label(each.heading) for each in cells)
    questions = list(dict.fromkeys(question for question, _ in asked))
    rivals = len({label for _, label in asked}) < len(asked) and not all(map(times.names_a_cell, questions))
    return questions if rivals else []


def _ticks_as_question(column: Series) -> Series:
    """The question becomes a word, so that the caller can say what a tick under it counts as."""
    question, plain = question_and_label(column.heading)[0], replace(column.reading, words={})
    said = {YES: question, CROSS: question, NO: ""}
    return replace(column, fields=[said.get(str(vote(text, plain)), text) for text in column.fields])


def _labels(headings: list[str]) -> tuple[str, list[str]]:
    """What was asked, and each column's own part of its heading."""
    asked = list(map(question_and_label, headings))
    questions = list(dict.fromkeys(question for question, _ in asked if question))
    if len(questions) > 1 and all(map(times.names_a_cell, questions)):
        ordered = (sorted(each, key=lambda part: keyword(part) in words.DAY_PARTS) for each in asked)
        return "", list(map(times.joined, ordered))
    labels = [label for _, label in asked]
    # Microsoft Forms and others put the question before each label, without brackets.
    first = found[0] if labels[1:] and (found := _QUESTION_FIRST.match(labels[0][:300])) else ""
    shared = first and all(label.startswith(first) and label != first for label in labels)
    if shared and not times.names_a_cell(first.strip(" -")):
        return first, [label.removeprefix(first) for label in labels]
    return " ".join(questions), labels
