"""Rows of fields, and how delimited text is split into them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..reading import MAX_COLUMNS, MAX_FIELDS, MAX_ROWS, FileError, Reading, tidy, too_large
from .votes import is_vote

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_FENCE = re.compile(r"^```\w*[ ]*$", re.MULTILINE)
_QUOTED = re.compile(r'"[^"]*"')
_FIGURES = re.compile(r"[\d.,:/' -]+")


class Stored(str):
    """A number that a workbook holds as one, so that its point is a decimal point in any file."""


class Row(NamedTuple):
    line: int
    fields: list[str]
    """Tidied, and up to the last one that is not empty."""

    def field(self, column: int) -> str:
        return self.fields[column] if column < len(self.fields) else ""


def rows_of(records: Iterable[tuple[int, list[str]]]) -> list[Row]:
    """Those of the numbered lines that are not blank."""
    rows = []
    for line, fields in records:
        while fields and fields[-1] == "":
            fields.pop()
        if len(fields) > MAX_COLUMNS:
            raise too_large(f"{MAX_COLUMNS:,} columns")
        if fields:
            rows.append(Row(line, fields))
        if len(rows) > MAX_ROWS:
            raise too_large(f"{MAX_ROWS:,} rows")
    return rows


def without_fences(text: str) -> str:
    """Text copied from a web page can bring its Markdown fences. Lines keep their numbers."""
    return _FENCE.sub("", text)


def split(text: str, reading: Reading) -> list[Row]:
    """The rows of a CSV or TSV file, whatever its separator."""
    # Spreadsheets can leave a million rows of bare separators below the data.
    text = without_fences(text).rstrip(_SEPARATORS + " \n")
    if text.count("\n") >= MAX_ROWS:
        raise too_large(f"{MAX_ROWS:,} lines")
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda separator: _fit(text[:50_000], separator, reading))
    if separator == '"':
        raise FileError("line 1: a quotation mark cannot be the separator")
    if text.count(separator) > MAX_FIELDS:
        raise too_large(f"{MAX_FIELDS:,} cells")
    reading.comma_separated = separator == ","
    return rows_of(_records(text, separator))


def _fit(text: str, separator: str, reading: Reading) -> tuple[bool, int, int]:
    """Whether all lines have it equally often, how much it turns into numbers and votes, and in how many."""
    # A form's quoted questions and comments hold separators of their own.
    lines = [line for line in text.split("\n")[:500] if line.strip()]
    lines = [_QUOTED.sub(lambda quoted: re.sub(f"[{_SEPARATORS}]", " ", quoted[0]), line) for line in lines]
    rows = [line.split(separator) for line in lines if separator in line]
    even = len(rows) == len(lines) > 2 and len(set(map(len, rows[:-1]))) == 1
    fields = [field.strip(' "') for row in rows for field in row]
    valued = sum(len(field) for field in fields if _FIGURES.fullmatch(field) or is_vote(field, reading))
    return even, valued, len(rows)


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    text = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(
        io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ", strict=True
    )
    line = 1
    try:
        for fields in reader:
            yield line, [tidy(field) for field in fields]
            line = reader.line_num + 1
    except csv.Error as error:
        raise FileError(f"line {line}: a quotation mark is out of place or never closed ({error})") from None
