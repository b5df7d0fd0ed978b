"""The third stage: each person's answers, taken from the sheet as its description says."""

from ..description import COLUMN_ROLES, ROW_ROLES
from ..fields.series import Series, columns_under
from ..reading import FileError, Reading
from .grid import Grid, Ranges
from .labels import joined_headings, with_dates
from .lists import read_list
from .wide import read_wide


def gather(reading: Reading) -> Grid | Ranges:
    return (read_list if reading.sheet.people == "listed" else read_wide)(described(reading))


def described(reading: Reading) -> list[Series]:
    """Every column under its heading."""
    sheet = reading.sheet
    for place, role in sheet.roles.items():
        if role not in (known := (COLUMN_ROLES if place.startswith("column") else ROW_ROLES)[sheet.people]):
            raise FileError(f"with --people {sheet.people}, {place} can be {', '.join(known)}, not {role}")
    if not (stack := [row for row in sheet.rows if sheet.role(row.line) == "heading"]):
        raise FileError("one row must have the role heading")
    header = joined_headings([with_dates(row, reading) for row in stack] if sheet.people == "rows" else stack)
    # Rows that are left out stay for now, since a day that is written on one holds for those below it.
    body = [row for row in sheet.rows if row.line > header.line or sheet.role(row.line) in ("share", "most")]
    width = max(len(row.fields) for row in sheet.rows if sheet.role(row.line) != "left-out")
    return columns_under(header, width, body, reading)
