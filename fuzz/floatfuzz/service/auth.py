"""Who may do what: the token, the cookie that stands for it in a browser, and the names of this server."""

from __future__ import annotations

import hashlib
import hmac
import ipaddress
import re
import secrets
import time
from dataclasses import dataclass, field
from pathlib import Path

from floatfuzz.core import storage
from floatfuzz.core.errors import UsageError

SHORTEST_TOKEN = 16
SESSION_SECONDS = 7 * 24 * 3600
_AUTHORITY = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+))(?::\d{1,5})?", re.ASCII)


@dataclass(frozen=True)
class Access:
    """The server's token, and the host names that it answers to."""

    token: str = field(repr=False)
    private: bool  # reading needs the token too
    names: frozenset[str] = frozenset()  # what a Host header may say, beside the server's own address

    @classmethod
    def at(cls, address: str, host: str, names: frozenset[str], token: str) -> Access:
        """The access rules at `address`, which `host` resolved to. Further names imply a proxy."""
        return cls(token, bool(names) or not is_loopback(address), names | {host.lower()})

    def is_token(self, offered: str) -> bool:
        return hmac.compare_digest(offered.encode(), self.token.encode())

    def new_session(self) -> str:
        """A cookie that allows only reading. It is not the token, as it goes to every port of a host."""
        return self._session(str(int(time.time()) + SESSION_SECONDS))

    def is_session(self, offered: str) -> bool:
        until = offered.partition(".")[0]
        is_ours = hmac.compare_digest(offered.encode(), self._session(until).encode())
        return is_ours and int(until) > time.time()

    def _session(self, until: str) -> str:
        signature = hmac.new(self.token.encode(), f"read {until}".encode(), hashlib.sha256)
        return f"{until}.{signature.hexdigest()}"

    def is_own_host(self, header: str, address: str) -> bool:
        """Whether a Host header names this server. Another site cannot make a browser send our name."""
        name = host_name(header)
        return name is not None and (name in self.names or name == address or is_loopback(name))


def host_name(authority: str) -> str | None:
    """`name`, `name:port` or `[address]:port` without the port; None for anything else."""
    match = _AUTHORITY.fullmatch(authority.lower())
    return (match[1] or match[2].removesuffix(".")) if match else None


def is_loopback(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return name == "localhost"


def read_token(path: Path) -> str:
    token = storage.read_text(path).strip()
    if len(token) < SHORTEST_TOKEN or not re.fullmatch(r"[!-~]+", token):
        raise UsageError(
            f"{path} must hold a token of at least {SHORTEST_TOKEN} ASCII characters, with no space in it"
        )
    return token


def own_token_file(state: Path) -> Path:
    """The file beside the state. The first call writes a token there that only its owner can read."""
    if not (path := state.with_name(f"{state.name}-token")).exists():
        with storage.saving(path) as file:
            Path(file.name).chmod(0o600)
            file.write(f"{secrets.token_urlsafe(32)}\n")
    return path
