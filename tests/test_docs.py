"""The documentation's links lead somewhere, its reference is up to date, and its minimal client works."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from pydantic import BaseModel

from docs import generate

ROOT = Path(__file__).resolve().parents[1]
INDEX = ROOT / "docs/README.md"
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *MANUAL]
FOR_GROUPS = [
    page
    for page in MANUAL
    if page.parent.name == "guides" or page.stem in ("host", "answer", "fairness", "privacy")
]


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        yield (page.parent / path).resolve() if path else page, anchor


def name(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links(page):
    for target, anchor in links(page):
        assert target.exists(), target
        assert not anchor or anchor in anchors(target), f"{target}#{anchor}"


def test_the_readme_leads_to_the_index_and_that_to_every_page():
    assert INDEX in dict(links(ROOT / "README.md"))
    assert set(MANUAL) - dict(links(INDEX)).keys() == {INDEX}


def test_the_pages_that_the_source_names_exist():
    folders = ("benchmarks", "client", "deploy", "examples", "server", "tests")
    files = [file for folder in folders for file in (ROOT / folder).rglob("*")] + list(ROOT.iterdir())
    read = [file for file in files if file.suffix in (".py", ".js", ".md", ".toml", ".sh", ".yml")]
    named = {
        (name(file), page)
        for file in [*read, ROOT / "Makefile"]
        for page in re.findall(r"\bdocs/[\w/-]+\.md", file.read_text("utf-8"))
    }
    assert named
    assert {(file, page) for file, page in named if not (ROOT / page).exists()} == set()


@pytest.mark.parametrize(
    "page", sorted({*generate.PAGES, *(each.name for each in generate.FOLDER.iterdir())})
)
def test_the_generated_reference_is_up_to_date(page):
    assert (generate.FOLDER / page).read_text("utf-8") == generate.text(page), "run `make docs`"


def test_a_missing_description_stops_the_generator():
    class Undescribed(BaseModel):
        colour: str = "red"

    with pytest.raises(ValueError, match="`colour` has no description"):
        generate.keys(Undescribed)


@pytest.mark.parametrize("page", FOR_GROUPS, ids=name)
def test_the_pages_for_groups_have_no_term_of_art(page):
    prose = re.sub(r"```sh.*?```|\]\([^)]*\)", "", page.read_text("utf-8"), flags=re.DOTALL)
    terms = r"`|\b(?:cake|cell|seat|session|token|protocol|envy|valuation|transcript|certificate|MLRP)"
    assert re.findall(terms, prose, re.IGNORECASE) == []


def test_the_minimal_client(server):
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs/reference/wire.md").read_text("utf-8"), re.DOTALL)[
        1
    ]
    session = server.create([{"name": "me"}, {"name": "bot", "bot": True}], protocol="ripple")
    done = subprocess.run([sys.executable, "-c", code, session["seats"][0]["join_url"]], capture_output=True)
    assert done.stdout.startswith(b"finished"), done.stderr
    mine = server.state(session)["result"]["allocation"][0]
    assert mine["value"] == pytest.approx(mine["pieces"][0][1] ** 2 - mine["pieces"][0][0] ** 2)
