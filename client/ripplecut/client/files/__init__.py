"""Valuations from files: segments or a table in CSV, TSV or xlsx, or named families in JSON or TOML."""

import os
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from pydantic import ValidationError

from . import segments, table
from .encoding import decode
from .families import read_families
from .options import DateOrder, DecimalMark, Options
from .problem import (
    MAX_BYTES,
    MAX_TITLE_LENGTH,
    MAX_UNPACKED_BYTES,
    MIB,
    FileError,
    NoCells,
    Problem,
    Reading,
    make_cake,
    printable,
    too_large,
)
from .rows import Row, split

__all__ = ["DateOrder", "DecimalMark", "FileError", "Options", "Problem", "load", "parse"]

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def load(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    **more: Any,
) -> Problem:
    """Read a file of valuations, or raise `FileError`. The keywords are the fields of `Options`.

    But for `whole_cells` and `burden` they are needed only where the file leaves a doubt, and the error or a
    note then says which to give.
    """
    try:
        options = Options(sheet=sheet, encoding=encoding, decimal=decimal, date_order=date_order, **more)
    except ValidationError as error:
        raise FileError(f"{error.errors()[0]['loc'][0]}: {error.errors()[0]['msg']}") from None
    path = Path(path)
    try:
        return parse(_read(path), path.name, options)
    except FileError as error:
        error.args = (f"{printable(str(path), 300)}: {error}",)
        raise


def parse(data: bytes, name: str, options: Options, *, max_unpacked: int = MAX_UNPACKED_BYTES) -> Problem:
    """Like `load`, for a file in memory. Of its name, only the ending matters."""
    reading = Reading(options, max_unpacked)
    problem = _parse(data, PurePath(name).suffix.lower(), options.sheet, options.encoding, reading)
    cake = problem.cake
    if options.whole_cells:
        if not problem.cells:
            raise NoCells("the file has no cells of its own; give their number with --cells")
        cake = make_cake(cake.model_dump() | {"cells": problem.cells}, "--whole-cells")
    summary = f"read {', '.join(problem.valuations)}: {cake.piece(0, 1)}"
    return replace(
        problem, cake=cake, summary=summary, notes=tuple(reading.notes), doubts=tuple(reading.doubts)
    )


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise FileError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MAX_BYTES:
        raise too_large(f"{MAX_BYTES // MIB} MiB")
    return data


def _parse(data: bytes, suffix: str, sheet: str | None, encoding: str | None, reading: Reading) -> Problem:
    if data.startswith(_OLD_OFFICE):
        raise FileError("this is an old xls workbook, or one with a password; save it as plain xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        from .workbook import read_sheet  # openpyxl is slow to import.

        return _from_rows(read_sheet(data, sheet, reading), reading)
    if sheet is not None:
        raise FileError("--sheet is for xlsx workbooks, and this is not one")
    text = decode(data, encoding, reading)
    if not text.strip():
        raise FileError("the file is empty")
    if suffix in (".json", ".toml") or (suffix not in (".csv", ".tsv") and text.lstrip()[0] in "[{"):
        return read_families(text, toml=suffix == ".toml")
    return _from_rows(split(text, reading), reading)


def _from_rows(rows: list[Row], reading: Reading) -> Problem:
    if not rows:
        raise FileError("every cell is empty")
    if header := segments.find_header(rows):
        problem = segments.read_segments(header, rows, reading)
    else:
        header = table.find_header(rows, reading)
        problem = table.read_table(header, rows, reading)
    top = [cell for cell in rows[0].cells if cell != ""]
    titled = rows[0] is not header and len(top) == 1 and not str(top[0]).startswith("#")
    return replace(problem, title=printable(str(top[0]), MAX_TITLE_LENGTH) if titled else "")
