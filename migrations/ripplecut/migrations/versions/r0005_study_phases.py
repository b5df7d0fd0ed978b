"""Studies gain each period's earnings, shared browsers, a clock for trading, and pictures."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("study_participants", sa.Column("earnings", sa.JSON, nullable=False, server_default="[]"))
    op.add_column("study_participants", sa.Column("browser_of", sa.Integer))
    op.add_column("study_groups", sa.Column("trading_since", sa.Double))
    op.create_table(
        "study_pictures",
        sa.Column("study_id", sa.Text),
        sa.Column("name", sa.Text),
        sa.Column("data", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("study_id", "name", name="pk_study_pictures"),
        sa.ForeignKeyConstraint(
            ["study_id"], ["studies.id"], name="fk_study_pictures_study_id", ondelete="CASCADE"
        ),
    )
    _mark_shared_browsers(op.get_bind())


def _mark_shared_browsers(connection: sa.Connection) -> None:
    everyone = sa.text(
        "SELECT study_id, participant, browser_hash FROM study_identities ORDER BY participant"
    )
    mark = sa.text(
        "UPDATE study_participants SET browser_of = :first WHERE study_id = :study AND number = :n"
    )
    firsts: dict[tuple[str, str], int] = {}
    for study, number, browser in connection.execute(everyone).all():
        if (first := firsts.setdefault((study, browser), number)) != number:
            connection.execute(mark, {"first": first, "study": study, "n": number})
