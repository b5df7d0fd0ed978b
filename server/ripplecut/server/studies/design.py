"""The study file. Stored studies are read with this, so a version's defaults never change.

The defaults of the fields are those of version 1. `_with_defaults` fills in those that version 2 changed.
Version 3 changed only how seats rotate: see `assignment.seating`.
"""

from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BeforeValidator, Field, StrictBool, StrictStr, model_validator

from ripplecut.client.cake import Cake

from ..division import protocols
from ..division.queries import Manner
from ..rules.settings import Line, Model, Name, Number, Position, Precision

VERSION = 3
POINTS = 100
"""What the whole cake is worth to everyone."""
MOST_STEPS = 10_000
"""The most steps that the cake, or its points, can be divided into."""

_STUDY_SINCE_2 = {"same_browser": "apart"}
_TREATMENT_SINCE_2 = {"retract": "round", "moves": True, "prompts": "neutral", "audit": None}

Outcome = Literal["completed", "unmatched", "stopped", "dropped", "failed_quiz"]
Spec = str | dict[str, Any]


def _as_text(given: object) -> object:
    """So that `choices = [25, 50]` works as well as `["25", "50"]`."""
    return str(given) if type(given) in (int, float) else given


def _count(least: int, most: int) -> Any:
    return Field(strict=True, ge=least, le=most)


Markdown = Annotated[StrictStr, Field(max_length=100_000)]
Sentence = Annotated[StrictStr, Field(min_length=1, max_length=2000), BeforeValidator(_as_text)]
Seconds = Annotated[Number, Field(gt=0, le=7 * 86400)]
Money = Annotated[Decimal, Field(ge=0, le=10**9, decimal_places=8, allow_inf_nan=False)]
Positive = Annotated[Number, Field(ge=1e-9, le=1e15)]
Code = Annotated[StrictStr, Field(min_length=1, max_length=64), BeforeValidator(_as_text)]


class Valuations(Model):
    """Induced valuations. With neither key, people answer from their own."""

    listed: Annotated[list[Any], Field(min_length=1, max_length=1000)] | None = None
    drawn: dict[str, Any] | None = None
    keep: StrictBool = False

    @property
    def induced(self) -> bool:
        return self.listed is not None or self.drawn is not None


class Treatment(Model):
    name: Name
    protocol: StrictStr = protocols.DEFAULT
    precision: Precision | None = None
    group_size: Annotated[int, _count(2, 20)] = 2
    bots: Annotated[int, _count(0, 19)] = 0
    bot_behaviour: Name = "truthful"
    bot_noise: Position = 0.02
    show_valuations: StrictBool = False
    rotate_seats: StrictBool = True
    roles: list[Annotated[int, _count(1, 20)]] | None = None
    """The seat, from 1, that each of a group's people always has."""
    instructions: Markdown = ""
    valuations: Valuations | None = None
    cake: Cake | None = None
    moves: StrictBool = False
    prompts: Literal["neutral", "truthful"] = "truthful"
    retract: Literal["any", "round", "never"] = "any"
    audit: StrictBool | None = True
    """None asks for it unless people make moves, and cannot trade afterwards."""
    symmetric: StrictBool = False
    query_budget: Annotated[int, _count(1, 100_000)] | None = None
    breaks: tuple[Position, ...] = ()
    baseline: list[list[tuple[Position, Position]]] | None = None
    entitlements: list[Positive] | None = None
    burden: StrictBool = False
    max_pieces: Annotated[int, _count(1, 1000)] | None = None
    min_length: Annotated[int, _count(1, 1000)] = 1
    balanced: StrictBool = False
    time_limit: Seconds | None = None
    posts: list[Name] | None = None
    rules: list[dict[str, Any]] = Field(default=[])
    """As a session's, which checks them. They name seats by number, since names depend on who is there."""
    negotiate: StrictBool = False
    without: list[Literal["suggest", "revise", "redivide", "notes"]] = Field(default=[])
    options: dict[str, Any] = Field(default={})

    @property
    def people(self) -> int:
        return self.group_size - self.bots

    @property
    def is_classic(self) -> bool:
        """Whether its protocol has moves of its own, whether or not people make them."""
        return self.protocol in protocols.NAMES and "moves" in protocols.find(self.protocol).options

    @property
    def makes_moves(self) -> bool:
        return self.moves and self.is_classic


class Phase(Model):
    """A part of the study that everyone goes through. What it leaves out comes from the top level."""

    name: Name
    treatments: Annotated[list[Name], Field(min_length=1, max_length=24)] | None = None
    assignment: Literal["between", "within", "ordered"] | None = None
    periods: Annotated[int, _count(1, 100)] | None = None
    instructions: Markdown = ""
    show_valuations: StrictBool | None = None
    paid: StrictBool = True


