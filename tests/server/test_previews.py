"""The division of a poll before its group is made: the same as is then stored, at a bounded cost."""

import json
import os
import random
import socket
from contextlib import ExitStack

import psutil
import pytest

from ripplecut.server import replay
from tests.server.test_public import KEY, row_counts
from tests.support import stalling
from tests.support.servers import Server, bearer, wait_until
from tests.support.sharing import result_of
from tests.support.visits import owners

PATH = "/api/v1/groups/preview"
NO_HURRY = "from ripplecut.server.sessions import limits\nlimits.PREVIEW_SEARCH_SECONDS = 30.0\n"


def poll(*rows, **settings):
    """A rating of 0 is a Cannot."""
    answers = [
        {"valuation": {"family": "steps", "heights": row}, "cannot": [k for k, x in enumerate(row) if not x]}
        for row in rows
    ]
    seats = [{"name": f"p{k}", "bot": each, "polled": True} for k, each in enumerate(answers)]
    return {"cake": {"cells": len(rows[0])}, "seats": seats, "seed": 1, "negotiate": True} | settings


def votes(people, cells, **settings):
    rng = random.Random(1)
    return poll(*([rng.choice([2, 2, 1, 0]) for _ in range(cells)] for _ in range(people)), **settings)


SMALL = poll([5, 3, 1, 0], [0, 1, 3, 5])


def preview(server, body):
    return server.http.post(PATH, json=body).raise_for_status().json()


def create(server, body, **params):
    return server.http.post("/api/v1/groups", json=body, params=params)


def test_a_preview_stores_nothing_and_its_plan_gives_the_group_the_same_division(tmp_path):
    bodies = [votes(4, 12), votes(4, 6, burden=True, rules=[{"rule": "even"}]), votes(4, 6)]
    for seat in bodies[-1]["seats"]:
        seat["bot"] |= {"behaviour": "noisy", "noise": 0.2, "position_step": 0.25}
    with Server(tmp_path, prelude=NO_HURRY) as server:
        before = row_counts(server.database)
        replies = [preview(server, body) for body in bodies]
        assert row_counts(server.database) == before
        for body, shown in zip(bodies, replies, strict=True):
            group = create(server, body | {"title": "Named later"}, plan=shown["plan"]).json()
            assert result_of(server, group) == shown["result"]
            server.as_host("POST", group, "/close").raise_for_status()
            assert replay(server.transcript(group), strict=True)
        assert server.metric("solver_seconds_count") == 0, "nothing was searched for again"


def test_the_seed_settles_ties_as_it_does_without_a_plan(server):
    found = set()
    for seed in range(6):
        body = poll([1, 1, 1], [1, 1, 1], [1, 1, 1], seed=seed)
        found.add(shown := owners(preview(server, body)["result"], 3))
        assert owners(result_of(server, create(server, body).json()), 3) == shown
    assert len(found) > 1


def test_a_plan_holds_only_as_it_was_given_and_for_its_own_settings(server):
    plan = preview(server, SMALL)["plan"]
    other = preview(server, poll([0, 1, 3, 5], [5, 3, 1, 0]))["plan"]
    refusals = [
        create(server, SMALL, plan=other),
        create(server, SMALL, plan=f"{other.partition('.')[0]}.{plan.partition('.')[2]}"),
        create(server, SMALL, plan="é"),
        *(
            create(server, SMALL | change, plan=plan)
            for change in ({"seed": 2}, {"burden": True}, {"rules": [{"rule": "even"}]})
        ),
    ]
    assert {(each.status_code, each.json()["field"]) for each in refusals} == {(422, "plan")}


def test_a_search_that_is_cut_short_gives_no_plan(server):
    rules = [{"rule": "even"}, {"rule": "limit", "most": 1, "window": 2}]
    shown = preview(server, votes(30, 365, burden=True, rules=rules, time_limit=0.1))
    assert (shown["plan"], shown["result"]["certificate"]["best_possible"]) == (None, False)


