"""What a result says of the rules: which are kept, and in sentences, whatever is uncovered or missed."""

from collections.abc import Iterator

import numpy as np

from ..arrays import NOBODY, Ints, Mask, holdings
from ..wording import listed
from .book import Rulebook
from .layout import Layout
from .rows import busy_cells
from .rule import Rule, RuleReport, capital

_MOST_EXPLAINED = 30  # places. Each takes a check of all the rules for every seat.


def sentence(rule: Rule, layout: Layout) -> str:
    return f"{rule.titled(rule.words(layout))}."


def is_kept(rule: Rule, layout: Layout, held: Mask) -> bool:
    return all(rows.kept(held) for rows in rule.rows(layout))


def rules_report(layout: Layout, owners: Ints) -> list[RuleReport]:
    held, before_answers = holdings(owners, layout.problem.n), Layout.unanswered(layout.problem)
    return [
        {
            "rule": rule.rule,
            "name": rule.name,
            "words": sentence(rule, before_answers),
            "kept": is_kept(rule, layout, held),
            **rule.report(layout, held),
        }
        for rule in layout.problem.rules
    ]


def uncovered(layout: Layout, owners: Ints) -> Mask:
    return np.asarray((owners == NOBODY) & ~layout.closed)


def notices(book: Rulebook, owners: Ints, revised: bool) -> list[str]:
    """Once a result is `revised`, a hard rule that is not kept was given up on purpose, so it is no news."""
    layout, held = book.layout, holdings(owners, book.problem.n)
    missed = [rule for rule in book.rules if (rule.soft or not revised) and not is_kept(rule, layout, held)]
    return [*_gaps(book, owners), *(f"{rule.shortfall(layout, held)}." for rule in missed)]


def _gaps(book: Rulebook, owners: Ints) -> Iterator[str]:
    """One sentence for the places that are uncovered for one reason, in the same posts."""
    layout, held = book.layout, holdings(owners, book.problem.n)
    by_cause: dict[str, dict[int, list[int]]] = {}
    explained = 0
    for place in np.flatnonzero(uncovered(layout, owners)).tolist():
        if layout.barred[:, place].all():
            cause = f"Nobody can {'do' if book.problem.burden else 'take'} {{}}."
        elif not book.allowed[:NOBODY, place].any():
            cause = "Nobody has {}: it is kept free for someone who did not answer."
        elif (explained := explained + 1) <= _MOST_EXPLAINED:
            cause = "Nobody has {}" + _obstacles(book, held, place)
        else:
            cause = "Nobody has {} either."
        by_cause.setdefault(cause, {}).setdefault(place // layout.posts, []).append(place % layout.posts)
    for cause, cells in by_cause.items():
        for posts in dict.fromkeys(map(tuple, cells.values())):
            what = layout.in_words([cell for cell in cells if tuple(cells[cell]) == posts], posts)
            yield capital(cause.replace("{}", what, 1))


def _obstacles(book: Rulebook, held: Mask, place: int) -> str:
    """What keeps the place from each seat that could take it."""
    layout, cell = book.layout, place // book.layout.posts
    busy, able = busy_cells(held, layout.cells), book.allowed[:NOBODY, place]
    if not len(free := np.flatnonzero(able & ~busy[:, cell])):
        return f": whoever can take it has another post that {layout.wording.noun}."
    hard, reasons = [(rule, rows.loosened(held)) for rule, rows in book.hard], set()
    for seat in free:
        more = held.copy()
        more[seat, place] = True
        if (rule := next((rule for rule, rows in hard if not rows.kept(more)), None)) is None:
            return ", though someone could take it."
        reasons.add(rule.obstacle(layout, busy[seat], cell))
    other = (able & busy[:, cell]).any()
    who = f"the only {'other ' * int(other)}person" if len(free) == 1 else f"everyone{' else' * int(other)}"
    return f": {who} who is free {listed(sorted(reasons, reverse=True), len(reasons), 'or')}."
