"""A sheet with what each part of it was read as, for a page or a terminal to colour."""

from pydantic import BaseModel

from ripplecut.client.files.description import COLUMN_ROLES, ROW_ROLES, Description, Role
from ripplecut.client.files.fields.numbers import is_number
from ripplecut.client.files.fields.rows import Row
from ripplecut.client.files.options import People
from ripplecut.client.files.reading import printable
from ripplecut.client.files.words import question_and_label

_MOST_LINES, _MOST_CELLS, _LAST, _LONGEST = 400, 8000, 3, 120
_MOST_WORDS = 40
_ANSWERING = {"rows": ("cell",), "columns": ("person",), "listed": ("answer", "choice")}


class Line(BaseModel):
    """A row or a column."""

    place: str
    """As the option `role` names it."""
    role: Role


class Cells(Line):
    texts: list[str]
    kinds: list[str]
    """For each text a role, or for an answer in words `yes`, `if-need-be`, `no` or `unknown`."""


class Picture(BaseModel):
    people: People
    columns: list[Line]
    rows: list[Cells]
    whole: bool
    """Of a large sheet only the first and the last rows and columns are here."""
    words: dict[str, str | float | None]
    row_roles: tuple[Role, ...]
    column_roles: tuple[Role, ...]
    """The roles that they can be given."""


def picture(sheet: Description | None) -> Picture | None:
    if not sheet or not sheet.rows:
        return None
    width = max(len(row.fields) for row in sheet.rows)
    columns = {
        k: Line(place=f"column {k + 1}", role=sheet.role(f"column {k + 1}"))
        for k in _shown(width, _MOST_LINES)
    }
    rows = [sheet.rows[k] for k in _shown(len(sheet.rows), min(_MOST_LINES, _MOST_CELLS // len(columns)))]
    words = {
        word: said.replace(" ", "-") if isinstance(said, str) else said for word, said in sheet.words.items()
    }

    top = [row for row in sheet.rows if sheet.role(row.line) == "heading"]
    questions = {k: [question_and_label(row.field(k))[0] or row.field(k) for row in top] for k in columns}

    def kind(row: Row, k: int) -> str:
        across, down = sheet.role(row.line), columns[k].role
        if "left-out" in (across, down) or across in ("post", "end"):
            return "left-out" if down == "left-out" else across
        if across in ("share", "most"):
            return across
        if across == "heading" or down not in _ANSWERING[sheet.people]:
            return down
        # Where a question stands as the word for its ticks, they have its colour.
        text = row.field(k)
        asked = (words[each] for each in questions[k] if text and each in words and not is_number(each))
        said = words.get(text, next(asked, 0))
        return said if isinstance(said, str) else "unknown" if said is None else "answer"

    return Picture(
        people=sheet.people,
        columns=list(columns.values()),
        rows=[
            Cells(
                place=sheet.home(row.line),
                role=sheet.role(row.line),
                texts=[printable(row.field(k), _LONGEST) for k in columns],
                kinds=[kind(row, k) for k in columns],
            )
            for row in rows
        ],
        whole=len(rows) == len(sheet.rows) and len(columns) == width,
        words=dict(list(words.items())[:_MOST_WORDS]),
        row_roles=ROW_ROLES[sheet.people],
        column_roles=COLUMN_ROLES[sheet.people],
    )


def _shown(count: int, most: int) -> list[int]:
    """Totals come last, so the end is shown too."""
    return [k for k in range(count) if k < most - _LAST or k >= count - _LAST]
