"""People are told of a retention period on each page that stores something of theirs."""

from playwright.sync_api import expect

from tests.support.browser import PHONE, assert_accessible
from tests.support.servers import Server


def test_the_pages_state_both_periods(tmp_path, visit):
    with Server(tmp_path, "--retention-days", "30") as server:
        session = server.create(title="The house")
        created = server.http.post("/api/v1/groups", json={"seats": [{"name": "a"}, {"name": "b"}]})
        group = created.raise_for_status().json()["group_url"]
        page = visit(**PHONE)
        for url in (server.url, session["host_url"], group, session["seats"][0]["join_url"]):
            page.goto(url)
            expect(page.get_by_role("contentinfo")).to_contain_text("30 days after it is over")
            expect(page.get_by_role("contentinfo")).to_contain_text("nothing has happened for 180 days")
        assert_accessible(page)


def test_by_default_there_is_nothing_to_tell(server, visit):
    page = visit(server.create()["seats"][0]["join_url"])
    page.evaluate("import('./static/lib/retention.js').then((module) => module.tellRetention())")
    expect(page.get_by_role("contentinfo")).to_have_count(0)
