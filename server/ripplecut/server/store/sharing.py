"""Links that people pass on: one for a whole group, and calendar subscriptions. Only hashes are stored."""

import json
from collections.abc import Collection, Mapping, Sequence

from sqlalchemy import ColumnElement, Connection, RowMapping, delete, func, insert, select, update

from . import links, periods
from .tables import events, feeds, group_links, seats


def open_group(connection: Connection, id: str, token_hash: str) -> None:
    """Give a new session its group link, in place of the seats' own."""
    connection.execute(insert(group_links), {"session_id": id, "token_hash": token_hash})
    connection.execute(update(seats).where(seats.c.session_id == id).values(token_hash=None))


def has_group(connection: Connection, id: str) -> bool:
    return connection.scalar(select(group_links.c.session_id).filter_by(session_id=id)) is not None


def freed_names(connection: Connection, id: str) -> set[str]:
    """The names that the host has ever freed, from the transcript."""
    lines = connection.scalars(select(events.c.line).filter_by(session_id=id, type="reissue"))
    return {json.loads(line)["seat"] for line in lines}


def add_feed(connection: Connection, feed: Mapping[str, str]) -> None:
    """Store a subscription, unless its owner already has one of this kind."""
    periods.lock(connection, feed["session_id"])
    made = feeds_of(connection, feed["session_id"], feed["owner_hash"])
    if all(each["whose"] != feed["whose"] for each in made):
        connection.execute(insert(feeds).values(**feed))


def feeds_of(connection: Connection, id: str, owner_hash: str) -> Sequence[RowMapping]:
    return connection.execute(select(feeds).where(_made_by(connection, id, [owner_hash]))).mappings().all()


def feed_by_token(connection: Connection, token_hash: str) -> RowMapping | None:
    return connection.execute(select(feeds).filter_by(token_hash=token_hash)).mappings().first()


def other_feeds(connection: Connection, id: str, owner_hash: str) -> int:
    """How many the same person has made with another of their links."""
    owners = links.alike(connection, id, owner_hash) - {owner_hash}
    return connection.scalar(select(func.count()).where(_made_by(connection, id, owners))) or 0


def keep_feeds(connection: Connection, id: str, owners: Collection[str]) -> None:
    """Before these links end, so that no calendar goes stale unnoticed. They stay their person's to stop."""
    for owner in set(connection.scalars(select(feeds.c.owner_hash).where(_made_by(connection, id, owners)))):
        heir = links.twin(connection, owner)
        connection.execute(update(feeds).where(_made_by(connection, id, [owner])).values(owner_hash=heir))


def remove_feeds(connection: Connection, id: str, owner_hash: str) -> None:
    """Those too that the same person made with another of their links."""
    owners = links.alike(connection, id, owner_hash)
    connection.execute(delete(feeds).where(_made_by(connection, id, owners)))


def _made_by(connection: Connection, id: str, owners: Collection[str]) -> ColumnElement[bool]:
    """In any period of the session's series."""
    ids = [each["id"] for each in periods.of(connection, id)]
    return feeds.c.session_id.in_(ids) & feeds.c.owner_hash.in_(owners)
