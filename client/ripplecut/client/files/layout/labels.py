"""One heading from several rows, and one label or name from several columns."""

from dataclasses import replace

from .. import words
from ..fields import dates, times
from ..fields.numbers import is_number
from ..fields.rows import Row
from ..fields.series import Series, having
from ..reading import FileError, Reading, quote
from ..words import keyword
from . import kinds


def with_dates(row: Row, reading: Reading) -> Row:
    """Headings that are dates which lost their format."""
    moments = {text: dates.encoded(text) for text in row.fields if is_number(text)}
    written = {text: dates.iso(at) for text, at in moments.items() if at}
    if len(written) < 2 or len(written) < len(moments):
        return row
    text, date = next(iter(written.items()))
    reading.notes.append(f"{reading.at(row.line)}: {quote(text)} was read as the date {date}")
    return Row(row.line, [written.get(field, field) for field in row.fields])


def joined_headings(stack: list[Row]) -> Row:
    if len(stack) == 1:
        return stack[0]
    headings, spanning = [], [""] * len(stack)
    for column in range(max(len(row.fields) for row in stack)):
        own = [row.field(column) for row in stack]
        top = next((k for k, text in enumerate(own) if text), len(own))
        # A merged heading is stored in its first column, and holds until the next one in its row or above.
        spanning = [*spanning[:top], *own[top:]] if top < len(own) else [""] * len(own)
        alone = top < len(own) and kinds.stands_alone(own[top])
        headings.append(own[top] if alone else times.joined(spanning))
        if all(map(kinds.is_caption, own)) and top < len(own) and keyword(own[top]) not in words.DAY_PARTS:
            headings[-1] = next((text for text in own if kinds.heads_names(text)), own[top])
            spanning = [""] * len(stack)
    return Row(stack[-1].line, list(headings))


def filled(texts: list[str]) -> list[str]:
    """What is written once holds for the blanks after it."""
    before = ""
    return [before := text or before for text in texts]


def joined_labels(columns: list[Series]) -> Series:
    """One label for each row, with its day before its time."""
    *outer, inner = columns = sorted(columns, key=kinds.within_day) if columns[1:] else columns
    if not outer:
        return inner
    firsts = _spelled(outer[0])
    rows = zip(firsts, *(filled(_spelled(each)) for each in outer), _spelled(inner), strict=True)
    labels = [
        first or parts[-1] if kinds.stands_alone(parts[-1]) or not parts[-1] else times.joined(parts)
        for first, *parts in rows
    ]
    return replace(columns[0], fields=labels)


def _spelled(column: Series) -> list[str]:
    """A bare number needs its heading: 9 under `hour` is 9:00, and 2 under `week` is week 2."""
    hours = column.word in words.HOURS
    return [
        (f"{text}:00" if hours else f"{column.heading} {text}") if text.isdecimal() else text
        for text in dates.with_format(column).fields
    ]


def labels_and_ends(columns: list[Series]) -> tuple[Series, Series | None]:
    """What cell each row is about, or else where its stretch starts and ends."""
    cells, starts, ends = (having(columns, role) for role in ("cell", "start", "end"))
    if starts and ends:
        return replace(starts[0], fields=joined_labels([*cells, *starts]).fields), joined_labels(ends)
    if starts or ends or not cells:
        raise FileError("one column must have the role cell, or two the roles start and end")
    return joined_labels(cells), None


def joined_names(columns: list[Series]) -> Series:
    parts = sorted(having(columns, "person"), key=lambda each: each.word not in words.FIRST_NAMES)
    if not parts:
        raise FileError(
            "no column holds the people's names; add one headed Name, or give one the role person"
        )
    rows = zip(*(each.fields for each in parts), strict=True)
    return replace(parts[0], fields=[" ".join(filter(None, row)) for row in rows])
