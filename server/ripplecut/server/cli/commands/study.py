"""`ripplecut study`."""

import asyncio
import base64
import tempfile
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import httpx
import typer

from ripplecut.client import ClientError

from ...display.figures import counted
from ..common import err, fail, out
from ..render.terminal import print_json, say, working
from ..throwaway import throwaway_server
from .study_folder import list_behaviours, show_forecast, staged
from .study_server import DEFAULT_SERVER, Experimenter, KeyOption, ServerOption, reason

if TYPE_CHECKING:
    from ...studies.design import Design

study = typer.Typer(
    help="Run an experiment with people from a study file.", no_args_is_help=True, rich_markup_mode=None
)


def _study_id(text: str) -> str:
    if not (text.isascii() and text.isalnum()):
        raise typer.BadParameter(
            "a study's id has only letters and digits; `ripplecut study list` shows them"
        )
    return text


FileArgument = Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The study file.")]
IdArgument = Annotated[str, typer.Argument(metavar="ID", help="The study's id.", callback=_study_id)]
OutOption = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder for the export.")]
ReplaceOption = Annotated[bool, typer.Option("--replace", help="Overwrite an earlier export of real data.")]

# What Prolific fills in for each participant, and what an experimenter adds for each lab computer.
_LINK_ENDINGS = {
    "prolific": (
        "Prolific",
        "&PROLIFIC_PID={{%PROLIFIC_PID%}}&STUDY_ID={{%STUDY_ID%}}&SESSION_ID={{%SESSION_ID%}}",
    ),
    "mturk": ("MTurk", "&workerId=WORKER&assignmentId=ASSIGNMENT&hitId=HIT"),
    "lab": ("Lab", "&label=LABEL"),
}


@study.command()
def check(path: FileArgument) -> None:
    """Find the mistakes in a study file, and say what it describes."""
    from ...studies import assignment, pay
    from ...studies.sections import Outcome

    _, design, _ = _load(path)
    say(out, f"{design.title}: no mistakes found.")
    for each in design.treatments:
        valuations = "induced" if design.valuations_of(each).induced else "own"
        seats = f"{each.group_size} seats, {counted(each.bots, 'bot')}"
        say(out, f"  {each.name}: {each.protocol}, {seats}, {valuations} valuations")
    for phase in design.all_phases if design.phases else ():
        periods = counted(sum(period.phase is phase for period in design.schedule), "period")
        say(out, f"  Phase {phase.name}: {periods}, {'paid' if phase.paid else 'not paid'}")
    sizes = " or ".join(
        map(str, sorted({assignment.cohort_size(design, arm) for arm in assignment.arms(design)}))
    )
    say(out, f"People start in cohorts of {sizes}, and each plays {counted(design.all_periods, 'period')}.")
    paid = design.payment.drawn_periods or len(design.paid_periods)
    least, most = (pay.due(design.payment, "completed", k * paid).total for k in (0, 1000))
    say(out, f"Completing pays from {least:f} to {most:f} {design.payment.currency}".strip() + ".")
    unpaid = [outcome for outcome in get_args(Outcome) if outcome not in design.payment.paid]
    if most and unpaid:
        say(out, f"These outcomes pay nothing: {', '.join(unpaid)}.")


@study.command()
def texts(
    path: FileArgument,
    target: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="Write to this new file, in UTF-8.")
    ] = None,
) -> None:
    """Write out every text that participants see, as a [texts] table to edit and add to the study file."""
    from ...studies import words

    table = words.as_toml(_load(path, warn=False)[1]).encode()
    if target is None:
        typer.echo(table, nl=False)
        return
    try:
        with target.open("xb") as file:
            file.write(table)
    except OSError as error:
        fail(f"cannot write to {target}: {error.strerror}")
    say(out, f"The texts are in {target}. Edit them, and add them to the end of {path}.", whole=True)


