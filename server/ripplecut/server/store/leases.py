"""Which process drives which session, as PostgreSQL decides it.

A process is alive while it has a row in `servers`. Deleting the row frees its sessions in the same
transaction. From then on its commits and renewals fail, so the next driver loads all that it ever wrote.
"""

from datetime import timedelta

from sqlalchemy import Connection, bindparam, delete, func, insert, select, update
from sqlalchemy.exc import IntegrityError

from ..errors import StoreError
from .tables import ENDED, servers, sessions

LEASE_SECONDS = 5.0

_HOLD = (
    select(servers.c.id).where(servers.c.id == bindparam("server")).with_for_update(read=True, key_share=True)
)


def renew(connection: Connection, server: str) -> bool:
    """Say that this process is alive. Returns False if it has no lease, and so no sessions."""
    return bool(
        connection.execute(update(servers).where(servers.c.id == server).values(seen=func.now())).rowcount
    )


def enrol(connection: Connection, server: str) -> None:
    connection.execute(insert(servers).values(id=server, seen=func.now()))


def hold(connection: Connection, server: str) -> bool:
    """Keep the lease from being reaped until this transaction ends. Returns False if it is gone."""
    return connection.execute(_HOLD, {"server": server}).first() is not None


def reap(connection: Connection) -> None:
    """Free the sessions of the processes whose leases have run out."""
    stale = select(servers.c.id).where(servers.c.seen < func.now() - timedelta(seconds=LEASE_SECONDS))
    connection.execute(delete(servers).where(servers.c.id.in_(stale.with_for_update(skip_locked=True))))


def resign(connection: Connection, server: str) -> None:
    connection.execute(delete(servers).where(servers.c.id == server))


def alive(connection: Connection) -> set[str]:
    return set(connection.scalars(select(servers.c.id)))


def claim(connection: Connection, session: str, server: str) -> str | None:
    """Take a session that nobody drives. Returns its driver if that is another process."""
    row = sessions.c.id == session
    changing = sessions.c.status.not_in(ENDED) | sessions.c.trading
    free = row & sessions.c.driver.is_(None) & changing
    while True:
        found = connection.execute(select(sessions.c.driver, changing.label("changing")).where(row)).first()
        # Any process may answer for a session that changes no more.
        if found is None or not found.changing or found.driver == server:
            return None
        if found.driver:
            return str(found.driver)
        try:
            connection.execute(update(sessions).where(free).values(driver=server))
        except IntegrityError:
            raise StoreError("this process has lost its lease") from None
