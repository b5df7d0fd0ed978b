"""Seeded bargaining and re-planning with restarts: nothing moves without the right to, and replay agrees."""

import random
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest

from ripplecut.client import messages
from ripplecut.server import replay, solve
from ripplecut.server.division.protocol import Think
from ripplecut.server.division.result import Conclusion
from ripplecut.server.errors import Refusal, Rejected
from ripplecut.server.logic import past, replan_request, valuing
from ripplecut.server.logic.events import Answered, Bargaining, Recalled, Reissued
from ripplecut.server.logic.game import plan_of
from ripplecut.server.logic.recovery import restore
from ripplecut.server.sessions import trading
from tests.support import truth
from tests.support.play import assert_tiles, truthful

NAMES, CELLS = "abcd", 8
KINDS = {
    "cells": {"cake": {"cells": CELLS}, "max_pieces": 2, "cannot": dict.fromkeys(NAMES, (3,))},
    "burden": {"cake": {"cells": CELLS}, "burden": True, "balanced": True},
    "continuous": {"protocol": "even-paz", "audit": False},
    "adaptive": {"protocol": "envy-free", "precision": 0.02},
}


class Bargainers:
    places = CELLS

    def __init__(self, settings, seed):
        self.rng = random.Random(seed)
        self.group = {name: self.taste() for name in NAMES}
        self.lines = solve(self.group, negotiate=True, sealed=True, seed=seed, **settings).lines
        self.game, self.chain = restore(self.lines)
        self.consents = {}
        """What each seat has said yes to, by offer: kept here, apart from the code under test."""

    def taste(self):
        return truth.steps([self.rng.randint(1, 9) for _ in range(self.places)])

    @property
    def shares(self):
        return {each["seat"]: each["pieces"] for each in self.game.ending.result["allocation"]}

    def record(self, event):
        self.lines.append(self.chain.extend(self.game.apply(event)))

    def settle(self):
        while (due := self.game.due()) is not None:
            if isinstance(due, Conclusion):
                due = self.game.concluding(due())
            self.record(plan_of(due.solve) if isinstance(due, Think) else due)

    def say(self, name, message):
        with suppress(Rejected):
            event = trading.event_for(self.game, self.game.seats[name], message)
            if isinstance(event, Bargaining):
                self.record(event)
                if isinstance(message, messages.Offer | messages.Cover) or getattr(message, "accept", False):
                    self.consents.setdefault(event.offer, set()).add(name)

    def offer(self, name):
        rng, named = self.rng, {name, *self.rng.sample(list(self.shares), self.rng.randint(0, 2))}
        # Now and then it takes what is not theirs, or what is nobody's.
        owners = sorted(named | ({rng.choice(NAMES)} if rng.random() < 0.15 else set()))
        pieces = [piece for owner in owners for piece in self.shares[owner]]
        pieces += self.game.ending.result.get("unallocated", []) if rng.random() < 0.3 else []
        shares = {each: [] for each in sorted(named)}
        for start, end in pieces:
            cut = rng.uniform(start, end)
            cut = round(cut * self.places) / self.places if self.game.cells else cut
            for part in [(start, cut), (cut, end)] if len(pieces) < 6 else [(start, end)]:
                shares[rng.choice(sorted(named))].append(part)
        self.say(name, messages.Offer(shares))

    def answer(self, name):
        for posed in list(self.game.seats[name].open.values())[: self.rng.choice([1, 99, 99])]:
            self.record(Answered(name, posed.id, *posed.fields(truthful(self.group[name], posed.query))))

    def step(self):
        rng, game = self.rng, self.game
        name, luck, negotiation = rng.choice(list(self.shares)), rng.random(), game.negotiation
        if luck < 0.04:
            self.game, self.chain = restore(self.lines)
        elif luck < 0.07 and game.seats[name].joined and game.may_revise(game.seats[name]):
            self.group[name] = self.taste()
            self.record(game.revising(name) if luck < 0.06 else Reissued(name))
        elif luck < 0.1:
            self.say(name, messages.Redivide())
        elif luck < 0.13:
            self.say(name, messages.Verdict(rng.choice(["accept", "object"])))
        elif luck < (0.14 if any(offer.redivision for offer in negotiation.open.values()) else 0.4):
            self.offer(name)
        elif luck < 0.6:
            id = rng.choice([*negotiation.open, *negotiation.open, rng.randint(0, negotiation.next_offer)])
            self.say(name, messages.Vote(id, rng.random() < 0.95))
        else:
            self.answer(name)
        self.settle()


