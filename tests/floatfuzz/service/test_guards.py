"""What the server refuses, whatever the route."""

import re
import time

import pytest

from floatfuzz.service.auth import SESSION_SECONDS, Access
from serving import SIGNED, TOKEN

START = "/api/campaigns/nightly/start"
PAGES = ["/", "/campaigns/nightly", "/campaigns/nightly/matrix", "/findings", "/findings/1", "/docs"]


def routes(client, method):
    paths = client.get("/openapi.json", headers=SIGNED).json()["paths"]
    found = [path.format(name="nightly", number=1) for path in paths if method in paths[path]]
    assert len(found) >= 3
    return found


def nights(client):
    return client.get("/api/campaigns/nightly", headers=SIGNED).json()["nights"]


def test_every_change_needs_the_token(client_for):
    client = client_for()
    wrong = [
        "",
        "Bearer",
        "Bearer ",
        f"Bearer {TOKEN}x",
        f"Bearer {TOKEN[:-1]}",
        f"Basic {TOKEN}",
        "Bearer é",
    ]
    for path in routes(client, "post"):
        for offered in wrong:
            refusal = client.post(path, headers={"Authorization": offered.encode()}, params={"token": TOKEN})
            assert (refusal.status_code, refusal.headers["www-authenticate"]) == (401, "Bearer")
    assert nights(client) == 0
    assert client.get("/api/campaigns").status_code == 200
    assert client.post(START, headers=SIGNED).status_code == 202


def test_a_private_server_shows_nothing_without_the_token(client_for):
    client = client_for(private=True)
    for path in [*routes(client, "get"), *PAGES, "/openapi.json", "/no-such-page"]:
        for accept in ("application/json", "text/html"):
            refusal = client.get(path, headers={"Accept": accept})
            assert (refusal.status_code, "nightly" in refusal.text) == (401, False), path
        assert client.get(path, headers=SIGNED).status_code in (200, 404)
    assert client.get("/static/style.css").status_code == 200
    assert client.get("/static/%2e%2e/api.py").status_code == 404
    assert client.get("/static/%2e%2e/api/campaigns").status_code == 404


def test_any_address_but_loopback_makes_it_private():
    addresses = ["127.0.0.1", "127.0.1.1", "::1", "0.0.0.0", "::", "192.0.2.7", "2001:db8::7"]
    private = [Access.at(address, "localhost", frozenset(), TOKEN).private for address in addresses]
    assert private == [False] * 3 + [True] * 4


def test_the_cookie_reads_and_changes_nothing(client_for):
    client = client_for(private=True)
    cookie = client.post("/api/session", headers=SIGNED).headers["set-cookie"]
    assert TOKEN not in cookie
    assert {"HttpOnly", "SameSite=strict"} <= set(cookie.split("; "))
    assert client.get("/api/campaigns").status_code == 200
    assert client.post(START).status_code == 401
    assert client.post("/api/session").status_code == 401


def test_a_cookie_ends_with_its_week_or_with_the_token(monkeypatch):
    access = Access(TOKEN, True)
    session, later = access.new_session(), time.time() + SESSION_SECONDS + 1
    assert access.is_session(session)
    assert not Access(f"{TOKEN}2", True).is_session(session)
    assert not any(map(access.is_session, ["", ".", "é.é", f"9{session}", TOKEN]))
    monkeypatch.setattr(time, "time", lambda: later)
    assert not access.is_session(session)


def test_only_its_own_names_are_served(client_for):
    client = client_for(names=["fuzz.test"], address="192.0.2.7")

    def status(host):
        return client.get("/health", headers={**SIGNED, "Host": host}).status_code

    own = ["localhost", "LocalHost.:99", "127.0.0.1:8754", "[::1]:8754", "192.0.2.7:8754", "Fuzz.Test"]
    foreign = [
        "",
        "other.test",
        "localhost.other.test",
        "127.0.0.1.test",
        "192.0.2.8",
        "localhost@other.test",
    ]
    assert [status(host) for host in own] == [200] * len(own)
    assert [status(host) for host in foreign] == [400] * len(foreign)


def test_another_sites_page_is_refused_even_with_the_token(client_for):
    client = client_for()
    for header in (
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:9999"},
        {"Origin": "http://127.0.0.1:8754.other.test"},
        {"Origin": "null"},
        {"Referer": "http://other.test/http://127.0.0.1:8754/"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        for refusal in (client.post(START, headers=SIGNED | header), client.get("/", headers=header)):
            assert refusal.status_code == 403, header
            assert not [name for name in refusal.headers if name.startswith("access-control")]
    assert nights(client) == 0
    own = {
        "Origin": "http://127.0.0.1:8754",
        "Referer": "http://127.0.0.1:8754/",
        "Sec-Fetch-Site": "same-origin",
    }
    assert client.post(START, headers=SIGNED | own).status_code == 202


@pytest.mark.parametrize(
    "send", [bytes, lambda body: iter([body[:600], body[600:]])], ids=["whole", "chunked"]
)
def test_a_body_has_a_limit(client_for, send):
    client, headers = client_for(), SIGNED | {"Content-Type": "application/json"}
    refusal = client.post(START, content=send(b'{"seconds": 5}'.ljust(1025)), headers=headers)
    assert (refusal.status_code, refusal.json()["detail"]) == (413, "a body may have at most 1,024 bytes")
    accepted = client.post(START, content=send(b'{"seconds": 5}'.ljust(1024)), headers=headers)
    assert accepted.json()["budget_seconds"] == 5


def test_every_page_forbids_other_sources_and_framing(client_for):
    client = client_for()
    for path in PAGES:
        page = client.get(path, headers={"Accept": "text/html"})
        policy = page.headers["content-security-policy"]
        assert set(re.findall(r"(?<=\w )[^;]+", policy)) == {"'none'", "'self'"}
        assert "default-src 'none'" in policy
        assert "frame-ancestors 'none'" in policy
        assert "//" not in page.text
