"""The tables of studies. A change here needs a migration."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    Table,
    Text,
    UniqueConstraint,
)

from .tables import metadata


def _study_id() -> Column[str]:
    return Column("study_id", Text, ForeignKey("studies.id", ondelete="CASCADE"), primary_key=True)


studies = Table(
    "studies",
    metadata,
    Column("id", Text, primary_key=True),
    Column("title", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("created", Text, nullable=False),
    Column("simulated", Boolean, nullable=False),
    Column("paused", Boolean, nullable=False),
    Column("busy", Boolean, nullable=False),  # someone is in it, so its clock must run
    Column("clock", Double, nullable=False),  # the seconds for which it has been served
    Column("ticked", Double, nullable=False),  # the Unix time at which `clock` was set
    Column("tally", JSON, nullable=False),
    Column("last_cohort", Integer, nullable=False),
    Column("last_group", Integer, nullable=False),
)
"""A study, with its file and its clock. Whoever changes a study locks its row first."""

participants = Table(
    "study_participants",
    metadata,
    _study_id(),
    Column("number", Integer, primary_key=True),
    Column("platform", Text, nullable=False),
    Column("consented", Text, nullable=False),
    Column("ended", Text),
    Column("stage", Text, nullable=False),
    Column("since", Double, nullable=False),
    Column("seen", Double, nullable=False),
    Column("tries", Integer, nullable=False),
    Column("roll_call", Text),
    Column("cohort", Integer),
    Column("slot", Integer),
    Column("period", Integer, nullable=False),
    Column("group_number", Integer),
    Column("tenths", Integer, nullable=False),
    Column("outcome", Text),
    Column("reason", Text),
    Column("earnings", JSON, nullable=False, server_default="[]"),
    Column("browser_of", Integer),
    Index(None, "study_id", "stage"),
)
"""A participant, known by number, with their stage and their earnings."""

identities = Table(
    "study_identities",
    metadata,
    _study_id(),
    Column("participant", Integer, primary_key=True),
    Column("handle", Text, nullable=False),
    Column("browser_hash", Text, nullable=False),
    Column("recruitment_id", Text),
    Column("submission_id", Text),
    Column("listing_id", Text),
    UniqueConstraint("study_id", "handle"),
)
"""All that ties a participant to a person. Erasing someone deletes their row."""

cohorts = Table(
    "study_cohorts",
    metadata,
    _study_id(),
    Column("number", Integer, primary_key=True),
    Column("arm", Integer, nullable=False),
    Column("size", Integer, nullable=False),
    Column("period", Integer, nullable=False),
    Column("stopped", Boolean, nullable=False),
)
"""People who left the lobby together."""

groups = Table(
    "study_groups",
    metadata,
    _study_id(),
    Column("number", Integer, primary_key=True),
    Column("cohort", Integer, nullable=False),
    Column("period", Integer, nullable=False),
    Column("treatment", Integer, nullable=False),
    Column("places", JSON, nullable=False),
    Column("session_id", Text, nullable=False),
    Column("open", Boolean, nullable=False),
    Column("abandoned", Boolean, nullable=False),
    Column("trading_since", Double),
    Index(None, "study_id", "open"),
)
"""A group in one period. `session_id` is no foreign key, because earnings must outlast a deleted session."""

pictures = Table(
    "study_pictures",
    metadata,
    _study_id(),
    Column("name", Text, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)
"""A picture in a study's texts."""

responses = Table(
    "study_responses",
    metadata,
    _study_id(),
    Column("participant", Integer, primary_key=True),
    Column("form", Text, primary_key=True),
    Column("turn", Integer, primary_key=True),
    Column("session_number", Integer),
    Column("answers", JSON, nullable=False),
)
"""A form that was sent. `turn` is the quiz attempt or the period, and 0 for the closing questionnaire."""
