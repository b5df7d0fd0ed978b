"""Forms and polls in which a person or a choice is easily lost."""

import pytest

from ripplecut.client.files import FileError
from ripplecut.server.display.sheet import picture
from tests.files.checks import assert_cells, assert_noted

SENT = "2027-01-20 09:14"
TICKED = {"Xu": [1, 0, 1], "Yoko": [0, 1, 1]}


@pytest.mark.parametrize("heading", ["worker_id", "badge", "Nurse"])
def test_numbered_people_in_the_long_form(read, heading):
    text = f"{heading},day,can come\n7,mon,yes\n8,mon,no\n7,tue,no\n8,tue,yes"
    assert_cells(read(text), **{"7": [1, 0], "8": [0, 1]})


def test_numbered_people_who_answer_in_figures(read):
    text = "staff_no,day,can come\n7,mon,1\n8,mon,0\n7,tue,0\n8,tue,1"
    assert_cells(read(text), **{"7": [1, 0], "8": [0, 1]})


def test_hours_beside_the_days_do_not_turn_the_sheet_round(read):
    with pytest.raises(FileError, match="--leave-out Hours"):
        read(text := ",Sat,Sun,Hours\nAnna,1,0,20\nBen,0,1,30")
    assert_cells(read(text, leave_out=["Hours"]), Anna=[1, 0], Ben=[0, 1])


def test_numbered_people_in_a_form(read):
    text = f"Timestamp,Name,Friday Morning,friday evening\n{SENT},1,yes,no\n{SENT},2,no,yes"
    assert_cells(read(text), **{"1": [1, 0], "2": [0, 1]})


@pytest.mark.parametrize(
    "headings",
    [
        "Favourite,2nd choice,3rd choice",
        "1st choice,Else,3rd choice",
        "1st choice,2nd choice,At worst",
        "Choice 1,Choice 2,Choice 3",
        "Preference 1,Preference 2,Preference 3",
    ],
)
def test_a_choice_counts_under_any_heading(read, headings):
    text = f"Timestamp,Name,{headings}\n{SENT},Xu,Mon,Tue,Wed\n{SENT},Yoko,Tue,Wed,Thu"
    assert_cells(read(text), Xu=[4, 3, 2, 0], Yoko=[0, 4, 3, 2])


@pytest.mark.parametrize(
    "text",
    [
        "Name,Choice 1,Choice 2,Choice 3\nXu,x,,x\nYoko,,x,x",
        "#,Student,Oak,Elm,Ash\n1,Xu,1,0,1\n2,Yoko,0,1,1",
        "Name,Staff number,Oak,Elm,Ash\nXu,411,x,,x\nYoko,97,,x,x",
        'Name,Sessions\nXu,"Opening, Close"\nYoko,"Talks, Close"\n',
        f'Start time,Completion time,Name,When?\n{SENT},{SENT},Xu,"Mon, Wed"\n{SENT},{SENT},Yoko,"Tue, Wed"',
    ],
)
def test_what_a_form_records_beside_the_answers_is_no_cell(read, text):
    assert_cells(read(text), **TICKED)


def test_a_column_of_fourths_and_fifths_is_no_thursday(read):
    problem = read("Who,Oak,Elm,Ash,Yew,Fir\nXu,1st,2nd,3rd,4th,5th\nYoko,3rd,2nd,1st,5th,4th")
    assert_cells(problem, Xu=[5, 4, 3, 2, 1], Yoko=[3, 4, 5, 1, 2])


def test_of_the_same_choice_twice_the_better_counts(read):
    problem = read("Name,Second choice,First choice\nXu,Mon,Mon\nYoko,Mon,Tue")
    assert_cells(problem, Xu=[2, 0], Yoko=[1, 2])
    assert_noted(problem, "line 2 has 'Mon' for Xu twice")


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (",Yes,No,Maybe,\nXu,Yes,No,Yes,\nYoko,No,Yes,Yes,", "Yes|No|Maybe"),
        ("Name,Day [Mon],Day [Tue ],Week [7/3 - 7/4]\nXu,x,,x\nYoko,,x,x", "Mon|Tue|7/3 - 7/4"),
    ],
)
def test_options_keep_the_files_order(read, text, labels):
    assert_cells(problem := read(text), **TICKED)
    assert problem.cake.labels == tuple(labels.split("|"))


def test_ticked_boxes_keep_the_order_of_the_form(read):
    problem = read('Name,Free on\nXu,"Tue 9th, May Sat 1st"\nYoko,"April Mon 8th, Tue 9th"')
    assert problem.cake.labels == ("April Mon 8th", "Tue 9th", "May Sat 1st")
    assert_cells(problem, Xu=[0, 1, 1], Yoko=[1, 1, 0])


@pytest.mark.parametrize(
    "title", ["Poll,Boat\n", "Poll,,,Zone: Oslo\nurl\n\n", "By,Ann,Mon,10:00,x\n", ",Week 15\n"]
)
@pytest.mark.parametrize("days", ["Mon 12,,Tue 13", "ma 12,,ti 13", "måndag 12,,tisdag 13"])
def test_a_doodle_keeps_its_month_under_any_title(read, title, days):
    text = f"{title},april 2027\n,{days}\n,9:00 – 13:00,13:00 – 17:00,9:00 – 13:00\nXu,OK,,OK\nYoko,,OK,OK"
    assert_cells(problem := read(text), **TICKED)
    assert problem.cake.piece(0, 1) == "12 April 2027 09:00 to 13 April 2027 13:00"


