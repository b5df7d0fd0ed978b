"""Email as people meet it: each step starts from a link in a mail, in a browser that has never been here."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible, button, heading
from tests.support.mail import QUICK, MailServer, move, weeks
from tests.support.servers import Server
from tests.support.sharing import claim, create_group, rate
from tests.web import guest


@pytest.fixture(scope="module")
def post(tmp_path_factory):
    with MailServer(tmp_path_factory.mktemp("post")) as running:
        yield running


@pytest.fixture(scope="module")
def mailing(tmp_path_factory, post):
    with Server(
        tmp_path_factory.mktemp("mailing"), env={"RIPPLECUT_SMTP": post.url}, prelude=QUICK
    ) as server:
        yield server


def enter(page, address, label="Email me"):
    page.get_by_label("Your email address").fill(address)
    button(page, label).tap()


def test_from_a_confirmation_mail_to_an_accepted_offer(mailing, post, visit):
    group = create_group(mailing, "Ana", "Ben", title="<b>The house</b>")
    ana, ben = (claim(mailing, group, name) for name in ("Ana", "Ben"))
    first = visit(f"{mailing.url}/join#{ben}", **PHONE)
    guest.rate(first, {"Love it": [2, 3]})
    guest.check_and_send(first)
    enter(first, "ben@example")
    expect(first.get_by_text("must be one email address")).to_be_visible()
    enter(first, "ben@example.org")
    expect(first.get_by_text("An email is on its way to ben@example.org")).to_be_visible()
    assert_accessible(first)

    page = visit(post.next("ben@example.org", "Confirm").links[0], **PHONE)
    expect(page.get_by_text("about “<b>The house</b>”, for Ben")).to_be_visible()
    assert_accessible(page)
    button(page, "Yes, email me").tap()
    expect(page.get_by_role("link", name="Open my page")).to_be_visible()
    expect(first.get_by_text("Your address is confirmed.")).to_be_visible()
    first.close()

    rate(mailing, ana, [9, 9, 1, 1])
    page.goto(post.next("ben@example.org", "the result is ready").links[0])
    assert guest.owners(page) == ["Ana", "Ana", "Ben", "Ben"]
    page.close()

    move(mailing, ana, "offered", type="offer", shares={"Ana": weeks(0, 2), "Ben": weeks(1, 3)})
    page = visit(post.next("ben@example.org", "an offer from Ana").links[0], **PHONE)
    guest.accept_offer(page)
    change = post.next("ben@example.org", "your dates have changed")
    page.goto("about:blank")
    page.goto(change.links[0])
    expect(page.get_by_text("Ana and Ben traded.").or_(heading(page, "1. Ana and Ben")).first).to_be_visible()
    assert guest.owners(page) == ["Ana", "Ben", "Ana", "Ben"]

    page.goto(change.stop_link)
    button(page, "Stop all emails").tap()
    expect(heading(page, "Your address is removed")).to_be_visible()
    page.goto(change.links[0])
    expect(button(page, "Email me")).to_be_visible()


def test_a_host_gets_a_lost_link_back(mailing, post, visit):
    group = create_group(mailing, "Ana", "Ben", title="The boat")
    page = visit(group["host_url"], **PHONE)
    enter(page, "host@example.org")
    page.goto(post.next("host@example.org", "Confirm").links[0])
    button(page, "Yes, email me").tap()
    expect(heading(page, "Your address is confirmed")).to_be_visible()

    page = visit(mailing.url, **PHONE)
    page.get_by_role("link", name="Lost your link?").tap()
    enter(page, "host@example.org", "Email me my links")
    expect(page.get_by_text("an email with your links is on its way")).to_be_visible()
    assert_accessible(page)
    page.goto(post.next("host@example.org", "Your Ripplecut links").links[0])
    expect(heading(page, "The boat")).to_be_visible()
    page.get_by_text("Change or remove my address").tap()
    button(page, "Remove my address").tap()
    expect(button(page, "Email me")).to_be_visible()


def test_without_a_mail_server_the_pages_offer_none(server, visit):
    page = visit(f"{server.url}/mail")
    expect(page.get_by_text("This server sends no email.")).to_be_visible()
