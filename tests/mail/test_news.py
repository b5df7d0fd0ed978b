"""Who is told what, through a real mail server, on both databases."""

import json
import re
from datetime import UTC, datetime, timedelta

from tests.support.mail import all_sent, execute, leave, move, opens, stored, subscribe, weeks
from tests.support.servers import bearer
from tests.support.sharing import claim, create_group, events_in, rate, result_of

# Of the four weeks from 3 July, each loves one, and Ana the last too.
RATINGS = {"Ana": [9, 1, 1, 9], "Ben": [1, 9, 1, 1], "Cy": [1, 1, 9, 1]}


def group_with_addresses(server, post, at, **settings):
    group = create_group(server, *RATINGS, **{"title": "The house"} | settings)
    tokens = {name: claim(server, group, name) for name in RATINGS}
    for name, token in tokens.items():
        subscribe(server, post, token, at(name))
    subscribe(server, post, group["host_token"], at("host"), hosting=group)
    return group, tokens


def divide(server, post, at, tokens):
    for name, ratings in RATINGS.items():
        rate(server, tokens[name], ratings)
    return {name: post.next(at(name), "the result is ready") for name in (*RATINGS, "host")}


def items(mail, heading):
    found = re.search(rf"{heading}:\n((?:- .*\n)+)", mail.text)
    return [line[2:] for line in found[1].splitlines()] if found else []


def test_the_result_an_offer_and_a_change_reach_those_whom_they_concern(mailing, post, at):
    group, tokens = group_with_addresses(mailing, post, at)
    results = divide(mailing, post, at, tokens)
    assert items(results["Ana"], "You have") == [
        "Sat 3 to Sat 10 July, 1 week",
        "Sat 24 to Sat 31 July, 1 week",
    ]
    assert items(results["Ben"], "You have") == ["Sat 10 to Sat 17 July, 1 week"]
    for name in RATINGS:
        assert opens(mailing, results[name].token) == opens(mailing, tokens[name]) == (group["id"], name)

    shares = {"Ana": weeks(0, 1), "Ben": weeks(3)}
    move(
        mailing,
        tokens["Ana"],
        "offered",
        type="offer",
        shares=shares,
        note="A wedding\nhttp://elsewhere.test",
    )
    offer = post.next(at("Ben"), "The house: an offer from Ana")
    assert items(offer, "You would get") == ["Sat 24 to Sat 31 July, 1 week"]
    assert items(offer, "You would give up") == ["Sat 10 to Sat 17 July, 1 week"]
    assert "\n> A wedding\n> http://elsewhere.test\n" in offer.text
    move(mailing, offer.token, "settled", type="vote", offer=1, accept=True)
    changes = [post.next(at(name), "your dates have changed") for name in ("Ana", "Ben")]
    assert items(changes[0], "New for you") == items(changes[1], "No longer yours") != []
    assert items(changes[1], "New for you") == ["Sat 24 to Sat 31 July, 1 week"]
    all_sent(mailing)
    assert not [mail for name in results for mail in post.unread(at(name))]

    mails = [mail for mail in post.mails if mail.recipients[0].endswith(at(""))]
    secrets = {token for mail in mails for token in re.findall("[0-9a-f]{48}", mail.text)}
    assert len(secrets) == len(mails) == 11
    database = stored(mailing)
    assert not [token for token in (*secrets, *tokens.values()) if token in database or token in mailing.log]

    mailing.as_host("POST", group, "/close").raise_for_status()
    seen = [mailing.transcript(group).decode(), json.dumps(mailing.state(group))]
    seen += [
        mailing.http.get(f"/api/v1/seat{part}", headers=bearer(tokens["Ana"])).text for part in ("", "/mail")
    ]
    assert not [text for text in seen if at("") in text]
    assert at("") in stored(mailing)
    mailing.as_host("DELETE", group).raise_for_status()
    assert at("") not in stored(mailing)
    files = mailing.folder.glob("ripplecut.db*")
    assert not [file for file in files if at("").encode() in file.read_bytes()]


