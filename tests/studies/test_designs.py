"""Phases, drawn pay, questions, pictures, own words, shared browsers and deadlines."""

import asyncio
import base64
import json
import re
import secrets
import tomllib
from collections import Counter
from decimal import Decimal

import httpx
import pytest
import typer

from ripplecut.server.cli.commands.study import simulate
from ripplecut.server.division import protocols
from ripplecut.server.studies import assignment, checks, pay, risks, words
from ripplecut.server.studies.lifecycle import Person
from tests.studies.lab import PAIR, SOLO, Participant, Study, command, play, reach, source
from tests.support import seats, truth
from tests.support.servers import wait_until

PHASES = [
    {"name": "practice", "paid": False, "instructions": "Only **practice**."},
    {"name": "blind"},
    {"name": "informed", "show_valuations": True},
]
QUESTIONS = [
    {"name": "guess", "question": "?", "after": "phase", "phases": ["blind"], "number": {"min": 0, "max": 1}},
    {"name": "awake", "question": "Say no.", "choices": ["yes", "no"], "expect": "no"},
]
PNG = b"\x89PNG\r\n\x1a\n" + bytes(20)


def test_phases_decide_what_is_shown_asked_and_paid(any_server):
    payment = {"per_point": 0.1, "drawn_periods": 1}
    study = Study(
        any_server, version=2, treatments=[SOLO], phases=PHASES, questionnaire=QUESTIONS, payment=payment
    )
    (person,), seen = study.seat(1), []
    for period, heights in enumerate(([1, 9], [1, 1], [9, 1]), 1):
        reach("playing", person)
        seat = person.view()["seat"]
        play(person, valuations=[truth.steps(heights)])
        reach("review", person)
        asked = [item["name"] for item in person.view()["questions"]]
        seen.append((seat["paid"], bool(seat["phase_instructions"]), bool(seat["others"][0]["curve"]), asked))
        if asked:
            refused = person.request("POST", "/questionnaire", {"period": period, "answers": {"guess": 1.5}})
            assert "from 0 to 1" in refused.json()["message"]
        person.submit(period, **dict.fromkeys(asked, 0))
    assert seen == [(False, True, False, []), (True, False, False, ["guess"]), (True, False, True, [])]
    reach("questionnaire", person)
    assert "expect" not in json.dumps(person.view())
    ending = person.submit(0, awake=1)["ending"]

    earned = {int(row["period"]): row["points"] for row in study.table("allocations") if row["participant"]}
    (period,) = ending["drawn"]
    assert period in (2, 3)
    assert earned == {1: "14.0", 2: "75.0", 3: "42.0"}
    (paid,) = study.table("payments")
    assert Decimal(paid["bonus"]) == Decimal(ending["bonus"]) == Decimal(earned[period]) / 10
    assert (paid["drawn_periods"], paid["attention_failed"], study.monitor()["owed"]) == (
        str(period),
        "1",
        paid["total"],
    )
    assert [(row["phase"], row["number"]) for row in study.table("questionnaire")] == [
        ("", "1"),
        ("blind", "0"),
    ]


def test_the_seed_draws_evenly_among_the_paid_periods_that_were_played():
    design = checks.check(source(phases=PHASES, periods=2, payment={"drawn_periods": 2}))
    draws = [pay.drawn(design, Person(k, 0, 0, earnings=[30, 40, 50, 60])) for k in range(400)]
    counts = Counter(period for draw in draws for period in draw)
    assert sorted(counts) == [3, 4, 5, 6]
    assert all(160 < count < 240 for count in counts.values())
    assert all(len(draw) == 2 and all(tenths == 10 * k for k, tenths in draw.items()) for draw in draws)
    assert pay.drawn(design, Person(1, 0, 0, earnings=[30])) == {3: 30}


