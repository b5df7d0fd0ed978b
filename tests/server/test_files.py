"""The route that reads a file for a page: its reply, its bounds, and that it stores nothing."""

import io
import zipfile
from pathlib import Path

import pytest

from ripplecut.server.sessions import limits

POLL = "Name,Share,2027-05-03,2027-05-04,2027-05-08\nQuillon,2,Yes,If need be,No\nBob,1,No,Yes,Yes\n"


def read(server, content, **options):
    return server.http.post("/api/v1/files/read", content=content, params=options)


def test_a_poll_is_read_into_what_a_session_takes_and_nothing_is_kept(server):
    report = read(server, POLL, whole_cells=True).json()
    assert "2 people (Quillon, Bob) and 3 days" in report["summary"]
    assert report["cake"]["slots"] == [[f"2027-05-0{day}", f"2027-05-0{day + 1}"] for day in (3, 4, 8)]
    assert report["people"][0] == {
        "name": "Quillon",
        "values": pytest.approx([2 / 3, 1 / 3, 0]),
        "cannot": [2],
        "entitlement": 2,
        "spec": {"family": "steps", "heights": [1, 0.5, 0]},
    }
    assert not any(b"Quillon" in path.read_bytes() for path in server.folder.rglob("*") if path.is_file())


def test_a_doubt_comes_with_the_options_that_settle_it(server):
    text = "week,Ann,Bob\n1,2.500,1\n2,500,1\n"
    refusal = read(server, text, whole_cells=True)
    assert refusal.status_code == 422
    (doubt,) = refusal.json()["doubts"]
    values = [
        read(server, text, whole_cells=True, **each["options"]).json()["people"][0]["values"][0]
        for each in doubt["choices"]
    ]
    assert values == pytest.approx([2.5 / 502.5, 2500 / 3000])


def test_an_xls_workbook_comes_back_with_its_picture_even_when_refused(server):
    data = (Path(__file__).parents[1] / "files/corpus/workbooks/doodle.xls").read_bytes()
    sheet = read(server, data).json()["sheet"]
    assert sheet["rows"][5]["kinds"] == ["person", "yes", "if-need-be", "no"]
    assert sheet["words"] == {"OK": "yes", "(OK)": "if-need-be", "": "no"}
    refusal = read(server, data, role="column 1=left-out")
    assert (refusal.status_code, len(refusal.json()["sheet"]["rows"])) == (422, 8)


def test_a_file_without_cells_is_given_as_specs(server):
    report = read(server, 'people = {Ann = "linear:slope=1"}', name="a.toml", whole_cells=True).json()
    assert (report["cells"], report["people"][0]["spec"]) == (None, {"family": "linear", "slope": 1})


def test_what_is_too_large_or_unknown_is_refused(server):
    assert read(server, "x" * (limits.FILE_BYTES + 1)).status_code == 413
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(limits.UNPACKED_FILE_BYTES + 1))
    assert "16 MiB once unpacked" in read(server, bomb.getvalue()).json()["message"]
    assert read(server, POLL, people="sideways").json()["field"] == "people"
