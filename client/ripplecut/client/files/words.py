"""The headings and labels that mean something, in the form that `keyword` gives them."""

import re
import unicodedata


def keyword(text: str) -> str:
    """A heading without case, spacing, punctuation or a unit in brackets."""
    bare = re.split(r"[(\[]", unicodedata.normalize("NFKC", text[:200]))[0]
    return "".join(filter(str.isalnum, bare.casefold()))


def _words(*lines: str) -> frozenset[str]:
    return frozenset(word for line in lines for word in line.split())


DATES = _words(
    "date day week month time datetime timestamp night weekof weekstarting start from",
    "datum tag woche monat zeit jour semaine mois fecha semana mes data",
)
HOURS = _words("hour hours time uhr stunde heure hora")
LABELS = DATES | HOURS | _words("cell label slot plot position distance index year")
MEASURES = _words("m km cm mm nm ft yd metre metres meter meters mile miles feet hz khz mhz ghz")
UNITS = MEASURES | _words("unit units points pts score value eur usd gbp") | {""}
TOTALS = _words(
    "total totals subtotal grandtotal sum average avg mean summe gesamt insgesamt totaal totale totalt",
    "somme summa razem celkem итого всего 合计 合計 합계",
)
INDEXES = LABELS | _words("id no nr row number") | {""}
REMARKS = _words("note notes comment comments remark remarks description")
SPECIAL = LABELS | TOTALS | REMARKS | _words("name person count holiday rank")
FAILED_NUMBERS = _words("na nan null none inf infinity tbd")
