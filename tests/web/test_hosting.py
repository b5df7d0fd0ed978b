"""The home page, the group's link and the host's page."""

import re
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, PROXY_HOST, assert_accessible, button, heading
from tests.support.servers import Server
from tests.support.sharing import claim, create_group, events_in, rate, result_of
from tests.web import guest
from tests.web.host import confirm, pick_name, session_of, unfold

ZONE = "Europe/Berlin"
JULY = {"First day": "2027-07-01", "Last day": "2027-07-31"}


def fill_in(page, steps):
    """Text goes into the box of that label, a list picks from its menu, and a truth value sets a tick."""
    for summary in ("More dates and times", "Change the rules"):
        page.get_by_text(summary).click()
    for label, value in ({"Name 1": "Ana", "Name 2": "Ben"} | steps).items():
        if isinstance(value, bool):
            page.get_by_label(label).first.set_checked(value)
            continue
        control = page.get_by_label(label, exact=True).filter(visible=True)
        control.select_option(label=value) if isinstance(value, list) else control.fill(value)


def slots(*pairs):
    return [[f"2027-07-{start}", f"2027-07-{end}"] for start, end in pairs]


FORMS = {
    "a changeover": (
        JULY | {"Changeover day": ["Saturday"], "Changeover time": "16:00", "Closing date": "2099-06-01"},
        "4 weeks, from Sat, 3 Jul 2027 to Sat, 31 Jul 2027. 2 days outside those weeks are left out.",
        {"start": "2027-07-03T16:00", "end": "2027-07-31T16:00", "cells": 4, "timezone": ZONE},
        {"max_pieces": 2, "burden": False, "sealed": "always", "negotiate": True},
    ),
    "unequal shares": (
        JULY | {"Some have a bigger share": True, "Share 1": "2"},
        "Ana\xa066.7% · Ben\xa033.3%",
        {"cells": 4},
        {"max_pieces": 2},
    ),
    "a year": (
        {"First day": "2027-01-02", "Last day": "2028-01-01", "Name 3": "Cleo"},
        "Up to 4 stays each.",
        {"cells": 52},
        {"max_pieces": 4},
    ),
    "days": (
        {"By the day": True} | JULY | {"Shortest stay, in days": "3", "Time zone": ["Asia/Tokyo"]},
        "31 days, from Thu, 1 Jul 2027 to Sat, 31 Jul 2027.",
        {"start": "2027-07-01", "end": "2027-08-01", "cells": 31, "timezone": "Asia/Tokyo"},
        {"min_length": 3},
    ),
    "weekend nights": (
        {"Rota": True, "First day": "2027-07-01", "Last day": "2027-07-10"}
        | dict.fromkeys(("Monday", "Tuesday", "Wednesday", "Thursday", "Friday"), False)
        | {"A shift starts at": "20:00", "A shift ends at": "08:00"},
        "3 nights, from Sat, 3 Jul 2027 to Sat, 10 Jul 2027.",
        {"slots": slots(("03T20:00", "04T08:00"), ("04T20:00", "05T08:00"), ("10T20:00", "11T08:00"))},
        {"max_pieces": None, "burden": True, "unanswered": "neutral", "host_decides": True},
    ),
    "a weekend as one shift": (
        {"Rota": True, "First day": "2027-07-01", "Last day": "2027-07-05"}
        | {"A weekend": ["Friday to Sunday is one shift"]},
        "3 shifts, from Thu, 1 Jul 2027 to Mon, 5 Jul 2027.",
        {"slots": slots(("01", "02"), ("02", "05"), ("05", "06"))},
        {},
    ),
    "slots": (
        {"Time slots": True, "First day": "2027-07-01", "Last day": "2027-07-01", "Each day until": "11:30"},
        "2 slots on Thu, 1 Jul 2027. The last 30 minutes of each day make no whole slot.",
        {"slots": slots(("01T09:00", "01T10:00"), ("01T10:00", "01T11:00"))},
        {},
    ),
    "the night on which the clocks go forward": (
        {"Time slots": True, "First day": "2027-03-14", "Last day": "2027-03-14"}
        | {"Time zone": ["America/New York"], "Each day from": "01:00", "Each day until": "04:00"},
        "2 slots on Sun, 14 Mar 2027.",
        {"slots": [["2027-03-14T01:00", "2027-03-14T02:00"], ["2027-03-14T03:00", "2027-03-14T04:00"]]},
        {},
    ),
    "a length": (
        {"A strip of land": True, "To": "120"},
        "24 parts of 5 m each.",
        {"start": 0, "end": 120, "unit": "m", "cells": 24},
        {"max_pieces": 1},
    ),
}


