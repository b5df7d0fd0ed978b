"""The life cycle on an exact clock, where races can be run both ways."""

from collections import Counter
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ripplecut.server.sessions.commands import Cancel, TakeOver
from ripplecut.server.studies import assignment, file
from ripplecut.server.studies.lifecycle import Person
from ripplecut.server.studies.state import Progress, StudyState
from tests.studies.lab import PAIR, QUIZ, SOLO, source

LIMITS = dict.fromkeys(("reading", "review", "questionnaire"), 50) | {
    "lobby": 100,
    "grace": 30,
    "briefing": 20,
    "division": 200,
}
TRIO = PAIR | {"protocol": "even-paz", "group_size": 3}


class Room:
    """A study with pages that are open or closed, and sessions that end when told to."""

    def __init__(self, **keys):
        design = file.parse(source(limits=LIMITS, **keys))
        self.state = StudyState(design, 0.0, [0] * len(assignment.arms(design)))
        self.open = set()

    def at(self, now):
        self.state.now = now
        for _ in range(3):
            for number in self.open:
                self.state.people[number].seen = now
                self.state.people[number].answer_roll_call(True)
            self.state.settle()

    def consent(self):
        person = Person(len(self.state.people) + 1, self.state.now, self.state.now)
        self.state.people[person.number] = person
        self.open.add(person.number)
        return person

    def arrive(self, now=None):
        self.at(self.state.now if now is None else now)
        self.state.take_quiz(person := self.consent(), 1, [1] * len(self.state.design.quiz))
        self.at(self.state.now)
        return person

    def close(self, person):
        self.open.discard(person.number)

    def report(self, person, **progress):
        self.state.progress[person.group_number] = Progress(**{"joined": frozenset(range(3))} | progress)
        self.at(self.state.now)

    def divide(self, person):
        places = self.state.groups[person.group_number].places
        shares = [
            {"seat": place.name, "pieces": [[k / len(places), (k + 1) / len(places)]], "value": 0.4}
            for k, place in enumerate(places)
        ]
        self.report(person, ended=True, allocation=shares)

    def go_on(self, *people):
        for person in people:
            person.move("submitted", self.state.now)
        self.at(self.state.now)

    def orders(self):
        return [command for _, command in self.state.orders()]


def states(*people):
    return [person.outcome or person.stage for person in people]


@pytest.mark.parametrize("closed_for", [0.001, 4, 6, 29])
def test_someone_who_closed_the_tab_is_never_seated(closed_for):
    room = Room()
    room.close(gone := room.arrive())
    second, third = room.arrive(closed_for), room.arrive()
    room.at(max(closed_for, 5))
    assert states(gone, second, third) == ["lobby", "playing", "playing"]
    room.at(30)
    assert (gone.outcome, gone.reason, gone.cohort) == ("dropped", "away:lobby", None)


def test_closing_the_tab_takes_back_an_answer_to_the_roll_call():
    room = Room(treatments=[TRIO])
    quick, slow = room.arrive(), room.arrive()
    room.close(slow)
    last = room.arrive(1)
    room.close(quick)
    quick.answer_roll_call(False)
    room.open.add(slow.number)
    room.at(2)
    assert states(quick, slow, last) == ["lobby"] * 3


def test_the_lobby_seats_in_order_of_arrival():
    room = Room()
    people = [room.consent() for _ in range(3)]
    for now, person in enumerate(reversed(people)):
        room.state.now = now
        room.state.take_quiz(person, 1, [])
    room.at(3)
    assert states(*people) == ["lobby", "playing", "playing"]


@pytest.mark.parametrize(
    ("policy", "arrival", "expected", "together"),
    [
        ("release", 99.999, ["playing", "playing"], True),
        ("release", 100, ["unmatched", "lobby"], False),
        ("bots", 99.999, ["playing", "playing"], True),
        ("bots", 100, ["playing", "lobby"], False),
    ],
)
def test_a_join_at_the_deadline_has_one_outcome(policy, arrival, expected, together):
    room = Room(on_unfilled=policy)
    first, second = room.arrive(), room.arrive(arrival)
    room.at(101)
    assert states(first, second) == expected
    assert (second.cohort == first.cohort is not None) == together


def test_a_roll_call_that_began_in_time_may_end_after_the_deadline():
    room = Room()
    first = room.arrive()
    room.at(99)
    room.close(first)
    second = room.arrive(99.5)
    room.at(100.5)
    assert states(first, second) == ["lobby", "lobby"]
    room.open.add(first.number)
    room.at(101)
    assert states(first, second) == ["playing", "playing"]


def test_bots_do_not_start_the_lobbys_clock():
    room = Room(treatments=[TRIO | {"bots": 1}])
    person = room.arrive(1000)
    room.at(1099.9)
    assert states(person) == ["lobby"]
    room.at(1100)
    assert states(person) == ["unmatched"]


def test_nobody_waits_for_someone_stuck_in_the_quiz():
    room = Room(quiz=QUIZ, on_unfilled="bots")
    stuck, ready = room.consent(), room.arrive()
    room.at(100)
    assert (states(ready), stuck.reason) == (["playing"], "late:reading")


