"""The best reply in a classic protocol for a seat that knows the others' valuations and expects the truth.

The protocol itself is played out in memory for each reply worth trying. What a seat gets changes course only
where another seat would have cut, so those points, and the steps beside them, are the ones to try. That is
exact for up to three seats, except where a seat cuts thirds or trims to a tie. There, and for more seats,
the reply is the best that a search finds, and never worse than the truthful one.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import ceil, floor, fsum
from typing import Any, cast

from msgspec.structs import astuple

from ripplecut.client.moves import on_grid
from ripplecut.client.valuations import Valuation

from ..division.knowledge import Answer, Knowledge
from ..division.problem import Problem
from ..division.protocol import Ask, Division, Protocol, Table
from ..division.queries import PASS, Choose, Cut, Eval, Manner, Mark, Query, Trim
from .replies import rounded, truthful

_SAME = 1e-6
"""Queries this close are the same one, reached with valuations that were tabulated."""
_BETTER = 1e-9
"""A lie must gain this much to be told."""
_COARSE = {1: 36, 2: 18}
"""By how many cuts are made at once: how many points the search first tries for each."""
_STARTS = 4
"""How many of those it then refines."""

Replies = tuple[float, ...]


@dataclass
class Playout:
    """A protocol among known valuations, with no session around it."""

    protocol: Protocol
    options: Mapping[str, Any]
    valuations: Sequence[Valuation]
    manners: Sequence[Manner]
    said: Sequence[Sequence[Answer]] = ()
    """For each seat, its answers in earlier rounds. All others are truthful."""
    _replies: dict[tuple[int, Query], float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        seats = [Knowledge(manner) for manner in self.manners]
        problem = Problem(tuple(map(str, range(len(seats)))))
        self._table = Table(seats, self.protocol.default_precision, problem, self.options)

    def run(
        self, seat: int = -1, plan: Mapping[Query, float] = {}, stop: bool = False
    ) -> Division | list[Query]:
        """Play with one seat following a plan. With `stop`, return its first queries that are not in it."""
        steps, sent = self.protocol.run(self._table), None
        try:
            while True:
                asked = cast(Ask, steps.send(sent)).queries
                mine = [query for k, query in asked if stop and k == seat and query not in plan]
                if undecided := [each for each in mine if self.given(seat, each) is None and _is_open(each)]:
                    return undecided
                sent = [plan[q] if k == seat and q in plan else self.reply(k, q) for k, q in asked]
        except StopIteration as end:
            return cast(Division, end.value)

    def reply(self, seat: int, query: Query) -> float:
        if (seat, query) not in self._replies:
            reply = self.given(seat, query)
            if reply is None:
                reply = rounded(query, truthful(self.valuations[seat], query), self.manners[seat])
            self._replies[seat, query] = reply
        return self._replies[seat, query]

    def given(self, seat: int, query: Query) -> float | None:
        answers = self.said[seat] if self.said else ()
        return next((answer.reply for answer in answers if _same(answer.query, query)), None)

    def worth(self, seat: int, division: Division) -> float:
        return fsum(self.valuations[seat].eval(*piece) for piece in division.shares[seat])


def best_response(playout: Playout, seat: int, query: Query, step: float) -> float:
    """The reply that leads to the seat's most valuable share. A lie is a multiple of `step`."""
    pending = playout.run(seat, stop=True)
    index = (
        next((k for k, each in enumerate(pending) if _same(each, query)), None)
        if isinstance(pending, list)
        else None
    )
    if index is None:  # a question after the division, or play has not gone as this seat supposed
        return playout.reply(seat, query)
    reply = _Search(playout, seat, step).best(cast(list[Query], pending))[index]
    return rounded(query, reply)


