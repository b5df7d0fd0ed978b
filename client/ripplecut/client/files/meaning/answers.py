"""From what people wrote to values: numbers, votes or ranks. With a burden, values are costs."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from .. import words
from ..fields.numbers import Numbers, guess, is_numeric
from ..fields.series import ABSENT, Series
from ..fields.votes import BLANK, CROSS, LISTED, MAYBE, NO, YES, counted_as, spelling, vote
from ..layout.grid import Answered, Grid
from ..layout.kinds import says_away
from ..options import Choice, choice
from ..reading import FileError, Spec, check_names, listed, quote, undecided
from ..words import tokens
from . import ranks

WORTH = {YES: 1.0, MAYBE: 0.5, NO: 0.0}
COST = {YES: 1.0, MAYBE: 2.0, NO: 4.0}
"""A yes costs something, since a person's costs must add up to more than nothing."""

Vote = str | float | None
_MOST_SHOWN = 8
_MOST_WORDS = 12
_GLOSSED = re.compile(r"(\d{1,3})(?: [-–=] | \(|: )[^\W\d]{3}")
_IN_A_LIST = {LISTED: "what is listed", "": "the rest"}


class Person(NamedTuple):
    name: str
    values: list[float]
    noes: set[int]


class Valued(NamedTuple):
    """A person's values, laid on the cake."""

    name: str
    spec: Spec
    cannot: frozenset[int]


