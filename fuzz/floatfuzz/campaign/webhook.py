"""Telling a webhook of new and returned findings, and of nights that fail.

The message is stored in the transaction that records them, so it is sent at least once, or given up aloud.
"""

import contextlib
import json
import re
import secrets
import time
import urllib.request
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from http.client import HTTPException
from threading import Thread
from typing import NamedTuple
from urllib.error import HTTPError

from floatfuzz.campaign import locks
from floatfuzz.campaign.chat_formats import WebhookFormat, body_for
from floatfuzz.campaign.model import Night
from floatfuzz.campaign.queue import stamp
from floatfuzz.campaign.store_read import Store
from floatfuzz.report.model import FindingRecord
from floatfuzz.report.terminal import counted

VERSION = 1
MOST_ATTEMPTS = 9
_PAUSES = (0.0, 1.0, 2.0)  # before each attempt of one night; later nights make the rest
_TIMEOUT_SECONDS = 10.0
_LONGEST_WAIT_SECONDS = 60.0  # after a longer Retry-After, a server or a later night sends the message
_LONGEST_RETRY_AFTER_SECONDS = 24 * 3600.0
_MOST_FINDINGS = 100  # in one message
_WORTH_RETRYING = (408, 425, 429)  # besides a server's errors
_OF_CAMPAIGN = "night IN (SELECT key FROM nights WHERE campaign = ?)"


class _Answer(NamedTuple):
    """What came of an attempt."""

    problem: str | None = None  # the address is never in it
    is_final: bool = False  # trying again is of no use
    retry_after: float = 0.0  # in seconds


def enqueue(store: Store, campaign: str, error: str | None, findings: Sequence[FindingRecord] = ()) -> None:
    """Store a message on the campaign's latest night, if there is news.

    `error` says why the night did not test all that it should have. A night has at most one message before
    it ends, and one after.
    """
    news = [finding for finding in findings if finding.status in ("new", "returned")]
    if not (night := store.night(campaign)) or not (news or error):
        return
    returned = sum(finding.status == "returned" for finding in news)
    clauses = [_trouble(night)] if error else []
    if news:
        clauses.append(f"has {counted(len(news) - returned, 'new finding')} and {returned:,} returned")
    message = {
        "version": VERSION,
        "delivery": secrets.token_hex(16),
        "text": f"floatfuzz: night {night.number} of {campaign} {', and '.join(clauses)}.",
        "campaign": campaign,
        "night": night.number,
        "state": night.state if night.ended else "interrupted",
        "error": error,
        "new": len(news) - returned,
        "returned": returned,
        "findings": [finding.model_dump(exclude_none=True) for finding in news[:_MOST_FINDINGS]],
    }
    store.rows(
        "INSERT OR IGNORE INTO deliveries (night, is_last, message, due) VALUES (?, ?, ?, ?)",
        *(night.key, bool(night.ended), json.dumps(message), stamp()),
    )


def _trouble(night: Night) -> str:
    if not night.ended:
        return "cannot go on"
    return "failed" if night.state == "failed" else "did not test all that it should have"


def campaigns_due(store: Store) -> list[str]:
    """The campaigns with a message that is to be sent now, and not only by their next night."""
    query = (
        "SELECT campaign FROM deliveries JOIN nights ON nights.key = night"
        " WHERE due IS NOT NULL GROUP BY campaign HAVING max(due) <= ?"
    )
    return [name for (name,) in store.rows(query, stamp())]


