"""Periods that follow one another, links that carry on, consent to open sealed answers, and open offers."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("sessions", sa.Column("offers", sa.JSON))
    op.add_column("sessions", sa.Column("series", sa.Text))
    op.add_column("sessions", sa.Column("period", sa.Integer, nullable=False, server_default="1"))
    op.add_column("sessions", sa.Column("carried", sa.JSON))
    op.create_index("ix_sessions_series_period", "sessions", ["series", "period"], unique=True)
    for name in ("consent", "earlier_holder", "withheld"):
        op.add_column("seats", sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false()))
    op.create_table(
        "links",
        sa.Column("token_hash", sa.Text, nullable=False),
        sa.Column("session_id", sa.Text, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("mailed", sa.Boolean, nullable=False, server_default=sa.false()),
        sa.PrimaryKeyConstraint("session_id", "token_hash", name="pk_links"),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name="fk_links_session_id", ondelete="CASCADE"
        ),
    )
    op.create_index("ix_links_token_hash", "links", ["token_hash"])
    _protect_freed_names()


def _protect_freed_names() -> None:
    """Names that were freed before this revision must not give their last holder's answers away."""
    run = op.get_bind().execute
    over = "SELECT id FROM sessions WHERE status IN ('finished', 'failed', 'cancelled') AND NOT trading"
    free = "token_hash IS NULL AND bot IS NULL AND joined"
    run(sa.text(f"UPDATE seats SET withheld = true WHERE {free} AND session_id IN ({over})"))
    undecided = "SELECT id FROM sessions WHERE status IN ('waiting', 'running') OR (trading AND NOT agreed)"
    reissues = f"SELECT session_id, line FROM events WHERE type = 'reissue' AND session_id IN ({undecided})"
    mark = sa.text("UPDATE seats SET earlier_holder = true WHERE session_id = :id AND name = :name")
    for id, line in run(sa.text(reissues)).all():
        run(mark, {"id": id, "name": json.loads(line)["seat"]})
