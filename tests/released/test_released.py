"""What the releases stored opens whole, and plays on. The README says how it was recorded."""

import asyncio
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import icalendar
import psycopg
import pytest

from ripplecut.server import replay
from ripplecut.server.cli import main
from ripplecut.server.studies import checks
from tests.studies import lab
from tests.support import truth
from tests.support.mail import move
from tests.support.seats import sit, websocket
from tests.support.servers import Server, bearer, wait_until
from tests.support.sharing import claim, events_in, exchange, rate, result_of, trade
from tests.support.visits import owners

HERE = Path(__file__).parent
TRANSCRIPTS = sorted(HERE.glob("**/transcripts/*.jsonl"))


def assert_kept(then, now, where="the result"):
    """Fields may have been added, but none is gone or has another value."""
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), where
        for key, value in then.items():
            assert_kept(value, now[key], f"{where}.{key}")
    elif isinstance(then, list):
        assert len(then) == len(now), where
        for k, pair in enumerate(zip(then, now, strict=True)):
            assert_kept(*pair, f"{where}[{k}]")
    elif isinstance(then, float):  # another machine's solver may differ in the last digits
        assert now == pytest.approx(then, abs=1e-9), where
    else:
        assert (type(now), now) == (type(then), then), where


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_a_transcript_replays_with_every_field_that_it_had(path, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["ripplecut", "replay", "--json", str(path)])
    with pytest.raises(SystemExit) as exit:
        main()
    printed = capsys.readouterr()
    assert exit.value.code == 0, printed.err
    assert_kept(json.loads(path.with_suffix(".json").read_bytes()), json.loads(printed.out))


def serving(release, request, tmp_path_factory):
    """Today's server on a release's database, and what was noted of that database."""
    folder, url = tmp_path_factory.mktemp("released"), None
    dump = release / "databases" / f"{request.param}.sql"
    if request.param == "sqlite":
        with closing(sqlite3.connect(folder / "ripplecut.db")) as connection:
            connection.executescript(dump.read_text("utf-8"))
    else:
        url = request.getfixturevalue("postgres").new_database()
        with psycopg.connect(url) as connection:
            connection.execute(dump.read_text("utf-8"))
    with Server(folder, database=url) as server:
        yield server, json.loads(dump.with_suffix(".json").read_bytes())
        assert "Traceback" not in server.log, server.log


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def upgraded(request, tmp_path_factory):
    yield from serving(HERE, request, tmp_path_factory)


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def second(request, tmp_path_factory):
    yield from serving(HERE / "second", request, tmp_path_factory)


async def play_on(server, session):
    return await asyncio.gather(
        *(
            sit(websocket(server), seat, truth.steps(seat["heights"]), seat["resolution"])
            for seat in session["seats"]
        )
    )


@pytest.mark.parametrize("name", ["finished", "cancelled"])
async def test_an_ended_session_reads_as_it_did(upgraded, name):
    server, noted = upgraded
    session = noted["sessions"][name]
    assert_kept(session["state"], server.state(session), "the state")
    digests = {ending["digest"] for ending in await play_on(server, session)}
    assert digests == {session["state"]["digest"]} == {replay(server.transcript(session)).digest}


@pytest.mark.parametrize(
    "name",
    [
        "waiting",
        "running-envy-free",
        "running-with-bot",
        "running-selfridge-conway",
        "running-ripple",
        "running-nash",
    ],
)
async def test_an_open_session_plays_on_to_the_end(upgraded, name):
    server, noted = upgraded
    session = noted["sessions"][name]
    assert server.state(session)["status"] == session["state"]["status"] == name.partition("-")[0]
    before = server.transcript(session)
    endings = await play_on(server, session)
    after = server.transcript(session)
    held = replay(after)
    assert after.startswith(before)
    assert {(ending["status"], ending["digest"]) for ending in endings} == {("finished", held.digest)}
    assert held.result["certificate"]["met"]


