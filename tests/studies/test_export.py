"""The export, and the simulation that ends in one."""

import asyncio
import csv
import io
import json
import random
import runpy
import zipfile
from contextlib import redirect_stdout
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from unittest.mock import patch

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ripplecut.server import replay
from ripplecut.server.division.queries import Manner
from ripplecut.server.store import Database
from ripplecut.server.studies import export, induced
from ripplecut.server.studies.assignment import Placement
from ripplecut.server.studies.export import measures
from ripplecut.server.studies.export.cells import table
from ripplecut.server.studies.record import Record
from ripplecut.server.studies.sections import Treatment
from tests.sessions.test_moves import heights, played
from tests.studies.lab import PAIR, SOLO, Study, command, finish_period, reach, rows, source
from tests.support import seats, truth
from tests.support.servers import run_cli

EXAMPLES = Path(__file__).parents[2] / "examples"
COMMENT = [{"name": "comment", "question": "Noch etwas?"}, {"name": "sure", "question": "?", "scale": 3}]
IDS = {"PROLIFIC_PID": "pid-of-someone", "SESSION_ID": "their-submission", "STUDY_ID": "the-listing"}


def complete(study, comment, **ids):
    person = study.arrive(**ids)
    reach("playing", person)
    finish_period(person)
    person.submit(0, comment=comment, sure=2)
    return person


def test_text_stays_intact_and_is_never_a_formula(any_server):
    study = Study(any_server, treatments=[SOLO], questionnaire=COMMENT)
    texts = ['Grüße, 公平 🍰 "שלום"\nzweite Zeile', '=HYPERLINK("http://example.org")']
    for text, label in zip(texts, ("Zoë", "@SUM(A1)"), strict=True):
        complete(study, text, label=label)
    files = study.files()
    assert all(data.startswith(b"\xef\xbb\xbf") for name, data in files.items() if name.endswith(".csv"))
    answers = pd.read_csv(io.BytesIO(files["questionnaire.csv"])).query("question == 'comment'")
    assert list(answers["text"]) == [texts[0], f"'{texts[1]}"]
    assert [row["recruitment_id"] for row in rows(files["payments.csv"])] == ["Zoë", "'@SUM(A1)"]


@given(st.text('=+-@;,"\t\r\n a'))
def test_no_cell_starts_a_formula_whatever_the_separator(text):
    written = "".join(table(["n", "text"], [{"n": 1, "text": text}]))
    for separator in ",;\t":
        cells = [
            cell for row in csv.reader(io.StringIO(written, newline=""), delimiter=separator) for cell in row
        ]
        assert not any(cell.lstrip(" ").startswith(tuple("=+-@")) for cell in cells)
    assert rows(written.encode())[0]["text"].replace("'", "") == text


def test_ids_are_only_in_the_payments_file_and_can_be_erased(any_server, tmp_path):
    study = Study(any_server, treatments=[SOLO], questionnaire=COMMENT)
    complete(study, "My name is Someone", **IDS)
    complete(study, "Keep this", label="kept")
    before = study.files()
    for id in IDS.values():
        assert [name for name, data in before.items() if id.encode() in data] == ["payments.csv"]
        assert id not in json.dumps(study.monitor())

    erase = ("erase", study.id, "--server", any_server.url, "--recruitment-id", IDS["PROLIFIC_PID"])
    assert "Participant 1 is erased" in command(*erase).stdout
    assert command("export", study.id, "--server", any_server.url, "--out", tmp_path).exit_code == 0
    after = {name: (tmp_path / name).read_bytes() for name in before}
    changed = {name for name in before if before[name] != after[name]}
    assert changed == {"participants.csv", "payments.csv", "questionnaire.csv"}
    assert not any(text.encode() in data for text in (*IDS.values(), "Someone") for data in after.values())
    kept = [row["text"] or row["number"] for row in rows(after["questionnaire.csv"])]
    assert kept == ["", "2", "Keep this", "2"]
    assert [replay(path).complete for path in tmp_path.glob("transcripts/*")] == [True, True]


def test_real_data_is_not_overwritten_by_accident(server, tmp_path):
    study = Study(server)
    study.consent()
    arguments = ("export", study.id, "--database", server.database, "--out", tmp_path)
    assert command(*arguments).exit_code == 0
    study.consent()
    refused = command(*arguments)
    assert (refused.exit_code, "--replace" in refused.stderr) == (2, True)
    assert len(pd.read_csv(tmp_path / "participants.csv")) == 1


