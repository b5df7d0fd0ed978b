"""A real mail server on loopback, which wants STARTTLS and a login, and a person's steps with their mail."""

import asyncio
import email
import email.policy
import re
import ssl
import threading
import time
from urllib.parse import quote, urlsplit

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from sqlalchemy import inspect

from ripplecut.server.store import Database
from tests.support.servers import bearer, free_port, self_signed, wait_until
from tests.support.sharing import exchange

LOGIN, PASSWORD = "post@cake.test", "s3cret/#pässword"

QUICK = """
from ripplecut.server.mail import sender
from ripplecut.server.sessions import news

sender._LOOK_SECONDS, sender._LONGEST_RECONNECT_SECONDS, sender._TIDY_SECONDS = 0.1, 0.2, 1
sender._RETRY_SECONDS, news._STOPPED_DELAY = (0.2,), 0
"""
"""A server's prelude, so that tests wait less."""


class Mail:
    def __init__(self, envelope):
        self.raw, self.recipients = envelope.original_content, envelope.rcpt_tos
        self.headers = email.message_from_bytes(self.raw, policy=email.policy.default)
        self.subject, self.text = self.headers["Subject"], self.headers.get_content().replace("\r\n", "\n")
        *self.links, self.stop_link = re.findall(r"(?m)^http\S+$", self.text)

    @property
    def token(self):
        """Of its one link."""
        [link] = self.links
        return urlsplit(link).fragment.rpartition(".")[2]


class MailServer:
    """It keeps its port and its mail across restarts."""

    def __init__(self, folder, tls="starttls"):
        """`tls` may also be "implicit", or None."""
        self.port, self.mails, self._read, self._tls = free_port(), [], [], tls
        self.certificate, key = self_signed(folder)
        self._context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self._context.load_cert_chain(self.certificate, key)
        scheme, login = "smtps" if tls == "implicit" else "smtp", f"{LOGIN}:{quote(PASSWORD, safe='')}"
        self.url = f"{scheme}://{login}@127.0.0.1:{self.port}?ca={self.certificate}"
        self.refusals = {}
        """By address, the replies that it gets before its mail is taken."""
        self.logins, self.held = [], []
        self.taking = threading.Event()
        """While it is clear, a mail is read and then held. It is lost if its sender goes meanwhile."""
        self.taking.set()
        self._controller = None

    def start(self):
        starttls = self._tls == "starttls"
        self._controller = Controller(
            self,
            "127.0.0.1",
            self.port,
            server_hostname="mail.test",
            ssl_context=self._context if self._tls == "implicit" else None,
            tls_context=self._context if starttls else None,
            require_starttls=starttls,
            authenticator=self._log_in,
            auth_required=starttls,
            auth_require_tls=starttls,
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def _log_in(self, _server, _session, _envelope, _mechanism, given):
        self.logins.append((given.login.decode(), given.password.decode()))
        return AuthResult(success=self.logins[-1] == (LOGIN, PASSWORD), handled=False)

    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if self.refusals.get(address):
            return self.refusals[address].pop(0)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        if not self.taking.is_set():
            self.held.append(Mail(envelope))
        while not self.taking.is_set():
            await asyncio.sleep(0.01)
        self.mails.append(Mail(envelope))
        return "250 OK"

    def unread(self, address):
        return [mail for mail in self.mails if mail.recipients == [address] and mail not in self._read]

    def next(self, address, subject=""):
        """The oldest unread mail to this address, which must be about `subject`."""
        mail = wait_until(lambda: self.unread(address), f"a mail to {address}")[0]
        self._read.append(mail)
        assert subject in mail.subject, mail.subject
        return mail


def mail_path(session=None):
    return f"/api/v1/sessions/{session['id']}/mail" if session else "/api/v1/seat/mail"


def leave(server, token, address, hosting=None):
    return server.http.put(mail_path(hosting), json={"address": address}, headers=bearer(token))


def confirm(server, mail):
    return server.http.post("/api/v1/mail/confirmation", headers=bearer(mail.token))


def subscribe(server, post, token, address, hosting=None):
    assert leave(server, token, address, hosting).json() == {"state": "unconfirmed"}
    return confirm(server, post.next(address, "Confirm")).raise_for_status().json()["url"]


def opens(server, token):
    """The session and the seat that a token opens, if any."""
    seat = server.http.get("/api/v1/seat", headers=bearer(token))
    return (seat.json()["session"], seat.json()["seat"]) if seat.is_success else None


def stored(server, table=None):
    """All rows of the database as text, or the rows of one table."""
    with Database(server.database) as database, database.reading() as connection:
        names = [table] if table else inspect(connection).get_table_names()
        rows = [
            row for name in names for row in connection.exec_driver_sql(f"SELECT * FROM {name}").mappings()
        ]
    return rows if table else str(rows)


def all_sent(server):
    """Wait until no mail is due, after which a mail that has not come is not coming."""

    def is_empty():
        with database.reading() as connection:
            dues = connection.exec_driver_sql("SELECT due FROM mail_outbox").scalars()
            return all(due > time.time() + 120 for due in dues.all())

    with Database(server.database) as database:
        wait_until(is_empty, "the outbox")


def execute(server, statement):
    """For what only days of waiting would otherwise bring about."""
    with Database(server.database) as database, database.writing() as connection:
        connection.exec_driver_sql(statement)


def move(server, token, until, **message):
    """Send one message as a seat, and return the first reply of the type `until`."""
    return exchange(server, token, lambda got: message if got["type"] == "welcome" else got["type"] == until)


def weeks(*numbers):
    return [[k / 4, (k + 1) / 4] for k in numbers]
