"""Seats and places as arrays, and what each seat is due: all that a rule needs to write its rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, SupportsInt

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..problem import Problem
from ..wording import Wording, listed

if TYPE_CHECKING:
    from .rule import Mark

_NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Layout:
    problem: Problem
    cannot: Mask
    """[seat, place]: what the seats have said they cannot take."""

    @classmethod
    def unanswered(cls, problem: Problem) -> "Layout":
        return cls(problem, np.zeros((problem.n, problem.places or 0), bool))

    @property
    def cells(self) -> int:
        return self.problem.cells or 0

    @property
    def posts(self) -> int:
        return len(self.problem.posts) or 1

    @cached_property
    def cell_of(self) -> Ints:
        """Each place's cell."""
        return np.arange(self.cells).repeat(self.posts)

    @cached_property
    def in_cell(self) -> Mask:
        """[cell, place]. As weights, a row of it says whether a seat is busy in that cell."""
        return np.asarray(np.arange(self.cells)[:, None] == self.cell_of)

    @property
    def everyone(self) -> Mask:
        return np.ones(self.problem.n, bool)

    def marked(self, mark: "Mark") -> Mask:
        """The pairs of a seat and a place that the rules with this mark select."""
        pairs = np.zeros_like(self.cannot)
        for rule in self.problem.rules:
            if rule.marks == mark:
                pairs |= rule.pairs(self)
        return pairs

    @cached_property
    def closed(self) -> Mask:
        return np.asarray(self.marked("closed").any(0))

    @cached_property
    def absent(self) -> Mask:
        """[seat, place]: what a seat never gets, and is due no part of."""
        return self.marked("away") | self.closed

    @cached_property
    def barred(self) -> Mask:
        """[seat, place]. A promise counts for more than an answer."""
        return self.absent | (self.cannot & ~self.marked("promised"))

    @cached_property
    def parts(self) -> Floats:
        """[seat, place]: each place, split by entitlement among the seats that are not absent for it."""
        present = np.array(self.problem.weights)[:, None] * ~self.absent
        total = present.sum(0)
        return np.asarray(present / np.where(total > 0, total, 1))

    @cached_property
    def weights(self) -> Floats:
        """What each seat counts for in envy and welfare. It is 0 for one that is always away."""
        if self.absent.all() or not self.absent.any():
            return np.array(self.problem.weights)
        return np.asarray(self.parts.sum(1) / self.parts.sum())

    def due(self, places: Mask) -> Floats:
        """Each seat's part of those of `places` that somebody can take."""
        return np.asarray(self.parts[:, places & ~self.barred.all(0)].sum(1))

    @property
    def wording(self) -> Wording:
        return self.problem.wording

    def in_words(self, cells: Sequence[int] | None, posts: Sequence[int] | None) -> str:
        when = f"all {self.wording.noun}s" if cells is None else self.wording.cells(sorted(set(cells)))
        return when + self.as_posts(posts)

    def as_posts(self, posts: Sequence[int] | None) -> str:
        """Their names in brackets, unless they are all."""
        if posts is None or len(set(posts)) >= self.posts:
            return ""
        return f" ({listed(list(dict.fromkeys(self.problem.posts[post] for post in sorted(posts))))})"

    def place(self, place: SupportsInt) -> str:
        cell, post = divmod(int(place), self.posts)
        return self.in_words([cell], [post])


def rounded(due: Floats) -> tuple[Ints, Ints]:
    """Down and up. A whole number that floating point has blurred stays whole."""
    return np.floor(due + _NOISE).astype(np.intp), np.ceil(due - _NOISE).astype(np.intp)
