"""Running a job's shards until its budget is spent, or until it is interrupted."""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from floatfuzz.errors import FloatfuzzError
from floatfuzz.search.pool import Pool
from floatfuzz.search.schedule import Budget, Progress, Schedule
from floatfuzz.search.shards import Job


class Observer(Protocol):
    def compiling(self) -> None: ...

    def advance(self, fraction: float, cases: int) -> None: ...


class Searched(NamedTuple):
    progress: list[Progress]
    interrupted: bool
    error: FloatfuzzError | None  # what ended the search early; what it found until then still stands


@contextlib.contextmanager
def deferred_interrupts() -> Iterator[threading.Event]:
    """Turn Ctrl-C and SIGTERM into an event, so that they cannot strike in the middle of anything."""
    interrupted, signals = threading.Event(), (signal.SIGINT, signal.SIGTERM)
    if threading.current_thread() is not threading.main_thread():
        yield interrupted
        return
    usual = [signal.signal(number, lambda *_: interrupted.set()) for number in signals]
    try:
        yield interrupted
    finally:
        for number, handler in zip(signals, usual, strict=True):
            signal.signal(number, handler)


def search(
    job: Job, budget: Budget, workers: int, observer: Observer, interrupted: threading.Event
) -> Searched:
    given = [len(job.given[check.key][0]) if check.key in job.given else 0 for check in job.checks]
    schedule = Schedule(job.checks, budget, workers, given)
    with contextlib.closing(Pool(job, workers, observer.compiling)) as pool:
        try:
            while not interrupted.is_set():
                while pool.has_room and (shard := schedule.next_shard()):
                    pool.submit(shard)
                if not pool.is_busy:
                    break
                for finished in pool.collect(timeout=0.1):
                    schedule.finish(finished)
                observer.advance(schedule.fraction_done, schedule.cases)
        except FloatfuzzError as error:
            return Searched(schedule.progress, False, error)
    return Searched(schedule.progress, interrupted.is_set(), None)
