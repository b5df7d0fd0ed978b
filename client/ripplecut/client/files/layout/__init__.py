"""The second stage: which rows and columns are people, which are cells, and which are neither.

`headings` finds the header and `orientation` the side with the people. One of `ranges`, `long_form`, `polls`
and `table` then gathers each person's answers, and `sifting` and `lookalikes` take out tallies and flags.
"""

from ..cells.rows import Row
from ..problem import MAX_TITLE_LENGTH, FileError, Reading, printable
from . import headings, long_form, orientation, polls, ranges, table
from .grid import Grid, Ranges
from .sifting import sift


def arrange(rows: list[Row], reading: Reading) -> tuple[str, Grid | Ranges]:
    """The file's title, and its answers."""
    for row in rows:
        if reading.left_out(reading.home(row.line)):
            reading.notes.append(f"{reading.at(row.line)} was left out, as asked")
    rows = [row for row in rows if not reading.left_out(reading.home(row.line))]
    if not rows:
        raise FileError("every cell is empty")
    top = [cell for cell in rows[0].cells if cell != ""]
    titled = len(top) == 1 and not str(top[0]).startswith("#")
    found = _layout(rows, reading)
    title = printable(str(top[0]), MAX_TITLE_LENGTH) if titled and found.line > rows[0].line else ""
    return title, sift(found, reading) if isinstance(found, Grid) else found


def _layout(rows: list[Row], reading: Reading) -> Grid | Ranges:
    """The layouts with the surest signs come first."""
    sheet = headings.find_headings(rows, reading)
    # Forms also have a start and an end: those of filling them in.
    if (header := ranges.find_header(rows)) and not (sheet and orientation.is_form(sheet)):
        return ranges.read_ranges(header, rows, reading)
    if sheet and reading.options.people is None and (found := long_form.read_long_form(sheet, reading)):
        return found
    if sheet and orientation.rows_are_people(sheet, reading):
        return polls.read_poll(sheet, reading)
    if reading.options.people == "rows":
        raise FileError(f"{reading.at(rows[0].line)}: found no row of headings above the people")
    return table.read_table(rows, reading)
