import io
import re

import pytest
from rich.cells import cell_len
from rich.console import Console

from ripplecut.client.cake import Cake
from ripplecut.server.cli.asking.typed import read_place, read_worth
from ripplecut.server.cli.render.picture import show_result
from ripplecut.server.display.claims import details
from ripplecut.server.division.result import seen_by

SHORE = Cake(end=600, unit="m")


def result(names=("North", "South"), **certificate):
    n = len(names)
    values = {name: {other: (2 if other == name else 1) / (n + 1) for other in names} for name in names}
    claims = {
        "promise": "envy-free",
        "met": True,
        "gap": 0,
        "uncertainty": 0,
        "max_envy": 0,
        "values": values,
    }
    return {
        "protocol": "envy-free",
        "allocation": [{"seat": name, "pieces": [[k / n, (k + 1) / n]]} for k, name in enumerate(names)],
        "certificate": claims | {"assumes_mlrp": False, "mlrp": "consistent"} | certificate,
        "cost": {"queries": 4, "rounds": 1},
    }


def shown(result, width=200, encoding="utf-8", title=""):
    file = io.TextIOWrapper(io.BytesIO(), encoding)
    show_result(Console(file=file, width=width, force_terminal=True, color_system=None), result, SHORE, title)
    file.flush()
    return file.buffer.getvalue().decode(encoding)


def test_the_cake_is_drawn_to_scale_with_shares_in_real_units():
    uneven = result()
    uneven["allocation"][0]["pieces"], uneven["allocation"][1]["pieces"] = [[0.25, 1]], [[0, 0.25]]
    text = shown(uneven, width=81)
    (bar,) = (line for line in text.splitlines() if line.startswith("│"))
    assert [k for k, c in enumerate(bar) if c == "│"] == [0, 20, 80]
    assert bar.replace("│", "").split() == ["South", "North"]
    assert "2 North 150 to 600 m 66.7% 33.3%" in " ".join(text.split())


@pytest.mark.parametrize("encoding", ["utf-8", "ascii", "cp1252"])
@pytest.mark.parametrize(("width", "seats"), [(12, 3), (40, 3), (64, 9), (80, 256)])
def test_any_names_fit_any_terminal_and_stay_text(width, seats, encoding):
    names = ["[red]x", "名前\x1b[2J", "W" * 64, *(f"s{k}" for k in range(seats - 3))]
    text = shown(result(names), width, encoding, title="\u202eTitle")
    assert max(map(cell_len, text.splitlines())) <= width
    assert not {"\x1b", "\u202e"} & set(text)
    assert "[red]x" in text and "\\u2019" not in text
    assert text.count("W") >= 64
    assert all(f"s{k}" in text for k in range(seats - 3))


def test_a_seats_copy_shows_every_share_by_its_own_values():
    text = " ".join(shown(seen_by("South", result())).split())
    assert "North 0 to 300 m 33.3% 2 South (you) 300 to 600 m 66.7%" in text


@pytest.mark.parametrize(
    ("certificate", "sentence"),
    [
        ({"gap": 1.21e-7}, "by at most 0.000013 of their 100 points."),
        ({"gap": 0.01, "uncertainty": 0.01}, "in truth it could miss the goal by up to 2 of the 100 points"),
        ({"met": False, "gap": None}, "The goal could not be confirmed"),
        ({"met": False, "gap": 0.2}, "someone may prefer another piece, by at most 20 of their 100 points"),
        ({"met": False, "gap": 1}, "The answers do not show that this division reaches it."),
        ({"promise": "nash", "assumes_mlrp": True}, "Goal met, if one assumption holds: The best balance"),
        ({"promise": "of-a-later-server"}, "Goal met: of-a-later-server"),
        ({"mlrp": "violated"}, "rule out MLRP"),
        ({"stand_ins": ["North"]}, "A bot stood in for North"),
    ],
)
def test_the_wording_never_claims_more_than_the_certificate(certificate, sentence):
    text = shown(result(**certificate))
    assert sentence in text
    assert ("Goal met" in text) == ("met" not in certificate)
    assert ("nobody prefers" in text) == (not certificate.keys() & {"gap", "promise"})


@pytest.mark.parametrize(
    "cake",
    [
        Cake(start="2027-07-03", end="2027-08-02"),
        Cake(start="2027-07-03", end="2027-08-02", cells=2),
        Cake(start=20, end=30, unit="o'clock", cells=2),
        Cake(labels=["May", "June"], cells=2),
    ],
)
def test_the_figures_of_envy_are_worded_on_any_cake(cake):
    envied = result(promise="ef1" if cake.cells else "nash", max_envy=0.0612) | {"unallocated": []}
    assert re.search(r"prefers another \w+: 6\.2\.", " ".join(details(envied, cake)))


def test_what_people_type():
    assert [read_worth(text) for text in ("35", "12,5 %", "1/4", "0.5%", "0")] == [
        0.35,
        0.125,
        0.25,
        0.005,
        0,
    ]
    places = [read_place(text, SHORE, 0.1) for text in ("150", "112,5 m", "37,5%", "END", "60")]
    assert places == [0.25, 0.1875, 0.375, 1, 0.1]
    for read, cause in [
        (lambda: read_worth("0.35"), "type 35 if you mean"),
        (lambda: read_worth("101"), "more than the whole"),
        (lambda: read_worth("nan"), "a percentage"),
        (lambda: read_worth("1/0"), "a percentage"),
        (lambda: read_place("59", SHORE, 0.1), "starts at 60 m"),
        (lambda: read_place("700", SHORE, 0), "outside the cake"),
        (lambda: read_place("1,200", Cake(end=2000), 0), "1200 or 1.200"),
    ]:
        with pytest.raises(ValueError, match=cause):
            read()
