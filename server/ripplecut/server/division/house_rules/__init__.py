"""A group's own rules for whole cells. Each is one file here, and one entry in `AnyRule`.

A rule states its meaning once, as `Rows` over "seat i holds place k". `Rulebook` compiles the rows of all
of a problem's rules, and the check, each method of the search, trades and replay work from that.
"""

from collections.abc import Sequence
from typing import Annotated, get_args

from pydantic import Field

from ..arrays import holdings
from ..problem import Problem
from ..queries import Share
from ..shares import owners_of
from .apart import Apart
from .away import Away
from .checks import MAX_RULES, check
from .closed import Closed
from .even import Even
from .fixed import Fixed
from .layout import Layout
from .least import Least
from .limit import Limit
from .report import sentence
from .rest import Rest
from .rule import MAX_PLACES, Period, Rule, RuleReport

AnyRule = Annotated[Closed | Fixed | Away | Limit | Rest | Apart | Least | Even, Field(discriminator="rule")]

RULES: dict[str, type[Rule]] = {
    kind.model_fields["rule"].default: kind for kind in get_args(get_args(AnyRule)[0])
}
"""The rules that `rules` can list, by name."""

__all__ = [
    "MAX_PLACES",
    "MAX_RULES",
    "RULES",
    "AnyRule",
    "Apart",
    "Away",
    "Closed",
    "Even",
    "Fixed",
    "Least",
    "Limit",
    "Rest",
    "Rule",
    "carried_over",
    "check",
    "sentences",
]


def sentences(problem: Problem) -> list[str]:
    """Each of the problem's rules, as people are told it before they answer."""
    layout = Layout.unanswered(problem)
    return [sentence(rule, layout) for rule in problem.rules]


def carried_over(
    problem: Problem,
    shares: Sequence[Share],
    report: Sequence[RuleReport],
    following: Problem,
    adjoining: bool = True,
) -> tuple[Rule, ...]:
    """The rules of the `following` period, with the debts and the recent turns that `problem` leaves.

    `shares` and `report` are the allocation and the `rules` of its last result. A rule takes over from the
    earlier one of its kind and name. Where there are several, they pair up in order.
    """
    before, layout = Layout.unanswered(problem), Layout.unanswered(following)
    held = holdings(owners_of(shares, problem.places or 0), problem.n)
    earlier, rules = dict(enumerate(problem.rules)), []
    for rule in following.rules:
        k = next((k for k, old in earlier.items() if (old.rule, old.name) == (rule.rule, rule.name)), None)
        if k is not None:
            rule = rule.after(earlier.pop(k), Period(before, held, report[k], adjoining), layout)
        elif getattr(rule, "cells", None) is None and problem.posts == following.posts:
            rule = rule.after(rule, Period(before, held, {}, adjoining), layout)  # it selects alike in both
        rules.append(rule)
    return tuple(rules)
