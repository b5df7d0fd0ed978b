"""Posts and house rules, as guests meet them on a small phone."""

import csv
import io
import re
from collections import Counter
from datetime import date, timedelta
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.web import guest
from tests.web.host import pick_name
from tests.web.test_calendar import bot, last_answers, links, marks, pages_printed
from tests.web.test_results import download

POSTS = ["Primary", "Backup"]
MONDAY = date(2047, 1, 7)
WEEKENDS = [4, 5, 11, 12]


def nights(count, first=MONDAY):
    return {"start": str(first), "end": str(first + timedelta(count)), "cells": count, "unit": "nights"}


def promised(name, cell, post):
    return {"rule": "fixed", "seats": [name], "cells": [cell], "posts": [post]}


def test_a_night_is_rated_once_and_only_if_it_can_be_had(server, visit):
    rules = [
        {"rule": "closed", "cells": [0]},
        {"rule": "closed", "cells": [1], "posts": [1]},
        promised("Ana", 2, 1),
        promised("Ben", 3, 0),
        promised("Cleo", 3, 1),
        promised("Ben", 6, 0),
        {"rule": "away", "seats": ["Ana"], "cells": [11]},
        {"rule": "away", "seats": ["Ana"], "cells": [8], "posts": [0]},
        {"rule": "away", "seats": ["Dev"], "cells": [9]},
        {"rule": "even", "name": "Weekends", "cells": WEEKENDS},
    ]
    told = {"note": "<b>Pager</b>\nis at the desk", "unanswered": "neutral", "host_decides": True}
    seats = [{"name": "Ana"}, *map(bot, ("Ben", "Cleo", "Dev"))]
    session = server.create(
        seats, cake=nights(14), posts=POSTS, burden=True, rules=rules, negotiate=True, **told
    )
    page = visit(links(session)[0], **PHONE)
    briefing = page.get_by_role("region", name="Before you answer")
    for words in (
        "<b>Pager</b>",
        "how many you marked “Cannot”",
        "you still get your share",
        "without asking",
    ):
        expect(briefing.get_by_text(words)).to_be_visible()
    guest.shortcut(page, "Rather not", "All weekends")
    guest.rate(page, {"Cannot": [0, 2, 5, 7], "Really not": [10]})
    assert marks(page) == [
        *("Closed", "Fine", "Promised to you", "Promised to Ben and Cleo", "Rather not", "Cannot", "Fine"),
        *("Cannot", "Fine", "Fine", "Really not", "You are away", "Rather not", "Fine"),
    ]
    briefing.get_by_text("The group’s rules").tap()
    expect(briefing.get_by_role("listitem")).to_have_count(len(rules))
    assert_accessible(page)
    guest.check_and_send(page)

    # A night that is ruled out or not asked about costs what this person's other nights of its kind do.
    costs = [cost for night in (0, 3, 3, 3, 6, 6, 3, 3, 3, 3, 10, 6, 6, 3) for cost in (night, night)]
    costs[3] = 0
    sent = last_answers(server, session, "Ana", 28)
    assert [each["value"] for each in sent] == pytest.approx([cost / sum(costs) for cost in costs])
    assert [k for k, each in enumerate(sent) if each.get("cannot")] == [10, 11, 14, 15]

    elsewhere = visit(links(session)[0], **PHONE)
    guest.press(elsewhere, button(elsewhere, re.compile("^My plans changed")))
    assert marks(elsewhere)[4:8] == ["Rather not", "Cannot", "Fine", "Cannot"]


