"""A verified transcript told step by step, in the cake's real units."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import msgspec

from ripplecut.client.cake import Cake

from ...display.figures import counted, percent
from ...display.trades import Shares, moves, segments, shares_of
from ...division.queries import Choose, Cut, Eval, Mark, Move, Query
from ...rules.events import Posed
from ...rules.reasons import why_no_offer

Record = Mapping[str, Any]

_SIMPLE = {
    "timeout": "{seat} does not answer in time.",
    "takeover": "A stand-in takes over from {seat}.",
    "retract": "{seat} takes back answer {id}, and is asked again as question {again}.",
    "revise": "{seat} answers again. The old answers stand until the last new one is in.",
    "upgrade": "The server is upgraded, and version {protocol_version} of the protocol carries on.",
    "suggest": "{seat} asks for suggestions.",
}
_BARGAINING = ("offer", "redivide", "proposal", "vote", "verdict")


def told(cake: Cake, query: Query, reply: float) -> str:
    """What an answer says."""
    if isinstance(query, Eval):
        return f"{cake.piece(query.start, query.end)} is worth {percent(reply)}"
    if not isinstance(query, Cut):
        return _moved(cake, query, reply)
    return (
        f"{cake.piece(query.start, reply)} is worth {percent(query.value)}{' at most' if reply == 1 else ''}"
    )


def _moved(cake: Cake, move: Move, reply: float) -> str:
    if isinstance(move, Choose):
        return f"chooses {cake.piece(*move.pieces[int(reply)])}"
    if isinstance(move, Mark):
        return f"cuts {cake.piece(move.start, move.end)} at {cake.point(reply)}"
    trimmed = move.piece_at(reply)
    return f"trims {cake.piece(*trimmed)} at {cake.point(reply)}" if trimmed else "passes"


def narrate(cake: Cake, events: Sequence[Record], burden: bool, settled: Mapping[int, str]) -> Iterator[str]:
    """`settled` has the outcome of each offer that has one."""
    narrator = _Narrator(cake, burden, settled)
    for event in events:
        yield from narrator.tell(event)
    yield from narrator.left_open()


class _Offer(NamedTuple):
    shares: Shares
    waiting: list[str]


class _Narrator:
    """Remembers what later events refer to: the questions, the shares and the offers."""

    def __init__(self, cake: Cake, burden: bool, settled: Mapping[int, str]) -> None:
        self._cake, self._burden, self._settled = cake, burden, settled
        self._questions: dict[int, Record] = {}
        self._joined: set[str] = set()
        self._seats: Sequence[str] = ()
        self._shares: dict[str, Sequence[Sequence[float]]] = {}
        self._offers: dict[int, _Offer] = {}

    def tell(self, event: Record) -> Iterator[str]:
        self._questions |= {query["id"]: query for query in event.get("queries", ())}
        if event["type"] == "retract":
            self._questions[event["again"]] = self._questions[event["id"]]
        if event["type"] in _BARGAINING:
            yield from self._bargaining(event)
        elif event["type"] in ("close", "result", "revision"):
            yield from self._ending(event)
        else:
            yield self._play(event)

    def left_open(self) -> Iterator[str]:
        for id, offer in self._offers.items():
            yield f"Offer {id} is still open, waiting for {', '.join(offer.waiting)}."

    def _play(self, event: Record) -> str:
        match event["type"]:
            case "join":
                seat, step = event["seat"], event["resolution"]
                manner = f"in steps of {100 * step:g}%" if step else "exactly"
                if seat in self._joined:
                    return f"{seat} now answers {manner}."
                self._joined.add(seat)
                return f"{seat} joins, answering {manner}." if step else f"{seat} joins."
            case "start":
                again, self._seats = " again" if self._seats else "", event["seats"]
                return (
                    f"Play starts{again} among {', '.join(self._seats)}, at precision {event['precision']:g}."
                )
            case "plan":
                return _plan(self._cake, event, self._seats)
            case "ask" if self._cake.cells:
                names = dict.fromkeys(query["seat"] for query in event["queries"])
                return f"The cells are put to {', '.join(names)}."
            case "ask":
                audit = " (the audit)" if event.get("audit") else ""
                return f"Round {event['round']}{audit}: {counted(len(event['queries']), 'question')}."
            case "answer":
                return _answer(self._cake, event, self._questions[event["id"]], self._burden)
            case "reissue":
                forgotten = ", and its answers are dropped" if event.get("forget") else ""
                return f"{event['seat']} gets a new link{forgotten}."
        return _SIMPLE[event["type"]].format_map(event)

    def _ending(self, event: Record) -> Iterator[str]:
        if event["type"] == "revision":
            yield f"The certificate is made again, for revision {event['result']['revision']}."
        elif event["type"] == "close":
            closer = "The host closes it" if event["by"] == "host" else "The closing date has come"
            yield f"{closer}: {'no more is traded' if self._shares else 'nobody else is waited for'}."
            yield from self._lapse(list(self._offers))
        elif "revision" in event.get("result", ()):
            self._shares = dict(shares_of(event["result"]))
            yield "The division is made, and the seats can trade."
            yield from (f"  {name}: {self._cake.share(pieces)}." for name, pieces in self._shares.items())
        else:
            yield f"The session ends: {event['status']}."

    def _bargaining(self, event: Record) -> Iterator[str]:
        id, note = event.get("offer", 0), f' ("{event["note"]}")' if event.get("note") else ""
        match event["type"]:
            case "offer":
                yield f"{event['seat']} makes offer {id}{note}."
                yield from self._open(id, event["shares"], accepted=event["seat"])
            case "redivide":
                self._offers[id] = _Offer({}, list(self._shares))
                yield f"{event['seat']} asks to divide again{note}."
            case "proposal" if event.get("shares"):
                yield f"The new division goes to everyone as offer {id}."
                yield from self._open(id, event["shares"])
            case "proposal":
                del self._offers[id]
                yield f"There is no offer: {why_no_offer(event['code'])}."
            case "vote" if event["accept"]:
                yield f"{_speaker(event)} accepts offer {id}."
                yield from self._accept(id, event["seat"])
            case "vote":
                del self._offers[id]
                verb = "withdraws" if self._settled[id] == "withdrawn" else "declines"
                yield f"{_speaker(event)} {verb} offer {id}."
            case "verdict":
                verb = "accepts" if event["verdict"] == "accept" else "objects to"
                yield f"{_speaker(event)} {verb} the division{note}."

    def _open(self, id: int, shares: Shares, accepted: str | None = None) -> Iterator[str]:
        self._offers[id] = _Offer(shares, list(shares))
        yield from (f"  {move}." for move in moves(self._cake, self._shares, shares))
        if accepted:
            yield from self._accept(id, accepted)

    def _accept(self, id: int, seat: str) -> Iterator[str]:
        offer = self._offers[id]
        offer.waiting.remove(seat)
        if not offer.waiting:
            self._shares |= self._offers.pop(id).shares
            yield f"Offer {id} is adopted."
            yield from self._lapse([id for id, other in self._offers.items() if _clash(offer, other)])

    def _lapse(self, ids: Sequence[int]) -> Iterator[str]:
        for id in ids:
            del self._offers[id]
            yield f"Offer {id} lapses."


def _clash(adopted: _Offer, other: _Offer) -> bool:
    """Do they name the same seat, or take the same cell from nobody?"""
    same_seat = adopted.shares.keys() & {*other.shares, *other.waiting}
    return bool(same_seat) or any(all(owners) for _, owners in segments(adopted.shares, other.shares))


def _speaker(event: Record) -> str:
    return f"{event['seat']}'s stand-in" if event.get("stand_in") else str(event["seat"])


def _plan(cake: Cake, plan: Record, seats: Sequence[str]) -> str:
    if cake.cells:
        return "The server works out who gets each cell."
    if not plan.get("cuts"):
        return "The server works out what to ask next."
    order = ", ".join(seats[k] for k in plan.get("order", ()) if 0 <= k < len(seats))
    cuts = "; ".join(cake.point(min(max(cut, 0), 1)) for cut in plan["cuts"])
    return f"The server tries cuts at {cuts}{f' for {order}' if order else ''}."


def _answer(cake: Cake, answer: Record, query: Record, burden: bool) -> str:
    verb = {"eval": "says ", "cut": "cuts so that "}.get(query["kind"], "")
    reply = answer.get("value", answer.get("point", answer.get("choice")))
    if cake.cells:
        worth = f"{'costs' if burden else 'is worth'} {percent(reply)}"
        words = f"{cake.cell(round(query['start'] * cake.cells))} {worth}"
        words += ", and cannot take it" if answer.get("cannot") else ""
    else:
        words = told(cake, msgspec.convert(query, Posed).query, reply)
    doubt = ", which contradicts earlier answers" if answer.get("inconsistent") else ""
    return f"  {answer['id']}. {_speaker(answer)} {verb}{words}{doubt}."