@study.command()
def start(
    path: FileArgument,
    server: ServerOption = DEFAULT_SERVER,
    admin_key: KeyOption = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the server's reply instead.")] = False,
) -> None:
    """Open a study on a running server, and print its links."""
    source, design, pictures = _load(path)
    created = _open(Experimenter(server, admin_key), {"source": source}, pictures)
    if as_json:
        print_json(created)
        return
    say(out, f"Study {created['id']} is open.")
    if design.recruitment == "any":
        say(out, f"Participants: {created['join_url']}", whole=True)
    for platform, (name, ending) in _LINK_ENDINGS.items():
        if design.recruitment in ("any", platform):
            say(out, f"{name}: {created['join_url']}{ending}", whole=True)
    say(out, f"Monitor: {created['monitor_url']}", whole=True)
    if design.recruitment == "any":
        say(err, "note: unless the file sets `recruitment`, anyone can join again without their id")


@study.command("list")
def list_studies(server: ServerOption = DEFAULT_SERVER, admin_key: KeyOption = None) -> None:
    """Show a server's studies, newest first."""
    for each in Experimenter(server, admin_key).call("GET")["studies"]:
        intake = "paused" if each["paused"] else "open  "
        say(out, f"{each['id']}  {each['created'][:10]}  {intake}  {each['title']}", whole=True)


@study.command()
def simulate(
    path: FileArgument,
    participants: Annotated[int, typer.Option(metavar="N", min=1, help="How many arrive.")],
    folder: OutOption,
    behaviour: Annotated[
        str,
        typer.Option(metavar="NAME", help="mixed, truthful, noisy, strategic, best-response, or a plugin's."),
    ] = "mixed",
    replace: ReplaceOption = False,
) -> None:
    """Play the whole study with bots on a server of its own, export it, and say what to expect."""
    source, design, pictures = _load(path)
    kinds = _behaviours(design, behaviour)
    with staged(folder, replace) as scratch, throwaway_server() as (address, database):
        id = _open(Experimenter(address, None), {"source": source, "simulated": True}, pictures)["id"]
        try:
            asyncio.run(_simulate(address, id, design, participants, kinds))
        except (httpx.HTTPError, ClientError) as error:
            fail(f"the simulation broke off: {_cause(error)}", 1)
        _export_stored(database, id, scratch)
        list_behaviours(scratch, kinds)
    show_forecast(folder, participants)
    say(out, f"The simulated data is in {folder}.", whole=True)


@study.command()
def export(
    id: IdArgument,
    folder: OutOption,
    server: ServerOption = DEFAULT_SERVER,
    admin_key: KeyOption = None,
    database: Annotated[
        str | None, typer.Option(metavar="URL", help="Read this database, with no server.")
    ] = None,
    replace: ReplaceOption = False,
) -> None:
    """Write a study's tables, codebook and transcripts. Play may go on meanwhile."""
    with staged(folder, replace) as scratch, working("Exporting"):
        if database:
            _export_stored(database, id, scratch)
        else:
            _download(Experimenter(server, admin_key), id, scratch)
    say(out, f"The data is in {folder}. Only payments.csv has recruitment ids.", whole=True)


@study.command()
def erase(
    id: IdArgument,
    participant: Annotated[int | None, typer.Option(metavar="N", help="Their number in the export.")] = None,
    recruitment_id: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Their PROLIFIC_PID, workerId or lab label.")
    ] = None,
    server: ServerOption = DEFAULT_SERVER,
    admin_key: KeyOption = None,
) -> None:
    """Erase one participant's recruitment ids and questionnaire text, for good. Pay them first."""
    if (participant is None) == (recruitment_id is None):
        fail("give either --participant or --recruitment-id")
    whom = {"participant": participant, "recruitment_id": recruitment_id}
    erased = Experimenter(server, admin_key).call("POST", f"/{id}/erasures", whom)
    say(out, f"Participant {erased['participant']} is erased. Earlier exports and backups still name them.")
    if erased.get("pending"):
        say(
            err, "note: an export or backup is being read; the database's files are cleared when it has ended"
        )


