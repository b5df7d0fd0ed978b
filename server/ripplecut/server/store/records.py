"""Reading and changing sessions and seats. Each function runs inside its caller's transaction."""

import json
import secrets
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from sqlalchemy import (
    Connection,
    Executable,
    RowMapping,
    bindparam,
    delete,
    func,
    insert,
    inspect,
    or_,
    select,
    update,
)
from sqlalchemy.dialects import postgresql, sqlite

from ..errors import StoreError
from . import periods
from .database import Database
from .sealing import why_sealed
from .tables import ENDED, allocations, events, keys, links, seats, sessions

Values = Mapping[str, Any]
Change = tuple[Executable, Sequence[Values] | None]
"""A statement and the rows that it is run for."""

# Built once: on the paths that every session takes, building a statement costs more than running it.
_SEAT = (seats.c.session_id == bindparam("at_session")) & (seats.c.position == bindparam("at_position"))
_UPDATE_SEAT = update(seats).where(_SEAT)
_UPDATE_SESSION = update(sessions).where(sessions.c.id == bindparam("at_session"))
_SEATS_BY_TOKEN = select(seats).where(seats.c.token_hash.in_(bindparam("hashes", expanding=True)))
_LINKED_SEATS = (
    select(seats)
    .join(links, (links.c.session_id == seats.c.session_id) & (links.c.position == seats.c.position))
    .join(sessions, sessions.c.id == seats.c.session_id)
    .where(links.c.token_hash == bindparam("hash"))
    .order_by(sessions.c.period)
)
_OVER = (
    select(sessions.c.id)
    .where(sessions.c.id == seats.c.session_id, sessions.c.status.in_(ENDED), ~sessions.c.trading)
    .exists()
)
_SESSION = select(sessions).where(sessions.c.id == bindparam("id"))
_SEATS = select(seats).where(seats.c.session_id == bindparam("id")).order_by(seats.c.position)
_LINES = (
    select(events.c.line)
    .where(events.c.session_id == bindparam("id"))
    .where(events.c.seq >= bindparam("first"), events.c.seq < bindparam("end"))
    .order_by(events.c.seq)
)
_COUNT_OPEN = select(func.count()).where(
    or_(*(sessions.c.status == status for status in ("waiting", "running")))
)


def seat_row(id: str, position: int, name: str, token_hash: str | None, **more: object) -> Values:
    """A new seat. With no hash and no `bot`, it is a name that can be claimed through the group's link."""
    row = {"session_id": id, "position": position, "name": name, "token_hash": token_hash}
    return row | {"bot": None, "joined": False, "state": "playing", "answered": 0} | more


def create(connection: Connection, session: Values, seat_rows: Sequence[Values], *lines: str) -> None:
    """`lines` are the transcript's header and any events that the session starts with."""
    connection.execute(insert(sessions), session)
    connection.execute(insert(seats), seat_rows)
    rows = [
        {"session_id": session["id"], "seq": seq, "type": json.loads(line)["type"] if seq else "header"}
        | {"line": line}
        for seq, line in enumerate(lines)
    ]
    connection.execute(insert(events), rows)


def session(connection: Connection, id: str) -> RowMapping | None:
    return connection.execute(_SESSION, {"id": id}).mappings().first()


def seats_of(connection: Connection, id: str) -> Sequence[RowMapping]:
    return connection.execute(_SEATS, {"id": id}).mappings().all()


def seat_by_token(connection: Connection, token_hash: str) -> RowMapping | None:
    return seats_by_token(connection, [token_hash]).get(token_hash)


def seats_by_token(connection: Connection, hashes: Sequence[str]) -> dict[str, RowMapping]:
    rows = connection.execute(_SEATS_BY_TOKEN, {"hashes": hashes}).mappings()
    found = {row["token_hash"]: row for row in rows}
    for key in set(hashes) - found.keys():
        if seat := _linked_seat(connection, key):
            found[key] = seat
    return found


def _linked_seat(connection: Connection, key: str) -> RowMapping | None:
    """The seat in the period that a token names after a dash, or else in the first that it opens."""
    token_hash, _, period = key.partition("-")
    opened = [
        *connection.execute(_SEATS_BY_TOKEN, {"hashes": [token_hash]}).mappings(),
        *connection.execute(_LINKED_SEATS, {"hash": token_hash}).mappings(),
    ]
    return next((seat for seat in opened if period in ("", seat["session_id"])), None)


def seat_by_client(connection: Connection, mqtt_client: str) -> RowMapping | None:
    return connection.execute(select(seats).where(seats.c.mqtt_client == mqtt_client)).mappings().first()


def lines(connection: Connection, id: str, first: int = 0, limit: int | None = None) -> list[str]:
    """A session's transcript, from event `first` on."""
    end = 2**31 - 1 if limit is None else first + limit
    return list(connection.scalars(_LINES, {"id": id, "first": first, "end": end}))


def result_lines(connection: Connection, id: str) -> Sequence[str]:
    """The events that hold the first result and each later one, in order."""
    query = select(events.c.line).filter_by(session_id=id).where(events.c.type.in_(("result", "revision")))
    return connection.scalars(query.order_by(events.c.seq)).all()


