"""The participant's page and the monitor, in Chromium."""

import re

from playwright.sync_api import expect

from tests.studies.lab import HEIGHTS, PAIR, QUIZ, SOLO, Study
from tests.support import truth
from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.support.servers import Server, wait_until
from tests.web.person import FIELD, answer_screen

PROLIFIC = "&PROLIFIC_PID=someone&STUDY_ID=listing&SESSION_ID=submission"
QUESTIONS = [
    {"name": "fair", "question": "How fair?", "scale": 5, "ends": ["Not", "Very"], "after": "period"},
    {"name": "again", "question": "Again?", "choices": ["Yes", "No"]},
    {"name": "comment", "question": "Comments?", "required": False},
]


def join(visit, url):
    page = visit(url)
    button(page, "I agree to take part").click()
    button(page, "I am ready").click()
    return page


def test_from_consent_to_completion_code(server, visit):
    study = Study(
        server,
        consent="Read <img src=x onerror=alert(1)> and **[the terms](https://example.org/terms)**.",
        instructions="# Rules\n1. Cut\n2. Choose",
        quiz=QUIZ,
        cake=FIELD,
        treatments=[SOLO | {"show_valuations": True}],
        questionnaire=QUESTIONS,
    )
    page = visit(study.join_url + PROLIFIC, **PHONE)
    expect(page.get_by_text("Read <img src=x onerror=alert(1)> and")).to_be_visible()
    expect(page.get_by_role("link", name="the terms")).to_have_attribute("href", "https://example.org/terms")
    assert study.monitor()["participants"] == []
    assert_accessible(page)
    button(page, "I agree to take part").click()

    page.get_by_label("3", exact=True).check()
    button(page, "Check my answers").click()
    expect(page.get_by_text("Not right. Count again.")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("4", exact=True).check()
    button(page, "Check my answers").click()

    expect(heading(page, "What it is worth to Bot 2")).to_be_visible()
    expect(page.get_by_role("img", name="15; 15; 15; 15; 15; 5; 5; 5; 5; 5")).to_be_visible()
    assert_accessible(page)
    button(page, "Start").click()
    expect(button(page, "Send")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Welcome back")).to_be_visible()
    page.get_by_role("slider", name="Knife").press("End")
    expect(page.get_by_text("Worth 100 points to you (1.50 EUR)")).to_be_visible()
    earned = heading(page, "You earned 49.5 points")
    while expect(button(page, "Send").or_(earned)).to_be_visible() or not earned.count():
        answer_screen(page, truth.steps(HEIGHTS[0]))

    button(page, "Continue").click()
    expect(page.get_by_role("alert")).to_have_text("Please answer: How fair?")
    assert_accessible(page)
    page.get_by_label("4", exact=True).check()
    button(page, "Continue").click()
    page.get_by_label("Yes").check()
    page.get_by_label("Comments? (optional)").fill("Très bien")
    button(page, "Finish").click()

    for each in (page, None):
        each = each or visit(study.join_url + PROLIFIC)  # the same link, in another browser
        expect(each.get_by_text("COMPLETED", exact=True)).to_be_visible()
        expect(each.get_by_role("listitem").last).to_contain_text("3.24 EUR")
        address = "https://app.prolific.com/submissions/complete?cc=COMPLETED"
        expect(each.get_by_role("link", name="Hand in the code")).to_have_attribute("href", address)
    assert_accessible(page)
    assert [row["text"] or row["number"] for row in study.table("questionnaire")] == ["Yes", "Très bien", "4"]


def test_a_closed_tab_is_passed_over_and_a_reader_is_left_alone(server, visit):
    study = Study(server, questionnaire=QUESTIONS)
    closing = join(visit, study.join_url)
    expect(closing.get_by_text("1 of 2 is here")).to_be_visible()
    assert_accessible(closing)
    closing.goto("about:blank")
    reader = visit(study.join_url)
    button(reader, "I agree to take part").click()
    ready = button(reader, "I am ready").element_handle()
    players = [study.arrive(), study.arrive()]
    wait_until(lambda: {person.beat()["stage"] for person in players} == {"playing"}, "the group")
    assert sorted(study.monitor()["sessions"][0]["participants"]) == [3, 4]
    assert ready.is_visible(), "the reader's page has not been rebuilt"

    study.skip(600)
    closing.goto(study.join_url)
    expect(closing.get_by_text("This page was closed or offline for more than 10 minutes.")).to_be_visible()


def test_the_monitor_takes_the_key_and_steers_the_study(tmp_path, visit):
    with Server(tmp_path, env={"RIPPLECUT_ADMIN_KEY": "secret"}) as server:
        study = Study(server, treatments=[PAIR | {"name": "<b>pair</b>"}], on_unfilled="bots")
        page = join(visit, f"{study.join_url}&label=PC-1")
        monitor = visit(study.monitor_url)
        for key in ("wrong", "secret"):
            monitor.get_by_label("Admin key").fill(key)
            button(monitor, "Open").click()
            expect(monitor.get_by_text("needs the admin key" if key == "wrong" else "(PC-1)")).to_be_visible()
        expect(monitor.get_by_text("In the lobby: 1")).to_be_visible()
        button(monitor, "End the lobby's wait").click()
        button(monitor.get_by_role("dialog"), "End the lobby's wait").click()
        expect(page.get_by_text("Bot 2 is a computer program.")).to_be_visible()
        study.skip(40)
        expect(monitor.get_by_text("Stalling")).to_be_visible()
        assert_accessible(monitor)

        study.consent(PROLIFIC_PID="5f3a")
        expect(monitor.get_by_text("Participant 2")).to_be_visible()
        monitor.get_by_label("Find by recruitment id").fill("5F3A")
        button(monitor, "Find").click()
        expect(monitor.get_by_text("(PC-1)")).to_be_hidden()
        expect(monitor.get_by_text("Participant 2")).to_be_visible()
        monitor.get_by_label("Find by recruitment id").clear()

        button(monitor, "Pause intake").click()
        expect(button(monitor, "Resume intake")).to_be_visible()
        expect(heading(visit(study.join_url), "The study is not taking anyone now")).to_be_visible()

        button(monitor, "Replace by a bot: Participant 1").click()
        button(monitor.get_by_role("dialog"), "Replace by a bot").click()
        expect(page.get_by_text("A bot has taken your seat")).to_be_visible()
        expect(monitor.get_by_text("Finished", exact=True)).to_be_visible()
        link = monitor.get_by_role("link", name="Replay: 1. <b>pair</b>, period 1").get_attribute("href")
        expect(visit(link).get_by_text(re.compile("verified", re.IGNORECASE)).first).to_be_visible()
        with monitor.expect_download() as download:
            button(monitor, "Download the data").click()
        assert download.value.path().read_bytes().startswith(b"PK")
