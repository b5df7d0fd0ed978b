"""Who plays what with whom. It follows from the seed and the order of arrival, and from nothing else.

People leave the lobby in cohorts. A cohort gets an arm, which is the treatments that it plays, in order.
Each member has a slot; in every period the slots are split into groups, and a bot fills any vacant one.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from random import Random
from typing import Any

from ..logic.settings import BotSettings, Settings
from ..logic.strategies import BEST_RESPONSE
from . import induced, words
from .design import Design
from .sections import Phase, Spec, Treatment

Arm = tuple[int, ...]

_SETTINGS = {
    *("protocol", "precision", "retract", "negotiate", "burden", "max_pieces", "min_length", "balanced"),
    *("symmetric", "query_budget", "breaks", "time_limit", "options", "posts", "without"),
}
"""The keys of a treatment that are a session's as they stand."""


@dataclass
class Placement:
    """A seat of a group."""

    name: str
    participant: int | None
    valuation: Spec | None
    seed: int
    tenths: int | None = None
    """The points that the participant earned here, in tenths."""
    done_trading: bool = False
    owed: list[int] | None = None
    """The queries that it had open when half of the division's time had passed."""


def factors(design: Design) -> dict[object, list[Arm]]:
    """The ways in which cohorts differ. Phases that assign the same treatments in the same way are one."""
    index = {treatment.name: k for k, treatment in enumerate(design.treatments)}
    return {
        _factor(phase): _levels([index[name] for name in phase.treatments or ()], phase.assignment)
        for phase in design.all_phases
    }


def arms(design: Design) -> list[Arm]:
    """Every combination of the factors' levels."""
    levels = factors(design)
    picks = (dict(zip(levels, pick, strict=True)) for pick in product(*levels.values()))
    return [tuple(k for phase in design.all_phases for k in pick[_factor(phase)]) for pick in picks]


def next_arm(design: Design, tally: Sequence[int]) -> int:
    """The arm whose levels have had the fewest people so far, and then itself. The seed breaks ties."""
    picks = [list(enumerate(pick)) for pick in product(*factors(design).values())]
    had: Counter[tuple[int, Arm]] = Counter()
    for pick, people in zip(picks, tally, strict=True):
        had.update(dict.fromkeys(pick, people))
    order = shuffled(range(len(tally)), design.seed, "arm", sum(tally))
    return min(order, key=lambda arm: (sum(had[level] for level in picks[arm]), tally[arm]))


def _factor(phase: Phase) -> object:
    return phase.assignment, tuple(phase.treatments or ())


