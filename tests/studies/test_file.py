"""Reading and checking study files."""

import re
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ripplecut.server.cli.commands.study import check as check_command
from ripplecut.server.division.queries import Manner
from ripplecut.server.errors import Refusal
from ripplecut.server.studies import checks, file, pay, prose
from tests.studies.lab import PAIR, QUIZ, command, source

ROOT = Path(__file__).parents[2]
EXAMPLE = (ROOT / "examples/study.toml").read_text(encoding="utf-8")
ITEM = {"name": "a", "question": "Why?"}


def treatment(**keys):
    return {"treatments": [PAIR, PAIR | {"name": "other"} | keys]}


def drawn(**parameters):
    return {"valuations": {"drawn": {"family": "gaussian", "mean": 0.5, "sd": 0.2} | parameters}}


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"seed": None}, "seed", "is required"),
        ({"seed": None, "sead": 1}, "sead", "did you mean seed"),
        ({"seed": "1"}, "seed", "whole number"),
        ({"version": 4, "novelty": 1}, "version", "newer release"),
        ({"title": ""}, "title", "must not be empty"),
        ({"periods": 0}, "periods", "greater than or equal to 1"),
        ({"matching": "random"}, "matching", "'fixed' or 'rematched'"),
        ({"treatments": PAIR}, "treatments", "[[name]]"),
        ({"limits": {"periods": 2}}, "limits.periods", "above the first [table]"),
        ({"limits": {"lobby": "5 min"}}, "limits.lobby", "must be a number"),
        ({"cake": {"start": 5, "end": 1}}, "cake", "end must come after start"),
        ({"cake": {"units": "m"}}, "cake.units", "did you mean unit"),
        (treatment(name="pair"), "treatments[1].name", "used twice"),
        (treatment(protocol="cut-and-chose"), "treatments[1].protocol", "unknown protocol"),
        (treatment(protocoll="ripple"), "treatments[1].protocoll", "did you mean protocol"),
        (treatment(group_size=3), "treatments[1].group_size", "takes 2 seats, not 3"),
        (treatment(bots=2), "treatments[1].bots", "no seat for a person"),
        (treatment(query_budget=5), "treatments[1].query_budget", "does not use it"),
        (treatment(protocol="pareto-improve"), "treatments[1].baseline", ""),
        (treatment(baseline=[[[0, 1]]]), "treatments[1].baseline", "each of 2 seats"),
        (treatment(valuations={"listed": ["gaussian"]}), "treatments[1].valuations.listed[0]", "needs mean"),
        (treatment(valuations={}, show_valuations=True), "treatments[1].show_valuations", "only induced"),
        (
            treatment(instructions="![cake](https://example.org/cake.png)"),
            "treatments[1].instructions",
            "pictures",
        ),
        ({"consent": "[Agree](javascript:alert(1))"}, "consent", "must begin with https://"),
        ({"valuations": {"listed": [5]}}, "valuations.listed[0]", "a valuation is text"),
        ({"valuations": {"listed": ["uniform"], "drawn": {}}}, "valuations", "not both"),
        (drawn(mean={"from": 0, "to": 1}), "valuations.drawn", "mean: a range has min and max"),
        (drawn(mean={"min": 1, "max": 0}), "valuations.drawn", "the smaller first"),
        (drawn(sd={"min": -1, "max": 1.1}), "valuations.drawn", "draws fail"),
        ({"cohort_size": 3}, "cohort_size", "must divide it"),
        ({"cohort_size": 2, "matching": "rematched"}, "cohort_size", "two groups"),
        ({"places": 1}, "places", "less than the 2"),
        ({"quiz": [QUIZ[0] | {"answer": 5}]}, "quiz[0].answer", "not one of the choices"),
        ({"questionnaire": [ITEM, ITEM]}, "questionnaire[1].name", "used twice"),
        ({"questionnaire": [ITEM | {"ends": ["no", "yes"]}]}, "questionnaire[0].ends", "no scale"),
        ({"questionnaire": [ITEM | {"scale": 3, "expect": 4}]}, "questionnaire[0].expect", "not an answer"),
        ({"questionnaire": [ITEM | {"scale": 3, "number": {}}]}, "questionnaire[0]", "not both"),
        (
            {"questionnaire": [ITEM | {"number": {"min": 2, "max": 1}}]},
            "questionnaire[0].number",
            "no answer",
        ),
        (
            {"questionnaire": [ITEM | {"after": "phase", "phases": ["x"]}]},
            "questionnaire[0].phases[0]",
            "no phase",
        ),
        (
            {"phases": [{"name": "a", "treatments": ["pairs"]}]},
            "phases[0].treatments[0]",
            "the file has pair",
        ),
        ({"phases": [{"name": "a", "payed": False}]}, "phases[0].payed", "did you mean paid"),
        (
            {"phases": [{"name": "a", "show_valuations": True}], "valuations": None},
            "phases[0].show_valuations",
            "induced",
        ),
        ({"payment": {"drawn_periods": 2}}, "payment.drawn_periods", "more than the 1"),
        ({"cake": {"end": 600}, "position_step": 7}, "position_step", "whole number of steps"),
        ({"value_step": 3}, "value_step", "whole number of steps"),
        ({"language": "Hebrew"}, "language", "language tag"),
        ({"texts": {"door.agreed": "Ja"}}, "texts.door.agreed", "no text of the pages"),
        *(
            ({"texts": {key: "Ja"}}, f"texts.{key}", "no text of the pages")
            for key in ("create.link", "host.seald", "rules.dew", "event.joins", "replay.cut")
        ),
        ({"texts": {"timeLeft": "noch {Zeit}"}}, "texts.timeLeft", "{Zeit} cannot be filled in"),
        ({"texts": {"quiz.tries": {"one": "Ein Versuch"}}}, "texts.quiz.tries", "`other`"),
        ({"texts": {"name.player": "Spieler"}}, "texts.name.player", "needs {number}"),
        ({"consent": "![a](../secret.png)"}, "consent", "in or below"),
        (treatment(bot_behaviour="honest"), "treatments[1].bot_behaviour", "truthful"),
        (
            treatment(bot_behaviour="best-response", bots=1, valuations={}),
            "treatments[1].bot_behaviour",
            "induced",
        ),
        (treatment(cake={"cells": 8}), "treatments[1].cake", "one-round"),
        (treatment(entitlements=[1, 2, 3]), "treatments[1].entitlements", "each of 2 seats"),
        ({"payment": {"show_up_fee": "£2"}}, "payment.show_up_fee", "no currency sign"),
        ({"payment": {"show_up_fee": 2.505}}, "payment.show_up_fee", "more than 2 decimals"),
        ({"codes": {"completed": "A", "dropped": "A"}}, "codes.dropped", "must differ"),
        ({"codes": {"unmatched": "A", "full": "A"}}, "codes.full", "anyone can see it"),
        ({"codes": {"redirect": "javascript:alert('{code}')"}}, "codes.redirect", "https://"),
    ],
)
def test_a_mistake_is_reported_with_its_key_and_cause(keys, key, cause):
    with pytest.raises(Refusal) as refusal:
        checks.check(source(**keys))
    assert refusal.value.field == key
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("line", "advice"), [("debrief = “Thanks”", "straight quotes"), ("places = 2,5", "decimal point")]
)
def test_bad_toml_is_quoted_with_its_line(line, advice):
    with pytest.raises(Refusal, match=f"line 2.*{advice}"):
        checks.check(f"# first\n{line}\n{source()}")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(encoding, line_end):
    assert file.decode(EXAMPLE.replace("\n", line_end).encode(encoding)) == EXAMPLE


