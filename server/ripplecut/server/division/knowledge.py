"""What one seat's answers say about its valuation: what they fix, what they bound, what they rule out."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from math import ceil, floor, nextafter, ulp
from typing import NamedTuple

from .constraints import Conflict, Constraints, Limit
from .queries import Cut, Eval, Piece, Query

NOISE_LEVELS = (1e-14, 1e-12, 1e-10, 1e-8, 1e-6)
"""Errors that an answer may carry besides rounding. A seat is held to the first level that fits."""

_STEEPEST_NOISE = 0.01
_NEARLY = 1e-9
_WORTHLESS = 4e-15


class Answer(NamedTuple):
    """A query with its reply: a value for an eval, a point for a cut."""

    id: int
    query: Query
    reply: float


class Derived(Answer):
    """A value that a seat has added up from rounded ones. It has all their errors, so it bounds nothing."""

    __slots__ = ()


def may_mean_none(cut: Cut, point: float) -> bool:
    """Whether a point may be "not enough cake" from a seat whose search stopped just short of 1."""
    return point == 1 or (cut.start > 0 and point >= 1 - _NEARLY)


def _span(answer: Answer) -> tuple[float, float]:
    """The end and the value of the piece that an answer is about."""
    query = answer.query
    return (query.end, answer.reply) if isinstance(query, Eval) else (answer.reply, query.value)


class Knowledge:
    """One seat's answers so far. Only IEEE arithmetic is used, so every machine concludes the same."""

    def __init__(self, resolution: float = 0.0, answers: Iterable[Answer] = ()) -> None:
        self.relearn(resolution, answers)

    def relearn(self, resolution: float, answers: Iterable[Answer]) -> None:
        """Forget everything and take in these answers, keeping any contradictions."""
        self.resolution = resolution
        self.answers: list[Answer] = []
        """The answers that fit together."""
        self.contradictions: list[Answer] = []
        """Answers that were kept although they contradict those. They bound nothing."""
        self.noise = NOISE_LEVELS[0]
        self._constraints = Constraints()
        self._replies: dict[Query, float] = {}
        # Points whose differences in F an exact seat has fixed share one dictionary of offsets.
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
        if conflict is None or self._excuse(answer, conflict):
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
        if query.value <= 0 or query.start >= 1:
            return query.start
        rest = self._fixed(query.start, 1.0)
        margin = self.resolution + NOISE_LEVELS[-1]
        return 1.0 if query.value > (1.0 if rest is None else rest) + margin else None

    def value(self, start: float, end: float) -> float | None:
        """The value of [start, end] as the seat has stated it, or None if that is still open."""
        return self.recall(Eval(start, end))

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
        """The fewest pieces between `points` to ask about, so that `values` knows them all."""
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
            least, hair = 0.0, -1e-9
        else:
            low, high = self._cut_range(query)
            least, hair = query.start, 1e-9  # a cut's range is open at both ends
        if step := self.resolution:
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

    def anchors(self) -> dict[float, float]:
        """F at every point where an exact seat's answers fix it."""
        return dict(self._offsets[0.0])

    def _may_be_a_sum(self, answer: Answer) -> bool:
        """Whether rounded answers mention both ends of the piece, and leave room for its value."""
        query = answer.query
        if not (self.resolution and isinstance(query, Eval)):
            return False
        low, high = self.allowed(query)
        return {query.start, query.end} <= set(self._constraints.points) and low <= answer.reply <= high

    def _cut_range(self, cut: Cut) -> tuple[float, float]:
        points = self._constraints.points
        least, most = self._constraints.envelope(cut.start)
        slack = self.resolution / 2 + self.noise
        reached = next((k for k, rise in enumerate(most) if rise >= cut.value - slack), None)
        passed = next((k for k, rise in enumerate(least) if rise > cut.value + slack), None)
        # The point lies strictly between the last one that falls short and the first that goes too far.
        low = 1.0 if reached is None else nextafter(max(points[max(reached - 1, 0)], cut.start), 1)
        return low, 1.0 if passed is None else max(nextafter(points[passed], 0), low)

    def _constrain(self, constraints: Constraints, answer: Answer, noise: float) -> Conflict | None:
        return constraints.add(self._limits(answer, noise), answer.id, self.resolution / 2 + noise)

    def _limits(self, answer: Answer, noise: float) -> list[Limit]:
        query, half = answer.query, self.resolution / 2
        start, slack = query.start, half + noise
        if isinstance(query, Eval):
            return [(start, query.end, answer.reply + slack), (query.end, start, slack - answer.reply)]
        # A rounded point lies within half a step of the true one; 1 may mean "not enough cake".
        reach = half and half + noise
        limits = [(start, max(answer.reply - reach, start), query.value + slack)]
        if answer.reply + reach < 1 and not may_mean_none(query, answer.reply):
            limits.append((answer.reply + reach, start, slack - query.value))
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
        (points, levels), (end, value) = self.curve(), _span(answer)
        curve = dict(zip(points, levels, strict=True))
        curve.setdefault(end, levels[bisect_left(points, answer.query.start)] + value)
        return max(abs(curve[y] - curve[x]) / (y - x) for x, y in pairwise(sorted(curve)))

    def _between_floats(self, answer: Answer) -> bool:
        """Whether a cut falls between two neighbouring floats, so that no reply could have fitted."""
        if self.resolution or isinstance(answer.query, Eval):
            return False
        low, high = self._cut_range(answer.query)
        return low == high < 1 and abs(answer.reply - low) <= 2 * ulp(low)

    def _link(self, answer: Answer) -> None:
        query, start = answer.query, answer.query.start
        if self.resolution or (isinstance(query, Cut) and may_mean_none(query, answer.reply)):
            return
        end, value = _span(answer)
        for x in (start, end):
            self._adopt(x)
        kept, merged = self._offsets[start], self._offsets[end]
        if kept is merged:
            return
        shift = kept[start] + value - merged[end]
        if 0.0 in merged or (0.0 not in kept and len(merged) > len(kept)):
            kept, merged, shift = merged, kept, -shift
        for x, offset in merged.items():
            kept[x] = offset + shift
            self._offsets[x] = kept

    def _adopt(self, x: float) -> None:
        if x not in self._offsets:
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
        if high - low > self.resolution * (1 + 1e-6):
            return None
        return low if low == 0 and high < self.resolution * 0.51 else round((low + high) / 2, 12)