def test_a_near_closing_date_is_told_to_all_and_who_is_late_to_the_host(mailing, post, at):
    closes = datetime.now(UTC) + timedelta(days=10)
    group, tokens = group_with_addresses(mailing, post, at, closes=closes.isoformat())
    rate(mailing, tokens["Ana"], RATINGS["Ana"])
    queued = [mail for mail in stored(mailing, "mail_outbox") if mail["session_id"] == group["id"]]
    reminders = [mail["due"] for mail in queued if mail["kind"] == "closing"]
    assert [round((closes.timestamp() - due) / 3600) for due in reminders] == [24] * 4
    execute(
        mailing, f"UPDATE mail_outbox SET due = 0 WHERE kind = 'closing' AND session_id = '{group['id']}'"
    )
    for name in ("Ben", "Cy"):
        assert f"{closes.day} {closes:%B at %H:%M} (UTC)" in post.next(at(name), "please answer soon").text
    assert items(post.next(at("host"), "answers close soon"), "Still to answer") == ["Ben", "Cy"]
    assert "Yours are in" in post.next(at("Ana"), "answers close soon").text

    rate(mailing, tokens["Ben"], RATINGS["Ben"])
    mailing.as_host("POST", group, "/close").raise_for_status()
    assert "made without you" in post.next(at("Cy"), "the result is ready").text


def test_a_cancelled_division_is_told_but_not_to_an_unconfirmed_address(mailing, post, at):
    session = mailing.create(2)
    subscribe(mailing, post, session["seats"][0]["token"], at("sure"))
    leave(mailing, session["seats"][1]["token"], at("unsure"))
    post.next(at("unsure"), "Confirm")
    mailing.as_host("POST", session, "/cancel", json={"reason": "It is sold"}).raise_for_status()
    assert "was cancelled:\n\n> It is sold" in post.next(at("sure"), "Your division: there is no result").text
    all_sent(mailing)
    assert not post.unread(at("unsure"))


def test_addresses_carry_on_into_the_next_period(mailing, post, at):
    group, tokens = group_with_addresses(mailing, post, at)
    results = divide(mailing, post, at, tokens)
    mailing.http.delete("/api/v1/seat/mail", headers=bearer(tokens["Ben"])).raise_for_status()
    body = {"seats": [{"name": name} for name in ("Dee", "Ben", "Ana")], "note": "Mind the roof"}
    # By the link in a mail, as a host who has lost their own would.
    following = mailing.as_host("POST", group | {"host_token": results["host"].token}, "/next", json=body)
    following = following.raise_for_status().json() | {"host_token": group["host_token"]}
    news = post.next(at("Ana"), "the next period is open")
    assert "2028" in news.text
    assert "> Mind the roof" in news.text
    assert opens(mailing, news.token) == (following["id"], "Ana")
    assert following["id"] in post.next(at("host"), "the next period is open").links[0]
    all_sent(mailing)
    assert not post.unread(at("Ben")) + post.unread(at("Cy"))

    # An address that is left on the old page holds for the new period too, even once the old is deleted.
    subscribe(mailing, post, tokens["Ben"], at("Ben"))
    mailing.as_host("DELETE", group).raise_for_status()
    for token in (claim(mailing, group, "Dee"), tokens["Ben"], news.token):
        rate(mailing, token, [1, 1, 1, 1])
    assert result_of(mailing, following)
    for name in ("Ana", "Ben"):
        assert opens(mailing, post.next(at(name), "the result is ready").token) == (following["id"], name)
    mailing.http.post(results["Ana"].stop_link).raise_for_status()
    assert at("Ana") not in stored(mailing), "a mail of the deleted period still stops them all"


def test_a_rota_with_posts_tells_of_cover_and_of_the_hosts_change(mailing, post, at):
    nights = {"start": "2037-01-05", "end": "2037-01-07", "cells": 2}
    rules = [
        {"rule": "fixed", "seats": ["Ana"], "cells": [0], "posts": [0]},
        {"rule": "fixed", "seats": ["Ben"], "cells": [0], "posts": [1]},
        {"rule": "away", "seats": ["Ana", "Ben"], "cells": [1]},
    ]
    settings = {"cake": nights, "posts": ["Primary", "Backup"], "burden": True, "host_decides": True}
    group, tokens = group_with_addresses(mailing, post, at, rules=rules, **settings)
    results = divide(mailing, post, at, tokens)
    notices = result_of(mailing, group)["notices"]
    assert notices, "only one of them can do the second night"
    assert all(mail.text.startswith(notices[0]) for mail in results.values())
    [backup] = items(results["Ben"], "You have")
    assert re.fullmatch("Mon 5 January.* as Backup", backup)

    move(mailing, tokens["Ben"], "offered", type="cover", places=[1])
    cover = post.next(at("Cy"), "Ben is looking for cover")
    assert items(cover, "You would get") == [backup]
    move(mailing, cover.token, "settled", type="vote", offer=1, accept=True)
    assert items(post.next(at("Ben"), "have changed"), "No longer yours") == [backup]
    assert items(post.next(at("Cy"), "have changed"), "New for you") == [backup]

    ill = {"rules": [{"rule": "away", "seats": ["Ana"], "cells": [0]}], "note": "Ana is ill"}
    [sentence] = mailing.as_host("POST", group, "/replan", json=ill).raise_for_status().json()["sentences"]
    taken = post.next(at("Ben"), "have changed")
    assert f"at the request of the host.\n\n{sentence}\n\n> Ana is ill" in taken.text
    primary = items(results["Ana"], "You have")
    assert items(taken, "New for you") == items(post.next(at("Ana"), "have changed"), "No longer yours")
    assert items(taken, "New for you") == primary


