"""The commands in the README and the guides, run as they stand there, in a folder with the examples."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import httpx
import psutil
import pytest

from tests.support.servers import clean_environment, free_port, installed

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs/guides").glob("*.md"))]
# The first two would run this test again, and test_package.py installs with pip.
LEFT_OUT = ("make quick", "make test", "pip ")
COMMANDS = {
    shlex.join(shlex.split(line, comments=True))
    for page in PAGES
    for block in re.findall(r"```sh\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    for line in block.splitlines()
    if not line.startswith(LEFT_OUT)
}
SERVERS = {command for command in COMMANDS if "serve" in command.split()}

PRINTED = {
    "make demo": ("MLRP order", "Sat 5 to", "Verified"),
    "team-nights": ("Weekends did not come out even", "Primary", "Goran"),
    "cottage-weeks": ("Nobody gets Sat 15 to Sat 22 May", "Costa is promised"),
    "strip-of-land": ("Orchard", "600 m"),
}
"""By a part of its line, what each command that ends by itself must print."""


def start(command, folder, **variables):
    """In this environment, not the one that `make` would build, and on a terminal with only ASCII."""
    program, *arguments = shlex.split(command)
    if program == "make":
        built = ["--assume-old", f"{sys.prefix}/.runtime", f"VENV={sys.prefix}"]
        line = [installed("make"), "--file", ROOT / "Makefile", *built]
    else:
        line = [shutil.which(program, path=Path(sys.executable).parent)]
    shutil.copytree(ROOT / "examples", folder / "examples")
    environment = clean_environment(PYTHONIOENCODING="ascii", TMPDIR=str(folder), **variables)
    environment |= {"MAKEFLAGS": "", "ARGS": ""}  # or those of `make test ARGS=…` would be passed on
    pipes = dict.fromkeys(("stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*line, *arguments], cwd=folder, env=environment, text=True, **pipes)


@pytest.mark.parametrize("command", sorted(COMMANDS - SERVERS))
def test_a_command_prints_its_result_and_leaves_only_the_files_that_it_names(command, tmp_path):
    [expected] = [words for part, words in PRINTED.items() if part in command]
    with start(command, tmp_path, RIPPLECUT_ADMIN_KEY="meant for another server") as process:
        printed, errors = process.communicate()
    assert process.returncode == 0, errors
    assert all(line.startswith(("note: ", "Saved ")) for line in errors.splitlines()), errors
    assert [words for words in expected if words not in " ".join(printed.split())] == []
    assert {each.name for each in tmp_path.iterdir()} == {"examples", *re.findall(r"--csv (\S+)", command)}


@pytest.mark.parametrize("command", sorted(SERVERS))
def test_a_server_starts_and_lets_its_host_create(command, tmp_path):
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    # On loopback, so that --share opens nothing to the network.
    with start(command, tmp_path, RIPPLECUT_HOST="127.0.0.1", RIPPLECUT_PORT=str(port)) as process:
        try:
            assert any(url in line for line in process.stderr)
            headers = {}
            if "--share" in command:
                link = next(line for line in process.stdout if f"{url}/#key=" in line)
                headers["Authorization"] = f"Bearer {link.strip().partition('=')[2]}"
            with httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=60) as host:
                assert host.get("/").is_success
                assert host.post("/api/v1/groups", json={"seats": [{"name": "A"}, {"name": "B"}]}).is_success
        finally:
            for each in psutil.Process(process.pid).children(recursive=True):
                each.kill()
            process.kill()