def finish_study(people, quiz):
    """Two are in their last period, one is in the lobby and one is reading."""
    early, late = people[:2], people[2:]
    lab.finish_period(*early)
    late[1].quiz(*quiz)
    for _ in range(2):
        lab.reach("playing", *late)
        lab.finish_period(*late)
    lab.reach("questionnaire", *people)
    for person in people:
        person.submit(0, comments="none")


def test_the_study_plays_on_to_its_payments(upgraded):
    server, noted = upgraded
    study = lab.Study.existing(server, noted["study"]["id"])
    people = [lab.Participant(server, each["token"]) for each in noted["study"]["participants"]]
    for person, then in zip(people, noted["study"]["participants"], strict=True):
        assert_kept(then, person.view() | {"token": person.token}, "the view")
    finish_study(people, quiz=[])
    bonuses = {row["recruitment_id"]: row["bonus"] for row in study.table("payments")}
    assert sorted(bonuses) == ["desk 1", "desk 2", "desk 3", "desk 4"]
    assert sorted(bonuses.values()) == ["1.49", "1.49", "2.51", "2.51"]
    transcripts = [data for name, data in study.files().items() if name.endswith(".jsonl")]
    assert [replay(each).status for each in transcripts] == ["finished"] * 4


async def test_a_first_release_session_is_given_a_next_period(upgraded):
    server, noted = upgraded
    session = noted["sessions"]["finished"]
    following = server.as_host("POST", session, "/next").raise_for_status().json()
    tokens = [seat_view(server, seat["token"])["periods"][1]["token"] for seat in session["seats"]]
    seats = [seat | {"token": token} for seat, token in zip(session["seats"], tokens, strict=True)]
    endings = await play_on(server, {"seats": seats})
    assert {ending["digest"] for ending in endings} == {replay(server.transcript(following)).digest}
    assert server.state(following)["settings"]["previous"]["digest"] == session["state"]["digest"]


def seat_view(server, token):
    return server.http.get("/api/v1/seat", headers=bearer(token)).raise_for_status().json()


def as_it_was(second, name):
    server, noted = second
    session = noted["sessions"][name]
    assert_kept(session["state"], server.state(session), "the state")
    return server, session


def test_a_half_answered_group_plays_on(second):
    server, group = as_it_was(second, "half-answered-group")
    first, *others = group["seats"]
    welcome = exchange(server, first["token"], lambda message: message["type"] == "welcome")
    assert len(welcome["answered"]) == 4
    for seat in others:
        rate(server, seat["token"] or claim(server, group, seat["name"]), seat["ratings"])
    assert owners(result_of(server, group), 4) == "eooz"
    server.as_host("POST", group, "/close").raise_for_status()
    assert replay(server.transcript(group)).result["certificate"]["met"]


def test_open_offers_can_still_be_accepted(second):
    server, session = as_it_was(second, "open-offers")
    before, vote = server.transcript(session), {"type": "vote", "offer": 1, "accept": True}
    exchange(server, session["seats"][1]["token"], lambda m: {"result": vote, "settled": True}.get(m["type"]))
    wait_until(lambda: result_of(server, session)["revision"] == 1, "the trade")
    held = replay(after := server.transcript(session))
    assert after.startswith(before)
    assert (held.settled, owners(held.result, 6)) == ({1: "adopted", 2: "lapsed"}, "010122")


def test_a_session_that_trades_is_replanned_and_given_a_next_period(second):
    server, noted = second
    session = noted["sessions"]["open-offers"]
    before, revision = server.transcript(session), result_of(server, session)["revision"]
    sent = server.as_host("POST", session, "/replan", json={"from": 0, "leaves": ["p0"]}).json()
    vote = {"type": "vote", "offer": sent["offer"], "accept": True}
    for seat in (seat for seat in session["seats"] if seat["name"] in sent["waiting"]):
        move(server, seat["token"], "agreement", **vote)
    wait_until(lambda: result_of(server, session)["revision"] == revision + 1, "the re-plan")
    held = replay(after := server.transcript(session))
    assert (after.startswith(before), set(owners(held.result, 6))) == (True, {"1", "2"})
    following = server.as_host("POST", session, "/next").raise_for_status().json()
    for seat in following["seats"]:
        rate(server, seat["token"], [1] * 6)
    assert sorted(owners(result_of(server, following), 6)) == list("111222")


