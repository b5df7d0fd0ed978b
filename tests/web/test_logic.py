"""The pages' arithmetic and file reading, run in the browser against the Python side and worked values."""

import io
import json
import random
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from ripplecut.client.files import load
from ripplecut.client.valuations import from_spec
from ripplecut.server.division.knowledge import Answer, Knowledge
from ripplecut.server.division.queries import Cut, Eval
from tests.support import truth

SPECS = [
    {"family": "uniform", "start": 0.2, "end": 0.7},
    {"family": "steps", "heights": [0.1, 0.2, 0.3]},
    {"family": "steps", "heights": [0, 5, 0, 0, 5, 0]},
    {"family": "steps", "heights": [3, 0, 1], "edges": [0.1, 0.2, 0.9, 1]},
    {"family": "segments", "segments": [[0.5, 1, 0, 4], [0, 0.25, 8, 0]]},
    {"family": "linear", "slope": -2},
    {"family": "polynomial", "coefficients": [1, -4, 4.5]},
    {"family": "binomial-polynomial", "a": 3, "b": 0.5, "s": 40, "t": 1},
    {"family": "normal", "mean": 0.3, "sd": 0.1},
    {"family": "gaussian", "mean": 0.61, "sd": 1e-4},
    {"family": "gaussian", "mean": 4, "sd": 0.05},
    {"family": "exponential", "rate": -300},
    {"family": "laplace", "mean": 0.4, "scale": 0.02},
    {"family": "logistic", "mean": 0.8, "scale": 0.05},
    {"family": "poisson-steps", "mean": 3.5},
    {"family": "binomial-steps", "p": 0.7, "trials": 20},
    {"family": "binomial-steps", "p": 1},
]
TABLE = "week,Ann,Zoë\n2027-07-05,1.5,1\n2027-07-12,0,2\n2027-07-19,4.5,1\n"
SEGMENTS = "start,end,startValue,endValue,person\n10,30,4,0,Ann\n40,50,1.5,1.5,Ann\n10,50,0,7,Zoë\n"


@pytest.fixture(scope="module")
def run(browser, server):
    """`run(module, function, *arguments)` calls `function(exports, ...arguments)` in a page."""
    page = browser.new_page(locale="en-GB", timezone_id="America/Los_Angeles")
    page.goto(f"{server.url}/replay")

    def call(module, function, *arguments):
        script = f"async (all) => ({function})(await import('/static/{module}.js'), ...all)"
        return page.evaluate(script, list(arguments))

    return call


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec["family"])
def test_eval_and_cut_agree_with_the_python_client(run, spec):
    rng = random.Random(1)
    pairs = [sorted((rng.random(), rng.random())) for _ in range(150)]
    pairs += [[a, b] for a in (0, 0.25, 1 / 3, 1) for b in (0, 0.5, 1) if a <= b]
    script = """(m, spec, pairs) => {
        const valuation = m.valuationOf(spec);
        return pairs.map((pair) => [valuation.eval(...pair), valuation.cut(...pair)]);
    }"""
    python = from_spec(spec)
    for pair, (value, point) in zip(pairs, run("valuation/families", script, spec, pairs), strict=True):
        assert value == pytest.approx(python.eval(*pair), abs=1e-11)
        # Where the density vanishes at the cut, a last digit of the value moves the point by its square root.
        assert point == pytest.approx(python.cut(*pair), abs=1e-7), pair


def test_worked_values(run):
    cut = "(m, spec, start, value) => m.valuationOf(spec).cut(start, value)"
    assert run("valuation/families", cut, {"family": "linear", "slope": 1}, 0, 0.5) == pytest.approx(
        (5**0.5 - 1) / 2, abs=1e-15
    )
    assert run("valuation/families", cut, {"family": "steps", "heights": [1, 0, 0, 1]}, 0, 0.5) == 0.25
    assert run("valuation/families", cut, {"family": "steps", "heights": [1, 0, 0, 1]}, 0.5, 0.6) == 1


