"""The tables about trading: offers with their votes, and everything that anyone did, in order."""

import json
from collections.abc import Iterator
from math import fsum

from ...division.queries import Share
from ...logic import events, transcript
from ...logic.state import State
from .. import induced
from ..assignment import Placement
from ..state import Group
from .cells import Row
from .labels import cells_column
from .play import about, player, seconds_between
from .snapshot import Snapshot

_ACTS = ("offer", "cover", "vote", "suggest", "redivide", "revise", "verdict")


def offers(snapshot: Snapshot) -> Iterator[Row]:
    for group in _trading_groups(snapshot):
        yield from (about(snapshot, group) | row for row in _offers_of(snapshot, group))


def bargaining(snapshot: Snapshot) -> Iterator[Row]:
    for group in _trading_groups(snapshot):
        places, began = {place.name: place for place in group.places}, None
        for record in map(transcript.parse, snapshot.lines(group)):
            began = began or (record.get("type") == "result" and record["time"])
            if began and record["type"] in _ACTS:
                place = places[record["seat"]]
                yield about(snapshot, group) | {
                    "seat": place.name,
                    "participant": place.participant,
                    "player": player(place, "stand_in" in record),
                    "act": _act(record),
                    "offer": record.get("offer"),
                    "time": record["time"],
                    "seconds": seconds_between(began, record["time"]),
                    "note": _note(snapshot, place, record.get("note", "")),
                }


def _trading_groups(snapshot: Snapshot) -> Iterator[Group]:
    treatments = snapshot.design.treatments
    return (group for group in snapshot.groups(stored=True) if treatments[group.treatment].negotiate)


def _act(record: transcript.Record) -> str:
    if record["type"] == "vote":
        return "accept-offer" if record["accept"] else "decline-offer"
    if record["type"] == "verdict":
        return "accept-division" if record["verdict"] == "accept" else "object"
    return str(record["type"])


def _note(snapshot: Snapshot, writer: Placement, note: str) -> str:
    return "" if writer.participant in snapshot.erased else note


def _offers_of(snapshot: Snapshot, group: Group) -> Iterator[dict[str, object]]:
    """A row for each seat that an offer names. The rules are run again, since only they know what lapsed."""
    header, *records = map(transcript.parse, snapshot.lines(group))
    state, places = State(transcript.settings_of(header)), {place.name: place for place in group.places}
    rows: dict[tuple[int, str], dict[str, object]] = {}
    advised: set[str] = set()
    for record in records:
        held = dict(state.negotiation.shares) if state.negotiation else {}
        state.apply(event := transcript.event_of(record))
        if state.negotiation and isinstance(event, events.Offered | events.Covering | events.Proposed):
            offer = state.negotiation.offers[event.offer]
            made = {
                "offer": offer.id,
                "maker": offer.by,
                "redivision": offer.redivision,
                "made": record["time"],
                "note": _note(snapshot, places[offer.by], offer.note),
                "suggested": record.get("suggested")
                if offer.by in advised and isinstance(event, events.Offered)
                else False,
            }
            for name in offer.seats if offer.places else offer.shares:
                share = state.negotiation.as_offered_to(name, offer)[name]
                stand_in = state.seats[name].state == "stand-in"
                change = _change(snapshot, group, places[name], held[name], share)
                rows[offer.id, name] = made | change | {"player": player(places[name], stand_in)}
        elif isinstance(event, events.Voted) and (row := rows.get((event.offer, event.seat))):
            row |= {"accepted": event.accept, "voted": record["time"]}
        elif isinstance(event, events.Suggested):
            advised.add(event.seat)
    for (number, name), row in rows.items():
        assert state.negotiation
        yield row | {"outcome": state.negotiation.offers[number].outcome_for(name) or "open"}


def _change(
    snapshot: Snapshot, group: Group, place: Placement, before: Share, after: Share
) -> dict[str, object]:
    treatment = snapshot.design.treatments[group.treatment]
    row: dict[str, object] = {"seat": place.name, "participant": place.participant}
    for when, share in (("before", before), ("after", after)):
        row[f"pieces_{when}"] = json.dumps(share)
        row[f"cells_{when}"] = cells_column(snapshot.design, treatment, share)
    if place.valuation:
        truth = induced.valuation(place.valuation)
        old, new = (fsum(truth.eval(*piece) for piece in share) for share in (before, after))
        row["true_gain"] = old - new if treatment.burden else new - old
    return row
