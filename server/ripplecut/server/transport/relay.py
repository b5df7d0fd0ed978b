"""Seats and hosts that reached one process while another drives their session."""

import asyncio
from collections.abc import Collection
from itertools import count
from typing import Any

import msgspec
from msgspec import Struct

from ripplecut.client.messages import Answers, Move

from ..division.queries import Manner
from ..errors import Moved, Rejected, StoreError
from ..sessions.commands import Command, Progress
from ..sessions.connection import timed
from ..sessions.hub import Hub
from ..sessions.links import Attachment, Guest
from .broker import Broker
from .channel import Channel

_PROGRESS_SECONDS, _COMMAND_SECONDS = 2, 12
_RETRY_SECONDS = 0.2


class _Item(Struct, tag=True, array_like=True):
    id: int
    """A visit or a call, numbered by the process that began it."""


# From the process with the socket to the driver.
class _Arrive(_Item):
    token_hash: str
    manner: Manner | None
    since: float
    hello: bool


class _Say(_Item):
    message: Move


class _Leave(_Item):
    pass


class _Call(_Item):
    session: str
    command: Command


# From the driver to the process with the socket.
class _Tell(_Item):
    text: str
    queries: int


class _Charge(_Item):
    """The CPU time of a move, for the rate limit."""

    seconds: float


class _Dismiss(_Item):
    code: str
    message: str


class _Orphan(_Item):
    pass


class _Return(_Item):
    value: Any = None
    refusal: tuple[str, str] | None = None


class _StartOver(_Item):
    """Some of what you sent was lost."""


_Any = _Arrive | _Say | _Leave | _Call | _Tell | _Charge | _Dismiss | _Orphan | _Return | _StartOver
_items: msgspec.json.Decoder[_Any] = msgspec.json.Decoder(_Any)

_Key = tuple[str, int]


class Relay:
    def __init__(self, hub: Hub, broker: Broker, own_id: str, key: bytes) -> None:
        self._hub, self._id = hub, own_id
        self._channel = Channel(broker, own_id, key, self._receive, self._gap)
        self._numbers = count(1)
        self._away: dict[_Key, Guest] = {}
        """Our guests in other processes' sessions."""
        self._visitors: dict[_Key, _Visitor] = {}
        """Other processes' guests in our sessions."""
        self._calls: dict[_Key, asyncio.Future[_Return | None]] = {}

    def visit(
        self, driver: str, token_hash: str, manner: Manner | None, guest: Guest, hello: bool
    ) -> Attachment:
        id = next(self._numbers)
        self._away[driver, id] = guest
        self._channel.send(driver, _Arrive(id, token_hash, manner, guest.since, hello))
        return _RemotePlace(self._channel, self._away, (driver, id))

    async def command(self, driver: str, session: str, command: Command) -> Any:
        id = next(self._numbers)
        self._calls[driver, id] = reply = asyncio.get_running_loop().create_future()
        self._channel.send(driver, _Call(id, session, command))
        try:
            outcome = await asyncio.wait_for(
                reply, _PROGRESS_SECONDS if isinstance(command, Progress) else _COMMAND_SECONDS
            )
        except TimeoutError:
            raise Rejected("unavailable", "the process that drives the session does not reply") from None
        finally:
            del self._calls[driver, id]
        if outcome is None or (outcome.refusal and outcome.refusal[0] == Moved().code):
            raise Moved
        if outcome.refusal:
            raise Rejected(*outcome.refusal)
        return outcome.value

    def keep_to(self, alive: Collection[str]) -> None:
        """Stay in touch with these processes, and give up on any others."""
        self._channel.pulse([peer for peer in alive if peer != self._id])
        for peer in {peer for peer, _ in (*self._away, *self._visitors, *self._calls) if peer not in alive}:
            self._start_over(peer)

    def _gap(self, peer: str) -> None:
        self._start_over(peer)
        self._channel.send(peer, _StartOver(0))

    def _start_over(self, peer: str) -> None:
        for guests in (self._away, self._visitors):
            for key in [key for key in guests if key[0] == peer]:
                guests[key].orphan()
        for key, reply in self._calls.items():
            if key[0] == peer and not reply.done():
                reply.set_result(None)

    def _receive(self, peer: str, encoded: bytes) -> None:
        item = _items.decode(encoded)
        key = (peer, item.id)
        match item:
            case _Say() if key in self._visitors:
                self._visitors[key].say(item.message)
            case _Tell() if key in self._away:
                self._away[key].send(item.text, item.queries)
            case _Arrive():
                self._visitors[key] = visitor = _Visitor(self._channel, self._visitors, key, item.since)
                self._hub.spawn(visitor.find_seat(self._hub, item))
            case _Leave() if key in self._visitors:
                self._visitors[key].leave()
            case _Charge() if key in self._away:
                self._away[key].charge(item.seconds)
            case _Dismiss() if key in self._away:
                self._away[key].dismiss(item.code, item.message)
            case _Orphan() if key in self._away:
                self._away[key].orphan()
            case _Call():
                self._hub.spawn(self._obey(peer, item))
            case _Return() if key in self._calls and not self._calls[key].done():
                self._calls[key].set_result(item)
            case _StartOver():
                self._start_over(peer)

    async def _obey(self, peer: str, call: _Call) -> None:
        try:
            reply = _Return(call.id, await self._hub.command(call.session, call.command, forward=False))
        except Rejected as rejection:
            reply = _Return(call.id, refusal=(rejection.code, rejection.message))
        except StoreError:
            reply = _Return(call.id, refusal=("unavailable", "the server cannot use its database"))
        self._channel.send(peer, reply)


