"""The description of a sheet: what detection proposes, what the caller says instead, and what follows."""

import json
import random

import pytest

from ripplecut.client.files import FileError
from ripplecut.server.display.sheet import picture
from tests.files import ordinary
from tests.files.checks import assert_cells, assert_noted
from tests.files.test_solve import run as run_solve

MON, TUE, WED = (f"2027-07-0{day}" for day in (5, 6, 7))
RATED = {"Xu": [1, 2, 3, 4], "Yoko": [5, 1, 1, 2]}
PLACES = [(day, post) for day in (MON, TUE) for post in ("Bar", "Door")]


def sheet(header, *rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


LONG = sheet(
    "Name,Date,Station,Score", *((name, *PLACES[k], own[k]) for name, own in RATED.items() for k in range(4))
)
QUOTA = sheet(
    "Date,Ann,Bob,Cy", ("Max shifts", "", 2, 0), *((day, "yes", "maybe", "yes") for day in (MON, TUE, WED))
)


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        (LONG, []),
        (f"Date,Job,Xu,Yoko\n{MON},Bar,1,5\n,Door,2,1\n{TUE},Bar,3,1\n,Door,4,2", []),
        (f"{LONG}\nTotal,,,19", []),
        (
            sheet(
                "Date,Station,Xu,Yoko", *((*PLACES[k], RATED["Xu"][k], RATED["Yoko"][k]) for k in range(4))
            ),
            [],
        ),
        (f"Name,Job,{MON},{TUE}\nXu,Bar,1,3\nXu,Door,2,4\nYoko,Bar,5,1\nYoko,Door,1,2", []),
        (f"Name,{MON},,{TUE}\n,Bar,Door,Bar,Door\nXu,1,2,3,4\nYoko,5,1,1,2", ["line 2=post"]),
        (f"Date,Xu,,Yoko\n,Bar,Door,Bar,Door\n{TUE},3,4,1,2\n{MON},1,2,5,1", ["line 2=post"]),
    ],
)
def test_posts_in_any_layout(read, text, roles):
    problem = read(text, whole_cells=True, role=roles)
    assert (problem.cake.cells, problem.posts, problem.rules) == (2, ("Bar", "Door"), ())
    assert_cells(problem, **RATED)
    with pytest.raises(FileError, match="--whole-cells"):
        read(text, role=roles)


def test_a_post_on_only_one_day(read):
    rows = [(day, "Bar", 1, 2) for day in (MON, TUE, WED)]
    assert read(sheet("Date,Job,Xu,Yoko", *rows, (WED, "Door", 2, 1)), whole_cells=True).posts == (
        "Bar",
        "Door",
    )


def test_a_post_without_a_row_is_closed(read):
    problem = read(f"Date,Job,Xu,Yoko\n{MON},Bar,1,no\n{MON},Door,2,1\n{TUE},Bar,3,1", whole_cells=True)
    assert problem.rules == ({"rule": "closed", "cells": [1], "posts": [1]},)
    assert problem.cannot == {"Yoko": {0}}


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        (QUOTA, []),
        ("Name,Limit,Mon,Tue\nAnn,,5,1\nBob,2,1,3\nCy,0,1,1", []),
        ("Name,Up to,Mon,Tue\nAnn,,5,1\nBob,2,1,3\nCy,0,1,1", ["up to=most"]),
        ("Name,Day,Answer,Max days\nAnn,Mon,yes,\nBob,Mon,yes,2\nBob,Tue,yes,2\nCy,Tue,yes,0", []),
    ],
)
def test_a_most_for_each_person_is_a_limit(read, text, roles):
    limits = [{"rule": "limit", "seats": [name], "most": most} for name, most in (("Bob", 2), ("Cy", 0))]
    assert list(read(text, whole_cells=True, role=roles).rules) == limits
    assert_noted(read(text, role=roles), "(Bob 2, Cy 0) was left out; keep to it (--whole-cells)")


@pytest.mark.parametrize("row", ["Max,3,4", "Max per week,1,1", "Max hours,1,1"])
def test_other_maxima_are_no_limits(read, row):
    problem = read(f"week,Ann,Bob\n1,3,1\n2,1,4\n{row}", whole_cells=True)
    assert not problem.rules
    assert_noted(problem, "--role 'line 4=most'")


def test_a_row_of_numbers_among_words_is_asked_about(read):
    with pytest.raises(FileError) as refusal:
        read(text := QUOTA.replace("Max shifts", "Dienste"), whole_cells=True)
    assert_cells(read("week,A,B\n1,3,1\n2,no,no"), A=[1, 0], B=[1, 0])
    (doubt,) = refusal.value.doubts
    assert (
        read(text, whole_cells=True, **doubt.choices[0].options).rules == read(QUOTA, whole_cells=True).rules
    )


def solve(tmp_path, text, *arguments):
    (tmp_path / "sheet.csv").write_text(text)
    return run_solve(tmp_path / "sheet.csv", *arguments)


def held(run, count):
    assert run.exit_code == 0, run.stderr
    return {
        share["seat"]: [k for a, b in share["pieces"] for k in range(round(a * count), round(b * count))]
        for share in json.loads(run.stdout)["allocation"]
    }


