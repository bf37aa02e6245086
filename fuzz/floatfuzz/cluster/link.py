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
from importlib.metadata import version
from typing import Any

import dask.config
from dask.task_spec import Task
from dask.utils import parse_timedelta
from distributed import Client, KilledWorker

from floatfuzz.cluster import station
from floatfuzz.cluster.station import Reply
from floatfuzz.errors import CannotTest, UsageError

_CENSUS_SECONDS = 1.0
_PARTING_SECONDS = 5.0
_LOSSES = 3  # of the process that runs one request


class Link:
    """Dask's own settings apply: those for TLS, and how long to wait for a connection."""

    def __init__(self, address: str) -> None:
        self.address = address
        self._patience = parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
        self._client = _connect(address)
        self._releases: dict[str, str] = {}  # of floatfuzz, by worker
        self.workers: dict[str, int] = {}  # the threads of each
        self.threads, self._heard = 0, time.monotonic()
        self._census = self._start(self._count_threads())
        try:
            while not self.threads:
                self.require_workers()
                time.sleep(0.01)
        except BaseException:
            self.close()
            raise

    def require_workers(self) -> None:
        if self._client.status == "closed" or self._census.done():
            raise CannotTest(f"the connection to the scheduler at {self.address} was lost")
        if time.monotonic() - self._heard > self._patience + _CENSUS_SECONDS:
            problem = "has not answered" if self.threads else "has had no worker"
            raise CannotTest(f"the scheduler at {self.address} {problem} for {self._patience:g} s")

    def send(self, token: str, parcel: bytes, request: bytes, worker: str | None = None) -> Future[Reply]:
        """Have the request served, by this worker if it is still there. The reply has an answer."""
        return self._start(self._serve(token, parcel, request, worker))

    def release(self, token: str) -> None:
        async def everywhere() -> None:
            await self._client.run(station.release, token, on_error="ignore")

        with contextlib.suppress(Exception):  # a worker that misses this ends the job's processes by itself
            self._start(everywhere()).result(_PARTING_SECONDS)

    def close(self) -> None:
        self._census.cancel()
        with contextlib.suppress(Exception):
            self._client.close(timeout=_PARTING_SECONDS)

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
            await asyncio.sleep(_CENSUS_SECONDS if self.threads else 0.05)

    async def _serve(self, token: str, parcel: bytes, request: bytes, worker: str | None) -> Reply:
        """The parcel goes only to a worker that asks for it. So the scheduler holds nothing of a job."""
        enclosed, losses = None, 0
        while True:
            reply: Reply = await self._task(station.serve, token, request, enclosed, worker=worker)
            if reply.answer is not None:
                return reply
            if reply.loss and (losses := losses + 1) == _LOSSES:
                raise CannotTest(f"the worker {reply.worker} keeps losing its process: {reply.loss}")
            await self._require_same_release(reply.worker)
            enclosed, worker = parcel, reply.worker

    async def _require_same_release(self, worker: str) -> None:
        """Another release may make other cases of a shard."""
        if worker not in self._releases:
            self._releases[worker] = await self._task(version, "floatfuzz", worker=worker)
        if self._releases[worker] != (own := version("floatfuzz")):
            raise CannotTest(f"the worker {worker} has floatfuzz {self._releases[worker]}, and this is {own}")

    async def _task(self, function: Callable[..., Any], *arguments: object, worker: str | None) -> Any:
        """The function goes by name. Unpickling it would kill a worker, or a scheduler, without floatfuzz."""
        found = Task(None, pkgutil.resolve_name, f"{function.__module__}:{function.__name__}")
        placing = {"workers": [worker], "allow_other_workers": True} if worker else {}
        try:
            key = f"floatfuzz-{secrets.token_hex(16)}"
            return await self._client.submit(operator.call, found, *arguments, key=key, **placing)
        except KilledWorker as error:
            raise CannotTest(
                f"one task outlived several workers, the last {error.last_worker.address}"
            ) from None
        except ImportError as error:
            raise CannotTest(f"install floatfuzz for every worker of {self.address}: {error}") from None
        except Exception as error:
            raise CannotTest(f"the cluster at {self.address} failed: {_first_line(error)}") from None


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
        hint = "; see `distributed.comm.tls` in Dask's configuration" * address.startswith("tls:")
        raise CannotTest(f"cannot reach the scheduler at {address}: {_first_line(error)}{hint}") from None


def _first_line(error: BaseException) -> str:
    cause = f" ({_first_line(error.__cause__)})" if error.__cause__ else ""
    return (str(error).strip().splitlines() or [type(error).__name__])[0] + cause
