"""Reading an email address, and telling which addresses reach the same person."""

import re

import idna

# Narrower than RFC 5322: no quotes, nor the `%` and `!` by which some servers route mail onwards,
# nor the `?` of an encoded word.
_ATOM = r"[A-Za-z0-9#$&'*+/=^_`{|}~-]+"
_LOCAL = re.compile(rf"{_ATOM}(\.{_ATOM})*")
_MOST_LOCAL, MOST_CHARACTERS = 64, 254
_IGNORE_DOTS = ("gmail.com", "googlemail.com")


def checked(text: str) -> str:
    """The address as a mail server takes it. Raises ValueError, whose message never repeats it."""
    local, _, domain = text.strip().rpartition("@")
    if not local.isascii():
        raise ValueError("can have only English letters, digits and signs before its @")
    try:
        domain = idna.encode(domain, uts46=True).decode()
    except UnicodeError:
        domain = ""
    named = re.fullmatch(r".+\.[a-z][^.]+", domain)
    if not (named and _LOCAL.fullmatch(local)):
        raise ValueError("must be one email address, such as name@example.org")
    if len(local) > _MOST_LOCAL or len(address := f"{local}@{domain}") > MOST_CHARACTERS:
        raise ValueError("is too long for an email address")
    return address


def mailbox(address: str) -> str:
    """The same for the usual ways to write one person's address: in capitals, or with a `+tag`."""
    local, _, domain = address.lower().partition("@")
    local = local.partition("+")[0]
    if domain in _IGNORE_DOTS:
        local, domain = local.replace(".", ""), _IGNORE_DOTS[0]
    return f"{local}@{domain}"
