"""From people's words, in a rules file or in flags, to the numbers in the settings."""

import codecs
from datetime import date, timedelta
from typing import Literal

import pytest
import typer
from hypothesis import given, settings
from hypothesis import strategies as st

from ripplecut.client.cake import Cake
from ripplecut.server.cli.asking.dates import Dates
from ripplecut.server.cli.options.house_rules import HouseRules
from ripplecut.server.division.house_rules import RULES
from ripplecut.server.division.house_rules.rule import OnPlaces

FIRST = date(2026, 12, 21)  # a Monday
DAYS = Cake(start=str(FIRST), end="2027-03-01", step="1 day")
WEEKS = Cake(start="2027-07-03T16:00", end="2027-08-14T16:00", step="1 week", timezone="Europe/Paris")
SHIFTS = Cake(
    slots=[
        ["2027-01-06T18:00", "2027-01-07T08:00"],
        ["2027-01-07T18:00", "2027-01-08T08:00"],
        ["2027-01-08T18:00", "2027-01-10T17:00"],
        ["2027-01-11T18:00", "2027-01-12T08:00"],
    ]
)
ROOMS = Cake(labels=["Attic", "May", "Hall, east"], cells=3)


@pytest.fixture
def stated(tmp_path):
    def read(content, cake=DAYS, **flags):
        (path := tmp_path / "rules.toml").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        house = HouseRules.of({"rules_file": path, **flags})
        return house.stated(cake, ["Ann", "Zoë", "Lee, Jo"], ["Primary", "Backup", "Backup"]).rules

    return read


@pytest.mark.parametrize(
    ("cake", "text", "cells"),
    [
        (DAYS, "25 December, 2027-01-01", [4, 11]),
        (DAYS, "30 Dec to 2 Jan", [9, 10, 11, 12]),
        (DAYS, "30 December..2 January 2027", [9, 10, 11, 12]),
        (DAYS, "2026-11-01 – 2026-12-22", [0, 1]),
        (DAYS, "february", range(42, 70)),
        (DAYS, "2026-12", range(11)),
        (DAYS, "Sun-Tues", [k for k in range(70) if k % 7 in (6, 0, 1)]),
        (DAYS, "Saturdays", range(5, 70, 7)),
        (DAYS, "#1, 3-4", [0, 2, 3]),
        (WEEKS, "2027-07-10", [1]),
        (WEEKS, "2027-07-14..2027-07-23", [1, 2]),
        (SHIFTS, "2027-01-07", [1]),
        (SHIFTS, "2027-01-10", [2]),
        (SHIFTS, "Fri", [2]),
        (ROOMS, "may", [1]),
        (ROOMS, "Hall, east", [2]),
    ],
)
def test_dates_name_cells(cake, text, cells):
    assert Dates(cake).cells(text) == set(cells)


@pytest.mark.parametrize(
    ("cake", "text", "cause"),
    [
        (DAYS, "01/02/2027", "write them like 2026-12-21"),
        (DAYS, "weekends", "Sat or Mon..Thu"),
        (DAYS, "2028-01-01", "they run from 2026-12-21 to 2027-02-28"),
        (DAYS, "30 February", "does not exist"),
        (DAYS, "2027-01-00", "does not exist"),
        (DAYS, "2027-02-01..2027-01-01", "ends before it starts"),
        (WEEKS, "2027-07-10..2027-07-17", "2027-07-16 to leave out .* 2027-07-23 to include"),
        (WEEKS, "Sat", "a week or more"),
        (SHIFTS, "2027-01-12", "no cell is on"),
    ],
)
def test_what_could_mean_two_things_or_nothing_is_refused(cake, text, cause):
    with pytest.raises(ValueError, match=cause):
        Dates(cake).cells(text)


@settings(max_examples=60, derandomize=True)
@given(st.integers(0, 69), st.integers(0, 69), st.sampled_from(["%Y-%m-%d", "%d %B", "%d %b %Y"]))
def test_a_range_includes_both_its_ends(one, other, form):
    first, last = sorted((one, other))
    text = "..".join((FIRST + timedelta(k)).strftime(form) for k in (first, last))
    assert Dates(DAYS).cells(text) == set(range(first, last + 1))


