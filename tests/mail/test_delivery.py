"""Mail through crashes, mail servers that are dead or unwilling, and several processes."""

import socket
from contextlib import ExitStack

import pytest

from tests.server.conftest import SLOW_CLOCKS
from tests.server.test_serve import refusal
from tests.support.mail import (
    LOGIN,
    PASSWORD,
    QUICK,
    MailServer,
    all_sent,
    confirm,
    execute,
    leave,
    move,
    opens,
    stored,
    subscribe,
    weeks,
)
from tests.support.servers import Server, wait_until
from tests.support.sharing import WEEKS, rate, result_of


@pytest.fixture
def post(tmp_path):
    with MailServer(tmp_path) as running:
        yield running


def sending(folder, url, *flags, database=None, prelude=""):
    return Server(folder, *flags, database=database, env={"RIPPLECUT_SMTP": url}, prelude=QUICK + prelude)


def pair_with_addresses(server, post, at):
    session = server.create(2, cake=WEEKS, negotiate=True)
    for seat in session["seats"]:
        subscribe(server, post, seat["token"], at(seat["name"]))
    all_sent(server)
    return session, [seat["token"] for seat in session["seats"]]


def divide(server, session):
    for seat, ratings in zip(session["seats"], ([9, 9, 1, 1], [1, 1, 9, 9]), strict=True):
        rate(server, seat["token"], ratings)
    assert result_of(server, session)


def offer(server, token, note):
    shares = {"p0": weeks(0, 2), "p1": weeks(1, 3)}
    return move(server, token, "offered", type="offer", shares=shares, note=note)["offer"]


def test_mail_outlasts_a_dead_mail_server_and_kill_9(tmp_path, database_url, post, at):
    with sending(tmp_path, post.url, database=database_url) as server:
        session, tokens = pair_with_addresses(server, post, at)
        assert set(post.logins) == {(LOGIN, PASSWORD)}
        post.stop()
        # The worst kind of dead: it takes the connection, and never says a word.
        with socket.create_server(("127.0.0.1", post.port)) as silent:
            divide(server, session)
            with silent.accept()[0]:
                number = offer(server, tokens[0], "Withdrawn")
                move(server, tokens[0], "settled", type="vote", offer=number, accept=False)
                offer(server, tokens[0], "Still open")
                server.kill()
        assert sorted(mail["kind"] for mail in stored(server, "mail_outbox")) == ["offer", "result", "result"]
        server.start()
        wait_until(lambda: server.metric("mail_waiting") == 3, "the count")
        wait_until(lambda: "mail waits until" in server.log, "the warning")
        assert server.metric("mail_up") == 0
        post.start()
        for name in ("p0", "p1"):
            assert opens(server, post.next(at(name), "the result").token) == (session["id"], name)
        assert "Still open" in post.next(at("p1"), "an offer").text
        # A session that is loaded again does not tell of its open offer again.
        move(server, tokens[1], "settled", type="vote", offer=2, accept=False)
        all_sent(server)
        assert (len(post.mails), server.metric("mail_up")) == (5, 1)
        assert at("") not in server.log


def test_a_mail_that_is_under_way_at_kill_9_is_sent_again_as_the_same_mail(tmp_path, post, at):
    with sending(tmp_path, post.url) as server:
        post.taking.clear()
        leave(server, server.create(2)["seats"][0]["token"], at("ana"))
        [held] = wait_until(lambda: post.held, "the mail")
        assert held.token not in stored(server)
        server.kill()
        post.stop()
        post.taking.set()
        post.start()
        execute(server, "UPDATE mail_outbox SET due = due - 60")
        server.start()
        again = post.next(at("ana"))
        assert again.headers["Message-ID"] == held.headers["Message-ID"]
        assert confirm(server, held).is_success
        assert confirm(server, again).is_success


