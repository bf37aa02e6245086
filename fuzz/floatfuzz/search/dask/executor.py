"""A cluster as the search sees it: a pool for shards, and a shard runner for what follows."""

from __future__ import annotations

import pickle
import secrets
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from floatfuzz.core.check import Case, Dependence, Key
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.core.machine_info import Machine
from floatfuzz.search.dask.client import ClusterFailure, DaskClient, log
from floatfuzz.search.dask.job_bundle import JobBundle
from floatfuzz.search.dask.tasks import Method, RemoteCall
from floatfuzz.search.dask.worker_proxy import WorkerReply
from floatfuzz.search.plan import Plan
from floatfuzz.search.shards import GradingRequest, Job, Measurement, Shard, ShardResult
from floatfuzz.triage.tally import Diagnostics, Tally
from floatoracle.operations import Operand

TASKS_A_THREAD = 2  # one runs while the other travels
_TASK_SECONDS = 0.5  # the least that a full task takes
_TASKS_A_SECOND = 50  # with many threads tasks are longer, so that the scheduler sees no more than this
_FULL = 0.5  # the load at which a task leaves
_SHARDS_A_TASK = 32  # of those that are short, or whose time is not known


class Cluster:
    """Runs shards on a Dask cluster, and remembers which machine ran which target."""

    def __init__(self, client: DaskClient, most: int | None, plan: Plan) -> None:
        self.client, self._most, self.job_bundle = client, most, JobBundle.of(plan)
        self.machines: dict[str, dict[str, Machine]] = {}  # by target, and by each worker that has run it
        self.wanted: dict[Key, Machine] = {}  # where a check's old findings were seen, to be tried again
        self.retried: dict[Key, Machine] = {}

    @property
    def size(self) -> int:
        threads = max(self.client.threads, 1)
        return min(threads, self._most or threads)

    @property
    def shard_seconds(self) -> float:
        return max(_TASK_SECONDS, self.size / _TASKS_A_SECOND)

    def pool(self, job: Job, on_compiling: Callable[[], None]) -> _Pool:
        return _Pool(self, job)

    def shard_runner(self, job: Job) -> _RemoteRunner:
        return _RemoteRunner(self, job)

    def prefer(self, check: Key, like: Machine) -> None:
        self.wanted[check] = like

    def retried_on(self, check: Key) -> Machine | None:
        return self.retried.get(check)


class _Session:
    """One job's traffic with the workers."""

    def __init__(self, cluster: Cluster, job: Job) -> None:
        self._cluster, self._job, self._token = cluster, job, secrets.token_hex(16)
        self._job_bundle = cluster.job_bundle._replace(job=job).pickled()
        self._sent: dict[Future[WorkerReply], Sequence[RemoteCall]] = {}

    def close(self) -> None:
        self._cancel()
        self._cluster.client.release(self._token)

    def _cancel(self) -> None:
        while self._sent:
            self._sent.popitem()[0].cancel()

    def _send(self, work: Sequence[RemoteCall], worker: str | None = None) -> None:
        future = self._cluster.client.send(self._token, self._job_bundle, pickle.dumps(work), worker)
        self._sent[future] = work

    def _receive(self, timeout: float) -> list[tuple[WorkerReply, Machine, Any]]:
        """The results of one task's remote calls, if one is done in time."""
        done = wait(self._sent, timeout, FIRST_COMPLETED).done
        self._cluster.client.require_workers()
        if not done:
            return []
        work, results = self._sent.pop(future := done.pop()), []
        if future.cancelled():
            raise self._cluster.client.failure(
                f"the scheduler at {self._cluster.client.address} dropped a task"
            )
        reply = future.result()
        for remote_call, outcome in zip(work, pickle.loads(reply.answer or b""), strict=True):
            if isinstance(outcome, FloatfuzzError):
                raise type(outcome)(f"on the worker {reply.worker}: {outcome}")
            target = self._job.checks[remote_call.check].target
            self._cluster.machines.setdefault(target, {})[reply.worker] = outcome[0]
            results.append((reply, outcome[0], outcome[1]))
        return results


