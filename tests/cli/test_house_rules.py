"""Posts and house rules through the commands, the library and the client."""

import csv
import io
import json
from collections import Counter
from datetime import date, timedelta
from pathlib import Path
from xml.etree import ElementTree

import pytest
from rich.console import Console

from ripplecut.client import Agent
from ripplecut.client.cake import Cake
from ripplecut.server import Refusal, solve
from ripplecut.server.cli.asking.ratings import scaled
from ripplecut.server.cli.render.picture import show_result
from ripplecut.server.display.places import Places
from ripplecut.server.display.terms import Terms
from tests.support.commands import call
from tests.support.seats import events_of
from tests.support.servers import run_cli
from tests.support.visits import ended, owners

EXAMPLES = Path(__file__).parents[2] / "examples"
TEAM = EXAMPLES / "team-nights.csv", EXAMPLES / "team-rules.toml"
COTTAGE = EXAMPLES / "cottage-weeks.csv", EXAMPLES / "cottage-rules.toml"
POSTS = {"posts": ["Primary", "Backup"], "burden": True}


def words(done):
    return " ".join(done.stdout.split())


def rows_of(content):
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert all(all(row.values()) for row in rows)
    return [row | {"day": date.fromisoformat(row["start"][:10])} for row in rows]


def divided(how, sheet, rules, server, tmp_path):
    """What the command prints, and the schedule's rows."""
    flags, saved = ("--rules", rules, "--seed", 1, "--time-limit", 3), tmp_path / "schedule.csv"
    if how == "solve":
        return words(call("solve", sheet, *flags, "--csv", saved)), rows_of(saved.read_bytes())
    sealed = sheet == TEAM[0]
    flags += ("--sealed-always",) * sealed
    created = json.loads(call("create", "--file", sheet, *flags, "--server", server.url, "--json").stdout)
    for seat in created["seats"]:
        if seat["name"] != "Farah":
            call("agent", seat["join_url"], "--valuation", sheet, "--no-wait")
    if "Farah" not in (seat["name"] for seat in created["seats"]):
        ended(server, created)
    done = call("close", created["host_url"])
    call("export", created["host_url"], "--csv", "-o", saved)
    if not sealed:
        call("export", created["id"], "--database", server.database, "--csv", "-o", tmp_path / "stored.csv")
        assert saved.read_bytes() == (tmp_path / "stored.csv").read_bytes()
    return words(done), rows_of(saved.read_bytes())


@pytest.mark.parametrize("how", ["solve", "create"])
def test_seven_engineers_share_a_quarters_nights(how, server, tmp_path):
    text, rows = divided(how, *TEAM, server, tmp_path)
    marks = {row["night"]: row for row in csv.DictReader(TEAM[0].read_text().splitlines()[1:])}
    assert [(row["start"][:10], row["post"]) for row in rows] == [
        (k, p) for k in marks for p in POSTS["posts"]
    ]
    assert all(marks[row["start"][:10]][row["name"]] != "cannot" for row in rows)
    turns = {(row["name"], row["day"]) for row in rows}
    assert len(turns) == 182 and not any((name, day + timedelta(1)) in turns for name, day in turns)
    assert not any(name == "Ben" and day.month == 2 for name, day in turns)
    # 126 places are split 6.5 ways, and February's 56 places 5.5 ways.
    full = 126 / 6.5 + 56 / 5.5
    due = dict.fromkeys(("Amara", "Chen", "Emil", "Farah", "Goran"), full) | {
        "Ben": 126 / 6.5,
        "Dita": full / 2,
    }
    assert all(abs(count - due[name]) < 1 for name, count in Counter(name for name, _ in turns).items())
    weekends = Counter(name for name, day in turns if day.weekday() in (4, 5))
    assert weekends["Goran"] == 0 and weekends["Farah"] <= 10 == max(weekends.values())
    assert text.index("Goran has 0 instead of 8 or 9") < text.index("one-round")
    assert "0 of 8.4" in text and "Goran 2 26 26 26 26" in text.partition("Marked Cannot")[2]