def test_a_legacy_code_page_is_not_guessed():
    with pytest.raises(Refusal, match=r"line 2 .* save it as UTF-8"):
        file.decode('seed = 1\ntitle = "Gâteau"'.encode("cp1252"))


_ODD = [
    "0",
    "-1",
    "nan",
    "inf",
    "1e308",
    "9" * 30,
    '""',
    '"\\u0000"',
    "[]",
    "[[]]",
    "{}",
    "true",
    "2027-01-01",
]
_VALUES = [found.span() for found in re.finditer(r'(?<== )("[^"\n]+"|[\d.]+|true|\[.*\])', EXAMPLE)]


@settings(max_examples=300)
@given(st.sampled_from(_VALUES), st.sampled_from(_ODD))
def test_any_value_anywhere_is_accepted_or_refused_by_its_key(span, odd):
    with suppress(Refusal):
        assert checks.check(EXAMPLE[: span[0]] + odd + EXAMPLE[span[1] :]).treatments


def test_the_defaults_of_version_1_never_change():
    read = file.parse('title = "T"\nseed = 0\nconsent = "C"\n[[treatments]]\nname = "a"')
    assert tuple(read.limits.model_dump().values()) == (1200, 600, 120, 120, 3600, 90, 1200, 90, 300, 300)
    assert (read.assignment, read.periods, read.matching, read.quiz_tries) == ("between", 1, "fixed", 2)
    assert (read.on_unfilled, read.on_dropout, read.on_inconsistent) == ("release", "bot", "record")
    assert read.payment.paid == ("completed", "unmatched", "stopped")
    first = read.treatments[0]
    assert (first.moves, first.retract, first.prompts, first.audit) == (False, "any", "truthful", True)
    assert (read.same_browser, read.manner(first)) == ("allow", Manner(0.01, 0.01))
    assert (read.treatments[0].protocol, read.treatments[0].group_size) == ("envy-free", 2)


