"""The rules under seeded mischief: any history ends, replays, and can be resumed from any point."""

import json
import random

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ripplecut.client import messages
from ripplecut.server import replay
from ripplecut.server.division.protocol import Think
from ripplecut.server.division.result import Conclusion
from ripplecut.server.errors import Inconsistent, Rejected
from ripplecut.server.logic import bots
from ripplecut.server.logic.events import Answered, Ended, Joined, Planned, TimedOut, Upgraded
from ripplecut.server.logic.game import Game
from ripplecut.server.logic.recovery import restore
from ripplecut.server.logic.settings import Settings
from ripplecut.server.logic.transcript import Chain
from tests.support import truth
from tests.support.play import assert_tiles, truthful


class Mischief:
    """Seats that slip, take answers back, change resolution and time out, on a server that restarts."""

    def __init__(self, protocol, seed):
        self.rng = rng = random.Random(seed)
        self.group = dict(zip("abc", truth.draw(rng.choice(["linear", "arbitrary"]), 3, seed), strict=True))
        body = {"protocol": protocol, "precision": 0.05, "seats": [{"name": name} for name in self.group]}
        body |= {"answer_timeout": 1, "on_timeout": rng.choice(["restart-without", "stand-in"])}
        body |= {"on_inconsistent": rng.choice(["refuse", "record"])}
        self.game, self.chain = Game(Settings.model_validate(body)), Chain()
        self.lines = [self.chain.begin("id", self.game.settings)]
        for name in self.group:
            self.record(Joined(name, rng.choice([0.0, 0.01])))

    def record(self, event):
        self.game.apply(event)
        self.lines.append(self.chain.extend(event))

    def step(self):
        if self.rng.random() < 0.04:
            self.game, self.chain = restore(self.lines)
        due = self.game.due()
        if isinstance(due, Conclusion):
            self.record(Ended("finished", due()))
        elif due:
            self.record(Planned.of(due.solve()) if isinstance(due, Think) else due)
        else:
            self.move(self.rng.choice([seat for seat in self.game.seats.values() if seat.open]))

    def move(self, seat):
        luck, posed = self.rng.random(), self.rng.choice(list(seat.open.values()))
        if seat.state == "stand-in":
            self.answer(seat, posed, bots.stand_in(posed.id, posed.query, seat.knowledge))
        elif luck < 0.02:
            self.record(TimedOut(seat.name))
        elif luck < 0.1 and seat.given:
            self.record(self.game.retracting(seat.name, self.rng.choice(list(seat.given))))
        elif luck < 0.12 and (joined := self.game.joining(seat.name, 0.02)):
            self.record(joined)
        elif luck < 0.2:
            self.answer(seat, posed, self.rng.uniform(posed.start if posed.kind == "cut" else 0, 1))
        else:
            self.answer(seat, posed, truthful(self.group[seat.name], posed.query, seat.knowledge.resolution))

    def answer(self, seat, posed, reply):
        try:
            event = self.game.apply(
                Answered(seat.name, posed.id, *posed.fields(reply), seat.state == "stand-in")
            )
        except Inconsistent as refusal:
            assert set(refusal.conflicts) <= seat.given.keys()
            # Nobody is trapped: the ends of the allowed range are answers too.
            event = self.game.apply(
                Answered(seat.name, posed.id, *posed.fields(self.rng.choice(refusal.allowed)))
            )
        assert not (event.stand_in and event.inconsistent)
        self.lines.append(self.chain.extend(event))


@pytest.mark.parametrize(
    "protocol",
    ["envy-free", "egalitarian", "nash", "ripple", "moving-knife", "last-diminisher", "selfridge-conway"],
)
@pytest.mark.parametrize("seed", range(5))
def test_any_history_ends_and_replays(protocol, seed):
    play = Mischief(protocol, seed)
    for _ in range(5000):
        if play.game.ending:
            break
        play.step()
    replayed = replay(play.lines)
    assert (replayed.complete, replayed.result) == (True, play.game.ending.result)
    assert not any('"upgrade"' in line for line in play.lines)
    if replayed.result:
        assert_tiles([share["pieces"] for share in replayed.result["allocation"]])


def test_a_session_goes_on_from_its_answers_if_the_protocol_now_asks_otherwise():
    play = Mischief("ripple", 0)
    play.step()
    play.step()
    ask = json.loads(play.lines[-1])
    ask["queries"] = [{"id": 1, "seat": "a", "kind": "eval", "start": 0.1, "end": 0.2}]
    play.lines[-1] = json.dumps(ask)
    play.game, play.chain = restore(play.lines)
    assert list(play.game.seats["a"].open) == [1]
    assert play.game.due() == Upgraded(1)
    while not play.game.ending:
        play.step()
    assert play.game.status == "finished"


NUMBERS = st.floats() | st.integers() | st.booleans() | st.none() | st.text(max_size=2)


@settings(max_examples=200)
@given(
    st.lists(
        st.dictionaries(st.sampled_from(["id", "value", "point", "x"]), NUMBERS | st.just(1)), max_size=2
    )
)
def test_only_a_number_in_range_gets_from_a_frame_into_the_log(answers):
    game = Game(
        Settings.model_validate({"protocol": "cut-and-choose", "seats": [{"name": "a"}, {"name": "b"}]})
    )
    for name in "ab":
        game.apply(Joined(name, 0.0))
    while due := game.due():
        game.apply(due)
    try:
        reply = messages.from_seat.decode(json.dumps({"type": "answer", "answers": answers})).answers[0]
        event = game.apply(game.answering("a", reply.id, reply.value, reply.point))
    except (msgspec.DecodeError, Rejected):
        assert (list(game.seats["a"].open), game.seats["a"].knowledge.answers) == ([1], [])
    else:
        assert type(answers[0]["point"]) in (int, float)
        assert 0 < event.point <= 1
        assert event.point == pytest.approx(answers[0]["point"])
