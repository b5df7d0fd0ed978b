"""What the reading route says of a file. This runs in the reader's process."""

from typing import Any

from pydantic import BaseModel, Field

from ripplecut.client import files
from ripplecut.client.files.options import Doubt
from ripplecut.client.files.reading import NoCells

from ..display.sheet import Picture, picture
from ..sessions import limits
from .errors import ErrorBody


class Upload(files.Options):
    name: str = ""
    """The file's name, whose ending tells JSON and TOML from CSV."""


class Choice(BaseModel):
    label: str
    options: dict[str, str | bool | list[str]]
    """Send the file again with these as well. Lists add to those already given."""


class Question(BaseModel):
    question: str
    choices: list[Choice]


class Person(BaseModel):
    name: str
    values: list[float] | None
    """One for each of the file's cells, or with posts for each place, adding up to 1."""
    cannot: list[int]
    entitlement: float | None
    spec: dict[str, Any]


class Report(BaseModel):
    title: str
    summary: str
    notes: list[str]
    doubts: list[Question]
    cake: dict[str, Any]
    cells: int | None
    people: list[Person]
    posts: list[str]
    rules: list[dict[str, Any]]
    sheet: Picture | None


class Unreadable(ErrorBody):
    doubts: list[Question] = Field(default_factory=list)
    sheet: Picture | None = None


def report(data: bytes, upload: Upload) -> tuple[int, str]:
    """The status and body of the reply."""
    try:
        return 200, _describe(_read(data, upload)).model_dump_json()
    except files.FileError as error:
        doubts = list(map(_question, error.doubts))
        return 422, Unreadable(
            code="bad_request", message=str(error), field="body", doubts=doubts, sheet=picture(error.sheet)
        ).model_dump_json()


def _read(data: bytes, upload: Upload) -> files.Problem:
    try:
        return files.parse(data, upload.name, upload, max_unpacked=limits.UNPACKED_FILE_BYTES)
    except NoCells:
        return _read(data, upload.model_copy(update={"whole_cells": False}))


def _describe(problem: files.Problem) -> Report:
    count = (problem.cells or 0) * (len(problem.posts) or 1)
    people = [
        Person(
            name=name,
            values=[valuation.eval(k / count, (k + 1) / count) for k in range(count)]
            if count and problem.cake.cells
            else None,
            cannot=sorted(problem.cannot.get(name, ())),
            entitlement=problem.entitlements.get(name),
            spec=problem.specs[name],
        )
        for name, valuation in problem.valuations.items()
    ]
    doubted = set(map(str, problem.doubts))
    return Report(
        title=problem.title,
        summary=problem.summary,
        notes=[note for note in problem.notes if note not in doubted],
        doubts=[_question(doubt) for doubt in problem.doubts],
        cake=problem.cake.model_dump(exclude_none=True),
        cells=problem.cells,
        people=people,
        posts=list(problem.posts),
        rules=list(problem.rules),
        sheet=picture(problem.sheet),
    )


def _question(doubt: Doubt) -> Question:
    choices = [Choice(label=label, options=options) for label, options in doubt.choices]
    return Question(question=doubt.question.rstrip(";:"), choices=choices)
