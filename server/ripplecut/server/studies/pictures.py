"""The pictures in a study's texts. They are stored with it, since the pages load nothing from elsewhere."""

import re
from pathlib import PurePosixPath

from sqlalchemy import Connection, insert, select

from ..errors import Refusal
from ..store.study_tables import pictures
from . import prose, storage
from .design import Design

MAX_BYTES = 700_000
"""A picture in a study."""

# By suffix: the media type, and how such a file begins.
_KINDS = {
    ".png": ("image/png", rb"\x89PNG\r\n"),
    ".jpg": ("image/jpeg", rb"\xff\xd8\xff"),
    ".jpeg": ("image/jpeg", rb"\xff\xd8\xff"),
    ".gif": ("image/gif", rb"GIF8[79]a"),
    ".webp": ("image/webp", rb"RIFF....WEBP"),
    ".svg": ("image/svg+xml", rb".{0,4096}?<svg[\s>]"),
}
_RELATIVE = re.compile(r"(\./)?(\w[\w .,()+-]*/)*\w[\w .,()+-]*")


def named(design: Design) -> list[str]:
    return sorted({name for text in design.markdown.values() for name in prose.pictures(prose.tree(text))})


def check_name(name: str) -> None:
    if len(name) > 200 or not _RELATIVE.fullmatch(name):
        raise ValueError(
            f"pictures must be files in or below the study file's folder, and {name[:60]!r} is not"
        )
    if _suffix(name) not in _KINDS:
        raise ValueError(f"the picture {name[:60]!r} must end in one of {', '.join(_KINDS)}")


def check_content(name: str, data: bytes) -> None:
    if len(data) > MAX_BYTES:
        raise Refusal(name, f"has more than {MAX_BYTES // 1000} kB: make the picture smaller")
    if not re.match(_KINDS[_suffix(name)][1], data, re.DOTALL):
        raise Refusal(name, f"is not a {_suffix(name)} picture")


def missing(connection: Connection, id: str, design: Design) -> set[str]:
    """The pictures that are still to come. Until they have, nobody can join."""
    if not (wanted := set(named(design))):
        return wanted
    return wanted - set(connection.scalars(select(pictures.c.name).where(pictures.c.study_id == id)))


def add(study: storage.Locked, name: str, data: bytes) -> None:
    """An open study never changes, so a picture can be sent again but not replaced."""
    if name not in named(study.design):
        raise Refusal("name", "the study file shows no such picture")
    check_content(name, data)
    if name in missing(study.connection, study.id, study.design):
        study.connection.execute(insert(pictures), {"study_id": study.id, "name": name, "data": data})
    elif read(study.connection, study.id, name)[0] != data:
        raise Refusal("name", "the study already has another picture of this name")


def read(connection: Connection, id: str, name: str) -> tuple[bytes, str]:
    """A picture and its media type."""
    _, design = storage.study(connection, id)
    if name not in named(design) or not (
        found := storage.rows(connection, pictures, id, pictures.c.name == name)
    ):
        raise storage.Unknown("there is no such picture")
    return bytes(found[0]["data"]), _KINDS[_suffix(name)][0]


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()
