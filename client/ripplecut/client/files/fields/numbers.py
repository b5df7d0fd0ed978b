"""Numbers as people write them. One decimal mark holds for the whole file."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from ...cake import MAX_UNIT_LENGTH
from ..options import DecimalMark, choice
from ..reading import FileError, Reading, printable, quote
from ..words import MEASURES, keyword
from .rows import Stored
from .series import Series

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
    """What a field means with a decimal point and with a decimal comma, and the unit written with it."""

    point: float | None
    comma: float | None
    sign: str = ""


def _meanings(field: str) -> _Meanings:
    if isinstance(field, Stored) or (field.isascii() and field.isdigit() and len(field) <= 100):
        return _Meanings(float(field), float(field))
    if len(field) > 100:
        return _Meanings(None, None)
    sign = ""
    if not (field.isascii() and field[:1].isdigit() and field[-1].isdigit()):
        if not (parts := _AFFIXED.fullmatch(field.translate(_ASCII))):
            return _Meanings(None, None)
        field, sign = parts[1] + parts[3], parts[2] + parts[4]
    return _Meanings(
        float(field.translate(_WITH_POINT)) if _POINT.fullmatch(field) else None,
        float(field.translate(_WITH_COMMA)) if _COMMA.fullmatch(field) else None,
        sign,
    )


def is_number(field: str) -> bool:
    return _meanings(field)[:2] != (None, None)


def is_numeric(field: str) -> bool:
    """A formula that was never calculated was meant as a number."""
    return is_number(field) or field.startswith("=")


def unit_of(heading: str) -> str | None:
    """The unit in a heading such as `distance (m)` or `km`."""
    bracketed = re.search(r"[(（\[]([^(（\[]+)[)）\]]$", heading)
    unit = bracketed[1].strip() if bracketed else heading if keyword(heading) in MEASURES else ""
    return printable(unit, MAX_UNIT_LENGTH) or None


def guess(field: str) -> float | None:
    """A field's likeliest number. It serves to recognise tallies, never as a value."""
    point, comma, _ = _meanings(field)
    return comma if point is None else point


class Numbers:
    """Reads the given series, once their fields together have settled the decimal mark."""

    def __init__(self, all_series: Iterable[Series], reading: Reading) -> None:
        self._reading = reading
        self._meanings = {series: list(map(_meanings, series.fields)) for series in all_series}
        self._mark = reading.options.decimal or self._settle()

    def read(self, series: Series) -> list[float]:
        numbers = []
        self._meanings[series] = self._meanings.get(series) or list(map(_meanings, series.fields))
        for k, meanings in enumerate(self._meanings[series]):
            number = meanings.comma if self._mark == "comma" else meanings.point
            if number is None or not math.isfinite(number):
                raise self._fault(series, k)
            if not self._mark and number != meanings.comma:
                self._mark = "point"
                point = choice(f"{number:g}", decimal="point")
                comma = choice(f"{meanings.comma:g}", decimal="comma")
                self._reading.ask(f"{series.cite(k)} could be", point, comma)
            numbers.append(number)
        self._check_signs(series, numbers)
        return numbers

    def values(self, series: Series) -> list[float]:
        """What something is worth."""
        numbers = self.read(series)
        for k, number in enumerate(numbers):
            if number < 0:
                raise FileError(f"{series.cite(k)} is negative; values must be 0 or more")
        return numbers

    def unit(self, series: Series) -> str | None:
        """The unit written in the fields, if there is one."""
        return next((field.sign for field in self._meanings.get(series, ()) if field.sign), None)

    def _settle(self) -> DecimalMark | None:
        proofs: dict[DecimalMark, str] = {}
        doubts: list[tuple[Series, int]] = []
        for series, fields in self._meanings.items():
            for k, (point, comma, _) in enumerate(fields):
                mark: DecimalMark = "comma" if point is None else "point"
                if point != comma and None not in (point, comma):
                    doubts.append((series, k))
                elif point != comma and mark not in proofs:
                    proofs[mark] = f"{series.cite(k)} needs a decimal {mark}"
        if len(proofs) == 2:
            raise FileError(f"{proofs['comma']}; {proofs['point']}. Use one throughout")
        return next(iter(proofs), None) or ("point" if self._points_by_custom(doubts) else None)

    def _points_by_custom(self, doubts: list[tuple[Series, int]]) -> bool:
        """Between commas, 1.234 is taken to have a decimal point, unless the file gives cause for doubt."""
        if not doubts or not self._reading.comma_separated or any("," in s.fields[k] for s, k in doubts):
            return False
        # Whatever writes 1.200 for 1.2 would not write 5 for 5.000.
        padded = {series for series, k in doubts if series.fields[k].endswith("0")}
        if any(point and point == comma for each in padded for point, comma, _ in self._meanings[each]):
            return False
        series, k = doubts[0]
        self._reading.assume(
            f"{series.place(k)}: the point in {quote(series.fields[k])} was read as a decimal point",
            choice("read it as thousands", decimal="comma"),
        )
        return True

    def _fault(self, series: Series, k: int) -> FileError:
        field, written, (point, comma, _) = series.cite(k), series.fields[k], self._meanings[series][k]
        if not written:
            return FileError(f"{series.place(k)}: the cell is empty; write a number, or 0 for nothing")
        if written.startswith("="):
            return FileError(
                f"{series.place(k)}: the formula {quote(written)} has no stored result; "
                "save the file again from a spreadsheet"
            )
        if point is None and comma is None:
            return FileError(f"{field} is not a number")
        if (comma if self._mark == "comma" else point) is None:
            return FileError(f"{field} is not a number with a decimal {self._mark}")
        return FileError(f"{field} is too large")

    def _check_signs(self, series: Series, numbers: list[float]) -> None:
        """Refuse mixed scales: two units, or any but a currency beside plain numbers."""
        fields = self._meanings[series]
        signs = {fields[k].sign: k for k in reversed(range(len(fields))) if numbers[k]}
        if all(sign in _CURRENCIES for sign in signs):
            signs.pop("", None)
        if len(signs) > 1:
            first, second, *_ = sorted(signs.values())
            other = f"{quote(series.fields[first])} in {series.place(first)}"
            raise FileError(f"{series.cite(second)} is not in the same unit as {other}")
