"""The tables about sessions, which are read from their transcripts and results."""

import json
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from ...rules import transcript
from ...store import records
from .. import induced, pay
from ..assignment import Place
from ..floor import Group
from .cells import Row
from .snapshot import Snapshot


def transcript_name(group: Group) -> str:
    return f"transcripts/{group.number:05}-{group.session_id}.jsonl"


def sessions(snapshot: Snapshot) -> Iterator[Row]:
    for group in snapshot.groups():
        treatment = snapshot.design.treatments[group.treatment]
        people = sum(place.participant is not None for place in group.places)
        row = _about(snapshot, group) | treatment.model_dump(include={"protocol", "show_valuations"})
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
        yield row | {"transcript": transcript_name(group)}


def queries(snapshot: Snapshot) -> Iterator[Row]:
    for group in snapshot.groups():
        about, places = _about(snapshot, group), {place.name: place for place in group.places}
        rows: dict[int, dict[str, Any]] = {}
        for event in map(transcript.parse, snapshot.lines(group)):
            match event.get("type"):
                case "ask":
                    asked = {"round": event["round"], "audit": "audit" in event, "asked": event["time"]}
                    rows |= {query["id"]: query | asked for query in event["queries"]}
                case "answer":
                    rows[event["id"]]["given"] = event
                case "retract":
                    first = rows[event["id"]]
                    rows[event["again"]] = first | {
                        "id": event["again"],
                        "asked": event["time"],
                        "given": None,
                    }
                    first["retracted"] = True
        for row in rows.values():
            yield about | row | _judged(row, places[row["seat"]])


def allocations(snapshot: Snapshot) -> Iterator[Row]:
    for group in snapshot.groups():
        session = records.session(snapshot.connection, group.session_id)
        if not (result := session and session["result"]):
            continue
        shares = {share["seat"]: share for share in result["allocation"]}
        for place in group.places:
            share, certificate = shares[place.name], result["certificate"]
            row = _about(snapshot, group) | {
                "seat": place.name,
                "participant": place.participant,
                "player": _player(place, place.name in certificate["stand_ins"]),
                "pieces": json.dumps(share["pieces"]),
                "length": sum(end - start for start, end in share["pieces"]),
                "reported_value": share["value"],
                "reported_envy": _envy(certificate["values"][place.name], place.name),
                "points": None if place.tenths is None else pay.points(place.tenths),
            }
            if spec := place.valuation:
                values = {name: pay.true_value(spec, each) for name, each in shares.items()}
                row |= {"true_value": values[place.name], "true_envy": _envy(values, place.name)}
                row["valuation"] = spec if isinstance(spec, str) else json.dumps(spec)
            yield row


def _about(snapshot: Snapshot, group: Group) -> dict[str, object]:
    treatment = snapshot.design.treatments[group.treatment].name
    return {"session": group.number, "treatment": treatment, "period": group.period}


def _player(place: Place, stand_in: bool) -> str:
    return "bot" if place.participant is None else "stand-in" if stand_in else "person"


def _envy(values: Mapping[str, float | None], seat: str) -> float | None:
    known = [value for value in values.values() if value is not None]
    return max(known) - (values[seat] or 0.0) if len(known) == len(values) else None


def _judged(query: Mapping[str, Any], place: Place) -> dict[str, Any]:
    """What was answered, how soon, and how far from the truth."""
    given, start, is_eval = query.get("given") or {}, query["start"], query["kind"] == "eval"
    answer = given.get("value" if is_eval else "point")
    row = {
        "query": query["id"],
        "participant": place.participant,
        "player": _player(place, "stand_in" in given),
        "answer": answer,
        "retracted": "retracted" in query,
    }
    if given:
        took = datetime.fromisoformat(given["time"]) - datetime.fromisoformat(query["asked"])
        row |= {"inconsistent": "inconsistent" in given, "response_seconds": max(took.total_seconds(), 0.0)}
    if place.valuation is None:
        return row
    truth = induced.valuation(place.valuation)
    row["truthful_answer"] = truth.eval(start, query["end"]) if is_eval else truth.cut(start, query["value"])
    if answer is not None and is_eval:
        row["value_error"] = answer - row["truthful_answer"]
    elif answer is not None:
        row["value_error"] = min(query["value"], truth.eval(start, 1.0)) - truth.eval(start, answer)
    return row
