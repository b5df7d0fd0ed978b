"""A schedule that lasts, by command: re-plans, cover and the next period."""

import asyncio
import json

import pytest

from ripplecut.client import Agent, Session
from tests.support.commands import call, launch
from tests.support.servers import wait_until
from tests.support.visits import ended, owners

RULES = """
burden = true
posts = ["First", "Second"]
negotiate = true

[[rules]]
rule = "even"
name = "All"
"""
NIGHTS = ["--start", "2097-03-04", "--end", "2097-03-08", "--step", "night"]
HOUSE = """
[[rules]]
rule = "even"
name = "Best week"
dates = "20 July"

[[rules]]
rule = "even"
name = "All"
"""


def words(done):
    return " ".join(done.stdout.split())


@pytest.fixture
def rules(tmp_path):
    (path := tmp_path / "rules.toml").write_text(RULES)
    return path


def rota(server, rules, *flags):
    """Four seats and four nights. Each seat has two places, and `a` the first night."""
    flags = (
        *NIGHTS,
        "--rules",
        rules,
        "--fixed",
        "a=4 March as First",
        "--server",
        server.url,
        "--json",
        *flags,
    )
    created = json.loads(call("create", *"abcd", *flags).stdout)
    for seat, costs in zip(created["seats"], ("1,1,9,9", "1,1,9,9", "9,9,1,1", "9,9,1,1"), strict=True):
        Agent(seat["join_url"], f"steps:heights={costs}").run(wait=False)
    assert sorted(owners(ended(server, created)["result"], 8)[:4]) == list("aabb")
    return created


def test_a_replan_is_shown_first_and_takes_the_same_file_with_one_more_rule(server, rules):
    created = rota(server, rules, "--host-decides")
    link, before = created["host_url"], owners(server.state(created)["result"], 8)
    assert "say what has changed" in call("replan", link, "--rules", rules, status=2).stderr
    rules.write_text(f'{RULES}\n[[rules]]\nrule = "away"\npeople = "B"\ndates = "Tue"\n')
    shown = call("replan", link, "--rules", rules)
    assert ("Add --yes" in shown.stderr, owners(server.state(created)["result"], 8)) == (True, before)
    assert "Adopted as revision 1" in call("replan", link, "--rules", rules, "--yes").stdout
    state = server.state(created)
    after = owners(state["result"], 8)
    ((place, taker),) = (
        (k, new) for k, (old, new) in enumerate(zip(before, after, strict=True)) if old != new
    )
    assert f"6 March, {state['settings']['posts'][place % 2]}: from b to {taker}" in shown.stdout
    assert [rule["rule"] for rule in state["settings"]["rules"]] == ["even", "fixed", "away"]

    refused = call("replan", link, "--fixed", "b=Tue as First", status=2)
    assert refused.stderr.startswith("ripplecut: --fixed b=Tue as First: ")
    done = call("replan", link, "--from", "6 March", "--leave", "D", "--join", "e", "--yes")
    last = owners(server.state(created)["result"], 8)
    assert (last[:4], "d" in last[4:], "e" in last[4:]) == (after[:4], False, True)
    joiner = "agent", done.stdout.rpartition("e: ")[2].strip(), "--valuation", "uniform"
    assert "no preference" in call(*joiner).stdout
    assert "no preference" not in call(*joiner, "--revise").stdout
    verdict = words(call("replay", link))
    assert "2 re-plans, which the host was allowed to make. Whether fewer changes" in verdict
    assert "was not checked. No trades." in verdict


def test_a_leave_or_a_closure_is_lifted_by_its_person_or_its_number(server, rules):
    created = rota(server, rules, "--host-decides")
    link = created["host_url"]
    assert "no schedule with a leave" in call("replan", link, "--lift", "b", status=2).stderr
    call(
        "replan",
        link,
        "--closed",
        "Thu",
        "--away",
        "b=Tue,Wed",
        "--away",
        "c=Mon",
        "--away",
        "c=Tue",
        "--yes",
    )
    for entry, cause in (("c", "several rules fit"), ("1", "no rule fits")):
        refused = call("replan", link, "--lift", entry, status=2).stderr
        assert cause in refused and "\n  3: Nobody" in refused
    late = call("replan", link, "--lift", "b", "--from", "7 March", status=2)
    assert "--lift b: that rule has ended by then" in late.stderr
    call("replan", link, "--lift", "B", "--lift", "3", "--from", "6 March", "--yes")
    state = server.state(created)
    assert [rule["cells"] for rule in state["settings"]["rules"][2:4]] == [[], [1]]
    assert "." not in owners(state["result"], 8)[6:]