@pytest.mark.parametrize(("steps", "words", "cake", "rules"), FORMS.values(), ids=FORMS)
def test_the_form_says_what_it_will_divide_and_sends_that(server, visit, steps, words, cake, rules):
    page = visit(server.url, timezone_id=ZONE)
    fill_in(page, steps)
    expect(page.get_by_text(re.compile(re.escape(words).replace(",", ",?")))).to_be_visible()
    button(page, "Create and invite").click()
    settings = server.state(session_of(page))["settings"]
    assert {key: settings["cake"][key] for key in cake} == cake
    assert {key: settings[key] for key in rules} == rules
    if "Closing date" in steps:
        assert datetime.fromisoformat(settings["closes"]) == datetime(2099, 6, 1, 21, 59, 59, tzinfo=UTC)


def test_mistakes_are_named_where_they_can_be_mended(server, visit):
    page = visit(server.url, **PHONE)
    fill_in(page, JULY | {"Some have a bigger share": True})
    mistakes = [
        ("Last day", "2027-07-10", "fewer than two whole weeks", "2027-07-31"),
        ("Last day", "2077-07-10", "more than 1000 weeks", "2027-07-31"),
        ("Share 2", "1½", "Write a share such as", "1"),
        ("Share 2", "1/2", "must add up to the whole", "3"),
        ("Closing date", "2020-01-01", "already over", ""),
        ("Shortest stay, in weeks", "9", re.compile("^[A-Z].*9"), "1"),
    ]
    for label, wrong, words, right in mistakes:
        page.get_by_label(label).fill(wrong)
        button(page, "Create and invite").click()
        expect(page.get_by_role("alert")).to_contain_text(words)
        expect(page.get_by_label(label)).to_be_focused()
        page.get_by_label(label).fill(right)
    expect(page.get_by_text("Ana 25% · Ben 75%")).to_be_visible()
    assert_accessible(page)


def test_a_poll_is_shown_as_read_and_divided_at_once(server, visit, tmp_path):
    poll = tmp_path / "boat.csv"
    poll.write_text(
        "Name,2027-07-01,2027-07-02,2027-07-03,2027-07-04\nAna,yes,yes,no,no\nBen,no,yes,yes,yes\n"
    )
    page = visit(server.url, **PHONE)
    page.get_by_label("Load a poll").check()
    page.get_by_label("Choose a file").set_input_files(poll)
    page.get_by_text("Each person’s answers").tap()
    expect(page.get_by_role("listitem").filter(has_text="Ana").first).to_contain_text(
        re.compile(r"CannotSat\s3 to Sun\s4")
    )
    assert_accessible(page)
    button(page, "Divide now").click()
    with page.expect_download() as download:
        button(page, "Add to my calendar").click()
    events = events_in(download.value.path().read_bytes())
    assert [(name[-3:], start.day, end.day) for name, start, end in events] == [("Ana", 1, 3), ("Ben", 3, 5)]

    ben = visit(page.get_by_role("textbox", name="Link for the group").input_value(), **PHONE)
    assert guest.owners(ben) == ["Ana", "Ana", "Ben", "Ben"]
    expect(heading(ben, "Fair: nobody would want to swap")).to_be_visible()
    assert_accessible(ben)
    ben.get_by_label("Dates for the calendar").select_option("Ben")
    with ben.expect_download() as download:
        button(ben, "Add to my calendar").click()
    assert events_in(download.value.path().read_bytes()) == events[1:]
    expect(button(pick_name(ben, "Ben"), re.compile("^Make an offer"))).to_be_visible()


def test_a_lost_reply_locks_nobody_out_and_a_wrong_name_is_freed(server, visit):
    group = create_group(server, "Ana", "Ben", "W" * 64, title="House")
    host, ben, ana = (visit(group[link], **PHONE) for link in ("host_url", "group_url", "group_url"))

    def lose_reply(route):
        route.fetch()
        route.abort()

    ben.route("**/group/claim", lose_reply)
    ben.get_by_role("radio", name="Ana").check()
    button(ben, "Continue as Ana").click()
    expect(ben.get_by_text("No connection")).to_be_visible()
    ben.reload()
    expect(ben.get_by_role("link", name="Continue as Ana")).to_be_visible()
    expect(ana.get_by_role("radiogroup").get_by_text("Taken").first).to_be_visible()
    for page in (ben, host):
        assert_accessible(page)

    confirm(host, "Free the name Ana", "Free the name")
    expect(ana.get_by_text("The host has reset this name")).to_be_visible()
    ben.unroute("**/group/claim")
    pick_name(ana, "Ana"), pick_name(ben, "Ben")
    assert ana.url != ben.url
    assert not any(page.url.split("#")[1] in host.content() for page in (ana, ben))


