"""What a group is given and told under its own rules, through `solve` and `replay`."""

import numpy as np
import pytest

from ripplecut.server import Refusal, ReplayError, replay, solve
from ripplecut.server.division.shares import owners_of
from tests.support.transcripts import rechained, records_of

FEBRUARY = {"start": "2027-02-13", "end": "2027-02-19", "cells": 6, "unit": "nights"}
NEVER_RUNNING = {"rule": "limit", "most": 1, "window": 2}
TOTAL = {"rule": "even", "name": "All"}


def alike(names, places):
    return {name: [1] * places for name in names}


def owners(result, places):
    return owners_of([share["pieces"] for share in result["allocation"]], places)


def test_the_cause_of_an_uncovered_night_is_given():
    cannot = {"Ana": [2, 5], "Bo": [2, 4, 5], "Cy": [2, 4]}
    rules = [
        NEVER_RUNNING,
        {"rule": "fixed", "seats": ["Cy"], "cells": [5]},
        {"rule": "fixed", "seats": ["Ana"], "cells": [3]},
    ]
    result = solve(alike(cannot, 6), cannot=cannot, cake=FEBRUARY, burden=True, rules=rules).result
    assert result["notices"] == [
        "Nobody can do Mon 15 February.",
        "Nobody has Wed 17 February: the only person who is free is on the night before.",
    ]
    assert result["uncovered"] == [[2 / 6, 3 / 6], [4 / 6, 5 / 6]]


def test_balanced_says_when_it_leaves_out_what_someone_could_take_and_even_covers_it():
    given = {"cannot": {"Ana": [0, 1, 2, 3, 4]}, "cake": FEBRUARY, "burden": True}
    (notice,) = solve(alike(["Ana", "Bo", "Cy"], 6), balanced=True, **given).result["notices"]
    assert "`balanced`" in notice and "`even`" in notice
    result = solve(alike(["Ana", "Bo", "Cy"], 6), rules=[TOTAL], **given).result
    assert result["uncovered"] == []
    assert result["rules"][0]["cannot"] == {"Ana": 5, "Bo": 0, "Cy": 0}
    assert result["notices"][0].startswith(
        "The total did not come out even: Ana has 1 instead of 2, having marked 5 as Cannot"
    )


def test_a_cannot_that_is_not_the_cause_gets_no_blame_and_a_kind_with_no_dates_reads_as_one():
    rules = [
        {"rule": "limit", "seats": ["Ana"], "most": 1},
        TOTAL,
        {"rule": "even", "name": "Holidays", "cells": []},
    ]
    result = solve(
        alike(["Ana", "Bo"], 6),
        cannot={"Ana": [0]},
        cake=FEBRUARY,
        rules=[*rules, NEVER_RUNNING | {"cells": []}],
    ).result
    assert result["notices"] == [
        "The total did not come out even: Ana has 1 instead of 3; Bo has 5 instead of 3."
    ]
    assert (
        result["rules"][2]["words"] == "Holidays: There are none in this period, and what is owed carries on."
    )
    assert result["rules"][3]["words"].endswith("counting no nights.")


def test_marking_all_but_the_peak_cannot_wins_no_more_of_it():
    peak, ratings = [5, 6, 7], [10 if week in (5, 6, 7) else 3 for week in range(12)]
    rules = [{"rule": "even", "name": "Peak", "cells": peak}, TOTAL]
    cannot = {"A": sorted(set(range(12)) - set(peak))}
    result = solve(dict.fromkeys("ABCD", ratings), cannot=cannot, cake={"cells": 12}, rules=rules).result
    assert result["rules"][1]["got"]["A"] == 1 and result["uncovered"] == []


@pytest.mark.parametrize("settings", [{"balanced": True}, {"rules": [TOTAL]}], ids=str)
def test_those_who_are_always_free_take_turns(settings):
    result = solve(alike("ABCDEFG", 91), cake={"cells": 91}, burden=True, **settings).result
    assert {wait for seat in range(7) for wait in np.diff(np.flatnonzero(owners(result, 91) == seat))} == {7}
    assert "notices" not in result


def test_a_promise_is_lengthened_to_a_whole_stay_or_the_result_says_why_not():
    given = {"cake": FEBRUARY, "min_length": 3, "rules": [{"rule": "fixed", "seats": ["Ana"], "cells": [0]}]}
    assert owners(solve(alike(["Ana", "Bo"], 6), **given).result, 6).tolist() == [0, 0, 0, 1, 1, 1]
    solved = solve(alike(["Ana", "Bo"], 6), cannot={"Ana": [0, 1]}, **given)
    assert owners(solved.result, 6)[:2].tolist() == [0, 1]
    assert solved.result["notices"] == ["This rule is not kept: “Every stay is at least 3 nights long”."]
    assert replay(solved.transcript).result == solved.result


MINE = {"rule": "fixed", "seats": ["Ana"], "cells": [0, 1]}


@pytest.mark.parametrize(
    ("rules", "field", "words"),
    [
        ([{"rule": "fairest"}], "rules[0]", "'even'"),
        ([TOTAL, {"rule": "limit"}], "rules[1].most", "required"),
        ([{"rule": "rest", "gap": 2, "cells": [1]}], "rules[0].cells", "not a known field"),
        ([{"rule": "closed", "cells": [6]}], "rules[0]", "no cell 6"),
        ([{"rule": "closed", "posts": [1]}], "rules[0]", "no post 1"),
        ([{"rule": "closed"}], "rules[0]", "nothing is left"),
        ([TOTAL | {"owed": {"Anna": 1}}], "rules[0]", "'Anna'"),
        ([MINE, {"rule": "closed", "cells": [1]}], "rules[1]", "Sun 14 February cannot be promised to Ana"),
        ([MINE, MINE | {"seats": ["Bo"]}], "rules[1]", "cannot be promised"),
        ([NEVER_RUNNING, TOTAL, MINE], "rules[2]", "two nights running"),
        ([{"rule": "limit", "most": 2}, {"rule": "least", "least": 3}], "rules[1]", "allow only 2"),
    ],
)
def test_nonsense_is_refused_by_its_rule(rules, field, words):
    with pytest.raises(Refusal) as refusal:
        solve(alike(["Ana", "Bo"], 6), cake=FEBRUARY, rules=rules)
    assert refusal.value.field == field and words in str(refusal.value)


@pytest.mark.parametrize(
    "forge",
    [
        lambda result: result["rules"][0].update(kept=True),
        lambda result: result["rules"][0]["got"].update(Ana=2),
        lambda result: result.update(uncovered=[[0, 0.5]]),
        lambda result: result["certificate"]["bound"].update(misses=[9]),
        lambda result: result["certificate"]["bound"].update(misses=[]),
    ],
)
def test_replay_refuses_a_false_account_of_the_rules(forge):
    solved = solve(alike(["Ana", "Bo", "Cy"], 6), cannot={"Ana": range(5)}, cake=FEBRUARY, rules=[TOTAL])
    records = records_of(solved.lines)
    assert replay(rechained(records)).result == solved.result
    forge(records[-1]["result"])
    with pytest.raises(ReplayError):
        replay(rechained(records))
