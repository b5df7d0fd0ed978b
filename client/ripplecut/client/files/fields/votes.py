"""Yes, if need be and no, as polls and people write them."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from ..reading import FileError, Reading, quote, tidy
from ..words import unaccented

YES, MAYBE, NO = "yes", "if need be", "no"
LISTED = "listed"
"""The yes of a cell or range that a person lists without a value."""
BLANK = "blank"
"""No answer. What it counts as depends on the other answers."""
CROSS = "x"
"""A tick where nothing else says yes, and otherwise a no."""

# English, then German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_WRITTEN = {
    YES: "yes,y,listed,true,ok,okay,available,free,can,i can,ja,j,wahr,verfugbar,oui,vrai,disponible,"
    "si,verdadero,vero,disponibile,sim,verdadeiro,disponivel,waar,beschikbaar,✓,✔,☑,✅,🗸,√,👍,v",
    MAYBE: "if need be,ifneedbe,if needed,if necessary,if i must,maybe,perhaps,tentative,under reserve,"
    "rather not,prefer not,wenn notig,falls notig,wenn notwendig,falls notwendig,falls erforderlich,"
    "wenn erforderlich,wenn es sein muss,wenn's sein muss,unter vorbehalt,bei bedarf,notfalls,zur not,"
    "vielleicht,eventuell,si necessaire,si besoin,au besoin,s'il le faut,sous reserve,peut etre,"
    "si es necesario,si fuera necesario,si fuese necesario,si necesario,si hace falta,de ser necesario,"
    "en caso de ser necesario,en caso necesario,quiza,quizas,tal vez,se necessario,se serve,se occorre,"
    "con riserva,forse,se for necessario,se for preciso,se preciso,caso necessario,talvez,indien nodig,"
    "als het moet,als het nodig is,zo nodig,desnoods,onder voorbehoud,misschien,eventueel,~,❔,❓",
    NO: "no,n,false,unavailable,not available,busy,away,cannot,can't,can not,i can't,i cannot,cannot attend,"
    "nein,falsch,nicht verfugbar,non,faux,indisponible,pas disponible,falso,no disponible,non disponibile,"
    "nao,indisponivel,nee,neen,onwaar,niet beschikbaar,☐,👎,❌,🚫",
    CROSS: "x,×,✗,✘,✕,✖,☒",
    BLANK: ",?,—,unknown,unkown,no answer,pending,unbekannt,inconnu,desconocido,sconosciuto,"
    "desconhecido,onbekend",
}
_KNOWN = {word: vote for vote, written in _WRITTEN.items() for word in written.split(",")}
_LONGEST = 200
_DASHES = str.maketrans("-_–’", "   '")


@lru_cache(maxsize=4096)
def spelling(text: str) -> str:
    """A word without the differences that do not change a vote."""
    if re.fullmatch(r"-\d.*", text):
        return text
    plain = " ".join(unaccented(text).translate(_DASHES).split())
    return plain.rstrip(".!") or plain


@lru_cache(maxsize=4096)
def _known(word: str) -> str | None:
    if word in _KNOWN:
        return _KNOWN[word]
    # Doodle writes (OK) for if need be.
    if word[0] + word[-1] == "()" and _KNOWN.get(word[1:-1]) in (YES, CROSS):
        return MAYBE
    # Such as "yes, if need be", "yes (if need be)" and "✅ yes".
    first, *rest = re.split(r",? \(?", word.removesuffix(")"), maxsplit=1)
    before, after = _KNOWN.get(first), _KNOWN.get(rest[0]) if rest else None
    return after if before and (before == after or (before, after) == (YES, MAYBE)) else None


def vote(field: str, reading: Reading) -> str | float | None:
    """What a field says, if it is a word that we know or that the caller gave a meaning."""
    if not reading.words and field[:1].isdigit():
        return None
    word = spelling(field[:_LONGEST])
    if word in reading.words and word not in (YES, MAYBE, NO):
        return reading.words[word]
    meaning = _known(word)
    return meaning and counted_as(meaning, reading)


def counted_as(meaning: str, reading: Reading) -> str | float:
    """What the caller made of a meaning. A number for yes, if need be or no is applied later."""
    given = reading.words.get(meaning, meaning)
    return meaning if isinstance(given, float) and meaning in (YES, MAYBE, NO) else given


def is_vote(field: str, reading: Reading) -> bool:
    """Is this an answer in words? A blank or a dash is none."""
    return bool(spelling(field[:_LONGEST])) and vote(field, reading) not in (None, BLANK)


def given_words(entries: Iterable[str]) -> dict[str, str | float]:
    """The meanings in entries such as `gladly=yes`. Those of yes, if need be and no hold in all languages."""
    meanings: dict[str, str | float] = {}
    for entry in entries:
        word, equals, given = (tidy(part) for part in entry.rpartition("="))
        meaning: str | float | None = _known(spelling(given))
        with suppress(ValueError):
            meaning = meaning or float(given.replace(",", "."))
        valid = 0 <= meaning < math.inf if isinstance(meaning, float) else meaning in (YES, MAYBE, NO)
        if meaning is None or not (equals and valid):
            raise FileError(
                f"--word {quote(entry)}: write WORD=yes, WORD=if-need-be, WORD=no, or a number such as WORD=2"
            )
        meanings[spelling(word[:_LONGEST]) or BLANK] = meaning
    return meanings
