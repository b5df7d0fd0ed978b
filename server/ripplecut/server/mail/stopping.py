"""The link in each mail that stops them all.

Its token is the mailbox's digest with a signature, and is stored nowhere. So it still works when the session
that the mail came from has been deleted, and the address lives on in the next period.
"""

import hmac

from sqlalchemy import Connection, delete

from ..store import records
from ..store.mail_tables import addresses
from . import limits


def token_for(connection: Connection, mailbox: str, declines: bool) -> str:
    """One that `declines` is for a request to confirm, which its reader may never have made."""
    signed = f"{mailbox} {declines}".encode(errors="replace")
    return f"{mailbox}.{hmac.digest(records.key(connection, 'stop'), signed, 'sha256')[:16].hex()}"


def stop(connection: Connection, token: str) -> bool:
    """Remove a mailbox's addresses from every session. Returns False if the token is not the server's."""
    mailbox = token.partition(".")[0]
    plain, declines = (
        token.isascii() and hmac.compare_digest(token, token_for(connection, mailbox, kind))
        for kind in (False, True)
    )
    if not (plain or declines):
        return False
    removal = delete(addresses).filter_by(mailbox=mailbox).returning(addresses.c.confirmed)
    if not any(connection.scalars(removal).all()) and declines:
        limits.bar(connection, mailbox)
    return True