@pytest.mark.parametrize("seed", range(8))
def test_ranges_and_conflicts_agree_with_the_server(run, seed):
    rng = random.Random(seed)
    tastes, knowledge, standing = (
        truth.steps([rng.choice([0, 1, 5]) for _ in range(6)] + [1]),
        Knowledge(0.01),
        [],
    )
    script = """(m, standing, fresh) => [
        m.allowed(standing, fresh.query, { value: 0.01, position: 0.01 }),
        m.conflicts(standing, [fresh], { value: 0.01, position: 0.01 })?.map(({ query }) => query.id),
    ]"""
    for id in range(25):
        start, other = sorted(round(rng.random(), rng.choice([1, 2, 9])) for _ in range(2))
        if start == other:
            continue
        cut = rng.random() < 0.4
        query = Cut(start, other - start) if cut else Eval(start, other)
        honest = tastes.cut(start, other - start) if cut else tastes.eval(start, other)
        reply = min(max(round(honest + rng.choice([0, 0, 0.01, -0.02, 0.2]), 2), start if cut else 0), 1)
        wire = {"kind": "cut", "value": other - start} if cut else {"kind": "eval", "end": other}
        fresh = {"query": {"id": id, "start": start} | wire, "reply": reply}
        allowed, conflicts = run("seat/consistency", script, standing, fresh)
        assert allowed == pytest.approx(knowledge.allowed(query))
        assert (conflicts is None) == (knowledge.learn(Answer(id, query, reply)) is None)
        if conflicts is None:
            standing.append(fresh)
        else:
            blamed = Knowledge(0.01, [answer for answer in knowledge.answers if answer.id in conflicts])
            assert blamed.learn(Answer(id, query, reply)) is not None


def test_typed_numbers(run):
    read = {"2,5": 2.5, " 2.5 ": 2.5, ",5": 0.5, "0,125": 0.125, "−3": -3, "１２": 12, "1e-6": 1e-6}
    read |= dict.fromkeys(["", "1,500", "1.000,5", "1 000", "0x10", "Infinity", "1e999", "3 m"])
    script = "(m, texts) => texts.map(m.parseNumber).map(x => Number.isNaN(x) ? null : x)"
    assert run("lib/numbers", script, list(read)) == list(read.values())


def test_bounds_are_never_rounded_down(run):
    script = "(m, values) => values.map(m.pointsAtMost)"
    assert run("lib/numbers", script, [0.02, 0.0201, 0.010000001, 3e-9, 0.1 + 0.2]) == [
        "2",
        "2.1",
        "1.1",
        "0.0001",
        "30",
    ]


@pytest.mark.parametrize(
    ("cake", "piece", "text"),
    [
        ({}, (0, 0.125), "0 to 12.5%"),
        ({"start": -5, "end": 595, "unit": "m"}, (0, 0.5), "-5 to 295 m"),
        ({"start": 0, "end": 600, "unit": "m"}, (0.5, 0.500001), "300 to 300.001 m"),
        ({"start": "2027-07-05", "end": "2027-08-02"}, (0.3, 1), "Tue 13 Jul, 09:36 to the end of Sun 1 Aug"),
        ({"start": "2027-03-13T22:00", "end": "2027-03-14T06:00"}, (0.5, 0.75), "Sun 14 Mar, 02:00 to 04:00"),
        (
            {"start": "2027-07-05T10:00+02:00", "end": "2027-07-05T12:00Z"},
            (0, 1),
            "Mon 5 Jul, 10:00 to 14:00 (UTC+02:00)",
        ),
        ({"start": 20, "end": 30, "unit": "o'clock"}, (0.25, 1), "22:30 to 06:00"),
        ({"labels": ["May", "June"]}, (0.2, 1), "40% through May to end of June"),
    ],
)
def test_pieces_in_real_units(run, cake, piece, text):
    assert (
        run("cake/cake", "(m, cake, piece) => m.cakeOf(cake).piece(...piece)", cake, piece).split()
        == text.split()
    )


@pytest.mark.parametrize(
    ("certificate", "left", "tone", "heading", "words"),
    [
        ({}, [], "good", "Goal met: ", "nobody prefers"),
        ({"gap": 0.011}, [], "good", "Goal met, within the allowed margin: ", "by at most 1.1 of"),
        ({"uncertainty": 0.01}, [], "good", "Goal met, up to rounding: ", "by up to 1 of the 100"),
        ({"gap": 0.02, "uncertainty": 0.015}, [], "warning", "Goal met, within", "by up to 3.5 of the 100"),
        ({}, ["Ana"], "warning", "Goal met, among those who stayed: ", "without Ana"),
        (
            {"promise": "nash", "assumes_mlrp": True, "gap": 0.01, "uncertainty": 0.2},
            [],
            "warning",
            "Goal met, within the allowed margin, if one assumption holds: ",
            "by up to 21%",
        ),
    ],
    ids=range(6),
)
def test_a_met_goals_heading_carries_every_condition(run, certificate, left, tone, heading, words):
    certificate = {"promise": "envy-free", "met": True, "gap": 0, "uncertainty": 0} | certificate
    script = "(m, result) => { const box = m.claims(result); return [box.classList[2], box.textContent] }"
    shown, text = run("result/claims", script, {"certificate": certificate, "precision": 0.02, "left": left})
    assert shown == tone
    assert text.startswith(heading)
    assert words in text


