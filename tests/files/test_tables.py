"""Tables in delimited text, as people save them."""

import pytest

from ripplecut.client.cake import Cake
from ripplecut.client.files import FileError
from tests.files.checks import assert_cells

CLEAN = "week,Ann,Bob\n2027-05-03,1200.5,1\n2027-05-10,0,2\n2027-05-17,3,4\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
HEAD, *BODY = CLEAN.splitlines()


def each_line(change):
    return "\n".join(change(line.split(",")) for line in CLEAN.splitlines())


def labelled(heading, *labels):
    return f"{heading};Ann;Bob\n" + "".join(f"{label};{k + 1};1\n" for k, label in enumerate(labels))


SAME = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "sep line": "sep=;\n" + SEMICOLONS,
    "grouped with points": SEMICOLONS.replace("1200", "1.200"),
    "grouped with spaces": SEMICOLONS.replace("1200", "1\u202f200"),
    "grouped with commas": CLEAN.replace("1200.5", '"1,200.5"'),
    "currency": CLEAN.replace("1200.5", "€1200.5"),
    "full width": CLEAN.replace("1200.5", "１２００．５"),
    "padding": each_line(lambda cells: " , ".join(f'"{cell}"' for cell in cells)),
    "blank rows": "\n" + CLEAN.replace("\n", "\n,,\n \n"),
    "title": "Lake house, summer\nExported,2027-01-01\nRows,3\n\n" + CLEAN,
    "fence": f"```csv\n{CLEAN}```\n",
    "group names": "when,who,who\n" + CLEAN,
    "units": "\n".join([HEAD, ",(points),(points)", *BODY]),
    "total row": CLEAN + "Total:,1203.5,7\n",
    "unlabelled total": CLEAN + ",1203.5,7\n",
    "total column": each_line(lambda cells: ",".join([*cells, "Total" if cells[0] == "week" else "9"])),
    "remarks": CLEAN.replace("Bob", "Bob,Weather").replace(",2\n", ",2,rain\n"),
    "remarks first": each_line(lambda cells: ",".join(["notes" if cells[0] == "week" else "", *cells])),
    "offset": each_line(lambda cells: ",".join(["", *cells, ""])),
    "labels last": each_line(lambda cells: ",".join([*cells[1:], cells[0]])),
    "index": "\n".join(["," + HEAD, *(f"{k},{line}" for k, line in enumerate(BODY))]),
    "no corner": CLEAN.removeprefix("week"),
    "descending": "\n".join([HEAD, *reversed(BODY)]),
}


@pytest.mark.parametrize("name", SAME)
def test_a_file_as_people_save_it_reads_like_the_clean_one(read, name):
    problem = read(SAME[name])
    assert problem.cake == Cake(start="2027-05-03", end="2027-05-24")
    assert_cells(problem, Ann=[1200.5, 0, 3], Bob=[1, 2, 4])


@pytest.mark.parametrize(
    "labels",
    [
        ("03/05/2027", "10/05/2027", "17/05/2027"),
        ("5/3/27", "5/10/27", "5/17/27"),
        ("3.5.2027", "10.5.2027", "17.5.2027"),
        ("2027/5/3", "2027/05/10", "2027年5月17日"),
        ("Mon, 3rd May 2027", "10-MAY-27", "May 17, 2027 12:00 AM"),
        ("3. Mai 2027", "10 de mayo de 2027", "17 maggio 2027"),
        ("2027-W18", "2027-W19", "2027-W20"),
        (46510, 46517, 46524),
        (20270503, 20270510, 20270517),
    ],
)
def test_date_spellings(read, labels):
    assert read(labelled("Week", *labels)).cake == Cake(start="2027-05-03", end="2027-05-24")