@pytest.mark.parametrize("kind", KINDS)
def test_any_bargaining_keeps_the_promises(kind):
    outcomes = Counter()
    for seed in range(4):
        play = Bargainers(KINDS[kind], seed)
        for _ in range(250):
            before, revision = play.shares, play.game.negotiation.revision
            play.step()
            result, negotiation = play.game.ending.result, play.game.negotiation
            assert_tiles([*play.shares.values(), result.get("unallocated", [])])
            if moved := {name for name in NAMES if play.shares[name] != before[name]}:
                assert result["revision"] == revision + 1
                assert moved <= play.consents[negotiation.history[-1].offer.id]
        held = replay(play.lines, strict=True)
        assert (held.result, held.agreed) == (result, negotiation.agreed)
        assert not any('"upgrade"' in line for line in play.lines)
        outcomes.update((offer.redivision, offer.outcome) for offer in negotiation.offers.values())
    assert min(outcomes[False, "adopted"], outcomes[False, "lapsed"], outcomes[True, "adopted"]) > 0, outcomes


DAYS, POSTS, START = 12, 2, datetime(2040, 1, 2, tzinfo=UTC)
ROTA = {
    "cake": {"start": "2040-01-02", "end": "2040-01-14", "cells": DAYS, "timezone": "UTC"},
    "posts": ["Primary", "Backup"],
    "rules": [{"rule": "limit", "most": 3, "window": 4}, {"rule": "even", "name": "All"}],
    "burden": True,
    "time_limit": 0.2,
}


class Rota(Bargainers):
    """Days pass, the host re-plans, and people put nights up."""

    places = DAYS * POSTS

    def __init__(self, seed):
        super().__init__(ROTA | {"host_decides": seed % 2 == 0}, seed)
        self.now = START - timedelta(hours=5)

    @property
    def holders(self):
        middles = [(place + 0.5) / self.places for place in range(self.places)]
        held = [(name, *piece) for name, share in self.shares.items() for piece in share]
        return [next((name for name, start, end in held if start < x < end), None) for x in middles]

    def replan(self, name):
        rng, game, cell = self.rng, self.game, self.rng.randrange(DAYS)
        wanted = rng.choice(
            [
                {"rules": [{"rule": "away", "seats": [name], "cells": [cell, min(cell + 1, DAYS - 1)]}]},
                {"rules": [{"rule": "closed", "cells": [cell], "posts": [1]}]},
                {"rules": [{"rule": "fixed", "seats": [name], "cells": [cell], "posts": [0]}]},
                {"leaves": [name]},
                {"lifts": [rng.randrange(len(game.settings.rules))]},
                {"joins": [{"name": f"new {cell % 3}"}]},
            ]
        )
        change = replan_request.Change.model_validate(wanted | {"from": rng.randint(0, cell)})
        with suppress(Refusal):
            draft = replan_request.draft(game, change, replan_request.first_cell(game, change))
            self.record(replan_request.search(game, draft)())

    def step(self):
        rng, game = self.rng, self.game
        name, luck, negotiation = rng.choice(list(self.shares)), rng.random(), game.negotiation
        if luck < 0.06:
            self.now += timedelta(hours=rng.randint(1, 30))
            moment = past.moment(game.settings.cake, self.now)
            if (moment.begun, moment.over) != (negotiation.begun, negotiation.over):
                self.record(moment)
        elif luck < 0.11:
            self.replan(name)
        elif luck < 0.12:
            with suppress(Rejected):
                self.record(Recalled(rng.choice([0, *negotiation.open])))
        elif luck < 0.2:
            own = [place for place, holder in enumerate(self.holders) if holder == name]
            self.say(name, messages.Cover([rng.choice([*own, rng.randrange(self.places)])]))
        elif luck < 0.4 and negotiation.open:
            offer = rng.choice(list(negotiation.open.values()))
            self.say(rng.choice(offer.waiting), messages.Vote(offer.id, rng.random() < 0.9))
        elif luck < 0.42 and not game.seats[name].joined:
            self.group[name] = self.taste()
            self.record(game.joining(name, 0.0))
        else:
            super().step()
        self.settle()


def assert_keeps_the_rules(before, after, rules):
    """For each place that has changed hands, by the rules' definitions."""
    for place, holder in enumerate(after):
        if holder in (None, before[place]):
            continue
        cell, post = divmod(place, POSTS)
        assert after[cell * POSTS : (cell + 1) * POSTS].count(holder) == 1
        for first in range(max(cell - 3, 0), cell + 1):
            assert after[first * POSTS : (first + 4) * POSTS].count(holder) <= 3
        for rule in (rule for rule in rules if rule["rule"] in ("away", "closed")):
            selected = cell in rule["cells"] and post in rule.get("posts", [post])
            assert not (selected and holder in rule.get("seats", [holder]))


