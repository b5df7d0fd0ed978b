"""A study's state in the database. Each function runs inside its caller's transaction."""

import secrets
import time
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, TypeVar

import msgspec
from sqlalchemy import ColumnElement, Connection, Result, RowMapping, Table, func, insert, select, update

from ..division.result import Allotment
from ..errors import RipplecutError
from ..logic import transcript
from ..store import records
from ..store.study_tables import cohorts, groups, participants, studies
from ..store.tables import ENDED, seats, sessions
from . import assignment, file
from .design import Design
from .lifecycle import IN_COHORT, Person
from .record import Record, open_queries
from .state import Cohort, Group, Progress, StudyState

T = TypeVar("T")
Row = dict[str, Any]

_LONGEST_STEP = 1.0
"""The most that a study's clock moves at once. A longer gap means that no server was running."""

_LINES_A_READ = 2000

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
    """A study that nobody else can change until the transaction ends. Change `state`, then `save`."""

    def __init__(self, connection: Connection, id: str, counting: bool) -> None:
        """The clock moves on only if `counting`, which says that this process can serve seats."""
        self.connection, self.id = connection, id
        self.row, self.design = study(connection, id, lock=True)
        self._ticked = _wall_time(connection) if counting else self.row["ticked"]
        step = min(max(self._ticked - self.row["ticked"], 0.0), _LONGEST_STEP)
        self.state = state = StudyState(
            self.design,
            self.row["clock"] + step,
            list(self.row["tally"]),
            self.row["last_cohort"],
            self.row["last_group"],
        )
        self._stored: dict[tuple[str, int], Row] = {}
        active = participants.c.stage.in_(("reading", "lobby", *IN_COHORT, "questionnaire"))
        state.people = self._load(Person, participants, active)
        numbers = {person.cohort for person in state.people.values() if person.cohort}
        state.cohorts = self._load(Cohort, cohorts, cohorts.c.number.in_(numbers)) if numbers else {}
        state.groups = self._load(Group, groups, groups.c.open)
        state.progress = _progress(connection, state)

    def admit(self, platform: str) -> Person:
        last = select(func.max(participants.c.number)).where(participants.c.study_id == self.id)
        person = Person((self.connection.scalar(last) or 0) + 1, self.state.now, self.state.now)
        about = {"study_id": self.id, "platform": platform, "consented": transcript.now()}
        self.connection.execute(insert(participants), msgspec.to_builtins(person) | about)
        self.state.people |= self._load(Person, participants, participants.c.number == person.number)
        return self.state.people[person.number]

    def save(self) -> None:
        state = self.state
        self._save(participants, state.people.values())
        self._save(cohorts, state.cohorts.values())
        self._save(groups, state.groups.values())
        active = any(person.stage != "done" for person in state.people.values())
        self.update(
            busy=active or any(group.open for group in state.groups.values()),
            clock=state.now,
            ticked=self._ticked,
            tally=state.tally,
            last_cohort=state.last_cohort,
            last_group=state.last_group,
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
            if changed == {"seen": self.state.now}:
                heard.append(item.number)  # nearly every change is this one, so they share a statement
            elif changed:
                self._update(table, [item.number], changed)
        if heard:
            self._update(table, heard, {"seen": self.state.now})

    def _update(self, table: Table, numbers: list[int], values: dict[str, Any]) -> None:
        where = (table.c.study_id == self.id) & table.c.number.in_(numbers)
        self.connection.execute(update(table).where(where).values(values))


def _wall_time(connection: Connection) -> float:
    if connection.dialect.name == "sqlite":
        return time.time()
    # Several machines share this database, and their own clocks may differ.
    return float(connection.execute(select(func.extract("epoch", func.clock_timestamp()))).scalar_one())


def _progress(connection: Connection, state: StudyState) -> dict[int, Progress]:
    open_groups = state.groups.values()
    if not (ids := [group.session_id for group in open_groups]):
        return {}
    # Sessions first: once one has ended, its seats no longer change.
    query = select(
        sessions.c.id, sessions.c.status, sessions.c.result, sessions.c.trading, sessions.c.agreed
    ).where(sessions.c.id.in_(ids))
    found = {row.id: row for row in connection.execute(query)}
    joined: dict[str, set[int]] = {id: set() for id in ids}
    unseated: dict[str, set[int]] = {id: set() for id in ids}
    columns = (seats.c.session_id, seats.c.position, seats.c.state)
    for seat in connection.execute(select(*columns).where(seats.c.session_id.in_(ids), seats.c.joined)):
        joined[seat.session_id].add(seat.position)
        if seat.state != "playing":
            unseated[seat.session_id].add(seat.position)

    def progress(group: Group) -> Progress:
        if (session := found.get(id := group.session_id)) is None:
            return Progress(ended=True)
        ended = session.status in ENDED and not session.trading
        allocation = (
            _valued(connection, group, session.result["allocation"]) if ended and session.result else None
        )
        # A trade stands as acceptance, but those in it may want to make another.
        agreed = bool(session.agreed and session.result and not session.result["revision"])
        seated = frozenset(joined[id]), frozenset(unseated[id])
        looks = session.status not in ENDED and state.looks_for_idlers(group)
        owed = dict(enumerate(open_queries(lines(connection, id)))) if looks else {}
        return Progress(ended, allocation, *seated, bool(session.trading), agreed, owed)

    return {group.number: progress(group) for group in open_groups}


def _valued(connection: Connection, group: Group, allocation: list[Allotment]) -> list[Allotment]:
    """The shares, with a value for each that is paid by its owner's word."""
    own = {place.name for place in group.places if place.participant and place.valuation is None}
    if not (unvalued := {share["seat"] for share in allocation if share["value"] is None} & own):
        return allocation
    record = Record(lines(connection, group.session_id))
    return [
        {**share, "value": record.stated_value(share["seat"], share["pieces"])}
        if share["seat"] in unvalued
        else share
        for share in allocation
    ]


def lines(connection: Connection, session: str) -> Iterator[str]:
    """A transcript, read a page at a time."""
    count = 0
    while count % _LINES_A_READ == 0 and (page := records.lines(connection, session, count, _LINES_A_READ)):
        count += len(page)
        yield from page
