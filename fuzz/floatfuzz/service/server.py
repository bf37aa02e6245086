"""From the options of `serve` to a listening server, and back down on a signal."""

import gc
import logging
import signal
import socket
import ssl
from collections.abc import Sequence
from pathlib import Path

import uvicorn
from fastapi import FastAPI

from floatfuzz.campaign.store_read import open_store
from floatfuzz.core.errors import UsageError
from floatfuzz.report.terminal import counted
from floatfuzz.report.text import printable
from floatfuzz.service.app import make_app
from floatfuzz.service.auth import Access, host_name, is_loopback, own_token_file, read_token
from floatfuzz.service.config import Site, log
from floatfuzz.service.pages import compile_templates
from floatfuzz.service.scheduler import Scheduler

MOST_CONNECTIONS = 256
_DRAIN_SECONDS = 5


def serve(
    config: Path | None,
    host: str,
    port: int,
    allowed_hosts: Sequence[str],
    token_file: Path | None,
    certificate: Path | None,
    key: Path | None,
) -> None:
    site, names = Site(config), frozenset(map(_allowed_name, allowed_hosts))
    if not site.settings.campaigns:
        raise UsageError(f"{site.config} has no `campaigns` to serve")
    _check_certificate(certificate, key)
    with open_store(site.state), _listen(host, port) as listener:
        token_file = token_file or own_token_file(site.state)
        address, port = listener.getsockname()[:2]
        access = Access.at(address, host, names, read_token(token_file))
        scheduler = Scheduler(site)
        server = uvicorn.Server(
            uvicorn.Config(
                _warmed_up(make_app(site, scheduler, access)),
                ws="none",
                lifespan="off",
                log_config=None,
                access_log=False,
                proxy_headers=False,
                server_header=False,
                limit_concurrency=MOST_CONNECTIONS,
                timeout_graceful_shutdown=_DRAIN_SECONDS,
                ssl_certfile=certificate,
                ssl_keyfile=key,
            )
        )
        # uvicorn raises the signal again once it is done, which must not end the process before the night.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, server.handle_exit)
        _start_log()
        scheme = "https" if certificate else "http"
        url = f"{scheme}://{f'[{address}]' if ':' in address else address}:{port}"
        log.info(f"serving {counted(len(site.settings.campaigns), 'campaign')} at {url}")
        needing = "reading and changes need" if access.private else "changes need"
        log.info(f"{needing} the token in {token_file}")
        if not (certificate or is_loopback(address)):
            log.warning("without --certificate, the token crosses the network in clear text")
        scheduler.start()
        try:
            server.run([listener])
        finally:
            scheduler.stop()


def _warmed_up(app: FastAPI) -> FastAPI:
    """The app, prepared so that no first request waits, and frozen so that the collector skips it."""
    app.openapi()
    compile_templates()
    gc.freeze()
    return app


def _allowed_name(given: str) -> str:
    if name := host_name(given):
        return name
    raise UsageError(f"--allow-host: {given!r} is not a host name; write it like fuzz.example.org")


def _check_certificate(certificate: Path | None, key: Path | None) -> None:
    if key and not certificate:
        raise UsageError("--key needs --certificate")
    try:
        if certificate:
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
    except OSError as error:
        is_malformed = isinstance(error, ssl.SSLError)
        problem = "not a certificate and its unencrypted key, in PEM" if is_malformed else ""
        files = f"{certificate} and {key}" if key else certificate
        raise UsageError(f"cannot use {files}: {problem or error.strerror}") from None


def _listen(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))  # IPv4 first
        listener = socket.create_server(address[:2], family=family)
    except (OSError, UnicodeError) as error:
        problem = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise UsageError(f"cannot listen on {host!r}, port {port}: {problem}") from None
    # Connections inherit this. Without it each small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class _Printable(logging.Formatter):
    """A log formatter that spells out control characters."""

    def formatMessage(self, record: logging.LogRecord) -> str:
        return printable(super().formatMessage(record))


def _start_log() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Printable("%(asctime)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    log.setLevel(logging.INFO)
