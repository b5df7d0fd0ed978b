"""The settings of the next period: this one's, moved on, with the host's changes and with the debts."""

import re
from collections.abc import Collection, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, NamedTuple

from pydantic import ValidationError

from ripplecut.client.cake import Cake

from ..division import house_rules
from ..division.result import Result, shares_in
from ..errors import Refusal
from . import debts, next_cells, next_dates
from .debts import Json
from .faults import describe
from .next_dates import Follows, Span
from .settings import Settings

_CARRIED = ("owed", "recent")
_ONE_OFF = ("closed", "fixed", "away")


@dataclass(frozen=True)
class Past:
    """A period that has a result."""

    session: str
    digest: str
    settings: Json
    """As they now stand, with the seats and the rules that re-plans have added."""
    result: Result
    people: Sequence[Json]
    """The seats that go on, as a create request lists them."""
    own_rules: int
    """How many of its rules it began with."""
    origin: str | None
    """The start of the first period that had this season, if there was one before."""
    follows: Follows | None
    """How it followed the period before, if there was one."""
    late: Mapping[str, Mapping[str, float]]
    """What trades in the period before have added to the debts, since this one took them over."""


@dataclass(frozen=True)
class Proposal:
    body: dict[str, Any]
    """A request for exactly this period, without what the server fills in."""
    settings: Settings
    follows: Follows | None
    origin: str | None
    confirm: list[int]
    dropped: list[str]
    why: dict[str, dict[str, str]]


class _Moved(NamedTuple):
    rule: Json
    certain: bool
    words: str
    """As it was in the last period."""


def propose(
    past: Past, changes: Json, follows: Follows | None, now: datetime, draft: bool = False
) -> Proposal:
    """Raises `Refusal`. A `draft` is for the host to read, and leaves out moved rules that do not fit."""
    if "previous" in changes:
        raise Refusal("previous", "is filled in by the server")
    body = {key: value for key, value in past.settings.items() if key not in ("seed", "previous", "closes")}
    old_cake = Cake.model_validate(body["cake"])
    origin = None
    if old := next_dates.spans(old_cake):
        follows = follows or past.follows or next_dates.usual(old, body.get("burden", False))
        origin = datetime.fromisoformat(past.origin) if past.origin else old[0][0]
        if not next_dates.same_season(origin, old[0][0]):
            origin = old[0][0]  # the host has moved the season
        try:
            body["cake"] = changes.get("cake") or next_dates.moved_on(old_cake, follows, origin)
        except (OverflowError, ValueError):
            raise Refusal("cake", "these dates cannot be moved on; give the next period's") from None
    body = {
        key: value for key, value in {**body, "seats": past.people, **changes}.items() if value is not None
    }
    if isinstance(body.get("seats"), list):
        body["seats"] = [_with_its_bot(seat, past.people) for seat in body["seats"]]
    # The rules can be moved on only once the dates and the seats are known to be sound.
    frame = _validated({key: value for key, value in body.items() if key != "rules"})
    new = next_dates.spans(frame.cake)
    if old and new:
        body |= {
            key: value
            for key, value in _moved_texts(past.settings, old, new, now).items()
            if key not in changes
        }
    moves = "rules" in body and "rules" not in changes
    moved, dropped = _moved_rules(past, frame, old, new) if moves else ([], [])
    while True:
        body |= {"rules": [each.rule for each in moved]} if moves else {}
        try:
            settings, why = _with_debts(past, body, not (old and new) or next_dates.adjoin(old, new))
            break
        except Refusal as refusal:
            if not (draft and moves and (blamed := re.match(r"rules\[(\d+)\]", refusal.field))):
                raise
            dropped.append(f"{moved.pop(int(blamed[1])).words} It would not fit: {refusal.message}.")
    confirm = [k for k, each in enumerate(moved) if not each.certain]
    season = origin.isoformat() if origin else None
    return Proposal(body, settings, follows if old else None, season, confirm, dropped, why)


def _with_its_bot(seat: Any, people: Sequence[Json]) -> Any:
    """A proposal shows a bot as `true`, and sending that back must not change what it values."""
    if not (isinstance(seat, dict) and seat.get("bot") is True):
        return seat
    return seat | {
        "bot": next((each.get("bot", True) for each in people if each["name"] == seat.get("name")), True)
    }


def _validated(body: Json) -> Settings:
    try:
        return Settings.model_validate(body)
    except ValidationError as error:
        raise Refusal(*describe(error)) from None


