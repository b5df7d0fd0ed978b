"""The next period on a real server: turns that come round, links that carry on, and requests sent twice."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import pytest

from ripplecut.server import replay
from tests.support.mail import move
from tests.support.servers import Server, bearer, wait_until
from tests.support.sharing import WEEKS, claim, create_group, events_in, exchange, rate, result_of, trade
from tests.support.visits import owners, shares

PEAK = [{"rule": "even", "name": "Peak", "cells": [1]}, {"rule": "even", "name": "All"}]
LOVES_THE_PEAK = [1, 9, 1, 1]


def seat_view(server, token):
    return server.http.get("/api/v1/seat", headers=bearer(token))


def latest(server, token):
    """The token that a person's link gives them for the newest period."""
    periods = seat_view(server, token).json()["periods"]
    return periods[-1]["token"] if periods else token


def follow(server, session, **changes):
    response = server.as_host("POST", session, "/next", json=changes)
    assert response.status_code == 201, response.text
    return response.json()


def answered(server, session, tokens, ratings=LOVES_THE_PEAK):
    for token in tokens:
        rate(server, latest(server, token), ratings)
    return owners(result_of(server, session), len(ratings))


def house(server, *names, **settings):
    group = create_group(server, *names, **{"rules": PEAK, "title": "House 2027"} | settings)
    tokens = [claim(server, group, name) for name in names]
    return group, tokens, answered(server, group, tokens)


def traded(server, session, tokens, word):
    trade(server, tokens, shares(word, 0, 1))
    wait_until(lambda: result_of(server, session)["revision"] == 1, "the trade")


def owed(server, session, kind=0):
    return server.state(session)["settings"]["rules"][kind].get("owed", {})


