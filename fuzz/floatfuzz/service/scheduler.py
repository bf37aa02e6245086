"""Queues the nights that are due, and runs the queue, one night at a time, each in a process of its own.

The queue is in the store, and so is how far each schedule has been served. Nothing here needs to survive
a kill: a new server finds the unfinished nights and resumes them.
"""

import subprocess
import threading
import time
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from floatfuzz.campaign import locks, queue, webhook
from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.model import Night
from floatfuzz.campaign.settings import Campaign
from floatfuzz.campaign.store_read import Store, open_store
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.core.process import ProcessGroup, describe_exit
from floatfuzz.service.config import Site, log

MOST_FRUITLESS_TRIES = 5
_LONGEST_PAUSE = 600  # between two tries, as a multiple of the first
_TICK_SECONDS = 0.25
_RECOVERY_SECONDS = 2.0
_STALL_SECONDS = 120.0  # twice what the store waits for another writer
_SHUTDOWN_SECONDS = 20.0


class _Retries(NamedTuple):
    """How often in a row a night's process has ended without ending it or adding a case to it."""

    tries: int = 0
    not_before: float = 0.0
    problem: str = ""


class Scheduler:
    """A thread that queues the nights that are due, and starts a process for each in turn."""

    def __init__(self, site: Site, first_pause: float = 1.0) -> None:
        self._site, self._first_pause = site, first_pause
        self._running: tuple[Night, ProcessGroup] | None = None
        self._retries: dict[int, _Retries] = {}
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._serve, name="scheduler", daemon=True)
        self._sender: threading.Thread | None = None
        self._last_tick, self._problem = time.monotonic(), ""

    @property
    def problems(self) -> list[str]:
        """Why nights are not being run, if they are not."""
        stalled = time.monotonic() - self._last_tick > _STALL_SECONDS
        own = self._problem or ("the scheduler has stalled" if stalled else "")
        stuck = [retries.problem for retries in self._retries.copy().values()]
        return [problem for problem in (self._site.problem, own, *stuck) if problem]

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Stop the thread. A night under way is paused, and the next server resumes it."""
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(_SHUTDOWN_SECONDS)
        if self._running:
            night, process = self._running
            process.ask_to_end()
            process.end(_SHUTDOWN_SECONDS)
            log.info(f"{_name(night)}: paused")

    def _serve(self) -> None:
        while not self._stopping.is_set():
            try:
                with open_store(self._site.state) as store:
                    opened = store.path.stat().st_ino  # the operator may put another file in its place
                    while not self._stopping.is_set() and store.path.stat().st_ino == opened:
                        self.tick(store, datetime.now(UTC))
                        self._last_tick, self._problem = time.monotonic(), ""
                        self._stopping.wait(_TICK_SECONDS)
            except Exception as error:  # a full disk passes, and the schedules must outlast it
                if (problem := f"the scheduler cannot work: {error}") != self._problem:
                    log.error(problem, exc_info=not isinstance(error, FloatfuzzError | OSError))
                self._problem = problem
                self._stopping.wait(_RECOVERY_SECONDS)

    def tick(self, store: Store, now: datetime) -> None:
        if self._running and not self._running[1].is_running():
            (night, process), self._running = self._running, None
            self._after_exit(store, night, process.end())
        self._site.refresh()
        if self._site.problem:
            return
        campaigns = self._site.settings.campaigns
        for name, campaign in campaigns.items():
            if queued := queue.queue_if_due(store, name, campaign, now):
                log.info(f"{_name(queued)}: due")
        waiting = {night.key: night for night in store.unfinished() if night.campaign in campaigns}
        self._retries = {key: kept for key, kept in self._retries.items() if key in waiting}
        if not self._running and (first := next(filter(self._can_start, waiting.values()), None)):
            self._launch(first)
        self._send_due_messages(store)

    def _send_due_messages(self, store: Store) -> None:
        """Tell the webhooks what no night's process will. A slow receiver must not hold up the queue."""
        if self._sender and self._sender.is_alive():
            return
        for name in webhook.campaigns_due(store):
            campaign = self._site.settings.campaigns.get(name)
            if campaign and campaign.webhook:
                self._sender = threading.Thread(target=self._send, args=(name, campaign), daemon=True)
                self._sender.start()
                return

    def _send(self, name: str, campaign: Campaign) -> None:
        assert campaign.webhook
        try:
            with open_store(self._site.state) as store:
                for warning in webhook.deliver(store, name, campaign.webhook, campaign.webhook_format):
                    log.warning(f"{name}: {warning}")
        except FloatfuzzError as error:
            log.error(f"{name}: the webhook cannot be told: {error}")
            self._stopping.wait(_STALL_SECONDS)

    def _can_start(self, night: Night) -> bool:
        retries = self._retries.get(night.key, _Retries())
        is_rested = night.cancel_asked or retries.not_before <= time.monotonic()
        return is_rested and not locks.is_held(self._site.state, night.campaign)

    def _launch(self, night: Night) -> None:
        config = self._site.config
        command = queue.resume_command(Path(config.name), night.campaign)
        nowhere = subprocess.DEVNULL
        process = ProcessGroup(command, cwd=config.parent, stdin=nowhere, stdout=nowhere)
        self._running = night, process
        log.info(f"{_name(night)}: {'starting' if night.state == 'queued' else 'resuming'}")

    def _after_exit(self, store: Store, before: Night, status: int) -> None:
        # By its key, for a night takes another number if the state did not know of earlier reports.
        night = next((night for night in store.nights(before.campaign, 2) if night.key == before.key), before)
        tries = self._retries.pop(night.key, _Retries()).tries
        if night.ended:
            found = f"{night.cases:,} cases; {night.new:,} new, {night.returned:,} returned"
            log.info(f"{_name(night)}: {night.state}: {night.error or found}")
        elif not locks.is_held(self._site.state, night.campaign):  # or else a command has taken it over
            cause = night.error or f"its process {'was ' if status < 0 else ''}{describe_exit(status)}"
            log.warning(f"{_name(night)}: {cause}")
            count = 0 if night.cases > before.cases else tries + 1
            problem = f"{count} tries got no further: {cause}" if count >= MOST_FRUITLESS_TRIES else ""
            # What a night has done can still become findings, so only the operator gives that up.
            has_failed = problem and (night.cancel_asked or not night.cases)
            campaign = self._site.settings.campaigns.get(night.campaign)
            with transaction(store.database):
                if has_failed:
                    queue.fail_night(store, night.campaign, problem)
                if problem and campaign and campaign.webhook:
                    webhook.enqueue(store, night.campaign, problem)
            if has_failed:
                log.error(f"{_name(night)}: failed: {problem}")
            else:
                pause = self._first_pause * min(2**count // 2, _LONGEST_PAUSE)
                stuck = problem and f"{_name(night)} is stuck; mend the cause, or cancel it. {problem}"
                self._retries[night.key] = _Retries(count, time.monotonic() + pause, stuck)


def _name(night: Night) -> str:
    return f"{night.campaign}, night {night.number}"
