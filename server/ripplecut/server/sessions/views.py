"""What a seat is told. Nothing here reaches into another seat's answers."""

from collections.abc import Iterable, Iterator, Sequence

from ripplecut.client import messages

from ..division.result import seen_by
from ..errors import Inconsistent, Rejected
from ..rules.events import Ended, Posed
from ..rules.game import Game, Seat
from .limits import ANSWERS_A_WELCOME, QUERIES_A_FRAME

# Each range costs a search through the seat's answers, and no person reads a longer round.
_RANGES_A_ROUND = 64


def welcome(session: str, game: Game, seat: Seat) -> messages.Welcome:
    settings = game.settings
    own = [id for id, (_, answer) in seat.given.items() if not answer.stand_in]
    return messages.Welcome(
        session,
        seat.name,
        game.status,
        settings.title,
        settings.cake.model_dump(mode="json", exclude_none=True),
        settings.protocol,
        game.protocol.promise,
        settings.names,
        seat.knowledge.resolution,
        _answered(seat, own[-ANSWERS_A_WELCOME:]),
    )


def asks(
    round: int, seat: Seat, queries: Sequence[Posed], expires_in: float | None
) -> Iterator[messages.Ask]:
    questions = [_question(posed) for posed in queries]
    if seat.knowledge.resolution:
        for question, posed in zip(questions[:_RANGES_A_ROUND], queries, strict=False):
            question.range = seat.knowledge.allowed(posed.query)
    for k in range(0, len(questions), QUERIES_A_FRAME):
        yield messages.Ask(round, questions[k : k + QUERIES_A_FRAME], expires_in)


def error(seat: Seat, rejection: Rejected, id: int) -> messages.Error:
    message = messages.Error(rejection.code, rejection.message, id)
    if isinstance(rejection, Inconsistent):
        message.range, message.conflicts = rejection.allowed, _answered(seat, rejection.conflicts)
    return message


def seat_closed(seat: Seat) -> messages.Error:
    why = "it did not answer in time" if seat.state == "left" else "a stand-in answers for it"
    return messages.Error("seat_closed", f"this seat gets no more questions, because {why}")


def result(seat: Seat, ending: Ended, digest: str) -> messages.Result:
    return messages.Result(
        ending.status, ending.result and seen_by(seat.name, ending.result), ending.reason, digest
    )


def _question(posed: Posed) -> messages.Question:
    return messages.Question(posed.id, posed.kind, posed.start, posed.end, posed.value)


def _answered(seat: Seat, ids: Iterable[int]) -> list[messages.Answered]:
    given = (seat.given[id] for id in ids)
    return [messages.Answered(_question(posed), answer.reply) for posed, answer in given]
