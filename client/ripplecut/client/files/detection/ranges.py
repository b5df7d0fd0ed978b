"""The layouts whose rows have a start and an end: each person's ranges, or a table of cells of any width."""

from collections.abc import Sequence

from .. import words
from ..description import Role
from ..fields import dates, times
from ..fields.rows import Row
from ..fields.series import Series, having, headed, names_of
from ..layout import kinds
from ..layout.kinds import kind
from ..reading import FileError, Reading
from ..words import keyword, tokens
from . import lists, table
from .sheet import Sheet, as_role, leave_out, propose_names, ungiven

_EDGES: dict[Role, frozenset[str]] = {"start": words.STARTS, "end": words.ENDS}
_ROLES: dict[str, Role] = {word: edge for edge, known in _EDGES.items() for word in known}
_ROLES |= {"startvalue": "answer", "endvalue": "end-answer"}
_HEADER_ROWS = 100


def _roles_in(headings: list[str], reading: Reading) -> list[Role | None]:
    """Beside the plain headings, pairs such as `Away from` and `Away until` are a start and an end."""
    qualified = []
    for parts in map(tokens, headings):
        edge = next((part for part in (*parts[-1:], *parts[:1]) if part in words.EDGES), "")
        qualified.append((tuple(part for part in parts if part != edge), _ROLES.get(edge)))
    pairs = set(qualified)
    return [
        reading.given(f"column {k}", heading)
        or _ROLES.get(keyword(heading))
        or (edge_role if {(about, "start"), (about, "end")} <= pairs else None)
        for k, (heading, (about, edge_role)) in enumerate(zip(headings, qualified, strict=True), 1)
    ]


def find_header(rows: Sequence[Row], reading: Reading) -> Row | None:
    for row in rows[:_HEADER_ROWS]:
        roles = _roles_in(row.fields, reading)
        if ("start" in roles and "end" in roles) or (roles[1:] and "end-answer" in roles):
            return row
    return None


def propose(sheet: Sheet) -> None:
    reading, roles = sheet.reading, _roles_in([each.heading for each in sheet.columns], sheet.reading)
    rest = [each for each, role in zip(sheet.columns, roles, strict=True) if not role]
    names = _names(rest, ramps="end-answer" in roles)
    owned = names or "answer" in roles or roles.count("person") == 1 or headed(rest, {"value"})
    own = reading.options.people == "listed" or (owned and reading.options.people != "columns")
    columns = sheet.whole("listed" if own else "columns")
    for each, role in zip(columns, roles, strict=True):
        each.propose(role or "left-out")
    for edge in _EDGES:
        # A day in one column and its time in another are one start.
        if len(given := having(columns, edge)) > 1 and sorted(map(_holds_times, given)) != [False, True]:
            first, second = (columns.index(each) + 1 for each in given[:2])
            raise FileError(f"{reading.at(sheet.line)}: columns {first} and {second} are both {edge}")
    days = [c for c in ungiven(columns) if not kinds.heads_names(c.heading) and kinds.mostly(_is_day, c)]
    if days and all(map(_holds_times, having(columns, "start"))) and not having(columns, "cell"):
        max(days, key=lambda each: kinds.mostly(dates.is_date, each)).propose("cell")
    if not own:
        return table.propose_people(sheet, columns)
    propose_names(names and columns[sheet.columns.index(names)], columns)
    needed: list[Role] = ["start", "end", "person", "answer" if "end-answer" in roles else "person"]
    if missing := [each.replace("answer", "startValue") for each in needed if not having(columns, each)]:
        raise FileError(f"{reading.at(sheet.line)}: the header has no column {missing[0]}")
    if not having(columns, "answer"):
        _propose_values([each for each in ungiven(columns) if each.sample], having(columns, "end")[0])
    return lists.propose_rest(sheet, columns)


def _holds_times(column: Series) -> bool:
    return kinds.mostly(lambda text: dates.seconds(text) is not None, column)


def _is_day(text: str) -> bool:
    return dates.is_date(text) or times.weekday(text) is not None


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


def _propose_values(columns: list[Series], ends: Series) -> None:
    # A count of nights beside a plain `end` would leave in doubt whether last days count.
    lengths = words.LENGTHS | (words.NIGHTS if ends.word in words.EXCLUDED_ENDS else set())
    valued = [each for each in columns if each.kept][:1] or headed(columns, words.VALUES)
    if valued and (not valued[1:] or valued[0].word == "value"):
        valued[0].propose("answer")
    elif doubtful := valued or [c for c in columns if _may_hold_values(c) and c.word not in lengths]:
        choices = [*(as_role(each, "answer") for each in doubtful), leave_out(*doubtful)]
        ends.reading.ask(f"{names_of(doubtful)} may say what each range is worth:", *choices)
