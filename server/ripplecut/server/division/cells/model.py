"""One level of the search as an integer program: do better on it, and no worse on the levels before.

The program is a relaxation. It has envy rows only for the pairs of seats that have needed them, and the
logarithm is the least of some tangents. So its bound is always true, and where its solution is not, the
next program has the missing rows. Values are in cells of average value, to suit the solver's tolerances.
"""

import numpy as np

from .bounds import usable
from .deadline import Deadline
from .incumbent import Incumbent, Level
from .instance import ENVY_TOLERANCE, NOBODY, NOISE, Floats, Ints, Mask, envy_tables, own_values
from .program import ONE, ZERO, Program, Solution, Term, assignment, limit_counts, piece_starts

_FEW_ENTRIES = 30_000  # envy rows with no more entries than this are all there from the start
_MOST_ENTRIES = 350_000  # in envy rows, for the sake of memory
_TRUSTED_RATIO = 1e3  # of entitlements. Beyond it the solver's tolerances are too coarse for a proof.
_LEAST_TANGENT = 1e-3  # tangents nearer to 0 are too steep for the solver
_NEAR_TANGENT = 0.013  # this near to a tangent, as a part of the value, the logarithm is right to 1e-4
_MOST_SOLUTIONS = 30  # whose tangents are kept
_TANGENTS = np.exp(0.1 * np.sinh(np.arange(-12, 13) / 4))  # times a seat's value, densest around it


