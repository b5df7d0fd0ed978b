"""The seat of someone who joins a schedule that is in use.

The seat is stored with the vote or the decision that lets them in, when no token of theirs is at hand. So
it starts as a name that the group's link can claim or, without such a link, with a mark that is no hash.
"""

from sqlalchemy import Connection, case, insert, null, select, update

from . import records
from .tables import group_links, seats


def seating(id: str, position: int, name: str) -> records.Change:
    in_group = select(group_links).filter_by(session_id=id).exists()
    holder = case((in_group, null()), else_=_mark(id, name))
    return insert(seats).values({**records.seat_row(id, position, name, None), "token_hash": holder}), None


def invite(connection: Connection, id: str, name: str, token_hash: str) -> bool:
    """Give a joiner's seat its first token. Returns whether the seat has this one, as it may have before."""
    first = seats.c.token_hash.in_([_mark(id, name), token_hash])
    change = update(seats).filter_by(session_id=id, name=name).where(first).values(token_hash=token_hash)
    return connection.execute(change).rowcount == 1


def _mark(id: str, name: str) -> str:
    return f"uninvited {id} {name}"
