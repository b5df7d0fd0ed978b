"""`ripplecut protocols`."""

from typing import Annotated

import typer
from rich.padding import Padding
from rich.text import Text

from ...division import protocols as registry
from ...division.protocol import Protocol
from ...errors import Refusal
from ...logic.settings_checks import seat_range
from ..common import fail, out
from ..options.rules import flag
from ..render.terminal import print_json, safe, say

_DEFAULTS = {
    registry.DEFAULT: " (the default)",
    registry.DEFAULT_FOR_CELLS: " (the default with whole cells)",
}


def protocols(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Show only this one.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print what GET /api/v1/protocols gives.")] = False,
) -> None:
    """List the protocols, with what each promises and assumes."""
    try:
        found = [registry.find(each) for each in ([name] if name else registry.names())]
    except Refusal as refusal:
        fail(str(refusal))
    if as_json:
        from ...api.service import ProtocolList  # it brings in the web stack

        print_json(ProtocolList.of(found).model_dump(mode="json"))
        return
    for protocol in found:
        _show(protocol)


def _show(protocol: Protocol) -> None:
    plugin = "" if protocol.name in registry.NAMES else " (from a plugin)"
    say(out, protocol.name + _DEFAULTS.get(protocol.name, plugin), "bold")
    facts = [f"Promise: {protocol.promise}", f"Seats: {seat_range(protocol)}"]
    facts.append(f"Precision: {protocol.default_precision:g}")
    if protocol.settings:
        facts.append(f"Honours: {', '.join(map(flag, protocol.settings))}")
    options = (f"{flag(name)}: {option.description}" for name, option in protocol.options.items())
    lines = (protocol.summary, ". ".join(facts) + ".", *options, f"Assumes: {protocol.assumptions}")
    for line in (*lines, f"Source: {protocol.citation}"):
        out.print(Padding.indent(Text(safe(out, line)), 2))
    say(out)
