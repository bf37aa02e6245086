"""What one process keeps while it runs a job: a host for each source, and a runner for each check."""

from __future__ import annotations

import time
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from floatfuzz.core.check import Case, Dependence
from floatfuzz.core.protocol import COLUMN_WORDS, LONG_BATCH
from floatfuzz.generators.generator import SCRATCH_WORDS
from floatfuzz.judge.batch import LONG_SCRATCH_SHAPE
from floatfuzz.search import dependence, grading, retry, shrinking
from floatfuzz.search.check_runner import CheckRunner
from floatfuzz.search.engines.external import Proposers
from floatfuzz.search.shards import Assignment, GradingRequest, Job, Measurement, Shard, ShardResult
from floatfuzz.targets.connection import Host, open_host
from floatfuzz.triage.tally import Diagnostics, Tally
from floatoracle.kernels.compile_locks import CompilingElsewhere, waiting
from floatoracle.operations import Operand

_CACHED_RUNNERS = 8192  # bounds the memory of a run with very many checks


class ShardRunner:
    """Runs a job's shards, and the steps after its search. Each method takes a check by its index."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.proposers = Proposers(job)
        self._judge_scratch = np.empty(LONG_SCRATCH_SHAPE, np.int64)
        self._generator_scratch = np.empty(SCRATCH_WORDS * LONG_BATCH // COLUMN_WORDS, np.int64)
        self._hosts: dict[int, Host] = {}
        self._runner = lru_cache(_CACHED_RUNNERS)(self._make_runner)

    def host(self, source: int) -> Host:
        if source not in self._hosts:
            self._hosts[source] = open_host(self.job.sources[source], self.job.limits)
        return self._hosts[source]

    def close(self) -> None:
        self.proposers.close()
        for host in self._hosts.values():
            host.close()

    def run(self, shard: Shard, setup_seconds: float = 0.0) -> ShardResult:
        arrived = time.monotonic() - setup_seconds
        return self._runner(shard.check).run_shard(shard, self._generator_scratch, arrived)

    def carry_out(self, assignment: Assignment) -> ShardResult | Assignment:
        """Set the check up, and run the shard, unless another process is compiling one of its kernels."""
        arrived = time.monotonic() - assignment.setup_seconds
        try:
            with waiting(assignment.waits):
                self._runner(assignment.check)
        except CompilingElsewhere:
            self.host(self.job.checks[assignment.check].entry.source).start()  # there is time for that now
            return assignment._replace(setup_seconds=time.monotonic() - arrived)
        return self.run(assignment.shard, time.monotonic() - arrived) if assignment.shard else assignment

    def shrink(self, index: int, tally: Tally, deadline: float) -> None:
        shrinking.shrink(
            self._resumed(index, tally.diagnostics or Diagnostics()), tally, self.job.seed, deadline
        )

    def measure(self, index: int, diagnostics: Diagnostics | None, request: GradingRequest) -> Measurement:
        return grading.measure(self._resumed(index, diagnostics), request)

    def retry(
        self, index: int, operands: Sequence[Operand], diagnostics: Diagnostics | None, calls: int = 1
    ) -> Tally:
        return retry.ask_until_wrong(self._resumed(index, diagnostics), operands, calls)

    def depends_on(self, index: int, case: Case) -> Dependence | None:
        return dependence.depends_on(self._resumed(index, Diagnostics()), case)

    def answer(self, index: int, operands: Sequence[Operand]) -> Case | None:
        return retry.answer(self._runner(index), operands)

    def _make_runner(self, index: int) -> CheckRunner:
        check = self.job.checks[index]
        return CheckRunner(self.job, check, self.host, self.proposers.for_check(check), self._judge_scratch)

    def _resumed(self, index: int, diagnostics: Diagnostics | None) -> CheckRunner:
        runner = self._runner(index)
        runner.resume(diagnostics)
        return runner