class Model:
    def __init__(self, best: Incumbent) -> None:
        self.best, self.instance = best, best.instance
        n, m = self.instance.n, self.instance.m
        self.values, self.usable = self.instance.values * m, usable(self.instance)
        self.watched: Mask = ~np.eye(n, dtype=bool) & (n * n * m <= _FEW_ENTRIES)
        """The pairs with a row for envy."""
        self.watched_beyond: Mask = np.zeros((n, n), bool)
        """The pairs with a row for envy beyond one cell."""
        self._solutions: list[Floats] = []
        """The seats' own values in earlier solutions. The logarithm has tangents there."""
        self._tangents = np.ones((n, 1))
        """Where the last program's tangents touch."""
        self.lessons = 0
        """How many times a solution has shown that rows were missing."""

    def size(self, level: Level) -> int:
        """About how many columns the whole program has."""
        return self.values.size * (2 if self._counts_pieces(level) else 1)

    def _counts_pieces(self, level: Level) -> bool:
        problem = self.instance.problem
        return problem.max_pieces is not None or problem.min_length > 1 or level == Level.PIECES

    def relax(self, level: Level, deadline: Deadline) -> Floats | None:
        """The best allocation if cells could be split, as parts [seat, cell]. It raises the level's floor."""
        while True:
            lessons = self.lessons
            parts, _ = self._solve(level, None, deadline, relaxed=True)
            if parts is None or lessons == self.lessons or self.best.proved(level):
                return parts

    def solve(self, level: Level, allowed: Mask | None, deadline: Deadline) -> bool:
        """Search where seats hold only `allowed` cells, or everywhere. True if nothing is left to find."""
        while True:
            lessons = self.lessons
            _, finished = self._solve(level, allowed, deadline, relaxed=False)
            if not finished or lessons == self.lessons or self.best.proved(level):
                return finished

    def _solve(
        self, level: Level, allowed: Mask | None, deadline: Deadline, relaxed: bool
    ) -> tuple[Floats | None, bool]:
        best, m, program = self.best, self.instance.m, Program()
        if deadline.passed:
            return None, False
        may_leave = np.full(m, best.score[Level.UNALLOCATED] > (~self.usable.any(0)).sum())
        takers = np.vstack([self.usable, may_leave | ~self.usable.any(0)])
        holds = assignment(program, takers if allowed is None else takers & allowed)
        objective = self._build(program, holds, level)
        unit = 1 if level in (Level.UNALLOCATED, Level.PIECES) else m
        gap = 0.4 * unit * best.tolerance(level)
        step = 0.5 if unit == 1 else gap
        solution = program.minimise(
            *objective, deadline=deadline, gap=gap, cutoff=best.score[level] * unit - step, relaxed=relaxed
        )
        parts = None if solution.columns is None else solution.columns[holds[:NOBODY]]
        if allowed is None and self.instance.scale.max() <= _TRUSTED_RATIO:
            self._record(level, solution, unit, relaxed)
        if parts is not None:
            self._learn(level, parts)
        return parts, solution.finished

    def _record(self, level: Level, solution: Solution, unit: int, relaxed: bool) -> None:
        if relaxed and solution.columns is None:
            return  # the incumbent is a solution, so the solver has stopped or erred
        bound = np.ceil(solution.bound - 1e-4) if unit == 1 else solution.bound / unit
        self.best.raise_floor(level, bound)

    def _build(self, program: Program, holds: Ints, level: Level) -> list[Term]:
        """Add the rules and the levels before `level`. Returns that level's objective."""
        instance, score, left, holds = self.instance, self.best.score, holds[NOBODY], holds[:NOBODY]
        if instance.problem.balanced:
            limit_counts(program, holds, *instance.quotas, instance.spare)
        if self._counts_pieces(level):
            (starts,) = piece_starts(program, holds, instance.problem.min_length)
            program.rows((starts, 1), upper=instance.max_pieces)
        if level == Level.UNALLOCATED:
            return [(left, 1)]
        program.rows((left, 1), upper=score[Level.UNALLOCATED])

        own = program.columns(instance.n, upper=np.inf)
        program.rows((holds, self.values), (own[:, None], -1), lower=0, upper=0)
        gap, envy = (
            program.columns(1, upper=(score[k] + NOISE) * instance.m if k < level else np.inf)
            for k in (Level.GAP, Level.ENVY)
        )
        self._limit_gap(program, holds, own, gap)
        if level == Level.GAP:
            return [(gap, 1)]
        program.rows(*self._envy(holds, own, self.watched), (envy, -1), upper=0)
        if level == Level.ENVY:
            return [(envy, 1)]
        loss = [(own, 1.0)] if instance.problem.burden else self._log_loss(program, holds, own)
        if level == Level.LOSS:
            return list(loss)
        program.rows(*loss, upper=(score[Level.LOSS] + NOISE) * instance.m)
        return [(starts, 1)]

    def _envy(self, holds: Ints, own: Ints, pairs: Mask) -> list[Term]:
        """For each pair (i, j), i's envy of j."""
        i, j = np.nonzero(pairs)
        sign, scale = -1 if self.instance.problem.burden else 1, self.instance.scale[i, j, None]
        alike = (self.values[i] == self.values[j]).all(1, keepdims=True)  # then j's own value will do
        theirs = [(holds[j], sign * scale * self.values[i] * ~alike), (own[j, None], sign * scale * alike)]
        return [*theirs, (own[i, None], -sign)]

    def _limit_gap(self, program: Program, holds: Ints, own: Ints, gap: Ints) -> None:
        """A pair may leave out a cell of one value, if the share has a cell of that value."""
        burden, pairs = self.instance.problem.burden, self.watched_beyond
        for i in np.flatnonzero(pairs.any(1)):
            holders = [i] if burden else np.flatnonzero(pairs[i])
            shares = holds[holders]
            sure = (self.values[i] * (shares == ONE)).max(1, keepdims=True)
            open_cells = np.flatnonzero(((shares > ONE) & (self.values[i] > sure)).any(0))
            prices, kinds = np.unique(self.values[i, open_cells], return_inverse=True)
            # [share, value, cell of that value]
            ordered = np.argsort(kinds, kind="stable")
            places = np.arange(len(kinds)) - np.searchsorted(kinds[ordered], kinds[ordered])
            cells = np.full((len(shares), len(prices), places.max(initial=0) + 1), ZERO)
            cells[:, kinds[ordered], places] = shares[:, open_cells[ordered]]
            omitted = program.columns((cells > ONE).any(2) & (prices > sure))
            program.rows((omitted[omitted > ONE, None], 1), (cells[omitted > ONE], -1), upper=0)
            program.rows((omitted, 1), upper=1)
            scale = 1 if burden else self.instance.scale[i, holders, None]
            envy = self._envy(holds, own, pairs & (np.arange(len(pairs)) == i)[:, None])
            one_cell: list[Term] = [(omitted, -scale * (prices - sure)), ([ONE], -scale * sure)]
            program.rows(*envy, *one_cell, (gap, -1), upper=0)

    def _log_loss(self, program: Program, holds: Ints, own: Ints) -> list[Term]:
        best, n, m = self.best, self.instance.n, self.instance.m
        now = own_values(self.instance, best.owners)
        least = np.where(self.values > 0, self.values, m).min(1, keepdims=True).clip(_LEAST_TANGENT)
        spread = least * (m / least) ** np.linspace(0, 1, 12)
        self._tangents = np.c_[spread, m * now[:, None] * _TANGENTS, *self._solutions].clip(least)
        points = self._tangents[..., None]
        logs = program.columns(n, -np.inf, np.inf)
        program.rows(
            (logs[:, None, None], 1), (own[:, None, None], -1 / points), upper=np.log(points[..., 0] / m) - 1
        )
        # At 0 the tangents give a finite logarithm. A seat that gets nothing pays the rest.
        empty = program.columns(np.full(n, now.min() == 0), integer=True)
        program.rows((holds, self.values > 0), (empty[:, None], 1), lower=1)
        rest = np.log(least[:, 0] / m) - 1 - best.log_of_nothing
        return [(logs, -m * self.instance.weights), (empty, m * self.instance.weights * rest)]

    def _learn(self, level: Level, parts: Floats) -> None:
        """Offer a solution to the incumbent, and note the rows that would have kept it honest."""
        best, instance = self.best, self.instance
        whole = bool(np.abs(parts - parts.round()).max() < 1e-5)
        owners = np.where(parts.max(0) > 0.5, parts.argmax(0), NOBODY)
        best.offer(owners)
        if level == Level.UNALLOCATED:
            return
        worth = instance.values @ parts.T
        envy = (worth * instance.scale - worth.diagonal()[:, None]) * (-1 if instance.problem.burden else 1)
        if whole:
            beyond = envy_tables(instance, owners)[1]
            self._watch(self.watched_beyond, beyond, self._limit(Level.GAP, level))
        if level >= Level.ENVY:
            self._watch(self.watched, envy, self._limit(Level.ENVY, level))
        if not instance.problem.burden and (level == Level.LOSS or (level == Level.PIECES and whole)):
            own = (worth.diagonal() * instance.m).clip(self._tangents.min(1))
            distance = np.abs(np.log(self._tangents / own[:, None])).min(1)
            if distance.max() > (_NEAR_TANGENT if level == Level.LOSS else 1e-6):
                self._solutions = [*self._solutions[-_MOST_SOLUTIONS:], own]
                self.lessons += 1

    def _limit(self, envy: Level, level: Level) -> float:
        return float(self.best.floor[envy] if envy == level else self.best.score[envy])

    def _watch(self, watched: Mask, envy: Floats, limit: float) -> None:
        """If a pair without a row is over the limit, add rows for the worst and for some that are near it."""
        n, m = self.instance.n, self.instance.m
        envy = np.where(watched | np.eye(n, dtype=bool), -np.inf, envy)
        room = _MOST_ENTRIES // m - self.watched.sum() - self.watched_beyond.sum()
        if envy.max() > limit + ENVY_TOLERANCE / 10 and room > 0:
            worst = np.argsort(-envy, axis=None)[: min(room, max(4 * n, _FEW_ENTRIES // m))]
            watched.flat[worst[envy.flat[worst] > limit - 1 / m]] = True
            self.lessons += 1
