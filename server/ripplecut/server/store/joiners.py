"""The seat of someone who joins a schedule that is in use.

The seat is stored with the vote or the decision that lets them in, when no token of theirs is at hand. So
it starts as a name that the group's link can claim or, without such a link, with a mark that is no hash.
"""

from sqlalchemy import Connection, case, insert, null, select, update

from . import records
from .tables import group_links, links, seats


def seating(id: str, position: int, name: str) -> records.Change:
    in_group = select(group_links).filter_by(session_id=id).exists()
    holder = case((in_group, null()), else_=_mark(id, name))
    return insert(seats).values({**records.seat_row(id, position, name, None), "token_hash": holder}), None


def invite(connection: Connection, id: str, name: str, token_hash: str) -> bool:
    """Give a joiner's seats their first token. Returns whether they have this one, as they may before."""
    first = seats.c.token_hash.in_([_mark(id, name), token_hash])
    change = update(seats).filter_by(session_id=id, name=name).where(first).values(token_hash=token_hash)
    connection.execute(update(links).filter_by(token_hash=_mark(id, name)).values(token_hash=token_hash))
    return connection.execute(change).rowcount == 1


def _mark(id: str, name: str) -> str:
    return f"uninvited {id} {name}"
