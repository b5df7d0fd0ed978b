"""A session's settings: the body of a create request, and the header of its transcript."""

import secrets
from datetime import UTC, datetime
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    StrictBool,
    ValidationInfo,
    model_validator,
)

from ripplecut.client.cake import MAX_CELLS, Cake
from ripplecut.client.messages import MAX_NOTE

from ..division import protocols
from ..division.house_rules import MAX_PLACES, MAX_RULES, AnyRule
from ..division.problem import Problem
from ..division.protocol import Protocol
from ..errors import Refusal
from ..inputs import TEXT_PATTERN, Input, Line, Name, Number, Position
from . import options, strategies
from . import settings_checks as checks
from .cell_names import CellNames

MAX_SEATS = 256
"""Seats in a session."""
FINEST_PRECISION = 1e-12

_ALWAYS_LISTED = (
    *("title", "protocol", "precision", "audit"),
    *("answer_timeout", "on_timeout", "on_inconsistent", "baseline"),
)
"""Any other setting is written down only where it is used, so that older releases can still read the rest."""


def _moment(text: str) -> str:
    try:
        moment = datetime.fromisoformat(text)
        if moment.tzinfo and moment.astimezone(UTC):
            return moment.isoformat()
    except (ValueError, OverflowError):
        pass
    raise ValueError("must be an ISO date and time with its offset, such as 2027-05-01T18:00+02:00")


def _strategy(name: str) -> str:
    strategies.find(name)
    return name


def _reachable(precision: float) -> float:
    if precision < FINEST_PRECISION:
        raise ValueError(f"floating point cannot reach a precision finer than {FINEST_PRECISION:g}")
    return precision


Precision = Annotated[Number, Field(gt=0, lt=1), AfterValidator(_reachable)]
Count = Annotated[int, Field(strict=True, ge=1, le=MAX_CELLS)]
Seed = Annotated[int, Field(strict=True, ge=0, lt=2**63)]
Moment = Annotated[str, Field(strict=True, max_length=64), AfterValidator(_moment)]
Behaviour = Annotated[str, Field(strict=True), AfterValidator(_strategy)]


class BotSettings(Input):
    """How the server plays a seat."""

    valuation: str | dict[str, Any] | None = None
    """A valuation spec. It is random if left out."""
    behaviour: Behaviour = "truthful"
    """`truthful`, `noisy`, `strategic`, `best-response`, or a plugin's strategy."""
    noise: Number = Field(default=0.02, ge=0, le=1)
    """The standard deviation of a noisy bot's error."""
    seed: Seed | None = None
    """Makes its random valuation and its noise repeatable."""
    cannot: list[Annotated[int, Field(strict=True, ge=0)]] = Field(default=[], max_length=MAX_PLACES)
    """The places, from 0, that it must not get."""
    known: dict[Name, str | dict[str, Any]] = Field(default={}, max_length=MAX_SEATS)
    """For `best-response`: the valuations of the seats that are no bots."""
    step: Number = Field(default=0.001, ge=1e-6, le=0.5)
    """For `best-response`: its lies are multiples of this."""
    position_step: Number = Field(default=0, ge=0, le=0.5)
    """The step that it rounds its cuts to, as a person's page does."""


class SeatSettings(Input):
    name: Name
    """Up to 64 characters, and unlike any other seat's."""
    bot: StrictBool | BotSettings = False
    """`true`, or a bot's settings: the server plays the seat, which gets no token."""
    entitlement: Annotated[Number, Field(gt=0)] = 1
    """With whole cells: the seat's weight, on any scale."""
    polled: StrictBool = False
    """Its `bot` holds a person's answers from a poll. They can pick the name, and change them."""

    @property
    def bot_settings(self) -> BotSettings | None:
        return (BotSettings() if self.bot else None) if isinstance(self.bot, bool) else self.bot


class Previous(Input):
    """The period before this one."""

    session: Annotated[str, Field(strict=True, pattern=r"^[\w-]{1,64}$")]
    digest: Annotated[str, Field(strict=True, pattern="^[0-9a-f]{64}$")]


