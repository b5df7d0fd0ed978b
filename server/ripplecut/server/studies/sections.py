"""The sections of a study file, such as `[[treatments]]` and `[payment]`. `design.py` has its top level.

Stored studies are read with these, so their defaults never change.
"""

from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool, StrictStr

from ripplecut.client.cake import Cake

from ..division import protocols
from ..inputs import Input, Name, Number, Position
from ..logic.settings import Precision

Outcome = Literal["completed", "unmatched", "stopped", "dropped", "failed_quiz"]
Spec = str | dict[str, Any]


def _as_text(given: object) -> object:
    """So that `choices = [25, 50]` works as well as `["25", "50"]`."""
    return str(given) if type(given) in (int, float) else given


def whole_between(least: int, most: int) -> Any:
    return Field(strict=True, ge=least, le=most)


Markdown = Annotated[StrictStr, Field(max_length=100_000)]
Sentence = Annotated[StrictStr, Field(min_length=1, max_length=2000), BeforeValidator(_as_text)]
Seconds = Annotated[Number, Field(gt=0, le=7 * 86400)]
Money = Annotated[Decimal, Field(ge=0, le=10**9, decimal_places=8, allow_inf_nan=False)]
Positive = Annotated[Number, Field(ge=1e-9, le=1e15)]
Code = Annotated[StrictStr, Field(min_length=1, max_length=64), BeforeValidator(_as_text)]


class Valuations(Input):
    """Induced valuations. With neither key, people answer from their own."""

    listed: Annotated[list[Any], Field(min_length=1, max_length=1000)] | None = None
    """Valuation specs. A group's members get consecutive ones, and each cohort starts where the last left
    off."""
    drawn: dict[str, Any] | None = None
    """One spec in which any number may be a uniform range, as in `mean = { min = 0.2, max = 0.8 }`. In a
    range, `whole = true` draws whole numbers, and `count = 10` a list."""
    keep: StrictBool = False
    """A person keeps one valuation, instead of getting a new one in each period."""

    @property
    def induced(self) -> bool:
        return self.listed is not None or self.drawn is not None


class Treatment(Input):
    name: Name
    """For you. Participants never see it."""
    protocol: StrictStr = protocols.DEFAULT
    """Any protocol, or a plugin's. With whole cells, the default is `one-round`."""
    precision: Precision | None = None
    """By default two steps, or the protocol's own if that is coarser."""
    group_size: Annotated[int, whole_between(2, 20)] = 2
    """Seats in a group, at most 20."""
    bots: Annotated[int, whole_between(0, 19)] = 0
    """How many of them bots always have. Participants are told which. Bots cut in `position_step` too."""
    bot_behaviour: Name = "truthful"
    """`noisy` adds normal errors. `strategic` answers from a valuation halfway between its own and
    indifference. `best-response` knows all induced valuations. Or a plugin's strategy."""
    bot_noise: Position = 0.02
    """The standard deviation of a noisy bot's errors."""
    show_valuations: StrictBool = False
    """Show everyone the others' induced valuations."""
    rotate_seats: StrictBool = True
    """Seats, and so roles such as the cutter's, rotate. If false, people come before bots."""
    roles: list[Annotated[int, whole_between(1, 20)]] | None = None
    """The seat, from 1, that each of a group's people always has: `[2]` makes the one person the chooser."""
    instructions: Markdown = ""
    """Markdown, shown before each of its periods. By default, the protocol's rules."""
    valuations: Valuations | None = None
    """In place of the study's. `valuations = {}` means people's own."""
    cake: Cake | None = None
    """In place of the study's."""
    moves: StrictBool = False
    """In a classic protocol people cut, trim and choose, and type no values."""
    prompts: Literal["neutral", "truthful"] = "truthful"
    """`truthful` tells people what the truthful move or answer is."""
    retract: Literal["any", "round", "never"] = "any"
    """An answer can be taken back at `any` time, until its `round` closes, or `never`."""
    audit: StrictBool | None = True
    """At the end each seat values every share. Without that, reported values may be missing. By default it is
    on, unless people make moves and cannot trade afterwards."""
    symmetric: StrictBool = False
    """For `cut-and-choose`, as in a session."""
    query_budget: Annotated[int, whole_between(1, 100_000)] | None = None
    """For the adaptive protocols, as in a session."""
    breaks: tuple[Position, ...] = ()
    """For `segmented-ripple`. Positions run from 0 to 1."""
    baseline: list[list[tuple[Position, Position]]] | None = None
    """For `pareto-improve`: each seat's pieces, as in `[[[0, 0.5]], [[0.5, 1]]]`."""
    entitlements: list[Positive] | None = None
    """With whole cells: one for each seat."""
    burden: StrictBool = False
    """As in a session. A share of a burden earns 100 points less its cost."""
    max_pieces: Annotated[int, whole_between(1, 1000)] | None = None
    """As in a session."""
    min_length: Annotated[int, whole_between(1, 1000)] = 1
    """As in a session."""
    balanced: StrictBool = False
    """As in a session."""
    time_limit: Seconds | None = None
    """As in a session."""
    posts: list[Name] | None = None
    """As in a session. With induced valuations, each place gets points."""
    rules: list[dict[str, Any]] = Field(default=[])
    """As in a session, but seats go by number, since names depend on who is there: `{ rule = "away", seats =
    [1], cells = [0] }`. Only a study in English shows them as sentences."""
    negotiate: StrictBool = False
    """People can trade after the division, and the shares that they end with are paid. An induced valuation
    decides every worth and gain that is shown, and a suggestion that is no gain by it is left out."""
    without: list[Literal["suggest", "revise", "redivide", "cover", "notes"]] = Field(default=[])
    """What a control group cannot do while trading."""
    options: dict[str, Any] = Field(default={})
    """A plugin's options."""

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


