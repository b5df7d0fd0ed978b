"""`ripplecut serve --share`: a server that the phones on a home network can reach."""

import os
import sys
from collections.abc import Iterable
from dataclasses import replace
from ipaddress import IPv4Address
from pathlib import Path
from urllib.parse import quote

import ifaddr
import segno

from ..api.access import Access
from ..sessions import tokens
from ..store import Database
from .common import fail

EVERY_ADDRESS = "0.0.0.0"

# Containers, virtual machines and VPNs add adapters that no phone on the network can reach.
_VIRTUAL = (
    *("docker", "br-", "veth", "podman", "cni", "lxdbr", "lxcbr", "incusbr"),
    *("bridge1", "virbr", "qemubr", "vbox", "vmnet", "vmenet", "vnic", "virtual", "hyper-v"),
    *("tun", "tap", "tailscale", "wg", "zerotier"),
)


def shared(access: Access, database: Database, host: str, port: int) -> Access:
    """Fill in the key and the public address where they are not given, and print the host's link."""
    key = access.admin_key or _kept_key(database)
    urls = [access.public_url] if access.public_url else _urls(host, port)
    _announce(urls, key)
    return replace(access, admin_key=key, public_url=urls[0])


def _kept_key(database: Database) -> str:
    """The key is made on first use. It has a file of its own, so that a copy of the database lacks it."""
    path = Path(f"{database.url.database if database.is_sqlite else 'ripplecut'}.admin-key")
    try:
        with open(path, "a+", encoding="utf-8", opener=_for_owner_only) as file:
            file.seek(0)
            if not (key := file.read().strip()):
                file.write(f"{(key := tokens.new())}\n")
    except (OSError, UnicodeError) as error:
        fail(f"cannot keep the admin key in {path}: {error}")
    return key


def _for_owner_only(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)


def likeliest_first(adapters: Iterable[ifaddr.Adapter]) -> list[str]:
    """The addresses at which another device might reach this one."""
    ranked = []
    for adapter in adapters:
        virtual = any(word in adapter.nice_name.lower() for word in _VIRTUAL)
        for address in (IPv4Address(each.ip) for each in adapter.ips if isinstance(each.ip, str)):
            if not (address.is_loopback or address.is_link_local):
                usual_at_home = str(address).startswith("192.168.")
                # A network's first address is its router's. Where that is this computer, it made the network.
                routes = str(address).endswith(".1")
                ranked.append((virtual, routes, not address.is_private, not usual_at_home, str(address)))
    return [address for *_, address in sorted(ranked)]


def _urls(host: str, port: int) -> list[str]:
    """Where a server that listens on `host` is reached. It asks the system, and sends nothing."""
    addresses = likeliest_first(ifaddr.get_adapters()) if host in (EVERY_ADDRESS, "::") else [host]
    if not addresses:
        fail("--share found no network: connect this computer to the one that the phones use")
    return [f"http://[{each}]:{port}" if ":" in each else f"http://{each}:{port}" for each in addresses]


def _announce(urls: list[str], key: str) -> None:
    """Print the host's link. It holds the key, so it is not for the log."""
    link = f"{urls[0].rstrip('/')}/#key={quote(key, safe='')}"
    print("Open this link, or scan the code with a phone on the same network. It is for the host alone:")
    print(f"\n  {link}\n")
    # Half blocks make the code square, where the output can carry them.
    segno.make_qr(link).terminal(compact=(sys.stdout.encoding or "").lower().startswith("utf"), border=2)
    print("\nIf a phone cannot open it, let this port through the computer's firewall.")
    if others := urls[1:]:
        print(f"Or pass another of this computer's addresses as --public-url: {', '.join(others)}")
    sys.stdout.flush()
