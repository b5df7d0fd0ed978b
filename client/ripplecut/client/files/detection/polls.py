"""Polls and forms: a row for each person, and a column for each cell among others that hold no answers."""

from collections import Counter

from .. import words
from ..fields import times
from ..fields.series import Series, having, names_of, without
from ..layout import kinds
from ..layout.kinds import heads_cell, kind
from ..layout.labels import joined_names
from ..layout.wide import rival_questions
from ..options import choice
from ..reading import Reading, quote
from ..words import keyword, question_and_label
from .sheet import Sheet, keep, leave_out, note_unused, propose_names, propose_post, ungiven


def propose(sheet: Sheet) -> None:
    sheet.settle("rows")
    columns, reading = [each for each in sheet.columns if each.heading or each.sample], sheet.reading
    # Nextcloud has a row `from` and a row `to`.
    for row in sheet.stack[1:]:
        if any(keyword(field) in words.ENDS for field in row.fields):
            reading.sheet.roles[reading.home(row.line)] = reading.given(reading.home(row.line)) or "end"
    if not having(columns, "person"):
        propose_names(_name_column(ungiven(columns)), columns)
    sheet.propose_rows(lambda *_: "person", names := joined_names(columns))
    propose_post([each for each in columns if not heads_cell(each.heading)], names)
    rest = [each for each in ungiven(columns) if each.kept or not kinds.is_detail(each)]
    sure = [each for each in rest if each.kept or kinds.stands_alone(each.heading)]
    cells, others = _cell_columns(without(rest, sure), reading)
    for each in (*sure, *cells):
        each.propose(sheet.role_of_label(each.home, each.heading))
    note_unused(without(ungiven(columns), sure, others))


def _name_column(columns: list[Series]) -> Series | None:
    """A form may leave its own column of names empty or anonymous, and ask for them in a question."""
    free = [each for each in columns if not heads_cell(each.heading) and each.word not in words.REMARKS]
    worded = [c for c in free if kind(c) == "text" and not kinds.mostly(times.has_figures_of_time, c)]
    named = [each for each in columns if kinds.heads_names(each.heading) and each.sample]
    known = {each: sum(map(kinds.is_given_name, each.sample)) for each in worded}
    worded.sort(key=lambda each: (kinds.is_address(each.heading), each.word not in words.ROLES, -known[each]))
    telling = [each for each in (*named, *worded) if len(each.sample) == 1 or len(set(each.sample)) > 1]
    first = [each for each in columns[:1] if not times.has_figures_of_time(each.heading)]
    found = next(iter(telling or [*filter(kinds.is_id, free)] or named or first), None)
    if found and found not in named and found.heading:
        found.reading.notes.append(f"the people's names were taken from {found.name}")
    return found


def _cell_columns(columns: list[Series], reading: Reading) -> tuple[list[Series], list[Series]]:
    """The columns of answers about the cells, and those that answer other questions."""
    cells = _one_question([each for each in columns if heads_cell(each.heading)], reading)
    said = Counter(text for each in columns for text in set(each.sample))
    shared = [c for c in columns if any(said[text] > 1 for text in c.sample) and not kinds.holds_cells(c)]
    others = [each for each in without(columns, cells) if kind(each) != "text" or each in shared]
    asked = [each for each in others if each.heading.endswith("?")]
    days = all((times.when if cells[2:] else times.weekday)(each.heading) is not None for each in cells)
    if len(cells) < 2 or not (len(cells) >= len(others) or days or "[" in cells[0].heading):
        # Beside Attic and Loft, `How many nights?` is another question.
        more = without(others, asked) if len(cells) + len(others) > 2 * len(asked) else others
        if cells[1:] and more:
            reading.assume(f"{names_of(more)} were taken as cells too", leave_out(*more))
        cells, others = cells + more, without(others, more)
    # Beside dates or a grid, all else is another question. Beside Week 1 and Week 2 it may be a cell.
    evident = all(times.has_figures_of_time(each.heading) or "[" in each.heading for each in cells)
    held = set() if evident else set(map(kind, cells))
    unsure = [each for each in without(others, asked) if kind(each) in held and each.sample]
    for each in without(others, unsure):
        reading.assume(f"{each.name} was left out, since it is not headed like the cells", keep(each))
    if unsure:
        question = f"the cells are headed like {quote(cells[0].heading)}, unlike {names_of(unsure)}:"
        reading.ask(question, keep(*unsure), leave_out(*unsure))
    return cells, others


def _one_question(columns: list[Series], reading: Reading) -> list[Series]:
    """Of a form with several grids, those about the cells."""
    asked = {each: question_and_label(each.heading) for each in columns}
    questions = list(dict.fromkeys(question for question, _ in asked.values()))
    if len(questions) < 2 or all(map(times.names_a_cell, questions)):
        return columns
    timed = {question for question, label in asked.values() if times.names_a_cell(label)}
    about = [each for each in columns if asked[each][0] in timed or not timed]
    # Ticks in two grids about the same cells can be combined, and ratings cannot.
    if "numbers" not in map(kind, about) if rival_questions(about) else timed:
        return about
    choices = (choice(f"use {quote(one)}", leave_out=[q for q in questions if q != one]) for one in questions)
    reading.ask("the form has several grids of answers, and only one can be divided by:", *choices)
    return [each for each in columns if asked[each][0] == questions[0]]
