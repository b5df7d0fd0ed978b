"""A replay's chapters, held to the run that true valuations give."""

import json
import re
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

from ripplecut.server import Cut, Division, Protocol, replay, solve
from ripplecut.server.display.replay import explained
from ripplecut.server.division import protocols
from tests.support import truth
from tests.support.rotas import ILL, days_from, replan, rota, schedule
from tests.support.transcripts import rechained
from tests.support.visits import seated

TESTS = Path(__file__).parents[1]
STORED = sorted([*TESTS.glob("released/**/transcripts/*.jsonl"), *TESTS.glob("sessions/transcripts/*.jsonl")])
PAPER = {"Steep": truth.polynomial(0, 0, 3), "Flat": truth.polynomial(1), "Gentle": truth.polynomial(0.5, 1)}
RELEASED = {"North": truth.exponential(-1.5), "West": truth.exponential(2), "South": truth.exponential(0.3)}
"""The valuations that the first release's transcript of each protocol was played from."""


def chapters(transcript):
    told = explained(transcript)
    assert told.verified, told.message
    return {chapter.title: chapter.scenes for chapter in told.chapters}


def events(transcript):
    return [json.loads(line) for line in transcript.splitlines()]


def groups():
    yield PAPER
    for seed in range(3):
        means = np.random.default_rng(seed).random(3 + seed)
        yield {f"p{k}": truth.gaussian(mean, 0.3) for k, mean in enumerate(means)}


def in_order(tastes):
    return sorted(tastes, key=lambda name: tastes[name].eval(0.5, 1))


def assert_true(scenes, tastes):
    for scene in scenes:
        for mark in (
            *(scene.pieces or ()),
            *scene.compared,
            *(line.mark for line in scene.lines if line.mark),
        ):
            if mark.value is not None:
                assert mark.value == pytest.approx(tastes[mark.seat].eval(mark.start, mark.end), abs=1e-9)


@pytest.mark.parametrize("path", STORED, ids=lambda path: str(path.relative_to(TESTS)))
def test_a_stored_transcript_holds_as_without_notes_and_tells_each_answer_once(path):
    data = path.read_bytes()
    told = explained(data)
    if path.stem == "forged":
        assert not told.verified
        assert max(scene.until for chapter in told.chapters for scene in chapter.scenes) < told.bad_event
        return
    plain = replay(data)
    assert (told.verified, told.digest, told.steps) == (True, plain.digest, plain.steps)
    scenes = [scene for chapter in told.chapters for scene in chapter.scenes if scene.label != "Against MLRP"]
    assert not [
        scene.words for scene in scenes if "{" in scene.words + scene.label or "faulty" in scene.label
    ]
    answers = sorted(line.seq for scene in scenes for line in scene.lines if line.mark)
    assert answers == [event["seq"] for event in plain.events if event["type"] == "answer"]


@pytest.mark.parametrize(
    ("protocol", "titles"),
    [
        ("ripple", ["The order", "The ripple"]),
        ("moving-knife", ["The order", "The moving knife"]),
        ("envy-free", ["The proposals"]),
    ],
)
def test_the_first_releases_transcripts_are_told_as_their_true_run(protocol, titles):
    data = (TESTS / f"sessions/transcripts/{protocol}.jsonl").read_bytes()
    told, result = chapters(data), events(data)[-1]["result"]
    assert list(told) == ["The seats", *titles, "The audit", "The certificate"]
    assert_true([scene for scenes in told.values() for scene in scenes], RELEASED)
    check = {"ripple": check_ripple, "moving-knife": check_knife, "envy-free": check_proposals}[protocol]
    check(told, RELEASED, result)


def check_ripple(told, tastes, result):
    order = in_order(tastes)
    assert told["The order"][-1].order == order
    low, high = 0.0, 1.0
    for scene in told["The ripple"]:
        points = [0.0, (low + high) / 2]
        for name in order[:-1]:
            points.append(tastes[name].cut(points[-1], tastes[name].eval(*points[-2:])))
        assert scene.span == (low, high)
        assert [mark.seat for mark in scene.pieces] == order[: len(scene.pieces)]
        assert [mark.end for mark in scene.pieces] == pytest.approx(points[1 : len(scene.pieces) + 1])
        if scene is not told["The ripple"][-1]:
            assert scene.label.endswith("falls short" if points[-1] < 1 else "overshoots")
            low, high = (points[1], high) if points[-1] < 1 else (low, points[1])
    assert scene.label == f"Trial {len(told['The ripple'])} lands"
    assert {mark.seat: mark.start for mark in scene.pieces} == starts(result)


