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
from floatfuzz.search.dask.census import Census
from floatfuzz.search.dask.versions import version_mismatch
from floatfuzz.search.dask.worker_proxy import WorkerReply

_RECOUNT_SECONDS = 1.0
_EXIT_SECONDS = 5.0
_DIGEST_SECONDS = 10.0  # for the workers to say which code they have
_LOSSES = 3  # of the process that runs one request
_QUIET_SECONDS = 3.0  # of a wait for workers, before the user is told of it

log = logging.getLogger("floatfuzz")


class ClusterFailure(CannotTest):
    """A failure of the cluster itself, and not of a target on it."""


class DaskClient:
    """A client of one scheduler. Dask's own settings for TLS and for the connection's timeout apply."""

    def __init__(self, address: str) -> None:
        self.address = address
        self._timeout = parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
        self._client = _connect(address)
        self.census = Census(silent_seconds=self._timeout / 2)
        self._heard = time.monotonic()  # of a worker that can take work
        self._said_waiting = False
        self._stuck: set[str] = set()  # the keys of the tasks and results that stalled workers hold
        self._mismatch = ""
        self._census_taker = self._start(self._take_census())
        try:
            while not self.threads:
                self.require_workers()
                time.sleep(0.01)
            if mismatch := self._start(self._compare_versions()).result():
                log.warning(f"Dask does not support mixed versions: {mismatch}.")
            self._start(self._require_same_code()).result()
        except BaseException:
            self.close()
            raise

    @property
    def threads(self) -> int:
        return sum(self.census.workers.values())

    def require_workers(self) -> None:
        """Raise if the cluster has been unable to take work for too long, and say so while it is."""
        if self._client.status == "closed" or self._census_taker.done():
            raise self.failure(f"the connection to the scheduler at {self.address} was lost")
        waited = time.monotonic() - self._heard - _RECOUNT_SECONDS
        if waited <= min(_QUIET_SECONDS, self._timeout):
            self._said_waiting = False
            return
        problem = "has not answered" if self.threads else "has had no worker"
        problem, ailments = f"the scheduler at {self.address} {problem}", self.census.ailments()
        if waited > self._timeout:
            raise self.failure(f"{problem} for {self._timeout:g} s{ailments}")
        if not self._said_waiting:
            self._said_waiting = True
            log.warning(f"Waiting up to {self._timeout:g} s: {problem} for {waited:.0f} s{ailments}.")

    def failure(self, problem: str) -> ClusterFailure:
        """The error for a failure of the cluster, with any difference of versions that may be its cause."""
        return _failure(problem, self._mismatch)

    def send(
        self, token: str, job_bundle: bytes, request: bytes, worker: str | None = None
    ) -> Future[WorkerReply]:
        """Have the request served, by this worker if it is still there. The reply has an answer."""
        return self._start(self._serve(token, job_bundle, request, worker))

    def release(self, token: str) -> None:
        async def everywhere() -> None:
            if workers := list(self.census.workers):
                await self._client.run(worker_proxy.release, token, workers=workers, on_error="ignore")

        with contextlib.suppress(Exception):  # a worker that misses this ends the job's processes by itself
            self._start(everywhere()).result(_EXIT_SECONDS)

    def close(self) -> None:
        self._census_taker.cancel()
        with contextlib.suppress(Exception):
            self._client.close(timeout=_EXIT_SECONDS)

    def _start(self, work: Coroutine[Any, Any, Any]) -> Future[Any]:
        try:
            return asyncio.run_coroutine_threadsafe(work, self._client.loop.asyncio_loop)
        except RuntimeError:
            work.close()
            raise self.failure(f"the connection to the scheduler at {self.address} was lost") from None

    async def _take_census(self) -> None:
        while True:
            self.census.update((await self._client.scheduler.identity())["workers"])
            self._heard = time.monotonic() if self.threads else self._heard
            self._stuck = await self._keys_on(list(self.census.stalled))
            await asyncio.sleep(_RECOUNT_SECONDS if self.threads else 0.05)

    async def _keys_on(self, workers: list[str]) -> set[str]:
        """The keys of the tasks that these workers have been given, and of the results that they hold."""
        keys: set[str] = set()
        if workers:
            with contextlib.suppress(KeyError):  # one has just left
                keys.update(*(await self._client.processing(workers)).values())
                keys.update(*(await self._client.has_what(workers)).values())
        return keys

    async def _compare_versions(self) -> str:
        self._mismatch = await version_mismatch(self.address) or self._mismatch
        return self._mismatch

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
                await self._compare_versions()
                raise self.failure(f"the worker {reply.worker} keeps losing its process: {reply.loss}")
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
        try:
            return await self._result((operator.call, found, *arguments), worker)
        except KilledWorker as error:
            await self._compare_versions()
            last = error.last_worker.address
            raise self.failure(f"one task outlived several workers, the last {last}") from None
        except CannotTest:
            raise
        except Exception as error:
            await self._require_same_code()  # other code may not even have the function
            if isinstance(error, ImportError):
                raise CannotTest(f"install floatfuzz for every worker of {self.address}: {error}") from None
            await self._compare_versions()
            raise self.failure(f"the cluster at {self.address} failed: {_first_line(error)}") from None

    async def _result(self, call: tuple[Any, ...], worker: str | None) -> Any:
        """The result of a call, which is submitted again whenever Dask would leave it waiting for ever.

        Dask wakes a task that prefers a lost worker for no other, and leaves tasks on a stalled one.
        """
        while True:
            key, allowed = f"floatfuzz-{secrets.token_hex(16)}", self._allowed_workers(worker)
            placing = {"workers": allowed, "allow_other_workers": not self.census.stalled} if allowed else {}
            result = asyncio.ensure_future(self._client.submit(*call, key=key, **placing))
            try:
                while not result.done() and not self._is_stranded(key, allowed):
                    await asyncio.wait([result], timeout=_RECOUNT_SECONDS)
                if result.done():
                    return result.result()
            finally:
                result.cancel()

    def _allowed_workers(self, preferred: str | None) -> list[str]:
        """The workers to send a task to. With none, Dask chooses."""
        if preferred in self.census.workers:
            return [preferred]
        return list(self.census.workers) if self.census.stalled else []

    def _is_stranded(self, key: str, allowed: list[str]) -> bool:
        """Whether a task cannot go on where it was sent, and could elsewhere."""
        working = self.census.workers
        return bool(working) and (
            key in self._stuck or (bool(allowed) and working.keys().isdisjoint(allowed))
        )


def _failure(problem: str, mismatch: str) -> ClusterFailure:
    advice = f"; {mismatch}; install the same versions everywhere" if mismatch else ""
    return ClusterFailure(problem + advice)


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
        with warnings.catch_warnings(record=True):  # `version_mismatch` says what Dask would warn of
            if not address.strip():
                raise ValueError("it is empty")
            return Client(address, set_as_default=False, name="floatfuzz")  # type: ignore[no-untyped-call]
    except ValueError as error:
        raise UsageError(f"--scheduler {address!r}: {error}; write it like tcp://host:8786") from None
    except Exception as error:
        is_tls = address.startswith("tls:")
        hint = "; see `distributed.comm.tls` in Dask's configuration" if is_tls else ""
        mismatch = "" if isinstance(error, OSError) else asyncio.run(version_mismatch(address))
        problem = f"cannot reach the scheduler at {address}: {_first_line(error)}{hint}"
        raise _failure(problem, mismatch) from None


def _first_line(error: BaseException) -> str:
    cause = f" ({_first_line(error.__cause__)})" if error.__cause__ else ""
    return (str(error).strip().splitlines() or [type(error).__name__])[0].rstrip(".") + cause
