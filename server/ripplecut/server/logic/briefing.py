"""What a seat is told of a session's settings before it answers."""

import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ..division import house_rules
from .settings import Settings
from .settings_checks import CELL_RULES

_TOLD_IF_USED = ("posts", "rules", "note", "unanswered", "host_decides", "without")


def rules_in(public: Mapping[str, Any]) -> dict[str, Any]:
    """What a seat is told of the settings, from `Settings.public`."""
    told = (*CELL_RULES, "closes", "sealed", "retract", "negotiate")
    entitlements = {seat["name"]: seat.get("entitlement", 1) for seat in public["seats"]}
    rules = {"entitlements": entitlements} | {
        name: public.get(name, Settings.model_fields[name].default) for name in told
    }
    if "rules" in public:
        rules["sentences"] = list(_sentences(json.dumps(public)))
    return rules | {name: public[name] for name in _TOLD_IF_USED if name in public}


@lru_cache(maxsize=256)
def _sentences(public: str) -> list[str]:
    """Kept, since every hello and every poll of a page needs them."""
    return house_rules.sentences(
        Settings.model_validate(json.loads(public), context={"recorded": True}).problem()
    )
