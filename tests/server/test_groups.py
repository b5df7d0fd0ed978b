"""One link for a group: claiming names, freeing them, and what the host can never hold."""

import secrets
from concurrent.futures import ThreadPoolExecutor

import pytest

from ripplecut.server import replay
from tests.support.servers import Server, bearer, wait_until
from tests.support.sharing import WEEKS, claim, create_group, exchange, rate, result_of, trade, try_claim
from tests.support.visits import owners, shares


def members(server, group, field):
    seats = server.http.get("/api/v1/group", headers=bearer(group["group_token"])).json()["seats"]
    return [seat["name"] for seat in seats if seat[field]]


def seat_of(server, token):
    return server.http.get("/api/v1/seat", headers=bearer(token)).json().get("seat")


def test_a_name_is_claimed_once_and_a_claim_can_be_repeated(server):
    group = create_group(server, seats=[{"name": "Ana"}, {"name": "Ben"}, {"name": "Bot", "bot": True}])
    token, other = secrets.token_hex(24), secrets.token_hex(24)
    for _ in range(2):
        assert try_claim(server, group, "Ana", token).json()["join_url"] == f"{server.url}/join#{token}"
    refusals = [
        ("Ana", other, 409, "already chosen"),
        ("Ben", token, 422, "another seat's"),
        ("Bot", other, 422, "not the name of a person"),
        ("Zoe", other, 422, "not the name of a person"),
        ("Ben", "1234", 422, "token"),
    ]
    for name, tried, status, words in refusals:
        response = try_claim(server, group, name, tried)
        assert (response.status_code, words in response.json()["message"]) == (status, True)
    assert try_claim(server, {"group_token": token}, "Ben", other).status_code == 401
    assert (seat_of(server, token), seat_of(server, other)) == ("Ana", None)
    assert members(server, group, "claimed") == ["Ana"]


def test_the_host_gets_no_seats_link_and_no_answers(server):
    group = create_group(server, "Ana", "Ben")
    token = claim(server, group, "Ana")
    rate(server, token, [1, 2, 3, 4])
    assert members(server, group, "done") == ["Ana"]
    assert server.as_host("GET", group, "/group").json()["group_url"] == group["group_url"]
    assert server.as_host("GET", group, "/transcript").status_code == 409
    for index in (0, 1):
        refused = server.as_host("POST", group, f"/seats/{index}/reissue")
        assert (refused.status_code, "free the name" in refused.json()["message"]) == (409, True)
    assert seat_of(server, token) == "Ana"
    assert server.state(group)["sealed"]
    assert server.as_host("GET", group | {"host_token": group["group_token"]}).status_code == 403

    stored = b"".join(file.read_bytes() for file in server.folder.glob("ripplecut.db*")) + server.log.encode()
    assert not [
        secret for secret in (token, group["group_token"], group["host_token"]) if secret.encode() in stored
    ]
    body = {"cake": WEEKS, "seats": [{"name": "Ana"}, {"name": "Ben"}], "sealed": False}
    assert server.http.post("/api/v1/groups", json=body).json()["field"] == "sealed"


def test_a_freed_name_starts_afresh_and_the_group_sees_it(server):
    group = create_group(server, "Ana", "Ben")
    mistaken = claim(server, group, "Ana")
    rate(server, mistaken, [0, 0, 1, 1])
    for _ in range(2):
        assert server.as_host("POST", group, "/seats/0/free").status_code == 204
    assert seat_of(server, mistaken) is None
    assert [members(server, group, field) for field in ("claimed", "done", "freed")] == [[], [], ["Ana"]]

    ana = claim(server, group, "Ana")
    assert exchange(server, ana, lambda message: message["type"] == "welcome")["answered"] == []
    rate(server, claim(server, group, "Ben"), [0, 0, 1, 1])
    rate(server, ana, [1, 1, 0, 0])
    assert [share["pieces"] for share in result_of(server, group)["allocation"]] == [[[0, 0.5]], [[0.5, 1]]]

    # A link that is lost after the result: the share stays, and the next holder learns no answers.
    server.as_host("POST", group, "/seats/0/free").raise_for_status()
    later = claim(server, group, "Ana")
    assert exchange(server, later, lambda message: message["type"] == "welcome")["answered"] == []
    assert result_of(server, group)["allocation"][0]["pieces"] == [[0, 0.5]]


