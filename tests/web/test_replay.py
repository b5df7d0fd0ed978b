"""The replay page, on stored sessions and on files."""

import json
import re

import pytest
from playwright.sync_api import expect

from ripplecut.client.valuations import Linear
from ripplecut.server.logic.local import solve
from ripplecut.server.logic.settings import Settings
from tests.studies.lab import run
from tests.support import seats as players
from tests.support import truth
from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.support.commands import call
from tests.support.servers import bearer, wait_until
from tests.support.transcripts import rechained


def transcript(seats, **settings):
    names = [{"name": f"p{k}"} for k in range(seats)]
    valuations = [Linear(slope=3 * k / seats - 1.5) for k in range(seats)]
    return solve(Settings.model_validate({"seats": names} | settings), valuations).lines


def drop(page, lines):
    script = """text => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "ours.jsonl"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    page.evaluate(script, "\n".join(lines))


def rows_from_the_top(page):
    names = page.locator(".lane > strong").all()
    return [name.inner_text() for name in sorted(names, key=lambda name: name.bounding_box()["y"])]


def heights(page, seat, look):
    """What one of a seat's curves shows at a quarter and at three quarters of the cake."""
    script = """path => [250, 750].map((x) => {
        const inside = (y) => path.isPointInFill(new DOMPoint(x, y + 0.05));
        return Array.from({ length: 1000 }, (_, k) => k / 10).filter(inside).length;
    })"""
    return page.get_by_role("img", name=f"worth to {seat}").locator(look).evaluate(script)


def test_the_papers_example_from_the_home_page(server, visit):
    page = visit(server.url, **PHONE)
    page.get_by_role("link", name="See how it works").click()
    caption = page.locator(".caption")
    button(page, "2. The order").click()
    assert rows_from_the_top(page) == ["Steep", "Flat", "Gentle"]
    expect(page.locator(".lane .mark span")).to_have_text(["87.5%", "50%", "62.5%"])
    left, right = heights(page, "Steep", "clipPath path")
    assert right / left == pytest.approx(9, rel=0.05), "the true density, 3x²"
    left, right = heights(page, "Steep", ".known")
    assert right / left == pytest.approx(7, rel=0.05), "its halves are worth 1/8 and 7/8"
    page.keyboard.press("PageDown")
    assert rows_from_the_top(page) == ["Flat", "Gentle", "Steep"]

    button(page, "3. The ripple").click()
    button(page, "Trial 2 falls short").click()
    expect(caption).to_contain_text("Trial 2 cuts first at 0.25, and the ripple falls short.")
    span, cake = (page.locator(each).bounding_box() for each in (".stage .span", ".stage"))
    assert (span["x"], span["width"]) == pytest.approx((cake["x"], cake["width"] / 2), abs=1)
    page.get_by_text("events behind this step").click()
    expect(page.locator(".events .kind")).to_have_text(["eval", "cut", "eval", "cut"])
    button(page, re.compile("Flat cuts")).click()
    expect(caption).to_have_text(re.compile("Flat cuts so that 0.25 to 0.5 is worth 25%"))
    expect(page.locator(".lane div.knifed")).to_have_count(1)
    assert_accessible(page)

    button(page, "4. The audit").click()
    button(page, "Play").click()
    expect(caption).to_contain_text("Nobody wants to swap")
    expect(button(page, "Play")).to_be_visible()
    page.get_by_role("link", name="moving-knife").click()
    button(page, "3. The moving knife").click()
    expect(caption).to_contain_text("The cake runs out")


def test_the_page_and_the_terminal_use_the_same_words(server, visit, tmp_path):
    lines = transcript(3, protocol="moving-knife", precision=0.01, cake={"start": 0, "end": 100, "unit": "m"})
    (path := tmp_path / "t.jsonl").write_text("\n".join(lines))
    printed = [line.strip() for line in call("replay", path, "--brief").stdout.splitlines()]
    page = visit(f"{server.url}/replay")
    drop(page, lines)
    expect(heading(page, "Verified")).to_be_visible()
    shown = []
    for step in range(int(page.get_by_role("slider").get_attribute("max"))):
        page.get_by_role("slider").fill(str(step + 1))
        shown += page.locator(".caption p").all_inner_texts()
    assert len(shown) > 10
    assert [line for line in printed if line in shown][: len(shown)] == shown
    assert page.locator(".lane .true[d^=M]").count() == 0, "a file has no true densities"