def test_the_best_week_goes_round_on_the_first_years_links(server):
    first, tokens, word = house(server, "p0", "p1", "p2")
    feed = server.http.post("/api/v1/seat/feed", headers=bearer(tokens[0])).json()["mine"]
    session, words = first, [word]
    for year in (2028, 2029):
        before, session = server.state(session), follow(server, session)
        assert (session["host_token"], session["group_url"]) == (first["host_token"], first["group_url"])
        assert [seat["token"] for seat in session["seats"]] == [None] * 3
        shown = server.http.get("/api/v1/group", headers=bearer(first["group_token"])).json()
        assert (shown["session"], shown["title"]) == (session["id"], f"House {year}")
        assert all(seat["claimed"] for seat in shown["seats"])
        assert shown["debts"] == seat_view(server, latest(server, tokens[1])).json()["debts"]
        words.append(answered(server, session, tokens))
        server.as_host("POST", session, "/close").raise_for_status()
        held = replay(transcript := server.transcript(session))
        assert (held.steps, before["digest"].encode() in transcript.splitlines()[0]) == ("held", True)
        if year == 2028:
            name = f"p{word[1]}"
            assert shown["debts"][0]["why"][name] == (
                f"Last period {name} was due 0.33 and had 1. So {name} is due 0.67 fewer now."
            )
    assert sorted(word[1] for word in words) == ["0", "1", "2"]
    assert seat_view(server, tokens[0]).json()["session"] == first["id"]

    def weeks():
        stays = events_in(server.http.get(feed).content)
        assert {start.weekday() for _, start, _ in stays} == {5}
        return sum((end - start).days // 7 for _, start, end in stays)

    assert weeks() == "".join(words).count("0") == 4
    server.as_host("DELETE", first).raise_for_status()
    assert weeks() == "".join(words[1:]).count("0")
    assert len(seat_view(server, tokens[0]).json()["periods"]) == 2
    assert server.http.get("/api/v1/group", headers=bearer(first["group_token"])).is_success


def test_debts_count_turns_from_before_and_survive_a_leaver_and_a_joiner(server):
    rules = [PEAK[0] | {"owed": {"p0": 1.0, "p1": -1.0}}, {"rule": "limit", "seats": ["p0"], "most": 3}]
    group, tokens, word = house(server, "p0", "p1", "p2", rules=rules)
    assert word[1] == "0"
    assert server.state(group)["debts"][0]["why"]["p1"] == "The host entered that p1 is due 1 fewer."
    following = follow(server, group, seats=[{"name": name} for name in ("p3", "p2", "p1")])
    # p0 leaves with a third of a week to come, which the three who remain share.
    assert owed(server, following) == pytest.approx({"p1": -2 / 3 + 1 / 9, "p2": 1 / 3 + 1 / 9, "p3": 1 / 9})
    assert "had no part in the last period" in server.state(following)["debts"][0]["why"]["p3"]
    assert len(server.state(following)["settings"]["rules"]) == 1
    assert seat_view(server, f"{tokens[0]}-{following['id']}").status_code == 401
    joiner = claim(server, group, "p3")
    assert seat_view(server, f"{joiner}-{group['id']}").status_code == 401
    assert answered(server, following, [joiner, *tokens[1:]])[1] in "23"


def test_a_trade_after_the_next_period_was_made_counts_in_the_one_after(server):
    group, tokens, word = house(server, "p0", "p1")
    second = follow(server, group)
    swapped = word.translate(str.maketrans("01", "10"))
    traded(server, group, tokens, swapped)
    assert answered(server, second, tokens)[1] == swapped[1]
    third = follow(server, second)
    assert owed(server, third) == {f"p{swapped[1]}": -1, f"p{word[1]}": 1}
    assert "Late changes" in server.state(third)["debts"][0]["why"]["p0"]


def test_a_late_trade_is_remembered_for_someone_who_sits_the_next_period_out(server):
    group, tokens, word = house(server, "p0", "p1", "p2")
    second, giver = follow(server, group), int(word[1])
    taker, other = (giver + 1) % 3, (giver + 2) % 3
    swapped = word.translate({ord(str(giver)): str(taker), ord(str(taker)): str(giver)})
    trade(server, [tokens[giver], tokens[taker]], shares(swapped, giver, taker))
    wait_until(lambda: result_of(server, group)["revision"] == 1, "the trade")
    for seat in (giver, other):
        rate(server, latest(server, tokens[seat]), LOVES_THE_PEAK)
    server.as_host("POST", second, "/close").raise_for_status()
    assert result_of(server, second)["left"] == [f"p{taker}"]
    third = follow(server, second)
    assert owed(server, third)[f"p{taker}"] == pytest.approx(1 / 3 - 1)
    assert server.state(third)["debts"][0]["why"][f"p{taker}"] == (
        f"p{taker} had no part in the last period. Late changes to the period before left p{taker} 1 more. "
        f"So p{taker} is due 0.67 fewer now."
    )


def test_a_rota_rests_across_the_boundary_and_the_host_confirms_its_holidays(server):
    rules = [
        {"rule": "limit", "most": 1, "window": 2},
        {"rule": "away", "seats": ["p2"], "cells": [1, 2]},
        {"rule": "even", "name": "Holidays", "cells": [0]},
        {"rule": "even", "name": "Weekends", "cells": [5, 6]},
    ]
    session = server.create(
        3, cake={"start": "2027-01-04", "end": "2027-01-12", "cells": 8}, burden=True, rules=rules
    )
    word = answered(server, session, [seat["token"] for seat in session["seats"]], [1] * 8)
    proposal = server.as_host("GET", session, "/next").json()
    assert [rule.get("cells") for rule in proposal["settings"]["rules"]] == [None, [], [4, 5]]
    assert (proposal["confirm"], proposal["follows"], len(proposal["sentences"])) == ([1], "directly", 3)
    assert [each[:2] for each in proposal["dropped"]] == ["p2"]
    assert server.state(session)["periods"] == []

    following = follow(server, session, **proposal["settings"])
    assert server.state(following)["debts"] == proposal["debts"]
    for seat in following["seats"]:  # whoever had the last night would dearly like the first
        rate(server, seat["token"], [1 if seat["name"][-1] == word[-1] else 50] + [50] * 7)
    result = result_of(server, following)
    assert owners(result, 8)[0] not in (word[-1], ".")
    assert "notices" not in result
    assert seat_view(server, f"{following['seats'][0]['token']}-{session['id']}").status_code == 401
    assert owed(server, follow(server, following), 1) == pytest.approx(owed(server, following, 1))


def test_the_next_period_follows_from_re_plans(server):
    cake = {"start": "2097-07-06", "end": "2097-08-03", "cells": 4}
    group, tokens, _ = house(server, "p0", "p1", "p2", cake=cake, host_decides=True, sealed="always")
    change = {
        "from": 0,
        "leaves": ["p0"],
        "joins": [{"name": "p3"}],
        "rules": [{"rule": "closed", "cells": [3]}],
    }
    server.as_host("POST", group, "/replan", json=change).raise_for_status()
    wait_until(lambda: result_of(server, group)["revision"] == 1, "the re-plan")
    leavers = server.http.get("/api/v1/seat/calendar", headers=bearer(tokens[0])).text
    assert leavers.count("BEGIN:VEVENT") == leavers.count("STATUS:CANCELLED") > 0
    joiner, following = claim(server, group, "p3"), follow(server, group)
    settings = server.state(following)["settings"]
    assert [seat["name"] for seat in settings["seats"]] == ["p1", "p2", "p3"]
    assert ([rule["name"] for rule in settings["rules"]], settings["sealed"]) == (["Peak", "All"], "always")
    before = owners(result_of(server, group), 4)
    assert answered(server, following, [*tokens[1:], joiner])[1] != before[1]


def test_a_freed_name_is_freed_in_every_period(server):
    group, tokens, _ = house(server, "p0", "p1")
    following = follow(server, group)
    rate(server, old := latest(server, tokens[0]), [5, 1, 1, 1])
    server.as_host("POST", following, "/seats/0/free").raise_for_status()
    assert [seat_view(server, token).status_code for token in (tokens[0], old)] == [401, 401]
    periods = seat_view(server, claim(server, group, "p0")).json()["periods"]
    assert [each["session"] for each in periods] == [group["id"], following["id"]]
    for each in periods:
        assert exchange(server, each["token"], lambda message: True)["answered"] == []


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"colour": "red"}, "colour"),
        ({"sealed": False}, "sealed"),
        ({"seats": "all"}, "seats"),
        ({"seats": [{"name": "p0"}, 3]}, "seats[1]"),
        ({"follows": "soon"}, "follows"),
        ({"closes": "2020-01-01T00:00Z"}, "closes"),
        ({"rules": [{"rule": "away", "seats": ["Zoe"]}]}, "rules[0]"),
        ({"previous": {"session": "a", "digest": "0" * 64}}, "previous"),
    ],
)
def test_a_bad_change_names_its_field_and_makes_nothing(server, changes, field):
    bots = [{"name": name, "bot": True} for name in ("p0", "p1")]
    result_of(server, group := create_group(server, seats=bots, rules=PEAK))
    for part in ("/next", "/next/preview"):
        response = server.as_host("POST", group, part, json=changes)
        assert (response.status_code, response.json()["field"][: len(field)]) == (422, field)
    assert server.state(group)["periods"] == []


