"""A division in iCalendar format (RFC 5545), with an event for each stay."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event
from sqlalchemy import RowMapping

from ripplecut.client.cake import Cake, timeline

Stay = tuple[datetime, datetime]

_REFRESH = timedelta(hours=1)
"""How often a subscriber is asked to look again. Some calendar programs take longer all the same."""


def calendar(session: RowMapping, seat: str | None) -> bytes:
    """The latest share of one seat, or of all if `seat` is None. The cake must be dated."""
    cake, result = Cake.model_validate(session["settings"]["cake"]), session["result"]
    title = session["title"] or "Ripplecut"
    whole = Calendar()
    whole.add("version", "2.0")
    whole.add("prodid", "-//Ripplecut//Division//EN")
    whole.calendar_name = title if seat is None else f"{title}: {seat}"
    whole.refresh_interval = _REFRESH
    positions = {each["name"]: k for k, each in enumerate(session["settings"]["seats"])}
    for share in (each for each in result["allocation"] if seat in (None, each["seat"])):
        # The format counts in seconds, and an event must end after it starts.
        rounded = [(_to_second(start), _to_second(end)) for start, end in cake.stretches(share["pieces"])]
        for number, stay in enumerate(each for each in rounded if timeline.elapsed(*each)):
            event = Event()
            # With the same UID and a higher sequence, a file saved after a trade moves the event.
            event.add("uid", f"{session['id']}-{positions[share['seat']]}-{number}@ripplecut")
            event.add("sequence", result.get("revision") or 0)
            event.add("dtstamp", datetime.now(UTC))
            for name, at in zip(("dtstart", "dtend"), _written(stay), strict=True):
                event.add(name, at)
            event.add("summary", f"{title}: {share['seat']}")
            if share["seat"] != seat:
                event.add("transp", "TRANSPARENT")  # someone else's days do not make the reader busy
            whole.add_component(event)
    first, last = (datetime.fromisoformat(str(bound)).date() for bound in (cake.start, cake.end))
    whole.add_missing_timezones(first - timeline.WEEK, last + timeline.WEEK)
    return bytes(whole.to_ical())


def _to_second(at: datetime) -> datetime:
    return timeline.later(at, timedelta(milliseconds=500)).replace(microsecond=0)


def _written(stay: Stay) -> Sequence[date]:
    """Whole days as dates. Times stay in their zone, or float if they have none."""
    if all(map(timeline.is_midnight, stay)):
        return [at.date() for at in stay]
    return [_unambiguous(at) for at in stay]


def _unambiguous(at: datetime) -> datetime:
    # The format has no way to write a bare offset, or to tell apart the two passes of a repeated hour.
    named = isinstance(at.tzinfo, ZoneInfo) and not timeline.is_repeated(at)
    return at if named or at.tzinfo is None else at.astimezone(UTC)
