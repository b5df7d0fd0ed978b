"""A study's data as tidy CSV files and transcripts. It streams, from one snapshot of the database."""

import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import IO, cast

from sqlalchemy import Connection

from ...store import Database
from .. import pictures
from . import codebook, offers, people, play
from .cells import table
from .snapshot import Snapshot

__all__ = ["archive", "write"]

_CHUNK_BYTES = 1 << 16


def write(database: Database, id: str, folder: Path) -> None:
    with database.reading() as connection:
        for name, parts in _files(connection, id):
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("wb") as file:
                file.writelines(parts)


def archive(database: Database, id: str) -> Iterator[bytes]:
    """The same files as a zip archive."""
    pipe = _Pipe()
    with database.reading() as connection, zipfile.ZipFile(cast(IO[bytes], pipe), "w") as zipped:
        for name, parts in _files(connection, id):
            entry = zipfile.ZipInfo(name, datetime.now().timetuple()[:6])
            entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
            with zipped.open(entry, "w", force_zip64=name == "queries.csv") as file:
                for part in parts:
                    file.write(part)
                    if len(pipe) >= _CHUNK_BYTES:
                        yield pipe.drain()
    yield pipe.drain()


def _files(connection: Connection, id: str) -> Iterator[tuple[str, Iterable[bytes]]]:
    snapshot = Snapshot(connection, id)
    for name, parts in _texts(snapshot):
        yield name, (part.encode() for part in parts)
    # They lie where study.toml looks for them, so that the export can be started again.
    stored = set(pictures.named(snapshot.design)) - pictures.missing(connection, id, snapshot.design)
    for path, name in {name.removeprefix("./"): name for name in sorted(stored)}.items():
        yield path, [pictures.read(connection, id, name)[0]]


def _texts(snapshot: Snapshot) -> Iterator[tuple[str, Iterable[str]]]:
    tables = {
        "participants": people.participants,
        "sessions": play.sessions,
        "queries": play.queries,
        "allocations": play.allocations,
        "offers": offers.offers,
        "bargaining": offers.bargaining,
        "quiz": people.quiz,
        "questionnaire": people.questionnaire,
        "payments": people.payments,
    }
    for name, rows in tables.items():
        yield f"{name}.csv", table(list(codebook.COLUMNS[name]), rows(snapshot))
    yield "codebook.csv", table(["file", "column", "description"], codebook.rows(snapshot.design))
    yield "study.toml", [snapshot.study["source"]]
    for group in snapshot.groups(stored=True):
        yield play.transcript_name(group), (f"{line}\n" for line in snapshot.lines(group))


class _Pipe(bytearray):
    """A file that cannot seek, which makes `zipfile` write each byte once."""

    def write(self, data: bytes) -> int:
        self.extend(data)
        return len(data)

    def flush(self) -> None:
        pass

    def drain(self) -> bytes:
        data = bytes(self)
        self.clear()
        return data

    def __bool__(self) -> bool:
        return True
