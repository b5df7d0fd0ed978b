"""Putting a seat's questions to a person at a terminal."""

import asyncio
import re
from collections.abc import Callable
from contextlib import suppress

from ripplecut.client.cake import Cake
from ripplecut.client.connection import Connection, race
from ripplecut.client.messages import Answered, Question

from ...display.figures import percent
from ...display.replay.lines import told
from ...division.knowledge import Answer, Knowledge
from ...division.queries import Query
from ...logic.replies import query_in
from ..common import fail, out
from ..render.terminal import say
from .keyboard import HELP, QUIT, Keyboard, object_to
from .typed import read_place, read_worth

_HELP = "You can also type: list (your answers), undo (the last one), undo NUMBER, quit."


class Interview:
    def __init__(self, connection: Connection, cake: Cake, keyboard: Keyboard) -> None:
        self._connection, self._seat, self._cake, self._keyboard = connection, connection.seat, cake, keyboard

    async def run(self) -> None:
        """Ask until cancelled."""
        say(out, f"The whole is {self._cake.piece(0, 1)}, and is worth 100% to you.")
        say(out, _HELP, "dim")
        while True:
            await (self.ask() if self._seat.open else self._idle())

    async def _read(self, prompt: str, unless: Callable[[], object]) -> str | None:
        try:
            return await self._keyboard.read(prompt, unless)
        except EOFError:
            fail("the input ended; your answers are saved, and the same command carries on from here")

    async def _idle(self) -> None:
        seat = self._seat
        await race(self._connection.until(lambda: seat.open), asyncio.sleep(0.5))
        if seat.open:
            return
        say(out, "Waiting for the result..." if seat.closed else "Waiting for the others...", "dim")
        if not self._keyboard.is_terminal:  # lines from a pipe are answers to questions that have yet to come
            await self._connection.until(lambda: seat.open)
        elif (text := await self._read("", unless=lambda: seat.open)) and not await self._obey(text):
            say(out, "There is no question for you just now.", "yellow")

    async def ask(self) -> None:
        """Put the next open question."""
        question = next(iter(self._seat.open.values()))
        self._show(question)
        while self._seat.awaits(question.id):
            text = await self._read("> ", unless=lambda: not self._seat.awaits(question.id))
            if text is None:
                say(out)
                say(out, "That question has lapsed.", "yellow")
            elif await self._obey(text):
                return
            elif text:
                await self._answer(question, text)

    def _show(self, question: Question) -> None:
        cake, seat = self._cake, self._seat
        if question.kind == "eval":
            piece = cake.piece(question.start, question.end or 0)
            words = f"What percentage of the whole is {piece} worth to you?"
        else:
            words = (
                f"From {cake.point(question.start)}, where does a piece end that is worth"
                f" {percent(question.value or 0)} of the whole to you? Type end if not enough is left."
            )
        say(out)
        say(out, words, "bold")
        # The question's own range predates the answers given since in the same round. After the result,
        # only the server knows which of the earlier answers still stand.
        limits = question.range if seat.result else self._knowledge().allowed(_query(question))
        if limits:
            say(out, self._allowed(question, limits), "dim")
        if seat.expires_in:
            say(out, f"The host allows about {seat.expires_in:.0f} s for an answer.", "dim")

    def _knowledge(self) -> Knowledge:
        seat = self._seat
        answers = (Answer(id, _query(each.query), each.reply) for id, each in seat.answered.items())
        return Knowledge(max(seat.resolution, seat.welcome.resolution if seat.welcome else 0), answers)

    def _allowed(self, question: Question, limits: tuple[float, float]) -> str:
        low, high = limits
        span = self._cake.piece(low, high) if question.kind == "cut" else f"{percent(low)} to {percent(high)}"
        only = self._cake.point(low) if question.kind == "cut" else percent(low)
        return f"Answers that fit so far: {span if low < high else only}."

    async def _answer(self, question: Question, text: str) -> None:
        seat = self._seat
        try:
            cutting = question.kind == "cut"
            reply = read_place(text, self._cake, question.start) if cutting else read_worth(text)
        except ValueError as error:
            object_to(error)
            return
        seat.answer(question, reply)
        self._connection.flush()
        await self._connection.until(lambda: question.id not in seat.unacknowledged)
        if stored := seat.answered.get(question.id):
            say(out, f"Saved: {self._told(stored)}.", "green")
        elif (refusal := seat.refusals.get(question.id)) and refusal.range:
            say(out, "That contradicts what you said before:", "yellow")
            self._list(refusal.conflicts or [])
            say(out, f"{self._allowed(question, refusal.range)} Or type undo and an answer's number.")
        else:
            say(out, f"Not saved: {refusal.message if refusal else 'the question has lapsed'}.", "yellow")

    async def _obey(self, text: str) -> bool:
        """Carry out a command, if the text is one."""
        word = text.lower()
        if word in QUIT:
            fail("stopped; your answers are saved, and the same command carries on from here", 1)
        elif word == "list":
            self._list(list(self._seat.answered.values()))
        elif word in HELP:
            say(out, _HELP)
        elif undo := re.fullmatch(r"undo(?: +(\d{1,9}))?", word):
            await self._undo(int(undo[1]) if undo[1] else next(reversed(self._seat.answered), 0))
        else:
            return False
        return True

    async def _undo(self, id: int) -> None:
        seat = self._seat
        if not (answer := seat.answered.get(id)):
            say(out, "There is no such answer to take back.", "yellow")
            return

        def again() -> list[int]:
            return [key for key, question in seat.open.items() if _query(question) == _query(answer.query)]

        seat.retract(id)
        self._connection.flush()
        await self._connection.until(lambda: id not in seat.retracting)
        if id in seat.answered:
            why = seat.refusals[id].message if id in seat.refusals else seat.closed
            say(out, f"It cannot be taken back: {why}.", "yellow")
            return
        say(out, f"Taken back: {self._told(answer)}.")
        # The question comes again in the next frame, behind any that were open.
        with suppress(TimeoutError):
            await asyncio.wait_for(self._connection.until(again), 2)
            seat.open.move_to_end(again()[0], last=False)

    def _list(self, answers: list[Answered]) -> None:
        for answer in answers:
            say(out, f"  {answer.query.id}. {self._told(answer)}")
        if not answers:
            say(out, "  (no answers)")

    def _told(self, answer: Answered) -> str:
        return told(self._cake, _query(answer.query), answer.reply)


def _query(question: Question) -> Query:
    return query_in(question)