@pytest.mark.parametrize(
    ("heading", "labels", "whole", "note"),
    [
        ("distance (m)", (0, 50, 100), "0 to 150 m", None),
        ("place", ("0 m", "50 m", "100m"), "0 to 150 m", None),
        ("km", ("0,1", "0,2", "0,3"), "0.1 to 0.4 km", None),
        ("week", (1, 2, 3), "start of week 1 to end of week 3", None),
        ("week", (51, 52, 1), "start of week 51 to end of week 1", None),
        ("cell", (7,), "all of cell 7", None),
        ("day", ("Mon", "Tue", "Mon"), "start of Mon to end of Mon (2)", None),
        ("month", ("2027-01", "2027-02", "2027-03"), "start of January 2027 to end of March 2027", None),
        ("time", ("22:00", "23:00", "0:00", "1:00"), "22:00 to 02:00", None),
        ("time", ("11 pm", "12 am", "1 am"), "23:00 to 02:00", None),
        ("time", ("1:00", "0:00", "23:00"), "23:00 to 02:00", "backwards"),
        ("hour", (22, 23, 0), "22:00 to 01:00", None),
        ("m", (0, 10, 50), "start of 0 m to end of 50 m", "line 4"),
        (
            "day",
            ("2027-05-06", "2027-05-07", "2027-05-10"),
            "6 May 2027 to 11 May 2027",
            "line 4",
        ),
        ("day", ("01/03/2027", "08/03/2027", "15/03/2027"), "1 March 2027 to 22 March 2027", None),
        (
            "at",
            ("1/3/2027 23:00", "2/3/2027 0:00", "2/3/2027 1:00"),
            "1 March 2027 23:00 to 2 March 2027 02:00",
            None,
        ),
        (
            "at",
            ("2027-03-28T01:00+01:00", "2027-03-28T03:00+02:00"),
            "28 March 2027 01:00 UTC+01:00 to 28 March 2027 03:00 UTC+01:00",
            None,
        ),
    ],
)
def test_labels_give_the_cake(read, heading, labels, whole, note):
    problem = read(labelled(heading, *labels))
    assert problem.cake.piece(0, 1) == whole
    assert note in problem.notes[0] if note else not problem.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        (",,\n", "every cell is empty"),
        (HEAD, "line 1: there are no rows of values"),
        ("\n".join(BODY), "line 1: these values have no header"),
        ("Mon,1,2\nTue,3,4", "line 1: these values have no header"),
        (CLEAN.replace("Ann", ""), "line 1: column 2 has no name"),
        (CLEAN.replace("Bob", "ann"), "line 1, column 3: the name 'ann' repeats 'Ann'"),
        (CLEAN.replace("Bob", "B\x07b"), "line 1, column 3.*control characters"),
        (CLEAN.replace(",0,", ",-1,"), "line 3, column 'Ann': '-1' is negative"),
        (CLEAN.replace(",0,", ",,"), "line 3, column 'Ann': the cell is empty"),
        (CLEAN.replace("1200.5,1", "n/a,n/a"), "line 2, column 'Ann': 'n/a' is not a number"),
        (CLEAN.replace("1200.5,1", "-,-"), "line 2, column 'Ann': '-' is not a number"),
        (CLEAN.replace(",0,", ",1e999,"), "line 3.*too large"),
        (CLEAN.replace(",0,", ",2²,"), "line 3.*not a number"),
        (CLEAN.replace(",0,", ",1_0,"), "line 3.*not a number"),
        (CLEAN.replace(",0,", ",5m,"), "line 3.*'5m' is not in the same unit"),
        (CLEAN.replace(",0,", ",5%,"), "line 3.*'5%' is not in the same unit as '1200.5' in line 2"),
        (CLEAN.replace("1200.5", "1200,5"), "line 2: '1' is in column 4, which has no name.*quotes"),
        (CLEAN.replace(",0,", ',"0,5",'), "line 3.*decimal comma.*line 2.*decimal point"),
        (CLEAN.replace(",0,", ',"0,'), "line 3: a quotation mark"),
        (CLEAN.replace("05-10", "05-03"), "line 3.*repeats '2027-05-03' in line 2"),
        (CLEAN.replace("05-17", "05-07"), "line 4.*out of order"),
        (CLEAN.replace("05-10", "02-30"), "line 3.*not a date that exists"),
        (CLEAN.replace("2027-05-10", "soon"), "line 3.*not a date like the others"),
        (CLEAN.replace("2027-05-10", ""), "line 3.*no label"),
        ("Ann,Bob,Cy\n3,1,2\n1,5,2\n4,1,1\n2,2,2", "line 4, column 'Ann'.*must label the cells"),
        ("cell,A,B\n1,0.1,0\n2,0.2,0", "lines 2 to 3: B values nothing"),
        ("cell,A,B,C\n1,1,2,n/a\n2,1,3,n/a", "line 2, column 'C'"),
        ('a title\n"on two\nlines"\ncell,A,B\n1,2,x\n2,3,4', "line 5, column 'B'"),
        (b"\xd0\xcf\x11\xe0", "old xls"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    ],
)
def test_a_fault_is_named_with_its_line(read, text, message):
    with pytest.raises(FileError, match=message):
        read(text)


def test_day_and_month_in_doubt_take_an_option(read):
    text = labelled("date", "01/02/2027", "01/03/2027", "01/04/2027")
    with pytest.raises(FileError, match=r"line 2.*'01/02/2027' could be 1 February.*dmy.*2 January.*mdy"):
        read(text)
    assert read(text, date_order="mdy").cake == Cake(start="2027-01-02", end="2027-01-05")
    assert read(text, date_order="dmy").cake.labels == ("February 2027", "March 2027", "April 2027")


