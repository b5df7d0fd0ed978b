"""Trades that help one seat and harm nobody in them.

Each is the answer to an integer program over the places of the seats in it: move as few as possible.
It keeps every rule, and breaks no further one that the seats have waived.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from ..arrays import NOBODY, Ints, Mask, holdings, ownership
from ..house_rules.book import in_force
from .deadline import Deadline
from .instance import NOISE, Instance, Owners
from .matrix import Matrix
from .rule_program import RuleProgram

SECONDS = 4.0
LEAST_GAIN = 1e-8
"""A smaller gain is no help."""

_SAFE_GAIN = 1e-5  # asked for where the solver met LEAST_GAIN through its own tolerances
_SCALE = 1e4  # of the values, so that the solver's tolerance on a row is below NOISE
_FIRST_TRY = 0.25  # seconds for one group, before the others have had their turn

Group = tuple[int, ...]
"""The seats that may take part in a trade. The first is the one that asked."""


def suggest(
    instance: Instance,
    owners: Owners,
    seat: int,
    partners: Iterable[int],
    most: int = 5,
    seconds: float = SECONDS,
    first_cell: int = 0,
) -> list[Ints]:
    """Allocations after trades of `seat` with some of `partners`, or none, the simplest first.

    A trade may take up unallocated places, leaves none to nobody, and moves none before `first_cell`. It
    helps if `seat` gains value, or gives up a place that it cannot take. Where it has several of those, the
    trades that free it of all come first. No trade contains an earlier one.
    """
    deadline, others = Deadline.after(seconds), sorted({int(partner) for partner in partners} - {seat})
    finder = _Finder(instance, np.asarray(owners, np.intp), seat, first_cell)
    covers = finder.covers((seat, *others), max(most // 2, 1), deadline.part(0.5))
    groups: list[Group] = [(seat,)] if NOBODY in finder.owners else []
    fruitful = finder.try_each(groups + [(seat, other) for other in others], deadline)
    for_rings = deadline.part(0.75)
    # A ring with someone who can trade directly would mostly be that trade and another.
    for ring in finder.rings([other for other in others if (seat, other) not in fruitful]):
        if len(finder.trades) >= most or for_rings.passed:
            break
        finder.try_each([ring], deadline.within(_FIRST_TRY))
    deadline = deadline.within(seconds / 4)
    while fruitful and len(finder.trades) < most:
        fruitful = finder.try_each(fruitful, deadline)
    return (covers + sorted(finder.trades[len(covers) :], key=finder.complexity))[:most]


class _Finder:
    def __init__(self, instance: Instance, owners: Ints, seat: int, first_cell: int) -> None:
        self.instance, self.owners, self.seat = instance, owners, seat
        layout, held = instance.layout, holdings(owners, instance.n)
        self.open = layout.cell_of >= first_cell
        self.takes = ~(layout.absent | instance.cannot) & self.open
        self.lost = held[seat] & instance.cannot[seat] & self.open
        """The asker's places that it cannot take any more."""
        self._rows = [
            (rule.soft, rows.loosened(held))
            for rule in in_force(instance.problem)
            if not rule.marks
            for rows in rule.rows(layout)
        ]
        self._matrix = Matrix(layout, [rows for _, rows in self._rows])
        self.trades: list[Ints] = []
        self.worth = instance.values * (-1.0 if instance.problem.burden else 1.0)
        # To the asker, a place that it cannot take weighs more than all the others together.
        self.worth[seat, instance.cannot[seat]] = -2 * instance.values[seat].sum() - 1

    def gain(self, seat: int, trade: Ints) -> float:
        moved = (trade == seat).astype(float) - (self.owners == seat)
        return float(self.worth[seat] @ moved)

    def complexity(self, trade: Ints) -> tuple[int, int, float]:
        moved = trade != self.owners
        seats = {*trade[moved], *self.owners[moved]} - {NOBODY}
        return len(seats), int(moved.sum()), -self.gain(self.seat, trade)

    def rings(self, others: Sequence[int]) -> list[Group]:
        """Every group of three, first those in which one place each could go round, but for the rules."""
        owners, mine = self.owners, self.owners == self.seat
        # [a, b]: what the owner of place b gains by having place a instead
        gains = np.where(self.takes, self.worth, -np.inf)[owners].T
        gains -= self.worth[owners, np.arange(len(owners))]
        closes = (gains[mine].T >= 0).astype(float) @ (gains[:, mine].T > 0)
        likely = np.zeros((self.instance.n + 1,) * 2, bool)
        second, third = np.nonzero((closes > 0) & (gains >= 0))
        likely[owners[second], owners[third]] = likely[owners[third], owners[second]] = True
        return [(self.seat, *pair) for pair in sorted(combinations(others, 2), key=lambda p: not likely[p])]

    def covers(self, group: Group, most: int, deadline: Deadline) -> list[Ints]:
        """Trades that free the asker of all its lost places. Soft rules give way if nothing else will do."""
        if not self.lost.any():
            return []
        layout, hard = self.instance.layout, [rows for soft, rows in self._rows if not soft]
        soft = [rows for soft, rows in self._rows if soft]
        if self.lost.sum() == 1 and not soft:
            return []  # any trade that frees it of one place frees it of all
        # The last soft rule is usually the total, and extra work is what people mind the most.
        for kept in dict.fromkeys((len(soft), min(len(soft), 1), 0)):
            matrix = Matrix(layout, hard + soft[len(soft) - kept :])
            while len(self.trades) < most:
                if (trade := self._simplest(group, deadline.part(0.6), matrix, self.lost)[0]) is None:
                    break
                self.trades.append(trade)
            if self.trades:
                break
        return sorted(self.trades, key=self.complexity)

    def try_each(self, groups: Sequence[Group], deadline: Deadline) -> list[Group]:
        """Look for one more trade in each group, and return the groups that had one."""
        fruitful, seconds = [], _FIRST_TRY
        while groups and not deadline.passed:
            undecided = []
            for group in groups:
                trade, finished = self._simplest(group, deadline.within(seconds), self._matrix)
                if trade is not None:
                    self.trades.append(trade)
                    fruitful.append(group)
                elif not finished:
                    undecided.append(group)
            groups, seconds = undecided, seconds * 4
        return fruitful

    def _simplest(
        self, group: Group, deadline: Deadline, matrix: Matrix, shed: Mask | bool = False
    ) -> tuple[Ints | None, bool]:
        """A trade in which the asker gives up `shed`, if one was found, and whether that is settled."""
        seats = np.array(group)
        for least in LEAST_GAIN, _SAFE_GAIN:
            if deadline.passed:
                return None, False
            program = self._program(seats, least, matrix, shed)
            gained = self.worth[self.seat] / (4 * np.abs(self.worth[self.seat]).sum() + NOISE)
            moves = program.holds[seats][self.owners != seats[:, None]]
            solution = program.minimise(
                (moves, 1),
                (program.holds[self.seat], -gained),
                deadline=deadline,
                gap=1e-4,
                mip_feasibility_tolerance=1e-9,
            )
            if solution.columns is None:
                return None, solution.finished
            trade = program.owners(solution.columns)
            gains = [self.gain(seat, trade) for seat in group]
            if gains[0] > LEAST_GAIN / 2 and min(gains) > -NOISE:
                return trade, True
        return None, True

    def _program(self, seats: Ints, least_gain: float, matrix: Matrix, shed: Mask | bool) -> RuleProgram:
        """The trades among `seats`. Everyone else keeps what they have."""
        allowed = ownership(self.owners, self.instance.n)
        held, in_play = allowed[seats], allowed[[*seats, NOBODY]].any(0)
        allowed[seats] |= in_play & self.takes[seats]
        allowed[self.seat] &= ~np.asarray(shed)
        program, worth = RuleProgram(matrix, allowed), _SCALE * self.worth[seats]
        wanted = (worth * held).sum(1) + _SCALE * least_gain * (seats == self.seat)
        program.rows((program.holds[seats], worth), lower=wanted)
        for trade in self.trades:
            places = np.flatnonzero(trade != self.owners)
            program.rows((program.holds[trade[places], places], 1), upper=len(places) - 1)
        return program
