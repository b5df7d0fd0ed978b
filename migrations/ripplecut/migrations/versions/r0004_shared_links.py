"""One link for a group, and calendar subscriptions."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def _create(table: str, key: list[str], *more: str) -> None:
    op.create_table(
        table,
        *(sa.Column(name, sa.Text, nullable=False) for name in (*key, *more, "token_hash")),
        sa.PrimaryKeyConstraint(*key, name=f"pk_{table}"),
        sa.UniqueConstraint("token_hash", name=f"uq_{table}_token_hash"),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name=f"fk_{table}_session_id", ondelete="CASCADE"
        ),
    )


def upgrade() -> None:
    _create("group_links", ["session_id"])
    _create("feeds", ["session_id", "owner_hash", "whose"], "salt")
