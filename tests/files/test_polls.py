"""A row for each person, in the shapes that polls and forms export."""

from datetime import date, datetime

import pytest

from ripplecut.client.files import FileError
from tests.files.checks import assert_cells, assert_noted

DAYS = "2027-05-03,2027-05-04,2027-05-05,2027-05-06"
SENT = "2027-01-20 09:14:02"
POLLS = {
    "doodle": 'Poll "Boat"\nhttps://example.org/poll\n\n,May 2027,,,\n,Mon 3,Tue 4,Wed 5,Thu 6\n'
    "Ann,OK,(OK),,\nBob,,OK,OK,OK\nCount,1:0:1,1:1:0,1:0:1,1:0:1\n\nComments\nAnn,See you,2027-01-20",
    "doodle in German": ";Mai 2027\n;Mo. 3;Di. 4;Mi. 5;Do. 6\nAnn;OK;(OK)\nBob;;OK;OK;OK\nAnzahl;1;1;1;1",
    "days under a month": ",May 2027\n,3,4,5,6\nAnn,x,(x)\nBob,,X,x,x",
    "rallly": "Nom,E-mail,Répondu le (UTC+01:00),lun. 3 mai 2027,mar. 4 mai 2027,mer. 5 mai 2027,"
    f"jeu. 6 mai 2027\nAnn,a@example.org,{SENT},Oui,Si besoin,Non,Non\nBob,,{SENT},Non,Oui,Oui,Oui",
    "counted corner": f"2 participants,{DAYS}\nAnn,Ja,Indien nodig,Nee,Nee\nBob,Nee,Ja,Ja,Ja",
    "ticks": f"Who,{DAYS},Total\nAnn,✔️,~,✗,,1\nBob,x,✓,✅ Yes,✓,3",
    "out of order": "Name,2027-05-04,2027-05-03,2027-05-06,2027-05-05\n"
    "Ann,talvez,Sim,Não,Não\nBob,Sim,Não,Sim,Sim",
    "google": "Marca temporal,¿Cómo te llamas?,"
    + ",".join(f"¿Qué días? [{day} de mayo de 2027]" for day in range(3, 7))
    + f',¿Tienes coche?,Comentarios\n{SENT},Ann,Sí,Si es necesario,No,No,Sí,"a, b"\n'
    + f"{SENT},Bob,No,Sí,Sí,Sí,No,",
    "microsoft": "ID,Heure de début,Heure de fin,Adresse de messagerie,Nom,Votre nom,"
    + ",".join(f"Quels jours ?.{day} mai 2027" for day in range(3, 7))
    + f"\n1,{SENT},{SENT},anonymous,,Ann,VRAI,peut-être,FAUX,FAUX\n"
    + f"2,{SENT},{SENT},anonymous,,Bob,FAUX,VRAI,VRAI,VRAI",
    "no heading over names at the end": f"{DAYS},\nyes,maybe,no,no,Ann\nno,yes,yes,yes,Bob",
    "day counts": "Name,46510,46511,46512,46513\n,-,-,-,-\nAnn,yes,maybe,no,no\nBob,no,yes,yes,yes",
    "total under ids": f"ID,Name,{DAYS}\n1,Ann,yes,maybe,no,no\n2,Bob,no,yes,yes,yes\nTotal,,1,1,1,1",
    "names last": f"{DAYS},Name\nsì,forse,no,no,Ann\nno,sì,sì,sì,Bob",
}


@pytest.mark.parametrize("name", POLLS)
def test_a_poll_as_it_is_exported(read, name):
    problem = read(POLLS[name], whole_cells=True)
    assert_cells(problem, Ann=[2, 1, 0, 0], Bob=[0, 1, 1, 1])
    assert problem.cannot == {"Ann": {2, 3}, "Bob": {0}}
    assert problem.summary == (
        "read as a row for each person: 2 people (Ann, Bob) and 4 days, from 3 May 2027 "
        "to the start of 7 May 2027"
    )


def test_a_workbook_with_dates_and_truth_values(read, workbook):
    rows = [
        ["Timestamp", "Name", date(2027, 5, 3), date(2027, 5, 10)],
        [datetime(2027, 1, 2, 3, 4, 5), "Ann", True, False],
        [datetime(2027, 1, 2, 3, 4, 6), "Bob", True, True],
    ]
    problem = read(workbook(About=[["Read me"]], Votes=rows), ".xlsx")
    assert_cells(problem, Ann=[1, 0], Bob=[1, 1])
    assert problem.cake.piece(0, 1) == "3 May 2027 to 17 May 2027"


@pytest.mark.parametrize(
    ("headings", "stays"),
    [
        (
            ",May 2027\n,Mon 3,,Tue 4\n,9:00 AM – 10:00 AM,10:00 AM – 12:30 PM,9-11am",
            ["Mon 3 May 09:00 to 12:30, 3 h 30 min", "Tue 4 May 09:00 to 11:00, 2 h"],
        ),
        (
            ",13/05/2027,13/05/2027,14/05/2027,\n,8h-10h,14h-16h30,8h-10h,",
            [
                "Thu 13 May 08:00 to 10:00, 2 h",
                "Thu 13 May 14:00 to 16:30, 2 h 30 min",
                "Fri 14 May 08:00 to 10:00, 2 h",
            ],
        ),
        (
            "Name,2027-05-03,,2027-05-10\n,Day,Night,Day",
            ["3 May 2027 Day to 3 May 2027 Night, 2 cells", "10 May 2027 Day"],
        ),
        ("Name,Sat 1 May,Sun 2 May,Sat 8 May", ["Sat 1 May to Sun 2 May, 2 cells", "Sat 8 May"]),
        (
            "Name,3–9 May 2027,10–16 May 2027,31 May – 6 June 2027",
            ["Mon 3 to Mon 17 May, 2 weeks", "Mon 31 May to Mon 7 June, 1 week"],
        ),
        (
            "Name,2027-05-03,2027-05-06,2027-05-09",
            ["Mon 3 May, 1 day", "Thu 6 May, 1 day", "Sun 9 May, 1 day"],
        ),
    ],
)
def test_headings_give_slots_and_no_stay_has_the_time_between(read, headings, stays):
    problem = read(f"{headings}\nAnn,3,2,1\nBob,1,1,1", whole_cells=True)
    assert problem.cake.stays([[0, 1]]) == stays
    assert_cells(problem, Ann=[3, 2, 1], Bob=[1, 1, 1])


