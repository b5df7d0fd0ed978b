"""Leaving, confirming and removing an address, lost links, and the limits. On both databases."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.mail import all_sent, confirm, execute, leave, mail_path, opens, stored, subscribe
from tests.support.servers import bearer, wait_until
from tests.support.sharing import claim, create_group, rate


def state(server, token, hosting=None):
    return server.http.get(mail_path(hosting), headers=bearer(token)).raise_for_status().json()["state"]


def ask_for_links(server, address):
    assert server.http.post("/api/v1/mail/lost", json={"address": address}).status_code == 204


def click_stop(server, mail):
    """As a mail program does it, by RFC 8058."""
    assert mail.headers["List-Unsubscribe"] == f"<{mail.stop_link}>"
    name, value = mail.headers["List-Unsubscribe-Post"].split("=")
    return server.http.post(mail.stop_link, data={name: value}).raise_for_status().json() == {"state": "none"}


def first_token(server):
    return server.create(2)["seats"][0]["token"]


def test_an_address_is_confirmed_once_and_only_by_a_post(mailing, post, at):
    session = mailing.create(2, title="Buy pills")
    token = session["seats"][1]["token"]
    assert state(mailing, token) == "none"
    for _ in range(2):
        assert leave(mailing, token, f" {at('ana')} ").json() == {"state": "unconfirmed"}
        all_sent(mailing)
    first, second = post.next(at("ana")), post.next(at("ana"))
    assert b"pills" not in first.raw
    assert mailing.http.get(first.links[0]).is_success
    asked = mailing.http.get("/api/v1/mail/confirmation", headers=bearer(first.token))
    assert asked.json() == {"title": "Buy pills", "name": "p1"}
    assert (state(mailing, token), opens(mailing, first.token)) == ("unconfirmed", None)
    for mail in (first, first, second):
        assert confirm(mailing, mail).json() == {"url": f"{mailing.url}/join#{mail.token}"}
        assert opens(mailing, mail.token) == (session["id"], "p1")
    assert leave(mailing, token, at("ANA")).json() == {"state": "confirmed"}
    all_sent(mailing)
    assert not post.unread(at("ana")) + post.unread(at("ANA"))
    stopper = bearer(first.stop_link.rpartition("=")[2])
    assert mailing.http.post("/api/v1/mail/confirmation", headers=stopper).status_code == 401


def test_lost_links_come_back_for_a_seat_and_for_a_host(mailing, post, at):
    group = create_group(mailing, "Ana", "Ben", title="The boat")
    own = claim(mailing, group, "Ana")
    subscribe(mailing, post, own, at("ana"))
    subscribe(mailing, post, group["host_token"], at("ana"), hosting=group)
    leave(mailing, first_token(mailing), at("unsure"))
    post.next(at("unsure"))
    for name in ("nobody", "unsure", "ana+other", "ANA"):
        ask_for_links(mailing, at(name))
    host, seat = (link.partition("#")[2] for link in post.next(at("ana"), "Your Ripplecut links").links)
    assert opens(mailing, seat) == opens(mailing, own) == (group["id"], "Ana")
    again = dict(zip(("id", "host_token"), host.split("."), strict=True))
    invitation = mailing.as_host("GET", again, "/group").json()["group_url"].partition("#")[2]
    assert opens(mailing, claim(mailing, {"group_token": invitation}, "Ben")) == (group["id"], "Ben")
    assert mailing.state(again)["id"] == mailing.state(group)["id"]
    assert mailing.as_host("GET", again | {"host_token": seat}).status_code == 403
    assert opens(mailing, again["host_token"]) is None
    assert leave(mailing, "sesame", at("operator"), hosting=group).status_code == 403
    all_sent(mailing)
    assert not [mail for name in ("nobody", "unsure", "ana+other", "ana") for mail in post.unread(at(name))]


@pytest.mark.parametrize("way", ["free", "reissue"])
def test_a_name_that_passes_on_keeps_neither_the_address_nor_its_links(mailing, post, at, way):
    session = create_group(mailing, "p0", "p1") if way == "free" else mailing.create(2, cake={"cells": 4})
    held = [
        claim(mailing, session, f"p{k}") if way == "free" else session["seats"][k]["token"] for k in (0, 1)
    ]
    mailed = subscribe(mailing, post, held[0], at("old")).partition("#")[2]
    leave(mailing, held[1], at("unsure"))
    pending = post.next(at("unsure"))
    replies = [mailing.as_host("POST", session, f"/seats/{k}/{way}").raise_for_status() for k in (0, 1)]
    assert at("") not in stored(mailing)
    assert opens(mailing, mailed) is None
    assert confirm(mailing, pending).status_code == 401
    for k, reply in enumerate(replies):
        token = claim(mailing, session, f"p{k}") if way == "free" else reply.json()["token"]
        assert state(mailing, token) == "none"
        rate(mailing, token, [1, 2, 3, 4])
    wait_until(lambda: mailing.state(session)["result"], "the result")
    ask_for_links(mailing, at("old"))
    all_sent(mailing)
    assert not post.unread(at("old"))


def test_another_address_ends_the_links_that_went_to_a_mistyped_one(mailing, post, at):
    own = first_token(mailing)
    strangers = subscribe(mailing, post, own, at("anna")).partition("#")[2]
    mailed = subscribe(mailing, post, own, at("ana")).partition("#")[2]
    assert opens(mailing, strangers) is None
    assert mailing.http.delete(mail_path(), headers=bearer(mailed)).json() == {"state": "none"}
    assert opens(mailing, mailed) == opens(mailing, own) is not None
    assert at("") not in stored(mailing)


def test_any_mail_stops_them_all(mailing, post, at):
    tokens = [first_token(mailing) for _ in range(3)]
    for token, name in zip(tokens, ("ana", "Ana", "ben"), strict=True):
        subscribe(mailing, post, token, at(name))
    ask_for_links(mailing, at("ana"))
    mail = post.next(at("Ana"))
    assert mailing.http.get(mail.stop_link).is_success
    assert state(mailing, tokens[0]) == "confirmed", "a filter that opens the link stops nothing"
    for wrong in (mail.stop_link[:-1], mail.stop_link.rpartition(".")[0], f"{mail.stop_link}é"):
        assert mailing.http.post(wrong).status_code == 404
    assert all(click_stop(mailing, mail) for _ in range(2))
    assert [state(mailing, token) for token in tokens] == ["none", "none", "confirmed"]
    assert all(opens(mailing, link.partition("#")[2]) for link in mail.links)
    subscribe(mailing, post, tokens[0], at("ana"))
    assert state(mailing, tokens[0]) == "confirmed"


def test_strangers_can_cause_five_mails_a_day_to_a_mailbox(mailing, post, at):
    sessions = [mailing.create(2) for _ in range(8)]
    spellings = [at(f"{'aA'[k % 2]}na+{k}") for k in range(8)]
    with ThreadPoolExecutor(8) as pool:
        replies = list(
            pool.map(lambda s, to: leave(mailing, s["seats"][0]["token"], to), sessions, spellings)
        )
    assert sorted(reply.status_code for reply in replies) == [200] * 5 + [429] * 3
    all_sent(mailing)
    assert sum(len(post.unread(address)) for address in spellings) == 5
    for session in sessions:
        mailing.as_host("DELETE", session)
    token = first_token(mailing)
    refused = leave(mailing, token, at("ana"))
    assert 86_000 < int(refused.headers["Retry-After"]) <= 86_400
    assert refused.json()["message"].endswith("try again in 24 hours")

    execute(mailing, "UPDATE mail_counts SET until = until - 86400")
    assert leave(mailing, token, at("ana")).is_success
    assert click_stop(mailing, post.next(at("ana")))
    assert leave(mailing, token, at("ana")).json()["message"].endswith("try again in 7 days")

    subscribe(mailing, post, token, at("ben"))
    for _ in range(7):
        ask_for_links(mailing, at("ben"))
        all_sent(mailing)
    assert len(post.unread(at("ben"))) == 5


def test_an_address_that_nobody_confirms_is_forgotten(mailing, post, at):
    leave(mailing, first_token(mailing), at("ana"))
    mail = post.next(at("ana"))
    subscribe(mailing, post, first_token(mailing), at("ben"))
    execute(mailing, "UPDATE mail_addresses SET entered = entered - 7 * 86400")
    wait_until(lambda: at("ana") not in stored(mailing), "the address to go")
    assert confirm(mailing, mail).status_code == 401
    assert at("ben") in stored(mailing)


def test_a_forged_host_header_does_not_get_into_a_link(mailing, post, at):
    headers = bearer(first_token(mailing)) | {"Host": "elsewhere.test"}
    assert mailing.http.put(mail_path(), json={"address": at("ana")}, headers=headers).is_success
    assert b"elsewhere" not in post.next(at("ana")).raw


def test_without_a_mail_server_no_address_is_taken(server):
    assert server.http.get("/api/v1/mail").json() == {"enabled": False}
    refused = leave(server, first_token(server), "ana@example.org")
    assert refused.status_code == 409
    assert "sends no email" in refused.json()["message"]
