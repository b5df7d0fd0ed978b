"""Version 1 of the study file. Stored studies are read with this, so its keys and defaults never change."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool, StrictStr

from ripplecut.client.cake import Cake

from ..division import protocols
from ..rules.settings import BotSettings, Line, Model, Name, Number, Position, Precision

VERSION = 1

Outcome = Literal["completed", "unmatched", "stopped", "dropped", "failed_quiz"]
Behaviour = Literal["truthful", "noisy", "strategic"]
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
    bot_behaviour: Behaviour = "truthful"
    bot_noise: Position = 0.02
    show_valuations: StrictBool = False
    rotate_seats: StrictBool = True
    instructions: Markdown = ""
    valuations: Valuations | None = None
    audit: StrictBool = True
    symmetric: StrictBool = False
    query_budget: Annotated[int, _count(1, 100_000)] | None = None
    breaks: tuple[Position, ...] = ()
    baseline: list[list[tuple[Position, Position]]] | None = None

    @property
    def people(self) -> int:
        return self.group_size - self.bots

    def bot(self, valuation: Spec | None, seed: int) -> BotSettings:
        return BotSettings(valuation=valuation, behaviour=self.bot_behaviour, noise=self.bot_noise, seed=seed)


class QuizQuestion(Model):
    question: Sentence
    choices: list[Sentence] = Field(min_length=2, max_length=20)
    answer: Sentence
    hint: Sentence | None = None


class Item(Model):
    """A question of the questionnaire: a choice, a scale from 1, or else free text."""

    name: Name
    question: Sentence
    after: Literal["period", "study"] = "study"
    choices: Annotated[list[Sentence], Field(min_length=2, max_length=50)] | None = None
    scale: Annotated[int, _count(2, 11)] | None = None
    ends: tuple[Sentence, Sentence] | None = None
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


class Payment(Model):
    currency: Annotated[StrictStr, Field(max_length=8)] = ""
    show_up_fee: Money = Decimal(0)
    per_point: Money = Decimal(0)
    decimals: Annotated[int, _count(0, 4)] = 2
    paid: tuple[Outcome, ...] = ("completed", "unmatched", "stopped")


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
    version: Annotated[int, _count(VERSION, VERSION)] = VERSION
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
    cake: Cake = Cake()
    valuations: Valuations = Valuations()
    treatments: list[Treatment] = Field(min_length=1, max_length=24)
    quiz: list[QuizQuestion] = Field(default=[], max_length=50)
    questionnaire: list[Item] = Field(default=[], max_length=100)
    limits: Limits = Limits()
    payment: Payment = Payment()
    codes: Codes = Codes()

    @property
    def all_periods(self) -> int:
        """How many divisions one person takes part in."""
        return self.periods * (len(self.treatments) if self.assignment == "within" else 1)

    def items(self, after: str) -> list[Item]:
        return [item for item in self.questionnaire if item.after == after]

    def valuations_of(self, treatment: Treatment) -> Valuations:
        return treatment.valuations or self.valuations