def test_a_period_has_one_next_period_until_that_is_called_off(server):
    session = server.create(2, cake=WEEKS, sealed=True)
    assert server.as_host("POST", session, "/next").status_code == 409
    answered(server, session, [seat["token"] for seat in session["seats"]])
    following = follow(server, session)
    assert follow(server, session) == following
    rate(server, following["seats"][0]["token"], LOVES_THE_PEAK)
    assert [bool(seat["token"]) for seat in follow(server, session)["seats"]] == [False, True]
    assert server.as_host("POST", session, "/next", json={"title": "Other"}).status_code == 409
    for method, part in (("POST", "/cancel"), ("DELETE", "")):
        server.as_host(method, following, part).raise_for_status()
        following = follow(server, session, title=method)
        assert seat_view(server, latest(server, session["seats"][0]["token"])).json()["title"] == method


def test_either_of_a_persons_links_stops_their_subscriptions(server):
    session = server.create(2, cake=WEEKS)
    answered(server, session, tokens := [seat["token"] for seat in session["seats"]])
    feeds = [server.http.post("/api/v1/seat/feed", headers=bearer(token)).json()["mine"] for token in tokens]
    server.http.delete("/api/v1/seat/feed", headers=bearer(follow(server, session)["seats"][0]["token"]))
    assert [server.http.get(feed).status_code for feed in feeds] == [404, 200]


