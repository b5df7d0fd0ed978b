"""What people see while they cut with knowledge of the others, and while they trade, in Chromium."""

import re

from playwright.sync_api import expect

from tests.studies.lab import PAIR, Study
from tests.studies.test_bargaining import KEYS, SWAPPED, TRADE, revise, trading
from tests.studies.test_pages import join
from tests.support.browser import PHONE, assert_accessible, button, heading


def page_of(visit, person):
    return visit(f"{person.server.url}/study#{person.token}", **PHONE)


def test_a_trader_sees_points_by_one_measure_in_one_direction(server, visit):
    _, (one, two) = trading(server, SWAPPED, direction="rtl")
    revise(two, [5, 1, 1, 1, 1, 1])
    revise(one, [1, 5, 5, 1, 1, 9])
    page = page_of(visit, one)
    expect(page.locator(".share-worth")).to_contain_text("Worth 50 points to you")
    expect(page.locator(".cell-points li")).to_have_text(["A30", "B25", "C20", "D10", "E10", "F5"])
    button(page, re.compile("^Make an offer")).click()
    cells = [button(page, re.compile(f"^{name}")) for name in "AF"]
    assert [cell.get_attribute("data-sign") for cell in cells] == ["30", "5"]
    assert page.locator(".calendar").first.evaluate("e => getComputedStyle(e).direction") == "ltr"
    for cell in cells:
        cell.click()
    assert_accessible(page)
    button(page, "Send the offer").click()
    expect(page.get_by_text("Your offer is sent. Keep this page open")).to_be_visible()
    button(page_of(visit, two), "Accept the offer").click()
    expect(page.locator(".share-worth")).to_contain_text("Worth 75 points to you")
    # By their answers, trading A back for F would suit both. By the points that are paid, it would not.
    button(page, "Suggest trades").click()
    expect(heading(page, "No trade to suggest")).to_be_visible()


def test_a_control_group_is_not_offered_what_it_cannot_do(server, visit):
    without = ["suggest", "revise", "redivide", "notes"]
    payment = {"per_point": 1, "drawn_periods": 1}
    _, (one, _) = trading(server, treatment=TRADE | {"without": without}, periods=2, payment=payment)
    page = page_of(visit, one)
    expect(page.get_by_text("Period 1 of 2 · one period is drawn for pay")).to_be_visible()
    expect(button(page, re.compile("^Make an offer"))).to_be_visible()
    expect(button(page, re.compile("Suggest|Divide again|My plans"))).to_have_count(0)
    button(page, re.compile("^Make an offer")).click()
    expect(button(page, "Send the offer")).to_be_visible()
    expect(page.get_by_role("textbox")).to_have_count(0)


def test_the_knife_shows_in_the_others_picture_and_a_move_is_final_with_its_round(server, visit):
    knives = PAIR | {"protocol": "dubins-spanier", "group_size": 3, "show_valuations": True}
    tastes = {"listed": KEYS["valuations"]["listed"][:1]}
    study = Study(server, version=3, treatments=[knives], cake={"end": 600, "unit": "px"}, valuations=tastes)
    pages = [join(visit, study.join_url) for _ in range(3)]
    for page in pages:
        button(page, "Start").click()
    first = pages[0]
    for page, pixel in zip(pages, (100, 200, 300), strict=True):
        page.get_by_label("Knife (px)").fill(str(pixel))
        if page is first:
            expect(page.locator(".knife-marks span")).to_have_text(["30", "70"] * 2)
        else:
            expect(button(first, re.compile("Take back"))).to_be_visible()
        button(page, "Cut here").click()
    # It has won the first piece, so no later question tells it that the round is over.
    expect(button(first, re.compile("Take back"))).to_have_count(0)
    expect(first.get_by_text("You cut at 100 px")).to_be_visible()
