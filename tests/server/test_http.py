"""The HTTP routes, and who may use them."""

import json

import pytest
from websockets.exceptions import InvalidStatus

from tests.support import truth
from tests.support.seats import play_all, websocket
from tests.support.servers import Server, bearer, wait_until

TWO = [{"name": "a"}, {"name": "b"}]
EVEN = truth.polynomial(1)


def post(server, text, **headers):
    return server.http.post(
        "/api/v1/sessions", content=text, headers={"Content-Type": "application/json"} | headers
    )


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"seats": TWO[:1]}, "seats", "at least 2"),
        ({"seats": [{"name": str(k)} for k in range(257)]}, "seats", "at most 256"),
        ({"seats": [{"name": "é"}, {"name": "e\u0301 "}]}, "seats[1].name", "duplicate"),
        ({"seats": [{"name": " "}, {"name": "b"}]}, "seats[0].name", "blank"),
        ({"seats": [{"name": "a\x00"}, {"name": "b"}]}, "seats[0].name", "control"),
        ({"seats": [{"name": "\ud800"}, {"name": "b"}]}, "seats[0].name", "string"),
        ({"seats": [{"name": 1}, {"name": "b"}]}, "seats[0].name", "string"),
        ({"seats": [TWO[0], {"name": "b", "bot": {"noise": -1}}]}, "seats[1].bot.noise", "greater"),
        ({"seats": [TWO[0], {"name": "b", "bot": {"valuation": "cake"}}]}, "seats[1].bot.valuation", "cake"),
        ({"protocol": "magic"}, "protocol", "unknown protocol 'magic'"),
        ({"protocol": "selfridge-conway"}, "seats", "takes 3 seats"),
        ({"precision": 1e-30}, "precision", "floating point"),
        ({"precision": 0}, "precision", "greater than 0"),
        ({"precision": float("nan")}, "precision", "finite"),
        ({"precision": float("inf")}, "precision", "finite"),
        ({"precision": "0.1"}, "precision", "number"),
        ({"precision": True}, "precision", "number"),
        ({"precison": 0.1}, "precison", "not a known field"),
        ({"answer_timeout": -1}, "answer_timeout", "greater than 0"),
        ({"on_timeout": "shrug"}, "on_timeout", "restart-without"),
        ({"cake": {"start": 5, "end": 1}}, "cake", "start"),
        ({"protocol": "ripple", "breaks": [0.5]}, "breaks", "does not use"),
        ({"protocol": "segmented-ripple", "breaks": [0.6, 0.5]}, "breaks", "increase"),
        ({"protocol": "pareto-improve"}, "baseline", "baseline"),
        (
            {"protocol": "pareto-improve", "baseline": {"a": [[0, 0.4]], "b": [[0.5, 1]]}},
            "baseline",
            "nobody",
        ),
        ({"protocol": "pareto-improve", "baseline": {"a": [[0, 0.6]], "b": [[0.5, 1]]}}, "baseline", "twice"),
        ({"protocol": "pareto-improve", "baseline": {"c": [[0, 1]]}}, "baseline", "'c' is not a seat"),
    ],
)
def test_a_bad_request_names_the_field_and_stores_nothing(server, change, field, cause):
    before = server.http.get("/api/v1/sessions", params={"limit": 1}).json()["sessions"]
    response = post(server, json.dumps({"seats": TWO} | change))
    assert (response.status_code, response.json()["field"]) == (422, field)
    assert cause in response.json()["message"]
    after = server.http.get("/api/v1/sessions", params={"limit": 1}).json()["sessions"]
    assert [each["id"] for each in after] == [each["id"] for each in before]


@pytest.mark.parametrize(
    "text", ["", "{", "[]", "null", b"\xff\xfe\x00", "[" * 100_000, '{"seats": ' + "1" * 5000 + "}"]
)
def test_a_body_that_is_no_object_is_refused(server, text):
    response = post(server, text)
    assert 400 <= response.status_code < 500
    assert response.json()["message"]


def test_only_the_host_reads_a_session(server):
    session, other = server.create(), server.create()
    for part in ("", "/transcript"):
        path = f"/api/v1/sessions/{session['id']}{part}"
        tokens = (None, other["host_token"], session["seats"][0]["token"], session["host_token"])
        assert [server.http.get(path, headers=bearer(t)).status_code for t in tokens] == [401, 403, 403, 200]


def test_opening_links_claims_nothing(server):
    session = server.create(title="The <b>lake</b> house", cake={"start": 0, "end": 600, "unit": "m"})
    seat, before = session["seats"][0], server.transcript(session)
    assert seat["join_url"] == f"{server.url}/join#{seat['token']}"
    assert server.http.get(seat["join_url"]).status_code == 200
    view = server.http.get("/api/v1/seat", headers=bearer(seat["token"])).json()
    assert (view["seat"], view["title"], view["joined"]) == ("p0", "The <b>lake</b> house", 0)
    assert server.transcript(session) == before


def test_listing_pages_through_sessions_newest_first(server):
    ids = {server.create()["id"] for _ in range(5)}
    first = server.http.get("/api/v1/sessions", params={"limit": 3, "status": "waiting"}).json()["sessions"]
    rest = server.http.get("/api/v1/sessions", params={"limit": 2, "before": first[-1]["id"]}).json()[
        "sessions"
    ]
    assert {each["id"] for each in first + rest} == ids
    assert [each["created"] for each in first + rest] == sorted(
        (e["created"] for e in first + rest), reverse=True
    )


