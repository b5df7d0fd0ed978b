"""A guest's one visit to a cake of whole cells, on a small phone."""

import csv
import io
import re
from datetime import date, timedelta
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button, heading, swipe
from tests.support.seats import events_of
from tests.web import guest
from tests.web.proxy import Proxy

SUMMER = {"start": "2027-07-03", "end": "2027-08-28", "cells": 8}
YEAR = {"start": "2027-01-01", "end": "2028-01-01", "cells": 365}
PAIR = [{"name": "Ana"}, {"name": "Ben"}]


def bot(name, *heights, **more):
    return {"name": name, "bot": {"valuation": {"family": "steps", "heights": heights or [1]}} | more}


def links(session):
    return [seat["join_url"] for seat in session["seats"]]


def last_answers(server, session, name, count):
    answers = [each for each in events_of(server.transcript(session), "answer") if each["seat"] == name]
    return answers[-count:]


def marks(page):
    return [name.split(": ")[1] for name in guest.cell_names(page)]


def pages_printed(page):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="Letter")))


def test_rate_send_leave_change_elsewhere_and_read_the_result(server, visit):
    seats = [{"name": "Ana", "entitlement": 2}, {"name": "Ben"}, bot("Cleo", 1, 1, 1, 1, 1, 1, 5, 5)]
    session = server.create(seats, cake=SUMMER, title="The house")
    ana = visit(links(session)[0], **PHONE)
    expect(ana.get_by_text("You share 8 weeks with Ben and Cleo. Your share is 50%.")).to_be_visible()
    guest.rate(ana, {"Love it": ["Sat 3", 1], "Rather not": ["Sat 21"]})
    ana.reload()
    assert marks(ana) == ["Love it"] * 2 + ["Fine"] * 5 + ["Rather not"]
    assert_accessible(ana)
    guest.press(ana, button(ana, "Check and send"))
    expect(ana.get_by_role("listitem").first).to_have_text("★★Love it: 2 weeksSat 3 to Sat 17 Jul")
    assert_accessible(ana)
    guest.press(ana, button(ana, "Send my answers"))
    expect(heading(ana, "2 of 3 have answered")).to_be_visible()
    expect(ana.get_by_role("listitem").filter(has_text="Ben")).to_contain_text("Not yet")
    assert_accessible(ana)
    values = [each["value"] for each in last_answers(server, session, "Ana", 8)]
    assert values == pytest.approx([weight / 36 for weight in (10, 10, 3, 3, 3, 3, 3, 1)])
    ana.close()

    laptop = visit(links(session)[0])
    guest.press(laptop, button(laptop, "Change my answers"))
    assert marks(laptop) == ["Love it"] * 2 + ["Fine"] * 5 + ["Rather not"]
    guest.rate(laptop, {"Love it": [2, 3], "Cannot": [4]})
    guest.check_and_send(laptop)
    ben = visit(links(session)[1], **PHONE)
    guest.shortcut(ben, "Cannot", "All July")
    guest.check_and_send(ben)

    assert guest.own_stays(laptop) == ["Sat 3 to Sat 31 Jul"]
    shares = server.state(session)["result"]["allocation"]
    held = {
        k: each["seat"] for each in shares for a, b in each["pieces"] for k in range(int(8 * a), int(8 * b))
    }
    assert guest.owners(laptop) == [held[k] for k in range(8)]
    expect(laptop.locator(".shares > li").first).to_contain_text("4 weeks, 28 days")
    expect(ben.get_by_text("You have none of the weeks that you cannot do.")).to_be_visible()
    envy = server.state(session)["result"]["certificate"]["envy"]
    words = {"none": "Fair, for the share that each", "within-one-cell": "Fair to within one week"}[envy]
    expect(heading(ben, words)).to_be_visible()
    assert not re.search(r"MLRP|\bgap\b|\bbound\b|envy|points", ben.locator("main").inner_text())
    assert_accessible(ben)
    assert pages_printed(laptop) == 1
    with laptop.expect_download() as started:
        button(laptop, "Spreadsheet (CSV)").click()
    first = next(csv.DictReader(io.StringIO(started.value.path().read_text("utf-8-sig"))))
    assert (first["name"], first["start"][:10], first["end"][:10]) == ("Ana", "2027-07-03", "2027-07-31")


