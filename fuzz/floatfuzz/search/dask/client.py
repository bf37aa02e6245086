"""The connection to a Dask scheduler. Nothing here waits without end, whatever becomes of the cluster."""

from __future__ import annotations

import asyncio
import contextlib
import logging
import operator
import pkgutil
import secrets
import time
import warnings
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from typing import Any

import dask.config
from dask.task_spec import Task
from dask.utils import parse_timedelta
from distributed import Client, KilledWorker

from floatfuzz.core import code_digest
from floatfuzz.core.code_digest import CODE_DIGEST
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.search.dask import worker_proxy
from floatfuzz.search.dask.worker_proxy import WorkerReply

_RECOUNT_SECONDS = 1.0
_EXIT_SECONDS = 5.0
_DIGEST_SECONDS = 10.0  # for the workers to say which code they have
_LOSSES = 3  # of the process that runs one request


class DaskClient:
    """A client of one scheduler. Dask's own settings for TLS and for the connection's timeout apply."""

    def __init__(self, address: str) -> None:
        self.address = address
        self._timeout = parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
        self._client = _connect(address)
        self.workers: dict[str, int] = {}  # the threads of each
        self.threads, self._heard = 0, time.monotonic()
        self._thread_counter = self._start(self._count_threads())
        try:
            while not self.threads:
                self.require_workers()
                time.sleep(0.01)
            self._start(self._require_same_code()).result()
        except BaseException:
            self.close()
            raise

    def require_workers(self) -> None:
        if self._client.status == "closed" or self._thread_counter.done():
            raise CannotTest(f"the connection to the scheduler at {self.address} was lost")
        if time.monotonic() - self._heard > self._timeout + _RECOUNT_SECONDS:
            problem = "has not answered" if self.threads else "has had no worker"
            raise CannotTest(f"the scheduler at {self.address} {problem} for {self._timeout:g} s")

    def send(
        self, token: str, job_bundle: bytes, request: bytes, worker: str | None = None
    ) -> Future[WorkerReply]:
        """Have the request served, by this worker if it is still there. The reply has an answer."""
        return self._start(self._serve(token, job_bundle, request, worker))

    def release(self, token: str) -> None:
        async def everywhere() -> None:
            await self._client.run(worker_proxy.release, token, on_error="ignore")

        with contextlib.suppress(Exception):  # a worker that misses this ends the job's processes by itself
            self._start(everywhere()).result(_EXIT_SECONDS)

    def close(self) -> None:
        self._thread_counter.cancel()
        with contextlib.suppress(Exception):
            self._client.close(timeout=_EXIT_SECONDS)

    def _start(self, work: Coroutine[Any, Any, Any]) -> Future[Any]:
        try:
            return asyncio.run_coroutine_threadsafe(work, self._client.loop.asyncio_loop)
        except RuntimeError:
            work.close()
            raise CannotTest(f"the connection to the scheduler at {self.address} was lost") from None

    async def _count_threads(self) -> None:
        while True:
            self.workers = await self._client.nthreads()
            self.threads = sum(self.workers.values())
            self._heard = time.monotonic() if self.threads else self._heard
            await asyncio.sleep(_RECOUNT_SECONDS if self.threads else 0.05)

    async def _serve(self, token: str, job_bundle: bytes, request: bytes, worker: str | None) -> WorkerReply:
        """The reply to a request. The job bundle goes only to a worker that asks, never to the scheduler."""
        if task := asyncio.current_task():
            task.add_done_callback(_retrieve_error)
        enclosed, losses = None, 0
        while True:
            reply: WorkerReply = await self._task(
                worker_proxy.serve, CODE_DIGEST, token, request, enclosed, worker=worker
            )
            if reply.answer is not None:
                return reply
            if reply.loss and (losses := losses + 1) == _LOSSES:
                raise CannotTest(f"the worker {reply.worker} keeps losing its process: {reply.loss}")
            enclosed, worker = job_bundle, reply.worker

    async def _require_same_code(self) -> None:
        """Ask every worker for its digest, and refuse the first whose floatfuzz is missing or differs.

        This needs nothing of floatfuzz there. A worker that does not answer is left to `worker_proxy`.
        """
        name = f"{code_digest.__name__}:CODE_DIGEST"
        try:
            asking = self._client.run(pkgutil.resolve_name, name, on_error="return")
            answers = await asyncio.wait_for(asking, _DIGEST_SECONDS)
        except Exception:  # `require_workers` reports a lost scheduler
            return
        for worker, answer in sorted(answers.items()):
            if _lacks_digest(answer):
                raise worker_proxy.other_code(worker, "it has no digest", CODE_DIGEST)
            if isinstance(answer, ImportError):
                raise CannotTest(f"install floatfuzz for the worker {worker}: {answer}")
            if isinstance(answer, str) and answer != CODE_DIGEST:
                raise worker_proxy.other_code(worker, answer, CODE_DIGEST)

    async def _task(self, function: Callable[..., Any], *arguments: object, worker: str | None) -> Any:
        """Run a function on a worker, by name: unpickling it would kill one that lacks floatfuzz."""
        found = Task(None, pkgutil.resolve_name, f"{function.__module__}:{function.__name__}")
        placing = {"workers": [worker], "allow_other_workers": True} if worker else {}
        try:
            key = f"floatfuzz-{secrets.token_hex(16)}"
            return await self._client.submit(operator.call, found, *arguments, key=key, **placing)
        except KilledWorker as error:
            last = error.last_worker.address
            raise CannotTest(f"one task outlived several workers, the last {last}") from None
        except CannotTest:
            raise
        except Exception as error:
            await self._require_same_code()  # other code may not even have the function
            if isinstance(error, ImportError):
                raise CannotTest(f"install floatfuzz for every worker of {self.address}: {error}") from None
            raise CannotTest(f"the cluster at {self.address} failed: {_first_line(error)}") from None


def _retrieve_error(task: asyncio.Task[Any]) -> None:
    """Keep asyncio from printing the error of a request that failed just as the run gave it up."""
    if not task.cancelled():
        task.exception()


def _lacks_digest(answer: object) -> bool:
    """Whether a worker's answer shows a floatfuzz that keeps no digest where this one does."""
    if isinstance(answer, ModuleNotFoundError):
        return (answer.name or "").startswith("floatfuzz.")
    return isinstance(answer, AttributeError)


def _connect(address: str) -> Any:
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # what matters comes back as an error
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "(?s).*Mismatched versions")  # findings record them
            if not address.strip():
                raise ValueError("it is empty")
            return Client(address, set_as_default=False, name="floatfuzz")  # type: ignore[no-untyped-call]
    except ValueError as error:
        raise UsageError(f"--scheduler {address!r}: {error}; write it like tcp://host:8786") from None
    except (OSError, TypeError, RuntimeError) as error:
        is_tls = address.startswith("tls:")
        hint = "; see `distributed.comm.tls` in Dask's configuration" if is_tls else ""
        raise CannotTest(f"cannot reach the scheduler at {address}: {_first_line(error)}{hint}") from None


def _first_line(error: BaseException) -> str:
    cause = f" ({_first_line(error.__cause__)})" if error.__cause__ else ""
    return (str(error).strip().splitlines() or [type(error).__name__])[0] + cause
