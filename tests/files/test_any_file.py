"""Seeded properties: preferences survive any way of writing them, and only FileError comes of any damage."""

import csv
import io
import json
import random
from datetime import date, datetime, timedelta

import pytest

from ripplecut.client.files import FileError
from ripplecut.server import solve
from ripplecut.server.logic.settings import Settings
from tests.files.checks import assert_cells

SAMPLES = [
    (".csv", "Title\nweek,Ann,Bob\n2027-05-03,1.5,1\n2027-05-10,0,2\n2027-05-17,3,4\nTotal,4.5,7"),
    (".csv", "date;Zoë;2\n01/02/2027 10:00;1,5;1\n13/02/2027 10:00;1.000;2"),
    (".csv", "time,A,B\n23:00,1,2\n00:00,3,4\n01:00,5,6"),
    (".csv", "hour,A,B\n22,1,2\n23,3,4\n0,5,6"),
    (
        ".csv",
        ",May 2027,,\n,Mon 3,,Tue 4\n,9:00 - 10:00,10:00 - 11:00,9h-10h\nA,OK,(OK),\nB,,OK,OK\nCount,1,1,1",
    ),
    (
        ".csv",
        "Timestamp,Name,Share,Q [3 May],Q [4 May]\n"
        "2027-01-02 03:04:05,A,1/2,1,2\n2027-01-02 03:04:06,B,1,2,no",
    ),
    (".csv", "name,day,time,rank\nA,Mon,9:00,1\nA,Tue,9:00,2\nB,Mon,9:30,1\nB,Mon,9:00,2"),
    (".csv", "name,date,from,to\nA,2027-05-03,9:00,11:00\nB,2027-05-03,10:00,12:00\nB,2027-05-04,9:00,10:00"),
    (".csv", "Date,Time,A,B\n2026-10-25,01:00,1,0\n2026-10-25,02:00,1,1\n2026-10-25,02:00,0,1"),
    (".csv", "Name,3–9 May 2027,10–16 May 2027\nA,yes,no\nB,x,"),
    (".tsv", "x (m)\tA\tB\n0\t1\t2\n10\t3\t4"),
    (".csv", "start,end,startValue,endValue,person\n0,5,1,2,A\n5,9,0,3,A\n0,9,1,1,B"),
    (".csv", "from,to,A,B\n22:00,01:00,1,2\n01:00,02:00,3,4"),
    (".csv", "from,to,A,B\n2027-05-03T00:00Z,2027-05-09T00:00Z,1,2\n2027-05-10T00:00Z,2027-05-16T00:00Z,3,4"),
    (
        ".toml",
        'title="T"\ncake={start=0,end=9}\n[people]\nA="uniform"\nB={family="gaussian",mean=0.3,sd=0.1}',
    ),
    (
        ".json",
        json.dumps(
            {"cake": {"labels": ["a"]}, "people": [{"name": "A", "family": "steps", "heights": [1, 2]}]}
        ),
    ),
]
SCRAPS = [
    *'0159,;\t\n"-.:/%=#e é\0\x1b[]{}²٣\u202e',
    *(
        "",
        "1e308",
        "1e-320",
        "9" * 30,
        "nan",
        "null",
        "true",
        "Total",
        "sep=",
        "24:00",
        "9999-12-31",
        "+99:00",
    ),
    *("\\ud800", "start", "2027-W60", "0000", "x" * 70, "yes", "Name", "Share"),
]


def damaged(text, rng):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(SCRAPS) + text[at + rng.choice((0, 0, 1, 2, 8)) :]
    return text


def outcome(read, data, suffix):
    """Whatever is read must be fit for a session, and whatever is said must be fit for a terminal."""
    try:
        problem = read(data, suffix)
    except FileError as error:
        assert str(error).isprintable(), data
        return "refused"
    seats = [{"name": name} for name in (*problem.valuations, "another")]
    Settings.model_validate(
        {"title": problem.title, "cake": problem.cake, "seats": seats, "protocol": "even-paz"}
    )
    assert all(text.isprintable() for text in (problem.summary, *problem.notes)), data
    assert problem.cake.share([[0, 1]]).encode()
    assert all(0 <= valuation.cut(0, 0.5) <= 1 for valuation in problem.valuations.values())
    return "read"


@pytest.mark.parametrize("sample", range(len(SAMPLES)))
def test_damaged_text_is_read_or_refused(read, sample):
    (suffix, text), rng = SAMPLES[sample], random.Random(sample)
    encodings = ("utf-8", "utf-8", "utf-8", "cp1252", "utf-16")
    files = (damaged(text, rng).encode(rng.choice(encodings), "replace") for _ in range(250))
    assert {outcome(read, data, suffix) for data in files} == {"read", "refused"}


def test_a_damaged_workbook_is_read_or_refused(read, workbook):
    data, rng = workbook(A=[["cell", "A", "B"], [1, 2, 3], [2, 4, 5]]), random.Random(0)
    places = (rng.randrange(len(data)) for _ in range(100))
    files = (data[:at] + rng.randbytes(1) + data[at + 1 :] for at in places)
    assert {outcome(read, data, ".xlsx") for data in files} == {"read", "refused"}


