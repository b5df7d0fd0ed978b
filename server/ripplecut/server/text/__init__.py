"""The catalogue of texts that the pages, the terminal and studies share.

Each language is a folder here, with a TOML file for each area, laid out like the `[texts]` of a study file.
`{name}` is a blank, and a table holds the plural forms of a text's `{count}`.
Keys are unique across the files.
"""

import tomllib
from functools import cache
from pathlib import Path

Text = str | dict[str, str]
"""A sentence, or one for each plural form of its `{count}`."""

_HERE = Path(__file__).parent


def languages() -> list[str]:
    return sorted({file.parent.name for file in _HERE.glob("*/*.toml")})


@cache
def area(name: str, language: str = "en") -> dict[str, Text]:
    return tomllib.loads((_HERE / language / f"{name}.toml").read_text(encoding="utf-8"))


def areas(language: str = "en") -> list[str]:
    return sorted(file.stem for file in (_HERE / language).glob("*.toml"))


def catalogue(language: str = "en") -> dict[str, Text]:
    return {key: text for name in areas(language) for key, text in area(name, language).items()}


def t(key: str, /, **blanks: object) -> str:
    """The English of a result or a trade, with its blanks filled in. `count` also picks the plural form."""
    text = area("result").get(key) or area("trade")[key]
    if isinstance(text, dict):
        text = text["one" if blanks["count"] == 1 else "other"]
    return text.format_map(blanks)