def test_phases_that_assign_alike_keep_a_person_in_their_treatment_and_others_are_crossed():
    treatments = [SOLO | {"name": name} for name in "abcde"]
    lists = {"first": ["a", "b"], "other": ["c", "d", "e"], "again": ["a", "b"]}
    design = checks.check(
        source(treatments=treatments, phases=[{"name": k, "treatments": v} for k, v in lists.items()])
    )
    arms = assignment.arms(design)
    assert sorted(arms) == [(a, b, a) for a in (0, 1) for b in (2, 3, 4)]
    tally = [0] * len(arms)
    for _ in range(30):
        tally[assignment.next_arm(design, tally)] += 1
        had = [sum(count for arm, count in zip(arms, tally, strict=True) if k in arm) for k in range(5)]
        assert max(had[:2]) - min(had[:2]) <= 1 >= max(had[2:]) - min(had[2:])
    assert min(tally) >= 4


@pytest.mark.parametrize(("version", "together"), [(1, [1, 2]), (2, [1, 3])])
def test_two_ids_in_one_browser_are_flagged_and_kept_apart(any_server, version, together):
    study, browser = Study(any_server, version=version), secrets.token_hex(16)
    twins = [
        Participant(any_server, study.knock(True, browser, PROLIFIC_PID=id).json()["token"]) for id in "ab"
    ]
    for twin in twins:
        twin.quiz()
    assert twins[0].beat()["present"] == (1 if version == 2 else 2)
    people = [*twins, study.arrive(PROLIFIC_PID="c")]
    reach("playing", *(people[number - 1] for number in together))
    assert [sorted(each["participants"]) for each in study.monitor()["sessions"]] == [together]
    for table in ("participants", "payments"):
        assert [row["same_browser"] for row in study.table(table)] == ["1", "1", ""]
    found = [
        study.admin("POST", "/search", {"recruitment_id": id}).json()["participants"] for id in (" B", "d")
    ]
    assert found == [[2], []]


def test_a_group_that_runs_out_of_time_was_shown_that_deadline_and_is_told_so(server):
    study = Study(server, limits={"division": 15})
    people = study.seat()
    assert 10 < people[0].beat()["period_seconds_left"] <= 15
    study.skip(15, *people)
    assert people[0].ending("outcome", "cause") == ("stopped", "division")
    assert [row["dropout_cause"] for row in study.table("participants")] == ["", ""]


@pytest.mark.parametrize(
    ("early", "late", "causes"),
    [
        ("", "", ["idle", "idle"]),
        ("chooser starts", "", ["idle", "division"]),
        ("chooser starts", "cutter starts", ["idle", "division"]),
        ("chooser starts, cutter starts, cut", "", ["division", "idle"]),
        ("chooser starts, cutter starts", "cut", ["division", "division"]),
    ],
)
def test_whoever_runs_a_division_out_is_dropped_and_those_who_waited_are_paid(server, early, late, causes):
    study = Study(server, version=2, limits={"division": 400})
    people = sorted(study.seat(), key=lambda person: person.view()["seat"]["name"])

    async def act(step):
        async with seats.websocket(server) as wire:
            await wire.send(type="hello", token=people["chooser" in step].view()["seat"]["token"])
            await wire.expect("welcome")
            if step == "cut":
                await wire.answer({"id": (await wire.skip_to("ask"))["queries"][0]["id"], "point": 0.5})

    for steps in (early, late):
        for step in filter(None, steps.split(", ")):
            asyncio.run(act(step))
        study.skip(200, *people)
    endings = {"idle": ("dropped", "idle", "0.00", False), "division": ("stopped", "division", "2.50", False)}
    shown = [person.ending("outcome", "cause", "total", "replaced") for person in people]
    assert shown == [endings[cause] for cause in causes]
    exported = {int(row["participant"]): row["dropout_cause"] for row in study.table("participants")}
    assert [exported[person.number] or "division" for person in people] == causes


