"""The rules of a study for all who are in it now. There is no I/O here, and the caller supplies the time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ..division.result import Allotment
from ..sessions.commands import Cancel, Close, Command, TakeOver
from . import assignment, lobby, pay
from .assignment import Placement
from .design import Design
from .lifecycle import IN_COHORT, OUT_OF_TIME, Event, Person


@dataclass
class Cohort:
    number: int
    arm: int
    size: int
    period: int = 0
    stopped: bool = False


@dataclass
class Group:
    """The people and bots of one session."""

    number: int
    cohort: int
    period: int
    treatment: int
    places: list[Placement]
    session_id: str = ""
    open: bool = True
    abandoned: bool = False
    trading_since: float | None = None


@dataclass(frozen=True)
class Progress:
    """What the store says of a group's session. Seats are given by position."""

    ended: bool = False
    allocation: Sequence[Allotment] | None = None
    joined: frozenset[int] = frozenset()
    unseated: frozenset[int] = frozenset()
    trading: bool = False
    """There is a division, which trades can still change."""
    agreed: bool = False
    """All have accepted the division, with no trade."""
    owed: Mapping[int, list[int]] = field(default_factory=dict)
    """Each seat's `open_queries`. They are read only if `looks_for_idlers`."""


@dataclass
class StudyState:
    design: Design
    now: float
    tally: list[int]
    """How many people each arm has had."""
    last_cohort: int = 0
    last_group: int = 0
    people: dict[int, Person] = field(default_factory=dict)
    cohorts: dict[int, Cohort] = field(default_factory=dict)
    groups: dict[int, Group] = field(default_factory=dict)
    progress: dict[int, Progress] = field(default_factory=dict)
    room: bool = True
    """Whether the server can take more sessions."""

    def settle(self) -> None:
        """Make everything happen that is due by now."""
        for group in self.groups.values():
            if group.open:
                self._watch(group)
        for person in self.people.values():
            self._time(person)
        members = defaultdict(list)
        for person in self.people.values():
            if person.stage in IN_COHORT:
                members[person.cohort].append(person)
        for cohort in self.cohorts.values():
            self._advance(cohort, members[cohort.number])
        self._seat_lobby()
        if not self.design.items(0):
            for person in self.people.values():
                if person.stage == "questionnaire":
                    person.move("submitted", self.now)

    def orders(self) -> Iterator[tuple[str, Command]]:
        """What sessions must be told. They are due until the store shows them done, so none is lost."""
        for group in self.groups.values():
            if group.open and group.trading_since is not None:
                if self._has_traded(group, group.trading_since):
                    yield group.session_id, Close()
            elif group.open and group.abandoned:
                yield group.session_id, Cancel("the group could not go on")
            elif group.open:
                unseated = self.progress.get(group.number, Progress()).unseated
                for k, place in enumerate(group.places):
                    if place.participant and not self._playing(place, group) and k not in unseated:
                        yield group.session_id, TakeOver(place.name)

    def take_quiz(self, person: Person, attempt: int, answers: Sequence[int]) -> bool:
        """Returns False if the attempt is void: it has been counted already, or the quiz is over."""
        if person.stage != "reading" or attempt != person.tries + 1:
            return False
        person.tries = attempt
        if not wrong_answers(self.design, answers):
            person.move("passed", self.now)
        elif attempt >= self.design.quiz_tries:
            person.move("failed", self.now)
        return True

    def finish_trading(self, person: Person, period: int) -> None:
        group = self.groups.get(person.group_number or 0)
        if group and group.period == period and group.trading_since is not None:
            next(place for place in group.places if place.participant == person.number).done_trading = True

    def hurry_lobby(self) -> None:
        """Bring the deadline of all who wait forward to now, keeping their order."""
        waiting = [person for person in self.people.values() if person.stage == "lobby"]
        early = max((person.since for person in waiting), default=0) + self.design.limits.lobby - self.now
        for person in waiting:
            person.since -= max(early, 0) + 1e-6

    def lose(self, person: Person, event: Event) -> None:
        """Someone leaves. The experimenter's removal always means a bot, whatever dropouts lead to."""
        stage = person.stage
        if not person.move(event, self.now) or stage not in IN_COHORT:
            return
        if self.design.on_dropout == "stop" and event != "removed":
            self.cohorts[person.cohort or 0].stopped = True
            if stage == "playing":
                self._abandon(self.groups[person.group_number or 0])

    def looks_for_idlers(self, group: Group) -> bool:
        """Whoever owes the same answer halfway through a division's time and at its end has run it out."""
        if self.design.version == 1:
            return False
        left = self.design.division_seconds(group.period) - self._waited(group)
        return left <= 0 or (left <= self.design.limits.division / 2 and group.places[0].owed is None)

    def _waited(self, group: Group) -> float:
        players = (self._playing(place, group) for place in group.places)
        return self.now - min((person.since for person in players if person), default=self.now)

    def _has_traded(self, group: Group, since: float) -> bool:
        agreed = self.progress.get(group.number, Progress()).agreed
        players = [(place, person) for place in group.places if (person := self._playing(place, group))]
        # Whoever has closed the page may come back for a reply, but does not hold up those who are done.
        done = all(place.done_trading or self._is_away(person) for place, person in players)
        done = done and (not players or any(place.done_trading for place, _ in players))
        return agreed or done or self.now >= since + self.design.limits.negotiation

    def _playing(self, place: Placement, group: Group) -> Person | None:
        person = self.people.get(place.participant or 0)
        return (
            person if person and person.stage == "playing" and person.group_number == group.number else None
        )

    def _watch(self, group: Group) -> None:
        progress, limits = self.progress.get(group.number, Progress()), self.design.limits
        seated = [(k, self._playing(place, group)) for k, place in enumerate(group.places)]
        players = {k: person for k, person in seated if person}
        waited = self._waited(group)
        for k, owed in progress.owed.items():
            if group.places[k].owed is None:
                group.places[k].owed = owed
        unstarted = waited >= self.design.briefing_seconds(group.period) + limits.grace and not progress.ended
        late = [
            p
            for k, p in players.items()
            if k in progress.unseated or (unstarted and k not in progress.joined)
        ]
        self._lose_together(late, "late")
        if progress.trading:
            # The shares stand whoever leaves now, so only the time limit counts.
            group.trading_since = self.now if group.trading_since is None else group.trading_since
        elif progress.allocation:
            self._pay(group, players, progress.allocation)
        elif progress.ended:
            self._abandon(group)
        elif waited >= self.design.division_seconds(group.period):
            self._run_out(group, players, progress)
        else:
            self._lose_together([p for p in players.values() if self._is_away(p)], "away")
        group.open = not progress.ended

    def _run_out(self, group: Group, players: Mapping[int, Person], progress: Progress) -> None:
        for k, person in players.items():
            if set(group.places[k].owed or ()).intersection(progress.owed.get(k, ())):
                person.move("idle", self.now)
                self.cohorts[group.cohort].stopped |= self.design.on_dropout == "stop"
        self._abandon(group, OUT_OF_TIME)

    def _pay(self, group: Group, players: Mapping[int, Person], allocation: Sequence[Allotment]) -> None:
        shares = {share["seat"]: share for share in allocation}
        burden = self.design.treatments[group.treatment].burden
        for k, person in players.items():
            if person.move("divided", self.now):
                place = group.places[k]
                place.tenths = pay.tenths(place.valuation, shares[place.name], burden)
                if self.design.phase_of(group.period).paid:
                    person.tenths += place.tenths
                    person.earnings.append(place.tenths)

    def _lose_together(self, people: Sequence[Person], event: Event) -> None:
        """Two who fail at once are both dropouts: neither is paid as the other's victim."""
        lost = [person for person in people if person.stage == "playing"]
        for person in lost[1:]:
            person.move(event, self.now)
        for person in lost[:1]:
            self.lose(person, event)

    def _abandon(self, group: Group, reason: str | None = None) -> None:
        group.abandoned = True
        for place in group.places:
            if person := self._playing(place, group):
                person.move("stopped", self.now)
                person.reason = reason
                self.cohorts[group.cohort].stopped |= self.design.on_dropout == "stop"

    def _is_away(self, person: Person) -> bool:
        return self.now - person.seen >= self.design.limits.grace

    def _time(self, person: Person) -> None:
        deadline = person.deadline(self.design)
        if person.stage != "lobby" and deadline is not None and self.now >= deadline:
            person.move("late", self.now)
        if person.stage == "waiting" and person.period == self.design.all_periods:
            person.move("finished", self.now)
        if self._is_away(person) and not self._is_trading(person):
            self.lose(person, "away")

    def _is_trading(self, person: Person) -> bool:
        group = self.groups.get(person.group_number or 0)
        return person.stage == "playing" and group is not None and group.trading_since is not None

    def _advance(self, cohort: Cohort, members: Sequence[Person]) -> None:
        ready = [person for person in members if person.stage == "waiting"]
        due = bool(ready) and len(ready) == len(members)
        if cohort.stopped or (due and not self.room):
            for person in ready:
                person.move("stopped", self.now)
        elif due:
            self._begin_period(cohort, members)

    def _seat_lobby(self) -> None:
        while True:
            arm = assignment.next_arm(self.design, self.tally)
            size = assignment.cohort_size(self.design, assignment.arms(self.design)[arm])
            if not (
                members := lobby.next_cohort(self.design, self.people.values(), size, self.now, self.room)
            ):
                return
            self.last_cohort += 1
            self.tally[arm] += len(members)
            self.cohorts[self.last_cohort] = cohort = Cohort(self.last_cohort, arm, len(members))
            slots = assignment.slots(self.design, cohort.number, cohort.size)
            for person, slot in zip(members, slots, strict=True):
                person.cohort, person.slot = cohort.number, slot
            self._begin_period(cohort, members)

    def _begin_period(self, cohort: Cohort, members: Sequence[Person]) -> None:
        design = self.design
        cohort.period += 1
        index = assignment.treatment_in(design, cohort.arm, cohort.period)
        by_slot = {person.slot or 0: person.number for person in members}
        treatment = design.treatments[index]
        for places in assignment.groups(
            design, treatment, cohort.number, cohort.size, cohort.period, by_slot
        ):
            self.last_group += 1
            self.groups[self.last_group] = Group(self.last_group, cohort.number, cohort.period, index, places)
            for person in (self.people[place.participant] for place in places if place.participant):
                person.move("seated", self.now)
                person.period, person.group_number = cohort.period, self.last_group


def wrong_answers(design: Design, answers: Sequence[int]) -> list[int]:
    """The indexes of the quiz questions that these choices get wrong."""
    pairs = enumerate(zip(design.quiz, answers, strict=True))
    return [k for k, (question, answer) in pairs if question.choices.index(question.answer) != answer]
