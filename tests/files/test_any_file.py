"""Seeded properties: a table survives any way of writing it, and only FileError comes of any damage."""

import csv
import io
import json
import random
from datetime import datetime, timedelta

import pytest

from ripplecut.client.files import FileError
from ripplecut.server.rules.settings import Settings
from tests.files.checks import assert_cells

SAMPLES = [
    (".csv", "Title\nweek,Ann,Bob\n2027-05-03,1.5,1\n2027-05-10,0,2\n2027-05-17,3,4\nTotal,4.5,7"),
    (".csv", "date;Zoë;2\n01/02/2027 10:00;1,5;1\n13/02/2027 10:00;1.000;2"),
    (".csv", "time,A,B\n23:00,1,2\n00:00,3,4\n01:00,5,6"),
    (".csv", "hour,A,B\n22,1,2\n23,3,4\n0,5,6"),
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
    *("\\ud800", "start", "2027-W60", "0000", "x" * 70),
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
    assert problem.cake.piece(0, 1).encode()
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
