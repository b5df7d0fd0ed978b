"""A JSON or TOML list of people, each with a named family of valuations."""

import json
import math
import re
import tomllib
from collections.abc import Mapping
from datetime import date
from typing import Any

from ..cake import Cake
from ..valuations import Valuation, ValuationError, from_spec
from ..valuations.spec import parse_spec
from .fields.numbers import is_number
from .fields.rows import without_fences
from .reading import (
    MAX_TITLE_LENGTH,
    FileError,
    FileValuations,
    Spec,
    check_names,
    make_cake,
    printable,
    quote,
    tidy,
)

_LISTS = ("people", "seats", "valuations")
# Parameters that are places on [0, 1], and that one might give in the cake's units by mistake.
_PLACES = ("mean", "shift", "start", "end")
_COUNTING = ("poisson", "poisson-steps")
_EXAMPLE = '{"people": [{"name": "Ann", "family": "gaussian", "mean": 0.3, "sd": 0.1}]}'


def read_families(text: str, *, toml: bool) -> FileValuations:
    text = without_fences(text)
    document = _parse(text, toml)
    if isinstance(document, list) and document and all(isinstance(each, int | float) for each in document):
        raise FileError(
            "this is one list of numbers, with no names and nobody to divide with; give each person's as "
            '{"people": {"Ann": {"family": "steps", "heights": [0, 5, 2]}, "Bob": …}}, or use a table'
        )
    if isinstance(document, list):
        document = {"people": document}
    if not isinstance(document, dict):
        raise FileError(f"expected a list of people, such as {_EXAMPLE}")
    document = _folded(document)
    if strange := document.keys() - {"title", "cake", *_LISTS}:
        key = min(strange)
        raise FileError(f"{_near(text, key)}unknown key {quote(key)}; the keys are title, cake and people")
    title, fields = document.get("title") or "", document.get("cake") or {}
    if not isinstance(title, str):
        raise FileError(f"{_near(text, 'title')}the title must be text")
    cake = make_cake(fields, _near(text, "cake").rstrip(": ") or "line 1")
    people = _people(document, text)
    read = {name: _valuation(spec, cake, f"{place}, {quote(name)}") for name, place, spec in people}
    return FileValuations(
        cake,
        {name: valuation for name, (valuation, _) in read.items()},
        printable(tidy(title), MAX_TITLE_LENGTH),
        cells=cake.cells,
        specs={name: spec for name, (_, spec) in read.items()},
    )


def _parse(text: str, toml: bool) -> object:
    try:
        if toml:
            return tomllib.loads(text.replace("\xa0", " "))
        return json.loads(text, object_pairs_hook=lambda pairs: _unique(pairs, text))
    except json.JSONDecodeError as error:
        raise FileError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg}); "
            "JSON has no comments and no comma after the last item"
        ) from None
    except FileError:
        raise
    except (ValueError, RecursionError) as error:
        raise FileError(f"this is not valid {'TOML' if toml else 'JSON'}: {str(error)[:200]}") from None


def _unique(pairs: list[tuple[str, Any]], text: str) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise FileError(f"{_near(text, key)}the key {quote(key)} is given twice")
        found[key] = value
    return found


def _folded(table: Mapping[str, Any]) -> dict[str, Any]:
    return _unique([(key.strip().lower(), value) for key, value in table.items()], "")


def _near(text: str, word: str) -> str:
    """The line where a key or name first stands, as the start of a message. The parsers keep no lines."""
    word = re.escape(word[:100])
    found = re.search(rf"name\"? ?[:=] ?[\"']{word}[\"']", text) or re.search(rf"\b{word}(?:\"|\]| ?=)", text)
    return "line {}: ".format(text.count("\n", 0, found.start()) + 1) if found else ""


def _people(document: Mapping[str, Any], text: str) -> list[tuple[str, str, object]]:
    """Each person's name, place in the file and spec."""
    given = [document[key] for key in _LISTS if key in document]
    if len(given) != 1 or not given[0] or not isinstance(given[0], list | dict):
        raise FileError(f"expected one list of people, such as {_EXAMPLE}")
    if isinstance(given[0], dict):
        entries = list(given[0].items())
    else:
        entries = [_named(entry, k) for k, entry in enumerate(given[0], 1)]
    check_names((tidy(name), f"person {k}") for k, (name, _) in enumerate(entries, 1))
    return [(tidy(name), f"{_near(text, name)}person {k}", spec) for k, (name, spec) in enumerate(entries, 1)]


def _named(entry: object, position: int) -> tuple[str, object]:
    if not isinstance(entry, dict):
        return str(position), entry
    spec = _folded(entry)
    name = spec.pop("name", position)
    if isinstance(name, bool) or not isinstance(name, str | int):
        raise FileError(f"person {position}: the name must be text")
    return str(name), spec["valuation"] if spec.keys() == {"valuation"} else spec


def _valuation(spec: Any, cake: Cake, place: str) -> tuple[Valuation, Spec]:
    if isinstance(spec, dict) and spec.get("family") not in _COUNTING:
        spec = {
            key: _place(value, cake, f"{place}, {key}") if key in _PLACES else value
            for key, value in spec.items()
        }
    try:
        return from_spec(spec), parse_spec(spec) if isinstance(spec, str) else spec
    except ValuationError as error:
        raise FileError(f"{place}: {error}") from None


def _place(value: object, cake: Cake, place: str) -> object:
    """A number is a fraction of the cake. Text or a date is in the cake's own units."""
    if isinstance(value, int | float):
        if cake != Cake() and (value < -1 or 2 < value < math.inf):
            raise FileError(
                f"{place}: a number here is a fraction of the cake, from 0 to 1; "
                f'for real units write text, such as "{cake.point(0.5)}"'
            )
        return value
    if not isinstance(value, str | date):
        return value
    if cake != Cake() and is_number(str(value)) and str(value)[-1].isdigit():
        raise FileError(
            f"{place}: write {quote(value)} without quotes for a fraction of the cake, or add its unit"
        )
    try:
        return cake.parse(str(value))
    except ValueError as error:
        raise FileError(f"{place}: {error}") from None
