"""A host's re-plans of a schedule that is in use, on a real server."""

import asyncio

import pytest

from ripplecut.server import ReplayError, replay
from tests.server.test_trading import accept, everyone, standing
from tests.support.rotas import ILL, NIGHTS, TURNS, costs, days_from, promise, replan, rota, schedule
from tests.support.seats import events_of
from tests.support.servers import Server, bearer
from tests.support.transcripts import rechained, records_of
from tests.support.visits import ended, owners, rate, seated, shares, visit


async def test_what_is_sent_is_the_preview_even_across_a_crash(tmp_path):
    with Server(tmp_path) as server:
        session = await rota(server, host_decides=True, sealed=False)
        body, before = ILL | {"joins": [{"name": "p3"}], "key": "k"}, server.transcript(session)
        preview = replan(server, session, body | {"preview": True})
        assert (preview["status"], server.transcript(session)) == ("preview", before)
        assert preview["result"]["certificate"]["values"] == {}
        replies = []
        for _ in range(2):
            server.kill()
            server.start()
            replies.append(replan(server, session, body | {"plan": preview["plan"]}))
        assert replies[0] == replies[1]
        assert (replies[0]["status"], replies[0]["changes"]) == ("adopted", preview["changes"])
        after = schedule(server, session)
        assert after == owners(preview["result"], NIGHTS)
        assert (after[:4], after[6] != "0", after.count("3"), after.count(".")) == (TURNS[:4], True, 2, 0)

        (invitation,) = replies[0]["invitations"]
        async with seated(server, invitation) as joiner:
            assert joiner.welcome["seats"] == ["p0", "p1", "p2", "p3"]
            assert (await joiner.expect("result"))["result"]["certificate"]["stand_ins"] == ["p3"]
            (change,) = (await joiner.expect("agreement"))["history"]
            assert (change["by"], change["replan"]["decided"]) == ("the host", True)
            await joiner.send(type="revise")
            await rate(joiner, costs(0))
            assert (await joiner.skip_to("result"))["result"]["certificate"]["stand_ins"] == []
        assert [seat["name"] for seat in server.state(session)["seats"]] == ["p0", "p1", "p2", "p3"]

        server.as_host("POST", session, "/seats/3/reissue").raise_for_status()
        assert replan(server, session, body)["invitations"] == [], "a link that was replaced came back"
        assert replan(server, session, ILL | {"key": "k"}, 409)["code"] == "conflict"
        assert standing(server, session)["revision"] == 1


async def test_without_host_decides_only_those_whose_shares_change_are_asked(server):
    session = await rota(server)
    async with everyone(server, session) as wires:
        sent = replan(server, session, promise("p1", 6))
        assert (sent["status"], sent["waiting"]) == ("open", ["p0", "p1"])
        assert replan(server, session, promise("p1", 6)) == sent
        offered = await accept(wires[0])
        assert (offered["by"], offered["replan"]["sentences"]) == ("the host", sent["sentences"])
        await wires[0].expect("offered", waiting=["p1"])
        assert await wires[2].is_quiet()
        assert schedule(server, session) == TURNS
        await accept(wires[1])
        await wires[2].expect("result")
        assert schedule(server, session) == "012012112012"

        second = replan(server, session, promise("p2", 6))["offer"]
        for _ in range(2):
            assert server.as_host("DELETE", session, f"/replans/{second}").status_code == 204
        await wires[2].skip_to("offered")
        await wires[2].expect("settled", offer=second, outcome="withdrawn")
    listed = server.as_host("GET", session, "/replans").json()["replans"]
    assert [each["status"] for each in listed] == ["adopted", "withdrawn"]
    assert len(standing(server, session)["rules"]) == 2


async def test_an_offered_replan_says_what_it_closes(server):
    session = await rota(server)
    replan(server, session, {"rules": [{"rule": "closed", "cells": [6]}]})
    async with seated(server, session["seats"][0]) as wire:
        assert (await wire.skip_to("offered"))["replan"]["closed"] == [6]


async def test_a_later_word_wins_over_a_promise_and_is_nobodys_acceptance(server):
    session = await rota(server, host_decides=True)
    for seat in session["seats"]:
        server.http.post("/api/v1/seat/verdict", json={"verdict": "accept"}, headers=bearer(seat["token"]))
    for seat in ("p1", "p1", "p0", "p1"):
        replan(server, session, promise(seat, 6))
        assert schedule(server, session)[6] == seat[-1]
    assert replan(server, session, {"rules": [{"rule": "closed", "cells": [6]}]})["revision"] == 4
    assert schedule(server, session) == "012012.12012"
    assert [seat["verdict"] for seat in server.state(session)["seats"]] == [None, None, "accept"]


