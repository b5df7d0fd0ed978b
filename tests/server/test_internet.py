"""`deploy/up.sh`, and its Caddyfile under a real Caddy on loopback. No container is started."""

import asyncio
import os
import re
import shutil
import ssl
import subprocess
from contextlib import asynccontextmanager

import httpx
import psutil
import pytest
import yaml
from websockets.asyncio.client import connect

from tests.server.test_deployment import ROOT, SECRETS
from tests.support import truth
from tests.support.seats import Wire, sit
from tests.support.servers import Server, bearer, free_port, installed, wait_until

DOMAIN = "cake.test"
# Caddy's own authority in place of a public one, so that it asks no other host for anything.
ON_LOOPBACK = """admin off
    local_certs
    skip_install_trust
    ocsp_stapling off
    default_bind 127.0.0.1
    http_port {http}
    https_port {https}
"""


@pytest.fixture
def checkout(tmp_path):
    """The files that the script uses, and in place of Docker a program that writes down how it was called."""
    shutil.copytree(ROOT / "deploy", tmp_path / "deploy")
    shutil.copy(ROOT / "docker-compose.yml", tmp_path)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/docker").write_text('#!/bin/sh\necho "$@" >>calls\n')
    (tmp_path / "bin/docker").chmod(0o755)
    return tmp_path


def up(checkout, *arguments):
    env = {"PATH": os.pathsep.join([str(checkout / "bin"), os.environ["PATH"]])}
    command = [installed("sh"), checkout / "deploy/up.sh", *arguments]
    return subprocess.run(command, env=env, cwd=checkout / "bin", capture_output=True, text=True)


def settings_in(checkout):
    return dict(line.split("=", 1) for line in (checkout / ".env").read_text().splitlines())


def services_in(checkout):
    command = [installed("docker-compose"), "--profile", "internet", "config"]
    config = subprocess.check_output(command, cwd=checkout, env={"PATH": os.environ["PATH"]})
    return yaml.safe_load(config)["services"]


def test_one_command_makes_the_secrets_once_and_starts_compose(checkout):
    (checkout / ".env").write_text("POSTGRES_PASSWORD=kept\nRIPPLECUT_SMTP=smtp://a:b@mail.test")
    done = up(checkout, "Cake.Test")
    assert done.returncode == 0, done.stderr
    first = settings_in(checkout)
    assert (first["POSTGRES_PASSWORD"], first["RIPPLECUT_SMTP"]) == ("kept", "smtp://a:b@mail.test")
    assert len({first[name] for name in SECRETS if re.fullmatch("[0-9a-f]{48}", first[name])}) == 3
    assert (checkout / ".env").stat().st_mode & 0o077 == 0
    assert f"https://cake.test/#key={first['RIPPLECUT_ADMIN_KEY']}\n" in done.stdout
    assert (checkout / "calls").read_text().endswith("compose --profile internet up --build --detach\n")

    assert up(checkout, "other.test").returncode == 0
    moved = {"RIPPLECUT_DOMAIN": "other.test", "RIPPLECUT_PUBLIC_URL": "https://other.test"}
    assert settings_in(checkout) == first | moved
    services = services_in(checkout)
    assert services["server"]["environment"]["RIPPLECUT_SMTP"] == "smtp://a:b@mail.test"
    public = {
        name
        for name, each in services.items()
        for port in each.get("ports", ())
        if "127.0.0.1" not in str(port)
    }
    assert public == {"caddy"}


@pytest.mark.parametrize(
    "given",
    [
        [],
        ["https://cake.test"],
        ["cake.test/x"],
        ["localhost"],
        ["192.0.2.1"],
        ["a.test\nb.test"],
        ["a.test"] * 2,
    ],
)
def test_what_is_no_domain_name_is_refused_with_nothing_changed(checkout, given):
    done = up(checkout, *given)
    assert done.returncode == 2
    assert "one domain name" in done.stderr
    assert not (checkout / ".env").exists()
    assert not (checkout / "calls").exists()


