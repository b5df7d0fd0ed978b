"""`ripplecut solve`."""

from collections.abc import Sequence
from pathlib import Path
from time import monotonic
from typing import Annotated, Any

import typer
from pydantic import ValidationError

from ripplecut.client.files import Problem

from ...division import protocols
from ...division.protocol import Protocol
from ...errors import Refusal
from ...rules import local
from ...rules.settings import Settings, describe
from ..common import err, fail, out
from ..options.file_options import Reader, file_options
from ..options.places import BaselineOption, BreaksOption, read_baseline, read_breaks
from ..render.comparison import show_comparison
from ..render.drawing import draw
from ..render.picture import show_result
from ..render.terminal import counted, print_json, say, working

_LOG_EVERY = 10.0
"""Seconds between lines of progress, where there is no terminal for a spinner."""


@file_options
def solve(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Valuations: CSV, TSV, xlsx, JSON or TOML.")],
    protocol: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="envy-free by default. Repeat it, or use commas, to compare."),
    ] = None,
    precision: Annotated[
        float | None, typer.Option(metavar="X", help="The gap to allow in the promise.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the result object, or a list of them.")
    ] = False,
    transcript: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the transcript.")] = None,
    svg: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the densities and shares.")] = None,
    audit: Annotated[bool, typer.Option(help="Whether every seat values every share at the end.")] = True,
    query_budget: Annotated[
        int | None, typer.Option(metavar="N", help="The most questions to a seat.")
    ] = None,
    symmetric: Annotated[bool, typer.Option("--symmetric", help="For cut-and-choose: both cut.")] = False,
    breaks: BreaksOption = None,
    baseline: BaselineOption = None,
    *,
    read: Reader,
) -> None:
    """Divide a cake among the people in a file of valuations, with no server."""
    chosen = _protocols(protocol)
    transcripts = _transcript_paths(transcript, chosen) if transcript else []
    _check_outputs(file, [*transcripts, *([svg] if svg else [])])
    problem = read(file)
    if len(problem.valuations) < 2:
        fail(f"{file}: only {next(iter(problem.valuations))} has values, and it takes two people to divide")
    options = {
        "query_budget": query_budget,
        "symmetric": symmetric or None,
        "breaks": read_breaks(problem.cake, breaks) or None,
        "baseline": read_baseline(problem.cake, baseline),
    }
    solved = [_play(each, problem) for each in _settings(problem, chosen, precision, audit, options)]
    results = [each.result for each in solved]
    for path, each in zip(transcripts, solved, strict=False):
        _save(path, "".join(line.rstrip("\n") + "\n" for line in each.lines))
    if svg:
        _save(svg, draw(problem, results))
    if as_json:
        print_json(results if len(results) > 1 else results[0])
    elif len(results) > 1:
        show_comparison(out, results, problem.cake, problem.title)
    else:
        show_result(out, results[0], problem.cake, problem.title)


def _protocols(entries: Sequence[str] | None) -> list[Protocol]:
    names = (name.strip().lower() for entry in entries or [protocols.DEFAULT] for name in entry.split(","))
    try:
        return [protocols.find(name) for name in dict.fromkeys(names)]
    except Refusal as refusal:
        fail(f"--protocol: {refusal}")


def _settings(
    problem: Problem,
    chosen: Sequence[Protocol],
    precision: float | None,
    audit: bool,
    options: dict[str, Any],
) -> list[Settings]:
    """Each protocol gets the options that it reads. All are checked before any is run."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        if not any(name in protocol.options for protocol in chosen):
            users = (each for each in protocols.NAMES if name in protocols.find(each).options)
            fail(f"{_flag(name)} is only for --protocol {' or '.join(users)}")
    if "baseline" not in given and any("baseline" in protocol.options for protocol in chosen):
        example = f"{next(iter(problem.valuations))}={problem.cake.point(0)}..{problem.cake.point(0.5)}"
        fail(f'say who has what now, with an option like --baseline "{example}" for each piece')
    seats = [{"name": name} for name in problem.valuations]
    shared = {
        "title": problem.title,
        "cake": problem.cake,
        "seats": seats,
        "precision": precision,
        "audit": audit,
    }
    try:
        return [
            Settings.model_validate(
                shared
                | {"protocol": each.name}
                | {name: given[name] for name in each.options if name in given}
            )
            for each in chosen
        ]
    except ValidationError as error:
        field, message = describe(error)
        fail(message if field == "seats" else f"{_flag(field)}: {message}")


def _flag(field: str) -> str:
    return "--break" if field == "breaks" else f"--{field.replace('_', '-')}"


def _play(settings: Settings, problem: Problem) -> local.Solved:
    logged = monotonic()
    with working(settings.protocol) as tell:

        def progress(rounds: int, queries: int) -> None:
            nonlocal logged
            news = f"{settings.protocol}: {counted(queries, 'question')} in {counted(rounds, 'round')} so far"
            if err.is_terminal:
                tell(news)
            elif monotonic() > logged + _LOG_EVERY:
                logged = monotonic()
                say(err, news)

        return local.solve(settings, list(problem.valuations.values()), progress)


def _transcript_paths(path: Path, chosen: Sequence[Protocol]) -> list[Path]:
    if len(chosen) == 1:
        return [path]
    return [path.parent / f"{path.stem}.{protocol.name}{path.suffix}" for protocol in chosen]


def _check_outputs(source: Path, paths: Sequence[Path]) -> None:
    """Find out now, and not after the work, that something cannot be saved."""
    for k, path in enumerate(paths):
        try:
            if path.is_dir() or not path.parent.is_dir():
                fail(
                    f"cannot write {path}: {'it is a folder' if path.is_dir() else 'there is no such folder'}"
                )
            if path.exists() and source.exists() and path.samefile(source):
                fail(f"writing {path} would overwrite the valuations; choose another name")
            if path.resolve() in map(Path.resolve, paths[:k]):
                fail(f"the transcript and the picture cannot both be saved as {path}")
        except OSError as error:
            fail(f"cannot write {path}: {error.strerror}")


def _save(path: Path, text: str) -> None:
    try:
        path.write_bytes(text.encode())
    except OSError as error:
        fail(f"cannot write {path}: {error.strerror}")
    say(err, f"Saved {path}", whole=True)
