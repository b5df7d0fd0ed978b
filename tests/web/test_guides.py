"""The guides for hosts: they are served with their pictures, and speak of the pages as those are."""

import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from ripplecut.server import text
from tests.support.browser import PHONE, assert_accessible, heading
from tests.support.servers import Server
from tests.web.pictures import DOCS, PICTURES

ROOT = DOCS.parent
GUIDES = sorted(PICTURES.parent.glob("*.md"))


def test_the_home_page_leads_to_each_guide_with_all_its_pictures(server, visit):
    page, shown = visit(server.url, **PHONE), set()
    for title, other in (("Share a house", "Make a rota"), ("Make a rota", "Share a house")):
        page.get_by_role("link", name=f"How to {title}").tap()
        expect(heading(page, title)).to_be_visible()
        page.wait_for_load_state()
        shown |= set(page.evaluate("[...document.images].filter(i => i.naturalWidth).map(i => i.src)"))
        assert_accessible(page)
        page.get_by_role("link", name=other).tap()
        expect(heading(page, other)).to_be_visible()
        page.get_by_role("link", name="Ripplecut").tap()
    files = {f"guides/pictures/{file.name}" for file in PICTURES.iterdir()}
    assert shown == {f"{server.url}/{path}" for path in (*files, "static/icon.svg")}


def test_a_server_has_them_when_installed_from_what_the_dockerfile_copies(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    source.mkdir()
    for line in re.findall(r"(?m)^COPY (?!--from)(.+) \S+$", (ROOT / "Dockerfile").read_text()):
        for name in line.split():
            assert f"!{name}" in (ROOT / ".dockerignore").read_text().split()
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=source, check=True)
    shutil.unpack_archive(next(source.glob("dist/*.whl")), installed, "zip")
    prelude = f"import ripplecut.server as s; assert s.__file__.startswith({str(installed)!r})"
    with Server(tmp_path, env={"PYTHONPATH": str(installed)}, prelude=prelude) as server:
        for guide in GUIDES:
            pictures = re.findall(r'<img src="(pictures/.+?)"', server.http.get(f"/guides/{guide.stem}").text)
            assert pictures
            for path in pictures:
                assert server.http.get(f"/guides/{path}").content == (guide.parent / path).read_bytes()


@pytest.mark.parametrize("guide", GUIDES, ids=lambda guide: guide.stem)
def test_whatever_a_guide_has_in_bold_is_on_a_page(guide):
    texts = [each for each in text.catalogue().values() if isinstance(each, str)]
    labels = {
        each.replace("{cell}", noun).replace("{cells}", f"{noun}s")
        for each in texts
        for noun in ("week", "night")
    }
    named = set(re.findall(r"\*\*(.+?)\*\*", " ".join(guide.read_text("utf-8").split())))
    assert named and named - labels == set()