def check_knife(told, tastes, result):
    order, lasted = in_order(tastes), None
    assert told["The order"][-1].order == order
    for scene in told["The moving knife"]:
        target, points = scene.pieces[0].value, [0.0]
        for name in order[:-1]:
            points.append(tastes[name].cut(points[-1], target))
        assert [mark.start for mark in scene.pieces] == pytest.approx(points)
        assert float(scene.label.partition("%")[0]) == pytest.approx(100 * target, abs=0.006)
        if abs(spare := tastes[order[-1]].eval(points[-1], 1) - target) > result["precision"]:
            assert scene.label.endswith("lasted" if spare > 0 else "ran out")
        lasted = scene if scene.label.endswith("lasted") else lasted
    assert {mark.seat: mark.start for mark in lasted.pieces} == starts(result)


def check_proposals(told, tastes, result):
    _, *proposals = told["The proposals"]
    for scene in proposals:
        envy = max(
            tastes[own.seat].eval(other.start, other.end) - tastes[own.seat].eval(own.start, own.end)
            for own, other in permutations(scene.pieces, 2)
        )
        said = 0.0 if "no envy" in scene.label else float(scene.label.split()[-1].rstrip("%")) / 100
        slack = 0.05 * said + 1e-9  # it is given to two digits at least
        assert "at least" in scene.label or envy <= said + slack
        assert "at most" in scene.label or max(envy, 0) >= said - slack
    assert {mark.seat: mark.start for mark in proposals[-1].pieces} == starts(result)


def starts(result):
    return {share["seat"]: share["pieces"][0][0] for share in result["allocation"]}


@pytest.mark.parametrize("tastes", list(groups()))
@pytest.mark.parametrize(
    ("protocol", "check"),
    [("ripple", check_ripple), ("moving-knife", check_knife), ("envy-free", check_proposals)],
)
def test_other_valuations_are_told_as_their_true_run(protocol, check, tastes):
    solved = solve(tastes, protocol=protocol, precision=1e-4)
    told = chapters(solved.transcript)
    assert_true([scene for scenes in told.values() for scene in scenes], tastes)
    check(told, tastes, solved.result)


@pytest.mark.parametrize("seed", range(4))
def test_the_answers_that_are_shown_against_mlrp_rule_it_out_by_themselves(seed):
    rng = np.random.default_rng(seed)
    tastes = {
        "Ends": truth.steps(rng.uniform([5, 1, 1, 1, 5], [6, 2, 2, 2, 6])),
        "Middle": truth.gaussian(rng.uniform(0.4, 0.6), 0.15),
    }
    solved = solve(tastes, protocol="envy-free")
    assert solved.result["certificate"]["mlrp"] == "violated"
    scene = chapters(solved.transcript)["The certificate"][-1]
    assert (scene.label, len(scene.lines) <= 6) == ("Against MLRP", True)
    known = {name: {0.0: 0.0, 1.0: 1.0} for name in tastes}
    for mark in scene.compared * len(scene.compared):
        levels = known[mark.seat]
        if mark.start in levels:
            levels[mark.end] = levels[mark.start] + mark.value
        elif mark.end in levels:
            levels[mark.start] = levels[mark.end] - mark.value

    def bounds(name, x):
        levels = known[name].items()
        return max(y for at, y in levels if at <= x + 1e-4), min(y for at, y in levels if at >= x - 1e-4)

    claims = re.findall(
        r"(\w+) cannot come before (\w+).*? on (\S+) to (\S+) than on (\S+)", "\n".join(scene.remarks)
    )
    assert {claim[:2] for claim in claims} == set(permutations(tastes))
    for keener, other, *points in claims:
        y, z, x = map(float, points)
        # The values that the answers allow and that are least in the claim's favour.
        a = bounds(other, x)[1], bounds(other, y)[0], bounds(other, z)[1]
        b = bounds(keener, x)[0], bounds(keener, y)[1], bounds(keener, z)[0]
        assert (b[2] - b[1]) * (a[1] - a[0]) > (b[1] - b[0]) * (a[2] - a[1])


