import asyncio
import json
import re
import signal
import sys

import httpx
import psutil
import pytest

from ripplecut.client import Agent
from tests.support.commands import call, launch
from tests.support.servers import free_port, run_cli, wait_until

ROBOT = {"name": "Robot", "bot": {"valuation": "uniform"}}
posix = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")


@pytest.fixture(scope="module")
def played(server, tmp_path_factory):
    """A finished session, its transcript's file, and the first seat's ending."""
    created = server.create(
        [{"name": "North"}, ROBOT], cake={"end": 600, "unit": "m"}, protocol="cut-and-choose"
    )
    done = call("agent", created["seats"][0]["join_url"], "--valuation", "linear:slope=1", "--json")
    path = tmp_path_factory.mktemp("played") / "transcript.jsonl"
    path.write_bytes(server.transcript(created))
    return created, path, json.loads(done.stdout)


def test_create_sends_its_settings_with_places_in_real_units(server):
    flags = (
        "--seats 1 --bots 1 --bot R=uniform --start 2027-07-05 --end 2027-08-02 --protocol segmented-ripple"
    )
    flags += (
        " --break 2027-07-12 --precision 0.01 --answer-timeout 60 --on-timeout stand-in --no-audit --json"
    )
    created = json.loads(call("create", "North", "--server", server.url, *flags.split()).stdout)
    settings = server.state(created)["settings"]
    assert [seat["name"] for seat in created["seats"] if seat["join_url"]] == ["North", "Seat 1"]
    assert [seat["name"] for seat in settings["seats"]] == ["North", "Seat 1", "R", "Bot 1"]
    assert settings["cake"] == {"start": "2027-07-05", "end": "2027-08-02"}
    wanted = {
        "breaks": [0.25],
        "precision": 0.01,
        "answer_timeout": 60,
        "on_timeout": "stand-in",
        "audit": False,
    }
    assert settings.items() >= wanted.items()


def test_create_prints_whole_links_and_can_wait_for_the_result(server):
    text = call("create", "[b]North", "South", "--server", server.url).stdout
    assert re.search(rf"^\[b\]North: {server.url}/join#\w+$", text, re.MULTILINE)
    flags = "--bot A=uniform:end=0.5 --bot B=uniform:start=0.5 --end 80 --unit km"
    flags += " --protocol cut-and-choose --wait"
    assert "20 to 80 km" in call("create", "--server", server.url, *flags.split()).stdout


def test_a_bot_takes_the_column_of_its_seat_or_of_the_person_named(server, tmp_path):
    (tastes := tmp_path / "tastes.csv").write_text("week,South,North\n1,0,3\n2,1,1\n")
    for flags, cut in [((), 1 / 3), (("--person", "south"), 0.75)]:
        created = server.create([{"name": "North"}, ROBOT], protocol="cut-and-choose")
        done = call("agent", created["seats"][0]["join_url"], "--valuation", tastes, *flags)
        state = server.state(created)
        assert max(state["result"]["allocation"][0]["pieces"][0], key=lambda x: x % 1) == pytest.approx(cut)
        assert "North (you)" in done.stdout
        assert state["digest"] in done.stdout


def test_a_person_answers_in_real_units_is_corrected_and_takes_an_answer_back(server):
    seats = [{"name": "Me"}, ROBOT, ROBOT | {"name": "Other"}]
    created = server.create(seats, cake={"end": 600, "unit": "m"}, protocol="selfridge-conway")
    link = created["seats"][0]["join_url"]
    first = run_cli("agent", link, "--ask", input="soon\n700\n299,5\nundo\n120 m\n")
    assert (first.returncode, "the input ended" in first.stderr) == (2, True)
    for words in ("Cannot read 'soon'", "outside the cake", "Taken back: 0 to 300 m", "Saved: 0 to 120 m"):
        assert words in first.stdout
    events = [json.loads(line) for line in server.transcript(created).splitlines()[1:]]
    mine = [(event["type"], event.get("point")) for event in events if event.get("seat") == "Me"]
    assert mine == [("join", None), ("answer", 0.5), ("retract", None), ("answer", 0.2)]


def test_a_person_is_shown_the_answer_that_a_new_one_contradicts(server):
    created = server.create([{"name": "Me"}, ROBOT, ROBOT | {"name": "Other"}])
    done = run_cli("agent", created["seats"][0]["join_url"], "--ask", input="80\n70\nquit\n")
    assert re.search(r"contradicts what you said before:\n +\d+\. .* is worth 80%", done.stdout)
    assert "Answers that fit so far: 0% to 21%." in done.stdout
    assert (done.returncode, server.state(created)["seats"][0]["answered"]) == (1, 1)


def test_export_gives_the_same_bytes_from_the_database_and_the_server(server, played, tmp_path):
    created, path, _ = played
    assert call("export", created["host_url"]).stdout_bytes == path.read_bytes()
    arguments = created["id"], "--database", server.database, "-o", tmp_path / "out.jsonl"
    call("export", *arguments)
    assert "--force" in call("export", *arguments, status=2).stderr
    assert (tmp_path / "out.jsonl").read_bytes() == path.read_bytes()