@pytest.mark.parametrize(
    "text",
    [
        f"Timestamp,Name,Days [Monday],Days [Tuesday]\n"
        f'{SENT},Ann,"Evening, Morning",\n{SENT},Bob,Evening,Morning;Evening',
        "Timestamp,Email,Name,Monday [Morning],Monday [Evening],Tuesday [Morning],Tuesday [Evening]\n"
        f"{SENT},a@example.org,Ann,Yes,Yes,,\n{SENT},b@example.org,Bob,,Yes,Yes,Yes",
        f'Timestamp,Name,Which weeks?\n{SENT},Ann,"10 May, 3 May"\n{SENT},Bob,"10 May, 17 May, 24 May"',
    ],
)
def test_boxes_to_tick(read, text):
    assert_cells(read(text), Ann=[1, 1, 0, 0], Bob=[0, 1, 1, 1])


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("Person,Hall,Shed\nAnn,1,2\nBob,2,1\nCy,2,2", "Ann Bob Cy"),
        ("Name,Hall,Shed,Loft\nAnn,1,2,4\nBob,2,1,4", "Ann Bob"),
        ("Name,Room 1,Room 2\nAnn,1,2\nBob,2,1\nCy,2,2", "Ann Bob Cy"),
        ("Name,Mon,Tue\nApril,1,2\nMay,2,1\nJan,2,2", "April May Jan"),
        ("week,1,2,3\nAnn,1,2,4\nBob,2,1,4", "Ann Bob"),
        ("Date,Name,Slot A,Slot B\n2027-01-02,Ann,1,2\n2027-01-03,Bob,2,1", "Ann Bob"),
        ("name,Ann,Bob\nhall,1,2\nshed,2,1", "Ann Bob"),
        ("date,April,May,June\n2027-05-03,1,2,4\n2027-05-04,2,1,4", "April May June"),
        ("time,Owner,Guest\n09:00,1,2\n10:00,2,1", "Owner Guest"),
        ("room,X,Y\nHall,1,2\nShed,2,1", "X Y"),
    ],
)
def test_which_side_has_the_people(read, text, people):
    assert list(read(text).valuations) == people.split()


def test_a_side_that_nothing_settles_is_pointed_out_or_asked_for(read):
    assert_noted(read("Name,Ann,Bob\nHall,1,2\nShed,2,1"), "--people rows")
    assert_noted(read("room,Week 1,Week 2\nGym,3,1\nLab,1,4"), "--people columns")
    assert_noted(read("Name,Xu,Yoko\nOak,1,2\nElm,2,1"), "--people rows")
    for text in (",Xu,Yoko\nOak,yes,no\nElm,no,yes", "day,09:00,10:00\nMon,1,2\nTue,3,1"):
        with pytest.raises(FileError, match=r"--people rows.*--people columns"):
            read(text)
        assert list(read(text, people="columns").valuations) == text.split("\n")[0].split(",")[1:]
        assert next(iter(read(text, people="rows").valuations)) in ("Oak", "Mon")


@pytest.mark.parametrize("headings", ["Week 10,Week 9,Week 8", "4 Jan,28 Dec,21 Dec"])
def test_headings_that_run_backwards_are_not_mirrored(read, headings):
    assert_cells(read(f"Name,{headings}\nM,✓,✓,\nBob,,✓,✓"), M=[0, 1, 1], Bob=[1, 1, 0])


def test_a_form_sent_twice_is_settled_by_leaving_out_a_line(read):
    text = "Name,Week 1,Week 2\nAnn,1,2\nBob,3,1\nann,5,1"
    with pytest.raises(FileError, match=r"lines 2 and 4 both have the name 'ann'.*--leave-out 'line 2'"):
        read(text)
    assert_cells(read(text, leave_out=["line 2"]), Bob=[3, 1], ann=[5, 1])


def test_a_column_unlike_the_cells_is_asked_about(read):
    text = "Name,Week 1,Week 2,Easter\nAnn,1,2,4\nBob,3,1,1"
    with pytest.raises(FileError, match=r"'Easter'.*--keep Easter.*--leave-out Easter"):
        read(text)
    assert_cells(read(text, keep=["easter"]), Ann=[1, 2, 4], Bob=[3, 1, 1])
    assert_cells(read(text, leave_out=["column 4"]), Ann=[1, 2], Bob=[3, 1])
    with pytest.raises(FileError, match="found no row or column 'Whitsun'"):
        read(text, leave_out=["Easter", "Whitsun"])


def test_of_two_grids_one_is_chosen(read):
    text = "Name,Rooms [Hall],Rooms [Shed],Food [Rice],Food [Soup]\nAnn,1,2,3,4\nBob,2,1,1,1"
    with pytest.raises(FileError, match=r"several grids.*use 'Rooms' \(--leave-out Food\)"):
        read(text)
    assert_cells(read(text, leave_out=["Food"]), Ann=[1, 2], Bob=[2, 1])
