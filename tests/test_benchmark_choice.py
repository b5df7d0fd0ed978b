"""The load benchmark runs what it is asked for, or fails."""

import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.load import chosen

OTREE = ("otree", "sqlite")


@pytest.mark.parametrize(
    ("words", "runs"),
    [
        ("speed otree", [("speed", "sqlite"), ("speed", "postgresql"), OTREE]),
        ("otree postgresql speed", [("speed", "postgresql"), OTREE]),
        ("crowd speed sqlite", [("speed", "sqlite"), ("crowd", "sqlite")]),
        ("failover", [("failover", "postgresql")]),
    ],
)
def test_words_choose_scenarios_and_databases(words, runs):
    assert chosen(words.split()) == runs


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("sped", "unknown: sped"),
        ("speed failover sqlite", "failover cannot be run"),
        ("otree --otree /nowhere", "oTree is not installed"),
    ],
)
def test_what_cannot_run_is_a_failure(words, cause):
    command = [sys.executable, "-m", "benchmarks.load", *words.split()]
    done = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert done.returncode != 0
    assert cause in done.stdout + done.stderr
