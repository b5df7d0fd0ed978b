"""Sheets that invite a misreading: each gives its right values, or a refusal whose option gives them."""

import pytest

from ripplecut.client.files import FileError
from tests.files.checks import assert_cells

BOTH = {"Anna": [5, 2, 1], "Tom": [1, 1, 4]}
TICKED = {"Anna": [1, 1, 0], "Tom": [0, 1, 1]}
STAYS = {"Anna": [1, 1, 1, 0, 0], "Tom": [0, 1, 1, 1, 1]}
RANGES = "Anna,2028-05-01,2028-05-03\nTom,2028-05-02,2028-05-05"
DAYS = ["2028-05-05", "2028-05-06", "2028-05-07"]


def by_day(**columns):
    rows = zip(DAYS, *columns.values(), strict=True)
    return "\n".join(",".join(map(str, row)) for row in [["Date", *columns], *rows])


def long(header, row, cells):
    answers = [(name, *pair) for name, own in BOTH.items() for pair in zip(cells, own, strict=True)]
    return "\n".join([header, *(row.format(*each) for each in answers)])


@pytest.mark.parametrize(
    "text",
    [
        ",Kitchen,Garden,Bins\nAnna,5,2,1\nTom,1,1,4",
        ",Oak,Elm,Ash\nAnna,5,2,1\nTom,1,1,4",
        "Name,Anna,Tom\nOak,5,1\nElm,2,1\nAsh,1,4",
        "Partner,Q1,Q2,Q3\nAnna,5,2,1\nTom,1,1,4",
        "Role,Wer?,Slot A,Slot B,Slot C\nlead,Anna,5,2,1\nhelper,Tom,1,1,4",
        "Role,Pilot,Slot A,Slot B,Slot C\nlead,Anna,5,2,1\nhelper,Tom,1,1,4",
        "Name,Budget,Attic,Loft,Den,How many nights?\nAnna,700,5,2,1,7\nTom,200,1,1,4,14",
        "Name,Week 1,Week 2,Week 3\nAnna,5,2,1,fine by me\nTom,1,1,4,thanks",
        "Name,Week 1,Week 2,Week 3\nAnna,5,2,1\nTom,1,1,4\n,6,3,5",
        "Shift,Anna,Tom\nMax per week,2,3\nEarly,5,1\nLate,2,1\nNight,1,4",
        by_day(**BOTH, **{"Sum of ratings": [6, 3, 5], "Ø": [3, 1.5, 2.5]}),
        long("Name,Room,Bid", "{},{},{}", ["Attic", "Loft", "Den"]),
        long("Chore,Flatmate,Liking", "{1},{0},{2}", ["Dishes", "Bins", "Floor"]),
        long("what,whose,points", "{1},{0},{2}", ["Oak", "Elm", "Ash"]),
        long("person_id,slot_id,score", "{},{},{}", ["s1", "s2", "s3"]),
        long("Name,Room,Bid", "{},{},{}", ["Attic", "Loft", "Den"]).replace("Loft", "loft.", 1),
        long("email,date,value", "{},{},{}", DAYS),
    ],
)
def test_ratings(read, text):
    assert_cells(read(text), **BOTH)


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("Name,Kitchen,Garden\nXu,1,2\nYoko,2,1\nZeb,2,2", "Xu Yoko Zeb"),
        ("name,mon_am,mon_pm\nxu,1,0\nyoko,0,1\nzeb,1,1", "xu yoko zeb"),
        ("Name,Lane 1,Lane 2\nXu,1,2\nYoko,2,1", "Xu Yoko"),
        ("Kitchen,Garden,Name\n1,2,Xu\n2,1,Yoko\n2,2,Zeb", "Xu Yoko Zeb"),
        ("Name,Kitchen,Garden\nXu,1,2\n3sisters,2,1\nZeb,2,2", "Xu 3sisters Zeb"),
        ("Floor,Wing,Anna\nGround,east,5\nGround,west,2\nTop,east,0\nTop,west,1", "Anna"),
        ("Room,April,May,June\nAttic,1,2,4\nLoft,2,1,4", "April May June"),
        (",North,South\nOak,1,2\nElm,2,1", "North South"),
        ("room,Owner,Guest\nHall,yes,no\nShed,no,yes", "Owner Guest"),
        (f"Name,{DAYS[0]},{DAYS[1]}\nSunday,yes,no\nTom,no,yes", "Sunday Tom"),
        (by_day(**BOTH, Eve=[1, 0, 1]), "Anna Tom Eve"),
        (by_day(**BOTH, Eve=[6, 3, 5]), "Anna Tom Eve"),
        (",Mon,Tue,Wed\nMax,yes,no,no\nJan,no,yes,no\nSam,no,no,yes", "Max Jan Sam"),
        ("Day,Time,David,Peter\nMon,9:00,0,1\nMon,9:15,1,0\nTue,9:00,1,1\nTue,9:15,0,1", "David Peter"),
        (",Email,Oak,Elm\nXu,x@example.org,1,2\nYoko,y@example.org,2,1", "Xu Yoko"),
        ("timestamp,April,May\n2027-05-03 09:00,1,2\n2027-05-03 10:00,2,1", "April May"),
        (",Reply by 1 March\n,Person,Mon,Tue\n,Xu,1,2\n,Yoko,2,1", "Xu Yoko"),
        (",HN,CW\nOak,1,2\nElm,2,1", "HN CW"),
        ("Name,101,102\nXu,1,2\nYoko,2,1\nZeb,2,2", "Xu Yoko Zeb"),
        ("Day,,Xu,Yoko\nMon,9:00,8,7\n,9:30,4,2\nTue,9:00,6,6", "Xu Yoko"),
        ("Day,Time,Anna,kwame,Tom\nMon,9:00,1,0,1\nMon,9:15,1,1,0", "Anna kwame Tom"),
    ],
)
def test_who_the_people_are(read, text, people):
    assert list(read(text).valuations) == people.split()


