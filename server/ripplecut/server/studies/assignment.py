"""Who plays what with whom. It follows from the seed and the order of arrival, and from nothing else.

People leave the lobby in cohorts. A cohort gets an arm, which is the treatments that it plays, in order.
Each member has a slot; in every period the slots are split into groups, and a bot fills any vacant one.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from random import Random

from ..rules.settings import Settings
from . import induced
from .design import Design, Spec, Treatment

Arm = tuple[int, ...]


@dataclass
class Place:
    """A seat of a group."""

    name: str
    participant: int | None
    valuation: Spec | None
    seed: int
    tenths: int | None = None
    """The points that the participant earned here, in tenths."""


def arms(design: Design) -> list[Arm]:
    """Single treatments, or Williams's square: each is in each position, and after each other, as often."""
    count = len(design.treatments)
    if design.assignment == "between":
        return [(k,) for k in range(count)]
    first = [(k + 1) // 2 if k % 2 else -(k // 2) for k in range(count)]
    rows = [tuple((k + shift) % count for k in first) for shift in range(count)]
    return rows + [row[::-1] for row in rows] if count % 2 and count > 1 else rows


def next_arm(design: Design, tally: Sequence[int]) -> int:
    """The arm with the fewest people so far; the seed breaks ties."""
    return min(_shuffled(range(len(tally)), design.seed, "arm", sum(tally)), key=tally.__getitem__)


def cohort_size(design: Design, arm: Arm) -> int:
    sizes = [design.treatments[k].people for k in arm]
    least = math.lcm(*sizes)
    return design.cohort_size or least * (
        2 if design.matching == "rematched" and least == max(sizes) > 1 else 1
    )


def treatment_in(design: Design, arm: int, period: int) -> int:
    return arms(design)[arm][(period - 1) // design.periods]


def slots(design: Design, cohort: int, count: int) -> list[int]:
    """A slot for each member, so that being early gives nobody a particular role."""
    return _shuffled(range(count), design.seed, "slots", cohort)


def groups(
    design: Design, treatment: Treatment, cohort: int, size: int, period: int, members: Mapping[int, int]
) -> Iterator[list[Place]]:
    """The groups of one period, for a cohort that began with `size` people and now has `members` by slot."""
    people, count = treatment.people, -(-size // treatment.people)
    columns = [list(range(role, count * people, people)) for role in range(people)]
    if design.matching == "rematched":
        columns = [_shuffled(column, design.seed, "match", cohort, period, column[0]) for column in columns]
    for k, row in enumerate(zip(*columns, strict=True)):
        if not any(slot in members for slot in row):
            continue
        bots = range(-1 - k * treatment.bots, -1 - (k + 1) * treatment.bots, -1)
        seats = list(enumerate([*row, *bots]))
        turn = (cohort + period) % len(seats) if treatment.rotate_seats else 0
        yield [
            Place(
                f"{'Player' if slot in members else 'Bot'} {number}",
                members.get(slot),
                _valuation(design, treatment, cohort, period, role, slot),
                int(Random(f"{design.seed} bot {cohort} {period} {slot}").random() * 2**52),
            )
            for number, (role, slot) in enumerate(seats[turn:] + seats[:turn], 1)
        ]


def settings(design: Design, treatment: Treatment, period: int, places: Sequence[Place]) -> Settings:
    """The session for a group. It names no participant, and no treatment that a seat could read."""
    seats = [
        {"name": place.name, "bot": place.participant is None and treatment.bot(place.valuation, place.seed)}
        for place in places
    ]
    shared = {"protocol", "precision", "audit", "symmetric", "query_budget", "breaks"}
    names = (place.name for place in places)
    return Settings.model_validate(
        treatment.model_dump(include=shared)
        | {
            "title": f"{design.title[:180]} ({period})",
            "seats": seats,
            "cake": design.cake,
            "baseline": treatment.baseline and dict(zip(names, treatment.baseline, strict=True)),
            "answer_timeout": design.limits.answer,
            "on_timeout": "stand-in" if design.on_dropout == "bot" else "fail",
            "on_inconsistent": design.on_inconsistent,
        }
    )


def _valuation(
    design: Design, treatment: Treatment, cohort: int, period: int, role: int, slot: int
) -> Spec | None:
    valuations = design.valuations_of(treatment)
    step = 0 if valuations.keep else period - 1
    if listed := valuations.listed:
        spec: Spec = listed[((cohort - 1) * treatment.group_size + role + step) % len(listed)]
        return spec
    if valuations.drawn:
        return induced.draw(valuations.drawn, f"{design.seed} valuation {cohort} {slot} {step}")
    return None


def _shuffled(items: Iterable[int], *seed: object) -> list[int]:
    # Of all that `Random` does, only `random` is promised to stay the same in later Pythons.
    rng = Random(" ".join(map(str, seed)))
    return sorted(items, key=lambda _: rng.random())