def read(run, content):
    script = """(m, bytes) => m.loadValuations(new Blob([new Uint8Array(bytes)]))
        .then((loaded) => loaded.people, (error) => error.message)"""
    return run("valuation/file", script, list(content if isinstance(content, bytes) else content.encode()))


@pytest.mark.parametrize("plain", [TABLE, SEGMENTS], ids=["table", "segments"])
def test_sheets_read_as_in_python_however_they_are_saved(run, tmp_path, plain):
    (tmp_path / "plain.csv").write_text(plain, encoding="utf-8")
    people, python = read(run, plain), load(tmp_path / "plain.csv").valuations
    assert [person["name"] for person in people] == list(python)
    for person in people:
        for x in (0.2, 0.5, 0.9):
            assert from_spec(person["spec"]).eval(0, x) == pytest.approx(python[person["name"]].eval(0, x))
    for saved in (
        plain.replace("\n", "\r\n").encode("utf-8-sig"),
        plain.replace(",", "\t").encode("utf-16"),
        "sep=;\n" + plain.replace(",", ";").replace(".", ","),
        "Our summer,,\n\n" + plain + ",,\n",
        "".join(",".join([*line.split(",")[::-1], "notes\n"]) for line in plain.splitlines()),
        "".join('"' + line.replace(",", '", "') + '",\n' for line in plain.splitlines()),
    ):
        assert sorted(read(run, saved), key=lambda person: person["name"]) == people


def workbook(*sheets, hidden=(), corner=(0, 0), **settings):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, value in settings.items():
        setattr(book, name, value)
    for k, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{k}")
        sheet.sheet_state = "hidden" if k in hidden else "visible"
        for line, row in enumerate(rows, 1 + corner[0]):
            for column, value in enumerate(row, 1 + corner[1]):
                cell = sheet.cell(line, column, value)
                if isinstance(value, float):
                    cell.number_format = '[Red]0.0 "days"'
    book.save(saved)
    return saved.getvalue()


def repacked(content, changes, method=zipfile.ZIP_DEFLATED):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(saved, "w", method) as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for before, after in changes.items():
                text = text.replace(before, after)
            new.writestr(name, text)
    return saved.getvalue()


def cells(labels, first=1.125):
    return [["when", "A & <B>", "Zoë"], *map(list, zip(labels, (first, 0, 4500), (1, 2e-7, 1), strict=True))]


WEEKS = [date(2027, 7, day) for day in (5, 12, 19)]
BOOK = workbook(cells(WEEKS))


def test_workbooks_read_however_they_are_saved(run):
    people = [
        {"name": "A & <B>", "spec": {"family": "steps", "heights": [1.125, 0, 4500]}},
        {"name": "Zoë", "spec": {"family": "steps", "heights": [1, 2e-7, 1]}},
    ]
    for saved in (
        BOOK,
        repacked(BOOK, {}, zipfile.ZIP_STORED),
        repacked(BOOK, {"<v>1.125</v>": "<f>9/8</f><v>1.125</v>"}),
        repacked(BOOK, {"<c ": "<x:c ", "</c>": "</x:c>", ' r="B2"': "", 'Target="/xl/': 'Target="'}),
        workbook([["Our summer"], [], *cells(WEEKS)], corner=(2, 1)),
        workbook([["Read me"]], cells(WEEKS, 7), cells(WEEKS), hidden=[1]),
        workbook(cells([time(23, 30), time(0), time(0, 30)])),
        workbook(cells([datetime(2027, 7, 5, hour) for hour in (0, 8, 16)])),
    ):
        assert read(run, saved) == people


