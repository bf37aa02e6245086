"""The worker processes of a run."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from multiprocessing.connection import wait

from floatfuzz.core.errors import FloatfuzzError, InternalError
from floatfuzz.core.process import Child, describe_exit
from floatfuzz.search.shards import COMPILING, Assignment, Job, Shard, ShardResult
from floatfuzz.search.worker_start import new_worker

_EXIT_SECONDS = 1.0  # for a worker to end its targets' processes


class ProcessPool:
    """A pool of worker processes. They start as needed, up to a limit, and each has one shard at a time.

    A shard is postponed while another process compiles one of its kernels, and its worker goes on to the
    next. A worker that has no shard helps one that is compiling. `on_compiling` is called again and again
    for as long as any is.
    """

    def __init__(self, job: Job, size: int, on_compiling: Callable[[], None]) -> None:
        self._job, self._size, self._on_compiling = job, size, on_compiling
        self._idle: dict[Child, int] = {}  # with the check that each had last
        self._busy: dict[Child, Assignment] = {}
        self._new: list[Child] = []
        self._compiling: set[Child] = set()
        self._helped: set[int] = set()  # checks
        self._postponed: deque[Assignment] = deque()
        self._due: deque[Assignment] = deque()  # postponed before the latest kernel was compiled

    @property
    def has_room(self) -> bool:
        return len(self._busy) + len(self._due) < self._size

    @property
    def is_busy(self) -> bool:
        return bool(self._due or self._postponed) or any(own.shard for own in self._busy.values())

    def submit(self, shard: Shard, load: float) -> None:
        self._assign(Assignment(shard.check, shard))

    def collect(self, timeout: float) -> list[ShardResult]:
        while len(self._busy) < self._size and (assignment := self._spare_work()):
            self._assign(assignment)
        while self._new:
            worker = self._new.pop()
            self._send(worker, self._job)
            self._send(worker, self._busy[worker])
        ready = wait([worker.channel for worker in self._busy], timeout)
        results = [self._receive(worker) for worker in list(self._busy) if worker.channel in ready]
        if self._compiling:
            self._on_compiling()
        return [result for result in results if result]

    def close(self) -> None:
        workers, self._idle, self._busy = [*self._idle, *self._busy], {}, {}
        for worker in workers:
            worker.ask_to_end()
        for worker in workers:
            worker.end(_EXIT_SECONDS)

    def _spare_work(self) -> Assignment | None:
        """What a worker does that was given no new shard."""
        if self._due:
            return self._due.popleft()
        if self._postponed:
            return self._postponed.popleft()._replace(waits=True)
        if unhelped := {self._busy[worker].check for worker in self._compiling} - self._helped:
            self._helped.add(check := min(unhelped))
            return Assignment(check, None)
        return None

    def _assign(self, assignment: Assignment) -> None:
        if self._idle:
            worker = max(self._idle, key=lambda idle: self._idle[idle] == assignment.check)
            del self._idle[worker]
            self._busy[worker] = assignment
            self._send(worker, assignment)
        else:
            self._busy[worker := new_worker()] = assignment
            # Sending a large job waits for the worker's start-up, so all are started before any is sent one.
            self._new.append(worker)

    def _receive(self, worker: Child) -> ShardResult | None:
        """Take a worker's message. Returns its result, if that is what it is."""
        try:
            reply = worker.channel.recv()
        except (EOFError, OSError):
            raise self._lost(worker) from None
        if isinstance(reply, FloatfuzzError):
            raise reply
        if reply == COMPILING:
            self._compiling.add(worker)
            return None
        self._idle[worker] = self._busy.pop(worker).check
        if isinstance(reply, Assignment) and reply.shard:
            self._postponed.append(reply)
        if worker in self._compiling:
            self._compiling.remove(worker)
            self._due += self._postponed
            self._postponed.clear()
        return reply if isinstance(reply, ShardResult) else None

    def _send(self, worker: Child, message: object) -> None:
        try:
            worker.channel.send(message)
        except OSError:
            raise self._lost(worker) from None

    def _lost(self, worker: Child) -> InternalError:
        del self._busy[worker]
        return InternalError(f"a worker process was lost: {describe_exit(worker.end(_EXIT_SECONDS))}")
