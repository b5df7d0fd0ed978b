"""Divisions in iCalendar format (RFC 5545), with an event for each stay."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from itertools import groupby
from zoneinfo import ZoneInfo

from icalendar import Alarm, Calendar, Event, vDuration, vText
from sqlalchemy import RowMapping

from ripplecut.client.cake import timeline

from ..display.places import Places
from . import stays, time_zones

_REFRESH = timedelta(hours=1)
"""How often a subscriber is asked to look again. Some calendar programs take longer all the same."""


class _Text(vText):
    r"""The library's own escaping takes a literal `\N` for a new line."""

    __slots__ = ()

    def to_ical(self) -> bytes:
        return re.sub(r"[\\;,]", r"\\\g<0>", self).encode()  # names and titles have no line ends


def calendar(
    periods: Sequence[tuple[RowMapping, Sequence[str]]], seat: str | None, remind: int | None, file: bool
) -> bytes:
    """The shares of one seat, or of all if `seat` is None, in these dated sessions with their results' lines.

    A subscription replaces all that it showed before. An imported `file` only adds and updates, so it also
    cancels the stays that have gone.
    """
    whole, title = Calendar(), _title(periods[-1][0])
    whole.add("version", "2.0")
    whole.add("prodid", "-//Ripplecut//Division//EN")
    for name in ("name", "x-wr-calname"):
        whole[name] = _Text(title if seat is None else f"{title}: {seat}")
    whole["refresh-interval"] = vDuration(_REFRESH, params={"VALUE": "DURATION"})
    whole["x-published-ttl"] = vDuration(_REFRESH)
    events = [event for period in periods for event in _events(*period, seat, remind, file)]
    zoned = defaultdict(list)
    for at in (at for event in events for at in (event.start, event.end)):
        if isinstance(at, datetime) and isinstance(at.tzinfo, ZoneInfo):
            zoned[at.tzinfo].append(at)
    if not events:  # a calendar must have some component
        zoned[ZoneInfo("UTC")].append(datetime.fromisoformat(periods[-1][0]["created"]))
    for component in (*(time_zones.rules(*each) for each in zoned.items()), *events):
        whole.add_component(component)
    return bytes(whole.to_ical())


def _title(session: RowMapping) -> str:
    return session["title"] or "Ripplecut"


def _events(
    session: RowMapping, lines: Sequence[str], reader: str | None, remind: int | None, file: bool
) -> Iterator[Event]:
    settings, records = session["settings"], list(map(json.loads, lines))
    places, revision = Places.of(settings), session["result"].get("revision", 0)
    changed = next(each["time"] for each in records if each["result"].get("revision", 0) == revision)
    history = [{share["seat"]: share["pieces"] for share in each["result"]["allocation"]} for each in records]
    for position, name in enumerate(each["name"] for each in settings["seats"]):
        if reader not in (None, name):
            continue
        shares = (share for share, _ in groupby(each.get(name, ()) for each in history))
        for number, stay in enumerate(stays.numbered(places, shares)):
            if stay.cancelled and not file:
                continue
            event = Event()
            event.add("uid", f"{session['id']}-{position}-{number}@ripplecut")
            # An earlier release numbered the stays afresh after each trade, with the revision as their
            # sequence. One more than that replaces what it wrote.
            event.add("sequence", revision and revision + 1)
            event.add("dtstamp", datetime.fromisoformat(changed))
            for key, at in zip(("dtstart", "dtend"), _written(stay), strict=True):
                event.add(key, at)
            event["summary"] = summary = _Text(
                f"{_title(session)}: {name}" + (stay.post and f" ({stay.post})")
            )
            if stay.cancelled:
                event.add("status", "CANCELLED")
            if stay.cancelled or name != reader:
                event.add("transp", "TRANSPARENT")  # someone else's days do not make the reader busy
            elif remind is not None:
                event.add_component(_alarm(summary, remind))
            yield event


def _alarm(words: _Text, minutes: int) -> Alarm:
    alarm = Alarm()
    alarm.add("action", "DISPLAY")
    alarm["description"] = words
    alarm.add("trigger", timedelta(minutes=-minutes))
    return alarm


def _written(stay: stays.Stay) -> Sequence[date]:
    """Whole days as dates. Times stay in their zone, or float if they have none."""
    bounds = stay.start, stay.end
    if all(map(timeline.is_midnight, bounds)):
        return [at.date() for at in bounds]
    return [_unambiguous(at) for at in bounds]


def _unambiguous(at: datetime) -> datetime:
    # The format has no way to write a bare offset, or to tell apart the two passes of a repeated hour.
    named = isinstance(at.tzinfo, ZoneInfo) and not timeline.is_repeated(at)
    return at if named or at.tzinfo is None else at.astimezone(UTC)
