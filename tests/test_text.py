"""The catalogue of texts: nothing missing, nothing unused, and all that a released study file may set."""

import re
from collections import Counter
from pathlib import Path

from ripplecut import client
from ripplecut.server import text
from ripplecut.server.studies import checks, words
from tests.studies.lab import source

SERVER = Path(text.__file__).parents[1]
CLIENT = Path(client.__file__).parent
SCRIPTS = "".join(file.read_text(encoding="utf-8") for file in SERVER.glob("web/static/**/*.js"))
PYTHON = "".join(file.read_text(encoding="utf-8") for root in (SERVER, CLIENT) for file in root.rglob("*.py"))
WORDS = {*re.findall(r"[\w-]+", SCRIPTS), *re.findall(r'"([\w-]+)"', PYTHON)}
RELEASED = Path(__file__).parent / "released" / "second" / "text_keys.txt"


def blanks(entry):
    return set(re.findall(r"\{(\w+)\}", str(entry))) | ({"count"} if isinstance(entry, dict) else set())


def built(template, keys):
    """The keys that `gain.${kind}` can make, from words that the source has."""
    pattern = re.compile("(.+)".join(map(re.escape, re.split(r"\$?\{.*?\}", template))))
    found = filter(None, map(pattern.fullmatch, keys))
    return {each[0] for each in found if set(re.findall(r"[\w-]+", " ".join(each.groups()))) <= WORDS}


def unused(keys, code, templates):
    named = set(re.findall(r'"([\w.-]+)"', code))
    named = named.union(*(built(each, keys) for each in templates if not each.startswith("$")))
    # `${key}.help` counts only after something that is named.
    endings = {"", *(each.partition("}")[2] for each in templates if each.startswith("$"))}
    return sorted(keys - {name + ending for name in named for ending in endings})


def test_no_key_stands_twice():
    counts = Counter(key for name in text.areas() for key in text.area(name))
    assert [key for key, count in counts.items() if count > 1] == []


def test_the_pages_have_the_texts_that_they_use_and_no_others():
    keys = text.catalogue().keys()
    assert set(re.findall(r'\bt\(\s*"([^"]+)"', SCRIPTS)) - keys == set()
    asked = re.findall(r"\bt\(`([^`]+)`", SCRIPTS)
    assert [each for each in asked if not built(each, keys)] == []
    templates = asked + re.findall(r"`(\w+\.[\w.]*\$[^`]+)`", SCRIPTS)
    # A study's variants take the place of the text that is named like the rest of their key.
    variants = {key for key in keys if re.sub(r"^(neutral|burden)\.", "", key) in keys - {key}}
    assert unused(keys - variants, SCRIPTS, templates) == []


def test_the_terminal_asks_only_for_texts_that_there_are():
    keys = text.area("result").keys() | text.area("trade").keys()
    files = (file.read_text(encoding="utf-8") for file in SERVER.rglob("*.py"))
    code = "".join(each for each in files if "text import t\n" in each)
    groups = "|".join({key.partition(".")[0] for key in keys})
    asked = re.findall(rf'"((?:{groups})\.(?:[\w.-]|{{.*?}})+)"', code)
    assert len(asked) > 50
    assert [each for each in asked if not built(each, keys)] == []


def test_a_study_file_may_set_every_text_that_the_second_release_let_it():
    seen, elsewhere = (
        {key: set(names) for key, *names in map(str.split, part.splitlines()[1:])}
        for part in RELEASED.read_text(encoding="utf-8").split("\n#")
    )
    texts = {
        key: {"one": "x", "other": "y"} if "count" in names else "z"
        for key, names in (seen | elsewhere).items()
    }
    filled = {key: "".join(f"{{{name}}}" for name in names) for key, names in (seen | elsewhere).items()}
    for given in (texts, filled):
        assert words.own(checks.check(source(version=2, texts=given))) == given
    # What is in the catalogue is used, by the test above.
    current = text.catalogue()
    assert [key for key, names in seen.items() if key not in current or names - blanks(current[key])] == []
