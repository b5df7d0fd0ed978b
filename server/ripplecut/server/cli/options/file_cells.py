"""A file's values, laid over whole cells that need not be its own."""

from dataclasses import replace
from pathlib import Path

from ripplecut.client.files import FileError, FileValuations, load

from ..common import fail
from .file_options import Reader
from .rules import Rules


def has_cells(read: Reader, path: Path, *, burden: bool = False, timezone: str | None = None) -> bool:
    """Whether the file can be read as whole cells of its own. Nothing is printed."""
    try:
        load(path, whole_cells=True, burden=burden, timezone=timezone, **read.given)
    except FileError:
        return False
    return True


def read_problem(read: Reader, path: Path, rules: Rules) -> FileValuations:
    """The file's problem, in the cells that the flags ask for."""
    own = rules.whole_cells or (
        rules.in_cells and has_cells(read, path, burden=rules.burden, timezone=rules.timezone)
    )
    problem = read(path, whole_cells=own, burden=rules.burden, timezone=rules.timezone)
    if rules.cells in (None, problem.cake.cells) and rules.step is None:
        return problem
    cake = rules.cake(problem.cake.model_dump(include={"start", "end", "unit", "labels", "timezone"}))
    if cake.spans() == problem.cake.spans():
        return problem
    if rules.whole_cells:
        fail(f"--whole-cells takes the file's own {problem.cells} cells; for others, leave it out")
    if problem.posts or problem.rules:
        fail(f"the file's posts and limits are for its own {problem.cells} cells, so they need --whole-cells")
    if problem.cake.slots:
        fail(f"the file's {problem.cells} cells have gaps or unequal lengths, so they need --whole-cells")
    cannot = {name: barred(problem, name, cake.cells or 0) for name in problem.cannot}
    return replace(problem, cake=cake, cannot=cannot)


def barred(problem: FileValuations, name: str, cells: int) -> frozenset[int]:
    """Those of `cells` equal cells or places that overlap one of the file's which this person cannot take."""
    own = (problem.cake.cells or problem.cells or 1) * (len(problem.posts) or 1)
    overlapping = (range(k * cells // own, -(-(k + 1) * cells // own)) for k in problem.cannot.get(name, ()))
    return frozenset().union(*overlapping)
