"""Real moves and own words, in Chromium."""

import random
import re
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from ripplecut.server.studies import checks, pay, words
from ripplecut.server.studies.design import Payment
from tests.studies.lab import QUIZ, SOLO, Study, source
from tests.studies.test_pages import join
from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.support.servers import wait_until

PIXELS = {"end": 600, "unit": "px"}
THIRDS = {"name": "thirds", "protocol": "selfridge-conway", "group_size": 3, "bots": 2}
TASTES = [{"family": "steps", "heights": each} for each in ([3, 2, 1], [1, 1, 1], [1, 2, 3])]


def test_a_person_cuts_trims_and_chooses(server, visit):
    """Seats rotate, so the person is the second player, then the first, and then the third."""
    last = THIRDS | {"name": "last", "protocol": "last-diminisher"}
    phases = [{"name": "a", "treatments": ["thirds"]}, {"name": "b", "treatments": ["last"], "periods": 2}]
    keys = {"cake": PIXELS, "valuations": {"listed": TASTES, "keep": True}, "limits": {"division": 3600}}
    study = Study(server, version=2, treatments=[THIRDS, last], phases=phases, **keys)
    page = join(visit, study.join_url)

    def begin(name, move):
        expect(heading(page, f"You are {name}")).to_be_visible()
        button(page, "Start").click()
        expect(heading(page, move)).to_be_visible()

    begin("Player 2", "Trim, or pass")
    expect(page.get_by_text(re.compile("(5.|60) minutes left"))).to_be_visible()  # not the 83 for one answer
    page.get_by_label("Knife (px)").fill("600")
    button(page, "Trim here").click()
    expect(page.get_by_role("alert")).to_contain_text("That trims nothing")
    page.get_by_label("Knife (px)").fill("281")
    expect(page.get_by_text("Trimmed off: 281 to 300 px")).to_be_visible()
    assert_accessible(page)
    button(page, "Trim here").click()

    page.get_by_role("radio", name="300 to 467 px").check()
    assert page.get_by_role("radio").count() == 2
    expect(page.get_by_text("You trimmed at 281 px")).to_be_visible()
    expect(button(page, re.compile("Take back"))).to_have_count(0)
    assert_accessible(page)
    button(page, "Take this piece").click()

    page.get_by_label("Knife 1 (px)").fill("287")
    button(page, "Cut here").click()
    expect(page.get_by_role("alert")).to_have_text("Place each knife first.")
    page.get_by_role("slider", name="Knife 2").press("End")
    button(page, "Knife 2: Move the knife left").click()
    assert_accessible(page)
    button(page, "Cut here").click()
    button(page, "Continue").click()

    begin("Player 1", "Mark a piece")
    assert "33" not in page.locator("form").inner_text(), "a neutral prompt names no value to aim at"
    page.get_by_label("Knife (px)").fill("133")
    button(page, "Cut here").click()
    button(page, "Continue").click()
    begin("Player 3", "Trim, or pass")
    button(page, "Pass").click()
    page.get_by_role("radio").first.check()
    button(page, "Take this piece").click()
    expect(heading(page, "You earned")).to_be_visible()

    mine = [row for row in study.table("queries") if row["player"] == "person"]
    assert [row["kind"] for row in mine] == ["trim", "choose", "mark", "mark", "cut", "trim", "choose"]
    pixels = [600 * float(mine[k]["answer"]) for k in (0, 2, 3, 4)]
    assert pixels == pytest.approx([281, 287, 299, 133])
    assert 600 * float(mine[0]["truthful_answer"]) == pytest.approx(267 / 3)
    assert [float(row["misreport"]) > 0 for row in mine] == [True, False, False, True, False, True, False]


