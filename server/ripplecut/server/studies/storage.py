"""A study's state in the database. Each function runs inside its caller's transaction."""

import secrets
import time
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, TypeVar

import msgspec
from sqlalchemy import ColumnElement, Connection, Result, RowMapping, Table, func, insert, select, update

from ..errors import RipplecutError
from ..rules import transcript
from ..store.study_tables import cohorts, groups, participants, studies
from ..store.tables import ENDED, seats, sessions
from . import assignment, file
from .design import Design
from .floor import Cohort, Floor, Group, Progress
from .lifecycle import IN_COHORT, Person

T = TypeVar("T")
Row = dict[str, Any]

_LONGEST_STEP = 1.0
"""The most that a study's clock moves at once. A longer gap means that no server was running."""

_design_of = lru_cache(maxsize=64)(file.parse)


class Unknown(RipplecutError, LookupError):
    """There is no such study or participant."""


def create(connection: Connection, source: str, design: Design, simulated: bool) -> str:
    id = secrets.token_hex(8)
    row = {"id": id, "title": design.title, "source": source, "created": transcript.now()}
    flags = {"simulated": simulated, "paused": False, "busy": False}
    counts = {"clock": 0, "ticked": 0, "last_cohort": 0, "last_group": 0}
    connection.execute(insert(studies), row | flags | counts | {"tally": [0] * len(assignment.arms(design))})
    return id


def study(connection: Connection, id: str, lock: bool = False) -> tuple[RowMapping, Design]:
    query = select(studies).where(studies.c.id == id)
    row = id.isalnum() and connection.execute(query.with_for_update() if lock else query).mappings().first()
    if not row:
        raise Unknown("there is no such study")
    return row, _design_of(row["source"])


def rows(connection: Connection, table: Table, id: str, *where: ColumnElement[bool]) -> list[Row]:
    """One study's rows of a table, in the order of its key."""
    query = select(table).where(table.c.study_id == id, *where).order_by(*table.primary_key)
    return list(plain(connection.execute(query)))


def plain(result: Result[*tuple[Any, ...]]) -> Iterator[Row]:
    names = [str(name) for name in result.keys()]  # noqa: SIM118 (it is no dictionary)
    return (dict(zip(names, row, strict=True)) for row in result)


def participant(connection: Connection, id: str, number: int) -> Row:
    if not (found := rows(connection, participants, id, participants.c.number == number)):
        raise Unknown("there is no such participant")
    return found[0]


def build(kind: type[T], row: Row) -> T:
    return msgspec.convert(row, kind)


def busy(connection: Connection) -> list[str]:
    return list(connection.scalars(select(studies.c.id).where(studies.c.busy)))


class Locked:
    """A study that nobody else can change until the transaction ends. Change `floor`, then `save`."""

    def __init__(self, connection: Connection, id: str, counting: bool) -> None:
        """The clock moves on only if `counting`, which says that this process can serve seats."""
        self.connection, self.id = connection, id
        self.row, self.design = study(connection, id, lock=True)
        self._ticked = _wall_time(connection) if counting else self.row["ticked"]
        step = min(max(self._ticked - self.row["ticked"], 0.0), _LONGEST_STEP)
        self.floor = floor = Floor(
            self.design,
            self.row["clock"] + step,
            list(self.row["tally"]),
            self.row["last_cohort"],
            self.row["last_group"],
        )
        self._stored: dict[tuple[str, int], Row] = {}
        active = participants.c.stage.in_(("reading", "lobby", *IN_COHORT, "questionnaire"))
        floor.people = self._load(Person, participants, active)
        numbers = {person.cohort for person in floor.people.values() if person.cohort}
        floor.cohorts = self._load(Cohort, cohorts, cohorts.c.number.in_(numbers)) if numbers else {}
        floor.groups = self._load(Group, groups, groups.c.open)
        floor.progress = _progress(connection, list(floor.groups.values()))

    def admit(self, platform: str) -> Person:
        last = select(func.max(participants.c.number)).where(participants.c.study_id == self.id)
        person = Person((self.connection.scalar(last) or 0) + 1, self.floor.now, self.floor.now)
        about = {"study_id": self.id, "platform": platform, "consented": transcript.now()}
        self.connection.execute(insert(participants), msgspec.to_builtins(person) | about)
        self.floor.people |= self._load(Person, participants, participants.c.number == person.number)
        return person

    def save(self) -> None:
        floor = self.floor
        self._save(participants, floor.people.values())
        self._save(cohorts, floor.cohorts.values())
        self._save(groups, floor.groups.values())
        active = any(person.stage != "done" for person in floor.people.values())
        self.update(
            busy=active or any(group.open for group in floor.groups.values()),
            clock=floor.now,
            ticked=self._ticked,
            tally=floor.tally,
            last_cohort=floor.last_cohort,
            last_group=floor.last_group,
        )

    def update(self, **values: object) -> None:
        self.connection.execute(update(studies).where(studies.c.id == self.id).values(values))

    def _load(self, kind: type[T], table: Table, where: ColumnElement[bool]) -> dict[int, T]:
        found = rows(self.connection, table, self.id, where)
        self._stored.update({(table.name, row["number"]): row for row in found})
        return {row["number"]: build(kind, row) for row in found}

    def _save(self, table: Table, items: Iterable[Person | Cohort | Group]) -> None:
        heard = []
        for item in items:
            values, stored = msgspec.to_builtins(item), self._stored.get((table.name, item.number))
            if stored is None:
                self.connection.execute(insert(table), values | {"study_id": self.id})
                continue
            changed = {name: value for name, value in values.items() if value != stored[name]}
            if changed.get("stage") == "done":
                changed["ended"] = transcript.now()
            if changed == {"seen": self.floor.now}:
                heard.append(item.number)  # nearly every change is this one, so they share a statement
            elif changed:
                self._update(table, [item.number], changed)
        if heard:
            self._update(table, heard, {"seen": self.floor.now})

    def _update(self, table: Table, numbers: list[int], values: dict[str, Any]) -> None:
        where = (table.c.study_id == self.id) & table.c.number.in_(numbers)
        self.connection.execute(update(table).where(where).values(values))


def _wall_time(connection: Connection) -> float:
    if connection.dialect.name == "sqlite":
        return time.time()
    # Several machines share this database, and their own clocks may differ.
    return float(connection.execute(select(func.extract("epoch", func.clock_timestamp()))).scalar_one())


def _progress(connection: Connection, open_groups: list[Group]) -> dict[int, Progress]:
    if not (ids := [group.session_id for group in open_groups]):
        return {}
    # Sessions first: once one has ended, its seats no longer change.
    query = select(sessions.c.id, sessions.c.status, sessions.c.result).where(sessions.c.id.in_(ids))
    found = {row.id: row for row in connection.execute(query)}
    joined: dict[str, set[int]] = {id: set() for id in ids}
    unseated: dict[str, set[int]] = {id: set() for id in ids}
    columns = (seats.c.session_id, seats.c.position, seats.c.state)
    for seat in connection.execute(select(*columns).where(seats.c.session_id.in_(ids), seats.c.joined)):
        joined[seat.session_id].add(seat.position)
        if seat.state != "playing":
            unseated[seat.session_id].add(seat.position)

    def progress(id: str) -> Progress:
        if (session := found.get(id)) is None:
            return Progress(ended=True)
        allocation = session.result and session.result["allocation"]
        return Progress(session.status in ENDED, allocation, frozenset(joined[id]), frozenset(unseated[id]))

    return {group.number: progress(group.session_id) for group in open_groups}
