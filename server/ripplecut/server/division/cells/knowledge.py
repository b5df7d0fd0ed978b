"""What one seat's values of the places say. They are bound by one fact alone: they add up to 1.

So an answer is checked against a running total. The general constraints would take time that grows with
the square of the places, whenever these are answered out of order.
"""

from collections.abc import Iterable
from itertools import accumulate, pairwise
from math import fsum

from ..knowledge import NOISE_LEVELS, Answer, Knowledge
from ..queries import Eval, Manner, Query
from ..shares import place_edge


class CellKnowledge(Knowledge):
    """It takes only evals of single places, and knows the value of any run of places."""

    def __init__(self, places: int, manner: Manner | float = 0.0, answers: Iterable[Answer] = ()) -> None:
        self.places = places
        super().__init__(manner, answers)

    def relearn(self, manner: Manner | float, answers: Iterable[Answer]) -> None:
        self._total = self._least = 0.0
        """The sum of the values as stated, and with each rounded down as far as it may be."""
        super().relearn(manner, answers)

    def learn(self, answer: Answer, insist: bool = False) -> list[int] | None:
        half, count = self.manner.value_step / 2, len(self.answers) + 1
        total, least = self._total + answer.reply, self._least + max(answer.reply - half, 0.0)
        excess = max(least - 1, 1 - total - count * half if count == self.places else 0.0)
        noise = next((level for level in NOISE_LEVELS if excess <= count * level), None)
        if noise is None and not insist:
            return [each.id for each in self.answers if each.reply or least <= 1]
        self._replies[answer.query] = answer.reply
        if noise is None:
            self.contradictions.append(answer)
            return []
        self.answers.append(answer)
        self._total, self._least, self.noise = total, least, max(noise, self.noise)
        return None

    def recall(self, query: Query) -> float | None:
        if (reply := self._replies.get(query)) is not None or not isinstance(query, Eval):
            return reply
        first, end = place_edge(query.start, self.places), place_edge(query.end, self.places)
        if first is None or end is None:
            return None
        values = [self.stated(k / self.places, (k + 1) / self.places) for k in range(first, end)]
        return None if None in values else min(fsum(value or 0.0 for value in values), 1.0)

    def bounds(self, start: float, end: float) -> tuple[float, float]:
        half, count = self.manner.value_step / 2, len(self.answers)
        if (value := self.value(start, end)) is not None:
            slack = half * round((end - start) * self.places)
            return max(value - slack, 0.0), min(value + slack, 1.0)
        least = 1 - self._total - count * half if count == self.places - 1 else 0.0
        return max(least, 0.0), max(1 - self._least, 0.0)

    def curve(self) -> tuple[list[float], list[float]]:
        """What is left is spread evenly over the places without a value."""
        points = [k / self.places for k in range(self.places + 1)]
        values = [self.stated(*piece) for piece in pairwise(points)]
        even = max(1 - self._total, 0.0) / max(values.count(None), 1)
        return points, [0.0, *accumulate(even if value is None else value for value in values)]
