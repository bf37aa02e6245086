"""What runs inside a Dask worker: it keeps a job's processes, and passes bytes to and from them."""

from __future__ import annotations

import os
import pickle
import sys
import tempfile
import threading
import time
from typing import NamedTuple

from distributed import get_worker

from floatfuzz.core.code_digest import CODE_DIGEST, read_code_digest
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.process import Child, describe_exit

_IDLE_SECONDS = 60.0  # a client that is killed cannot say that its job is over
_EXIT_SECONDS = 1.0
# Dask sets this for its own sake. It makes the allocator return every array's memory, and fetch it again.
_NOT_INHERITED = "MALLOC_TRIM_THRESHOLD_"


class WorkerReply(NamedTuple):
    """A worker's reply to one request."""

    worker: str
    answer: bytes | None = None  # None without a `loss`: this worker has to be sent the job bundle
    loss: str | None = None  # how its process ended, if it did
    sent: float = 0.0  # on the worker's monotonic clock


class _Process(Child):
    """One `worker_main` process, with its temporary folder."""

    def __init__(self, folder: str) -> None:
        self._root = tempfile.TemporaryDirectory(prefix="floatfuzz-", dir=folder, ignore_cleanup_errors=True)
        environment = {name: value for name, value in os.environ.items() if name != _NOT_INHERITED}
        super().__init__(
            [sys.executable, "-P", "-m", "floatfuzz.search.dask.worker_main"], environment=environment
        )
        self._has_job_bundle = False

    def ask(self, job_bundle: bytes, request: bytes) -> bytes:
        if not self._has_job_bundle:
            self.channel.send_bytes(pickle.dumps((self._root.name, job_bundle)))
            self._has_job_bundle = True
        self.channel.send_bytes(request)
        return self.channel.recv_bytes()

    def end(self, timeout: float = _EXIT_SECONDS) -> int:
        status = super().end(timeout)
        self._root.cleanup()
        return status


class _WorkerProxy:
    """One job's processes on this worker."""

    def __init__(self, job_bundle: bytes) -> None:
        self.job_bundle = job_bundle
        self.idle: list[_Process] = []
        self.busy: set[_Process] = set()
        self.used = time.monotonic()


_lock = threading.Lock()
_proxies: dict[str, _WorkerProxy] = {}


def other_code(worker: str, theirs: str, ours: str) -> CannotTest:
    """The refusal of a worker whose floatfuzz differs, and so may make other cases of a shard."""
    return CannotTest(
        f"the worker {worker} has other floatfuzz code ({theirs}) than this run ({ours});"
        " install the same commit there, and restart the worker"
    )


def serve(code_digest: str, token: str, request: bytes, job_bundle: bytes | None) -> WorkerReply:
    """Answer a request, as a Dask task. `token` names the job, and `code_digest` the code that planned it.

    The task checks the code itself, because Dask may give it to any worker, and to one that has just joined.
    """
    worker = get_worker()
    if code_digest != CODE_DIGEST:
        raise other_code(worker.address, CODE_DIGEST, code_digest)
    with _lock:
        if token not in _proxies:
            if job_bundle is None:
                return WorkerReply(worker.address)
            _proxies[token] = _WorkerProxy(job_bundle)
            threading.Thread(target=_release_when_idle, args=[token], daemon=True).start()
        proxy = _proxies[token]
        if proxy.idle:
            process = proxy.idle.pop()
        elif (on_disk := read_code_digest()) == code_digest:  # a new process imports the files afresh
            process = _Process(worker.local_directory)
        else:
            raise other_code(worker.address, on_disk, code_digest)
        proxy.busy.add(process)
    try:
        reply = WorkerReply(worker.address, process.ask(proxy.job_bundle, request), sent=time.monotonic())
    except (EOFError, OSError):
        reply = WorkerReply(worker.address, loss=describe_exit(process.end()))
    with _lock:
        proxy.busy.remove(process)
        proxy.used = time.monotonic()
        if not reply.loss and _proxies.get(token) is proxy:
            proxy.idle.append(process)
            return reply
    if not reply.loss:
        process.end()
    return reply


def release(token: str) -> None:
    """End a job's processes. This runs in the worker's event loop, so it does not wait for them."""
    with _lock:
        if not (proxy := _proxies.pop(token, None)):
            return
        for process in (*proxy.idle, *proxy.busy):
            process.ask_to_end()
    for process in proxy.idle:
        threading.Thread(target=process.end, daemon=True).start()


def _release_when_idle(token: str) -> None:
    while proxy := _proxies.get(token):
        if not proxy.busy and time.monotonic() - proxy.used > _IDLE_SECONDS:
            release(token)
        time.sleep(1)