def _moved_texts(settings: Json, old: Sequence[Span], new: Sequence[Span], now: datetime) -> dict[str, str]:
    """The year in the title, and a closing date as long before the start as the last one."""
    then, year = (f"{cells[len(cells) // 2][0].year:04}" for cells in (old, new))
    found = {}
    if len(re.findall(r"\d{4}", settings["title"])) == 1:
        found["title"] = re.sub(rf"\b{then}\b(?![-–/]\d)", year, settings["title"])
    if "closes" in settings:
        closes = datetime.fromisoformat(settings["closes"]) + (new[0][0] - old[0][0])
        if closes.astimezone(UTC) > now:
            found["closes"] = closes.isoformat()
    return found


def _moved_rules(
    past: Past, frame: Settings, old: Sequence[Span], new: Sequence[Span]
) -> tuple[list[_Moved], list[str]]:
    """The rules that go on, and the sentences of those that are left out."""
    rules, dropped = [], []
    for k, (given, report) in enumerate(zip(past.settings["rules"], past.result["rules"], strict=True)):
        rule = _among(given, frame, past.settings.get("posts", ()))
        if rule is None:
            continue
        kind, certain = rule["rule"], True
        if rule.get("cells") is not None:
            same = [cell for cell in rule["cells"] if cell < (frame.cake.cells or 0)]
            moves = old and new and old != new
            rule["cells"], certain = (
                next_cells.moved(kind, rule["cells"], old, new) if moves else (same, False)
            )
        if (rule.get("cells") == [] and kind != "even") or (k >= past.own_rules and kind in _ONE_OFF):
            dropped.append(report["words"])
        else:
            rules.append(_Moved(rule, certain, report["words"]))
    return rules, dropped


def _among(rule: Json, frame: Settings, old_posts: Sequence[str]) -> dict[str, Any] | None:
    """A rule for the seats and the posts that remain, or None if it was about others."""
    kept = {key: value for key, value in rule.items() if key not in _CARRIED}
    if rule.get("seats"):
        kept["seats"] = [name for name in rule["seats"] if name in frame.names]
        if len(kept["seats"]) < (2 if rule["rule"] == "apart" else 1):
            return None
    if rule.get("posts") and old_posts and list(old_posts) != frame.posts:
        names: Collection[str] = {old_posts[post] for post in rule["posts"]}
        kept["posts"] = [post for post, name in enumerate(frame.posts) if name in names]
    return None if kept.get("posts") == [] else kept


def _with_debts(past: Past, body: Json, adjoining: bool) -> tuple[Settings, dict[str, dict[str, str]]]:
    """The whole settings, and the reasons for the debts. What the host gives in a rule stands."""
    settings = _validated({**body, "previous": {"session": past.session, "digest": past.digest}})
    last, reports = deepcopy(dict(past.settings)), deepcopy(past.result.get("rules", []))
    # Late changes count as if the last period had begun with them, even for a seat that it left out.
    for key, rule in debts.even_rules(last.get("rules", ())).items():
        owed, due = rule.setdefault("owed", {}), debts.even_rules(reports)[key]["due"]
        for name, change in _late(past, key).items():
            if name in due:
                due[name] += change
            else:
                owed[name] = owed.get(name, 0.0) + change
    before = Settings.model_validate(last, context={"recorded": True})
    if not (settings.rules and before.places):
        return settings, {}
    shares = shares_in(past.result["allocation"])
    problem = before.problem().among(shares)
    carried = house_rules.carried_over(problem, list(shares.values()), reports, settings.problem(), adjoining)
    rules = [
        rule.model_dump(mode="json", include=set(_CARRIED)) | given
        for rule, given in zip(carried, body["rules"], strict=True)
    ]
    settings = _validated({**body, "rules": rules, "previous": settings.previous, "seed": settings.seed})
    return settings, _reasons(past, body["rules"], rules)


def _late(past: Past, key: str) -> dict[str, float]:
    """Of one rule, for those who were still in the group. A leaver's debt has been shared out."""
    names = {seat["name"] for seat in past.settings["seats"]}
    return {name: change for name, change in past.late.get(key, {}).items() if name in names}


def _reasons(past: Past, given: Sequence[Json], completed: Sequence[Json]) -> dict[str, dict[str, str]]:
    """For each rule whose debts were carried over, and not entered by the host."""
    earlier = debts.even_rules(past.settings.get("rules", ()))
    reported = debts.even_rules(past.result.get("rules", ()))
    return {
        key: debts.reasons(rule["owed"], earlier[key], reported[key], _late(past, key))
        for key, rule in debts.even_rules(completed).items()
        if key in earlier and "owed" not in debts.even_rules(given)[key]
    }
