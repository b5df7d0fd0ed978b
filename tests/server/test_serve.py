"""`ripplecut serve` refuses to start with one clear message."""

import pytest

from tests.support.servers import Server, free_port, run_cli


def refusal(folder, *flags):
    server = Server(folder, *flags)
    server.launch()
    try:
        assert (server.process.wait(120), server.log.count("\n")) == (2, 1), server.log
    finally:
        server.kill()
    return server.log


def test_a_second_server_on_the_same_file(server, tmp_path):
    (tmp_path / "alias.db").symlink_to(server.folder / "ripplecut.db")
    assert "already using" in refusal(tmp_path, "--database", "sqlite:///alias.db")


def test_a_port_in_use(server, tmp_path):
    assert "cannot listen" in refusal(tmp_path, "--port", server.port)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--host", "0.0.0.0"], "RIPPLECUT_ADMIN_KEY"),
        (["--database", "mysql://x"], "sqlite:///FILE"),
        (["--database", "sqlite://"], "memory"),
        (["--database", "sqlite:///no/such/folder.db"], "does not exist"),
        (["--database", "sqlite:///notes.txt"], "not a database"),
        (["--public-url", "cake.example"], "https://"),
        (["--trusted-proxies", "proxy.example"], "--trusted-proxies"),
        (["--retention-days", "0"], "leave it out"),
        (["--retention-days", "30", "--retention-open-days", "7"], "at least --retention-days"),
        (["--mqtt", "http://127.0.0.1"], "mqtt://"),
    ],
)
def test_wrong_settings(tmp_path, flags, cause):
    (tmp_path / "notes.txt").write_text("a shopping list " * 100)
    assert cause in refusal(tmp_path, *flags)


def test_an_absent_database_is_named_without_its_password(tmp_path):
    done = run_cli(
        "serve", "--database", f"postgresql://me:hunter2@127.0.0.1:{free_port()}/cake", cwd=tmp_path
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    assert "/cake" in done.stderr
    assert "hunter2" not in done.stderr
