"""The options of `create` and `solve` that say what the cells are, and which rules a division keeps."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any

import typer
from pydantic import ValidationError

from ripplecut.client.cake import Cake

from ..common import fail
from .groups import option_group

_FLAGS = {"breaks": "break", "labels": "label", "options": "option"}
_OTHER_FLAGS = (
    *("start", "end", "unit", "label", "title", "protocol", "precision"),
    *("query_budget", "symmetric", "break", "baseline"),
)
_FOR_CELLS = ("cells", "entitlement", "burden", "max_pieces", "min_length", "balanced", "closes")
_PARTS_MAY_MISS = Fraction(2, 100)
"""Three thirds are typed as 33% each."""


def _option(flag: str, text: str, metavar: str | None = None) -> Any:
    return typer.Option(flag, help=text, metavar=metavar)


_OPTIONS = {
    "cells": Annotated[int | None, _option("--cells", "Divide in this many whole cells.", "N")],
    "step": Annotated[str | None, _option("--step", "Or in cells of '1 week', '12 h', '5 m'.", "LENGTH")],
    "whole_cells": Annotated[bool | None, _option("--whole-cells", "Or in the file's cells, or the labels.")],
    "timezone": Annotated[str | None, _option("--timezone", "Whose clocks, such as Europe/London.", "ZONE")],
    "entitlement": Annotated[
        list[str] | None, _option("--entitlement", "A weight (1 by default), or 50%; repeat it.", "NAME=W")
    ],
    "burden": Annotated[bool | None, _option("--burden", "Values are costs, and everyone wants less.")],
    "max_pieces": Annotated[int | None, _option("--max-pieces", "The most stretches for a seat.", "N")],
    "min_length": Annotated[int | None, _option("--min-length", "The fewest cells in a stretch.", "N")],
    "balanced": Annotated[bool | None, _option("--balanced", "Numbers of cells follow the entitlements.")],
    "seed": Annotated[int | None, _option("--seed", "Repeats the lottery that breaks ties.", "N")],
    "time_limit": Annotated[
        float | None, _option("--time-limit", "How long the search may take.", "SECONDS")
    ],
    "option": Annotated[list[str] | None, _option("--option", "A plugin's option; repeat it.", "NAME=VALUE")],
}


@dataclass(frozen=True)
class Rules:
    cells: int | None = None
    step: str | None = None
    whole_cells: bool = False
    timezone: str | None = None
    entitlement: Sequence[str] = ()
    burden: bool = False
    max_pieces: int | None = None
    min_length: int | None = None
    balanced: bool = False
    seed: int | None = None
    time_limit: float | None = None
    option: Sequence[str] = ()
    listed: Sequence[str] = ()
    """The entitlements in a rules file, written as for the flag."""
    listed_at: str = ""

    @property
    def in_cells(self) -> bool:
        return self.whole_cells or self.cells is not None or self.step is not None

    def cake(self, fields: Mapping[str, Any]) -> Cake:
        """The cake with these fields, in the cells and the time zone that were asked for."""
        own = given({"cells": self.cells, "step": self.step, "timezone": self.timezone})
        try:
            return Cake.model_validate(given(fields) | own)
        except ValidationError as error:
            fault = error.errors()[0]
            subject = flag(str(fault["loc"][0])) if fault["loc"] else "the cake"
            fail(f"{subject}: {fault['msg'].removeprefix('Value error, ')}")

    def settings(self) -> dict[str, Any]:
        """The settings that every protocol must either honour or refuse."""
        switches = {"burden": self.burden or None, "balanced": self.balanced or None}
        return given(
            switches | {"max_pieces": self.max_pieces, "min_length": self.min_length, "seed": self.seed}
        )

    def options(self) -> dict[str, Any]:
        """The settings that only some protocols read."""
        options = given({"time_limit": finite("time-limit", self.time_limit)})
        for entry in self.option:
            name, equals, text = (part.strip() for part in entry.partition("="))
            if not name or not equals:
                fail(f"--option takes NAME=VALUE, not {entry!r}")
            if name in options:
                fail(f"--option: {name} is given twice")
            options[name] = _json_or_text(text)
        return options

    def seats(
        self, names: Sequence[str], from_file: Mapping[str, float] | None = None
    ) -> list[dict[str, Any]]:
        """The seats with their entitlements: by the flags, or else the rules file, or else `from_file`."""
        sources = [self.listed_at] * bool(self.listed) + ["--entitlement"] * bool(self.entitlement)
        try:
            weights = _weights(
                _entitlements(self.listed, names) | _entitlements(self.entitlement, names), names
            )
        except ValueError as error:
            fail(f"{' and '.join(sources)}: {error}")
        known = dict(from_file or {}) | {name: float(weight) for name, weight in weights.items()}
        return [{"name": name} | ({"entitlement": known[name]} if name in known else {}) for name in names]


rule_options = option_group("rules", _OPTIONS, lambda flags: Rules(**flags))
"""Gives a command these options in place of its parameter `rules`."""


def flag(field: str) -> str:
    """The flag that sets a field of the settings."""
    name = "entitlement" if field.endswith(".entitlement") else field.removeprefix("cake.")
    name = _FLAGS.get(name := name.partition("[")[0], name)
    return f"--{name.replace('_', '-')}" if name in (*_OPTIONS, *_OTHER_FLAGS) else f"--option {name}"


def advice_on_cells(field: str) -> str:
    """What to add to the refusal of a setting, on a cake that has no whole cells."""
    needs_cells = field.rpartition(".")[2] in _FOR_CELLS
    return "; for whole cells, add --cells N, --step LENGTH or --whole-cells" if needs_cells else ""


def as_settings(options: Mapping[str, Any]) -> dict[str, Any]:
    """A protocol's options as settings. They go apart, since a plugin's may bear the name of a setting."""
    own = {name: value for name, value in options.items() if name != "baseline"}
    return given({"options": own or None, "baseline": options.get("baseline")})


def given(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def finite(name: str, number: float | None) -> float | None:
    if number is not None and not math.isfinite(number):
        fail(f"--{name} must be a finite number")
    return number


def _entitlements(entries: Sequence[str], names: Sequence[str]) -> dict[str, str]:
    written = {}
    for entry in entries:
        name, _, text = (part.strip() for part in entry.rpartition("="))
        if not name:
            raise ValueError(f"write NAME=W, such as {names[0]}=2, not {entry!r}")
        matches = [name] if name in names else [each for each in names if each.casefold() == name.casefold()]
        if len(matches) != 1:
            raise ValueError(f"{name!r} is not a seat; the seats are {', '.join(names[:20])}")
        if matches[0] in written:
            raise ValueError(f"{name} is named twice")
        written[matches[0]] = text
    return written


def _weights(written: Mapping[str, str], names: Sequence[str]) -> dict[str, Fraction]:
    """Parts such as 50% leave the rest to the others, equally."""
    weights = {name: _weight(name, text) for name, text in written.items()}
    parts = [text.endswith("%") or "/" in text for text in written.values()]
    if not any(parts):
        return weights
    if not all(parts):
        raise ValueError("give either weights such as 2, or parts such as 50%, but not both")
    others, rest = [name for name in names if name not in weights], 1 - sum(weights.values(), Fraction())
    if rest <= 0 if others else abs(rest) > _PARTS_MAY_MISS:
        fault = f"which leaves nothing for {others[0]}" if others else "not to 100%"
        raise ValueError(f"the parts come to {float(100 - 100 * rest):g}%, {fault}")
    return weights | {name: Fraction(rest, len(others)) for name in others}


def _weight(name: str, text: str) -> Fraction:
    above, slash, below = text.removesuffix("%").partition("/")
    try:
        weight = Fraction(repr(float(above))) / Fraction(repr(float(below)) if slash else 1)
    except (ValueError, ZeroDivisionError):
        weight = Fraction(0)
    if not 0 < weight < 10**15:
        raise ValueError(f"{name} needs a positive number such as 2, 1/3 or 50%, not {text!r}")
    return weight / 100 if text.endswith("%") else weight


def _json_or_text(text: str) -> object:
    try:
        value = json.loads(text)
        json.dumps(value, allow_nan=False)
    except (ValueError, RecursionError):
        return text
    return value
