"""Where shards run: in this process, in others on this machine, or on a cluster."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from floatfuzz.core.check import Case, Dependence, Key
from floatfuzz.core.machine_info import Machine
from floatfuzz.search.process_pool import ProcessPool
from floatfuzz.search.shards import GradingRequest, Job, Measurement, Shard, ShardResult
from floatfuzz.triage.tally import Diagnostics, Tally
from floatoracle.operations import Operand

if TYPE_CHECKING:
    from floatfuzz.search.shard_runner import ShardRunner


class Pool(Protocol):
    """Runs the shards of one job."""

    @property
    def has_room(self) -> bool: ...

    @property
    def is_busy(self) -> bool: ...

    def submit(self, shard: Shard, load: float) -> None:
        """Start a shard. `load` is 1 for a shard of full length, and 0 for a first one."""

    def collect(self, timeout: float) -> list[ShardResult]:
        """The shards that have finished, each once, with its times on this process's clock."""

    def close(self) -> None: ...


class CaseRunner(Protocol):
    """What is asked of a `ShardRunner` after the search."""

    def retry(
        self, index: int, operands: Sequence[Operand], diagnostics: Diagnostics | None, calls: int = 1
    ) -> Tally: ...

    def depends_on(self, index: int, case: Case) -> Dependence | None: ...

    def measure(
        self, index: int, diagnostics: Diagnostics | None, request: GradingRequest
    ) -> Measurement: ...

    def shrink(self, index: int, tally: Tally, deadline: float) -> None: ...

    def answer(self, index: int, operands: Sequence[Operand]) -> Case | None: ...

    def close(self) -> None: ...


class Workers(Protocol):
    """Runs a job somewhere: it opens a pool for the search, and a runner for single cases afterwards."""

    @property
    def size(self) -> int:
        """How many shards run at once."""

    @property
    def shard_seconds(self) -> float:
        """The longest that a shard should take."""

    def pool(self, job: Job, on_compiling: Callable[[], None]) -> Pool: ...

    def shard_runner(self, job: Job) -> CaseRunner: ...

    def prefer(self, check: Key, like: Machine) -> None:
        """Have this check's cases retried on a machine like that one, if there is a choice."""

    def retried_on(self, check: Key) -> Machine | None:
        """The machine on which the check's cases were retried, if not this one."""


@dataclass(frozen=True)
class LocalWorkers:
    """Runs shards in worker processes on this machine."""

    size: int
    shard_seconds: float = 0.1

    def pool(self, job: Job, on_compiling: Callable[[], None]) -> Pool:
        return ProcessPool(job, self.size, on_compiling)

    def shard_runner(self, job: Job) -> ShardRunner:
        # Imported here, because it loads Numba, which this process needs only if there is a finding.
        from floatfuzz.search.shard_runner import ShardRunner

        return ShardRunner(job)

    def prefer(self, check: Key, like: Machine) -> None:
        """There is only this machine."""

    def retried_on(self, check: Key) -> Machine | None:
        return None


@dataclass(frozen=True)
class InProcess(LocalWorkers):
    """Runs shards in the calling process, with no worker."""

    size: int = 1

    def pool(self, job: Job, on_compiling: Callable[[], None]) -> Pool:
        return _OwnPool(self.shard_runner(job))


class _OwnPool:
    """A pool of one shard, which runs when it is collected."""

    def __init__(self, shard_runner: ShardRunner) -> None:
        self._shard_runner = shard_runner
        self._waiting: list[Shard] = []

    @property
    def has_room(self) -> bool:
        return not self._waiting

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting)

    def submit(self, shard: Shard, load: float) -> None:
        self._waiting.append(shard)

    def collect(self, timeout: float) -> list[ShardResult]:
        return [self._shard_runner.run(self._waiting.pop())]

    def close(self) -> None:
        self._shard_runner.close()
