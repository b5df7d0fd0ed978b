"""The server's one connection to the MQTT broker, kept up across the broker's restarts."""

import asyncio
import errno
import logging
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

import aiomqtt

from ripplecut.client.mqtt import broker_client

from ..sessions import metrics
from .loops import watches_sockets

BACKLOG = 100_000
"""MQTT messages waiting to be sent. Past it they are dropped, and each seat is brought up to date."""
_IN_FLIGHT = 200
_TOPIC_BYTES = 65_535
_REFUSED = 0x80
_KEEPALIVE_SECONDS = 10
_RETRY_SECONDS = 0.5
_PROBE = b"probe"
_PROBE_SECONDS = 2.0

Handler = Callable[[str, bytes], None]
"""Takes what follows the prefix in a message's topic, and its payload."""

log = logging.getLogger(__name__)


@dataclass
class _Subscription:
    prefix: str
    endings: tuple[str, ...]
    qos: int
    handler: Handler
    heard: bool = False
    """Whether anything has come by it. Mosquitto grants what its ACL forbids, and then delivers nothing."""


class Broker:
    """What is published while the broker is away is dropped: users say again what matters on `on_connect`."""

    def __init__(self, url: str, identifier: str) -> None:
        self.connected = False
        self.on_connect: list[Callable[[], None]] = []
        self._url, self._identifier = url, identifier
        self._subscriptions: list[_Subscription] = []
        self._outbox: deque[tuple[str, bytes, int]] = deque()
        self._may_probe, self._probed = True, -_PROBE_SECONDS
        self._trouble = ""
        self._wake, self._tried = asyncio.Event(), asyncio.Event()
        # Users are called on `_home`. The MQTT client runs on `_loop`, which is another only on Windows.
        self._home = self._loop = asyncio.get_running_loop()
        metrics.broker_up.set_function(lambda: self.healthy)

    @property
    def healthy(self) -> bool:
        return self.connected and not self._unheard()

    def subscribe(self, prefix: str, endings: tuple[str, ...], qos: int, handler: Handler) -> None:
        """Listen to `prefix` with the first of the endings that the broker grants. Call it before `keep`."""
        self._subscriptions.append(_Subscription(prefix, endings, qos, handler))

    def publish(self, topic: str, payload: bytes, qos: int) -> None:
        if self.connected and len(topic.encode()) <= _TOPIC_BYTES:
            self._outbox.append((topic, payload, qos))
            self._call(self._loop, self._wake.set)

    async def first_try(self) -> None:
        await self._tried.wait()

    async def keep(self) -> None:
        if watches_sockets(self._home):
            await self._stay_connected()
        self._loop = asyncio.SelectorEventLoop()
        threading.Thread(target=self._loop.run_forever, name="mqtt", daemon=True).start()
        await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(self._stay_connected(), self._loop))

    def _call(self, loop: asyncio.AbstractEventLoop, action: Callable[..., None], *arguments: object) -> None:
        if self._loop is self._home:
            action(*arguments)
        elif not loop.is_closed():
            loop.call_soon_threadsafe(action, *arguments)

    async def _stay_connected(self) -> NoReturn:
        self._loop.set_exception_handler(_unless_just_closed)
        while True:
            try:
                await self._converse()
            except* (aiomqtt.MqttError, OSError) as errors:
                if self.connected or not self._trouble:
                    self._report(
                        f"the MQTT broker is away, and websocket seats carry on: {errors.exceptions[0]}"
                    )
            if self._unheard() and time.monotonic() - self._probed < _PROBE_SECONDS / 4:
                self._may_probe = False  # some brokers hang up on a publication that they forbid
            self.connected = False
            self._call(self._home, self._tried.set)
            self._outbox.clear()
            await asyncio.sleep(_RETRY_SECONDS)

    async def _converse(self) -> None:
        receive = self._receive

        class Unqueued(asyncio.Queue[aiomqtt.Message]):
            """The client's own queue drops what does not fit, and tells neither us nor the sender."""

            def put_nowait(self, item: aiomqtt.Message) -> None:
                receive(item)

        client = broker_client(
            self._url,
            self._identifier,
            keepalive=_KEEPALIVE_SECONDS,
            max_inflight_messages=_IN_FLIGHT,
            queue_type=Unqueued,
        )
        client.pending_calls_threshold = _IN_FLIGHT + 1
        async with client, asyncio.TaskGroup() as group:
            if not all([await self._subscribe(client, each) for each in self._subscriptions]):
                return
            self.connected = True
            group.create_task(self._send(client))
            group.create_task(self._probe())
            for callback in self.on_connect:
                self._call(self._home, callback)
            await anext(client.messages)  # none comes this way, but it raises when the connection is lost

    async def _subscribe(self, client: aiomqtt.Client, subscription: _Subscription) -> bool:
        subscription.heard = False
        for ending in subscription.endings:
            if _REFUSED not in await client.subscribe(subscription.prefix + ending, subscription.qos):
                return True
        self._report(
            f"the MQTT broker refused the subscription to {subscription.prefix}{ending}: see its ACL"
        )
        return False

    def _unheard(self) -> list[_Subscription]:
        return [each for each in self._subscriptions if self._may_probe and not each.heard]

    async def _probe(self) -> None:
        """Publish to ourselves until each subscription has delivered something."""
        while self._unheard():
            self._probed = time.monotonic()
            for each in self._unheard():
                self.publish(each.prefix + self._own_ending(each), _PROBE, 0)
            while self._unheard() and time.monotonic() - self._probed < _PROBE_SECONDS:
                await asyncio.sleep(0.01)
            if unheard := self._unheard():
                self._report(f"the MQTT broker delivers nothing from {unheard[0].prefix}: see its ACL")
                self._call(self._home, self._tried.set)
        self._trouble = ""
        log.info("connected to the MQTT broker")
        self._call(self._home, self._tried.set)

    def _own_ending(self, subscription: _Subscription) -> str:
        return self._identifier if subscription.endings[0] in "+#" else subscription.endings[0]

    def _report(self, trouble: str) -> None:
        if trouble != self._trouble:
            self._trouble = trouble
            log.warning(trouble)

    def _receive(self, message: aiomqtt.Message) -> None:
        topic = message.topic.value
        for each in self._subscriptions:
            if topic.startswith(each.prefix):
                each.heard = True
                if not message.retain and message.payload != _PROBE:
                    self._call(self._home, _handle, each.handler, topic[len(each.prefix) :], message.payload)

    async def _send(self, client: aiomqtt.Client) -> NoReturn:
        while True:
            await self._wake.wait()
            self._wake.clear()
            while self._outbox:
                if (waiting := len(self._outbox)) > BACKLOG:
                    # Connecting afresh makes every user say again where it stands.
                    metrics.mqtt_dropped.inc(waiting)
                    raise aiomqtt.MqttError(f"it is too slow, so {waiting} waiting messages are dropped")
                batch = [self._outbox.popleft() for _ in range(min(waiting, _IN_FLIGHT))]
                async with asyncio.TaskGroup() as group:
                    for topic, payload, qos in batch:
                        group.create_task(client.publish(topic, payload, qos))


def _unless_just_closed(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """The client starts to watch its socket a turn after it asks to, when the broker may have hung up."""
    error = context.get("exception")
    # uvloop says so in its own way if it noticed first.
    closed = getattr(error, "errno", None) == errno.EBADF or "the handler is closed" in str(error)
    if not (closed and "add_writer" in context["message"]):
        loop.default_exception_handler(context)


def _handle(handler: Handler, ending: str, payload: bytes) -> None:
    try:
        handler(ending, payload)
    except Exception:
        log.exception("a message from the broker could not be handled")