class Period(NamedTuple):
    """A period's place in the study, which is the same for everyone."""

    phase: Phase
    block: int
    """Counts the runs of periods with one treatment, from 0. An arm has a treatment for each."""
    opens_phase: bool
    closes_phase: bool


class QuizQuestion(Model):
    question: Sentence
    choices: list[Sentence] = Field(min_length=2, max_length=20)
    answer: Sentence
    hint: Sentence | None = None


class NumberRange(Model):
    min: Annotated[Number, Field(ge=-1e15, le=1e15)] = -1e15
    max: Annotated[Number, Field(ge=-1e15, le=1e15)] = 1e15
    whole: StrictBool = False

    def admits(self, number: float) -> bool:
        return self.min <= number <= self.max and not (self.whole and number % 1)


class Item(Model):
    """A question of the questionnaire: a choice, a scale from 1, a number, or else free text."""

    name: Name
    question: Sentence
    after: Literal["period", "phase", "study"] = "study"
    phases: Annotated[list[Name], Field(min_length=1)] | None = Field(default=None, exclude=True)
    choices: Annotated[list[Sentence], Field(min_length=2, max_length=50)] | None = None
    scale: Annotated[int, _count(2, 11)] | None = None
    ends: tuple[Sentence, Sentence] | None = None
    number: NumberRange | None = None
    expect: Sentence | None = Field(default=None, exclude=True)
    """The answer of someone who is paying attention. Participants are never sent it."""
    required: StrictBool = True


class Limits(Model):
    reading: Seconds = 1200
    lobby: Seconds = 600
    briefing: Seconds = 120
    answer: Seconds = 120
    division: Seconds = 3600
    review: Seconds = 90
    questionnaire: Seconds = 1200
    grace: Annotated[Seconds, Field(ge=3)] = 90
    phase: Seconds = 300
    negotiation: Seconds = 300


class Payment(Model):
    currency: Annotated[StrictStr, Field(max_length=8)] = ""
    show_up_fee: Money = Decimal(0)
    per_point: Money = Decimal(0)
    decimals: Annotated[int, _count(0, 4)] = 2
    paid: tuple[Outcome, ...] = ("completed", "unmatched", "stopped")
    drawn_periods: Annotated[int, _count(1, 10_000)] | None = None


class Codes(Model):
    """A code for each outcome, and for the two ways of not taking part."""

    completed: Code | None = None
    unmatched: Code | None = None
    stopped: Code | None = None
    dropped: Code | None = None
    failed_quiz: Code | None = None
    declined: Code | None = None
    full: Code | None = None
    redirect: Annotated[StrictStr, Field(max_length=2000)] | None = None


