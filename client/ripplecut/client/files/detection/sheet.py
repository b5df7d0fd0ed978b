"""A sheet under the headings that were found for it, and the roles that a heading or a label gives."""

from collections.abc import Callable

from .. import words
from ..description import Role
from ..fields.rows import Row
from ..fields.series import Series, columns_under, having, headed, names_of
from ..fields.votes import is_vote
from ..layout import kinds
from ..layout.labels import filled, joined_headings
from ..options import Choice, People, choice
from ..reading import FileError, Reading, quote
from ..words import keyword


class Sheet:
    def __init__(self, stack: list[Row], rows: list[Row], reading: Reading) -> None:
        """`stack` has the rows of headings. A row of posts is one of them."""
        posts = [row for row in rows if reading.sheet.role(row.line) in ("post", "end")]
        self.stack = sorted({row.line: row for row in (*stack, *posts)}.values())
        header = self.header = joined_headings(self.stack)
        self.reading, self.line = reading, self.stack[0].line
        below = (row for row in rows if row.line > header.line)
        body = self.body = [row for row in below if row.fields[1:] or row.field(0)[:2] != "# "]
        unnamed = body and not reading.given(reading.home(body[0].line))
        self._units = body.pop(0) if unnamed and is_units(body[0], reading) else None
        # A blank heading is not stored if it comes last, as over names.
        width, widest = len(header.fields), max((len(row.fields) for row in body), default=0)
        beyond = (row.field(width) for row in body)
        width += all(text[:1].isalpha() and not is_vote(text, reading) for text in beyond)
        width = max([width, *(k for k in range(width, widest + 1) if reading.given(f"column {k}"))])
        self.columns = columns_under(header, width, body, reading)

    def settle(self, people: People) -> None:
        """Decide on this layout. All columns are left out until they are given a role."""
        reading, header = self.reading, self.header
        reading.sheet.people = people
        for row in self.stack:
            reading.sheet.roles.setdefault(reading.home(row.line), "heading")
        if self._units:
            reading.notes.append(f"{reading.at(self._units.line)} was left out as a row of units")
        if not self.body:
            raise FileError(f"{reading.at(header.line)}: there are no rows of values under this header")
        if wide := next((row for row in self.body if len(row.fields) > len(self.columns)), None):
            hint = "; put numbers that hold a comma in quotes" * reading.comma_separated
            raise FileError(
                f"{reading.at(wide.line)}: {quote(wide.fields[-1])} is in column "
                f"{len(wide.fields)}, which has no name in {reading.at(header.line)}{hint}"
            )
        for each in self.columns:
            each.propose("left-out")

    def propose_rows(self, role_of: Callable[..., Role], *keys: Series) -> None:
        """`role_of` gets a row's place and its texts under `keys`, by which the caller can name it too."""
        reading = self.reading
        for row, *texts in zip(self.body, *(each.fields for each in keys), strict=True):
            home = reading.home(row.line)
            # A row of totals has its word in the first column, whichever has the names or the labels.
            total = not any(texts) and kinds.is_tally(row.field(0), among_people=True)
            if not (role := reading.given(home, *texts)):
                role = self.role_of_label(home, row.field(0)) if total else role_of(home, *texts)
            reading.sheet.roles[home] = role

    def role_of_label(self, home: str, text: str) -> Role:
        """What stands among the cells may be something else."""
        reading = self.reading
        if text[:1].isdigit() or reading.kept(home, text):
            return "cell"
        if term := kinds.term_in(text):
            return term
        if not kinds.is_tally(text):
            return "cell"
        if keyword(text) in words.TOTALS:
            reading.notes.append(f"{home} ({quote(text)}) was left out")
        else:
            note = f"{home} ({quote(text)}) was left out as a tally or a quota"
            reading.assume(note, choice("take it as a cell", keep=[text]), as_most(home))
        return "left-out"


def leave_out(*columns: Series) -> Choice:
    return choice(f"leave out {names_of(columns)}", leave_out=[each.handle for each in columns])


def keep(*columns: Series) -> Choice:
    return choice(f"keep {names_of(columns)}", keep=[each.handle for each in columns])


def as_role(column: Series, role: Role) -> Choice:
    return choice(f"use {quote(column.handle)}", role=[f"{column.handle}={role}"])


def as_most(home: str) -> Choice:
    return choice("take it as the most cells that each person gets", role=[f"{home}=most"])


def note_unused(columns: list[Series]) -> None:
    if columns := [each for each in columns if each.sample]:
        columns[0].reading.notes.append(f"left out, since they hold no answers: {names_of(columns)}")


def is_units(row: Row, reading: Reading) -> bool:
    return all(keyword(c) in words.UNITS and not is_vote(c, reading) for c in row.fields)


def ungiven(columns: list[Series]) -> list[Series]:
    """Those that have no role yet, and none from the caller."""
    return [each for each in columns if each.role == "left-out" and not each.given]


def propose_names(column: Series | None, columns: list[Series]) -> None:
    """Unless the caller said where the names are: in first and last names, or else in `column`."""
    firsts, lasts = (headed(ungiven(columns), names) for names in (words.FIRST_NAMES, words.LAST_NAMES))
    lasts = lasts or headed(ungiven(columns), words.NAMES - words.FIRST_NAMES)
    if not having(columns, "person"):
        for each in [firsts[0], lasts[0]] if firsts and lasts else filter(None, [column]):
            each.propose("person")


def propose_labels(likely: list[Series], columns: list[Series], owners: Series | None = None) -> None:
    """Unless the caller named them: the first that is likely, and a day or a time if that alone repeats."""
    if having(columns, "cell") or not likely:
        return
    likely[0].propose("cell")
    days = filled(likely[0].fields)
    own = list(zip(owners.fields, days, strict=True)) if owners else days
    for other in ungiven(likely):
        if other.word in words.CELLS or (kinds.kind(other) == "text" and kinds.holds_cells(other)):
            # Ann's early shift and Bob's late one are two cells, although neither has that day twice.
            keys = days if kinds.within_day(other) or other.word in words.SHIFTS else own
            if len(set(zip(keys, other.fields, strict=True))) > len(set(keys)):
                other.propose("cell")
                return


def propose_post(columns: list[Series], *keys: Series) -> None:
    """Rows that are alike under `keys` may differ in a post, which then comes again and again."""
    rows = list(zip(*(filled(each.fields) for each in keys), strict=True))
    listed, distinct = keys[0].reading.sheet.people == "listed", len(set(rows))
    # A few rows that are alike may also be a form that was sent twice, or the hour when clocks go back.
    few = not listed and not kinds.mostly(lambda text: text[:1].isdigit() and ":" not in text, keys[0])
    enough = 3 * distinct <= 2 * len(rows) or not (few or "" in keys[0].fields)
    if having(columns, "post") or distinct == len(rows):
        return
    for each in ungiven(columns):
        regular = (listed or kinds.kind(each) == "text") and 3 * len(set(each.sample)) <= 2 * len(each.sample)
        likely = each.word == "post" or (enough and regular)
        if likely and len(set(zip(rows, each.fields, strict=True))) == len(rows):
            each.propose("post")
            return
