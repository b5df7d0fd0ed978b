"""Whole cells in real units: steps, changes of clocks, slots and the words for a share."""

import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from pydantic import ValidationError

from ripplecut.client.cake import Cake

LONDON = "Europe/London"
SUMMER = {"start": "2027-07-03", "end": "2027-08-28"}
WEEKENDS = [["2027-07-03", "2027-07-05"], ["2027-07-10", "2027-07-12"], ["2027-07-12", "2027-07-13"]]


def of(cake, *cells):
    return [(k / cake.cells, (k + 1) / cake.cells) for k in cells]


@pytest.mark.parametrize(
    ("fields", "cells", "said"),
    [
        (
            SUMMER | {"step": "1 week"},
            (0, 1, 4),
            "Sat 3 to Sat 17 July, 2 weeks; Sat 31 July to Sat 7 August, 1 week",
        ),
        (SUMMER | {"step": "1 day"}, (2, 3, 4, 9), "Mon 5 to Wed 7 July, 3 days; Mon 12 July, 1 day"),
        (SUMMER | {"step": "1 night"}, (2, 3, 4), "Mon 5 to Thu 8 July, 3 nights"),
        (SUMMER | {"step": "12 h"}, (1,), "Sat 3 July 12:00 to 24:00, 12 h"),
        (
            {"start": "2027-03-20T16:00", "end": "2027-04-10T16:00", "step": "week", "timezone": LONDON},
            (1,),
            "Sat 27 March 16:00 to Sat 3 April 16:00, 1 week",
        ),
        (
            {"start": "2027-10-31", "end": "2027-11-01", "step": "1h", "timezone": LONDON},
            (1, 24),
            "Sun 31 October 01:00 UTC+01:00 to 01:00 UTC, 1 h; Sun 31 October 23:00 to 24:00, 1 h",
        ),
        (
            {"start": "2027-01-01", "end": "2029-01-01", "step": "1 month"},
            (1, 2),
            "Mon 1 February 2027 to Wed 31 March 2027, 2 months",
        ),
        ({"slots": WEEKENDS}, (0, 1, 2), "Sat 3 to Sun 4 July, 2 days; Sat 10 to Mon 12 July, 3 days"),
        (
            {"slots": [[0, 5], [20, 25], [25, 40]], "unit": "m"},
            (0, 1),
            "0 to 5 m, 1 cell; 20 to 25 m, 1 cell",
        ),
        ({"end": 600, "step": "5 m"}, (2, 3), "10 to 20 m, 2 cells"),
        ({"end": 2, "unit": "km", "step": "100 m"}, (0,), "0 to 0.1 km, 1 cell"),
        ({"start": 20, "end": 30, "unit": "o'clock", "step": "5 m"}, range(18), "20:00 to 21:30, 1 h 30 min"),
        (
            {"labels": ["Hall", "Study", "Attic", "Shed"], "cells": 4},
            (0, 1, 3),
            "Hall to Study, 2 cells; Shed",
        ),
        ({"cells": 7}, (0, 1, 6), "cells 1 to 2; cell 7"),
        ({"cells": 7}, (), "nothing"),
    ],
)
def test_shares_read_as_people_say_them(fields, cells, said):
    cake = Cake(**fields)
    assert cake.share(of(cake, *cells)) == said
    stored = cake.model_dump(mode="json", exclude_none=True)
    assert "step" not in stored and Cake.model_validate(stored) == cake
    for k in range(cake.cells + 1):
        assert cake.parse(cake.point(k / cake.cells)) == pytest.approx(k / cake.cells, abs=1e-5)


def test_days_follow_the_clock_and_hours_are_real_in_any_zone():
    rng = random.Random(1)
    for name in [LONDON, "America/New_York", "America/Santiago", "Australia/Lord_Howe", "Asia/Kolkata"] * 4:
        zone, count = ZoneInfo(name), rng.randint(200, 365)
        first = datetime(2027, rng.randint(1, 12), rng.randint(1, 28), rng.choice([0, 9, 16]), tzinfo=zone)
        days = [(first + timedelta(days=k)).astimezone(UTC) for k in range(count + 1)]
        hours = [first.astimezone(UTC) + timedelta(hours=24 * k) for k in range(count + 1)]
        for step, edges in (("1 day", days), ("24 h", hours)):
            cake = Cake(start=edges[0], end=edges[-1], step=step, timezone=name)
            spans = cake.spans_json()
            assert [datetime.fromisoformat(span["start"]) for span in spans] == edges[:-1]
            assert [datetime.fromisoformat(span["end"]) for span in spans] == edges[1:]


