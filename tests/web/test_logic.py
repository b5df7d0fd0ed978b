"""The pages' arithmetic, run in the browser against the Python side and worked values."""

import random

import pytest

from ripplecut.client.valuations import from_spec
from ripplecut.server.division.knowledge import Answer, Knowledge
from ripplecut.server.division.queries import Cut, Eval
from tests.support import truth

SPECS = [
    {"family": "uniform", "start": 0.2, "end": 0.7},
    {"family": "steps", "heights": [0.1, 0.2, 0.3]},
    {"family": "steps", "heights": [0, 5, 0, 0, 5, 0]},
    {"family": "steps", "heights": [3, 0, 1], "edges": [0.1, 0.2, 0.9, 1]},
    {"family": "segments", "segments": [[0.5, 1, 0, 4], [0, 0.25, 8, 0]]},
    {"family": "linear", "slope": -2},
    {"family": "polynomial", "coefficients": [1, -4, 4.5]},
    {"family": "binomial-polynomial", "a": 3, "b": 0.5, "s": 40, "t": 1},
    {"family": "normal", "mean": 0.3, "sd": 0.1},
    {"family": "gaussian", "mean": 0.61, "sd": 1e-4},
    {"family": "gaussian", "mean": 4, "sd": 0.05},
    {"family": "exponential", "rate": -300},
    {"family": "laplace", "mean": 0.4, "scale": 0.02},
    {"family": "logistic", "mean": 0.8, "scale": 0.05},
    {"family": "poisson-steps", "mean": 3.5},
    {"family": "binomial-steps", "p": 0.7, "trials": 20},
    {"family": "binomial-steps", "p": 1},
]


@pytest.fixture(scope="module")
def run(browser, server):
    """`run(module, function, *arguments)` calls `function(exports, ...arguments)` in a page."""
    page = browser.new_page(locale="en-GB", timezone_id="America/Los_Angeles")
    page.goto(f"{server.url}/replay")

    def call(module, function, *arguments):
        script = f"async (all) => ({function})(await import('/static/{module}.js'), ...all)"
        return page.evaluate(script, list(arguments))

    return call


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec["family"])
def test_eval_and_cut_agree_with_the_python_client(run, spec):
    rng = random.Random(1)
    pairs = [sorted((rng.random(), rng.random())) for _ in range(150)]
    pairs += [[a, b] for a in (0, 0.25, 1 / 3, 1) for b in (0, 0.5, 1) if a <= b]
    script = """(m, spec, pairs) => {
        const valuation = m.valuationOf(spec);
        return pairs.map((pair) => [valuation.eval(...pair), valuation.cut(...pair)]);
    }"""
    python = from_spec(spec)
    for pair, (value, point) in zip(pairs, run("valuation/families", script, spec, pairs), strict=True):
        assert value == pytest.approx(python.eval(*pair), abs=1e-11)
        # Where the density vanishes at the cut, a last digit of the value moves the point by its square root.
        assert point == pytest.approx(python.cut(*pair), abs=1e-7), pair


def test_worked_values(run):
    cut = "(m, spec, start, value) => m.valuationOf(spec).cut(start, value)"
    assert run("valuation/families", cut, {"family": "linear", "slope": 1}, 0, 0.5) == pytest.approx(
        (5**0.5 - 1) / 2, abs=1e-15
    )
    assert run("valuation/families", cut, {"family": "steps", "heights": [1, 0, 0, 1]}, 0, 0.5) == 0.25
    assert run("valuation/families", cut, {"family": "steps", "heights": [1, 0, 0, 1]}, 0.5, 0.6) == 1


@pytest.mark.parametrize("seed", range(8))
def test_ranges_and_conflicts_agree_with_the_server(run, seed):
    rng = random.Random(seed)
    tastes, knowledge, standing = (
        truth.steps([rng.choice([0, 1, 5]) for _ in range(6)] + [1]),
        Knowledge(0.01),
        [],
    )
    script = """(m, standing, fresh) => [
        m.allowed(standing, fresh.query, { value: 0.01, position: 0.01 }),
        m.conflicts(standing, [fresh], { value: 0.01, position: 0.01 })?.map(({ query }) => query.id),
    ]"""
    for id in range(25):
        start, other = sorted(round(rng.random(), rng.choice([1, 2, 9])) for _ in range(2))
        if start == other:
            continue
        cut = rng.random() < 0.4
        query = Cut(start, other - start) if cut else Eval(start, other)
        honest = tastes.cut(start, other - start) if cut else tastes.eval(start, other)
        reply = min(max(round(honest + rng.choice([0, 0, 0.01, -0.02, 0.2]), 2), start if cut else 0), 1)
        wire = {"kind": "cut", "value": other - start} if cut else {"kind": "eval", "end": other}
        fresh = {"query": {"id": id, "start": start} | wire, "reply": reply}
        allowed, conflicts = run("seat/consistency", script, standing, fresh)
        assert allowed == pytest.approx(knowledge.allowed(query))
        assert (conflicts is None) == (knowledge.learn(Answer(id, query, reply)) is None)
        if conflicts is None:
            standing.append(fresh)
        else:
            blamed = Knowledge(0.01, [answer for answer in knowledge.answers if answer.id in conflicts])
            assert blamed.learn(Answer(id, query, reply)) is not None


