"""The mails that wait to be sent.

A mail is queued in the transaction of its cause, so that neither is stored without the other. A sender takes
one by moving its `due` ahead, which the database grants to a single process, and removes it once the mail
server has it. If the sender dies in between, the mail falls due again. All times are the database's.
"""

import secrets
from collections.abc import Mapping
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import (
    JSON,
    ColumnElement,
    Connection,
    Double,
    Insert,
    Integer,
    RowMapping,
    Text,
    bindparam,
    delete,
    func,
    insert,
    literal,
    select,
    update,
)
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

from .links import HOST
from .mail_tables import addresses, outbox
from .records import Change
from .tables import seats, sessions

Kind = Literal["confirm", "links", "closing", "result", "stopped", "offer", "change", "next"]

DAY = 86400.0
PATIENCE = 5 * DAY
"""How long a mail is tried for."""


class _Now(FunctionElement[float]):
    type = Double()
    inherit_cache = True


@compiles(_Now)
def _now(_: _Now, compiler: SQLCompiler, **__: object) -> str:
    if compiler.dialect.name == "sqlite":
        return "((julianday('now') - julianday('1970-01-01')) * 86400)"
    return "CAST(extract(epoch FROM clock_timestamp()) AS double precision)"


NOW = _Now()
"""Unix time by the database's clock, since those of several processes may differ."""

_SEAT_IS_THEIRS = select(seats.c.position).where(
    seats.c.session_id == addresses.c.session_id,
    seats.c.position == addresses.c.position,
    seats.c.token_hash == addresses.c.owner_hash,
)
CURRENT = (addresses.c.position == HOST) | _SEAT_IS_THEIRS.exists()
"""Whoever left the address still holds the seat. One can arrive just as its seat is freed."""


def _insert(*whom: ColumnElement[bool]) -> Insert:
    due = NOW + bindparam("delay", type_=Double)
    row = {
        "id": addresses.c.id + bindparam("salt", type_=Text),
        "session_id": addresses.c.session_id,
        "address_id": addresses.c.id,
        "kind": bindparam("of_kind", type_=Text),
        "offer": bindparam("of_offer", type_=Integer),
        "facts": bindparam("with_facts", type_=JSON),
        "due": due,
        "expires": due + PATIENCE,
        "attempts": literal(0),
    }
    rows = select(*row.values()).where(addresses.c.session_id == bindparam("at_session"), *whom)
    return insert(outbox).from_select(list(row), rows)


_AT_POSITION = addresses.c.position == bindparam("at_position")
_TO_ALL, _TO_ONE = _insert(addresses.c.confirmed), _insert(addresses.c.confirmed, _AT_POSITION)
_TO_UNCONFIRMED = _insert(~addresses.c.confirmed, _AT_POSITION)
_WITHDRAW = delete(outbox).where(
    outbox.c.session_id == bindparam("at_session"), outbox.c.offer == bindparam("of_offer")
)
_DUE = (
    select(outbox, *addresses.c["position", "owner_hash", "address", "mailbox"])
    .join(addresses, addresses.c.id == outbox.c.address_id)
    .where(outbox.c.due <= NOW, outbox.c.expires > NOW, CURRENT)
    .order_by(outbox.c.due)
    .limit(1)
)


def queuing(
    session: str,
    kind: Kind,
    position: int | None = None,
    facts: Mapping[str, Any] | None = None,
    *,
    offer: int | None = None,
    delay: float = 0.0,
) -> Change:
    """A mail to the address at `position`, or else to all of the session's. It is nothing where none is."""
    statement = _TO_ALL if position is None else _TO_UNCONFIRMED if kind == "confirm" else _TO_ONE
    values = {"at_session": session, "at_position": position, "salt": secrets.token_hex(8), "delay": delay}
    return statement, [values | {"of_kind": kind, "of_offer": offer, "with_facts": facts or {}}]


def withdrawing(session: str, offer: int) -> Change:
    """An offer is settled, so those who have not been told of it yet need not be."""
    return _WITHDRAW, [{"at_session": session, "of_offer": offer}]


def reminding(connection: Connection, session: str, position: int | None) -> list[Change]:
    """A mail a day before the closing date, or halfway there if that is later."""
    closes = connection.execute(select(sessions.c.settings).filter_by(id=session)).scalar_one().get("closes")
    left = datetime.fromisoformat(closes).timestamp() - now(connection) if closes else 0
    return [queuing(session, "closing", position, delay=max(left - DAY, left / 2))] if left > 0 else []


def now(connection: Connection) -> float:
    return connection.execute(select(NOW)).scalar_one()


def has_due(connection: Connection) -> bool:
    return connection.execute(_DUE).first() is not None


def take(connection: Connection, seconds: float) -> RowMapping | None:
    """The mail that has been due for longest, with its address. Nobody else gets it for so many seconds."""
    mail = connection.execute(_DUE.with_for_update(of=outbox, skip_locked=True)).mappings().first()
    if mail:
        postpone(connection, mail["id"], seconds, mail["attempts"] + 1)
    return mail


def postpone(connection: Connection, id: str, seconds: float, attempts: int) -> None:
    connection.execute(update(outbox).filter_by(id=id).values(due=NOW + seconds, attempts=attempts))


def remove(connection: Connection, **match: str) -> None:
    connection.execute(delete(outbox).filter_by(**match))


def give_up(connection: Connection) -> int:
    """Remove the mails whose address has gone, and those that are too old. Returns how many are too old."""
    addressed = select(addresses.c.id).where(addresses.c.id == outbox.c.address_id).exists()
    connection.execute(delete(outbox).where(~addressed))
    return connection.execute(delete(outbox).where(outbox.c.expires <= NOW)).rowcount


def overdue(connection: Connection) -> int:
    """How many mails are due, or have been tried before."""
    return connection.scalar(select(func.count()).where((outbox.c.due <= NOW) | (outbox.c.attempts > 0))) or 0