def listing(
    connection: Connection, status: str | None, before: str | None, limit: int
) -> Sequence[RowMapping]:
    """Sessions, newest first, starting after the one with the id `before`."""
    columns = sessions.c
    query = select(columns.id, columns.title, columns.protocol, columns.status, columns.created)
    if status:
        query = query.where(columns.status == status)
    if before:
        mark = connection.scalar(select(columns.created).where(columns.id == before)) or ""
        query = query.where((columns.created < mark) | ((columns.created == mark) & (columns.id < before)))
    query = query.order_by(columns.created.desc(), columns.id.desc()).limit(limit)
    return connection.execute(query).mappings().all()


def count_open(connection: Connection) -> int:
    return connection.scalar(_COUNT_OPEN) or 0


def in_play(connection: Connection, driverless: bool) -> list[str]:
    """The sessions that may move without a seat's hello: running, or with a bot or an MQTT seat."""
    unattended = select(seats.c.session_id).where(
        seats.c.session_id == sessions.c.id, seats.c.mqtt_client.is_not(None)
    )
    needs_person = select(seats.c.session_id).where(
        seats.c.session_id == sessions.c.id, ~seats.c.joined, seats.c.bot.is_(None)
    )
    waiting = (sessions.c.status == "waiting") & (unattended.exists() | ~needs_person.exists())
    # Found from the seats, so that the cost does not grow with the sessions that have finished.
    attended = select(seats.c.session_id).where(seats.c.mqtt_client > "")
    queries = [
        select(sessions.c.id).where((sessions.c.status == "running") | waiting),
        select(sessions.c.id).where(sessions.c.id.in_(attended), sessions.c.trading),
    ]
    if driverless:
        queries = [query.where(sessions.c.driver.is_(None)) for query in queries]
    return [id for query in queries for id in connection.scalars(query)]


def waking(connection: Connection, by: float) -> list[str]:
    """The sessions that must be loaded by this Unix time."""
    return list(connection.scalars(select(sessions.c.id).where(sessions.c.wakes <= by)))


def remove(connection: Connection, id: str) -> None:
    periods.leave(connection, id)
    connection.execute(delete(sessions).where(sessions.c.id == id))


def key(connection: Connection, name: str) -> bytes:
    """A random key that is made once and is the same for every process on this database."""
    dialect = sqlite if connection.dialect.name == "sqlite" else postgresql
    fresh = dialect.insert(keys).values(name=name, value=secrets.token_hex(32))
    connection.execute(fresh.on_conflict_do_nothing())
    return bytes.fromhex(connection.execute(select(keys.c.value).where(keys.c.name == name)).scalar_one())


def apply(connection: Connection, *changes: Change) -> None:
    """In order. Neighbours that differ only in their rows, as seats that join do, are run as one."""
    for (statement, _), alike in groupby(changes, lambda change: (change[0], change[1] and [*change[1][0]])):
        connection.execute(statement, [row for _, rows in alike for row in rows or ()] or None)


def session_change(id: str, **values: object) -> Change:
    if values.get("status") in ENDED and not values.get("trading"):
        values["driver"] = None
    return _UPDATE_SESSION, [{"at_session": id, **values}]


def seat_changes(id: str, values_by_position: Mapping[int, Values]) -> Change:
    rows = [{"at_session": id, "at_position": k, **values} for k, values in values_by_position.items()]
    return _UPDATE_SEAT, rows


def unbinding(mqtt_client: str) -> Change:
    return update(seats).where(seats.c.mqtt_client == mqtt_client).values(mqtt_client=None), None


def untold(connection: Connection) -> list[tuple[str, str]]:
    """The client id and token hash of each MQTT seat that may not have had its session's result yet."""
    query = select(seats.c.mqtt_client, seats.c.token_hash).where(seats.c.mqtt_client.is_not(None), _OVER)
    return [(client, token_hash) for client, token_hash in connection.execute(query)]


def mark_told(connection: Connection, mqtt_clients: Sequence[str]) -> None:
    connection.execute(
        update(seats).where(seats.c.mqtt_client.in_(mqtt_clients), _OVER).values(mqtt_client=None)
    )


def no_allocation(id: str) -> Change:
    return delete(allocations).where(allocations.c.session_id == id), None


def allocation_change(id: str, allocation: Sequence[Values]) -> Change:
    rows = [
        {
            "session_id": id,
            "piece_start": start,
            "piece_end": end,
            "seat": share["seat"],
            "share_value": share["value"],
        }
        for share in allocation
        for start, end in share["pieces"]
    ]
    return insert(allocations), rows


def read_transcript(database_url: str, session_id: str) -> list[str]:
    """A stored session's lines, with or without a server running.

    Raises `StoreError` if there are none, or if the session is always sealed and not all have consented.
    """
    with Database(database_url) as database:
        database.require_existing()
        with database.reading() as connection:
            readable = session_id.isprintable() and inspect(connection).has_table("events")
            found = lines(connection, session_id) if readable else []
            # By the header, since a database of an earlier release lacks columns that the check reads.
            always = found and '"sealed":"always"' in found[0]
            row = session(connection, session_id) if always else None
            if row and (why := why_sealed(row, seats_of(connection, session_id))):
                raise StoreError(why)
        if not found:
            raise StoreError(f"there is no session {session_id!r} in {database.name}")
        return found