def test_requests_on_two_processes_and_a_crash_make_one_whole_period(tmp_path, postgres_url, broker):
    first, second = (Server(tmp_path, "--mqtt", broker.url, database=postgres_url) for _ in range(2))

    def ask(server):
        with suppress(httpx.TransportError):
            return follow(server, group)["id"]

    with first, second, ThreadPoolExecutor(8) as pool:
        group, tokens, word = house(second, "p0", "p1")
        replies = [pool.submit(ask, server) for server in (first, second) * 4]
        replies[0].result()
        first.kill()
        following = follow(second, group)
        assert all(reply.result() in (None, following["id"]) for reply in replies)
        assert len(second.state(group)["periods"]) == 2
        assert answered(second, following, tokens)[1] != word[1]


def test_a_crash_in_the_middle_leaves_no_half_period(tmp_path):
    crash = """
import os
from ripplecut.server.store import links
if not os.path.exists("crashed"):
    links.carry_on = lambda *_: (open("crashed", "w"), os.kill(os.getpid(), 9))
"""
    with Server(tmp_path, prelude=crash) as server:
        group, tokens, word = house(server, "p0", "p1")
        with pytest.raises(httpx.TransportError):
            follow(server, group)
        server.kill()
        server.start()
        assert len(server.http.get("/api/v1/sessions").json()["sessions"]) == 1
        assert answered(server, follow(server, group), tokens)[1] != word[1]


def test_a_moved_rule_that_no_longer_fits_is_left_out_of_the_proposal_and_never_unseen(server):
    """New Year's Day is closed, and falls on p0's weekday a year later."""
    rules = [{"rule": "closed", "cells": [7]}, {"rule": "fixed", "seats": ["p0"], "cells": [1, 8]}]
    session = server.create(2, cake={"start": "2026-12-25", "end": "2027-01-08", "cells": 14}, rules=rules)
    answered(server, session, [seat["token"] for seat in session["seats"]], [1] * 14)
    proposal = server.as_host("GET", session, "/next").raise_for_status().json()
    assert (proposal["settings"]["rules"], proposal["confirm"]) == ([{"rule": "closed", "cells": [8]}], [0])
    [dropped] = proposal["dropped"]
    assert dropped.startswith("p0 is promised Saturdays. It would not fit: Sat 1 January")
    assert server.as_host("POST", session, "/next").json()["field"] == "rules[1]"
    follow(server, session, **proposal["settings"])


def test_a_joiner_who_is_invited_late_is_in_the_next_period_too(server):
    session = server.create(2, cake={"cells": 6}, negotiate=True)
    answered(server, session, tokens := [seat["token"] for seat in session["seats"]], [1] * 6)
    join = {"joins": [{"name": "p2"}]}
    assert server.as_host("POST", session, "/replan", json=join).json()["waiting"]
    for token in tokens:
        move(server, token, "agreement", type="vote", offer=1, accept=True)
    wait_until(lambda: result_of(server, session)["revision"] == 1, "the re-plan")
    following = follow(server, session)
    [invitation] = server.as_host("POST", session, "/replan", json=join).json()["invitations"]
    assert seat_view(server, latest(server, invitation["token"])).json()["session"] == following["id"]


def test_the_next_period_waits_for_a_change_that_is_being_certified(tmp_path):
    slow = """
import asyncio
from ripplecut.server.sessions.solving import Solvers
async def result(self, conclusion, made=Solvers.result):
    await asyncio.sleep(0.5)
    return await made(self, conclusion)
Solvers.result = result
"""
    with Server(tmp_path, prelude=slow) as server:
        group, _, word = house(server, "p0", "p1", cake={"cells": 4}, host_decides=True)
        other = "p1" if word[1] == "0" else "p0"
        promise = {"rule": "fixed", "seats": [other], "cells": [1]}
        server.as_host("POST", group, "/replan", json={"rules": [promise]}).raise_for_status()
        assert owed(server, follow(server, group))[other] == -0.5