class Phase(Input):
    """A part of the study that everyone goes through. What it leaves out comes from the top level."""

    name: Name
    """For the export, and for a question's `phases`."""
    treatments: Annotated[list[Name], Field(min_length=1, max_length=24)] | None = None
    """Their names, and by default all. Phases with the same `treatments` and `assignment` give a person the
    same ones, in the same order."""
    assignment: Literal["between", "within", "ordered"] | None = None
    """In place of the study's. `ordered` plays the treatments as listed."""
    periods: Annotated[int, whole_between(1, 100)] | None = None
    """In place of the study's."""
    instructions: Markdown = ""
    """Markdown, shown before its first period."""
    show_valuations: StrictBool | None = None
    """In place of the treatments'."""
    paid: StrictBool = True
    """False for practice."""


class QuizQuestion(Input):
    question: Sentence
    """The question."""
    choices: list[Sentence] = Field(min_length=2, max_length=20)
    """From 2 to 20 answers to choose from."""
    answer: Sentence
    """The right one of them."""
    hint: Sentence | None = None
    """Shown after a wrong answer."""


class NumberRange(Input):
    min: Annotated[Number, Field(ge=-1e15, le=1e15)] = -1e15
    max: Annotated[Number, Field(ge=-1e15, le=1e15)] = 1e15
    whole: StrictBool = False

    def admits(self, number: float) -> bool:
        return self.min <= number <= self.max and not (self.whole and number % 1)


class Item(Input):
    """A question of the questionnaire: a choice, a scale from 1, a number, or else free text."""

    name: Name
    """For the export."""
    question: Sentence
    """The question."""
    after: Literal["period", "phase", "study"] = "study"
    """When it is asked."""
    phases: Annotated[list[Name], Field(min_length=1)] | None = Field(default=None, exclude=True)
    """The phases that it is for, and by default all."""
    choices: Annotated[list[Sentence], Field(min_length=2, max_length=50)] | None = None
    """Makes it a choice among these."""
    scale: Annotated[int, whole_between(2, 11)] | None = None
    """Makes it a rating from 1 to this number."""
    ends: tuple[Sentence, Sentence] | None = None
    """The names of the scale's two ends."""
    number: NumberRange | None = None
    """Makes it a number, as in `{ min = 0, max = 99, whole = true }`."""
    expect: Sentence | None = Field(default=None, exclude=True)
    """Makes it an attention check, with this right answer. Participants are never sent it. The export counts
    failures, and pay stands."""
    required: StrictBool = True
    """Whether it must be answered."""


class Limits(Input):
    reading: Seconds = 1200
    """For the instructions and the quiz. Then the person is `dropped`."""
    lobby: Seconds = 600
    """For each person's wait after the quiz. Then `on_unfilled` applies."""
    briefing: Seconds = 120
    """For the screen before a period. Then play starts."""
    answer: Seconds = 120
    """For each screen of questions. Then the person is `dropped`."""
    division: Seconds = 3600
    """For one whole division. Then whoever has owed one answer since half time is `dropped`, and the others
    are `stopped`. The page shows this or `answer`, whichever ends first."""
    review: Seconds = 90
    """For a period's result and questions. Then what is filled in is kept, and the study goes on."""
    questionnaire: Seconds = 1200
    """For the last questions. Then what is filled in is kept, and the outcome stands."""
    grace: Annotated[Seconds, Field(ge=3)] = 90
    """For a closed or offline page, in the lobby, in play or between periods. Then the person is `dropped`.
    It does not run while trading, where nobody who has finished waits for a closed page."""
    phase: Seconds = 300
    """Extra time for a phase's instructions, and for its questions."""
    negotiation: Seconds = 300
    """For trading, unless all accept the division or say that they have finished. Then the shares stand."""


class Payment(Input):
    currency: Annotated[StrictStr, Field(max_length=8)] = ""
    """Shown with each amount."""
    show_up_fee: Money = Decimal(0)
    """For everyone whose outcome is paid."""
    per_point: Money = Decimal(0)
    """The whole cake is worth 100 points. Each period's points are rounded to 0.1."""
    decimals: Annotated[int, whole_between(0, 4)] = 2
    """The bonus is rounded once to so many places, with halves up, in decimal arithmetic."""
    paid: tuple[Outcome, ...] = ("completed", "unmatched", "stopped")
    """The outcomes that get the fee and their points. The others get nothing."""
    drawn_periods: Annotated[int, whole_between(1, 10_000)] | None = None
    """How many of a person's paid periods count, and by default all. They are drawn from those played, and
    shown on the last page."""


class Codes(Input):
    """A code for each outcome, and for the two ways of not taking part."""

    completed: Code | None = None
    """The person went through the whole study."""
    unmatched: Code | None = None
    """They were released from the lobby."""
    stopped: Code | None = None
    """Their group lost someone, or its session failed or was cancelled. That period earns nothing."""
    dropped: Code | None = None
    """They ran out of time, went away or were removed."""
    failed_quiz: Code | None = None
    """They used up their tries at the quiz."""
    declined: Code | None = None
    """They did not consent. This is not recorded, and anyone can see the code."""
    full: Code | None = None
    """The study is full or paused. This is not recorded, and anyone can see the code."""
    redirect: Annotated[StrictStr, Field(max_length=2000)] | None = None
    """An address with `{code}` in it, which the last page links to. Prolific's is the default for its
    people."""
