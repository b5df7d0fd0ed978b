"""What the experimenter sees while a study runs."""

import asyncio
from collections import Counter
from decimal import Decimal

from pydantic import BaseModel, Field
from sqlalchemy import Connection, RowMapping, select

from ..sessions.hub import Hub
from ..store.study_tables import groups, identities, participants, studies
from ..store.tables import seats, sessions
from . import assignment, lobby, pay, storage
from .design import Design
from .keys import Keys
from .lifecycle import Person, Stage
from .sections import Outcome
from .state import Group

_STALLING_SECONDS = 30.0


class StudySummary(BaseModel):
    id: str
    title: str
    created: str
    paused: bool
    simulated: bool


class ParticipantRow(BaseModel):
    number: int
    label: str | None = Field(description="A lab label. Other recruitment ids are only in the payments file.")
    stage: Stage
    period: int
    session: int | None
    seconds_in_stage: float | None
    silent_for: float | None = Field(description="Seconds since the page was heard from, if it seems closed.")
    waited_for: float | None = Field(description="Seconds that the group has waited for this participant.")
    stalling: bool = False
    points: str
    same_browser: bool = Field(description="Another participant came in the same browser.")
    outcome: Outcome | None
    reason: str | None


class SessionRow(BaseModel):
    number: int
    id: str
    host_token: str
    treatment: str
    cohort: int
    period: int
    participants: list[int | None] = Field(description="By seat; null for a bot.")
    status: str


class Monitor(StudySummary):
    places: int
    periods: int
    currency: str
    owed: str = Field(description="The pay of all who have finished.")
    treatments: dict[str, int] = Field(description="How many people have been assigned to each.")
    participants: list[ParticipantRow]
    sessions: list[SessionRow]


def listing(connection: Connection) -> list[StudySummary]:
    query = select(*(studies.c[name] for name in StudySummary.model_fields)).order_by(
        studies.c.created.desc()
    )
    return [StudySummary(**row) for row in connection.execute(query).mappings()]


async def watch(hub: Hub, id: str, keys: Keys) -> Monitor:
    monitor, design = await hub.database.read(_stored, id, keys)
    people = {row.number: row for row in monitor.participants}
    running = [session for session in monitor.sessions if session.status == "running"]
    progress = await asyncio.gather(*(hub.progress(session.id) for session in running))
    for session, live in zip(running, progress, strict=True):
        for number, seat in zip(session.participants, live["seats"] if live else (), strict=False):
            if number and people[number].stage == "playing":
                people[number].waited_for = seat["waiting_for"]
    patience = min(_STALLING_SECONDS, design.limits.answer / 2)
    for row in monitor.participants:
        needed = row.stage in ("playing", "review", "waiting")
        row.stalling = needed and (row.silent_for is not None or (row.waited_for or 0) >= patience)
    return monitor


def _stored(connection: Connection, id: str, keys: Keys) -> tuple[Monitor, Design]:
    study, design = storage.study(connection, id)
    everyone = [storage.build(Person, row) for row in storage.rows(connection, participants, id)]
    in_lab = storage.rows(connection, identities, id, identities.c.handle.startswith("lab:"))
    labels = {row["participant"]: row["recruitment_id"] for row in in_lab}
    tables = _sessions(connection, id, design, keys)
    unjoined = _unjoined(connection, [table for table in tables if table.status == "waiting"])
    assigned: Counter[int] = Counter()
    for arm, people in zip(assignment.arms(design), study["tally"], strict=True):
        assigned.update(dict.fromkeys(arm, people))
    paid = (pay.owed(design, p).total for p in everyone if p.stage == "done")
    shared = {person.browser_of for person in everyone}
    monitor = Monitor(
        **{name: study[name] for name in StudySummary.model_fields},
        places=design.places,
        periods=design.all_periods,
        currency=design.payment.currency,
        owed=f"{sum(paid, Decimal(0)):.{design.payment.decimals}f}",
        treatments={treatment.name: assigned[k] for k, treatment in enumerate(design.treatments)},
        participants=[
            _participant(study, p, labels.get(p.number), p.number in unjoined, p.browser in shared)
            for p in everyone
        ],
        sessions=tables,
    )
    return monitor, design


def _sessions(connection: Connection, id: str, design: Design, keys: Keys) -> list[SessionRow]:
    query = select(groups, sessions.c.status).outerjoin(sessions, sessions.c.id == groups.c.session_id)
    rows = storage.plain(connection.execute(query.where(groups.c.study_id == id).order_by(groups.c.number)))
    return [
        SessionRow(
            number=group.number,
            id=group.session_id,
            host_token=keys.host(group.session_id),
            treatment=design.treatments[group.treatment].name,
            cohort=group.cohort,
            period=group.period,
            participants=[place.participant for place in group.places],
            status=status or "deleted",
        )
        for group, status in ((storage.build(Group, row), row["status"]) for row in rows)
    ]


def _unjoined(connection: Connection, waiting: list[SessionRow]) -> set[int | None]:
    by_id = {session.id: session.participants for session in waiting}
    query = select(seats.c.session_id, seats.c.position).where(seats.c.session_id.in_(by_id), ~seats.c.joined)
    return {by_id[session][position] for session, position in connection.execute(query)}


def _participant(
    study: RowMapping, person: Person, label: str | None, unjoined: bool, same_browser: bool
) -> ParticipantRow:
    now, active = study["clock"], person.stage != "done"
    awaited = person.stage == "review" or (person.stage == "playing" and unjoined)
    return ParticipantRow(
        number=person.number,
        label=label,
        stage=person.stage,
        period=person.period,
        session=person.group_number,
        seconds_in_stage=now - person.since if active else None,
        silent_for=now - person.seen if active and not lobby.is_present(person, now) else None,
        waited_for=now - person.since if awaited else None,
        points=str(pay.points(person.tenths)),
        same_browser=same_browser,
        outcome=person.outcome,
        reason=person.reason,
    )
