"""The tables of email. A change here needs a migration."""

from sqlalchemy import JSON, Boolean, Column, Double, ForeignKey, Integer, Table, Text, UniqueConstraint

from .tables import metadata


def _session_id() -> Column[str]:
    return Column(
        "session_id", Text, ForeignKey("sessions.id", ondelete="CASCADE"), nullable=False, index=True
    )


addresses = Table(
    "mail_addresses",
    metadata,
    Column("id", Text, primary_key=True),  # random, so a seat's next address inherits no mail and no token
    _session_id(),
    Column("position", Integer, nullable=False),  # a seat's, or `links.HOST`
    Column("owner_hash", Text, nullable=False),  # the seat's or the host's `token_hash` at the time
    Column("address", Text, nullable=False),
    Column("mailbox", Text, nullable=False, index=True),  # the same digest for each way to write the address
    Column("confirmed", Boolean, nullable=False),
    Column("entered", Double, nullable=False),
    UniqueConstraint("session_id", "position"),
)
"""The address that a seat or a host has left. No other table holds one."""

outbox = Table(
    "mail_outbox",
    metadata,
    Column("id", Text, primary_key=True),
    _session_id(),
    # No foreign key: an address that is removed at that moment must not fail the commit of a session's event.
    Column("address_id", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("offer", Integer),
    Column("facts", JSON, nullable=False),
    Column("due", Double, nullable=False, index=True),
    Column("expires", Double, nullable=False),
    Column("attempts", Integer, nullable=False),
)
"""A mail that is to be sent. Its words and its links are made only as it goes."""

confirmations = Table(
    "mail_confirmations",
    metadata,
    Column("token_hash", Text, primary_key=True),
    Column("address_id", Text, ForeignKey(addresses.c.id, ondelete="CASCADE"), nullable=False, index=True),
)
"""A link that confirms an address. There are several if the mail was asked for again."""

mail_counts = Table(
    "mail_counts",
    metadata,
    Column("mailbox", Text, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("used", Integer, nullable=False),
    Column("until", Double, nullable=False),
)
"""How many mails a mailbox has had. It outlives sessions, or deleting one would lift the limit."""
