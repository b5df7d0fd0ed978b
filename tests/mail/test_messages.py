"""Addresses, mail servers' URLs and users' text, as the standard library's parser reads the mails back."""

import email
import email.policy

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ripplecut.server.mail import mailboxes
from ripplecut.server.mail.smtp import MailServer

SERVER = MailServer.at("smtp://localhost", "post@cake.test")
STOP = f"https://cake.test/a/long/path/mail?stop={'0' * 48}"
PIECES = [
    "\r\n",
    "\n",
    "\u2028",
    " ",
    "=?utf-8?q?=0D=0ABcc:_x@y.test?=",
    "Bcc: x@y.test",
    "é",
    "🍰",
    "x" * 90,
]


def read_back(to="ana@example.org", subject="", text=""):
    raw = SERVER.message("1", to, subject, text, STOP)
    assert raw.isascii()
    assert b"\n" not in raw.replace(b"\r\n", b"")
    assert max(map(len, raw.splitlines())) <= 998
    assert f"\r\nList-Unsubscribe: <{STOP}>\r\n".encode() in raw
    return email.message_from_bytes(raw, policy=email.policy.default)


@given(
    st.lists(
        st.sampled_from(PIECES) | st.text(st.characters(exclude_categories=["Cc", "Cs"]), max_size=9),
        max_size=8,
    )
)
def test_users_text_stays_text(pieces):
    text = f"a{''.join(pieces)}z"
    message = read_back(subject=text, text=text)
    assert message.keys() == read_back().keys()
    assert message["Subject"].strip() == " ".join(text.split())
    assert message.get_content().replace("\r\n", "\n") == text.replace("\r\n", "\n") + "\n"


@given(st.text('ab.@+%!"<>,;:()=? \r\né', max_size=8), st.sampled_from(["", "@example.org"]))
@example("o'neil+rota", "@example.org")
def test_an_address_that_is_taken_is_one_recipient(start, end):
    try:
        address = mailboxes.checked(start + end)
    except ValueError:
        return
    header = read_back(to=address)["To"]
    assert [each.addr_spec for each in header.addresses] == [address]
    assert not header.defects


@pytest.mark.parametrize(
    ("typed", "read"),
    [(" Ana@Example.ORG\n", "Ana@example.org"), ("a@straße.example", "a@xn--strae-oqa.example")],
)
def test_addresses_as_people_type_them(typed, read):
    assert mailboxes.checked(typed) == read


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "",
            "ana",
            "ana@example",
            "ana@example.org.",
            "a@b.org, c@d.org",
            "Ana <a@b.org>",
            "a..b@example.org",
        ),
        *("a@[127.0.0.1]", "a@127.0.0.1", "a%b.org@c.org", "zoë@example.org", "a@b.org\r\nBcc: c@d.org"),
        *("a@\ud800.org", "a" * 65 + "@example.org"),
    ],
    ids=ascii,
)
def test_what_is_no_address(typed):
    with pytest.raises(ValueError, match=r"address|before its @"):
        mailboxes.checked(typed)


def test_spellings_of_one_mailbox():
    assert mailboxes.mailbox("A.na+x@googlemail.com") == mailboxes.mailbox("ana@gmail.com")
    assert mailboxes.mailbox("a.na@example.org") != mailboxes.mailbox("ana@example.org")


@pytest.mark.parametrize(
    ("url", "port", "secure"),
    [
        ("smtp://mail.test", 587, True),
        ("smtps://mail.test", 465, True),
        ("smtp://mail.test:25?tls=off", 25, False),
        ("smtp://localhost:25", 25, False),
        ("smtp://user:secret@localhost:25", 25, True),
    ],
)
def test_tls_is_used_unless_nothing_needs_it(url, port, secure):
    server = MailServer.at(url, "post@cake.test")
    assert (server.port, server.tls is not None) == (port, secure)
    assert "secret" not in repr(server)


@pytest.mark.parametrize(
    ("url", "sender", "cause"),
    [
        ("http://user:secret@mail.test", "a@cake.test", "smtp://"),
        ("smtp://user:secret/1@mail.test", "a@cake.test", "percent-encoded"),
        ("smtp://user:secret@mail.test?tls=off", "a@cake.test", "without a login"),
        ("smtp://user:secret@mail.test?ca=/no/such/file", "a@cake.test", "cannot read"),
        ("smtp://user:secret@mail.test", None, "needs --mail-from"),
        ("smtp://user:secret@mail.test", "Rota", "--mail-from must be one email address"),
    ],
)
def test_settings_that_cannot_work(url, sender, cause):
    with pytest.raises(ValueError, match=cause) as refused:
        MailServer.at(url, sender)
    assert "secret" not in str(refused.value)
