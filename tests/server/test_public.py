"""A public server that runs unattended: the limit on creating, retention, and deleting a study."""

import asyncio

from sqlalchemy import func, select

from ripplecut.server.api.quota import REFILL_SECONDS, Quota
from ripplecut.server.store import Database, tables
from tests.studies.lab import Study, finish_period, reach
from tests.support.seats import websocket
from tests.support.servers import Server, bearer, run_cli

TWO = {"seats": [{"name": "a"}, {"name": "b"}]}
KEY = {"RIPPLECUT_ADMIN_KEY": "the operator's key"}


def test_a_classroom_is_served_and_a_flood_is_not(tmp_path):
    def create(body=TWO, address="192.0.2.1", key=None):
        return server.http.post(
            "/api/v1/sessions", json=body, headers={"X-Forwarded-For": address} | bearer(key)
        )

    with Server(tmp_path, "--open", env=KEY) as server:
        assert {create({"seats": []}).status_code for _ in range(20)} == {422}, "mistakes cost nothing"
        assert {create().status_code for _ in range(600)} == {201}
        refused = next(reply for reply in (create() for _ in range(6)) if reply.status_code != 201)
        assert (refused.status_code, refused.json()["code"]) == (429, "rate_limited")
        assert 0 < int(refused.headers["Retry-After"]) <= 60
        assert create(address="192.0.2.2").status_code == 201
        assert create(key=KEY["RIPPLECUT_ADMIN_KEY"]).status_code == 201


def test_only_a_trusted_proxy_may_name_the_address(tmp_path):
    with Server(tmp_path, "--open", "--max-creates", "2", "--trusted-proxies", "192.0.2.0/24") as server:
        replies = [
            server.http.post("/api/v1/sessions", json=TWO, headers={"X-Forwarded-For": f"198.51.100.{k}"})
            for k in range(3)
        ]
        assert [reply.status_code for reply in replies] == [201, 201, 429]


def test_the_allowance_comes_back_and_one_network_is_one_address():
    now = 0.0
    quota = Quota(3, lambda: now)
    assert [quota.take(f"2001:db8::{k}") for k in range(4)] == [0, 0, 0, REFILL_SECONDS / 3]
    assert quota.take("2001:db8:0:1::1") == 0
    now += REFILL_SECONDS / 3
    assert [bool(quota.take("2001:db8::9")) for _ in range(2)] == [False, True]
    now += 100 * REFILL_SECONDS
    assert [bool(quota.take(each)) for each in ["192.0.2.1", "::ffff:192.0.2.1"] * 2] == [False] * 3 + [True]
    for k in range(3000):
        quota.take(f"10.0.{k // 250}.{k % 250}")
    assert quota.take("192.0.2.1"), "a crowd of addresses does not make it forget one"
    unlimited = Quota(0)
    assert not any(unlimited.take("192.0.2.1") for _ in range(1000))


def row_counts(url):
    with Database(url) as database, database.reading() as connection:
        kept = (table for table in tables.metadata.tables.values() if table is not tables.keys)
        return {table.name: connection.scalar(select(func.count()).select_from(table)) for table in kept}


def test_deleting_a_study_in_mid_play_leaves_nothing_of_it_and_all_else(tmp_path, database_url):
    async def delete_under(seat):
        async with websocket(server) as wire:
            await wire.hello(seat)
            done = await asyncio.to_thread(run_cli, *command, "--yes", env=KEY)
            assert done.returncode == 0, done.stderr
            return await wire.skip_to("result")

    with Server(tmp_path, database=database_url, env=KEY) as server:
        other, _ = Study(server), server.create()
        other.consent(label="stays")
        before = row_counts(database_url)
        study = Study(server, periods=2)
        people = study.seat()
        finish_period(*people)
        reach("playing", *people)
        command = ("study", "delete", study.id, "--server", server.url)

        assert server.http.delete(f"/api/v1/studies/{study.id}").status_code == 401
        declined = run_cli(*command, env=KEY, input="")
        assert declined.returncode == 1
        assert "2 participants (2 still taking part), 2 sessions" in declined.stderr

        ending = asyncio.run(delete_under(people[0].view()["seat"]))
        assert (ending["status"], ending["reason"]) == ("cancelled", "the study was deleted")
        assert row_counts(database_url) == before
        assert {people[0].request(*each).status_code for each in [("GET",), ("POST", "/heartbeat")]} == {404}
        again = server.http.delete(f"/api/v1/studies/{study.id}", headers=bearer(KEY["RIPPLECUT_ADMIN_KEY"]))
        assert again.status_code == 404
        assert "Traceback" not in server.log
