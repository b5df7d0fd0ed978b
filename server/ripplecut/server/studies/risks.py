"""What a study file may say, but is more often a slip than a choice."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from . import assignment, words
from .design import Design
from .sections import Phase, Treatment

_STEPS_A_CELL = 5
"""With fewer steps in an average cell's worth, people cannot say what their picture shows."""


def warnings(design: Design) -> Iterator[str]:
    if design.version == 1:
        yield from _of_version_1(design)
    for k, treatment in enumerate(design.treatments):
        yield from _of_treatment(design, treatment, f"treatments[{k}]")
    yield from _of_roles(design)
    yield from _of_limits(design)
    if design.recruitment in ("prolific", "mturk") or design.codes.completed:
        for outcome in design.payment.paid:
            if not getattr(design.codes, outcome):
                yield f"codes.{outcome}: this outcome is paid, but has no code"
    if english := words.left_in_english(design):
        yield f"texts: {len(english)} are still in English; `ripplecut study texts` writes them out to edit"


def _of_treatment(design: Design, treatment: Treatment, key: str) -> Iterator[str]:
    manner, cells = design.manner(treatment), design.cake_of(treatment).cells or 0
    step, induced = max(manner.value_step, manner.position_step), design.valuations_of(treatment).induced
    if not any(treatment.name in (phase.treatments or ()) for phase in design.all_phases):
        yield f"{key}: no phase plays it"
    if treatment.precision and treatment.precision < 2 * step and not cells:
        yield f"{key}.precision: answers in steps of {step:.3g} rarely show less than {2 * step:.3g}"
    if design.payment.per_point and not induced:
        yield f"{key}: without induced valuations, people are paid for the values they report"
    if design.on_inconsistent == "refuse" and treatment.makes_moves:
        yield f"{key}: on_inconsistent refuses a move that no valuation would make after the earlier ones"
    if induced and cells * step * _STEPS_A_CELL > 1:
        yield f"value_step: {design.value_step:g} is coarse for the {cells} cells of {key}"
    if design.version > 1 and treatment.retract == "any":
        yield f"{key}.retract: people can take back a move after seeing the others' moves"


class _Condition(NamedTuple):
    """A treatment as one phase plays it."""

    phase: Phase
    treatment: Treatment
    seats: Counter[tuple[int, int]]
    """How often each of a group's people has each seat."""

    def __str__(self) -> str:
        return f"{self.treatment.name!r}" + (f" in the phase {self.phase.name!r}" if self.phase.name else "")


def _of_roles(design: Design) -> Iterator[str]:
    """Two conditions with the same procedure are there to be compared, so roles should not differ too."""
    found: dict[frozenset[str], str] = {}
    arms = [_conditions(design, arm) for arm in range(len(assignment.arms(design)))]
    pairs = [pair for conditions in arms for pair in combinations(conditions, 2)]
    # Between subjects, only fixed seats differ from one condition to another: cohorts even out the rest.
    fixed = {str(each): each for conditions in arms for each in conditions if _is_fixed(each.treatment)}
    for first, second in [*pairs, *combinations(fixed.values(), 2)]:
        if _confounded(first, second):
            by_hand = _is_fixed(first.treatment) or _is_fixed(second.treatment)
            advice = "`version = 3` keeps it" if design.version < 3 and not by_hand else "`roles` can fix it"
            found.setdefault(
                frozenset({first.treatment.name, second.treatment.name}),
                f"roles: a person's seat differs between {first} and {second}, "
                f"so what they compare is confounded with role; {advice}",
            )
    return iter(found.values())


def _conditions(design: Design, arm: int) -> list[_Condition]:
    """Those of an arm that are paid, as its first cohort would play them."""
    blocks: dict[int, _Condition] = {}
    treatments = assignment.arms(design)[arm]
    for period in design.paid_periods:
        phase, block, *_ = design.schedule[period - 1]
        treatment = design.treatments[treatments[block]]
        seating = assignment.seating(design, treatment, 1, period)
        seats = blocks.setdefault(block, _Condition(phase, treatment, Counter())).seats
        seats.update((person, seating.index(person)) for person in range(treatment.people))
    return list(blocks.values())


def _is_fixed(treatment: Treatment) -> bool:
    return bool(treatment.roles) or not treatment.rotate_seats


def _confounded(first: _Condition, second: _Condition) -> bool:
    a, b = first.treatment, second.treatment
    has_roles = (a.is_classic and not a.symmetric) or a.entitlements or a.baseline or a.rules
    comparable = (a.protocol, a.group_size, a.bots) == (b.protocol, b.group_size, b.bots)
    rest = [each.model_dump(exclude={"name", "instructions", "roles", "rotate_seats"}) for each in (a, b)]
    about_roles = first.phase is second.phase and a is not b and rest[0] == rest[1]
    same_mix = all(
        first.seats[seat] * second.seats.total() == second.seats[seat] * first.seats.total()
        for seat in first.seats | second.seats
    )
    return bool(has_roles and comparable and not about_roles and not same_mix)


def _of_limits(design: Design) -> Iterator[str]:
    limits = design.limits
    for name in ("answer", "briefing"):
        if (seconds := getattr(limits, name)) > limits.division:
            yield (
                f"limits.{name}: {seconds:g} s is longer than limits.division, {limits.division:g} s, "
                "so one idle person stops the whole group"
                + (", and is paid like the others" if design.version == 1 else "")
            )


def _of_version_1(design: Design) -> Iterator[str]:
    def any_treatment(key: str, risky: object) -> bool:
        return any(
            getattr(each, key) == risky and key not in each.model_fields_set for each in design.treatments
        )

    risks = {
        "people can take back a move after seeing the others' moves (retract)": any_treatment(
            "retract", "any"
        ),
        "choosers type values, and never choose (moves)": any(map(_lacks_moves, design.treatments)),
        "the prompts tell people to answer truthfully (prompts)": any_treatment("prompts", "truthful"),
        "cuts are rounded to 1% of the cake, which causes envy (position_step)": not design.position_step
        and not all(design.cake_of(each).cells for each in design.treatments),
        "two recruitment ids in one browser can be seated together (same_browser)": "same_browser"
        not in design.model_fields_set,
    }
    for risk in (risk for risk, present in risks.items() if present):
        yield f"in version 1, {risk}; `version = 3` prevents it"


def _lacks_moves(treatment: Treatment) -> bool:
    return treatment.is_classic and "moves" not in treatment.model_fields_set
