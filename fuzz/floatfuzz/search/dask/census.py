"""Which of a Dask scheduler's workers can take work."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import Any


class Census:
    """The workers of a scheduler, as it last listed them.

    Dask goes on listing a worker that it has paused, and for five minutes one that is frozen or cut off.
    Those are `stalled`. A worker is taken for frozen after `silent_seconds` without a heartbeat.
    """

    def __init__(self, silent_seconds: float) -> None:
        self.workers: dict[str, int] = {}  # the threads of each that can take work
        self.stalled: dict[str, str] = {}  # what ails each of the others
        self._silent_seconds = silent_seconds
        self._heartbeats: dict[
            str, tuple[float, float]
        ] = {}  # each one's last, on the scheduler's clock and ours

    def update(self, listed: Mapping[str, Mapping[str, Any]]) -> None:
        """Take in the `workers` of the scheduler's `identity`."""
        now = time.monotonic()
        workers, stalled, heartbeats = {}, {}, {}
        for address, worker in listed.items():
            last_seen, heard = self._heartbeats.get(address, (None, now))
            heard = heard if last_seen == worker["last_seen"] else now
            heartbeats[address] = (worker["last_seen"], heard)
            if now - heard > self._silent_seconds:
                stalled[address] = "has stopped answering"
            elif worker["status"] == "paused":
                stalled[address] = "is paused, as Dask does when memory is short"
            elif worker["status"] == "running":
                workers[address] = worker["nthreads"]
        self.workers, self.stalled, self._heartbeats = workers, stalled, heartbeats

    def ailments(self) -> str:
        """What ails the first few stalled workers, to go at the end of a message."""
        named = sorted(self.stalled.items())[:3]
        return "".join(f"; the worker {address} {ailment}" for address, ailment in named)
