"""The commands with whole cells and negotiation, as people would run them."""

import asyncio
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ripplecut.client import Agent
from ripplecut.client.cake import Cake
from ripplecut.server import Division, Protocol, solve
from ripplecut.server.cli.asking.cells import read_cells
from ripplecut.server.cli.asking.ratings import scaled
from tests.support.commands import call, launch
from tests.support.servers import run_cli

EXAMPLES = Path(__file__).parents[2] / "examples"
WEEKS = {"start": "2027-07-03", "end": "2027-07-31", "cells": 4}
TABLE = "week,Ann,Bo\n2027-07-03,9,1\n2027-07-10,1,9\n2027-07-17,1,9\n2027-07-24,9,1\n"


def words(done):
    return " ".join(done.stdout.split())


def held(result, name, count=4):
    (share,) = (each for each in result["allocation"] if each["seat"] == name)
    return [k for a, b in share["pieces"] for k in range(round(a * count), round(b * count))]


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "weeks.csv").write_text(TABLE)
    return path


def test_create_sends_the_rules_and_real_units(server):
    flags = "--start 2027-03-20T16:00 --end 2027-05-01T16:00 --step week --timezone Europe/London --burden"
    flags += " --entitlement a=50% --max-pieces 2 --min-length 1 --balanced --seed 7 --time-limit 5"
    flags += " --closes 2099-06-30 --negotiate --sealed --retract never --json"
    created = json.loads(call("create", "A", "B", "C", "--server", server.url, *flags.split()).stdout)
    settings = server.state(created)["settings"]
    assert [seat["entitlement"] for seat in settings["seats"]] == [0.5, 0.25, 0.25]
    assert (settings["cake"]["cells"], settings["cake"]["timezone"]) == (6, "Europe/London")
    wanted = {
        "protocol": "one-round",
        "max_pieces": 2,
        "seed": 7,
        "options": {"time_limit": 5},
        "retract": "never",
    }
    wanted |= dict.fromkeys(("burden", "balanced", "negotiate", "sealed"), True)
    assert settings.items() >= (wanted | {"closes": "2099-07-01T00:00:00+01:00"}).items()


def test_a_session_takes_its_cells_from_a_file_and_bots_take_their_marks_from_it(server):
    rota = EXAMPLES / "on-call.csv"
    flags = "--file", rota, "--whole-cells", "--burden", "--server", server.url, "--json"
    created = json.loads(call("create", "Ben", "Dita", *flags).stdout)
    for seat in created["seats"]:
        call("agent", seat["join_url"], "--valuation", rota, "--no-wait")
    result = json.loads(call("agent", seat["join_url"], "--valuation", rota, "--json").stdout)["result"]
    assert {0, 1, 26} <= set(held(result, "Ben", 28)) and {3, 17} <= set(held(result, "Dita", 28))


def test_solve_keeps_cells_whole_only_when_asked(table, tmp_path):
    plain = call("solve", table)
    assert "envy-free" in plain.stdout and "--whole-cells" in plain.stderr
    done = call("solve", table, "--whole-cells", "--svg", tmp_path / "a.svg", "--transcript", tmp_path / "t")
    drawn = " ".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    for text in (words(done), drawn, words(call("replay", tmp_path / "t", "--strict"))):
        for said in (
            "Sat 3 to Sat 10 July, 1 week",
            "Sat 10 to Sat 24 July, 2 weeks",
            "Sat 24 to Sat 31 July",
        ):
            assert said in text
        assert "Fair: nobody would want to swap" in text and "no allowed division is better" in text
    assert "--whole-cells" not in done.stderr


@pytest.mark.parametrize(
    ("flags", "count", "ann"),
    [
        ("--whole-cells --burden", 4, [1, 2]),
        ("--cells 4 --balanced --entitlement Ann=1 --entitlement Bo=3", 4, None),
        ("--step day", 28, [*range(7), *range(21, 28)]),
    ],
)
def test_solve_honours_the_rules(table, flags, count, ann):
    mine = held(json.loads(call("solve", table, "--json", *flags.split()).stdout), "Ann", count)
    assert mine == ann if ann else mine in ([0], [3])


def test_the_rota_example_gives_nobody_a_night_that_they_cannot_do():
    heading, *rows = (line.split(",") for line in (EXAMPLES / "on-call.csv").read_text().splitlines()[1:])
    flags = "--whole-cells", "--burden", "--balanced", "--json"
    result = json.loads(call("solve", EXAMPLES / "on-call.csv", *flags).stdout)
    for column, name in enumerate(heading[1:], 1):
        nights = [rows[k][column] for k in held(result, name, len(rows))]
        assert len(nights) == len(rows) / 4 and "cannot" not in nights


def test_bots_visit_the_host_closes_and_the_result_names_who_and_what_is_left(server, table):
    created = server.create([{"name": "Ann", "entitlement": 2}, {"name": "Bo"}, {"name": "Cy"}], cake=WEEKS)
    for seat, cannot in zip(created["seats"], ("2027-07-26", "4"), strict=False):
        done = call("agent", seat["join_url"], "--valuation", table, "--no-wait", "--cannot", cannot)
        assert "Cannot take: Sat 24 to Sat 31 July" in done.stderr and "later" in done.stdout
    again = call("agent", created["seats"][0]["join_url"], "--valuation", "uniform", "--no-wait")
    assert "Add --revise" in again.stderr
    text = words(call("close", created["host_url"]))
    assert "Left to nobody: Sat 24 to Sat 31 July, 1 week." in text
    assert "This was divided without Cy, who had not answered." in text and "66.7%" in text
    assert "Ann (you)" in call("agent", created["seats"][0]["join_url"], "--valuation", table).stdout
    assert "cannot take it" in call("replay", created["host_url"], "--narrate").stdout


