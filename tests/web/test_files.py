"""Loading a file on the seat's page. The page reads plain tables as Python does, and leaves it the rest."""

import random
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ripplecut.client.files import Options, parse
from tests.support.browser import PHONE, assert_accessible, button, heading, tab_to
from tests.support.servers import Server
from tests.web import guest

CORPUS = Path(__file__).parent.parent / "files" / "corpus"
POLL = "Name,2027-05-03,2027-05-04,2027-05-05\nAna,Yes,gladly,No\nBen,No,Yes,Yes\n"


@pytest.fixture(scope="module")
def page_in_english(browser, server):
    page = browser.new_page(locale="en-GB")
    page.goto(f"{server.url}/replay")
    yield page
    page.close()


@pytest.fixture
def read_here(page_in_english):
    script = """async (files) => {
        const { readHere } = await import("/static/valuation/load.js");
        return Promise.all(files.map((bytes) => readHere(new Blob([new Uint8Array(bytes)]))));
    }"""
    return lambda *files: page_in_english.evaluate(script, list(map(list, files)))


def assert_as_in_python(table, data):
    problem = parse(data, "", Options())
    python = [{"name": name, "values": spec["heights"]} for name, spec in problem.specs.items()]
    assert table["people"] == python, data


@pytest.mark.parametrize("path", sorted(CORPUS.glob("plain/*")), ids=lambda path: path.stem)
def test_a_plain_table_is_read_as_in_python(read_here, path):
    data = path.read_bytes()
    for table in read_here(data, data.decode("utf-8-sig").encode("utf-16")):
        assert_as_in_python(table, data)


@pytest.mark.parametrize("path", sorted(CORPUS.glob("other/*")), ids=lambda path: path.stem)
def test_anything_else_is_left_to_the_server(read_here, path):
    assert read_here(path.read_bytes()) == [None]


def test_whatever_the_page_reads_of_a_changed_table_python_reads_alike(read_here):
    rng, files = random.Random(0), []
    texts = [path.read_text("utf-8-sig") for path in sorted(CORPUS.glob("plain/*"))]
    scraps = [
        "",
        "0",
        "1",
        "12",
        "1.250",
        "x",
        "no",
        "Total",
        "Name",
        "Max",
        "May",
        "share",
        "to",
        "Di",
        "Eve",
        "b",
    ]
    for _ in range(300):
        parts = re.split(r"([,;\t\n])", rng.choice(texts))
        parts[2 * rng.randrange(len(parts) // 2)] = rng.choice(scraps)
        files.append("".join(parts).encode())
    read = [(table, data) for table, data in zip(read_here(*files), files, strict=True) if table]
    assert len(read) > 30
    for table, data in read:
        assert_as_in_python(table, data)


def test_a_poll_leaves_the_browser_only_when_agreed_and_a_doubt_is_settled_by_a_button(server, visit):
    page = visit(f"{server.url}/replay")
    sent = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request.url))
    page.evaluate(
        """async (text) => {
            const { fileView } = await import("/static/valuation/load.js");
            const { cakeOf } = await import("/static/cake/cake.js");
            const place = { cake: cakeOf({ start: "2027-05-03", end: "2027-05-06" }), seat: "Ana", cells: 3 };
            const done = (_, answers) => { window.answers = answers };
            const view = fileView(new File([text], "poll.csv"), place, { done });
            document.querySelector("main").replaceChildren(view);
        }""",
        POLL,
    )
    expect(page.get_by_text("the whole file is sent")).to_be_visible()
    assert not sent
    button(page, "Send the file to the server").click()
    expect(page.get_by_text("'gladly' is not a number")).to_be_visible(timeout=60_000)
    button(page, "Count it as if need be").click()
    expect(page.get_by_role("status")).to_contain_text("2 people (Ana, Ben) and 3 days")
    button(page, "Use these answers").click()
    assert page.evaluate("answers") == {"values": pytest.approx([2 / 3, 1 / 3, 0]), "cannot": [2]}


@pytest.mark.parametrize(
    ("rows", "shown"),
    [
        (
            ("2027-05-03,09:00", "2027-05-03,10:00", "2027-05-04,09:00"),
            "Mon 3 May, 09:30 to 11:00; Tue 4 May, 09:00 to 10:00",
        ),
        (("Sun,09:00", "Sun,10:00", "Mon,09:00"), "Sun 09:30 to Sun 11:00; Mon 09:00 to Mon 10:00"),
    ],
)
def test_a_page_shows_a_share_of_slots_without_the_time_between(page_in_english, rows, shown):
    cake = parse("".join(["Day,Time,A\n", *(f"{row},2\n" for row in rows)]).encode(), "", Options()).cake
    script = "async (cake) => (await import('/static/cake/cake.js')).cakeOf(cake).piece(1 / 6, 1)"
    assert (
        " ".join(page_in_english.evaluate(script, cake.model_dump(mode="json", exclude_none=True)).split())
        == shown
    )