def test_a_year_of_days_by_finger_shortcut_and_key(server, visit):
    session = server.create([{"name": "Ana"}, bot("Ben")], cake=YEAR, time_limit=1)
    page = visit(links(session)[0], **PHONE)
    days = [date(2027, 1, 1) + timedelta(k) for k in range(365)]
    wanted = ["Fine"] * 365
    cells = guest.cells(page)
    assert min(cells.first.bounding_box()[side] for side in ("width", "height")) >= 40

    guest.shortcut(page, "Like it", "All weekends")
    wanted = ["Like it" if day.weekday() >= 5 else "Fine" for day in days]
    page.get_by_role("radio", name="Cannot").tap()
    page.get_by_label("Go to…").select_option(label="July 2027")
    expect(cells.nth(185)).to_be_in_viewport()
    swipe(page, cells.nth(186), (0.5, 0.5), (0.5, -0.2), (0.5, -1))
    swipe(page, cells.nth(186), (0.5, 0.5), (1.5, 0.5), (3.6, 1.5), (2.6, 1.5))
    wanted[186:196] = ["Cannot"] * 10
    assert marks(page) == wanted, "scrolling paints nothing, and a stroke can shrink again"
    cells.nth(188).tap()
    wanted[188] = "Fine"
    guest.shortcut(page, "Cannot", "Everything")
    button(page, "Undo").tap()
    cells.first.focus()
    for key in ("1", "ArrowDown", "Shift+ArrowRight", "Shift+ArrowRight", "PageDown", "4"):
        page.keyboard.press(key)
    wanted[0], wanted[8:11], wanted[31] = "Love it", ["Cannot"] * 3, "Rather not"
    assert marks(page) == wanted
    guest.check_and_send(page)

    owners = guest.owners(page)
    barred = [each.get("cannot", False) for each in last_answers(server, session, "Ana", 365)]
    assert barred == [level == "Cannot" for level in wanted]
    assert {owner for owner, cannot in zip(owners, barred, strict=True) if cannot} == {"Ben"}
    expect(page.locator(".shares > li", has_text="Ana")).to_contain_text(f"{owners.count('Ana')} days")
    assert pages_printed(page) == 1


@pytest.mark.parametrize("lost", [("up", "down"), ("down",)], ids=["the answers", "the acknowledgement"])
def test_sent_is_said_only_once_acknowledged(server, visit, lost):
    session = server.create(PAIR, cake=SUMMER)
    with Proxy(server.port) as proxy:
        link = links(session)[0].replace(server.url, proxy.url)
        page = visit(link, **PHONE)
        guest.check_and_send(page)
        button(page, "Change my answers").tap()
        guest.rate(page, {"Cannot": [7]})
        proxy.swallow(*lost)
        button(page, "Check and send").tap()
        button(page, "Send my answers").tap()
        expect(heading(page, "Sending…")).to_be_visible()
        expect(heading(page, "Your answers are in")).to_have_count(0)
        again = visit(beside=page)
        page.close()
        again.goto(link)
        expect(heading(again, "Your answers are in")).to_be_visible()
    barred = [each.get("cannot", False) for each in last_answers(server, session, "Ana", 8)]
    assert barred == [False] * 7 + [True]


def test_going_offline_is_said_at_once(server, visit):
    page = visit(links(server.create(PAIR, cake=SUMMER))[0], **PHONE)
    button(page, "Check and send").tap()
    # With its timers stopped, the page cannot find out by waiting for a reply.
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.context.set_offline(True)
    button(page, "Send my answers").tap()
    expect(heading(page, "Not sent yet")).to_be_visible()
    page.context.set_offline(False)
    page.clock.resume()
    expect(heading(page, "Your answers are in")).to_be_visible()


def test_the_picture_lists_every_stay(server, visit):
    seats = [bot(name, cannot=list(range(k, 28, 2))) for k, name in enumerate(("Ana", "Ben"))]
    cake = {"start": "2027-03-01", "end": "2027-03-29", "cells": 28}
    page = visit(server.create(seats, cake=cake)["host_url"])
    with page.expect_download() as started:
        button(page, "Picture (SVG)").click()
    page.goto("data:image/svg+xml," + quote(started.value.path().read_bytes()))
    days = re.findall(r"[A-Z][a-z]{2}\s(\d+)\sMar", page.locator("svg").first.text_content())
    assert list(map(int, days)) == [*range(1, 29, 2), *range(2, 29, 2)]
    corner = page.evaluate("(({ width, height }) => [width, height])(document.documentElement.getBBox())")
    assert corner == [800, int(page.locator("svg").first.get_attribute("height"))], "nothing sticks out"