@pytest.mark.parametrize("seed", range(4))
def test_a_table_is_read_right_or_the_doubt_is_named_however_it_is_written(read, seed):
    rng, understood = random.Random(seed), 0
    for _ in range(100):
        count, step = rng.randint(2, 9), timedelta(hours=rng.choice((1, 24, 168)))
        start = datetime(2027, 1, 1) + timedelta(days=rng.randrange(365), hours=rng.choice((0, 22)))
        spelling = rng.choice(("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y")) + " %H:%M"
        marks = str.maketrans(
            dict(zip(",.", rng.choice((",.", ".,", " ,", "'.", ("", "."), ("", ","))), strict=True))
        )
        digits = rng.choice((0, 1, 3))
        values = {
            name: [round(10 ** rng.uniform(0, 6), digits) for _ in range(count)] for name in ("Zoë", "B, C")
        }
        text = io.StringIO()
        writer = csv.writer(
            text, delimiter=rng.choice(",;\t"), quoting=rng.choice((csv.QUOTE_ALL, csv.QUOTE_MINIMAL))
        )
        writer.writerows([*[["A title"], []][: rng.randrange(3)], ["when", *values]])
        for k, row in enumerate(zip(*values.values(), strict=True)):
            writer.writerow(
                [f"{start + k * step:{spelling}}", *(f"{x:,.{digits}f}".translate(marks) for x in row)]
            )
        try:
            problem = read(text.getvalue().encode(rng.choice(("utf-8", "utf-8-sig", "utf-16", "cp1252"))))
        except FileError as error:
            assert "say which" in str(error)
            continue
        if any("--decimal comma" in note for note in problem.notes):
            continue
        understood += 1
        assert_cells(problem, **values)
        assert datetime.fromisoformat(problem.cake.start) == start
        assert datetime.fromisoformat(problem.cake.end) == start + count * step
    assert understood > 70


def in_every_layout(values, days, rng):
    """The same preferences as rows of cells, by layout."""
    names, sent = list(values), "2027-01-20 09:14:02"
    by_day = list(zip(*values.values(), strict=True))
    long = [[name, day, value] for name in names for day, value in zip(days, values[name], strict=True)]
    # Rows may come in any order, as long as each person's first row keeps its turn.
    long = long[:: len(days)] + rng.sample(
        [row for k, row in enumerate(long) if k % len(days)], len(long) - len(names)
    )
    months = [f"{day:%B %Y}" if not k or day.month != days[k - 1].month else "" for k, day in enumerate(days)]
    return {
        "table": [["day", *names], *([day, *row] for day, row in zip(days, by_day, strict=True))],
        "backwards": [["day", *names], *[[day, *row] for day, row in zip(days, by_day, strict=True)][::-1]],
        "starts and ends": [
            ["from", "to", *names],
            *([day, day, *row] for day, row in zip(days, by_day, strict=True)),
        ],
        "rows": [["Name", *days], *([name, *values[name]] for name in names)],
        "doodle": [
            ["Our poll"],
            ["", *months],
            ["", *(f"{day:%a} {day.day}" for day in days)],
            *([name, *values[name]] for name in names),
            ["Count", *(len(names) for _ in days)],
        ],
        "google": [
            ["Timestamp", "Your name", *(f"Which days? [{day:%d %B %Y}]" for day in days), "Comments"],
            *([sent, name, *values[name], "none, thanks"] for name in names),
        ],
        "microsoft": [
            ["ID", "Start time", "Completion time", "Email", "Name", *days],
            *([k, sent, sent, "anonymous", name, *values[name]] for k, name in enumerate(names, 1)),
        ],
        "long": [["person", "date", "answer"], *long],
        "ranges": [
            ["name", "start", "end", "value"],
            *([name, day, day, value] for name, day, value in long),
        ],
    }


@pytest.mark.parametrize("seed", range(12))
def test_the_same_preferences_in_any_layout_give_the_same_division(read, workbook, seed):
    rng = random.Random(seed)
    first, whole = date(2027, 1, 1) + timedelta(rng.randrange(360)), bool(seed % 2)
    days = sorted(rng.sample([first + timedelta(k) for k in range(rng.choice((7, 20)))], 7))
    votes = rng.choice([("Yes", "If need be", "No"), ("Ja", "Falls nötig", "Nein"), ("OK", "(OK)", ""), None])
    worth = dict(zip(votes, (2, 1, 0), strict=True)) if votes else {k: k for k in range(9, -1, -1)}
    names = rng.sample(["Zoë", "Max", "April", "Bob Lee", "O’Neil, Pat"], rng.randint(2, 4))
    values = {name: rng.sample([next(iter(worth)), *rng.choices(list(worth), k=6)], 7) for name in names}
    truth = {name: [worth[cell] for cell in cells] for name, cells in values.items()}
    noes = {name: {k for k in range(7) if not truth[name][k]} for name in names if votes and whole}
    steps = {name: {"family": "steps", "heights": heights} for name, heights in truth.items()}
    expected, cakes = solve(steps, protocol="even-paz").result["allocation"], set()
    for layout, rows in in_every_layout(values, days, rng).items():
        if rng.random() < 0.2:
            problem = read(workbook(A=rows), ".xlsx", whole_cells=whole)
        else:
            csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t")).writerows(rows)
            problem = read(
                text.getvalue().encode(rng.choice(("utf-8", "utf-8-sig", "utf-16"))), whole_cells=whole
            )
        assert_cells(problem, **truth)
        assert problem.cannot == {name: cells for name, cells in noes.items() if cells}, layout
        shares = solve(problem.valuations, protocol="even-paz").result["allocation"]
        for found, share in zip(shares, expected, strict=True):
            assert found["pieces"] == [pytest.approx(piece, abs=1e-9) for piece in share["pieces"]], layout
        cakes.add(problem.cake)
    assert len(cakes) == 1
