"""Telling a webhook of new and returned findings.

The message is stored in the transaction that records them, so it is sent at least once, or given up aloud.
"""

import contextlib
import json
import secrets
import time
import urllib.request
from collections.abc import Iterator
from concurrent.futures import Future
from http.client import HTTPException
from threading import Thread
from urllib.error import HTTPError

from floatfuzz.campaign.model import Night
from floatfuzz.campaign.queue import stamp
from floatfuzz.campaign.store_read import Store
from floatfuzz.report.model import Report
from floatfuzz.report.terminal import counted

VERSION = 1
MOST_ATTEMPTS = 9
_PAUSES = (0.0, 1.0, 2.0)  # before each attempt of one night; later nights make the rest
_TIMEOUT_SECONDS = 10.0
_MOST_FINDINGS = 100  # in one message
_WORTH_RETRYING = (408, 425, 429)  # besides a server's errors


def enqueue(store: Store, night: Night, report: Report) -> None:
    news = [finding for finding in report.findings if finding.status in ("new", "returned")]
    if not news:
        return
    returned = sum(finding.status == "returned" for finding in news)
    message = {
        "version": VERSION,
        "delivery": secrets.token_hex(16),
        "text": f"floatfuzz: night {night.number} of {night.campaign} has"
        f" {counted(len(news) - returned, 'new finding')} and {returned:,} returned.",
        "campaign": night.campaign,
        "night": night.number,
        "new": len(news) - returned,
        "returned": returned,
        "findings": [finding.model_dump(exclude_none=True) for finding in news[:_MOST_FINDINGS]],
    }
    store.rows("INSERT INTO deliveries (night, message) VALUES (?, ?)", night.key, json.dumps(message))


def deliver(store: Store, campaign: str, address: str) -> Iterator[str]:
    """Send the messages that wait, the oldest first. Yields a warning for one that did not arrive."""
    waiting = store.rows(
        "SELECT night, number, message, attempts FROM deliveries JOIN nights ON key = night"
        " WHERE campaign = ? AND delivered IS NULL AND attempts < ? ORDER BY night",
        *(campaign, MOST_ATTEMPTS),
    )
    for night, number, message, attempts in waiting:
        for pause in _PAUSES:
            time.sleep(pause)
            problem, is_final = _post(address, message)
            attempts = MOST_ATTEMPTS if is_final else attempts + 1
            query = "UPDATE deliveries SET attempts = ?, error = ?, delivered = ? WHERE night = ?"
            store.rows(query, attempts, problem, None if problem else stamp(), night)
            if not problem or attempts >= MOST_ATTEMPTS:
                break
        if problem:
            is_over = attempts >= MOST_ATTEMPTS
            then = "That was the last attempt." if is_over else "The next night tries again."
            yield f"The webhook was not told of night {number}: {problem}. {then}"
            if not is_over:
                return


def undelivered(store: Store, campaign: str) -> list[tuple[int, str | None]]:
    """The nights whose message has not arrived, each with what went wrong last."""
    rows = store.rows(
        "SELECT number, deliveries.error FROM deliveries JOIN nights ON key = night"
        " WHERE campaign = ? AND delivered IS NULL ORDER BY night",
        campaign,
    )
    return [(number, error) for number, error in rows]


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Follows no redirect, since that would drop the message and look like success."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def _post(address: str, message: str) -> tuple[str | None, bool]:
    """What went wrong, if anything, and whether trying again is of no use. The address is never in it."""
    headers = {"Content-Type": "application/json", "User-Agent": "floatfuzz"}
    request = urllib.request.Request(address, message.encode(), headers)
    outcome = Future[tuple[str | None, bool]]()

    def post() -> None:
        try:
            urllib.request.build_opener(_NoRedirects).open(request, timeout=_TIMEOUT_SECONDS).close()
            outcome.set_result((None, False))
        except HTTPError as error:
            is_final = error.code < 500 and error.code not in _WORTH_RETRYING
            outcome.set_result((f"it answered {error.code}", is_final))
        except (OSError, HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            outcome.set_result((getattr(cause, "strerror", None) or type(cause).__name__, False))

    # A socket's timeout is for each read, so a receiver that trickles could hold a night for ever.
    Thread(target=post, daemon=True).start()
    with contextlib.suppress(TimeoutError):
        return outcome.result(_TIMEOUT_SECONDS)
    return f"no answer in {_TIMEOUT_SECONDS:g} s", False
