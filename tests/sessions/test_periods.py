"""Moving a period's dates and rules on, judged by the calendar."""

from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ripplecut.client.cake import Cake
from ripplecut.server.logic import next_cells, next_dates


def days(start, count, weekdays=range(7)):
    every = (date.fromisoformat(start) + timedelta(k) for k in range(count))
    return [day for day in every if day.weekday() in weekdays]


def nights(start, count, weekdays=range(7)):
    slots = [[f"{day}T20:00", f"{day + timedelta(1)}T08:00"] for day in days(start, count, weekdays)]
    return {"slots": slots, "timezone": "Europe/Berlin"}


def cells(start, end, count, **more):
    return {"start": start, "end": end, "cells": count, **more}


def after(cake, follows, origin=None):
    cake = Cake.model_validate(cake)
    return Cake.model_validate(next_dates.moved_on(cake, follows, origin or next_dates.spans(cake)[0][0]))


BERLIN = {"timezone": "Europe/Berlin"}
MOVES = {
    "whole weeks": (cells("2027-01-04", "2027-04-05", 91), "directly", cells("2027-04-05", "2027-07-05", 91)),
    "a quarter": (cells("2027-01-01", "2027-04-01", 90), "directly", cells("2027-04-01", "2027-07-01", 91)),
    "a leap year": (
        cells("2027-01-01", "2028-01-01", 365),
        "directly",
        cells("2028-01-01", "2029-01-01", 366),
    ),
    "a working week": (
        cells("2027-01-04", "2027-01-09", 5),
        "directly",
        cells("2027-01-11", "2027-01-16", 5),
    ),
    "a quarter's nights": (nights("2027-01-01", 90), "directly", nights("2027-04-01", 91)),
    "ten nights": (nights("2027-03-20", 10), "directly", nights("2027-03-30", 10)),
    "weekday nights": (nights("2027-01-04", 28, range(5)), "directly", nights("2027-02-01", 28, range(5))),
    "two ranges": (
        {"slots": [["2027-05-01", "2027-05-08"], ["2027-08-07", "2027-08-14"]]},
        "yearly",
        {"slots": [["2028-04-29", "2028-05-06"], ["2028-08-05", "2028-08-12"]]},
    ),
    "months": (
        {"start": "2027-01-01", "end": "2027-07-01", "step": "1 month"},
        "directly",
        {"start": "2027-07-01", "end": "2028-01-01", "step": "1 month"},
    ),
    "a season with labels": (
        cells("2027-07-03T16:00", "2027-07-17T16:00", 2, labels=["3 July", "10 July"], **BERLIN),
        "yearly",
        cells("2028-07-01T16:00", "2028-07-15T16:00", 2, **BERLIN),
    ),
    "hours into a change of clocks": (
        cells("2027-03-21T00:00", "2027-03-21T06:00", 6, **BERLIN),
        "directly",
        cells("2027-03-28", "2027-03-28T07:00", 6, **BERLIN),
    ),
    "an offset, cut anywhere": (
        {"start": "2027-10-01T18:00+05:30", "end": "2027-10-01T20:00+05:30"},
        "directly",
        {"start": "2027-10-08T18:00+05:30", "end": "2027-10-08T20:00+05:30"},
    ),
}


@pytest.mark.parametrize(("cake", "follows", "expected"), MOVES.values(), ids=MOVES)
def test_dates_move_on(cake, follows, expected):
    assert after(cake, follows) == Cake.model_validate(expected)


def test_a_season_keeps_its_weekday_and_its_time_of_year_for_decades():
    cake, origin = Cake(**cells("2027-05-01", "2027-09-18", 20)), datetime(2027, 5, 1)
    for year in range(2028, 2060):
        old, cake = cake, after(cake, "yearly", origin)
        start = date.fromisoformat(cake.start)
        assert (start.weekday(), cake.cells) == (5, 20)
        assert abs(start - date(year, 5, 1)).days <= 3
        assert next_cells.moved("even", [9, 10], next_dates.spans(old), next_dates.spans(cake)) == (
            [9, 10],
            False,
        )


@settings(max_examples=60)
@given(
    st.dates(date(2026, 1, 1), date(2030, 1, 1)),
    st.integers(14, 70),
    st.booleans(),
    st.sampled_from(["even", "away", "limit"]),
)
def test_a_rota_misses_no_night_and_weekends_stay_weekends(start, count, slots, kind):
    cake = nights(str(start), count) if slots else cells(str(start), str(start + timedelta(count)), count)
    old, new = next_dates.spans(Cake.model_validate(cake)), next_dates.spans(after(cake, "directly"))
    assert [cell[0].date() for cell in old + new] == days(str(start), len(old + new))
    assert next_dates.adjoin(old, new)
    then, now = ([k for k, cell in enumerate(each) if cell[0].weekday() > 4] for each in (old, new))
    assert next_cells.moved(kind, then, old, new) == (now, True)


@pytest.mark.parametrize(
    ("kind", "chosen", "follows", "expected"),
    [
        ("even", ["2027-01-01", "2027-03-17"], "yearly", ["2028-01-01", "2028-03-17"]),
        ("even", ["2027-01-01", "2027-03-17"], "directly", []),
        ("closed", ["2027-02-14"], "yearly", ["2028-02-14"]),
        ("away", days("2027-02-01", 28), "yearly", []),
        ("away", days("2027-01-20", 66), "directly", []),
        ("fixed", ["2027-01-01"], "yearly", []),
        ("limit", days("2027-02-01", 28), "directly", days("2027-05-01", 31)),
        ("limit", days("2027-02-01", 28), "yearly", days("2028-02-01", 29)),
        ("even", days("2027-01-03", 88, (5, 6)), "directly", days("2027-04-01", 91, (5, 6))),
    ],
)
def test_other_dates_are_a_guess_or_do_not_come_round(kind, chosen, follows, expected):
    cake = cells("2027-01-01", "2027-04-01", 90)
    old, new = next_dates.spans(Cake(**cake)), next_dates.spans(after(cake, follows))
    numbers = [k for k, cell in enumerate(old) if str(cell[0].date()) in map(str, chosen)]
    found, certain = next_cells.moved(kind, numbers, old, new)
    assert ([str(new[k][0].date()) for k in found], certain) == (list(map(str, expected)), False)
