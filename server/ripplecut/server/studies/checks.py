"""What a new study must satisfy as a whole. Stored studies are not checked again, so this may grow."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from urllib.parse import urlsplit

from pydantic import ValidationError

from ripplecut.client.cake import is_plain

from ..errors import Refusal
from ..rules.settings import describe
from . import assignment, file, induced, prose
from .design import Design, Item, Treatment, Valuations

RESOLUTION = 0.01
"""The step of the sliders that people answer on."""

_LARGEST_COHORT = 120


def check(source: str) -> Design:
    """The design in a study file, or a `Refusal` that names the key and the cause."""
    design = file.parse(source)
    for key in ("consent", "instructions", "debrief"):
        with _at(key):
            prose.tree(getattr(design, key))
    _check_valuations(design.valuations, "valuations")
    _distinct([treatment.name for treatment in design.treatments], "treatments[{}].name")
    for k, treatment in enumerate(design.treatments):
        _check_treatment(design, treatment, f"treatments[{k}]")
    _check_cohorts(design)
    for k, question in enumerate(design.quiz):
        _distinct(question.choices, f"quiz[{k}].choices[{{}}]")
        if question.answer not in question.choices:
            raise Refusal(f"quiz[{k}].answer", f"{question.answer!r:.80} is not one of the choices")
    _distinct([item.name for item in design.questionnaire], "questionnaire[{}].name")
    for k, item in enumerate(design.questionnaire):
        _check_item(item, f"questionnaire[{k}]")
    _check_ending(design)
    return design


def warnings(design: Design) -> Iterator[str]:
    """What is allowed, but is more often a slip than a choice."""
    for k, treatment in enumerate(design.treatments):
        if treatment.precision and treatment.precision < 2 * RESOLUTION:
            yield f"treatments[{k}].precision: answers in steps of 0.01 rarely show less than 0.02"
        if design.payment.per_point and not design.valuations_of(treatment).induced:
            yield f"treatments[{k}]: without induced valuations, people are paid for the values they report"
    if design.recruitment in ("prolific", "mturk") or design.codes.completed:
        for outcome in design.payment.paid:
            if not getattr(design.codes, outcome):
                yield f"codes.{outcome}: this outcome is paid, but has no code"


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
        raise Refusal(f"{key}.show_valuations", "only induced valuations can be shown: add [valuations]")
    if treatment.baseline is not None and len(treatment.baseline) != treatment.group_size:
        raise Refusal(f"{key}.baseline", f"needs a list of pieces for each of {treatment.group_size} seats")
    with _at(f"{key}.instructions"):
        prose.tree(treatment.instructions)
    places = [assignment.Place(f"Player {k + 1}", k, None, 0) for k in range(treatment.group_size)]
    try:
        assignment.settings(design, treatment, 1, places)
    except ValidationError as error:
        field, cause = describe(error)
    except Refusal as error:
        field, cause = error.field, str(error)
    else:
        return
    raise Refusal(f"{key}.{'group_size' if field == 'seats' else field}", cause)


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


def _check_item(item: Item, key: str) -> None:
    if item.choices and item.scale:
        raise Refusal(key, "give choices or scale, not both")
    if item.ends and not item.scale:
        raise Refusal(f"{key}.ends", "names the two ends of a scale, but there is no scale")
    _distinct(item.choices or [], f"{key}.choices[{{}}]")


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