def _levels(treatments: Sequence[int], assignment: str | None) -> list[Arm]:
    """Within subjects it is Williams's square: each is in each position, and after each other, as often."""
    if assignment != "within":
        return [(k,) for k in treatments] if assignment == "between" else [tuple(treatments)]
    count = len(treatments)
    first = [(k + 1) // 2 if k % 2 else -(k // 2) for k in range(count)]
    rows = [tuple(treatments[(k + shift) % count] for k in first) for shift in range(count)]
    return rows + [row[::-1] for row in rows] if count % 2 and count > 1 else rows


def cohort_size(design: Design, arm: Arm) -> int:
    sizes = [design.treatments[k].people for k in arm]
    least = math.lcm(*sizes)
    return design.cohort_size or least * (
        2 if design.matching == "rematched" and least == max(sizes) > 1 else 1
    )


def treatment_in(design: Design, arm: int, period: int) -> int:
    return arms(design)[arm][design.schedule[period - 1].block]


def slots(design: Design, cohort: int, count: int) -> list[int]:
    """A slot for each member, so that being early gives nobody a particular role."""
    return shuffled(range(count), design.seed, "slots", cohort)


def groups(
    design: Design, treatment: Treatment, cohort: int, size: int, period: int, members: Mapping[int, int]
) -> Iterator[list[Placement]]:
    """The groups of one period, for a cohort that began with `size` people and now has `members` by slot."""
    people, count = treatment.people, -(-size // treatment.people)
    columns = [list(range(role, count * people, people)) for role in range(people)]
    if design.matching == "rematched":
        columns = [shuffled(column, design.seed, "match", cohort, period, column[0]) for column in columns]
    for k, row in enumerate(zip(*columns, strict=True)):
        if not any(slot in members for slot in row):
            continue
        bots = range(-1 - k * treatment.bots, -1 - (k + 1) * treatment.bots, -1)
        seats = list(enumerate([*row, *bots]))
        yield [
            Placement(
                words.seat_name(design, number, bot=slot not in members),
                members.get(slot),
                _valuation(design, treatment, cohort, period, role, slot),
                _seed(design.seed, "bot", cohort, period, slot),
            )
            for number, (role, slot) in enumerate(
                (seats[k] for k in seating(design, treatment, cohort, period)), 1
            )
        ]


def seating(design: Design, treatment: Treatment, cohort: int, period: int) -> list[int]:
    """Who has each seat. A group's people are numbered from 0, and its bots after them.

    Cohorts start from different seats. Since version 3, seats move on only within a block, so that a person
    meets every phase and treatment in the same roles. Before, they moved on in every period.
    """
    size = treatment.group_size
    if roles := treatment.roles:
        bots = iter(range(treatment.people, size))
        return [roles.index(seat) if seat in roles else next(bots) for seat in range(1, size + 1)]
    moves = design.repetition(period) + 1 if design.version >= 3 else period
    turn = cohort + moves if treatment.rotate_seats else 0
    return [(k + turn) % size for k in range(size)]


def settings(design: Design, treatment: Treatment, period: int, places: Sequence[Placement]) -> Settings:
    """The session for a group. It names no participant, and no treatment that a seat could read."""
    seats = [
        {
            "name": place.name,
            "bot": place.participant is None and bot(design, treatment, place, places),
            "entitlement": weight,
        }
        for place, weight in zip(places, treatment.entitlements or [1] * len(places), strict=True)
    ]
    names, cake = (place.name for place in places), design.cake_of(treatment)
    return Settings.model_validate(
        treatment.model_dump(include=_SETTINGS, exclude_none=True)
        | ({"moves": True} if treatment.makes_moves else {})
        | {
            "title": f"{design.title[:180]} ({period})",
            "seats": seats,
            "cake": cake,
            "rules": [_named(design, rule, places) for rule in treatment.rules],
            "seed": _seed(design.seed, "lottery", *(place.seed for place in places)) if cake.cells else None,
            "audit": _audit(design, treatment),
            "baseline": treatment.baseline and dict(zip(names, treatment.baseline, strict=True)),
            "answer_timeout": design.limits.answer,
            "on_timeout": "stand-in" if design.on_dropout == "bot" else "fail",
            "on_inconsistent": design.on_inconsistent,
        }
    )


def bot(design: Design, treatment: Treatment, place: Placement, places: Sequence[Placement]) -> BotSettings:
    """The bot that has a place, or that steps in for its person."""
    whole = design.cake_of(treatment).cells
    settings = BotSettings(
        valuation=place.valuation,
        behaviour=treatment.bot_behaviour,
        noise=treatment.bot_noise,
        seed=place.seed,
        # Version 1's steps are so coarse that bots who kept to them would be other opponents.
        position_step=0 if design.version == 1 or whole else design.manner(treatment).position_step,
    )
    if treatment.bot_behaviour != BEST_RESPONSE:
        return settings
    known = {each.name: each.valuation for each in places if each.valuation and each is not place}
    return settings.model_copy(update={"known": known, "step": design.manner(treatment).position_step})


def _named(design: Design, rule: Mapping[str, Any], places: Sequence[Placement]) -> dict[str, Any]:
    """A rule with this group's names in it. A seat is given by its number, or as "Player 2" or "Bot 2"."""
    names = {
        alias: place.name
        for number, place in enumerate(places, 1)
        for alias in (str(number), *(words.seat_name(design, number, bot) for bot in (False, True)))
    }

    def renamed(key: str, given: Any) -> Any:
        if key == "seats" and isinstance(given, list):
            return [names.get(str(seat), str(seat)) for seat in given]
        return {names.get(seat, seat): x for seat, x in given.items()} if isinstance(given, dict) else given

    return {key: renamed(key, given) for key, given in rule.items()}


def _audit(design: Design, treatment: Treatment) -> bool | str:
    by_default = treatment.negotiate or not treatment.makes_moves
    if by_default if treatment.audit is None else treatment.audit:
        return True
    # People are paid for what they say that their share is worth, so they must have said.
    return False if design.valuations_of(treatment).induced else "own"


def _seed(*parts: object) -> int:
    return int(Random(" ".join(map(str, parts))).random() * 2**52)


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


def shuffled(items: Iterable[int], *seed: object) -> list[int]:
    # Of all that `Random` does, only `random` is promised to stay the same in later Pythons.
    rng = Random(" ".join(map(str, seed)))
    return sorted(items, key=lambda _: rng.random())
