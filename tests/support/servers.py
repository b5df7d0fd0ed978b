"""Real processes for tests: Ripplecut itself, and throwaway PostgreSQL clusters and Mosquitto brokers."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from itertools import count
from pathlib import Path

import httpx
import psycopg
import pytest

from .forking import Fork

COMMAND = [sys.executable, "-m", "ripplecut.server.cli"]
_numbers = count()


def free_port():
    """A port below the range that outgoing connections use, so that it stays free across a restart."""
    while True:
        port = 10_000 + (os.getpid() * 101 + next(_numbers)) % 22_000
        with suppress(OSError), socket.socket() as probe:
            probe.bind(("127.0.0.1", port))
            return port


def wait_until(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return outcome


def clean_environment(**more):
    return {key: value for key, value in os.environ.items() if not key.startswith("RIPPLECUT_")} | more


def run_cli(*arguments, cwd=None, env=None, **more):
    command, env = [*COMMAND, *map(str, arguments)], clean_environment(**(env or {}))
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=env, timeout=120, **more)


class _Process:
    process = None

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.process.terminate()
        return self.process.wait(30)

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()


class Server(_Process):
    """`ripplecut serve` on a loopback port that it keeps across restarts."""

    forks = False
    """Whether to save a start's imports, where the environment would not change them."""

    def __init__(self, folder, *flags, database=None, env=None, prelude=""):
        """`prelude` is Python that the process runs first."""
        self._script = f"{prelude}\nfrom ripplecut.server.cli import main\nmain()"
        self.folder, self.flags, self.port = Path(folder), flags, free_port()
        self.database = database or f"sqlite:///{self.folder / 'ripplecut.db'}"
        self.env = clean_environment(**(env or {}))
        self.url, self.ws_url = f"http://127.0.0.1:{self.port}", f"ws://127.0.0.1:{self.port}/ws/v1"
        limits = httpx.Limits(max_keepalive_connections=0)
        self.http = httpx.Client(base_url=self.url, trust_env=False, timeout=60, limits=limits, verify=False)
        self._log = self.folder / f"server-{self.port}.log"

    @property
    def log(self):
        return self._log.read_text()

    def launch(self):
        arguments = ["serve", "--port", str(self.port), "--database", self.database, *map(str, self.flags)]
        with self._log.open("ab") as log:
            if self.forks and self.env.get("PYTHONPATH") == os.environ.get("PYTHONPATH"):
                self.process = Fork(self._script, arguments, self._log, self.folder, self.env)
            else:
                command = [sys.executable, "-c", self._script, *arguments]
                self.process = subprocess.Popen(
                    command, stdout=log, stderr=log, cwd=self.folder, env=self.env
                )

    def ready(self):
        assert self.process.poll() is None, f"the server exited:\n{self.log}"
        with suppress(httpx.TransportError):
            return _accepts(self.port) and self.http.get("/healthz").status_code == 200

    def start(self):
        self.launch()
        wait_until(self.ready, "the server")

    def create(self, seats=2, **body):
        """Create a session. `seats` may be a count; the names are then p0, p1 and so on."""
        seats = [{"name": f"p{k}"} for k in range(seats)] if isinstance(seats, int) else seats
        key = self.env.get("RIPPLECUT_ADMIN_KEY")
        response = self.http.post("/api/v1/sessions", json={"seats": seats, **body}, headers=bearer(key))
        assert response.status_code == 201, response.text
        return response.json()

    def as_host(self, method, session, part="", **more):
        path = f"/api/v1/sessions/{session['id']}{part}"
        return self.http.request(method, path, headers=bearer(session["host_token"]), **more)

    def state(self, session):
        return self.as_host("GET", session).raise_for_status().json()

    def driver_of(self, session):
        with psycopg.connect(self.database) as connection:
            query = "SELECT driver FROM sessions WHERE id = %s"
            return connection.execute(query, [session["id"]]).fetchone()[0]

    def metric(self, name):
        lines = self.http.get("/metrics").text.splitlines()
        return next(float(line.split()[1]) for line in lines if line.startswith(f"ripplecut_{name} "))

    def transcript(self, session):
        return self.as_host("GET", session, "/transcript").raise_for_status().content