@pytest.mark.parametrize(("number", "point", "comma"), [("1.234", 1.234, 1234), ("1,234", 1234, 1.234)])
def test_a_decimal_mark_in_doubt_is_settled_by_another_cell_or_an_option(read, number, point, comma):
    text = f"cell;A\n1;{number}\n2;5\n"
    with pytest.raises(FileError, match=r"line 2.*--decimal point.*--decimal comma"):
        read(text)
    assert_cells(read(text, decimal="point"), A=[point, 5])
    assert_cells(read(text, decimal="comma"), A=[comma, 5])
    assert_cells(read(text + "3;0.125"), A=[point, 5, 0.125])
    assert_cells(read(text + "3;0,125"), A=[comma, 5, 0.125])


def test_a_point_between_commas_is_a_decimal_point_unless_it_looks_like_thousands(read):
    problem = read("cell,A\n1,1.234\n2,5")
    assert_cells(problem, A=[1.234, 5])
    assert "line 2, column 'A': the point in '1.234' was read as a decimal point" in problem.notes[0]
    with pytest.raises(FileError, match=r"line 2.*'1.200' could be 1.2 .* or 1200"):
        read("cell,A\n1,1.200\n2,500")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *(("cp1252", name) for name in ("José", "Zoë", "Søren", "Muñoz", "João", "Hélène", "François")),
        *(
            ("cp1252", name)
            for name in ("Jürgen Groß", "Åsa", "O’Brien", "Flat 1 – €", "María", "Bjørn", "Inês")
        ),
        *(
            ("cp1252", name)
            for name in ("Loïc", "Seán Gonçalves", "Geneviève", "Llorenç", "Mª Jesús", "Øystein")
        ),
        ("cp1252", "Anaïs Gonçalvö"),
        ("cp1250", "Łukasz"),
        ("cp1250", "Jiří"),
        ("cp1251", "Наталья"),
        ("cp1253", "Ελένη Παπά"),
        ("cp932", "さくら"),
        ("mac_roman", "José"),
        ("cp850", "Jürgen"),
    ],
)
def test_a_code_page_that_the_spelling_settles(read, encoding, names):
    problem = read(CLEAN.replace("Ann", names).encode(encoding))
    assert list(problem.valuations) == [names, "Bob"]
    assert "line 1 is not UTF-8" in problem.notes[0]


def test_a_code_page_in_doubt_takes_an_option(read):
    data = CLEAN.replace("Ann", "Þal").encode("cp1252")
    with pytest.raises(FileError, match=r"line 1.*'Þal' \(--encoding cp1252\) or .*--encoding cp1254"):
        read(data)
    assert list(read(data, encoding="cp1252").valuations) == ["Þal", "Bob"]
    for encoding, message in [("utf-8", "line 1: this is not utf-8"), ("hex", "not a known encoding")]:
        with pytest.raises(FileError, match=message):
            read(data, encoding=encoding)


def test_a_column_of_text_does_not_make_a_person_of_the_labels(read):
    assert_cells(read("km,soil,A\n0.5,clay,1\n1.0,sand,2"), A=[1, 2])
    assert_cells(read("No.,room,A\n1,Hall,3\n2,Shed,2"), A=[3, 2])
    assert "'depth' counts as a person" in read("depth,soil,A\n0.5,clay,1\n1.0,sand,2").notes[0]


def test_people_may_be_numbered(read):
    assert_cells(read("cell,1,2\n1,3,4\n2,5,6"), **{"1": [3, 5], "2": [4, 6]})


def test_a_last_row_that_may_be_a_total_is_pointed_out(read):
    problem = read("room,A,B\nHall,1,2\nStudy,2,2\nShed,3,1\nAll rooms,6,5")
    assert "line 5 is the sum of the rows above" in problem.notes[0]


def test_the_title_is_kept_and_made_plain(read):
    assert read("\x1b[31mLake\x07 house,,\n" + CLEAN).title == "Lake\ufffd house"


def test_rounding_does_not_shorten_the_whole_cake(read):
    assert read("cell,A\n1,0.1\n2,0.2\n3,0.3").valuations["A"].cut(0, 1) == 1


def test_extreme_scales(read):
    assert_cells(read("cell,A,B\n1,1e308,1e-320\n2,1.5e308,1e-320"), A=[2, 3], B=[1, 1])


def test_too_many_labels_become_a_count_of_cells(read):
    problem = read(labelled("plot", *(f"p{k}" for k in range(5001))))
    assert problem.cake == Cake(start=0, end=5001, unit="cells")


@pytest.mark.parametrize(
    ("line", "count", "limit"),
    [
        ("x" * 2**20, 17, "16 MiB"),
        ("1,2\n", 200_001, "200,000 lines"),
        ("1," * 999 + "1\n", 1002, "1,000,000 cells"),
        ("1,", 1001, "1,000 columns"),
    ],
    ids=["bytes", "lines", "cells", "columns"],
)
def test_size_limits(read, line, count, limit):
    with pytest.raises(FileError, match=limit):
        read(line * count)
