"""A series of sessions, each the next period of the one before. It has the id of its first period."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, RowMapping, func, select, update

from .tables import feeds, sessions

_BRIEF = sessions.c["id", "title", "status", "trading", "settings", "period"]


def of(connection: Connection, id: str) -> Sequence[RowMapping]:
    """All periods of this session's series in brief, oldest first."""
    series = select(sessions.c.series).filter_by(id=id).correlate(None).scalar_subquery()
    query = select(*_BRIEF).where((sessions.c.id == id) | (sessions.c.series == series))
    return connection.execute(query.order_by(sessions.c.period)).mappings().all()


def lock(connection: Connection, id: str) -> None:
    """Make other changes to this series' periods and links wait for the end of the transaction."""
    if connection.dialect.name != "sqlite":  # which has one writer at a time anyway
        key = func.hashtextextended(func.coalesce(sessions.c.series, sessions.c.id), 0)
        connection.execute(select(func.pg_advisory_xact_lock(key)).where(sessions.c.id == id))


def append(connection: Connection, before: RowMapping, id: str, carried: Mapping[str, Any]) -> None:
    """Make a new session the last period of `before`'s series, under the same host."""
    series, last = before["series"] or before["id"], of(connection, before["id"])[-1]
    connection.execute(update(sessions).filter_by(id=before["id"]).values(series=series))
    values = {"series": series, "period": last["period"] + 1, "host_token_hash": before["host_token_hash"]}
    connection.execute(update(sessions).filter_by(id=id).values(carried=carried, **values))


def leave(connection: Connection, id: str) -> None:
    """Before a period is deleted, pass the calendar subscriptions that were made in it to another."""
    lock(connection, id)
    if others := [each["id"] for each in of(connection, id) if each["id"] != id]:
        connection.execute(update(feeds).filter_by(session_id=id).values(session_id=others[-1]))
