"""Polls and forms: a row for each person, and a column for each cell among others that hold no answers."""

import re
from collections import Counter
from dataclasses import replace

from .. import words
from ..cells import times
from ..cells.series import Series
from ..cells.votes import LISTED
from ..options import choice
from ..problem import MAX_COLUMNS, FileError, Reading, listed, quote, too_large, undecided
from ..words import keyword
from . import kinds
from .grid import Grid
from .headings import BRACKETED, Sheet, heads_cell, is_detail, question_and_label, stands_alone
from .kinds import kind
from .owners import joined_names, name_parts

_QUESTION_FIRST = re.compile(r".*?[^\W\d](?: ?[?:]\.?|\.| -) ?")


def read_poll(sheet: Sheet, reading: Reading) -> Grid:
    columns = sheet.whole()
    numbers = {each: k + 1 for k, each in enumerate(columns)}
    for each in columns:
        if reading.left_out(each.heading, each.home, question_and_label(each.heading)[0]):
            reading.notes.append(f"{each.name} was left out, as asked")
            del numbers[each]
    columns = [each for each in numbers if each.heading or each.sample]
    parts = _name_columns(columns, reading)
    cells = _cell_columns([each for each in columns if each not in parts], sheet, reading)
    places = [numbers[each] for each in cells]
    if boxes := _ticked_boxes(cells):
        cells, places = [box for _, box in boxes], [numbers[column] for column, _ in boxes]
    question, labels = _labels(cells)
    names, headings = joined_names(parts), [each.heading for each in cells]
    people = [
        Series(
            names.texts[k] or _tally_in(columns[0].texts[k]),
            reading.home(line),
            [each.cells[k] for each in cells],
            [line] * len(cells),
            headings,
            reading,
        )
        for k, line in enumerate(names.lines)
    ]
    _check_for_second_answers(people, reading)
    corner = "" if kinds.heads_names(parts[0].heading) or "?" in parts[0].heading else parts[0].heading
    heading = corner if keyword(corner) in words.CELLS else ""
    return Grid(
        layout="a row for each person",
        line=sheet.line,
        labels=Series(heading, "", labels, [sheet.header.line] * len(cells), places, reading),
        people=people,
        question=question or corner,
    )


def _tally_in(text: str) -> str:
    """A row of totals has its word in the first column, whichever has the names."""
    return text if kinds.is_tally(text, among_people=True) else ""


def _check_for_second_answers(people: list[Series], reading: Reading) -> None:
    """People send a form again to change their answers, but two may also share a name."""
    seen: dict[str, Series] = {}
    for person in people:
        first = seen.setdefault(person.heading.casefold(), person)
        if first is not person and person.heading and not reading.left_out(person.heading):
            lines = reading.between(first.lines[0], "and", person.lines[0])
            raise undecided(
                f"{lines} both have the name {quote(person.heading)}; give each person their own, or",
                *(choice(f"leave out {each.home}", leave_out=[each.home]) for each in (first, person)),
            )


def _ticked_boxes(columns: list[Series]) -> list[tuple[Series, Series]]:
    """A grid of boxes has `Morning, Evening` under `[Monday]`. Each box then gets a column of its own."""
    grid = [each for each in columns if not stands_alone(each.heading)]
    ticked = {each: [re.split(r" ?[,;] ?", text) for text in each.texts] for each in grid}
    boxes = {box: None for lists in ticked.values() for each in lists for box in each if box}
    if (
        not boxes
        or not all(question_and_label(each.heading)[0] for each in grid)
        or not all(map(times.names_a_cell, boxes))
    ):
        return []
    if len(boxes) * len(grid) > MAX_COLUMNS:
        raise too_large(f"{MAX_COLUMNS:,} boxes to tick")
    found = [(each, each) for each in columns if each not in grid]
    for column in grid:
        question, row = question_and_label(column.heading)
        for box in times.in_natural_order(list(boxes)):
            cells = [LISTED if box in each else "" for each in ticked[column]]
            label = times.joined([box, row] if keyword(row) in words.DAY_PARTS else [row, box])
            found.append((column, replace(column, heading=f"{question} [{label}]", cells=cells)))
    return found


def _name_columns(columns: list[Series], reading: Reading) -> list[Series]:
    """A form may leave its own column of names empty or anonymous, and ask for them in a question."""

    def telling(column: Series) -> bool:
        return bool(column.sample) and not (len(column.sample) > 1 and len(set(column.sample)) == 1)

    if parts := name_parts(columns):
        return parts
    free = [each for each in columns if not heads_cell(each.heading) and not kinds.is_remark(each.heading)]
    worded = [
        each for each in free if kind(each) == "text" and not kinds.mostly(times.has_figures_of_time, each)
    ]
    named = [each for each in columns if kinds.heads_names(each.heading) and each.sample]
    usable = [each for each in (*named, *sorted(worded, key=_unlike_names)) if telling(each)]
    numbered = [each for each in free if keyword(each.heading) in words.IDS or kinds.counts_up(each)]
    if not (found := usable or numbered or named or [each for each in columns[:1] if kind(each) == "text"]):
        raise FileError("no column holds the people's names; add one headed Name")
    if found[0] not in named and found[0].heading:
        reading.notes.append(f"the people's names were taken from {found[0].name}")
    return found[:1]


