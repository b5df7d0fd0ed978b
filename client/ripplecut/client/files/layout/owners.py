"""Whose each row is, and which rows are nobody's."""

import unicodedata
from dataclasses import replace

from .. import words
from ..cells.series import Series
from ..problem import FileError, check_names, listed, quote
from ..words import keyword
from . import kinds

_MOST_NOTES = 5


def rows_by_person(
    names: Series, labels: Series, others: list[Series]
) -> tuple[list[int], dict[str, list[int]], dict[str, Series]]:
    """The rows that count, each person's places among those, and their entitlements if `others` has them."""
    reading = names.reading
    if names in (parts := name_parts([names, *others])):
        names, others = joined_names(parts), [each for each in others if each not in parts]
    rows: list[int] = []
    owned: dict[str, list[int]] = {}
    totals = [k for k in range(len(names)) if _is_total(names, labels, k)]
    reading.notes += [f"{reading.at(names.lines[k])} was left out as a tally" for k in totals[:_MOST_NOTES]]
    for k in sorted(set(range(len(names))).difference(totals)):
        # Programs that hold a column as floats write person 1 as 1.0.
        whole, _, decimals = names.texts[k].replace(",", ".").partition(".")
        name = whole if whole.isdecimal() and set(decimals) == {"0"} else names.texts[k]
        if reading.left_out(name):
            reading.notes.append(f"{quote(name)} was left out, as asked")
        else:
            owned.setdefault(name, []).append(len(rows))
            rows.append(k)
    if not owned:
        raise FileError("everyone was left out")
    _check_spellings({name: names.place(rows[own[0]]) for name, own in owned.items()})
    column = next((each for each in others if kinds.is_entitlement(each.heading)), None)
    if unused := [each.heading for each in others if each is not column and each.sample]:
        reading.notes.append(f"left out, since they hold no answers: {listed(unused)}")
    if column is None:
        return rows, owned, {}
    shares = {name: _entitlement(name, column.pick(rows[k] for k in own)) for name, own in owned.items()}
    return rows, owned, shares


def name_parts(columns: list[Series]) -> list[Series]:
    """The columns of first and of last names, if there are both."""
    firsts, lasts, plain = (
        [each for each in columns if keyword(each.heading) in names]
        for names in (words.FIRST_NAMES, words.LAST_NAMES, words.NAMES - words.FIRST_NAMES)
    )
    return [firsts[0], (lasts or plain)[0]] if firsts and plain else []


def joined_names(parts: list[Series]) -> Series:
    rows = zip(*(each.texts for each in parts), strict=True)
    return replace(parts[0], cells=[" ".join(filter(None, row)) for row in rows])


def _is_total(names: Series, labels: Series, k: int) -> bool:
    name, label = names.texts[k], labels.texts[k]
    tally = kinds.is_tally(name, among_people=True) or kinds.is_tally(label)
    return tally and not names.reading.kept(name, label)


def plain_spelling(text: str) -> str:
    """Without the slips of typing the same thing on many rows."""
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def _check_spellings(places: dict[str, str]) -> None:
    check_names(places.items())
    spellings: dict[str, str] = {}
    for name, place in places.items():
        other = spellings.setdefault(plain_spelling(name), name)
        if other != name:
            raise FileError(f"{place}: {quote(name)} is nearly {quote(other)}; spell each name one way")


def _entitlement(name: str, own: Series) -> Series:
    """It stands on one of a person's rows, or on all."""
    first, *rest = [k for k, text in enumerate(own.texts) if text] or [0]
    if other := next((k for k in rest if own.texts[k] != own.texts[first]), None):
        raise FileError(
            f"{own.place(other)}: {name} has the entitlement {quote(own.texts[other])} here and "
            f"{quote(own.texts[first])} in {own.place(first)}; give each person one"
        )
    return own.pick([first])
