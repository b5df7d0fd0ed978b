"""Induced valuations: drawing them from a family, and tabulating them for the pages."""

import json
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate
from random import Random
from typing import Any

from ripplecut.client.valuations import Valuation, ValuationError, from_spec

from .sections import Spec

_LEAST_CELLS = 1200
_TRIES = 20
_MOST_NUMBERS = 1000


def valuation(spec: Spec) -> Valuation:
    try:
        return _built(json.dumps(spec))
    except TypeError:
        raise ValuationError("a valuation holds only numbers and text") from None


def curve(spec: Spec, positions: int) -> list[float]:
    """The value of [0, x] at evenly spaced x from 0 to 1, among them all that a knife can reach."""
    return _tabulated(json.dumps(spec), positions * math.ceil(_LEAST_CELLS / positions))


def draw(family: Mapping[str, Any], seed: str) -> Spec:
    """A member of a checked family: each `{min, max}` in it becomes a uniform draw."""
    rng = Random(seed)
    for _ in range(_TRIES):
        # Some draws are no valuation, as when every height comes out as 0.
        with suppress(ValuationError):
            return _member(family, rng.random)
    return _member(family, lambda: 0.5)


def check_family(family: Mapping[str, Any]) -> None:
    """Raises ValueError unless the middle of the ranges, and most draws, give a valuation."""
    _member(family, lambda: 0.5)
    rng, faults = Random(0), []
    for _ in range(_TRIES):
        try:
            _member(family, rng.random)
        except ValuationError as error:
            faults.append(error)
    if len(faults) > _TRIES / 4:
        raise ValueError(f"{len(faults)} of {_TRIES} draws fail, for example with {faults[0]}")


@lru_cache(maxsize=512)
def _built(text: str) -> Valuation:
    return from_spec(json.loads(text))


@lru_cache(maxsize=128)
def _tabulated(text: str, count: int) -> list[float]:
    cells = (_built(text).eval(k / count, (k + 1) / count) for k in range(count))
    return [round(level, 14) for level in accumulate(cells, initial=0.0)]


def _member(family: Mapping[str, Any], chance: Callable[[], float]) -> Spec:
    spec = {name: _drawn(name, given, chance) for name, given in family.items()}
    valuation(spec)
    return spec


def _drawn(name: str, given: Any, chance: Callable[[], float]) -> Any:
    if isinstance(given, list):
        return [_drawn(name, each, chance) for each in given]
    if not isinstance(given, dict):
        return given
    low, high, count = _range(name, given)

    def one() -> float:
        if given.get("whole"):
            return low + math.floor(chance() * (high - low + 1))
        return float(f"{low + chance() * (high - low):.6g}")

    return one() if count is None else [one() for _ in range(count)]


def _range(name: str, given: Mapping[str, Any]) -> tuple[float, float, int | None]:
    low, high, count, whole = (
        given.get("min"),
        given.get("max"),
        given.get("count"),
        given.get("whole", False),
    )
    kinds = (int,) if whole else (int, float)
    if (
        set(given) - {"min", "max", "count", "whole"}
        or low is None
        or high is None
        or type(whole) is not bool
    ):
        raise ValueError(f"{name:.40}: a range has min and max, and may have count and whole = true")
    if not (type(low) in kinds and type(high) in kinds and -1e9 <= low <= high <= 1e9):
        numbers = "whole numbers" if whole else "numbers"
        raise ValueError(f"{name:.40}: min and max must be {numbers} up to 1e9 in size, the smaller first")
    if count is not None and not (type(count) is int and 1 <= count <= _MOST_NUMBERS):
        raise ValueError(f"{name:.40}: count must be a whole number from 1 to {_MOST_NUMBERS}")
    return low, high, count
