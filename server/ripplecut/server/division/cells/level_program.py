"""One level of the search as an integer program: do better on it, and no worse on the levels before.

With x[i, k] = 1 where seat i holds place k, v[i, k] its value, w[i] its weight and r = w[i] / w[j]:

    rules     each place has one owner, a seat or nobody, and the rules' rows hold (see `rule_program`)
    counted   each goal's count is at most the incumbent's
    own[i]  = sum of v[i, k] x[i, k]
    envy    >= r * (sum of v[i, k] x[j, k]) - own[i]         for each pair; with a burden, the reverse
    gap     >= that envy, less one place that is left out    a place of j's for goods, of i's for a burden
    loss    = sum of own[i] for a burden, or else - sum of w[i] log(own[i])
    ties    = the number of stretches

The level's own figure is minimised, and those before it are at most the incumbent's.

The program is a relaxation. It has envy rows only for the pairs of seats that have needed them, and the
logarithm is the least of some tangents. So its bound is always true, and where its solution is not, the
next program has the missing rows. Values are in places of average value, to suit the solver's tolerances.
"""

import numpy as np

from ..arrays import NOBODY, Floats, Ints, Mask, owners_in
from .deadline import Deadline
from .incumbent import Incumbent, Level
from .instance import ENVY_TOLERANCE, NOISE, envy_tables, own_values
from .matrix import Matrix
from .program import ONE, ZERO, Program, Solution, Term
from .rule_program import RuleProgram

_TERMS_A_COLUMN = 20
_BLEND_GAP = 0.003  # for each place
_LEAST_WEIGHT, _WEIGHT_STEP, _MOST_STEPS = 20, 3, 8  # of the counted goals in a blend, from the last back
_FEW_ENTRIES = 30_000  # envy rows with no more entries than this are all there from the start
_MOST_ENTRIES = 350_000  # in envy rows, for the sake of memory
_TRUSTED_RATIO = 1e3  # of entitlements. Beyond it the solver's tolerances are too coarse for a proof.
_LEAST_TANGENT = 1e-3  # tangents nearer to 0 are too steep for the solver
_NEAR_TANGENT = 0.013  # this near to a tangent, as a part of the value, the logarithm is right to 1e-4
_MOST_SOLUTIONS = 30  # whose tangents are kept
_TANGENTS = np.exp(0.1 * np.sinh(np.arange(-12, 13) / 4))  # times a seat's value, densest around it