def deliver(store: Store, campaign: str, address: str, form: WebhookFormat | None = None) -> Iterator[str]:
    """Send the messages that wait, the oldest first. Yields a warning for one that did not arrive."""
    # A server and a night may both come here. What the one with the lock misses is still due afterwards.
    with contextlib.suppress(locks.Busy), locks.holding(store.path, f"{campaign} webhook"):
        if store.rows(f"SELECT 1 FROM deliveries WHERE {_OF_CAMPAIGN} AND due > ?", campaign, stamp()):
            return
        waiting = store.rows(
            "SELECT deliveries.key, number, message, attempts FROM deliveries"
            " JOIN nights ON nights.key = night"
            " WHERE campaign = ? AND delivered IS NULL AND attempts < ? ORDER BY deliveries.key",
            *(campaign, MOST_ATTEMPTS),
        )
        for key, number, message, attempts in waiting:
            body = json.dumps(body_for(json.loads(message), address, form))
            answer = _attempt(store, key, attempts, address, body)
            if not answer.problem:
                continue
            warning = f"The webhook was not told of night {number}: {answer.problem}."
            if answer.is_final:
                yield f"{warning} That was the last attempt."
                continue
            store.rows(f"UPDATE deliveries SET due = NULL WHERE {_OF_CAMPAIGN} AND key > ?", campaign, key)
            wait = (
                f"It asked to wait {answer.retry_after:,.0f} s; then a server or the next night tries again."
            )
            yield f"{warning} {wait if answer.retry_after else 'The next night tries again.'}"
            return


def _attempt(store: Store, key: int, attempts: int, address: str, body: str) -> _Answer:
    """Make one night's attempts at a message, and store how each went. Returns the last answer."""
    answer = _Answer()
    for pause in _PAUSES:
        time.sleep(max(pause, answer.retry_after))
        answer = _post(address, body)
        attempts = MOST_ATTEMPTS if answer.is_final else attempts + 1
        answer = answer._replace(is_final=attempts >= MOST_ATTEMPTS)
        # A stamp drops the fraction of a second.
        later = datetime.now(UTC) + timedelta(seconds=answer.retry_after + 1)
        due = stamp(later) if answer.retry_after and not answer.is_final else None
        store.rows(
            "UPDATE deliveries SET attempts = ?, error = ?, delivered = ?, due = ? WHERE key = ?",
            *(attempts, answer.problem, None if answer.problem else stamp(), due, key),
        )
        if not answer.problem or answer.is_final or answer.retry_after > _LONGEST_WAIT_SECONDS:
            break
    return answer


def undelivered(store: Store, campaign: str) -> list[tuple[int, str | None]]:
    """The nights whose message has not arrived, each with what went wrong last."""
    rows = store.rows(
        "SELECT number, deliveries.error FROM deliveries JOIN nights ON nights.key = night"
        " WHERE campaign = ? AND delivered IS NULL ORDER BY deliveries.key",
        campaign,
    )
    return [(number, error) for number, error in rows]


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Follows no redirect, since that would drop the message and look like success."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def _post(address: str, body: str) -> _Answer:
    headers = {"Content-Type": "application/json", "User-Agent": "floatfuzz"}
    request = urllib.request.Request(address, body.encode(), headers)
    outcome = Future[_Answer]()

    def post() -> None:
        try:
            urllib.request.build_opener(_NoRedirects).open(request, timeout=_TIMEOUT_SECONDS).close()
            outcome.set_result(_Answer())
        except HTTPError as error:
            is_final = error.code < 500 and error.code not in _WORTH_RETRYING
            retry_after = _seconds_to_wait(error.headers.get("Retry-After", "").strip())
            outcome.set_result(_Answer(f"it answered {error.code}", is_final, retry_after))
        except (OSError, HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            outcome.set_result(_Answer(getattr(cause, "strerror", None) or type(cause).__name__))

    # A socket's timeout is for each read, so a receiver that trickles could hold a night for ever.
    Thread(target=post, daemon=True).start()
    with contextlib.suppress(TimeoutError):
        return outcome.result(_TIMEOUT_SECONDS)
    return _Answer(f"no answer in {_TIMEOUT_SECONDS:g} s")


def _seconds_to_wait(retry_after: str) -> float:
    """The header's seconds, or those until its date (RFC 9110, 10.2.3); 0 if it has neither."""
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", retry_after):
        seconds = float(retry_after)
    else:
        try:
            moment = parsedate_to_datetime(retry_after)
        except (ValueError, OverflowError):
            return 0.0
        seconds = (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    return min(max(seconds, 0.0), _LONGEST_RETRY_AFTER_SECONDS)
