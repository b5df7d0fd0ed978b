"""Studies of bargaining: control groups, leaving while trading, and what the export says of it all."""

import json
import runpy
from pathlib import Path

import pytest

from ripplecut.server.division.queries import Choose, Cut, Mark, Trim
from ripplecut.server.studies.export.measures import value_error
from tests.studies.lab import SOLO, Study, command, play, reach, rows, run, source
from tests.support import seats, truth, visits
from tests.support.servers import wait_until

EXAMPLES = Path(__file__).parents[2] / "examples"
TASTES = [[30, 25, 20, 10, 10, 5], [5, 10, 10, 20, 25, 30]]
SWAPPED = [[taste[-1], *taste[1:-1], taste[0]] for taste in TASTES]
KEYS = {
    "version": 2,
    "cake": {"cells": 6, "labels": list("ABCDEF")},
    "valuations": {"listed": [{"family": "steps", "heights": each} for each in TASTES], "keep": True},
    "limits": {"negotiation": 200, "grace": 90},
}
TRADE = {"name": "trade", "negotiate": True, "rotate_seats": False}


def trading(server, reports=TASTES, treatment=TRADE, **keys):
    study = Study(server, treatments=[treatment], **KEYS | keys)
    people = sorted(study.seat(len(reports)), key=lambda person: person.view()["seat"]["name"])
    play(*people, valuations=[truth.steps(each) for each in reports])
    wait_until(lambda: people[0].beat()["trading"], "the trading")
    return study, people


def talk(person, *exchanges):
    """Send each message, and return the replies of the types that go with them."""

    async def exchange():
        async with seats.websocket(person.server) as wire:
            await wire.hello(person.view()["seat"], resolution=0.01)
            await wire.skip_to("agreement")
            replies = []
            for message, awaited in exchanges:
                await wire.send(**(message(replies[-1]) if callable(message) else message))
                replies.append(await wire.skip_to(awaited))
            return replies

    return run(exchange())


def offer(word, **more):
    return {
        "type": "offer",
        "shares": {f"Player {k}": visits.shares(word, k)[f"p{k}"] for k in (1, 2)},
    } | more


def revise(person, report):
    def answers(ask):
        replies = [seats.reply_to(query, truth.steps(report), 0.01) for query in ask["queries"]]
        return {"type": "answer", "answers": replies}

    talk(person, ({"type": "revise"}, "ask"), (answers, "result"))


def finish(*people):
    for person in people:
        person.request("POST", "/trading/end", {"period": 1}).raise_for_status()
    reach("review", *people)


def test_whoever_closes_the_page_after_an_offer_keeps_their_place_and_their_pay(server):
    study, (maker, taker) = trading(server, SWAPPED)
    talk(maker, (offer("111222"), "offered"))
    study.skip(120, taker)
    talk(taker, ({"type": "vote", "offer": 1, "accept": True}, "result"))
    assert maker.view()["stage"] == "playing"
    finish(taker)  # which need not wait for someone who is away
    for person in (maker, taker):
        person.submit(1)
    reach("done", maker, taker)
    assert maker.ending("outcome", "points", "total") == ("completed", "75.0", "3.63")


def test_someone_removed_while_trading_is_told_of_no_bot_since_none_came(server):
    study, (gone, other) = trading(server)
    study.admin("POST", f"/participants/{gone.number}/remove")
    finish(other)
    assert gone.ending("outcome", "replaced") == ("dropped", False)
    shares = study.table("allocations")
    assert [(row["player"], row["dropped_out"]) for row in shares] == [("person", "1"), ("person", "0")]
    assert study.table("sessions")[0]["stand_ins"] == "0"


def test_each_set_of_answers_is_measured_apart(server):
    study, people = trading(server)
    revise(people[0], SWAPPED[0])
    talk(people[1], ({"type": "revise"}, "ask"))  # and never finishes
    finish(*people)
    columns = ("answer_set", "misreports", "reported_value", "initial_misreports", "initial_reported_value")
    assert [[float(row[name]) for name in columns] for row in study.table("allocations")] == [
        [1, 2, 0.5, 0, 0.75],
        [0, 0, 0.75, 0, 0.75],
    ]
    lies = [row for row in study.table("queries") if float(row["misreport"] or 0)]
    assert [(row["answer_set"], row["cell"], row["value_error"]) for row in lies] == [
        ("1", "A", "-0.25"),
        ("1", "F", "0.25"),
    ]


