"""Writes the reference pages that the code knows: `make docs`. A test fails while they are stale.

The words come from help texts, descriptions and docstrings, so mend a description there, not here.
"""

import ast
import inspect
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import typer
from fastapi import FastAPI
from pydantic import BaseModel

from ripplecut import client, server
from ripplecut.client.cake import Cake
from ripplecut.server import cli
from ripplecut.server.api import add_api
from ripplecut.server.api.replans import ReplanRequest
from ripplecut.server.division import house_rules, protocols
from ripplecut.server.division.certificate import fields
from ripplecut.server.division.result import Result
from ripplecut.server.logic import events, negotiation
from ripplecut.server.logic.settings import BotSettings, SeatSettings, Settings
from ripplecut.server.store import mail_tables, study_tables, tables
from ripplecut.server.studies import design
from ripplecut.server.studies.export import codebook

FOLDER = Path(__file__).parent / "reference/generated"
NOTICE = "<!-- Written by `make docs` from the code. Edit the code, not this page. -->"

# The modules whose constants are limits. Each number there that has a docstring is listed.
LIMITS = {
    "A session": "server.logic.settings server.division.cells.limits server.division.house_rules.rule "
    "server.division.house_rules.checks server.logic.polled server.logic.game",
    "Answering, trading and re-planning": "server.logic.asking server.logic.state server.logic.negotiation "
    "client.messages server.logic.replanning server.logic.replan_request server.sessions.replans",
    "The server": "server.sessions.limits server.transport.mqtt server.transport.broker",
    "Files": "client.files.reading server.studies.file server.studies.pictures",
}

Page = Iterator[str]
"""Its paragraphs, headings and tables. The docstring of its function is its title and its opening."""


