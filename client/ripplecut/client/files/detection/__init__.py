"""The second stage: proposing what each row and column is, wherever the caller has not said.

`headings` finds the header, and `orientation` the side with the people. One of `ranges`, `lists`, `polls`
and `table` gives the roles, and `sifting` takes out tallies and flags. Later stages see only the roles.
"""

import math

from .. import words
from ..fields.rows import Row
from ..fields.series import headed
from ..reading import FileError, Reading
from ..words import keyword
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
    free = [row for row in rows if not given[row.line]] or rows
    header, found = (None, stack) if stack else find_headings(free, reading)
    # Doodle lists comments below the votes.
    remarks = (row.line for row in rows if not row.fields[1:] and keyword(row.field(0)) in words.REMARKS)
    end = next((line for line in remarks if line > found[-1].line), math.inf)
    poll = Sheet(found, [row for row in rows if row.line < end], reading)
    apart = (found != [header] or end < math.inf) and "post" not in given.values()
    plain = Sheet([header], rows, reading) if header and apart else poll
    people = reading.options.people
    if ranges.propose(plain) or (people in (None, "listed") and poll.body and lists.propose(poll)):
        pass
    elif poll.body and (people or orientation.people_of(poll)) == "rows":
        polls.propose(poll)
    else:
        table.propose(plain)
    if reading.sheet.people != "listed":
        sift(reading)
    for each in headed(ungiven(plain.columns), {"post"}):
        reading.assume(f"{each.name} was not read as posts within each cell", as_role(each, "post"))
