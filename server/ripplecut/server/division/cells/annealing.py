"""Simulated annealing over allocations that keep the rules.

Each step weighs many random moves at once and makes the best. Envy above a target is penalised, pair by
pair, and a pair's penalty grows for as long as its envy lasts. Energies are in cells of average value.
"""

import numpy as np

from .deadline import Deadline
from .incumbent import Incumbent, Level
from .instance import NOBODY, NOISE, Floats, Ints, appraise
from .moves import Mover, Moves

_MOVES = 1200  # drawn at each step
_GROWTH, _DECAY = 1.08, 0.99  # of a pair's penalty at each step, with envy and without
_PENALTIES = 0.05, 200.0  # the least and the greatest, for a cell's worth of envy
_COLD = 0.004  # the last temperature
_SMALL_SHARE = 0.02  # of a cell: added to each share, so that the logarithm of an empty one is finite


class Annealer:
    def __init__(self, best: Incumbent, level: Level) -> None:
        self.best, self.instance, self.level = best, best.instance, level
        self.mover = Mover(best.instance, best.rng)
        m, self.sign = self.instance.m, -1.0 if self.instance.problem.burden else 1.0
        # NOBODY is seat n. It values nothing, and its pairs have no penalty.
        self.values = np.pad(self.instance.values * m, ((0, 1), (0, 0)))
        self.totals = np.pad(np.cumsum(self.values, axis=1), ((0, 0), (1, 0))).T.copy()
        self.weights = np.append(self.instance.weights, 0)
        self.scale = self.sign * np.pad(self.instance.scale, (0, 1))
        self.pairs = np.pad(1 - np.eye(self.instance.n), (0, 1))

    def run(self, start: Ints, steps: int, heat: float, ambition: float, deadline: Deadline) -> None:
        """Cool from `heat`, and offer what is met to the incumbent. Stops when the level is proved.

        The target for envy is `ambition` of the way from the incumbent's to its lower bound.
        """
        best, n, level = self.best, self.instance.n, self.level
        owners, penalties = start % (n + 1), self.pairs * 1.0
        per_cell_left = 1.0 if level == Level.UNALLOCATED else 1e9
        per_piece, per_loss = (0.3, 30.0) if level == Level.PIECES else (1e-3, 1.0)
        weight = 0.01 if level == Level.UNALLOCATED else 1.0
        seen = None
        seconds = deadline.left + NOISE
        for step in range(steps):
            # On a slow machine it cools by the clock, so that it still ends cold.
            temperature = heat * (_COLD / heat) ** max(step / steps, 1 - deadline.left / seconds)
            if seen is None:
                worth, dearest = seen = appraise(self.values, owners)
                envy = worth * self.scale - self.sign * worth.diagonal()[:, None]
                one_cell = dearest * self.scale if self.sign > 0 else dearest.diagonal()[:, None]
                self._offer(owners, worth, envy, one_cell)
            if deadline.passed or best.proved(level):
                return
            excess = envy - self._allowed(one_cell, ambition)
            envious = excess > NOISE
            penalties = np.clip(penalties * np.where(envious, _GROWTH, _DECAY), *_PENALTIES) * self.pairs
            moves, added = self.mover.draw(owners, _MOVES, self._cells(owners, envious * penalties))
            if not len(added):
                continue
            loss, penalty = self._changes(moves, worth, excess, penalties)
            left = ((moves.ends - moves.starts) * (moves.seats[1:] == n)).T @ (-1, 1)
            energy = weight * (per_loss * loss + penalty) + per_piece * added + per_cell_left * left
            energy -= temperature * best.rng.gumbel(size=len(energy))
            if self._make(moves, energy, owners):
                seen = None

    def _make(self, moves: Moves, energy: Floats, owners: Ints) -> bool:
        """Make the best move if it lowers the energy, and any others that do and involve other seats."""
        busy: set[int] = set()
        chosen = np.argsort(energy)[: min((energy < 0).sum(), self.instance.n)]
        # Moves that change the seats' counts share the spare cells, so only the first may.
        alone = self.instance.problem.balanced & ~moves.where(chosen).keep_counts()
        for k, seats, first_only in zip(chosen, moves.seats[:, chosen].T.tolist(), alone, strict=True):
            if busy.isdisjoint(seats) and not (busy and first_only):
                moves.apply(k, owners)
                busy.update(seats)
        return bool(busy)

    def _offer(self, owners: Ints, worth: Floats, envy: Floats, one_cell: Floats) -> None:
        """Scoring an allocation takes as long as a step, so most are ruled out from what is at hand."""
        best, n, m = self.best, self.instance.n, self.instance.m
        gap, most = ((envy - one_cell) * self.pairs).max() / m, (envy * self.pairs).max() / m
        score = (owners == n).sum(), gap, most, best.loss(worth.diagonal()[:n] / m)
        for mine, theirs in zip(score, best.score, strict=False):
            if mine > theirs + NOISE:
                return
            if mine < theirs - NOISE:
                break
        best.offer(np.where(owners == n, NOBODY, owners))

    def _allowed(self, one_cell: Floats, ambition: float) -> Floats:
        """The envy that each pair may have without a penalty."""
        best, level = self.best, self.level
        target = best.score[: Level.LOSS].copy()
        if level <= Level.GAP:
            target[Level.GAP] -= ambition * (target[Level.GAP] - best.floor[Level.GAP])
            target[Level.ENVY] = 0 if ambition == 1 else np.inf
        elif level == Level.ENVY:
            target[Level.ENVY] -= ambition * (target[Level.ENVY] - best.floor[Level.ENVY])
        target *= self.instance.m
        return np.asarray(np.minimum(target[Level.ENVY], target[Level.GAP] + one_cell))

    def _cells(self, owners: Ints, pressure: Floats) -> Ints:
        """Where to take from: anywhere, but more often from the shares that are too good or too costly."""
        urgent = pressure.sum(0 if self.sign > 0 else 1) if self.level else np.eye(len(pressure))[-1]
        cells = np.flatnonzero(urgent[owners] >= 0.5 * urgent.max())
        every = np.arange(len(owners))
        return np.concatenate((every, np.resize(cells, len(owners)))) if len(cells) else every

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