@pytest.mark.parametrize("how", ["solve", "create"])
def test_four_families_share_may_to_september(how, server, tmp_path):
    text, rows = divided(how, *COTTAGE, server, tmp_path)
    holder = {str(row["day"]): row["name"] for row in rows}
    assert (len(rows), holder.pop("2027-05-15"), holder["2027-06-19"]) == (22, "(closed)", "Costa")
    weeks = Counter(holder.values())
    assert weeks.pop("Adler") in (8, 9) and len(weeks) == 3 and set(weeks.values()) <= {4, 5}
    peak = Counter(name for day, name in holder.items() if "2027-07-10" <= day <= "2027-08-07")
    assert peak == {"Adler": 2, "Baptiste": 1, "Costa": 1, "Dahl": 1}
    assert "Missed" not in text and "notice" not in text and "2 of 2" in text


def test_flags_state_rules_and_an_uncovered_place_leads_every_display(tmp_path):
    sheet, picture = tmp_path / "nights.csv", tmp_path / "nights.svg"
    sheet.write_text(
        "night,A,B,=C\n2027-03-01,1,2,3\n2027-03-02,no,no,1\n2027-03-03,3,2,1\n2027-03-04,1,1,1\n"
    )
    flags = "--burden --post First --post Second --closed Thu --fixed A=Mon --even all"
    refused = call("solve", sheet, *flags.split(), status=2)
    assert "ripplecut: --fixed A=Mon: " in refused.stderr
    flags = flags.replace("--fixed", "--away").split()
    done = call("solve", sheet, *flags, "--svg", picture, "--csv", tmp_path / "out.csv")
    notice = done.stdout.splitlines()[0]
    assert notice.startswith("Nobody") and "2 March" in notice
    assert notice in " ".join(" ".join(ElementTree.parse(picture).getroot().itertext()).split())
    names = [row["name"] for row in rows_of((tmp_path / "out.csv").read_bytes())]
    assert (set(names[:2]), set(names[2:4]), names[6:]) == (
        {"B", "'=C"},
        {"'=C", "(nobody)"},
        ["(closed)"] * 2,
    )


def test_a_sheets_own_posts_and_limits_join_the_other_rules(server, tmp_path):
    (sheet := tmp_path / "shifts.csv").write_text(
        "date,post,A,B,C\n2027-03-01,Lead,1,5,no\n2027-03-01,Help,1,5,2\n2027-03-02,Lead,1,2,9\n"
        "2027-03-03,Lead,1,5,5\n2027-03-03,Help,1,5,5\nmax shifts,,1,,\n"
    )
    roles = "--role", "post=post", "--role", "max shifts=most"
    flags = *roles, "--burden", "--fixed", "B=3 March as help"
    result = json.loads(call("solve", sheet, *flags, "--json").stdout)
    created = json.loads(call("create", "--file", sheet, *flags, "--server", server.url, "--json").stdout)
    for seat in created["seats"]:
        call("agent", seat["join_url"], "--valuation", sheet, *roles, "--no-wait")
    for word in owners(result, 6), owners(ended(server, created)["result"], 6):
        assert (word.count("A"), word.count("."), word[3], word[5]) == (1, 1, ".", "B") and word[0] != "C"
    assert "its own posts" in call("solve", sheet, *roles, "--post", "Other", status=2).stderr


@pytest.mark.parametrize("cannot", [[], [0]])
def test_a_result_is_green_only_without_notices(cannot):
    settings = {"cake": {"cells": 3}, "rules": [{"rule": "even"}]}
    solved = solve({"a": [1, 9, 1], "b": [1, 1, 9]}, cannot={"a": cannot, "b": cannot}, **settings)
    console = Console(file=io.StringIO(), force_terminal=True, color_system="standard", no_color=False)
    show_result(console, solved.result, Cake(cells=3), terms=Terms.of(settings))
    assert solved.result["certificate"]["met"]
    assert ("\x1b[1;32m" in console.file.getvalue()) == (not cannot)


def test_the_library_takes_ratings_by_cell_or_by_place():
    ratings = {"a": [1, 1, 1], "b": [1, 9, 1, 9, 1, 9], "c": [1, 1, 1]}
    solved = solve(ratings, cake={"cells": 3}, cannot={"a": [1], "b": [0], "c": [2]}, **POSTS)
    word = owners(solved.result, 6)
    assert "a" not in word[2:4] and word[0] != "b" and "c" not in word[4:] and "." not in word
    with pytest.raises(Refusal, match="4 ratings for 3 cells or 6 places"):
        solve(ratings | {"a": [1] * 4}, cake={"cells": 3}, **POSTS)


