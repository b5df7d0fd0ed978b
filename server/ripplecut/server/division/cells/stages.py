"""The work on one level: several methods take ever longer turns, until it is proved or they stop gaining."""

from collections.abc import Callable

import numpy as np

from ..arrays import Mask
from ..house_rules.max_pieces import MaxPieces
from .annealing import Annealer
from .connected import one_piece_each
from .deadline import Deadline
from .effects import Effects
from .exhaustive import Exhaustive
from .incumbent import Level
from .instance import Instance, pieces_of
from .level_program import LevelProgram
from .neighbourhoods import Neighbourhoods, held
from .tatonnement import rounded_divisions

Method = Callable[[Deadline], None]

_FIRST_TURN = 0.1  # seconds
_STEPS_A_SECOND = 800  # of annealing, roughly
_ADJUSTMENTS_A_SECOND = 4000  # of tâtonnement
_WORTH_WAITING = 0.02  # a gain of this part of the envy renews the patience
_WELFARE_WORTH_WAITING = 0.005  # and so does this part of the welfare
_UNNOTICED = 0.1  # of a place: under house rules, which seldom allow no envy, a smaller gain renews nothing
_SMALL_SIZE = 1500  # of a program that is a good way to search, even where it can prove nothing
_QUICK_SIZE = 12_000  # of a program whose relaxation is solved in about a second
_LARGEST_SIZE = 24_000  # beyond this the whole program takes too long, and too much memory
_NEARLY_PROVED = 0.01  # with no more of the welfare in doubt, a proof is of more use than a gain


def can_be_connected(instance: Instance) -> bool:
    """Whether one piece each, with no envy beyond one place, is sure to exist and to keep the rules."""
    book = instance.book
    plain = book.allowed.all() and all(isinstance(rule, MaxPieces) for rule in book.rules)
    return bool(
        plain and len(book.goals) == 1 and not instance.problem.burden and np.ptp(instance.weights) == 0
    )


