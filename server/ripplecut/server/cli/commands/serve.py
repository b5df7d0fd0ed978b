"""`ripplecut serve`."""

import os
import socket
import sys
from contextlib import suppress
from dataclasses import replace
from ipaddress import ip_network
from typing import TYPE_CHECKING, Annotated, Any, Literal
from urllib.parse import urlsplit

import typer

from .. import logs
from ..common import DEFAULT_DATABASE, DatabaseOption, fail

if TYPE_CHECKING:
    from ...mail.smtp import MailServer
    from ...sessions.retention import Retention


def _flag(name: str, help: str, **more: Any) -> Any:
    return typer.Option(f"--{name}", envvar=f"RIPPLECUT_{name.upper().replace('-', '_')}", help=help, **more)


def serve(
    host: Annotated[
        str | None, _flag("host", "The address to listen on.", show_default="127.0.0.1; with --share, all")
    ] = None,
    port: Annotated[int, _flag("port", "The port; 0 picks a free one.", min=0, max=65535)] = 8765,
    database: DatabaseOption = DEFAULT_DATABASE,
    mqtt: Annotated[
        str | None, _flag("mqtt", "A broker: mqtt[s]://USER:PASSWORD@HOST:PORT.", metavar="URL")
    ] = None,
    public_url: Annotated[
        str | None, _flag("public-url", "Where people reach a proxy.", metavar="URL")
    ] = None,
    smtp: Annotated[
        str | None, _flag("smtp", "A mail server: smtp[s]://USER:PASSWORD@HOST:PORT.", metavar="URL")
    ] = None,
    mail_from: Annotated[
        str | None,
        _flag("mail-from", "The address that mails come from.", metavar="ADDRESS", show_default="the login"),
    ] = None,
    admin_key: Annotated[str | None, _flag("admin-key", "The key that creating sessions takes.")] = None,
    open: Annotated[bool, _flag("open", "Let anyone who reaches the server create sessions.")] = False,
    share: Annotated[
        bool,
        _flag("share", "Serve the phones on this network: keep an admin key, and print the host's link."),
    ] = False,
    max_sockets: Annotated[int, _flag("max-sockets", "The most open connections.", min=1)] = 20_000,
    max_sessions: Annotated[
        int, _flag("max-sessions", "The most sessions waiting or running.", min=1)
    ] = 20_000,
    max_creates: Annotated[
        int,
        _flag(
            "max-creates",
            "The most sessions that one address creates at once without the key; 0 is no limit.",
            min=0,
        ),
    ] = 600,
    trusted_proxies: Annotated[
        str | None,
        _flag(
            "trusted-proxies",
            "Whose X-Forwarded-For to believe: addresses or networks, with commas.",
            metavar="LIST",
        ),
    ] = None,
    retention_days: Annotated[
        float | None, _flag("retention-days", "Delete a session so many days after it is over.")
    ] = None,
    retention_open_days: Annotated[
        float | None, _flag("retention-open-days", "The same for one that is still open, but idle.")
    ] = None,
    solver_seconds: Annotated[
        int, _flag("solver-seconds", "How long a solver may take before its session fails.", min=1, max=86400)
    ] = 120,
    heartbeat: Annotated[
        float, _flag("heartbeat", "Seconds between websocket pings.", min=0.1, max=3600)
    ] = 20.0,
    log_format: Annotated[Literal["text", "json"], _flag("log-format", "How the log is written.")] = "text",
) -> None:
    """Serve the API, the websocket and the pages on one port."""
    # Before numpy loads: the solvers' matrices are too small to gain from threads.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    from ripplecut.client.mqtt import broker_options

    from ... import app
    from ...api.access import Access
    from ...api.guard import is_loopback
    from ...errors import StoreError
    from ...sessions.limits import HTTP_SOCKETS, Capacity
    from ...store import Database
    from .. import sharing

    if host is None:
        host = sharing.EVERY_ADDRESS if share else "127.0.0.1"
    if not (is_loopback(host) or admin_key or open or share):
        fail(f"listening on {host} lets anyone create sessions: set RIPPLECUT_ADMIN_KEY, or pass --open")
    if public_url and not _is_web_address(public_url):
        fail("--public-url must look like https://HOST or https://HOST/PATH")
    try:
        if mqtt:
            broker_options(mqtt)
    except ValueError as error:
        fail(f"--mqtt: {error}")
    if smtp and not (public_url or share or is_loopback(host)):
        fail("--smtp needs --public-url, the address that the links in mails lead to")
    mail = _mail_server(smtp, mail_from) if smtp else None
    retention = _retention(retention_days, retention_open_days)
    logs.configure(log_format == "json")
    _allow_many_files(max_sockets + 2 * HTTP_SOCKETS)
    access, capacity = (
        Access(admin_key or None, public_url or None, open),
        Capacity(max_sockets, max_sessions, solver_seconds),
    )
    proxies = _proxies(trusted_proxies)
    config = app.Config(
        host, access, capacity, mqtt or None, heartbeat, max_creates, proxies, retention, mail
    )
    try:
        with Database(database) as store:
            store.reserve(shared=bool(mqtt))
            with _listen(host, port) as listener:
                store.migrate()
                if share:
                    access = sharing.shared(access, store, host, listener.getsockname()[1])
                app.run(replace(config, access=access), store, listener)
    except StoreError as error:
        fail(str(error))


def _mail_server(url: str, sender: str | None) -> "MailServer":
    from ...mail.smtp import MailServer

    try:
        return MailServer.at(url, sender)
    except ValueError as error:
        fail(str(error))


def _retention(days: float | None, open_days: float | None) -> "Retention | None":
    from ...sessions.retention import MOST_DAYS, OPEN_DAYS, Retention

    if days is None:
        return None if open_days is None else fail("--retention-open-days needs --retention-days")
    if not 0 < days <= MOST_DAYS:
        fail(f"--retention-days must be above 0 and at most {MOST_DAYS}; leave it out to delete nothing")
    if open_days is not None and not days <= open_days <= MOST_DAYS:
        fail(f"--retention-open-days must be at least --retention-days, and at most {MOST_DAYS}")
    return Retention(days, open_days or max(days, OPEN_DAYS))


def _proxies(given: str | None) -> str | None:
    """uvicorn would take a slip for a name that never matches, and everyone would share one address."""
    for each in given.split(",") if given and given != "*" else ():
        try:
            ip_network(each.strip())
        except ValueError as error:
            fail(f"--trusted-proxies: {error}")
    return given or None


def _is_web_address(url: str) -> bool:
    with suppress(ValueError):
        parts = urlsplit(url)
        return (
            parts.scheme in ("http", "https") and bool(parts.hostname) and not (parts.query or parts.fragment)
        )
    return False


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=4096
        )
    except (OSError, UnicodeError, TypeError) as error:
        fail(f"cannot listen on {host} port {port}: {error}")


def _allow_many_files(wanted: int) -> None:
    """Each socket is an open file, and the usual soft limit is about a thousand."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            most = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, most), hard))
