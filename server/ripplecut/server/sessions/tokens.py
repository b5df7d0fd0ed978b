"""Bearer tokens. With 192 random bits there is nothing to guess, so a fast hash is enough to store them."""

import hashlib
import hmac
import secrets


def new() -> str:
    # Hex cannot start with a dash, which a command line would take for a flag.
    return secrets.token_hex(24)


def derived(token: str, purpose: str) -> str:
    """A lesser token, which the holder of `token` can be shown again though it is stored nowhere."""
    return hmac.digest(token.encode(errors="surrogatepass"), purpose.encode(), "sha256")[:24].hex()


def hashed(token: str) -> str:
    return hashlib.sha256(token.encode(errors="surrogatepass")).hexdigest()


def matches(token: str, stored_hash: str) -> bool:
    return hmac.compare_digest(hashed(token), stored_hash)
