"""Valuations from files: sheets in CSV, TSV, xlsx, xls or ods, or named families in JSON or TOML.

A sheet is read in four stages, each a package:

    fields     bytes become rows of fields
    detection  proposes the sheet's `description`: the role of each row and column that the caller gave none
    layout     follows the description to each person's answers, beside the labels of what they answered for
    meaning    labels become a cake, and answers become valuations

As in CSV, a field is what stands in one row and one column. A cell is always the cake's, except in messages.

No stage guesses silently. It leaves a note, or asks, and names the option that settles the doubt.
"""

import os
import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path, PurePath
from typing import Any

from ..installation import require

# ruff: noqa: E402 - the check comes before the imports that would fail without a word of the extra
require("files", "Reading a file", "pydantic")

from pydantic import ValidationError

from ..cake import Cake
from ..cake.timeline import DAY, on_the_clock
from ..cake.words import counted
from .detection import propose
from .families import read_families
from .fields.encoding import decode
from .fields.rows import Row, split
from .fields.votes import given_words
from .layout import gather
from .meaning import in_whole_cells, interpret
from .options import DateOrder, DecimalMark, Options
from .reading import (
    MAX_BYTES,
    MAX_TITLE_LENGTH,
    MAX_UNPACKED_BYTES,
    MIB,
    FileError,
    FileValuations,
    Reading,
    listed,
    printable,
    tidy,
    too_large,
)

__all__ = ["DateOrder", "DecimalMark", "FileError", "FileValuations", "Options", "Problem", "load", "parse"]

Problem = FileValuations
"""Its name in earlier releases. Elsewhere a problem is what a protocol is given."""

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK\x03\x04"
_NAMES_SHOWN = 30


def load(path: str | os.PathLike[str], **keywords: Any) -> FileValuations:
    """Read a file of valuations, or raise `FileError`. The keywords are the fields of `Options`.

    But for `whole_cells` and `burden` they are needed only where the file leaves a doubt, and the error or a
    note then says which to give.
    """
    try:
        options = Options(**keywords)
    except ValidationError as error:
        fault = error.errors()[0]
        raise FileError(f"{fault['loc'][0]}: {fault['msg'].removeprefix('Value error, ')}") from None
    path = Path(path)
    try:
        return parse(_read(path), path.name, options)
    except FileError as error:
        error.args = (f"{printable(str(path), 300)}: {error}",)
        raise


def parse(
    data: bytes, name: str, options: Options, *, max_unpacked: int = MAX_UNPACKED_BYTES
) -> FileValuations:
    """Like `load`, for a file in memory. Of its name, only the ending matters."""
    reading = Reading(options, max_unpacked, given_words(options.word))
    try:
        problem = _interpreted(_content(data, PurePath(name).suffix.lower(), reading), reading)
        if reading.questions:
            raise FileError
    except FileError as error:
        # The questions so far are asked together with whatever stopped the reading.
        doubts = [*reading.questions, *(each for each in error.doubts if each not in reading.questions)]
        fault = FileError("" if error.doubts else error, *doubts) if reading.questions else error
        fault.sheet = reading.sheet
        raise fault from None
    notes = tuple(dict.fromkeys(reading.notes))
    return replace(problem, notes=notes, doubts=tuple(reading.doubts), sheet=reading.sheet)


def _interpreted(content: list[Row] | FileValuations, reading: Reading) -> FileValuations:
    if isinstance(content, FileValuations):
        _check_names_given(reading)
        cake = in_whole_cells(content.cake, content.cells) if reading.options.whole_cells else content.cake
        return replace(content, cake=cake, summary=_summary(replace(content, cake=cake), "named families"))
    propose(content, reading)
    found = gather(reading)
    _check_names_given(reading)
    top = [field for field in content[0].fields if field != ""]
    titled = len(top) == 1 and not top[0].startswith("#") and reading.sheet.top > content[0].line
    problem = interpret(found, printable(top[0], MAX_TITLE_LENGTH) if titled else "", reading)
    return replace(problem, summary=_summary(problem, found.layout))


def _check_names_given(reading: Reading) -> None:
    options = reading.options
    named = [*options.leave_out, *options.keep, *(entry.rpartition("=")[0] for entry in options.role)]
    if unknown := [what for what in named if tidy(what).casefold() not in reading.found]:
        raise FileError(f"found no row or column {listed(unknown)}")
    if out := [what for what in named if reading.given(tidy(what)) == "left-out"]:
        reading.notes.append(f"left out, as asked: {listed(out)}")


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise FileError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MAX_BYTES:
        raise too_large(f"{MAX_BYTES // MIB} MiB")
    return data


def _content(data: bytes, suffix: str, reading: Reading) -> list[Row] | FileValuations:
    """The rows of a sheet. Named families need no further stage."""
    if data.startswith((_OLD_OFFICE, _ZIP)):
        require("files", "Reading a workbook", "openpyxl", "python_calamine")
        from .fields.workbook import read_sheet  # openpyxl is slow to import.

        return read_sheet(data, reading)
    if reading.options.sheet is not None:
        raise FileError("--sheet is for xlsx, xls and ods workbooks, and this is not one")
    text = decode(data, reading.options.encoding, reading)
    if not text.strip():
        raise FileError("the file is empty")
    if suffix in (".json", ".toml") or (suffix not in (".csv", ".tsv") and text.lstrip()[0] in "[{"):
        return read_families(text, toml=suffix == ".toml")
    return split(text, reading)


def _cell_noun(cake: Cake, cells: int) -> str:
    """What people call the file's cells."""
    spans = cake.spans() or cake.stretches([(0, 1 / cells)])
    # By the wall clock, so that a day on which the clocks change is still a day.
    days = {on_the_clock(a, b) / DAY for a, b in spans if isinstance(a, datetime) and isinstance(b, datetime)}
    nouns = {"part": not days, "day": days == {1}, "week": days == {7}, "slot": max(days, default=0) < 1}
    return next(filter(nouns.get, nouns), "period")


def _summary(problem: FileValuations, layout: str) -> str:
    names, cake = list(problem.valuations), problem.cake
    people = "1 person" if len(names) == 1 else f"{len(names)} people"
    shown = ", ".join(names[:_NAMES_SHOWN]) + ", …" * (len(names) > _NAMES_SHOWN)
    # A cake that ends with the 10th is shown up to the 11th.
    extent = re.sub(r" to (?=\d+ [A-Z][a-z]+ \d{4}$)", " to the start of ", cake.piece(0, 1))
    extent = f"{cake.labels[0]} to {cake.labels[-1]}" if cake.labels else extent
    extent += f", each with the posts {listed(problem.posts)}" * bool(problem.posts)
    cells = counted(problem.cells, _cell_noun(cake, problem.cells)) if problem.cells else "a cake"
    return f"read as {layout}: {people} ({shown}) and {cells}, from {extent}"
