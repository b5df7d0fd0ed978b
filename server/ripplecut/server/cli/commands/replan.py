"""`ripplecut replan`."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import typer

from ripplecut.client import Session

from ...display.places import NOBODY, Places
from ...division.house_rules import RULES
from ..asking.dates import Dates
from ..common import err, fail, out
from ..hosting import HostLink, Joins, Leaves, Yes, as_host, confirmed, joiners, leavers, show_links
from ..options.house_rules import HouseRules, Stated, added_rule_options
from ..options.rules import given
from ..render.schedule import show_notices
from ..render.terminal import say, working


@added_rule_options
def replan(
    link: HostLink,
    start: Annotated[
        str | None,
        typer.Option("--from", metavar="DATE", help="By default, the first cell that has not begun."),
    ] = None,
    join: Joins = None,
    leave: Leaves = None,
    lift: Annotated[
        list[str] | None,
        typer.Option(metavar="RULE", help="End a leave or a closure, by person, name or number; repeat it."),
    ] = None,
    note: Annotated[str, typer.Option(metavar="TEXT", help="Tells everyone why.")] = "",
    yes: Yes = False,
    *,
    house: HouseRules,
) -> None:
    """Add rules or people to a schedule that is under way, and search for the fewest changes."""
    with as_host():
        session = Session(link)
        state = session.state()
    settings = state["settings"]
    places, names = Places.of(settings), [seat["name"] for seat in settings["seats"]]
    if not places.count:
        fail("a re-plan is for whole cells, and this session's cake can be cut anywhere")
    joins = joiners(join)
    stated = house.stated(places.cake, [*names, *(seat["name"] for seat in joins)], places.posts)
    stated = _new(stated, settings.get("rules", ()))
    if house.file.fields:
        say(err, f"note: a re-plan takes only the rules in {house.file.origin}, and not its settings")
    if not (stated.rules or joins or leave or lift):
        fail("say what has changed: --rules FILE, --away, --closed, --fixed, --lift, --join or --leave")
    body = {"rules": stated.rules, "joins": joins, "leaves": leavers(leave, names), "note": note}
    body |= given({"from": _first_cell(start, places)})
    body["lifts"] = [_lifted(entry, state) for entry in lift or ()]
    flags = {f"lifts[{k}]": f"--lift {entry}" for k, entry in enumerate(lift or ())}
    with as_host(lambda field: flags.get(field) or house.origin(field, stated)):
        with working("Looking for the fewest changes"):
            preview = session.replan(**body, preview=True)
        _show_plan(preview, places)
        if confirmed("Send this?", yes):
            _show_outcome(session.replan(**body, plan=preview["plan"]))


def _new(stated: Stated, present: Sequence[Mapping[str, Any]]) -> Stated:
    """Without a file's rules that the session has, so that the file can be given again with one more."""

    def meaning(rule: Mapping[str, Any]) -> dict[str, Any]:
        return RULES[rule["rule"]].model_validate(rule).model_dump(exclude={"owed", "recent"})

    known = [meaning(rule) for rule in present if rule["rule"] in RULES]
    from_flags = [origin.startswith("--") for origin in stated.origins]
    new = [k for k, rule in enumerate(stated.rules) if from_flags[k] or meaning(rule) not in known]
    return Stated([stated.rules[k] for k in new], [stated.origins[k] for k in new])


def _lifted(entry: str, state: Mapping[str, Any]) -> int:
    """The index of the one `away` or `closed` rule that is meant. People count rules from 1."""
    reports, listed, found = (state["result"] or {}).get("rules", ()), [], []
    for k, (rule, report) in enumerate(zip(state["settings"].get("rules", ()), reports, strict=False)):
        if rule["rule"] in ("away", "closed") and rule.get("cells") != []:
            listed.append(f"\n  {k + 1}: {report['words']}")
            names = filter(None, (rule.get("name"), *rule.get("seats", ())))
            if entry.strip() == str(k + 1):
                return k
            if entry.strip().casefold() in map(str.casefold, names):
                found.append(k)
    if not listed:
        fail(f"--lift {entry}: there is no schedule with a leave or a closure")
    if len(found) != 1:
        cause = "several rules fit" if found else "no rule fits"
        fail(f"--lift {entry}: {cause}; give one of these numbers:{''.join(listed)}")
    return found[0]


def _first_cell(text: str | None, places: Places) -> int | None:
    try:
        return None if text is None else min(Dates(places.cake).cells(text))
    except ValueError as error:
        fail(f"--from: {error}")


def _show_plan(preview: Mapping[str, Any], places: Places) -> None:
    show_notices(out, preview["result"])
    for sentence in preview["sentences"]:
        say(out, sentence)
    say(out, "What would change:" if preview["changes"] else "No place would change hands.", "bold")
    for change in preview["changes"]:
        post = f", {places.posts[change['post']]}" if places.posts else ""
        hands = f"from {change['before'] or NOBODY} to {change['after'] or NOBODY}"
        say(out, f"  {places.cake.cell(change['cell'])}{post}: {hands}")


def _show_outcome(reply: Mapping[str, Any]) -> None:
    if reply["status"] == "open":
        say(
            out,
            f"Sent as offer {reply['offer']}. It needs the votes of {', '.join(reply['waiting'])}.",
            "bold",
        )
    elif reply["status"] == "adopted":
        say(out, f"Adopted as revision {reply['revision']}.", "bold")
    else:
        fail(
            f"this re-plan was sent before, and was {reply['status']}; to send it afresh, change its --note",
            1,
        )
    show_links(reply.get("invitations", ()), "picks their name by the group's link")
