"""A session's state in brief: for the tables that people query, and for its host."""

from collections.abc import Container, Mapping
from typing import Any

from ..division.result import Result
from ..logic.events import (
    Closed,
    Ended,
    Event,
    Joined,
    Judged,
    Reissued,
    Replanned,
    Revised,
    Started,
    TakenOver,
    TimedOut,
    Voted,
)
from ..logic.game import Game
from ..logic.negotiation import Negotiation
from ..logic.offers import Replan
from ..store import joiners, records
from ..store.records import Change
from .clock import Deadlines


def changes(session: str, game: Game, event: Event, digest: str) -> list[Change]:
    """What an event that has just been applied changes in the summary tables."""
    found = _trading(session, game, game.negotiation, event, digest) if game.negotiation else []
    match event:
        case Joined() | TimedOut() | TakenOver() | Reissued() | Closed():
            names = game.seats if isinstance(event, Closed) else [event.seat]
            positions = list(game.seats)
            rows = {
                positions.index(name): {"joined": game.seats[name].joined, "state": game.seats[name].state}
                for name in names
            }
            found.append(records.seat_changes(session, rows))
        case Started():
            found.append(records.session_change(session, status="running", wakes=None))
        case Ended():
            outcome = {"status": event.status, "reason": event.reason, "digest": digest, "wakes": None}
            found += _result(session, game, game.result, outcome | {"trading": game.negotiation is not None})
        case Revised():
            found += [records.no_allocation(session), *_result(session, game, game.result, {})]
    return found


def _result(session: str, game: Game, result: Result | None, more: Mapping[str, object]) -> list[Change]:
    counts = {k: {"answered": len(seat.given)} for k, seat in enumerate(game.seats.values())}
    held = [share for share in result["allocation"] if share["pieces"]] if result else []
    return [
        records.session_change(session, result=result, **more),
        records.seat_changes(session, counts),
        *([records.allocation_change(session, held)] if held else []),
    ]


def _trading(session: str, game: Game, negotiation: Negotiation, event: Event, digest: str) -> list[Change]:
    found = [standing(session, negotiation, digest)]
    offer = negotiation.offers[event.offer] if isinstance(event, Replanned | Voted) else None
    if offer and offer.replan and offer.outcome == "adopted":
        found += _replanned(session, game, offer.replan)
    if isinstance(event, Judged | Revised) or negotiation.stale:
        verdicts = enumerate(map(negotiation.verdicts.get, game.seats))
        rows = {k: {"verdict": each and each.verdict, "comment": each and each.note} for k, each in verdicts}
        found.append(records.seat_changes(session, rows))
    return found


def _replanned(session: str, game: Game, replan: Replan) -> list[Change]:
    names = list(game.seats)
    playing = {names.index(joiner.name): {"state": "playing"} for joiner in replan.event.joins}
    return [
        records.session_change(session, settings=game.settings.public()),
        *(joiners.seating(session, names.index(name), name) for name in replan.new_seats),
        *([records.seat_changes(session, playing)] if playing else []),
    ]


def standing(session: str, negotiation: Negotiation, digest: str) -> Change:
    """A session whose new result is still to be made is woken after a crash, so that it gets made."""
    state = {"status": "finished", "trading": not negotiation.closed, "agreed": negotiation.agreed}
    offers = [{"by": each.by, "waiting": each.waiting} for each in negotiation.open.values() if each.shares]
    wakes = 0.0 if negotiation.stale else None
    return records.session_change(session, digest=digest, wakes=wakes, offers=offers, **state)


def progress(game: Game, connected: Container[str], deadlines: Deadlines) -> dict[str, Any]:
    seats = [
        {
            "connected": name in connected,
            "answered": len(seat.given),
            "open": len(seat.open),
            "done": game.has_answered(seat),
            "waited_for": game.waits_for(seat),
            "waiting_for": deadlines.waited(name),
            "resolution": seat.manner.value_step if seat.joined else None,
        }
        for name, seat in game.seats.items()
    ]
    return {"round": game.round, "seats": seats}
