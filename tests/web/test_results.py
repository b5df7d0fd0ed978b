"""The result says no more than its certificate, and users' text stays text wherever it goes."""

import csv
import io
import math
import re
from datetime import datetime, timedelta
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.support import truth
from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.web.person import BOT, FIELD, cutter, join_by_hand, join_with_digits, knife, play_by_hand, send

TITLE = '</title><script>alert(1)</script> "a;b,c" \\n ' + "Wé🍰" * 45
NAMES = ["=HYPERLINK(1);@x", "<img src=x onerror=alert(1)>", "__proto__", "\u202eדנה", "{name}" + "W" * 58]


def claims_after_drawing(server, visit, digits, bot, **settings):
    session = server.create([{"name": "Ana"}, BOT | {"bot": {"valuation": bot}}], **settings)
    return join_with_digits(visit(session["seats"][0]["join_url"]), digits).locator(".claims")


def test_an_optimum_says_that_it_rests_on_an_assumption(server, visit):
    claims = claims_after_drawing(server, visit, "5" * 20, "linear:slope=1", protocol="utilitarian")
    expect(claims).to_contain_text(re.compile("^Goal met.*, if one assumption holds"))
    expect(claims).to_contain_text("No answer contradicts that, but answers cannot prove it")


def test_an_optimum_that_cannot_be_proved_says_what_everyone_gets(server, visit):
    seats = [{"name": "Ana"}, BOT | {"bot": {"valuation": "normal:mean=0.5,sd=0.2"}}]
    session = server.create(seats, protocol="nash")
    page = join_with_digits(visit(session["seats"][0]["join_url"]), "9" * 6 + "1" * 8 + "9" * 6)
    expect(page.locator(".claims")).to_contain_text("cannot show that no other division does even better")
    values = server.state(session)["result"]["certificate"]["values"]
    least = math.floor(100 * min(values[name][name] for name in values))
    for each in (page, visit(session["host_url"])):
        expect(heading(each, f"Everyone gets at least {least} of their 100 points")).to_be_visible()
        assert not re.search(r"MLRP|\bgap\b|\bbound\b|not met", each.locator("main").inner_text())
        each.get_by_text("Details").click()
        expect(each.get_by_text("needs tastes that line up in order")).to_be_visible()
        expect(each.get_by_text("MLRP")).to_have_count(0)


def test_rounding_is_owned_up_to(server, visit):
    page = join_by_hand(visit(cutter(server, audit=True)[1]))
    play_by_hand(page, truth.steps([2, 1]))
    expect(page.locator(".claims")).to_contain_text(
        "Answers were rounded, so in truth it could miss the goal"
    )


@pytest.mark.parametrize(
    ("policy", "words"),
    [
        ("stand-in", ["The goal could not be confirmed", "A bot stood in for Ana", "partly its guesses"]),
        ("restart-without", ["This was divided without Ana", "None: this was divided without you"]),
        ("fail", ["This division could not be finished", "Ana did not answer"]),
    ],
)
def test_running_out_of_time(server, visit, policy, words):
    page = join_by_hand(visit(cutter(server, answer_timeout=0.2, on_timeout=policy)[1]))
    for each in words:
        expect(page.locator("main")).to_contain_text(each)
    if policy == "stand-in":
        rows = csv.DictReader(io.StringIO(download(page, "CSV").decode("utf-8-sig")))
        assert [row["share_value_to_you"] for row in rows] == ["", ""]


def download(page, label):
    with page.expect_download() as started:
        button(page, re.compile(label)).click()
    assert re.fullmatch(r"[\w-]{1,60}\.\w+", started.value.suggested_filename)
    return started.value.path().read_bytes()


