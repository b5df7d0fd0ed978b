"""Calendar files and subscriptions, read back with the `icalendar` package."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from tests.support.servers import bearer
from tests.support.sharing import WEEKS, claim, create_group, events_in, exchange, rate, result_of

BERLIN = ZoneInfo("Europe/Berlin")


def halved(server, cake, names=("Ana", "Ben"), **settings):
    """A finished session of two bots, of which the first gets the first half."""
    tastes = [{"family": "steps", "heights": heights} for heights in ([1, 0], [0, 1])]
    if not cake.get("cells"):
        tastes, settings = ["uniform", "uniform"], {"protocol": "even-paz"} | settings
    seats = [{"name": name, "bot": {"valuation": spec}} for name, spec in zip(names, tastes, strict=True)]
    session = server.create(seats, cake=cake, **settings)
    result_of(server, session)
    return session


def autumn(day, hour, minute=0, zone=BERLIN):
    return datetime(2027, 10, day, hour, minute, tzinfo=zone)


NIGHTS = [[f"2027-10-{day}T20:00", f"2027-10-{day + 1}T08:00"] for day in (27, 28, 29, 30)]
CASES = {
    "whole days": (
        WEEKS | {"timezone": "Europe/Berlin"},
        [(date(2027, 7, 3), date(2027, 7, 17)), (date(2027, 7, 17), date(2027, 7, 31))],
    ),
    "a changeover hour across a change of clocks": (
        {"start": "2027-10-17T16:00", "end": "2027-10-31T16:00", "cells": 2, "timezone": "Europe/Berlin"},
        [(autumn(17, 16), autumn(24, 16)), (autumn(24, 16), autumn(31, 16))],
    ),
    "slots with gaps": (
        {"slots": NIGHTS, "cells": 4, "timezone": "Europe/Berlin"},
        [(autumn(day, 20), autumn(day + 1, 8)) for day in (27, 28, 29, 30)],
    ),
    "a cut in the hour that comes twice": (
        {"start": "2027-10-31T01:00", "end": "2027-10-31T04:00", "timezone": "Europe/Berlin"},
        [(autumn(31, 1), autumn(31, 1, zone=UTC)), (autumn(31, 1, zone=UTC), autumn(31, 4))],
    ),
    "an offset": (
        {"start": "2027-10-01T18:00+05:30", "end": "2027-10-01T20:00+05:30"},
        [(autumn(1, hour, 30, UTC), autumn(1, hour + 1, 30, UTC)) for hour in (12, 13)],
    ),
    "wall-clock times": (
        {"start": "2027-10-01", "end": "2027-10-04"},
        [
            (autumn(1, 0, zone=None), autumn(2, 12, zone=None)),
            (autumn(2, 12, zone=None), autumn(4, 0, zone=None)),
        ],
    ),
}


@pytest.mark.parametrize(("cake", "stays"), CASES.values(), ids=CASES)
def test_events_are_whole_days_or_times_in_their_zone(server, cake, stays):
    response = server.as_host("GET", halved(server, cake), "/calendar")
    assert response.headers["content-type"] == "text/calendar; charset=utf-8"
    found = [event[1:] for event in events_in(response.content)]
    assert found == stays
    assert [[str(at) for at in stay] for stay in found] == [[str(at) for at in stay] for stay in stays]


def test_names_stay_text(server):
    names = ("Zoë, the; \\first", "😀" * 40 + " END:VEVENT")
    content = server.as_host("GET", halved(server, WEEKS, names, title="A\u2028B"), "/calendar").content
    assert [event[0] for event in events_in(content)] == [f"A\u2028B: {name}" for name in names]
    assert max(map(len, content.split(b"\r\n"))) <= 75


def test_there_is_no_calendar_without_dates_or_a_result(server):
    for session, words in ((halved(server, {}), "no dates"), (server.create(cake=WEEKS), "waiting")):
        for method, part in (("GET", "/calendar"), ("POST", "/feed")):
            response = server.as_host(method, session, part)
            assert (response.status_code, words in response.json()["message"]) == (409, True)


def test_a_subscription_follows_trades_until_it_is_revoked(server):
    group = create_group(server, "Ana", "Ben", title="House")
    ana, ben = claim(server, group, "Ana"), claim(server, group, "Ben")
    rate(server, ana, [1, 1, 0, 0])
    rate(server, ben, [0, 0, 1, 1])
    result_of(server, group)

    def feed(method, token, **query):
        return server.http.request(method, "/api/v1/seat/feed", headers=bearer(token), params=query)

    def days(url):
        return [(name, start.day, end.day) for name, start, end in events_in(server.http.get(url).content)]

    mine, bens = feed("POST", ana).json()["mine"], feed("POST", ben).json()["mine"]
    links = feed("POST", ana, whose="all").json()
    hosts = server.as_host("POST", group, "/feed").json()["all"]
    assert links["mine"] == mine and feed("GET", ana).json() == feed("POST", ana).json() == links
    assert days(mine) == days(f"{mine}?whose=all") == [("House: Ana", 3, 17)]

    offer = {"type": "offer", "shares": {"Ana": [[0, 0.25]], "Ben": [[0.25, 1]]}}
    exchange(server, ana, lambda message: {"result": offer, "offered": True}.get(message["type"]))
    vote = {"type": "vote", "offer": 1, "accept": True}
    exchange(server, ben, lambda message: {"offered": vote, "settled": True}.get(message["type"]))
    assert days(mine) == [("House: Ana", 3, 10)]
    assert days(links["all"]) == days(hosts) == [("House: Ana", 3, 10), ("House: Ben", 10, 31)]

    token = mine.rpartition("/")[2].removesuffix(".ics")
    assert feed("GET", token).status_code == 401
    assert token.encode() not in b"".join(file.read_bytes() for file in server.folder.glob("ripplecut.db*"))
    assert token not in server.log

    feed("DELETE", ana).raise_for_status()
    assert feed("POST", ana).json()["mine"] != mine
    assert [server.http.get(url).status_code for url in (mine, links["all"], bens)] == [404, 404, 200]
    server.as_host("POST", group, "/seats/1/free").raise_for_status()
    assert [server.http.get(url).status_code for url in (bens, hosts)] == [404, 200]
    server.as_host("DELETE", group).raise_for_status()
    assert server.http.get(hosts).status_code == 404
