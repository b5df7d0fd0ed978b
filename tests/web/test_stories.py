"""Two groups, from the home page to their calendars: on a phone, by keyboard, by what is on the screen."""

import re
from collections import Counter
from datetime import date, timedelta

from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.support.servers import Server
from tests.support.sharing import events_in
from tests.web import guest
from tests.web.host import choose, describe, invite, pick_name, press, tick, write

SATURDAYS = [date(2027, 7, 3) + timedelta(weeks=k) for k in range(9)]


def calendar_of(page):
    with page.expect_download() as download:
        press(button(page, "Add to my calendar"))
    return events_in(download.value.path().read_bytes())


def days_in(events):
    return [start + timedelta(k) for _, start, end in events for k in range((end - start).days)]


def test_three_owners_share_eight_weeks(tmp_path, visit):
    with Server(tmp_path) as server:
        host = visit(server.url, **PHONE)
        describe(host, "The lake house", "2027-07-03", "2027-08-28", ["Ana", "Ben", "Cleo"])
        tick(host.get_by_label("Some have a bigger share"))
        for number, share in enumerate(("1/2", "1/4", "1/4"), 1):
            write(host, f"Share {number}", share)
        expect(host.get_by_text(re.compile("^8 weeks, from Sat,? 3 Jul.*Sat,? 28 Aug"))).to_be_visible()
        expect(host.get_by_text("Ana gets 4 weeks, Ben gets 2 weeks, Cleo gets 2 weeks.")).to_be_visible()
        assert_accessible(host)
        link = invite(host)
        assert_accessible(host)

        ana = visit(link, **PHONE)
        expect(heading(ana, "Who are you?")).to_be_visible()
        assert_accessible(ana)
        guest.rate(pick_name(ana, "Ana"), {"Love it": [0, 1, 2, 7]})
        assert_accessible(ana)
        guest.check_and_send(ana)
        assert_accessible(ana)
        anas_link = ana.get_by_role("textbox", name="Your private link").input_value()
        ana.close()
        expect(host.get_by_text("1 of 3 has answered. Waiting for Ben and Cleo.")).to_be_visible()

        server.kill()
        server.start()
        ben = pick_name(visit(link, **PHONE), "Ben")
        guest.shortcut(ben, "Cannot", "All July")
        guest.rate(ben, {"Love it": [5, 6]})
        guest.check_and_send(ben)
        # Ben leaves, and comes back by the link in the group chat.
        ben.goto("about:blank")
        cleo = pick_name(visit(link, **PHONE), "Cleo")
        guest.rate(cleo, {"Love it": [3, 4]})
        guest.check_and_send(cleo)
        assert guest.owners(cleo) == ["Ana", "Ana", "Ana", "Cleo", "Cleo", "Ben", "Ben", "Ana"]
        assert_accessible(cleo)

        # Ana is on another device now.
        ana = visit(anas_link, **PHONE)
        press(button(ana, "Subscribe in my calendar"))
        feed = ana.get_by_role("textbox", name="Subscription link").input_value()
        guest.offer(cleo, give=[3], take=[2], note="A wedding")
        expect(ana.get_by_text("A wedding")).to_be_visible()
        assert_accessible(ana)
        guest.accept_offer(ana)
        expect(host.get_by_text("Still to agree: Ben.")).to_be_visible()
        ben.goto(link)
        press(ben.get_by_role("link", name="Continue as Ben"))
        guest.agree(ben)
        expect(host.get_by_text("Everyone has agreed.")).to_be_visible()
        assert_accessible(host)

        stays = [("Ana", 0, 2), ("Cleo", 2, 3), ("Ana", 3, 4), ("Cleo", 4, 5), ("Ben", 5, 7), ("Ana", 7, 8)]
        events = [(f"The lake house: {name}", SATURDAYS[a], SATURDAYS[b]) for name, a, b in stays]
        assert calendar_of(host) == events
        assert calendar_of(ben) == [events[4]]
        assert events_in(server.http.get(feed).content) == [events[0], events[2], events[5]]


def test_four_colleagues_get_seven_nights_each(server, visit):
    host = visit(server.url, **PHONE)
    choose(host, "Rota")
    describe(host, "On call", "2027-03-01", "2027-03-28", ["Dev", "Eli", "Fay", "Gus"])
    expect(host.get_by_label("Everyone gets the same number of nights")).to_be_checked()
    expect(host.get_by_text("That is 7 nights each.")).to_be_visible()
    assert_accessible(host)
    link = invite(host)
    wishes = {
        "Dev": lambda page: guest.shortcut(page, "Rather not", "All weekends"),
        "Eli": lambda page: guest.rate(page, {"Cannot": range(10)}),
        "Fay": lambda page: guest.shortcut(page, "Cannot", "All weekends"),
        "Gus": lambda page: guest.rate(page, {"Rather not": range(21, 28)}),
    }
    for name, wish in wishes.items():
        page = pick_name(visit(link, **PHONE), name)
        wish(page)
        if name == "Gus":
            assert_accessible(page)
        guest.check_and_send(page)

    owners = guest.owners(page)
    assert Counter(owners) == dict.fromkeys(wishes, 7)
    assert "Eli" not in owners[:10]
    assert "Fay" not in owners[4::7] + owners[5::7]  # Friday and Saturday nights
    assert_accessible(page)
    assert days_in(calendar_of(page)) == [date(2027, 3, 1 + k) for k in range(28) if owners[k] == "Gus"]
    expect(host.get_by_role("listitem").filter(has_text="7 nights")).to_have_count(4)
    assert_accessible(host)
