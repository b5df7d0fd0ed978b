"""The layouts whose rows have a start and an end: each person's ranges, or a table of cells of any width."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from .. import words
from ..cells import dates, times
from ..cells.rows import Row, body_under
from ..cells.series import Series, columns_under
from ..cells.votes import LISTED
from ..options import choice
from ..problem import FileError, Reading, listed, quote, undecided
from ..words import keyword, tokens
from . import kinds
from .grid import Grid, Ranges
from .kinds import kind
from .owners import rows_by_person

_RAMP = ("startValue", "endValue")
_ROLES = {
    **dict.fromkeys(words.STARTS, "start"),
    **dict.fromkeys(words.ENDS, "end"),
    **{role.casefold(): role for role in _RAMP},
}
_HEADER_ROWS = 100


def _roles_of(headings: list[str]) -> list[str | None]:
    """Beside the plain headings, pairs such as `Away from` and `Away until` are a start and an end."""
    qualified: list[tuple[tuple[str, ...], str] | None] = []
    for parts in map(tokens, headings):
        edge = next((part for part in (*parts[-1:], *parts[:1]) if part in words.EDGES), None)
        qualified.append((tuple(part for part in parts if part != edge), _ROLES[edge]) if edge else None)
    pairs = set(qualified)
    return [
        _ROLES.get(keyword(heading))
        or (found[1] if found and {(found[0], "start"), (found[0], "end")} <= pairs else None)
        for heading, found in zip(headings, qualified, strict=True)
    ]


def find_header(rows: Sequence[Row]) -> Row | None:
    for row in islice(rows, _HEADER_ROWS):
        roles = set(_roles_of([cell for cell in row.cells if isinstance(cell, str)]))
        if {"start", "end"} <= roles or (len(row.cells) > 1 and not roles.isdisjoint(_RAMP)):
            return row
    return None


def read_ranges(header: Row, rows: list[Row], reading: Reading) -> Grid | Ranges:
    body = body_under(header, rows, reading)
    columns = columns_under(header, body, reading)
    roles = _roles(columns, header, reading)
    rest = [each for each in columns if each not in roles.values()]
    starts, ends = _with_days(roles["start"], roles["end"], rest)
    # A row of totals may have its word in any column.
    starts = replace(
        starts, cells=[row.cell(0) if at == "" else at for row, at in zip(body, starts.cells, strict=True)]
    )
    names = _names(rest, ramps=_RAMP[0] in roles)
    if names is None:
        if _RAMP[0] in roles or any(keyword(each.heading) == "value" for each in rest):
            raise FileError(f"{reading.at(header.line)}: the header has no column person")
        return Grid(
            layout="a column for each person",
            line=header.line,
            labels=starts,
            ends=ends,
            people=rest,
            table=True,
        )
    rest = [each for each in rest if each is not names and each.sample]
    values = roles.get(_RAMP[0]) or _value_column(rest, ends)
    return own_ranges(names, starts, ends, values, rest, header.line, roles.get(_RAMP[1]))


def own_ranges(
    names: Series,
    starts: Series,
    ends: Series,
    values: Series | None,
    others: list[Series],
    line: int,
    end_values: Series | None = None,
) -> Ranges:
    """Each person's rows. Of the `others` columns, only one of entitlements is used."""
    rows, owned, entitlements = rows_by_person(names, starts, [each for each in others if each is not values])
    reason = next((each for each in others if keyword(each.heading) in words.REASONS), None)

    def by_person(column: Series) -> list[Series]:
        return [
            replace(column.pick(rows[k] for k in own), heading=name, home=name) for name, own in owned.items()
        ]

    return Ranges(
        layout="a row for each stretch of a person",
        line=line,
        starts=starts.pick(rows),
        ends=ends.pick(rows),
        owned=list(owned.values()),
        people=by_person(values or replace(starts, cells=[LISTED] * len(starts))),
        end_values=by_person(end_values) if end_values else None,
        question=(values or reason or starts).heading,
        entitlements=entitlements,
    )


