"""When a host's re-plan is allowed, and what it does to a session's state.

A re-plan is one event, which has the rules that it adds and the shares that it leads to. The search for
those shares comes before it and leaves no trace (`replan_request.py`), so no crash can find one half made.
Replay does not search again. It checks that the past stays and that every rule holds from there on.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from pydantic import ValidationError

from ..division import house_rules
from ..division.cells.stated import broken_rule_in
from ..division.house_rules.layout import Layout
from ..division.problem import Problem, Standing
from ..division.shares import BadShares, checked_shares
from ..errors import Refusal, Rejected
from . import offers, transcript
from .events import Replanned
from .faults import describe
from .negotiation import Negotiation
from .offers import Replan, Shares
from .seat import Seat
from .settings import Settings

if TYPE_CHECKING:
    from .state import State

MAX_REPLANS = 500
"""Re-plans in a session."""


def negotiation_of(state: "State") -> Negotiation:
    """Raises `Rejected` unless the session can be re-planned now."""
    negotiation = state.trading("replan")
    if not state.places:
        raise Rejected("not_now", "only a cake of whole cells can be re-planned")
    return negotiation


def terms(state: "State", event: Replanned) -> Replan:
    """The session as the re-plan would leave it, whatever its shares. Raises `Refusal`."""
    negotiation, cells = negotiation_of(state), state.cells or 0
    if not negotiation.over <= event.first_cell < cells:
        raise Refusal("from", f"must be a cell that is not over, and the last cell is {cells - 1}")
    for k, joiner in enumerate(event.joins):
        if joiner.name in negotiation.shares:
            raise Refusal(f"joins[{k}].name", f"{joiner.name!r} has a part in the division already")
    for k, name in enumerate(event.leaves):
        if name not in negotiation.shares or name in (*negotiation.gone, *event.leaves[:k]):
            raise Refusal(f"leaves[{k}]", f"{name!r:.80} is not one of the group, or has left already")
    lifted = _lifted(state, event)
    settings = _amended(state, event)
    problem = settings.problem().among({*negotiation.shares, *(joiner.name for joiner in event.joins)})
    new_seats = tuple(joiner.name for joiner in event.joins if joiner.name not in state.seats)
    house_rules.check(_with_standing(problem, negotiation.shares, event))
    sentences = house_rules.sentences(problem)[len(problem.rules) - len(event.rules) :]
    layout = Layout.unanswered(problem)
    closed, away = layout.closed.nonzero()[0].tolist(), layout.marked("away")
    # A leaver whose rule is lifted is back.
    gone = (*(name for name in negotiation.gone if away[problem.names.index(name), -1]), *event.leaves)
    return Replan(event, settings, problem, [*lifted, *sentences], closed, gone, new_seats)


def _lifted(state: "State", event: Replanned) -> list[str]:
    """A sentence for each rule that ends. Raises `Refusal`."""
    problem, last = negotiation_of(state).problem, (state.cells or 0) - 1
    layout, found = Layout.unanswered(problem), []
    for k, index in enumerate(event.lifts):
        rule = problem.rules[index] if 0 <= index < len(problem.rules) else None
        if not isinstance(rule, house_rules.Away | house_rules.Closed):
            raise Refusal(f"lifts[{k}]", "must be the index of an `away` or a `closed` rule in the settings")
        if max([last] if rule.cells is None else [-1, *rule.cells]) < event.first_cell:
            raise Refusal(f"lifts[{k}]", "that rule has ended by then")
        when = layout.in_words([event.first_cell], None)
        found.append(f"From {when} on, this no longer holds: “{rule.words(layout)}”.")
    return found


def _amended(state: "State", event: Replanned) -> Settings:
    public = state.settings.public()
    seats, rules = public["seats"], public.get("rules", [])
    for rule in (rules[index] for index in event.lifts):
        rule["cells"] = [
            cell for cell in rule.get("cells", range(event.first_cell)) if cell < event.first_cell
        ]
    # Someone who was left out at the close gets their own seat back.
    returning = {joiner.name: joiner.entitlement for joiner in event.joins if joiner.name in state.seats}
    new = [k for k, joiner in enumerate(event.joins) if joiner.name not in returning]
    listed = [
        *(seat | {"entitlement": returning.get(seat["name"], seat.get("entitlement", 1))} for seat in seats),
        *({"name": event.joins[k].name, "entitlement": event.joins[k].entitlement} for k in new),
    ]
    try:
        return transcript.settings_of(public | {"seats": listed, "rules": [*rules, *event.rules]})
    except ValidationError as error:
        field, cause = describe(error)
        # The host knows these by their places in the request.
        for k in range(len(event.rules)):
            if field.startswith(own := f"rules[{len(rules) + k}]"):
                raise Refusal(f"rules[{k}]{field.removeprefix(own)}", cause) from None
        for position, k in enumerate(new, len(seats)):
            if field.startswith(own := f"seats[{position}]"):
                raise Refusal(f"joins[{k}]{field.removeprefix(own)}", cause) from None
        raise Refusal("joins" if field == "seats" else field, cause) from None


def _with_standing(problem: Problem, held: Shares, event: Replanned) -> Problem:
    standing = Standing(
        tuple(held.get(name, ()) for name in problem.names),
        event.first_cell,
        fewest_changes=True,
        newcomers=tuple(joiner.name for joiner in event.joins),
        added=len(event.rules),
    )
    return replace(problem, standing=standing)


def to_solve(state: "State", replan: Replan) -> tuple[Problem, list[Seat]]:
    """The problem that a re-plan's shares must solve, and its seats. A joiner has said nothing yet."""
    held = negotiation_of(state).shares
    seats = [state.seats[name] if name in held else _joiner(state, name) for name in replan.problem.names]
    return _with_standing(replan.problem, held, replan.event), seats