def test_changes_that_come_too_late_and_people_who_never_came(server, visit):
    session = server.create([*PAIR, bot("Cleo", cannot=[0])], cake=SUMMER)
    ana = visit(links(session)[0], **PHONE)
    guest.rate(ana, {"Cannot": [0]})
    guest.check_and_send(ana)
    button(ana, "Change my answers").tap()
    guest.rate(ana, {"Love it": [3]})
    server.as_host("POST", session, "/close").raise_for_status()
    expect(ana.get_by_text("so they did not count")).to_be_visible()
    expect(ana.locator(".claims")).to_contain_text("Left to nobody: Sat 3 to Sat 10 Jul.")
    expect(ana.locator(".claims")).to_contain_text("divided without Ben, who had not answered")
    assert guest.owners(ana)[0] == "Nobody"
    expect(visit(links(session)[1]).get_by_text("this was divided without you")).to_be_visible()


def slot(day, start, end):
    return [f"2027-03-{day:02}T{start}", f"2027-03-{day + (end < start):02}T{end}"]


@pytest.mark.parametrize(
    ("cake", "burden", "first", "stays", "length"),
    [
        (
            {"start": "2027-03-26T18:00", "end": "2027-03-30T18:00", "cells": 4, "timezone": "Europe/Berlin"},
            True,
            "Fri 26 Mar",
            ["Nights of Fri 26 to Mon 29 Mar"],
            "4 nights",
        ),
        (
            {"start": "2027-03-27T08:00", "end": "2027-03-28T20:00", "timezone": "Europe/Berlin"}
            | {"slots": [slot(27, "08:00", "20:00"), slot(27, "20:00", "08:00"), slot(28, "08:00", "20:00")]},
            True,
            "Sat 27 Mar, 08:00 to 20:00",
            ["Sat 27 Mar, 08:00 to Sun 28 Mar, 20:00"],
            "3 shifts, 35 hours",
        ),
        (
            {"slots": [slot(1, "09:00", "09:30"), slot(1, "09:30", "10:00"), slot(3, "14:00", "14:30")]},
            False,
            "Mon 1 Mar, 09:00 to 09:30",
            ["Mon 1 Mar, 09:00 to 10:00", "Wed 3 Mar, 14:00 to 14:30"],
            "3 slots, 1.5 hours",
        ),
        (
            {"start": "2027-01-01", "end": "2027-04-01", "step": "1 month"},
            False,
            "Fri 1 to Sun 31 Jan",
            ["Fri 1 Jan to Wed 31 Mar"],
            "3 periods, 90 days",
        ),
        ({"start": 0, "end": 20, "unit": "m", "cells": 4}, False, "0 to 5 m", ["0 to 20 m"], "4 parts"),
        ({"labels": ["<b>Attic", "Den"], "cells": 2}, False, "<b>Attic", ["<b>Attic to Den"], "2 parts"),
    ],
    ids=["nights", "shifts", "slots with gaps", "months", "a length", "labels"],
)
def test_every_kind_of_cell_is_named_as_people_say_it(server, visit, cake, burden, first, stays, length):
    count = int(length.split()[0])
    seats = [{"name": "Ana"}, bot("Ben", cannot=list(range(count)))]
    page = visit(links(server.create(seats, cake=cake, burden=burden))[0], timezone_id="Asia/Tokyo", **PHONE)
    assert guest.cell_names(page)[0] == f"{first}: Fine"
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    changes = page.get_by_text(re.compile(r"The clocks go forward on Sun\s28\sMar, so the shift .* shorter"))
    expect(changes).to_have_count(int("shifts" in length))
    button(page, "Check and send").tap()
    button(page, "Send my answers").tap()
    assert guest.own_stays(page) == stays
    expect(page.locator(".lead")).to_have_text(length)


def test_values_from_a_file_are_sent_as_they_are(server, visit):
    session = server.create(PAIR, cake={"start": "2027-07-03", "end": "2027-07-24", "cells": 3})
    page = visit(links(session)[0])
    page.get_by_text("Take my answers from a file").click()
    file = {"name": "ours.csv", "mimeType": "text/csv", "buffer": b"week,Ana,Ben\n1,9,1\n2,7,1\n3,4,1\n"}
    page.get_by_label("Load a file").set_input_files(file)
    button(page, "Use these answers").click()
    button(page, "Send my answers").click()
    button(page, "Change my answers").click()
    expect(page.get_by_text("as nearly as these colours allow")).to_be_visible()
    values = [each["value"] for each in last_answers(server, session, "Ana", 3)]
    assert values == pytest.approx([0.45, 0.35, 0.2])