def test_on_plain_http_the_printed_link_admits_the_host_who_reminds_and_closes_early(tmp_path, visit):
    with Server(tmp_path, "--share", "--host", "127.0.0.1") as server:
        host = visit(re.search(r"http\S+#key=\w+", server.log)[0].replace("127.0.0.1", PROXY_HOST), **PHONE)
        fill_in(host, JULY | {"Give it a name": "Boat", "Name 3": "Cleo"})
        assert not host.evaluate("isSecureContext") and "key" not in host.url
        button(host, "Create and invite").click()
        link = host.get_by_role("textbox", name="Link for the group").input_value()
        button(host, "Share").click()
        expect(host.get_by_role("link", name="Email")).to_have_attribute(
            "href", re.compile(f"%23{link[-48:]}$")
        )
        assert pick_name(visit(link.replace("127.0.0.1", PROXY_HOST)), "Cleo")

        group = session_of(host) | {"group_token": link[-48:]}
        rate(server, claim(server, group, "Ana"), [1, 1, 0, 0])
        rate(server, claim(server, group, "Ben"), [0, 0, 1, 1])
        expect(host.get_by_text("2 of 3 have answered. Waiting for Cleo.")).to_be_visible()
        button(host, "Copy a reminder").click()
        expect(button(host, "Copied")).to_be_visible()
        pasted = visit("data:text/html,<textarea autofocus></textarea>", beside=host).locator("textarea")
        pasted.press("ControlOrMeta+v")
        expect(pasted).to_have_value(f"Boat: we are still waiting for Cleo. {link}")

        confirm(host, "Close early and divide")
        assert result_of(server, group)["left"] == ["Cleo"]
        expect(host.get_by_text("Did not answer", exact=True)).to_be_visible()
        confirm(host, "Close the trading")
        expect(host.get_by_text("Trading is closed, so this is final.")).to_be_visible()
        expect(host.get_by_text("stay sealed unless everyone chooses to open them")).to_be_visible()
        expect(host.get_by_role("link", name="Watch the replay")).to_have_count(0)


def test_the_host_is_asked_to_keep_their_link_and_cancelling_opens_nothing(server, visit):
    group = create_group(server, "Ana", "Ben", cake={"start": 0, "end": 1})
    host = visit(group["host_url"], **PHONE)
    expect(heading(host, "Keep your own link")).to_be_visible()
    unfold(host, "Your link as the host")
    expect(host.get_by_role("textbox", name="Your link as the host")).to_have_value(group["host_url"])
    button(host, "I have kept it").click()
    host.reload()
    expect(host.get_by_text("Your link as the host")).to_be_visible()
    expect(heading(host, "Keep your own link")).to_have_count(0)

    confirm(host, "Cancel the division")
    expect(host.get_by_text("The answers stay sealed for good")).to_be_visible()
    expect(host.get_by_role("link", name=re.compile("follow-up|Watch the replay"))).to_have_count(0)


def test_a_mistyped_address_gets_a_page(server, visit):
    page = visit(f"{server.url}/jion/deeper/", **PHONE)
    expect(heading(page, "There is no such page")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Go to the home page").click()
    expect(heading(page, "Share it out fairly")).to_be_visible()
    html = {"Accept": "text/html"}
    for path, headers in (("/qr", {}), ("/calendar/0.ics", {}), ("/", {"Host": "elsewhere"})):
        response = server.http.get(path, headers=html | headers)
        assert response.is_client_error and "<h1>" in response.text
    assert server.http.get("/api/v1/nothing", headers=html).json()["code"] == "not_found"
    assert server.http.get("/jion").json()["code"] == "not_found"


def test_numbers_follow_the_browser_and_time_left_is_rounded(server, visit):
    page = visit(server.url, locale="de-DE")
    fill_in(page, JULY | {"Name 3": "Cleo", "Some have a bigger share": True})
    expect(page.get_by_text(re.compile(r"4 weeks, from Thu,? 1 Jul 2027"))).to_be_visible()
    expect(page.get_by_text("Ana 33,3%")).to_be_visible()
    script = """async () => {
        const { duration, parseNumber } = await import('/static/lib/numbers.js');
        return [[86399, 3599, 59.6, 604700].map(duration), ['1,234', '1.234'].map(parseNumber).map(String)];
    }"""
    assert page.evaluate(script) == [["24 hours", "60 minutes", "60 seconds", "7 days"], ["1.234", "NaN"]]


def test_long_names_leave_the_table_of_values_on_a_phone(server, visit):
    names = ["W" * 64, "Great-aunt Philomena and all of the cousins", "Ben"]
    session = server.create([{"name": name, "bot": True} for name in names], protocol="even-paz")
    table = visit(session["host_url"], **PHONE).get_by_role("table")
    expect(table).to_be_visible()
    assert table.evaluate("table => table.parentNode.scrollWidth <= table.parentNode.clientWidth")