class LevelProgram:
    def __init__(self, best: Incumbent) -> None:
        self.best, self.instance = best, best.instance
        n, m = self.instance.n, self.instance.m
        self.values = self.instance.values * m
        self.watched: Mask = self.instance.compared & (n * n * m <= _FEW_ENTRIES)
        """The pairs with a row for envy."""
        self.watched_beyond: Mask = np.zeros((n, n), bool)
        """The pairs with a row for envy beyond one place."""
        self._solutions: list[Floats] = []
        """The seats' own values in earlier solutions. The logarithm has tangents there."""
        self._tangents = np.ones((n, 1))
        """Where the last program's tangents touch."""
        self.lessons = 0
        """How many times a solution has shown that rows were missing."""

    def size(self, level: int) -> int:
        """About how many columns the whole program has, or as much work in long rows."""
        matrix, open_places = self.best.matrix, self.instance.book.allowed.sum(0) > 1
        columns = (
            self.instance.n * int(open_places.sum()) * (2 if matrix.has_starts or level == Level.TIES else 1)
        )
        return max(columns, matrix.weights.nnz // _TERMS_A_COLUMN)

    def blend(self, level: int, deadline: Deadline) -> None:
        """Offer an allocation that is cheap, and good on the counted goals from `level` on. No proof.

        One program with weights usually reaches what a program for each goal would, in a part of the time.
        """
        best, program = self.best, self._program(None)
        objective = self._counted(program, level, blended=True)
        value = self.values * (1 if self.instance.problem.burden else -1)
        objective.append((program.holds[:NOBODY], value))
        solution = program.minimise(*objective, deadline=deadline, gap=_BLEND_GAP * self.instance.m)
        if solution.columns is not None:
            best.offer(program.owners(solution.columns))

    def least_cost(self, deadline: Deadline) -> float:
        """Of a burden, if places could be split and only the counted goals were held. It is quick to find."""
        book = self.instance.book
        program = RuleProgram(Matrix(book.layout, [], book.goals), book.allowed)
        self._counted(program, Level.GAP)
        cost = program.holds[:NOBODY], self.values
        return program.minimise(cost, deadline=deadline, relaxed=True).bound / self.instance.m

    def relax(self, level: int, deadline: Deadline) -> Floats | None:
        """The best allocation if places could be split, as parts [seat, place]. It raises the floor."""
        while True:
            lessons = self.lessons
            parts, _ = self._solve(level, None, deadline, relaxed=True)
            if parts is None or lessons == self.lessons or self.best.proved(level):
                return parts

    def solve(self, level: int, allowed: Mask | None, deadline: Deadline) -> bool:
        """Search where seats hold only `allowed` places, or everywhere. True if nothing is left to find."""
        while True:
            lessons = self.lessons
            _, finished = self._solve(level, allowed, deadline, relaxed=False)
            if not finished or lessons == self.lessons or self.best.proved(level):
                return finished

    def _solve(
        self, level: int, allowed: Mask | None, deadline: Deadline, relaxed: bool
    ) -> tuple[Floats | None, bool]:
        best, m = self.best, self.instance.m
        if deadline.passed:
            return None, False
        program = self._program(allowed)
        objective = self._build(program, level)
        unit = 1 if level < Level.GAP or level == Level.TIES else m
        gap = 0.4 * unit * best.tolerance(level)
        step = 0.5 if unit == 1 else gap
        solution = program.minimise(
            *objective, deadline=deadline, gap=gap, cutoff=best.score[level] * unit - step, relaxed=relaxed
        )
        parts = None if solution.columns is None else solution.columns[program.holds[:NOBODY]]
        if allowed is None and (level < Level.GAP or self.instance.scale.max() <= _TRUSTED_RATIO):
            self._record(level, solution, unit, relaxed)
        if parts is not None:
            self._learn(level, parts)
        return parts, solution.finished

    def _record(self, level: int, solution: Solution, unit: int, relaxed: bool) -> None:
        if relaxed and solution.columns is None:
            return  # the incumbent is a solution, so the solver has stopped or erred
        bound = np.ceil(solution.bound - 1e-4) if unit == 1 else solution.bound / unit
        self.best.raise_floor(level, bound)

    def _program(self, allowed: Mask | None) -> RuleProgram:
        takers = self.instance.book.allowed.copy()
        unwanted = ~takers[:NOBODY].any(0)
        if (self.best.owners == NOBODY).sum() == unwanted.sum():
            takers[NOBODY] = unwanted
        return RuleProgram(self.best.matrix, takers if allowed is None else takers & allowed)

    def _counted(self, program: RuleProgram, level: int, blended: bool = False) -> list[Term]:
        """Hold the counted goals before `level`. Returns its own count, or a blend of it and those after."""
        objective: list[Term] = []
        for goal, each in enumerate(self.best.counted):
            count = self.best.score[each]
            if each < level:
                program.limit(goal, count)
            elif blended:
                weight = _LEAST_WEIGHT * _WEIGHT_STEP ** min(Level.GAP - 1 - each, _MOST_STEPS)
                objective += [
                    (columns, weight * np.asarray(factors)) for columns, factors in program.count(goal, count)
                ]
            elif each == level:
                objective += program.count(goal, count)
        return objective

    def _build(self, program: RuleProgram, level: int) -> list[Term]:
        """Hold the levels before `level`. Returns that level's objective."""
        instance, score, holds = self.instance, self.best.score, program.holds[:NOBODY]
        objective = self._counted(program, level)
        if level < Level.GAP:
            return objective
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
        return [(program.starts, 1)]

    def _envy(self, holds: Ints, own: Ints, pairs: Mask) -> list[Term]:
        """For each pair (i, j), i's envy of j."""
        i, j = np.nonzero(pairs)
        sign, scale = -1 if self.instance.problem.burden else 1, self.instance.scale[i, j, None]
        alike = (self.values[i] == self.values[j]).all(1, keepdims=True)  # then j's own value will do
        theirs = [(holds[j], sign * scale * self.values[i] * ~alike), (own[j, None], sign * scale * alike)]
        return [*theirs, (own[i, None], -sign)]

    def _limit_gap(self, program: Program, holds: Ints, own: Ints, gap: Ints) -> None:
        """A pair may leave out a place of one value, if the share has a place of that value."""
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
            one_place: list[Term] = [(omitted, -scale * (prices - sure)), ([ONE], -scale * sure)]
            program.rows(*envy, *one_place, (gap, -1), upper=0)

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

    def _learn(self, level: int, parts: Floats) -> None:
        """Offer a solution to the incumbent, and note the rows that would have kept it honest."""
        best, instance = self.best, self.instance
        whole = bool(np.abs(parts - parts.round()).max() < 1e-5)
        owners = owners_in(parts)
        best.offer(owners)
        if level < Level.GAP:
            return
        worth = instance.values @ parts.T
        envy = (worth * instance.scale - worth.diagonal()[:, None]) * (-1 if instance.problem.burden else 1)
        if whole:
            beyond = envy_tables(instance, owners)[1]
            self._watch(self.watched_beyond, beyond, self._limit(Level.GAP, level))
        if level >= Level.ENVY:
            self._watch(self.watched, envy, self._limit(Level.ENVY, level))
        if not instance.problem.burden and (level == Level.LOSS or (level == Level.TIES and whole)):
            own = (worth.diagonal() * instance.m).clip(self._tangents.min(1))
            distance = np.abs(np.log(self._tangents / own[:, None])).min(1)
            if distance.max() > (_NEAR_TANGENT if level == Level.LOSS else 1e-6):
                self._solutions = [*self._solutions[-_MOST_SOLUTIONS:], own]
                self.lessons += 1

    def _limit(self, envy: Level, level: int) -> float:
        return float(self.best.floor[envy] if envy == level else self.best.score[envy])

    def _watch(self, watched: Mask, envy: Floats, limit: float) -> None:
        """If a pair without a row is over the limit, add rows for the worst and for some that are near it."""
        n, m = self.instance.n, self.instance.m
        envy = np.where(watched | ~self.instance.compared, -np.inf, envy)
        room = _MOST_ENTRIES // m - self.watched.sum() - self.watched_beyond.sum()
        if envy.max() > limit + ENVY_TOLERANCE / 10 and room > 0:
            worst = np.argsort(-envy, axis=None)[: min(room, max(4 * n, _FEW_ENTRIES // m))]
            watched.flat[worst[envy.flat[worst] > limit - 1 / m]] = True
            self.lessons += 1