def test_any_life_of_a_rota_keeps_the_promises():
    adopted = Counter()
    for seed in range(4):
        play, rules = Rota(seed), []
        for _ in range(220):
            before, revision = play.holders, play.game.negotiation.revision
            play.step()
            after, result, negotiation = play.holders, play.game.ending.result, play.game.negotiation
            assert_tiles([*play.shares.values(), result["unallocated"]])
            if result["revision"] == revision:
                assert after == before
                continue
            adoption, moved = (
                negotiation.history[-1],
                [k for k in range(play.places) if after[k] != before[k]],
            )
            offer, days = adoption.offer, [START + timedelta(days=k // POSTS) for k in moved]
            assert offer.late == any(day <= play.now for day in days)
            if offer.redivision:
                assert not offer.late
            if offer.replan or offer.places:
                assert all(day + timedelta(days=1) > play.now for day in days)
            if offer.replan:
                event = offer.replan.event
                for k in (index - len(ROTA["rules"]) for index in event.lifts):
                    rules[k] = rules[k] | {"cells": [c for c in rules[k]["cells"] if c < event.first_cell]}
                    adopted["lift"] += 1
                rules += event.rules
                assert all(place // POSTS >= event.first_cell for place in moved)
                assert not set(event.leaves) & set(after[event.first_cell * POSTS :])
                assert_keeps_the_rules(
                    [*after[: event.first_cell * POSTS], *[None] * play.places], after, event.rules
                )
                for rule in (rule for rule in event.rules if rule["rule"] == "fixed"):
                    assert after[rule["cells"][0] * POSTS] == rule["seats"][0]
            assert_keeps_the_rules(before, after, rules)
            assert len(result["rules"]) == len(ROTA["rules"]) + len(rules)
            if not (offer.replan and play.game.settings.host_decides):
                joiners = {joiner.name for joiner in offer.replan.event.joins} if offer.replan else set()
                touched = {holder for k in moved for holder in (before[k], after[k])} - {None, *joiners}
                assert touched <= play.consents.get(offer.id, set())
            adopted["cover" if offer.places else ("replan", seed % 2) if offer.replan else "trade"] += 1
        held = replay(play.lines, strict=True)
        assert (held.result, held.agreed) == (play.game.ending.result, play.game.negotiation.agreed)
    assert adopted.keys() == {"cover", "trade", "lift", ("replan", 0), ("replan", 1)}


@pytest.mark.parametrize("kind", KINDS)
def test_gains_certificates_and_suggestions_are_true(kind):
    sign, suggested = -1 if kind == "burden" else 1, 0
    for seed in range(3):
        play = Bargainers(KINDS[kind], seed)
        for _ in range(40):
            play.step()
        # Two seats come to like what the other holds.
        for name, other in ("ab", "ba"):
            middles = [(cell + 0.5) / CELLS for cell in range(CELLS)]
            liked = [any(start < x < end for start, end in play.shares[other]) for x in middles]
            play.group[name] = truth.steps([1 if each == (kind == "burden") else 20 for each in liked])
            play.record(play.game.revising(name))
        while play.game.open:
            play.answer(play.rng.choice(NAMES))
            play.settle()
        game, negotiation = play.game, play.game.negotiation

        def worth(name, share, play=play):
            return sum(play.group[name].eval(*piece) for piece in share)

        if negotiation.redivision is None:
            for name, row in game.ending.result["certificate"]["values"].items():
                assert row == pytest.approx(
                    {owner: worth(name, share) for owner, share in play.shares.items()}
                )
        for trade in valuing.trade_search(game, negotiation, "a")():
            gains = {
                name: sign * (worth(name, share) - worth(name, play.shares[name]))
                for name, share in trade.shares.items()
            }
            assert trade.gain == pytest.approx(gains["a"])
            assert gains["a"] > 0
            assert min(gains.values()) > -1e-9
            assert isinstance(
                trading.event_for(game, game.seats["a"], messages.Offer(trade.shares)), Bargaining
            )
            suggested += 1
    assert suggested


@pytest.mark.parametrize(
    ("move", "allowed"),
    [
        (lambda k: messages.Suggest(), 40),
        (lambda k: messages.Verdict("object", str(k)), 100),
        (lambda k: messages.Offer({"a": [(0, 0.01 * (k + 1))], "b": [(0.01 * (k + 1), 1)]}), 10),
    ],
)
def test_a_seat_can_only_do_so_much(move, allowed):
    game, _ = restore(
        solve({"a": "uniform", "b": "uniform"}, protocol="cut-and-choose", negotiate=True).lines
    )
    for k in range(allowed):
        game.apply(trading.event_for(game, game.seats["a"], move(k)))
    with pytest.raises(Rejected, match=str(allowed)):
        game.apply(trading.event_for(game, game.seats["a"], move(allowed)))
