"""`floatfuzz serve` as a process: its options, its token, and what a kill leaves."""

import random
import shutil
import socket
import sqlite3
import ssl
import subprocess
import sys
import time
from contextlib import closing

import httpx2
import psutil
import pytest

from floatfuzz.core.errors import UsageError
from floatfuzz.service.server import serve
from serving import SIGNED, SWEEP, WRONG_CASES, Server, configure, until


def test_by_default_it_listens_on_loopback_with_a_token_of_its_own(tmp_path):
    configure(tmp_path, nightly=SWEEP)
    with Server(tmp_path, token=()) as server:
        listening = psutil.Process(server.process.pid).net_connections()
        assert [each.laddr.ip for each in listening if each.status == "LISTEN"] == ["127.0.0.1"]
        assert server.get("/health")["status"] == "ok"
        token = (file := tmp_path / "floatfuzz.db-token").read_text().strip()
        assert (file.stat().st_mode & 0o777, len(token) >= 43, token in server.log) == (0o600, True, False)
        assert server.http.post("/api/session").status_code == 401
        assert server.http.post("/api/session", headers={"Authorization": f"Bearer {token}"}).is_success
    assert server.process.returncode == 0


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_with_a_name_of_its_own_reading_needs_the_token_also_over_https(tmp_path):
    configure(tmp_path, nightly=SWEEP)
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert"
    named = "-subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(f"{make} {named}".split(), cwd=tmp_path, check=True, capture_output=True)
    trusting = ssl.create_default_context(cafile=tmp_path / "cert")
    with (
        Server(tmp_path, "--allow-host", "Fuzz.test:443", "--certificate", "cert", "--key", "key") as server,
        httpx2.Client(base_url=server.url, verify=trusting, trust_env=False, timeout=120) as http,
    ):
        assert server.url.startswith("https://")
        assert http.get("/health").status_code == 401
        assert http.get("/health", headers=SIGNED | {"Host": "fuzz.test"}).status_code == 200
        assert "Secure" in http.post("/api/session", headers=SIGNED).headers["set-cookie"]


def test_bad_options_are_named(tmp_path):
    config = configure(tmp_path, nightly=SWEEP)
    (short := tmp_path / "short").write_text("secret")
    (empty := tmp_path / "empty.yaml").touch()
    usual = {"config": config, "host": "127.0.0.1", "allowed_hosts": [], "certificate": None, "key": None}
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for given, message in [
            ({"config": empty}, "has no `campaigns`"),
            (
                {"port": taken.getsockname()[1]},
                "cannot listen on '127.0.0.1', port .*: Address already in use",
            ),
            ({}, "at least 16 ASCII characters"),
            ({"token_file": tmp_path / "none"}, "cannot read .*none"),
            ({"allowed_hosts": ["*"]}, "is not a host name"),
            ({"key": short}, "--key needs --certificate"),
            ({"certificate": short}, "not a certificate"),
        ]:
            with pytest.raises(UsageError, match=message):
                serve(**usual | {"port": 0, "token_file": short} | given)


def test_without_the_extra_it_says_how_to_get_it():
    code = "import sys; sys.modules['fastapi'] = None; from floatfuzz.cli.main import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "serve"], capture_output=True, text=True)
    assert done.returncode == 2
    assert 'serve needs fastapi; in a clone of floatfuzz, run: pip install ".[service]"' in done.stderr


def kill(server):
    """kill -9 of the server alone. Nothing that it started may stay behind."""
    children = psutil.Process(server.process.pid).children(recursive=True)
    server.process.kill()

    def is_gone(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    until(lambda: all(map(is_gone, children)))


def assert_swept_once(server, name):
    """The counts come from the adapter's own rule, so a shard lost or counted twice shows."""
    (night,) = server.get(f"/api/campaigns/{name}/nights")
    assert (night["state"], night["cases"], night["mismatches"]) == ("finished", 1 << 16, WRONG_CASES)
    findings = server.get("/api/findings", campaign=name)["findings"]
    assert sum(finding["count"] for finding in findings) == WRONG_CASES
    assert {finding["status"] for finding in findings} == {"new"}


def test_a_missed_schedule_runs_once_through_a_kill_and_a_stop(tmp_path):
    configure(tmp_path, nightly=SWEEP | {"schedule": "0 0 29 2 *"})
    (gate := tmp_path / "gate").touch()
    with Server(tmp_path) as server, closing(sqlite3.connect(tmp_path / "floatfuzz.db", 60)) as database:
        until(lambda: database.execute("SELECT * FROM campaigns").fetchall())
        assert not server.latest("nightly")
        kill(server)
        with database:  # as if it had been down for six leap days
            database.execute("UPDATE campaigns SET scheduled_through = '2000-01-01T00:00:00+00:00'")

    with Server(tmp_path) as server:
        first = until(lambda: server.latest("nightly").get("cases"))
        kill(server)
    with Server(tmp_path) as server:
        until(lambda: server.latest("nightly")["state"] == "running")
        assert first <= server.latest("nightly")["cases"] < 1 << 16
    assert "nightly, night 1: paused" in server.log

    gate.unlink()
    with Server(tmp_path) as server:
        until(lambda: "night 1: finished" in server.log)
        assert_swept_once(server, "nightly")
        assert server.latest("nightly")["trigger"] == "schedule"


@pytest.mark.exhaustive
def test_twenty_kills_at_random_moments_lose_nothing_and_count_nothing_twice(tmp_path):
    """Sweeps follow one another, so that kills fall on every part of a night, and between nights."""
    names, rng = [f"c{number}" for number in range(40)], random.Random()
    configure(tmp_path, **dict.fromkeys(names, SWEEP))
    recorded, cases, started, struck = [], {}, 1, []

    def look(server):
        nonlocal recorded, cases
        campaigns = server.get("/api/campaigns")
        findings = server.get("/api/findings", limit=500)["findings"]
        assert [finding for finding in recorded if finding not in findings] == []
        assert [each for each in campaigns if each["cases"] < cases.get(each["name"], 0)] == []
        recorded, cases = findings, {each["name"]: each["cases"] for each in campaigns}
        return [each["latest"] for each in campaigns if each["latest"] and not each["latest"]["ended"]]

    with Server(tmp_path) as server:  # one whole night, to have findings to lose and to know its length
        began = time.monotonic()
        server.http.post(f"/api/campaigns/{names[0]}/start").raise_for_status()
        until(lambda: not look(server))
        length = time.monotonic() - began
    assert recorded
    for _ in range(20):
        with Server(tmp_path) as server:
            while len(look(server)) < 2:
                server.http.post(f"/api/campaigns/{names[started]}/start").raise_for_status()
                started += 1
            time.sleep(rng.uniform(0, 1.2 * length))
            struck += [(night["campaign"], night["state"], night["cases"]) for night in look(server)[:1]]
            kill(server)
    with Server(tmp_path) as server:
        until(lambda: not look(server))
        for name in names[:started]:
            assert_swept_once(server, name)
    print(f"{started} nights; killed at {struck}")
    assert any(0 < done < 1 << 16 for *_, done in struck)
