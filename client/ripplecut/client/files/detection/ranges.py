"""The layouts whose rows have a start and an end: each person's ranges, or a table of cells of any width."""

from .. import words
from ..description import Role
from ..fields import dates, times
from ..fields.series import Series, having, headed
from ..layout import kinds
from ..layout.kinds import kind, mostly
from ..reading import FileError
from ..words import tokens
from . import lists, table
from .sheet import Sheet, propose_names, ungiven

_EDGES: dict[Role, frozenset[str]] = {"start": words.STARTS, "end": words.ENDS}
_ROLES: dict[str, Role] = {word: edge for edge, known in _EDGES.items() for word in known}
_ROLES |= {"startvalue": "answer", "endvalue": "end-answer"}


def _roles_in(columns: list[Series]) -> list[Role | None]:
    """Beside the plain headings, pairs such as `Away from` and `Away until` are a start and an end."""
    qualified = []
    for parts in (tokens(each.heading) for each in columns):
        edge = next((part for part in (*parts[-1:], *parts[:1]) if part in words.EDGES), "")
        qualified.append((tuple(part for part in parts if part != edge), _ROLES.get(edge)))
    pairs = set(qualified)
    paired = [role if {(about, "start"), (about, "end")} <= pairs else None for about, role in qualified]
    return [each.given or _ROLES.get(each.word) or role for each, role in zip(columns, paired, strict=True)]


def propose(sheet: Sheet) -> bool:
    """False if the sheet is not in this form."""
    reading, columns, roles = sheet.reading, sheet.columns, _roles_in(sheet.columns)
    if not ({"start", "end"} <= set(roles) or "end-answer" in roles) or _is_form(columns):
        return False
    rest = [each for each, role in zip(columns, roles, strict=True) if not role]
    names = _names(rest, ramps="end-answer" in roles)
    owned = names or "answer" in roles or roles.count("person") == 1 or headed(rest, {"value"})
    own = reading.options.people == "listed" or (owned and reading.options.people != "columns")
    sheet.settle("listed" if own else "columns")
    for each, role in zip(columns, roles, strict=True):
        each.propose(role or "left-out")
    for edge in _EDGES:
        # A day in one column and its time in another are one start.
        if len(given := having(columns, edge)) > 1 and sorted(map(kinds.within_day, given)) != [False, True]:
            first, second = (columns.index(each) + 1 for each in given[:2])
            raise FileError(f"{reading.at(sheet.line)}: columns {first} and {second} are both {edge}")
    days = [c for c in ungiven(columns) if not kinds.heads_names(c.heading) and mostly(times.is_day, c)]
    if days and all(map(kinds.within_day, having(columns, "start"))) and not having(columns, "cell"):
        max(days, key=lambda each: mostly(dates.is_date, each)).propose("cell")
    if not own:
        table.propose_people(sheet)
        return True
    propose_names(names, columns)
    needed: list[Role] = ["start", "end", "person", "answer" if "end-answer" in roles else "person"]
    if missing := [each.replace("answer", "startValue") for each in needed if not having(columns, each)]:
        raise FileError(f"{reading.at(sheet.line)}: the header has no column {missing[0]}")
    if not having(columns, "answer"):
        # A count of nights beside a plain `end` would leave in doubt whether last days count.
        lengths = words.LENGTHS | (words.NIGHTS if headed(columns, words.EXCLUDED_ENDS) else set())
        likely = [c for c in ungiven(columns) if _may_hold_values(c) and c.word not in lengths]
        known = [c for c in ungiven(columns) if c.sample and (c.kept or c.word in words.VALUES)]
        lists.propose_values(known or likely, sure=False)
    lists.propose_rest(sheet)
    return True


def _is_form(columns: list[Series]) -> bool:
    """A form has a start and an end too: those of filling it in."""
    mailed = any(kinds.is_address(each.heading) for each in columns)
    cells = sum(kinds.heads_cell(each.heading) for each in columns)
    answers = sum(map(_may_hold_values, columns))
    return (mailed and answers > 2) or (cells > 1 and any(map(kinds.holds_names, columns)))


def _names(columns: list[Series], *, ramps: bool) -> Series | None:
    """The column that says whose each row is. In a table, `Name` may also name the cells."""
    named = [each for each in columns if kinds.heads_names(each.heading)]
    named.sort(key=lambda each: not kinds.names_people(each.heading))
    named = named or [c for c in columns if kinds.is_owner(c) or kinds.mostly(kinds.is_given_name, c)]
    valued = [each for each in columns if each not in named[:1] and _may_hold_values(each)]
    if not named or ramps or not valued or headed(valued, words.VALUES):
        return next(iter(named), None)
    own = len(valued) == 1 or (kinds.names_people(named[0].heading) and kinds.repeats(named[0]))
    return named[0] if own and kind(named[0]) == "text" else None


def _may_hold_values(column: Series) -> bool:
    aside = kinds.stands_alone(column.heading) or column.word in words.IDS | {""}
    return kind(column) in ("numbers", "votes") and not aside