class Caddy:
    """As the compose file starts it, with the same Caddyfile but for its ports and its authority."""

    def __init__(self, checkout, service, upstream):
        self.http, self.https, self.log = free_port(), free_port(), checkout / "caddy.log"
        file = checkout / "deploy/Caddyfile"
        before, after = file.read_text().split("admin off\n")
        text = before + ON_LOOPBACK.format(http=self.http, https=self.https) + after
        assert "server:8765" in text
        file.write_text(text.replace("server:8765", f"127.0.0.1:{upstream}"))
        command = [word.replace("/deploy", str(file.parent)) for word in service["command"][1:]]
        env = service["environment"] | {"HOME": str(checkout)}
        self._root = checkout / ".local/share/caddy/pki/authorities/local/root.crt"
        with self.log.open("w") as log:
            self.process = subprocess.Popen([installed("caddy"), *command], env=env, stdout=log, stderr=log)

    def is_ready(self):
        assert self.process.poll() is None, self.log.read_text()
        return "certificate obtained successfully" in self.log.read_text()

    @property
    def trust(self):
        return ssl.create_default_context(cafile=self._root)

    def request(self, method, path, headers=None, **more):
        with httpx.Client(verify=self.trust, trust_env=False, headers={"Host": DOMAIN}) as client:
            url, name = f"https://127.0.0.1:{self.https}{path}", {"sni_hostname": DOMAIN}
            return client.request(method, url, headers=headers, extensions=name, **more)

    @asynccontextmanager
    async def websocket(self):
        place = {"host": "127.0.0.1", "port": self.https, "ssl": self.trust, "proxy": None}
        async with connect(f"wss://{DOMAIN}/ws/v1", origin=f"https://{DOMAIN}", **place) as link:
            yield Wire(link.send, link.recv, link)


async def test_a_division_through_caddy(checkout, request):
    assert up(checkout, DOMAIN).returncode == 0
    services = services_in(checkout)
    own = {"RIPPLECUT_MQTT": "", "RIPPLECUT_OPEN": "1", "RIPPLECUT_TRUSTED_PROXIES": "127.0.0.1"}
    with Server(checkout, "--max-creates", 1, env=services["server"]["environment"] | own) as server:
        caddy = Caddy(checkout, services["caddy"], server.port)
        request.addfinalizer(lambda: (caddy.process.kill(), caddy.process.wait()))
        wait_until(caddy.is_ready, "Caddy's certificate")
        assert {each.laddr.ip for each in psutil.Process(caddy.process.pid).net_connections()} == {
            "127.0.0.1"
        }

        plain = httpx.get(f"http://127.0.0.1:{caddy.http}/group", headers={"Host": DOMAIN}, trust_env=False)
        assert re.fullmatch(rf"https://{DOMAIN}(:\d+)?/group", plain.headers["location"])
        script = caddy.request("GET", "/static/lib/dom.js")
        assert script.headers["content-encoding"] == "gzip"
        assert "max-age" in script.headers["strict-transport-security"]

        body = {"seats": [{"name": "a"}, {"name": "b"}], "protocol": "cut-and-choose"}
        session = caddy.request("POST", "/api/v1/sessions", json=body).raise_for_status().json()
        assert session["host_url"].startswith(f"https://{DOMAIN}/host#")
        seats = (sit(caddy.websocket(), seat, truth.polynomial(1)) for seat in session["seats"])
        assert [ending["status"] for ending in await asyncio.gather(*seats)] == ["finished"] * 2
        # A visitor's own header does not give them another address's allowance.
        again = caddy.request("POST", "/api/v1/sessions", {"X-Forwarded-For": "192.0.2.1"}, json=body)
        assert again.status_code == 429

    assert caddy.request("GET", "/calendar/private.ics", bearer("private")).status_code == 502
    wait_until(lambda: '"status":502' in caddy.log.read_text(), "the log")
    assert "private" not in caddy.log.read_text()
