"""The links in a mail. Their tokens are made as it is sent, and only their hashes are stored."""

from dataclasses import dataclass

from sqlalchemy import Connection, RowMapping, select

from ..sessions import tokens
from ..store import links, records, sharing
from ..store.links import GROUP, HOST
from ..store.tables import sessions


@dataclass(frozen=True)
class Page:
    """Someone's own page in a session. The host has no `name`."""

    session: RowMapping
    name: str | None
    token: str

    def url(self, base_url: str) -> str:
        if self.name is None:
            return f"{base_url}/host#{self.session['id']}.{self.token}"
        return f"{base_url}/join#{self.token}"


def page(connection: Connection, address: RowMapping, token: str) -> Page:
    id, position = address["session_id"], address["position"]
    session = connection.execute(select(sessions).filter_by(id=id)).mappings().one()
    return Page(
        session, None if position == HOST else records.seats_of(connection, id)[position]["name"], token
    )


def opened_by(connection: Connection, address: RowMapping, token: str) -> Page:
    """The page of an address's owner. Their own token is not known, so this one is made to open it too."""
    id, position = address["session_id"], address["position"]
    links.add(connection, id, position, tokens.hashed(token), mailed=True)
    if position == HOST and sharing.has_group(connection, id):
        # The host's page shows a group link that it derives from whichever token opened it.
        links.add(connection, id, GROUP, tokens.hashed(tokens.of_group(token)), mailed=True)
    return page(connection, address, token)
