"""`solve` and `replay` as Python programs call them."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypedDict, TypeGuard, cast

from pydantic import ValidationError

from ripplecut.client.valuations import PiecewiseConstant, Valuation, ValuationError, from_spec

from .division.protocol import Protocol
from .errors import Refusal
from .logic import local, transcript
from .logic import replay as verifying
from .logic.faults import describe
from .logic.local import Solved
from .logic.replay import Replay
from .logic.settings import Settings

Given = Valuation | str | Mapping[str, Any] | Sequence[float]


class Cost(TypedDict):
    """The queries of a session, and the rounds that they went out in."""

    queries: int
    rounds: int
    by_seat: dict[str, int]
    by_kind: dict[str, int]
    audit_queries: int
    audit_rounds: int
    rows: list[dict[str, Any]]
    """The `queries` of each `seat` and `kind`, within the `audit` and outside it."""


@dataclass(frozen=True)
class Solution(Solved):
    """What `solve` returns. In a notebook it shows as a picture."""

    _settings: Settings = field(repr=False)
    _valuations: dict[str, Valuation] = field(repr=False)
    _cannot: dict[str, frozenset[int]] = field(repr=False)

    @property
    def cost(self) -> Cost:
        rounds = [event for event in map(transcript.parse, self.lines) if event.get("type") == "ask"]
        asked = [
            (query["seat"], query["kind"], "audit" in each) for each in rounds for query in each["queries"]
        ]
        by_seat = Counter(seat for seat, _, _ in asked)
        return {
            "queries": len(asked),
            "rounds": self.result["cost"]["rounds"],
            "by_seat": {name: by_seat[name] for name in self._settings.names},
            "by_kind": {"eval": 0, "cut": 0} | Counter(kind for _, kind, _ in asked),
            "audit_queries": sum(audit for _, _, audit in asked),
            "audit_rounds": sum("audit" in each for each in rounds),
            "rows": [
                {"seat": seat, "kind": kind, "audit": audit, "queries": count}
                for (seat, kind, audit), count in sorted(Counter(asked).items())
            ],
        }

    def _repr_svg_(self) -> str:
        from ripplecut.client.files import FileValuations  # only a picture needs these

        from .display.drawing import draw
        from .display.terms import Terms

        settings = self._settings
        problem = FileValuations(settings.cake, self._valuations, settings.title, cannot=self._cannot)
        return draw(problem, [self.result], Terms.of(settings.public()))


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
) -> Solution:
    """Run a session with no network, and return its `result`, its `transcript` and its `cost`.

    `valuations` maps each seat's name to a valuation, a spec, or a list of ratings of equal cells. The
    settings are those of `POST /api/v1/sessions`; `protocol` may also be a `Protocol`, and `seats` is needed
    only to say more of a seat than its name. `cannot` lists the cells, from 0, that a seat must not get.
    With `posts`, ratings are one for each cell or one for each place, and `cannot` counts as they do.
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
        key, cause = describe(error)
        raise Refusal(key, f"{key}: {cause}") from None
    if odd := set(checked.names) ^ set(valuations) or set(cannot or ()) - set(valuations):
        raise Refusal("seats", f"seats: {min(odd)!r} must have both a seat and a valuation")
    barred = [
        _barred(checked, name, valuations[name], (cannot or {}).get(name, ())) for name in checked.names
    ]
    known = {name: _valuation(name, valuations[name]) for name in checked.names}
    solved = local.solve(checked, list(known.values()), cannot=barred)
    return Solution(solved.result, solved.lines, checked, known, dict(zip(known, barred, strict=True)))


def _barred(settings: Settings, name: str, given: Given, cannot: Iterable[int]) -> frozenset[int]:
    """The places that a seat must not get. `cannot` counts as its ratings do: by cell, or by place."""
    cells, places, marked = settings.cake.cells or 0, settings.places or 0, frozenset(cannot)
    count = len(given) if cells and _is_ratings(given) else places
    if count not in (cells, places):
        also = f" or {places} places" if places != cells else ""
        raise Refusal("valuations", f"{name!r} has {count} ratings for {cells} cells{also}")
    if not marked <= set(range(count)):
        raise Refusal("cannot", "cannot: names a cell that the cake does not have")
    return frozenset(k for k in range(places) if k * count // places in marked)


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