def test_the_export_has_all_that_was_said_while_trading(server):
    study, (one, two) = trading(server, SWAPPED)
    revise(one, TASTES[0])
    revise(two, TASTES[1])
    talk(two, ({"type": "verdict", "verdict": "object", "note": "=unfair"}, "agreement"))
    talk(
        one,
        (offer("111111", note="הכול"), "offered"),
        ({"type": "suggest"}, "suggestions"),
        (lambda found: {"type": "offer", "shares": found["trades"][0]["shares"]}, "offered"),
        (offer("111112"), "offered"),
    )
    talk(two, ({"type": "vote", "offer": 2, "accept": True}, "result"))
    finish(one, two)
    mine = [row for row in study.table("offers") if row["seat"] == "Player 1"]
    assert [(row["suggested"], row["note"], row["outcome"]) for row in mine] == [
        ("0", "הכול", "lapsed"),
        ("1", "", "adopted"),
        ("0", "", "lapsed"),
    ]
    assert [json.loads(mine[1][f"cells_{when}"]) for when in ("before", "after")] == [
        list("BCF"),
        list("ABC"),
    ]
    acts = study.table("bargaining")
    assert [row["act"] for row in acts] == [
        *["revise"] * 2,
        "object",
        "offer",
        "suggest",
        *["offer"] * 2,
        "accept-offer",
    ]
    assert acts[2]["note"] == "'=unfair"
    (session,) = study.table("sessions")
    assert [session[name] for name in ("offers", "suggestion_requests", "objections")] == ["3", "1", "1"]
    assert session["trading_began"] <= acts[0]["time"] <= acts[-1]["time"] <= session["trading_ended"]
    study.admin("POST", "/erasures", {"participant": one.number})
    assert [row["note"] for row in study.table("bargaining") if row["note"]] == ["'=unfair"]


def test_cover_is_exported_as_an_offer_to_each_seat_that_may_take_it(server):
    tastes = [*TASTES, [5, 5, 40, 40, 5, 5]]
    listed = {"listed": [{"family": "steps", "heights": each} for each in tastes], "keep": True}
    study, people = trading(server, tastes, TRADE | {"group_size": 3}, valuations=listed)
    talk(people[0], ({"type": "cover", "places": [0]}, "offered"))
    talk(people[2], ({"type": "vote", "offer": 1, "accept": True}, "result"))
    finish(*people)
    assert [row["act"] for row in study.table("bargaining")] == ["cover", "accept-offer"]
    assert [
        ("".join(json.loads(row["cells_after"])), float(row["true_gain"]), row["accepted"], row["outcome"])
        for row in study.table("offers")
    ] == [
        ("B", pytest.approx(-0.3), "", "adopted"),
        ("AEF", pytest.approx(0.05), "", "lapsed"),
        ("ACD", pytest.approx(0.05), "1", "adopted"),
    ]
    assert [(row["offers"], row["trades"]) for row in study.table("sessions")] == [("1", "1")]


def test_a_control_group_is_refused_what_its_treatment_turns_off(server):
    without = ["suggest", "revise", "redivide", "cover", "notes"]
    _, (one, _) = trading(server, treatment=TRADE | {"without": without})
    refused = [{"type": "suggest"}, {"type": "revise"}, {"type": "redivide"}, offer("111112", note="Please")]
    refused.append({"type": "cover", "places": [0]})
    *errors, made = talk(one, *((message, "error") for message in refused), (offer("111112"), "offered"))
    assert ([error["code"] for error in errors], made["offer"]) == (["not_now"] * 5, 1)


@pytest.mark.parametrize(
    ("move", "reply", "error"),
    [
        (Cut(0, 0.5), 0.6, -0.1),
        (Mark(0, 1, (1, 2)), 0.6, -0.1),
        (Mark(0.4, 1, (1, 3)), 0.5, 0.1),
        (Trim(((0, 0.7),), 0.5), 0.6, -0.1),
        (Trim(((0, 0.7),), 0.5), 0.4, 0.1),
        (Trim(((0, 0.7),), 0.5), 1, -0.2),
        (Trim(((0, 0.4),), 0.5), 1, 0),
        (Trim(((0, 0.6), (0.6, 1))), 0.3, 0.1),
        (Trim(((0, 0.6), (0.6, 1))), 1, -0.2),
        (Choose(((0, 0.6), (0.6, 1))), 1, 0.2),
    ],
)
def test_every_move_errs_by_what_it_claims_less_the_truth(move, reply, error):
    assert value_error(truth.polynomial(1), move, reply) == pytest.approx(error)


