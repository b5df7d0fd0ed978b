"""A session's state in brief: for the tables that people query, and for its host."""

from collections.abc import Container
from typing import Any

from ..rules.events import Ended, Event, Joined, Started, TakenOver, TimedOut
from ..rules.game import Game
from ..store import records
from ..store.records import Change
from .clock import Deadlines


def changes(session: str, game: Game, event: Event, digest: str) -> list[Change]:
    """What an event that has just been applied changes in the summary tables."""
    match event:
        case Joined() | TimedOut() | TakenOver():
            row = {"joined": True, "state": game.seats[event.seat].state}
            return [records.seat_changes(session, {list(game.seats).index(event.seat): row})]
        case Started():
            return [records.session_change(session, status="running")]
        case Ended():
            counts = {k: {"answered": len(seat.given)} for k, seat in enumerate(game.seats.values())}
            outcome = {
                "status": event.status,
                "reason": event.reason,
                "result": event.result,
                "digest": digest,
            }
            pieces = [records.allocation_change(session, event.result["allocation"])] if event.result else []
            return [
                records.session_change(session, **outcome),
                records.seat_changes(session, counts),
                *pieces,
            ]
        case _:
            return []


def progress(game: Game, connected: Container[str], deadlines: Deadlines) -> dict[str, Any]:
    seats = [
        {
            "connected": name in connected,
            "answered": len(seat.given),
            "open": len(seat.open),
            "waiting_for": deadlines.waited(name),
        }
        for name, seat in game.seats.items()
    ]
    return {"round": game.round, "seats": seats}