def test_the_command_keeps_to_a_sheets_posts_and_limits(tmp_path):
    places = held(solve(tmp_path, LONG, "--whole-cells", "--json"), 4)
    assert [[k // 2 for k in own] for own in places.values()] == [[0, 1], [0, 1]]
    nights = held(solve(tmp_path, QUOTA, "--whole-cells", "--burden", "--json"), 3)
    assert not nights["Cy"] and sorted(nights["Ann"] + nights["Bob"]) == [0, 1, 2]


def test_a_break_can_be_a_label_that_is_a_range_of_hours(tmp_path):
    text = "slot,Ann,Bob\n09:00-10:00,8,1\n10:00-11:00,3,4\n11:00-12:00,5,9"
    runs = [
        solve(tmp_path, text, "--protocol", "segmented-ripple", "--json", "--break", at)
        for at in ("10:00-11:00", "10:00")
    ]
    assert json.loads(runs[0].stdout)["allocation"] == json.loads(runs[1].stdout)["allocation"]


def test_the_command_prints_the_sheet_even_when_it_is_refused(tmp_path):
    text = "Name,Mon,Tue,Car\nAnn,gladly,no,\x1b[2J\nBob,meh,yes,"
    run = solve(tmp_path, text, "--show-sheet", "--role", "column 4=left-out")
    lines = [line.split() for line in run.stderr.splitlines()]
    assert run.exit_code == 2 and "\x1b" not in run.stderr
    assert ["person", "cell", "cell", "left-out"] in lines
    assert ["line", "3:", "person", "Bob", "meh", "yes"] in lines
    assert ["gladly", "=", "?"] in lines


@pytest.mark.parametrize("seed", range(0, 150, 30))
def test_the_picture_given_back_as_options_is_the_same_reading_and_any_other_is_read_or_refused(read, seed):
    rng = random.Random(seed)
    for text, _ in map(ordinary.sheet, range(seed, seed + 30)):
        try:
            problem = read(text, whole_cells=True)
        except FileError:
            continue
        shown = picture(problem.sheet)
        roles = [f"{line.place}={line.role}" for line in (*shown.rows, *shown.columns)]
        again = read(text, whole_cells=True, people=shown.people, role=roles)
        assert (again.specs, again.cake, picture(again.sheet)) == (problem.specs, problem.cake, shown), text
        for _ in range(6):
            lines = rng.choices([*shown.rows, *shown.columns], k=2)
            wrong = {line.place: rng.choice((*shown.row_roles, *shown.column_roles)) for line in lines}
            options = {"people": rng.choice(("rows", "columns", "listed", shown.people, None))}
            try:
                found = read(text, whole_cells=True, role=list(map("=".join, wrong.items())), **options)
            except FileError as error:
                assert picture(error.sheet).rows
            else:
                assert all(found.sheet.role(place) == role for place, role in wrong.items()), (text, wrong)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("room,Oak,Elm\nXu,1,2\nYoko,3,1", {"people": "rows"}),
        ("Made,by,me\nday,Xu,Yoko\nOak,1,3\nElm,2,1", {"role": ["line 2=heading"]}),
        ("a,b,c\nOak,1,Xu\nElm,2,Xu\nOak,3,Yoko\nElm,1,Yoko", {"role": ["a=cell", "b=answer", "c=person"]}),
        (
            "who,in,out,n\nXu,0,1,1\nXu,1,2,2\nYoko,0,1,3\nYoko,1,2,1",
            {"role": ["in=start", "out=end", "n=answer"]},
        ),
        ("room,Xu,Yoko\nOak,1,3,9\nElm,2,1,9", {"role": ["line 1=heading", "column 4=left-out"]}),
        (
            "room,Xu,Yoko\nOak,1,3\nTotal,2,1",
            {"leave_out": ["Total"], "role": ["Total=share", "line 3=cell"]},
        ),
    ],
)
def test_the_caller_has_the_last_word(read, text, options):
    assert_cells(read(text, **options), Xu=[1, 2], Yoko=[3, 1])


@pytest.mark.parametrize(
    ("role", "message"),
    [("Xu=boss", "one of person, cell"), ("Zeb=person", "no row or column 'Zeb'"), ("Xu=most", "not most")],
)
def test_a_role_that_cannot_be_is_refused(read, role, message):
    with pytest.raises(FileError, match=message):
        read("room,Xu,Yoko\nOak,1,3\nElm,2,1", role=[role])


def test_all_doubts_are_named_at_once_and_their_options_settle_them(read):
    text = "Name,01/02/2027,01/03/2027\nAnn,yes,no\nBob,gladly,meh\nann,yes,yes"
    with pytest.raises(FileError) as refusal:
        read(text)
    assert len(refusal.value.doubts) == 4
    options = {"word": []}
    for doubt in refusal.value.doubts:
        for name, given in doubt.choices[0].options.items():
            options[name] = options["word"] + given if name == "word" else given
    assert_cells(read(text, **options), Bob=[1, 1], ann=[1, 1])


@pytest.mark.parametrize(
    "text",
    [
        f"date,post,Xu,Yoko\n{MON},Bar,1,5\n{MON},Door,2,1\n{TUE},Bar,3,1",
        f"post,date,Xu,Yoko\nBar,{MON},1,5\nDoor,{MON},2,1\nBar,{TUE},3,1",
        "week,Post,Xu,Yoko\n1,Bar,1,5\n1,Door,2,1\n2,Bar,3,1",
        "time,post,Xu,Yoko\n9:00,Bar,1,5\n9:00,Door,2,1\n10:00,Bar,3,1",
    ],
)
def test_a_column_headed_post_tells_apart_rows_that_would_be_refused(read, text):
    problem = read(text, whole_cells=True)
    assert (problem.cake.cells, problem.posts) == (2, ("Bar", "Door"))
    assert_cells(problem, Xu=[1, 2, 3, 0], Yoko=[5, 1, 1, 0])


def test_a_column_headed_post_that_is_left_out_names_its_role(read):
    text = "day,post,Xu,Yoko\nMon,Bar,1,5\nMon,Door,2,1\nTue,Bar,3,1\nTue,Door,4,2"
    assert_noted(read(text, whole_cells=True), "(--role post=post)")
    assert read(text, whole_cells=True, role=["post=post"]).posts == ("Bar", "Door")