def test_every_way_to_select(stated):
    text = """
        [[rules]]
        rule = "limit"
        people = "ann, ZOE\u0308"
        posts = "backup"
        except = [2027-01-02, "9 January"]
        dates = "Sat"
        within = "December..January"
        each = "month"
        most = 1

        [[rules]]
        rule = "even"
        owed = { "lee, jo" = 1, Ann = -1 }
    """
    limit = {"rule": "limit", "seats": ["Ann", "Zoë"], "posts": [1, 2], "most": 1}
    flags = {"closed": ["2027-01-01"], "away": ["Lee, Jo=21 Dec"], "one_in": 3, "even": ["Primary", "all"]}
    assert stated(text, **flags) == [
        limit | {"cells": [5]},
        limit | {"cells": [26, 33, 40]},
        {"rule": "even", "owed": {"Lee, Jo": 1, "Ann": -1}},
        {"rule": "closed", "cells": [11]},
        {"rule": "away", "seats": ["Lee, Jo"], "cells": [0]},
        {"rule": "limit", "most": 1, "window": 3},
        {"rule": "even", "name": "Primary", "posts": [0]},
        {"rule": "even", "name": "All"},
    ]


def test_a_new_rule_needs_only_to_be_registered(stated, monkeypatch):
    class Exactly(OnPlaces):
        rule: Literal["exactly"] = "exactly"
        count: int

    monkeypatch.setitem(RULES, "exactly", Exactly)
    text = '[[rules]]\nrule = "exactly"\ncount = 2\ndates = 2026-12-22'
    assert stated(text) == [{"rule": "exactly", "count": 2, "cells": [1]}]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace(" ", "\u00a0").encode(),
        lambda text: text.encode("cp1252"),
    ],
    ids=["mark", "utf-16", "no-break spaces", "code page"],
)
def test_a_file_as_editors_save_it(stated, saved):
    text = '[[rules]]\nrule = "away"\npeople = "Zoë"\n'
    assert stated(saved(text)) == [{"rule": "away", "seats": ["Zoë"]}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("burdn = true", "line 1: there is no setting 'burdn'; did you mean 'burden'?"),
        ('burden = "no"', "line 1: burden must be true or false"),
        ('[rules]\nrule = "even"', "line 1: rules must be a list: begin each rule with the line [[rules]]"),
        ("# nothing", "there are no rules or settings"),
        ('+rule = "evenly"', "line 5 (rule 2): there is no rule 'evenly'; did you mean 'even'?"),
        ("+most = 1", "line 4 (rule 2): say which rule it is"),
        (
            '+rule = "away"\npeople = ["Anne"]',
            "line 6 (rule 2): there is no person 'Anne'; did you mean 'Ann'?",
        ),
        ('+rule = "away"\npeople = []', "line 6 (rule 2): the list is empty"),
        (
            '+rule = "away"\npeople = "Ann"\nseats = "Zoë"',
            "line 7 (rule 2): seats is another word for people",
        ),
        ('+rule = "fixed"\npeople = ["Ann", "Zoë"]', "line 6 (rule 2): people: give at most 1"),
        ('+rule = "closed"\ncells = [3]', 'line 6 (rule 2): 3 is no date; write a label in quotes, or "#1"'),
        (
            '+rule = "closed"\ndates = "Sat"\nexcept = "Fri..Sun"',
            "line 7 (rule 2): this leaves the rule no cell",
        ),
        ('+rule = "closed"\ndates = Sat', "line 6: cannot read 'dates = Sat'"),
        ('+rule = "closed"\nrule = "even"\n', "is a line [[rules]] missing above it?"),
        ("+rule = “even”", "use straight quotes"),
        ('+rule = "rest"\ndates = "Sat"', "line 6 (rule 2): the rule rest takes no 'dates'"),
        ('+rule = "even"\nburden = true', "a setting goes above the first [[rules]]"),
        ('+rule = "limit"', "line 4 (rule 2): most: it is missing"),
        ('+rule = "limit"\nmost = "two"', "line 6 (rule 2): most: input should be a valid integer"),
        ('rules = [{rule = "even", posts = "Third"}]', "rule 1: there is no post 'Third'; there are Primary"),
    ],
)
def test_an_error_names_its_line_and_its_rule(stated, capsys, text, message):
    with pytest.raises(typer.Exit):
        stated(text.replace("+", '[[rules]]\nrule = "even"\n\n[[rules]]\n'))
    assert message in capsys.readouterr().err
