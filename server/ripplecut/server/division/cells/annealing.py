"""Simulated annealing over allocations that keep the rules.

Each step weighs many random moves at once and makes the best. Envy above a target is penalised, pair by
pair, and a pair's penalty grows for as long as its envy lasts. Energies are in places of average value.
"""

import numpy as np

from ..arrays import Floats, Ints
from .deadline import Deadline
from .effects import Effects, Judged
from .incumbent import Incumbent, Level, precedes
from .instance import NOISE, appraise
from .moves import Mover, Moves

_MOVES = 1200  # drawn at each step
_GROWTH, _DECAY = 1.08, 0.99  # of a pair's penalty at each step, with envy and without
_LEAST_PENALTY, _MOST_PENALTY = 0.05, 200.0  # for a place's worth of envy
# House rules seldom allow no envy. Great penalties would then only freeze the shares in a costly shape.
_MOST_UNDER_RULES = 1.0
_COLD = 0.004  # the last temperature
_SMALL_SHARE = 0.02  # of a place: added to each share, so that the logarithm of an empty one is finite
_LENIENT = 4.0  # the weight of a level that may get worse on the way
_DECISIVE = 1e9  # the weight of a level that must not get worse


class Annealer:
    def __init__(self, best: Incumbent, effects: Effects, level: int) -> None:
        self.best, self.instance, self.effects, self.level = best, best.instance, effects, level
        instance, book = self.instance, self.instance.book
        counts_matter = len(book.goals) > 1 or instance.problem.balanced
        self.mover = Mover(instance.layout, best.rng, counts_matter)
        self.sign = -1.0 if instance.problem.burden else 1.0
        # NOBODY is seat n. It values nothing, and its pairs have no penalty.
        self.values = np.pad(instance.values[:, effects.order] * instance.m, ((0, 1), (0, 0)))
        self.totals = np.pad(np.cumsum(self.values, axis=1), ((0, 0), (1, 0))).T.copy()
        self.weights = np.append(instance.weights, 0)
        self.scale = self.sign * np.pad(instance.scale, (0, 1))
        self.pairs = np.pad(instance.compared, (0, 1)) * 1.0
        self.movable = np.flatnonzero(book.allowed[:, effects.order].sum(0) > 1)

    def run(self, start: Ints, steps: int, heat: float, ambition: float, deadline: Deadline) -> None:
        """Cool from `heat`, and offer what is met to the incumbent. Stops when the level is proved.

        The target for envy is `ambition` of the way from the incumbent's to its lower bound.
        """
        best, owners, penalties = self.best, self.effects.for_moves(start), self.pairs.copy()
        # Where the rules are tight, the way to a better count may lead through a worse one before it.
        lenient = self.level < Level.GAP and ambition < 1
        modest = self.level == Level.ENVY and self.instance.problem.rules
        most = _MOST_UNDER_RULES if modest else _MOST_PENALTY
        changed, seconds = True, deadline.left + NOISE
        for step in range(steps if len(self.movable) else 0):
            # On a slow machine it cools by the clock, so that it still ends cold.
            temperature = heat * (_COLD / heat) ** max(step / steps, 1 - deadline.left / seconds)
            if changed:
                worth, dearest = appraise(self.values, owners)
                envy = worth * self.scale - self.sign * worth.diagonal()[:, None]
                one_place = dearest * self.scale if self.sign > 0 else dearest.diagonal()[:, None]
                self._offer(owners, self.effects.start_from(owners), worth, envy, one_place)
            if deadline.passed or best.proved(self.level):
                return
            excess = envy - self._allowed(one_place, ambition)
            envious = excess > NOISE
            penalties = (
                np.clip(penalties * np.where(envious, _GROWTH, _DECAY), _LEAST_PENALTY, most) * self.pairs
            )
            judged = self.effects.judge(
                self.mover.draw(owners, _MOVES, self._places(owners, envious * penalties))
            )
            if not lenient:
                judged = judged.where(judged.counts[: self.level - best.counted.start].max(0, initial=0) <= 0)
            energy = self._energy(judged, lenient, *self._changes(judged.moves, worth, excess, penalties))
            changed = self._make(judged, energy - temperature * best.rng.gumbel(size=len(energy)), owners)

    def _energy(self, judged: Judged, lenient: bool, loss: Floats, penalty: Floats) -> Floats:
        """The level's own goal counts in full, and those after it a little."""
        ahead = np.array(self.best.counted) - self.level
        counts = (
            np.where(ahead < 0, _LENIENT if lenient else _DECISIVE, 0.2 ** ahead.clip(0, 2)) @ judged.counts
        )
        if self.level < Level.GAP:
            return np.asarray(counts + 0.01 * (loss + penalty))
        if self.level < Level.TIES:
            return np.asarray(counts + loss + penalty)
        ties = self.effects.ties(judged.moves)
        if self.best.ties.spread:  # there are many moves that change neither the cost nor the envy
            return np.asarray(counts + ties + _DECISIVE * ((loss > NOISE) | (penalty > NOISE)))
        return np.asarray(counts + 0.3 * ties + 30 * loss + penalty)

    def _make(self, judged: Judged, energy: Floats, owners: Ints) -> bool:
        """Make the best move if it lowers the energy, and any others that do and involve other seats."""
        busy: set[int] = set()
        chosen = np.argsort(energy)[: min((energy < 0).sum(), self.instance.n)]
        for k, seats in zip(chosen, judged.moves.seats[:, chosen].T.tolist(), strict=True):
            if busy.isdisjoint(seats) and not (busy and judged.shared[k]):
                judged.moves.apply(k, owners)
                busy.update(seats)
        return bool(busy)

    def _offer(self, owners: Ints, counts: Floats, worth: Floats, envy: Floats, one_place: Floats) -> None:
        """Scoring an allocation takes as long as a step, so most are ruled out from what is at hand."""
        best, n, m = self.best, self.instance.n, self.instance.m
        gap, most = ((envy - one_place) * self.pairs).max() / m, (envy * self.pairs).max() / m
        score = np.array([*counts, gap, most, best.loss(worth.diagonal()[:n] / m)])
        if not precedes(-score, -best.score):
            best.offer(self.effects.as_usual(owners))

    def _allowed(self, one_place: Floats, ambition: float) -> Floats:
        """The envy that each pair may have without a penalty."""
        best, level = self.best, self.level
        target = best.score.copy()
        if level <= Level.GAP:
            target[Level.GAP] -= ambition * (target[Level.GAP] - best.floor[Level.GAP])
            target[Level.ENVY] = 0 if ambition == 1 else np.inf
        elif level == Level.ENVY:
            target[Level.ENVY] -= ambition * (target[Level.ENVY] - best.floor[Level.ENVY])
        target *= self.instance.m
        return np.asarray(np.minimum(target[Level.ENVY], target[Level.GAP] + one_place))

    def _places(self, owners: Ints, pressure: Floats) -> Ints:
        """Where to take from: anywhere, but more often from the shares that are too good or too costly."""
        covering = self.level == self.best.counted.start
        urgent = np.eye(len(pressure))[-1] if covering else pressure.sum(0 if self.sign > 0 else 1)
        every = self.movable
        places = every[urgent[owners[every]] >= 0.5 * urgent.max()]
        return np.concatenate((every, np.resize(places, len(every)))) if len(places) else every

    def _changes(
        self, moves: Moves, worth: Floats, excess: Floats, penalties: Floats
    ) -> tuple[Floats, Floats]:
        """What each move adds to the loss, and to the penalties for envy."""
        n, rows = self.instance.n, np.arange(moves.seats.shape[1])
        taken, passed = self.totals[moves.ends] - self.totals[moves.starts]
        swap, seats = moves.seats[1] == moves.seats[2], moves.seats.copy()
        seats[2, swap] = n
        shares = np.array([taken - passed, passed * swap[:, None] - taken, passed])  # [party, move, judge]
        own = shares[np.arange(3)[:, None], rows, seats]
        if self.sign > 0:
            gains = np.log1p(own / (worth.diagonal()[seats] + _SMALL_SHARE))
            loss = -self.instance.m * (self.weights[seats] * gains).sum(0)
        else:
            loss = own.sum(0)

        # Only the three parties' rows and columns change. Where they cross, the columns count.
        own *= self.sign
        before, of_parties = np.maximum(excess, 0) * penalties, penalties[seats]
        of_parties[:, rows, seats] = 0
        by_parties = excess[seats]
        by_parties = np.maximum(by_parties - own[..., None], 0) - np.maximum(by_parties, 0)
        shares *= self.scale.T[seats]
        shares += excess.T[seats]
        shares[:, rows, seats] -= own
        np.maximum(shares, 0, out=shares)
        penalty = np.einsum("pkj,pkj->k", shares, penalties.T[seats]) - before.sum(0)[seats].sum(0)
        return loss, penalty + np.einsum("pkj,pkj->k", by_parties, of_parties)
