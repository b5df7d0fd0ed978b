"""Votes, ranks and entitlements, and what is neither a person nor a cell."""

import pytest

from ripplecut.client.files import FileError
from tests.files.checks import assert_cells, assert_noted


def table(**columns):
    rows = zip(*(str(cells).split(",") for cells in columns.values()), strict=True)
    return "\n".join(
        [",".join(["week", *columns]), *(",".join([str(k), *row]) for k, row in enumerate(rows, 1))]
    )


@pytest.mark.parametrize(
    "votes",
    [
        "Yes,If need be,No",
        "JA,Wenn nötig,nein",
        "Oui,Si nécessaire,Non",
        "Sí,Si es necesario,No",
        "Sì,Se necessario,No",
        "Sim,Se necessário,Não",
        "Ja,Indien nodig,Nee",
        "TRUE,maybe,FALSE",
        "OK,(OK),",
        "✓,Yes (if need be),✗",
        "x,Under reserve,?",
    ],
)
def test_yes_if_need_be_and_no(read, votes):
    text = table(Ann=votes, Bob=votes)
    problem = read(text)
    assert_cells(problem, Ann=[2, 1, 0], Bob=[2, 1, 0])
    assert not problem.cannot
    assert_noted(problem, f"{votes.split(',')[1]!r} as if need be (worth 0.5)")
    rota = read(text, whole_cells=True, burden=True)
    assert_cells(rota, Ann=[1, 2, 1.5], Bob=[1, 2, 1.5])
    assert rota.cannot == {"Ann": {2}, "Bob": {2}}


def test_where_people_mark_only_their_noes_a_blank_is_yes(read):
    assert_cells(read(table(Ann="no,,", Bob=",,no")), Ann=[0, 1, 1], Bob=[1, 1, 0])


def test_an_option_changes_a_word_or_adds_one(read):
    text = table(Ann="Oui,Si besoin,Non,volontiers")
    with pytest.raises(FileError, match=r"line 5.*'volontiers'.*--word volontiers=yes"):
        read(text)
    assert_cells(read(text, word=["Volontiers=3", "if-need-be=0,25"]), Ann=[1, 0.25, 0, 3])
    assert_cells(read(text, word=["volontiers=yes", "yes=2", "si besoin=no"]), Ann=[1, 0, 0, 1])
    assert not read(text, word=["volontiers=yes", "no=0"], whole_cells=True).cannot
    for entry in ("volontiers", "volontiers=-1", "volontiers=nan", "volontiers=x"):
        with pytest.raises(FileError, match="write WORD=yes"):
            read(text, word=[entry])


def test_a_yes_to_being_away_is_asked_about(read):
    text = "Name,Away? [3 May],Away? [4 May],Away? [5 May]\nAnn,Yes,,No\nBob,,,x"
    with pytest.raises(FileError, match=r"'Away\?'.*--word yes=no --word no=yes"):
        read(text)
    assert_cells(read(text.replace(",x", ",Yes"), word=["yes=no", "no=yes"]), Ann=[0, 1, 1], Bob=[1, 1, 0])


def test_a_no_among_numbers(read):
    text = table(Ann="3,no,1", Bob="30,10,20")
    assert_cells(read(text, burden=True), Ann=[3, 3, 1], Bob=[3, 1, 2])
    # As a Cannot it has its usual cost: half of Bob's average, so half of Ann's.
    problem = read(text, whole_cells=True, burden=True)
    assert_cells(problem, Ann=[3, 1, 1], Bob=[3, 1, 2])
    assert problem.cannot == {"Ann": {1}}
    with pytest.raises(FileError, match=r"'yes' is not a number.*--word yes=NUMBER"):
        read(table(Ann="3,yes,1", Bob="1,2,2"))


def test_0_and_1_are_votes_only_in_the_layout_of_a_poll(read):
    plain = read(table(Ann="1,0", Bob="1,1"), whole_cells=True)
    assert not plain.cannot
    assert_noted(plain, "--word 1=yes --word 0=no")
    assert read(table(Ann="1,0", Bob="1,1"), whole_cells=True, word=["1=yes", "0=no"]).cannot == {"Ann": {1}}
    assert read("Day,Time,Ann,Bob\nMon,9:00,1.0,1\nMon,9:15,0.0,1", whole_cells=True).cannot == {"Ann": {1}}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("week,Ann (rank),Bob（Rang）\n1,1,3\n2,2,\n3,3,1", {}),
        ("week,Ann,Bob\n1,1,3\n2,2,\n3,3,1", {"ranks": True}),
        ("Name,Rank these [Hall],Rank these [Loft],Rank these [Shed]\nAnn,1,2,3\nBob,3,,1", {}),
        ("Name,Week 1,Week 2,Week 3\nAnn,1st choice,2nd choice,3rd choice\nBob,3rd choice,,1st choice", {}),
        ("person,week,rank\nAnn,1,1\nAnn,2,2\nAnn,3,3\nBob,3,1\nBob,1,3", {}),
    ],
)
def test_ranks(read, text, options):
    problem = read(text, **options)
    assert_cells(problem, Ann=[3, 2, 1], Bob=[1, 0, 3])
    assert_noted(problem, "read as ranks")
    assert_cells(read(text, burden=True, **options), Ann=[1, 2, 3], Bob=[3, 4, 1])


