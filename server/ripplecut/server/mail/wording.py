"""What each kind of mail says. It is plain text, and tells nobody more than their own page would."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from ..display.places import Places
from ..division.result import as_result
from .pages import Page

Facts = Mapping[str, Any]

_OFFERS = {
    "trade": ("an offer from {by}", "{by} offers you a trade."),
    "cover": ("{by} is looking for cover", "{by} is looking for cover. The first to accept gets it."),
    "again": ("a new division to vote on", "A new division is ready, at the request of {by}."),
    "replan": ("the host proposes a change", "The host proposes a change to the schedule."),
}
"""The subject and the first line."""
_MOST_STAYS = 60
# Line ends beyond ASCII's, and the marks with which a name could turn the rest of its line around.
_LAYOUT = re.compile("[\u2028\u2029\u202a-\u202e\u2066-\u2069]")


class Letter(NamedTuple):
    subject: str
    paragraphs: list[str]

    def signed(self, stop_url: str) -> tuple[str, str]:
        """The subject and the whole text."""
        text = "\n\n".join([*filter(None, self.paragraphs), f"Stop all emails from this server:\n{stop_url}"])
        return _LAYOUT.sub(" ", self.subject), _LAYOUT.sub(" ", text)


def to_confirm(base_url: str, token: str) -> Letter:
    """It has no title and no name, so that a stranger cannot use it to send words of their own."""
    return Letter(
        "Confirm your address for Ripplecut",
        [
            "This address was just entered on a Ripplecut page, to get news of a schedule or a division.",
            f"If that was you, confirm it here:\n{base_url}/mail#{token}",
            "If it was not, do nothing. The address is then forgotten in a week.",
        ],
    )


def with_links(base_url: str, pages: Sequence[Page]) -> Letter:
    links = [f"{_title(page)}, {_role(page)}:\n{page.url(base_url)}" for page in pages]
    warning = "Whoever has one of these links can act as you, so do not forward this email."
    return Letter("Your Ripplecut links", ["You asked for your links.", *links, warning])


def of_news(base_url: str, kind: str, page: Page, facts: Facts) -> Letter:
    news, paragraphs = _NEWS[kind](page, facts)
    link = f"Your page, {_role(page)}:\n{page.url(base_url)}"
    warning = "Whoever has this link can act as you, so do not forward this email."
    return Letter(f"{_title(page)}: {news}", [*paragraphs, link, warning])


def _closing(page: Page, facts: Facts) -> Letter:
    closes = f"Answers close on {_closing_date(page)}."
    if page.name is None:
        return Letter("answers close soon", [closes, _list("Still to answer:", facts["late"])])
    if page.name in facts["late"]:
        return Letter("please answer soon", [f"{closes} Yours are not in yet."])
    return Letter("answers close soon", [f"{closes} Yours are in, so you need do nothing."])


def _result(page: Page, facts: Facts) -> Letter:
    result, paragraphs = as_result(page.session["result"]), []
    own = [share["pieces"] for share in result["allocation"] if share["seat"] == page.name]
    if own:
        paragraphs.append(_stays(page, "You have:", own[0]) or "You have nothing this time.")
    elif page.name is not None:
        paragraphs.append("It was made without you, as your answers were not in.")
    if page.name is not None and own and page.session["trading"]:
        paragraphs.append("On your page you can accept it, object to it or offer a trade.")
    return Letter("the result is ready", [*result.get("notices", ()), "The result is ready.", *paragraphs])


def _stopped(page: Page, facts: Facts) -> Letter:
    how = "was cancelled" if page.session["status"] == "cancelled" else "could not be finished"
    return Letter("there is no result", [f"This division {how}:", _quoted(page.session["reason"] or "")])


def _offer(page: Page, facts: Facts) -> Letter:
    news, opening = (text.format(by=facts["by"]) for text in _OFFERS[facts["about"]])
    moves = _stays(page, "You would get:", facts["gets"]), _stays(page, "You would give up:", facts["gives"])
    same = "" if any(moves) else "Your own share would stay as it is."
    ask = "Nothing changes for you unless you accept it on your page."
    return Letter(news, [opening, *_reasons(facts), *moves, same, ask])


def _change(page: Page, facts: Facts) -> Letter:
    dated = isinstance(page.session["settings"]["cake"].get("start"), str)
    news = "your dates have changed" if dated else "your share has changed"
    moves = _stays(page, "New for you:", facts["gets"]), _stays(page, "No longer yours:", facts["gives"])
    own = facts["by"] == page.name and facts["about"] != "replan"
    cause = "as you asked" if own else f"at the request of {facts['by']}"
    return Letter(
        news, [f"{news.capitalize()}, {cause}.", *_reasons(facts), *moves, "The rest is as it was."]
    )


def _reasons(facts: Facts) -> list[str]:
    return ["\n".join(facts["rules"] or ()), _quoted(facts["note"])]


def _next(page: Page, facts: Facts) -> Letter:
    settings = page.session["settings"]
    period = f"The next period is open for answers: {Places.of(settings).cake.piece(0, 1)}."
    closes = f"Answers close on {_closing_date(page)}." if settings.get("closes") else ""
    return Letter("the next period is open", [period, closes, _quoted(settings.get("note", ""))])


_NEWS: dict[str, Callable[[Page, Facts], Letter]] = {
    "closing": _closing,
    "result": _result,
    "stopped": _stopped,
    "offer": _offer,
    "change": _change,
    "next": _next,
}


def _title(page: Page) -> str:
    return str(page.session["title"]).strip() or "Your division"


def _role(page: Page) -> str:
    return f"as {'the host' if page.name is None else page.name}"


def _closing_date(page: Page) -> str:
    settings = page.session["settings"]
    closes = datetime.fromisoformat(settings["closes"])
    if zone := settings["cake"].get("timezone"):
        closes = closes.astimezone(ZoneInfo(zone))
    return f"{closes:%A} {closes.day} {closes:%B at %H:%M} ({zone or closes.tzname()})"


def _stays(page: Page, heading: str, pieces: Sequence[Sequence[float]]) -> str:
    stays = Places.of(page.session["settings"]).stays(pieces)
    more = [f"and {len(stays) - _MOST_STAYS} more, on your page"] if len(stays) > _MOST_STAYS else []
    return _list(heading, [*stays[:_MOST_STAYS], *more])


def _list(heading: str, items: Sequence[str]) -> str:
    return "\n".join([heading, *(f"- {item}" for item in items)]) if items else ""


def _quoted(note: str) -> str:
    """Someone's own words, marked line by line so that they cannot pass for the server's."""
    return "\n".join(f"> {line}" for line in note.splitlines())
