"""The search for the best allocation of whole cells.

The goals are levels, and each is worked on in turn while those before it are held. Any method may offer an
allocation, and the incumbent checks it. Only bounds, the whole integer program and the exhaustive search
prove anything.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import NOBODY, Ints
from .annealing import Annealer
from .bounds import Bounds
from .deadline import Deadline
from .effects import Effects
from .exhaustive import Exhaustive, allocations
from .incumbent import Incumbent, Level
from .instance import ENVY_TOLERANCE, NOISE, Instance, Owners, Rank, rank
from .level_program import LevelProgram
from .stages import Stage, can_be_connected
from .starts import blocks, in_rotation, mended, picking_sequence

USUAL_SECONDS = 30.0
"""With a longer limit than this, the search is more patient in proportion."""
OVERTIME = 2.0
"""Seconds that the search may always take to reach a promised allocation without envy beyond one place."""
SMALL = 2_000_000
"""With no more allocations than this, all are tried at once."""

_WITHIN_REACH = 10**9  # allocations: up to here the exhaustive search takes turns with the other methods
_MOMENT = 0.25  # seconds that the search may take, whatever the limit
_EXHAUSTIVE_TURN = 1.0  # seconds, before the other methods and again after them
_ENVY_PATIENCE = 6.0  # seconds
_REPLAN_PATIENCE = 0.4  # seconds
_MANY = 8  # places a seat, from which envy within one place is a small part of a share
_DEAREST = 1.05  # times the least cost
_CLEARLY = 10 * ENVY_TOLERANCE  # a refutation's margin: of envy, and as a part of the welfare


class Found(NamedTuple):
    owners: Ints
    proved: bool
    """The allocation is the best possible, within the tolerances of `Rank.attains`."""
    bound: Rank
    """No allocation that keeps the rules ranks before this."""


def search(instance: Instance, seconds: float) -> Found:
    """The best allocation that is found in `seconds`, or sooner once little is left to gain."""
    deadline, problem = Deadline.after(max(seconds, _MOMENT)), instance.problem
    rng = np.random.default_rng(problem.seed % 2**64)
    # The methods see the seats in an order drawn by lot, and the cake from a side drawn by lot unless
    # something names its cells. So no tie goes to whoever is listed first, or likes the first cells.
    order, side = rng.permutation(np.argsort(problem.names)), int(rng.choice([1, -1]))
    side = 1 if problem.rules or problem.standing else side
    drawn = Instance(
        problem.in_order(order.tolist()), instance.values[order, ::side], instance.cannot[order, ::side]
    )
    best = Incumbent(drawn, rng)
    effects = Effects(best)
    _start(best, effects)
    _keep_promise(best, effects, deadline)
    for _ in _improve(best, effects, deadline, long_rota=_is_long_rota(instance)):
        pass
    owners, bound = np.append(order, NOBODY)[best.owners[::side]], best.bound()
    return Found(owners, rank(instance, owners).attains(bound), bound)


def refute(instance: Instance, owners: Owners, bound: Rank, seconds: float) -> Ints | None:
    """An allocation that keeps the rules and ranks clearly before `bound`, if `seconds` are enough to find
    one from `owners`. On small cases they are. Unlike the search, it takes less envy at any cost."""
    deadline, best = Deadline.after(seconds), Incumbent(instance, np.random.default_rng(0))
    best.offer(np.asarray(owners, np.intp))
    for level in _improve(best, Effects(best), deadline, long_rota=False):
        if _clearly_before(rank(instance, best.owners), bound):
            break
        if level == Level.TIES or not _clearly_before(best.bound(), bound):
            return None
    return best.owners if _clearly_before(rank(instance, best.owners), bound) else None


def _clearly_before(reached: Rank, claimed: Rank) -> bool:
    for mine, theirs in zip(reached.before_welfare, claimed.before_welfare, strict=True):
        if mine < theirs - _CLEARLY:
            return True
        if mine > theirs + NOISE:
            return False
    return reached.welfare > claimed.welfare + _CLEARLY * (1 + abs(claimed.welfare))


def _start(best: Incumbent, effects: Effects) -> None:
    instance, book = best.instance, best.instance.book
    if standing := instance.problem.standing:
        best.offer(in_rotation(best, effects, mended(book, book.current)))
        if standing.newcomers:  # a rough share for them, in case there is no time to find the fewest changes
            Annealer(best, effects, best.counted[1]).run(best.owners, 50, 0.01, 1, Deadline.after(OVERTIME))
        return
    best.offer(picking_sequence(instance))
    best.offer(blocks(instance, best.rng.permutation(instance.n)))
    if instance.problem.rules or instance.problem.posts or best.ties.spread:
        best.offer(in_rotation(best, effects, book.start))


def _keep_promise(best: Incumbent, effects: Effects, deadline: Deadline) -> None:
    """Where pieces are few, the picking sequence breaks the rules, and one piece each has to do."""
    if best.proved(Level.GAP) and best.proved(best.counted.start):
        return
    if can_be_connected(best.instance):
        overtime = Deadline.after(max(OVERTIME, deadline.left))
        Stage(LevelProgram(best), effects, Level.GAP, overtime.left, overtime).connect()


def _cap_the_cost(model: LevelProgram, effects: Effects, seconds: float, deadline: Deadline) -> None:
    """In a long rota, a tenth of a night less envy can cost the group many nights' worth. Nobody wants that.

    So the rota is first made cheap, and then less envy is sought only near the least cost.
    """
    best = model.best
    best.ceiling = 0
    Stage(model, effects, Level.LOSS, seconds, deadline.within(seconds)).run(None)
    best.ceiling = _DEAREST * model.least_cost(deadline)


def _is_long_rota(instance: Instance) -> bool:
    problem = instance.problem
    return bool(
        problem.burden and problem.rules and not problem.standing and instance.m >= _MANY * instance.n
    )


def _waits(best: Incumbent, small: bool, long_rota: bool) -> list[tuple[int, float, float]]:
    """Each level, the seconds that it may go without a gain, and its part of the time that is left."""
    instance, problem = best.instance, best.instance.problem
    # A larger problem is given longer: about a second for 6 seats and 52 cells. One that is small enough to
    # try out deserves the time for a proof.
    polish = _EXHAUSTIVE_TURN * 3 if small else min(0.4 + instance.n * instance.m / 700, 10)
    gap, envy = 2 * _ENVY_PATIENCE, _ENVY_PATIENCE
    if problem.standing and problem.standing.fewest_changes:
        gap = envy = polish = _REPLAN_PATIENCE  # so few changes leave these goals little room
    elif problem.rules and not small:
        envy = min(1 + polish / 2, 4)  # no envy at all is seldom possible
        polish /= 2 if long_rota else 1  # it is made cheap once before
    return [
        *((level, _ENVY_PATIENCE, 0.4) for level in best.counted),
        (Level.GAP, gap, 0.7),
        (Level.ENVY, envy, 0.8),
        (Level.LOSS, polish, 0.9),
        (Level.TIES, 0.2 + polish / 5, 1.0),
    ]


def _improve(best: Incumbent, effects: Effects, deadline: Deadline, long_rota: bool) -> Iterator[int]:
    """Work through the levels, and yield each before it is begun."""
    count = allocations(best)
    exhaustive = Exhaustive(best) if count <= _WITHIN_REACH else None
    if exhaustive and count <= SMALL:
        exhaustive.run(Deadline.after(max(deadline.left / 2, _MOMENT)).within(_EXHAUSTIVE_TURN))
        if exhaustive.finished:
            return
    patience = max(deadline.left * deadline.pace / USUAL_SECONDS, 1)
    model, bounds, long_rota = LevelProgram(best), Bounds(best), long_rota and not exhaustive
    for level, seconds, part_of_rest in _waits(best, bool(exhaustive), long_rota):
        if exhaustive and exhaustive.finished:
            return
        bounds.raise_floors()
        yield level
        seconds, until = seconds * patience, deadline.part(part_of_rest)
        if long_rota and level == Level.ENVY and not best.proved(level):
            _cap_the_cost(model, effects, seconds / 2, deadline.part(0.3))
        if long_rota and level > Level.GAP:  # by now it is acceptable, and what is left to gain is small
            until = until.within(1.5 * seconds)
        if not best.proved(level):
            Stage(model, effects, level, seconds, until).run(exhaustive)
    if exhaustive and count <= SMALL:
        exhaustive.run(deadline.within(_EXHAUSTIVE_TURN * patience))
    bounds.raise_floors()