@pytest.mark.parametrize(("absence", "expected"), [(29.999, "playing"), (30, "dropped")])
def test_the_grace_period_ends_exactly(absence, expected):
    room = Room()
    leaver, other = room.arrive(), room.arrive()
    room.close(leaver)
    room.at(absence)
    room.open.add(leaver.number)
    room.at(31)
    assert states(leaver, other) == [expected, "playing"]
    assert [type(order) for order in room.orders()] == [TakeOver] * (expected == "dropped")


def test_a_bot_keeps_a_dropouts_seat_in_later_periods_and_earns_them_nothing():
    room = Room(periods=2)
    leaver, other = room.arrive(), room.arrive()
    room.close(leaver)
    room.at(30)
    room.divide(other)
    room.go_on(other)
    assert {place.participant for place in room.state.groups[2].places} == {None, other.number}
    assert (leaver.tenths, other.tenths, other.period) == (0, 750, 2)


def test_a_dropout_stops_their_group_at_once_and_the_cohort_after_the_period():
    room = Room(periods=2, matching="rematched", on_dropout="stop")
    leaver, *rest = [room.arrive() for _ in range(4)]
    partner, *others = sorted(rest, key=lambda person: person.group_number != leaver.group_number)
    room.close(leaver)
    room.at(30)
    assert states(leaver, partner, *others) == ["dropped", "stopped", "playing", "playing"]
    assert [type(order) for order in room.orders()] == [Cancel]
    room.divide(others[0])
    room.go_on(*others)
    assert [(person.outcome, person.tenths) for person in others] == [("stopped", 750)] * 2


def test_two_who_leave_together_are_both_dropouts():
    room = Room(on_dropout="stop")
    people = room.arrive(), room.arrive()
    room.open.clear()
    room.at(30)
    assert states(*people) == ["dropped", "dropped"]


def test_a_finished_division_counts_before_an_absence():
    room = Room(treatments=[SOLO])
    room.close(person := room.arrive())
    room.state.now = 45
    room.divide(person)
    room.at(1000)
    assert (person.outcome, person.tenths) == ("completed", 750)


def test_an_open_page_that_never_takes_its_seat_drops_out():
    room = Room()
    people = room.arrive(), room.arrive()
    room.report(people[0], joined=frozenset([0]))
    room.at(50)
    assert Counter(person.reason for person in people) == {None: 1, "late:playing": 1}


def test_a_division_that_never_ends_is_stopped():
    room = Room()
    people = room.arrive(), room.arrive()
    room.report(people[0])
    room.at(200)
    assert states(*people) == ["stopped", "stopped"]


def test_a_full_server_releases_the_lobby_in_time():
    room = Room(on_unfilled="bots")
    room.state.room = False
    people = room.arrive(), room.arrive()
    room.at(100)
    assert states(*people) == ["unmatched", "unmatched"]


def test_without_induced_valuations_points_are_as_reported():
    room = Room(treatments=[SOLO], valuations=None)
    room.divide(person := room.arrive())
    assert person.tenths == 400


_ACTS = (
    ["arrive"] * 4 + ["divide", "go_on"] * 2 + ["consent", "close", "open", "remove", "hurry", "fail", "time"]
)
_DESIGNS = st.fixed_dictionaries(
    {
        "treatments": st.sampled_from([[PAIR], [SOLO], [PAIR, TRIO | {"name": "trio"}]]),
        "assignment": st.sampled_from(["between", "within"]),
        "matching": st.sampled_from(["fixed", "rematched"]),
        "on_unfilled": st.sampled_from(["release", "bots"]),
        "on_dropout": st.sampled_from(["bot", "stop"]),
        "periods": st.integers(1, 2),
        "version": st.integers(1, 2),
    }
)


def _act(room, act, person, seconds):
    if act in ("arrive", "consent"):
        getattr(room, act)()
    elif act in ("close", "go_on") or (act == "divide" and person.stage == "playing"):
        getattr(room, act)(person)
    elif act == "fail" and person.stage == "playing":
        room.report(person, ended=True)
    elif act == "open":
        room.open.add(person.number)
    elif act == "remove":
        room.state.lose(person, "removed")
    elif act == "hurry":
        room.state.hurry_lobby()
    room.at(room.state.now + seconds * (act == "time"))


@settings(max_examples=150)
@given(_DESIGNS, st.integers(0, 2**32))
def test_whatever_happens_everyone_gets_one_outcome_and_one_seat_a_period(keys, seed):
    room, outcomes, rng = Room(**keys), {}, Random(seed)
    acts = [(rng.choice(_ACTS), rng.randint(0, 60)) for _ in range(rng.randint(15, 60))]
    people = room.state.people
    room.consent()
    for act, number in acts:
        _act(room, act, people[number % len(people) + 1], number)
        for person in people.values():
            assert outcomes.get(person.number) in (None, person.outcome)
            outcomes[person.number] = person.outcome
    for _ in range(12):
        room.at(room.state.now + 200)
    assert all(person.stage == "done" and person.outcome for person in people.values())
    places = [(group.period, place) for group in room.state.groups.values() for place in group.places]
    for person in people.values():
        mine = [(period, place.tenths or 0) for period, place in places if place.participant == person.number]
        assert [period for period, _ in mine] == list(range(1, person.period + 1))
        assert sum(tenths for _, tenths in mine) == person.tenths
