"""How the parts of a live session see each other, whichever transport or process lies between them."""

from collections.abc import Callable
from typing import Any, Protocol

from sqlalchemy import Connection

from ripplecut.client.messages import Move

from ..division.queries import Manner
from .commands import Command

NORMAL_CLOSE, POLICY_CLOSE = 1000, 1008
CLOSE_CODES = {"replaced": 4001, "bad_token": 4003, "unavailable": 1013, "rate_limited": 1013}
REPLACED = "replaced", "a newer connection has taken this seat"


class Transport(Protocol):
    """The way to one client."""

    mqtt_client: str | None

    def send(self, text: str) -> None: ...

    def close(self, code: int) -> None: ...


class Guest(Protocol):
    """Whoever holds a seat, as its session sees them."""

    mqtt_client: str | None
    direct: bool
    """Whether it reaches the session without the broker."""
    since: float
    """When it said hello, by the `HelloClock`. The newest guest holds the seat."""
    said_bye: bool

    @property
    def ended(self) -> bool: ...

    def send(self, text: str, queries: int = 0) -> None: ...

    def dismiss(self, code: str, message: str) -> None:
        """Send this error and end the connection."""

    def charge(self, seconds: float) -> None:
        """Count the CPU time of one of its moves against its rate limit."""

    def orphan(self) -> None:
        """This process no longer drives the session: find the one that does."""


class Attachment(Protocol):
    """A seat in a session, as its guest sees it."""

    @property
    def over(self) -> bool:
        """Whether the session is known to change no more."""

    def handle(self, message: Move) -> None: ...

    def leave(self) -> None: ...


Attach = Callable[[Guest], Attachment]


class Peers(Protocol):
    """The other processes of one service."""

    @property
    def steady(self) -> bool:
        """Whether this process is sure that it still drives its sessions."""

    @property
    def is_first(self) -> bool:
        """True for one of the processes at a time."""

    def hold(self, connection: Connection) -> bool:
        """Whether this process has its lease. If so, it keeps it until the transaction ends."""

    async def claim(self, session: str) -> str | None:
        """Become the session's driver and return None, or return the process that is."""

    def visit(
        self, driver: str, token_hash: str, manner: Manner | None, guest: Guest, hello: bool
    ) -> Attachment: ...

    async def command(self, driver: str, session: str, command: Command) -> Any: ...
