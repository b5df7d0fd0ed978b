"""Trades that help one seat and harm nobody in them.

Each is the answer to an integer program over the cells of the seats in it: move as few cells as possible.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from .deadline import Deadline
from .instance import NOBODY, NOISE, Instance, Ints, Owners, pieces_of
from .program import Program, assignment, limit_counts, piece_starts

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
) -> list[Ints]:
    """Allocations after trades of `seat` with one or two of `partners`, or none, the simplest first.

    A trade may take up unallocated cells, and leaves none to nobody. It helps if `seat` gains value, or
    gives up a cell that it cannot take. No trade contains an earlier one.
    """
    finder, deadline = _Finder(instance, np.asarray(owners, np.intp), seat), Deadline.after(seconds)
    others = sorted({int(partner) for partner in partners} - {seat})
    groups: list[Group] = [(seat,)] if NOBODY in finder.owners else []
    fruitful = finder.try_each(groups + [(seat, other) for other in others], deadline)
    # A ring with someone who can trade directly would mostly be that trade and another.
    for ring in finder.rings([other for other in others if (seat, other) not in fruitful]):
        if len(finder.trades) >= most or deadline.left < seconds / 4:
            break
        finder.try_each([ring], deadline.within(_FIRST_TRY))
    deadline = deadline.within(seconds / 4)
    while fruitful and len(finder.trades) < most:
        fruitful = finder.try_each(fruitful, deadline)
    return sorted(finder.trades, key=finder.complexity)[:most]


class _Finder:
    def __init__(self, instance: Instance, owners: Ints, seat: int) -> None:
        self.instance, self.owners, self.seat = instance, owners, seat
        self.trades: list[Ints] = []
        self.worth = instance.values * (-1.0 if instance.problem.burden else 1.0)
        # To the asker, a cell that it cannot take weighs more than all the others together.
        self.worth[seat, instance.cannot[seat]] = -2 * instance.values[seat].sum() - 1

    def gain(self, seat: int, trade: Ints) -> float:
        moved = (trade == seat).astype(float) - (self.owners == seat)
        return float(self.worth[seat] @ moved)

    def complexity(self, trade: Ints) -> tuple[int, int, float]:
        moved = trade != self.owners
        seats = {*trade[moved], *self.owners[moved]} - {NOBODY}
        return len(seats), int(moved.sum()), -self.gain(self.seat, trade)

    def rings(self, others: Sequence[int]) -> list[Group]:
        """Every group of three. First come those in which one cell each could go round, but for the rules."""
        owners, mine = self.owners, self.owners == self.seat
        # [a, b]: what the owner of cell b gains by having cell a instead
        gains = np.where(self.instance.cannot, -np.inf, self.worth)[owners].T
        gains -= self.worth[owners, np.arange(len(owners))]
        closes = (gains[mine].T >= 0).astype(float) @ (gains[:, mine].T > 0)
        likely = np.zeros((self.instance.n + 1,) * 2, bool)
        second, third = np.nonzero((closes > 0) & (gains >= 0))
        likely[owners[second], owners[third]] = likely[owners[third], owners[second]] = True
        return [(self.seat, *pair) for pair in sorted(combinations(others, 2), key=lambda p: not likely[p])]

    def try_each(self, groups: Sequence[Group], deadline: Deadline) -> list[Group]:
        """Look for one more trade in each group, and return the groups that had one."""
        fruitful, seconds = [], _FIRST_TRY
        while groups and not deadline.passed:
            undecided = []
            for group in groups:
                trade, finished = self._simplest(group, deadline.within(seconds))
                if trade is not None:
                    self.trades.append(trade)
                    fruitful.append(group)
                elif not finished:
                    undecided.append(group)
            groups, seconds = undecided, seconds * 4
        return fruitful

    def _simplest(self, group: Group, deadline: Deadline) -> tuple[Ints | None, bool]:
        """A trade, if one was found, and whether the question is settled."""
        seats = np.array(group)
        for least in LEAST_GAIN, _SAFE_GAIN:
            if deadline.passed:
                return None, False
            program, holds = self._program(seats, least)
            gained = self.worth[self.seat] / (4 * np.abs(self.worth[self.seat]).sum() + NOISE)
            moves = holds[:-1][self.owners != seats[:, None]]
            solution = program.minimise(
                (moves, 1), (holds[0], -gained), deadline=deadline, gap=1e-4, mip_feasibility_tolerance=1e-9
            )
            if solution.columns is None:
                return None, solution.finished
            taken = solution.columns[holds[:-1]] > 0.5
            trade = np.where(taken.any(0), seats[taken.argmax(0)], self.owners)
            gains = [self.gain(seat, trade) for seat in group]
            if gains[0] > LEAST_GAIN / 2 and min(gains) > -NOISE:
                return trade, True
        return None, True

    def _program(self, seats: Ints, least_gain: float) -> tuple[Program, Ints]:
        """The trades among `seats`, and who holds each cell: a row for each, and a last for everyone else."""
        program, held = Program(), self.owners == seats[:, None]
        in_play = held.any(0) | (self.owners == NOBODY)
        allowed = held | (in_play & ~self.instance.cannot[seats])
        holds = assignment(program, np.vstack([allowed, ~held.any(0)]))
        worth = _SCALE * self.worth[seats]
        wanted = (worth * held).sum(1) + _SCALE * least_gain * (seats == self.seat)
        program.rows((holds[:-1], worth), lower=wanted)
        self._keep_pieces(program, holds[:-1], seats)
        if self.instance.problem.balanced:
            self._keep_balance(program, holds[:-1], seats)
        for trade in self.trades:
            cells = np.flatnonzero(trade != self.owners)
            takers = trade[cells] == seats[:, None]
            if takers.any(0).all():
                program.rows((holds[takers.argmax(0), cells], 1), upper=len(cells) - 1)
        return program, holds

    def _keep_pieces(self, program: Program, holds: Ints, seats: Ints) -> None:
        """A seat that has agreed to more pieces, or to short ones, gets no more of them and none shorter."""
        problem = self.instance.problem
        if problem.max_pieces is None and problem.min_length == 1:
            return
        firsts, ends, holders = pieces_of(self.owners)
        for row, seat in zip(holds, seats, strict=True):
            lengths = (ends - firsts)[holders == seat]
            short = lengths[lengths < problem.min_length]
            kinds = piece_starts(program, row[None], problem.min_length, *sorted(short)[:1])
            program.rows(*((kind, 1) for kind in kinds), upper=max(self.instance.max_pieces, len(lengths)))
            if len(short):
                program.rows((kinds[1], 1), upper=len(short))

    def _keep_balance(self, program: Program, holds: Ints, seats: Ints) -> None:
        """Where the seats have agreed to uneven numbers, nobody's number gets further from its quota."""
        (fewest, most), spare = self.instance.quotas, self.instance.spare
        counts = np.bincount(self.owners[self.owners != NOBODY], minlength=self.instance.n)
        beyond = np.maximum(counts - fewest, 0)
        room = beyond[seats].sum() + max(spare - beyond.sum(), 0)
        limit_counts(program, holds, fewest[seats], np.maximum(most, counts)[seats], room)
        if beyond.sum() > spare:
            program.rows((holds, 1), lower=np.minimum(fewest, counts)[seats])