class Answers:
    """Everyone's answers are read together, since what a blank or a cross means depends on the rest."""

    def __init__(
        self, found: Answered, people: list[Series], title: str, *, beside: Sequence[Series]
    ) -> None:
        """Numbers in the series `beside` the answers share their decimal mark."""
        self._found, self._people, self._title = found, people, title
        self._reading = reading = people[0].reading
        off_duty = reading.options.burden and not words.HOLIDAYS.isdisjoint(tokens(found.question))
        self._negative = says_away(found.question) or (off_duty and LISTED in people[0].sample)
        self._ranked = {each: ranks.says_ranks(each, found.question, title) for each in people}
        self._check_for_glosses()
        self._votes = {each: [vote(field, reading) for field in each.fields] for each in people}
        self._read_ticks()
        self._worded = self._who_answers_in_words()
        self._plain = {each: self._numbers_alone(each) for each in people if each not in self._worded}
        self.numbers = Numbers([*beside, *self._plain.values()], reading)
        self._counted: dict[str, str | float] = {}
        """What each word that was met counted as."""
        # A few numbers can be words too, such as -5 for no.
        written = dict.fromkeys(text for each in people for text in each.sample if not self._ranked[each])
        reading.sheet.words = {text: guess(text) for text in written} if len(written) <= _MOST_WORDS else {}

    def read(self) -> list[Person]:
        names = [ranks.name_alone(each.heading) for each in self._people]
        check_names((name, self._where(each)) for name, each in zip(names, self._people, strict=True))
        unmarked = self._unmarked()
        people = []
        for name, each in zip(names, self._people, strict=True):
            values, noes = self._in_words(each, unmarked) if each in self._worded else self._in_numbers(each)
            people.append(Person(name, values, noes))
        self._reading.sheet.words |= self._counted
        self._note_words()
        ranks.note(self._ranked, self._found.question, self._title)
        return people

    def note_absent(self) -> None:
        """Say what became of the cells for which a person who gives numbers has no row."""
        if self._plain and BLANK not in self._reading.words:
            nothing = "costs them nothing" if self._reading.options.burden else "is worth nothing to them"
            self._reading.assume(f"what a person's rows leave out {nothing}", _count("", NO))

    def _where(self, series: Series) -> str:
        if self._reading.sheet.people == "columns":
            return f"{self._reading.at(self._reading.sheet.top)}, {series.home}"
        return self._reading.at(max(series.lines))

    def _check_for_glosses(self) -> None:
        """In `1 - very good` the words may say that less is better, so the number is not just taken."""
        texts = dict.fromkeys(text for each in self._people for text in each.sample)
        glossed = filter(None, map(_GLOSSED.match, texts))
        figures = {each.string: each[1] for each in glossed if vote(each.string, self._reading) is None}
        if figures:
            entries = [f"{text}={figure}" for text, figure in figures.items()]
            self._reading.words.update({spelling(text): float(figure) for text, figure in figures.items()})
            self._reading.ask(
                f"answers such as {listed(list(figures), 3)} have words beside their numbers:",
                choice("take the numbers, where more is more", word=entries),
            )

    def _read_ticks(self) -> None:
        """In a poll that writes 1 and 0, or 1 and nothing, those are yes and no."""
        reading = self._reading
        ticks: dict[str, float | str | None] = {}
        for each in self._people:
            texts = {text for text, line in zip(each.fields, each.lines, strict=True) if line != ABSENT}
            for text in texts - ticks.keys():
                if ticks.setdefault(text, text and guess(text)) not in ("", 0, 1):
                    return
        written = set(ticks.values())
        if reading.words.keys() & {"0", "1"} or any(self._ranked.values()):
            return
        asked = self._negative or not words.AVAILABLE.isdisjoint(tokens(self._found.question))
        if asked or written == {"", 1} or self._found.ticks:
            said = {text: counted_as(YES if tick else NO, reading) for text, tick in ticks.items() if text}
            for each, votes in self._votes.items():
                votes[:] = [said.get(text, other) for text, other in zip(each.fields, votes, strict=True)]
        elif written == {0, 1} and (reading.options.whole_cells or reading.options.burden):
            what = "costs" if reading.options.burden else "values"
            reading.assume(
                f"0 and 1 were read as {what}", choice("read them as no and yes", word=["1=yes", "0=no"])
            )

    def _who_answers_in_words(self) -> set[Series]:
        def has_numbers(series: Series) -> bool:
            fields = zip(series.fields, self._votes[series], strict=True)
            return self._ranked[series] or any(said is None and is_numeric(field) for field, said in fields)

        others = [each for each in self._people if not has_numbers(each)]
        if len(others) == len(self._people):
            return set(others)
        return {each for each in others if set(self._votes[each]) - {None, BLANK}}

    def _numbers_alone(self, series: Series) -> Series:
        fields = ranks.as_numbers(series.fields) if self._ranked[series] else series.fields
        votes = self._votes[series]
        return replace(
            series, fields=[field if said is None else "0" for field, said in zip(fields, votes, strict=True)]
        )

    def _unmarked(self) -> dict[str, str | float]:
        """What a cross and a blank count as: whichever of yes and no the words leave unsaid."""
        said = {each for person in self._worded for each in self._votes[person]}
        # The caller's own words for yes and no may have swapped them, and then these follow.
        plain = replace(self._reading, words={})
        said |= {vote(text, plain) for person in self._worded for text in set(person.fields)} & {YES}
        positive = YES in said or any(isinstance(each, float) and each for each in said)
        cross = NO if positive else YES
        blank = YES if NO in said and not positive and CROSS not in said else NO
        # Between what one would like and what one cannot do lies the rest.
        blank = MAYBE if self._found.grids and positive and NO in said else blank
        self._check_sense(said)
        return {CROSS: counted_as(cross, self._reading), BLANK: counted_as(blank, self._reading)}

    def _check_sense(self, said: set[Vote]) -> None:
        """A yes to `When are you away?` is a no."""
        plainly = any(says_away(text) for each in self._worded for text in set(each.sample))
        titled = not words.UNAVAILABLE_IN_TITLES.isdisjoint(tokens(self._title))
        asked = self._found.question if self._negative else self._title
        if (
            (self._negative or titled)
            and said & {YES, CROSS}
            and self._reading.words.keys().isdisjoint((YES, LISTED, CROSS))
            and not plainly
        ):
            self._reading.ask(
                f"the answers are to {quote(asked)}, so a yes or a tick could mean",
                choice("that the person cannot", word=["yes=no", "no=yes"]),
                choice("that they can", word=["yes=yes"]),
            )

    def _worth(self, said: str | float) -> float:
        if not isinstance(said, str):
            return said
        given = self._reading.words.get(said)
        return given if isinstance(given, float) else (COST if self._reading.options.burden else WORTH)[said]

    def _is_no(self, said: Vote) -> bool:
        """A no that the caller gave a number is only that number."""
        return said == NO and not isinstance(self._reading.words.get(NO), float)

    def _in_words(self, series: Series, unmarked: dict[str, str | float]) -> tuple[list[float], set[int]]:
        meanings: list[str | float] = []
        for k, said in enumerate(self._votes[series]):
            if said is None:
                self._ask_about_word(series, k)
                meanings.append(MAYBE)
                continue
            meanings.append(unmarked.get(said, said) if isinstance(said, str) else said)
            self._counted.setdefault(series.fields[k], meanings[-1])
        return list(map(self._worth, meanings)), {k for k, said in enumerate(meanings) if self._is_no(said)}

    def _in_numbers(self, series: Series) -> tuple[list[float], set[int]]:
        values, votes = self.numbers.values(self._plain[series]), self._votes[series]
        burden = self._reading.options.burden
        if self._ranked[series]:
            # Ranges have one more answer, for all that they leave out.
            count = len(values) - (not isinstance(self._found, Grid))
            values = ranks.as_values(values, [said is None for said in votes], series, count)
        worst, noes = max(values) * burden or float(burden), set()
        for k, said in enumerate(votes):
            if said is None or (said == BLANK and (series.lines[k] == ABSENT or self._ranked[series])):
                continue
            if self._is_no(said):
                values[k] = worst
                noes.add(k)
            elif isinstance(said, float) or isinstance(self._reading.words.get(said), float):
                values[k] = self._worth(said)
            else:
                self._ask_about_number(series, k)
                values[k] = 1.0
                continue
            self._counted.setdefault(series.fields[k], said)
        return values, noes

    def _ask_about_number(self, series: Series, k: int) -> None:
        text, said = series.fields[k], self._votes[series][k]
        self._reading.sheet.words[text] = None
        if said in (YES, MAYBE):
            raise FileError(
                f"{series.cite(k)} is not a number like {series.heading}'s other answers; "
                f"write one, or give it with --word {str(said).replace(' ', '-')}=NUMBER"
            )
        fault = f"{quote(text)} is not a number" if text else "the cell is empty"
        self._reading.ask(
            f"{series.place(k)}: {fault}; write a number, or", _count(text, "0"), _count(text, NO)
        )

    def _ask_about_word(self, series: Series, k: int) -> None:
        text = series.fields[k]
        if text.startswith(("#", "=")):
            raise FileError(f"{series.cite(k)} is not a number, nor a word such as yes or no")
        choices = [_count(text, each)._replace(label=f"count it as {each}") for each in (YES, MAYBE, NO)]
        if text in self._found.grids:
            question = f"several questions are about the same cells. What is ticked under {quote(text)}:"
            choices.append(choice("leave it out", leave_out=[text]))
        else:
            question = f"{series.cite(k)} is not a number, nor a known word:"
        self._reading.sheet.words[text] = None
        self._reading.ask(question, *choices)

    def _note_words(self) -> None:
        if not self._counted:
            return
        by_meaning: dict[str | float, list[str]] = {}
        shown = _IN_A_LIST if LISTED in self._counted else {"": "a blank"}
        for text, said in self._counted.items():
            by_meaning.setdefault(said, []).append(shown.get(text) or quote(text))
        rank = {said: k for k, said in enumerate(WORTH)}
        parts = [
            f"{' or '.join(by_meaning[said][:_MOST_SHOWN])} as {self._in_full(said)}"
            for said in sorted(by_meaning, key=lambda said: rank.get(str(said), len(rank)))
        ]
        self._reading.notes.append(f"counted {', '.join(parts)}")

    def _in_full(self, said: str | float) -> str:
        options = self._reading.options
        if self._is_no(said) and options.whole_cells:
            return "no (cannot)"
        if self._is_no(said) and options.burden and not self._worded:
            return "no (the person's highest cost)"
        amount = f"{'cost' if options.burden else 'worth'} {self._worth(said):g}"
        return f"{said} ({amount})" if isinstance(said, str) else amount


def _count(text: str, meaning: str) -> Choice:
    word = f"{text or BLANK}={meaning.replace(' ', '-')}"
    return choice(f"count {quote(text) if text else 'a blank'} as {meaning}", word=[word])


def refuse_worthless(answers: Sequence[Series]) -> FileError:
    """Values are parts of a person's total, so there must be one."""
    reading, names = answers[0].reading, [each.heading for each in answers]
    lines = [line for each in answers for line in each.lines if line != ABSENT] or [1]
    verb = ("mind" if reading.options.burden else "value") + "s" * (len(names) == 1)
    fault = f"{reading.between(min(lines), 'to', max(lines))}: {', '.join(names)} {verb} nothing"
    leave = choice(f"leave out {listed(names)}", leave_out=names)
    return undecided(f"{fault}; give a value above 0, or", leave)
