"""The worked examples in the source's docstrings run as they stand."""

import doctest
from importlib import import_module
from pathlib import Path

import pytest

from ripplecut.server.division import protocols
from ripplecut.server.division.bisection import SOURCE
from ripplecut.server.division.house_rules import RULES

ROOT = Path(__file__).parents[1]
MODULES = [
    ".".join(path.relative_to(ROOT / root).with_suffix("").parts).removesuffix(".__init__")
    for root in ("client", "server")
    for path in sorted((ROOT / root / "ripplecut").rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name):
    failed, tried = doctest.testmod(import_module(name))
    assert tried and not failed


def test_every_rule_has_one():
    assert {rule.__module__ for rule in RULES.values()} <= set(MODULES)


def test_every_protocol_of_the_paper_has_one():
    published = [each for each in map(protocols.find, protocols.NAMES) if each.citation.startswith(SOURCE)]
    assert published and {each.run.__module__ for each in published} <= set(MODULES)
