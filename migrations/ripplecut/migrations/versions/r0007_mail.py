"""Email: addresses, the outbox, and the counts that limit it."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_PARENTS = {"session_id": "sessions.id", "address_id": "mail_addresses.id"}


def _create(table: str, key: list[str], parent: str | None, *more: sa.schema.SchemaItem) -> None:
    """`parent` is the column whose row takes this one with it when it is deleted."""
    texts = [sa.Column(name, sa.Text, nullable=False) for name in (*key, parent) if name]
    constraints: list[sa.Constraint] = [sa.PrimaryKeyConstraint(*key, name=f"pk_{table}")]
    if parent:
        name = f"fk_{table}_{parent}"
        constraints.append(sa.ForeignKeyConstraint([parent], [_PARENTS[parent]], name, ondelete="CASCADE"))
    op.create_table(table, *texts, *more, *constraints)
    if parent:
        op.create_index(f"ix_{table}_{parent}", table, [parent])


def upgrade() -> None:
    _create(
        "mail_addresses",
        ["id"],
        "session_id",
        sa.Column("position", sa.Integer, nullable=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("owner_hash", "address", "mailbox")),
        sa.Column("confirmed", sa.Boolean, nullable=False),
        sa.Column("entered", sa.Double, nullable=False),
        sa.UniqueConstraint("session_id", "position", name="uq_mail_addresses_session_id_position"),
    )
    op.create_index("ix_mail_addresses_mailbox", "mail_addresses", ["mailbox"])
    _create(
        "mail_outbox",
        ["id"],
        "session_id",
        *(sa.Column(name, sa.Text, nullable=False) for name in ("address_id", "kind")),
        sa.Column("offer", sa.Integer),
        sa.Column("facts", sa.JSON, nullable=False),
        *(sa.Column(name, sa.Double, nullable=False) for name in ("due", "expires")),
        sa.Column("attempts", sa.Integer, nullable=False),
    )
    op.create_index("ix_mail_outbox_due", "mail_outbox", ["due"])
    _create("mail_confirmations", ["token_hash"], "address_id")
    _create(
        "mail_counts",
        ["mailbox", "kind"],
        None,
        sa.Column("used", sa.Integer, nullable=False),
        sa.Column("until", sa.Double, nullable=False),
    )
