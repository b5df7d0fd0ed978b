"""Emptying the outbox. Every process does so, and each mail goes to whichever takes it first.

The log gets the code of a mail server's reply to a mail, and never its words, which often hold the address.
"""

import asyncio
import logging
import time
from contextlib import suppress
from typing import NamedTuple

from aiosmtplib import SMTP, SMTPException, SMTPRecipientsRefused, SMTPResponseException
from prometheus_client import Counter, Gauge
from sqlalchemy import Connection, RowMapping

from ..errors import StoreError
from ..sessions import tokens
from ..sessions.hub import Hub
from ..store import outbox, records
from . import addresses, limits, pages, stopping, wording
from .smtp import MailServer

_LOOK_SECONDS, _TIDY_SECONDS = 1.0, 60.0
_LONGEST_RECONNECT_SECONDS = 60.0
# A mail is given up before its lease ends, or a second process would send it while the first still does.
_SEND_SECONDS, _LEASE_SECONDS = 45.0, 60.0
_RETRY_SECONDS = (5, 30, 120, 600, 1800, 3600)
_NO_SUCH_MAILBOX = (501, 550, 551, 553)

log = logging.getLogger(__name__)


class _Links(NamedTuple):
    """The tokens in one mail."""

    stop: str
    confirm: str | None
    pages: list[pages.Page]


class Sender:
    def __init__(self, hub: Hub, server: MailServer, base_url: str) -> None:
        self._hub, self._database, self._server, self._base_url = hub, hub.database, server, base_url
        self._tidied = -_TIDY_SECONDS
        self._up = Gauge("ripplecut_mail_up", "0 if the latest connection to the mail server failed.")
        self._waiting = Gauge("ripplecut_mail_waiting", "Mails that are due or have failed, by the minute.")
        self._outcomes = Counter("ripplecut_mails", "Attempts to send a mail.", ["outcome"])

    async def keep(self) -> None:
        """It connects once at the start, so that the operator learns of a wrong password at once."""
        pause, working = _LOOK_SECONDS, None
        while True:
            try:
                await self._tidy()
                if not working or await self._database.read(outbox.has_due):
                    async with self._server.client() as client:
                        if not working:
                            log.info("connected to the mail server")
                        self._up.set(working := True)
                        while mail := await self._database.write(_take):
                            await self._attempt(client, mail)
                pause = _LOOK_SECONDS
            except StoreError:
                pass  # the writer reports a database that is away
            except Exception as error:
                if working is not False:
                    log.warning("mail waits until the mail server can be used: %s", _cause(error))
                self._up.set(working := False)
                pause = min(2 * pause, _LONGEST_RECONNECT_SECONDS)
            await asyncio.sleep(pause)

    async def _tidy(self) -> None:
        if time.monotonic() - self._tidied >= _TIDY_SECONDS:
            self._tidied = time.monotonic()
            if expired := await self._database.write(_tidy):
                log.warning("mails that were given up after days of trying: %d", expired)
            self._waiting.set(await self._database.read(outbox.overdue))

    async def _attempt(self, client: SMTP, mail: RowMapping) -> None:
        """Raises only if the connection or the database has failed. One mail's trouble holds up no other."""
        try:
            async with asyncio.timeout(_SEND_SECONDS):
                if message := await self._written(mail):
                    await client.sendmail(self._server.sender, [mail["address"]], message)
                    self._outcomes.labels("sent").inc()
        except Exception as error:
            final, cause = _judged(error)
            outcome = "refused" if final else "postponed"
            self._outcomes.labels(outcome).inc()
            log.warning("a mail of session %s was %s: %s", mail["session_id"], outcome, cause)
            if not final:
                wait = _RETRY_SECONDS[min(mail["attempts"], len(_RETRY_SECONDS) - 1)]
                await self._database.write(outbox.postpone, mail["id"], wait, mail["attempts"] + 1)
                if isinstance(error, OSError) or not client.is_connected:
                    raise ConnectionError("the connection broke off") from None
                return
        await self._remove(mail)

    async def _remove(self, mail: RowMapping) -> None:
        """Until it works, or the mail would be sent again."""
        while True:
            with suppress(StoreError):
                return await self._database.write(lambda connection: outbox.remove(connection, id=mail["id"]))
            await asyncio.sleep(_LOOK_SECONDS)

    async def _written(self, mail: RowMapping) -> bytes | None:
        """None if there is nothing to say any more."""
        facts = mail["facts"]
        if mail["kind"] == "closing" and not (facts := await self._late(mail)):
            return None
        if (made := await self._database.write(_make_links, mail)) is None:
            return None
        return await asyncio.to_thread(self._message, mail, facts, made)

    def _message(self, mail: RowMapping, facts: wording.Facts, made: _Links) -> bytes:
        base_url, stop_url = self._base_url, f"{self._base_url}/mail?stop={made.stop}"
        if made.confirm:
            letter = wording.to_confirm(base_url, made.confirm)
        elif mail["kind"] == "links":
            letter = wording.with_links(base_url, made.pages)
        else:
            letter = wording.of_news(base_url, mail["kind"], made.pages[0], facts)
        return self._server.message(mail["id"], mail["address"], *letter.signed(stop_url), stop_url)

    async def _late(self, mail: RowMapping) -> dict[str, list[str]] | None:
        """Who has yet to answer; None if the answers have closed already."""
        id = mail["session_id"]
        session = await self._database.read(records.session, id)
        if session is None or session["status"] != "waiting":
            return None
        if (progress := await self._hub.progress(id)) is None:
            raise StoreError("the session cannot be reached")
        seats = zip(session["settings"]["seats"], progress["seats"], strict=True)
        return {"late": [seat["name"] for seat, state in seats if state["waited_for"]]}


