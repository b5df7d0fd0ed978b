"""Whether a sealed session's answers may be shown. Whatever gives out a transcript or values asks here."""

import json
from collections.abc import Sequence

from sqlalchemy import Connection, RowMapping, select, update

from .tables import ENDED, NO_RESULT, events, seats, sessions


def why_sealed(session: RowMapping, seat_rows: Sequence[RowMapping]) -> str | None:
    """The sentence that says how long the answers stay sealed, or None if they are open."""
    settings = session["settings"]
    if not settings.get("sealed"):
        return None
    if session["status"] in NO_RESULT:
        return "the session stays sealed, since it ended without a result"
    # Whoever holds a name now cannot speak for someone who answered under it before.
    spoken_for = not any(seat["earlier_holder"] for seat in seat_rows)
    if settings["sealed"] == "always":
        if not spoken_for:
            return "the session stays sealed, since someone lost their name before they had consented"
        consents = [seat["consent"] for seat in seat_rows if seat["bot"] is None]
        return None if consents and all(consents) else "the session is sealed unless everyone consents"
    # The group can agree without a leaver, but the host chooses who leaves.
    accepted = all(seat["verdict"] == "accept" for seat in seat_rows if seat["state"] != "left")
    if _is_over(session) or (session["agreed"] and accepted and spoken_for):
        return None
    if not settings.get("negotiate"):
        return "the session is sealed until it has a result"
    if not spoken_for:
        return "the session is sealed until you close it, since someone lost their name before accepting"
    return "the session is sealed until everyone has accepted, or you close it"


def change_holder(connection: Connection, seat: RowMapping) -> None:
    """Keep what a seat's holder has said from the next one, and from being opened on the next one's word."""
    session = connection.execute(select(sessions).filter_by(id=seat["session_id"])).mappings().one()
    if not (sealed := session["settings"].get("sealed")):
        return
    consented = seat["consent"] if sealed == "always" else seat["verdict"] == "accept"
    values = {
        "consent": False,
        "earlier_holder": seat["earlier_holder"] or (not consented and _has_answered(connection, seat)),
        "withheld": _is_over(session),
    }
    connection.execute(update(seats).filter_by(session_id=session["id"], name=seat["name"]).values(values))


def _is_over(session: RowMapping) -> bool:
    return session["status"] in ENDED and not session["trading"]


def _has_answered(connection: Connection, seat: RowMapping) -> bool:
    """At any time: the transcript also holds answers that were dropped or taken back."""
    query = select(events.c.line).filter_by(session_id=seat["session_id"], type="answer")
    return any(json.loads(line)["seat"] == seat["name"] for line in connection.scalars(query).all())
