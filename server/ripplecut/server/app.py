"""The server put together: the store, the hub, the transports, the API and the pages on one port."""

import asyncio
import logging
import secrets
import signal
import socket
import sys
from contextlib import AsyncExitStack
from dataclasses import dataclass
from importlib.metadata import version

from fastapi import FastAPI

from .api import add_api
from .api.access import Access
from .api.guard import Guard, is_loopback
from .api.mail import Mailing
from .api.quota import Quota
from .mail.sender import Sender
from .mail.smtp import MailServer
from .sessions import garbage, retention
from .sessions.hub import Hub
from .sessions.limits import Capacity
from .sessions.retention import Retention
from .store import Database, records
from .studies.service import Studies
from .transport import loops, serving
from .transport.broker import Broker
from .transport.cluster import Cluster
from .transport.mqtt import MqttSeats
from .transport.websocket import Websockets
from .web import ReadableErrors, add_pages

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Config:
    host: str
    access: Access
    capacity: Capacity
    mqtt: str | None
    heartbeat: float
    max_creates: int
    trusted_proxies: str | None
    retention: Retention | None
    mail: MailServer | None


def run(config: Config, database: Database, listener: socket.socket) -> None:
    """Serve until SIGINT or SIGTERM, on a migrated database."""
    # Each commit waits several times for the interpreter lock, by default 5 ms a time.
    sys.setswitchinterval(0.0005)
    with asyncio.Runner(loop_factory=loops.new_loop) as runner:
        runner.run(_serve(config, database, listener))


async def _serve(config: Config, database: Database, listener: socket.socket) -> None:
    hub = Hub(database, config.capacity)
    # The interactive documentation would load scripts from outside.
    app = FastAPI(title="Ripplecut", version=version("ripplecut"), docs_url=None, redoc_url=None)
    app.state.hub, app.state.access, app.state.studies = hub, config.access, Studies(hub)
    app.state.quota, app.state.retention = Quota(config.max_creates), config.retention
    host, port = listener.getsockname()[:2]
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    app.state.mailing = Mailing((config.access.public_url or url).rstrip("/")) if config.mail else None
    add_api(app)
    add_pages(app)
    guarded = Guard(app, config.access, is_loopback(config.host))
    async with AsyncExitStack() as parts:
        if config.mqtt:
            await _use_broker(config.mqtt, hub, parts)
        parts.push_async_callback(hub.close)
        hub.spawn(hub.keep())
        hub.spawn(app.state.studies.keep())
        hub.spawn(garbage.collect(lambda: sum(len(session.guests) for session in hub.sessions.values())))
        hub.spawn(database.scrub())  # the last process may have died just after an erasure
        hub.spawn(_stop_if_displaced(database))
        if config.retention:
            hub.spawn(retention.keep(hub, config.retention))
        if config.mail:
            hub.spawn(Sender(hub, config.mail, app.state.mailing.base_url).keep())
        log.info("Ripplecut is at %s, storing in %s", url, database.name)
        websockets = Websockets(hub, config.heartbeat, guarded.foreign)
        await serving.serve(ReadableErrors(guarded), websockets, listener, config.trusted_proxies)
    if refusal := database.displacement():
        raise refusal


async def _stop_if_displaced(database: Database) -> None:
    while not database.displacement():
        await asyncio.sleep(1)
    signal.raise_signal(signal.SIGTERM)


async def _use_broker(url: str, hub: Hub, parts: AsyncExitStack) -> None:
    own_id = secrets.token_hex(6)
    broker = Broker(url, f"ripplecut-{own_id}")
    hub.broker_carries = lambda: broker.connected
    hub.spawn(MqttSeats(hub, broker).keep())
    if not hub.database.is_sqlite:
        cluster = Cluster(hub, broker, own_id, await hub.database.write(records.key, "peers"))
        hub.broker_carries = lambda: broker.connected and cluster.in_touch
        await cluster.join()
        parts.push_async_callback(cluster.resign)
    hub.spawn(broker.keep())
    await broker.first_try()
