"""`solve` and `replay` as Python programs call them."""

import os
from collections.abc import Iterable, Mapping, Sequence, Sized
from pathlib import Path
from typing import Any, TypeGuard, cast

from pydantic import ValidationError

from ripplecut.client.valuations import PiecewiseConstant, Valuation, ValuationError, from_spec

from .division.protocol import Protocol
from .errors import Refusal
from .rules import local
from .rules import replay as verifying
from .rules.local import Solved
from .rules.replay import Replay
from .rules.settings import Settings, describe

Given = Valuation | str | Mapping[str, Any] | Sequence[float]


def replay(source: str | os.PathLike[str] | bytes | Iterable[str], *, strict: bool = False) -> Replay:
    """Verify a transcript, given as a path, as bytes or as lines.

    Checks the outcome, and the steps too if the recorded version of the protocol is installed; `strict`
    insists on that. Raises `ReplayError` at the first event that does not hold, `TranscriptError` if the
    input is no transcript that this release can read, and `OSError` if the file cannot be read.
    """
    if isinstance(source, str | os.PathLike):
        source = Path(source).read_bytes()
    return verifying.replay(source, strict)


def solve(
    valuations: Mapping[str, Given], *, cannot: Mapping[str, Iterable[int]] | None = None, **settings: Any
) -> Solved:
    """Run a session with no network, and return its `result` and its `transcript`.

    `valuations` maps each seat's name to a valuation, a spec, or a list of ratings of equal cells. The
    settings are those of `POST /api/v1/sessions`; `protocol` may also be a `Protocol`, and `seats` is needed
    only to say more of a seat than its name. `cannot` lists the cells, from 0, that a seat must not get.
    Raises `Refusal` for a setting that cannot be used, and `ProtocolError` if the protocol fails.
    """
    context = {}
    if isinstance(protocol := settings.get("protocol"), Protocol):
        context["protocol"], settings["protocol"] = protocol, protocol.name
    try:
        checked = Settings.model_validate(
            {"seats": [{"name": name} for name in valuations]} | settings, context=context
        )
    except ValidationError as error:
        field, cause = describe(error)
        raise Refusal(field, f"{field}: {cause}") from None
    if odd := set(checked.names) ^ set(valuations) or set(cannot or ()) - set(valuations):
        raise Refusal("seats", f"seats: {min(odd)!r} must have both a seat and a valuation")
    barred = [frozenset((cannot or {}).get(name, ())) for name in checked.names]
    if not frozenset().union(*barred) <= set(range(checked.places or 0)):
        raise Refusal("cannot", "cannot: names a cell that the cake does not have")
    for name, given in valuations.items():
        if (cells := checked.cake.cells) and _is_ratings(given) and len(given) not in (cells, checked.places):
            raise Refusal("valuations", f"{name!r} has {len(given)} ratings for {cells} cells")
    return local.solve(checked, [_valuation(name, valuations[name]) for name in checked.names], cannot=barred)


def _is_ratings(given: object) -> TypeGuard[Sized]:
    return isinstance(given, Sized) and not isinstance(given, str | Mapping) and not hasattr(given, "eval")


def _valuation(name: str, given: Given) -> Valuation:
    if hasattr(given, "eval") and hasattr(given, "cut"):
        return cast(Valuation, given)
    try:
        return (
            from_spec(given)
            if isinstance(given, str | Mapping)
            else PiecewiseConstant(list(cast(Any, given)))
        )
    except (ValuationError, TypeError) as error:
        raise Refusal("valuations", f"the valuation of {name!r}: {error}") from None
