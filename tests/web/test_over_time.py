"""A schedule that lasts, from the host's phone: an illness, a leaver, a joiner, and the years after."""

import re
from collections import Counter
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.support.servers import bearer
from tests.support.sharing import claim, create_group, rate
from tests.web import guest
from tests.web.host import (
    answer,
    confirm,
    describe,
    invite,
    mark,
    pick_name,
    preview,
    sentences,
    session_of,
    unfold,
)


def replan(server, host, change, answers):
    """Make a change, and return who has each night then. Exactly what the preview listed must have moved."""
    before, session = guest.owners(host), session_of(host)
    revision = server.state(session)["result"]["revision"]
    preview(host, change, answers)
    listed = [
        re.search(r"from (\w+) to (\w+)$", line).groups()
        for line in host.locator(".moves li").all_text_contents()
    ]
    assert server.state(session)["result"]["revision"] == revision
    shown = host.locator(".printed").element_handle()
    button(host, "Make this change").click()
    expect(heading(host, "The schedule is changed")).to_be_visible()
    shown.wait_for_element_state("hidden")
    button(host, "Done").click()
    after = guest.owners(host)
    moved = [
        (old, new.replace("Closed", "nobody")) for old, new in zip(before, after, strict=True) if old != new
    ]
    assert moved == listed
    return after


def test_a_rota_gets_through_an_illness_a_leaver_and_a_joiner(server, visit):
    names, start = ["Ana", "Ben", "Cleo", "Dev", "Eli", "Fay"], datetime.now(UTC).date() - timedelta(6)
    host = visit(server.url, timezone_id="UTC", **PHONE)
    host.get_by_role("radio", name="Rota").check()
    describe(host, "On call", str(start), str(start + timedelta(35)), names)
    link = invite(host)
    for name in names[:-1]:
        rate(server, claim(server, {"group_token": link[-48:]}, name), [1] * 36)
    expect(host.get_by_text("Waiting for Fay.")).to_be_visible()
    confirm(host, "Close early and divide")
    first = guest.owners(host)
    assert Counter(first) == dict.fromkeys(names, 6), "silence is no way out"

    ill, days = first[10], range(9, 13)
    second = replan(server, host, "Someone is ill or away", {"Who": ill, "marks": days})
    assert ill not in second[9:13]
    assert sum(old != new for old, new in zip(first, second, strict=True)) == first[9:13].count(ill)

    third = replan(server, host, "Someone leaves", {"Who": "Ben"})
    assert "Ben" not in third[8:] and set(third) <= set(names)
    expect(host.locator(".roster li").filter(has_text="Ben")).to_contain_text("Leaver")

    fourth = replan(server, host, "Someone joins", {"Their name": "Zoe"})
    assert fourth.count("Zoe") in (4, 5)
    zoe = pick_name(visit(link, **PHONE), "Zoe")
    assert guest.owners(zoe) == fourth

    taker = next(name for name in ("Ana", "Cleo", "Dev", "Eli") if name not in fourth[29:32])
    assert replan(server, host, "Give a night to someone", {"Who": taker, "marks": [30]})[30] == taker
    last = replan(server, host, "Close some nights", {"marks": [33]})
    assert last[33] == "Closed" and last[:7] == first[:7]
    closure = server.state(session_of(host))["result"]["rules"][-1]["words"]
    preview(host, "Someone is back early, or nights open again", {"What no longer holds": closure})
    expect(host.locator(".moves li")).to_contain_text("from nobody to")
    expect(zoe.get_by_text("The host has tried out one change without making it")).to_be_visible()

    button(host, "Set up the next period").click()
    mark(host.get_by_role("group", name="Holidays"), 3)
    unfold(host, "Change who takes part")
    button(host, "Add a person").click()
    host.keyboard.type("Yan")
    earlier = session_of(host)
    button(host, "Start the next period").click()
    expect(heading(host, "Invite the group")).to_be_visible()
    settings = server.state(session_of(host))["settings"]
    assert settings["previous"]["session"] == earlier["id"]
    assert settings["cake"]["start"] == str(start + timedelta(36))
    assert [seat["name"] for seat in settings["seats"]] == ["Ana", *names[2:], "Zoe", "Yan"]
    rules = {rule.get("name", rule["rule"]): rule for rule in settings["rules"]}
    assert list(rules) == ["Holidays", "Weekends", "All", "limit"] and rules["Holidays"]["cells"] == [3]
    assert last[-1] in rules["limit"]["recent"], "rest counts across the boundary"


