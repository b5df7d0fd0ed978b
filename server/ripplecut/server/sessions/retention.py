"""Deleting sessions that nobody needs any more, where the operator has asked for that.

A session's time runs from its last event, so every answer and trade starts it again. One that can still
change gets the longer period, since a group may wait weeks for its last member or trade for a season.
A study's sessions are left alone: its consent text says what becomes of them.
"""

import asyncio
import json
import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from sqlalchemy import ColumnElement, Connection, RowMapping, select

from ..errors import Rejected, StoreError
from ..store.study_tables import groups
from ..store.tables import ENDED, events, sessions
from .hub import Hub

OPEN_DAYS = 180.0  # by default, a season's silence is not yet abandonment
MOST_DAYS = 100 * 365

# Anyone may write any date into a session, and must not be able to keep it for ever by that.
_FURTHEST_DATE = timedelta(days=2 * 365)
_LONGEST_PAUSE, _SHORTEST_PAUSE = timedelta(hours=1), timedelta(seconds=1)
_SWEEPS_A_PERIOD = 10
_PAGE = 200

_LAST_LINE = select(events.c.line).where(events.c.session_id == sessions.c.id).order_by(events.c.seq.desc())
_SESSIONS = select(
    *sessions.c["id", "created", "status", "trading", "settings"],
    _LAST_LINE.limit(1).scalar_subquery().label("last_line"),
).order_by(sessions.c.id)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Retention:
    days: float
    """For a session that is over."""
    open_days: float
    """For one that is waiting, running or open to trades. It is never less than `days`."""

    def has_run_out(self, session: RowMapping, now: datetime) -> bool:
        last = datetime.fromisoformat(json.loads(session["last_line"]).get("time", session["created"]))
        since = min(max([last, *_dates(session)]), last + _FURTHEST_DATE)
        is_open = session["status"] not in ENDED or session["trading"]
        return now - since > timedelta(days=self.open_days if is_open else self.days)


async def keep(hub: Hub, retention: Retention) -> None:
    """Sweep at the start and then regularly. Several processes may do so at once."""
    pause = min(max(timedelta(days=retention.days) / _SWEEPS_A_PERIOD, _SHORTEST_PAUSE), _LONGEST_PAUSE)
    while True:
        with suppress(StoreError):
            if deleted := await _sweep(hub, retention):
                await hub.database.scrub()
                log.info("sessions deleted after their retention period: %d", deleted)
        await asyncio.sleep(pause.total_seconds())


async def _sweep(hub: Hub, retention: Retention) -> int:
    now, deleted, after = datetime.now(UTC), 0, ""
    old = sessions.c.created < f"{now - timedelta(days=retention.days):%Y-%m-%dT%H:%M:%S}"
    candidate = old & sessions.c.id.not_in(select(groups.c.session_id))
    while page := await hub.database.read(_rows, candidate & (sessions.c.id > after)):
        after = page[-1]["id"]
        for id in _run_out(retention, page, now):
            # Someone may have come back while the sessions before this one were deleted.
            if _run_out(retention, await hub.database.read(_rows, sessions.c.id == id), now):
                with suppress(Rejected):
                    await hub.delete(id, "this server's retention period ran out")
                    deleted += 1
    return deleted


def _rows(connection: Connection, where: ColumnElement[bool]) -> Sequence[RowMapping]:
    return connection.execute(_SESSIONS.where(where).limit(_PAGE)).mappings().all()


def _run_out(retention: Retention, rows: Sequence[RowMapping], now: datetime) -> list[str]:
    found = []
    for row in rows:
        try:
            if retention.has_run_out(row, now):
                found.append(row["id"])
        except (ValueError, TypeError, AttributeError):
            log.warning("session %s is damaged, so its age is unknown and it is kept", row["id"])
    return found


def _dates(session: RowMapping) -> Iterator[datetime]:
    """Until when people count on the session: the deadline for answers, and the end of its calendar."""
    settings, status = session["settings"], session["status"]
    closes = settings.get("closes") if status not in ENDED else None
    end = settings.get("cake", {}).get("end") if status not in ("failed", "cancelled") else None
    for text in (closes, end):
        with suppress(ValueError, TypeError):  # a cake may end at a number
            moment = datetime.fromisoformat(text or "")
            yield moment if moment.tzinfo else moment.replace(tzinfo=UTC)
