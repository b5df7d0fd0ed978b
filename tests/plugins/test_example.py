"""The example package, really installed: it runs in `solve`, live and in a study, and verifies without."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from ripplecut.server import ReplayError, replay
from tests.support import truth
from tests.support.seats import sit, websocket
from tests.support.servers import Server, clean_environment, run_cli
from tests.support.transcripts import rechained, records_of

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples/plugin"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The variables under which a process has the package."""
    target = tmp_path_factory.mktemp("site")
    offline = ["--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--no-compile"]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", *offline, "--target", target, EXAMPLE], check=True
    )
    return {"PYTHONPATH": str(target)}


def test_the_guide_shows_the_example_and_its_code_runs(installed, tmp_path):
    guide = (ROOT / "docs/how-to/write-a-protocol.md").read_text("utf-8")
    module, script = re.findall(r"```python\n(.*?)```", guide, re.DOTALL)
    assert module == (EXAMPLE / "between_marks.py").read_text("utf-8")
    environment = clean_environment(**installed)
    subprocess.run([sys.executable, "-c", script], env=environment, cwd=tmp_path, check=True)
    # Densities 1 and 2x are halved at 1/2 and at the root of 1/2.
    pieces = replay(tmp_path / "first.jsonl").result["allocation"][0]["pieces"]
    assert pieces == [[0, pytest.approx(0.5 + 0.25 * (0.5**0.5 - 0.5))]]


async def test_it_runs_live_and_verifies_where_it_is_not_installed(installed, tmp_path):
    seats = [
        {"name": "person"},
        {"name": "bot", "bot": {"valuation": "uniform:start=0,end=0.4", "behaviour": "cautious"}},
    ]
    with Server(tmp_path, env=installed) as server:
        assert server.http.get("/api/v1/protocols").json()["protocols"][-1]["options"] == ["lean"]
        refused = server.http.post(
            "/api/v1/sessions", json={"seats": seats, "protocol": "between-marks", "lean": 2}
        )
        assert (refused.status_code, refused.json()["field"]) == (422, "lean")
        session = server.create(seats, protocol="between-marks", lean=0)
        waiting = server.create(2, protocol="between-marks")
        await sit(websocket(server), session["seats"][0], truth.polynomial(1))
        transcript, result = server.transcript(session), server.state(session)["result"]
        assert server.http.post("/api/v1/replay", content=transcript).json()["steps"] == "held"
    assert result["allocation"][1]["pieces"] == [[0, pytest.approx(0.35)]]

    held = replay(transcript)
    assert (held.result, held.steps) == (result, "unchecked")
    assert "between-marks" in held.steps_note
    with pytest.raises(ReplayError, match="not installed"):
        replay(transcript, strict=True)
    forged = records_of(transcript)
    forged[-1]["result"]["allocation"][0]["pieces"] = [[0, 1]]
    with pytest.raises(ReplayError, match="given twice"):
        replay(rechained(forged))

    (path := tmp_path / "live.jsonl").write_bytes(transcript)
    assert json.loads(run_cli("replay", path, "--json").stdout) == result
    assert run_cli("replay", path, "--strict").returncode == 1
    assert run_cli("replay", path, "--strict", env=installed).returncode == 0

    with Server(tmp_path) as server:
        assert server.state(session)["result"] == result
        assert server.http.post("/api/v1/replay", content=transcript).json()["steps"] == "unchecked"
        async with websocket(server) as wire:
            await wire.hello(waiting["seats"][0])
            await wire.expect("error", code="protocol_missing")
        assert server.as_host("POST", waiting, "/cancel").json()["status"] == "cancelled"


def test_it_runs_in_a_study(installed, tmp_path):
    done = run_cli(
        "study",
        "simulate",
        EXAMPLE / "study.toml",
        "--participants",
        2,
        "--out",
        tmp_path / "out",
        env=installed,
    )
    assert done.returncode == 0, done.stderr
    played = [replay(path) for path in (tmp_path / "out").rglob("*.jsonl")]
    assert [(each.header["protocol"], each.status) for each in played] == [("between-marks", "finished")] * 2