MISREAD = """Site,Oak,Elm,Ash,Up to
<b>Xu</b>,3,-5,1,1
Yoko,2,1,1,3
Check,1,1,1,1
"""


def load_poll(page, path, text):
    path.write_text(text)
    page.get_by_label("Load a poll").check()
    page.get_by_label("Choose a file").set_input_files(path)
    return page


def previewed(page):
    expect(page.get_by_text("gives exactly this")).to_be_visible()
    return guest.owners(page)


def test_a_misread_sheet_is_corrected_by_hand_and_divided_so(server, visit, tmp_path):
    page = load_poll(visit(server.url, **PHONE), tmp_path / "plots.csv", MISREAD)
    expect(page.get_by_text("Each column is a person.")).to_be_visible(timeout=60_000)
    expect(heading(page, "Who gets what")).to_be_hidden()
    button(page, "Swap rows and columns").tap()
    page.get_by_label("“-5”").select_option("Cannot")
    expect(page.get_by_text("3 people (<b>Xu</b>, Yoko, Check) and 4 parts")).to_be_visible()
    assert len(previewed(page)) == 4
    button(page, "Column 5 To share").tap()
    assert_accessible(page)
    button(page, re.compile("^Most")).tap()
    expect(button(page, "Column 5 Most")).to_be_visible()
    assert sorted(previewed(page)) == ["<b>Xu</b>", "Check", "Yoko"]

    keyboard = tab_to(page, button(page, "Row 1 Headings"))
    keyboard.press("End")
    keyboard.press("Enter")
    tab_to(page, button(page, re.compile("^Left out"))).press("Enter")
    expect(button(page, "Row 4 Left out")).to_be_focused()
    expect(page.get_by_text("2 people (<b>Xu</b>, Yoko) and 3 parts")).to_be_visible()
    looks = (
        page.get_by_role("row").nth(2).get_by_role("cell").evaluate_all("all => all.map(td => td.className)")
    )
    assert looks == ["as-person", "as-answer", "as-no", "as-answer", "as-most"]
    shown = previewed(page)
    assert shown == ["<b>Xu</b>", "Yoko", "Yoko"]
    expect(button(page, "Row 4 Left out")).to_be_focused()
    assert_accessible(page)

    with page.expect_request(re.compile(r"/api/v1/groups\?plan=")) as created:
        button(page, "Divide now").tap()
    settings = created.value.post_data_json
    assert [(seat["name"], seat["bot"]["cannot"]) for seat in settings["seats"]] == [
        ("<b>Xu</b>", [1]),
        ("Yoko", []),
    ]
    assert {"rule": "limit", "seats": ["<b>Xu</b>"], "most": 1} in settings["rules"]
    link = page.get_by_role("textbox", name="Link for the group").input_value()
    assert guest.owners(visit(link)) == shown


ROTA = "Name,2097-07-01,2097-07-02,2097-07-03,2097-07-04\nAna,5,5,1,1\nBen,1,1,5,5\nCleo,6,6,6,6\n"


def test_the_division_follows_the_form_and_an_overtaken_one_is_never_shown(server, visit, tmp_path):
    page = load_poll(visit(server.url, **PHONE), tmp_path / "days.csv", ROTA)
    assert "Cleo" in previewed(page)
    button(page, "Row 4 Person").tap()
    button(page, re.compile("^Left out")).tap()
    expect(button(page, "Row 4 Left out")).to_be_visible()
    assert previewed(page) == ["Ana", "Ana", "Ben", "Ben"]

    page.route("**/groups/preview", lambda route: None, times=1)
    with page.expect_request("**/groups/preview") as overtaken:
        page.get_by_label(re.compile("^A rota")).check()
    expect(page.get_by_text("Working it out")).to_be_visible()
    assert guest.owners(page) == []
    page.get_by_text("Change the rules", exact=True).tap()
    shortest = page.get_by_label(re.compile("^Shortest"))
    with page.expect_event("requestfailed", lambda request: request == overtaken.value):
        shortest.fill("9")
    expect(page.get_by_text(re.compile("^Nothing can be divided yet.*9"))).to_be_visible()

    # Safari does not keep the view in place by itself.
    page.evaluate("document.documentElement.style.overflowAnchor = 'none'")
    top = shortest.bounding_box()["y"]
    shortest.fill("2")
    assert previewed(page) == ["Ben", "Ben", "Ana", "Ana"], "the correction outlasts the change to a rota"
    expect(shortest).to_be_focused()
    assert shortest.bounding_box()["y"] == pytest.approx(top, abs=2)


def test_the_division_waits_for_the_admin_key(visit, tmp_path):
    with Server(tmp_path, "--admin-key", "sesame") as server:
        page = load_poll(visit(server.url), tmp_path / "days.csv", ROTA.partition("Cleo")[0])
        expect(page.get_by_text("To see the division, give")).to_be_visible()
        page.get_by_label("Admin key").fill("sesame")
        assert previewed(page) == ["Ana", "Ana", "Ben", "Ben"]
