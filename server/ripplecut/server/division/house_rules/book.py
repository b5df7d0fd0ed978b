"""A problem's rules, compiled: who may hold what, the hard rows, and the goals that are counted."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import NOBODY, Floats, Ints, Mask, holdings, owners_in, ownership
from ..problem import Problem
from ..shares import owners_of
from .balanced import Balanced
from .even import Even
from .layout import Layout, rounded
from .max_pieces import MaxPieces
from .min_length import MinLength
from .one_place import OnePlace
from .rows import Rows, busy_cells
from .rule import Rule

Goal = Rows | Floats
"""A whole number to keep small: the miss of rows, or the sum of prices [owner, place], with NOBODY's last."""

_MOST_TRIES = 400  # at making promised places into whole stays


class Hard(NamedTuple):
    rule: Rule
    rows: Rows


def in_force(problem: Problem) -> list[Rule]:
    """The problem's own rules, and then those that its other settings stand for."""
    rules = list(problem.rules)
    if len(problem.posts) > 1:
        rules.append(OnePlace())
    if problem.max_pieces is not None:
        rules.append(MaxPieces(most=problem.max_pieces))
    if problem.min_length > 1:
        rules.append(MinLength(least=problem.min_length))
    if problem.balanced:  # a re-plan is there to cover places, which a hard quota would forbid
        rules.append(Even() if problem.standing and problem.standing.fewest_changes else Balanced())
    return rules


