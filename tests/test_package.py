"""Both distributions, built and installed by pip into fresh environments, with no network."""

import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from ripplecut.client import __version__
from tests.support.servers import clean_environment

ROOT = Path(__file__).parents[1]
WHOLE, CLIENT = (
    tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
    for folder in (ROOT, ROOT / "client")
)

PLAY = """
import asyncio, sys
from ripplecut.client import Agent, create_session, valuations

async def play(session, *tastes):
    agents = map(Agent, session.links.values(), tastes)
    return await asyncio.gather(*(agent.run_async() for agent in agents))

session = create_session(sys.argv[1], ["Left", "Right"], protocol="ripple")
left, right = asyncio.run(play(session, valuations.Gaussian(0.2, 0.1), "gaussian:mean=0.8,sd=0.1"))
assert session.state()["result"]["certificate"]["met"]
assert left.pieces[0][0] == 0 and right.pieces[0][1] == 1 and min(left.value, right.value) >= 0.499

session = create_session(sys.argv[1], ["Early", "Late"], cake={"cells": 4})
early, late = asyncio.run(play(session, "steps:heights=9,9,1,1", valuations.Density(lambda x: x**4)))
print(*early.pieces[0], *late.pieces[0])
"""


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "--isolated", "--quiet", *arguments], check=True)


def needed_for(requirements):
    """The distributions of this environment that these requirements bring in."""
    for requirement in map(Requirement, requirements):
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            yield requirement.name
            yield from needed_for(metadata.requires(requirement.name) or ())


class Environment:
    def __init__(self, folder):
        venv.create(folder, symlinks=sys.platform != "win32")
        paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
        self.packages, self.python = Path(paths["purelib"]), shutil.which("python", path=paths["scripts"])

    def copy_in(self, requirements):
        """Stands in for downloading them."""
        for name in set(needed_for(requirements)):
            for file in metadata.files(name):
                if file.parts[0] != ".." and file.locate().exists():
                    (self.packages / file).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy2(file.locate(), self.packages / file)

    def install(self, *arguments):
        pip("--python", self.python, "install", "--no-index", "--no-compile", *arguments)

    def run(self, code, *arguments):
        command = [self.python, "-I", "-c", code, *arguments]
        return subprocess.run(command, capture_output=True, text=True, env=clean_environment(), timeout=120)


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    """The whole and the client."""
    folder = tmp_path_factory.mktemp("wheels")
    pip("wheel", "--no-index", "--no-deps", "--no-build-isolation", "-w", folder, ROOT, ROOT / "client")
    return [folder / f"{name}-{__version__}-py3-none-any.whl" for name in ("ripplecut", "ripplecut_client")]


def test_the_whole_asks_for_all_that_the_client_and_its_extras_do():
    extras = (requirement for extra in CLIENT["optional-dependencies"].values() for requirement in extra)
    assert {*CLIENT["dependencies"], *extras} <= set(WHOLE["dependencies"])


def test_the_client_alone_plays_and_names_the_extras_that_it_lacks(wheels, server, tmp_path):
    alone = Environment(tmp_path)
    alone.copy_in(CLIENT["dependencies"])
    alone.install(wheels[1])
    for module in ("scipy", "sqlalchemy", "fastapi", "psycopg", "pydantic", "ripplecut.server"):
        assert f"No module named {module!r}" in alone.run(f"import {module}").stderr

    played = alone.run(PLAY, server.url)
    assert (played.stderr, played.stdout) == ("", "0.0 0.5 0.5 1.0\n")

    for extra, code in [
        ("files", "import ripplecut.client.files"),
        ("scipy", "valuations.from_spec('gamma:shape=2,scale=0.1')"),
        (
            "mqtt",
            f"Agent('{server.url}/join#{'t' * 43}', 'uniform', mqtt='mqtt://127.0.0.1:{server.port}').run()",
        ),
    ]:
        failed = alone.run(f"from ripplecut.client import *; {code}")
        assert (
            failed.stderr.endswith(f'pip install "./client[{extra}]"\n')
            and extra in CLIENT["optional-dependencies"]
        )


@pytest.mark.parametrize("order", [1, -1], ids=["the client last", "the whole last"])
def test_one_installed_after_the_other(wheels, tmp_path, order):
    both = Environment(tmp_path)
    for wheel in wheels[::order]:
        both.install("--no-deps", wheel)
    done = both.run("import ripplecut.server, ripplecut.client as c; print(c.__version__)")
    assert (done.stderr, done.stdout) == ("", f"{__version__}\n")
    pip("--python", both.python, "uninstall", "--yes", "ripplecut-client")
    assert "pip uninstall ripplecut, and install it again" in both.run("import ripplecut.server").stderr


def test_two_different_clients_in_one_environment_are_reported(wheels, tmp_path):
    other = shutil.copytree(ROOT / "client", tmp_path / "other", ignore=shutil.ignore_patterns("__pycache__"))
    with (other / "ripplecut/client/errors.py").open("a") as file:
        file.write("# A later commit of the same version.\n")
    pip("wheel", "--no-index", "--no-deps", "--no-build-isolation", "-w", tmp_path, other)
    both = Environment(tmp_path / "environment")
    both.install("--no-deps", wheels[0], tmp_path / wheels[1].name)
    assert "pip uninstall ripplecut ripplecut-client" in both.run("import ripplecut.client").stderr
