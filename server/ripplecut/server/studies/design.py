"""The study file. Stored studies are read with this, so a version's defaults never change.

The defaults of the fields are those of version 1. `_with_defaults` fills in those that version 2 changed.
Version 3 changed only how seats rotate: see `assignment.seating`.
"""

from datetime import datetime
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, StrictStr, model_validator

from ripplecut.client.cake import Cake

from ..division.queries import Manner
from ..inputs import Input, Line
from .sections import (
    Codes,
    Item,
    Limits,
    Markdown,
    Payment,
    Phase,
    Positive,
    QuizQuestion,
    Treatment,
    Valuations,
    whole_between,
)

VERSION = 3
POINTS = 100
"""What the whole cake is worth to everyone."""
MOST_STEPS = 10_000
"""The most steps that a study's cake, or its points, can be divided into."""

_STUDY_SINCE_2 = {"same_browser": "apart"}
_TREATMENT_SINCE_2 = {"retract": "round", "moves": True, "prompts": "neutral", "audit": None}


class Period(NamedTuple):
    """A period's place in the study, which is the same for everyone."""

    phase: Phase
    block: int
    """Counts the runs of periods with one treatment, from 0. An arm has a treatment for each."""
    opens_phase: bool
    closes_phase: bool


class Design(Input):
    version: Annotated[int, whole_between(1, VERSION)] = 1
    """Write 3. A study keeps the version that it was started with."""
    title: Annotated[Line, Field(min_length=1)]
    """What participants see the study called."""
    seed: Annotated[int, whole_between(0, 2**63 - 1)]
    """Decides all that is drawn. The same file and the same arrivals give the same assignment."""
    consent: Annotated[Markdown, Field(min_length=1)]
    """Markdown. Nothing is stored about anyone who does not agree."""
    instructions: Markdown = ""
    """Markdown, shown before the quiz."""
    debrief: Markdown = ""
    """Markdown, shown on the last page."""
    recruitment: Literal["any", "prolific", "mturk", "lab"] = "any"
    """`prolific`, `mturk` or `lab` refuses links without that kind of id."""
    places: Annotated[int, whole_between(1, 10**6)] = 1000
    """The most people who have completed or still may. Any other outcome frees a place."""
    quiz_tries: Annotated[int, whole_between(1, 100)] = 2
    """Attempts at the whole quiz."""
    assignment: Literal["between", "within"] = "between"
    """Each person gets one treatment, or with `within` all of them."""
    periods: Annotated[int, whole_between(1, 100)] = 1
    """How many divisions a person plays of each treatment."""
    matching: Literal["fixed", "rematched"] = "fixed"
    """`rematched` draws new groups from the cohort in each period."""
    cohort_size: Annotated[int, whole_between(1, 120)] | None = None
    """How many people start together, and by default the least that works. Every treatment's people in a
    group must divide it."""
    on_unfilled: Literal["release", "bots"] = "release"
    """At the lobby's limit, `release` the person, or start all who are there with `bots`."""
    on_dropout: Literal["bot", "stop"] = "bot"
    """A `bot` takes the seat for good. With `stop` the group ends at once, and its cohort after the
    period."""
    on_inconsistent: Literal["record", "refuse"] = "record"
    """An answer that contradicts earlier ones is kept and marked. `refuse` asks again."""
    same_browser: Literal["allow", "apart"] = "allow"
    """Two ids in one browser never share a cohort. `allow` is for trying a study in several tabs. The export
    flags them either way."""
    language: Annotated[StrictStr, Field(max_length=35)] | None = None
    """A tag such as `"he"`, which sets plurals, numbers, dates and the direction. By default, English."""
    direction: Literal["ltr", "rtl"] | None = None
    """In place of the language's own."""
    texts: dict[str, Any] = Field(default={})
    """Replaces texts of the pages, and the server's refusals, by the keys that `ripplecut study texts`
    writes. An unknown key is refused."""
    cake: Cake = Cake()
    """As in a session. With whole cells, people give points to cells of an induced valuation, and rate those
    of their own."""
    position_step: Positive | None = None
    """The knife's step, in the cake's unit or in days. By default it is one unit of a cake of 100 to 10,000
    units, and otherwise a thousandth."""
    value_step: Positive = 1
    """The step of typed values, in points."""
    valuations: Valuations = Valuations()
    """Induced valuations."""
    treatments: list[Treatment] = Field(min_length=1, max_length=24)
    """The conditions to compare."""
    phases: list[Phase] = Field(default=[], max_length=24)
    """Everyone goes through them in order. Without any, the study is one paid phase."""
    quiz: list[QuizQuestion] = Field(default=[], max_length=50)
    """Questions on the instructions, which a person must get right to take part."""
    questionnaire: list[Item] = Field(default=[], max_length=100)
    """Questions after a period, a phase or the study."""
    limits: Limits = Limits()
    """Time limits, in seconds."""
    payment: Payment = Payment()
    """What is paid, and to whom."""
    codes: Codes = Codes()
    """Completion codes."""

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
