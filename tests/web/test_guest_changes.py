"""A schedule over time, as guests meet it on a small phone: the past, cover, re-plans and the next period."""

import re
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.web import guest
from tests.web.host import pick_name
from tests.web.test_calendar import bot
from tests.web.test_guest_rules import nights
from tests.web.test_results import download

NAMES = ["Ana", "Ben", "Cleo"]


def create_group(server, seats, **settings):
    body = {"title": "Ours", "seats": seats, "negotiate": True, "sealed": "always", **settings}
    return server.http.post("/api/v1/groups", json=body).raise_for_status().json()


def rota(server, visit, present, cake=None, **settings):
    """Nine nights that go round Ana, Ben and Cleo, who answered in a poll. With the pages of `present`."""
    seats = [
        bot(name, *(1 if k == own else 2 for k in [0, 1, 2] * 3)) | {"polled": True}
        for own, name in enumerate(NAMES)
    ]
    rules = [{"rule": "even", "name": "All"}]
    group = create_group(server, seats, cake=cake or nights(9), burden=True, rules=rules, **settings)
    pages = [pick_name(visit(group["group_url"], timezone_id="UTC", **PHONE), name) for name in present]
    assert guest.owners(pages[0]) == NAMES * 3
    return group, *pages


def test_the_past_is_shown_as_past_and_an_offer_that_moves_it_says_so(server, visit):
    # Cells start twelve hours from now by the time of day, so that none begins or ends during the test.
    start = datetime.now(UTC).replace(tzinfo=None, minute=0, second=0, microsecond=0) - timedelta(3.5)
    cake = {
        "start": start.isoformat(),
        "end": (start + timedelta(9)).isoformat(),
        "cells": 9,
        "timezone": "UTC",
    }
    group, ana, ben = rota(server, visit, NAMES[:2], cake)
    expect(ana.get_by_text("Already past (1)")).to_be_visible()
    expect(ana.locator(".printed .cell.past")).to_have_count(3)
    guest.offer(ana, give=[6], take=[1])
    expect(ben.locator(".offer .gain")).to_have_text(
        re.compile(r"^This moves what has already begun or is past.*have 3 \w+ still to come, instead of 2")
    )
    expect(ben).to_have_title(re.compile("^● Ana has made you an offer · Ours"))
    message = ana.get_by_role("textbox", name="A message about your offer").input_value()
    assert re.fullmatch(rf"Ours: I have offered a trade to Ben\. .* {re.escape(group['group_url'])}", message)
    assert_accessible(ana)
    guest.accept_offer(ben)
    expect(ben).to_have_title(re.compile("^Ours"))
    expect(ana.get_by_text("This moved dates that had already begun.")).to_be_visible()


def test_a_session_without_cover_does_not_offer_it(server, visit):
    _, ana = rota(server, visit, NAMES[:1], without=["cover"])
    expect(button(ana, re.compile("^Make an offer"))).to_be_visible()
    expect(button(ana, re.compile("^Find someone to take over"))).to_have_count(0)


def test_lost_nights_are_put_up_for_anyone_and_a_replan_is_an_offer(server, visit):
    group, ana, ben, cleo = rota(server, visit, NAMES)
    guest.press(ana, button(ana, re.compile("^My plans changed")))
    guest.rate(ana, {"Cannot": [3, 6]})
    guest.check_and_send(ana)
    guest.press(ana, button(ana, "Close"))
    guest.start_offer(ana, give=[3], take=[1])
    expect(ana.locator(".brief")).to_contain_text("It frees you of 1 of the 2 nights that you cannot do.")
    button(ana, "Back").tap()

    button(ana, re.compile("^Find someone to take over")).first.tap()
    assert [box.is_checked() for box in ana.get_by_role("checkbox").all()] == [False, True, True]
    assert_accessible(ana)
    button(ana, "Ask the group").tap()
    for page in (ben, cleo):
        expect(heading(page, "Ana is looking for someone to take over")).to_have_count(2)
    expect(ana.get_by_text("It is still yours. Asked: Ben and Cleo.")).to_have_count(2)
    button(ben, "I’ll take it").first.tap()
    expect(heading(cleo, "Ana is looking")).to_have_count(1)
    button(cleo, "I’ll take it").tap()
    expect(ana.locator(".yours li")).to_have_count(1)
    assert guest.owners(ana)[::3] == ["Ana", "Ben", "Cleo"]

    change = {"rules": [{"rule": "fixed", "seats": ["Ana"], "cells": [1]}], "note": "Ben is ill"}
    server.as_host("POST", group, "/replan", json=change).raise_for_status()
    expect(ana.locator(".offer")).to_contain_text(
        re.compile(r"^The host proposes a change.*“Ben is ill”.*You get from Ben.*Tue\s8\sJan")
    )
    assert guest.owners(cleo)[1] == "Ben"
    for page in (ana, ben):
        guest.accept_offer(page)
    expect(
        cleo.get_by_text("The host has changed the schedule. Your own share is as it was.")
    ).to_be_visible()
    assert guest.owners(cleo)[1] == "Ana"


def test_an_open_page_follows_a_replan_that_closes_a_night_and_gives_leave(server, visit):
    group, ana = rota(server, visit, ["Ana"], host_decides=True)
    rules = [{"rule": "closed", "cells": [4]}, {"rule": "away", "seats": ["Ana"], "cells": [6]}]
    guest.press(ana, button(ana, re.compile("^My plans changed")))
    guest.rate(ana, {"Really not": [8]})
    server.as_host("POST", group, "/replan", json={"rules": rules}).raise_for_status()
    expect(guest.calendar(ana)).to_contain_text("You are away")
    said = [name.rpartition(": ")[2] for name in guest.cell_names(ana)]
    assert said[4::2] == ["Closed", "You are away", "Really not"]


