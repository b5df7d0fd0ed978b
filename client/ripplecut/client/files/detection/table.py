"""The table: a row for each cell, with its label in one column or two, and a column for each person."""

from .. import words
from ..fields import dates
from ..fields.numbers import is_number, is_numeric, unit_of
from ..fields.series import SAMPLE, Series, having, headed
from ..fields.votes import CROSS, MAYBE, YES, vote
from ..layout.kinds import counts_up, kind, mostly, repeats
from ..layout.labels import labels_and_ends
from ..options import choice
from ..reading import quote
from .sheet import Sheet, as_most, propose_labels, propose_post, ungiven


def propose(sheet: Sheet) -> None:
    sheet.settle("columns")
    columns = sheet.columns
    main = _label_column(having(columns, "cell") or ungiven(columns) or columns)
    propose_labels([main, *columns], columns)
    propose_people(sheet)
    for early in having(columns[: columns.index(main)], "person"):
        if early.heading and not early.given and kind(early) == "numbers" and not counts_up(early):
            note = f"the labels are in {main.home}, so {quote(early.heading)} counts as a person"
            sheet.reading.notes.append(note)


def propose_people(sheet: Sheet) -> None:
    """All the columns that do not say which cell a row is."""
    labels, ends = labels_and_ends(columns := sheet.columns)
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
            reading.sheet.roles[home] = "left-out"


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