def test_bots_and_agents_keep_their_cannot_by_place(server):
    bot = {"valuation": "steps:heights=1,9", "cannot": [0, 3]}
    seats = [{"name": "a", "bot": bot}, {"name": "b"}]
    created = server.create(seats, cake={"cells": 2}, rules=[{"rule": "even"}], **POSTS)
    outcome = Agent(created["seats"][1]["join_url"], "steps:heights=9,1", cannot=[1]).run()
    assert owners(outcome.result, 4) == "baab"


def test_a_person_reads_the_rules_and_rates_each_open_night_once(server):
    flags = "--start 2027-03-01 --end 2027-03-06 --step night --burden --post First --post Second"
    flags += " --closed Tue --away A=Thu --even all --host-decides --negotiate --note Thanks!"
    done = call("create", "A", "B", "C", *flags.split(), "--server", server.url)
    link = next(line for line in done.stdout.splitlines() if line.startswith("A: "))[3:]
    session = dict(zip(("id", "host_token"), done.stdout.rpartition("#")[2].strip().split("."), strict=True))
    asked = run_cli("agent", link, "--ask", "--no-wait", "--cannot", "Fri as second", input="2\nx\n6\n")
    assert asked.returncode == 0, asked.stderr
    sentences = server.http.post("/api/v1/settings/check", json=server.state(session)["settings"]).json()
    for said in ("From the host: Thanks!", *sentences["sentences"], "without a vote", "Rate 3 cells"):
        assert said in asked.stdout
    assert all(sentence in done.stdout for sentence in sentences["sentences"])

    def answers():
        latest = events_of(server.transcript(session), "answer")[-10:]
        return [event["value"] for event in latest], [
            k for k, event in enumerate(latest) if event.get("cannot")
        ]

    assert answers() == (pytest.approx([x / 40 for x in (2, 2, 4, 4, 4, 4, 4, 4, 6, 6)]), [4, 5, 9])
    run_cli("agent", link, "--ask", "--no-wait", "--revise", input="Wed=10\n\n")
    values, cannot = answers()
    assert (values[4], cannot) == (pytest.approx(3 * values[0]), [9])
    run_cli("agent", link, "--ask", "--no-wait", "--revise", input="Fri=1\n\n")
    assert answers()[1] == []


def test_stays_name_their_posts_in_the_order_of_time():
    places = Places(Cake(labels=list("abcd"), cells=4), ["Lead", "Help", "Help"])
    assert places.stays(places.pieces([1, 5, 6, 10])) == ["a to b, 2 cells as Help", "c as Lead", "d as Help"]


def test_a_burden_that_someone_cannot_take_costs_what_its_weekday_usually_does():
    ratings = {0: 1, 1: 8, 2: 3, 3: None, 4: None}
    assert scaled(ratings, True, [0, 1, 0, 1, 2]) == pytest.approx([x / 24 for x in (1, 8, 3, 8, 4)])


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("create A B --even all", "need whole cells"),
        ("create A B --cells 4 --even Weekends", "Weekends=Fri,Sat"),
        ("create A B --cells 4 --away 3", "NAME=DATES"),
        ("create A B --cells 4 --closed 1 --fixed A=1 --server {url}", "--fixed A=1: "),
        ("create A B --rules {cottage} --cells 4", "cottage-rules.toml, line 3: 'Adler' is not a seat"),
        ("solve {sheet} --rules {cottage} --closed 2027-06-19", "--closed 2027-06-19: "),
        ("solve {sheet} --rules {cottage} --away Costa=June --csv {cottage}", "would overwrite"),
        ("solve {sheet} --rules missing.toml", "cannot read missing.toml"),
        ("solve {sheet} --csv out.csv", "--csv is for whole cells"),
    ],
)
def test_bad_rules_are_refused_with_where_they_were_written(server, command, cause):
    known = {"url": server.url, "sheet": COTTAGE[0], "cottage": COTTAGE[1]}
    done = call(*(word.format(**known) for word in command.split()), status=2)
    assert (done.stdout, cause in done.stderr) == ("", True), done.stderr
