"""Schemathesis on every route: no 500, no traceback, and every reply as the API describes it."""

import subprocess
import sys

from tests.support.servers import Server
from tests.support.sharing import result_of

WEEKS = {"start": "2097-07-06", "end": "2097-08-03", "cells": 4}
CHECKS = "not_a_server_error,status_code_conformance,response_schema_conformance"

# Real ids and tokens, so that requests get past the door to each route's own work.
SETTINGS = """
headers = {{ Authorization = "Bearer sesame" }}
# The first upload of each kind starts a process at a low priority. On a busy machine that takes longer than
# the 10 s that Schemathesis would wait, so it waits as long as the tests' other clients do.
request-timeout = {patience}

[[operations]]
include-path-regex = "^/api/v1/sessions/.*/(replans?|next|calendar|feed)"
parameters = {{ id = "{schedule}" }}

[[operations]]
include-path-regex = "^/api/v1/sessions/"
exclude-path-regex = "/(replans?|next|calendar|feed)"
exclude-method = "DELETE"
parameters = {{ id = "{session}" }}

[[operations]]
include-path-regex = "^/api/v1/seat"
headers = {{ Authorization = "Bearer {seat}" }}
"""


def test_no_request_breaks_the_server(tmp_path, postgres_url):
    # PostgreSQL is the stricter of the two about NUL characters and large integers.
    with Server(tmp_path, database=postgres_url, env={"RIPPLECUT_ADMIN_KEY": "sesame"}) as server:
        bots = [{"name": name, "bot": True} for name in "abc"]
        rota = {"posts": ["A", "B"], "rules": [{"rule": "even"}], "negotiate": True, "host_decides": True}
        result_of(server, schedule := server.create(bots, cake=WEEKS, sealed=True, **rota))
        seat = server.create()["seats"][0]["token"]
        ids = {"session": server.create()["id"], "schedule": schedule["id"]}
        settings = SETTINGS.format(**ids, seat=seat, patience=server.http.timeout.read)
        (tmp_path / "schemathesis.toml").write_text(settings)
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        options = [
            "--checks",
            CHECKS,
            "--seed",
            "1",
            "--max-examples",
            "10",
            "--suppress-health-check",
            "all",
        ]
        done = subprocess.run([*command, *options], cwd=tmp_path, capture_output=True, text=True)
        replans = server.as_host("GET", schedule, "/replans").json()["replans"]
    assert done.returncode == 0, done.stdout + done.stderr
    assert replans, "no request got as far as the search"
    assert "Traceback" not in server.log
