"""The replay page, on stored sessions and on files."""

import json
import re

import pytest
from playwright.sync_api import expect

from ripplecut.client.valuations import Linear
from ripplecut.server.rules.local import solve
from ripplecut.server.rules.settings import Settings
from tests.support.browser import button, heading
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


def known_points(page, seat):
    path = page.get_by_role("img", name=f"values of {seat}").locator(".dots").get_attribute("d")
    return [(int(x) / 400, 1 - int(y) / 200) for x, y in re.findall(r"M(\d+) (\d+)", path)]


def test_step_play_and_scrub(server, visit):
    lines = transcript(3, protocol="even-paz", cake={"start": 0, "end": 100, "unit": "m"})
    page = visit(f"{server.url}/replay")
    drop(page, lines)
    expect(heading(page, "Verified")).to_be_visible()
    assert known_points(page, "p0") == [(0, 0), (1, 1)]
    button(page, "One step forward").click()
    expect(page.locator(".log li")).to_have_text(["p0 joins."])

    step, answer = next((k, each) for k, each in enumerate(map(json.loads, lines)) if "point" in each)
    page.get_by_role("slider").fill(str(step))
    said = f"p0: 0 to {round(100 * answer['point'], 1):g} m is worth 33.3."
    expect(page.locator(".log li").first).to_have_text(said)
    assert len(known_points(page, "p0")) == 3
    button(page, "One step back").click()
    assert len(known_points(page, "p0")) == 2

    page.get_by_role("slider").fill(str(len(lines) - 4))
    button(page, "Play").click()
    expect(page.locator(".log li").first).to_have_text("The division is final.")
    expect(button(page, "Play")).to_be_visible()
    shares = sorted(json.loads(lines[-1])["result"]["allocation"], key=lambda share: share["pieces"])
    ends = [(each["seat"], *(round(100 * x, 1) for x in each["pieces"][0])) for each in shares]
    assert page.locator(".log li").all_inner_texts()[1:] == [
        "{} gets {:g} to {:g} m.".format(*e) for e in ends
    ]
    assert len(known_points(page, "p0")) >= 4
    for x, level in known_points(page, "p0"):
        assert level == pytest.approx(1.75 * x - 0.75 * x * x, abs=0.006)
    result = json.loads(lines[-1])["result"]
    order = [share["seat"] for share in sorted(result["allocation"], key=lambda share: share["pieces"])]
    values = [result["certificate"]["values"][seat][owner] for seat in order for owner in order]
    expect(page.get_by_role("cell")).to_have_text([re.compile(f"^{round(100 * v, 1):g}") for v in values])


def test_edited_unfinished_and_foreign_files(server, visit):
    lines = transcript(2, protocol="cut-and-choose")
    bad = next(k for k, line in enumerate(lines) if '"point"' in line)
    page = visit(f"{server.url}/replay")
    drop(page, ["name,age", "Ann,3"])
    expect(page.get_by_role("alert")).to_contain_text("not a transcript")
    drop(page, [*lines[:bad], lines[bad].replace('"point":0.', '"point":0.1'), *lines[bad + 1 :]])
    expect(page.locator(".notice.bad")).to_contain_text(f"does not hold at event {bad}")
    expect(page.get_by_text(f"Step 0 of {bad - 1}")).to_be_visible()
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
    expect(page.get_by_text(f"Step 0 of {len(lines) - 1}")).to_be_visible()
    work = page.evaluate(
        """() => {
            const scrubber = document.querySelector("[type=range]");
            const observer = new MutationObserver(() => {});
            observer.observe(document.body, { subtree: true, childList: true, attributes: true });
            return Array.from({ length: 50 }, (_, k) => {
                scrubber.value = Math.round((scrubber.max * ((k * 17) % 50)) / 49);
                scrubber.dispatchEvent(new Event("input"));
                const records = observer.takeRecords();
                const paths = [...document.querySelectorAll("path")].map((p) => p.getAttribute("d").length);
                const changes = records.reduce((sum, record) => sum + 1 + record.addedNodes.length, 0);
                return [changes, document.querySelectorAll("*").length, Math.max(...paths)];
            });
        }"""
    )
    changes, elements, path_length = map(max, zip(*work, strict=True))
    assert 0 < changes < 300
    assert elements < 2000
    assert path_length < 50_000