class Design(Model):
    version: Annotated[int, _count(1, VERSION)] = 1
    title: Annotated[Line, Field(min_length=1)]
    seed: Annotated[int, _count(0, 2**63 - 1)]
    consent: Annotated[Markdown, Field(min_length=1)]
    instructions: Markdown = ""
    debrief: Markdown = ""
    recruitment: Literal["any", "prolific", "mturk", "lab"] = "any"
    places: Annotated[int, _count(1, 10**6)] = 1000
    quiz_tries: Annotated[int, _count(1, 100)] = 2
    assignment: Literal["between", "within"] = "between"
    periods: Annotated[int, _count(1, 100)] = 1
    matching: Literal["fixed", "rematched"] = "fixed"
    cohort_size: Annotated[int, _count(1, 120)] | None = None
    on_unfilled: Literal["release", "bots"] = "release"
    on_dropout: Literal["bot", "stop"] = "bot"
    on_inconsistent: Literal["record", "refuse"] = "record"
    same_browser: Literal["allow", "apart"] = "allow"
    language: Annotated[StrictStr, Field(max_length=35)] | None = None
    direction: Literal["ltr", "rtl"] | None = None
    texts: dict[str, Any] = Field(default={})
    cake: Cake = Cake()
    position_step: Positive | None = None
    value_step: Positive = 1
    valuations: Valuations = Valuations()
    treatments: list[Treatment] = Field(min_length=1, max_length=24)
    phases: list[Phase] = Field(default=[], max_length=24)
    quiz: list[QuizQuestion] = Field(default=[], max_length=50)
    questionnaire: list[Item] = Field(default=[], max_length=100)
    limits: Limits = Limits()
    payment: Payment = Payment()
    codes: Codes = Codes()

    @model_validator(mode="before")
    @classmethod
    def _with_defaults(cls, table: Any) -> Any:
        if not (isinstance(table, dict) and isinstance(table.get("treatments"), list)):
            return table
        newer = table.get("version") in (2, 3)

        def filled(treatment: Any) -> Any:
            if not isinstance(treatment, dict):
                return treatment
            cake = treatment.get("cake", table.get("cake"))
            whole = isinstance(cake, dict) and cake.keys() & {"cells", "step", "slots"}
            return (
                (_TREATMENT_SINCE_2 if newer else {})
                | ({"protocol": "one-round"} if whole else {})
                | treatment
            )

        return (_STUDY_SINCE_2 if newer else {}) | table | {"treatments": [*map(filled, table["treatments"])]}

    @cached_property
    def all_phases(self) -> list[Phase]:
        """The phases with every key filled in. A study that lists none is one phase, with no name."""
        names = [treatment.name for treatment in self.treatments]
        shared = {"treatments": names, "assignment": self.assignment, "periods": self.periods}
        return [
            phase.model_copy(update={key: getattr(phase, key) or value for key, value in shared.items()})
            for phase in self.phases or [Phase.model_construct(name="")]
        ]

    @cached_property
    def schedule(self) -> list[Period]:
        periods: list[Period] = []
        for phase in self.all_phases:
            first, each = periods[-1].block + 1 if periods else 0, phase.periods or 1
            count = each * (1 if phase.assignment == "between" else len(phase.treatments or ()))
            periods += [Period(phase, first + k // each, k == 0, k == count - 1) for k in range(count)]
        return periods

    @property
    def all_periods(self) -> int:
        """How many divisions one person takes part in."""
        return len(self.schedule)

    @property
    def paid_periods(self) -> list[int]:
        return [number for number, period in enumerate(self.schedule, 1) if period.phase.paid]

    @property
    def markdown(self) -> dict[str, str]:
        """Every longer text, by its key."""
        texts = {key: getattr(self, key) for key in ("consent", "instructions", "debrief")}
        for key in ("treatments", "phases"):
            texts |= {
                f"{key}[{k}].instructions": each.instructions for k, each in enumerate(getattr(self, key))
            }
        return texts

    def phase_of(self, period: int) -> Phase:
        return self.schedule[period - 1].phase

    def repetition(self, period: int) -> int:
        """How many periods of its block come before this one."""
        block = self.schedule[period - 1].block
        return sum(each.block == block for each in self.schedule[: period - 1])

    def items(self, period: int) -> list[Item]:
        """The questions that follow a period, or with 0 those at the end."""
        if not period:
            return [item for item in self.questionnaire if item.after == "study"]
        phase, _, _, closes_phase = self.schedule[period - 1]
        due = ("period", "phase") if closes_phase else ("period",)
        return [
            item
            for item in self.questionnaire
            if item.after in due and (item.phases is None or phase.name in item.phases)
        ]

    def briefing_seconds(self, period: int) -> float:
        phase, _, opens_phase, _ = self.schedule[period - 1]
        return self.limits.briefing + self.limits.phase * bool(opens_phase and phase.instructions)

    def division_seconds(self, period: int) -> float:
        """Time for reading a phase's instructions is not taken from its first division."""
        return self.limits.division + self.briefing_seconds(period) - self.limits.briefing

    def review_seconds(self, period: int) -> float:
        return self.limits.review + self.limits.phase * any(
            item.after == "phase" for item in self.items(period)
        )

    def valuations_of(self, treatment: Treatment) -> Valuations:
        return treatment.valuations or self.valuations

    def cake_of(self, treatment: Treatment) -> Cake:
        return treatment.cake or self.cake

    def shows_valuations(self, treatment: Treatment, phase: Phase) -> bool:
        return treatment.show_valuations if phase.show_valuations is None else phase.show_valuations

    def positions(self, treatment: Treatment) -> float:
        """How many steps the knife takes across the cake. `checks` makes sure that it is a whole number."""
        cake = self.cake_of(treatment)
        if cake.cells:
            return cake.cells * len(treatment.posts or [None])
        length = _length(cake)
        if self.position_step:
            return length / self.position_step
        if self.version == 1:
            return 100
        return length if length.is_integer() and 100 <= length <= MOST_STEPS else 1000

    def manner(self, treatment: Treatment) -> Manner:
        """How the pages answer for people."""
        steps = 1 / round(POINTS / self.value_step), 1 / round(self.positions(treatment))
        return Manner(steps[0], steps[0 if self.cake_of(treatment).cells else 1], treatment.makes_moves)


def _length(cake: Cake) -> float:
    """In the cake's unit, or in days."""
    if isinstance(cake.start, str) and isinstance(cake.end, str):
        return (datetime.fromisoformat(cake.end) - datetime.fromisoformat(cake.start)).total_seconds() / 86400
    return float(cake.end) - float(cake.start)
