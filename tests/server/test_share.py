"""`ripplecut serve --share`. The tests connect to loopback only."""

import os
import re
import stat

import ifaddr
import pytest

from ripplecut.server.cli.sharing import likeliest_first
from tests.support.servers import Server, bearer

SEATS = {"seats": [{"name": "Ana"}, {"name": "Ben"}]}


def test_the_key_is_made_once_and_printed_in_the_hosts_link(tmp_path):
    with Server(tmp_path, "--share", "--host", "127.0.0.1") as server:
        key = re.search(rf"{server.url}/#key=(\w{{48}})\n", server.log)[1]
        assert "█" in server.log
        assert server.http.post("/api/v1/groups", json=SEATS).status_code == 401
        server.stop()
        server.start()
        assert server.log.count(f"#key={key}") == 2
        # Links name the shared address, whichever the host's own browser used.
        headers = bearer(key) | {"Host": "localhost"}
        created = server.http.post("/api/v1/groups", json=SEATS, headers=headers).json()
        assert created["group_url"].startswith(f"{server.url}/group#")
    kept = tmp_path / "ripplecut.db.admin-key"
    assert kept.read_text() == f"{key}\n"
    assert os.name == "nt" or stat.S_IMODE(kept.stat().st_mode) == 0o600


def ranked(addresses):
    return likeliest_first(
        ifaddr.Adapter(name, name, [ifaddr.IP(ip, 24, name)]) for name, ip in addresses.items()
    )


def test_the_home_networks_address_comes_before_virtual_ones():
    addresses = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "VirtualBox Host-Only Ethernet Adapter": "192.168.56.1",
        "eth1": "169.254.3.4",
        "eth0": "10.0.0.7",
        "wlan0": "192.168.1.20",
        "wlan1": ("fe80::1", 0, 2),
    }
    assert ranked(addresses) == ["192.168.1.20", "10.0.0.7", "192.168.56.1", "172.17.0.1"]


@pytest.mark.parametrize("real", ["192.168.178.20", "10.9.0.7", "172.20.3.4"])
@pytest.mark.parametrize(
    ("name", "address"),
    [("bridge100", "192.168.105.2"), ("lxdbr0", "10.1.2.1"), ("unheard-of", "192.168.122.1")],
)
def test_a_virtual_machines_bridge_is_known_by_its_name_or_its_address(real, name, address):
    assert ranked({name: address, "en0": real}) == [real, address]
