"""Storage on SQLite or PostgreSQL. The append-only event log is the truth; other tables summarise it."""

from .database import Database
from .records import read_transcript

__all__ = ["Database", "read_transcript"]