async def test_a_replan_follows_new_marks_and_undoes_no_trade(server):
    session = await rota(server, host_decides=True)
    async with everyone(server, session) as (first, second, _):

        async def second_cannot(*nights):
            await second.send(type="revise")
            await rate(second, costs(1), cannot=nights)
            await second.skip_to("result")

        await second_cannot(6)
        await first.send(type="cover", places=[6])
        await accept(second)
        await second.skip_to("settled")
        for _ in range(2):
            idle = replan(server, session, {})
            assert (idle["changes"], idle["revision"]) == ([], 2)
        await second_cannot(6, 7)
    assert [change["cell"] for change in replan(server, session, {})["changes"]] == [6, 7]


async def test_a_leaver_keeps_the_past_and_holds_up_no_vote(server):
    session = await rota(server, host_decides=True, cake=days_from(-4.5))
    left = replan(server, session, {"from": 0, "leaves": ["p2"]})
    assert (left["from"], [change["cell"] for change in left["changes"]]) == (5, [5, 8, 11])
    dreaded = [9 if holder == "0" else 1 for holder in schedule(server, session)]
    async with everyone(server, session) as (first, _, leaver):
        await first.send(type="revise")
        await rate(first, dreaded)
        await first.send(type="redivide")
        offered = await first.skip_to("offered")
        assert (offered["waiting"], "begun" in offered) == (["p0", "p1"], False)
        assert offered["shares"]["p2"] == shares("..2.........", 2)["p2"]
        assert (await leaver.skip_to("agreement"))["gone"] == ["p2"]


async def test_a_joiner_of_a_group_picks_their_name(server):
    body = {"seats": [{"name": "a", "bot": True}, {"name": "b", "bot": True}], "cake": {"cells": 6}}
    group = server.http.post("/api/v1/groups", json=body | {"negotiate": True, "host_decides": True}).json()
    ended(server, group)
    assert replan(server, group, {"joins": [{"name": "c"}]})["invitations"] == []
    claim = {"name": "c", "token": "c" * 48}
    claimed = server.http.post("/api/v1/group/claim", json=claim, headers=bearer(group["group_token"]))
    async with seated(server, claimed.raise_for_status().json()) as joiner:
        assert owners((await joiner.expect("result"))["result"], 6).count("c") == 2


async def test_a_bad_request_names_its_fault_and_changes_nothing(server):
    session = await rota(server, host_decides=True)
    plan, before = replan(server, session, ILL | {"preview": True})["plan"], server.transcript(session)
    for body, field in [
        ({"from": NIGHTS}, "from"),
        ({"from": -1}, "from"),
        ({"rules": [{"rule": "away", "seats": ["nobody"]}]}, "rules[0]"),
        ({"rules": [{"rule": "even"}, {"rule": "closed", "cells": [NIGHTS]}]}, "rules[1]"),
        (promise("p1", 3) | {"from": 4}, "rules[0]"),
        ({"joins": [{"name": "p1"}]}, "joins[0].name"),
        ({"joins": [{"name": "new"}, {"name": "new "}]}, "joins[1].name"),
        ({"leaves": ["p1", "p1"]}, "leaves[1]"),
        (ILL | {"plan": "A" + plan}, "plan"),
        (ILL | {"from": 5, "plan": plan}, "plan"),
    ]:
        assert replan(server, session, body, 422)["field"] == field
    assert server.transcript(session) == before
    replan(server, session, promise("p2", 9))
    assert replan(server, session, ILL | {"plan": plan}, 409)["code"] == "stale_plan"
    server.as_host("POST", session, "/close").raise_for_status()
    assert replan(server, session, ILL, 409)["code"] == "session_ended"
    assert replan(server, await rota(server, negotiate=False), ILL, 409)["code"] == "not_now"


async def test_replay_checks_that_a_replan_was_allowed(server):
    session = await rota(server, host_decides=True, cake=days_from(-2.5))
    replan(server, session, ILL)
    header, *events = records = records_of(server.transcript(session))
    at = next(event["seq"] for event in events if event["type"] == "replan")
    moment, event = records[at - 1 : at + 1]
    assert (moment["type"], moment["begun"], moment["over"], event["by"]) == ("moment", 3, 2, "host")
    for forged, cause in [
        ([moment | {"begun": 1, "over": 0}], "had begun"),
        ([moment, event | {"first_cell": 1}], "not over"),
        ([moment, event | {"shares": shares("112012112012", 0, 1)}], "before 4"),
        ([moment, event | {"shares": shares("012012012112", 0, 1)}], "not allowed"),
        ([moment, event | {"leaves": ["p2"]}], "keeps a place"),
    ]:
        with pytest.raises(ReplayError, match=cause):
            replay(rechained(records[: at - 1] + forged))
    with pytest.raises(ReplayError, match="result does not follow"):
        replay(rechained([header | {"host_decides": False}, *events]))


