"""How many mails one mailbox gets in a day. They are counted in the database, for all processes together."""

import hmac
from typing import Literal

from sqlalchemy import Connection, delete, select, update
from sqlalchemy.dialects import postgresql, sqlite

from ..store import records
from ..store.mail_tables import mail_counts
from ..store.outbox import DAY, NOW
from .mailboxes import mailbox

Allowance = Literal["confirm", "links", "news"]

A_DAY: dict[Allowance, int] = {"confirm": 5, "links": 5, "news": 50}
"""Anyone can cause the first two. Only a confirmed address gets the last two."""
_BARRED_SECONDS = 7 * DAY


def digest(connection: Connection, address: str) -> str:
    """What a mailbox is counted under, so that no address has to outlive its session."""
    return hmac.digest(records.key(connection, "mailboxes"), mailbox(address).encode(), "sha256")[:16].hex()


def take(connection: Connection, mailbox: str, kind: Allowance) -> float:
    """Count one mail and return 0, or else return the seconds until there is room for one."""
    own = (mail_counts.c.mailbox == mailbox) & (mail_counts.c.kind == kind)
    _open(connection, mailbox, kind)
    one_more = update(mail_counts).where(own, mail_counts.c.used < A_DAY[kind])
    if connection.execute(one_more.values(used=mail_counts.c.used + 1)).rowcount:
        return 0.0
    return max(connection.scalar(select(mail_counts.c.until - NOW).where(own)) or 0.0, 1.0)


def bar(connection: Connection, mailbox: str) -> None:
    """Its owner has turned down a request to confirm, and is not asked again for a week."""
    _open(connection, mailbox, "confirm")
    row = update(mail_counts).filter_by(mailbox=mailbox, kind="confirm")
    connection.execute(row.values(used=A_DAY["confirm"], until=NOW + _BARRED_SECONDS))


def forget_old(connection: Connection, **match: str) -> None:
    connection.execute(delete(mail_counts).filter_by(**match).where(mail_counts.c.until <= NOW))


def _open(connection: Connection, mailbox: str, kind: Allowance) -> None:
    """Begin a day, unless one is running."""
    forget_old(connection, mailbox=mailbox, kind=kind)
    dialect = sqlite if connection.dialect.name == "sqlite" else postgresql
    fresh = dialect.insert(mail_counts).values(mailbox=mailbox, kind=kind, used=0, until=NOW + DAY)
    connection.execute(fresh.on_conflict_do_nothing())