def test_a_replan_on_offer_shows_what_it_closes_as_closed(server, visit):
    group, ana = rota(server, visit, ["Ana"])
    change = {"rules": [{"rule": "closed", "cells": [3]}]}
    server.as_host("POST", group, "/replan", json=change).raise_for_status()
    expect(ana.locator(".offer .cell").nth(3)).to_have_attribute("title", re.compile(": Closed$"))


def test_a_hidden_tab_tells_of_the_result_and_one_trade_frees_all_lost_nights(server, visit):
    rules = [{"rule": "even", "name": "All"}]
    seats = [{"name": "Ana"}, bot("Ben"), bot("Cleo"), {"name": "Dev"}]
    group = create_group(server, seats, cake=nights(12), burden=True, rules=rules, unanswered="neutral")
    ana = visit(group["group_url"], **PHONE)
    expect(ana.get_by_text("If you do not answer you still get your share")).to_be_visible()
    guest.check_and_send(pick_name(ana, "Ana"))
    hide = """hidden => {
        Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
    }"""
    ana.evaluate(hide, True)
    server.as_host("POST", group, "/close").raise_for_status()
    expect(ana).to_have_title(re.compile("^● The result is ready · Ours"))
    ana.evaluate(hide, False)
    expect(ana).to_have_title(re.compile("^Ours"))
    expect(ana.locator(".claims")).to_contain_text("No answer came from Dev")

    lost = [night for night, name in enumerate(guest.owners(ana)) if name == "Ana"][:2]
    guest.press(ana, button(ana, re.compile("^My plans changed")))
    guest.rate(ana, {"Cannot": lost})
    guest.check_and_send(ana)
    expect(ana.locator(".gain").first).to_contain_text("It frees you of all 2 nights that you cannot do.")


def test_a_joiner_picks_their_name_and_a_leaver_is_told(server, visit):
    group, cleo = rota(server, visit, ["Cleo"], host_decides=True, unanswered="neutral")
    newcomer = visit(group["group_url"], **PHONE)
    expect(heading(newcomer, "Who gets what")).to_be_visible()
    change = {"from": 3, "leaves": ["Cleo"], "joins": [{"name": "Zoe"}]}
    server.as_host("POST", group, "/replan", json=change).raise_for_status()
    expect(cleo.get_by_role("list", name="Who has agreed")).to_contain_text(re.compile("Cleo.*Has left.*Zoe"))
    assert guest.owners(cleo) == [*NAMES, *["Ana", "Ben", "Zoe"] * 2]
    cleo.reload()
    expect(cleo.locator(".offer")).to_contain_text(
        re.compile("changed your dates.*Cleo leaves.*You give Zoe")
    )
    assert_accessible(cleo)
    button(cleo, "I have seen this").tap()
    expect(cleo.locator(".offer")).to_have_count(0)
    expect(button(cleo, "I accept")).to_have_count(0)
    zoe = pick_name(newcomer, "Zoe")
    expect(heading(zoe, "You have not marked any nights")).to_be_visible()
    button(zoe, "Mark my nights").tap()
    assert guest.cell_names(zoe)[2].endswith("You are away")
    guest.check_and_send(zoe)
    expect(heading(zoe, "You have not marked any nights")).to_have_count(0)


def test_a_link_carries_on_into_the_next_year_and_says_who_is_owed(server, visit):
    summer = {"start": "2047-07-06", "end": "2047-08-03", "cells": 4}
    rules = [{"rule": "even", "name": "Peak weeks", "cells": [2]}, {"rule": "even", "name": "All"}]
    group = create_group(server, [{"name": "Ana"}, bot("Ben", 1, 1, 9, 1)], cake=summer, rules=rules)
    ana = pick_name(visit(group["group_url"], **PHONE), "Ana")
    button(ana, "Check and send").tap()
    expect(ana.get_by_text("Neither the others nor the host are shown your answers")).to_be_visible()
    button(ana, "Send my answers").tap()
    assert guest.owners(ana)[2] == "Ben"
    ana.get_by_label("A reminder in my calendar").select_option(label="A day before")
    assert re.search(rb"TRIGGER[^:]*:-P(1D|T24H|T1440M)", download(ana, "Add to my calendar"))
    ana.get_by_text("Checking the division").tap()
    assert server.as_host("GET", group, "/transcript").status_code == 409
    button(ana, "Open my answers if everyone does").tap()
    expect(ana.get_by_text("so the host can read them")).to_be_visible()
    assert server.transcript(group)

    server.as_host("POST", group, "/next", json={}).raise_for_status()
    ana.reload()
    ana.get_by_role("link", name="Go to the next period").tap()
    expect(ana.get_by_role("region", name="Before you answer")).to_contain_text(
        re.compile("Peak weeks: .*Ana")
    )
    assert_accessible(ana)
    ana.goto(group["group_url"])
    ana.get_by_role("link", name="Continue as Ana").tap()
    guest.check_and_send(ana)
    assert guest.owners(ana)[2] == "Ana"
    expect(heading(ana, "Carried over from before")).to_be_visible()
    ana.get_by_role("link", name="From 6 Jul 2047").tap()
    expect(ana.get_by_text("The next period has been divided.")).to_be_visible()
    assert guest.owners(ana)[2] == "Ben"
