"""What every request passes before any route sees it, so that a new route cannot forget a test."""

import asyncio
from collections.abc import Callable

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from floatfuzz.service.auth import Access

LARGEST_BODY = 1024
LARGEST_DECISION = 32_768  # JSON may take 12 bytes for a character of a note
_BODY_SECONDS = 10.0
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self';"
    " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "private, no-cache",
}


class RequestFilter:
    """Middleware that refuses a request for its host, origin, token or size, and adds security headers."""

    def __init__(
        self, app: ASGIApp, access: Access, refuse: Callable[[Request, HTTPException], Response]
    ) -> None:
        self._app, self._access, self._refuse = app, access, refuse

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":  # the server is started without WebSockets
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        request = Request(scope, receive)
        try:
            self._check_host(request)
            _check_site(request)
            self._check_token(request)
            unread: list[Message] = [{"type": "http.request", "body": await _small_body(request)}]
        except HTTPException as refusal:
            await self._refuse(request, refusal)(scope, receive, send_with_headers)
            return

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, receive_again, send_with_headers)

    def _check_host(self, request: Request) -> None:
        hosts = request.headers.getlist("host")
        if len(hosts) != 1 or not self._access.is_own_host(hosts[0], request.scope["server"][0]):
            raise HTTPException(
                400, "the Host header does not name this server; the operator adds a name with --allow-host"
            )

    def _check_token(self, request: Request) -> None:
        scheme, _, offered = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer" and self._access.is_token(offered.strip()):
            return
        reads = request.method in ("GET", "HEAD")
        if reads and (
            not self._access.private
            or request.scope["path"].startswith("/static/")  # what the sign-in page is drawn with
            or self._access.is_session(request.cookies.get(cookie_name(request), ""))
        ):
            return
        problem = "the token is wrong" if offered else f"{'reading' if reads else 'a change'} needs the token"
        raise HTTPException(
            401, f"{problem}; send it as `Authorization: Bearer TOKEN`", {"WWW-Authenticate": "Bearer"}
        )


def cookie_name(request: Request) -> str:
    """Servers on two ports of one host share their cookies, and must not replace each other's."""
    return f"floatfuzz-{request.scope['server'][1]}"


def _check_site(request: Request) -> None:
    """Refuse another site's request. Sec-Fetch-Site is not always sent, so Origin and Referer count."""
    headers = request.headers
    pages = headers.getlist("origin") + headers.getlist("referer")
    hosts = {page.lower().partition("://")[2].partition("/")[0] for page in pages}
    is_cross_site = headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
    if is_cross_site or hosts - {headers["host"].lower()}:
        raise HTTPException(403, "the request came from another site's page")


async def _small_body(request: Request) -> bytes:
    body, closing = b"", {"Connection": "close"}
    largest = LARGEST_DECISION if request.scope["path"].endswith("/triage") else LARGEST_BODY
    try:
        async with asyncio.timeout(_BODY_SECONDS):
            async for part in request.stream():
                if len(body := body + part) > largest:
                    raise HTTPException(413, f"a body may have at most {largest:,} bytes", closing)
    except (TimeoutError, ClientDisconnect):
        raise HTTPException(408, f"the body did not arrive within {_BODY_SECONDS:g} s", closing) from None
    return body
