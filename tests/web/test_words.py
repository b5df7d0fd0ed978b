"""The pages and the terminal word results and trades alike, and dates follow the language of the words."""

import random
import re

import pytest
from playwright.sync_api import expect

from ripplecut.client.cake import Cake
from ripplecut.server.display.claims import claims
from ripplecut.server.display.terms import Terms
from ripplecut.server.display.trades import effect
from ripplecut.server.division import promises
from tests.studies.lab import Study

SEATS = ["Ana", "Ben", "Cy"]
WEEKS = {"start": "2027-07-03", "end": "2027-08-14", "cells": 6}


def any_case(rng):
    """A cake, its rules and a result, in which every field that chooses a sentence is drawn by itself."""
    pick, cells = lambda *options: rng.choice(options), rng.random() < 0.5
    goals = [name for name in promises.names() if promises.find(name).whole_cells == cells]
    met = pick(True, False)
    certificate = {
        "promise": pick(*goals),
        "met": met,
        "gap": pick(0, 0.0123) if met else pick(None, 0.3, 1),
        "uncertainty": pick(0, 0.01),
        "assumes_mlrp": pick(True, False),
        "proportional": pick(True, False, None),
        "least": pick(None, 0, 0.29),
        "stand_ins": pick([], [], ["Cy"]),
        "envy": pick("none", "within-one-cell", "more", None),
        "envious": pick([], ["Ana", "Ben"]),
        "short": pick([], ["Ben"]),
        "best_possible": pick(True, False),
    }
    cuts = pick([0, 2, 4, 6], [0, 1, 2, 6], [0, 2, 4, 5])
    result = {
        "allocation": [
            {"seat": name, "pieces": [[cuts[k] / 6, cuts[k + 1] / 6]]} for k, name in enumerate(SEATS)
        ],
        "unallocated": [[5 / 6, 1]] * (cuts[-1] == 5),
        "certificate": certificate,
        "precision": 0.02,
        "left": pick([], [], ["Dee"]),
        "revision": pick(0, 0, 1),
        "rules": pick([], [{"kept": True}], [{"kept": False}]),
        "notices": pick([], [], ["Something is missed."]),
    }
    rules = {
        "burden": pick(True, False),
        "entitlements": pick({}, {"Ana": 2, "Ben": 1, "Cy": 1}),
        "unanswered": pick("leave-out", "neutral"),
        "rules": pick([], [], [{"rule": "away"}]),
    }
    return WEEKS if cells else {}, rules, result


def test_the_pages_and_the_terminal_choose_the_same_sentences(server, visit):
    rng = random.Random(1)
    cases = [
        (*any_case(rng), rng.choice([None, 0, 0.03, -0.2, 0.35, (-0.1, 0.2), (0.1, 0.2)])) for _ in range(600)
    ]
    script = """async ([cases, seats]) => {
        const { cakeOf } = await import("/static/cake/cake.js");
        const { claims } = await import("/static/result/claims.js");
        const { gainLine } = await import("/static/trade/deal.js");
        return cases.map(([settings, rules, result, gain]) => {
            const cake = cakeOf(settings);
            const box = claims(result, cake, { rules, seats, inPoints: true });
            const trade = gainLine(gain, cake.grid, "", rules.burden);
            return [...box.children, trade].map((each) => each.textContent);
        });
    }"""
    shown = visit(f"{server.url}/replay").evaluate(script, [cases, SEATS])

    def plain(lines):
        """Each writes dates and the minus sign in its own way."""
        return [
            re.sub("(?<=^Left to nobody:).*", "", line).replace("\N{MINUS SIGN}", "-").strip()
            for line in lines
        ]

    for (settings, rules, result, gain), on_page in zip(cases, shown, strict=True):
        cake, terms = Cake(**settings), Terms.of(rules)
        heading, lines = claims(result, cake, terms)
        assert plain([heading, *lines, effect(gain, cake, terms)]) == plain(on_page)


@pytest.mark.parametrize(
    ("gain", "burden", "words"),
    [
        (-0.35, False, "Worse for you. Going by your answers, it is like having about 2 weeks fewer."),
        (0.2, False, "Better for you. Going by your answers, it is like having about one week more."),
        (0.2, True, "Better for you. Going by your answers, it is like having about one week fewer."),
        (
            0.05,
            False,
            "Better for you. Going by your answers, the difference is small.",
        ),
    ],
)
def test_a_trade_is_measured_in_what_is_shared(gain, burden, words):
    assert effect(gain, Cake(**WEEKS), Terms(burden=burden)) == words


DATES = """async () => {
    const { cakeOf } = await import("/static/cake/cake.js");
    const { firstWeekday, localMoment } = await import("/static/lib/dates.js");
    const week = cakeOf({ start: "2027-07-01", end: "2027-07-21", cells: 2 }).piece(0, 0.5);
    return [week, localMoment("2027-07-03T18:00Z"), firstWeekday()];
}"""


@pytest.mark.parametrize(
    ("locale", "stay", "clock", "first_weekday"),
    [
        ("de-DE", "Thu 1 to Sat 10 Jul", "18:00", 1),
        ("he-IL", "Thu 1 to Sat 10 Jul", "18:00", 0),
        ("ja-JP", "Thu 1 to Sat 10 Jul", "18:00", 0),
        ("en-US", "Thu Jul 1 to Sat Jul 10", "6:00", 0),
    ],
)
def test_dates_are_in_the_language_of_the_words(server, visit, locale, stay, clock, first_weekday):
    shown = visit(server.url, locale=locale, timezone_id="UTC").evaluate(DATES)
    assert (" ".join(shown[0].replace(",", "").split()), shown[2]) == (stay, first_weekday)
    assert f" {clock}" in shown[1] and "Sat" in shown[1]


def test_dates_are_in_the_language_of_a_study(server, visit):
    study = Study(
        server, version=2, language="he", consent="מסכימים?", texts={"cake.piece": "{from} עד {to}"}
    )
    page = visit(study.join_url, locale="de-DE")
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    stay, moment, _ = page.evaluate(DATES)
    assert "יולי" in stay and not re.search("[A-Za-z]", stay + moment)