def table(head: str, rows: Iterable[Sequence[object]]) -> str:
    """Every row ends in its description, which the code must have."""
    lines = [head.split(", "), ["---"] * len(head.split(", "))]
    for row in rows:
        if not row[-1]:
            raise ValueError(f"{row[0]} has no description in the code")
        lines.append([" ".join(str(cell).split()).replace("|", r"\|") for cell in row])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def code(names: Iterable[object]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def docstrings(owner: Any) -> dict[str, str]:
    """The strings that stand under the assignments of a module or a class, which Python itself drops."""
    module: Any = ast.parse(inspect.getsource(owner))
    found = {}
    for first, then in pairwise((module.body[0] if inspect.isclass(owner) else module).body):
        if isinstance(first, ast.Assign | ast.AnnAssign) and isinstance(then, ast.Expr):
            name = first.targets[0] if isinstance(first, ast.Assign) else first.target
            found[ast.unparse(name)] = getattr(then.value, "value", "")
    return found


def literal(value: object) -> str:
    """A default as JSON. One that only means "none" is left out."""
    if isinstance(value, BaseModel) or value in (None, "", [], (), {}):
        return ""
    return f"`{json.dumps(value, default=float)}`"


def choices(annotation: Any) -> Sequence[object]:
    if get_origin(annotation) is list:
        return choices(get_args(annotation)[0])
    return get_args(annotation) if get_origin(annotation) is Literal else ()


def keys(model: type[BaseModel], filled: BaseModel | None = None) -> str:
    """`filled` has the defaults, where they are not the fields' own."""
    rows = []
    for name, field in model.model_fields.items():
        default = getattr(filled, name) if filled else field.default
        words, allowed = field.description, choices(field.annotation)
        if words and not all(f"`{each}`" in words or each == default for each in allowed):
            words += f" Takes {code(allowed)}."
        rows.append(
            [f"`{field.alias or name}`", "required" if field.is_required() else literal(default), words]
        )
    return table("Key, Default, Meaning", rows)


def commands() -> Page:
    """Commands

    What `--help` says of each command. A flag that is named like a [setting](settings.md) means the same.
    [The command line](../../how-to/command-line.md) has examples.
    """
    root: Any = typer.main.get_command(cli.application())
    for name, command in root.commands.items():
        for part, each in getattr(command, "commands", {"": command}).items():
            yield from (f"## {name} {part}".strip(), inspect.cleandoc(each.help))
            records = (parameter.get_help_record(typer.Context(each)) for parameter in each.params)
            yield table("Argument, Meaning", ([f"`{usage}`", words] for usage, words in records))


def routes() -> Page:
    """Routes

    [The HTTP interface](../http.md) says which token a route takes. A running server has the bodies and the
    replies in `/openapi.json`.
    """
    app = FastAPI()
    add_api(app)
    by_tag: dict[str, list[list[str]]] = {}
    for path, methods in app.openapi()["paths"].items():
        for method, route in methods.items():
            query = code(each["name"] for each in route.get("parameters", ()) if each["in"] == "query")
            token = "yes" if "security" in route else ""
            row = [f"`{method.upper()} {path}`", token, query, route.get("description")]
            by_tag.setdefault(route["tags"][0], []).append(row)
    for tag, rows in by_tag.items():
        yield from (f"## {tag.capitalize()}", table("Route, Token, Query, What it does", rows))


def settings() -> Page:
    """Settings

    `POST /api/v1/sessions`, `create_session` and `solve` take these. An unknown field is refused, and so is
    one that the protocol cannot honour. Protocols have [options](protocols.md#options) too.
    """
    models: dict[str, type[BaseModel]] = {
        "A session": Settings,
        "A seat": SeatSettings,
        "A bot": BotSettings,
        "The cake": Cake,
        "A re-plan": ReplanRequest,
    }
    for title, model in models.items():
        yield from (f"## {title}", keys(model))


def rules() -> Page:
    """House rules

    The entries of the setting `rules`. A rule selects `seats` by name, and `cells` and `posts` by number from
    0. What is left out selects all, and any rule may have a `name`. [Whole
    cells](../../explanation/cells.md#house-rules) explains them, and a [rules file](../rules-file.md) writes
    them with dates.
    """
    rows, further = [], []
    for name, kind in house_rules.RULES.items():
        own = {key: field for key, field in kind.model_fields.items() if key not in ("rule", "name")}
        facts = "soft" if kind.soft else "hard", code(own), "yes" if kind.waivable else "no"
        rows.append([f"`{name}`", *facts, kind.__doc__])
        further += [
            [f"`{key}` of `{name}`", field.description]
            for key, field in own.items()
            if field.description and key not in ("cells", "posts")
        ]
    yield table("Rule, Kind, Keys, A trade may break it, Meaning", rows)
    yield table("Key, Meaning", further)


def protocol_list() -> Page:
    """Protocols

    [Protocols](../../explanation/protocols.md) says how they work, and which to choose.
    """
    found = [protocols.find(name) for name in protocols.NAMES]
    options = {name: option for each in found for name, option in each.options.items()}
    rows = []
    for each in found:
        seats = " to ".join(map(str, sorted({each.min_seats, each.max_seats})))
        facts = each.promise, seats, f"{each.default_precision:g}", code(each.options), each.assumptions
        rows.append([f"`{each.name}`", *facts, each.summary])
    yield table("Protocol, Promise, Seats, Precision, Options, Assumes, What it does", rows)
    yield "## Options"
    yield table(
        "Option, Default, Meaning",
        ([f"`{name}`", literal(option.default), option.description] for name, option in options.items()),
    )


def result() -> Page:
    """The result"""
    words = docstrings(Result)
    yield table("Field, Meaning", ([f"`{name}`", words.get(name)] for name in Result.__annotations__))
    yield "## The certificate"
    yield (
        "[The certificate](../../explanation/certificate.md) says why its claims hold. A seat's copy has its "
        "own row of `values`, and the fields that are marked. With whole cells or trading it also has "
        "`envious`. [Sealing](../http.md#sealing) hides more."
    )
    words = docstrings(fields.Verdict) | docstrings(fields.Properties) | docstrings(fields.Certificate)
    names = fields.Certificate.__annotations__
    yield table(
        "Field, Seats see it, Meaning",
        ([f"`{name}`", "yes" if name in fields.PUBLIC else "", words.get(name)] for name in names),
    )


def event_list() -> Page:
    """Events

    The lines of a [transcript](../transcript.md), after its header.
    """
    rows = (
        [f"`{tag}`", code(inspect.signature(kind).parameters), kind.__doc__]
        for kind, tag in events.TYPES.items()
    )
    yield table("Type, Fields, Meaning", rows)


def call(name: str, function: Callable[..., Any]) -> str:
    """As a caller writes it, without the annotations."""
    taken = inspect.signature(function).parameters.values()
    plain = [each.replace(annotation=each.empty) for each in taken if not each.name.startswith(("self", "_"))]
    return f"`{'await ' * inspect.iscoroutinefunction(function)}{name}{inspect.Signature(plain)}`"


def members(kind: type) -> Iterator[list[str]]:
    """Its public attributes and methods that have a docstring."""
    found = docstrings(kind)
    for name in dict.fromkeys([*found, *vars(kind)]):
        member = getattr(kind, name, None)
        words = (
            member.__doc__ if inspect.isroutine(member) or isinstance(member, property) else found.get(name)
        )
        if words and not name.startswith("_"):
            yield [call(name, member) if inspect.isroutine(member) else f"`{name}`", words]


def python() -> Page:
    """Python

    The public interface. [Write a bot](../../how-to/write-a-bot.md) and [Write a
    protocol](../../how-to/write-a-protocol.md) show it in use.
    """
    for package in (client, server):
        yield f"## {package.__name__}"
        for name in package.__all__:
            each = getattr(package, name)
            if inspect.isclass(each) and issubclass(each, Exception):
                base = next(kind.__name__ for kind in each.__mro__[1:] if not kind.__name__.startswith("_"))
                yield from (f"### {name}", f"A kind of `{base}`. {inspect.getdoc(each)}")
            elif inspect.isclass(each) or inspect.isfunction(each):
                yield from (f"### {name}", call(name, each), inspect.getdoc(each) or "")
                if inspect.isclass(each) and (rows := list(members(each))):
                    yield table("Member, Meaning", rows)


def study_file() -> Page:
    """The study file

    The keys of a study's TOML file, with the latest version's defaults. Plain keys go above the first table.
    [How studies work](../../explanation/studies.md) has the rest.
    """
    least = {"title": "t", "seed": 0, "consent": "c", "treatments": [{"name": "n"}]}
    study = design.Design.model_validate(least | {"version": design.VERSION})
    yield from ("## Top level", keys(design.Design, study.model_copy(update={"version": 1})))
    yield from ("## `[[treatments]]`", keys(design.Treatment, study.treatments[0]))
    parts: dict[str, type[BaseModel]] = {
        "[[phases]]": design.Phase,
        "[valuations]": design.Valuations,
        "[[quiz]]": design.QuizQuestion,
        "[[questionnaire]]": design.Item,
        "[limits]": design.Limits,
        "[payment]": design.Payment,
        "[codes]": design.Codes,
    }
    for name, model in parts.items():
        yield f"## `{name}`"
        yield from filter(None, [inspect.cleandoc(model.__doc__ or ""), keys(model)])


def study_export() -> Page:
    """A study's export

    [How studies work](../../explanation/studies.md#the-export) has the format of these files.
    """
    for name, columns in codebook.COLUMNS.items():
        yield f"## `{name}.csv`"
        yield table("Column, Meaning", ([f"`{column}`", words] for column, words in columns.items()))


def amount(name: str, value: float) -> str:
    if name.endswith("BYTES"):
        units = ((1 << 20, "MiB"), (1000, "kB"), (1 << 10, "KiB"), (1, "bytes"))
        return next(f"{value // size:,} {unit}" for size, unit in units if value % size == 0)
    return f"{value:,.0f}" + " s" * name.endswith("SECONDS")


def limits() -> Page:
    """Limits

    None of these is counted by network address, so a classroom behind one router is not locked out.
    [`serve`](commands.md#serve) has the limits that an operator sets, and
    [email](../../explanation/email.md#limits) has its own.
    """
    for title, modules in LIMITS.items():
        rows = []
        for module in (import_module(f"ripplecut.{name}") for name in modules.split()):
            for name, words in docstrings(module).items():
                if isinstance(value := getattr(module, name, None), int | float):
                    rows.append([amount(name, value), words])
            if module is negotiation:
                rows += [
                    [most, f"A seat may {what.format('so many')}."] for most, what in module.LIMITS.values()
                ]
        yield from (f"## {title}", table("Limit, On", rows))


def database() -> Page:
    """Tables

    `events` is the truth of a session. `sessions`, `seats` and `allocations` summarise it, in the same
    transactions.
    """
    words = {
        getattr(module, name).name: text
        for module in (tables, study_tables, mail_tables)
        for name, text in docstrings(module).items()
    }
    every = sorted(tables.metadata.tables.items())
    yield table(
        "Table, Columns, A row is",
        ([f"`{name}`", code(each.c.keys()), words.get(name)] for name, each in every),
    )


PAGES: Mapping[str, Callable[[], Page]] = {
    "commands.md": commands,
    "routes.md": routes,
    "settings.md": settings,
    "rules.md": rules,
    "protocols.md": protocol_list,
    "result.md": result,
    "events.md": event_list,
    "python.md": python,
    "study-file.md": study_file,
    "study-export.md": study_export,
    "limits.md": limits,
    "tables.md": database,
}


def text(name: str) -> str:
    return "\n\n".join([NOTICE, f"# {inspect.getdoc(PAGES[name])}", *PAGES[name]()]) + "\n"


if __name__ == "__main__":
    for page in PAGES:
        (FOLDER / page).write_text(text(page), encoding="utf-8", newline="\n")
