"""The second stage: proposing what each row and column is, wherever the caller has not said.

`headings` finds the header, and `orientation` the side with the people. One of `ranges`, `lists`, `polls`
and `table` gives the roles, and `sifting` takes out tallies and flags. Later stages see only the roles.
"""

from ..fields.rows import Row
from ..fields.series import headed
from ..reading import FileError, Reading
from . import lists, orientation, polls, ranges, table
from .headings import find_headings
from .sheet import Sheet, as_role, ungiven
from .sifting import sift


def propose(rows: list[Row], reading: Reading) -> None:
    """Fill in `reading.sheet`."""
    reading.sheet.rows = rows
    given = {row.line: reading.given(reading.home(row.line)) for row in rows}
    reading.sheet.roles = {reading.home(line): role for line, role in given.items() if role}
    rows = [row for row in rows if given[row.line] != "left-out"]
    if not rows:
        raise FileError("every cell is empty")
    stack = [row for row in rows if given[row.line] == "heading"]
    sheet = Sheet(stack, rows, reading) if stack else find_headings(rows, reading)
    people = reading.options.people
    # Forms also have a start and an end: those of filling them in.
    spanned = ranges.find_header([sheet.header] if sheet and stack else rows, reading)
    if spanned and not (sheet and orientation.is_form(sheet)):
        ranges.propose(sheet := Sheet(stack or [spanned], rows, reading))
    elif sheet and people in (None, "listed") and lists.propose(sheet):
        pass
    elif sheet and (people or orientation.people_of(sheet)) == "rows":
        polls.propose(sheet)
    elif people in ("rows", "listed"):
        raise FileError(f"{reading.at(rows[0].line)}: found no row of headings; give one the role heading")
    else:
        if not (sheet and (stack or "post" in given.values())):
            sheet = Sheet([table.find_header(rows, reading)], rows, reading)
        table.propose(sheet)
    if reading.sheet.people != "listed":
        sift(reading)
    for each in headed(ungiven(sheet.columns), {"post"}):
        reading.assume(f"{each.name} was not read as posts within each cell", as_role(each, "post"))
