"""Valuations from plain data. A spec holds names and numbers only, so nothing in it is ever run."""

import difflib
import inspect
import json
import re
from collections.abc import Callable, Mapping
from typing import Any

from ..errors import ValuationError
from . import distributions, piecewise, smooth
from .base import Valuation

MAX_TEXT = 2_000_000
MAX_ITEMS = 100_000

FAMILIES: dict[str, Callable[..., Valuation]] = {
    "uniform": piecewise.Uniform,
    "linear": piecewise.Linear,
    "polynomial": smooth.Polynomial,
    "binomial-polynomial": smooth.BinomialPolynomial,
    "gaussian": smooth.Gaussian,
    "exponential": smooth.Exponential,
    "laplace": smooth.Laplace,
    "logistic": smooth.Logistic,
    "gamma": distributions.gamma,
    "beta": distributions.beta,
    "subbotin": distributions.subbotin,
    "chi-square": distributions.chi_square,
    "scipy": distributions.named,
    "poisson-steps": piecewise.PoissonSteps,
    "binomial-steps": piecewise.BinomialSteps,
    "steps": piecewise.PiecewiseConstant,
    "segments": piecewise.PiecewiseLinear,
}
_ALIASES = {"normal": "gaussian", "interval": "uniform", "poisson": "poisson-steps"}
_LISTS = ("heights", "edges", "coefficients")
_NEXT_PARAMETER = re.compile(r",(?= {0,9}\w{1,30} {0,9}=)")


def from_spec(spec: str | Mapping[str, Any]) -> Valuation:
    """The valuation that `"gaussian:mean=0.3,sd=0.1"` or `{"family": "gaussian", "mean": 0.3, …}` names."""
    if not isinstance(spec, str | Mapping):
        raise ValuationError("a valuation is text such as gaussian:mean=0.3,sd=0.1, or a table with a family")
    parameters = parse_spec(spec) if isinstance(spec, str) else dict(spec)
    family = _family(parameters.pop("family", None))
    try:
        _check(parameters, FAMILIES[family])
        return FAMILIES[family](**parameters)
    except ValuationError as error:
        raise ValuationError(f"{family}: {error}") from None


def _family(given: object) -> str:
    if not isinstance(given, str):
        raise ValuationError(f"a valuation needs a family: one of {', '.join(FAMILIES)}")
    name = given.strip().lower().replace("_", "-")[:40]
    if (name := _ALIASES.get(name, name)) in FAMILIES:
        return name
    close = difflib.get_close_matches(name, FAMILIES)
    advice = f"did you mean {' or '.join(close)}?" if close else f"choose one of {', '.join(FAMILIES)}"
    raise ValuationError(f"unknown family {given[:40]!r}; {advice}")


def _check(parameters: Mapping[Any, Any], make: Callable[..., Valuation]) -> None:
    declared = inspect.signature(make).parameters.values()
    known = {each.name: each.default is each.empty for each in declared if each.kind != each.VAR_KEYWORD}
    open_ended = len(known) < len(declared)
    for name, value in parameters.items():
        if not isinstance(name, str) or not (name in known or open_ended):
            raise ValuationError(f"unknown parameter {name!r:.40}; it takes {', '.join(known)}")
        if isinstance(value, list | tuple) and len(value) > MAX_ITEMS:
            raise ValuationError(f"{name:.40} must not have more than {MAX_ITEMS} entries")
    if missing := [name for name, needed in known.items() if needed and name not in parameters]:
        raise ValuationError(f"needs {' and '.join(missing)}")


def parse_spec(text: str) -> dict[str, Any]:
    """The family and parameters in a spec's short form."""
    if len(text) > MAX_TEXT:
        raise ValuationError(f"a spec must not be longer than {MAX_TEXT} characters")
    if text.lstrip().startswith("{"):
        return dict(_json("the spec", text))
    family, _, rest = text.partition(":")
    parameters: dict[str, Any] = {"family": family}
    for item in _NEXT_PARAMETER.split(rest) if rest.strip() else ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not equals:
            raise ValuationError(f"write each parameter as NAME=VALUE, not {item[:40]!r}")
        if name in parameters:
            raise ValuationError(f"{name!r:.40} is given twice")
        parameters[name] = _value(name, value)
    return parameters


def _value(name: str, text: str) -> object:
    if name == "segments":
        return _json(name, text)
    if name in _LISTS:
        return [_number(word) for word in re.split(r"\s*[,;]\s*|\s+", " ".join(text.strip("[]").split()))]
    return _number(text)


def _number(text: str) -> float | str:
    """The number, or else the text, for the family to refuse in its own words."""
    try:
        return float(text)
    except ValueError:
        return text


def _json(name: str, text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValuationError(f"{name} is not valid JSON: {error}") from None
