"""The long form, ranges, days beside times, gaps, last days and changes of clocks."""

import pytest

from ripplecut.client.cake import Cake
from ripplecut.client.files import FileError
from tests.files.checks import assert_cells, assert_noted


@pytest.mark.parametrize(
    "text",
    [
        "date,name,score\n2027-05-05,Ann,1\n2027-05-04,Bob,4\n2027-05-03,Ann,3\n2027-05-05,Bob,1",
        "Datum;Kollege;Wunsch\n3.5.2027;Ann;1,5\n4.5.2027;Ann;0\n5.5.2027;Ann;0,5\n4.5.2027;Bob;4\n5.5.2027;Bob;1",
        "person,slot,value\nAnn,Week 10,1\nAnn,Week 1,3\nBob,Week 2,4\nBob,Week 10,1\nTotal,Week 1,3",
        "Details,,Answers\nperson,week,value\nAnn,1,3\nAnn,3,1\nBob,2,4\nBob,3,1",
        "who,time,day,points\nAnn,09:00,Tue,1\nAnn,09:00,Mon,3\nBob,10:00,Mon,4\nBob,09:00,Tue,1",
    ],
)
def test_the_long_form_in_any_order_and_with_rows_missing(read, text):
    assert_cells(read(text), Ann=[3, 0, 1], Bob=[0, 4, 1])


def test_the_long_form_without_values_lists_the_yeses(read):
    problem = read("name,date\nAnn,2027-05-03\nBob,2027-05-04\nAnn,2027-05-04", whole_cells=True)
    assert_cells(problem, Ann=[1, 1], Bob=[0, 1])
    assert problem.cannot == {"Bob": {0}}
    with pytest.raises(FileError, match="lines 2 and 3 both give '2027-05-03' for Ann"):
        read("name,date,value\nAnn,2027-05-03,1\nAnn,2027-05-03,2")


RANGES = "Name;Von;Bis\nAnn;3.5.2027;5.5.2027\nAnn;4.5.2027;6.5.2027\nBob;6.5.2027;8.5.2027"


def test_each_day_in_a_range_without_a_value_counts_once(read):
    assert_cells(read(RANGES), Ann=[1, 1, 1, 1, 0, 0], Bob=[0, 0, 0, 1, 1, 1])
    assert_cells(read(RANGES, last_day="excluded"), Ann=[1, 1, 1, 0, 0], Bob=[0, 0, 0, 1, 1])
    assert_cells(read(RANGES, burden=True), Ann=[1, 1, 1, 1, 4, 4], Bob=[4, 4, 4, 1, 1, 1])
    assert read(RANGES, whole_cells=True).cannot == {"Ann": {4, 5}, "Bob": {0, 1, 2}}


def test_ranges_whose_dates_lost_their_format_and_names_spelled_two_ways(read):
    assert read("name,start_date,end_date\nAnn,46510,46512").cake == Cake(
        start="2027-05-03", end="2027-05-06"
    )
    with pytest.raises(FileError, match=r"line 3.*'Ann.' is nearly 'Ann'"):
        read(RANGES.replace("Ann;4", "Ann.;4"))


def test_days_in_nobodys_ranges_go_to_nobody(read):
    text = "name,from,to\nAnn,2027-05-01,2027-05-02\nBob,2027-05-02,2027-05-02\nBob,2027-05-08,2027-05-09"
    assert read(text).cake.stays([[0, 1]]) == ["1 May 2027 to 3 May 2027", "8 May 2027 to 10 May 2027"]
    assert frozenset.intersection(*read(text, whole_cells=True).cannot.values()) == {2, 3, 4, 5, 6}
    assert read(text, word=["yes=no", "no=yes"]).cake == Cake(start="2027-05-01", end="2027-05-10")


def test_ranges_of_absence_are_asked_about(read):
    text = RANGES.replace("Von;Bis", "Away from;Away until")
    with pytest.raises(FileError, match="--word yes=no --word no=yes"):
        read(text)
    assert_cells(read(text, word=["yes=no", "no=yes"]), Ann=[0, 0, 0, 0, 1, 1], Bob=[1, 1, 1, 0, 0, 0])


@pytest.mark.parametrize(
    ("ends", "rows", "last", "note"),
    [
        ("end", ("03,05", "04,08"), 9, "last days are included: nothing in the file.*--last-day excluded"),
        ("end", ("03,03", "03,08"), 9, "are included: a range ends on its first day"),
        ("end", ("03,05", "06,08"), 9, "are included: ranges start the day after"),
        ("end", ("03,05", "05,08"), 8, "are not included: ranges start on the day.*--last-day included"),
        ("end", ("03,17", "10,24"), 24, "are not included: all ranges start and end on one day of the week"),
        ("check-out", ("03,05", "04,08"), 8, "are not included: the heading"),
    ],
)
def test_a_note_says_whether_last_days_count(read, ends, rows, last, note):
    spans = [",".join(f"2027-05-{day}" for day in row.split(",")) for row in rows]
    problem = read(f"name,start,{ends},value\nAnn,{spans[0]},1\nBob,{spans[1]},1")
    assert problem.cake == Cake(start="2027-05-03", end=f"2027-05-{last:02}")
    assert_noted(problem, note, pattern=True)


