"""Running a job's shards until its budget is spent, or until it is interrupted."""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.search.executor import Workers
from floatfuzz.search.progress import Progress
from floatfuzz.search.scheduler import Budget, Schedule, fresh_progress
from floatfuzz.search.shards import Job


class Observer(Protocol):
    """Is told of a search's progress, to show it."""

    def compiling(self) -> None: ...

    def advance(self, fraction: float, cases: int) -> None: ...


class Checkpointer(Protocol):
    """Keeps a search's progress, so that another process can take it up."""

    def restore(self, progress: list[Progress]) -> float:
        """Bring fresh progress up to where it was kept. Returns the seconds that it had taken."""

    def keep(self, schedule: Schedule, is_last: bool) -> None:
        """Save the progress, if it is due. Called often, and never while a shard's result is being added."""


class StageResult(NamedTuple):
    """The outcome of one stage of a search."""

    progress: list[Progress]
    interrupted: bool
    error: FloatfuzzError | None  # what ended the search early; what it found until then still stands


@contextlib.contextmanager
def deferred_interrupts() -> Iterator[threading.Event]:
    """Turn Ctrl-C and SIGTERM into an event, so that they cannot strike in the middle of anything."""
    interrupted = threading.Event()
    signals = (signal.SIGINT, signal.SIGTERM)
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
    job: Job,
    budget: Budget,
    workers: Workers,
    observer: Observer,
    interrupted: threading.Event,
    checkpointer: Checkpointer | None = None,
) -> StageResult:
    progress, error = fresh_progress(job, budget), None
    schedule = Schedule(progress, budget, workers, checkpointer.restore(progress) if checkpointer else 0.0)
    with contextlib.closing(workers.pool(job, observer.compiling)) as pool:
        try:
            while not interrupted.is_set():
                while pool.has_room and (shard := schedule.next_shard()):
                    pool.submit(shard, schedule.load(shard))
                if not pool.is_busy:
                    break
                if checkpointer:  # now, while no worker waits for a shard
                    checkpointer.keep(schedule, is_last=False)
                for finished in pool.collect(timeout=0.1):
                    schedule.finish(finished)
                observer.advance(schedule.fraction_done, schedule.cases)
        except FloatfuzzError as failure:
            error = failure
        if checkpointer:
            checkpointer.keep(schedule, is_last=True)
    return StageResult(progress, interrupted.is_set() and not error, error)