def test_a_poll_without_whole_cells_is_previewed_as_it_is_divided(server):
    specs = ["linear:slope=1", "uniform", "linear:slope=-1"]
    body = {"seats": [{"name": f"p{k}", "bot": {"valuation": spec}} for k, spec in enumerate(specs)]}
    shown, stored = preview(server, body), result_of(server, create(server, body).json())
    assert shown["plan"] is None
    assert [each["pieces"] for each in shown["result"]["allocation"]] == [
        each["pieces"] for each in stored["allocation"]
    ]


@pytest.mark.parametrize(
    "change",
    [
        {"sealed": False},
        {"min_length": 9},
        {"closes": "2020-01-01T00:00Z"},
        {"rules": [{"rule": "limit", "seats": ["nobody"], "most": 1}]},
        {"seats": [SMALL["seats"][0], {"name": "p1", "bot": {"valuation": "wavy"}, "polled": True}]},
    ],
)
def test_bad_settings_are_refused_as_in_creating_a_group(server, change):
    refusal = server.http.post(PATH, json=SMALL | change)
    assert (refusal.status_code, refusal.json()) == (422, create(server, SMALL | change).json())


@pytest.mark.parametrize("bot", [False, True])
def test_a_seat_without_answers_is_refused(server, bot):
    body = SMALL | {"seats": [SMALL["seats"][0], {"name": "p1", "bot": bot}]}
    assert server.http.post(PATH, json=body).json()["field"] == "seats[1]"


def test_it_takes_the_key_where_creating_does(tmp_path):
    with Server(tmp_path, env=KEY) as server:
        keys = [None, "wrong", *KEY.values()]
        replies = [server.http.post(PATH, json=SMALL, headers=bearer(key)) for key in keys]
        assert [reply.status_code for reply in replies] == [401, 401, 200]


def test_previews_count_against_an_address_but_leave_it_a_group(tmp_path):
    with Server(tmp_path, "--open", "--max-creates", "2", env=KEY) as server:
        assert [server.http.post(PATH, json=SMALL).status_code for _ in range(11)] == [200] * 10 + [429]
        assert [create(server, SMALL).status_code for _ in range(2)] == [201, 429]
        assert server.http.post(PATH, json=SMALL, headers=bearer(*KEY.values())).status_code == 200


def test_previews_are_few_hold_up_no_group_and_end_with_their_senders(tmp_path):
    prelude = "from ripplecut.server.api import uploads\nuploads._PLACES_FOR_SMALL = 0\n"
    body = json.dumps(SMALL | {"title": "stall"})
    head = f"POST {PATH} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
    with Server(tmp_path, prelude=prelude + stalling.PRELUDE) as server, ExitStack() as senders:
        for _ in range(2):
            sender = senders.enter_context(socket.create_connection(("127.0.0.1", server.port)))
            sender.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode())
        wait_until(lambda: len(stalling.stalled(server)) == 2, "both previews to be worked on")
        if os.name == "posix":
            lowest = min(psutil.Process(server.process.pid).nice() + 12, 19)
            assert {psutil.Process(pid).nice() for pid in stalling.stalled(server)} == {lowest}
        assert server.http.post(PATH, json=SMALL).status_code == 503
        assert owners(result_of(server, create(server, SMALL).json()), 4) == "0011"
        senders.close()
        wait_until(lambda: not any(map(psutil.pid_exists, stalling.stalled(server))), "the work to end")
        assert owners(preview(server, SMALL)["result"], 4) == "0011"
    assert "Traceback" not in server.log, server.log


def test_a_preview_that_takes_too_much_work_is_refused(tmp_path):
    with Server(tmp_path, prelude=NO_HURRY + "limits.PREVIEW_SECONDS = 0.01") as server:
        assert server.http.post(PATH, json=votes(12, 365)).status_code == 413