def test_an_export_is_of_one_moment_while_play_goes_on(any_server, monkeypatch):
    study = Study(any_server, treatments=[SOLO], periods=2)
    (person,) = study.seat(1)
    finish_period(person)
    before = study.files()
    monkeypatch.setattr(export, "_CHUNK_BYTES", 1)
    with Database(any_server.database) as database:
        chunks = export.archive(database, study.id)
        first = next(chunks)
        finish_period(person)
        study.seat(1)
        with zipfile.ZipFile(io.BytesIO(first + b"".join(chunks))) as archive:
            assert {name: archive.read(name) for name in archive.namelist()} == before
    assert len(first) < 200
    assert study.files() != before


def test_a_retracted_answer_keeps_its_row(server):
    study = Study(server)
    cutter, chooser = sorted(
        (person.view()["seat"] for person in study.seat()), key=lambda seat: seat["name"]
    )

    async def change_of_mind():
        async with seats.websocket(server) as wire, seats.websocket(server) as other:
            await wire.hello(cutter, resolution=0.01)
            await other.hello(chooser, resolution=0.01)
            await wire.expect("ask")
            await wire.answer({"id": 1, "point": 0.9})
            await wire.send(type="retract", id=1)
            (again,) = (await wire.skip_to("ask"))["queries"]
            await asyncio.sleep(0.2)
            await wire.answer({"id": again["id"], "point": 0.3})
            await wire.expect("ack")

    asyncio.run(change_of_mind())
    first, unanswered, second = study.table("queries")
    assert [(row["answer"], row["retracted"]) for row in (first, unanswered, second)] == [
        ("0.9", "1"),
        ("", "0"),
        ("0.3", "0"),
    ]
    assert (float(second["truthful_answer"]), float(second["value_error"])) == pytest.approx((1 / 3, 0.05))
    assert float(second["response_seconds"]) >= 0.19


@pytest.mark.usefixtures("simulating_on_the_shared_server")
def test_a_version_1_study_is_simulated_and_its_export_holds_up(tmp_path):
    """With a number of people that leaves the last cohort short."""
    folder = tmp_path / "export"
    done = command(
        "simulate", Path(__file__).with_name("version_1.toml"), "--participants", 7, "--out", folder
    )
    assert done.exit_code == 0, done.stderr
    report = done.stdout
    tables = {path.stem: pd.read_csv(path) for path in folder.glob("*.csv")}
    _check_codebook(tables)
    _check_against_transcripts(folder, tables)
    _check_against_truth(tables)
    total = _check_payments(folder, tables)
    asked = (tables["queries"]["player"] == "person").sum() / 7
    assert "7 completed" in report
    assert f"Cost to expect: {total} GBP" in report
    assert f"Questions per person in all: {asked:.1f}" in report

    printed = analysed(folder)
    assert printed.startswith("Simulated data")
    assert all(name in printed for name in tables["sessions"]["treatment"])
    assert "NaN" not in printed
    assert (folder / "by_treatment.png").read_bytes().startswith(b"\x89PNG")


