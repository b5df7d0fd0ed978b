"""What the first release stored opens whole, and plays on. The README says how it was recorded."""

import asyncio
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
import pytest

from ripplecut.server import replay
from ripplecut.server.cli import main
from tests.studies import lab
from tests.support import truth
from tests.support.seats import sit, websocket
from tests.support.servers import Server

HERE = Path(__file__).parent
TRANSCRIPTS = sorted(HERE.glob("transcripts/*.jsonl"))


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


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def upgraded(request, tmp_path_factory):
    """Today's server on the release's database, and what was noted of that database."""
    folder, url = tmp_path_factory.mktemp("released"), None
    dump = HERE / "databases" / f"{request.param}.sql"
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


def test_the_study_plays_on_to_its_payments(upgraded):
    server, noted = upgraded
    study = lab.Study.existing(server, noted["study"]["id"])
    people = [lab.Participant(server, each["token"]) for each in noted["study"]["participants"]]
    for person, then in zip(people, noted["study"]["participants"], strict=True):
        assert_kept(then, person.view() | {"token": person.token}, "the view")
    early, late = people[:2], people[2:]
    lab.finish_period(*early)
    late[1].quiz()
    for _ in range(2):
        lab.reach("playing", *late)
        lab.finish_period(*late)
    lab.reach("questionnaire", *people)
    for person in people:
        person.submit(0, comments="none")
    bonuses = {row["recruitment_id"]: row["bonus"] for row in study.table("payments")}
    assert sorted(bonuses) == ["desk 1", "desk 2", "desk 3", "desk 4"]
    assert sorted(bonuses.values()) == ["1.49", "1.49", "2.51", "2.51"]
    transcripts = [data for name, data in study.files().items() if name.endswith(".jsonl")]
    assert [replay(each).status for each in transcripts] == ["finished"] * 4