@pytest.mark.parametrize(
    "text",
    [
        f"name,vacation_start,vacation_end\n{RANGES}",
        f"Nurse,Preferred start,Preferred end\n{RANGES}",
        f"Pilot,From,To\n{RANGES}",
        "Name,Dates\nAnna,1–3 May 2028\nTom,2028-05-02 to 2028-05-05",
        "name,first day,last day,days\nAnna,2028-05-01,2028-05-03,3\nTom,2028-05-02,2028-05-05,4",
        "Guest,Check-in,Check-out,Nights\nAnna,2028-05-01,2028-05-04,3\nTom,2028-05-02,2028-05-06,4",
        "Name,Free on\nAnna,2028-05-01;2028-05-02;2028-05-03\n"
        "Tom,2028-05-02;2028-05-03;2028-05-04;2028-05-05",
    ],
)
def test_stays(read, text):
    assert_cells(read(text), **STAYS)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (by_day(Anna=["yes", "yes", "no"], Tom=["no", "yes", "yes"], Xu=["gern", "nie", "gern"]), TICKED),
        ("Name,Mon,Tue,Wed\nSeniors\nAnna,x,x,\nTom,,x,x", TICKED),
        ("Name,Mon,Tue,Wed\nAnna,5 - gladly,2,1 (poor)\nTom,1 (poor),1 (poor),4", BOTH),
        ("Name,Priority [Oak],Priority [Elm]\nAnna,1,2\nTom,2,1", {"Anna": [2, 1], "Tom": [1, 2]}),
        ("Unavailability\n" + by_day(Anna=["", "", "x"], Tom=["x", "", ""]), TICKED),
        (f"name,day off\nAnna,{DAYS[1]}\nTom,{DAYS[0]}", {"Anna": [1, 0], "Tom": [0, 1]}),
        (
            "name,start,end,reason\nAnna,2028-05-01,2028-05-01,course\nTom,2028-05-03,2028-05-03,wedding",
            {"Anna": [0, 1, 1], "Tom": [1, 1, 0]},
        ),
    ],
)
def test_a_doubt_is_refused_and_its_first_choice_settles_it(read, text, expected):
    with pytest.raises(FileError) as refusal:
        read(text)
    first = refusal.value.doubt.choices[0]
    assert str(first) in str(refusal.value)
    assert_cells(read(text, **first.options), **expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (by_day(**BOTH, Regatta=[1, 0, 0]), BOTH),
        (by_day(Regatta=[1, 0, 0], Xu=[5, 2, 1], Yoko=[1, 1, 4]), {"Xu": [5, 2, 1], "Yoko": [1, 1, 4]}),
        (by_day(**TICKED, Payday=[1, 0, 0]), TICKED),
        (by_day(**TICKED, **{"All free?": [0, 1, 0]}), TICKED),
        (by_day(Sat=[0, 1, 0], Sun=[0, 0, 1], **TICKED), TICKED),
        (by_day(**TICKED, Crew=[2, 2, 1]), TICKED),
        (by_day(Price=[120, 150, 150], **BOTH), BOTH),
        (by_day(**BOTH, Appeal=[3, 1.5, 2.5]), BOTH),
        (by_day(**BOTH, Together=[6, 3, 5]), BOTH),
        ("Slot,Anna,Tom\nLoad,2,3\nSlot A,5,1\nSlot B,2,1\nSlot C,1,4", BOTH),
        ("room,Anna,Tom\nHall,5,1\nLoft,2,1\nShed,1,4\nHouse,8,6", BOTH),
        ("Pet,Oak,Elm,Ash\nAnna,5,2,1\nTom,1,1,4", BOTH),
    ],
)
def test_a_doubt_in_a_table_of_numbers_is_noted_and_its_choice_settles_it(read, text, expected):
    """The first release read such tables, and with other meanings of the same words rightly."""
    (doubt,) = read(text).doubts
    assert_cells(read(text, **doubt.choices[0].options), **expected)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Name,Week 1,Week 2\nAnna,5,2,7\nTom,1,1,2", {}, "line 2: '7' is in column 4, which has no name"),
        ("Anna,2028-05-01,5\nTom,2028-05-01,1\nAnna,2028-05-02,2\nTom,2028-05-02,3", {}, "header"),
        (f"Name,Outward,Return\n{RANGES}", {}, "'Outward' and 'Return' hold dates"),
        (f"name,vacation_start,vacation_end\n{RANGES}", {"burden": True}, "--word yes=no"),
        (
            "a,b,c\nXu,Oak,1\nXu,Elm,2\nZeb,Oak,2\nZeb,Elm,1",
            {},
            "--role a=person.*--role b=person",
        ),
        (by_day(**BOTH, Eve=["high", "low", "fair"]), {}, "--keep Eve"),
    ],
)
def test_nobody_and_nothing_is_dropped_unasked(read, text, options, message):
    with pytest.raises(FileError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Name,First choice,Second choice\nAnna,Week 1,Week 2\nTom,Week 3,Week 1",
        "Name,1. Wahl,2. Wahl\nAnna,27,28\nTom,29,27",
        "person,week,rank\nAnna,1,1\nAnna,2,2\nTom,3,1\nTom,1,2",
        "Name,Order of preference [A],Order of preference [B],Order of preference [C]\nAnna,1,2,\nTom,2,,1",
    ],
)
def test_a_ranking_is_worth_the_same_in_any_layout(read, text):
    assert_cells(read(text), Anna=[3, 2, 0], Tom=[2, 0, 3])
    assert_cells(read(text, burden=True), Anna=[1, 2, 4], Tom=[2, 4, 1])


