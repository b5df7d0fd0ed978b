"""Which tokens open which seats, across the periods of a series. Only hashes are stored.

A seat, a host and a group each have a token of their own. The table `links` lists the further tokens that
do the same: those of earlier periods, and those sent by mail. So deleting one period breaks no link.

A person is a name in a series. Their link opens the period for which it was made and the later ones, never
an earlier one, and it is taken away in all periods at once. A seat with no hash is a name that anyone with
the group's link may claim.
"""

import secrets
from collections.abc import Sequence

from sqlalchemy import Connection, RowMapping, delete, false, insert, literal, select, union, update

from . import periods, records, sealing
from .mail_tables import addresses
from .tables import group_links, links, seats, sessions

HOST, GROUP = -1, -2
"""In place of a seat's position."""


def add(connection: Connection, id: str, position: int, token_hash: str, mailed: bool = False) -> None:
    """Let one more token do what this seat's does, or the host's or the group's, from this period on."""
    periods.lock(connection, id)
    ids = [each["id"] for each in periods.of(connection, id)]
    holders = dict.fromkeys(ids[ids.index(id) :], position)
    if position >= 0:
        named = _seats_named(connection, id, records.seats_of(connection, id)[position]["name"])
        holders = {seat["session_id"]: seat["position"] for seat in named if seat["session_id"] in holders}
    for session_id, held in holders.items():
        link = {"session_id": session_id, "token_hash": token_hash}
        connection.execute(delete(links).filter_by(**link))
        connection.execute(insert(links).values(position=held, mailed=mailed, **link))


def twin(connection: Connection, token_hash: str) -> str:
    """A hash that opens all that this further token does, and whose token nobody has."""
    rows = select(links.c.session_id, links.c.position, literal(new := unusable()))
    copies = rows.where(links.c.token_hash == token_hash)
    connection.execute(insert(links).from_select(["session_id", "position", "token_hash"], copies))
    return new


def opened_by(connection: Connection, token_hash: str) -> dict[str, int]:
    """The position that a person's token has in each session that it opens."""
    own = select(seats.c.session_id, seats.c.position).filter_by(token_hash=token_hash)
    further = select(links.c.session_id, links.c.position).filter_by(token_hash=token_hash)
    return dict(connection.execute(union(own, further.where(links.c.position >= 0))).tuples().all())


def is_host(connection: Connection, session: RowMapping, token_hash: str) -> bool:
    if secrets.compare_digest(token_hash, session["host_token_hash"]):
        return True
    further = select(links).filter_by(session_id=session["id"], token_hash=token_hash, position=HOST)
    return connection.execute(further).first() is not None


def alike(connection: Connection, id: str, token_hash: str) -> set[str]:
    """The hashes of all tokens of the person who has this one, or else of the session's host."""
    held = opened_by(connection, token_hash) or {each["id"]: HOST for each in periods.of(connection, id)}
    found = set()
    for session_id, position in held.items():
        where = {"session_id": session_id, "position": position}
        own = select(seats.c.token_hash).filter_by(**where)
        if position == HOST:
            own = select(sessions.c.host_token_hash).filter_by(id=session_id)
        found |= set(connection.scalars(union(own, select(links.c.token_hash).filter_by(**where))))
    return found


def sessions_of_group(connection: Connection, token_hash: str) -> Sequence[RowMapping]:
    """The id and the status of each period that a group's link opens, oldest first."""
    own = select(group_links.c.session_id).filter_by(token_hash=token_hash)
    further = select(links.c.session_id).filter_by(token_hash=token_hash, position=GROUP)
    query = select(sessions.c.id, sessions.c.status).where(sessions.c.id.in_(union(own, further)))
    return connection.execute(query.order_by(sessions.c.period)).mappings().all()


def carry_on(connection: Connection, before: str, after: str) -> None:
    """Let every token of one period open the next, for the people who are in both."""
    people = {seat["name"]: seat for seat in records.seats_of(connection, after) if seat["bot"] is None}
    moves = {HOST: HOST, GROUP: GROUP}
    for seat in records.seats_of(connection, before):
        if seat["token_hash"] and (heir := people.get(seat["name"])):
            moves[seat["position"]] = heir["position"]
            if heir["token_hash"] is None:
                _set_token(connection, heir, unusable())
    held = union(
        select(seats.c.token_hash, seats.c.position, false()).filter_by(session_id=before),
        select(links.c.token_hash, links.c.position, links.c.mailed).filter_by(session_id=before),
        select(group_links.c.token_hash, literal(GROUP), false()).filter_by(session_id=before),
    )
    rows = [
        {"token_hash": token_hash, "session_id": after, "position": moves[position], "mailed": bool(mailed)}
        for token_hash, position, mailed in connection.execute(held)
        if position in moves
    ]
    if rows:
        connection.execute(insert(links), rows)


def claim(connection: Connection, id: str, name: str, token_hash: str) -> bool:
    """Whether the name now belongs to this token, as it may have before."""
    periods.lock(connection, id)
    named = _seats_named(connection, id, name)
    if opened := opened_by(connection, token_hash):
        return any(opened.get(seat["session_id"]) == seat["position"] for seat in named)
    free = [seat for seat in named if seat["token_hash"] is None]
    if won := any(seat["session_id"] == id for seat in free):
        _bind(connection, free, token_hash)
    return won


def revoke(connection: Connection, id: str, name: str, mark: str) -> Sequence[RowMapping]:
    """Stop every link of a person, and keep the name from being claimed. Returns their seats."""
    periods.lock(connection, id)
    for seat in (named := _seats_named(connection, id, name)):
        _set_token(connection, seat, mark + seat["session_id"])
    return named


def hand_over(connection: Connection, id: str, name: str, mark: str, token_hash: str | None) -> None:
    """After `revoke`, give the name to a new token or free it, unless a later `revoke` has overtaken that."""
    periods.lock(connection, id)
    named = _seats_named(connection, id, name)
    if any(seat["token_hash"] == mark + seat["session_id"] for seat in named):
        for seat in named:
            sealing.change_holder(connection, seat)
        _bind(connection, named, token_hash)


def unusable() -> str:
    """A hash whose token nobody has."""
    return secrets.token_hex(32)


def _seats_named(connection: Connection, id: str, name: str) -> Sequence[RowMapping]:
    """A person's seat in each period, oldest first."""
    ids = [each["id"] for each in periods.of(connection, id)]
    query = select(seats).filter_by(name=name).where(seats.c.session_id.in_(ids))
    # A bot's seat has no token. One that a bot has taken over from a person still has.
    query = query.where(seats.c.bot.is_(None) | seats.c.token_hash.is_not(None))
    return sorted(connection.execute(query).mappings(), key=lambda seat: ids.index(seat["session_id"]))


def _bind(connection: Connection, named: Sequence[RowMapping], token_hash: str | None) -> None:
    _set_token(connection, named[0], token_hash)
    for seat in named[1:]:
        _set_token(connection, seat, token_hash and unusable())
        if token_hash:
            where = {key: seat[key] for key in ("session_id", "position")}
            connection.execute(insert(links).values(token_hash=token_hash, **where))


def _set_token(connection: Connection, seat: RowMapping, token_hash: str | None) -> None:
    """Make this the seat's only token. Its last holder's email address goes too."""
    where = {key: seat[key] for key in ("session_id", "position")}
    for table in (links, addresses):
        connection.execute(delete(table).filter_by(**where))
    connection.execute(update(seats).filter_by(**where).values(token_hash=token_hash, mqtt_client=None))
