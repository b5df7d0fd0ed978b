"""Real moves: what they lead to, what they show, and that they sit beside released clients."""

import asyncio
import json
import random
from itertools import product

import pytest

from ripplecut.client import Agent
from ripplecut.client.valuations import PiecewiseConstant
from ripplecut.server import replay, solve
from ripplecut.server.division import protocols
from ripplecut.server.division.knowledge import Answer, Knowledge
from ripplecut.server.division.queries import Choose, Cut, Eval, Manner
from ripplecut.server.division.result import Conclusion
from ripplecut.server.errors import Rejected, ReplayError
from ripplecut.server.logic import replies, transcript
from ripplecut.server.logic.best_response import Playout
from ripplecut.server.logic.events import Answered, Asked
from ripplecut.server.logic.game import Game
from ripplecut.server.logic.settings import Settings
from ripplecut.server.logic.transcript import Chain
from tests.support import seats, truth

CLASSIC = [
    ("cut-and-choose", 2),
    ("selfridge-conway", 3),
    ("dubins-spanier", 3),
    ("last-diminisher", 4),
    ("even-paz", 5),
]
MOVES, PIXELS, PLAIN = Manner(moves=True), Manner(0.01, 1 / 600, True), Manner(0.01, 0.01)


def heights(rng):
    return [rng.choice([0, 0, 1, 3, 7, 7, 11]) for _ in range(9)] + [rng.randint(1, 3)]


def worth(taste, share):
    return sum(taste.eval(*piece) for piece in share["pieces"])


def played(protocol, tastes, manners, reply=None, **settings):
    """The result and the transcript of seats that answer in these manners, truthfully by default."""
    names = [f"p{k}" for k in range(len(tastes))]
    body = {"protocol": protocol, "seats": [{"name": name} for name in names], "moves": True, "audit": False}
    game, chain = Game(Settings.model_validate(body | {"on_inconsistent": "record"} | settings)), Chain()
    lines = [chain.begin("0" * 16, game.settings)]

    def record(event):
        lines.append(chain.extend(game.apply(event)))

    for name, manner in zip(names, manners, strict=True):
        record(game.joining(name, manner))
    while not isinstance(due := game.due(), Conclusion):
        record(due)
        for posed in due.queries if isinstance(due, Asked) else ():
            k = names.index(posed.seat)
            said = reply(posed) if reply else replies.truthful(tastes[k], posed.query)
            record(posed.answered(replies.rounded(posed.query, said, manners[k])))
    record(game.concluding(result := due()))
    return result, lines


def shortfall(protocol, tastes, result):
    shares = result["allocation"]
    own = [worth(taste, share) for taste, share in zip(tastes, shares, strict=True)]
    if protocols.find(protocol).promise == "proportional":
        return 1 / len(own) - min(own)
    return max(
        worth(taste, share) - mine for taste, mine in zip(tastes, own, strict=True) for share in shares
    )


@pytest.mark.parametrize(("protocol", "n"), CLASSIC)
def test_truthful_moves_keep_the_promise_and_prove_it_with_no_values(protocol, n):
    for seed in range(12):
        rng = random.Random(seed)
        given = [heights(rng) for _ in range(n)] if seed else [[1] * 10] * n
        result, lines = played(protocol, [PiecewiseConstant(each) for each in given], [MOVES] * n)
        assert shortfall(protocol, list(map(truth.steps, given)), result) < 1e-9
        assert result["certificate"]["met"], (seed, result["certificate"])
        assert '"eval"' not in "".join(lines)
        assert replay(lines, strict=True).result == result


@pytest.mark.parametrize(("protocol", "n"), CLASSIC)
def test_any_mix_of_clients_gets_a_certificate_that_the_truth_bears_out(protocol, n):
    for seed in range(20):
        rng = random.Random(seed)
        given, manners = [heights(rng) for _ in range(n)], rng.choices([MOVES, PIXELS, PLAIN, Manner()], k=n)
        result, lines = played(
            protocol, [PiecewiseConstant(each) for each in given], manners, audit=seed % 2 == 0
        )
        certificate, tastes = result["certificate"], list(map(truth.steps, given))
        assert '"inconsistent":true' not in "".join(lines).replace(" ", "")
        assert shortfall(protocol, tastes, result) <= certificate["gap"] + certificate["uncertainty"] + 1e-9