def test_an_answer_taken_back_tells_again_only_what_changes():
    told = explained((TESTS / "released/transcripts/retraction-after-round.jsonl").read_bytes()).chapters
    labels = [scene.label for chapter in told for scene in chapter.scenes]
    assert [chapter.title for chapter in told][1:4] == ["The proposals", "Starting again", "The proposals"]
    assert (labels.count("A sketch"), labels.count("A new course")) == (1, 1)
    assert sum("takes back" in line.words for c in told for scene in c.scenes for line in scene.lines) == 1


def test_a_protocol_that_is_not_installed_is_told_round_by_round():
    header, *rest = events(solve(PAPER, protocol="ripple", precision=0.01).transcript)
    told = chapters("\n".join(rechained([header | {"protocol_version": 99}, *rest])).encode())
    rounds = [f"Round {event['round']}" for event in rest if event["type"] == "ask" and "audit" not in event]
    assert [scene.label for scene in told["The questions"]] == rounds


def halves(note):
    def run(seats):
        seats.chapter("Halves")
        mark = (yield from seats.ask([(0, Cut(0, 0.5))]))[0]
        note(seats, mark)
        return Division.connected([0, 1], [mark])

    return replace(protocols.find("cut-and-choose"), name="halves", run=run, options={}, check=None)


def told_by(plugin: Protocol, monkeypatch):
    monkeypatch.setattr(protocols, "_plugged_in", lambda: [plugin])
    tastes = {"{1} <b>": "uniform", "Bo": "uniform"}
    return chapters(solve(tastes, protocol="halves", cake={"end": 8, "unit": "m"}).transcript)


def test_a_plugin_writes_notes_and_names_stay_text(monkeypatch):
    def note(seats, x):
        seats.note("{0:seat} has {1:piece}, worth {2:value}.", 0, (0, x), 0.5, pieces=[(0, 0, x)])

    (scene,) = told_by(halves(note), monkeypatch)["Halves"]
    assert (scene.words, scene.pieces[0].value) == ("{1} <b> has 0 to 4 m, worth 50%.", 0.5)


def test_faults_in_notes_leave_a_transcript_holding(monkeypatch):
    (scene,) = told_by(halves(lambda seats, x: seats.note("{3:seat}")), monkeypatch)["Halves"]
    assert scene.label == "A faulty note"
    raising = halves(lambda seats, x: seats.note("", pieces=[(7, 0, x)]))
    assert [scene.label for scene in told_by(raising, monkeypatch)["The questions"]] == ["Round 1"]


def test_live_play_works_out_no_notes(monkeypatch):
    monkeypatch.setattr("ripplecut.server.division.protocol.Note", None)
    for protocol in ("ripple", "moving-knife", "envy-free"):
        assert solve(PAPER, protocol=protocol).result["certificate"]["met"]


async def test_a_rota_is_told_through_a_replan_and_cover(server):
    session = await rota(server, cake=days_from(-2), host_decides=True)
    changed = replan(server, session, ILL | {"joins": [{"name": "p3"}], "note": "flu"})
    async with seated(server, session["seats"][1]) as giver, seated(server, session["seats"][2]) as taker:
        night = schedule(server, session).rindex("1")
        await giver.send(type="cover", places=[night])
        await taker.send(type="vote", offer=(await taker.skip_to("offered"))["offer"], accept=True)
        await taker.skip_to("result")
    scenes = chapters(server.transcript(session))["Afterwards"]
    first, revised, put_up, taken, last = scenes
    assert re.fullmatch(r'The host re-plans from .*, as offer 1 \("flu"\)\.', first.words)
    assert {"p3 joins.", *changed["sentences"], "Offer 1 is adopted."} < set(first.remarks)
    assert "3 of the cells have begun" in first.lines[0].words
    gained = {
        (mark.seat, k) for mark in first.compared for k in range(round(12 * mark.start), round(12 * mark.end))
    }
    assert gained == {(change["after"], change["cell"]) for change in changed["changes"]}
    assert (revised.label, last.label, put_up.words[:10]) == ("Revision 1", "Revision 2", "p1 puts up")
    assert taken.remarks[0].startswith("p1 gives p2")


def test_the_certificate_leads_with_what_is_uncovered():
    tastes, rules = {name: [1, 2, 3] for name in "AB"}, [{"rule": "even"}]
    solved = solve(tastes, cannot={"A": [1], "B": [1]}, cake={"cells": 3}, rules=rules, burden=True)
    assert chapters(solved.transcript)["The certificate"][0].words == solved.result["notices"][0]