@study.command()
def delete(
    id: IdArgument,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
    server: ServerOption = DEFAULT_SERVER,
    admin_key: KeyOption = None,
) -> None:
    """Delete a study with its participants and sessions, for good. Export it and pay people first."""
    experimenter = Experimenter(server, admin_key)
    if not yes:
        found = experimenter.call("GET", f"/{id}")
        stages = [each["stage"] for each in found["participants"]]
        people = (
            f"{counted(len(stages), 'participant')} ({len(stages) - stages.count('done')} still taking part)"
        )
        say(err, f"{found['title']}: {people}, {counted(len(found['sessions']), 'session')}.")
        try:
            agreed = typer.confirm("Delete it all, with the record of what people are owed?", err=True)
        except typer.Abort:
            agreed = False
        if not agreed:
            fail("nothing was deleted; --yes deletes without asking", 1)
    experimenter.call("DELETE", f"/{id}")
    say(out, f"Study {id} is deleted. Earlier exports and backups still hold it.")


def _load(path: Path, warn: bool = True) -> "tuple[str, Design, dict[str, bytes]]":
    """The file's text, its design, and the pictures that it shows."""
    from ...errors import Refusal
    from ...studies import checks, file, pictures, risks

    try:
        with path.open("rb") as opened:
            source = file.decode(opened.read(file.MAX_BYTES + 1))
        design, shown = checks.check(source), {}
        for name in pictures.named(design):
            with (path.parent / name).open("rb") as opened:
                shown[name] = opened.read(pictures.MAX_BYTES + 1)
            pictures.check_content(name, shown[name])
    except OSError as error:
        fail(f"cannot read {error.filename or path}: {error.strerror}")
    except Refusal as error:
        fail(f"{path}: {error}" if error.field == "file" else f"{path}: {error.field}: {error}")
    for warning in risks.warnings(design) if warn else ():
        say(err, f"note: {warning}")
    return source, design, shown


def _behaviours(design: "Design", name: str) -> list[str]:
    from ...logic import strategies

    if name == "mixed":
        informed = any(
            each.makes_moves
            and design.shows_valuations(each, phase)
            and each.name in (phase.treatments or ())
            for each in design.treatments
            for phase in design.all_phases
        )
        return ["truthful", "noisy", "strategic", *([strategies.BEST_RESPONSE] if informed else [])]
    try:
        strategies.find(name)
    except ValueError as error:
        fail(f"--behaviour: {error}")
    return [name]


def _open(experimenter: Experimenter, body: dict[str, object], pictures: dict[str, bytes]) -> Any:
    created = experimenter.call("POST", "", body)
    for name, data in pictures.items():
        picture = {"name": name, "data": base64.b64encode(data).decode()}
        experimenter.call("POST", f"/{created['id']}/pictures", picture)
    return created


def _cause(error: Exception) -> str:
    """Several of httpx's errors have no text, and its text for a refusal leaves out the server's reason."""
    if not isinstance(error, httpx.HTTPStatusError | httpx.RequestError):
        return reason(error)
    asked = f"{error.request.method} {error.request.url.path}"
    if isinstance(error, httpx.HTTPStatusError):
        return f"{asked} got {error.response.status_code}: {error.response.text[:300]}"
    return f"{asked} failed: {reason(error)}"


async def _simulate(address: str, id: str, design: "Design", count: int, kinds: list[str]) -> None:
    from ...studies.simulation import Simulation

    # Idle connections are dropped before the server would close them under a request.
    limits = httpx.Limits(max_connections=16, keepalive_expiry=1)
    async with httpx.AsyncClient(base_url=address, trust_env=False, timeout=120, limits=limits) as http:
        with working("Playing") as tell:
            simulation = Simulation(http, id, design, lambda done: tell(f"{done} of {count} have finished"))
            await simulation.run(count, kinds)


def _export_stored(url: str, id: str, folder: Path) -> None:
    from ...errors import StoreError
    from ...store import Database
    from ...studies import export, storage

    try:
        with Database(url) as database:
            database.require_existing()
            export.write(database, id, folder)
    except (StoreError, storage.Unknown) as error:
        fail(str(error))


def _download(experimenter: Experimenter, id: str, folder: Path) -> None:
    with tempfile.TemporaryFile(dir=folder) as file:
        experimenter.download(f"/{id}/export", file)
        try:
            with zipfile.ZipFile(file) as archive:
                archive.extractall(folder)
        except zipfile.BadZipFile:
            fail("the download was cut short or is not an export; try again", 1)
