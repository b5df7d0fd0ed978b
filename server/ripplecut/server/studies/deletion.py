"""Deleting a study with all that is stored about it."""

from sqlalchemy import Connection, Select, delete, select

from ..store import sqlite
from ..store.study_tables import groups, identities, responses, studies
from ..store.tables import sessions
from . import storage
from .service import Studies


async def delete_study(service: Studies, id: str) -> None:
    """The study itself goes last, so that a deletion that breaks off can be asked for again."""
    hub = service.hub
    await service.change(id, lambda study: study.update(paused=True))
    # One by one, since seats must be told and a long transaction would hold up everyone's commits.
    for session in await hub.database.read(lambda connection: connection.scalars(_sessions_of(id)).all()):
        await hub.delete(session, "the study was deleted")
    await hub.database.write(_remove, id)


def _sessions_of(id: str) -> Select[str]:
    return select(groups.c.session_id).where(groups.c.study_id == id)


def _remove(connection: Connection, id: str) -> None:
    storage.study(connection, id, lock=True)
    connection.execute(delete(sessions).where(sessions.c.id.in_(_sessions_of(id))))  # any begun meanwhile
    connection.execute(delete(studies).where(studies.c.id == id))
    sqlite.rewrite(connection, identities, responses)
