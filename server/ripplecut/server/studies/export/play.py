"""The tables about sessions, which are read from their transcripts and results."""

import json
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from msgspec import to_builtins

from ...division.queries import PASS, Share
from ...division.result import shares_in
from ...logic import transcript
from ...logic.replies import truthful
from ...store import records
from .. import induced, pay, storage
from ..assignment import Placement
from ..design import Design
from ..lifecycle import Person
from ..record import Exchange, Record
from ..sections import Treatment
from ..state import Group
from . import labels, measures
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
        row["without"] = " ".join(treatment.without)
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
            if treatment.negotiate:
                row |= {"trades": result["revision"], "agreed": session["agreed"]} | _trading(snapshot, group)
        yield row | {"transcript": transcript_name(group)}


def _trading(snapshot: Snapshot, group: Group) -> dict[str, object]:
    """When trading began and ended, and how much was done in it."""
    _, *events = map(transcript.parse, snapshot.lines(group))
    first = next(k for k, event in enumerate(events) if event["type"] == "result")
    ended = next((event["time"] for event in events[first:] if event["type"] == "close"), None)
    counts = Counter(event.get("verdict", event["type"]) for event in events[first:])
    return {
        "trading_began": events[first]["time"],
        "trading_ended": ended,
        "trading_seconds": ended and seconds_between(events[first]["time"], ended),
        "offers": counts["offer"] + counts["cover"],
        "suggestion_requests": counts["suggest"],
        "objections": counts["object"],
    }


def seconds_between(earlier: str, later: str) -> float:
    return max((datetime.fromisoformat(later) - datetime.fromisoformat(earlier)).total_seconds(), 0.0)


def queries(snapshot: Snapshot) -> Iterator[Row]:
    for group in snapshot.groups():
        session, places = about(snapshot, group), {place.name: place for place in group.places}
        record, treatment = Record(snapshot.lines(group)), snapshot.design.treatments[group.treatment]
        for exchange in record.exchanges.values():
            place, piece = places[exchange.posed.seat], (exchange.posed.start, exchange.posed.end or 0.0)
            cell = "".join(labels.cell_names(snapshot.design, treatment, (piece,)) or ())
            yield session | _asked(exchange, place) | _judged(exchange, place, record) | {"cell": cell}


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
        for position, place in enumerate(group.places, 1):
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
                "role": position,
                "cells": labels.cells_column(design, treatment, pieces[place.name]),
                "dropped_out": place.participant and _left(place, group),
                "answer_set": record.standing[place.name],
            }
            if treatment.negotiate:
                row |= _before_trading(design, treatment, place, record)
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


def _left(place: Placement, group: Group) -> bool | None:
    """A person who stays to the end of a period earns points for it."""
    return None if group.open else place.tenths is None


def _before_trading(
    design: Design, treatment: Treatment, place: Placement, record: Record
) -> dict[str, object]:
    assert record.first_result
    share = next(each for each in record.first_result["allocation"] if each["seat"] == place.name)
    return {
        "initial_pieces": json.dumps(share["pieces"]),
        "initial_cells": labels.cells_column(design, treatment, shares_in([share])[place.name]),
        "initial_reported_value": share["value"],
        "initial_true_value": place.valuation and pay.true_value(place.valuation, share),
        "finished_trading": place.participant and place.done_trading,
    }


def about(snapshot: Snapshot, group: Group) -> dict[str, object]:
    treatment = snapshot.design.treatments[group.treatment].name
    phase = snapshot.design.phase_of(group.period).name
    return {"session": group.number, "treatment": treatment, "period": group.period, "phase": phase}


def player(place: Placement, stand_in: bool) -> str:
    return "bot" if place.participant is None else "stand-in" if stand_in else "person"


def _asked(exchange: Exchange, place: Placement) -> dict[str, Any]:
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
        "answer_set": exchange.answer_set,
    }
    if given:
        took = seconds_between(exchange.asked, given["time"])
        row |= {"inconsistent": "inconsistent" in given, "response_seconds": took}
        row |= {
            "cannot": "cannot" in given,
            "passed": exchange.reply == PASS if posed.kind == "trim" else None,
        }
    return row


def _judged(exchange: Exchange, place: Placement, record: Record) -> dict[str, Any]:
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