def _roles(columns: list[Series], header: Row, reading: Reading) -> dict[str, Series]:
    found: dict[str, list[Series]] = {}
    for column, role in zip(columns, _roles_of([each.heading for each in columns]), strict=True):
        if role and not column.left_out:
            found.setdefault(role, []).append(column)
    roles = {}
    for role, given in found.items():
        days = [each for each in given if kinds.mostly(dates.is_date, each)]
        clocks = [each for each in given if _holds_times(each)]
        if len(given) == 2 and len(days) == len(clocks) == 1:
            roles[role] = kinds.joined_labels([*days, *clocks])
            columns[:] = [each for each in columns if each not in given]
        elif len(given) > 1:
            first, second = (columns.index(each) + 1 for each in given[:2])
            fault = f"columns {first} and {second} are both {role}; give each range a row"
            raise FileError(f"{reading.at(header.line)}: {fault}")
        else:
            roles[role] = given[0]
    needed = ("start", "end", *(() if roles.keys().isdisjoint(_RAMP) else _RAMP))
    if missing := [role for role in needed if role not in roles]:
        raise FileError(f"{reading.at(header.line)}: the header has no column {' or '.join(missing)}")
    return roles


def _holds_times(column: Series) -> bool:
    return kinds.mostly(lambda text: dates.seconds(text) is not None, column)


def _with_days(starts: Series, ends: Series, rest: list[Series]) -> tuple[Series, Series]:
    """Times of day take their day from a column of days, if there is one. It is taken out of `rest`."""

    def is_day(text: str) -> bool:
        return dates.is_date(text) or times.weekday(text) is not None

    days = [each for each in rest if not kinds.heads_names(each.heading) and kinds.mostly(is_day, each)]
    if not days or not _holds_times(starts):
        return starts, ends
    day = max(days, key=lambda each: kinds.mostly(dates.is_date, each))
    rest.remove(day)
    return replace(starts, cells=kinds.joined_labels([day, starts]).cells), ends


def _names(columns: list[Series], *, ramps: bool) -> Series | None:
    """The column that says whose each row is. In a table, `Name` may also name the cells."""
    named = [each for each in columns if kinds.heads_names(each.heading)]
    named.sort(key=lambda each: not kinds.names_people(each.heading))
    named = named or [
        each for each in columns if kinds.is_owner(each) or kinds.mostly(kinds.is_given_name, each)
    ]
    valued = [each for each in columns if each not in named[:1] and _may_hold_values(each)]
    if not named or ramps or not valued or any(keyword(each.heading) in words.VALUES for each in valued):
        return next(iter(named), None)
    own = len(valued) == 1 or (kinds.names_people(named[0].heading) and kinds.repeats(named[0]))
    return named[0] if own and kind(named[0]) == "text" else None


def _may_hold_values(column: Series) -> bool:
    heading = column.heading
    aside = kinds.is_tally(heading) or kinds.is_entitlement(heading) or kinds.is_remark(heading)
    aside = aside or keyword(heading) in words.IDS | {""} or column.left_out
    return kind(column) in ("numbers", "votes") and not aside


def _value_column(columns: list[Series], ends: Series) -> Series | None:
    if kept := [each for each in columns if each.kept]:
        return kept[0]
    # A count of nights beside a plain `end` would leave in doubt whether last days count.
    lengths = words.LENGTHS | (words.NIGHTS if keyword(ends.heading) in words.EXCLUDED_ENDS else set())
    columns = [each for each in columns if not each.left_out and keyword(each.heading) not in lengths]
    headed = [each for each in columns if keyword(each.heading) in words.VALUES]
    if len(headed) == 1 or (headed and keyword(headed[0].heading) == "value"):
        return headed[0]
    if not (doubtful := headed or [each for each in columns if _may_hold_values(each)]):
        return None
    raise undecided(
        f"{listed([each.heading for each in doubtful])} may say what each range is worth:",
        *(choice(f"use {quote(each.heading)}", keep=[each.heading]) for each in doubtful),
        choice("let all ranges count alike", leave_out=[each.heading for each in doubtful]),
    )
