"""Calendar files and subscriptions, read back with the `icalendar` package."""

import io
import json
import time
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import icalendar
import pytest
from dateutil.tz import tzical

from tests.support.servers import bearer, wait_until
from tests.support.sharing import WEEKS, claim, create_group, events_in, rate, result_of, trade
from tests.support.visits import shares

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
    names = ("Zoë, the; \\New \\name", "😀" * 40 + " END:VEVENT")
    content = server.as_host("GET", halved(server, WEEKS, names, title="A\u2028B"), "/calendar").content
    assert [event[0] for event in events_in(content)] == [f"A\u2028B: {name}" for name in names]
    unfolded = content.replace(b"\r\n ", b"").decode()
    assert "\r\nSUMMARY:A\u2028B: Zoë\\, the\\; \\\\New \\\\name\r\n" in unfolded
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

    trade(server, (ana, ben), {"Ana": [[0, 0.25]], "Ben": [[0.25, 1]]})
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


def test_the_calendar_has_the_properties_that_programs_look_for(server):
    session = halved(server, WEEKS, title="Boat; mast, \\Nets")
    content = server.as_host("GET", session, "/calendar").content
    divided = json.loads(server.transcript(session).splitlines()[-1])["time"]
    assert {
        r"NAME:Boat\; mast\, \\Nets",
        r"X-WR-CALNAME:Boat\; mast\, \\Nets",
        "REFRESH-INTERVAL;VALUE=DURATION:PT1H",
        "X-PUBLISHED-TTL:PT1H",
        f"DTSTAMP:{datetime.fromisoformat(divided):%Y%m%dT%H%M%SZ}",
    } <= set(content.decode().split("\r\n"))
    time.sleep(1)
    assert server.as_host("GET", session, "/calendar").content == content


@pytest.mark.parametrize(
    ("zone", "change"),
    [
        ("Europe/Berlin", "20270328T020000"),
        ("America/New_York", "20270314T020000"),
        ("Australia/Lord_Howe", "20271003T020000"),
        ("Africa/Casablanca", "20260215T030000"),
        ("Asia/Kolkata", "20260101T053000"),
    ],
)
def test_a_reader_that_knows_no_zones_gets_every_hour_right(server, zone, change):
    cake = {"start": "2026-01-10T16:00", "end": "2027-12-25T16:00", "cells": 2, "timezone": zone}
    text = server.as_host("GET", halved(server, cake), "/calendar").text
    assert f"DTSTART:{change}" in text
    written, true = tzical(io.StringIO(text)).get(zone), ZoneInfo(zone)
    for hour in range(0, 714 * 24, 5):
        at = (datetime(2026, 1, 10, tzinfo=UTC) + timedelta(hours=hour)).astimezone(true)
        assert at.replace(tzinfo=written).utcoffset() == at.utcoffset(), at


def test_importing_the_file_again_leaves_exactly_the_stays_that_are_held(server):
    group = create_group(server, "p0", "p1", cake={"start": "2027-07-01", "end": "2027-07-08", "cells": 7})
    tokens = [claim(server, group, name) for name in ("p0", "p1")]
    rate(server, tokens[0], [1, 0, 1, 0, 1, 0, 0])
    rate(server, tokens[1], [0, 1, 0, 1, 0, 1, 1])
    result_of(server, group)
    diary = {}

    def imported():
        """The days in a diary that keeps, for each UID, the event with the highest sequence."""
        reply = server.http.get("/api/v1/seat/calendar?remind=90", headers=bearer(tokens[0]))
        for event in icalendar.Calendar.from_ical(reply.content).events:
            if event.uid not in diary or event.sequence > diary[event.uid].sequence:
                diary[event.uid] = event
        held = {uid: event for uid, event in diary.items() if event.get("status") != "CANCELLED"}
        for uid, event in diary.items():
            alarms = [alarm.TRIGGER for alarm in event.walk("VALARM")]
            assert alarms == [timedelta(minutes=-90)] * (uid in held)
        return {day: uid for uid, event in held.items() for day in range(event.start.day, event.end.day)}

    before = imported()
    assert sorted(before) == [1, 3, 5]
    for number, word in enumerate(["1101011", "1100011", "0101010", "1111111"], 1):
        trade(server, tokens, shares(word, 0, 1), number)
        wait_until(lambda number=number: result_of(server, group)["revision"] == number, "the trade")
        after = imported()
        assert sorted(after) == [k + 1 for k, owner in enumerate(word) if owner == "0"]
        assert after.get(3, before[3]) == before[3], "a stay that is kept must keep its event"

    url = server.http.post("/api/v1/seat/feed", headers=bearer(tokens[0])).json()["mine"]
    empty = icalendar.Calendar.from_ical(server.http.get(url).content)
    assert [part.name for part in empty.subcomponents] == ["VTIMEZONE"]
    assert server.http.get(url, params={"remind": -1}).json()["field"] == "remind"


def test_events_name_their_posts(server):
    fixed = [("Ana", [0, 1], 0), ("Ben", [0, 1], 1), ("Ben", [2, 3], 0), ("Ana", [2, 3], 1)]
    rules = [
        {"rule": "fixed", "seats": [name], "cells": cells, "posts": [post]} for name, cells, post in fixed
    ]
    session = halved(server, WEEKS, title="Rota", posts=["Primary", "Backup"], rules=rules)
    found = events_in(server.as_host("GET", session, "/calendar").content)
    assert {(name, start.day, end.day) for name, start, end in found} == {
        ("Rota: Ana (Primary)", 3, 17),
        ("Rota: Ben (Backup)", 3, 17),
        ("Rota: Ben (Primary)", 17, 31),
        ("Rota: Ana (Backup)", 17, 31),
    }