async def test_a_person_puts_a_night_up_and_votes_on_the_hosts_replan(server, rules):
    created = await asyncio.to_thread(rota, server, rules)
    links = [seat["join_url"] for seat in created["seats"]]
    with launch("agent", links[0], "--ask") as process:

        def reads(until):
            for line in process.stdout:
                print(line, end="")  # for the report of a failure
                if until in line:
                    return True
            return False

        async def types(line, until):
            print(line, file=process.stdin, flush=True)
            assert await asyncio.to_thread(reads, until), until

        try:
            await types("take 3", until="Say which post, as in 3 as First")
            await types("swap 1 for 3", until=": Wed 6 to Thu 7 March, 1 night as First")
            await types("take 4 from C", until="You get from c: Thu 7 to Fri 8 March")
            await types("no 1\nno 2", until="Offer 2: withdrawn")
            await types("cover 4 March; a cold", until="You give up: Mon 4 to Tue 5 March, 1 night as First")
            async with Agent(links[2], "uniform").negotiate() as other:
                offer = await other.next_offer()
                await other.vote(offer.offer, True)
            await types("", until="Offer 3: adopted")
            flags = "--closed", "5 March", "--note", "a holiday", "--yes"
            sent = await asyncio.to_thread(call, "replan", created["host_url"], *flags)
            assert "It needs the votes of a, b." in sent.stdout
            await types("", until="Offer 4. The host proposes a change: a holiday")
            async with Agent(links[1], "uniform").negotiate() as other:
                await other.vote(4, True)
            await types("yes 4", until="The host has re-planned: a holiday")
            await types("quit", until="--digest")
        finally:
            process.stdin.close()
    assert owners(server.state(created)["result"], 8)[:4] == "cb.."


def test_the_best_week_goes_round_with_one_rules_file(server, rules):
    rules.write_text(HOUSE)
    bots = [word for name in "abc" for word in ("--bot", f"{name}=steps:heights=1,1,9")]
    flags = "--start", "2097-07-06", "--end", "2097-07-27", "--step", "week", "--rules", rules
    link = json.loads(call("create", *bots, *flags, "--server", server.url, "--json").stdout)["host_url"]
    lucky = []
    for year in (2098, 2099, 2100):
        wait_until(lambda link=link: Session(link).state()["result"], "the bots to answer")
        state = Session(link).state()
        (week,) = state["settings"]["rules"][0]["cells"]
        lucky.append(owners(state["result"], 3)[week])
        shown = call("next", link, "--rules", rules)
        assert f"July {year}" in shown.stdout
        assert (f"Best week: Last period {lucky[-1]} " in shown.stdout) == (year < 2100)  # then all are even
        link = call("next", link, "--rules", rules, "--yes").stdout.split()[-1]
    assert sorted(lucky) == list("abc")


def test_the_next_period_can_have_other_dates_people_and_rules(server, rules):
    link = rota(server, rules)["host_url"]
    flags = "--start 2097-04-01 --end 2097-04-07 --step night --leave a --join e=0.5 --away b=Wed --yes"
    done = call("next", link, *flags.split())
    settings = Session(done.stdout.split()[-1]).state()["settings"]
    assert [(seat["name"], seat.get("entitlement")) for seat in settings["seats"]][2:] == [
        ("d", None),
        ("e", 0.5),
    ]
    assert (settings["cake"]["cells"], [rule["rule"] for rule in settings["rules"]]) == (6, ["even", "away"])
    assert settings["rules"][1]["cells"] == [2]
    assert "another next period" in call("next", link, "--yes", status=1).stderr
