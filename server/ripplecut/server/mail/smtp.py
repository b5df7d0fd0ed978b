"""The operator's mail server, and a mail as it goes there."""

import ssl
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email import policy
from email.header import Header
from email.message import EmailMessage
from email.utils import format_datetime
from typing import Self
from urllib.parse import parse_qsl, unquote, urlsplit

import aiosmtplib

from . import mailboxes

_FORM = "smtp://USER:PASSWORD@HOST:PORT or smtps://…, with any / ? # or % in the password percent-encoded"
_PORTS = {"smtp": 587, "smtps": 465}
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
_REPLY_SECONDS = 30.0
# Left to refold, the library would encode a long link in a header, and mail programs would not find it.
_POLICY = policy.SMTP.clone(cte_type="7bit", refold_source="none")


@dataclass(frozen=True)
class MailServer:
    host: str
    port: int
    sender: str
    login: tuple[str, str] | None = field(repr=False)
    tls: ssl.SSLContext | None
    tls_from_the_start: bool

    @classmethod
    def at(cls, url: str, sender: str | None) -> Self:
        """Raises ValueError. The message never repeats the URL, which may hold a password."""
        try:
            parts = urlsplit(url)
            host, port = (parts.hostname or "").encode("idna").decode(), parts.port
        except ValueError:
            raise ValueError(f"--smtp: the host or the port is not valid; write {_FORM}") from None
        if parts.scheme not in _PORTS or not host or parts.path.strip("/") or parts.fragment:
            raise ValueError(f"--smtp: write {_FORM}")
        login = (unquote(parts.username), unquote(parts.password or "")) if parts.username else None
        options, implicit = dict(parse_qsl(parts.query, keep_blank_values=True)), parts.scheme == "smtps"
        plain = not (login or implicit) and (
            options == {"tls": "off"} or (not options and host in _THIS_MACHINE)
        )
        if not plain and options.keys() - {"ca"}:
            raise ValueError(
                "--smtp: the parameters are ca=FILE, or else tls=off for smtp:// without a login"
            )
        tls = None if plain else _trusting(options.get("ca"))
        return cls(host, port or _PORTS[parts.scheme], _sender(sender, login), login, tls, implicit)

    def client(self) -> aiosmtplib.SMTP:
        """Connects in `async with`. Where TLS is wanted, a server that does not offer it is sent nothing."""
        return aiosmtplib.SMTP(
            hostname=self.host,
            port=self.port,
            username=self.login[0].encode() if self.login else None,
            password=self.login[1].encode() if self.login else None,
            local_hostname=self._domain,
            timeout=_REPLY_SECONDS,
            use_tls=self.tls_from_the_start,
            start_tls=self.tls is not None and not self.tls_from_the_start,
            tls_context=self.tls,
        )

    def message(self, id: str, to: str, subject: str, text: str, stop_url: str) -> bytes:
        """`id` is the same at each attempt, so that a mail program can tell if one arrives twice."""
        message = EmailMessage(_POLICY)
        headers = {
            "From": f"Ripplecut <{self.sender}>",
            "To": to,
            "Subject": _as_text(subject),
            "Date": format_datetime(datetime.now(UTC)),
            "Message-ID": f"<{id}@{self._domain}>",
            "Auto-Submitted": "auto-generated",
            "List-Unsubscribe": f"<{stop_url}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
        }
        for name, value in headers.items():
            message.set_raw(name, value)
        message.set_content(text, cte="quoted-printable")
        return message.as_bytes()

    @property
    def _domain(self) -> str:
        return self.sender.partition("@")[2]


def _as_text(subject: str) -> str:
    """Users' text, which can neither end its header nor pass for an encoded word."""
    line = " ".join(subject.split())
    charset = "ascii" if line.isascii() and "=?" not in line else "utf-8"
    return Header(line, charset, header_name="Subject").encode()


def _trusting(authority: str | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=authority or None)
    except OSError as error:
        raise ValueError(f"--smtp: cannot read the authority in {authority}: {error.strerror}") from None


def _sender(given: str | None, login: tuple[str, str] | None) -> str:
    try:
        return mailboxes.checked(given or (login[0] if login else ""))
    except ValueError as error:
        missing = "--smtp needs --mail-from, the address that mails come from, unless the login is one"
        raise ValueError(f"--mail-from {error}" if given else missing) from None
