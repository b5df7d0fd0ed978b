"""What a host or a study can ask of the process that drives a session. They can travel between processes."""

from typing import Any, Literal

from msgspec import Struct

from ..logic.events import Previewed, Replanned


class Progress(Struct, tag=True):
    """Who is connected and who is waited for."""


class Cancel(Struct, tag=True):
    reason: str


class Evict(Struct, tag=True):
    """The token of this seat no longer works. With `forget`, what it has answered no longer counts."""

    seat: str
    forget: bool = False


class Close(Struct, tag=True):
    """Divide among those who have answered, or, after the result, end the trading."""

    what: Literal["answers", "trading"] | None = None
    """Only this, so that a request that is late or repeated does not close the next stage too."""


class Judge(Struct, tag=True):
    """A seat's verdict that came by HTTP."""

    seat: str
    verdict: Literal["accept", "object"]
    note: str


class TakeOver(Struct, tag=True):
    """Have a bot with these settings answer for a seat; with none, a stand-in guesses."""

    seat: str
    bot: dict[str, Any] | None = None


class SendReplan(Struct, tag=True):
    """A re-plan, worked out for the shares of this revision."""

    event: Replanned
    revision: int


class NotePreview(Struct, tag=True):
    """Put on record that the host is shown a re-plan."""

    event: Previewed


class Recall(Struct, tag=True):
    """Withdraw a re-plan."""

    offer: int


Change = Cancel | Evict | Close | Judge | TakeOver | SendReplan | NotePreview | Recall
Command = Progress | Change
