"""The options that settle what a valuation file leaves in doubt, for every command that reads one."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from ripplecut.client.files import FileError, FileValuations, load
from ripplecut.client.files.description import Description
from ripplecut.client.files.options import DateOrder, DecimalMark, LastDay, People

from ...display.sheet import picture
from ..common import err, fail
from ..render.terminal import say
from .file_picture import show_sheet
from .groups import option_group


def _option(flag: str, text: str, metavar: str | None = None) -> Any:
    return typer.Option(flag, help=text, metavar=metavar, rich_help_panel="Reading the file")


_OPTIONS = {
    "show_sheet": Annotated[bool | None, _option("--show-sheet", "Print the sheet as it was read.")],
    "people": Annotated[People | None, _option("--people", "Whether people are rows, columns or in a list.")],
    "role": Annotated[
        list[str] | None,
        _option(
            "--role", "What a row or column is: person, cell, post, share, most, left-out...", "WHAT=ROLE"
        ),
    ],
    "word": Annotated[
        list[str] | None,
        _option("--word", "What a word or `blank` counts as: yes, if-need-be, no or a number.", "WORD=AS"),
    ],
    "ranks": Annotated[bool | None, _option("--ranks/--no-ranks", "Whether numbers are ranks, 1 the best.")],
    "last_day": Annotated[LastDay | None, _option("--last-day", "Whether a range includes its last day.")],
    "leave_out": Annotated[
        list[str] | None, _option("--leave-out", "A heading, label, name, `line 4` or `column 2`.", "WHAT")
    ],
    "keep": Annotated[
        list[str] | None, _option("--keep", "A row or column that only looks like a tally or flag.", "WHAT")
    ],
    "sheet": Annotated[str | None, _option("--sheet", "The sheet of a workbook that has several.", "NAME")],
    "encoding": Annotated[str | None, _option("--encoding", "The file's code page, such as cp1250.", "NAME")],
    "decimal": Annotated[DecimalMark | None, _option("--decimal", "The file's decimal mark.")],
    "date_order": Annotated[
        DateOrder | None, _option("--date-order", "The order of day, month and year in 01/02/2027.")
    ],
}


@dataclass(frozen=True)
class Reader:
    """Reads a file with the options that were given, and says how it was read."""

    given: dict[str, Any]
    show: bool = False

    def __call__(
        self, path: Path, *, whole_cells: bool = False, burden: bool = False, timezone: str | None = None
    ) -> FileValuations:
        try:
            problem = load(path, whole_cells=whole_cells, burden=burden, timezone=timezone, **self.given)
        except FileError as error:
            self._show(error.sheet)
            # Several doubts are easier to answer one under the other.
            fail(str(error).replace(". Also, ", ".\nAlso, "))
        self._show(problem.sheet)
        for note in (problem.summary, *problem.notes):
            say(err, f"note: {note}")
        return problem

    def _show(self, sheet: Description | None) -> None:
        if self.show and (shown := picture(sheet)):
            show_sheet(err, shown)


file_options = option_group("read", _OPTIONS, lambda given: Reader(given, given.pop("show_sheet", False)))
"""Gives a command these options in place of its parameter `read`, which then gets a `Reader`."""
