"""The table of offers and votes."""

import json
from collections.abc import Iterator
from math import fsum

from ...division.queries import Share
from ...rules import events, transcript
from ...rules.state import State
from .. import induced
from ..assignment import Place
from ..state import Group
from .cells import Row
from .play import about, player
from .snapshot import Snapshot


def offers(snapshot: Snapshot) -> Iterator[Row]:
    for group in snapshot.groups(stored=True):
        if snapshot.design.treatments[group.treatment].negotiate:
            yield from (about(snapshot, group) | row for row in _of_session(snapshot, group))


def _of_session(snapshot: Snapshot, group: Group) -> Iterator[dict[str, object]]:
    """A row for each seat that an offer names. The rules are run again, since only they know what lapsed."""
    header, *records = map(transcript.parse, snapshot.lines(group))
    state, places = State(transcript.settings_of(header)), {place.name: place for place in group.places}
    rows: dict[tuple[int, str], dict[str, object]] = {}
    for record in records:
        held = dict(state.negotiation.shares) if state.negotiation else {}
        state.apply(event := transcript.event_of(record))
        if state.negotiation and isinstance(event, events.Offered | events.Proposed):
            offer = state.negotiation.offers[event.offer]
            made = {
                "offer": offer.id,
                "maker": offer.by,
                "redivision": offer.redivision,
                "made": record["time"],
            }
            for name, share in offer.shares.items():
                stand_in = state.seats[name].state == "stand-in"
                change = _change(places[name], held[name], share, state.settings.burden)
                rows[offer.id, name] = made | change | {"player": player(places[name], stand_in)}
        elif isinstance(event, events.Voted) and (row := rows.get((event.offer, event.seat))):
            row |= {"accepted": event.accept, "voted": record["time"]}
    for (number, _), row in rows.items():
        assert state.negotiation
        yield row | {"outcome": state.negotiation.offers[number].outcome or "open"}


def _change(place: Place, before: Share, after: Share, burden: bool) -> dict[str, object]:
    row: dict[str, object] = {"seat": place.name, "participant": place.participant}
    row |= {"pieces_before": json.dumps(before), "pieces_after": json.dumps(after)}
    if place.valuation:
        truth = induced.valuation(place.valuation)
        old, new = (fsum(truth.eval(*piece) for piece in share) for share in (before, after))
        row["true_gain"] = old - new if burden else new - old
    return row
