"""What a participant is shown. It holds no quiz answer, no other outcome's code and no hidden valuation."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection, RowMapping, func, select

from ..logic.briefing import rules_in
from ..store import records
from ..store.study_tables import groups, participants, responses
from ..store.tables import ENDED
from . import assignment, induced, pay, prose, storage, words
from .design import Design
from .keys import Keys
from .lifecycle import Person, Stage
from .lobby import PRESENT_SECONDS
from .prose import Node
from .sections import Item, Outcome
from .state import Group, wrong_answers

_CURVE = "The value of [0, x] at evenly spaced x from 0 to 1."


class Status(BaseModel):
    """Fetch the whole view again when `stage`, `period` or `tries` changes."""

    stage: Stage
    period: int
    tries: int
    seconds_left: float | None = Field(description="Of the stage; while playing, of the briefing.")
    period_seconds_left: float | None = Field(
        default=None, description="While playing: until the division, or the trading after it, is ended."
    )
    trading: bool = False
    present: int | None = Field(default=None, description="How many are in the lobby.")
    needed: int | None = Field(default=None, description="How many start together.")


class QuizQuestion(BaseModel):
    question: str
    choices: list[str]
    chosen: int | None = Field(description="The index of the choice in the last attempt.")
    wrong: bool
    hint: str | None


class Other(BaseModel):
    name: str
    bot: bool
    curve: list[float] | None = Field(description=_CURVE)


class Share(BaseModel):
    seat: str
    pieces: list[tuple[float, float]]


class ParticipantSeat(BaseModel):
    __qualname__ = "Seat"  # its name in the OpenAPI schema, which generated clients depend on
    model_config = ConfigDict(title="Seat")

    token: str
    name: str
    joined: bool
    cake: dict[str, Any]
    procedure: str
    instructions: list[Node]
    phase_instructions: list[Node]
    opens_phase: bool
    paid: bool
    burden: bool
    posts: list[str] | None
    rules: list[str] = Field(
        description="The house rules, a sentence each. Empty unless the study is in English."
    )
    protocol: str
    symmetric: bool
    negotiate: bool
    moves: bool
    prompts: str
    steps: dict[str, float] = Field(description="What a `value` and a `position` are rounded to.")
    curve: list[float] | None = Field(description=_CURVE)
    others: list[Other]
    enforce: bool
    names: list[str]
    allocation: list[Share]
    points: str | None


class Ending(BaseModel):
    outcome: Outcome
    cause: Literal["away", "late", "idle", "removed", "division"] | None
    replaced: bool = Field(description="A bot has the participant's seat in the period that they left.")
    forfeited: bool = Field(description="They earned points, which this outcome is not paid for.")
    code: str | None
    redirect: str | None
    points: str = Field(description="Those that are paid.")
    drawn: list[int] | None = Field(description="The periods that were drawn for pay, unless all are paid.")
    fee: str
    bonus: str
    total: str
    debrief: list[Node]


class View(Status):
    participant: int
    title: str
    periods: int
    points: str
    currency: str
    per_point: str
    decimals: int
    drawn_periods: int | None
    grace: float
    fills_with_bots: bool
    instructions: list[Node]
    quiz: list[QuizQuestion] = []
    tries_left: int
    seat: ParticipantSeat | None = None
    questions: list[Item] = []
    ending: Ending | None = None


def status(connection: Connection, id: str, number: int) -> tuple[Status, bool]:
    """Also whether a roll call waits for this participant."""
    study, design = storage.study(connection, id)
    person = storage.build(Person, storage.participant(connection, id, number))
    return _status(connection, study, design, person), person.roll_call == "asked"


def view(connection: Connection, id: str, number: int, keys: Keys) -> View:
    study, design = storage.study(connection, id)
    row = storage.participant(connection, id, number)
    person = storage.build(Person, row)
    shown = View(
        **_status(connection, study, design, person).model_dump(),
        participant=number,
        title=design.title,
        periods=design.all_periods,
        points=str(pay.points(person.tenths)),
        currency=design.payment.currency,
        per_point=f"{design.payment.per_point:f}",
        decimals=design.payment.decimals,
        drawn_periods=design.payment.drawn_periods,
        grace=design.limits.grace,
        fills_with_bots=design.on_unfilled == "bots",
        instructions=prose.tree(design.instructions),
        tries_left=design.quiz_tries - person.tries,
    )
    if person.stage in ("review", "questionnaire"):
        shown.questions = design.items(person.period if person.stage == "review" else 0)
    if person.stage == "reading":
        shown.quiz = _quiz(connection, id, design, person)
    elif person.stage in ("playing", "review"):
        shown.seat = _seat(connection, id, design, person, keys)
    elif person.stage == "done" and person.outcome:
        shown.ending = _ending(design, person, person.outcome, row["platform"])
        shown.ending.replaced = _is_replaced(connection, id, design, person)
    return shown


def _status(connection: Connection, study: RowMapping, design: Design, person: Person) -> Status:
    def left(deadline: float | None) -> float | None:
        return None if deadline is None else max(deadline - study["clock"], 0)

    shown = Status(
        stage=person.stage,
        period=person.period,
        tries=person.tries,
        seconds_left=left(person.deadline(design)),
    )
    if person.stage == "playing":
        mine = (groups.c.study_id == study["id"]) & (groups.c.number == person.group_number)
        trading_since = connection.scalar(select(groups.c.trading_since).where(mine))
        shown.trading = trading_since is not None
        shown.seconds_left = left(person.since + design.briefing_seconds(person.period))
        shown.period_seconds_left = left(
            person.since + design.division_seconds(person.period)
            if trading_since is None
            else trading_since + design.limits.negotiation
        )
    if person.stage == "lobby":
        arm = assignment.arms(design)[assignment.next_arm(design, study["tally"])]
        here = (participants.c.stage == "lobby") & (participants.c.seen > study["clock"] - PRESENT_SECONDS)
        browsers = func.coalesce(participants.c.browser_of, participants.c.number).distinct()
        counted = func.count(browsers) if design.same_browser == "apart" else func.count()
        count = connection.scalar(select(counted).where(participants.c.study_id == study["id"], here))
        shown.needed = assignment.cohort_size(design, arm)
        shown.present = min(count or 1, shown.needed)
    return shown


def _quiz(connection: Connection, id: str, design: Design, person: Person) -> list[QuizQuestion]:
    mine = (responses.c.participant == person.number) & (responses.c.form == "quiz")
    last = storage.rows(connection, responses, id, mine, responses.c.turn == person.tries)
    wrong = wrong_answers(design, last[0]["answers"]) if last else []
    return [
        QuizQuestion(
            question=each.question,
            choices=each.choices,
            chosen=last[0]["answers"][k] if last else None,
            wrong=k in wrong,
            hint=each.hint if k in wrong else None,
        )
        for k, each in enumerate(design.quiz)
    ]


def _place(connection: Connection, id: str, person: Person) -> tuple[Group, int]:
    """The person's latest group, and their position in it."""
    row = storage.rows(connection, groups, id, groups.c.number == person.group_number)[0]
    group = storage.build(Group, row)
    return group, [place.participant for place in group.places].index(person.number)


