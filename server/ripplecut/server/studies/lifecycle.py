"""A participant's way through a study.

Theory of operation: a participant is in one stage, and only `Person.move` changes it, by a row of `MOVES`.
An event with no row for the stage changes nothing, so whichever of two racing events comes second is void,
and an outcome, once given, stands. Times are on the study's own clock, which stops while no server runs.

    reading -> lobby -> playing -> review -> waiting -> questionnaire -> done
                           ^--------------------'
"""

from dataclasses import dataclass, field
from typing import Literal

from .design import Design
from .sections import Outcome

Stage = Literal["reading", "lobby", "playing", "review", "waiting", "questionnaire", "done"]
Event = Literal[
    "passed",
    "failed",
    "seated",
    "divided",
    "submitted",
    "finished",
    "stopped",
    "late",
    "idle",
    "away",
    "removed",
]

MOVES: dict[tuple[Stage, Event], tuple[Stage, Outcome | None]] = {
    ("reading", "passed"): ("lobby", None),
    ("reading", "failed"): ("done", "failed_quiz"),
    ("reading", "late"): ("done", "dropped"),
    ("reading", "removed"): ("done", "dropped"),
    ("lobby", "seated"): ("playing", None),
    ("lobby", "late"): ("done", "unmatched"),
    ("lobby", "away"): ("done", "dropped"),
    ("lobby", "removed"): ("done", "dropped"),
    ("playing", "divided"): ("review", None),
    ("playing", "stopped"): ("questionnaire", "stopped"),
    ("playing", "late"): ("done", "dropped"),
    ("playing", "idle"): ("done", "dropped"),
    ("playing", "away"): ("done", "dropped"),
    ("playing", "removed"): ("done", "dropped"),
    ("review", "submitted"): ("waiting", None),
    ("review", "late"): ("waiting", None),
    ("review", "removed"): ("done", "dropped"),
    ("waiting", "seated"): ("playing", None),
    ("waiting", "finished"): ("questionnaire", "completed"),
    ("waiting", "stopped"): ("questionnaire", "stopped"),
    ("waiting", "away"): ("done", "dropped"),
    ("waiting", "removed"): ("done", "dropped"),
    ("questionnaire", "submitted"): ("done", None),
    ("questionnaire", "late"): ("done", None),
    ("questionnaire", "removed"): ("done", None),
}

IN_COHORT = ("playing", "review", "waiting")
OUT_OF_TIME = "division"


@dataclass
class Person:
    number: int
    since: float
    """When the stage began."""
    seen: float
    """When the page was last heard from."""
    stage: Stage = "reading"
    tries: int = 0
    roll_call: Literal["asked", "answered"] | None = None
    cohort: int | None = None
    slot: int | None = None
    period: int = 0
    group_number: int | None = None
    tenths: int = 0
    """The points of all paid periods so far, in tenths."""
    earnings: list[int] = field(default_factory=list)
    """The same for each paid period."""
    browser_of: int | None = None
    """The first participant who came in this one's browser, if that was someone else."""
    outcome: Outcome | None = None
    reason: str | None = None
    """For a dropout, the event and the stage, as in `away:lobby`. `OUT_OF_TIME` for a stopped group."""

    @property
    def browser(self) -> int:
        return self.browser_of or self.number

    def move(self, event: Event, now: float) -> bool:
        """Returns False, with nothing changed, if the event means nothing in this stage."""
        if (self.stage, event) not in MOVES:
            return False
        stage, outcome = MOVES[self.stage, event]
        if outcome == "dropped":
            self.reason = f"{event}:{self.stage}"
        self.stage, self.since, self.roll_call, self.outcome = stage, now, None, outcome or self.outcome
        return True

    def answer_roll_call(self, here: bool) -> None:
        if self.roll_call:
            self.roll_call = "answered" if here else "asked"

    def deadline(self, design: Design) -> float | None:
        """When the stage runs out, if it has a time limit of its own."""
        if self.stage == "review":
            return self.since + design.review_seconds(self.period)
        timed = self.stage in ("reading", "lobby", "questionnaire")
        return self.since + getattr(design.limits, self.stage) if timed else None