class _RemotePlace:
    over = False

    def __init__(self, channel: Channel, away: dict[_Key, Guest], key: _Key) -> None:
        self._channel, self._away, (self._driver, self._id) = channel, away, key

    def handle(self, message: Move) -> None:
        self._channel.send(self._driver, _Say(self._id, message))

    def leave(self) -> None:
        self._away.pop((self._driver, self._id), None)
        self._channel.send(self._driver, _Leave(self._id))


class _Visitor:
    """Stands for a guest whose socket is in another process."""

    mqtt_client: str | None = None
    direct = said_bye = False

    def __init__(self, channel: Channel, visitors: dict[_Key, "_Visitor"], key: _Key, since: float) -> None:
        self.since = since
        self._channel, self._visitors, self._key = channel, visitors, key
        self._peer, self._id = key
        self._attachment: Attachment | None = None
        self._early: list[Move] = []

    @property
    def ended(self) -> bool:
        return self._key not in self._visitors

    async def find_seat(self, hub: Hub, arrival: _Arrive) -> None:
        try:
            self._attachment = await hub.seat(arrival.token_hash, arrival.manner, self, arrival.hello)
        except (Moved, StoreError):
            await asyncio.sleep(_RETRY_SECONDS)
            self.orphan()
        except Rejected as rejection:
            self.dismiss(rejection.code, rejection.message)
        if self.ended:
            self.leave()
        while self._attachment and self._early:
            self.say(self._early.pop(0))

    def say(self, message: Move) -> None:
        if not self._attachment:
            self._early.append(message)
        elif isinstance(message, Answers):
            self._attachment.handle(message)
        else:
            self.charge(timed(self._attachment, message))

    def send(self, text: str, queries: int = 0) -> None:
        self._channel.send(self._peer, _Tell(self._id, text, queries))

    def charge(self, seconds: float) -> None:
        self._channel.send(self._peer, _Charge(self._id, seconds))

    def dismiss(self, code: str, message: str) -> None:
        self._channel.send(self._peer, _Dismiss(self._id, code, message))
        self.leave()

    def orphan(self) -> None:
        self._channel.send(self._peer, _Orphan(self._id))
        self.leave()

    def leave(self) -> None:
        self._visitors.pop(self._key, None)
        attachment, self._attachment = self._attachment, None
        if attachment:
            attachment.leave()