def test_replay_verifies_narrates_and_checks_a_digest(server, played):
    created, path, ending = played
    for source in (path, created["id"], created["host_url"]):
        done = call("replay", source, "--database", server.database, "--json", "--digest", ending["digest"])
        assert (json.loads(done.stdout), done.stderr) == (server.state(created)["result"], "")
    text = call("replay", path, "--narrate").stdout
    assert "North cuts so that 0 to 370.82 m is worth 50%." in text
    assert "Verified" in text
    assert "not the transcript" in call("replay", path, "--digest", "0" * 64, status=1).stderr


def test_replay_names_an_edit_and_says_when_a_transcript_is_unfinished(played, tmp_path):
    _, path, ending = played
    lines, copy = path.read_text().splitlines(), tmp_path / "copy.jsonl"
    seq = next(k for k, line in enumerate(lines) if '"point"' in line)
    copy.write_text("\n".join(lines).replace('"point":0.6', '"point":0.5'))
    assert f"event {seq} " in call("replay", copy, status=1).stderr
    copy.write_text("\n".join(lines[: seq + 1]))
    assert "unfinished" in call("replay", copy).stdout
    done = call("replay", copy, "--json")
    assert (json.loads(done.stdout), "unfinished" in done.stderr) == (None, True)
    assert "no ending" in call("replay", copy, "--digest", ending["digest"], status=1).stderr


def test_protocols_are_those_that_the_server_lists(server):
    listed = server.http.get("/api/v1/protocols").json()
    assert json.loads(call("protocols", "--json").stdout) == listed
    text = " ".join(call("protocols").stdout.split())
    for protocol in listed["protocols"]:
        assert all(protocol[field] in text for field in ("name", "assumptions", "citation"))


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("create A", "at least two"),
        ("create A A --server {url}", "duplicate"),
        ("create A B --server {url} --protocol fair", "unknown protocol"),
        ("create A --server {url} --bot B=gaussian:mean=1", "needs sd"),
        ("create A B --precision nan", "finite"),
        ("create A B --start 5 --end 2", "after start"),
        ("create A B --end July", "--end"),
        ("create A B --server nowhere", "address looks like"),
        ("create A B --server {nowhere}", "ripplecut serve"),
        ("agent {url}/join#a", "--valuation"),
        ("agent {url}/join --ask", "after the #"),
        ("agent {url}/join#a --valuation uniform", "mistyped"),
        ("agent {url}/join#a --valuation gauss", "did you mean gaussian"),
        ("agent {url}/join#a --valuation {folder}/none.csv", "none.csv"),
        ("agent {url}/join#a --valuation uniform --mqtt broker", "mqtt://"),
        ("agent {nowhere}/join#a --valuation uniform --patience 0", "nothing is listening"),
        ("export 0123456789abcdef --database sqlite:///{folder}/none.db", "no database"),
        ("export {nowhere}/host#a.b", "cannot reach"),
        ("replay {folder}/none.jsonl", "cannot read"),
        ("replay {folder}", "cannot read"),
        ("replay {this}", "not a transcript"),
        ("replay {this} --digest abc", "64 hexadecimal"),
        ("protocols fair", "unknown protocol"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(server, tmp_path, command, cause):
    places = {
        "url": server.url,
        "nowhere": f"http://127.0.0.1:{free_port()}",
        "folder": tmp_path,
        "this": __file__,
    }
    done = call(*(word.format(**places) for word in command.split()), status=2)
    assert (done.stdout, done.stderr.count("ripplecut: ")) == ("", 1)
    assert cause in done.stderr


@posix
def test_ctrl_c_at_a_question_ends_quietly(server):
    created = server.create([{"name": "Me"}, ROBOT])
    with launch("agent", created["seats"][0]["join_url"], "--ask") as process:
        next(line for line in process.stdout if "Answers that fit" in line)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
        assert process.stderr.read().splitlines() == [f"Joined session {created['id']} as Me."]


@posix
async def test_demo_play_opens_a_seat_in_the_browser_and_stays_until_stopped(tmp_path):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}"\n')
    browser.chmod(0o755)
    with launch("demo", "--play", BROWSER=str(browser)) as process:
        try:
            link = next(line for line in process.stdout if line.startswith("Your seat")).split()[-1]
            assert wait_until(lambda: opened.exists() and opened.read_text().strip(), "the browser") == link
            outcome = await asyncio.wait_for(Agent(link, "uniform").run_async(), 120)
            assert any(outcome.digest in line for line in process.stdout)
            assert any("Ctrl-C" in line for line in process.stdout)
            assert httpx.get(link, trust_env=False).status_code == 200
            (server,) = (
                child for child in psutil.Process(process.pid).children() if "serve" in child.cmdline()
            )
        finally:
            process.terminate()
        process.wait(60)
    assert not server.is_running()
