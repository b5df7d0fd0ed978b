"""Sessions that close on a date, and finished sessions that can still be traded."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("sessions", sa.Column("wakes", sa.Double))
    op.create_index("ix_sessions_wakes", "sessions", ["wakes"])
    for name in ("trading", "agreed"):
        op.add_column("sessions", sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false()))
