"""The pages as files: their headers, and the linter's and type checker's verdicts."""

import shutil
import subprocess
from pathlib import Path

import pytest
import segno

from ripplecut.server import web

ROOT = Path(__file__).parents[2]
STATIC = Path(web.__file__).parent / "static"


@pytest.mark.parametrize("path", ["/", "/join", "/host", "/replay"])
def test_pages_have_a_strict_policy(server, path):
    response = server.http.get(path)
    policy = dict(part.split(" ", 1) for part in response.headers["content-security-policy"].split("; "))
    assert response.headers["content-type"] == "text/html; charset=utf-8"
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert set(policy.values()) == {"'none'", "'self'", "'script'"}


def test_files_have_their_types_and_are_revalidated(server):
    types = {"pages/join.js": "text/javascript", "style.css": "text/css", "icon.svg": "image/svg+xml"}
    for name, media_type in types.items():
        first = server.http.get(f"/static/{name}")
        assert first.content == (STATIC / name).read_bytes()
        assert first.headers["content-type"].startswith(media_type)
        assert first.headers["cache-control"] == "no-cache"
        assert server.http.get(first.url, headers={"If-None-Match": first.headers["etag"]}).status_code == 304
        assert server.http.get(first.url, headers={"If-None-Match": '"older"'}).status_code == 200


@pytest.mark.parametrize("name", ["missing.js", "%2e%2e/files.py", "pages", "%00"])
def test_only_the_static_files_are_served(server, name):
    assert server.http.get(f"/static/{name}").status_code == 404


def test_qr_codes(server):
    link = "https://example.org/join#token"
    rows = server.http.post("/qr", json={"text": link}).json()["rows"]
    assert [bytes(map(int, row)) for row in rows] == list(segno.make_qr(link, error="m").matrix)
    assert server.http.post("/qr", json={"text": "🍰" * 500}).status_code == 200
    assert server.http.post("/qr", json={"text": "x" * 501}).status_code == 422


def test_scripts_pass_the_linter_and_the_type_checker():
    if not (npm := shutil.which("npm")) or not (ROOT / "node_modules").exists():
        pytest.skip("the checks need Node, and `npm ci`")
    done = subprocess.run(
        [npm, "run", "--no-update-notifier", "check"], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