def _unlike_names(column: Series) -> tuple[bool, bool, int]:
    known = sum(map(kinds.is_given_name, column.sample))
    return kinds.is_address(column.heading), keyword(column.heading) not in words.ROLES, -known


def _cell_columns(columns: list[Series], sheet: Sheet, reading: Reading) -> list[Series]:
    """The columns of answers, with any tallies and entitlements, which `sift` takes out later."""
    sure = [each for each in columns if each.kept]
    rest = [each for each in columns if each not in sure and not is_detail(each)]
    later = [each for each in rest if stands_alone(each.heading)]
    named = _one_question([each for each in rest if each not in later and heads_cell(each.heading)], reading)
    unnamed = [each for each in rest if each not in later and each not in named]
    said = Counter(text for each in rest for text in set(each.sample))
    odd = [
        each
        for each in unnamed
        if kind(each) != "text"
        or (any(said[text] > 1 for text in each.sample) and not kinds.holds_cells(each))
    ]
    if len(named) > 1 and (
        len(named) >= len(odd) or any(BRACKETED.fullmatch(each.heading) for each in named)
    ):
        _leave_out_other_questions(odd, named, reading)
        sure += named
    else:
        # Beside Attic and Loft, `How many nights?` is another question.
        asked = [each for each in odd if each.heading.endswith("?")]
        asked = asked if len(named) + len(odd) > 2 * len(asked) else []
        _leave_out_other_questions(asked, [], reading)
        sure, odd = sure + named + [each for each in odd if each not in asked], asked
    if not sure:
        raise FileError(
            f"{reading.at(sheet.line)}: no column holds numbers, or words such as yes and no; give each cell "
            "a column of its own, or say with --word what the answers count as"
        )
    if details := [each.heading for each in columns if each not in (*sure, *later, *odd)]:
        reading.notes.append(f"left out, since they hold no answers: {listed(details)}")
    return [each for each in columns if each in sure or each in later]


def _leave_out_other_questions(odd: list[Series], cells: list[Series], reading: Reading) -> None:
    """Beside dates or a grid, all else is another question. Beside Week 1 and Week 2 it may be a cell."""
    evident = all(times.has_figures_of_time(each.heading) or "[" in each.heading for each in cells)
    held = {"blank", *map(kind, cells)}
    for each in odd:
        keep = choice("take it as a cell", keep=[each.handle])
        if evident or each.heading.endswith("?") or kind(each) not in held or not each.sample:
            reading.assume(f"{each.name} was left out, since it is not headed like the cells", keep)
        else:
            leave = choice("leave it out", leave_out=[each.handle])
            raise undecided(f"{each.name} is not headed like {quote(cells[0].heading)}:", keep, leave)


def _one_question(columns: list[Series], reading: Reading) -> list[Series]:
    """Of a form with several grids, the one about the cells, or all if each is about some of them."""
    asked = [question_and_label(each.heading) for each in columns]
    questions = list(dict.fromkeys(question for question, _ in asked))
    if len(questions) < 2 or all(map(times.names_a_cell, questions)):
        return columns
    about = [each for each, (_, label) in zip(columns, asked, strict=True) if times.names_a_cell(label)]
    if about and len({question_and_label(each.heading)[1] for each in about}) == len(about):
        return about
    raise undecided(
        "the form has several grids of answers, and only one can be divided by:",
        *(
            choice(f"use {quote(question)}", leave_out=[other for other in questions if other != question])
            for question in questions
        ),
    )


def _labels(cells: list[Series]) -> tuple[str, list[str]]:
    """What was asked, and each column's own part of its heading."""
    asked = [question_and_label(each.heading) for each in cells]
    questions = list(dict.fromkeys(question for question, _ in asked if question))
    if len(questions) > 1 and all(map(times.names_a_cell, questions)):
        return "", [
            times.joined(sorted(parts, key=lambda part: keyword(part) in words.DAY_PARTS)) for parts in asked
        ]
    labels = [label for _, label in asked]
    # Microsoft Forms and others put the question before each label, without brackets.
    own = [label for label in labels if not stands_alone(label)]
    shared = _QUESTION_FIRST.match(own[0][:300]) if len(own) > 1 else None
    if (
        shared
        and not times.names_a_cell(shared[0].strip(" -"))
        and all(label.startswith(shared[0]) and label != shared[0] for label in own)
    ):
        return shared[0], [label.removeprefix(shared[0]) for label in labels]
    return " ".join(questions), labels