def test_a_month_that_is_not_known_stays_a_label(read):
    assert read(",maj 2027\n,sob. 1,pon. 3\nXu Li,OK,\nAnn,,OK").cake.labels == (
        "maj 2027 sob. 1",
        "maj 2027 pon. 3",
    )


def test_rows_of_starts_and_ends(read):
    days = [f"Jul {day} 2027" for day in (5, 6, 7)]
    rows = [["from", *(f"{day} 9:00 AM" for day in days)], ["to", *(f"{day} 1:00 PM" for day in days)]]
    problem = read("\n".join([*map(",".join, rows), "Xu,✔,❌,❔", "Yoko,❌,✔,✔"]), whole_cells=True)
    assert_cells(problem, Xu=[2, 0, 1], Yoko=[0, 1, 1])
    assert problem.cake.cell(2) == "Wed 7 July 09:00 to 13:00"


def test_hours_ticked_under_each_day(read):
    problem = read('Name,Monday,Friday\nXu,"9am-10am, 2pm-3pm",None\nYoko,2pm-3pm,9am-10am', whole_cells=True)
    assert_cells(problem, Xu=[1, 1, 0, 0], Yoko=[0, 1, 1, 0])
    assert problem.cake.cell(2).startswith("Fri 09:00")


@pytest.mark.parametrize("days", [(1, 2, 5), (1, 8, 29), (6, 7, 20)], ids=["days", "weeks", "weekends"])
def test_one_who_lists_no_absence_stays_and_so_do_the_days_that_nobody_lists(read, days):
    first, second, last = (f"2027-03-{day:02}" for day in days)
    text = f'Name,Days away\nXu,"{first}, {second}"\nYoko,\nZeb,{last}'
    problem = read(text, whole_cells=True, word=["yes=no", "no=yes"])
    assert_cells(problem, Xu=[0, 0, 1, 1, 1], Yoko=[1] * 5, Zeb=[1, 1, 1, 1, 0])
    assert problem.cannot == {"Xu": {0, 1}, "Zeb": {4}}


@pytest.mark.parametrize(
    "text",
    [
        "Name,Unavailable\nXu,2027-03-01\nYoko,None\nZeb,2027-03-03",
        "Name,Away from,Away until\nYoko,,\nXu,2027-03-01,2027-03-01\nZeb,2027-03-03,2027-03-03",
    ],
)
def test_other_ways_of_never_being_away(read, text):
    problem = read(text, whole_cells=True, word=["yes=no", "no=yes"])
    assert (len(problem.valuations), problem.cannot) == (3, {"Xu": {0}, "Zeb": {2}})


def test_all_who_can_take_nothing_are_named_at_once(read):
    text = "Name,Mon,Tue,Wed\nXu,OK,,OK\nAnn,,,\nYoko,,OK,OK\nBob,no,no,no"
    assert_cells(problem := read(text, whole_cells=True), **TICKED)
    assert_noted(problem, "'Ann' and 'Bob' can take nothing")
    assert [problem.sheet.role(line) for line in (2, 3, 4, 5)] == ["person", "left-out"] * 2
    assert_noted(read(text, whole_cells=True, burden=True), "'Ann' and 'Bob' can take nothing")
    with pytest.raises(FileError, match="--leave-out Ann --leave-out Bob"):
        read(text)


def test_skills_beside_the_days_are_asked_about(read):
    with pytest.raises(FileError) as refusal:
        read(text := "Name,Mon,Tue,Wed,Till,Bar,Van,Days\nXu,1,0,1,1,0,0,4\nYoko,0,1,1,0,1,1,3")
    assert_cells(read(text, **refusal.value.doubt.choices[1].options), **TICKED)


def test_a_things_name_in_the_corner_is_asked_about(read):
    with pytest.raises(FileError, match="--people columns"):
        read(text := "Course Name,Xu,Yoko\nAlgebra,x,\nBiology,,x\nDrama,x,x")
    assert_cells(read(text, people="columns"), **TICKED)


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("day,Ines,olek,Ruta\nMon,yes,,yes\nTue,,yes,yes", 3),
        ("Name,Mon,Tue\nInes Varga,1,0\nTavi Oss,2,1\nAnn Lind,1,1", 3),
        ("Name,Mon,Tue\nInes,2,-5\nOlek,-5,-5\nRuta,1,2", 3),
    ],
)
def test_an_odd_name_or_scale_is_still_a_persons(read, text, people):
    assert len(read(text, whole_cells=True, burden=True, word=["-5=no"]).valuations) == people


@pytest.mark.parametrize(
    "text",
    [
        "Name,Like [Week 1],Dread [Week 1]\nXu,Mon,Wed\nYoko,Tue;Wed,",
        'Name,Like,Dread\nXu,Mon,Wed\nYoko,"Tue, Wed",',
        "Name,Like [Mon],Like [Tue],Like [Wed],Dread [Mon],Dread [Wed]\nXu,Yes,No,,,x\nYoko,,Yes,Yes,No,",
    ],
)
def test_the_caller_says_what_each_of_two_grids_means(read, text):
    with pytest.raises(FileError, match=r"--word Like=yes.*--word Dread=no"):
        read(text)
    problem = read(text, whole_cells=True, word=["Like=yes", "Dread=no"])
    assert_cells(problem, Xu=[2, 1, 0], Yoko=[1, 2, 2])
    assert problem.cannot == {"Xu": {2}}
    assert {"yes", "no"} <= set(picture(problem.sheet).rows[1].kinds)