def _take(connection: Connection) -> RowMapping | None:
    """The next mail. News past its mailbox's limit waits; other mail was counted when it was asked for."""
    while mail := outbox.take(connection, _LEASE_SECONDS):
        counted = mail["attempts"] or mail["kind"] in limits.A_DAY
        if counted or not (wait := limits.take(connection, mail["mailbox"], "news")):
            return mail
        outbox.postpone(connection, mail["id"], wait, 0)
    return None


def _make_links(connection: Connection, mail: RowMapping) -> _Links | None:
    id, rows = mail["address_id"], {mail["address_id"]: mail}
    if mail["kind"] == "links":
        rows = {
            row["id"]: row for row in addresses.confirmed_as(connection, mail["address"], mail["mailbox"])
        }
    current = {
        key: row for key, row in rows.items() if addresses.is_current(connection, row["session_id"], key)
    }
    if id not in current:
        return None
    stop = stopping.token_for(connection, mail["mailbox"], declines=mail["kind"] == "confirm")
    if mail["kind"] == "confirm":
        return _Links(stop, addresses.token_to_confirm(connection, id), [])
    return _Links(stop, None, [pages.opened_by(connection, row, tokens.new()) for row in current.values()])


def _tidy(connection: Connection) -> int:
    addresses.forget_stale(connection)
    limits.forget_old(connection)
    return outbox.give_up(connection)


def _judged(error: Exception) -> tuple[bool, str]:
    """Whether it is useless to try a mail again, and what the log may say of its failure."""
    if isinstance(error, SMTPRecipientsRefused):
        [reply] = error.recipients
        # The class 5.7 is a refusal by policy, such as of a relay, which the operator can still mend.
        return reply.code in _NO_SUCH_MAILBOX and not reply.message.startswith("5.7."), f"reply {reply.code}"
    return False, f"reply {error.code}" if isinstance(error, SMTPResponseException) else type(error).__name__


def _cause(error: Exception) -> str:
    """Of a failure to connect or log in, when the mail server has seen no address yet."""
    return str(error) if isinstance(error, SMTPException | OSError) else type(error).__name__
