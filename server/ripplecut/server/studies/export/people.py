"""The tables about participants."""

from collections import Counter
from collections.abc import Iterator

from ...store.study_tables import cohorts, responses
from .. import assignment, forms, pay, storage
from ..lifecycle import Person
from ..sections import Item
from .cells import Row
from .snapshot import Snapshot


def participants(snapshot: Snapshot) -> Iterator[Row]:
    design = snapshot.design
    arms = [" > ".join(design.treatments[k].name for k in arm) for arm in assignment.arms(design)]
    arm_of = {cohort["number"]: arms[cohort["arm"]] for cohort in snapshot.rows(cohorts)}
    for person, flags in _flagged(snapshot):
        cause, _, stage = (person["reason"] or "").partition(":")
        yield flags | {
            **{
                name: person[name]
                for name in ("platform", "consented", "ended", "stage", "outcome", "cohort")
            },
            "participant": person["number"],
            "simulated": snapshot.study["simulated"],
            "dropout_cause": stage and cause,
            "dropout_stage": stage,
            "quiz_tries": person["tries"] if design.quiz else None,
            "treatments": arm_of.get(person["cohort"]),
            "periods": person["period"],
            "points": pay.points(pay.paid_tenths(design, storage.build(Person, person))),
            "erased": person["handle"] is None,
        }


def payments(snapshot: Snapshot) -> Iterator[Row]:
    design = snapshot.design
    for stored, flags in _flagged(snapshot):
        person = storage.build(Person, stored)
        row = {name: stored[name] for name in ("platform", "recruitment_id", "submission_id", "listing_id")}
        row |= flags | {"participant": person.number, "currency": design.payment.currency}
        row["points"] = pay.points(pay.paid_tenths(design, person))
        if person.stage == "done" and person.outcome:
            row |= {"outcome": person.outcome, "code": pay.completion(design, person.outcome, None)[0]}
            row |= pay.owed(design, person)._asdict()
            row["drawn_periods"] = " ".join(map(str, pay.drawn(design, person) or ()))
        yield row


def _flagged(snapshot: Snapshot) -> Iterator[tuple[storage.Row, storage.Row]]:
    """Everyone, with the reasons that a researcher may have to leave them out."""
    shared = {person["browser_of"] for person in snapshot.people()}
    checked = any(item.expect is not None for item in snapshot.design.questionnaire)
    verdicts = Counter(
        (row["participant"], row["attentive"]) for row in (questionnaire(snapshot) if checked else ())
    )
    for person in snapshot.people():
        number = person["number"]
        flags = {"same_browser": person["browser_of"] or (number if number in shared else None)}
        if checked:
            flags |= {"attention_passed": verdicts[number, True], "attention_failed": verdicts[number, False]}
        yield person, flags


def quiz(snapshot: Snapshot) -> Iterator[Row]:
    for sent in (row for row in snapshot.rows(responses) if row["form"] == "quiz"):
        for k, (question, choice) in enumerate(zip(snapshot.design.quiz, sent["answers"], strict=True), 1):
            answer = question.choices[choice]
            about = {"participant": sent["participant"], "attempt": sent["turn"], "question": k}
            yield about | {"answer": answer, "correct": answer == question.answer}


def questionnaire(snapshot: Snapshot) -> Iterator[Row]:
    design = snapshot.design
    treatment_of = {group.number: design.treatments[group.treatment].name for group in snapshot.groups()}
    for sent in (row for row in snapshot.rows(responses) if row["form"] == "questionnaire"):
        session = sent["session_number"]
        about = {"participant": sent["participant"], "period": sent["turn"] or None, "session": session}
        about["phase"] = design.phase_of(sent["turn"]).name if sent["turn"] else None
        for item in design.items(sent["turn"]):
            answer = _answer(item, sent["answers"].get(item.name))
            yield about | {"treatment": treatment_of.get(session), "question": item.name} | answer


def _answer(item: Item, given: forms.Answer | None) -> dict[str, object]:
    row: dict[str, object] = {"attentive": forms.attentive(item, given)}
    if not isinstance(given, int | float):
        return row | {"text": given}
    return row | {"number": given, "text": item.choices and item.choices[int(given) - 1]}
