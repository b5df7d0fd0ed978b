"""What participants fill in. A form that is sent twice counts once."""

from collections.abc import Mapping, Sequence

from sqlalchemy import insert

from ..errors import Refusal
from ..store.study_tables import responses
from .lifecycle import Person
from .sections import Item
from .storage import Locked

Answer = int | float | str

# Just before time runs out a page sends what it has, so that it is not lost.
_LAST_SECONDS = 10.0


def take_quiz(study: Locked, person: Person, attempt: int, answers: Sequence[int]) -> None:
    """`answers` has the index of a choice for each question."""
    quiz = study.design.quiz
    if len(answers) != len(quiz):
        raise Refusal("answers", f"there are {len(quiz)} questions")
    for k, (question, answer) in enumerate(zip(quiz, answers, strict=True)):
        if not 0 <= answer < len(question.choices):
            raise Refusal(f"answers[{k}]", "is not one of the choices")
    if study.state.take_quiz(person, attempt, answers):
        person.seen = study.state.now
        _store(study, person, "quiz", attempt, list(answers))


def answer_questionnaire(study: Locked, person: Person, period: int, answers: Mapping[str, Answer]) -> None:
    """The questions after a period, or with period 0 those at the end. Choices and scales count from 1."""
    if (person.stage, period) not in (("review", person.period), ("questionnaire", 0)):
        return
    items = {item.name: item for item in study.design.items(period)}
    given = {name: answer for name, answer in answers.items() if str(answer).strip()}
    if unknown := given.keys() - items.keys():
        raise Refusal("answers", f"there is no question {min(unknown)!r:.80}")
    hurried = (person.deadline(study.design) or 0) - study.state.now < _LAST_SECONDS
    for name, item in items.items():
        if name in given:
            _check(item, given[name])
        elif item.required and not hurried:
            raise Refusal(f"answers.{name}", "needs an answer")
    if items:
        _store(study, person, "questionnaire", period, given, person.group_number if period else None)
    person.seen = study.state.now
    person.move("submitted", study.state.now)


def attentive(item: Item, answer: Answer | None) -> bool | None:
    """Whether an answer passes the item's attention check. None if it is no check, or there is no answer."""
    if item.expect is None or answer is None:
        return None
    if item.choices:
        return answer == item.choices.index(item.expect) + 1
    if item.scale or item.number:
        return answer == float(item.expect)
    return str(answer).strip().casefold() == item.expect.strip().casefold()


def _check(item: Item, answer: Answer) -> None:
    if most := item.scale or len(item.choices or ()):
        if not (isinstance(answer, int) and 1 <= answer <= most):
            raise Refusal(f"answers.{item.name}", f"must be a whole number from 1 to {most}")
    elif allowed := item.number:
        if isinstance(answer, str) or not allowed.admits(answer):
            kind = "a whole number" if allowed.whole else "a number"
            raise Refusal(f"answers.{item.name}", f"must be {kind} from {allowed.min:g} to {allowed.max:g}")
    elif not isinstance(answer, str):
        raise Refusal(f"answers.{item.name}", "must be text")


def _store(
    study: Locked, person: Person, form: str, turn: int, answers: object, session: int | None = None
) -> None:
    key = {"study_id": study.id, "participant": person.number, "form": form, "turn": turn}
    study.connection.execute(insert(responses), key | {"session_number": session, "answers": answers})