class Rulebook:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.problem = layout, layout.problem
        standing, (n, m) = self.problem.standing, layout.cannot.shape
        self.rules = in_force(self.problem)
        self.current = owners_of(standing.shares if standing else (), m)
        self.past = layout.cell_of < (standing.first_cell if standing else 0)
        self.allowed = np.vstack([~layout.barred, np.ones(m, bool)])
        """[owner, place], with a last row for NOBODY. The rules that mark pairs need nothing else."""
        self._keep_promises()
        self.allowed[:, self.past] = ownership(self.current[self.past], n)
        self.required = self.allowed[:n] & ~self.allowed[NOBODY]
        self.hard = [
            Hard(rule, self._as_it_stands(rule, rows))
            for rule in self.rules
            if not (rule.soft or rule.marks)
            for rows in rule.rows(layout)
        ]
        start = self._completed(self.required)
        self.clashes = [] if start is not None else self.broken_rows(self.required)
        """The hard rows that cannot be kept beside the promises. Those win, so these are loosened."""
        if start is None:
            start = self.required
            self.hard = [Hard(rule, rows.loosened(start)) for rule, rows in self.hard]
        self.start = owners_in(start)
        """An allocation that keeps the rules, and gives out little more than it must."""

    @cached_property
    def goals(self) -> list[Goal]:
        """The most important first. They all come before envy."""
        standing, n = self.problem.standing, self.problem.n
        goals: list[Goal] = [ownership(np.full_like(self.current, NOBODY), n).astype(float)]
        if standing and standing.newcomers:
            goals.append(self._dues_of(np.isin(self.problem.names, standing.newcomers)))
        if standing and standing.fewest_changes:
            goals.append((~ownership(self.current, n)).astype(float))
        return goals + [rows for rule in self.rules if rule.soft for rows in rule.rows(self.layout)]

    def counts(self, owners: Ints) -> list[int]:
        """How an allocation does on each of `goals`."""
        held, places = holdings(owners, self.problem.n), np.arange(len(owners))
        return [
            goal.miss(held) if isinstance(goal, Rows) else int(goal[owners, places].sum())
            for goal in self.goals
        ]

    def broken_rows(self, held: Mask) -> list[Hard]:
        return [each for each in self.hard if not each.rows.kept(held)]

    def fault(self, owners: Ints) -> int | Hard | None:
        """The first place that may not go to its owner, or else the first rows that are not kept, if any."""
        for place in np.flatnonzero(~self.allowed[owners, np.arange(len(owners))]):
            return int(place)
        return next(iter(self.broken_rows(holdings(owners, self.problem.n))), None)

    def broken(self, owners: Ints) -> str | None:
        """The allocation's `fault`, as a sentence."""
        names, layout = self.problem.names, self.layout
        if (fault := self.fault(owners)) is None:
            return None
        if isinstance(fault, Hard):
            return breach(layout, *fault, holdings(owners, len(names)))
        what = layout.place(fault)
        if self.past[fault]:
            return f"{what} has begun, and must stay as it is"
        if not self.allowed[NOBODY, fault]:
            return f"{what} is promised to {names[self.required[:, fault].argmax()]}"
        return f"{names[owners[fault]]} gets {what}, which they cannot take"

    def _keep_promises(self) -> None:
        """Only a re-plan can contradict a promise, and then the later rule wins."""
        layout, standing, rules = self.layout, self.problem.standing, self.problem.rules
        for k, rule in enumerate(rules):
            if rule.marks != "promised":
                continue
            places, seats = rule.chosen_places(layout), np.flatnonzero(rule.chosen_seats(layout))
            holder = seats[0] if len(seats) else NOBODY  # the place of a seat that was left out is kept free
            if len(seats):
                places &= ~layout.absent[holder]
            if standing and standing.fewest_changes and k < len(rules) - standing.added:
                places &= self.current == holder  # what was traded away is not put back
            self.allowed[:, places] = ownership(np.array([holder]), self.problem.n)

    def _as_it_stands(self, rule: Rule, rows: Rows) -> Rows:
        """The past cannot be mended, and a re-plan leaves alone what the seats have agreed to."""
        if (standing := self.problem.standing) is None:
            return rows
        held = holdings(self.current, self.problem.n)
        past = held & self.past
        if rule.waivable and standing.fewest_changes:
            return rows.loosened(held)
        if rows.allowance is not None:
            return replace(rows, allowance=max(rows.allowance, rows.miss(past)))
        # A stay that has begun is too short only if it stays so, which `held` shows.
        return replace(rows, upper=np.maximum(rows.bounds()[1], np.minimum(rows.sums(past), rows.sums(held))))

    def _completed(self, required: Mask) -> Mask | None:
        """The required places, with as many beside them as the rules ask for, or None if none are found.

        A promised night may be shorter than a stay must be, or two may lie too close unless they are joined.
        """
        stack, seen = [required], {required.tobytes()}
        for _ in range(_MOST_TRIES):
            if not stack:
                break
            held = stack.pop()
            if not (broken := [rows for _, rows in self.broken_rows(held)]):
                return held
            if any(rows.only_grow for rows in broken):
                continue
            seat, places = self._places_to_add(broken[0], held)
            for place in places[::-1]:
                more = held.copy()
                more[seat, place] = True
                if more.tobytes() not in seen:
                    seen.add(more.tobytes())
                    stack.append(more)
        return None

    def _places_to_add(self, rows: Rows, held: Mask) -> tuple[int, Ints]:
        """A seat that breaks these rows, and the free places next to its own that might mend that."""
        (seat, row), layout = np.argwhere(rows.excess(held))[0], self.layout
        busy = np.pad(busy_cells(held, layout.cells)[seat], 1)
        counted = busy_cells(rows.places[[row]] != 0, layout.cells)[0]
        counted = np.pad(counted if rows.starts is None else counted | rows.starts[row], 1)
        near = (counted[:-2] | counted[1:-1] | counted[2:]) & ~busy[1:-1]
        free = self.allowed[seat] & ~held.any(0)
        after, before = (
            np.flatnonzero((near & side)[layout.cell_of] & free) for side in (busy[:-2], busy[2:])
        )
        return seat, np.r_[after, before]

    def _dues_of(self, newcomers: Mask) -> Rows:
        """Their part of what remains, in all and of each kind that is spread evenly."""
        kinds = [rule.chosen_places(self.layout) for rule in (*self.rules, Even()) if isinstance(rule, Even)]
        remaining = np.unique(np.array(kinds) & ~self.past, axis=0)
        return Rows(
            newcomers, remaining, *rounded(np.transpose([self.layout.due(each) for each in remaining]))
        )


def breach(layout: Layout, rule: Rule, rows: Rows, held: Mask) -> str:
    """Whose share breaks which rule."""
    seat = int(rows.excess(held).sum(1).argmax())
    whose = "it" if rows.together else f"for {layout.problem.names[seat]} it"
    return f"{whose} breaks the rule “{rule.words(layout)}”"
