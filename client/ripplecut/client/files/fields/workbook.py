"""The rows of a workbook's one sheet of values."""

import io
import pickle
import re
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import openpyxl

from ..options import choice
from ..reading import MAX_FIELDS, MIB, FileError, Reading, quote, tidy, too_large, undecided
from .numbers import is_numeric
from .rows import Row, Stored, rows_of
from .votes import is_vote

_MAX_CHOICES = 20
# Empty rows and fields cost time too, and a few bytes can declare any number of them.
_MAX_GRID = 8 * MAX_FIELDS
_VALUE = re.compile(rb"</(?:\w{1,8}:)?(?:v|is)>")
_FORMULA = re.compile(rb"</(?:\w{1,8}:)?f>")
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_ERROR = re.compile(
    # In ods, as LibreOffice marks one and as Excel shows one.
    rb'value-type="error"|<text:p>#(?:N/A|[A-Z/0]+[!?])<'
    # In xls, a BOOLERR record that holds one, and a FORMULA record whose result is one.
    rb"|\x05\x02[\x08\x09]\0.{3}\0.{3}\x01|\x06\0.{5}\0..\x02\0[\0-\x2b]...\xff\xff",
    re.DOTALL,
)


def read_sheet(data: bytes, reading: Reading) -> list[Row]:
    """The rows of the sheet that the caller named, or else of the only visible one that holds values."""
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _sheets(data, reading.options.sheet, reading.max_unpacked)
    except FileError:
        raise
    except Exception as error:  # A damaged workbook fails anywhere in zipfile, the XML parser or openpyxl.
        raise FileError(
            f"this is no xlsx, ods or old xls workbook, or it is damaged or has a password ({quote(error)}); "
            "save it again as xlsx or CSV"
        ) from None
    tables = [name for name, rows in sheets.items() if _holds_values(rows, reading)] or list(sheets)[:1]
    offered = (tables if tables[1:] else [name for name in sheets if name not in tables])[:_MAX_CHOICES]
    choices = [choice(f"read {quote(name)}", sheet=name) for name in offered]
    if tables[1:]:
        raise undecided(f"the sheets {', '.join(map(quote, offered))} all hold values:", *choices)
    if choices:
        reading.assume(f"read the sheet {quote(tables[0])}", *choices)
    reading.sheet.line_word = "row"
    reading.line_word = f"sheet {quote(tables[0])}, row" if len(sheets) > 1 else "row"
    return sheets[tables[0]] if tables else []


def _sheets(data: bytes, wanted: str | None, max_unpacked: int) -> dict[str, list[Row]]:
    zipped = data.startswith(b"PK")
    has_formulas, stale = _survey(data, max_unpacked) if zipped else (False, False)
    if not zipped:
        return _other_sheets(data, data, wanted)
    if (content := zipfile.Path(io.BytesIO(data), "content.xml")).exists():
        return _other_sheets(data, content.read_bytes(), wanted)
    opened = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
    book, source = opened(io.BytesIO(data), data_only=True), has_formulas and opened(io.BytesIO(data))
    sheets: dict[str, list[Row]] = {}
    room = _MAX_GRID
    for name in _chosen({sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}, wanted):
        grid = dict(_grid(book[name], room))
        room -= max(grid, default=0) + sum(map(len, grid.values()))
        sheets[name] = _rows(grid, _formulas(source[name]) if source else {}, stale)
    return sheets


def _chosen(visible: dict[str, bool], wanted: str | None) -> list[str]:
    if wanted is None:
        return [name for name in visible if visible[name]]
    if chosen := [name for name in visible if tidy(name).casefold() == tidy(wanted).casefold()]:
        return chosen
    raise FileError(f"it has no sheet {quote(wanted)}, only {', '.join(map(quote, list(visible)[:20]))}")


def _other_sheets(data: bytes, unpacked: bytes, wanted: str | None) -> dict[str, list[Row]]:
    """Those of an xls or ods workbook. Calamine would give a formula's error as a blank."""
    if _ERROR.search(unpacked):
        raise FileError("a formula in it gives an error such as #N/A; mend that, or save it as xlsx or CSV")
    command = [sys.executable, "-P", str(Path(__file__).with_name("calamine.py")), str(MAX_FIELDS)]
    done = subprocess.run(command, input=data, capture_output=True, check=False)
    if done.returncode:
        if done.returncode != 1 or b"MemoryError" in done.stderr:
            raise too_large(f"{MAX_FIELDS:,} cells, counting empty ones")
        raise ValueError(done.stderr.decode(errors="replace").strip().rpartition(": ")[2])
    visible, grids = pickle.loads(done.stdout)
    return {
        name: rows_of(enumerate((list(map(_field, values)) for values in grids[name]), 1))
        for name in _chosen(visible, wanted)
    }


def _survey(data: bytes, max_unpacked: int) -> tuple[bool, bool]:
    """Refuse what is too large. Has the workbook formulas, and does it ask for them to be calculated?"""
    has_formulas, stale, fields = False, False, 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > max_unpacked:
            raise too_large(f"{max_unpacked // MIB} MiB once unpacked")
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("unknown compression")
            with archive.open(part) as stream:
                # One byte more reaches the checksum, which fails if the part understates its size.
                content = stream.read(part.file_size + 1)
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise ValueError("it declares XML entities")
            fields += sum(1 for _ in _VALUE.finditer(content))
            has_formulas |= bool(_FORMULA.search(content))
            stale |= bool(_RECALCULATE.search(content))
    if fields > MAX_FIELDS:
        raise too_large(f"{MAX_FIELDS:,} cells")
    return has_formulas, stale


def _grid(sheet: Any, room: int) -> Iterator[tuple[int, tuple[Any, ...]]]:
    # Some programs state a wrong size, and rows beyond it would be dropped.
    sheet.reset_dimensions()
    for line, fields in enumerate(sheet.iter_rows(), 1):
        if (room := room - 1 - len(fields)) < 0:
            raise too_large(f"{_MAX_GRID:,} cells, counting empty ones")
        if fields:
            yield line, fields


def _formulas(sheet: Any) -> dict[tuple[int, int], str]:
    return {
        (line, column): field.value if isinstance(field.value, str) else "=…"
        for line, fields in _grid(sheet, _MAX_GRID)
        for column, field in enumerate(fields)
        if field.data_type == "f"
    }


def _rows(grid: dict[int, tuple[Any, ...]], formulas: dict[tuple[int, int], str], stale: bool) -> list[Row]:
    """A formula with no stored result stays as its text, so that whoever needs its number can say so."""
    # Libraries that cannot calculate store nothing, or store 0 and ask the next program to calculate.
    uncalculated = stale and not any(grid[line][column].value for line, column in formulas)
    fields = {line: [_field(field.value) for field in stored] for line, stored in grid.items()}
    for (line, column), formula in formulas.items():
        if uncalculated or (grid[line][column].value is None and grid[line][column].data_type == "n"):
            fields[line][column] = tidy(formula)
    return rows_of(fields.items())


def _field(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(f"{value:.15g}")
    # A spreadsheet's times are fractions of a day, which come back a little off the second.
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(timespec="seconds").removesuffix("T00:00:00")
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}".removesuffix(":00")
    return tidy(str(value))


def _holds_values(rows: list[Row], reading: Reading) -> bool:
    valued = (row for row in rows if any(is_numeric(c) or is_vote(c, reading) for c in row.fields[1:]))
    return next(valued, None) is not None and (next(valued, None) is not None or len(rows[0].fields) > 2)
