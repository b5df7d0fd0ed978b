"""What each person is owed of each kind of turn, and why, in sentences that everyone is shown."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from ..division.house_rules.rule import RuleReport
from ..division.result import Result

Json = Mapping[str, Any]
RuleOrReport = TypeVar("RuleOrReport", Json, RuleReport)

_VISIBLE = 0.005


def even_rules(rules: Iterable[RuleOrReport]) -> dict[str, RuleOrReport]:
    """Rules or their reports, by a key that is the same in every period. Those of one name go in order."""
    found, seen = {}, Counter[str]()
    for rule in (rule for rule in rules if rule.get("rule") == "even"):
        seen[name := rule.get("name") or ""] += 1
        found[f"{seen[name]} {name}"] = rule
    return found


def left_by(result: Result) -> dict[str, dict[str, float]]:
    """For each `even` rule, each seat's due less what it got."""
    return {
        key: {name: due - report["got"][name] for name, due in report["due"].items()}
        for key, report in even_rules(result.get("rules", ())).items()
    }


def reasons(
    owed: Mapping[str, float], earlier: Json, report: RuleReport, late: Mapping[str, float]
) -> dict[str, str]:
    """How each debt follows from the `earlier` rule, its `report`, and `late` changes before that."""
    found = {}
    for name, debt in owed.items():
        if name in report["due"]:
            due, got = report["due"][name], report["got"][name]
            own, steps = due - got, [f"Last period {name} was due {_number(due)} and had {got}."]
        else:
            own, steps = earlier.get("owed", {}).get(name, 0.0), [f"{name} had no part in the last period."]
        own += (change := late.get(name, 0.0))
        if abs(change) >= _VISIBLE:
            steps.append(f"Late changes to the period before left {name} {_more(-change)}.")
        if abs(debt - own) >= _VISIBLE:
            steps.append(f"Sharing out what others left behind makes that {_more(debt - own)}.")
        found[name] = " ".join([*steps, f"So {name} is due {_more(debt)} now."])
    return found


def listed(settings: Json, why: Mapping[str, Mapping[str, str]]) -> list[dict[str, Any]]:
    """A period's debts. Those that have no reason in `why` were entered by the host."""
    found = []
    for key, rule in even_rules(settings.get("rules", ())).items():
        if owed := {name: debt for name, debt in rule.get("owed", {}).items() if abs(debt) >= _VISIBLE}:
            entered = {
                name: f"The host entered that {name} is due {_more(debt)}." for name, debt in owed.items()
            }
            words = {name: why.get(key, entered)[name] for name in owed}
            found.append({"name": rule.get("name") or "", "owed": owed, "why": words})
    return found


def _number(amount: float) -> str:
    return f"{round(amount, 2):zg}"


def _more(amount: float) -> str:
    return f"{_number(abs(amount))} {'more' if amount > 0 else 'fewer'}"
