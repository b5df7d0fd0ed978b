"""Seats over MQTT.

A client cannot see the server come and go, so the store remembers which client holds which seat, and the
server takes the seat up again on the client's behalf. Every process hears every client, and the one that
drives the client's session answers.

Nor can the server see a client go that leaves no last will. So a session in which seats come and go leaves
memory once they have all been silent for a while, and takes them up again in the same way when it is loaded.
"""

import asyncio
import logging
import math
import time
from collections import Counter, deque
from contextlib import suppress

import msgspec
from sqlalchemy import Connection as Transaction
from sqlalchemy import RowMapping

from ripplecut.client import messages
from ripplecut.client.mqtt import DOWN, UP

from ..errors import Rejected, StoreError
from ..sessions import limits, metrics, tokens
from ..sessions.connection import Connection
from ..sessions.hub import Hub
from ..sessions.links import CLOSE_CODES, Attach
from ..store import records
from .broker import Broker

_LONGEST_ID = 128
_HELLO_BYTES = 4096
_PAUSE_SECONDS = 2.0
_SWEEP_SECONDS = 2.0
_UNTOLD_SWEEPS = 3  # a living driver lets its clients go within two
_LET_GO_AT_ONCE = 10_000
_BACKLOG_BYTES = 64 << 20
"""MQTT messages waiting to be read. Past it they are dropped and logged, and the sender gets
`unavailable`."""
_INBOX_MESSAGES = 2 * int(limits.MESSAGE_BURST)
"""Those of one client. Past it they are dropped and logged, and it gets `rate_limited`."""

log = logging.getLogger(__name__)


