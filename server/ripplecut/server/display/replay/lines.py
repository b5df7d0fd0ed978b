"""The events of play in words, in the cake's real units."""

from collections.abc import Sequence

import msgspec

from ripplecut.client.cake import Cake

from ...division.queries import Choose, Cut, Eval, Mark, Move, Query
from ...division.wording import listed
from ...logic.events import Posed
from ...logic.game import Game
from ...logic.transcript import Record
from ..figures import counted, percent
from . import scenes
from .scenes import Line

_SIMPLE = {
    "timeout": "{seat} does not answer in time.",
    "takeover": "A stand-in takes over from {seat}.",
    "retract": "{seat} takes back answer {id}, and is asked again as question {again}.",
    "revise": "{seat} answers again. The old answers stand until the last new one is in.",
    "moment": "By {at}, {begun} of the cells have begun and {over} are over.",
    "preview": "The host looks at what a re-plan would change.",
    "upgrade": "The server is upgraded, and version {protocol_version} of the protocol carries on.",
}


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


def place_name(cake: Cake, posts: Sequence[str] | None, place: int) -> str:
    cell, post = divmod(place, len(posts or ()) or 1)
    return cake.cell(cell) + (f" ({posts[post]})" if posts else "")


def speaker(event: Record) -> str:
    return f"{event['seat']}'s stand-in" if event.get("stand_in") else str(event["seat"])


class Lines:
    """Words each event once the game has applied it, and remembers the questions that answers refer to."""

    def __init__(self, game: Game) -> None:
        self._game, self._cake = game, game.settings.cake
        self._questions: dict[int, Record] = {}
        self._joined: set[str] = set()
        self.answers: dict[int, Line] = {}
        """By the id of the query."""

    def tell(self, event: Record) -> Line:
        self._questions |= {query["id"]: query for query in event.get("queries", ())}
        if event["type"] == "retract":
            self._questions[event["again"]] = self._questions[event["id"]]
        if event["type"] == "answer":
            self.answers[event["id"]] = self._answer(event)
            return self.answers[event["id"]]
        if event["type"] == "ask":
            words = f"Round {event['round']}: {counted(len(event['queries']), 'question')}."
            return Line(event["seq"], "round", words)
        return Line(event["seq"], "event", self._event(event), event.get("seat"))

    def _event(self, event: Record) -> str:
        match event["type"]:
            case "join":
                return self._join(event["seat"], event["resolution"])
            case "start" if self._game.places:
                return f"The cells are to be divided among {listed(event['seats'])}."
            case "start":
                return f"Play starts among {listed(event['seats'])}, at precision {event['precision']:g}."
            case "plan":
                return self._plan(event)
            case "reissue":
                forgotten = ", and its answers are dropped" if event.get("forget") else ""
                return f"{event['seat']} gets a new link{forgotten}."
            case "close":
                closer = "The host closes it" if event["by"] == "host" else "The closing date has come"
                return f"{closer}: nobody else is waited for."
            case "result":
                return f"The session ends: {event['status']}."
        return _SIMPLE.get(event["type"], "An event of the kind {type}.").format_map(event)

    def _join(self, seat: str, step: float) -> str:
        manner = f"in steps of {100 * step:g}%" if step else "exactly"
        if seat in self._joined:
            return f"{seat} now answers {manner}."
        self._joined.add(seat)
        return f"{seat} joins, answering {manner}." if step else f"{seat} joins."

    def _plan(self, plan: Record) -> str:
        if self._game.places:
            return "The server works out who gets each cell."
        if not plan.get("cuts"):
            return "The server works out what to ask next."
        seats = [seat.name for seat in self._game.remaining]
        order = ", ".join(seats[k] for k in plan.get("order", ()) if 0 <= k < len(seats))
        cuts = "; ".join(self._cake.point(min(max(cut, 0), 1)) for cut in plan["cuts"])
        return f"The server tries cuts at {cuts}{f' for {order}' if order else ''}."

    def _answer(self, answer: Record) -> Line:
        seat, query = answer["seat"], msgspec.convert(self._questions[answer["id"]], Posed).query
        reply = next(answer[key] for key in ("value", "point", "choice") if key in answer)
        verb = {Eval: "says ", Cut: "cuts so that "}.get(type(query), "")
        if places := self._game.places:
            settings = self._game.settings
            place = place_name(self._cake, settings.posts, round(query.start * places))
            words = f"{place} {'costs' if settings.burden else 'is worth'} "
            words += percent(reply) + (", and cannot take it" if answer.get("cannot") else "")
        else:
            words = told(self._cake, query, reply)
        words += ", by adding up earlier answers" if answer.get("derived") else ""
        words += ", which contradicts earlier answers" if answer.get("inconsistent") else ""
        return Line(
            answer["seq"],
            "eval" if isinstance(query, Eval) else "cut" if isinstance(query, Cut) else "move",
            f"{answer['id']}. {speaker(answer)} {verb}{words}.",
            seat,
            scenes.Mark(seat, *_piece(query, reply)),
        )


def _piece(query: Query, reply: float) -> tuple[float, float, float | None]:
    """The piece that an answer is about, and its value if the answer gives one."""
    match query:
        case Eval():
            return query.start, query.end, reply
        case Cut():
            return query.start, reply, query.value if reply < 1 else None
        case Mark():
            return query.start, reply, None
        case Choose():
            return *query.pieces[int(reply)], None
    trimmed = query.piece_at(reply)
    return (trimmed[0], reply, None) if trimmed else (query.start, query.start, None)