def cannot(state: "State", seats: Sequence[Seat]) -> list[frozenset[int]]:
    """A re-plan does not undo a trade in which a seat took a place that it had marked."""
    return [seat.cannot(state.places or 0) - seat.standing.waived for seat in seats]


def _joiner(state: "State", name: str) -> Seat:
    return Seat(name, bot=False, standing=state.neutral_answers())


def checked(state: "State", event: Replanned) -> Replan:
    """Raises `Rejected` unless the re-plan is allowed."""
    negotiation = negotiation_of(state)
    if event.offer != negotiation.next_offer:
        raise Rejected("bad_message", f"the next offer has the number {negotiation.next_offer}")
    if sum(bool(offer.replan) for offer in negotiation.offers.values()) >= MAX_REPLANS:
        raise Rejected("too_large", f"a session can be re-planned at most {MAX_REPLANS} times")
    try:
        replan = terms(state, event)
        _check_shares(state, replan)
    except (Refusal, BadShares) as fault:
        raise Rejected("bad_offer", f"that re-plan is not allowed: {fault}") from None
    return replan


def _check_shares(state: "State", replan: Replan) -> None:
    event, (problem, seats) = replan.event, to_solve(state, replan)
    held = dict.fromkeys(problem.names, ()) | negotiation_of(state).shares
    tidy = offers.tidied(problem, event.shares)
    shares = checked_shares(list((held | event.shares).values()), problem.n, problem.places)
    if any(cell < event.first_cell for cell in offers.changed_cells(problem, held, event.shares)):
        raise BadShares(f"it moves a cell before {event.first_cell}")
    if broken := broken_rule_in(problem, cannot(state, seats), shares):
        raise BadShares(broken)
    if tidy != event.shares or tidy.items() & held.items():
        raise BadShares("it must list just the shares that change, with touching pieces joined")
    start = event.first_cell / (state.cells or 1)
    for name in event.leaves:
        if any(end > start + 1e-9 for _, end in (held | event.shares)[name]):
            raise BadShares(f"{name} leaves, and keeps a place")


def carry_out(state: "State", replan: Replan) -> None:
    """Once it is adopted: its rules hold, and its joiners have seats."""
    state.settings = replan.settings
    for name in (joiner.name for joiner in replan.event.joins):
        seat = state.seats.setdefault(name, _joiner(state, name))
        seat.state, seat.standing, seat.withheld = "playing", state.neutral_answers(), False
