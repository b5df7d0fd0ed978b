"""The tables. A change here needs a migration."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    DateTime,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    false,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)

NO_RESULT = ("failed", "cancelled")
ENDED = ("finished", *NO_RESULT)


def _session_id() -> Column[str]:
    return Column("session_id", Text, ForeignKey("sessions.id", ondelete="CASCADE"), primary_key=True)


servers = Table(
    "servers",
    metadata,
    Column("id", Text, primary_key=True),
    Column("seen", DateTime(timezone=True), nullable=False),
)
"""A process that is alive, where several share the database."""

keys = Table(
    "keys",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", Text, nullable=False),
)
"""A random key that every process of one service needs."""

sessions = Table(
    "sessions",
    metadata,
    Column("id", Text, primary_key=True),
    Column("title", Text, nullable=False),
    Column("protocol", Text, nullable=False),
    Column("settings", JSON, nullable=False),
    Column("host_token_hash", Text, nullable=False),
    Column("created", Text, nullable=False, index=True),
    Column("status", Text, nullable=False),
    Column("reason", Text),
    Column("result", JSON(none_as_null=True)),
    Column("digest", Text),
    Column("driver", Text, ForeignKey("servers.id", ondelete="SET NULL"), index=True),
    Column("wakes", Double, index=True),  # in Unix time, when it must be loaded even if nobody comes
    Column("trading", Boolean, nullable=False, server_default=false()),  # finished, but it can still change
    Column("agreed", Boolean, nullable=False, server_default=false()),
    Column("offers", JSON(none_as_null=True)),  # of each open offer, who made it and who has yet to vote
    Column("series", Text),  # the id of its first period, once there are two
    Column("period", Integer, nullable=False, server_default="1"),
    Column("carried", JSON(none_as_null=True)),  # how it was made from the period before
    Index(None, "status", "created"),
    Index(None, "series", "period", unique=True),
)
"""A session, with its settings and its latest result."""

seats = Table(
    "seats",
    metadata,
    _session_id(),
    Column("position", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("token_hash", Text, unique=True),
    Column("mqtt_client", Text, index=True),
    Column("bot", JSON(none_as_null=True)),
    Column("joined", Boolean, nullable=False),
    Column("state", Text, nullable=False),
    Column("answered", Integer, nullable=False),  # counted when the session ends
    Column("verdict", Text),
    Column("comment", Text),
    # Its holder lets the host see the answers of a session that is always sealed.
    Column("consent", Boolean, nullable=False, server_default=false()),
    # Someone who no longer holds it gave sealed answers, and had not agreed to their being opened.
    Column("earlier_holder", Boolean, nullable=False, server_default=false()),
    # It changed hands after the end, when the transcript could no longer record that.
    Column("withheld", Boolean, nullable=False, server_default=false()),
)
"""A seat of a session, with its progress and its verdict."""

links = Table(
    "links",
    metadata,
    _session_id(),
    Column("token_hash", Text, primary_key=True, index=True),
    Column("position", Integer, nullable=False),
    Column("mailed", Boolean, nullable=False, server_default=false()),
)
"""A further token that opens a seat, or the host's or the group's page. `links.py` makes them."""

events = Table(
    "events",
    metadata,
    _session_id(),
    Column("seq", Integer, primary_key=True),
    Column("type", Text, nullable=False),
    Column("line", Text, nullable=False),
)
"""Line `seq` of a transcript, where 0 is the header. The primary key stops a history from forking."""

allocations = Table(
    "allocations",
    metadata,
    _session_id(),
    Column("piece_start", Double, primary_key=True),
    Column("piece_end", Double, nullable=False),
    Column("seat", Text, nullable=False),
    Column("share_value", Double),
)
"""A piece of a session's latest allocation."""

group_links = Table(
    "group_links",
    metadata,
    _session_id(),
    Column("token_hash", Text, nullable=False, unique=True),
)
"""The one link through which a group claims its seats."""

feeds = Table(
    "feeds",
    metadata,
    _session_id(),
    Column("owner_hash", Text, primary_key=True),
    Column("whose", Text, primary_key=True),
    Column("salt", Text, nullable=False),
    Column("token_hash", Text, nullable=False, unique=True),
)
"""A calendar subscription. Its token follows from `salt` and its maker's, whose hash is `owner_hash`."""