def test_hostile_names_stay_text_on_pages_and_in_files(server, visit):
    seats = [{"name": NAMES[0]}, *({"name": name, "bot": {"valuation": "uniform"}} for name in NAMES[1:])]
    days = {"start": "2027-07-05", "end": "2027-08-02"}
    session = server.create(seats, title=TITLE, cake=days, protocol="dubins-spanier")
    page = join_with_digits(visit(session["seats"][0]["join_url"], timezone_id="Asia/Tokyo", **PHONE), "19")
    expect(heading(page, "Your piece")).to_be_visible()
    shares = sorted(server.state(session)["result"]["allocation"], key=lambda share: share["pieces"])
    ends = [datetime(2027, 7, 5) + timedelta(seconds=round(28 * 86400 * s["pieces"][0][1])) for s in shares]
    shown = [share["seat"].replace("\u202eדנה", "\u2068דנה\u2069") for share in shares]

    rows = list(csv.DictReader(io.StringIO(download(page, "CSV").decode("utf-8-sig"))))
    assert [row["name"] for row in rows] == ["'=HYPERLINK(1);'@x", *(share["seat"] for share in shares[1:])]
    assert [datetime.fromisoformat(row["end"]) for row in rows] == ends
    assert all(len(row["share_value_to_you"]) <= len("0.") + 12 for row in rows)

    picture = ElementTree.fromstring(download(page, "SVG"))
    assert {element.tag.split("}")[1] for element in picture.iter()} == {"svg", "title", "rect", "text"}
    assert picture[0].text == TITLE
    assert f"{NAMES[1]}: " in "".join(picture.itertext())

    for link in (page.url, session["host_url"], session["host_url"].replace("/host#", "/replay#")):
        page.goto(link)
        expect(page.get_by_role("heading", level=1)).to_contain_text(TITLE)
        expect(page.locator(".shares strong")).to_contain_text(shown)
        expect(page.locator("main img, main script")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_every_screen_is_accessible_on_a_small_phone(server, visit):
    def check(page, ready):
        expect(ready).to_be_visible()
        assert_accessible(page)

    host = visit(server.url, **PHONE)
    host.get_by_label("Divide live").check()
    host.get_by_text("Advanced").click()
    button(host, "Create and invite").click()
    check(host, host.get_by_text("Say where it starts"))

    seats = [{"name": "Ana"}, {"name": "Ben"}, BOT]
    session = server.create(seats, protocol="selfridge-conway", cake=FIELD, answer_timeout=3600)
    host.goto(session["host_url"])
    button(host, "Make a new link").first.click()
    check(host, host.get_by_role("dialog"))
    button(host.get_by_role("dialog"), "Make a new link").click()
    button(host, "QR code").click()
    check(host, host.get_by_role("img", name="QR code"))

    ana = visit(host.get_by_role("textbox", name="Link for Ana").input_value(), beside=host)
    check(ana, heading(ana, "Welcome, Ana"))
    button(ana, re.compile("^Draw once")).click()
    check(ana, heading(ana, "Draw what you like"))
    button(ana, "Back").click()
    join_with_digits(ana, "5" * 20)
    ben = join_by_hand(visit(session["seats"][1]["join_url"], beside=host))
    check(ana, ana.get_by_text("Answered for you"))
    expect(ben.get_by_text(re.compile(r"(5\d|60) minutes left"))).to_be_visible()
    check(ben, heading(ben, "Spread 100 points"))
    for box, points in zip(ben.get_by_role("textbox").all(), ("60", "30"), strict=True):
        box.fill(points)
    send(ben)
    knife(ben).press("End")
    button(ben, "Send").click()
    check(ben, ben.get_by_text("That does not fit"))
    play_by_hand(ben, truth.steps([6, 3, 1]))
    check(ben, heading(ben, "Your piece"))
    check(host, heading(host, "Who gets what"))
    host.get_by_role("link", name="Watch the replay").click()
    host.get_by_role("slider").press("End")
    check(host, heading(host, "Verified"))
    host.goto(f"{server.url}/replay")
    check(host, heading(host, "Replay a division"))
