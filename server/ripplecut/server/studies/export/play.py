"""The tables about sessions, which are read from their transcripts and results."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from msgspec import to_builtins

from ...division.queries import PASS, Share
from ...rules.replies import truthful
from ...store import records
from .. import induced, pay, storage
from ..assignment import Place
from ..lifecycle import Person
from ..record import Exchange, Record
from ..state import Group
from . import measures
from .cells import Row
from .snapshot import Snapshot


def transcript_name(group: Group) -> str:
    return f"transcripts/{group.number:05}-{group.session_id}.jsonl"


def sessions(snapshot: Snapshot) -> Iterator[Row]:
    design = snapshot.design
    for group in snapshot.groups():
        treatment = design.treatments[group.treatment]
        people = sum(place.participant is not None for place in group.places)
        row = about(snapshot, group) | {"protocol": treatment.protocol}
        row["show_valuations"] = design.shows_valuations(treatment, design.phase_of(group.period))
        row |= {"cohort": group.cohort, "people": people, "bots": len(group.places) - people}
        if (session := records.session(snapshot.connection, group.session_id)) is None:
            yield row | {"status": "deleted"}
            continue
        row |= {name: session[name] for name in ("status", "reason", "created", "digest")}
        if result := session["result"]:
            certificate = result["certificate"]
            row |= {"precision": result["precision"], "stand_ins": len(certificate["stand_ins"])}
            row |= result["cost"] | {
                name: certificate[name] for name in ("promise", "met", "gap", "max_envy")
            }
            row |= {"trades": result["revision"], "agreed": session["agreed"]} if treatment.negotiate else {}
        yield row | {"transcript": transcript_name(group)}


def queries(snapshot: Snapshot) -> Iterator[Row]:
    for group in snapshot.groups():
        session, places = about(snapshot, group), {place.name: place for place in group.places}
        record = Record(snapshot.lines(group))
        for exchange in record.exchanges.values():
            place = places[exchange.posed.seat]
            yield session | _asked(exchange, place) | _judged(exchange, place, record)


def allocations(snapshot: Snapshot) -> Iterator[Row]:
    design = snapshot.design
    drawn = {
        person.number: pay.drawn(design, person)
        for person in (storage.build(Person, row) for row in snapshot.people())
        if design.payment.drawn_periods
    }
    for group in snapshot.groups():
        session = records.session(snapshot.connection, group.session_id)
        if not (result := session and session["result"]):
            continue
        treatment, record = design.treatments[group.treatment], Record(snapshot.lines(group))
        shares, certificate = {share["seat"]: share for share in result["allocation"]}, result["certificate"]
        pieces: dict[str, Share] = {
            name: tuple(map(tuple, share["pieces"])) for name, share in shares.items()
        }
        terms, paid = measures.Terms(treatment, group.places, record), design.phase_of(group.period).paid
        for place in group.places:
            periods = drawn.get(place.participant or 0)
            row = about(snapshot, group) | {
                "seat": place.name,
                "participant": place.participant,
                "player": player(place, place.name in certificate["stand_ins"]),
                "pieces": json.dumps(pieces[place.name]),
                "length": sum(end - start for start, end in pieces[place.name]),
                "reported_value": shares[place.name]["value"],
                "reported_envy": terms.envy(place.name, certificate["values"][place.name]),
                "paid_phase": paid,
            }
            if place.tenths is not None:
                row |= {
                    "points": pay.points(place.tenths),
                    "paid": paid and (periods is None or group.period in periods),
                }
                if place.valuation is None and row["reported_value"] is None:
                    row["reported_value"] = record.stated_value(place.name, pieces[place.name])
            if spec := place.valuation:
                row |= terms.by_the_truth(place, pieces)
                row["valuation"] = spec if isinstance(spec, str) else json.dumps(spec)
            yield row


def about(snapshot: Snapshot, group: Group) -> dict[str, object]:
    treatment = snapshot.design.treatments[group.treatment].name
    phase = snapshot.design.phase_of(group.period).name
    return {"session": group.number, "treatment": treatment, "period": group.period, "phase": phase}


def player(place: Place, stand_in: bool) -> str:
    return "bot" if place.participant is None else "stand-in" if stand_in else "person"


def _asked(exchange: Exchange, place: Place) -> dict[str, Any]:
    """What was asked and answered, and how soon."""
    posed, given = exchange.posed, exchange.answer or {}
    row: dict[str, Any] = to_builtins(posed) | {
        "query": posed.id,
        "round": exchange.round,
        "audit": exchange.audit,
        "asked": exchange.asked,
        "pieces": posed.pieces and json.dumps(posed.pieces),
        "part": posed.part and posed.part[0] / posed.part[1],
        "participant": place.participant,
        "player": player(place, "stand_in" in given),
        "answer": exchange.reply,
        "retracted": exchange.retracted,
    }
    if given:
        took = datetime.fromisoformat(given["time"]) - datetime.fromisoformat(exchange.asked)
        row |= {"inconsistent": "inconsistent" in given, "response_seconds": max(took.total_seconds(), 0.0)}
        row |= {
            "cannot": "cannot" in given,
            "passed": exchange.reply == PASS if posed.kind == "trim" else None,
        }
    return row


def _judged(exchange: Exchange, place: Place, record: Record) -> dict[str, Any]:
    """How far an answer is from the truth."""
    if place.valuation is None:
        return {}
    truth, query = induced.valuation(place.valuation), exchange.posed.query
    honest = truthful(truth, query)
    row = {"truthful_answer": int(honest) if exchange.posed.kind == "choose" else honest}
    if exchange.reply is not None:
        row["value_error"] = measures.value_error(truth, query, exchange.reply)
        row["misreport"] = measures.misreport(truth, exchange, record)
    return row