async def test_the_host_sees_who_is_waited_for_and_can_cancel(server):
    session = server.create(protocol="cut-and-choose")
    async with websocket(server) as cutter, websocket(server) as chooser:
        await cutter.hello(session["seats"][0])
        assert [(s["joined"], s["connected"]) for s in server.state(session)["seats"]] == [(1, 1), (0, 0)]
        await chooser.hello(session["seats"][1])
        id = (await cutter.expect("ask"))["queries"][0]["id"]
        assert [seat["open"] for seat in server.state(session)["seats"]] == [1, 0]
        state = server.as_host("POST", session, "/cancel", json={"reason": "it rains"}).json()
        assert (state["status"], state["reason"]) == ("cancelled", "it rains")
        await cutter.expect("result", status="cancelled", reason="it rains")
        await cutter.answer({"id": id, "point": 0.5})
        await cutter.expect("error", code="session_ended")


async def test_a_finished_session_cannot_be_cancelled_but_takes_verdicts(server):
    session = server.create(protocol="cut-and-choose")
    verdict = {
        "json": {"verdict": "object", "comment": "=1+1\nno"},
        "headers": bearer(session["seats"][1]["token"]),
    }
    assert server.http.post("/api/v1/seat/verdict", **verdict).status_code == 409
    await play_all(server, session, [EVEN] * 2)
    assert server.as_host("POST", session, "/cancel").status_code == 409
    assert server.http.post("/api/v1/seat/verdict", **verdict).status_code == 200
    seats = server.state(session)["seats"]
    assert [(seat["verdict"], seat["comment"]) for seat in seats] == [(None, None), ("object", "=1+1\nno")]


async def test_deleting_ends_the_session_and_its_links(server):
    session = server.create()
    async with websocket(server) as wire:
        await wire.hello(session["seats"][0])
        assert server.as_host("DELETE", session).status_code == 204
        await wire.expect("result", status="cancelled")
        await wire.expect("error", code="bad_token")
    assert server.as_host("GET", session).status_code == 404


async def test_a_reissued_link_replaces_the_old_one_and_keeps_the_answers(server):
    session = server.create(protocol="cut-and-choose")
    async with websocket(server) as old, websocket(server) as chooser, websocket(server) as new:
        await old.hello(session["seats"][0])
        await chooser.hello(session["seats"][1])
        await old.answer({"id": (await old.expect("ask"))["queries"][0]["id"], "point": 0.3})
        await old.expect("ack")
        seat = server.as_host("POST", session, "/seats/0/reissue").json()
        await old.expect("error", code="bad_token")
        assert (await new.hello(seat))["answered"][0]["reply"] == 0.3
    assert server.http.get("/api/v1/seat", headers=bearer(session["seats"][0]["token"])).status_code == 401


def test_an_uploaded_transcript_gets_a_verdict(server):
    session = server.create([{"name": "a", "bot": True}, {"name": "b", "bot": True}], protocol="ripple")
    result = wait_until(lambda: server.state(session)["result"], "the bots")
    lines = server.transcript(session).splitlines(keepends=True)
    whole, cut, broken, junk = (
        server.http.post("/api/v1/replay", content=b"".join(body))
        for body in (lines, lines[:6], lines[:5] + lines[6:], [b"a,b\n"])
    )
    assert (whole.json()["verified"], whole.json()["result"]) == (True, result)
    assert (cut.json()["verified"], cut.json()["complete"]) == (True, False)
    assert (broken.json()["verified"], broken.json()["bad_event"]) == (False, 5)
    assert junk.status_code == 422


def test_every_protocol_is_listed_with_its_citation(server):
    listed = server.http.get("/api/v1/protocols").json()["protocols"]
    assert (len(listed), listed[0]["name"]) == (17, "envy-free")
    assert all(each["citation"] and each["assumptions"] and each["promise"] for each in listed)


async def test_a_page_from_another_origin_gets_nowhere(server):
    body = json.dumps({"seats": TWO})
    for headers in ({"Origin": "https://other.example"}, {"Origin": "null"}, {"Host": "rebound.example"}):
        assert post(server, body, **headers).status_code == 403
        assert server.http.get("/api/v1/sessions", headers=headers).status_code == 403
    assert post(server, body, **{"Content-Type": "text/plain"}).status_code == 415
    assert post(server, body, Origin=server.url).status_code == 201
    with pytest.raises(InvalidStatus):
        async with websocket(server, origin="https://other.example"):
            pass


def test_an_admin_key_guards_creating_listing_and_metrics(tmp_path):
    flags = ("--public-url", "https://cake.example/divide/", "--log-format", "json")
    with Server(tmp_path, *flags, env={"RIPPLECUT_ADMIN_KEY": "sesame-sesame"}) as server:
        for token in (None, "wrong"):
            assert post(server, json.dumps({"seats": TWO}), **bearer(token)).status_code == 401
            for path in ("/api/v1/sessions", "/metrics"):
                assert server.http.get(path, headers=bearer(token)).status_code == 401
        session, key = server.create(), bearer("sesame-sesame")
        assert session["host_url"].startswith("https://cake.example/divide/host#")
        assert server.http.post(f"/api/v1/sessions/{session['id']}/cancel", headers=key).status_code == 200
        assert (
            'ripplecut_sessions_ended_total{status="cancelled"} 1'
            in server.http.get("/metrics", headers=key).text
        )
        assert server.stop() == 0
    assert "sesame" not in server.log
    assert session["id"] in [json.loads(line).get("session") for line in server.log.splitlines()]


def test_an_open_server_lists_nothing(tmp_path):
    with Server(tmp_path, "--open") as server:
        server.create()
        assert server.http.get("/api/v1/sessions").status_code == 403
