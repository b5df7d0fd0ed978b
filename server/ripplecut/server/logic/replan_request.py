"""From what a host asks for to a re-plan: its rules, and the search for its shares."""

from collections.abc import Callable
from functools import partial
from hashlib import sha256
from statistics import median_low
from typing import Annotated, Any

from msgspec.structs import replace
from pydantic import Field

from ripplecut.client.messages import MAX_NOTE

from ..division.house_rules import MAX_RULES, AnyRule
from ..division.protocol import Division, Table, Think
from ..division.protocols import one_round
from ..division.run import Run
from ..division.shares import joined
from ..errors import Refusal, Rejected
from ..inputs import TEXT_PATTERN, Input, Name, Number
from . import replanning
from .events import Joiner, Replanned
from .game import Game
from .negotiation import Negotiation
from .offers import Offer, Shares
from .settings import MAX_SEATS

SECONDS = 6.0
"""A re-plan's search. A host is waiting, and fewer changes are sought before less envy."""

_FROM_THERE_ON = ("away", "closed", "fixed")


class Joining(Input):
    name: Name
    entitlement: Annotated[Number, Field(gt=0)] | None = Field(None, description="By default the usual one.")


class Change(Input):
    """What a host wants changed in a schedule that is in use."""

    first_cell: Annotated[int, Field(strict=True, ge=0)] | None = Field(default=None, alias="from")
    """Earlier cells stay, even where they break a new rule. If it is left out or is over, it is the first
    cell that has not begun."""
    rules: list[AnyRule] = Field([], max_length=MAX_RULES)
    """The house rules to add. `away`, `closed` and `fixed` without `cells` mean all from there on."""
    lifts: list[Annotated[int, Field(strict=True, ge=0, lt=MAX_RULES)]] = Field([], max_length=MAX_RULES)
    """The `away` or `closed` rules that end at `from`, by their index in the session's `rules`."""
    leaves: list[Name] = Field([], max_length=MAX_SEATS)
    """The names of those who leave."""
    joins: list[Joining] = Field([], max_length=MAX_SEATS)
    """Those who join: each a `name`, with an `entitlement` unless it is the group's median."""
    note: str = Field("", strict=True, max_length=MAX_NOTE, pattern=TEXT_PATTERN)
    """For everyone to read."""
    key: str = Field(default="", strict=True, max_length=64, pattern=TEXT_PATTERN)
    """Your own name for the request. One key never makes two re-plans."""

    @property
    def digest(self) -> str:
        """The same for requests that ask for the same."""
        asked = self.model_dump_json(include=Change.model_fields.keys() - {"key"}, exclude_none=True)
        return sha256(asked.encode()).hexdigest()[:16]


def repeated(negotiation: Negotiation, key: str, digest: str, idle: bool = False) -> Offer | None:
    """The re-plan that a request only sends again, if any. `idle`: its search has found nothing to change."""
    for offer in reversed(negotiation.offers.values()):
        if not offer.replan:
            continue
        same = offer.replan.event.request == digest
        if key and offer.key == key and not same:
            raise Rejected(
                "conflict", f"that key belongs to re-plan {offer.id}, which asked for something else"
            )
        if same and (offer.key == key if key else _still_holds(negotiation, offer, idle)):
            return offer
    return None


def _still_holds(negotiation: Negotiation, offer: Offer, idle: bool) -> bool:
    """Without a key, the same words are a new request once their effect may have been undone."""
    if offer.outcome != "adopted":
        return offer.outcome is None
    assert offer.replan
    event = offer.replan.event
    if event.joins or event.lifts:
        return True  # these cannot be done twice
    since = negotiation.history[[each.offer for each in negotiation.history].index(offer) + 1 :]
    own = range(end := len(offer.replan.settings.rules))[end - len(event.rules) :]
    if any(k in own for later in since if later.offer.replan for k in later.offer.replan.event.lifts):
        return False
    if event.leaves or (event.rules and all(rule["rule"] != "fixed" for rule in event.rules)):
        return True  # nothing else undoes these
    promised = {cell for rule in event.rules if rule["rule"] == "fixed" for cell in rule["cells"]}
    return not any(later.offer.cells & promised for later in since) if promised else idle


def first_cell(game: Game, change: Change) -> int:
    """A cell that is under way can be re-planned on request. One that is over never is."""
    negotiation, asked = replanning.negotiation_of(game), change.first_cell
    if asked is not None and asked >= negotiation.over:
        return asked
    if negotiation.begun == game.cells:
        raise Refusal("from", "every cell has begun, so there is nothing left to re-plan")
    return negotiation.begun


def draft(game: Game, change: Change, first: int) -> Replanned:
    """The event, as yet without its shares."""
    negotiation, rest = replanning.negotiation_of(game), list(range(first, game.cells or 0))
    rules: list[dict[str, Any]] = [rule.model_dump(mode="json", exclude_none=True) for rule in change.rules]
    for rule in rules:
        if rule["rule"] in _FROM_THERE_ON:
            rule.setdefault("cells", rest)
    rules += [{"rule": "away", "seats": [name], "cells": rest} for name in change.leaves]
    rules += [
        {"rule": "away", "seats": [each.name], "cells": [*range(first)]} for each in change.joins if first
    ]
    given = {seat.name: seat.entitlement for seat in game.settings.seats}
    usual = median_low(given[name] for name in negotiation.shares)
    joins = [
        Joiner(each.name, float(each.entitlement or given.get(each.name, usual))) for each in change.joins
    ]
    return Replanned(
        negotiation.next_offer,
        "host",
        first,
        {},
        tuple(rules),
        tuple(joins),
        tuple(change.leaves),
        change.note,
        change.key,
        change.digest,
        tuple(change.lifts),
    )


def search(game: Game, draft: Replanned) -> Callable[[], Replanned]:
    """Picklable work that gives a draft its shares. Raises `Refusal`, and the work `ProtocolError`."""
    assert game.start
    problem, seats = replanning.to_solve(game, replanning.terms(game, draft))
    limit = (
        game.settings.options.get("time_limit") if game.settings.protocol == one_round.PROTOCOL.name else None
    )
    table = Table(
        [seat.knowledge for seat in seats],
        game.start.precision,
        problem,
        {"time_limit": min(limit or SECONDS, SECONDS)},
        replanning.cannot(game, seats),
    )
    return partial(_search, table, dict(replanning.negotiation_of(game).shares), draft)


def _search(table: Table, held: Shares, draft: Replanned) -> Replanned:
    run = Run(one_round.PROTOCOL, table)
    while isinstance(run.step, Think):
        run.resume(run.step.solve())
    assert isinstance(run.step, Division)
    shares = zip(table.problem.names, map(joined, run.step.shares), strict=True)
    return replace(draft, shares={name: share for name, share in shares if share != held.get(name, ())})
