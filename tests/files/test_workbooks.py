import io
import zipfile
from datetime import date, time
from pathlib import Path

import pytest

from ripplecut.client.cake import Cake
from ripplecut.client.files import FileError
from tests.files.checks import assert_cells

WEEKS = [["week", "Ann", "Bob"], [date(2027, 5, 3), 1.234, "1"], [date(2027, 5, 10), 2, 3]]
FORMULAS = [["cell", "Ann", "Bob"], [1, 2, "=B2*2"], [2, 1, "=B3*5"]]
CORPUS = Path(__file__).parent / "corpus" / "workbooks"
FLOAT = 'float" office:value'
SHEET = "xl/worksheets/sheet1.xml"


def edited(data, *changes):
    """The workbook with text replaced in its first sheet, as another program might have written it."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            content = old.read(name).decode().replace("<v></v>", "<v />").replace("<v/>", "<v />")
            for before, after in changes if name == SHEET else ():
                assert before in content
                content = content.replace(before, after)
            new.writestr(name, content)
    return result.getvalue()


def test_the_sheet_with_the_values_is_found(read, workbook):
    offset = [
        [None, "Lake house"],
        [],
        *([None, *row] for row in WEEKS),
        [None, "Total", "=SUM(C4:C5)", "=1"],
    ]
    data = workbook(About=[["Read me"], ["Version", 2]], Weeks=offset, Old=WEEKS, hidden=["Old"])
    problem = read(data, ".XLSX")
    assert (problem.title, problem.cake) == ("Lake house", Cake(start="2027-05-03", end="2027-05-17"))
    assert_cells(problem, Ann=[1.234, 2], Bob=[1, 3])


def test_several_sheets_of_values_take_an_option(read, workbook):
    data = workbook(Draft=[*WEEKS, [date(2027, 5, 17), -1, 1]], Final=WEEKS)
    with pytest.raises(FileError, match=r"'Draft', 'Final'.*--sheet"):
        read(data)
    with pytest.raises(FileError, match="no sheet 'June', only 'Draft', 'Final'"):
        read(data, sheet="June")
    with pytest.raises(FileError, match="row 4, column 'Ann': '-1' is negative"):
        read(data, sheet="Draft")
    assert_cells(read(data, sheet="final"), Ann=[1.234, 2], Bob=[1, 3])


def test_times_and_numbers_for_names(read, workbook):
    problem = read(workbook(Night=[["time", 1, 2], [time(23), 1, 2], [time(0), 3, 4]]))
    assert problem.cake.piece(0, 1) == "23:00 to 01:00"
    assert_cells(problem, **{"1": [1, 3], "2": [2, 4]})


def test_formulas_give_their_stored_results(read, workbook):
    data = edited(workbook(A=FORMULAS), ("*2</f><v />", "*2</f><v>4</v>"), ("*5</f><v />", "*5</f><v>5</v>"))
    assert_cells(read(data), Ann=[2, 1], Bob=[4, 5])


@pytest.mark.parametrize("stored", ["<v />", "<v>0</v>"])
def test_formulas_that_were_never_calculated_are_refused(read, workbook, stored):
    with pytest.raises(FileError, match=r"row 2, column 'Bob': the formula '=B2\*2' has no stored result"):
        read(edited(workbook(A=FORMULAS), ("<v />", stored)))


@pytest.mark.parametrize("cell", [True, "#DIV/0!", date(2027, 1, 2)])
def test_what_is_no_number_is_refused(read, workbook, cell):
    with pytest.raises(FileError, match=r"row 4, column 'Ann'.*not a number"):
        read(workbook(A=[*WEEKS, [date(2027, 5, 17), cell, 1]]))


def test_a_wrongly_stated_size_loses_no_rows(read, workbook):
    assert_cells(read(edited(workbook(A=WEEKS), ('ref="A1:C3"', 'ref="A1:B2"'))), Ann=[1.234, 2], Bob=[1, 3])


@pytest.mark.parametrize(
    ("before", "after", "count", "message"),
    [
        ("</sheetData>", " ", 2**26, "64 MiB once unpacked"),
        ("</sheetData>", '<row><c r="XFD9"/></row>', 1000, "counting empty ones"),
        ("<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]>', 1, "entities"),
        ("</sheetData>", "<row>", 1, "damaged"),
    ],
)
def test_a_small_file_cannot_ask_for_unbounded_work(read, workbook, before, after, count, message):
    with pytest.raises(FileError, match=message):
        read(edited(workbook(A=WEEKS), (before, after * count + before)))


def ods(*rows):
    """An OpenDocument workbook with these rows of XML."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    table = f'<table:table table:name="A">{"".join(rows)}</table:table>'
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{table}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return data.getvalue()


