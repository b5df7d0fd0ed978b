"""Links that people pass on: one for a whole group, and calendar subscriptions. Only hashes are stored.

A person's seat that has no token is a name that anyone with the group's link may claim. So a claim is one
conditional update, which the database settles between any number of processes.
"""

import json
from collections.abc import Mapping, Sequence

from sqlalchemy import Connection, RowMapping, delete, insert, select, update
from sqlalchemy.dialects import postgresql, sqlite

from .tables import events, feeds, group_links, seats


def open_group(connection: Connection, id: str, token_hash: str) -> None:
    """Give a new session its group link, in place of the seats' own."""
    connection.execute(insert(group_links), {"session_id": id, "token_hash": token_hash})
    connection.execute(update(seats).where(seats.c.session_id == id).values(token_hash=None))


def has_group(connection: Connection, id: str) -> bool:
    return connection.scalar(select(group_links.c.session_id).filter_by(session_id=id)) is not None


def session_of_group(connection: Connection, token_hash: str) -> str | None:
    return connection.scalar(select(group_links.c.session_id).filter_by(token_hash=token_hash))


def claim(connection: Connection, id: str, name: str, token_hash: str) -> bool:
    """Whether the name now belongs to this token, as it may have before."""
    free_or_own = seats.c.token_hash.is_(None) | (seats.c.token_hash == token_hash)
    change = update(seats).filter_by(session_id=id, name=name).where(seats.c.bot.is_(None), free_or_own)
    return connection.execute(change.values(token_hash=token_hash)).rowcount == 1


def release(connection: Connection, id: str, token_hash: str) -> None:
    """Make the name that this token holds free to be claimed."""
    connection.execute(update(seats).filter_by(session_id=id, token_hash=token_hash).values(token_hash=None))


def freed_names(connection: Connection, id: str) -> set[str]:
    """The names that the host has ever freed, from the transcript."""
    lines = connection.scalars(select(events.c.line).filter_by(session_id=id, type="reissue"))
    return {json.loads(line)["seat"] for line in lines}


def add_feed(connection: Connection, feed: Mapping[str, str]) -> None:
    """Store a subscription, unless its owner already has one of this kind."""
    dialect = sqlite if connection.dialect.name == "sqlite" else postgresql
    connection.execute(dialect.insert(feeds).values(**feed).on_conflict_do_nothing())


def feeds_of(connection: Connection, id: str, owner_hash: str) -> Sequence[RowMapping]:
    return connection.execute(select(feeds).filter_by(session_id=id, owner_hash=owner_hash)).mappings().all()


def feed_by_token(connection: Connection, token_hash: str) -> RowMapping | None:
    return connection.execute(select(feeds).filter_by(token_hash=token_hash)).mappings().first()


def remove_feeds(connection: Connection, id: str, owner_hash: str) -> None:
    connection.execute(delete(feeds).filter_by(session_id=id, owner_hash=owner_hash))