class Settings(Input):
    """What is divided, among whom, and how. A protocol's own options may stand beside these fields."""

    model_config = ConfigDict(json_schema_extra=options.add_to_schema)

    title: Line = ""
    """What is being divided, in up to 200 characters."""
    protocol: str = Field(default=protocols.DEFAULT, strict=True)
    """With whole cells, the default is `one-round`."""
    precision: Precision | None = None
    """The gap allowed in the promise, from 1e-12 to below 1. By default it is the protocol's own, or twice
    the coarsest seat's resolution if that is more."""
    seats: list[SeatSettings] = Field(min_length=2, max_length=MAX_SEATS)
    """Two or more seats."""
    cake: Cake = Cake()
    """What [0, 1] stands for, and its whole cells if it has any."""
    audit: StrictBool | Literal["own"] = True
    """Whether every seat values every share in a last round. With `"own"` a seat is asked only about its own
    share, and only if its answers leave that open."""
    answer_timeout: Annotated[Number, Field(gt=0, le=366 * 86400)] | None = None
    """Seconds that a seat with an open query may stay silent. Each accepted answer starts them again, and so
    does an outage of the server, its database or its broker. Joining has no time limit."""
    on_timeout: Literal["fail", "restart-without", "stand-in"] = "fail"
    """With `fail`, the session fails. With `restart-without`, the protocol starts again among the others and
    reuses their answers: a lone seat gets everything, and otherwise too few seats fail. With `stand-in`, the
    server answers for the seat, from a curve through what it has said."""
    on_inconsistent: Literal["refuse", "record"] = "refuse"
    """With `record`, a contradictory answer is kept and marked, and the certificate then claims nothing."""
    baseline: dict[Name, list[tuple[Position, Position]]] | None = None
    """For `pareto-improve`: each seat's pieces as `[start, end]`, which together tile the cake."""
    burden: StrictBool = False
    """With whole cells: the answers are costs, and everyone wants less."""
    max_pieces: Count | None = None
    """With whole cells: the most separate stretches for one seat."""
    min_length: Count = 1
    """With whole cells: the fewest cells in a stretch."""
    balanced: StrictBool = False
    """With whole cells: each seat gets its weight's part of them, rounded up or down. It would sooner leave a
    cell to nobody than give anyone one too many, so prefer an `even` rule."""
    posts: list[Name] = Field(default=[], max_length=MAX_PLACES // 2)
    """With whole cells: the names of the places in each cell. A name may repeat."""
    rules: list[AnyRule] = Field(default=[], max_length=MAX_RULES)
    """With whole cells: the group's house rules."""
    note: Annotated[str, Field(strict=True, max_length=MAX_NOTE, pattern=TEXT_PATTERN)] = ""
    """What the host tells everyone before they answer."""
    unanswered: Literal["leave-out", "neutral"] = "leave-out"
    """What becomes of a seat that has not answered at the close. With `neutral` it values all places alike,
    and is listed in the certificate's `stand_ins` until it revises."""
    host_decides: StrictBool = False
    """A re-plan is adopted without votes."""
    previous: Previous | None = None
    """The `session` of the period before, and its `digest`. Creating the next period sets it."""
    closes: Moment | None = None
    """With whole cells: when to divide among those who have answered, as an ISO time with its offset."""
    seed: Seed | None = None
    """With whole cells: draws the lottery for ties. It is random if left out, and is in the transcript."""
    sealed: StrictBool | Literal["always"] = False
    """With `true`, the host sees no answers until there is a result and, with `negotiate`, all have accepted
    it or the trading is closed. With `"always"`, only while every person consents."""
    retract: Literal["any", "round", "never"] = "any"
    """An answer can be taken back at `any` time, until its `round` closes, or `never`."""
    negotiate: StrictBool = False
    """After the result the seats can trade, and the host can re-plan."""
    without: list[Literal["suggest", "revise", "redivide", "cover", "notes"]] = Field(
        default=[], max_length=5
    )
    """What seats cannot do while they trade."""
    options: dict[str, Any] = Field(default={})
    """The protocol's own options. They may also stand beside these fields."""

    _protocol: Protocol | None = PrivateAttr(default=None)
    """One that was handed to `solve` as an object, and so need not be installed."""

    @model_validator(mode="before")
    @classmethod
    def _gather_options(cls, given: Any) -> Any:
        """Take any unknown field for one of the protocol's options. `check_for` refuses it if it is none."""
        if not isinstance(given, dict) or not isinstance(given.get("options", {}), dict):
            return given
        known = {key: value for key, value in given.items() if key in cls.model_fields}
        loose = {key: value for key, value in given.items() if key not in known}
        return known | {"options": given.get("options", {}) | loose} if loose else given

    @model_validator(mode="after")
    def _check(self, info: ValidationInfo) -> Self:
        """Stored settings come with `recorded` in the context. Their protocol need not be installed."""
        context = info.context or {}
        checks.check_names(self.names)
        if self.baseline is not None:
            checks.check_baseline(self.baseline, self.names)
            if self.on_timeout == "restart-without":
                raise Refusal("on_timeout", "a baseline cannot be divided again without one of its owners")
        if not context.get("recorded"):
            self._protocol = context.get("protocol")
            if self.cake.cells and "protocol" not in self.model_fields_set:
                self._fill_in(protocol=protocols.DEFAULT_FOR_CELLS)
            if self.cake.cells and self.seed is None:
                self._fill_in(seed=secrets.randbits(48))
            self.check_for(self._protocol or protocols.find(self.protocol))
        checks.check_cell_rules(self)
        return self

    def check_for(self, protocol: Protocol) -> None:
        """Raise `Refusal` unless the protocol can honour every setting."""
        given = self.options | ({"baseline": self.baseline} if self.baseline else {})
        checked = options.checked(protocol, given)
        self._fill_in(options={name: value for name, value in checked.items() if name != "baseline"})
        options.require_honoured(protocol, checks.cell_settings_in_use(self))
        checks.check_best_responses(self)
        if not protocol.min_seats <= len(self.seats) <= protocol.max_seats:
            raise Refusal(
                "seats", f"{protocol.name} takes {checks.seat_range(protocol)} seats, not {len(self.seats)}"
            )
        if protocol.check:
            precision = self.precision or protocol.default_precision
            try:
                protocol.check(self.problem(), precision, protocol.options_from(self.options))
            except Refusal:
                raise
            except Exception as error:
                raise Refusal(
                    "protocol", f"{protocol.name} could not check the settings: {error!r:.200}"
                ) from error

    @property
    def names(self) -> list[str]:
        return [seat.name for seat in self.seats]

    @property
    def places(self) -> int | None:
        """Cells times posts: how many equal parts a seat values."""
        return self.cake.cells and self.cake.cells * (len(self.posts) or 1)

    def protocol_versions(self) -> dict[int, Protocol]:
        """Those that are installed."""
        return (
            {self._protocol.version: self._protocol} if self._protocol else protocols.versions(self.protocol)
        )

    def problem(self) -> Problem:
        entitlements, given = tuple(seat.entitlement for seat in self.seats), self.baseline
        return Problem(
            tuple(self.names),
            entitlements if len(set(entitlements)) > 1 else (),
            self.cake.cells,
            self.burden,
            self.max_pieces,
            self.min_length,
            self.balanced,
            tuple(tuple(sorted(given.get(name, ()))) for name in self.names) if given else None,
            self.seed or 0,
            tuple(self.posts),
            tuple(self.rules),
            wording=CellNames(self.cake, self.burden),
        )

    def public(self) -> dict[str, Any]:
        """The settings as JSON, saying which seats are bots but not what they value."""
        seats = [
            {"name": seat.name}
            | ({"bot": True} if seat.bot else {})
            | ({"entitlement": seat.entitlement} if seat.entitlement != 1 else {})
            | ({"polled": True} if seat.polled else {})
            for seat in self.seats
        ]
        always = self.model_dump(
            mode="json", include={*_ALWAYS_LISTED, *(checks.CELL_RULES if self.cake.cells else ())}
        )
        chosen = self.model_dump(mode="json", exclude_defaults=True, exclude={"seats", "cake"})
        cake = self.cake.model_dump(mode="json", exclude_none=True)
        if self.rules:  # each rule's kind is its class's default, and must be written all the same
            chosen["rules"] = [
                {"rule": rule.rule} | each for rule, each in zip(self.rules, chosen["rules"], strict=True)
            ]
        own = options.as_listed(chosen.pop("options", {}))
        return always | chosen | {"seats": seats, "cake": cake} | own

    def _fill_in(self, **values: object) -> None:
        self.__dict__.update(values)  # the model is frozen for everyone but its own validation
