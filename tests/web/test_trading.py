"""Trading after the result, on small phones."""

import re

from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.support.seats import events_of
from tests.web import guest
from tests.web.person import BOT, join_by_hand
from tests.web.proxy import Proxy

JULY = {"start": "2027-07-03", "end": "2027-08-14", "cells": 6}
NAMES = ("Ana", "Ben", "Cleo")


def divided(server, visit, names=NAMES, through=None):
    """Each loves their own two weeks, in the order of the names, and gets them."""
    seats = [{"name": name} for name in names]
    session = server.create(seats, cake=JULY, negotiate=True, balanced=True, title="The house")
    pages = []
    for k, seat in enumerate(session["seats"]):
        page = visit(seat["join_url"].replace(server.url, through or server.url), **PHONE)
        for cell in range(6 * k // len(names), 6 * (k + 1) // len(names)):
            guest.cells(page).nth(cell).tap()
        button(page, "Check and send").tap()
        button(page, "Send my answers").tap()
        pages.append(page)
    for page in pages:
        expect(heading(page, "Your weeks")).to_be_visible()
    return session, *pages


def test_offer_decline_withdraw_accept_agree_and_replay(server, visit):
    session, ana, ben, cleo = divided(server, visit)
    guest.start_offer(ana, give=[1], take=[2])
    # One loved week of 10 for one that is fine at 3, where the six weeks average 32 / 6.
    expect(
        ana.get_by_text("Worse for you. Going by your answers, it is like having about one week fewer.")
    ).to_be_visible()
    assert_accessible(ana)
    button(ana, "Send the offer").tap()
    button(ben, "Decline").tap()
    expect(ana.get_by_text("The offer was declined.")).to_be_visible()
    guest.offer(ana, take=[4])
    expect(heading(cleo, "Ana offers you a trade")).to_be_visible()
    button(ana, "Withdraw the offer").tap()
    expect(heading(cleo, "Ana offers you a trade")).to_have_count(0)

    guest.offer(ana, give=["Sat 10"], take=["Sat 17"], note="<i>A wedding</i>")
    ben.reload()
    card = ben.locator(".offer")
    expect(card).to_contain_text("“<i>A wedding</i>”")
    expect(card.locator(".transfers li")).to_have_text(
        [re.compile(r"You give Ana.*Sat\s17 to Sat\s24\sJul"), re.compile(r"You get from Ana.*Sat\s10 to")]
    )
    assert_accessible(ben)
    expect(cleo.get_by_text("A wedding")).to_have_count(0)
    guest.accept_offer(ben)
    expect(cleo.get_by_text("Ana and Ben traded.")).to_be_visible()
    for page in (ana, ben, cleo):
        expect(heading(page, "1. Ana and Ben, at the request of Ana")).to_be_visible()
        assert guest.owners(page) == ["Ana", "Ben", "Ana", "Ben", "Cleo", "Cleo"]

    cleo.get_by_label("A note for everyone").fill("August is late")
    button(cleo, "I object").tap()
    expect(ana.get_by_role("list", name="Who has agreed").get_by_role("listitem")).to_have_text(
        [re.compile("Ana.*Accepts"), re.compile("Ben.*Accepts"), re.compile("“August is late”Objects")]
    )
    guest.agree(cleo)
    expect(heading(ana, "Everyone has agreed")).to_be_visible()
    expect(ana.get_by_text("August is late")).to_have_count(0)
    assert_accessible(ana)
    server.as_host("POST", session, "/close").raise_for_status()
    expect(heading(ben, "Agreed and closed")).to_be_visible()
    expect(button(ben, re.compile("^Make an offer"))).to_have_count(0)

    replay = visit(session["host_url"].replace("/host#", "/replay#"), **PHONE)
    expect(replay.get_by_text("The outcome: it holds.")).to_be_visible()
    expect(replay.get_by_text("The steps: the protocol asks these questions")).to_be_visible()

    def schedule():
        titles = replay.get_by_role("img", name="The cake at this step").locator(".cell")
        return "".join(titles.evaluate_all("all => all.map(cell => cell.title.split(': ')[1][0])"))

    button(replay, re.compile("Afterwards$")).tap()
    button(replay, "Ben declines offer 1").tap()
    assert schedule() == "AABBCC"
    button(replay, "Revision 1").tap()
    assert schedule() == "ABABCC"
    assert_accessible(replay)
    told = replay.evaluate(
        """() => {
            const scrubber = document.querySelector("[type=range]");
            return Array.from({ length: Number(scrubber.max) + 1 }, (_, step) => {
                scrubber.value = step;
                scrubber.dispatchEvent(new Event("input"));
                return document.querySelector(".caption").textContent;
            });
        }"""
    )
    assert told[-1] == "The host closes it: no more is traded."
    assert "Ana withdraws offer 2." in told and any("Ana gives Ben: Sat" in line for line in told)
    assert not [line for line in told if re.search("undefined|NaN|An event of the kind", line)]


def test_changed_plans_lead_to_suggestions_and_to_dividing_again(server, visit):
    session, ana, ben = divided(server, visit, NAMES[:2])
    button(ana, "Divide again").tap()
    button(ana, "Propose it").tap()
    expect(ana.get_by_text("Dividing again led to no offer")).to_be_visible()
    for page, ratings in ((ben, {"Love it": [0, 5]}), (ana, {"Cannot": [0], "Love it": [5]})):
        guest.press(page, button(page, re.compile("^My plans changed")))
        guest.rate(page, ratings)
        guest.check_and_send(page)
        expect(heading(page, re.compile("Trades that would suit you|No trade to suggest"))).to_be_visible()
    expect(ana.get_by_text("You have 1 week that you cannot do")).to_be_visible()
    expect(ana.get_by_text("It frees you of a week that you cannot do.").first).to_be_visible()
    assert_accessible(ana)
    button(ana, "Offer this to Ben").first.tap()
    expect(ben.locator(".offer .gain")).not_to_contain_text("Worse")
    button(ben, "Decline").tap()
    assert guest.owners(ana) == ["Ana"] * 3 + ["Ben"] * 3

    button(ana, "Divide again").tap()
    button(ana, "Propose it").tap()
    expect(heading(ben, "Ana proposes a new division")).to_be_visible()
    for page in (ben, ana):
        guest.accept_offer(page)
    expect(heading(ben, "Everyone has agreed")).to_be_visible()
    assert guest.owners(ben) == ["Ben", "Ana", "Ana", "Ben", "Ben", "Ana"]
    assert server.state(session)["result"]["revision"] == 1


def test_an_offer_on_a_dead_line_is_made_once_or_not_at_all(server, visit):
    with Proxy(server.port) as proxy:
        session, ana, ben = divided(server, visit, NAMES[:2], through=proxy.url)
        guest.start_offer(ana, give=[0], take=[5])
        proxy.swallow("down")
        button(ana, "Send the offer").tap()
        expect(ana.get_by_text("Sending your offer…")).to_be_visible()
        ben.reload()
        button(ben, "Decline").tap()
        expect(ben.get_by_text("The offer was declined.")).to_be_visible()
        ana.reload()
        expect(ana.get_by_text("The offer was declined.")).to_be_visible()
        assert len(events_of(server.transcript(session), "offer")) == 1

        guest.start_offer(ana, give=[0], take=[5])
        proxy.swallow("up", "down")
        button(ana, "Send the offer").tap()
        link = ana.url
        ana.goto("about:blank")
        laptop = visit(link)
        ben.reload()
        guest.offer(ben, give=[3], take=[1])
        guest.accept_offer(laptop)
        ana.goto(link)
        expect(ana.get_by_text("another trade was made while your offer was waiting")).to_be_visible()
    assert len(events_of(server.transcript(session), "offer")) == 2


def test_dragging_a_cut_to_a_whole_day(server, visit):
    cake = {"start": "2027-07-03", "end": "2027-07-31"}
    seats = [{"name": "Ana"}, BOT | {"bot": {"valuation": "linear:slope=1"}}]
    session = server.create(seats, cake=cake, protocol="cut-and-choose", negotiate=True, audit=False)
    page = join_by_hand(visit(session["seats"][0]["join_url"], **PHONE))
    page.get_by_role("slider").press("Home")
    for _ in range(4):
        page.keyboard.press("PageUp")
    page.keyboard.press("Enter")
    expect(page.locator(".yours")).to_have_text("Sat 3 Jul to Wed 14 Jul, 04:48")
    expect(page.locator(".lead")).to_have_text("11 days 5 hours")
    guest.press(page, button(page, re.compile("^Make an offer")))
    page.get_by_role("slider", name="The cut").press("ArrowLeft")
    expect(page.locator(".readout")).to_have_text("Tue 13 Jul")
    expect(page.locator(".gain")).to_contain_text("Worse for you.")
    assert_accessible(page)
    button(page, "Send the offer").tap()
    page.get_by_role("textbox", name="Points for").fill("45")
    button(page, "Send").tap()
    expect(page.get_by_text("your piece is worth 45 of")).to_be_visible()
    expect(page.get_by_role("textbox", name="Your private link")).to_have_value(page.url)
    assert server.state(session)["result"]["allocation"][0]["pieces"] == [[0, 10 / 28]]

    # New answers may contradict the old ones.
    guest.press(page, button(page, re.compile("^My plans changed")))
    expect(heading(page, "Spread 100 points")).to_be_visible()
    for box in page.get_by_role("textbox", name="Points for").all():
        box.fill("10")
    button(page, "Send").tap()
    expect(heading(page, re.compile("Trades that would suit you|No trade to suggest"))).to_be_visible()
    expect(page.get_by_text("your piece is worth 10 of")).to_be_visible()