def test_a_stored_session_draws_the_densities_of_its_bots_alone(server, visit):
    bots = [{"name": "Up", "bot": {"valuation": "linear:slope=2"}}, {"name": "Any", "bot": True}]
    session = server.create([*bots, {"name": "Person"}], protocol="ripple", precision=0.01)
    path, host = f"/api/v1/sessions/{session['id']}", bearer(session["host_token"])
    run(players.sit(players.websocket(server), session["seats"][2], truth.polynomial(1)))
    wait_until(lambda: server.state(session)["status"] == "finished", "the result")
    densities = server.http.get(f"{path}/densities", headers=host).json()["densities"]
    assert set(densities) == {"Up", "Any"}
    share = next(each for each in server.state(session)["result"]["allocation"] if each["seat"] == "Any")
    start, end = (round(240 * x) for x in share["pieces"][0])
    assert sum(densities["Any"][start:end]) / 240 == pytest.approx(share["value"], abs=0.02)
    page = visit(session["host_url"].replace("/host", "/replay"))
    expect(page.locator(".lane .true[d^=M]")).to_have_count(2)
    assert server.http.get(f"{path}/densities").status_code == 401
    sealed = server.create([*bots, {"name": "Person"}], sealed=True)
    refused = server.http.get(
        f"/api/v1/sessions/{sealed['id']}/densities", headers=bearer(sealed["host_token"])
    )
    assert refused.status_code == 409


def test_whole_cells_are_labelled_and_have_their_posts(server, visit):
    cake = {"cells": 3, "labels": ["Oak", "Elm", "<b>Ash"]}
    lines = transcript(
        3, cake=cake, posts=["Lead", "Help"], rules=[{"rule": "closed", "cells": [1], "posts": [1]}]
    )
    page = visit(f"{server.url}/replay", **PHONE)
    drop(page, lines)
    expect(page.locator(".viewer .scale span")).to_have_text(cake["labels"])
    page.get_by_text("events behind this step").click()
    expect(page.locator(".events")).to_contain_text("p0 says <b>Ash (Help) is worth")
    button(page, re.compile("The certificate")).click()
    expect(page.locator(".lane rect.held")).to_have_count(5)
    assert_accessible(page)


def test_edited_unfinished_and_foreign_files(server, visit):
    lines = transcript(2, protocol="cut-and-choose")
    bad = next(k for k, line in enumerate(lines) if '"point"' in line)
    page = visit(f"{server.url}/replay")
    drop(page, ["name,age", "Ann,3"])
    expect(page.get_by_role("alert")).to_contain_text("not a transcript")
    drop(page, [*lines[:bad], lines[bad].replace('"point":0.', '"point":0.1'), *lines[bad + 1 :]])
    expect(page.locator(".notice.bad")).to_contain_text(f"does not hold at event {bad}")
    page.get_by_role("slider").press("End")
    expect(page.locator(".caption")).to_have_text("Round 1: 1 question.")
    expect(page.get_by_role("table")).to_have_count(0)
    file = {
        "name": "cut.jsonl",
        "mimeType": "text/plain",
        "buffer": "\r\n".join(lines[:bad]).encode("utf-16"),
    }
    page.get_by_label("Open another transcript").set_input_files(file)
    expect(heading(page, "Verified so far")).to_be_visible()


def test_the_outcome_and_the_steps_are_reported_apart(server, visit):
    header, *events = map(json.loads, transcript(2, protocol="cut-and-choose"))
    page = visit(f"{server.url}/replay")
    drop(page, rechained([header | {"protocol_version": 99}, *events]))
    expect(heading(page, "The outcome is verified, but not the steps")).to_be_visible()
    expect(page.get_by_text("The steps: not checked.")).to_contain_text("99")


@pytest.mark.parametrize(
    "settings",
    [{"seats": 84, "protocol": "dubins-spanier"}, {"seats": 50, "protocol": "ripple", "precision": 1e-12}],
    ids=["many seats", "many rounds"],
)
def test_ten_thousand_events_take_bounded_work_a_step(server, visit, settings):
    lines = transcript(**settings)
    assert len(lines) > 10_000
    page = visit(f"{server.url}/replay")
    drop(page, lines)
    expect(page.get_by_text("Step 1 of")).to_be_visible()
    work = page.evaluate(
        """() => {
            const scrubber = document.querySelector("[type=range]");
            const observer = new MutationObserver(() => {});
            observer.observe(document.body, { subtree: true, childList: true, attributes: true });
            return Array.from({ length: 50 }, (_, k) => {
                scrubber.value = 1 + Math.round(((scrubber.max - 1) * ((k * 17) % 50)) / 49);
                scrubber.dispatchEvent(new Event("input"));
                const records = observer.takeRecords();
                const paths = [...document.querySelectorAll("path")].map((p) => p.outerHTML.length);
                const changes = records.reduce((sum, record) => sum + 1 + record.addedNodes.length, 0);
                return [changes, document.querySelectorAll("*").length, Math.max(...paths)];
            });
        }"""
    )
    changes, elements, path_length = map(max, zip(*work, strict=True))
    assert 0 < changes < 600
    assert elements < 2000
    assert path_length < 50_000
