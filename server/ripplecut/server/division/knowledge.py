"""What one seat's answers say about its valuation: what they fix, what they bound, what they rule out.

Write F(x) for the seat's value of [0, x]. Every answer says something of a difference F(b) - F(a), and is
kept in two ways:

- As limits on that difference, which allow for rounding (`constraints.py`). These give the bounds on any
  piece's value, and show when an answer contradicts earlier ones.
- For a seat that does not round, also as a link between a and b. Points that are linked, directly or through
  others, form a group in which every difference is known exactly, so no query about them need be sent.

A move gives no number, only comparisons of pieces (`comparisons.py`).
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from math import ceil, floor, inf, nextafter, ulp
from typing import NamedTuple

from . import comparisons
from .constraints import Conflict, Constraints, Limit
from .queries import PASS, Choose, Cut, Eval, Manner, Mark, Move, Piece, Query, Trim

NOISE_LEVELS = (1e-14, 1e-12, 1e-10, 1e-8, 1e-6)
"""Errors that an answer may carry besides rounding. A seat is held to the first level that fits."""

_STEEPEST_NOISE = 0.01  # the most error that a steep density can excuse
_NEARLY = 1e-9  # a seat that cuts by bisection may stop this far short of 1
_WORTHLESS = 4e-15  # a piece worth no more than this counts as worth nothing


class Answer(NamedTuple):
    """A query with its reply: a value for an eval, an index for a choice, and otherwise a point."""

    id: int
    query: Query
    reply: float


class Derived(Answer):
    """A value that a seat has added up from rounded ones. It has all their errors, so it bounds nothing."""

    __slots__ = ()


def may_mean_none(cut: Cut, point: float) -> bool:
    """Whether a point may be "not enough cake" from a seat whose search stopped just short of 1."""
    return point == 1 or (cut.start > 0 and point >= 1 - _NEARLY)


def _span(query: Eval | Cut, reply: float) -> tuple[float, float]:
    """The end and the value of the piece that an answer is about."""
    return (query.end, reply) if isinstance(query, Eval) else (reply, query.value)


class Knowledge:
    """One seat's answers so far. Only IEEE arithmetic is used, so every machine concludes the same."""

    def __init__(self, manner: Manner | float = 0.0, answers: Iterable[Answer] = ()) -> None:
        self.relearn(manner, answers)

    def relearn(self, manner: Manner | float, answers: Iterable[Answer]) -> None:
        """Forget everything and take in these answers, keeping any contradictions."""
        self.manner = manner if isinstance(manner, Manner) else Manner.of(manner)
        self.resolution = max(self.manner.value_step, self.manner.position_step)
        """The coarser of the two steps, which is safe to assume for both."""
        self.cases: dict[int, list[comparisons.Case]] = {}
        """What each move among the answers shows, by its id."""
        self.answers: list[Answer] = []
        """The answers that fit together."""
        self.contradictions: list[Answer] = []
        """Answers that were kept although they contradict those. They bound nothing."""
        self.noise = NOISE_LEVELS[0]
        self._constraints = Constraints()
        self._replies: dict[Query, float] = {}
        # Each point's group, as F at each of its points less a constant. In the group of 0 it is F itself.
        ends = {0.0: 0.0, 1.0: 1.0}
        self._offsets: dict[float, dict[float, float]] = {0.0: ends, 1.0: ends}
        for answer in answers:
            self.learn(answer, insist=True)

    def learn(self, answer: Answer, insist: bool = False) -> list[int] | None:
        """Take in an answer. If no valuation fits it, return the ids of the answers it conflicts with.

        A conflicting answer changes nothing, unless `insist` keeps it among the `contradictions`.
        """
        if isinstance(answer, Derived) and self._may_be_a_sum(answer):
            self._replies[answer.query] = answer.reply
            return None
        conflict = self._constrain(self._constraints, answer, self.noise)
        if conflict is None and (self.cases or isinstance(answer.query, Move)):
            conflict = self._against_moves(answer)
        if conflict is None or self._excuse(answer, conflict):
            if isinstance(answer.query, Move):
                self.cases[answer.id] = self._cases(answer.query, answer.reply)
            self.answers.append(answer)
            self._replies[answer.query] = answer.reply
            self._link(answer)
            return None
        forced = self._between_floats(answer)
        if insist or forced:
            self.contradictions.append(answer)
            self._replies[answer.query] = answer.reply
        return None if forced else conflict.labels

    def recall(self, query: Query) -> float | None:
        """The reply to a query if earlier answers fix it, so that it need not be asked."""
        if (reply := self._replies.get(query)) is not None:
            return reply
        if isinstance(query, Eval):
            return self._fixed(query.start, query.end)
        if not isinstance(query, Cut):
            no_cake = {Mark: query.start, Trim: PASS, Choose: 0}[type(query)]
            return no_cake if query.start >= query.end else None
        if query.value <= 0 or query.start >= 1:
            return query.start
        rest = self._fixed(query.start, 1.0)
        margin = self.resolution + NOISE_LEVELS[-1]
        return 1.0 if query.value > (1.0 if rest is None else rest) + margin else None

    def value(self, start: float, end: float) -> float | None:
        """The value of [start, end] as the seat has stated it, or None if that is still open."""
        return self.recall(Eval(start, end))

    def has_answered(self, query: Query) -> bool:
        return query in self._replies

    def at_its_word(self, start: float, end: float) -> tuple[float, bool]:
        """The least that a piece is worth if no answer was rounded, and whether they fix that value.

        No certificate can rest on this. A rounded cut may be half a step from the true one, and that sliver
        of cake could be worth anything.
        """
        if (value := self.value(start, end)) is not None:
            return value, True
        exact = Knowledge(0.0, self.answers) if self.resolution else self
        value = exact.value(start, end)
        return (exact.bounds(start, end)[0], False) if value is None else (value, True)

    def limits(self) -> list[Limit]:
        """All that is known, apart from `cases`."""
        return self._constraints.limits()

    def stated(self, start: float, end: float) -> float | None:
        """The seat's reply about just this piece, if it gave one."""
        return self._replies.get(Eval(start, end))

    def values(self, points: Sequence[float]) -> list[float | None]:
        """The stated value of each piece between `points`, which run from 0 to 1."""
        values = [self.value(start, end) for start, end in pairwise(points)]
        if values.count(None) == 1:
            rest = 1.0
            for value in values:
                rest -= value or 0.0
            values[values.index(None)] = max(rest, 0.0)
        return values

    def missing(self, points: Sequence[float]) -> list[Piece]:
        """The fewest pieces between `points` to ask about, so that `values` knows them all.

        Asking about a piece links its two ends. So a piece is needed only if its ends are not linked yet,
        by earlier answers or by the pieces chosen before it. `parent` is a union-find over the groups.
        """
        parent: dict[float, float] = {1.0: 0.0}

        def join(start: float, end: float) -> bool:
            roots = []
            for x in (start, end):
                x = next(iter(self._offsets[x])) if x in self._offsets else x
                while x in parent:
                    x = parent[x]
                roots.append(x)
            if roots[0] != roots[1]:
                parent[max(roots)] = min(roots)
            return roots[0] != roots[1]

        unknown = []
        for piece, value in zip(pairwise(points), self.values(points), strict=True):
            if value is None:
                unknown.append(piece)
            else:
                join(*piece)
        # Contradictions can leave values open that the links seem to fix.
        return [piece for piece in unknown if join(*piece)] or unknown[:-1]

    def bounds(self, start: float, end: float) -> tuple[float, float]:
        """The least and the most that [start, end] can truly be worth, rounding included."""
        if start >= end:
            return 0.0, 0.0
        if self.noise == NOISE_LEVELS[0] and (value := self._linked(start, end)) is not None:
            return value, value
        return self._constraints.bounds(start, end)

    def allowed(self, query: Query) -> tuple[float, float]:
        """The range of replies that would fit the earlier answers, on the seat's grid if it has one."""
        if isinstance(query, Eval):
            low, high = self.bounds(query.start, query.end)
            least, hair, step = 0.0, -1e-9, self.manner.value_step
        elif isinstance(query, Cut):
            low, high = self._cut_range(query)
            least, hair = query.start, 1e-9  # a cut's range is open at both ends
            step = self.manner.position_step
        else:
            return (0, len(query.pieces) - 1) if isinstance(query, Choose) else (query.start, query.end)
        if step:
            first, last = ceil(low / step - 0.5 + hair), floor(high / step + 0.5 - hair)
            low, high = round(min(first, last) * step, 12), round(last * step, 12)
        return min(max(low, least), 1.0), min(max(high, least), 1.0)

    def envelope(self) -> tuple[list[float], list[float], list[float]]:
        """The points that the answers mention, and the least and the most that F can be at each."""
        points, anchored = list(self._constraints.points), self._offsets[0.0]
        if len(anchored) == len(points) and not self.resolution:
            levels = [min(max(anchored[x], 0.0), 1.0) for x in points]
            return points, levels, levels
        return points, *self._constraints.envelope(0.0)

    def curve(self) -> tuple[list[float], list[float]]:
        """Points on one cumulative curve that fits the answers, midway wherever they leave room."""
        points, least, most = self.envelope()
        anchored = self._offsets[0.0]
        levels = (anchored.get(x, (low + high) / 2) for x, low, high in zip(points, least, most, strict=True))
        return points, list(accumulate((min(level, 1.0) for level in levels), max))

    def _may_be_a_sum(self, answer: Answer) -> bool:
        """Whether rounded answers mention both ends of the piece, and leave room for its value."""
        query = answer.query
        if not (self.resolution and isinstance(query, Eval)):
            return False
        low, high = self.allowed(query)
        return {query.start, query.end} <= set(self._constraints.points) and low <= answer.reply <= high

    def _cut_range(self, cut: Cut) -> tuple[float, float]:
        """The leftmost and the rightmost point at which the earlier answers let this cut fall."""
        points = self._constraints.points
        least, most = self._constraints.envelope(cut.start)
        slack = self.manner.value_step / 2 + self.noise
        reached = next((k for k, rise in enumerate(most) if rise >= cut.value - slack), None)
        passed = next((k for k, rise in enumerate(least) if rise > cut.value + slack), None)
        # The point lies strictly between the last one that falls short and the first that goes too far.
        low = 1.0 if reached is None else nextafter(max(points[max(reached - 1, 0)], cut.start), 1)
        return low, 1.0 if passed is None else max(nextafter(points[passed], 0), low)

    def _constrain(self, constraints: Constraints, answer: Answer, noise: float) -> Conflict | None:
        id, query, reply = answer
        if not isinstance(query, Move):
            return constraints.add(self._limits(query, reply, noise), id, self.manner.value_step / 2 + noise)
        # Which of several cases holds is left to `certificate/revealed.py`.
        case, *others = self._cases(query, reply)
        limits = [limit for each in case for limit in each.limits(constraints, noise) if not others]
        return constraints.add(limits, id, noise)

    def _cases(self, move: Move, reply: float) -> list[comparisons.Case]:
        return comparisons.cases(move, reply, self.manner.position_step / 2)

    def _against_moves(self, answer: Answer) -> Conflict | None:
        """If the answer just added rules out every case of a move, take it out again, and say so."""
        moves = self.cases | (
            {answer.id: self._cases(answer.query, answer.reply)} if isinstance(answer.query, Move) else {}
        )
        for id, cases in moves.items():
            excess = min(max(each.excess(self._constraints, self.noise) for each in case) for case in cases)
            if excess > NOISE_LEVELS[-1]:
                self._constraints = Constraints()
                for each in self.answers:
                    self._constrain(self._constraints, each, self.noise)
                return Conflict([each.id for each in self.answers if id in (each.id, answer.id)], inf)
        return None

    def _limits(self, query: Eval | Cut, reply: float, noise: float) -> list[Limit]:
        start, slack = query.start, self.manner.value_step / 2 + noise
        if isinstance(query, Eval):
            return [(start, query.end, reply + slack), (query.end, start, slack - reply)]
        # A rounded point lies within half a step of the true one; 1 may mean "not enough cake".
        half = self.manner.position_step / 2
        reach = half and half + noise
        limits = [(start, max(reply - reach, start), query.value + slack)]
        if reply + reach < 1 and not may_mean_none(query, reply):
            limits.append((reply + reach, start, slack - query.value))
        return limits

    def _excuse(self, answer: Answer, conflict: Conflict) -> bool:
        """Move to a higher noise level if floating-point error explains the conflict."""
        answers = (*self.answers, answer)
        # Where a density is steep enough, the step from one float to the next is worth more than any level.
        float_step = 0 if self.resolution else min(self._steepness(answer) * 8 * ulp(1.0), _STEEPEST_NOISE)
        levels = [noise for noise in sorted({*NOISE_LEVELS, float_step}) if noise > self.noise]
        if not levels or conflict.excess > levels[-1] * (len(conflict.labels) + 1):
            return False
        for noise in levels:
            trial = Constraints()
            if not any(self._constrain(trial, each, noise) for each in answers):
                self._constraints, self.noise = trial, noise
                return True
        return False

    def _steepness(self, answer: Answer) -> float:
        """The greatest mean density between neighbouring points, if this answer is true."""
        points, levels = self.curve()
        curve = dict(zip(points, levels, strict=True))
        if not isinstance(answer.query, Move):
            end, value = _span(answer.query, answer.reply)
            curve.setdefault(end, levels[bisect_left(points, answer.query.start)] + value)
        return max(abs(curve[y] - curve[x]) / (y - x) for x, y in pairwise(sorted(curve)))

    def _between_floats(self, answer: Answer) -> bool:
        """Whether a cut falls between two neighbouring floats, so that no reply could have fitted."""
        if self.resolution or not isinstance(answer.query, Cut):
            return False
        low, high = self._cut_range(answer.query)
        return low == high < 1 and abs(answer.reply - low) <= 2 * ulp(low)

    def _link(self, answer: Answer) -> None:
        """If an answer fixes the difference between two points exactly, merge their groups."""
        query = self._as_cut(answer.query, answer.reply) if isinstance(answer.query, Move) else answer.query
        if (
            self.resolution
            or query is None
            or (isinstance(query, Cut) and may_mean_none(query, answer.reply))
        ):
            return
        start, (end, value) = query.start, _span(query, answer.reply)
        for x in (start, end):
            if x not in self._offsets:
                self._adopt(x)
        kept, merged = self._offsets[start], self._offsets[end]
        if kept is merged:
            return
        shift = kept[start] + value - merged[end]
        # The group of 0 is never shifted, so that it stays F. Otherwise the smaller one is, for speed.
        if 0.0 in merged or (0.0 not in kept and len(merged) > len(kept)):
            kept, merged, shift = merged, kept, -shift
        for x, offset in merged.items():
            kept[x] = offset + shift
            self._offsets[x] = kept

    def _as_cut(self, move: Move, reply: float) -> Cut | None:
        """The cut that has the same reply, where the value that the move aims at is known."""
        if isinstance(move, Mark) and (worth := self._linked(move.start, move.end)) is not None:
            return Cut(move.start, worth * move.part[0] / move.part[1])
        return (
            Cut(move.start, move.value) if isinstance(move, Trim) and move.value and reply != PASS else None
        )

    def _adopt(self, x: float) -> None:
        """Put a new point in its twin's group, or else in a group of its own."""
        twin = self._twin(x)
        self._offsets[x] = offsets = self._offsets.get(twin, {})
        offsets[x] = offsets.get(twin, 0.0)

    def _twin(self, x: float) -> float:
        """A known point at the same level as x, if x lies in a stretch known to be worthless; else x."""
        if x in self._offsets:
            return x
        points = self._constraints.points
        k = bisect_left(points, x)
        left, right = points[k - 1], points[k + (points[k] == x)]
        offsets = self._offsets.get(left, {})
        return left if right in offsets and offsets[right] - offsets[left] <= _WORTHLESS else x

    def _linked(self, start: float, end: float) -> float | None:
        start, end = self._twin(start), self._twin(end)
        offsets = self._offsets.get(start, {})
        return min(max(offsets[end] - offsets[start], 0.0), 1.0) if end in offsets else None

    def _fixed(self, start: float, end: float) -> float | None:
        if start >= end:
            return 0.0
        if not self.resolution:
            return self._linked(start, end)
        # Asking again could not narrow a range that is already down to one step.
        low, high = self.bounds(start, end)
        step = self.manner.value_step
        if high - low > step * (1 + 1e-6):
            return None
        return low if low == 0 and high < step * 0.51 else round((low + high) / 2, 12)
