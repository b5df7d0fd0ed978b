"""Bytes to text.

A legacy code page is not marked in a file. Each likely one is tried, and kept if every word it gives could
be spelled in one language. The file is read if all that are kept give the same text, or if the Western one,
by far the commonest, is among them.
"""

import codecs
import re
from itertools import islice

from ..options import choice
from ..reading import FileError, Reading, quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WINDOWS = ("cp1252", "cp1250", "cp1254", "cp1257", "cp1251", "cp1253", "cp932", "gb2312", "euc_kr", "big5")
_MAC_AND_DOS = ("mac_roman", "cp850")

_ACCENTS = (
    *("àâæçéèêëîïôœùûü", "äöüßé", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé", "áéíóúýþæöð"),
    *("áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    *("çğıöşüâ", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
)
_SCRIPTS = ("а-яё", "а-щьюяіїєґ", "ά-ώ", "ぁ-ヿ一-鿿", "가-힣")
_WORDS = re.compile("|".join([*(f"[a-z{s}]+" for s in _ACCENTS), *(f"[{s}]+" for s in _SCRIPTS)]))
_WORD = re.compile(r"[^\W\d_²³µª]+")
# What one alphabet's letters look like when they stand in for another's.
_MISSPELLED = re.compile(
    r"[^\Waeiouyáéíý]č[^\Waeiouyáéíý]|[^\Waeiouy]čs$|ř[rln]|[ńćś][aeiou]|[aeiou][ăėē]|^[ęņń]|[^n]ç$|^ò"
    r"|[aeiou]ì|ø[íá]|[aou]è|iè(?![vr])|[^\Waeiouy]ēo|ãe?[^\Weos]|σ$|[à-öø-ÿ]{4}|^[à-öø-ÿ]{3}$|[ά-ίό-ώ].*[ά-ίό-ώ]|ΰ"
    r"|ì\w|œ[^u]|ñ[c-hj-np-t]|iæ$|õ[sz]?$|ų.|[cdlnrtvz]ķ|ęs$|ź[rs]|[il][ņň]$"
)
_STRAY = re.compile(
    r"[^\w\x00-\x7f\xa0–—‘’“”„«»…€£°§×·、。]|[¹¼½¾º]|(?<!\bM)ª|[£€§×«„“‘][^\W\d_](?<=\w..)|£[^\W\d]|[^\W\d_]£"
    r"|[a-z][–—][a-z]|\w[‘“](?!\s)|[a-z]{2}’(?!s\b|t\b)[a-z]|[²³µ][a-z]{2}|[a-z]{3}[³µ]|\d[^\W\x00-\x7f]\d"
)
_NOT_WESTERN = re.compile(rf"{_STRAY.pattern}|[^\x00-\x7f]{{3}}|[a-z][À-Þ]|[ÂÃ][^\x00-\x7f]")


def decode(data: bytes, encoding: str | None, reading: Reading) -> str:
    """The file's text with line ends made `\\n`. A byte-order mark outranks `encoding`."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    name = marked or encoding or _unmarked_utf16(data) or "utf-8"
    try:
        text = data.decode(name)
    except UnicodeDecodeError as error:
        line = len((error.object[: error.start].decode(name, "replace") + ".").splitlines())
        if marked or name != "utf-8" or encoding:
            raise FileError(f"line {line}: this is not {name} text; save the file again as UTF-8") from None
        text = _legacy(data, line, reading)
    except (LookupError, ValueError):
        raise FileError(f"--encoding {quote(name)} is not a known encoding; try one like cp1252") from None
    # DOS programs end a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a\0")


def _unmarked_utf16(data: bytes) -> str | None:
    for name, high_bytes in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[:400:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    return None


def _legacy(data: bytes, line: int, reading: Reading) -> str:
    if b"\0" in data:
        raise FileError("this is not a text file; save it as CSV or xlsx")
    sample = b"\n".join(islice((row[:2000] for row in data.splitlines() if not row.isascii()), 100))
    readings = _readings(data, sample, _WINDOWS) or _readings(data, sample, _MAC_AND_DOS)
    # A name can mix the accents of several Western languages, which no one of them spells.
    if not readings and not _NOT_WESTERN.search(western := data.decode("cp1252", "replace")):
        readings = {western: "cp1252"}
    words = [word for word in re.split(rb'[\s,;"]', sample) if not word.isascii()] or [b""]
    if not readings:
        raise FileError(
            f"line {line} is not UTF-8, and no common code page fits the whole file; "
            "save it as UTF-8, or name its code page with --encoding"
        )
    names = readings.values()
    word = next((w for w in words if len({w.decode(name, "replace") for name in names}) > 1), words[0])
    line = len((data[: data.find(word)] + b".").splitlines())
    choices = [choice(quote(word.decode(name, "replace")), encoding=name) for name in names]
    text, name = next(iter(readings.items()))
    note = f"line {line} is not UTF-8: read as {name}, which gives {quote(word.decode(name, 'replace'))}"
    if len(readings) == 1:
        reading.notes.append(note)
    elif name == "cp1252" and "cp1254" not in names:  # Turkish and Icelandic look alike.
        reading.assume(note, *choices[1:])
    else:
        reading.ask(f"line {line} is not UTF-8, and could have", *choices)
    return text


def _readings(data: bytes, sample: bytes, names: tuple[str, ...]) -> dict[str, str]:
    """The different texts that these code pages plausibly give, each with the first page that gives it."""
    readings: dict[str, str] = {}
    for name in names:
        try:
            if _plausible(sample.decode(name, "ignore")):
                readings.setdefault(data.decode(name), name)
        except UnicodeDecodeError:
            continue
    return readings


def _plausible(text: str) -> bool:
    words = {word for word in _WORD.findall(text) if not word.isascii()}
    return not _STRAY.search(text) and all(map(_spellable, words))


def _spellable(word: str) -> bool:
    small = word.replace("İ", "i").lower()
    cased = word[1:] == word[1:].lower() or word.isupper()
    return cased and bool(_WORDS.fullmatch(small)) and not _MISSPELLED.search(small[:64])
