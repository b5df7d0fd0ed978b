"""What `solve` returns in a notebook: its picture and its cost."""

import runpy
from collections import Counter
from pathlib import Path
from xml.etree.ElementTree import fromstring

import pytest

from ripplecut.server import solve
from tests.support import truth

SVG = "{http://www.w3.org/2000/svg}"


class Counting:
    def __init__(self, taste):
        self.taste, self.asked = taste, Counter()

    def eval(self, start, end):
        self.asked["eval"] += 1
        return self.taste.eval(start, end)

    def cut(self, start, value):
        self.asked["cut"] += 1
        return self.taste.cut(start, value)


def test_the_cost_is_what_each_valuation_was_asked():
    def played(audit):
        seats = {f"p{k}": Counting(truth.gaussian(k / 4, 0.3)) for k in range(4)}
        return seats, solve(seats, protocol="ripple", audit=audit).cost

    (seats, cost), (_, unaudited) = played(True), played(False)
    assert cost["by_seat"] == {name: seat.asked.total() for name, seat in seats.items()}
    assert cost["by_kind"] == sum((seat.asked for seat in seats.values()), Counter())
    assert cost["audit_queries"] == cost["queries"] - unaudited["queries"] > 0
    assert cost["audit_rounds"] == cost["rounds"] - unaudited["rounds"] == 1
    assert sum(row["queries"] for row in cost["rows"] if row["audit"]) == cost["audit_queries"]


def pieces_drawn(solved):
    rects = fromstring(solved._repr_svg_()).iter(f"{SVG}rect")
    return [(rect[0].text, float(rect.get("width"))) for rect in rects if len(rect)]


def test_the_picture_has_the_shares_and_keeps_names_as_text():
    solved = solve({"<A&>": "uniform", "B": truth.polynomial(0, 0, 3)}, protocol="utilitarian")
    (first, left), (second, right) = pieces_drawn(solved)
    assert (first, second, left / (left + right)) == ("<A&>", "B", pytest.approx(3**-0.5, abs=0.002))
    assert len(repr(solved)) < 3000


def test_the_picture_of_a_rota_with_posts_and_a_closed_night():
    tastes = {name: [1, 2, 3, 4] for name in "ABC"}
    rules = [{"rule": "closed", "cells": [0]}]
    solved = solve(tastes, cake={"cells": 4}, posts=["Primary", "Backup"], rules=rules, burden=True)
    text = " ".join(fromstring(solved._repr_svg_()).itertext())
    assert "Primary" in text and "Backup" in text
    assert set("ABC") <= {name for name, _ in pieces_drawn(solved)}


def test_the_example_compares_and_plots(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.argv", ["compare_protocols.py", "1"])
    runs = runpy.run_path(str(Path(__file__).parents[1] / "examples/compare_protocols.py"))["runs"]
    assert runs["certified"].all()
    assert (runs["evals"] + runs["cuts"] == runs["queries"]).all()
    assert "moving-knife" in capsys.readouterr().out
    assert (tmp_path / "protocols.png").read_bytes().startswith(b"\x89PNG")