def test_numbers_that_could_be_ranks_are_pointed_out(read):
    problem = read(table(Frank="1,2,3", Bob="3,1,2"))
    assert_cells(problem, Frank=[1, 2, 3], Bob=[3, 1, 2])
    assert_noted(problem, "(--ranks)")
    assert_cells(read("week,Ann (rank)\n1,1\n2,2", ranks=False), Ann=[1, 2])


@pytest.mark.parametrize(
    "text",
    [
        "week,Ann,Bob\nEntitlement,2,1\n1,3,1\n2,1,4",
        "Name,Week 1,Week 2,Your share\nAnn,3,1,1/2\nBob,1,4,¼",
        "Name;Anteil;Week 1;Week 2\nAnn;50%;3;1\nBob;25%;1;4",
        "person,week,value,weight\nAnn,1,3,4\nAnn,2,1,4\nBob,1,1,2\nBob,2,4,",
        "person,start,end,value,shares\nAnn,0,1,3,2\nAnn,1,2,1,2\nBob,0,1,1,1\nBob,1,2,4,1",
    ],
)
def test_entitlements(read, text):
    problem = read(text)
    assert_cells(problem, Ann=[3, 1], Bob=[1, 4])
    assert problem.entitlements["Ann"] == 2 * problem.entitlements["Bob"]


@pytest.mark.parametrize(
    ("cell", "fault"), [("", "Bob has no entitlement"), ("0", "above 0"), ("half", "not a")]
)
def test_a_faulty_entitlement_is_refused(read, cell, fault):
    with pytest.raises(FileError, match=f"line 3.*{fault}"):
        read(f"Name,Share,Week 1,Week 2\nAnn,1,3,1\nBob,{cell},1,4")


RATINGS = {"Ann": "3,1,0", "Max": "1,2,5"}
VOTES = {"Ann": "yes,yes,no", "Max": "no,yes,yes"}


@pytest.mark.parametrize(
    ("people", "heading", "cells"),
    [
        (RATINGS, "Count", "2,2,1"),
        (RATINGS, "Number of people", "2,2,1"),
        (RATINGS, "Staff needed", "1,1,2"),
        (RATINGS, "Public holiday", "0,1,0"),
        (RATINGS, "is_peak", "TRUE,FALSE,FALSE"),
        (RATINGS, "Samstag", "0,0,1"),
        (RATINGS, "Month", "5,5,6"),
        (RATINGS, "Sunny", "yes,no,yes"),
        (VOTES, "Frei", "1,2,1"),
        (VOTES, "Weekend", "no,no,yes"),
    ],
)
def test_tallies_and_flags_are_not_people(read, people, heading, cells):
    problem = read(table(**{heading: cells}, **people))
    assert list(problem.valuations) == ["Ann", "Max"]
    assert_noted(problem, f"({heading!r}) was left out")


@pytest.mark.parametrize(
    ("people", "heading", "cells"),
    [
        (VOTES, "Keen", "1,0,1"),
        (VOTES, "Cy", "7,1,2"),
    ],
)
def test_what_only_looks_like_one_is_asked_about(read, people, heading, cells):
    text = table(**people, **{heading: cells})
    with pytest.raises(FileError, match=f"--leave-out {heading}.*--keep {heading}"):
        read(text)
    assert list(read(text, leave_out=[heading]).valuations) == ["Ann", "Max"]
    assert list(read(text, keep=[heading]).valuations) == ["Ann", "Max", heading]


@pytest.mark.parametrize("answers", [VOTES, {"Ann": "keen,keen,meh", "Max": "meh,keen,keen"}])
def test_people_are_never_dropped_for_their_tallies(read, answers):
    with pytest.raises(FileError, match="'Ann' and 'Max' answered in words and 'A' and 'B' in numbers"):
        read(table(A="1,2,1", B="0,1,1", **answers))


@pytest.mark.parametrize("label", ["Counts", "Quota", "Max shifts", "Aantal", "Min"])
def test_a_row_of_quotas_is_no_cell(read, label):
    assert_cells(read(f"shift,Ann,Bob\n{label},2,1\nDays,3,1\nNights,1,4"), Ann=[3, 1], Bob=[1, 4])


def test_one_who_says_no_to_everything_is_not_dropped_unasked(read):
    text = table(**VOTES, Cy="no,no,")
    with pytest.raises(FileError, match=r"Cy values nothing.*--leave-out Cy"):
        read(text)
    assert list(read(text, leave_out=["Cy"]).valuations) == ["Ann", "Max"]
