"""The house rules that the host's form sends, for what is tapped."""

from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button
from tests.web.host import add_rule, answer, mark, sentences, session_of, unfold


def form(visit, server, kind, first, last, names):
    page = visit(server.url, **PHONE)
    page.get_by_role("radio", name=kind).check()
    answer(page, {"First day": first, "Last day": last})
    page.get_by_label("Name 1", exact=True).press_sequentially("\n".join(names))
    return page


def sent(server, page):
    """The settings that the form sends, which the server must take."""
    with page.expect_request("**/groups") as request:
        button(page, "Create and invite").click()
    assert server.state(session_of(page))["status"] == "waiting"
    return request.value.post_data_json


def test_every_kind_of_rule_is_sent_with_narrow_kinds_first(server, visit):
    names = ["Ana", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus", "Hal"]
    page = form(visit, server, "Rota", "2027-01-25", "2027-02-07", names)
    answer(page, {"People on each night": "2", "Post 2": "Second"})
    mark(page.get_by_role("group", name="Are there holidays?"), 2)
    for kind, answers in {
        "Closed nights": {"Which post": "Second", "marks": [0]},
        "Promised nights": {"Who": "Ana", "marks": [1]},
        "Someone starts late or leaves": {"Who": "Ben", "The first that they can take": "Thu 28 Jan"},
        "Someone cannot take a post": {"Who": "Cleo", "Which post": "Primary"},
        "At most so many": {"At most": "1", "Counting": "Weekend nights", "Over what time": "In each month"},
        "At least so many": {"Who": "Dev", "At least": "2", "Counting": "Second"},
        "Rest between turns": {"Who": "Eli", "Free nights after each turn, at least": "3"},
        "Keep two people apart": {"Who": "Fay", "And who": "Gus"},
        "More nights to spread evenly": {"What they are called": "Release", "marks": [8, 9]},
        "Turns from before": {"Turns at what": "Holidays", "Ana": "3", "Ben": "1"},
    }.items():
        add_rule(page, kind, answers)
    assert "Release" in sentences(page)
    assert_accessible(page)
    settings = sent(server, page)
    owed = dict.fromkeys(names, 0.5) | {"Ana": -2.5, "Ben": -0.5}
    assert settings["posts"] == ["Primary", "Second"]
    assert settings["rules"] == [
        {"rule": "least", "seats": ["Dev"], "least": 2, "posts": [1]},
        {"rule": "even", "name": "Holidays", "cells": [2], "owed": owed},
        {"rule": "even", "name": "Release", "cells": [8, 9]},
        {"rule": "even", "name": "Weekends", "cells": [4, 5, 11, 12]},
        {"rule": "even", "name": "Primary", "posts": [0]},
        {"rule": "even", "name": "Second", "posts": [1]},
        {"rule": "even", "name": "All"},
        {"rule": "limit", "most": 1, "window": 2},
        {"rule": "closed", "posts": [1], "cells": [0]},
        {"rule": "fixed", "seats": ["Ana"], "posts": [0], "cells": [1]},
        {"rule": "away", "seats": ["Ben"], "cells": [0, 1, 2]},
        {"rule": "away", "seats": ["Cleo"], "posts": [0]},
        {"rule": "limit", "most": 1, "cells": [4, 5]},
        {"rule": "limit", "most": 1, "cells": [11, 12]},
        {"rule": "rest", "seats": ["Eli"], "gap": 3},
        {"rule": "apart", "seats": ["Fay", "Gus"]},
    ]


def test_a_rota_has_no_two_nights_running_only_while_there_are_enough_people(server, visit):
    page = form(visit, server, "Rota", "2027-03-01", "2027-03-14", ["Ana", "Ben", "Cleo", "Dev"])
    running = page.get_by_label("Most nights in a row")
    expect(running).to_have_value("1")
    away = add_rule(page, "Someone is away", {"Who": "Ana", "marks": [3]})
    expect(running).to_have_value("")
    button(away, "Remove this rule").click()
    expect(running).to_have_value("1")
    answer(page, {"People on each night": "2"})
    expect(running).to_have_value("")


def test_rules_keep_to_their_dates_and_people_while_the_form_is_corrected(server, visit):
    page = form(visit, server, "House", "2027-07-03", "2027-07-31", ["Zed", "Ann", "Ben"])
    promised = add_rule(page, "Promised weeks", {"Who": "Ann", "marks": [1]})
    away = add_rule(page, "Someone is away", {"Who": "Zed", "marks": [0]})
    answer(page, {"Name 2": "Anna", "First day": "2027-06-26"})
    button(page, "Remove name 1").click()
    unfold(page, "More dates and times")
    button(page, "Add another range of dates").click()
    answer(page, {"Range 2 starts": "2027-06-19", "Range 2 ends": "2027-07-03"})

    def refused(words, control):
        button(page, "Create and invite").click()
        expect(page.get_by_role("alert").filter(has_text=words)).to_be_visible()
        expect(control).to_be_focused()

    refused("overlap", page.get_by_label("First day"))
    answer(page, {"Range 2 starts": "2027-03-27", "Range 2 ends": "2027-04-10"})
    expect(promised).to_contain_text("Sat 10 to Sat 17 Jul")
    # A rule whose person has gone does not pass to another.
    refused("Choose one", away.get_by_label("Who"))
    button(away, "Remove this rule").click()

    closed = add_rule(page, "Closed weeks", {"marks": [4]})
    assert "Jul" in (reason := sentences(page)) and "rules[" not in reason
    button(page, "Create and invite").click()
    expect(page.get_by_role("group").get_by_role("alert").filter(has_text="Jul")).to_be_visible()
    expect(page.locator(".added [aria-invalid]")).to_be_focused()
    button(closed, "Remove this rule").click()
    settings = sent(server, page)
    assert settings["rules"] == [
        {"rule": "even", "name": "All"},
        {"rule": "fixed", "seats": ["Anna"], "cells": [4]},
    ]
    assert [start for start, _ in settings["cake"]["slots"]][1:5] == [
        *("2027-04-03", "2027-06-26", "2027-07-03", "2027-07-10")
    ]