class _Search:
    def __init__(self, playout: Playout, seat: int, step: float) -> None:
        self._playout, self._seat, self._step = playout, seat, step
        seats = len(playout.valuations)
        self._few = seats <= 3
        # How many of its own later turns are searched too. After those the seat is taken to be truthful.
        self._turns = 3 if self._few else 1 if seats <= 6 else 0

    def best(self, queries: list[Query]) -> Replies:
        values: dict[Replies, float] = {}

        def value(replies: Replies) -> float:
            if replies not in values:
                values[replies] = self._value(dict(zip(queries, replies, strict=True)), self._turns)
            return values[replies]

        candidates = list(self._candidates(queries))
        first = queries[0]
        to_a_tie = isinstance(first, Trim) and first.value is None
        if len(queries) > 1 or to_a_tie or (isinstance(first, Mark) and not self._few):
            starts = sorted({*candidates, *self._coarse(queries)}, key=lambda each: (-value(each), each))
            candidates += [self._refined(queries, start, value) for start in starts[:_STARTS]]
        most = max(map(value, candidates))
        return next(each for each in candidates if value(each) >= most - _BETTER)

    def _value(self, plan: dict[Query, float], turns: int) -> float:
        outcome = self._playout.run(self._seat, plan, stop=turns > 0)
        if isinstance(outcome, Division):
            return self._playout.worth(self._seat, outcome)
        plans = (plan | dict(zip(outcome, each, strict=True)) for each in self._candidates(outcome))
        return max(self._value(each, turns - 1) for each in plans)

    def _candidates(self, queries: list[Query]) -> Iterator[Replies]:
        """The truthful replies come first."""
        return product(*(dict.fromkeys(self._worth_trying(query)) for query in queries))

    def _worth_trying(self, query: Query) -> Iterator[float]:
        yield self._playout.reply(self._seat, query)
        if isinstance(query, Choose):
            yield from range(len(query.pieces))
            return
        points = [end for _, end in query.pieces] if isinstance(query, Trim) else []
        for k, valuation in enumerate(self._playout.valuations):
            if k != self._seat:
                point = truthful(valuation, query)
                # Cake that the other seat does not want can be added for nothing.
                points += [point, valuation.cut(point, _BETTER) if point < 1 else point]
        for point in points:
            steps = point / self._step
            for count in (ceil(steps - _SAME) - 1, floor(steps + _SAME), floor(steps + _SAME) + 1):
                yield self._legal(query, count * self._step)
        yield self._legal(query, PASS)

    def _coarse(self, queries: list[Query]) -> Iterator[Replies]:
        count, (start, end) = _COARSE[len(queries)], _extent(queries[0])
        points = [self._legal(queries[0], start + (end - start) * k / count) for k in range(count + 1)]
        return (each for each in product(points, repeat=len(queries)) if list(each) == sorted(each))

    def _refined(self, queries: list[Query], replies: Replies, value: Callable[[Replies], float]) -> Replies:
        """A pattern search, whose stride halves down to one step."""
        start, end = _extent(queries[0])
        stride = max(round((end - start) / _COARSE[len(queries)] / self._step), 1)
        while stride:
            around = (
                [self._legal(query, reply + k * stride * self._step) for k in (-2, -1, 0, 1, 2)]
                for query, reply in zip(queries, replies, strict=True)
            )
            nearby = max(product(*around), key=value)
            replies, stride = (
                (nearby, stride) if value(nearby) > value(replies) + _BETTER else (replies, stride // 2)
            )
        return replies

    def _legal(self, query: Query, x: float) -> float:
        start, end = _extent(query)
        x = min(max(on_grid(x, self._step), start), end)
        return rounded(query, x) if isinstance(query, Trim) else x


def _extent(query: Query) -> tuple[float, float]:
    return query.start, 1.0 if isinstance(query, Cut) else query.end


def _is_open(query: Query) -> bool:
    """Whether there is anything to decide. A session does not ask otherwise."""
    start, end = _extent(query)
    return start < end and not isinstance(query, Eval)


def _same(a: Query, b: Query) -> bool:
    return type(a) is type(b) and _close(astuple(a), astuple(b))


def _close(a: Any, b: Any) -> bool:
    if isinstance(a, tuple):
        return len(a) == len(b) and all(map(_close, a, b))
    return bool(a == b or (a is not None and b is not None and abs(a - b) <= _SAME))
