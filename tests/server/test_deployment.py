"""The compose file, and its settings and commands run natively. No image is built."""

import asyncio
import os
import resource
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import aiomqtt
import pytest
import yaml

from ripplecut.client import Agent, valuations
from tests.support import truth
from tests.support.seats import mqtt, sit
from tests.support.servers import Broker, Server, free_port, installed, self_signed, wait_until

ROOT = Path(__file__).parents[2]
SECRETS = {
    name: f"{name.lower()}1"
    for name in ("RIPPLECUT_ADMIN_KEY", "POSTGRES_PASSWORD", "MQTT_SERVER_PASSWORD", "MQTT_SEAT_PASSWORD")
}
SEAT = {"username": "seat", "password": SECRETS["MQTT_SEAT_PASSWORD"]}
PATH = {"PATH": os.pathsep.join([os.environ["PATH"], "/usr/sbin"])}
DOCKER_FILES, MOST_FILES = 1024, resource.getrlimit(resource.RLIMIT_NOFILE)[1]


def compose_config(secrets):
    with tempfile.NamedTemporaryFile() as no_settings:
        command = [installed("docker-compose"), "--env-file", no_settings.name, "config"]
        return subprocess.run(command, cwd=ROOT, env=PATH | secrets, capture_output=True, text=True)


@pytest.fixture(scope="module")
def services():
    done = compose_config(SECRETS)
    assert done.returncode == 0, done.stderr
    return yaml.safe_load(done.stdout)["services"]


def is_healthy(service, port, own_port, **env):
    kind, *command = (word.replace(str(port), str(own_port)) for word in service["healthcheck"]["test"])
    command = ["sh", "-c", command[0].replace("$$", "$")] if kind == "CMD-SHELL" else command
    command = [sys.executable if word == "python" else word for word in command]
    return subprocess.run(command, env=PATH | env, capture_output=True).returncode == 0


def windows_checkout(folder):
    """`deploy/` as Git for Windows writes it, with its default of turning line ends into CRLF."""
    source, checkout = folder / "source", folder / "checkout"
    shutil.copytree(ROOT / "deploy", source / "deploy")
    shutil.copy(ROOT / ".gitattributes", source)
    for step in (["init"], ["add", "."], ["checkout-index", "--all", f"--prefix={checkout}/"]):
        command = [installed("git"), "-c", "core.autocrlf=true", *step]
        subprocess.run(command, cwd=source, env=PATH, check=True, capture_output=True)
    return checkout


@pytest.fixture
def shipped(tmp_path, services):
    """Mosquitto as the compose file starts it from a Windows checkout, but on a loopback port."""
    installed("mosquitto_pub")
    broker, service = Broker(tmp_path), services["mosquitto"]
    with tempfile.TemporaryDirectory() as folder:
        deploy = shutil.copytree(windows_checkout(tmp_path) / "deploy", Path(folder), dirs_exist_ok=True)
        settings = deploy / "mosquitto.conf"
        settings.write_text(
            settings.read_text().replace("listener 1883", f"listener {broker.port} 127.0.0.1")
        )
        deploy.chmod(0o777)
        command = [word.replace("/deploy", folder) for word in service["command"]]
        env, user = (
            PATH | service["environment"] | {"TMPDIR": folder},
            "nobody" if os.geteuid() == 0 else None,
        )
        files = min(service.get("ulimits", {}).get("nofile", DOCKER_FILES), MOST_FILES)
        command = [installed("prlimit"), f"--nofile={files}:", *command]
        broker.process = subprocess.Popen(command, env=env, user=user, cwd=folder)
        try:
            wait_until(lambda: is_healthy(service, 1883, broker.port, **service["environment"]), "the broker")
            yield broker
        finally:
            broker.kill()


@pytest.mark.parametrize("secret", SECRETS)
def test_no_secret_has_a_default(secret):
    done = compose_config({name: value for name, value in SECRETS.items() if name != secret})
    assert done.returncode != 0
    assert "set it in .env" in done.stderr


