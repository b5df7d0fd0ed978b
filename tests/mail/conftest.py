import secrets

import pytest

from tests.support.mail import QUICK, MailServer
from tests.support.servers import Server


@pytest.fixture(scope="module")
def post(tmp_path_factory):
    with MailServer(tmp_path_factory.mktemp("post")) as running:
        yield running


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def mailing(request, tmp_path_factory, post):
    """An open server with mail, which a module's tests share."""
    database = request.getfixturevalue("postgres").new_database() if request.param == "postgresql" else None
    env = {"RIPPLECUT_SMTP": post.url, "RIPPLECUT_ADMIN_KEY": "sesame"}
    with Server(
        tmp_path_factory.mktemp("mailing"), "--open", database=database, env=env, prelude=QUICK
    ) as server:
        yield server
        assert "Traceback" not in server.log, server.log
        assert "example.org" not in server.log


@pytest.fixture
def at():
    """`at("ana")` is an address that no other test uses."""
    domain = f"x{secrets.token_hex(4)}.example.org"
    return lambda name: f"{name}@{domain}"