@pytest.mark.parametrize("protocol", ["cut-and-choose", "dubins-spanier", "selfridge-conway", "even-paz"])
def test_a_neutral_briefing_gives_the_rules_and_no_advice(protocol):
    treatment = {"name": "t", "protocol": protocol, "group_size": 2 + (protocol != "cut-and-choose")}
    old, new = (checks.check(source(version=version, treatments=[treatment])) for version in (1, 2))
    assert words.procedure(old, old.treatments[0]) == protocols.find(protocol).summary
    assert not re.search("in half|fair|thirds|best", words.procedure(new, new.treatments[0]))


@pytest.mark.parametrize(
    ("keys", "words_in_it"),
    [
        ({"version": 2, "limits": {"division": 15}}, "limits.answer: 5000 s is longer"),
        ({}, "take back a move"),
        ({}, "never choose"),
        ({}, "rounded to 1%"),
        ({}, "one browser"),
        ({"version": 2, "language": "he"}, "still in English"),
    ],
)
def test_check_says_what_is_at_risk(keys, words_in_it):
    assert [each for each in risks.warnings(checks.check(source(**keys))) if words_in_it in each]
    assert not list(risks.warnings(checks.check(source(version=2))))


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(("protocol", "seats"), [("cut-and-choose", 2), ("dubins-spanier", 3)])
def test_own_valuations_are_paid_without_an_audit(server, version, protocol, seats):
    treatment = PAIR | {"protocol": protocol, "group_size": seats, "audit": False}
    study = Study(server, version=version, treatments=[treatment], valuations=None)
    people = sorted(study.seat(seats), key=lambda person: person.view()["seat"]["name"])
    tastes = [truth.steps(heights) for heights in ([3, 1], [1, 3], [1, 1])[:seats]]
    play(*people, valuations=tastes)
    reach("review", *people)
    for person, taste, share in zip(people, tastes, people[0].view()["seat"]["allocation"], strict=True):
        worth = sum(taste.eval(*piece) for piece in share["pieces"])
        assert float(person.view()["points"]) == pytest.approx(100 * worth, abs=1)
    for row in study.table("allocations"):
        assert float(row["points"]) == pytest.approx(100 * float(row["reported_value"]), abs=0.05)
    asked = Counter(row["seat"] for row in study.table("queries"))
    assert asked["Player 1"] == 1, "whose cut shows the value is not asked for it"


def test_a_move_is_final_once_its_round_has_closed(server):
    knives = SOLO | {"protocol": "dubins-spanier", "group_size": 3, "bots": 2}
    (person,) = Study(server, version=2, treatments=[knives]).seat(1)

    async def regret():
        async with seats.websocket(server) as wire:
            await wire.hello(person.view()["seat"])
            (first,) = (await wire.skip_to("ask"))["queries"]
            await wire.answer({"id": first["id"], "point": 0.99})
            await wire.skip_to("ask")
            await wire.send(type="retract", id=first["id"])
            return await wire.skip_to("error")

    assert asyncio.run(regret())["code"] == "final"