@pytest.mark.parametrize(("protocol", "n"), CLASSIC)
def test_any_legal_moves_divide_the_whole_cake_and_replay(protocol, n):
    for seed in range(12):
        rng = random.Random(seed)

        def anything(posed, rng=rng):
            points = [0, 1, posed.start, posed.end or 1, rng.random(), rng.random(), rng.random()]
            return rng.randrange(3) if posed.kind == "choose" else rng.choice(points)

        result, lines = played(
            protocol, [None] * n, rng.choices([MOVES, PIXELS], k=n), anything, audit=seed % 2 == 0
        )
        assert sum(b - a for share in result["allocation"] for a, b in share["pieces"]) == pytest.approx(1)
        assert replay(lines, strict=True).steps == "held"


def test_a_choice_shows_a_comparison_and_no_value():
    result, lines = played(
        "cut-and-choose", [PiecewiseConstant([3, 1]), PiecewiseConstant([1, 9])], [MOVES] * 2
    )
    assert result["certificate"]["values"] == {"p0": {"p0": 0.5, "p1": 0.5}, "p1": {"p0": None, "p1": None}}
    assert json.loads(lines[-2])["choice"] == 1

    chooser = Knowledge(MOVES, [Answer(1, Choose(((0, 0.2), (0.3, 0.5), (0.5, 1))), 1)])
    assert chooser.bounds(0.3, 0.5) == pytest.approx((0, 1), abs=1e-9), "the trimmings may hold all the value"
    assert chooser.learn(Answer(2, Eval(0, 0.2), 0.3)) is None
    assert chooser.learn(Answer(3, Eval(0.3, 0.5), 0.2)) == [1]
    assert chooser.learn(Answer(4, Eval(0.3, 0.5), 0.4)) is None


def test_replay_notices_another_choice():
    _, lines = played("cut-and-choose", [PiecewiseConstant([3, 1])] * 2, [MOVES] * 2)
    settings = Settings(
        protocol="cut-and-choose", seats=[{"name": "p0"}, {"name": "p1"}], moves=True, audit=False
    )

    chain = Chain()
    forged = [chain.begin("0" * 16, settings)]
    for event in (transcript.event_of(transcript.parse(line)) for line in lines[1:]):
        chose = isinstance(event, Answered) and event.choice is not None
        forged.append(
            chain.extend(Answered(event.seat, event.id, choice=1 - event.choice) if chose else event)
        )
    with pytest.raises(ReplayError, match="does not follow"):
        replay(forged)


def test_positions_and_values_have_their_own_steps():
    fine, coarse = (Knowledge(manner, [Answer(1, Cut(0, 0.5), 281 / 600)]) for manner in (PIXELS, PLAIN))
    assert fine.bounds(0, 282 / 600)[0] == pytest.approx(0.495)
    assert coarse.bounds(0, 282 / 600)[0] == 0
    assert fine.bounds(0, 281 / 600) == (0, 1)
    assert fine.allowed(Cut(0, 0.7))[0] == pytest.approx(281 / 600, abs=1.01 / 600)


@pytest.mark.parametrize(
    ("protocol", "n", "answer"),
    [
        ("cut-and-choose", 2, {"choice": 2}),
        ("cut-and-choose", 2, {"value": 0.5}),
        ("cut-and-choose", 2, {"choice": 0, "point": 0.1}),
        ("last-diminisher", 3, {"point": 0.5}),
        ("last-diminisher", 3, {"choice": 0}),
    ],
)
def test_an_illegal_move_changes_nothing(protocol, n, answer):
    game = Game(Settings(protocol=protocol, seats=[{"name": str(k)} for k in range(n)], moves=True))
    for name in game.seats:
        game.apply(game.joining(name, MOVES))
    game.apply(game.due())
    game.apply(game.apply(game.due()).queries[0].answered(0.5))
    (posed,) = game.apply(game.due()).queries
    with pytest.raises(Rejected):
        game.apply(Answered(posed.seat, posed.id, **answer))
    assert list(game.seats[posed.seat].open) == [posed.id]