def test_a_person_rates_cells_with_no_arithmetic_and_changes_one_later(server):
    created = server.create(2, cake=WEEKS)
    link = created["seats"][0]["join_url"]

    def values():
        answers = [
            json.loads(line) for line in server.transcript(created).splitlines() if b'"answer"' in line
        ]
        return [(event["value"], event.get("cannot", False)) for event in answers[-4:]]

    done = run_cli("agent", link, "--ask", "--no-wait", input="11\n7\nundo\n1\n\n4=x\n1\n")
    assert (done.returncode, "from 0 to 10" in done.stdout) == (0, True), done.stderr
    assert values() == [(1 / 3, False)] * 3 + [(0, True)]
    run_cli("agent", link, "--ask", "--no-wait", "--revise", input="1-2=5\n\n")
    assert values() == [(0.25, False), (0.25, False), (0.5, False), (0, True)]
    Agent(created["seats"][1]["join_url"], "uniform").run()
    assert server.state(created)["result"]["certificate"]["uncertainty"] < 1e-9


async def test_a_person_trades_and_replay_tells_the_bargaining(server):
    created = server.create([{"name": "Me"}, {"name": "Bo"}], cake=WEEKS, negotiate=True)
    mine, theirs = (seat["join_url"] for seat in created["seats"])
    with launch("agent", mine, "--ask") as process:

        async def types(line, until):
            print(line, file=process.stdin, flush=True)
            assert await asyncio.to_thread(any, (until in each for each in process.stdout)), until

        try:
            await types("9 9 1 1", until="Saved")
            async with Agent(theirs, "steps:heights=1,1,9,9").negotiate() as bo:
                digest = bo.outcome.digest
                await types("give 3 to bo", until="Not all of Sat 17 to Sat 24 July, 1 week is yours")
                await types("swap 2 for 2027-07-17; a wedding", until="like having about 2 weeks fewer")
                await bo.vote((await bo.next_offer()).offer, False)
                await bo.offer({"Me": [(0, 0.75)], "Bo": [(0.75, 1)]})
                await types("", until="You get from Bo: Sat 17 to Sat 24 July")
                await types("yes 2", until="Everyone has agreed")
            await types("quit", until="--digest")
        finally:
            process.stdin.close()
        assert process.wait(60) == 0
    assert held(json.loads(call("replay", created["host_url"], "--json").stdout), "Me") == [0, 1, 2]
    text = words(call("replay", created["host_url"], "--narrate", "--digest", digest))
    story = r'Me makes offer 1 \("a wedding"\).*Bo declines offer 1.*Me accepts offer 2. Offer 2 is adopted'
    assert re.search(story + ".*1 trade.*not for the later ones", text)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("create A B --start 2027-07-03 --end 2027-08-01 --step week", "2027-07-31 for 4 cells"),
        ("create A B --cells 1", "--cells"),
        ("create A B --whole-cells", "--cells N"),
        ("create A B --burden --server {url}", "--whole-cells"),
        ("create A B --cells 4 --protocol nash --server {url}", "one-round"),
        ("create A B --cells 4 --entitlement C=2", "not a seat"),
        ("create A B --cells 4 --entitlement A=nan", "positive number"),
        ("create A B --cells 4 --entitlement A=100%", "nothing for B"),
        ("create A B --cells 4 --closes soon", "ISO date"),
        ("solve {table} --max-pieces 2", "--whole-cells"),
        ("solve {table} --protocol one-round", "--whole-cells"),
        ("solve {table} --whole-cells --cells 8", "own 4 cells"),
        ("solve {table} --whole-cells --min-length 5", "--min-length"),
        ("solve {table} --option colour=red", "--option colour"),
        ("solve {table} --time-limit 3", "only for --protocol one-round"),
        ("close {url}/host#a.b", "mistyped"),
    ],
)
def test_bad_input_is_refused_with_its_cause(server, table, command, cause):
    done = call(*(word.format(url=server.url, table=table) for word in command.split()), status=2)
    assert (done.stdout, cause in done.stderr) == ("", True), done.stderr


def test_replay_says_when_it_cannot_check_the_steps(tmp_path):
    def halve(seats):
        return Division.connected([0, 1], [(yield from seats.cut(0, 0, 0.5))])

    protocol = Protocol("halve", halve, "proportional", summary="", assumptions="", citation="")
    (path := tmp_path / "t").write_bytes(
        solve({"A": "uniform", "B": "uniform"}, protocol=protocol).transcript
    )
    assert re.search("The outcome holds.*The steps were not checked.*halve", words(call("replay", path)))
    done = call("replay", path, "--json")
    assert json.loads(done.stdout)["certificate"]["met"] and "not checked" in done.stderr
    assert "cannot be checked" in call("replay", path, "--strict", status=1).stderr


def test_cells_are_named_by_number_date_weekday_or_label():
    days, weeks = Cake(**WEEKS | {"cells": 28}), Cake(labels=["2", "3", "a, b"], cells=3)
    assert read_cells("1, 3-4, 2027-07-29..28", days) == [0, 2, 3, 26, 27]
    assert read_cells("sun", days) == [1, 8, 15, 22]
    assert (read_cells("A, B", weeks), read_cells("#2", weeks)) == ([2], [1])
    for text, cake in (
        ("0", days),
        ("29", days),
        ("4-3", days),
        ("2027-07-31", days),
        ("2", weeks),
        ("", days),
    ):
        with pytest.raises(ValueError, match=r"names no cell|later one|a label and"):
            read_cells(text, cake)


def test_ratings_that_are_all_zero_count_as_equal():
    assert scaled({0: 0, 1: 0, 2: None}, False, [0] * 3) == [0.5, 0.5, 0]
