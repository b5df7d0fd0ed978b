"""What each row, column and word of a sheet is. Detection proposes this, and the caller can change all of it.

People are the sheet's `rows`, its `columns`, or `listed` in a column, beside the cell that each row is about.
A role says either what a row or column stands for, or what it holds. So where people are rows, a row with
the role `person` is someone's answers, and the column with that role holds their names.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, get_args

from .options import People

if TYPE_CHECKING:
    from .fields.rows import Row

_Usual = Literal["person", "cell", "post", "share", "most", "left-out"]
Role = Literal[_Usual, "heading", "answer", "choice", "start", "end", "end-answer"]

ROW_ROLES: dict[People, tuple[Role, ...]] = {
    "rows": ("person", "heading", "post", "end", "left-out"),
    "columns": ("cell", "heading", "post", "share", "most", "left-out"),
    "listed": ("answer", "heading", "share", "most", "left-out"),
}
COLUMN_ROLES: dict[People, tuple[Role, ...]] = {
    "rows": ("person", "cell", "post", "share", "most", "left-out"),
    "columns": ("person", "cell", "post", "start", "end", "left-out"),
    "listed": tuple(role for role in get_args(Role) if role != "heading"),
}


@dataclass
class Description:
    rows: "list[Row]" = field(default_factory=list)
    line_word: str = "line"
    """What a row is called: a line of text, or a workbook's row."""
    people: People = "columns"
    roles: dict[str, Role] = field(default_factory=dict)
    """By place, such as `line 4` or `column 2`. What is not here is left out."""
    words: dict[str, str | float | None] = field(default_factory=dict)
    """What each word among the answers counts as, if that is known."""

    @property
    def top(self) -> int:
        """The line where the headings start."""
        return next(row.line for row in self.rows if self.role(row.line) == "heading")

    def home(self, line: int) -> str:
        """A row's place, as options name it."""
        return f"{self.line_word} {line}"

    def role(self, place: str | int) -> Role:
        """A number is that of a line."""
        return self.roles.get(self.home(place) if isinstance(place, int) else place, "left-out")
