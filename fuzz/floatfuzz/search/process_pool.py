"""The worker processes of a run."""

from __future__ import annotations

from collections.abc import Callable
from multiprocessing.connection import wait

from floatfuzz.core.errors import FloatfuzzError, InternalError
from floatfuzz.core.process import Child, describe_exit
from floatfuzz.search.shards import COMPILING, Job, Shard, ShardResult
from floatfuzz.search.worker_start import new_worker

_EXIT_SECONDS = 1.0  # for a worker to end its targets' processes


class ProcessPool:
    """A pool of worker processes. They start as needed, up to a limit, and each has one shard at a time."""

    def __init__(self, job: Job, size: int, on_compiling: Callable[[], None]) -> None:
        self._job, self._size, self._on_compiling = job, size, on_compiling
        self._idle: list[Child] = []
        self._busy: list[Child] = []
        self._new: list[tuple[Child, Shard]] = []

    @property
    def has_room(self) -> bool:
        return len(self._busy) < self._size

    @property
    def is_busy(self) -> bool:
        return bool(self._busy)

    def submit(self, shard: Shard, load: float) -> None:
        if self._idle:
            self._busy.append(self._idle.pop())
            self._send(self._busy[-1], shard)
        else:
            self._busy.append(new_worker())
            # Sending a large job waits for the worker's start-up, so all are started before any is sent one.
            self._new.append((self._busy[-1], shard))

    def collect(self, timeout: float) -> list[ShardResult]:
        while self._new:
            worker, shard = self._new.pop()
            self._send(worker, self._job)
            self._send(worker, shard)
        ready = wait([worker.channel for worker in self._busy], timeout)
        finished = []
        for worker in [worker for worker in self._busy if worker.channel in ready]:
            try:
                reply = worker.channel.recv()
            except (EOFError, OSError):
                raise self._lost(worker) from None
            if isinstance(reply, FloatfuzzError):
                raise reply
            if reply == COMPILING:
                self._on_compiling()
            else:
                self._busy.remove(worker)
                self._idle.append(worker)
                finished.append(reply)
        return finished

    def close(self) -> None:
        workers, self._idle, self._busy = self._idle + self._busy, [], []
        for worker in workers:
            worker.ask_to_end()
        for worker in workers:
            worker.end(_EXIT_SECONDS)

    def _send(self, worker: Child, message: object) -> None:
        try:
            worker.channel.send(message)
        except OSError:
            raise self._lost(worker) from None

    def _lost(self, worker: Child) -> InternalError:
        self._busy.remove(worker)
        return InternalError(f"a worker process was lost: {describe_exit(worker.end(_EXIT_SECONDS))}")