def test_a_replan_and_a_new_division_are_mailed_to_those_who_must_vote(mailing, post, at):
    group, tokens = group_with_addresses(
        mailing, post, at, cake={"start": "2037-07-04", "end": "2037-08-01", "cells": 4}
    )
    divide(mailing, post, at, tokens)
    body = {"rules": [{"rule": "fixed", "seats": ["Ben"], "cells": [3]}], "note": "For the wedding"}
    [sentence] = mailing.as_host("POST", group, "/replan", json=body).raise_for_status().json()["sentences"]
    ana, ben = (post.next(at(name), "the host proposes a change") for name in ("Ana", "Ben"))
    assert f"{sentence}\n\n> For the wedding" in ana.text
    assert items(ana, "You would give up") == items(ben, "You would get") != []
    mailing.as_host("DELETE", group, "/replans/1").raise_for_status()

    move(mailing, tokens["Ana"], "offered", type="offer", shares={"Ana": weeks(1, 3), "Ben": weeks(0)})
    move(mailing, post.next(at("Ben"), "an offer").token, "settled", type="vote", offer=2, accept=True)
    for name in ("Ana", "Ben"):
        post.next(at(name), "your dates have changed")
    move(mailing, tokens["Cy"], "offered", type="redivide")
    ana, ben, cy = (post.next(at(name), "a new division to vote on") for name in RATINGS)
    assert items(ana, "You would get") == items(ben, "You would give up") == ["Sat 4 to Sat 11 July, 1 week"]
    assert "Your own share would stay as it is" in cy.text


def test_a_calendar_made_by_a_mailed_link_outlasts_the_address_and_any_link_stops_it(mailing, post, at):
    group, tokens = group_with_addresses(mailing, post, at)
    results = divide(mailing, post, at, tokens)
    for name, token, hosting in [("Ana", tokens["Ana"], None), ("host", group["host_token"], group)]:
        path = f"/api/v1/sessions/{group['id']}/feed" if hosting else "/api/v1/seat/feed"
        mailed, own = bearer(results[name].token), bearer(token)
        feed = mailing.http.post(path, params={"whose": "all"}, headers=mailed).json()["all"]
        stays = events_in(mailing.http.get(feed).content)
        subscribe(mailing, post, token, at(f"new-{name}"), hosting)
        assert mailing.http.get(path, headers=mailed).status_code in (401, 403)
        assert events_in(mailing.http.get(feed).content) == stays
        assert mailing.http.get(path, headers=own).json() == {"mine": None, "all": None, "others": 1}
        mailing.http.delete(path, headers=own).raise_for_status()
        assert mailing.http.get(feed).status_code == 404


def test_the_next_period_asked_for_again_by_a_mailed_link_gives_no_link_that_is_wrong(mailing, post, at):
    session = mailing.create([{"name": "Ana"}, {"name": "Bot", "bot": True}], cake={"cells": 2})
    mailed = subscribe(mailing, post, session["host_token"], at("host"), session).rpartition(".")[2]
    rate(mailing, session["seats"][0]["token"], [1, 2])
    result_of(mailing, session)
    first, again = (
        mailing.as_host("POST", each, "/next").json() for each in (session, session | {"host_token": mailed})
    )
    assert opens(mailing, first["seats"][0]["token"]) == (again["id"], "Ana")
    assert again["seats"][0]["token"] is None
    assert mailing.state(again)["status"] == "waiting"
