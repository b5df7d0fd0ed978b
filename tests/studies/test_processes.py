"""Studies across restarts, and on several processes."""

import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

from tests.studies.lab import SOLO, Study, command, finish_period, reach, source
from tests.support.servers import Server, bearer, wait_until

KEY = {"RIPPLECUT_ADMIN_KEY": "the experimenter's key"}


def test_a_restart_keeps_lobbies_assignments_deadlines_and_earnings(tmp_path, database_url):
    with Server(tmp_path, database=database_url) as server:
        study = Study(server, periods=2)
        players = study.seat()
        finish_period(*players)
        reach("playing", *players)
        waiting = study.arrive()
        study.skip(300, waiting, *players)
        before = [person.view() for person in (waiting, *players)]
        began = time.monotonic()
        server.kill()
        time.sleep(3)
        server.start()
        study.settle()
        after = [person.view() for person in (waiting, *players)]
        counted = before[0]["seconds_left"] - after[0]["seconds_left"]
        assert 0 < counted < time.monotonic() - began - 1.5, "the outage is not counted"
        unclocked = {"seconds_left": 0, "period_seconds_left": 0}
        assert [view | unclocked for view in after] == [view | unclocked for view in before]
        assert sorted(view["points"] for view in after) == ["0.0", "49.5", "83.5"]
        finish_period(*players)
        assert sorted(person.ending("bonus") for person in players) == [("1.49",), ("2.51",)]
        reach("playing", waiting, study.arrive())
        assert "Traceback" not in server.log


def test_two_processes_never_seat_anyone_twice(tmp_path, postgres_url, broker):
    first, second = (Server(tmp_path, "--mqtt", broker.url, database=postgres_url) for _ in range(2))
    with first, second, ThreadPoolExecutor(8) as pool:
        study = Study(first)

        def take_part(number):
            """Every request goes to the other process than the last."""
            servers = cycle([first, second] if number % 2 else [second, first])
            person = study.consent(next(servers), label=f"seat {number // 2}")
            person.server = next(servers)
            person.quiz()
            return person, servers

        def all_seated():
            def beat(pair):
                pair[0].server = next(pair[1])
                return pair[0].beat()["stage"]

            return set(pool.map(beat, tabs)) == {"playing"}

        tabs = list(pool.map(take_part, range(24)))  # twelve people, each in two tabs at once
        wait_until(all_seated, "everyone to be seated")
        sessions = [session["participants"] for session in study.monitor()["sessions"]]
        assert sorted(number for pair in sessions for number in pair) == list(range(1, 13))

        people = {person.number: person for person, _ in tabs}
        (one, other), (stayer, leaver) = ([people[number] for number in pair] for pair in sessions[:2])
        one.server, other.server, stayer.server = first, second, second
        finish_period(one, other)
        study.admin("POST", f"/participants/{leaver.number}/remove")
        first.kill()
        finish_period(stayer)
        study.server = second
        totals = {row["participant"]: row["total"] for row in study.table("payments")}
        assert [totals[str(each.number)] for each in (one, other, stayer)] == ["3.24", "3.75", "3.24"]
        assert "Traceback" not in first.log + second.log


def test_the_experimenters_routes_need_the_key_and_a_full_server_releases_people(tmp_path):
    (path := tmp_path / "study.toml").write_text(source())
    with Server(tmp_path, "--max-sessions", "1", env=KEY) as server:
        study = Study(server, treatments=[SOLO])
        (seated,), unlucky = study.seat(1), study.arrive()
        routes = server.http.get("/openapi.json").json()["paths"]
        public = [("post", "entry"), ("get", "wording"), ("get", "pictures")]
        guarded = [
            (method, route.format(id=study.id, number=1))
            for route, methods in routes.items()
            for method in methods
            if route.startswith("/api/v1/studies") and (method, route.split("/")[-1]) not in public
        ]
        for token in (None, seated.token):
            assert {server.http.request(*each, headers=bearer(token)).status_code for each in guarded} == {
                401
            }
        assert unlucky.beat()["stage"] == "lobby"
        study.skip(1000, seated, unlucky)
        reach("done", unlucky)
        assert unlucky.ending("outcome", "total") == ("unmatched", "2.50")

        refused = command("start", path, "--server", server.url)
        assert (refused.exit_code, "admin key" in refused.stderr) == (2, True)
        started = command("start", path, "--server", server.url, env=KEY)
        id = started.stdout.split()[1]
        assert f"{server.url}/study?id={id}&PROLIFIC_PID={{{{%PROLIFIC_PID%}}}}" in started.stdout
        assert command("list", "--server", server.url, env=KEY).stdout.startswith(id)
