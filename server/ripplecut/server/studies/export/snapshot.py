"""Reading a study a page at a time, inside one transaction."""

from collections.abc import Iterator
from functools import cached_property

from sqlalchemy import Connection, Select, Table, select

from ...store.study_tables import groups, identities, participants
from ...store.tables import sessions
from .. import storage
from ..state import Group


class Snapshot:
    def __init__(self, connection: Connection, id: str) -> None:
        self.connection, self.id = connection, id
        self.study, self.design = storage.study(connection, id)

    def rows(self, table: Table) -> Iterator[storage.Row]:
        return self._stream(table, select(table))

    def people(self) -> Iterator[storage.Row]:
        """Participants with their identities, which are null once erased."""
        same = (identities.c.study_id == self.id) & (identities.c.participant == participants.c.number)
        ids = (identities.c[name] for name in ("handle", "recruitment_id", "submission_id", "listing_id"))
        return self._stream(participants, select(participants, *ids).outerjoin(identities, same))

    @cached_property
    def erased(self) -> set[int]:
        return {person["number"] for person in self.people() if person["handle"] is None}

    def groups(self, stored: bool = False) -> Iterator[Group]:
        """With `stored`, only those whose sessions have not been deleted."""
        query = select(groups).join(sessions, sessions.c.id == groups.c.session_id, isouter=not stored)
        return (storage.build(Group, row) for row in self._stream(groups, query))

    def lines(self, group: Group) -> Iterator[str]:
        return storage.lines(self.connection, group.session_id)

    def _stream(self, table: Table, query: Select[*tuple[object, ...]]) -> Iterator[storage.Row]:
        query = query.where(table.c.study_id == self.id).order_by(*table.primary_key)
        with self.connection.execute(query.execution_options(yield_per=200)) as result:
            yield from storage.plain(result)
