"""A session's state in brief: for the tables that people query, and for its host."""

from collections.abc import Container, Mapping
from typing import Any

from ..rules.events import (
    Closed,
    Ended,
    Event,
    Joined,
    Judged,
    Reissued,
    Revised,
    Started,
    TakenOver,
    TimedOut,
)
from ..rules.game import Game
from ..rules.negotiation import Negotiation
from ..store import records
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
            found += _result(session, game, event.result, outcome | {"trading": game.negotiation is not None})
        case Revised():
            found += [records.no_allocation(session), *_result(session, game, event.result, {})]
    return found


def _result(
    session: str, game: Game, result: Mapping[str, Any] | None, more: Mapping[str, object]
) -> list[Change]:
    counts = {k: {"answered": len(seat.given)} for k, seat in enumerate(game.seats.values())}
    held = [share for share in result["allocation"] if share["pieces"]] if result else []
    return [
        records.session_change(session, result=result, **more),
        records.seat_changes(session, counts),
        *([records.allocation_change(session, held)] if held else []),
    ]


def _trading(session: str, game: Game, negotiation: Negotiation, event: Event, digest: str) -> list[Change]:
    found = [standing(session, negotiation, digest)]
    if isinstance(event, Judged | Revised) and negotiation.verdicts:
        verdicts = enumerate(map(negotiation.verdicts.get, game.seats))
        rows = {k: {"verdict": each.verdict, "comment": each.note} for k, each in verdicts if each}
        found.append(records.seat_changes(session, rows))
    return found


def standing(session: str, negotiation: Negotiation, digest: str) -> Change:
    """A session whose new result is still to be made is woken after a crash, so that it gets made."""
    state = {"status": "finished", "trading": not negotiation.closed, "agreed": negotiation.agreed}
    return records.session_change(session, digest=digest, wakes=0.0 if negotiation.stale else None, **state)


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
