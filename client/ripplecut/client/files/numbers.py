"""Numbers as people write them. One decimal mark holds for the whole file."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .options import DecimalMark
from .problem import FileError, Reading, quote
from .rows import Cell, Row
from .words import MEASURES

_ASCII = {0xFF01 + k: 0x21 + k for k in range(94)} | str.maketrans("−–’", "--'")
_CURRENCIES = "$€£¥₹"
_AFFIXED = re.compile(
    rf"([-+]?)([{_CURRENCIES}]?) ?(.*?) ?([{_CURRENCIES}%]|{'|'.join(sorted(MEASURES))}|)", re.IGNORECASE
)


def _written_with(mark: str, grouping: str) -> re.Pattern[str]:
    # Groups are of three digits, or in India of two and then three.
    grouped = rf"[1-9]\d{{0,2}}([{grouping} '])\d{{3}}(?:\1\d{{3}})*|[1-9]\d?(?:,\d\d)+,\d{{3}}(?![^.])"
    whole = grouped if mark == "." else grouped.partition("|")[0]
    return re.compile(rf"[-+]?(?:(?:{whole}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_POINT, _COMMA = _written_with(".", ","), _written_with(",", ".")
_WITH_POINT, _WITH_COMMA = str.maketrans("", "", ", '"), str.maketrans(",", ".", ". '")


class _Meanings(NamedTuple):
    """What a cell means with a decimal point and with a decimal comma, and the unit written with it."""

    point: float | None
    comma: float | None
    sign: str = ""


def _meanings(cell: Cell) -> _Meanings:
    if not isinstance(cell, str):
        return _Meanings(cell, cell)
    if len(cell) > 100:
        return _Meanings(None, None)
    if cell.isascii() and cell.isdigit():
        return _Meanings(float(cell), float(cell))
    sign = ""
    if not (cell.isascii() and cell[:1].isdigit() and cell[-1].isdigit()):
        if not (parts := _AFFIXED.fullmatch(cell.translate(_ASCII))):
            return _Meanings(None, None)
        cell, sign = parts[1] + parts[3], parts[2] + parts[4]
    return _Meanings(
        float(cell.translate(_WITH_POINT)) if _POINT.fullmatch(cell) else None,
        float(cell.translate(_WITH_COMMA)) if _COMMA.fullmatch(cell) else None,
        sign,
    )


def is_number(cell: Cell) -> bool:
    return _meanings(cell)[:2] != (None, None)


class Numbers:
    """Reads the given columns, each by its heading, once their cells have settled the decimal mark."""

    def __init__(self, rows: Sequence[Row], columns: dict[int, str], reading: Reading) -> None:
        self._rows, self._names, self._reading = rows, columns, reading
        self._columns = {column: [_meanings(row.cell(column)) for row in rows] for column in columns}
        self._mark = reading.options.decimal or self._settle()

    def column(self, column: int) -> list[float]:
        numbers = []
        for k, meanings in enumerate(self._columns[column]):
            number = meanings.comma if self._mark == "comma" else meanings.point
            if number is None or not math.isfinite(number) or not (self._mark or number == meanings.comma):
                raise FileError(f"{self._place(column, k)}: {self._fault(column, k)}")
            numbers.append(number)
        self._check_signs(column, numbers)
        return numbers

    def values(self, column: int) -> list[float]:
        """A column of what something is worth."""
        numbers = self.column(column)
        for k, number in enumerate(numbers):
            if number < 0:
                raise FileError(
                    f"{self._place(column, k)}: {self._text(column, k)} is negative; values must be 0 or more"
                )
        return numbers

    def unit(self, column: int) -> str | None:
        """The unit written in a column's cells, if there is one."""
        return next((cell.sign for cell in self._columns.get(column, ()) if cell.sign), None)

    def _cells(self) -> Iterable[tuple[int, int, _Meanings]]:
        return ((column, k, cell) for column, cells in self._columns.items() for k, cell in enumerate(cells))

    def _settle(self) -> DecimalMark | None:
        proofs: dict[DecimalMark, tuple[int, int]] = {}
        for column, k, cell in self._cells():
            if (cell.point is None) != (cell.comma is None):
                proofs.setdefault("point" if cell.comma is None else "comma", (column, k))
        if len(proofs) == 2:
            point, comma = proofs["point"], proofs["comma"]
            raise FileError(
                f"{self._place(*comma)}: {self._text(*comma)} needs a decimal comma, but "
                f"{self._text(*point)} in {self._place(*point)} needs a decimal point; use one throughout"
            )
        return next(iter(proofs), None) or ("point" if self._points_by_custom() else None)

    def _points_by_custom(self) -> bool:
        """Between commas, 1.234 is taken to have a decimal point, unless the file gives cause for doubt."""
        doubts = {
            (column, k): self._rows[k].text(column) for column, k, c in self._cells() if c.point != c.comma
        }
        if not doubts or not self._reading.comma_separated or any("," in text for text in doubts.values()):
            return False
        # Whatever writes 1.200 for 1.2 would not write 5 for 5.000.
        padded = {column for (column, _), text in doubts.items() if text.endswith("0")}
        if any(
            cell.point and cell.point == cell.comma for column in padded for cell in self._columns[column]
        ):
            return False
        first = next(iter(doubts))
        self._reading.notes.append(
            f"{self._place(*first)}: the point in {self._text(*first)} was read as a decimal point "
            "(--decimal comma reads it as thousands)"
        )
        return True

    def _fault(self, column: int, k: int) -> str:
        text, (point, comma, _) = self._text(column, k), self._columns[column][k]
        written = self._rows[k].text(column)
        if not written:
            return "the cell is empty; write a number, or 0 for nothing"
        if written.startswith("="):
            return f"the formula {text} has no stored result; save the file again from a spreadsheet"
        if point is None and comma is None:
            return f"{text} is not a number"
        if point is None or comma is None:
            if (comma if self._mark == "comma" else point) is None:
                return f"{text} is not a number with a decimal {self._mark}"
        elif math.isfinite(point) and math.isfinite(comma):
            return f"{text} could be {point:g} (--decimal point) or {comma:g} (--decimal comma); say which"
        return f"{text} is too large"

    def _check_signs(self, column: int, numbers: list[float]) -> None:
        """Refuse a column of mixed scales: two units, or any but a currency beside plain numbers."""
        cells = self._columns[column]
        signs = {cells[k].sign: k for k in reversed(range(len(cells))) if numbers[k]}
        if all(sign in _CURRENCIES for sign in signs):
            signs.pop("", None)
        if len(signs) > 1:
            first, second, *_ = sorted(signs.values())
            raise FileError(
                f"{self._place(column, second)}: {self._text(column, second)} is not in the same unit as "
                f"{self._text(column, first)} in {self._reading.at(self._rows[first].line)}"
            )

    def _place(self, column: int, k: int) -> str:
        return self._reading.at(self._rows[k].line, self._names[column])

    def _text(self, column: int, k: int) -> str:
        return quote(self._rows[k].text(column))
