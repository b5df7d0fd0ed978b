"""What is refused before anyone answers: rules that select what is not there, or contradict each other."""

from collections.abc import Iterator

import numpy as np

from ...errors import Refusal
from ..problem import Problem
from .book import Rulebook, in_force
from .layout import Layout
from .rule import OnPlaces, Rule

MAX_RULES = 400
"""House rules in a session."""
_MOST_WEIGHTS = 40_000_000  # in the rules' rows as they are written: a byte each
_MOST_TERMS = 4_000_000  # in the rows of all seats together, which is what a search works through


def check(problem: Problem) -> None:
    """Raise `Refusal`, with the field `rules[k]`. In a re-plan, k counts only the rules that it adds."""
    known = len(problem.rules) - problem.standing.added if problem.standing else 0
    if len(problem.rules) > MAX_RULES:
        raise Refusal("rules", f"there can be at most {MAX_RULES} rules")
    for rule in [] if problem.standing else in_force(problem)[len(problem.rules) :]:
        if fault := rule.fault(Layout.unanswered(problem), []):
            raise Refusal(rule.rule, fault)  # it has a setting of its own, by that name
    for k, fault in _faults(problem, known):
        raise Refusal(f"rules[{max(k - known, 0)}]", fault)


def _faults(problem: Problem, known: int) -> Iterator[tuple[int, str]]:
    """Only the first is to be taken, since each check relies on those before it."""
    layout, new = Layout.unanswered(problem), list(enumerate(problem.rules))[known:]
    for k, rule in new:
        yield from ((k, fault) for fault in _strangers(problem, rule))
    yield from _too_large(layout)
    if layout.closed.all() and not problem.standing:
        yield (
            max(k for k, rule in new if rule.marks == "closed"),
            "everything is closed, so nothing is left to share",
        )
    yield from _broken_promises(layout, known)
    if not new:
        return
    book = Rulebook(layout)
    for broken, rows in book.clashes:
        if not (problem.standing and broken.waivable):
            guilty = rows.excess(book.required).any(1) & rows.seats
            promises = [
                k for k, rule in new if rule.marks == "promised" and rule.chosen_seats(layout)[guilty].any()
            ]
            k = max([k for k, rule in new if rule is broken] + promises, default=known)
            whom = problem.names[guilty.argmax()]
            yield k, f"what is promised to {whom} does not fit the rule “{broken.words(layout)}”"
    for k, rule in [] if problem.standing else new:
        if fault := rule.fault(layout, [rows for _, rows in book.hard]):
            yield k, fault


def _strangers(problem: Problem, rule: Rule) -> Iterator[str]:
    yield from (
        f"{name!r} is not one of the people" for name in rule.named_seats() if name not in problem.names
    )
    if isinstance(rule, OnPlaces):
        for noun, chosen, count in (
            ("cell", rule.cells, problem.cells),
            ("post", rule.posts, len(problem.posts) or 1),
        ):
            if chosen and count and max(chosen) >= count:
                yield f"there is no {noun} {max(chosen)}: they are counted from 0 to {count - 1}"


def _too_large(layout: Layout) -> Iterator[tuple[int, str]]:
    weights = terms = 0
    for k, rule in enumerate(layout.problem.rules):
        for rows in rule.rows(layout):
            for table in (rows.places,) if rows.starts is None else (rows.places, rows.starts):
                weights, terms = weights + table.size, terms + int(np.count_nonzero(table) * rows.seats.sum())
        if weights > _MOST_WEIGHTS or terms > _MOST_TERMS:
            yield k, "the rules are too large to search: use shorter windows, or one rule for several people"


def _broken_promises(layout: Layout, known: int) -> Iterator[tuple[int, str]]:
    """A re-plan may override an earlier promise, but no promise can undo leave or a closed date."""
    problem = layout.problem
    marking = [(k, rule, rule.pairs(layout)) for k, rule in enumerate(problem.rules) if rule.marks]
    for k, promise, promised in marking:
        if promise.marks != "promised" or k < known:
            continue
        places = promised.any(0)
        for place in np.flatnonzero(
            places & (layout.cell_of < (problem.standing.first_cell if problem.standing else 0))
        ):
            yield k, f"{layout.place(place)} has begun, and must stay as it is"
        for j, other, pairs in marking:
            rival = other.marks == "promised"
            clash = (pairs & ~promised).any(0) & places & (j >= known) if rival else (pairs & promised).any(0)
            for place in np.flatnonzero(clash):
                promised_to = f"{layout.place(place)} cannot be promised to {promise.who('')}"
                yield max(k, j), f"{promised_to} beside the rule “{other.words(layout)}”"