def test_a_session_that_does_not_opt_in_records_and_asks_nothing_new():
    solved = solve({"a": "linear:slope=1", "b": "uniform", "c": "uniform"}, protocol="selfridge-conway")
    assert not any(
        word in solved.transcript for word in (b"moves", b"position_resolution", b"choose", b"mark")
    )


def test_agents_bots_and_a_released_client_share_a_table(server):
    """The trimmer starts with moves, and comes back with a client that knows none."""
    names = [{"name": "cutter"}, {"name": "trimmer"}, {"name": "bot", "bot": {"valuation": "linear:slope=1"}}]
    session = server.create(names, protocol="selfridge-conway", moves=True, audit=False)
    cutter, trimmer, taste = *session["seats"][:2], truth.steps([1, 1, 4])

    async def switch():
        agent = asyncio.create_task(Agent(cutter["join_url"], "uniform").run_async())
        async with seats.websocket(server) as wire:
            await wire.send(type="hello", token=trimmer["token"], moves=True)
            (trim,) = (await wire.skip_to("ask"))["queries"]
            assert (trim["kind"], len(trim["pieces"])) == ("trim", 3)
            await wire.answer({"id": trim["id"], "point": 0.75})
            assert (await wire.skip_to("ask"))["queries"][0]["kind"] in ("choose", "mark")
        async with seats.websocket(server) as wire:
            await wire.send(type="hello", token=trimmer["token"])
            assert (await wire.expect("welcome"))["answered"] == []
        await seats.sit(seats.websocket(server), trimmer, taste)
        return await agent

    assert asyncio.run(switch()).result["certificate"]["met"]
    replayed = replay(server.transcript(session), strict=True)
    kinds = {
        (q["seat"], q["kind"]) for each in replayed.events if each["type"] == "ask" for q in each["queries"]
    }
    assert {("cutter", "mark"), ("trimmer", "eval"), ("bot", "choose")} <= kinds
    assert ("cutter", "eval") not in kinds


def test_a_stand_in_makes_the_move_that_was_open(server):
    names = [{"name": "bot", "bot": {"behaviour": "noisy"}}, {"name": "idle"}]
    session = server.create(
        names, protocol="cut-and-choose", moves=True, answer_timeout=0.2, on_timeout="stand-in"
    )

    async def idle():
        async with seats.websocket(server) as wire:
            await wire.send(type="hello", token=session["seats"][1]["token"], moves=True)
            return await wire.skip_to("result")

    assert asyncio.run(idle())["result"]["certificate"]["stand_ins"] == ["idle"]
    answers = [each for each in replay(server.transcript(session)).events if "choice" in each]
    assert [each["stand_in"] for each in answers] == [True]


def by_brute_force(playout, seat, steps, plan):
    """The most that any replies on the grid get."""
    pending = playout.run(seat, plan, stop=True)
    if not isinstance(pending, list):
        return playout.worth(seat, pending)
    tries = [
        range(len(query.pieces))
        if isinstance(query, Choose)
        else {replies.rounded(query, k / steps) for k in range(steps + 1)}
        for query in pending
    ]
    return max(
        by_brute_force(playout, seat, steps, plan | dict(zip(pending, each, strict=True)))
        for each in product(*tries)
    )


@pytest.mark.parametrize("protocol", [name for name, _ in CLASSIC])
def test_the_best_response_gets_what_brute_force_does_and_no_less_than_the_truth(protocol):
    n, steps = 2 if protocol == "cut-and-choose" else 3, 20
    for seed in range(6):
        rng, seat = random.Random(seed), seed % n
        specs = {f"p{k}": {"family": "steps", "heights": heights(rng)} for k in range(n)}
        tastes = [PiecewiseConstant(spec["heights"]) for spec in specs.values()]
        names = [{"name": name, "bot": {"valuation": spec}} for name, spec in specs.items()]
        names[seat]["bot"] |= {"behaviour": "best-response", "step": 1 / steps}
        honest, best = (
            worth(
                tastes[seat],
                solve(specs, protocol=protocol, moves=True, audit=False, **more).result["allocation"][seat],
            )
            for more in ({}, {"seats": names})
        )
        assert best >= honest - 1e-9
        if protocol != "selfridge-conway":
            playout = Playout(protocols.find(protocol), {"symmetric": False}, tastes, [MOVES] * n)
            assert best >= by_brute_force(playout, seat, steps, {}) - 1e-9
