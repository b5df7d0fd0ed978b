"""From what people wrote to values: numbers, votes or ranks. With a burden, values are costs."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from .. import words
from ..fields.numbers import Numbers, guess, is_number, is_numeric
from ..fields.series import ABSENT, Series
from ..fields.votes import BLANK, CROSS, LISTED, MAYBE, NO, YES, counted_as, spelling, vote
from ..layout.grid import Answered, Ranges
from ..layout.kinds import mostly, says_away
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

    def __init__(self, found: Answered, title: str) -> None:
        self._found, self._people, self._title = found, (people := found.people), title
        self._reading = reading = people[0].reading
        off_duty = reading.options.burden and not words.HOLIDAYS.isdisjoint(tokens(found.question))
        self._negative = says_away(found.question) or (off_duty and LISTED in people[0].sample)
        self._ranked = {each: ranks.says_ranks(each, found.question, title) for each in people}
        written = dict.fromkeys(text for each in people for text in each.fields)
        self._check_for_glosses(text for each in people for text in each.sample)
        self._said = {text: vote(text, reading) for text in written}
        """What each text says. None for a number, or a word that is not known."""
        self._said |= self._ticks()
        plain = {c for c in people if any(self._said[text] is None and is_numeric(text) for text in c.fields)}
        plain |= set(filter(self._ranked.get, people))
        # Among people who give numbers, one who wrote only blanks and unknown words does so too.
        plain |= {c for c in people if plain and all(self._said[t] in (None, BLANK) for t in set(c.fields))}
        self._plain = {each: self._numbers_alone(each) for each in people if each in plain}
        self._worded = {text for each in people if each not in plain for text in each.fields}
        # Labels that are numbers share the answers' decimal mark.
        beside = (found.labels, found.ends, *(found.end_values if isinstance(found, Ranges) else ()))
        numeric = [each for each in beside if each and mostly(is_number, each)]
        self.numbers = Numbers([*numeric, *self._plain.values()], reading)
        self._counted: dict[str, str | float] = {}
        """What each word that was met counted as."""
        # A few numbers can be words too, such as -5 for no.
        if len(written) <= _MOST_WORDS and not any(self._ranked.values()):
            reading.sheet.words = {t: None if t[0] == "-" else guess(t) for t in written if t}

    def read(self) -> list[Person]:
        reading, names = self._reading, [ranks.name_alone(each.heading) for each in self._people]
        top, across = reading.at(reading.sheet.top), reading.sheet.people == "columns"
        places = [f"{top}, {each.home}" if across else reading.at(max(each.lines)) for each in self._people]
        check_names(zip(names, places, strict=True))
        unmarked = self._unmarked()
        people = [self._person(name, each, unmarked) for name, each in zip(names, self._people, strict=True)]
        reading.sheet.words |= self._counted
        if self._counted:
            self._note_words()
        ranks.note(self._ranked, self._found.question, self._title)
        return people

    def note_absent(self) -> None:
        """Say what became of the cells for which a person who gives numbers has no row."""
        if self._plain and BLANK not in self._reading.words:
            nothing = "costs them nothing" if self._reading.options.burden else "is worth nothing to them"
            self._reading.assume(f"what a person's rows leave out {nothing}", _count("", NO))

    def _check_for_glosses(self, written: Iterable[str]) -> None:
        """In `1 - very good` the words may say that less is better, so the number is not just taken."""
        glossed = (each for each in map(_GLOSSED.match, written) if each)
        if figures := {each.string: each[1] for each in glossed if vote(each.string, self._reading) is None}:
            self._reading.words.update({spelling(text): float(figure) for text, figure in figures.items()})
            self._reading.ask(
                f"answers such as {listed(list(figures), 3)} have words beside their numbers:",
                choice("take the numbers, where more is more", word=list(map("=".join, figures.items()))),
            )

    def _ticks(self) -> dict[str, str | float]:
        """In a poll that writes 1 and 0, or 1 and nothing, those are yes and no."""
        reading, options = self._reading, self._reading.options
        if reading.words.keys() & {"0", "1"} or any(self._ranked.values()):
            return {}
        if any(text and guess(text) not in (0, 1) for text in self._said):
            return {}
        ticks = {text: guess(text) for text in self._said if text}
        blank = any(not t and c.lines[k] != ABSENT for c in self._people for k, t in enumerate(c.fields))
        asked = self._negative or not words.AVAILABLE.isdisjoint(tokens(self._found.question))
        if asked or (blank and all(ticks.values())) or self._found.ticks:
            return {text: counted_as(YES if tick else NO, reading) for text, tick in ticks.items()}
        if not blank and {*ticks.values()} == {0, 1} and (options.whole_cells or options.burden):
            note = f"0 and 1 were read as {'costs' if options.burden else 'values'}"
            reading.assume(note, choice("read them as no and yes", word=["1=yes", "0=no"]))
        return {}

    def _numbers_alone(self, series: Series) -> Series:
        fields = [text if self._said[text] is None else "0" for text in series.fields]
        return replace(series, fields=ranks.as_numbers(fields) if self._ranked[series] else fields)

    def _unmarked(self) -> dict[Vote, str | float]:
        """What a cross and a blank count as: whichever of yes and no the words leave unsaid."""
        reading, said = self._reading, {self._said[text] for text in self._worded}
        # The caller's own words for yes and no may have swapped them, and then these follow.
        said |= {vote(text, replace(reading, words={})) for text in self._worded} & {YES}
        positive = YES in said or any(isinstance(each, float) and each for each in said)
        blank = YES if NO in said and not positive and CROSS not in said else NO
        # Between what one would like and what one cannot do lies the rest.
        blank = MAYBE if self._found.grids and positive and NO in said else blank
        # A yes to `When are you away?` is a no.
        titled = not words.UNAVAILABLE_IN_TITLES.isdisjoint(tokens(self._title))
        settled = reading.words.keys() & {YES, LISTED, CROSS} or any(map(says_away, self._worded))
        if (self._negative or titled) and said & {YES, CROSS} and not settled:
            asked = self._found.question if self._negative else self._title
            reading.ask(
                f"the answers are to {quote(asked)}, so a yes or a tick could mean",
                choice("that the person cannot", word=["yes=no", "no=yes"]),
                choice("that they can", word=["yes=yes"]),
            )
        return {CROSS: counted_as(NO if positive else YES, reading), BLANK: counted_as(blank, reading)}

    def _worth(self, said: str | float) -> float:
        if not isinstance(said, str):
            return said
        given = self._reading.words.get(said)
        return given if isinstance(given, float) else (COST if self._reading.options.burden else WORTH)[said]

    def _is_no(self, said: Vote) -> bool:
        """A no that the caller gave a number is only that number."""
        return said == NO and not isinstance(self._reading.words.get(NO), float)

    def _person(self, name: str, series: Series, unmarked: dict[Vote, str | float]) -> Person:
        plain, votes = self._plain.get(series), [self._said[text] for text in series.fields]
        values = self.numbers.values(plain) if plain else [0.0] * len(series)
        if ranked := self._ranked[series]:
            # Ranges have one more answer, for all that they leave out.
            count = len(values) - isinstance(self._found, Ranges)
            values = ranks.as_values(values, [said is None for said in votes], series, count)
        # Among numbers, a no is worth nothing, or costs as much as the worst.
        worst, noes = (max(values) or 1.0) * self._reading.options.burden, set()
        for k, said in enumerate(votes if plain else [unmarked.get(said, said) for said in votes]):
            if plain and (said is None or (said == BLANK and (series.lines[k] == ABSENT or ranked))):
                continue
            number = isinstance(self._reading.words.get(str(said), said), float)
            if said is None or (plain and not (number or said == NO)):
                self._ask_about(series, k)
                values[k] = 1.0
                continue
            if self._is_no(said):
                noes.add(k)
            values[k] = worst if plain and k in noes else self._worth(said)
            self._counted.setdefault(series.fields[k], said)
        return Person(name, values, noes)

    def _ask_about(self, series: Series, k: int) -> None:
        text, reading = series.fields[k], self._reading
        reading.sheet.words[text] = None
        if (said := self._said[text]) in (YES, MAYBE):
            raise FileError(
                f"{series.cite(k)} is not a number like {series.heading}'s other answers; "
                f"write one, or give it with --word {str(said).replace(' ', '-')}=NUMBER"
            )
        if series in self._plain:
            fault = f"{quote(text)} is not a number" if text else "the cell is empty"
            question = f"{series.place(k)}: {fault}; write a number, or"
            # A row that nobody answered may be a footnote.
            bare = reading.sheet.people == "columns" and not any(each.fields[k] for each in self._people)
            out = [choice("leave the row out", leave_out=[reading.home(series.lines[k])])] * bare
            return reading.ask(question, _count(text, "0"), _count(text, NO), *out)
        if text.startswith(("#", "=")):
            raise FileError(f"{series.cite(k)} is not a number, nor a word such as yes or no")
        choices = [_count(text, each)._replace(label=f"count it as {each}") for each in WORTH]
        if text in self._found.grids:
            question = f"several questions are about the same cells. What is ticked under {quote(text)}:"
            return reading.ask(question, *choices, choice("leave it out", leave_out=[text]))
        return reading.ask(f"{series.cite(k)} is not a number, nor a known word:", *choices)

    def _note_words(self) -> None:
        meant: dict[str | float, list[str]] = {said: [] for said in WORTH}
        shown = _IN_A_LIST if LISTED in self._counted else {"": "a blank"}
        for text, said in self._counted.items():
            meant.setdefault(said, []).append(shown.get(text) or quote(text))
        parts = [f"{' or '.join(own[:_MOST_SHOWN])} as {self._in_full(k)}" for k, own in meant.items() if own]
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
