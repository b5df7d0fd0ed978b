"""An address's life: left, confirmed, carried into the next period, and removed."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import ColumnElement, Connection, RowMapping, delete, func, insert, select, update

from ..errors import Rejected
from ..sessions import tokens
from ..store import links, outbox, periods, records, sharing, tables
from ..store.links import HOST
from ..store.mail_tables import addresses, confirmations
from ..store.outbox import CURRENT, DAY, NOW
from . import limits, pages

State = Literal["none", "unconfirmed", "confirmed"]

_UNCONFIRMED_SECONDS = 7 * DAY
_MOST_LINKS = 30


@dataclass(frozen=True)
class Owner:
    """A seat or the host."""

    session: str
    position: int
    token_hash: str
    """Of the link that they came by."""

    @property
    def slot(self) -> ColumnElement[bool]:
        return (addresses.c.session_id == self.session) & (addresses.c.position == self.position)


def state(connection: Connection, owner: Owner) -> State:
    row = _first(connection, owner.slot)
    return "none" if row is None else "confirmed" if row["confirmed"] else "unconfirmed"


def leave(connection: Connection, owner: Owner, address: str) -> float:
    """Ask for an address to be confirmed and return 0, or else the seconds until it may be asked again."""
    periods.lock(connection, owner.session)
    if owner.session not in _places(connection, owner):
        raise Rejected("bad_token", "this link has just stopped working")
    known = _first(connection, owner.slot, _is(address))
    if known and known["confirmed"]:
        return 0.0
    mailbox = limits.digest(connection, address)
    if wait := limits.take(connection, mailbox, "confirm"):
        return wait
    if known:
        outbox.remove(connection, address_id=known["id"])
        connection.execute(update(addresses).where(owner.slot).values(entered=NOW))
    else:
        remove(connection, owner)
        _put(connection, owner.session, owner.position, address, mailbox, confirmed=False)
    records.apply(connection, outbox.queuing(owner.session, "confirm", owner.position))
    return 0.0


def remove(connection: Connection, owner: Owner) -> None:
    """In each period. Mailed links go too, but for the one in use: the address may have been a slip."""
    periods.lock(connection, owner.session)
    hashes = tables.links.c.token_hash
    mailed = select(hashes).filter_by(mailed=True).where(hashes != owner.token_hash)
    for id, position in _places(connection, owner).items():
        ending = connection.scalars(mailed.filter_by(session_id=id, position=position)).all()
        sharing.keep_feeds(connection, id, ending)
        connection.execute(delete(tables.links).filter_by(session_id=id).where(hashes.in_(ending)))
        connection.execute(delete(addresses).filter_by(session_id=id, position=position))


def token_to_confirm(connection: Connection, address_id: str) -> str:
    token = tokens.new()
    connection.execute(insert(confirmations).values(token_hash=tokens.hashed(token), address_id=address_id))
    return token


def asked(connection: Connection, token: str) -> pages.Page | None:
    """What a link to confirm is about."""
    row = _by_token(connection, token)
    return pages.page(connection, row, token) if row else None


def confirm(connection: Connection, token: str) -> pages.Page | None:
    """From now on the token also opens its owner's page. Confirming again does no harm."""
    row = _by_token(connection, token)
    if row is None or not is_current(connection, row["session_id"], row["id"]):
        return None
    page, id = pages.opened_by(connection, row, token), row["session_id"]
    first_time = update(addresses).filter_by(id=row["id"], confirmed=False).values(confirmed=True)
    if connection.execute(first_time).rowcount:
        outbox.remove(connection, address_id=row["id"])
        # Later periods may have been made already.
        for each, position in _places(connection, Owner(id, row["position"], tokens.hashed(token))).items():
            if each != id:
                _put(connection, each, position, row["address"], row["mailbox"], confirmed=True)
            records.apply(connection, *outbox.reminding(connection, each, position))
    return page


def is_current(connection: Connection, session: str, address_id: str) -> bool:
    """Ask before making a link. The answer holds until the transaction ends, so no freeing is undone."""
    periods.lock(connection, session)
    return _first(connection, addresses.c.id == address_id) is not None


def ask_for_links(connection: Connection, address: str) -> None:
    """Queue one mail with all the links of an address, if it is confirmed and has not had too many."""
    rows = confirmed_as(connection, address, limits.digest(connection, address))
    if rows and not limits.take(connection, (newest := rows[0])["mailbox"], "links"):
        outbox.remove(connection, address_id=newest["id"], kind="links")
        records.apply(connection, outbox.queuing(newest["session_id"], "links", newest["position"]))


def confirmed_as(connection: Connection, address: str, mailbox: str) -> Sequence[RowMapping]:
    """Where this address is confirmed, newest first."""
    query = select(addresses).filter_by(mailbox=mailbox, confirmed=True).where(_is(address), CURRENT)
    return connection.execute(query.order_by(addresses.c.entered.desc()).limit(_MOST_LINKS)).mappings().all()


def carry_on(connection: Connection, previous: str, following: str) -> None:
    """Copy the confirmed addresses into the next period, by name, and tell their owners of it."""
    names = {seat["position"]: seat["name"] for seat in records.seats_of(connection, previous)}
    people = [seat for seat in records.seats_of(connection, following) if seat["token_hash"]]
    positions = {seat["name"]: seat["position"] for seat in people}
    query = select(addresses).filter_by(session_id=previous, confirmed=True).where(CURRENT)
    for row in connection.execute(query).mappings().all():
        position = HOST if row["position"] == HOST else positions.get(names[row["position"]])
        if position is not None:
            _put(connection, following, position, row["address"], row["mailbox"], confirmed=True)
    news = outbox.queuing(following, "next"), *outbox.reminding(connection, following, None)
    records.apply(connection, *news)


def forget_stale(connection: Connection) -> None:
    unanswered = ~addresses.c.confirmed & (addresses.c.entered < NOW - _UNCONFIRMED_SECONDS)
    connection.execute(delete(addresses).where(unanswered | ~CURRENT))


def _places(connection: Connection, owner: Owner) -> dict[str, int]:
    """The owner's position in each period that their link opens."""
    if owner.position != HOST:
        return links.opened_by(connection, owner.token_hash)
    series = (records.session(connection, each["id"]) for each in periods.of(connection, owner.session))
    return {each["id"]: HOST for each in series if each and links.is_host(connection, each, owner.token_hash)}


def _put(connection: Connection, id: str, position: int, address: str, mailbox: str, confirmed: bool) -> None:
    holder = (
        select(tables.sessions.c.host_token_hash).filter_by(id=id)
        if position == HOST
        else select(tables.seats.c.token_hash).filter_by(session_id=id, position=position)
    )
    connection.execute(delete(addresses).filter_by(session_id=id, position=position))
    row = insert(addresses).values(id=secrets.token_hex(8), session_id=id, position=position, entered=NOW)
    row = row.values(owner_hash=holder.scalar_subquery(), confirmed=confirmed)
    connection.execute(row.values(address=address, mailbox=mailbox))


def _is(address: str) -> ColumnElement[bool]:
    return func.lower(addresses.c.address) == address.lower()


def _first(connection: Connection, *where: ColumnElement[bool]) -> RowMapping | None:
    return connection.execute(select(addresses).where(CURRENT, *where)).mappings().first()


def _by_token(connection: Connection, token: str) -> RowMapping | None:
    found = select(confirmations.c.address_id).filter_by(token_hash=tokens.hashed(token))
    return _first(connection, addresses.c.id == found.scalar_subquery())