def bearer(token):
    return {"Authorization": f"Bearer {token}"} if token else {}


def _find(program, *patterns):
    folders = [
        str(folder) for pattern in patterns for folder in sorted(Path("/").glob(pattern), reverse=True)
    ]
    return shutil.which(program, path=os.pathsep.join([os.environ.get("PATH", ""), *folders]))


def installed(program):
    return _find(program) or pytest.skip(f"{program} is not installed")


def self_signed(folder):
    """The files of a certificate for 127.0.0.1 and of its key."""
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = [installed("openssl"), *request.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    return certificate, key


def _accepts(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
        return True


class Postgres:
    """A cluster of its own, so that tests can stop it and need no account on anyone's."""

    def __init__(self, durable=False):
        if not (initdb := _find("initdb", "usr/lib/postgresql/*/bin", "usr/pgsql-*/bin")):
            pytest.skip("PostgreSQL is not installed (no initdb)")
        self.bin, self.port = Path(initdb).resolve().parent, free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="ripplecut-postgres-"))
        self._fsync = "on" if durable else "off"
        # PostgreSQL refuses to run as root.
        self._user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self._user:
            shutil.chown(self.folder, self._user)
        self._run("initdb", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-locale", "--no-sync")

    def _run(self, program, *arguments, check=True):
        command = [self.bin / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, check=check, user=self._user, cwd=self.folder, stdout=subprocess.DEVNULL)

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -c unix_socket_directories= -c fsync={self._fsync}"
        self._run("pg_ctl", "start", "--wait", "-l", self.folder / "log", "-o", options)

    def kill(self, check=True):
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate", check=check)

    def url(self, name):
        return f"postgresql://test@127.0.0.1:{self.port}/{name}"

    def execute(self, *statements, name="postgres"):
        """The rows of the last statement, if it gives any."""
        with psycopg.connect(self.url(name), autocommit=True) as connection:
            cursor = [connection.execute(statement) for statement in statements][-1]
            return cursor.description and cursor.fetchall()

    def new_database(self, options=""):
        name = f"test{next(_numbers)}"
        self.execute(f"CREATE DATABASE {name} {options}")
        return self.url(name)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill(check=False)
        shutil.rmtree(self.folder)


class PgBouncer(_Process):
    """A pooler in front of a cluster, with its stock settings but for the pooling mode."""

    def __init__(self, postgres, mode):
        self._program = _find("pgbouncer", "usr/sbin") or pytest.skip("PgBouncer is not installed")
        self.port, self._postgres = free_port(), postgres
        self._settings = postgres.folder / f"pgbouncer-{self.port}.ini"
        self._settings.write_text(
            f"[databases]\n* = host=127.0.0.1 port={postgres.port} user=test\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            f"auth_type = any\npool_mode = {mode}\n"
        )

    def start(self):
        command = [self._program, "--quiet", self._settings]
        self.process = subprocess.Popen(command, user=self._postgres._user)
        wait_until(lambda: _accepts(self.port), "PgBouncer")

    def before(self, url):
        return url.replace(f":{self._postgres.port}/", f":{self.port}/")


class Broker(_Process):
    """Mosquitto on a loopback port that it keeps across restarts. `settings` may name `{port}`."""

    OPEN = "listener {port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n"

    def __init__(self, folder, settings=OPEN):
        self._program = _find("mosquitto", "usr/sbin", "usr/local/sbin", "opt/homebrew/sbin")
        if not self._program:
            pytest.skip("Mosquitto is not installed")
        self.port = free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self._settings = Path(folder) / f"mosquitto-{self.port}.conf"
        # Started as root it would switch to an account that cannot read the test's folder.
        self._settings.write_text(settings.replace("{port}", str(self.port)) + "\nuser root\n")

    def start(self):
        with self._settings.with_suffix(".log").open("ab") as log:
            self.process = subprocess.Popen([self._program, "-c", self._settings], stdout=log, stderr=log)
        wait_until(lambda: _accepts(self.port), "the broker")
