"""What a new study must satisfy as a whole. Stored studies are not checked again, so this may grow."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from urllib.parse import urlsplit

from pydantic import ValidationError

from ripplecut.client.cake import is_plain

from ..errors import Refusal
from ..logic import strategies
from ..logic.faults import describe
from . import assignment, file, induced, pictures, prose, words
from .design import MOST_STEPS, POINTS, Design
from .sections import Item, Treatment, Valuations

_MOST_ARMS = 1000
_LARGEST_COHORT = 120
_NOTHING_TO_SHOW = "only induced valuations can be shown: add [valuations]"
_KEY_OF_SETTING = {"seats": "group_size", "cells": "cake", "entitlement": "entitlements"}


def check(source: str) -> Design:
    """The design in a study file, or a `Refusal` that names the key and the cause."""
    design = file.parse(source)
    for key, markdown in design.markdown.items():
        with _at(key):
            for name in prose.pictures(prose.tree(markdown)):
                pictures.check_name(name)
    words.check(design)
    _check_steps(POINTS / design.value_step, "value_step", f"the {POINTS} points")
    _check_valuations(design.valuations, "valuations")
    _distinct([treatment.name for treatment in design.treatments], "treatments[{}].name")
    for k, treatment in enumerate(design.treatments):
        _check_treatment(design, treatment, f"treatments[{k}]")
    _check_phases(design)
    _check_cohorts(design)
    for k, question in enumerate(design.quiz):
        _distinct(question.choices, f"quiz[{k}].choices[{{}}]")
        if question.answer not in question.choices:
            raise Refusal(f"quiz[{k}].answer", f"{question.answer!r:.80} is not one of the choices")
    _distinct([item.name for item in design.questionnaire], "questionnaire[{}].name")
    for k, item in enumerate(design.questionnaire):
        _check_item(design, item, f"questionnaire[{k}]")
    _check_ending(design)
    return design


@contextmanager
def _at(key: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise Refusal(key, str(error)) from None


def _distinct(names: Sequence[str], key: str) -> None:
    for k, name in enumerate(names):
        if name in names[:k]:
            raise Refusal(key.format(k), f"{name!r:.80} is used twice")


def _check_valuations(valuations: Valuations, key: str) -> None:
    if valuations.listed is not None and valuations.drawn is not None:
        raise Refusal(key, "give listed or drawn, not both")
    for k, spec in enumerate(valuations.listed or ()):
        with _at(f"{key}.listed[{k}]"):
            induced.valuation(spec)
    if valuations.drawn is not None:
        with _at(f"{key}.drawn"):
            induced.check_family(valuations.drawn)


def _check_treatment(design: Design, treatment: Treatment, key: str) -> None:
    if treatment.people < 1:
        raise Refusal(f"{key}.bots", f"leaves no seat for a person in a group of {treatment.group_size}")
    if treatment.valuations:
        _check_valuations(treatment.valuations, f"{key}.valuations")
    if treatment.show_valuations and not design.valuations_of(treatment).induced:
        raise Refusal(f"{key}.show_valuations", _NOTHING_TO_SHOW)
    for name, what in (("baseline", "a list of pieces"), ("entitlements", "a number")):
        if (given := getattr(treatment, name)) is not None and len(given) != treatment.group_size:
            raise Refusal(f"{key}.{name}", f"needs {what} for each of {treatment.group_size} seats")
    _check_roles(treatment, f"{key}.roles")
    if treatment.without and not treatment.negotiate:
        raise Refusal(f"{key}.without", "turns off parts of trading, and needs negotiate = true")
    with _at(f"{key}.bot_behaviour"):
        strategies.find(treatment.bot_behaviour)
        if treatment.bot_behaviour == strategies.BEST_RESPONSE and not (
            design.valuations_of(treatment).induced and treatment.makes_moves
        ):
            raise ValueError("best-response needs induced valuations, and a classic protocol with moves")
    _check_steps(design.positions(treatment), "position_step", "the cake")
    places = next(assignment.groups(design, treatment, 1, 1, 1, dict.fromkeys(range(treatment.people), 1)))
    try:
        assignment.settings(design, treatment, 1, places)
    except ValidationError as error:
        field, cause = describe(error)
    except Refusal as error:
        field, cause = error.field, str(error)
    else:
        return
    raise Refusal(f"{key}.{_KEY_OF_SETTING.get(field.rpartition('.')[2], field)}", cause)


def _check_roles(treatment: Treatment, key: str) -> None:
    if (roles := treatment.roles) is None:
        return
    if not len(roles) == len(set(roles)) == treatment.people or max(roles) > treatment.group_size:
        cause = f"needs a different seat from 1 to {treatment.group_size} for each person in a group"
        raise Refusal(key, f"{cause}, of whom there are {treatment.people}")


def _check_steps(count: float, key: str, whole: str) -> None:
    if not (2 <= count <= MOST_STEPS * (1 + 1e-9) and math.isclose(count, round(count))):
        cause = f"must divide {whole} into a whole number of steps, from 2 to {MOST_STEPS}, not {count:g}"
        raise Refusal(key, cause)


def _check_phases(design: Design) -> None:
    _distinct([phase.name for phase in design.phases], "phases[{}].name")
    treatments = {treatment.name: treatment for treatment in design.treatments}
    for k, phase in enumerate(design.all_phases):
        _known(phase.treatments or [], list(treatments), f"phases[{k}].treatments", "treatment")
        for name in phase.treatments or ():
            if phase.show_valuations and not design.valuations_of(treatments[name]).induced:
                raise Refusal(f"phases[{k}].show_valuations", _NOTHING_TO_SHOW)
    if (count := math.prod(map(len, assignment.factors(design).values()))) > _MOST_ARMS:
        raise Refusal("phases", f"their assignments combine in {count} ways, and the most is {_MOST_ARMS}")
    if (design.payment.drawn_periods or 0) > (paid := len(design.paid_periods)):
        raise Refusal("payment.drawn_periods", f"is more than the {paid} that each person plays for pay")


def _known(names: Sequence[str], known: Sequence[str], key: str, kind: str) -> None:
    _distinct(names, f"{key}[{{}}]")
    for k, name in enumerate(names):
        if name not in known:
            raise Refusal(
                f"{key}[{k}]", f"there is no {kind} {name!r}; the file has {', '.join(known) or 'none'}"
            )


def _check_cohorts(design: Design) -> None:
    for arm in assignment.arms(design):
        size = assignment.cohort_size(design, arm)
        if size > _LARGEST_COHORT:
            raise Refusal("treatments", f"these group sizes need {size} people to start together")
        for treatment in (design.treatments[k] for k in arm):
            if size % treatment.people:
                cause = f"{treatment.name!r} has {treatment.people} people in a group, which must divide it"
                raise Refusal("cohort_size", cause)
            if design.matching == "rematched" and size == treatment.people > 1:
                raise Refusal("cohort_size", f"rematching needs at least two groups of {treatment.people}")
        if size > design.places and design.on_unfilled == "release":
            raise Refusal("places", f"is less than the {size} people who start together")


def _check_item(design: Design, item: Item, key: str) -> None:
    if len(kinds := [kind for kind in ("choices", "scale", "number") if getattr(item, kind)]) > 1:
        raise Refusal(key, f"give {kinds[0]} or {kinds[1]}, not both")
    if item.phases and item.after == "study":
        raise Refusal(f"{key}.phases", 'needs after = "period" or after = "phase"')
    _known(item.phases or [], [phase.name for phase in design.phases], f"{key}.phases", "phase")
    if (
        item.number
        and (math.ceil(item.number.min) if item.number.whole else item.number.min) > item.number.max
    ):
        raise Refusal(f"{key}.number", "no answer lies from min to max")
    if item.expect is not None and not _can_answer(item, item.expect):
        raise Refusal(f"{key}.expect", f"{item.expect!r:.80} is not an answer that can be given")
    if item.ends and not item.scale:
        raise Refusal(f"{key}.ends", "names the two ends of a scale, but there is no scale")
    _distinct(item.choices or [], f"{key}.choices[{{}}]")


def _can_answer(item: Item, answer: str) -> bool:
    if not (item.scale or item.number):
        return not item.choices or answer in item.choices
    try:
        number = float(answer)
    except ValueError:
        return False
    return item.number.admits(number) if item.number else number in range(1, (item.scale or 0) + 1)


def _check_ending(design: Design) -> None:
    payment, codes = design.payment, design.codes.model_dump(exclude_none=True)
    if payment.show_up_fee != round(payment.show_up_fee, payment.decimals):
        raise Refusal("payment.show_up_fee", f"has more than {payment.decimals} decimals")
    if not is_plain(payment.currency):
        raise Refusal("payment.currency", "must not contain control characters")
    for outcome, code in codes.items():
        if not is_plain(code) or code.split() != [code]:
            raise Refusal(f"codes.{outcome}", "must not contain spaces or control characters")
        if outcome != "completed" and code == codes.get("completed"):
            raise Refusal(f"codes.{outcome}", "must differ from codes.completed")
        if outcome in ("declined", "full") and any(code == codes.get(paid) for paid in payment.paid):
            raise Refusal(f"codes.{outcome}", "anyone can see it, so it must differ from the paid codes")
    if redirect := design.codes.redirect:
        with _at("codes.redirect"):
            parts = urlsplit(redirect)
        if parts.scheme not in ("http", "https") or not parts.hostname or "{code}" not in redirect:
            raise Refusal("codes.redirect", "must be an https:// address that contains {code}")
