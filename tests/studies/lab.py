"""Study files for tests, and an experimenter and participants who act through the public routes."""

import asyncio
import csv
import io
import json
import secrets
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from typing import ClassVar

from sqlalchemy import text
from typer.testing import CliRunner

from ripplecut.server.cli.commands import study as commands
from ripplecut.server.store import Database
from tests.support import seats, truth
from tests.support.servers import bearer, wait_until

OUTCOMES = ("completed", "unmatched", "stopped", "dropped", "failed_quiz", "declined", "full")
# Long enough never to pass by themselves, however busy the machine is.
LIMITS = dict.fromkeys(("reading", "briefing", "answer", "review", "questionnaire"), 5000) | {
    "lobby": 1000,
    "grace": 600,
    "division": 50_000,
}
QUIZ = [{"question": "Two and two?", "choices": [3, 4], "answer": 4, "hint": "Count again."}]
PAIR = {"name": "pair", "protocol": "cut-and-choose", "rotate_seats": False}
SOLO = PAIR | {"name": "solo", "bots": 1}
HEIGHTS = ([3, 1], [1, 3])
BASE = {
    "title": "A test",
    "seed": 1,
    "consent": "Do you agree?",
    "treatments": [PAIR],
    "valuations": {"listed": [{"family": "steps", "heights": each} for each in HEIGHTS], "keep": True},
    "payment": {"currency": "EUR", "show_up_fee": 2.5, "per_point": 0.015},
    "codes": {outcome: outcome.upper() for outcome in OUTCOMES},
}


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def source(limits=None, **keys):
    """A study file. A key that is None is left out."""
    table = BASE | {"limits": LIMITS | (limits or {})} | keys
    return "".join(f"{key} = {toml(value)}\n" for key, value in table.items() if value is not None)


def command(*arguments, env=None):
    """`ripplecut study` in this process, which saves starting Python. Servers and sockets are real."""
    env = dict.fromkeys(("RIPPLECUT_SERVER", "RIPPLECUT_ADMIN_KEY")) | (env or {})
    return CliRunner().invoke(commands.study, list(map(str, arguments)), env=env, catch_exceptions=False)


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


class Study:
    servers: ClassVar = set()
    """Those on which the current test has opened a study."""

    def __init__(self, server, **keys):
        self.servers.add(server)
        self.server, self._headers = server, bearer(server.env.get("RIPPLECUT_ADMIN_KEY"))
        created = server.http.post("/api/v1/studies", json={"source": source(**keys)}, headers=self._headers)
        assert created.status_code == 201, created.text
        self.id, self.join_url, self.monitor_url = created.json().values()

    @classmethod
    def existing(cls, server, id):
        study = cls.__new__(cls)
        study.server, study.id, study._headers = server, id, bearer(server.env.get("RIPPLECUT_ADMIN_KEY"))
        return study

    def admin(self, method, part="", body=None):
        path = f"/api/v1/studies/{self.id}{part}"
        return self.server.http.request(method, path, json=body, headers=self._headers).raise_for_status()

    def monitor(self):
        return self.admin("GET").json()

    def files(self):
        with zipfile.ZipFile(io.BytesIO(self.admin("GET", "/export").content)) as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    def table(self, name):
        return rows(self.files()[f"{name}.csv"])

    def knock(self, consent=None, browser=None, server=None, **parameters):
        body = {"parameters": parameters, "browser": browser or secrets.token_hex(16), "consent": consent}
        return (server or self.server).http.post(f"/api/v1/studies/{self.id}/entry", json=body)

    def consent(self, server=None, **parameters):
        return Participant(
            server or self.server, self.knock(True, server=server, **parameters).json()["token"]
        )

    def arrive(self, server=None, **parameters):
        """Someone consents, reads, and is in the lobby."""
        person = self.consent(server, **parameters)
        person.quiz()
        return person

    def seat(self, count=2):
        people = [self.arrive() for _ in range(count)]
        reach("playing", *people)
        return people

    def skip(self, seconds, *staying):
        """Move the study's clock on, as if only the pages of `staying` had been open meanwhile."""
        self.settle()
        values = {"id": self.id, "seconds": seconds}
        with Database(self.server.database) as database, database.writing() as connection:
            connection.execute(text("UPDATE studies SET clock = clock + :seconds WHERE id = :id"), values)
            stay = "UPDATE study_participants SET seen = seen + :seconds WHERE study_id = :id AND number = :n"
            for person in staying:
                connection.execute(text(stay), values | {"n": person.number})
        self.settle()

    def settle(self):
        """Any change stores the heartbeats so far, and lets happen what is due."""
        self.admin("PUT", "/intake", {"paused": False})


class Participant:
    def __init__(self, server, token):
        self.server, self.token, self.number = server, token, int(token.split(".")[1])

    def request(self, method, part="", body=None):
        path = f"/api/v1/participant{part}"
        return self.server.http.request(method, path, json=body, headers=bearer(self.token))

    def view(self):
        return self.request("GET").raise_for_status().json()

    def beat(self):
        return self.request("POST", "/heartbeat").raise_for_status().json()

    def quiz(self, *answers, attempt=1):
        body = {"attempt": attempt, "answers": answers}
        return self.request("POST", "/quiz", body).raise_for_status().json()

    def submit(self, period, **answers):
        body = {"period": period, "answers": answers}
        return self.request("POST", "/questionnaire", body).raise_for_status().json()

    def valuation(self):
        """The listed valuation that the page would draw."""
        curve = self.view()["seat"]["curve"]
        return truth.steps(HEIGHTS[curve[len(curve) // 2] < 0.5])

    def ending(self, *names):
        return tuple(self.view()["ending"][name] for name in names)


def reach(stage, *people):
    """Keep these pages open until all show the stage."""

    def there():
        stages = {person.beat()["stage"] for person in people}
        time.sleep(0 if stages == {stage} else 0.05)
        return stages == {stage}

    wait_until(there, f"the stage {stage}")


def play(*people, valuations=None):
    """Answer until the session ends, truthfully unless other valuations are given."""
    places = [person.view()["seat"] for person in people]
    valuations = valuations or [person.valuation() for person in people]

    async def together():
        each = zip(people, places, valuations, strict=True)
        return await asyncio.gather(*(seats.sit(seats.websocket(p.server), s, v, 0.01) for p, s, v in each))

    return run(together())


def run(work):
    """In a thread of its own, since a browser's test already has an event loop."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, work).result()


def finish_period(*people, **answers):
    play(*people)
    reach("review", *people)
    for person in people:
        person.submit(person.beat()["period"], **answers)
