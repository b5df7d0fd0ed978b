"""Replay holds what happened, and names what was changed."""

import hashlib
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ripplecut.server import ReplayError, TranscriptError, replay
from ripplecut.server.division.protocols import NAMES
from ripplecut.server.logic.local import solve
from ripplecut.server.logic.settings import Settings
from ripplecut.server.logic.transcript import quick_link
from tests.support import truth
from tests.support.transcripts import rechained

STORED = Path(__file__).parent / "transcripts"


def solved(protocol, seed=0, family="exponential", seats=3, **more):
    body = {"protocol": protocol, "title": "Søhus\u2028", "seats": [{"name": f"p{k}"} for k in range(seats)]}
    return solve(Settings.model_validate(body | more), truth.draw(family, seats, seed))


@pytest.fixture(scope="module")
def lines():
    return solved("ripple", precision=1e-3).lines


def first_bad(lines):
    with pytest.raises(ReplayError) as error:
        replay(lines)
    assert f"(line {error.value.seq + 1})" in str(error.value)
    return error.value.seq


@pytest.mark.parametrize("protocol", ["ripple", "moving-knife", "envy-free", "even-paz"])
@pytest.mark.parametrize(("seed", "family"), list(enumerate(["linear", "sharp", "arbitrary"])))
def test_replay_equals_the_run(protocol, seed, family):
    run = solved(protocol, seed, family, precision=1e-4)
    assert replay(run.lines).result == run.result


@pytest.mark.parametrize("protocol", NAMES)
def test_stored_transcripts_still_hold(protocol):
    assert replay(STORED / f"{protocol}.jsonl").result["certificate"]["met"]


def test_a_stored_forgery_is_still_caught():
    with pytest.raises(ReplayError, match="does not follow from the answers"):
        replay(STORED / "forged.jsonl")


def test_the_documented_hash_is_the_real_one(lines):
    assert replay(rechained(map(json.loads, lines))).digest == json.loads(lines[-1])["hash"]


@settings(max_examples=500)
@given(
    st.dictionaries(
        st.text(),
        st.floats(0, 1) | st.floats(0, 1e-3) | st.integers() | st.text(),
        max_size=2,
    )
)
def test_the_hash_is_the_documented_one_for_any_text_and_number(record):
    text = json.dumps(record, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    assert quick_link("ab", record) == hashlib.sha256(f"ab{text}".encode()).hexdigest()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_survives_editors_and_shells(lines, encoding):
    assert replay(("\r\n".join(lines) + "\r\n\r\n").encode(encoding)).complete


def test_every_edit_drop_and_swap_is_named(lines):
    for k in range(1, len(lines) - 1):
        edited = json.dumps(json.loads(lines[k]) | {"time": "2000-01-01T00:00:00.000Z"})
        assert first_bad([*lines[:k], edited, *lines[k + 1 :]]) == k
        assert first_bad(lines[:k] + lines[k + 1 :]) == k
        assert first_bad([*lines[:k], lines[k + 1], lines[k], *lines[k + 2 :]]) == k
    assert first_bad([lines[0].replace("Søhus", "Other"), *lines[1:]]) == 0


def test_an_edited_answer_with_new_hashes_no_longer_fits(lines):
    records = list(map(json.loads, lines))
    audit = next(k for k, record in enumerate(records) if k and record.get("audit"))
    # These steer a later query or fill the certificate. Others only say "too small" or "too large".
    telling = [k for k, record in enumerate(records) if "value" in record and k > audit]
    telling += [
        k
        for k in range(audit)
        if "value" in records[k]
        and records[k + 1].get("type") == "ask"
        and records[k + 1]["queries"][0].get("value") == records[k]["value"]
    ]
    assert len(telling) > 10
    for k in telling:
        forged = [*records[:k], records[k] | {"value": records[k]["value"] * 0.99 + 1e-4}, *records[k + 1 :]]
        assert first_bad(rechained(forged)) >= k


@pytest.mark.parametrize(
    "forge",
    [
        lambda result: result["certificate"].update(met=not result["certificate"]["met"]),
        lambda result: result["certificate"].update(gap=0.5),
        lambda result: result["certificate"].pop("mlrp"),
        lambda result: result["allocation"].reverse(),
        lambda result: result["cost"].update(queries=1),
        lambda result: result.clear(),
    ],
)
def test_an_edited_result_with_new_hashes_is_caught(lines, forge):
    records = list(map(json.loads, lines))
    forge(records[-1]["result"])
    assert first_bad(rechained(records)) == len(lines) - 1


def test_an_unfinished_transcript_replays_as_far_as_it_goes(lines):
    for k in range(1, len(lines), 7):
        replayed = replay(lines[:k])
        assert (replayed.complete, replayed.result, len(replayed.events)) == (False, None, k - 1)


def test_a_failure_that_no_timeout_led_to_is_caught(lines):
    records = list(map(json.loads, lines))
    failure = {"type": "result", "status": "failed", "reason": "p1 did not answer within 5 s"}
    for k in (7, len(records) - 1):
        assert first_bad(rechained([*records[:k], failure])) == k


def test_nothing_may_follow_the_result(lines):
    records = list(map(json.loads, lines))
    assert first_bad(rechained([*records, records[-2]])) == len(lines)


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"\n",
        b"a,b\n",
        b"[]",
        b"{}",
        b"\xff\x00\xd8",
        b'{"format": "ripplecut-transcript", "version": 2}',
    ],
)
def test_what_is_no_transcript(data):
    with pytest.raises(TranscriptError):
        replay(data)


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["p0", "p1", "ask", "answer", "plan", "retract", "timeout"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["id", "seat", "name"]), inner)
    ),
    max_leaves=4,
)


@settings(max_examples=300)
@given(st.data())
def test_any_forged_field_gives_a_verdict_and_never_another_result(data):
    records = list(map(json.loads, (STORED / "cut-and-choose.jsonl").read_text("utf-8").splitlines()))
    record = data.draw(st.sampled_from(records))
    record[data.draw(st.sampled_from(sorted(record)))] = data.draw(JSON)
    try:
        replayed = replay(rechained(records))
    except (ReplayError, TranscriptError) as error:
        assert str(error)
    else:
        assert replayed.result["allocation"] == records[-1]["result"]["allocation"]


@given(st.data())
def test_any_damaged_byte_gives_a_verdict_and_never_another_digest(data):
    whole = (STORED / "cut-and-choose.jsonl").read_bytes()
    at = data.draw(st.integers(0, len(whole)))
    try:
        replayed = replay(whole[:at] + data.draw(st.binary(max_size=3)) + whole[at + 1 :])
    except (ReplayError, TranscriptError) as error:
        assert str(error)
    else:
        assert replayed.digest == replay(whole).digest