class Stage:
    def __init__(
        self, model: LevelProgram, effects: Effects, level: int, patience: float, deadline: Deadline
    ) -> None:
        """It gives up after `patience` seconds without a gain that is worth waiting for."""
        self.model, self.best, self.level = model, model.best, level
        self._patience, self._deadline = patience, deadline
        self._until, self._mark = deadline.within(patience), self.best.score[level]
        self._annealer, self._neighbourhoods = (
            Annealer(self.best, effects, level),
            Neighbourhoods(model, level),
        )
        self._support: Mask | None = None
        """The pairs of a seat and a place that the linear relaxation uses, once it is solved."""
        self._rounded = self._exhausted = False
        self._provable = all(map(self.best.proved, range(self.best.counted.start, level)))
        """Only while every level before it is proved can a proof of this one make the result the best."""

    def run(self, exhaustive: Exhaustive | None) -> None:
        size, nearby = self.model.size(self.level), self._neighbourhoods.run
        methods: list[Method]
        if self.level == Level.TIES and self.best.ties.spread:  # crowding is no linear goal
            methods = [self._anneal]
        elif self.level < Level.GAP and len(self.best.counted) > 1:
            methods = [self._blend, self._count, self._anneal, nearby]
            if self.best.matrix.has_starts:  # rules on stretches make the whole program slow
                methods = [self._anneal, nearby, self._anneal, nearby, self._solve_whole]
        elif self.level < Level.GAP and size > _LARGEST_SIZE:
            methods = [self._anneal, self._anneal, nearby, self._count]
        elif size > _LARGEST_SIZE:
            methods = [self._anneal, self._anneal, nearby]
        elif size > _SMALL_SIZE and not self._provable:
            methods = [self._anneal, self._round, nearby]
        elif self.level < Level.LOSS or size > _QUICK_SIZE:
            methods = [self._anneal, self._round, nearby, self._prove]
        else:  # here the relaxation is nearly whole, and the best guide
            methods = [self._round, self._prove_early, self._anneal, nearby, self._prove]
        instance = self.best.instance
        if instance.problem.max_pieces == 1 and np.ptp(instance.weights) == 0 and self.level < Level.LOSS:
            methods.insert(1, self._adjust)
        if exhaustive:
            methods.append(exhaustive.run)
        self._take_turns(methods, _FIRST_TURN if self.level < Level.LOSS else self._patience / 4)

    def connect(self) -> None:
        """Reach no envy beyond one place, where `can_be_connected`. The last method is sure, given time."""
        self._take_turns([self._adjust, self._anneal, self._walk], 2 * _FIRST_TURN)

    def _take_turns(self, methods: list[Method], seconds: float) -> None:
        while True:
            for method in methods:
                if self._until.passed or self._exhausted or self._good_enough():
                    return
                method(self._until.within(seconds))
                self._renew_patience()
            seconds *= 2

    def _part_of_welfare(self, loss: float) -> float:
        burden = self.best.instance.problem.burden
        return loss / max(self.best.score[Level.LOSS], 1e-9) if burden else loss

    def _doubt(self) -> float:
        return self._part_of_welfare(self.best.score[Level.LOSS] - self.best.floor[Level.LOSS])

    def _good_enough(self) -> bool:
        large = self.model.size(self.level) > _SMALL_SIZE
        if self.level == Level.LOSS and large and not self._provable:
            return self._doubt() < 2 * _WELFARE_WORTH_WAITING
        return self.best.proved(self.level)

    def _renew_patience(self) -> None:
        gain = self._mark - self.best.score[self.level]
        if self.level == Level.LOSS:
            worth_it = self._part_of_welfare(gain) > _WELFARE_WORTH_WAITING
        else:
            instance = self.best.instance
            least = _UNNOTICED / instance.m if self.level == Level.ENVY and instance.problem.rules else 0
            worth_it = self.level < Level.LOSS and abs(gain) > max(_WORTH_WAITING * self._mark, least)
        if worth_it:
            self._until, self._mark = self._deadline.within(self._patience), self.best.score[self.level]

    def _anneal(self, deadline: Deadline) -> None:
        """From the incumbent, at a heat between nudging single places and moving whole pieces."""
        best, rng = self.best, self.best.rng
        piece = best.instance.m / len(pieces_of(best.owners[self._annealer.effects.order])[0])
        heat = float(np.exp(rng.uniform(np.log(0.03), np.log(piece))))
        steps = int(max(deadline.left, _FIRST_TURN) * _STEPS_A_SECOND)
        ambition = rng.choice([1, 1, 0.5, 0.1])
        self._annealer.run(best.owners, steps, heat, ambition, self._until.within(2.5 * deadline.left))

    def _adjust(self, deadline: Deadline) -> None:
        steps = int(max(deadline.left, _FIRST_TURN) * _ADJUSTMENTS_A_SECOND)
        until = self._until.within(4 * deadline.left)
        for owners in rounded_divisions(self.best.instance, steps, self.best.rng):
            self.best.offer(owners)
            if until.passed or self.best.proved(self.level):
                return

    def _walk(self, deadline: Deadline) -> None:
        if (owners := one_piece_each(self.best.instance.values, deadline)) is not None:
            self.best.offer(owners)

    def _round(self, deadline: Deadline) -> None:
        """Solve the relaxation, then the program on the pairs that it uses, then with the incumbent's too."""
        if self._support is None:
            parts = self.model.relax(self.level, self._until.within(2 * deadline.left))
            if parts is None:
                return
            self._support = np.vstack([parts > 1e-6, np.ones(self.best.instance.m, bool)])
        if not self._rounded:
            seconds = max(deadline.left, _FIRST_TURN)
            self.model.solve(self.level, self._support, self._until.within(seconds))
            allowed = self._support | held(self.best)
            self._rounded = self.model.solve(self.level, allowed, self._until.within(seconds))

    def _blend(self, deadline: Deadline) -> None:
        self.model.blend(self.level, self._until.within(30 * deadline.left))

    def _count(self, deadline: Deadline) -> None:
        """For a counted goal the program has no rows for envy, so it is quick even where it is large."""
        self._solve_whole(self._until.within(10 * deadline.left))

    def _solve_whole(self, deadline: Deadline) -> None:
        self._exhausted = self.model.solve(self.level, None, self._until.within(2 * deadline.left))

    def _prove_early(self, deadline: Deadline) -> None:
        if self.level == Level.LOSS and self._doubt() < _NEARLY_PROVED:
            self._prove(self._until.within(2 * deadline.left))
        else:
            self._prove(deadline.within(_FIRST_TURN / 2))

    def _prove(self, deadline: Deadline) -> None:
        if self._support is not None:  # or else even the relaxation takes too long
            self._solve_whole(deadline)