@pytest.mark.usefixtures("simulating_on_the_shared_server")
@pytest.mark.parametrize("protocol", ["selfridge-conway", "last-diminisher", "envy-free"])
def test_bots_cut_on_the_pixels_that_people_do(tmp_path, protocol):
    trio = SOLO | {"protocol": protocol, "group_size": 3, "bots": 2, "roles": [3]}
    drawn = {"drawn": {"family": "gaussian", "mean": {"min": 0.2, "max": 0.8}, "sd": 0.3}}
    text = source(version=2, treatments=[trio], cake={"end": 600, "unit": "px"}, valuations=drawn)
    (path := tmp_path / "study.toml").write_text(text)
    assert "2 completed" in command("simulate", path, "--participants", 2, "--out", tmp_path / "out").stdout
    by_bots = [row for row in rows((tmp_path / "out/queries.csv").read_bytes()) if row["player"] == "bot"]
    pixels = [600 * float(row["answer"]) for row in by_bots if row["kind"] in ("cut", "mark", "trim")]
    assert pixels or protocol == "envy-free"
    assert pixels == pytest.approx([round(x) for x in pixels], abs=1e-6)
    assert {(row["misreport"], row["inconsistent"]) for row in by_bots} == {("0.0", "0")}


@pytest.mark.usefixtures("simulating_on_the_shared_server")
def test_the_example_goes_from_simulation_to_a_table(tmp_path, monkeypatch):
    arguments = ("--participants", 6, "--behaviour", "truthful", "--out", tmp_path)
    done = command("simulate", EXAMPLES / "bargaining.toml", *arguments)
    assert ("6 completed" in done.stdout, done.stderr) == (True, "")
    monkeypatch.setattr("sys.argv", ["analyse_bargaining.py", str(tmp_path)])
    table = runpy.run_path(str(EXAMPLES / "analyse_bargaining.py"))["table"]
    gains = {"Control": [], "Suggestions": []}
    for row in rows((tmp_path / "allocations.csv").read_bytes()):
        heights = dict(zip("ABCDEFGHI", json.loads(row["valuation"])["heights"], strict=True))
        before, after = (sum(map(heights.get, json.loads(row[key]))) for key in ("initial_cells", "cells"))
        gains[row["treatment"]].append(100 * (after - before) / sum(heights.values()))
    assert table["Gain (points)"].to_dict() == pytest.approx({name: sum(g) / 6 for name, g in gains.items()})
    assert min(map(min, gains.values())) >= 0 < sum(gains["Suggestions"])
    assert table["Suggested (%)"]["Control"] == 0 < table["Suggested (%)"]["Suggestions"]


@pytest.mark.usefixtures("simulating_on_the_shared_server")
def test_a_rota_with_posts_and_rules_is_told_played_and_exported(server, tmp_path):
    rules = [{"rule": "closed", "cells": [1], "posts": [1]}, {"rule": "away", "seats": [1], "cells": [0]}]
    rota = TRADE | {"group_size": 3, "bots": 1, "posts": ["Lead", "Help"], "rules": rules, "burden": True}
    keys = {"version": 3, "treatments": [rota], "cake": {"cells": 3, "labels": ["Mon", "Tue", "Wed"]}}
    told = Study(server, **keys).seat()[0].view()["seat"]["rules"]
    assert ("Tue" in told[0], "Player 1" in told[1]) == (True, True)
    (path := tmp_path / "study.toml").write_text(source(**keys))
    assert "2 completed" in command("simulate", path, "--participants", 2, "--out", tmp_path / "out").stdout
    shares = [json.loads(row["cells"]) for row in rows((tmp_path / "out/allocations.csv").read_bytes())]
    places = ["Mon (Help)", "Mon (Lead)", "Tue (Lead)", "Wed (Help)", "Wed (Lead)"]
    assert sorted(place for share in shares for place in share) == places
    assert not [place for place in shares[0] if place.startswith("Mon")]
    (session,) = rows((tmp_path / "out/sessions.csv").read_bytes())
    envies = [float(row["reported_envy"]) for row in rows((tmp_path / "out/allocations.csv").read_bytes())]
    assert max(envies) == pytest.approx(float(session["max_envy"]))  # leave lowers a seat's weight in both
