"""What a seat is told. Nothing here reaches into another seat's answers."""

from collections.abc import Iterable, Iterator, Sequence

from ripplecut.client import messages

from ..errors import Inconsistent, Rejected
from ..logic.briefing import rules_in
from ..logic.events import Posed
from ..logic.game import Game
from ..logic.sealing import shown_to
from ..logic.seat import AnswerSet, Seat
from .limits import ANSWERS_A_WELCOME, QUERIES_A_FRAME

# Each range costs a search through the seat's answers, and no person reads a longer round.
_RANGES_A_ROUND = 64
_PLAIN = ("eval", "cut")
_CELLS_A_CONFLICT = 64  # a cell's value conflicts with all the others at once


def welcome(session: str, game: Game, seat: Seat, knows_moves: bool) -> messages.Welcome:
    settings = game.settings.public()
    own = [id for id in seat.given if seat.own_answer(id)]
    return messages.Welcome(
        session,
        seat.name,
        game.status,
        settings["title"],
        settings["cake"],
        settings["protocol"],
        game.promise,
        list(game.seats),
        seat.current.knowledge.manner.value_step,
        _answered(seat.standing, own[-ANSWERS_A_WELCOME:], knows_moves),
        rules_in(settings),
    )


def asks(
    game: Game, seat: Seat, queries: Sequence[Posed], expires_in: float | None
) -> Iterator[messages.Ask]:
    questions, knowledge = [posed.question for posed in queries], seat.current.knowledge
    if knowledge.resolution:
        for question, posed in zip(questions[:_RANGES_A_ROUND], queries, strict=False):
            question.range = knowledge.allowed(posed.query) if posed.kind in _PLAIN else None
    for k in range(0, len(questions), QUERIES_A_FRAME):
        yield messages.Ask(game.round, questions[k : k + QUERIES_A_FRAME], expires_in, seat.draft is not None)


def error(game: Game, seat: Seat, rejection: Rejected, id: int | None) -> messages.Error:
    message = messages.Error(rejection.code, rejection.message, id)
    if isinstance(rejection, Inconsistent):
        conflicts = rejection.conflicts[-_CELLS_A_CONFLICT:] if game.places else rejection.conflicts
        message.range, message.conflicts = (
            rejection.allowed,
            _answered(seat.current, conflicts, seat.manner.moves),
        )
        if game.places:
            message.message += ", since the values of all cells add up to 1"
    return message


def seat_closed(seat: Seat) -> messages.Error:
    why = "it did not answer in time" if seat.state == "left" else "a stand-in answers for it"
    return messages.Error("seat_closed", f"this seat gets no more questions, because {why}")


def protocol_missing(game: Game) -> messages.Error:
    cause = f"this server no longer has the protocol {game.settings.protocol}"
    return messages.Error("protocol_missing", f"{cause}; the session goes on when it is installed again")


def progress(game: Game) -> messages.Progress:
    seats = game.remaining
    waiting = [seat.name for seat in seats if not game.has_answered(seat)]
    return messages.Progress([seat.name for seat in seats if game.has_answered(seat)], waiting)


def result(game: Game, seat: Seat, digest: str) -> messages.Result:
    ending = game.ending
    assert ending is not None
    reader = None if seat.withheld else seat.name
    own = dict(shown_to(reader, game.result, game.settings.sealed)) if game.result else None
    return messages.Result(ending.status, own, ending.reason, digest, ending.code)


def _answered(answers: AnswerSet, ids: Iterable[int], knows_moves: bool) -> list[messages.Answered]:
    """A client that knows no moves could not read one that the seat made from another."""
    given = (answers.given[id] for id in ids)
    return [
        messages.Answered(posed.question, answer.reply, answer.cannot)
        for posed, answer in given
        if knows_moves or posed.kind in _PLAIN
    ]
