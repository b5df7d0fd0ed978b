"""Transcripts and sessions outlive the code that wrote them. A later release is made by editing a copy."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import ripplecut.server
from ripplecut.server import ReplayError, TranscriptError, replay, solve
from tests.support import truth
from tests.support.seats import events_of, play_all, reply_to, websocket
from tests.support.servers import Server, clean_environment
from tests.support.transcripts import rechained, records_of

STORED = sorted(
    set((Path(__file__).parent / "transcripts").glob("*.jsonl"))
    - {Path(__file__).parent / "transcripts/forged.jsonl"}
)
TIMED_OUT = [
    path
    for path in Path(__file__).parents[1].glob("released/**/*.jsonl")
    if b"did not answer" in path.read_bytes()
]

EDITS = {
    "division/certificate/certify.py": ('"met": code is None,', '"met": code is None, "added": 7,'),
    "division/order.py": ("Eval((start + end) / 2, end)", "Eval((start + 2 * end) / 3, end)"),
    "division/protocols/ripple.py": ('name="ripple",', 'name="ripple", version=2,'),
    "division/protocols/even_paz.py": (
        "PROTOCOL = Protocol(",
        "from dataclasses import replace\nFIRST = Protocol(",
    ),
    "logic/reasons.py": ("did not answer within", "kept silent for"),
}
REPLAY = """
import json, sys
from ripplecut.server import replay
held = [replay(path) for path in sys.argv[1:]]
print(json.dumps([{"steps": each.steps, "result": each.result, "reason": each.reason} for each in held]))
"""


@pytest.fixture(scope="module")
def later(tmp_path_factory):
    """The variables that run a release with one more field, other words, and two protocols at version 2.

    Its ripple asks other questions and has dropped version 1. Its even-paz has kept it.
    """
    root = tmp_path_factory.mktemp("later")
    copy = shutil.copytree(Path(ripplecut.server.__file__).parent, root / "ripplecut/server")
    for name, (old, new) in EDITS.items():
        source = (copy / name).read_text("utf-8")
        assert old in source
        (copy / name).write_text(source.replace(old, new), "utf-8")
    ripple = copy / "division/protocols/ripple.py"
    shutil.move(copy / "division/order.py", copy / "division/thirds.py")
    shutil.copy(Path(ripplecut.server.__file__).parent / "division/order.py", copy / "division")
    ripple.write_text(ripple.read_text("utf-8").replace("from ..order", "from ..thirds"), "utf-8")
    with (copy / "division/protocols/even_paz.py").open("a") as module:
        module.write("PROTOCOL, EARLIER = replace(FIRST, version=2), (FIRST,)\n")
    return {"PYTHONPATH": str(root)}


def replayed_by(release, *paths):
    done = subprocess.run(
        [sys.executable, "-c", REPLAY, *paths], env=clean_environment(**release), capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


def test_a_later_release_reads_every_stored_transcript(later):
    assert TIMED_OUT
    held = replayed_by(later, *STORED, *TIMED_OUT)
    for path, each in zip(STORED, held, strict=False):
        assert each["steps"] == ("unchecked" if path.stem == "ripple" else "held")
        assert each["result"]["certificate"]["added"] == 7
        assert each["result"]["allocation"] == records_of(path.read_bytes())[-1]["result"]["allocation"]
    assert all("kept silent" in each["reason"] for each in held[len(STORED) :])


async def test_a_session_crosses_an_upgrade(later, tmp_path):
    group = truth.draw("linear", 3, 1)
    with Server(tmp_path) as server:
        sessions = {name: server.create(3, protocol=name, precision=1e-3) for name in ("ripple", "even-paz")}
        for session in sessions.values():
            for seat in session["seats"]:
                async with websocket(server) as wire:
                    await wire.hello(seat)
            async with websocket(server) as wire:
                await wire.hello(session["seats"][0])
                await wire.answer(reply_to((await wire.expect("ask"))["queries"][0], group[0]))
                await wire.expect("ack")
    with Server(tmp_path, env=later) as server:
        for name, session in sessions.items():
            results = await play_all(server, session, group)
            assert results[0]["result"]["certificate"]["met"]
            (tmp_path / name).write_bytes(server.transcript(session))
    upgrades = [events_of((tmp_path / name).read_bytes(), "upgrade") for name in sessions]
    assert [[event["protocol_version"] for event in each] for each in upgrades] == [[2], []]
    ripple, even_paz = replayed_by(later, *(tmp_path / name for name in sessions))
    assert (ripple["steps"], even_paz["steps"]) == ("unchecked", "held")
    # This release can check all of it but the field that it does not know.
    records = records_of((tmp_path / "ripple").read_bytes())
    with pytest.raises(ReplayError, match="added is not expected"):
        replay(rechained(records))
    del records[-1]["result"]["certificate"]["added"]
    assert replay(rechained(records)).steps == "unchecked"


@pytest.fixture
def records():
    return records_of(
        solve({"a": "uniform", "b": "linear:slope=1"}, protocol="ripple", precision=0.01).transcript
    )


@pytest.mark.parametrize("version", [1, 9])
@pytest.mark.parametrize(
    "edit",
    [
        lambda header: header.update(entitlements={"a": 2}),
        lambda header: header["seats"][0].update(weight=2),
        lambda header: header["cake"].update(circular=True),
    ],
)
def test_an_unknown_setting_never_holds(records, edit, version):
    edit(records[0])
    records[0]["protocol_version"] = version
    with pytest.raises(TranscriptError, match="does not know the setting"):
        replay(rechained(records))


@pytest.mark.parametrize("version", [1, 9])
@pytest.mark.parametrize(
    "edit",
    [
        lambda records: records[0]["seats"][0].update(entitlement=2),
        lambda records: records[0].update(burden=True),
        lambda records: records.insert(3, {"type": "bribe", "seat": "a"}),
        lambda records: records[1].update(weight=2),
        lambda records: records[4]["queries"][0].update(hint=1),
        lambda records: records[4]["queries"][0].update(end=1.5),
        lambda records: records[5].update(value=1.5),
        lambda records: records.pop(5),
        lambda records: records.pop(3),
        lambda records: records[3].update(precision=0.4),
        lambda records: records[-1]["result"]["allocation"][0].update(pieces=[[0, 0.1]]),
        lambda records: records[-1]["result"]["certificate"].update(gap=-0.01),
        lambda records: records[-1]["result"]["certificate"].update(promise="bliss"),
        lambda records: records[-1]["result"]["certificate"]["values"]["a"].update(a=0.9),
    ],
)
def test_the_outcome_is_checked_with_or_without_the_protocol(records, edit, version):
    records[0]["protocol_version"] = version
    assert replay(rechained(records)).steps == ("held" if version == 1 else "unchecked")
    edit(records)
    with pytest.raises(ReplayError):
        replay(rechained(records))


def test_a_certificate_may_claim_less_than_the_answers_prove(records):
    right = dict(records[-1]["result"]["certificate"])
    records[-1]["result"]["certificate"].update(
        gap=0.3, met=False, met_with_stand_ins=False, pareto_optimal=None
    )
    assert replay(rechained(records)).result["certificate"] == right
