"""A person rates whole cells from 0 to 10, and the ratings are scaled here to values that add up to 1."""

import re
from collections.abc import Collection, Mapping
from itertools import groupby

from ripplecut.client.cake import Cake
from ripplecut.client.connection import Connection
from ripplecut.client.messages import Revise

from ...display.figures import counted
from ..common import fail, out
from ..render.terminal import say
from .cells import numbered, pieces_of, read_cells
from .keyboard import HELP, QUIT, Keyboard, object_to

TOP = 10
_CANNOT = ("x", "cannot")
_HELP = (
    "Enter repeats the last rating. Several on a line go to the next cells: 7 7 3 x.",
    "Or name cells: 5-8=3, 2027-07-12=x, sat,sun=9, rest=5. Also: list, undo, quit.",
)
_UNSENT = "ratings are sent together once every cell has one, so these were not saved"

Rating = float | None
"""None is a cell that the person cannot take."""


class Ratings:
    def __init__(
        self, connection: Connection, cake: Cake, keyboard: Keyboard, cannot: Collection[int]
    ) -> None:
        self._connection, self._seat, self._cake, self._keyboard = connection, connection.seat, cake, keyboard
        self._cells = range(cake.cells or 0)
        self._given: dict[int, Rating] = dict.fromkeys(cannot)
        self._before: list[dict[int, Rating]] = []

    async def ask(self) -> None:
        """Have every cell rated, and return once the server has stored the answers to the open questions."""
        seat = self._seat
        self._given = self._stored() | self._given
        changing = len(self._given) == len(self._cells)
        scale = f"0 (no trouble) to {TOP} (the worst)" if seat.burden else f"0 (no use) to {TOP} (the best)"
        say(
            out,
            f"Rate {counted(len(self._cells), 'cell')} from {scale}. Type x if you cannot.",
            "bold",
        )
        self._help()
        try:
            await self._fill()
            if changing or self._keyboard.is_terminal:
                await self._review()
        except EOFError:
            fail(f"the input ended; {_UNSENT}")
        if len(seat.open) < len(self._cells):  # Values on an earlier visit's scale cannot be added to.
            await self._connection.request(Revise())
        values = scaled(self._given, seat.burden)
        for question in list(seat.open.values()):
            seat.answer(question, values[seat.cell(question)], self._given[seat.cell(question)] is None)
        self._connection.flush()
        await self._connection.until(lambda: not seat.unacknowledged)
        if refusal := next((seat.refusals[id] for id in seat.open if id in seat.refusals), None):
            fail(f"the ratings were not saved: {refusal.message}", 1)
        say(out, "Saved.", "green")

    def _stored(self) -> dict[int, Rating]:
        """The answers of an earlier visit, as ratings whose highest is the top of the scale."""
        latest = {self._seat.cell(each.query): each for _, each in sorted(self._seat.answered.items())}
        highest = max((each.reply for each in latest.values()), default=0) or 1
        return {k: None if each.cannot else TOP * each.reply / highest for k, each in latest.items()}

    async def _fill(self) -> None:
        while missing := [k for k in self._cells if k not in self._given]:
            text = await self._keyboard.read(f"{missing[0] + 1}. {self._cake.cell(missing[0])} > ")
            self._take(text or "", missing)

    async def _review(self) -> None:
        while True:
            self._list()
            text = await self._keyboard.read("Enter sends these. Or change some, as in 3=7 > ")
            if not text or text.lower() in ("y", "yes", "send"):
                return
            self._take(text, [])
            await self._fill()

    def _take(self, text: str, missing: list[int]) -> None:
        word = text.lower()
        if word in QUIT:
            fail(f"stopped; {_UNSENT}", 1)
        elif word in HELP:
            self._help()
        elif word == "list":
            self._list()
        elif word == "undo":
            self._given = self._before.pop() if self._before else self._given
        else:
            try:
                changed = self._read(text, missing)
            except ValueError as error:
                object_to(error)
            else:
                self._before.append(self._given)
                self._given = self._given | changed

    def _read(self, text: str, missing: list[int]) -> dict[int, Rating]:
        which, equals, rating = (part.strip() for part in text.rpartition("="))
        if equals:
            named = {"rest": missing, "all": list(self._cells)}.get(which.lower())
            return dict.fromkeys(read_cells(which, self._cake) if named is None else named, _rating(rating))
        if not missing:
            raise ValueError("say which cell, as in 3=7")
        if not text and missing[0] - 1 in self._given:
            return {missing[0]: self._given[missing[0] - 1]}
        ratings = [_rating(word) for word in re.split(r",? +", text)]
        if len(ratings) > len(missing):
            raise ValueError(f"that is {len(ratings)} ratings, for {counted(len(missing), 'cell')} left")
        return dict(zip(missing, ratings, strict=False))

    def _list(self) -> None:
        for rating, run in groupby(
            self._cells, lambda k: _shown(self._given[k]) if k in self._given else "?"
        ):
            cells = list(run)
            say(out, f"  {numbered(cells)}. {self._cake.share(pieces_of(cells, self._cake))}: {rating}")

    def _help(self) -> None:
        for line in _HELP:
            say(out, line, "dim")


def scaled(ratings: Mapping[int, Rating], burden: bool) -> dict[int, float]:
    """Values that add up to 1. A barred cell is worth nothing, or as a burden costs the most."""
    filled = {k: (TOP if burden else 0) if rating is None else rating for k, rating in ratings.items()}
    if not any(filled.values()):
        able = [k for k, rating in ratings.items() if rating is not None] or list(ratings)
        filled |= dict.fromkeys(able, 1)
    total = sum(filled.values())
    return {k: rating / total for k, rating in filled.items()}


def _rating(word: str) -> Rating:
    if word.lower() in _CANNOT:
        return None
    if not re.fullmatch(r"\d{1,2}(\.\d{1,9})?", word, re.ASCII) or float(word) > TOP:
        raise ValueError(f"type a rating from 0 to {TOP}, such as 7 or 2.5, or x if you cannot")
    return float(word)


def _shown(rating: Rating) -> str:
    return "cannot" if rating is None else f"{rating:.3g}"
