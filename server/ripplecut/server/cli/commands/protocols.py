"""`ripplecut protocols`."""

from typing import Annotated, Any

import typer
from rich.padding import Padding
from rich.text import Text

from ...division import protocols as registry
from ...division.protocol import Protocol
from ...errors import Refusal
from ...rules.settings import seat_range
from ..common import fail, out
from ..render.terminal import print_json, safe, say

_FIELDS = (
    *("name", "promise", "summary", "assumptions", "citation", "adaptive"),
    *("min_seats", "max_seats", "default_precision", "options"),
)


def protocols(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Show only this one.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print what GET /api/v1/protocols gives.")] = False,
) -> None:
    """List the protocols, with what each promises and assumes."""
    try:
        found = [registry.find(each) for each in ([name] if name else registry.NAMES)]
    except Refusal as refusal:
        fail(str(refusal))
    if as_json:
        print_json({"protocols": [_as_json(protocol) for protocol in found]})
        return
    for protocol in found:
        _show(protocol)


def _as_json(protocol: Protocol) -> dict[str, Any]:
    return {field: getattr(protocol, field) for field in _FIELDS}


def _show(protocol: Protocol) -> None:
    say(out, protocol.name + (" (the default)" if protocol.name == registry.DEFAULT else ""), "bold")
    facts = [f"Promise: {protocol.promise}", f"Seats: {seat_range(protocol)}"]
    facts.append(f"Precision: {protocol.default_precision:g}")
    if protocol.options:
        facts.append(f"Options: {', '.join(protocol.options)}")
    lines = (protocol.summary, ". ".join(facts) + ".", f"Assumes: {protocol.assumptions}")
    for line in (*lines, f"Source: {protocol.citation}"):
        out.print(Padding.indent(Text(safe(out, line)), 2))
    say(out)