def test_the_broker_takes_more_clients_than_docker_s_default_allows(shipped):
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(4 * DOCKER_FILES, MOST_FILES), MOST_FILES))
    with ExitStack() as stack:
        for k in range(DOCKER_FILES + 100):
            client = stack.enter_context(socket.create_connection(("127.0.0.1", shipped.port), 30))
            fields = b"".join(b"\0%c%s" % (len(w), w.encode()) for w in (str(k), *SEAT.values()))
            connect = b"\0\4MQTT\4\xc2\0\0" + fields
            client.sendall(b"\x10%c%s" % (len(connect), connect))
            assert client.recv(4) == b"\x20\2\0\0", f"client {k} was not accepted"


async def test_the_broker_queues_a_burst_for_a_server_that_is_busy(shipped):
    """Stock Mosquitto keeps 1,000 of these."""
    login = ["-h", "127.0.0.1", "-p", str(shipped.port), "-u", SEAT["username"], "-P", SEAT["password"]]
    async with mqtt(shipped, username="ripplecut", password=SECRETS["MQTT_SERVER_PASSWORD"]) as server:
        await server.socket.subscribe("ripplecut/v1/up/#", 1)
        command = ["mosquitto_pub", *login, "-i", "a", "-t", "ripplecut/v1/up/a", "-q", "1", "-l"]
        burst = "".join(f"{k}\n" for k in range(1500))
        subprocess.run(command, input=burst, text=True, check=True)
        assert [await server.receive(10) for _ in range(1500)] == list(range(1500))


async def test_the_services_work_together_and_the_acl_keeps_seats_apart(
    tmp_path, services, shipped, postgres
):
    env = services["server"]["environment"].copy()
    env["RIPPLECUT_MQTT"] = env["RIPPLECUT_MQTT"].replace("mosquitto:1883", f"127.0.0.1:{shipped.port}")
    assert services["server"]["command"] == ["ripplecut", "serve"]
    assert is_healthy(services["postgres"], 5432, postgres.port)
    with Server(tmp_path, database=postgres.new_database(), env=env) as server:
        assert is_healthy(services["server"], 8765, server.port)
        assert "connected to the MQTT broker" in server.log
        session = server.create(2, protocol="cut-and-choose")
        async with mqtt(shipped, "nosy", **SEAT) as nosy:
            await nosy.socket.subscribe([(topic, 1) for topic in ("ripplecut/v1/down/a", "ripplecut/#", "#")])
            async with mqtt(shipped, "a", **SEAT) as wire:
                await nosy.socket.publish("ripplecut/v1/up/a", "{", qos=1)
                await nosy.socket.publish("ripplecut/v1/down/a", "{}", qos=1)
                await wire.hello(session["seats"][0])
                even = truth.polynomial(1)
                await asyncio.gather(wire.play(even), sit(mqtt(shipped, **SEAT), session["seats"][1], even))
            await nosy.send(type="ping")
            await nosy.expect("error", code="hello_required")
    assert not is_healthy(services["server"], 8765, server.port)
    with pytest.raises(aiomqtt.MqttError):
        async with mqtt(shipped):
            pass


async def test_server_and_agents_reach_a_broker_over_tls(tmp_path):
    (certificate, key), port = self_signed(tmp_path), free_port()
    secure = f"listener {port} 127.0.0.1\ncertfile {certificate}\nkeyfile {key}\n"
    url = f"mqtts://127.0.0.1:{port}?ca={certificate}"
    with Broker(tmp_path, Broker.OPEN + secure), Server(tmp_path, "--mqtt", url) as server:
        session = server.create(2, protocol="cut-and-choose")
        agents = [Agent(seat["join_url"], valuations.Uniform(), mqtt=url) for seat in session["seats"]]
        await asyncio.gather(*(agent.run_async() for agent in agents))
        assert server.state(session)["status"] == "finished"
