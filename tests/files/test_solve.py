"""`ripplecut solve`, judged by the true valuations."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import typer
from typer.testing import CliRunner

from ripplecut.server import replay
from ripplecut.server.cli.commands.solve import solve
from ripplecut.server.division import protocols
from tests.support import truth
from tests.support.play import assert_tiles
from tests.support.servers import run_cli

EXAMPLES = Path(__file__).parents[2] / "examples"
LAND = EXAMPLES / "strip-of-land.csv"
SEGMENTS = "start,end,startValue,endValue,person\n"
SLOPES = SEGMENTS + "0,100,6,0,Left\n0,100,0,2,Right\n"
SVG = "{http://www.w3.org/2000/svg}"


def run(*arguments):
    app = typer.Typer()
    app.command()(solve)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def result_of(*arguments):
    ran = run(*arguments, "--json")
    assert ran.exit_code == 0, ran.stderr
    return json.loads(ran.stdout)


@pytest.fixture
def file(tmp_path):
    def file(text):
        (tmp_path / "values.csv").write_text(text, encoding="utf-8")
        return tmp_path / "values.csv"

    return file


def table_truths(path):
    rows = [line.split(",") for line in path.read_text().splitlines()[1:]]
    people = [k for k, name in enumerate(rows[0]) if k and name != "notes"]
    return [truth.steps([float(row[k]) for row in rows[1:]]) for k in people]


def true_envy(result, group):
    values = [
        [sum(v.eval(*piece) for piece in share["pieces"]) for share in result["allocation"]] for v in group
    ]
    return max(max(row) - row[k] for k, row in enumerate(values))


def ramps(*corners):
    """The density through these points, from its values at the middles of many thin cells."""
    places, heights = zip(*corners, strict=True)
    return truth.steps(np.interp(np.arange(0.05, 600, 0.1), places, heights))


TRUTHS = {
    "shared-house.csv": table_truths,
    "telescope-night.csv": table_truths,
    "strip-of-land.csv": lambda _: [
        ramps((0, 10), (150, 6), (600, 0.5)),
        ramps((0, 4), (600, 4)),
        ramps((0, 0.5), (400, 3), (600, 10)),
    ],
    "radio-band.toml": lambda _: [truth.gaussian((mean - 470) / 224, 0.25) for mean in (500, 570, 660)],
}


@pytest.mark.parametrize("name", TRUTHS)
def test_examples_are_divided_without_envy(name):
    result = result_of(EXAMPLES / name)
    assert result["certificate"]["met"]
    assert true_envy(result, TRUTHS[name](EXAMPLES / name)) <= 2e-6


def test_known_cuts_and_real_units(file):
    chosen, level = result_of(file(SLOPES), "--protocol", "cut-and-choose", "--protocol", "egalitarian")
    assert chosen["allocation"][0]["pieces"] == [[0, pytest.approx(1 - 0.5**0.5)]]
    assert [share["value"] for share in level["allocation"]] == pytest.approx([0.75, 0.75], abs=1e-5)
    assert "0 to 29.289" in run(file(SLOPES), "--protocol", "cut-and-choose").stdout
    side_by_side = run(file(SLOPES), "--protocol", "cut-and-choose,egalitarian").stdout.splitlines()
    assert any("0 to 29.289" in line and "0 to 50" in line for line in side_by_side)


@pytest.mark.parametrize(
    "name", [name for name in protocols.NAMES if name not in ("cut-and-choose", "one-round")]
)
def test_every_protocol_gets_through_worthless_stretches(file, name):
    path = file(SEGMENTS + "0,6,1,1,A\n6,9,2,2,B\n0,9,3,3,C\n")
    more = {
        "pareto-improve": ["--baseline=B=0..3", "--baseline=A=3..6", "--baseline=C=6..9"],
        "segmented-ripple": ["--break=6"],
    }
    result = result_of(path, "--protocol", name, *more.get(name, ()))
    assert_tiles([list(map(tuple, share["pieces"])) for share in result["allocation"]])
    if result["certificate"]["promise"] == "envy-free" and result["certificate"]["met"]:
        group = [truth.steps(heights) for heights in ([1, 1, 0], [0, 0, 1], [1, 1, 1])]
        assert true_envy(result, group) <= result["precision"]


def test_options_reach_their_protocols_and_transcripts_replay(file, tmp_path):
    names = ["segmented-ripple", "pareto-improve", "cut-and-choose", "envy-free"]
    results = result_of(
        *(
            file(SLOPES),
            "--protocol",
            ",".join(names),
            "--transcript",
            tmp_path / "t.jsonl",
            "--precision=1e-4",
        ),
        *(
            "--break=25",
            "--baseline=Right=0..40",
            "--baseline=Left=40..100",
            "--symmetric",
            "--query-budget=50",
        ),
        "--no-audit",
    )
    replays = [replay(tmp_path / f"t.{name}.jsonl") for name in names]
    assert [each.result for each in replays] == results
    segmented, improved, symmetric, adaptive = (each.header for each in replays)
    assert (segmented["breaks"], symmetric["symmetric"], adaptive["query_budget"]) == ([0.25], True, 50)
    assert improved["baseline"] == {"Right": [[0, 0.4]], "Left": [[0.4, 1]]}
    assert (adaptive["precision"], adaptive["audit"]) == (1e-4, False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--protocol=fair"], "unknown protocol 'fair'"),
        (["--protocol=cut-and-choose"], "takes 2 seats, not 3"),
        (["--precision=0"], "--precision"),
        (["--precision=nan"], "--precision"),
        (["--query-budget=0"], "--query-budget"),
        (["--symmetric"], "--symmetric is only for --protocol cut-and-choose"),
        (["--protocol=segmented-ripple", "--break=700"], "outside the cake, which runs from 0 to 600 m"),
        (["--protocol=pareto-improve"], '--baseline "Farm shop=0 m..300 m"'),
        (["--protocol=pareto-improve", "--baseline=Orchard=0..450"], "450 to 600 m is given to nobody"),
        (["--protocol=pareto-improve", "--baseline=Mill=0..600"], "'Mill' is not a seat"),
        (["--svg", "values.csv"], "would overwrite the valuations"),
        (["--svg", "a", "--transcript", "a"], "cannot both"),
        (["--transcript", "nowhere/t.jsonl"], "no such folder"),
        (["--sheet=A"], "--sheet is for xlsx"),
    ],
)
def test_wrong_usage_is_one_message(file, monkeypatch, arguments, message):
    path = file(LAND.read_text())
    monkeypatch.chdir(path.parent)
    ran = run(path, *arguments)
    assert (ran.exit_code, ran.stdout, ran.stderr.count("ripplecut: ")) == (2, "", 1)
    assert message in ran.stderr


def test_unusable_files_are_one_message(file, tmp_path):
    for path, message in [
        (tmp_path / "absent", "cannot read"),
        (file("cell,A\n1,2\n2,3"), "takes two people"),
    ]:
        ran = run(path)
        assert ran.exit_code == 2
        assert message in ran.stderr


def test_the_picture_has_the_shares_and_names_stay_text(file, tmp_path):
    name = "<script>&[b]"
    path = file("</title> $x\n" + SLOPES.replace("Left", name))
    ran = run(path, "--protocol", "cut-and-choose,egalitarian", "--svg", tmp_path / "p.svg")
    assert name in ran.stdout
    svg = ElementTree.parse(tmp_path / "p.svg").getroot()
    assert svg.findtext(f"{SVG}title") == "</title> $x"
    assert {part.tag.removeprefix(SVG) for part in svg.iter()} == {
        "svg",
        "title",
        "desc",
        "rect",
        "text",
        "tspan",
        "path",
    }
    widths = [
        (rect.findtext(f"{SVG}title"), float(rect.get("width")))
        for rect in svg.iter(f"{SVG}rect")
        if len(rect)
    ]
    whole = widths[0][1] + widths[1][1]
    assert [owner for owner, _ in widths] == [name, "Right"] * 2
    assert [width / whole for _, width in widths[::2]] == pytest.approx([0.29289, 0.5], abs=1e-4)


def test_the_real_command_keeps_notes_off_standard_output_in_any_locale(file):
    path = file("week;Zoë;Bob\n5.7.2027;3;1\n12.7.2027;1;3\nTotal;4;4")
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    ran = run_cli("solve", path, "--json", env=plain)
    assert json.loads(ran.stdout)["order"] == ["Zoë", "Bob"]
    assert "note: line 4 ('Total') was left out" in ran.stderr
    compared = run_cli("solve", path, "--protocol=even-paz,cut-and-choose", env=plain)
    assert (compared.returncode, "5 July 2027 to" in compared.stdout) == (0, True)
