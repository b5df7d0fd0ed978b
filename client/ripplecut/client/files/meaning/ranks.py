"""Numbers that are ranks: 1 is the best, and each later place is worth one less."""

import re
from collections.abc import Mapping, Sequence

from .. import words
from ..fields.numbers import guess
from ..fields.series import Series
from ..options import choice
from ..reading import listed, quote, undecided
from ..words import tokens

_RANK = "|".join(sorted(words.RANKS))
_IN_A_NAME = re.compile(
    rf" ?[(\[（][^()\[\]]*\b(?:{_RANK})\b[^()\[\]]*[)\]）]$"
    rf"|(?:['’]s)?[ _:-]+(?:{_RANK})$|^(?:{_RANK})[ _:-]+",
    re.IGNORECASE,
)
_ORDINAL = re.compile(r"(\d{1,4})(?:st|nd|rd|th|er|re|º|°|ª)(?: \w+)?", re.IGNORECASE)
_FIRST_IS_BEST = re.compile(
    r"\b1 ?(?:=|is|:|for|being) ?(?:the |your )?(?:best|first|top|most|favou?rite)|order of preference",
    re.IGNORECASE,
)
_AS_SCORES = choice("read them as scores, where more is better", ranks=False)


def name_alone(heading: str) -> str:
    """`Ann` from `Ann (rank)`."""
    return _IN_A_NAME.sub("", heading[:200]) or heading if len(heading) <= 200 else heading


def _mentions_ranks(text: str) -> bool:
    return not words.RANKS.isdisjoint(tokens(text)) or bool(_FIRST_IS_BEST.search(text))


def says_ranks(series: Series, question: str, title: str) -> bool:
    if not any(text[0].isdigit() for text in series.sample):
        return not series.sample and question == "rank"
    if (given := series.reading.options.ranks) is not None:
        return given
    if name_alone(series.heading) != series.heading or _mentions_ranks(question):
        return True
    # A title may speak of ranking above any scores, so the numbers must bear it out.
    return any(map(_ORDINAL.fullmatch, series.sample)) or (_mentions_ranks(title) and _is_order(series))


def _is_order(series: Series) -> bool:
    """Does each of 1, 2, 3 and so on stand here once?"""
    texts = [text for text in series.fields if text]
    return set(map(guess, texts)) == set(range(1, len(texts) + 1))


def as_numbers(fields: Sequence[str]) -> list[str]:
    """`2nd` and `2nd choice` are 2."""
    return [found[1] if (found := _ORDINAL.fullmatch(field)) else field for field in fields]


def as_values(ranks: Sequence[float], given: Sequence[bool], series: Series, count: int) -> list[float]:
    """What was not ranked comes after all `count` cells. With a burden, the rank is the cost."""
    for k, rank in enumerate(ranks):
        if given[k] and rank < 1:
            raise undecided(
                f"{series.place(k)}: ranks start at 1, and this is {quote(series.fields[k])}:",
                choice("count 0 as no", word=["0=no"]),
                _AS_SCORES,
            )
    unranked = max(count, *ranks) + 1
    places = [rank if known else unranked for rank, known in zip(ranks, given, strict=True)]
    return places if series.reading.options.burden else [unranked - place for place in places]


def note(ranked: Mapping[Series, bool], question: str, title: str) -> None:
    people = list(ranked)
    reading = people[0].reading
    if names := [name_alone(each.heading) for each in people if ranked[each]]:
        whose = "the numbers" if len(names) == len(people) else f"the numbers of {listed(names)}"
        worth = "costs one more" if reading.options.burden else "is worth one less"
        reading.assume(f"{whose} were read as ranks: 1 is the best, and each next place {worth}", _AS_SCORES)
    elif reading.options.ranks is None and any(text[0].isdigit() for text in people[0].sample):
        as_ranks = choice("read them as ranks, where 1 is the best", ranks=True)
        asked = not words.PRIORITIES.isdisjoint(tokens(f"{question} {people[0].heading}"))
        ordered = all(map(_is_order, people))
        if asked and ordered and reading.sheet.people != "columns":
            reading.ask("everyone numbered the cells from 1 up, as if ranking them:", as_ranks, _AS_SCORES)
        elif asked or _mentions_ranks(title) or (ordered and len(people[0].sample) > 2):
            more = "costs more" if reading.options.burden else "is better"
            reading.assume(
                f"the numbers could be ranks, but were read as scores, where a higher one {more}", as_ranks
            )