@pytest.mark.parametrize(("method", "part"), [("GET", "/group"), ("POST", "/seats/0/free")])
def test_a_session_with_a_link_for_each_seat_has_no_group(server, method, part):
    session = server.create()
    assert server.as_host(method, session, part).status_code == 404
    assert seat_of(server, session["seats"][0]["token"]) == "p0"


def test_claims_at_once_on_two_processes_have_one_winner(tmp_path, postgres_url, broker):
    first, second = (Server(tmp_path, "--mqtt", broker.url, database=postgres_url) for _ in range(2))
    with first, second, ThreadPoolExecutor(6) as pool:
        group = create_group(first, "Ana", "Ben", "Cleo")
        for name in ("Ana", "Ben", "Cleo"):
            tries = [(server, group, name, secrets.token_hex(24)) for server in (first, second) * 3]
            replies = list(pool.map(lambda each: try_claim(*each), tries))
            assert sorted(reply.status_code for reply in replies) == [200] + [409] * 5
            holders = [seat_of(second, token) for *_, token in tries]
            assert holders == [name if reply.is_success else None for reply in replies]
        first.state(group)
        second.as_host("POST", group, "/seats/1/free").raise_for_status()
        wait_until(lambda: members(first, group, "claimed") == ["Ana", "Cleo"], "the name to be free")


def test_the_link_shows_the_schedule_and_never_values(server):
    def read(group, part="", **query):
        return server.http.get(f"/api/v1/group{part}", headers=bearer(group["group_token"]), params=query)

    bots = [{"name": name, "bot": True} for name in ("Ana", "Ben")]
    poll, mixed = (create_group(server, seats=seats) for seats in (bots, [*bots, {"name": "Cleo"}]))
    rate(server, claim(server, mixed, "Cleo"), [1, 1, 1, 1])
    shares = [
        {"seat": each["seat"], "pieces": each["pieces"]} for each in result_of(server, poll)["allocation"]
    ]
    shown = read(poll).json()["result"]
    assert (shown["allocation"], shown["certificate"]["values"]) == (shares, {})
    assert read(poll, "/calendar", name="Ana").status_code == 200
    assert read(poll, "/calendar", name="Cleo").status_code == 422
    assert result_of(server, mixed)
    assert read(mixed).json()["result"]["certificate"]["values"] == {}
    assert read(mixed, "/calendar").status_code == 200


def test_people_from_a_poll_pick_their_names_and_trade(server):
    polled = {
        "p0": {"valuation": "steps:heights=5,3,1,0", "cannot": [3]},
        "p1": {"valuation": "steps:heights=0,1,3,5"},
    }
    seats = [{"name": name, "bot": answers, "polled": True} for name, answers in polled.items()]
    group = create_group(server, seats=seats)
    assert owners(result_of(server, group), 4) == "0011"
    assert [members(server, group, key) for key in ("polled", "done", "bot", "claimed")] == [
        ["p0", "p1"]
    ] * 2 + [[]] * 2
    assert not server.state(group)["agreed"]
    tokens = [claim(server, group, name) for name in polled]
    answered = exchange(server, tokens[0], lambda message: True)["answered"]
    assert [each.get("cannot", False) for each in answered] == [False, False, False, True]
    trade(server, tokens, shares("0101", 0, 1))
    wait_until(lambda: owners(result_of(server, group), 4) == "0101", "the trade")
    assert replay(server.transcript(group), strict=True).agreed
    seats[1] = {"name": "p1", "polled": True}
    assert (
        server.http.post("/api/v1/groups", json={"cake": WEEKS, "seats": seats}).json()["field"]
        == "seats[1].polled"
    )


def test_settings_are_checked_and_worded_without_being_stored(server):
    def check(**settings):
        body = {"cake": WEEKS, "seats": [{"name": "Ana"}, {"name": "Ben"}]} | settings
        return server.http.post("/api/v1/settings/check", json=body).json()

    before, closed = server.http.get("/api/v1/sessions").json(), {"rule": "closed", "cells": [1]}
    (sentence,) = check(rules=[closed])["sentences"]
    assert "10" in sentence and "July" in sentence
    assert check() == {"sentences": []}
    assert check(rules=[closed, {"rule": "fixed", "seats": ["Ana"], "cells": [1]}])["field"].startswith(
        "rules["
    )
    assert check(closes="2020-01-01T00:00Z")["field"] == "closes"
    assert server.http.get("/api/v1/sessions").json()["sessions"][:1] == before["sessions"][:1]
