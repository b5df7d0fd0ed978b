"""The folder that an export goes into, and a summary of what is in it."""

import csv
import shutil
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from statistics import fmean

from rich.table import Table
from rich.text import Text

from ...display.figures import counted
from ..common import fail, out
from ..render.terminal import safe, say


@contextmanager
def staged(folder: Path, replace: bool) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` at the end, so that a failure leaves no half export."""
    try:
        if not replace and not _is_free(folder):
            fail(
                f"{folder} already holds data that is not simulated: choose another folder, or pass --replace"
            )
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".export-") as scratch:
            yield Path(scratch)
            for old in (*folder.glob("transcripts/[0-9]*-*.jsonl"), *folder.glob("behaviours.csv")):
                old.unlink()
            for new in sorted(filter(Path.is_file, Path(scratch).rglob("*"))):
                target = folder / new.relative_to(scratch)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(new, target)
    except OSError as error:
        fail(f"cannot write to {error.filename or folder}: {error.strerror}")


def list_behaviours(folder: Path, kinds: Sequence[str]) -> None:
    """Say how each simulated participant played. They had the behaviours in turn."""
    from ...studies.export.cells import table

    numbers = [int(row["participant"]) for row in _rows(folder, "participants")]
    rows = ({"participant": number, "behaviour": kinds[(number - 1) % len(kinds)]} for number in numbers)
    (folder / "behaviours.csv").write_bytes("".join(table(["participant", "behaviour"], rows)).encode())


def show_forecast(folder: Path, wanted: int) -> None:
    """The questions that a person gets and what the study costs, going by a simulated export."""
    payments = list(_rows(folder, "payments"))
    outcomes = Counter(row["outcome"] for row in payments)
    outcomes["turned away"] = wanted - len(payments)
    ended = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common() if count)
    say(out, f"{counted(wanted, 'simulated participant')}: {ended}.")
    asked: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for row in _rows(folder, "allocations"):
        if row["participant"]:
            asked[row["treatment"]][row["participant"], row["session"]] = 0
    totals: Counter[str] = Counter()
    for row in _rows(folder, "queries"):
        if row["player"] == "person":
            asked[row["treatment"]][row["participant"], row["session"]] += 1
            totals[row["participant"]] += 1
    if totals:
        out.print(_questions_table(asked))
        say(
            out, f"Questions per person in all: {fmean(totals.values()):.1f}, at most {max(totals.values())}."
        )
    unfinished = Counter(row["status"] for row in _rows(folder, "sessions") if row["status"] != "finished")
    for status, count in unfinished.items():
        say(out, f"{counted(count, 'session')} {status}: sessions.csv has the reasons.", "bold")
    paid, currency = [Decimal(row["total"]) for row in payments], payments[0]["currency"]
    cost = f"{sum(paid):f} {currency}".strip()
    mean = (sum(paid) / Decimal(len(paid))).quantize(paid[0])
    say(out, f"Cost to expect: {cost}, before any platform's fee.")
    say(out, f"Pay per person: {mean:f}, from {min(paid):f} to {max(paid):f}.")


def _questions_table(asked: dict[str, Counter[tuple[str, str]]]) -> Table:
    table = Table("Treatment", box=None, pad_edge=False)
    for heading in ("People", "Sessions", "Questions a period", "At most"):
        table.add_column(heading, justify="right")
    for treatment, counts in sorted(asked.items()):
        people, sessions = map(set, zip(*counts, strict=True))
        figures = (len(people), len(sessions), f"{fmean(counts.values()):.1f}", max(counts.values()))
        table.add_row(Text(safe(out, treatment)), *map(str, figures))
    return table


def _is_free(folder: Path) -> bool:
    """Whether an export would overwrite nothing but an earlier simulation."""
    if (folder / "participants.csv").exists():
        return all(row.get("simulated") == "1" for row in _rows(folder, "participants"))
    names = ("sessions", "queries", "allocations", "offers", "quiz", "questionnaire", "payments", "codebook")
    return not any((folder / f"{name}.csv").exists() for name in names)


def _rows(folder: Path, table: str) -> Iterator[dict[str, str]]:
    with (folder / f"{table}.csv").open(encoding="utf-8-sig", errors="replace", newline="") as file:
        yield from csv.DictReader(file)