def test_a_subscription_goes_on_through_a_trade_and_into_the_next_period(second):
    server, group = as_it_was(second, "subscribed")
    for feed in group["feeds"].values():
        now, then = server.http.get(feed["path"]).text, feed["content"]
        assert events_in(now) == events_in(then)
        assert (
            len(
                {
                    tuple(each.uid for each in icalendar.Calendar.from_ical(text).events)
                    for text in (now, then)
                }
            )
            == 1
        )
    tokens = [seat["token"] for seat in group["seats"]]
    trade(server, tokens, {"Ana": [[0, 0.25]], "Ben": [[0.25, 1]]})
    following = wait_until(lambda: server.as_host("POST", group, "/next").json().get("id"), "the next period")
    for seat in group["seats"]:
        rate(server, seat_view(server, seat["token"])["periods"][1]["token"], seat["ratings"])
    result_of(server, group | {"id": following})
    stays = events_in(server.http.get(group["feeds"]["Ana"]["path"]).content)
    assert [f"{start:%F %R} {end:%F}" for _, start, end in stays] == [
        "2027-07-03 16:00 2027-07-10",
        "2028-07-01 16:00 2028-07-15",
    ]


def test_a_polls_people_answer_for_themselves_in_its_next_period(second):
    server, group = as_it_was(second, "poll")
    following = server.as_host("POST", group, "/next").raise_for_status().json()
    for seat in group["seats"]:
        rate(server, claim(server, group, seat["name"]), seat["ratings"][::-1])
    assert [owners(result_of(server, each), 4) for each in (group, following)] == ["aann", "nnaa"]


def test_the_version_2_study_plays_on_to_its_payments(second):
    server, noted = second
    assert checks.check((HERE / "second/study.toml").read_text("utf-8")).version == 2
    study = lab.Study.existing(server, noted["study"]["id"])
    people = [lab.Participant(server, each["token"]) for each in noted["study"]["participants"]]
    for person, then in zip(people, noted["study"]["participants"], strict=True):
        but_for_clocks = {key: value for key, value in then.items() if "seconds" not in key}
        assert_kept(but_for_clocks, person.view() | {"token": person.token}, "the view")
    finish_study(people, quiz=[1])
    paid = {row["participant"]: float(row["bonus"]) for row in study.table("payments")}
    rows = [row for row in study.table("allocations") if row["period"] == "2"]
    assert paid == {row["participant"]: pytest.approx(0.02 * float(row["points"]), abs=0.005) for row in rows}
    transcripts = [data for name, data in study.files().items() if name.endswith(".jsonl")]
    assert [replay(each).status for each in transcripts] == ["finished"] * 4


def test_a_name_that_the_release_left_free_after_the_end_comes_without_its_answers(tmp_path):
    dump = HERE / "second/databases/sqlite.sql"
    group = json.loads(dump.with_suffix(".json").read_bytes())["sessions"]["subscribed"]
    with closing(sqlite3.connect(tmp_path / "ripplecut.db")) as connection:
        connection.executescript(dump.read_text("utf-8"))
        with connection:  # the rows as the release leaves them when trading is closed and a name then freed
            connection.execute("UPDATE sessions SET trading = false WHERE id = ?", [group["id"]])
            connection.execute(
                "UPDATE seats SET token_hash = NULL WHERE session_id = ? AND name = 'Ana'", [group["id"]]
            )
    with Server(tmp_path) as server:
        tokens = claim(server, group, "Ana"), group["seats"][1]["token"]
        assert [len(exchange(server, token, lambda _: True)["answered"]) for token in tokens] == [0, 4]