class _Pool(_Session):
    """The cluster's pool. Short shards are sent together, since a task costs more than they do."""

    def __init__(self, cluster: Cluster, job: Job) -> None:
        super().__init__(cluster, job)
        self._bundle: list[RemoteCall] = []
        self._bundle_load = 0.0
        self._lags: dict[str, float] = {}  # of each worker's clock behind this one
        self._is_started = False
        self._warming: set[Future[WorkerReply]] = set()

    @property
    def has_room(self) -> bool:
        # With more threads than `--jobs`, every task in flight would run.
        is_capped = self._cluster.size < self._cluster.client.threads
        return len(self._sent) < self._cluster.size * (1 if is_capped else TASKS_A_THREAD)

    @property
    def is_busy(self) -> bool:
        return bool(self._sent or self._bundle)

    def submit(self, shard: Shard, load: float) -> None:
        if not self._is_started:
            self._warm_up()
        self._bundle.append(RemoteCall(shard.check, "run", (shard,)))
        self._bundle_load += max(load, _FULL / _SHARDS_A_TASK)
        working = len(self._sent) - len(self._warming)
        if self._bundle_load >= _FULL or working < self._cluster.size:  # an idle thread must not wait
            self._dispatch()

    def collect(self, timeout: float) -> list[ShardResult]:
        if self._bundle:
            self._dispatch()
        finished = []
        for reply, _, result in self._receive(timeout):
            # The quickest delivery so far is the best measure of the difference between the clocks.
            lag = time.monotonic() - reply.sent
            lag = self._lags[reply.worker] = min(lag, self._lags.get(reply.worker, lag))
            finished.append(result._replace(began=result.began + lag, ended=result.ended + lag))
        self._warming.intersection_update(self._sent)
        return finished

    def _warm_up(self) -> None:
        """Have every thread start its process now, before the budget's clock does."""
        workers = self._cluster.client.census.workers
        threads = [worker for worker, count in workers.items() for _ in range(count)]
        for worker in threads[: self._cluster.size]:
            self._send([], worker)
        self._is_started, self._warming = True, set(self._sent)

    def _dispatch(self) -> None:
        self._send(self._bundle)
        self._bundle, self._bundle_load = [], 0.0


class _RemoteRunner(_Session):
    """Runs single cases on the cluster, each on a worker like the one that saw the failure."""

    def __init__(self, cluster: Cluster, job: Job) -> None:
        super().__init__(cluster, job)
        self._seen_on: dict[int, Machine | None] = {}  # by check
        self._said_failure = False

    def retry(
        self, index: int, operands: Sequence[Operand], diagnostics: Diagnostics | None, calls: int = 1
    ) -> Tally:
        key = self._job.checks[index].key
        like = self._cluster.wanted.get(key)
        self._cluster.retried[key], tally = self._ask(like, "retry", index, operands, diagnostics, calls)
        assert isinstance(tally, Tally)
        return tally

    def depends_on(self, index: int, case: Case) -> Dependence | None:
        dependence: Dependence | None = self._ask(self._seen_on.get(index), "depends_on", index, case)[1]
        return dependence

    def measure(self, index: int, diagnostics: Diagnostics | None, request: GradingRequest) -> Measurement:
        like = self._cluster.wanted.get(self._job.checks[index].key) or self._seen_on.get(index)
        measurement: Measurement = self._ask(like, "measure", index, diagnostics, request)[1]
        return measurement

    def shrink(self, index: int, tally: Tally, deadline: float) -> None:
        like = self._seen_on[index] = next((bucket.machine for bucket in tally.buckets.values()), None)
        _, shrunk = self._ask(like, "shrink", index, tally, deadline - time.monotonic())
        vars(tally).update(vars(shrunk))

    def answer(self, index: int, operands: Sequence[Operand]) -> Case | None:
        case: Case | None = self._ask(None, "answer", index, operands)[1]
        return case

    def _ask(self, like: Machine | None, method: Method, index: int, *arguments: Any) -> tuple[Machine, Any]:
        machines = self._cluster.machines.get(self._job.checks[index].target, {})
        worker = max(machines, key=lambda name: machines[name].likeness(like) if like else (), default=None)
        try:
            self._send([RemoteCall(index, method, (index, *arguments))], worker)
            while not (results := self._receive(timeout=0.1)):
                pass
        except ClusterFailure as error:  # the run goes on to its report without this answer
            if not self._said_failure:
                self._said_failure = True
                log.warning(f"Some cases could not be shrunk or tried again: {error}.")
            raise
        finally:  # a late answer must not be taken for the next remote call's
            self._cancel()
        return results[0][1:]
