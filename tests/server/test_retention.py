"""Retention deletes what is over and old, and nothing that people still count on."""

import asyncio
import json
from datetime import UTC, datetime, timedelta

import pytest

from ripplecut.server.sessions.retention import Retention
from tests.studies.lab import Study, finish_period
from tests.support import truth
from tests.support.seats import play_all
from tests.support.servers import Server, wait_until

DAY_ZERO = datetime(2030, 1, 1, tzinfo=UTC)
A_MOMENT = "0.000001"  # of a day


def day(number):
    return (DAY_ZERO + timedelta(days=number)).isoformat()


@pytest.mark.parametrize(
    ("status", "trading", "last_event", "settings", "kept_until"),
    [
        ("waiting", False, None, {}, 180),
        ("running", False, 50, {}, 230),
        ("finished", False, 50, {"cake": {"end": 600.0}}, 80),
        ("finished", True, 400, {}, 580),
        ("waiting", False, 5, {"closes": day(300)}, 480),
        ("finished", False, 5, {"closes": day(300)}, 35),
        ("finished", False, 5, {"cake": {"end": day(240)[:10]}}, 270),
        ("finished", False, 5, {"cake": {"end": day(-240)}}, 35),
        ("cancelled", False, 5, {"cake": {"end": day(240)}}, 35),
        ("finished", False, 5, {"cake": {"end": "9999-12-31T23:59-12:00"}}, 5 + 730 + 30),
    ],
)
def test_when_the_period_runs_out(status, trading, last_event, settings, kept_until):
    line = json.dumps({} if last_event is None else {"time": day(last_event)})
    session = {
        "created": day(0),
        "status": status,
        "trading": trading,
        "settings": settings,
        "last_line": line,
    }
    around = [DAY_ZERO + timedelta(days=kept_until + step) for step in (-0.01, 0.01)]
    assert [Retention(30, 180).has_run_out(session, now) for now in around] == [False, True]


def test_each_kind_of_session_goes_in_its_turn(tmp_path, database_url):
    def finished(**settings):
        session = server.create(protocol="cut-and-choose", **settings)
        asyncio.run(play_all(server, session, truth.draw("linear", 2, 0)))
        return session["id"]

    def stored():
        return {each["id"] for each in server.http.get("/api/v1/sessions").json()["sessions"]}

    def restart(*flags):
        server.stop()
        server.flags = flags
        server.start()
        return server.http.get("/api/v1/server").json()["retention"]

    soon = datetime.now(UTC) + timedelta(days=90)
    with Server(tmp_path, database=database_url) as server:
        assert server.http.get("/api/v1/server").json()["retention"] is None
        finish_period(*Study(server).seat())
        finished(cake={"start": "2020-01-01", "end": soon.date().isoformat()})
        server.create(cake={"cells": 4}, closes=soon.isoformat())
        lasting = stored()
        still_open = {server.create()["id"], finished(negotiate=True)}
        finished()

        assert restart("--retention-days", A_MOMENT) == {"days": float(A_MOMENT), "open_days": 180}
        wait_until(lambda: "retention period: 1" in server.log, "the first sweep")
        assert stored() == lasting | still_open
        cancelled = server.create()
        server.as_host("POST", cancelled, "/cancel").raise_for_status()
        wait_until(lambda: server.as_host("GET", cancelled).status_code == 404, "a later sweep")

        restart("--retention-days", A_MOMENT, "--retention-open-days", A_MOMENT)
        wait_until(lambda: "retention period: 2" in server.log, "the open sessions to go")
        assert stored() == lasting
        assert "Traceback" not in server.log