def test_two_processes_send_each_mail_once(tmp_path, postgres_url, broker, post, at):
    with ExitStack() as stack:
        servers = [
            stack.enter_context(
                sending(tmp_path, post.url, "--mqtt", broker.url, database=postgres_url, prelude=clock)
            )
            for clock in ("", SLOW_CLOCKS)
        ]
        session, _ = pair_with_addresses(servers[1], post, at)
        post.stop()
        for k, seat in enumerate(servers[0].create(40, cake={"cells": 40})["seats"]):
            leave(servers[k % 2], seat["token"], at(f"n{k}")).raise_for_status()
        # Each is held in the middle of a mail, so both have surely taken one.
        post.taking.clear()
        post.start()
        wait_until(lambda: len(post.held) == 2, "both processes")
        post.taking.set()
        divide(servers[0], session)
        all_sent(servers[0])
        expected = [at(f"n{k}") for k in range(40)] + [at("p0"), at("p1")] * 2
        assert sorted(address for mail in post.mails for address in mail.recipients) == sorted(expected)


def test_a_refusal_is_tried_again_unless_there_is_no_such_mailbox(tmp_path, post, at):
    post.refusals = {
        at("grey"): [f"451 4.7.1 <{at('grey')}> come back later"] * 2,
        at("relay"): [f"550 5.7.1 <{at('relay')}> relaying denied"],
        at("typo"): [f"550 5.1.1 <{at('typo')}> no such user"],
        at("full"): [f"452 4.2.2 <{at('full')}> is full"] * 10_000,
    }
    with sending(tmp_path, post.url) as server:
        for seat, address in zip(server.create(4)["seats"], post.refusals, strict=True):
            leave(server, seat["token"], address)
        post.next(at("grey"))
        post.next(at("relay"))
        execute(server, "UPDATE mail_outbox SET expires = expires - 5 * 86400")
        wait_until(lambda: "given up after days of trying" in server.log, "the full mailbox")
        assert not stored(server, "mail_outbox")
        assert len(post.mails) == 2
        assert "was refused: reply 550" in server.log
        assert at("") not in server.log


def test_news_past_the_limit_waits_and_one_client_cannot_write_to_a_list(tmp_path, post, at):
    with sending(tmp_path, post.url) as server:
        session, tokens = pair_with_addresses(server, post, at)
        divide(server, session)
        post.next(at("p1"), "the result")
        execute(server, "UPDATE mail_counts SET used = 49 WHERE kind = 'news'")
        for note in ("the fiftieth", "one more"):
            number = offer(server, tokens[0], note)
            all_sent(server)
            if note != "one more":
                move(server, tokens[0], "settled", type="vote", offer=number, accept=False)
        assert "the fiftieth" in post.next(at("p1")).text
        assert not post.unread(at("p1"))
        execute(server, "UPDATE mail_counts SET until = until - 86400")
        execute(server, "UPDATE mail_outbox SET due = due - 86400")
        assert "one more" in post.next(at("p1")).text

        asked = [server.http.post("/api/v1/mail/lost", json={"address": at(f"n{k}")}) for k in range(199)]
        assert [reply.status_code for reply in asked] == [204] * 198 + [429]


@pytest.mark.parametrize(
    ("tls", "change", "cause"),
    [
        (None, lambda url: url, "STARTTLS"),
        ("starttls", lambda url: url.partition("?")[0], "certificate verify failed"),
        ("starttls", lambda url: url.replace("s3cret", "wrong"), "535"),
    ],
)
def test_a_mail_server_that_cannot_be_used_is_named_at_the_start(tmp_path, tls, change, cause):
    with MailServer(tmp_path, tls) as post, sending(tmp_path, change(post.url)) as server:
        wait_until(lambda: "mail waits until" in server.log, "the warning")
        assert cause in server.log
        assert "pässword" not in server.log
        assert (LOGIN, PASSWORD) not in post.logins


@pytest.mark.parametrize("tls", ["implicit", None])
def test_other_ways_to_reach_a_mail_server(tmp_path, at, tls):
    flags = "--mail-from", "rota@cake.test", "--public-url", "https://cake.test/rota/"
    post = MailServer(tmp_path, tls)
    with post, sending(tmp_path, post.url if tls else f"smtp://127.0.0.1:{post.port}", *flags) as server:
        leave(server, server.create(2)["seats"][0]["token"], at("ana"))
        mail = post.next(at("ana"))
    assert mail.headers["From"] == "Ripplecut <rota@cake.test>"
    assert mail.links[0].startswith("https://cake.test/rota/mail#")


def test_links_need_a_public_address(tmp_path):
    assert "needs --public-url" in refusal(
        tmp_path, "--host", "0.0.0.0", "--open", "--smtp", "smtp://localhost"
    )
