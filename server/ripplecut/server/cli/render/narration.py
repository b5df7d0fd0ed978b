"""A verified transcript told step by step, in the cake's real units."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import msgspec

from ripplecut.client.cake import Cake

from ...division.queries import Eval, Query
from ...rules.events import Posed
from .terminal import counted, percent

Record = Mapping[str, Any]

_SIMPLE = {
    "timeout": "{seat} does not answer in time.",
    "takeover": "A stand-in takes over from {seat}.",
    "retract": "{seat} takes back answer {id}, and is asked again as question {again}.",
}


def told(cake: Cake, query: Query, reply: float) -> str:
    """What an answer says."""
    if isinstance(query, Eval):
        return f"{cake.piece(query.start, query.end)} is worth {percent(reply)}"
    return (
        f"{cake.piece(query.start, reply)} is worth {percent(query.value)}{' at most' if reply == 1 else ''}"
    )


def narrate(cake: Cake, events: Sequence[Record]) -> Iterator[str]:
    questions: dict[int, Record] = {}
    seats: Sequence[str] = ()
    for event in events:
        match event["type"]:
            case "join":
                step = event["resolution"]
                yield f"{event['seat']} joins{f', answering in steps of {100 * step:g}%' if step else ''}."
            case "start":
                again, seats = " again" if seats else "", event["seats"]
                yield f"Play starts{again} among {', '.join(seats)}, at precision {event['precision']:g}."
            case "plan":
                yield _plan(cake, event, seats)
            case "ask":
                questions |= {query["id"]: query for query in event["queries"]}
                audit = " (the audit)" if event.get("audit") else ""
                yield f"Round {event['round']}{audit}: {counted(len(event['queries']), 'question')}."
            case "answer":
                yield _answer(cake, event, questions[event["id"]])
            case "result":
                yield f"The session ends: {event['status']}."
            case kind:
                if kind == "retract":
                    questions[event["again"]] = questions[event["id"]]
                yield _SIMPLE[kind].format_map(event)


def _plan(cake: Cake, plan: Record, seats: Sequence[str]) -> str:
    if not plan.get("cuts"):
        return "The server works out what to ask next."
    order = ", ".join(seats[k] for k in plan.get("order", ()) if 0 <= k < len(seats))
    cuts = "; ".join(cake.point(min(max(cut, 0), 1)) for cut in plan["cuts"])
    return f"The server tries cuts at {cuts}{f' for {order}' if order else ''}."


def _answer(cake: Cake, answer: Record, query: Record) -> str:
    speaker = f"{answer['seat']}'s stand-in" if answer.get("stand_in") else answer["seat"]
    verb = "says" if query["kind"] == "eval" else "cuts so that"
    words = told(cake, msgspec.convert(query, Posed).query, answer.get("value", answer.get("point")))
    doubt = ", which contradicts earlier answers" if answer.get("inconsistent") else ""
    return f"  {answer['id']}. {speaker} {verb} {words}{doubt}."
