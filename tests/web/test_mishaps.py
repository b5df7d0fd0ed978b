"""What happens to people in real use. Each case ends in a sensible state, with no answer lost."""

import pytest
from playwright.sync_api import expect

from tests.support import truth
from tests.support.browser import PROXY_HOST, button, heading
from tests.support.servers import Server, wait_until
from tests.web.host import pick_name
from tests.web.person import (
    cutter,
    drag_knife,
    join_by_hand,
    join_with_digits,
    knife,
    play_by_hand,
    send,
    stored_replies,
)
from tests.web.proxy import Proxy, tls_context

PAIR = [{"name": "Ana"}, {"name": "Ben"}]


def test_a_reload_and_a_second_tab(server, visit):
    session, link = cutter(server)
    first = join_by_hand(visit(link))
    drag_knife(first, 0.4)
    first.reload()
    expect(knife(first)).to_have_attribute("aria-valuetext", "400 m")
    second = visit(link, beside=first)
    expect(heading(first, "Open somewhere else")).to_be_visible()
    drag_knife(second, 0.45)
    button(first, "Continue here").click()
    expect(heading(second, "Open somewhere else")).to_be_visible()
    send(first)
    button(second, "Continue here").click()
    expect(heading(second, "Your piece")).to_be_visible()
    assert stored_replies(server, session, "Ana") == [0.45]


def test_two_seats_in_one_browser_keep_apart(server, visit):
    session, link = cutter(server, seats=PAIR)
    page = join_with_digits(visit(link), "5555")
    expect(heading(page, "Waiting for everyone")).to_be_visible()
    other = visit(link.replace("#", "#no"), beside=page)
    other.goto(session["seats"][1]["join_url"])
    expect(heading(other, "Welcome, Ben")).to_be_visible()
    play_by_hand(join_by_hand(other), truth.steps([1]))
    expect(page.locator(".yours")).to_have_text("0 to 100 m")
    expect(other.locator(".yours")).to_have_text("100 to 1000 m")


def test_a_browser_that_stores_nothing_still_plays(server, visit):
    page = visit()
    page.add_init_script(
        "Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied') } })"
    )
    session, link = cutter(server)
    page.goto(link)
    play_by_hand(join_by_hand(page), truth.steps([1]))
    assert stored_replies(server, session, "Ana") == [0.5]


@pytest.mark.parametrize("lost", [("up", "down"), ("down",)], ids=["the answer", "the acknowledgement"])
def test_a_phone_wakes_with_a_dead_connection(server, visit, lost):
    session, link = cutter(server)
    with Proxy(server.port) as proxy:
        page = visit()
        page.clock.install()
        page.goto(link.replace(server.url, proxy.url))
        drag_knife(join_by_hand(page), 0.4)
        proxy.swallow(*lost)
        page.clock.fast_forward("30:00")
        page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
        send(page)
        page.clock.fast_forward(10_000)
        expect(heading(page, "Your piece")).to_be_visible()
    assert stored_replies(server, session, "Ana") == [0.4]


def test_answers_given_while_the_server_is_down_arrive_even_from_a_closed_tab(tmp_path, visit):
    with Server(tmp_path) as server:
        sessions, links = zip(cutter(server), cutter(server), strict=True)
        host = visit(sessions[0]["host_url"])
        staying, leaving = (join_by_hand(visit(link, beside=host)) for link in links)
        for page in (staying, leaving):
            drag_knife(page, 0.4)
        server.kill()
        for page in (staying, leaving):
            send(page)
            expect(page.get_by_text("Your answer is kept and will be sent")).to_be_visible()
            expect(heading(page, "Not sent yet")).to_be_visible()
        leaving.close()
        expect(host.get_by_text("No connection")).to_be_visible()
        server.start()
        for page in (staying, visit(links[1], beside=host)):
            expect(heading(page, "Your piece")).to_be_visible()
        expect(heading(host, "Who gets what")).to_be_visible()
        assert [stored_replies(server, session, "Ana") for session in sessions] == [[0.4], [0.4]]


def test_unknown_links(server, visit):
    page = visit()
    for path in ("join", "host#nobody.nothing", "join#wrong", "replay#nobody.nothing", "host", "join#é🍰"):
        page.goto(f"{server.url}/{path}")
        expect(heading(page, "This link does not work")).to_be_visible()


def test_the_host_reissues_cancels_and_deletes(server, visit):
    session, link = cutter(server)
    ana, host = join_by_hand(visit(link)), visit(session["host_url"])
    drag_knife(ana, 0.4)

    def confirm(label):
        button(host, label).click()
        button(host.get_by_role("dialog"), label).click()

    host.get_by_text("Link for Ana").click()
    button(host, "Make a new link").click()
    host.keyboard.press("Escape")
    assert server.state(session)["seats"][0]["connected"]
    confirm("Make a new link")
    expect(heading(ana, "This link does not work")).to_be_visible()
    ana.goto(host.get_by_role("textbox", name="Link for Ana").input_value())
    expect(knife(ana)).to_have_attribute("aria-valuetext", "400 m")
    confirm("Cancel the division")
    for page in (ana, host):
        expect(heading(page, "This division was cancelled")).to_be_visible()
    confirm("Delete from the server")
    expect(heading(host, "Share it out fairly")).to_be_visible()
    wait_until(lambda: server.as_host("GET", session).status_code in (401, 404), "the deletion")


def test_behind_a_tls_proxy_with_a_path_prefix_and_an_admin_key(tmp_path, visit):
    with (
        Proxy(prefix="/fair/cake", tls=tls_context(tmp_path)) as proxy,
        Server(tmp_path, "--public-url", proxy.url, env={"RIPPLECUT_ADMIN_KEY": "k" * 24}) as server,
    ):
        proxy.upstream = server.port
        host = visit(f"{proxy.url}/", ignore_https_errors=True, permissions=["clipboard-read"])
        host.get_by_label("Divide live").check()
        host.get_by_label("First day").fill("2027-07-05")
        host.get_by_label("Last day").fill("2027-07-11")
        host.get_by_label("Name 1", exact=True).fill("Ana")
        button(host, "Add a bot").click()
        host.get_by_text("Answers stay private").click()
        host.get_by_role("radio", name="Private until the result is final").check()
        button(host, "Create and invite").click()
        expect(host.get_by_role("alert")).to_contain_text("not this server’s admin key")
        host.get_by_label("Admin key").fill("k" * 24)
        button(host, "Create and invite").click()
        button(host, "QR code").click()
        expect(host.get_by_role("img", name="QR code: Link for the group")).to_be_visible()
        button(host, "Copy link").click()
        expect(button(host, "Copied")).to_be_visible()
        link = host.evaluate("navigator.clipboard.readText()")
        assert link.startswith(f"https://{PROXY_HOST}:") and link.startswith(f"{proxy.url}/group#")
        ana = join_with_digits(pick_name(visit(link, beside=host), "Ana"), "1234")
        expect(heading(ana, "Your piece")).to_be_visible()
        button(ana, "I accept").click()
        host.get_by_role("link", name="Watch the replay").click()
        expect(heading(host, "Verified")).to_be_visible()
        tokens = link.split("#")[1], ana.url.split("#")[1], host.url.split("#")[1].split(".", 1)[1]
        assert all(target.startswith("/fair/cake/") for target in proxy.targets)
        assert not any(token in text for token in tokens for text in (*proxy.targets, server.log))
