"""Bearer tokens. With 192 random bits there is nothing to guess, so a fast hash is enough to store them."""

import hashlib
import hmac
import re
import secrets

_FOR_A_PERIOD = re.compile(r"([0-9a-f]{48})-([0-9a-f]{16})")


def new() -> str:
    # Hex cannot start with a dash, which a command line would take for a flag.
    return secrets.token_hex(24)


def derived(token: str, purpose: str) -> str:
    """A lesser token, which the holder of `token` can be shown again though it is stored nowhere."""
    return hmac.digest(token.encode(errors="surrogatepass"), purpose.encode(), "sha256")[:24].hex()


def of_group(host_token: str) -> str:
    """Derived, so that the host's page can show the group's link though only its hash is stored."""
    return derived(host_token, "group")


def for_period(token: str, session: str) -> str:
    """A person's token, made to open their seat in this period of their series."""
    return f"{bare(token)}-{session}"


def bare(token: str) -> str:
    """The token without the period that it may name."""
    return parts[1] if (parts := _FOR_A_PERIOD.fullmatch(token)) else token


def hashed(token: str) -> str:
    """What a token is stored and looked up as. The period that it may name stays readable."""
    secret = bare(token)
    return hashlib.sha256(secret.encode(errors="surrogatepass")).hexdigest() + token[len(secret) :]


def matches(token: str, stored_hash: str) -> bool:
    return hmac.compare_digest(hashed(token), stored_hash)