MORNINGS = ["3 May 2027 09:30 to 3 May 2027 11:00", "4 May 2027 09:00 to 4 May 2027 10:00"]


@pytest.mark.parametrize(
    ("text", "stays"),
    [
        ("Date,Time,A\n2027-05-03,09:00,4\n,10:00,2\n2027-05-04,09:00,1", MORNINGS),
        ("hour,date,A\n9,2027-05-03,4\n10,2027-05-03,2\n9,2027-05-04,1", MORNINGS),
        (
            "Date,From,To,A\n2027-05-04,9:00,10:00,1\n2027-05-03,9:00,10:00,4\n2027-05-03,10:00,11:00,2",
            MORNINGS,
        ),
        (
            "Day,Time,A\nSun,09:00 AM,4\nSun,10:00 AM,2\nMon,09:00 AM,1",
            ["Sun 09:30 to Sun 11:00", "Mon 09:00 to Mon 10:00"],
        ),
        ("time,A\n09:00,4\n10:00,2\n14:00,1", ["09:30 to 11:00", "14:00 to 15:00"]),
        (
            "day,A\n2027-05-01,4\n2027-05-02,2\n2027-05-08,1",
            ["1 May 2027 12:00 to 3 May 2027", "8 May 2027 to 9 May 2027"],
        ),
        (
            "start,end,A\n2027-05-01,2027-05-02,4\n2027-05-08,2027-05-09,2\n2027-05-15,2027-05-16,1",
            ["2 May 2027 to 3 May 2027", "8 May 2027 to 10 May 2027", "15 May 2027 to 17 May 2027"],
        ),
    ],
)
def test_a_share_is_shown_as_its_slots(read, text, stays):
    problem = read(text)
    assert_cells(problem, A=[4, 2, 1])
    assert problem.cake.cells is None
    assert problem.cake.stays([[1 / 6, 1]]) == stays
    assert problem.cake.parse(problem.cake.point(1 / 6)) == pytest.approx(1 / 6)
    assert Cake.model_validate_json(problem.cake.model_dump_json(exclude_none=True)) == problem.cake


def test_the_nights_between_peoples_hours_are_no_part_of_the_cake(read):
    problem = read(
        "name,date,start,end\nA,2027-05-03,09:00,11:00\nB,2027-05-03,10:00,11:00\nB,2027-05-04,09:00,10:00"
    )
    assert_cells(problem, A=[1, 1, 0], B=[0, 1, 1])
    assert problem.cake.stays([[1 / 6, 1]]) == MORNINGS


def hours(day, *times):
    return "time,A\n" + "".join(f"{day} {time:02}:00,{k}\n" for k, time in enumerate(times, 1))


@pytest.mark.parametrize(
    ("text", "zone", "given"),
    [
        (hours("2026-03-29", 0, 1, 3, 4), "Europe/Berlin", False),
        (hours("2026-10-25", 0, 1, 1, 2), "Europe/London", False),
        (hours("2026-11-01", 0, 1, 1, 2), "America/Chicago", True),
        (hours("2026-03-08", 0, 1, 3, 4), "America/Denver", True),
    ],
)
def test_every_hour_across_a_change_of_clocks_is_one_hour(read, text, zone, given):
    problem = read(text, whole_cells=True, timezone=zone if given else None)
    assert problem.cake.timezone == zone
    assert_cells(problem, A=[1, 2, 3, 4])
    assert {end.timestamp() - start.timestamp() for start, end in problem.cake.spans()} == {3600}
    assert [start.hour for start, _ in problem.cake.spans()] == [
        int(line[11:13]) for line in text.split("\n")[1:5]
    ]


def test_shifts_keep_their_hours_across_a_change_of_clocks(read):
    text = "time,A\n2026-03-28 08:00,1\n2026-03-28 20:00,1\n2026-03-29 08:00,1"
    assert read(text, whole_cells=True, timezone="Europe/Rome").cake.cell(1) == (
        "Sat 28 March 20:00 to Sun 29 March 08:00"
    )


@pytest.mark.parametrize(
    ("text", "zone", "message"),
    [
        (
            hours("2026-11-01", 0, 1, 1, 2),
            None,
            "line 4.*comes twice.*UTC offsets.*--timezone America/New_York",
        ),
        (hours("2026-07-01", 0, 1, 1, 2), None, "line 4.*repeats.*UTC offsets"),
        (hours("2026-03-29", 1, 2, 3), "Europe/Rome", "line 3.*the clocks of Europe/Rome skip"),
        (hours("2026-03-29", 1, 2, 3), "Rome", "not the name of a time zone"),
    ],
)
def test_hours_that_the_clocks_leave_in_doubt(read, text, zone, message):
    with pytest.raises(FileError, match=message):
        read(text, timezone=zone)


def test_whole_cells_need_cells(read):
    with pytest.raises(FileError, match=r"no cells of its own.*--cells"):
        read("start,end,startValue,endValue,person\n0,10,1,2,A", whole_cells=True)
    assert read("start,end,value,person\n0,10,1,A\n5,20,1,B", whole_cells=True).cake == Cake(end=20, cells=4)


def test_a_bare_list_of_numbers_is_not_a_list_of_people(read):
    with pytest.raises(FileError, match="one list of numbers"):
        read("[1, 0.5, 3]", ".json")
