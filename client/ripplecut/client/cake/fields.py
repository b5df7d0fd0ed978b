"""What each field of a cake may hold."""

import re
import unicodedata
from datetime import date, datetime
from difflib import get_close_matches
from functools import cache
from typing import Annotated
from zoneinfo import available_timezones

from pydantic import AfterValidator, BeforeValidator, Field

MAX_CELLS = 1000
MAX_LABELS = 5000
MAX_LABEL_LENGTH = 64
MAX_LABEL_TEXT = 100_000
MAX_UNIT_LENGTH = 32

_LARGEST = 1e15
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?(Z|[+-]\d\d:\d\d)?)?", re.ASCII)
_UNPRINTABLE = ("Cc", "Cs", "Zl", "Zp")
_OVERRIDES = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")


def is_plain(text: str) -> bool:
    """Is this free of characters that steer a terminal, reorder a line or cannot be encoded?"""
    return text.isprintable() or not any(
        c in _OVERRIDES or unicodedata.category(c) in _UNPRINTABLE for c in text
    )


def _plain(text: str) -> str:
    if not is_plain(text):
        raise ValueError("must not contain control characters")
    if not text.strip():
        raise ValueError("must not be blank")
    return text


def _bound(given: object) -> float | str:
    if isinstance(given, date):
        given = given.isoformat()
    if isinstance(given, str) and _ISO.fullmatch(given):
        if not 1000 <= datetime.fromisoformat(given).year <= 9000:
            raise ValueError("the year must lie between 1000 and 9000")
        return given.replace(" ", "T")
    if isinstance(given, bool) or not isinstance(given, int | float):
        raise ValueError("must be a number, or an ISO date or date-time such as 2027-07-05T18:00")
    if not abs(given) <= _LARGEST:
        raise ValueError(f"must be a finite number of at most {_LARGEST:g} in size")
    return given


@cache
def _zones() -> frozenset[str]:
    # `localtime` is whatever zone the machine is in, so it would read differently on the next.
    return frozenset(available_timezones()) - {"localtime"}


def _zone(name: str) -> str:
    if name in _zones():
        return name
    city = "/" + name.casefold().replace(" ", "_").rpartition("/")[2]
    near = sorted(zone for zone in _zones() if f"/{zone}".casefold().endswith(city))
    example = (near or get_close_matches(name, _zones(), 1) or ["Europe/London"])[0]
    raise ValueError(f"{name!r} is not the name of a time zone; write it like {example!r}")


Bound = Annotated[int | float | str, BeforeValidator(_bound)]
Unit = Annotated[str, Field(strict=True, max_length=MAX_UNIT_LENGTH), AfterValidator(_plain)]
Label = Annotated[str, Field(strict=True, max_length=MAX_LABEL_LENGTH), AfterValidator(_plain)]
Zone = Annotated[str, Field(strict=True, max_length=MAX_LABEL_LENGTH), AfterValidator(_zone)]
Slots = Annotated[tuple[tuple[Bound, Bound], ...], Field(min_length=2, max_length=MAX_CELLS)]