@pytest.mark.parametrize("burden", [False, True])
def test_whole_cells_are_traded_until_the_time_limit_and_paid_as_they_end(server, burden):
    cells = {
        "name": "weeks",
        "cake": {"cells": 4},
        "negotiate": True,
        "burden": burden,
        "rotate_seats": False,
    }
    study = Study(server, version=2, treatments=[cells], limits={"negotiation": 200})
    people = sorted(study.seat(), key=lambda person: person.view()["seat"]["name"])
    play(*people)

    async def swap():
        async with seats.websocket(server) as one, seats.websocket(server) as two:
            for wire, person in zip((one, two), people, strict=True):
                await wire.hello(person.view()["seat"], resolution=0.01)
            first, second = (
                (share["pieces"]) for share in (await one.skip_to("result"))["result"]["allocation"]
            )
            for accept in (False, True):
                await one.send(type="offer", shares={"Player 1": second, "Player 2": first})
                await two.send(type="vote", offer=(await two.skip_to("offered"))["offer"], accept=accept)
                await one.skip_to("settled")
            await one.skip_to("result")

    asyncio.run(swap())
    wait_until(lambda: people[0].beat()["trading"], "the trading")
    assert people[0].beat()["period_seconds_left"] <= 200
    people[0].request("POST", "/trading/end", {"period": 1}).raise_for_status()
    study.skip(100, *people)
    assert people[1].beat()["trading"], "a trade, or one person who has finished, ends nothing"
    if burden:
        people[1].request("POST", "/trading/end", {"period": 1})
    else:
        study.skip(100, *people)
    reach("review", *people)
    assert [person.view()["points"] for person in people] == ["25.0", "25.0"]
    assert [
        (row["seat"][-1], row["accepted"], row["outcome"], row["true_gain"]) for row in study.table("offers")
    ] == [
        ("1", "", "declined", "-0.5"),
        ("2", "0", "declined", "-0.5"),
        ("1", "", "adopted", "-0.5"),
        ("2", "1", "adopted", "-0.5"),
    ]
    assert [(row["trades"], row["agreed"]) for row in study.table("sessions")] == [("1", "1")]
    assert [(row["true_envy"], row["envious"], row["misreports"]) for row in study.table("allocations")] == [
        ("0.5", "1", "0")
    ] * 2


@pytest.mark.parametrize("error", [httpx.ReadTimeout(""), httpx.ReadError("")])
@pytest.mark.usefixtures("simulating_on_the_shared_server")
def test_a_simulation_that_breaks_off_names_a_cause(error, tmp_path, monkeypatch, capsys):
    async def send(self, request, **_):
        error.request = request
        raise error

    monkeypatch.setattr(httpx.AsyncClient, "send", send)
    (path := tmp_path / "study.toml").write_text(source(version=2))
    with pytest.raises((typer.Exit, SystemExit)):
        simulate(path, 1, tmp_path / "out")
    assert re.search(
        r"broke off: POST /api/v1/studies/\w+/entry\s+failed:\s+the\s+\w+", capsys.readouterr().err
    )


def test_pictures_travel_with_the_study_and_its_export(any_server, tmp_path):
    (path := tmp_path / "study.toml").write_text(
        source(version=2, consent="![A cake](<my pictures/cake.png>)")
    )
    start = ("start", path, "--server", any_server.url, "--json")
    assert "cake.png: No such file" in command(*start).stderr
    (tmp_path / "my pictures").mkdir()
    (tmp_path / "my pictures/cake.png").write_bytes(PNG)
    id = json.loads(command(*start).stdout)["id"]
    served = any_server.http.get(f"/api/v1/studies/{id}/pictures", params={"name": "my pictures/cake.png"})
    assert (served.content, served.headers["content-type"]) == (PNG, "image/png")

    study = Study(any_server, consent="![A cake](a/cake.png)")
    assert study.knock(True).json()["state"] == "full"
    statuses = [
        any_server.http.post(
            f"/api/v1/studies/{study.id}/pictures",
            json={"name": "a/cake.png", "data": base64.b64encode(data).decode()},
        ).status_code
        for data in (b"<html>", PNG, PNG, PNG + b"other")
    ]
    assert statuses == [422, 204, 204, 422]
    assert study.knock(True).json()["state"] == "joined"
    assert study.files()["a/cake.png"] == PNG


def test_the_texts_that_are_written_out_can_be_put_back(tmp_path):
    (path := tmp_path / "study.toml").write_text(source(version=2, language="he"))
    assert command("texts", path, "--out", tmp_path / "texts.toml").exit_code == 0
    written = (tmp_path / "texts.toml").read_text(encoding="utf-8")
    design = checks.check(path.read_text() + written.replace("Player {number}", "שחקן {number}"))
    assert tomllib.loads(written)["texts"]["door.agree"] == "I agree to take part"
    assert (words.seat_name(design, 2, bot=False), words.direction(design)) == ("שחקן 2", "rtl")
    assert "name.player" not in words.left_in_english(design)
    assert "door.agree" in words.left_in_english(design)
