"""Sessions in which seats take moves back, change clients or are taken over, and servers restart."""

import random
from contextlib import suppress

import pytest

from ripplecut.client.valuations import PiecewiseConstant
from ripplecut.server import replay
from ripplecut.server.division.queries import Manner
from ripplecut.server.division.result import Conclusion
from ripplecut.server.errors import Rejected
from ripplecut.server.logic import bots, recovery, replies
from ripplecut.server.logic.events import TakenOver
from ripplecut.server.logic.game import Game
from ripplecut.server.logic.settings import Settings
from ripplecut.server.logic.transcript import Chain
from tests.sessions.test_moves import CLASSIC, MOVES, PIXELS, PLAIN, heights, shortfall, worth
from tests.support import truth

MANNERS = [MOVES, MOVES, PIXELS, PIXELS, Manner(0.01, 0.02, True), PLAIN, Manner()]


def interrupted(protocol, given, rng):
    """The result and the transcript. Owners are truthful, and a stand-in has only their answers to go by."""
    tastes = {f"p{k}": PiecewiseConstant(each) for k, each in enumerate(given)}
    settings = Settings(
        protocol=protocol,
        seats=[{"name": name} for name in tastes],
        moves=True,
        audit=rng.choice([False, False, True, "own"]),
        retract=rng.choice(["any", "round"]),
        on_inconsistent="record",
    )
    game, chain = Game(settings), Chain()
    lines = [chain.begin("0" * 16, settings)]

    def record(event):
        if event:
            lines.append(chain.extend(game.apply(event)))

    for name in tastes:
        record(game.joining(name, rng.choice(MANNERS)))
    while not isinstance(due := game.due(), Conclusion):
        seat, chance = rng.choice(game.remaining), rng.random()
        if due:
            record(due)
        elif chance < 0.1:
            game, chain = recovery.restore(lines)
            assert not game.diverged
        elif chance < 0.2 and seat.given:
            with suppress(Rejected):
                record(game.retracting(seat.name, rng.choice(list(seat.given))))
        elif chance < 0.25:
            record(game.joining(seat.name, rng.choice(MANNERS)))
        elif chance < 0.27 and seat.state == "playing":
            record(TakenOver(seat.name))
        else:
            seat = rng.choice([each for each in game.remaining if each.open])
            posed, stand_in = rng.choice(list(seat.open.values())), seat.state == "stand-in"
            if stand_in:
                reply = bots.stand_in(posed.id, posed.query, seat.knowledge)
            else:
                exact = replies.truthful(tastes[seat.name], posed.query)
                reply = replies.rounded(posed.query, exact, seat.manner)
            record(posed.answered(reply, stand_in=stand_in))
    record(game.concluding(result := due()))
    return result, lines


@pytest.mark.parametrize(("protocol", "n"), CLASSIC)
def test_the_transcript_replays_and_the_truth_bears_out_the_certificate(protocol, n):
    for seed in range(12):
        rng = random.Random(seed)
        given = [[h ** rng.choice([1, 3]) for h in heights(rng) * rng.choice([1, 7])] for _ in range(n)]
        result, lines = interrupted(protocol, given, rng)
        replayed = replay(lines, strict=True)
        assert replayed.result == result, seed
        assert not [each for each in replayed.events if "inconsistent" in each and "stand_in" not in each], (
            seed
        )

        certificate, tastes = result["certificate"], list(map(truth.steps, given))
        if certificate["gap"] is not None:
            most = certificate["gap"] + certificate["uncertainty"]
            assert shortfall(protocol, tastes, result) <= most + 1e-9, seed
        least = min(map(worth, tastes, result["allocation"]))
        if certificate["proportional"]:
            assert least >= 1 / n - result["precision"] - certificate["uncertainty"] - 1e-9, seed
