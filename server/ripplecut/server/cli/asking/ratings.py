"""A person rates whole cells from 0 to 10, and the ratings are scaled here to values that add up to 1."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import groupby, product
from statistics import fmean
from typing import Any

from ripplecut.client.connection import Connection
from ripplecut.client.messages import Revise

from ...display.figures import counted
from ...display.places import Places
from ..common import fail, out
from ..render.terminal import say
from .cells import clock_spans, numbered, pieces_of
from .dates import typed_cells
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
    """A cell is rated once, whatever its posts. `cannot` has places that the person has ruled out already."""

    def __init__(
        self, connection: Connection, places: Places, keyboard: Keyboard, cannot: Collection[int]
    ) -> None:
        self._connection, self._seat, self._keyboard = connection, connection.seat, keyboard
        self._places, self._cake, self._cannot = places, places.cake, set(cannot)
        self._cells: list[int] = []
        """Those that are asked about."""
        self._given: dict[int, Rating] = {}
        self._posts: set[int] = set()
        """Places ruled out in cells whose other posts are not. Changing a cell's rating lifts its mark."""
        self._before: list[tuple[dict[int, Rating], set[int]]] = []

    async def ask(self) -> None:
        """Have every cell rated, and return once the server has stored the answers to the open questions."""
        seat, places = self._seat, self._places
        assert seat.welcome
        self._cells = open_cells(places, seat.welcome.rules.get("rules", ()), seat.name)
        marked = {k: None for k in self._cells if self._cannot.issuperset(places.of_cells([k]))}
        self._posts = self._cannot.difference(places.of_cells(marked))
        self._given = self._stored() | marked | self._given
        changing = all(k in self._given for k in self._cells)
        self._introduce()
        try:
            await self._fill()
            if self._cells and (changing or self._keyboard.is_terminal):
                await self._review()
        except EOFError:
            fail(f"the input ended; {_UNSENT}")
        if len(seat.open) < places.count:  # Values on an earlier visit's scale cannot be added to.
            await self._connection.request(Revise())
        self._send()
        await self._connection.until(lambda: not seat.unacknowledged)
        if refusal := next((seat.refusals[id] for id in seat.open if id in seat.refusals), None):
            fail(f"the ratings were not saved: {refusal.message}", 1)
        say(out, "Saved.", "green")

    def _introduce(self) -> None:
        scale = (
            f"0 (no trouble) to {TOP} (the worst)" if self._seat.burden else f"0 (no use) to {TOP} (the best)"
        )
        say(out, f"Rate {counted(len(self._cells), 'cell')} from {scale}. Type x if you cannot.", "bold")
        if self._places.posts:
            say(out, f"A rating counts for each post: {', '.join(self._places.posts)}.")
        if skipped := sorted(set(range(self._cake.cells or 0)).difference(self._cells)):
            say(
                out,
                f"Settled by the rules: {self._cake.share(pieces_of(skipped, self._cake))}.",
            )
        self._help()

    def _send(self) -> None:
        seat, each = self._seat, self._places.in_a_cell
        kinds = [start.weekday() for start, _ in clock_spans(self._cake)] or [0] * (self._cake.cells or 0)
        values = scaled(self._given, seat.burden, kinds)
        for question in list(seat.open.values()):
            place = seat.cell(question)
            cell = place // each
            seat.answer(
                question, values[cell] / each, self._given.get(cell, 0) is None or place in self._posts
            )
        self._connection.flush()

    def _stored(self) -> dict[int, Rating]:
        """The answers of an earlier visit, as ratings whose highest is the top of the scale."""
        latest = {self._seat.cell(each.query): each for _, each in sorted(self._seat.answered.items())}
        values: dict[int, Rating] = {}
        for cell in self._cells:
            if posts := {k: latest[k] for k in self._places.of_cells([cell]) if k in latest}:
                able = [each.reply for each in posts.values() if not each.cannot]
                values[cell] = fmean(able) if able else None
                self._posts.update(k for k, each in posts.items() if each.cannot and able)
        highest = max(filter(None, values.values()), default=1)
        return {k: None if value is None else TOP * value / highest for k, value in values.items()}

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
            self._given, self._posts = self._before.pop() if self._before else (self._given, self._posts)
        else:
            try:
                changed = self._read(text, missing)
            except ValueError as error:
                object_to(error)
            else:
                self._before.append((self._given, self._posts))
                self._posts = self._posts.difference(
                    self._places.of_cells(changed.keys() & self._given.keys())
                )
                self._given = self._given | changed

    def _read(self, text: str, missing: list[int]) -> dict[int, Rating]:
        which, equals, rating = (part.strip() for part in text.rpartition("="))
        if equals:
            named = {"rest": missing, "all": list(self._cells)}.get(which.lower())
            if named is None:
                named = [k for k in typed_cells(which, self._cake) if k in self._cells]
                if not named:
                    raise ValueError("the rules settle that, so it needs no rating")
            return dict.fromkeys(named, _rating(rating))
        if not missing:
            raise ValueError("say which cell, as in 3=7")
        if not text and (earlier := [k for k in self._cells if k < missing[0]]):
            return {missing[0]: self._given[earlier[-1]]}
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
        if self._posts:
            say(out, f"  Cannot: {self._places.share(self._places.pieces(self._posts))}")

    def _help(self) -> None:
        for line in _HELP:
            say(out, line, "dim")


def open_cells(places: Places, rules: Iterable[Mapping[str, Any]], name: str) -> list[int]:
    """The cells in which the rules leave this seat a place to win or lose."""
    cells, posts = range(places.cake.cells or 0), range(places.in_a_cell)
    settled: set[tuple[int, int]] = set()
    for rule in rules:
        own = name in rule.get("seats", [name])
        if rule["rule"] == "fixed" and own:  # a seat has one place in a cell at most
            settled.update(product(rule.get("cells", cells), posts))
        elif rule["rule"] in ("closed", "fixed") or (rule["rule"] == "away" and own):
            settled.update(product(rule.get("cells", cells), rule.get("posts", posts)))
    return [cell for cell in cells if any((cell, post) not in settled for post in posts)]


def scaled(ratings: Mapping[int, Rating], burden: bool, kinds: Sequence[int]) -> list[float]:
    """Each cell's value, adding up to 1. Cells of one kind, such as a weekday, are taken to be alike.

    A cell that was not asked about gets the usual rating of its kind. So does a burden that the person cannot
    take: at the highest cost they would envy nobody, and so be given the cells that all others mind.
    """
    rated = {k: rating for k, rating in ratings.items() if rating is not None}
    if not any(rated.values()):
        rated = dict.fromkeys(rated or range(len(kinds)), 1.0)
    usual = {
        kind: fmean([rating for k, rating in rated.items() if kinds[k] == kind] or rated.values())
        for kind in set(kinds)
    }
    filled = [rated.get(k, usual[kind] if burden or k not in ratings else 0) for k, kind in enumerate(kinds)]
    total = sum(filled)
    return [rating / total for rating in filled]


def _rating(word: str) -> Rating:
    if word.lower() in _CANNOT:
        return None
    if not re.fullmatch(r"\d{1,2}(\.\d{1,9})?", word, re.ASCII) or float(word) > TOP:
        raise ValueError(f"type a rating from 0 to {TOP}, such as 7 or 2.5, or x if you cannot")
    return float(word)


def _shown(rating: Rating) -> str:
    return "cannot" if rating is None else f"{rating:.3g}"