def test_spans_are_given_as_the_clocks_show_them():
    cake = Cake(start="2027-03-20", end="2027-04-03", cells=2, timezone=LONDON)
    assert cake.spans_json()[1] == {
        "start": "2027-03-27T00:00:00+00:00",
        "end": "2027-04-03T00:00:00+01:00",
        "words": "Sat 27 March to Sat 3 April",
    }
    assert Cake(end=10, cells=2).spans() == [(0, 5), (5, 10)]
    assert Cake().spans_json() is None


def test_a_continuous_cake_in_a_zone_is_real_time():
    night = Cake(start="2027-03-27T22:00", end="2027-03-28T07:00", timezone=LONDON)
    assert night.point(0.5) == "28 March 2027 03:00"
    assert night.parse("03:00") == 0.5


def test_a_cake_without_the_new_fields_is_stored_as_before():
    assert Cake(**SUMMER).model_dump(mode="json", exclude_none=True) == SUMMER


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        (
            SUMMER | {"end": "2027-08-30", "step": "1 week"},
            "at 2027-08-28 for 8 cells or at 2027-09-04 for 9",
        ),
        ({"end": 12, "step": "5 m"}, "not a whole number of steps of 5 m.* at 10 for 2 cells"),
        ({"start": "2027-01-01", "end": "2027-06-30", "step": "month"}, "at 2027-07-01 for 6 cells"),
        ({"start": "2027-03-27", "end": "2027-03-30", "step": "12 h", "timezone": LONDON}, "clocks change"),
        (
            {"start": "2027-03-27T00:00Z", "end": "2027-03-30T00:00+01:00", "step": "day"},
            "name the time zone",
        ),
        (SUMMER | {"step": "5 m"}, "make 16128 whole cells"),
        (SUMMER | {"step": "999999999999999 weeks"}, "make 0 whole cells"),
        (SUMMER | {"step": "99999 years"}, "make 0 whole cells"),
        (SUMMER | {"step": "7"}, "needs a unit of time"),
        (SUMMER | {"step": "0 days"}, "cannot read the step"),
        (SUMMER | {"step": "1,5 days"}, "cannot read the step"),
        (SUMMER | {"step": "1 week", "cells": 9}, "8 cells, not 9"),
        ({"end": 600, "unit": "m", "step": "5 min"}, "not in the cake's unit"),
        (SUMMER | {"timezone": "london"}, "like 'Europe/London'"),
        (SUMMER | {"timezone": "localtime"}, "not the name of a time zone"),
        ({"timezone": LONDON}, "that are dates"),
        ({"start": "2027-03-28T01:30", "end": "2027-04-01", "timezone": LONDON}, "the clocks skip it"),
        ({"labels": ["a", "b"], "cells": 3}, "3 cells but 2 labels"),
        ({"slots": WEEKENDS, "cells": 4}, "cells must be 3"),
        ({"slots": WEEKENDS, "end": "2027-08-01"}, "first slot and the last"),
        ({"slots": [[0, 2], [1, 3]]}, "slot 2 starts before slot 1 has ended"),
        ({"slots": [[0, 0], [1, 3]]}, "slot 1 must end after"),
        ({"slots": [[0, "2027-01-01"], [1, 3]]}, "written like start and end"),
        ({"slots": [[0], 3]}, "slots"),
    ],
)
def test_cells_that_do_not_fit_are_refused_with_the_cause(fields, cause):
    with pytest.raises(ValidationError, match=cause):
        Cake.model_validate(fields)


def test_no_stretch_claims_the_time_between_slots():
    days = [(first.day, last.day) for first, last in Cake(slots=WEEKENDS).stretches([(0, 1)])]
    assert days == [(3, 5), (10, 13)]
    assert Cake(**SUMMER).stretches([(0, 0.125)]) == [(datetime(2027, 7, 3), datetime(2027, 7, 10))]