@pytest.mark.parametrize(
    ("certificate", "revision", "said", "unsaid"),
    [
        (
            {"envy": "within-one-cell", "envious": ["Ben"], "best_possible": True},
            0,
            "No division",
            "may exist",
        ),
        ({"envy": "more", "short": ["Ben"], "envious": ["Ana", "Ben"]}, 0, "may exist", "Ana"),
        ({"envy": "more", "short": ["Ben"]}, 0, "someone would rather", "Ben"),
        ({"envy": "more", "short": ["Ben"]}, 2, "takes in the trades", "time allowed"),
        ({"envy": "none", "stand_ins": ["Ben"]}, 0, "do not show whether", "Fair"),
        ({"envy": "none", "uncertainty": 0.02}, 0, "Fair, up to rounding", "Ben"),
    ],
    ids=range(6),
)
def test_a_schedule_is_called_no_fairer_than_it_is(run, certificate, revision, said, unsaid):
    script = """async (m, result) =>
        m.claims(result, (await import("/static/cake/cake.js")).cakeOf({ cells: 8 })).textContent"""
    text = run("result/claims", script, {"certificate": certificate, "allocation": [], "revision": revision})
    assert said in text
    assert unsaid not in text


def test_ratings_are_read_back_from_their_values(run):
    script = """async ({ answerForm, sameValues }) => {
        const { grid } = (await import("/static/cake/cake.js")).cakeOf({ cells: 3 }, null, false, ["A", "B"]);
        return [false, true].flatMap((burden) => {
            const { levels, valuesOf, ratingsOf } = answerForm(grid, { burden }, "Ana");
            const all = levels.flatMap((a) => levels.flatMap((b) => levels.map((c) => [a, b, c])));
            return all.map((ratings) => {
                const [values, graded] = [valuesOf(ratings), new Set(ratings.filter((x) => x !== "cannot"))];
                const read = ratingsOf(values);
                const whole = Math.abs(values.reduce((sum, { reply }) => sum + reply, 0) - 1) < 1e-12;
                const same = graded.size < 2 || `${read}` === `${ratings}`;
                return whole && same && sameValues(valuesOf(read), values);
            });
        });
    }"""
    assert run("cells/answers", script) == [True] * 250


def test_typed_numbers(run):
    read = {"2,5": 2.5, " 2.5 ": 2.5, ",5": 0.5, "0,125": 0.125, "−3": -3, "１２": 12, "1e-6": 1e-6}
    read |= dict.fromkeys(["", "1,500", "1.000,5", "1 000", "0x10", "Infinity", "1e999", "3 m"])
    script = "(m, texts) => texts.map(m.parseNumber).map(x => Number.isNaN(x) ? null : x)"
    assert run("lib/numbers", script, list(read)) == list(read.values())


def test_bounds_are_never_rounded_down(run):
    script = "(m, values) => values.map(m.pointsAtMost)"
    assert run("lib/numbers", script, [0.02, 0.0201, 0.010000001, 3e-9, 0.1 + 0.2]) == [
        "2",
        "2.1",
        "1.1",
        "0.0001",
        "30",
    ]


@pytest.mark.parametrize(
    ("cake", "piece", "text"),
    [
        ({}, (0, 0.125), "0 to 12.5%"),
        ({"start": -5, "end": 595, "unit": "m"}, (0, 0.5), "-5 to 295 m"),
        ({"start": 0, "end": 600, "unit": "m"}, (0.5, 0.500001), "300 to 300.001 m"),
        ({"start": "2027-07-05", "end": "2027-08-02"}, (0.3, 1), "Tue 13 Jul, 09:36 to the end of Sun 1 Aug"),
        ({"start": "2027-03-13T22:00", "end": "2027-03-14T06:00"}, (0.5, 0.75), "Sun 14 Mar, 02:00 to 04:00"),
        (
            {"start": "2027-07-05T10:00+02:00", "end": "2027-07-05T12:00Z"},
            (0, 1),
            "Mon 5 Jul, 10:00 to 14:00 (UTC+02:00)",
        ),
        (
            {"start": "2027-03-27T22:00", "end": "2027-03-28T07:00", "timezone": "Europe/Berlin"},
            (0.25, 0.75),
            "Sun 28 Mar, 00:00 to 05:00",
        ),
        ({"start": 20, "end": 30, "unit": "o'clock"}, (0.25, 1), "22:30 to 06:00"),
        ({"labels": ["May", "June"]}, (0.2, 1), "40% through May to end of June"),
    ],
)
def test_pieces_in_real_units(run, cake, piece, text):
    assert (
        run("cake/cake", "(m, cake, piece) => m.cakeOf(cake).piece(...piece)", cake, piece).split()
        == text.split()
    )


@pytest.mark.parametrize(
    ("certificate", "left", "tone", "heading", "words"),
    [
        ({}, [], "good", "Goal met: ", "nobody prefers"),
        ({"gap": 0.011}, [], "good", "Goal met, within the allowed margin: ", "by at most 1.1 of"),
        ({"uncertainty": 0.01}, [], "good", "Goal met, up to rounding: ", "by up to 1 of the 100"),
        ({"gap": 0.02, "uncertainty": 0.015}, [], "warning", "Goal met, within", "by up to 3.5 of the 100"),
        ({}, ["Ana"], "warning", "Goal met, among those who stayed: ", "without Ana"),
        (
            {"promise": "nash", "assumes_mlrp": True, "gap": 0.01, "uncertainty": 0.2},
            [],
            "warning",
            "Goal met, within the allowed margin, if one assumption holds: ",
            "by up to 21%",
        ),
    ],
    ids=range(6),
)
def test_a_met_goals_heading_carries_every_condition(run, certificate, left, tone, heading, words):
    certificate = {"promise": "envy-free", "met": True, "gap": 0, "uncertainty": 0} | certificate
    script = "(m, result) => { const box = m.claims(result); return [box.classList[2], box.textContent] }"
    shown, text = run("result/claims", script, {"certificate": certificate, "precision": 0.02, "left": left})
    assert shown == tone
    assert text.startswith(heading)
    assert words in text