def test_raw_html_stays_text():
    (paragraph,) = prose.tree('<script>alert(1)</script> <a href="x">**b**</a>')
    assert paragraph["children"][0] == '<script>alert(1)</script> <a href="x">'
    assert [each["tag"] for each in paragraph["children"] if isinstance(each, dict)] == ["strong"]


@pytest.mark.parametrize(
    "markdown",
    ["[a](JaVaScRiPt:x)", "[a](&#106;avascript:x)", "<javascript:x>", "[a][b]\n\n[b]: data:text/html,x"],
)
def test_links_that_could_run_are_refused(markdown):
    with pytest.raises(ValueError, match="must begin with"):
        prose.tree(markdown)


@pytest.mark.parametrize(
    ("per_point", "tenths", "decimals", "bonus"),
    [
        (0.01, 1005, 2, "1.01"),
        (0.015, 670, 2, "1.01"),
        (0.01, 2675, 2, "2.68"),
        (0.5, 50, 0, "3"),
        (0, 9, 2, "0.00"),
    ],
)
def test_half_a_cent_goes_to_the_participant(per_point, tenths, decimals, bonus):
    payment = file.parse(
        source(payment={"per_point": per_point, "show_up_fee": 3, "decimals": decimals})
    ).payment
    due = pay.due(payment, "completed", tenths)
    assert (f"{due.bonus:f}", due.total) == (bonus, Decimal(bonus) + 3)
    assert pay.due(payment, "dropped", tenths).total == 0


def test_the_check_command_names_the_key_and_starts_nothing(tmp_path):
    (path := tmp_path / "study.toml").write_text(source(**treatment(bots=2)))
    refused = command("check", path)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert (
        refused.stderr
        == f"ripplecut: {path}: treatments[1].bots: leaves no seat for a person in a group of 2\n"
    )


def test_the_check_command_says_who_is_not_paid(capsys):
    check_command(ROOT / "examples/study.toml")
    assert "4.50 to 10.50 GBP.\nThese outcomes pay nothing: dropped, failed_quiz." in capsys.readouterr().out
