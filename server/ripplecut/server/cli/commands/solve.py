"""`ripplecut solve`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from time import monotonic
from typing import Annotated, Any

import typer
from pydantic import ValidationError

from ripplecut.client.files import FileValuations

from ...display.drawing import draw
from ...display.figures import counted
from ...display.places import Places
from ...display.terms import Terms
from ...division import protocols
from ...division.protocol import Protocol
from ...errors import ProtocolError, Refusal
from ...logic import local
from ...logic.faults import describe
from ...logic.settings import Settings
from ..common import err, fail, out
from ..options.file_cells import barred, read_problem
from ..options.file_options import Reader, file_options
from ..options.house_rules import HouseRules, house_options
from ..options.places import BaselineOption, BreaksOption, read_baseline, read_breaks
from ..options.rules import Rules, advice_on_cells, as_settings, flag, given, rule_options
from ..render.comparison import show_comparison
from ..render.picture import show_result
from ..render.schedule import as_csv
from ..render.terminal import print_json, say, working

_FOR_LIVE_SESSIONS = ("negotiate", "host_decides", "unanswered")
_LOG_EVERY = 10.0
"""Seconds between lines of progress, where there is no terminal for a spinner."""


@file_options
@rule_options
@house_options
def solve(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Valuations: a sheet, JSON or TOML.")],
    protocol: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="envy-free, or one-round with cells. Name several to compare."),
    ] = None,
    precision: Annotated[
        float | None, typer.Option(metavar="X", help="The gap to allow in the promise.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the result object, or a list of them.")
    ] = False,
    transcript: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the transcript.")] = None,
    svg: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the densities and shares.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Save a row for each place.")] = None,
    audit: Annotated[bool, typer.Option(help="Whether every seat values every share at the end.")] = True,
    query_budget: Annotated[
        int | None, typer.Option(metavar="N", help="The most questions to a seat.")
    ] = None,
    symmetric: Annotated[bool, typer.Option("--symmetric", help="For cut-and-choose: both cut.")] = False,
    breaks: BreaksOption = None,
    baseline: BaselineOption = None,
    *,
    rules: Rules,
    house: HouseRules,
    read: Reader,
) -> None:
    """Divide a cake among the people in a file of valuations, with no server."""
    chosen = _protocols(protocol or [protocols.DEFAULT])
    transcripts = _transcript_paths(transcript, chosen) if transcript else []
    _check_outputs([file, Path(house.file.origin)], [*transcripts, *filter(None, (svg, csv))])
    rules = house.under(rules, has_own_cells=True)
    problem = house.in_unit(read_problem(read, file, rules))
    if csv and (not problem.cake.cells or len(chosen) > 1):
        fail("--csv is for whole cells and one protocol")
    if problem.cake.cells and not protocol:
        chosen = _protocols([protocols.DEFAULT_FOR_CELLS])
    if len(problem.valuations) < 2:
        fail(f"{file}: only {next(iter(problem.valuations))} has values, and it takes two people to divide")
    options = rules.options() | given(
        {
            "query_budget": query_budget,
            "symmetric": symmetric or None,
            "breaks": read_breaks(problem.cake, breaks, problem.labels) or None,
            "baseline": read_baseline(problem.cake, baseline, problem.labels),
        }
    )
    shared, stated = house.added_to(problem, list(problem.valuations))
    shared = {key: value for key, value in shared.items() if key not in _FOR_LIVE_SESSIONS}
    problem = replace(problem, title=shared.get("title", problem.title))
    shared |= rules.settings() | {
        "title": problem.title,
        "cake": problem.cake,
        "seats": rules.seats(list(problem.valuations), problem.entitlements),
        "precision": precision,
        "audit": audit,
    }
    settings = _settings(problem, chosen, shared, options, partial(house.origin, stated=stated))
    if places := settings[0].places:
        cannot = {name: barred(problem, name, places) for name in problem.cannot}
        problem = replace(problem, cannot=cannot, posts=tuple(shared.get("posts", ())))
    solved, terms = [_play(each, problem) for each in settings], Terms.of(settings[0].public())
    results = [each.result for each in solved]
    for path, each in zip(transcripts, solved, strict=False):
        _save(path, each.transcript)
    if svg:
        _save(svg, draw(problem, results, terms).encode())
    if csv:
        _save(csv, as_csv(results[0], Places(problem.cake, terms.posts)))
    if as_json:
        print_json(results if len(results) > 1 else results[0])
    elif len(results) > 1:
        show_comparison(out, results, problem.cake, problem.title, terms)
    else:
        show_result(out, results[0], problem.cake, problem.title, terms)
    if problem.cells and not problem.cake.cells:
        say(
            err,
            f"note: cuts may fall inside the file's {problem.cells} cells; --whole-cells keeps them whole",
        )


def _protocols(entries: Sequence[str]) -> list[Protocol]:
    names = (name.strip().lower() for entry in entries for name in entry.split(","))
    try:
        return [protocols.find(name) for name in dict.fromkeys(names)]
    except Refusal as refusal:
        fail(f"--protocol: {refusal}")


def _settings(
    problem: FileValuations,
    chosen: Sequence[Protocol],
    shared: dict[str, Any],
    options: dict[str, Any],
    origin: Callable[[str], str | None],
) -> list[Settings]:
    """Each protocol gets the options that it reads. All are checked before any is run."""
    for name in options:
        if not any(name in protocol.options for protocol in chosen):
            users = [each for each in protocols.names() if name in protocols.find(each).options]
            fault = f"is only for --protocol {' or '.join(users)}" if users else "is no protocol's option"
            fail(f"{flag(name)} {fault}")
    if "baseline" not in options and any("baseline" in protocol.options for protocol in chosen):
        example = f"{next(iter(problem.valuations))}={problem.cake.point(0)}..{problem.cake.point(0.5)}"
        fail(f'say who has what now, with an option like --baseline "{example}" for each piece')
    try:
        return [
            Settings.model_validate(
                shared
                | {"protocol": each.name}
                | as_settings({name: options[name] for name in each.options if name in options})
            )
            for each in chosen
        ]
    except ValidationError as error:
        field, message = describe(error)
        advice = "" if problem.cake.cells else advice_on_cells(field)
        if field.endswith(".entitlement") and problem.entitlements:
            fail(f"the file's entitlements: {message}{advice}, or --leave-out their heading")
        fail(message if field == "seats" else f"{origin(field) or flag(field)}: {message}{advice}")


def _play(settings: Settings, problem: FileValuations) -> local.Solved:
    logged = monotonic()
    with working(settings.protocol) as tell:

        def progress(rounds: int, queries: int) -> None:
            nonlocal logged
            news = f"{settings.protocol}: {counted(queries, 'question')} in {counted(rounds, 'round')} so far"
            if problem.cake.cells:
                news = f"{settings.protocol}: searching for the best division"
            if err.is_terminal:
                tell(news)
            elif monotonic() > logged + _LOG_EVERY:
                logged = monotonic()
                say(err, news)

        cannot = [problem.cannot.get(name, frozenset()) for name in problem.valuations]
        try:
            return local.solve(settings, list(problem.valuations.values()), progress, cannot)
        except ProtocolError as error:
            fail(f"the protocol {settings.protocol} made no division: {error}", 1)


def _transcript_paths(path: Path, chosen: Sequence[Protocol]) -> list[Path]:
    if len(chosen) == 1:
        return [path]
    return [path.parent / f"{path.stem}.{protocol.name}{path.suffix}" for protocol in chosen]


def _check_outputs(sources: Sequence[Path], paths: Sequence[Path]) -> None:
    """Find out now, and not after the work, that something cannot be saved."""
    for k, path in enumerate(paths):
        try:
            if path.is_dir() or not path.parent.is_dir():
                fail(
                    f"cannot write {path}: {'it is a folder' if path.is_dir() else 'there is no such folder'}"
                )
            if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
                fail(f"writing {path} would overwrite the valuations or the rules; choose another name")
            if path.resolve() in map(Path.resolve, paths[:k]):
                fail(f"two files cannot both be saved as {path}")
        except OSError as error:
            fail(f"cannot write {path}: {error.strerror}")


def _save(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        fail(f"cannot write {path}: {error.strerror}")
    say(err, f"Saved {path}", whole=True)
