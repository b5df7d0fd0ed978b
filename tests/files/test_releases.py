"""The promise to both releases: a sheet that one of them read rightly is read so again.

`released/` has what `ordinary.py` printed under 2e876e1 and 7eee984. It is never written again.
"""

from pathlib import Path

import pytest

from tests.files import ordinary
from tests.files.checks import assert_cells, assert_noted
from tests.files.ordinary import digest


@pytest.mark.parametrize(
    ("record", "sheet", "least"),
    [
        ("first", ordinary.sheet, 400),
        ("second", ordinary.sheet, 400),
        ("first-titled", ordinary.titled, 150),
        ("second-titled", ordinary.titled, 250),
    ],
)
def test_what_a_release_read_rightly_is_read_so_again(tmp_path, record, sheet, least):
    path, held = tmp_path / "sheet.csv", 0
    for line in (Path(__file__).parent / "released" / f"{record}.txt").read_text().splitlines():
        seed, written, values_read, cake_read = line.split()
        text, values = sheet(int(seed))
        assert digest(text) == written, "the sheets are no longer those that were recorded"
        if values_read == digest(truth := ordinary.shares(values)):
            path.write_text(text, "utf-8")
            found = ordinary.reading(path, len(truth[0][1]))
            assert found and found[0] == truth, text
            # The first release kept ranges of hours as mere labels, and the second added a title's date.
            unlike = ":00-" in text if "first" in record else "titled" in record and ",Date,2027" in text
            assert digest(found[1]) == cake_read or unlike, text
            held += 1
    assert held > least


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("room,Year 4,Year 5\nStudio,8,1\nPool,3,4\nStage,5,9", "--people rows"),
        ("room,Week 1 team,Week 2 team\nStudio,8,1\nPool,3,4\nStage,5,9", "--people rows"),
        ("Name,House 1,House 2\nOrchard,8,1\nMeadow,3,4\nPond,5,9", "--people rows"),
        (",Early shift,Late shift\nGym,8,1\nLab,3,4\nPool,5,9", "--people rows"),
        (",Morning crew,Evening crew\nGym,8,1\nLab,3,4\nPool,5,9", "--people rows"),
        ("Name,Team 1,Team 2,Team 3\nBig lab,8,1,2\nSmall lab,3,4,2\nStore,5,9,7", "--people rows"),
        ("bed,owner,Xu,Yoko\nRoses,Cara,8,1\nBeans,Dev,3,4\nHerbs,Eli,5,9", "--people rows"),
        ("Name,owner,Flat 1,Flat 2,Flat 3\nCar,Cara,1,5,2\nRug,Eli,8,1,1\nSofa,Cara,6,6,0", "--people rows"),
        ("Name,Year 7,Year 8,Year 9\nCar,1,5,2\nRug,8,1,1\nSofa,6,6,0", "--people rows"),
        ("Name,Heated,Owner,Guest\nShed,yes,1,8\nPond bed,no,6,5\nHerb bed,yes,4,1", "--people rows"),
        ("day,Staff,Pupils\nMon,8,1\nTue,3,4\nWed,5,9", "--leave-out Staff"),
        ("date,Lab,Clinic,Ward\n2027-07-05,1,5,3\n2027-07-06,0,2,8\n2027-07-07,1,7,1", "--leave-out Lab"),
        ("item,Xu,Yoko\nBoat,20,25\nDesk,20,10\nRug,10,15\nFlat,50,50", "--leave-out 'line 5'"),
    ],
)
def test_a_table_of_numbers_has_a_column_for_each_party_and_a_note_on_the_doubt(read, text, option):
    columns = zip(*(line.split(",") for line in text.split("\n")), strict=True)
    expected = {name: list(map(int, cells)) for name, *cells in columns if cells[0].isdigit()}
    assert_cells(problem := read(text), **expected)
    assert_noted(problem, option)


@pytest.mark.parametrize("corner", ["Preferred name", "Display name", "Legal name", "Team name"])
@pytest.mark.parametrize("cells", ["Oak,Elm,Ash", "A,B,C", "Hall,Loft,Shed"])
@pytest.mark.parametrize("names", [("Xu", "Yoko"), ("xu", "yoko"), ("Ann", "Bob")])
def test_ticks_under_any_kind_of_name_have_a_row_for_each_person(read, corner, cells, names):
    problem = read("{},{}\n{},x,,x\n{},,x,x".format(corner, cells, *names))
    assert_cells(problem, **dict(zip(names, ([1, 0, 1], [0, 1, 1]), strict=True)))