def _is_replaced(connection: Connection, id: str, design: Design, person: Person) -> bool:
    """As the export will say: a bot has the seat, or is about to. After the division none steps in."""
    cause, _, stage = (person.reason or "").partition(":")
    if stage != "playing" or not (cause == "removed" or (design.on_dropout == "bot" and cause != "idle")):
        return False
    group, position = _place(connection, id, person)
    if (session := records.session(connection, group.session_id)) is None:
        return False
    taken = records.seats_of(connection, group.session_id)[position]["state"] == "stand-in"
    return bool(taken or (session["status"] not in ENDED and not group.abandoned))


def _seat(connection: Connection, id: str, design: Design, person: Person, keys: Keys) -> ParticipantSeat:
    group, position = _place(connection, id, person)
    treatment, mine = design.treatments[group.treatment], group.places[position]
    seats = records.seats_of(connection, group.session_id)
    session = records.session(connection, group.session_id)
    result = session and session["result"]
    phase, _, opens_phase, _ = design.schedule[group.period - 1]
    positions, informed = round(design.positions(treatment)), design.shows_valuations(treatment, phase)
    manner = design.manner(treatment)
    others = [
        Other(
            name=place.name,
            bot=place.participant is None,
            curve=induced.curve(place.valuation, positions) if informed and place.valuation else None,
        )
        for place in group.places
        if place is not mine
    ]
    return ParticipantSeat(
        token=keys.seat(group.session_id, position),
        name=mine.name,
        joined=not seats or seats[position]["joined"],
        cake=design.cake_of(treatment).model_dump(mode="json", exclude_none=True),
        procedure=words.procedure(design, treatment),
        instructions=prose.tree(treatment.instructions),
        phase_instructions=prose.tree(phase.instructions),
        opens_phase=opens_phase,
        paid=phase.paid,
        burden=treatment.burden,
        posts=treatment.posts,
        rules=rules_in(session["settings"]).get("sentences", [])
        if session and words.is_english(design)
        else [],
        protocol=treatment.protocol,
        negotiate=treatment.negotiate,
        symmetric=treatment.symmetric,
        moves=manner.moves,
        prompts=treatment.prompts,
        steps={"value": manner.value_step, "position": manner.position_step},
        curve=induced.curve(mine.valuation, positions) if mine.valuation else None,
        others=others,
        enforce=design.on_inconsistent == "refuse",
        names=[place.name for place in group.places],
        allocation=result["allocation"] if result else [],
        points=None if mine.tenths is None else str(pay.points(mine.tenths)),
    )


def _ending(design: Design, person: Person, outcome: Outcome, platform: str) -> Ending:
    cause = (person.reason or "").partition(":")[0]
    code, redirect = pay.completion(design, outcome, platform)
    amounts = pay.owed(design, person)._asdict()
    drawn = pay.drawn(design, person)
    return Ending.model_validate(
        {name: f"{amount:f}" for name, amount in amounts.items()}
        | {
            "outcome": outcome,
            "cause": cause or None,
            "replaced": False,
            "forfeited": bool(person.tenths and design.payment.per_point)
            and outcome not in design.payment.paid,
            "points": str(pay.points(pay.paid_tenths(design, person))),
            "drawn": None if drawn is None else list(drawn),
            "code": code,
            "redirect": redirect,
            "debrief": prose.tree(design.debrief) if person.cohort else [],
        }
    )