class MqttSeats:
    def __init__(self, hub: Hub, broker: Broker) -> None:
        self._hub, self._broker = hub, broker
        self._connections: dict[str, Connection] = {}
        self._heard: dict[str, float] = {}
        self._inboxes: dict[str, deque[bytes]] = {}
        self._backlog = 0
        self._elsewhere: dict[str, float] = {}
        """Until when a client is taken to be another process's."""
        self._muted: dict[str, float] = {}
        """Until when a client that flooded is not heard."""
        self._warned: set[str] = set()
        """The clients that were told of a dropped message since the last sweep."""
        self._dropped = 0
        broker.subscribe(UP, ("#", "+"), 1, self._receive)
        broker.on_connect.append(self._repeat)
        hub.rejoin_mqtt = self._rejoin
        metrics.connections.labels("mqtt").set_function(lambda: len(self._connections))

    async def keep(self) -> None:
        """See that each client of an ended session gets its result, and then forget it."""
        over: set[str] = set()
        untold: Counter[str] = Counter()
        while True:
            await asyncio.sleep(_SWEEP_SECONDS)
            was_over = over
            over = {c for c, each in self._connections.items() if each.over and self._broker.connected}
            with suppress(StoreError):
                await self._let_go(list(over & was_over)[:_LET_GO_AT_ONCE])
                untold = await self._tell_untold(untold)
            if self._broker.connected:
                self._unload_silent()
            if self._dropped:
                log.warning("%d MQTT messages were dropped, and their senders told", self._dropped)
            self._warned, self._dropped, now = set(), 0, time.monotonic()
            self._elsewhere = {client: until for client, until in self._elsewhere.items() if until > now}
            self._muted = {client: until for client, until in self._muted.items() if until > now}

    def _unload_silent(self) -> None:
        long_ago = time.monotonic() - limits.IDLE_SECONDS
        for session in list(self._hub.sessions.values()):
            if session.long_lived and session.guests and session.touched < long_ago and not session.busy:
                clients = [guest.mqtt_client or "" for guest in session.guests.values()]
                if all(client and self._heard.get(client, -math.inf) < long_ago for client in clients):
                    for client in clients:
                        self._forget(client)
                    session.abandon()

    async def _let_go(self, clients: list[str]) -> None:
        if clients:
            await self._hub.database.write(records.mark_told, clients)
        for client in clients:
            if (connection := self._connections.get(client)) and connection.over:
                self._forget(client)

    async def _tell_untold(self, sweeps: Counter[str]) -> Counter[str]:
        """Stand in for a process that ended between committing a result and publishing it."""
        peers, found = self._hub.peers, Counter[str]()
        if self._broker.connected and self._speaks_for_all:
            for client, token_hash in await self._hub.database.read(records.untold):
                found[client] = sweeps[client] + 1
                if peers is None or found[client] > _UNTOLD_SWEEPS:
                    self._rejoin(client, token_hash)
        return found

    def _receive(self, client: str, payload: bytes) -> None:
        if self._muted.get(client, 0) > time.monotonic():
            return
        inbox = self._inboxes.get(client)
        if not 0 < len(client) <= _LONGEST_ID:
            if self._speaks_for_all:
                self._refuse(client, "bad_message", f"a client id must have 1 to {_LONGEST_ID} characters")
        elif inbox is not None and len(inbox) >= _INBOX_MESSAGES:
            self._drop(client, "rate_limited", f"{_INBOX_MESSAGES} of yours are waiting to be read")
        elif self._backlog > _BACKLOG_BYTES or len(self._inboxes) > self._hub.capacity.sockets:
            self._drop(client, "unavailable", "the server has too many waiting to be read")
        else:
            if inbox is None:
                self._inboxes[client] = inbox = deque()
                self._hub.spawn(self._drain(client, inbox))
            inbox.append(payload[: limits.FRAME_BYTES + 1])
            self._backlog += len(inbox[-1])

    @property
    def _speaks_for_all(self) -> bool:
        """Every process hears a stranger, and one replies."""
        return self._hub.peers is None or self._hub.peers.is_first

    def _drop(self, client: str, code: str, cause: str) -> None:
        if client not in self._connections and self._elsewhere.get(client, 0) > time.monotonic():
            return
        metrics.mqtt_dropped.inc()
        self._dropped += 1
        if client not in self._warned:
            self._warned.add(client)
            self._refuse(client, code, f"messages were dropped, because {cause}; say hello again shortly")

    def _refuse(self, client: str, code: str, message: str) -> None:
        metrics.errors.labels(code).inc()
        self.send(client, messages.encode(messages.Error(code, message)))

    async def _drain(self, client: str, inbox: deque[bytes]) -> None:
        try:
            while inbox:
                frame = inbox.popleft()
                self._backlog -= len(frame)
                try:
                    if self._muted.get(client, 0) < time.monotonic():
                        await self._deliver(client, frame)
                except StoreError:
                    self._drop(client, "unavailable", "the server cannot reach its database")
        finally:
            self._backlog -= sum(map(len, inbox))
            del self._inboxes[client]

    async def _deliver(self, client: str, frame: bytes) -> None:
        token = _token_in(frame)
        if (
            token is None
            and client not in self._connections
            and self._elsewhere.get(client, 0) > time.monotonic()
        ):
            return
        if (token is not None or client not in self._connections) and not await self._is_ours(client, token):
            self._forget(client)
            self._elsewhere[client] = time.monotonic() + _PAUSE_SECONDS
            return
        connection = self._connections.get(client) or self._connect(client)
        self._heard[client] = time.monotonic()
        if len(self._connections) > (most := self._hub.capacity.sockets):
            connection.dismiss("unavailable", f"this server already has {most} MQTT clients")
        connection.receive(frame)

    async def _is_ours(self, client: str, token: str | None) -> bool:
        def look_up(transaction: Transaction) -> RowMapping | None:
            if token is None:
                return records.seat_by_client(transaction, client)
            return records.seat_by_token(transaction, tokens.hashed(token))

        if (seat := await self._hub.database.read(look_up)) is not None:
            with suppress(Rejected):
                ours = await self._hub.drives(seat["session_id"])
                if ours and token is None:
                    self._rejoin(client, seat["token_hash"])
                return ours
        return self._speaks_for_all

    def _connect(self, client: str) -> Connection:
        self._connections[client] = connection = Connection(self._hub, _Topic(self, client))
        return connection

    def _rejoin(self, client: str, token_hash: str, attach: Attach | None = None) -> None:
        # A client whose hello is being handled right now will take its seat by that.
        known = self._connections.get(client)
        if not (known and known.has_token):
            (known or self._connect(client)).rejoin(token_hash, attach)

    def _repeat(self) -> None:
        """Whatever was said while the broker was away is lost, so say again where each seat stands."""
        for connection in list(self._connections.values()):
            if connection.has_token:
                connection.orphan()

    def _forget(self, client: str) -> None:
        self._heard.pop(client, None)
        if connection := self._connections.pop(client, None):
            connection.end()

    def send(self, client: str, text: str) -> None:
        self._broker.publish(DOWN + client, text.encode(), 1)

    def close(self, client: str, code: int) -> None:
        self._forget(client)
        if code == CLOSE_CODES["rate_limited"]:
            self._muted[client] = time.monotonic() + _PAUSE_SECONDS


class _Topic:
    def __init__(self, seats: MqttSeats, client: str) -> None:
        self.mqtt_client: str | None = client
        self._seats, self._client = seats, client

    def send(self, text: str) -> None:
        self._seats.send(self._client, text)

    def close(self, code: int) -> None:
        self._seats.close(self._client, code)


def _token_in(frame: bytes) -> str | None:
    """The token, if the frame is a hello."""
    if b"hello" in frame[:_HELLO_BYTES] and not limits.too_deep(frame):
        with suppress(msgspec.DecodeError, UnicodeDecodeError):
            message = messages.from_seat.decode(frame)
            return message.token if isinstance(message, messages.Hello) else None
    return None
