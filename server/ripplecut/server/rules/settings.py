"""A session's settings: the body of a create request, and the header of its transcript."""

import unicodedata
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    StrictBool,
    ValidationError,
    model_validator,
)

from ripplecut.client.cake import Cake

from ..division import protocols
from ..division.protocol import Options, Protocol
from ..errors import Refusal

MAX_SEATS = 256
FINEST_PRECISION = 1e-12


def _plain(text: str) -> str:
    if any(unicodedata.category(c) in ("Cc", "Cs") for c in text):
        raise ValueError("must not contain control characters")
    return text


def _visible(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be blank")
    return text


def _reachable(precision: float) -> float:
    if precision < FINEST_PRECISION:
        raise ValueError(f"floating point cannot reach a precision finer than {FINEST_PRECISION:g}")
    return precision


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Position = Annotated[Number, Field(ge=0, le=1)]
Line = Annotated[str, Field(strict=True, max_length=200), AfterValidator(_plain)]
Name = Annotated[str, Field(strict=True, max_length=64), AfterValidator(_plain), AfterValidator(_visible)]
Precision = Annotated[Number, Field(gt=0, lt=1), AfterValidator(_reachable)]


class Model(BaseModel):
    """Input from users, where an unknown field is more likely a typing slip than an extension."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class BotSettings(Model):
    """How the server plays a seat."""

    valuation: str | dict[str, Any] | None = Field(
        default=None, description="A valuation spec; random if left out."
    )
    behaviour: Literal["truthful", "noisy", "strategic"] = "truthful"
    noise: Number = Field(
        default=0.02, ge=0, le=1, description="The standard deviation of a noisy bot's error."
    )
    seed: int | None = Field(default=None, strict=True, ge=0, lt=2**63)


class SeatSettings(Model):
    name: Name
    bot: StrictBool | BotSettings = False

    @property
    def bot_settings(self) -> BotSettings | None:
        return (BotSettings() if self.bot else None) if isinstance(self.bot, bool) else self.bot


class Settings(Model):
    """What is divided, among whom, and how."""

    title: Line = ""
    protocol: str = Field(
        default=protocols.DEFAULT, strict=True, json_schema_extra={"enum": list(protocols.NAMES)}
    )
    precision: Precision | None = Field(default=None, description="By default it follows the coarsest seat.")
    seats: list[SeatSettings] = Field(min_length=2, max_length=MAX_SEATS)
    cake: Cake = Cake()
    audit: StrictBool = True
    answer_timeout: Annotated[Number, Field(gt=0, le=366 * 86400)] | None = None
    on_timeout: Literal["fail", "restart-without", "stand-in"] = "fail"
    on_inconsistent: Literal["refuse", "record"] = "refuse"
    query_budget: int | None = Field(default=None, strict=True, ge=1, le=100_000)
    symmetric: StrictBool = False
    breaks: list[Position] = Field(default=[], max_length=256)
    baseline: dict[Name, list[tuple[Position, Position]]] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_names(self.names)
        protocol, count = self.rules, len(self.seats)
        if not protocol.min_seats <= count <= protocol.max_seats:
            raise Refusal("seats", f"{protocol.name} takes {seat_range(protocol)} seats, not {count}")
        for option in ("query_budget", "symmetric", "breaks", "baseline"):
            if getattr(self, option) and option not in protocol.options:
                raise Refusal(option, f"{protocol.name} does not use it")
        if any(left >= right for left, right in pairwise([0, *self.breaks, 1])):
            raise Refusal("breaks", "must increase, and lie strictly between 0 and 1")
        if self.baseline is not None:
            _check_baseline(self.baseline, self.names)
            if self.on_timeout == "restart-without":
                raise Refusal("on_timeout", "a baseline cannot be divided again without one of its owners")
        if protocol.check:
            protocol.check(count, self.precision or protocol.default_precision, self.options())
        return self

    @property
    def names(self) -> list[str]:
        return [seat.name for seat in self.seats]

    @property
    def rules(self) -> Protocol:
        return protocols.find(self.protocol)

    def options(self) -> Options:
        given = self.baseline
        baseline = tuple(tuple(sorted(given.get(name, ()))) for name in self.names) if given else None
        return Options(baseline, tuple(self.breaks), self.symmetric, self.query_budget)

    def public(self) -> dict[str, Any]:
        """The settings as JSON, saying which seats are bots but not what they value."""
        seats = [{"name": seat.name} | ({"bot": True} if seat.bot else {}) for seat in self.seats]
        cake = self.cake.model_dump(mode="json", exclude_none=True)
        return self.model_dump(mode="json") | {"seats": seats, "cake": cake}


def seat_range(protocol: Protocol) -> str:
    low, high = protocol.min_seats, protocol.max_seats
    return str(low) if low == high else f"{low} to {high}"


def _check_names(names: Sequence[str]) -> None:
    seen = set()
    for k, name in enumerate(names):
        if (look := unicodedata.normalize("NFC", name).strip()) in seen:
            raise Refusal(f"seats[{k}].name", f"duplicate seat name {name!r}")
        seen.add(look)


def _check_baseline(baseline: Mapping[str, Sequence[tuple[float, float]]], names: Sequence[str]) -> None:
    if strangers := [name for name in baseline if name not in names]:
        raise Refusal("baseline", f"{strangers[0]!r} is not a seat")
    pieces = sorted(piece for share in baseline.values() for piece in share)
    if len(pieces) > 1024:
        raise Refusal("baseline", "has more than 1024 pieces")
    if backward := [piece for piece in pieces if piece[0] >= piece[1]]:
        raise Refusal("baseline", f"the piece {list(backward[0])} does not end after its start")
    for (_, end), (start, _) in pairwise([(0.0, 0.0), *pieces, (1.0, 1.0)]):
        if start != end:
            fault = "given twice" if start < end else "given to nobody"
            raise Refusal("baseline", f"must tile [0, 1], but {sorted((end, start))} is {fault}")


def describe(error: ValidationError) -> tuple[str, str]:
    """The field at fault and the cause, from a failed validation."""
    return describe_first(error.errors())


def describe_first(faults: Sequence[Mapping[str, Any]]) -> tuple[str, str]:
    # Where a field has alternatives, the fault that got furthest into the input is the telling one.
    fault = max((f for f in faults if f["loc"][:3] == faults[0]["loc"][:3]), key=lambda f: len(f["loc"]))
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, Refusal):
        return cause.field, str(cause)
    steps = (f"[{step}]" if isinstance(step, int) else f".{step[:64]}" for step in fault["loc"])
    field = "".join(step for step in steps if step not in (".bool", ".BotSettings")).lstrip(".")
    return field, "is not a known field" if fault["type"] == "extra_forbidden" else str(cause or fault["msg"])