def test_the_example_shows_no_envy_for_the_truthful_and_a_gain_for_best_responses(tmp_path):
    done = run_cli("study", "simulate", EXAMPLES / "study.toml", "--participants", 4, "--out", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    tables = {path.stem: pd.read_csv(path) for path in tmp_path.glob("*.csv")}
    _check_codebook(tables)
    assert "eval" not in set(tables["queries"]["kind"])
    shares = tables["allocations"].merge(tables["behaviours"])
    assert (
        list(shares.query("participant == 1")["phase"]) == ["practice"] * 2 + ["blind"] * 4 + ["informed"] * 4
    )
    paid = shares.query("paid == 1").groupby("participant")["points"]
    assert list(paid.size()) == [2] * 4
    assert list(paid.sum()) == pytest.approx(list(tables["payments"]["points"]))
    assert shares.query("behaviour == 'best-response'")["gain"].min() > -1e-9

    printed = analysed(tmp_path)
    figures = {
        " ".join(line.split()[:-6]): list(map(float, line.split()[-5:-1]))
        for line in printed.splitlines()[3:]
    }
    for name in ("Cut and choose", "Selfridge-Conway"):
        assert figures[f"truthful blind {name}"] == figures[f"truthful informed {name}"] == [0, 0, 0, 0]
    assert sum(row[-1] for name, row in figures.items() if name.startswith("best-response informed")) > 5


@pytest.mark.parametrize("manner", [Manner(0.01, 0.01), Manner(0.01, 1 / 600), Manner(0.01, 1 / 600, True)])
@pytest.mark.parametrize(("protocol", "n"), [("cut-and-choose", 2), ("selfridge-conway", 3)])
def test_rounding_counts_as_neither_envy_nor_misreporting(protocol, n, manner):
    raw = 0
    for seed in range(40):
        rng = random.Random(seed)
        specs = [{"family": "steps", "heights": heights(rng)} for _ in range(n)]
        result, lines = played(protocol, list(map(induced.valuation, specs)), [manner] * n)
        places = [Placement(f"p{k}", k + 1, spec, 0) for k, spec in enumerate(specs)]
        terms = measures.Terms(Treatment(name="t", protocol=protocol), places, Record(lines))
        shares = {share["seat"]: tuple(map(tuple, share["pieces"])) for share in result["allocation"]}
        for row in (terms.by_the_truth(place, shares) for place in places):
            assert (row["envious"], row["misreports"]) == (False, 0), (seed, row)
            raw += row["true_envy"] > 1e-9
    assert raw > 10


def analysed(folder):
    """What the example script prints."""
    with patch("sys.argv", ["analyse_study.py", str(folder)]), redirect_stdout(io.StringIO()) as printed:
        runpy.run_path(EXAMPLES / "analyse_study.py")
    return printed.getvalue()


def _check_codebook(tables):
    for name in tables.keys() - {"codebook", "behaviours"}:
        described = tables["codebook"].query(f"file == '{name}.csv'")["column"]
        assert [column for column in described if ":" not in column] == list(tables[name].columns)


def _check_against_transcripts(folder, tables):
    assert len(tables["sessions"]) == len(list(folder.glob("transcripts/*"))) == 18
    for session in tables["sessions"].itertuples():
        replayed = replay(folder / session.transcript)
        assert (replayed.status, replayed.digest) == ("finished", session.digest)
        answers = {e["id"]: e.get("value", e.get("point")) for e in replayed.events if e["type"] == "answer"}
        exported = tables["queries"].query(f"session == {session.session}")
        assert dict(zip(exported["query"], exported["answer"], strict=True)) == pytest.approx(answers)


def _check_against_truth(tables):
    shares = tables["allocations"]
    tastes = {
        (s.session, s.seat): truth.steps(json.loads(s.valuation)["heights"]) for s in shares.itertuples()
    }
    for share in shares.itertuples():
        taste, group = tastes[share.session, share.seat], shares[shares["session"] == share.session]
        worth = {
            s.seat: sum(taste.eval(*piece) for piece in json.loads(s.pieces)) for s in group.itertuples()
        }
        expected = worth[share.seat], max(worth.values()) - worth[share.seat]
        assert (share.true_value, share.true_envy) == pytest.approx(expected, abs=1e-9)
        assert share.player == "bot" or abs(share.points - 100 * worth[share.seat]) < 0.0501
    for query in tables["queries"].itertuples():
        taste = tastes[query.session, query.seat]
        honest = (
            taste.eval(query.start, query.end)
            if query.kind == "eval"
            else taste.cut(query.start, query.value)
        )
        assert query.truthful_answer == pytest.approx(honest, abs=1e-9)
    for noisy in (shares["true_envy"], shares["reported_envy"], tables["queries"]["value_error"]):
        assert not noisy.abs().between(0, 1e-13, inclusive="neither").any()
    # Participants are truthful, noisy and strategic in turn.
    evals = tables["queries"].query("kind == 'eval' and player == 'person'")
    worst = evals["value_error"].abs().groupby((evals["participant"] - 1) % 3).max()
    assert worst[0] < 0.0051 < 0.02 < min(worst[1], worst[2])


def _check_payments(folder, tables):
    earned = tables["allocations"].groupby("participant")["points"].sum()
    payments = rows((folder / "payments.csv").read_bytes())
    for row in payments:
        points = Decimal(f"{earned[int(row['participant'])]:.1f}")
        assert Decimal(row["total"]) == (Decimal("4.5") + points / 100).quantize(
            Decimal("0.01"), ROUND_HALF_UP
        )
    return sum(Decimal(row["total"]) for row in payments)


@pytest.mark.usefixtures("simulating_on_the_shared_server")
def test_a_simulation_is_reproducible_with_own_valuations_refusals_and_someone_left_over(tmp_path):
    trio = {
        "name": "trio",
        "protocol": "selfridge-conway",
        "group_size": 3,
        "bots": 1,
        "bot_behaviour": "noisy",
    }
    text = source(treatments=[PAIR, trio], valuations=None, on_inconsistent="refuse", recruitment="prolific")
    (path := tmp_path / "study.toml").write_text(text)
    runs = []
    for _ in range(2):
        done = command("simulate", path, "--participants", 5, "--out", tmp_path / "out")
        assert "4 completed, 1 unmatched" in done.stdout, done.stderr
        runs.append([(tmp_path / "out" / name).read_bytes() for name in ("allocations.csv", "payments.csv")])
    assert runs[0] == runs[1]
    assert len(list(tmp_path.glob("out/transcripts/*"))) == 2
