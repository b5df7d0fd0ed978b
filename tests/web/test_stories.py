"""Three groups, from the home page to their calendars: on a phone, by what is on the screen."""

import csv
import re
from collections import Counter
from datetime import date, timedelta
from itertools import pairwise

from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.support.servers import Server
from tests.support.sharing import events_in
from tests.web import guest
from tests.web.host import (
    add_rule,
    answer,
    choose,
    describe,
    invite,
    mark,
    pick_name,
    press,
    sentences,
    tick,
    write,
)
from tests.web.test_results import download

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
        assert re.search("4.*Ana.*2.*Ben and Cleo", sentences(host))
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


def answer_all(visit, link, wishes):
    """Returns the last person's page."""
    page = None
    for name, wish in wishes.items():
        if page:
            page.close()
        page = pick_name(visit(link, **PHONE), name)
        wish(page)
        guest.check_and_send(page)
    return page


def test_seven_engineers_share_a_quarter_of_nights_with_a_backup(server, visit):
    names, posts = ["Ana", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus"], ("Primary", "Backup")
    nights = [date(2027, 1, 4) + timedelta(k) for k in range(91)]
    easter = [nights.index(date(2027, 3, day)) for day in (26, 27, 28, 29)]
    host = visit(server.url, **PHONE)
    choose(host, "Rota")
    describe(host, "On call", "2027-01-04", "2027-04-04", names)
    host.get_by_label("Some work part time").check()
    answer(host, {"People on each night": "2", "Share 1": "0.5"})
    mark(host.get_by_role("group", name="Are there holidays?"), *easter)
    add_rule(host, "Someone is away", {"Who": "Ben", "marks": ["All February"]})
    answer(host, {"A note for the guests": "The pager is in the kitchen."})
    said = sentences(host)
    assert all(words in said for words in ("Holidays", "Weekends", "Backup", "Ben", "Feb", "without a vote"))
    assert "Whoever does not answer still gets their share" in said
    assert_accessible(host)
    link = invite(host)

    wishes = dict.fromkeys(names, lambda page: guest.shortcut(page, "Rather not", "All weekends"))
    wishes["Cleo"] = lambda page: expect(page.get_by_text("The pager is in the kitchen.")).to_be_visible()
    wishes["Dev"] = lambda page: guest.shortcut(page, "Cannot", "All weekends")
    gus = answer_all(visit, link, wishes)

    owners = guest.owners(gus, posts)
    assert owners == guest.owners(host, posts) == guest.owners(visit(link, **PHONE), posts)
    assert all(len({*pair} & {*names}) == 2 for pair in owners)
    assert not any({*tonight} & {*tomorrow} for tonight, tomorrow in pairwise(owners))
    rota = dict(zip(nights, owners, strict=True))
    assert not any("Ben" in pair for night, pair in rota.items() if night.month == 2)
    weekends = Counter(name for night, pair in rota.items() if night.weekday() in (4, 5) for name in pair)
    # Marking nothing costs Cleo no more weekends than those who mind them.
    assert weekends["Dev"] == 0 and weekends["Cleo"] <= min(weekends[name] for name in names[4:]) + 1
    assert max(Counter(name for k in easter for name in owners[k]).values()) <= 2
    total = Counter(name for pair in owners for name in pair)
    shares = dict.fromkeys(names, 1) | {"Ana": 0.5}
    for name, share in shares.items():
        due = 2 * share * (63 / 6.5 + (name != "Ben") * 28 / 5.5)
        assert abs(total[name] - due) < 1, total
    # Everyone is shown whose Cannot it was that made the weekends uneven.
    expect(host.locator(".notices")).to_contain_text("Weekends")
    expect(gus.get_by_role("table", name="Weekends").get_by_role("row", name="Dev")).to_contain_text("26")
    assert sorted(days_in(calendar_of(gus))) == [night for night, pair in rota.items() if "Gus" in pair]


def test_four_families_share_may_to_september(server, visit):
    names, best, closed, promised = ["Berg", "Costa", "Diaz", "Evans"], 12, 3, 17
    host = visit(server.url, **PHONE)
    describe(host, "The lake house", "2027-05-01", "2027-09-25", names)
    host.get_by_label("Some have a bigger share").check()
    answer(host, {f"Share {k}": share for k, share in enumerate(("40%", "20%", "20%", "20%"), 1)})
    peak = range(best - 2, best + 3)
    mark(host.get_by_role("group", name="Which weeks does everyone want?"), *peak)
    add_rule(host, "Closed weeks", {"marks": [closed]})
    add_rule(host, "Promised weeks", {"Who": "Diaz", "marks": [promised]})
    assert all(words in sentences(host) for words in ("Peak weeks", "22", "May", "Diaz", "Aug"))
    assert_accessible(host)
    link = invite(host)

    wishes = dict.fromkeys(names, lambda page: guest.rate(page, {"Love it": ["Sat 24 to Sat 31 Jul"]}))
    owners = guest.owners(answer_all(visit, link, wishes))
    assert owners == guest.owners(host)
    assert Counter(owners) == {"Berg": 8, "Costa": 4, "Diaz": 4, "Evans": 4, "Closed": 1}
    assert Counter(owners[k] for k in peak) == {"Berg": 2, "Costa": 1, "Diaz": 1, "Evans": 1}
    assert (owners[closed], owners[promised]) == ("Closed", "Diaz")
    expect(host.locator(".notices")).to_have_count(0)
    header, *rows = csv.reader(download(host, "CSV").decode("utf-8-sig").splitlines())
    assert header == ["name", "start", "end", "piece"] and rows and all(map(all, rows))