@pytest.mark.parametrize(("first", "second"), [("early", "late"), ("09:00", "10:00"), (1, 2)])
def test_two_shifts_of_a_day_stay_apart_although_nobody_lists_both(read, first, second):
    text = f"name,date,shift\nAnna,{DAYS[0]},{first}\nTom,{DAYS[0]},{second}"
    assert_cells(read(text), Anna=[1, 0], Tom=[0, 1])


@pytest.mark.parametrize("question", ["Kick-off", "Holiday shifts"])
def test_a_yes_to_a_duty_is_the_cheap_one(read, question):
    text = f"Name,{question} [Mon],{question} [Tue]\nAnna,yes,no\nTom,no,yes"
    assert_cells(read(text, burden=True), Anna=[1, 4], Tom=[4, 1])


def test_a_footnote_can_be_left_out_by_the_option_that_its_refusal_names(read):
    with pytest.raises(FileError) as refusal:
        read(text := "room,Anna,Tom\nHall,5,1\nLoft,2,1\nShed,1,4\nKept by the secretary")
    (doubt,) = refusal.value.doubts
    assert_cells(read(text, **doubt.choices[-1].options), **BOTH)


def test_those_who_share_a_first_name_stay_apart(read):
    text = f"first name,last name,date,value\nAnna,Lind,{DAYS[0]},5\nAnna,Berg,{DAYS[1]},2"
    assert_cells(read(text), **{"Anna Lind": [1, 0], "Anna Berg": [0, 1]})


def test_month_days_and_weekdays_above_the_answers_give_dates(read):
    problem = read(";Mai 2028\n;1;2;3\nName;Mo;Di;Mi\nAnna;5;2;1\nTom;1;1;4")
    assert problem.cake.piece(0, 1) == "1 May 2028 to 4 May 2028"
    assert_cells(problem, **BOTH)


def test_the_summary_of_slots_does_not_claim_the_day_after(read):
    problem = read("Name,2028-05-06,2028-05-07,2028-05-13\nAnna,5,2,1\nTom,1,1,4")
    assert problem.summary.endswith("from 6 May 2028 to the start of 14 May 2028")
