"""What a study switches off is refused by the rules, and seats hear when their answers become final."""

import pytest

from ripplecut.client import messages
from ripplecut.server import solve
from ripplecut.server.errors import Rejected
from ripplecut.server.logic.recovery import restore
from ripplecut.server.sessions import trading
from tests.support import truth
from tests.support.seats import reply_to
from tests.support.visits import seated

MOVES = {
    "suggest": messages.Suggest(),
    "redivide": messages.Redivide(),
    "notes": messages.Verdict("object", "Too late in the year"),
    "revise": None,
}


@pytest.mark.parametrize("off", MOVES)
def test_without_refuses_that_move_alone(off):
    lines = solve({"a": "uniform", "b": "uniform"}, cake={"cells": 4}, negotiate=True, without=[off]).lines
    refused = {}
    for name, move in MOVES.items():
        game, _ = restore(lines)
        try:
            game.apply(trading.event_for(game, game.seats["a"], move) if move else game.revising("a"))
        except Rejected as rejection:
            refused[name] = rejection.code
    assert refused == {off: "not_now"}


@pytest.mark.parametrize(("retract", "final"), [("round", 1), ("any", None)])
async def test_every_seat_hears_that_a_round_has_closed(server, retract, final):
    session, (one, other) = server.create(2, protocol="ripple", retract=retract), truth.draw("linear", 2, 0)
    async with seated(server, session["seats"][0]) as first, seated(server, session["seats"][1]) as second:
        for wire, valuation, told in (first, one, None), (second, other, final):
            await wire.answer(
                *(reply_to(query, valuation) for query in (await wire.expect("ask"))["queries"])
            )
            await wire.expect("ack", final=told)
        await first.send(type="ping")
        assert (await first.receive()).get("final") == final