async def test_someone_who_was_left_out_can_join_with_their_own_link(server):
    session = server.create(3, cake={"cells": 6}, negotiate=True, host_decides=True)
    for seat in session["seats"][1:]:
        await visit(server, seat, [1] * 6)
    server.as_host("POST", session, "/close", json={"what": "answers"}).raise_for_status()
    assert ended(server, session)["result"]["left"] == ["p0"]
    assert replan(server, session, {"joins": [{"name": "p0"}]})["invitations"] == []
    async with seated(server, session["seats"][0]) as back:
        result = (await back.expect("result"))["result"]
    assert (result["left"], sorted(owners(standing(server, session), 6))) == ([], list("001122"))


async def test_a_replan_goes_through_any_process_and_outlasts_its_driver(pair):
    first, second = pair
    session = await rota(first)
    body = promise("p1", 6) | {"joins": [{"name": "p3"}], "from": 4}
    async with seated(first, session["seats"][0]) as held:
        await held.skip_to("agreement")
        sent = await asyncio.to_thread(replan, second, session, body)
        await accept(held)
        await held.skip_to("offered")
    first.kill()
    for seat in (seat for seat in session["seats"][1:] if seat["name"] in sent["waiting"]):
        async with seated(second, seat) as wire:
            await accept(wire)
            while (await wire.receive())["type"] not in ("offered", "settled"):
                pass
    again = replan(second, session, body)
    assert (again["offer"], again["status"], again["changes"]) == (1, "adopted", sent["changes"])
    async with seated(second, again["invitations"][0]) as joiner:
        assert (await joiner.expect("result"))["result"]["revision"] == 1
    assert schedule(second, session)[6] == "1"


async def test_an_absence_or_a_closure_can_be_taken_back(server):
    session = await rota(server, host_decides=True)
    ill = {"from": 3, "rules": [{"rule": "away", "seats": ["p0"], "cells": [3, 6, 9]}]}
    for body in (ill, {"rules": [{"rule": "closed", "cells": [10]}]}):
        replan(server, session, body)
    assert replan(server, session, promise("p0", 9), 422)["field"] == "rules[0]"
    for lifts, first in [([0], 0), ([3], 0), ([1], 10)]:
        assert replan(server, session, {"from": first, "lifts": lifts}, 422)["field"] == "lifts[0]"

    back = replan(server, session, body := {"from": 7, "lifts": [1, 2]} | promise("p0", 9))
    assert [(change["cell"], change["after"] is None) for change in back["changes"]] == [
        (9, False),
        (10, False),
    ]
    assert "no longer holds" in back["sentences"][0]
    assert replan(server, session, body) == back
    result = standing(server, session)
    assert result["rules"][0]["due"]["p0"] == pytest.approx(10 / 3), "two nights were missed in the end"
    assert (owners(result, NIGHTS)[9], all(rule["kept"] for rule in result["rules"][1:])) == ("0", True)

    assert replan(server, session, ill)["revision"] == 4, "a relapse was taken for the first illness"
    assert schedule(server, session)[9] != "0"


async def test_the_group_agrees_without_a_leaver_whose_answers_stay_sealed(server):
    session = await rota(server, host_decides=True, sealed=True)

    def judged(seat, verdict="accept"):
        headers = bearer(session["seats"][seat]["token"])
        view = server.http.post("/api/v1/seat/verdict", json={"verdict": verdict}, headers=headers).json()
        return view["agreed"], view["sealed"]

    replan(server, session, {"from": 4, "leaves": ["p2"]})
    assert [judged(0), judged(1), judged(2, "object")] == [(False, True), (True, True), (False, True)]
    assert judged(2) == (True, False)
    for lifts in ([], [1]):
        replan(server, session, {"from": 8, "lifts": lifts})
        assert server.as_host("GET", session, "/replans").json()["gone"] == ["p2"] * (not lifts)


async def test_seats_are_told_how_often_the_host_of_a_sealed_session_has_only_tried(server):
    session = await rota(server, sealed=True)
    async with seated(server, session["seats"][2]) as bystander:
        assert "tried" not in await bystander.skip_to("agreement")
        for body in (ILL, ILL, promise("p1", 6)):
            replan(server, session, body | {"preview": True})
        offer = replan(server, session, promise("p1", 6))["offer"]
        server.as_host("DELETE", session, f"/replans/{offer}").raise_for_status()
        assert [(await bystander.expect("agreement"))["tried"] for _ in range(4)] == [1, 2, 1, 2]
    server.as_host("POST", session, "/close").raise_for_status()
    first, _ = events_of(server.transcript(session), "preview")
    assert (first["rules"], schedule(server, session)) == (ILL["rules"], TURNS)
