"""The cells that someone names by dates, months and weekdays.

A cell belongs to the day on which it starts, so a night from 18:00 to 08:00 is one date's. A cell of several
days belongs to each of them but the day of its changeover.
"""

import calendar
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, time, timedelta

from ripplecut.client.cake import MONTHS, Cake

from ...display.places import Places
from .cells import DAY_NAMES, clock_spans, labelled, read_cells

_DAY = timedelta(days=1)
_WEEK_DAYS = 7
_THROUGH = re.compile(r" ?(?:\.\.+|–) ?| (?:to|-) |(?<=[a-z])-(?=[a-z])", re.IGNORECASE)
_ISO = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)(?:-(?P<day>\d\d))?", re.ASCII)
_SPELLED = re.compile(r"(?:(?P<day>\d\d?) )?(?P<month>[A-Za-z]{3,9})(?: (?P<year>\d{4}))?", re.ASCII)

Days = tuple[date, date]
"""The first and the last."""


class Dates:
    def __init__(self, cake: Cake) -> None:
        self._cake, spans = cake, clock_spans(cake)
        starts = {start.date() for start, _ in spans}
        self._days: list[Days] = []
        for start, end in spans:
            runs_into_its_last_day = end.time() > time(12) and end.date() not in starts
            last = end.date() if runs_into_its_last_day else end.date() - _DAY
            self._days.append((start.date(), max(start.date(), last)))

    def cells(self, text: str) -> set[int]:
        """Counted from 0. What is no date is read by `read_cells`. Raises ValueError."""
        items = [text] if labelled(text, self._cake) else text.strip(" ,").split(",")
        return {k for item in items for k in self._item(" ".join(item.split()))}

    def by_month(self, cells: set[int]) -> list[set[int]]:
        """The cells, parted by the months in which they start."""
        if not self._days:
            raise ValueError("the cells have no dates, and so no months")
        months: dict[date, set[int]] = {}
        for k in sorted(cells):
            months.setdefault(self._days[k][0].replace(day=1), set()).add(k)
        return list(months.values())

    def _item(self, text: str) -> list[int]:
        if not self._days or labelled(text, self._cake):
            return read_cells(text, self._cake)
        ends = _THROUGH.split(text, maxsplit=1)
        if weekdays := _weekdays(ends[0], ends[-1]):
            if all((last - first).days + 1 >= _WEEK_DAYS for first, last in self._days):
                raise ValueError(f"{text!r}: every cell is a week or more, so name cells by their dates")
            found = [k for k, (first, _) in enumerate(self._days) if first.weekday() in weekdays]
        elif all(map(_parts, ends)):
            found = [k for days in self._ranges(text, ends[0], ends[-1]) for k in self._within(days)]
        else:
            try:
                return read_cells(text, self._cake)
            except ValueError:
                if text.lstrip("#").isdigit():
                    raise
            day = self._days[0][0]
            examples = f"{day}, {day}..{day + 6 * _DAY}, {day.day} {MONTHS[day.month - 1]}, Sat or Mon..Thu"
            raise ValueError(f"cannot read {text[:80]!r} as dates; write them like {examples}")
        if not found:
            raise ValueError(f"no cell is on {text}; they run from {self._days[0][0]} to {self._days[-1][1]}")
        return found

    def _ranges(self, text: str, opening: str, closing: str) -> Iterator[Days]:
        """Where no year is written, it means each year that the cells reach."""
        written = [int(parts["year"]) for parts in map(_parts, (opening, closing)) if parts["year"]]
        years = written[:1] or range(max(self._days[0][0].year - 1, 1), self._days[-1][1].year + 1)
        exists = False
        for year in years:
            try:
                first, last = _days_of(opening, year)[0], _days_of(closing, year)[1]
                if last < first and not _parts(closing)["year"]:
                    last = _days_of(closing, year + 1)[1]
                elif last < first:
                    first = _days_of(opening, year - 1)[0]
            except ValueError:
                continue  # 29 February is in some years only
            exists = True
            if last < first:
                raise ValueError(f"{text!r} ends before it starts")
            if first < last and _parts(closing)["day"]:
                self._check_last_day(text, last)
            yield first, last
        if not exists:
            raise ValueError(f"{text!r} names a day that does not exist")

    def _check_last_day(self, text: str, day: date) -> None:
        """People name a stay by its two changeovers, and a run of weeks by their first days."""
        for first, last in self._days:
            if first == day and (last - first).days + 1 >= _WEEK_DAYS:
                raise ValueError(
                    f"{text!r} ends on a changeover: end it on {day - _DAY} to leave out the cell that starts"
                    f" then, or on {last} to include it"
                )

    def _within(self, days: Days) -> list[int]:
        return [k for k, (first, last) in enumerate(self._days) if first <= days[1] and days[0] <= last]


def typed_cells(text: str, cake: Cake) -> list[int]:
    """What a person types at a seat: all that `read_cells` reads, and else dates as a rules file has them."""
    with suppress(ValueError):
        return read_cells(text, cake)
    return sorted(Dates(cake).cells(text))


def read_places(text: str, places: Places) -> list[int]:
    """Every post of the cells that `typed_cells` reads, or only one, as in `5-8 as Backup`."""
    cells, word, post = text.rpartition(" as ")
    if not (word and places.posts) or labelled(text, places.cake):
        return places.of_cells(typed_cells(text, places.cake))
    posts = [k for k, name in enumerate(places.posts) if name.casefold() == post.strip().casefold()]
    if not posts:
        raise ValueError(f"there is no post {post.strip()[:80]!r}; the posts are {', '.join(places.posts)}")
    return [k for k in places.of_cells(typed_cells(cells, places.cake)) if k % places.in_a_cell in posts]


def _weekdays(opening: str, closing: str) -> list[int]:
    first, last = (_index(word.removesuffix("s"), DAY_NAMES) for word in (opening, closing))
    if first is None or last is None:
        return []
    return [(first + k) % _WEEK_DAYS for k in range((last - first) % _WEEK_DAYS + 1)]


def _index(word: str, names: tuple[str, ...]) -> int | None:
    """Of the name that has this word as its first three letters or more."""
    found = [k for k, name in enumerate(names) if len(word) >= 3 and name.lower().startswith(word.lower())]
    return found[0] if found else None


def _parts(text: str) -> dict[str, int]:
    """The `year`, `month` and `day` with 0 for what is left out. Empty if the text is no date or month."""
    if found := _ISO.fullmatch(text):
        month = int(found["month"])
    elif (found := _SPELLED.fullmatch(text)) and (index := _index(found["month"], MONTHS)) is not None:
        month = index + 1
    else:
        return {}
    day = (int(found["day"]) or -1) if found["day"] else 0  # a day written as 00 must not mean the month
    return {"year": int(found["year"] or 0), "month": month, "day": day}


def _days_of(text: str, default_year: int) -> Days:
    parts = _parts(text)
    year, month, day = parts["year"] or default_year, parts["month"], parts["day"]
    return date(year, month, day or 1), date(year, month, day or calendar.monthrange(year, month)[1])