def test_a_house_votes_on_a_replan_and_the_reminder_names_who_is_awaited(server, visit):
    group = create_group(server, "Ana", "Ben", title="Boat", rules=[{"rule": "even", "name": "All"}])
    for name, ratings in {"Ana": [1, 1, 0, 0], "Ben": [0, 0, 1, 1]}.items():
        rate(server, claim(server, group, name), ratings)
    host = visit(group["host_url"], **PHONE)
    preview(host, "Give a week to someone", {"Who": "Ben", "marks": [0]})
    expect(host.get_by_text("It takes effect with the agreement of Ana and Ben.")).to_be_visible()
    assert_accessible(host)
    # What was previewed is not sent once the host has changed their mind.
    mark(host, 0, 1)
    button(host, "Show what would change").click()
    button(host, "Ask them to agree").click()
    expect(heading(host, "Your change waits for Ana and Ben")).to_be_visible()
    expect(host.get_by_text("An offer is waiting for Ana and Ben.")).to_be_visible()
    button(host, "Copy a reminder").click()
    expect(host.get_by_label("Reminder")).to_have_value(
        re.compile("offer from the host is waiting for Ana and Ben")
    )
    button(host, "Take the change back").click()
    expect(heading(host, "Your change waits")).to_have_count(0)
    assert guest.owners(host) == ["Ana", "Ana", "Ben", "Ben"]


def test_the_best_week_of_a_house_goes_round_in_three_years(server, visit):
    names, best = ["Berg", "Costa", "Diaz"], 2
    host = visit(server.url, **PHONE)
    describe(host, "The cabin", "2027-07-03", "2027-08-14", names)
    mark(host.get_by_role("group", name="Which weeks does everyone want?"), best)
    link = invite(host)
    tokens = [claim(server, {"group_token": link[-48:]}, name) for name in names[1:]]
    berg = pick_name(visit(link, **PHONE), "Berg")
    bookmark, holders = berg.url, []

    for year in (2027, 2028, 2029):
        if holders:
            button(host, "Set up the next period").click()
            expect(host.locator(".tally").first).to_contain_text(str(year))
            expect(host.get_by_role("group", name="Peak weeks")).to_contain_text("Jul")
            assert re.search(f"{holders[-1]} was due [0-9.]+ and had 1", sentences(host))
            assert_accessible(host)
            button(host, "Start the next period").click()
            expect(host.get_by_role("textbox", name="Link for the group")).to_have_value(link)
            berg.goto("about:blank")
            berg.goto(bookmark)
            berg.get_by_role("link", name="Go to the next period").click()
            tokens = [latest_token(server, token) for token in tokens]
        guest.rate(berg, {"Love it": [best]})
        guest.check_and_send(berg)
        for token in tokens:
            rate(server, token, [10 if week == best else 3 for week in range(6)])
        owners = guest.owners(host)
        assert Counter(owners) == dict.fromkeys(names, 2)
        holders.append(owners[best])

    assert sorted(holders) == names
    host.get_by_role("link", name=re.compile("2027")).click()
    expect(host.get_by_role("link", name="Go to the next period")).to_be_visible()
    expect(button(host, "Set up the next period")).to_have_count(0)


def test_a_division_without_rules_goes_on_to_dates_of_the_hosts_own(server, visit):
    group = create_group(server, "Ana", "Ben", balanced=True)
    for name in ("Ana", "Ben"):
        rate(server, claim(server, group, name), [1, 2, 3, 4])
    host = visit(group["host_url"], **PHONE)
    button(host, "Set up the next period").click()
    answer(host, {"When it is": "Other dates", "Last day": "2028-09-01", "First day": "2028-06-01"})
    expect(host.locator(".tally").first).to_contain_text("13 weeks")
    mark(host.get_by_role("group", name="Peak weeks"), 5, 6)
    button(host, "Start the next period").click()
    expect(heading(host, "Invite the group")).to_be_visible()
    settings = server.state(session_of(host))["settings"]
    assert (settings["cake"]["start"], settings["cake"]["end"]) == ("2028-06-03", "2028-09-02")
    assert [(rule["name"], rule["cells"]) for rule in settings["rules"]] == [("Peak weeks", [5, 6])]


def latest_token(server, token):
    return server.http.get("/api/v1/seat", headers=bearer(token)).json()["periods"][-1]["token"]