def test_a_workbook_with_shared_strings_as_excel_writes_them(run):
    parts = {
        "xl/workbook.xml": '<workbook><sheets><sheet name="a>b" sheetId="1" r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" Target="worksheets/one.xml"/>'
        '<Relationship Id="b" Type="x/sharedStrings" Target="sharedStrings.xml"/></Relationships>',
        "xl/sharedStrings.xml": "<sst><si><t>part</t></si><si><t/></si><si><r><rPr><b/></rPr><t>Zo</t></r>"
        '<r><t xml:space="preserve">&#xEB; </t></r><rPh sb="0" eb="1"><t>zoh</t></rPh></si></sst>',
        "xl/worksheets/one.xml": '<worksheet><cols><col min="1" max="1"/></cols><sheetData><row r="1">'
        '<c r="A1" t="s"><v>0</v></c><c r="B1" s="1"/><c r="C1" t="s"><v>2</v></c></row><row r="2"/>'
        '<row r="3"><c r="A3"><v>1</v></c><c r="C3"><v>7.0000000000000007E-2</v></c></row>'
        "</sheetData></worksheet>",
    }
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    assert read(run, saved.getvalue()) == [{"name": "Zoë", "spec": {"family": "steps", "heights": [0.07]}}]


def test_families_in_json(run):
    bell = {"family": "gaussian", "mean": 0.3, "sd": 0.1}
    for document in (
        [{"name": "Ann"} | bell],
        {"people": [{"name": "Ann", "valuation": "gaussian:mean=0.3,sd=0.1"}]},
        {"valuations": {"Ann": bell}},
    ):
        assert read(run, json.dumps(document)) == [{"name": "Ann", "spec": bell}]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (SEGMENTS.replace("1.5,1.5", "1.5,"), "Line 3 has nothing under endValue"),
        (SEGMENTS.replace("40,50", "20,50"), "lines 2 and 3 overlap"),
        (SEGMENTS.replace("person", "who"), "no column person"),
        (TABLE.replace("1.5", "0").replace("4.5", "0"), "Ann: nothing is worth anything"),
        (TABLE.replace("1.5", "-1"), "Line 2 has a negative value"),
        (TABLE.replace("1.5", '"1,500"'), "“1,500” can be read in two ways"),
        (TABLE.replace("1.5", "1,5"), "Line 2 has more cells"),
        (TABLE.replace("1.5", "lots"), "Line 2, under Ann: “lots” is not a plain number"),
        (TABLE.replace("07-19", "07-26"), "Line 4 (“2027-07-26”) is not the next equal part"),
        (TABLE + "Total,6,4\n", "Line 5 (“Total”)"),
        (TABLE.split("\n", 1)[1], "Line 1 must be a header"),
        (TABLE.encode("cp1252"), "not a text file in UTF-8"),
        ("", "No values were found"),
        ('[{"family": "gaussian", "mean": 0.3, "sd": 0.1, "sigma": 1}]', "“sigma” is not a parameter"),
        ('[{"family": "gamma", "shape": 2, "scale": 1}]', "does not know the family “gamma”"),
        ('{"cake": {"end": 600}, "people": ["gaussian:mean=300,sd=50"]}', "fractions of the whole"),
        ("time,Ann\n21:00,1\n20:30,2\n20:00,3\n", "Line 3 (“20:30”) is not the next equal part"),
        ('title = "Ours"\n[[people]]\nname = "Ann"\n', "does not read TOML. Write the same entries as JSON"),
        (b"\xd0\xcf\x11\xe0 an xls file", "save it as .xlsx"),
        (BOOK[:-100], "save it as .xlsx"),
        (BOOK.replace(b"xl/workbook.xml", b"ods/content.xml"), "save it as .xlsx"),
        (repacked(BOOK, {"<sheetData>": "<sheetData>" + " " * 16_000_000}), "too large for the page"),
        (repacked(BOOK, {'r="B2"': 'r="ZZZZZZ2"'}), "too large for the page"),
        (workbook(cells(WEEKS), cells(WEEKS)), "The sheets S0 and S1 all hold numbers"),
        (workbook(cells(WEEKS, "=1+1")), "Line 2, under A & <B>: the formula “=1+1” has no result"),
        (repacked(BOOK, {"<v>1.125</v>": "<f>9/8</f><v>0</v>"}), "the formula “=9/8” has no result"),
        (workbook(cells(WEEKS, True)), "“TRUE” is not a plain number"),
        (workbook(cells(WEEKS, date(2027, 5, 1))), "“2027-05-01” is not a plain number"),
        (workbook(cells([*WEEKS[:2], date(2027, 8, 2)]), epoch=CALENDAR_MAC_1904), "Line 4 (“2027-08-02”)"),
        (workbook(cells([time(20), time(21), time(23)])), "Line 4 (“23:00”)"),
    ],
    ids=range(30),
)
def test_doubtful_files_are_refused_with_the_cause(run, content, words):
    assert words in read(run, content)