def ods_row(*values, rows=1, columns=1):
    kinds = {str: 'string" office:string-value', date: 'date" office:date-value'}
    cells = "".join(
        f'<table:table-cell table:number-columns-repeated="{columns}" '
        f'office:value-type="{kinds.get(type(value), FLOAT)}="{value}"/>'
        for value in values
    )
    return f'<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>'


def test_an_ods_workbook(read):
    # LibreOffice pads a sheet to its full size.
    blanks = '<table:table-cell table:number-columns-repeated="16384"/>'
    padding = f'<table:table-row table:number-rows-repeated="1048570">{blanks}</table:table-row>'
    problem = read(ods(*(ods_row(*row) for row in WEEKS), padding), ".ods")
    assert problem.cake == Cake(start="2027-05-03", end="2027-05-17")
    assert_cells(problem, Ann=[1.234, 2], Bob=[1, 3])


def test_an_xls_workbook_in_the_shape_of_a_doodle(read):
    """xlwt wrote it, with a month that is a merged date, and a hidden sheet."""
    problem = read((CORPUS / "doodle.xls").read_bytes(), ".xls")
    assert (problem.title, problem.cake.piece(0, 1)) == (
        'Poll "Boat"',
        "3 May 2027 09:00 to 4 May 2027 12:00",
    )
    assert_cells(problem, Zoë=[2, 1, 0], Søren=[0, 1, 1])
    assert_cells(read((CORPUS / "doodle.xls").read_bytes(), ".xls", sheet="old"), A=[2, 1], B=[3, 1])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (ods(ods_row(1, rows=1000, columns=1001)), "1,000,000 cells"),
        (ods(ods_row(1, rows=6000, columns=16_000)), "1,000,000 cells"),
        ((CORPUS / "far-corner.xls").read_bytes(), "1,000,000 cells"),
        ((CORPUS / "doodle.xls").read_bytes()[:1500], "damaged"),
    ],
    ids=["many", "gigabytes", "far corner", "cut short"],
)
def test_xls_and_ods_have_the_same_limits(read, data, message):
    with pytest.raises(FileError, match=message):
        read(data, ".xls")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("03 00 00 00 00 00 ff ff", "02 00 07 00 00 00 ff ff"),
        ("01 00 02 00 11 00 00 00", "01 00 02 00 11 00 2a 01"),
    ],
    ids=["a formula's result", "pasted as a value"],
)
def test_an_error_in_xls_is_no_blank(read, before, after):
    """xlwt wrote it, with TRUE, FALSE and a formula whose stored result is empty text."""
    data = (CORPUS / "formula.xls").read_bytes()
    assert_cells(read(data, ".xls"), Ann=[1, 0], Bob=[0, 1])
    with pytest.raises(FileError, match="a formula in it gives an error"):
        read(data.replace(bytes.fromhex(before), bytes.fromhex(after)), ".xls")


@pytest.mark.parametrize(
    "stored",
    [
        '"string" office:string-value="" calcext:value-type="error"><text:p>#NV',
        '"float" office:value="0"><text:p>#DIV/0!',
    ],
    ids=["LibreOffice", "Excel"],
)
def test_an_error_in_ods_is_no_blank_and_no_zero(read, stored):
    error = f"<table:table-cell office:value-type={stored}</text:p></table:table-cell></table:table-row>"
    last = ods_row("Bob", "yes").replace("</table:table-row>", error)
    with pytest.raises(FileError, match="a formula in it gives an error"):
        read(ods(ods_row("Name", "Mon", "Tue"), ods_row("Ann", "no", "yes"), last), ".ods")
