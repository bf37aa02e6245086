"""All that one process needs to run shards: the targets' hosts, and each check made ready."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from floatfuzz.core.batch import select_rows
from floatfuzz.core.check import Case, DependsOn
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.generators.generator import SCRATCH_WORDS
from floatfuzz.judge.batch import SCRATCH_SHAPE
from floatfuzz.search.check_runner import MOST_LOST_SECONDS, CheckRunner
from floatfuzz.search.engines.external import Proposers
from floatfuzz.search.grading import measure
from floatfuzz.search.maximize_error import is_worth_climbing
from floatfuzz.search.retry import ask_until_wrong, depends_on
from floatfuzz.search.shards import GradingRequest, Job, Measurement, Shard, ShardResult
from floatfuzz.targets.connection import Host, open_host
from floatfuzz.triage.accumulate import case_at
from floatfuzz.triage.findings import buckets_by_cause
from floatfuzz.triage.ordering import simpler_than_first
from floatfuzz.triage.regressions import worse_keys
from floatfuzz.triage.shrink import neighbours
from floatfuzz.triage.tally import Bucket, Diagnostics, Key, Tally
from floatoracle.operations import Operand

_CROSS_CHECKED = 16  # cases of each shard that the reference answers too
_CACHED_RUNNERS = 8192  # bounds the memory of a run with very many checks
_PROPOSING_SECONDS = 0.2  # a shard that has waited this long for Hypothesis or atheris returns early


class ShardRunner:
    def __init__(self, job: Job) -> None:
        self.job = job
        self._judge_scratch = np.empty(SCRATCH_SHAPE, np.int64)
        self._scratch = np.empty(SCRATCH_WORDS, np.int64)
        self.proposers = Proposers(job)
        self._hosts: dict[int, Host] = {}
        self._runner = lru_cache(_CACHED_RUNNERS)(self._make_runner)

    def _make_runner(self, index: int) -> CheckRunner:
        check = self.job.checks[index]
        return CheckRunner(self.job, check, self.host, self.proposers.for_check(check), self._judge_scratch)

    def host(self, source: int) -> Host:
        if source not in self._hosts:
            self._hosts[source] = open_host(self.job.sources[source], self.job.limits)
        return self._hosts[source]

    def close(self) -> None:
        self.proposers.close()
        for host in self._hosts.values():
            host.close()

    def run(self, shard: Shard) -> ShardResult:
        arrived = time.monotonic()
        runner, tally = self._runner(shard.check), Tally()
        runner.host.start()
        proposes = runner.proposer is not None and not (shard.enumerates or shard.given)
        classified = 0 if shard.given else runner.classified
        if shard.enumerates and (runner.check.space or 0) > classified:
            runner.classify_seeded(shard.start, min(shard.stop, classified))
            classified = 0
        runner.aside_seconds = 0.0
        generate = runner.generator.enumerate if shard.enumerates else runner.generator.sample
        began, start, fast_path = time.monotonic(), shard.start, None
        while start < shard.stop and tally.lost_seconds < MOST_LOST_SECONDS:
            runner.classifies = start < classified
            stop = min(start + runner.batch, shard.stop, classified if runner.classifies else shard.stop)
            if shard.given:
                columns = select_rows(self.job.given[runner.check.key], np.arange(start, stop))
            elif proposes:
                columns = runner.proposed(start, stop)
            else:
                columns = generate(start, stop, self._scratch)
            if start == shard.start:
                sample = [column[:: len(column) // _CROSS_CHECKED + 1] for column in columns]
                runner.judge.cross_check(sample)
                fast_path = None if shard.given else runner.fast_path(sample, shard.stop)
            if fast_path:
                runner.run_fast(fast_path, columns, tally)
            else:
                runner.run(columns, tally, shard.given)
            start += len(columns[0])
            if proposes and (not shard.start or time.monotonic() - began > _PROPOSING_SECONDS):
                break
        if fast_path:
            fast_path.settle(tally)
        runner.classifies, tally.reached = False, runner.reached
        began += runner.aside_seconds
        tally.sampled = 0 if shard.given or shard.enumerates else tally.cases
        return ShardResult(shard._replace(stop=start), tally, began, time.monotonic(), began - arrived)

    def retry(
        self, index: int, operands: Sequence[Operand], diagnostics: Diagnostics | None, calls: int = 1
    ) -> Tally:
        """One case, bucketed as by the search that made these diagnostics. See `ask_until_wrong`."""
        runner = self._afresh(index, diagnostics)
        columns = runner.columns_of(operands)
        runner.judge.cross_check(columns)
        return ask_until_wrong(runner, columns, calls)

    def depends_on(self, index: int, case: Case) -> DependsOn | None:
        return depends_on(self._afresh(index, Diagnostics()), case)

    def measure(self, index: int, diagnostics: Diagnostics | None, request: GradingRequest) -> Measurement:
        return measure(self._afresh(index, diagnostics), request)

    def _afresh(self, index: int, diagnostics: Diagnostics | None) -> CheckRunner:
        runner = self._runner(index)
        runner.diagnostics = diagnostics
        runner.forget_failures()
        return runner

    def shrink(self, index: int, tally: Tally, deadline: float) -> None:
        """Climb toward the largest error, if the check has a bound or measures. Then replace the example of
        each cause with the simplest that steps of `triage.shrinking` lead to.
        """
        runner = self._runner(index)
        runner.diagnostics = tally.diagnostics or Diagnostics()
        if is_worth_climbing(runner.check, tally.errors, tally.sampled):
            runner.climb(tally, self.job.seed, deadline)
        for parts in buckets_by_cause(tally).values():
            # A known finding keeps the case that it has. A simpler one might lie outside the guard's limits.
            if not runner.guard:
                _shrink(runner, lambda each: each.buckets, parts[0], tally, deadline)
            if worse := worse_keys(tally, parts):
                _shrink(runner, lambda each: each.worse, worse[0], tally, deadline)

    def answer(self, index: int, operands: Sequence[Operand]) -> Case | None:
        """What a check's target makes of one case, unjudged; None if it leaves the case out."""
        runner = self._runner(index)
        columns = runner.exclusions(runner.columns_of(operands))
        if not len(columns[0]) or (answers := runner.call_target(columns)).marks[0] == SKIPPED:
            return None
        return case_at(runner.check, columns, answers, 0)


def _shrink(
    runner: CheckRunner,
    buckets_of: Callable[[Tally], dict[Key, Bucket]],
    key: Key,
    tally: Tally,
    deadline: float,
) -> None:
    """Give a group of the tally the simplest example that steps lead to within that group."""
    bucket = buckets_of(tally)[key]
    if bucket.example.result is None and not bucket.example.is_exception:
        return  # each try would cost a process
    while time.monotonic() < deadline:
        columns = runner.columns_of(
            bucket.example.operands, *neighbours(runner.check, bucket.example.operands)
        )
        columns, found = (
            select_rows(columns, simpler_than_first(runner.check.operand_formats, columns)),
            Tally(),
        )
        for start in range(0, len(columns[0]), runner.batch):
            runner.run(select_rows(columns, slice(start, start + runner.batch)), found)
        if runner.old:
            tally.add_worse_of(found)
        if key not in buckets_of(found) or found.lost_seconds > MOST_LOST_SECONDS:
            break
        bucket = buckets_of(found)[key]._replace(
            count_=bucket.count_, sample=bucket.sample, machine=bucket.machine
        )
    buckets_of(tally)[key] = bucket
