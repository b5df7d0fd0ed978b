"""Carry a session on from its stored events."""

from collections.abc import Sequence

from ..division.protocol import Think
from ..errors import ProtocolError
from . import transcript
from .events import Asked, Ended, Event, Planned, Proposed, Redividing, Started, Upgraded
from .game import Game
from .transcript import Chain


def restore(lines: Sequence[str]) -> tuple[Game, Chain]:
    """The state that our own stored events lead to. Recorded plans are taken, not solved again."""
    header, *records = map(transcript.parse, lines)
    game = Game(transcript.settings_of(header), header["protocol_version"])
    events = [transcript.event_of(record) for record in records]
    # A protocol that is still at work is stepped along with its events, to check that the installed one takes
    # the same steps. `first` is the event at which it last began, or the end if it has since finished.
    marks = (k for k in reversed(range(len(events))) if isinstance(events[k], _BEGINS | _ENDS))
    first = next((k if isinstance(events[k], _BEGINS) else len(events) for k in marks), len(events))
    for k, event in enumerate(events):
        if k > first and isinstance(event, Asked | Planned) and game.protocol and not game.diverged:
            game.diverged = not _is_due(game, event)
        game.apply(event)
    return game, Chain(len(records), (records or [header])[-1]["hash"])


_BEGINS = Started | Redividing | Upgraded
_ENDS = Ended | Proposed


def _is_due(game: Game, event: Event) -> bool:
    try:
        due = game.due()
    except ProtocolError:
        return False
    return isinstance(due, Think) if isinstance(event, Planned) else due == event