def test_the_groups_link_leads_with_what_is_uncovered_and_shows_posts(server, visit):
    rules = [
        {"rule": "closed", "cells": [0]},
        {"rule": "limit", "most": 1, "window": 2},
        {"rule": "even", "name": "Weekends", "cells": WEEKENDS},
        {"rule": "even", "name": "All"},
    ]
    names = ["Ana", "Benedict", "Cleo", "Dev", "Eli"]
    seats = [{"name": "Ana"}, *(bot(name, cannot=[16, 17]) for name in names[1:])]
    body = {"title": "On call", "cake": nights(14), "posts": POSTS, "burden": True, "rules": rules}
    group = server.http.post("/api/v1/groups", json={"seats": seats, **body}).raise_for_status().json()
    ana = pick_name(visit(group["group_url"], **PHONE), "Ana")
    guest.rate(ana, {"Cannot": [4, 5, 8]})
    guest.check_and_send(ana)
    held = guest.owners(ana, POSTS)
    assert (held[0], held[8]) == (("Closed", "Closed"), ("Nobody", "Nobody"))
    notices = server.state(group)["result"]["notices"]
    weekends = Counter(name for night in WEEKENDS for name in held[night])

    for page in (ana, visit(group["group_url"], **PHONE)):
        assert guest.owners(page, POSTS) == held
        expect(page.locator(".notices:visible li")).to_have_text(notices)
        assert page.locator(".notice:visible").first.evaluate("box => box.matches('.notices')")
        expect(page.locator(".notice.good:visible")).to_have_count(0)
        expect(heading(page, re.compile("^Fair"))).to_have_count(0)
        rows = page.get_by_role("table", name="Weekends").locator("tbody tr").all_inner_texts()
        assert [row.split() for row in rows] == [
            [name, "1.6", str(weekends[name]), "2" if name == "Ana" else "0"] for name in names
        ]
    assert_accessible(page)

    own = [(night, POSTS[pair.index("Ana")]) for night, pair in enumerate(held) if "Ana" in pair]
    assert guest.own_stays(ana) == [f"Night of {MONDAY + timedelta(k):%a %-d %b} ({post})" for k, post in own]
    rows = list(csv.DictReader(io.StringIO(download(page, "CSV").decode("utf-8-sig"))))
    assert [(row["start"][:10], row["post"], row["name"]) for row in rows] == [
        (str(MONDAY + timedelta(k)), *place)
        for k, pair in enumerate(held)
        for place in zip(POSTS, pair, strict=True)
    ]
    assert all(all(row.values()) for row in rows)
    assert pages_printed(ana) == 1


def test_trading_posts_and_being_refused_by_a_rule(server, visit):
    rota = [("Ana", "Ben"), ("Cleo", "Dev"), ("Ben", "Ana"), ("Dev", "Cleo")]
    rules = [promised(name, k, post) for k, pair in enumerate(rota[:3]) for post, name in enumerate(pair)]
    rules += [promised("Dev", 3, 0), {"rule": "limit", "most": 1, "window": 2}]
    seats = [{"name": "Ana"}, *map(bot, ("Ben", "Cleo", "Dev"))]
    session = server.create(seats, cake=nights(4), posts=POSTS, burden=True, rules=rules, negotiate=True)
    ana = visit(links(session)[0], **PHONE)
    guest.check_and_send(ana)
    assert guest.owners(ana, POSTS) == rota

    guest.press(ana, button(ana, re.compile("^Make an offer")))
    ana.get_by_role("radio", name="Backup").check()
    guest.tap_cells(ana, [3])
    expect(ana.locator(".transfers li")).to_have_text(re.compile(r"You get from Cleo.*10\sJan \(Backup\)"))
    button(ana, "Send the offer").tap()
    expect(ana.get_by_role("alert").first).to_contain_text(re.compile("That did not go through: .*Ana"))
    assert marks(ana)[3] == "you get it", "the offer is still there to be mended"
    assert_accessible(ana)

    guest.tap_cells(ana, [0, 3])
    ana.get_by_label("Your nights go to").select_option(label="Ben")
    button(ana, "Send the offer").tap()
    expect(ana.get_by_text("The trade is made.")).to_be_visible()
    assert guest.owners(ana, POSTS) == [("Ben", "Ana"), *rota[1:]]

    # Each of the others is on that night already, or on the next.
    button(ana, re.compile("^Find someone to take over")).tap()
    ana.get_by_role("checkbox").first.check()
    button(ana, "Ask the group").tap()
    expect(ana.get_by_role("alert").first).to_contain_text(re.compile(r"nobody else.*Mon\s7\sJan \(Backup\)"))


def test_a_weekend_that_is_one_shift_spans_its_days(server, visit):
    edges = [str(MONDAY + timedelta(k)) for k in (0, 1, 2, 3, 4, 7, 8)]
    cake = {"slots": list(pairwise(edges)), "unit": "nights"}
    seats = [{"name": "Ana"}, bot("Ben", cannot=list(range(6)))]
    page = visit(links(server.create(seats, cake=cake, burden=True))[0], **PHONE)
    guest.shortcut(page, "Rather not", "All weekends")
    assert guest.cell_names(page)[3:] == [
        "Thu 10 Jan: Fine",
        "Fri 11 to Sun 13 Jan: Rather not",
        "Mon 14 Jan: Fine",
    ]
    night, weekend = (guest.cells(page).nth(k).bounding_box() for k in (3, 4))
    assert (weekend["y"], round(weekend["width"] / night["width"])) == (night["y"], 3)
    guest.check_and_send(page)
    assert guest.own_stays(page) == ["Nights of Mon 7 to Mon 14 Jan"]
    expect(page.locator(".lead")).to_have_text("6 shifts, 8 nights")
