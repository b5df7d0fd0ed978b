"""An offer to change shares, and the checks that a seat's offer must pass.

Four kinds share one life, from open to settled:

    kind          made by       needs the vote of
    a trade       a seat        every other seat that it names
    a redivision  the protocol  everyone
    cover         a seat        any one of the seats that may take the places
    a re-plan     the host      the seats whose shares change, or nobody with `host_decides`
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..division.cells.stated import broken_in_trade
from ..division.problem import Problem
from ..division.queries import Share
from ..division.shares import (
    MAX_PIECES,
    BadShares,
    checked_pieces,
    checked_shares,
    joined,
    places_of,
    unallocated,
    union,
    without,
)
from ..errors import Rejected
from .events import Replanned
from .settings import Settings

HOST = "the host"
"""The maker of a re-plan, as seats are told it."""

Outcome = Literal["adopted", "declined", "withdrawn", "lapsed"]
Shares = dict[str, Share]


@dataclass(frozen=True)
class Replan:
    """A host's re-plan, with the session as it is once that is adopted."""

    event: Replanned
    settings: Settings
    problem: Problem
    sentences: list[str]
    """The rules that it adds or lifts, in words."""
    closed: list[int]
    """All places that are then closed."""
    gone: tuple[str, ...]
    """All who have then left the group."""
    new_seats: tuple[str, ...]
    """The joiners that had no seat. The others were left out at the close."""


@dataclass(eq=False)
class Offer:
    id: int
    by: str
    seats: tuple[str, ...]
    """Those who hear of it."""
    shares: Shares
    """Empty while the protocol is still dividing again. Until cover is taken, only its maker's."""
    note: str
    key: str = ""
    redivision: bool = False
    places: Share = ()
    """What is put up for anyone to take."""
    replan: Replan | None = None
    before: Shares = field(default_factory=dict)
    """What the seats in `shares` hold without it."""
    cells: frozenset[int] = frozenset()
    """The whole cells in which it changes something."""
    suggested: bool = False
    accepted: set[str] = field(default_factory=set)
    out: dict[str, Outcome] = field(default_factory=dict)
    """For cover, the seats that will not take it, each with the outcome that it is told."""
    outcome: Outcome | None = None
    late: bool = False
    """When it was adopted, a cell that it moved had begun."""
    code: str | None = None
    """Why it lapsed, where `reasons.py` has words for that."""

    @property
    def waiting(self) -> list[str]:
        return [name for name in self.seats if name not in self.accepted and name not in self.out]

    def is_from(self, seat: str) -> bool:
        """A seat may have the name that the host goes by."""
        return seat == self.by and not self.replan

    def outcome_for(self, seat: str) -> Outcome | None:
        return self.out.get(seat, self.outcome)

    def moves_before(self, cell: int) -> bool:
        return any(each < cell for each in self.cells)


class Adoption(NamedTuple):
    revision: int
    offer: Offer
    before: Shares


@contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except BadShares as fault:
        raise Rejected("bad_offer", f"that offer cannot be made: {fault}") from None


def tidied(problem: Problem, given: Mapping[str, Share]) -> Shares:
    """An offer's shares in the order of the seats, with touching pieces joined."""
    with refusing():
        if strangers := [name for name in given if name not in problem.names]:
            raise BadShares(f"{strangers[0]!r:.80} has no part in the division")
        if sum(map(len, given.values())) > MAX_PIECES:
            raise BadShares(f"there are more than {MAX_PIECES} pieces")
        named = (name for name in problem.names if name in given)
        return {name: joined(checked_pieces(given[name], problem.places)) for name in named}


def checked_trade(problem: Problem, held: Shares, maker: str, given: Mapping[str, Share]) -> Shares:
    shares = tidied(problem, given)
    with refusing():
        if maker not in shares:
            raise BadShares("it must give its maker's own new share")
        theirs, offered = union(held[name] for name in shares), union(shares.values())
        if lost := without(theirs, offered):
            raise BadShares(f"{list(lost[0])} would go to nobody")
        if taken := without(without(offered, theirs), unallocated(held.values())):
            raise BadShares(f"{list(taken[0])} belongs to a seat that the offer does not name")
        if shares.items() <= held.items():
            raise BadShares("it changes nothing")
        checked_shares(list((held | shares).values()), len(held), problem.places)
    if broken := broken_rule(problem, held, shares):
        raise Rejected("bad_offer", broken)
    return shares


def broken_rule(problem: Problem, held: Shares, shares: Shares) -> str | None:
    """How a trade breaks a rule that consent cannot waive, if it does."""
    if not problem.rules and problem.places == problem.cells:
        return None
    return broken_in_trade(problem, list(held.values()), list((held | shares).values()))


def handed_over(held: Shares, places: Share, giver: str, taker: str) -> Shares:
    """The two seats' shares once one has given the other these places."""
    new = {giver: without(held[giver], places), taker: union([held[taker], places])}
    return {name: new[name] for name in held if name in new}


def changed_cells(problem: Problem, before: Shares, after: Shares) -> frozenset[int]:
    if not (problem.places and problem.cells):
        return frozenset()
    places, posts = problem.places, problem.places // problem.cells
    return frozenset(
        place // posts
        for name, share in after.items()
        for place in set(places_of(before[name], places)) ^ set(places_of(share, places))
    )