def test_a_study_in_hebrew_shows_no_english_and_keeps_a_draft(server, visit):
    def hebrew(text):
        if isinstance(text, dict):
            return hebrew(text["other"])
        return " ".join(["מילה", *re.findall(r"\{\w+\}", text)])

    keys = {"version": 2, "language": "he", "title": "עוגה", "consent": "מסכימים?", "cake": {"end": 600}}
    keys |= {
        "treatments": [SOLO],
        "payment": {"currency": "₪", "per_point": 1},
        "codes": {"completed": "123"},
    }
    keys["quiz"] = [QUIZ[0] | {"question": "שתיים ועוד שתיים?"}]
    keys["questionnaire"] = [
        {"name": "why", "question": "למה?"},
        {"name": "n", "question": "כמה?", "number": {}},
    ]
    texts = {key: hebrew(text) for key, text in words.english(checks.check(source(**keys))).items()}
    labels = {"door.agree": "כן", "quiz.send": "בדיקה", "table.start": "התחלה", "move.cut.send": "חיתוך"}
    labels |= {"review.send": "המשך", "questions.send": "סיום", "refused.final": "מאוחר מדי"}
    study = Study(server, texts=texts | labels, **keys)
    page = visit(study.join_url, **PHONE)

    def press(key):
        expect(button(page, labels[key])).to_be_visible()
        assert not re.findall("[A-Za-z]+", page.locator("body").inner_text() + page.title())
        button(page, labels[key]).click()

    press("door.agree")
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    expect(page.locator("html")).to_have_attribute("lang", "he")
    page.get_by_label("4", exact=True).check()
    press("quiz.send")
    press("table.start")
    track = page.get_by_role("slider").bounding_box()
    page.touchscreen.tap(track["x"] + track["width"] / 4, track["y"] + 60)
    assert abs(float(page.get_by_role("textbox").input_value()) - 150) <= 3, "it still runs from the left"
    assert_accessible(page)
    press("move.cut.send")
    refusals = page.evaluate(
        """async () => {
            const { api } = await import("/static/lib/api.js");
            const { worded } = await import("/static/lib/text.js");
            return [await api("api/v1/participant").catch((error) => error.message), worded("No.", "final")];
        }"""
    )
    assert refusals == ["מילה", "מאוחר מדי"]
    press("review.send")
    page.get_by_label("למה?").fill("ככה")
    page.get_by_label("כמה?").fill("0")
    page.reload()
    expect(page.get_by_label("למה?")).to_have_value("ככה")
    press("questions.send")
    expect(page.get_by_text("123", exact=True)).to_be_visible()
    assert not re.findall("[A-Za-z]+", page.locator("body").inner_text())
    assert [row["text"] or row["number"] for row in study.table("questionnaire")] == ["ככה", "0"]
    assert "ככה" not in page.evaluate("JSON.stringify(localStorage)")


def test_a_trade_is_shown_and_paid_by_the_induced_valuation_whatever_was_answered(server, visit):
    cells = {"name": "cells", "cake": {"cells": 2}, "negotiate": True, "rotate_seats": False}
    study = Study(server, version=2, treatments=[cells])
    pages = [join(visit, study.join_url) for _ in range(2)]
    for page in pages:
        button(page, "Start").click()
        # Each claims to want the half that is worth 25 points to them.
        wants_left = "Worth 75 points" in page.get_by_text(re.compile("Worth .5 points")).first.inner_text()
        page.get_by_role("textbox").first.fill("10" if wants_left else "90")
        button(page, "Send").click()
    maker, taker = pages
    button(maker, re.compile("^Make an offer")).click()
    for half in ("^0 to 50%", "^50 to 100%"):
        button(maker, re.compile(half)).click()
    expect(maker.get_by_text("Better for you. +50 of your 100 points.")).to_be_visible()
    button(maker, "Send the offer").click()
    expect(taker.get_by_text("Better for you. +50 of your 100 points.")).to_be_visible()
    button(taker, "Accept the offer").click()
    wait_until(lambda: study.table("offers")[0]["outcome"] == "adopted", "the trade")
    for page in pages:
        button(page, "I have finished trading").click()
    for page in pages:
        expect(heading(page, "You earned 75 points")).to_be_visible()


def test_the_pages_and_the_server_agree_on_pay(server, visit):
    page, rng = visit(Study(server).join_url), random.Random(1)
    rates = ["0.015", "0.005", "2.5", "3", "0.00000125", "1E+2"]
    cases = [
        (0.486, "2.5", 0),
        *((rng.randrange(2001) / 2000, rng.choice(rates), rng.randrange(5)) for _ in range(500)),
    ]
    shown = page.evaluate(
        """async (cases) => {
            const { bonusOf, tenthsOf } = await import("/static/study/parts.js");
            return cases.map(([x, per_point, decimals]) => bonusOf(tenthsOf(x), { per_point, decimals }));
        }""",
        [(value, f"{Decimal(rate):f}", decimals) for value, rate, decimals in cases],
    )
    paid = [
        pay.due(
            Payment(per_point=rate, decimals=decimals), "completed", pay.tenths(None, {"value": value})
        ).bonus
        for value, rate, decimals in cases
    ]
    assert shown == [f"{bonus:f}" for bonus in paid]
    assert shown[0] == "122"
