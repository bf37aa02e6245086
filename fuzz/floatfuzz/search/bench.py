"""All that one process needs to run shards: the targets' hosts, and each check made ready."""

from __future__ import annotations

import time
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from floatfuzz.adapters.hosts import Host, open_host
from floatfuzz.adapters.runner import Runner, batch_limit
from floatfuzz.checks import Case, Check
from floatfuzz.columns import Answers, Column, empty_column, to_column
from floatfuzz.generators.mix import SCRATCH_WORDS, Generator
from floatfuzz.host.layout import SKIPPED
from floatfuzz.judging.judge import SCRATCH_SHAPE, Judge
from floatfuzz.search.exclusions import Exclusions
from floatfuzz.search.shards import Finished, Job, Shard
from floatfuzz.search.tally import Tally
from floatfuzz.search.trial import add_to_tally, case_at
from floatoracle.operations import Operand

_CROSS_CHECKED = 16  # cases of each shard that the reference answers too
_READY_CHECKS = 8192  # bounds the memory of a run with very many checks
_PATIENCE_SECONDS = 1.0  # a shard that has lost this long to a failing target returns early
_LANES = 67  # enough copies of a case to fill a vector loop and its scalar tail


class _Ready:
    def __init__(self, bench: Bench, check: Check) -> None:
        job = bench.job
        self.check, self.host = check, bench.host(check.entry.source)
        self.generator = Generator(check, job.seed, job.engines)
        self.exclusions = Exclusions(check)
        self.runner = Runner(check, self.host, job.limits)
        self.judge = Judge(check, bench.judge_scratch)
        self.batch = batch_limit(check)
        self._warm_up()

    def _warm_up(self) -> None:
        """Compile, or load from the cache, before the clock starts. The target sees no case."""
        self.generator.warm_up()
        columns = self.generator.sample(0, 1)
        self.exclusions(columns)
        results = empty_column(self.check.result_format, 1)
        self.judge(columns, Answers(results, np.full(1, SKIPPED, np.uint8), {}))
        self.runner.warm_up()

    def columns_of(self, operands: Sequence[Operand]) -> list[Column]:
        return [
            to_column(fmt, [operand])
            for fmt, operand in zip(self.check.operand_formats, operands, strict=True)
        ]

    def run(self, columns: Sequence[Column], tally: Tally) -> None:
        columns = self.exclusions(columns)
        if len(columns[0]):
            lost = self.runner.lost_seconds
            add_to_tally(tally, self.check, self.judge, columns, self.runner(columns))
            tally.lost_seconds += self.runner.lost_seconds - lost


class Bench:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.judge_scratch = np.empty(SCRATCH_SHAPE, np.int64)
        self._scratch = np.empty(SCRATCH_WORDS, np.int64)
        self._hosts: dict[int, Host] = {}
        self._ready = lru_cache(_READY_CHECKS)(lambda index: _Ready(self, job.checks[index]))

    def host(self, source: int) -> Host:
        if source not in self._hosts:
            self._hosts[source] = open_host(self.job.sources[source], self.job.limits)
        return self._hosts[source]

    def close(self) -> None:
        for host in self._hosts.values():
            host.close()

    def run(self, shard: Shard) -> Finished:
        arrived = time.monotonic()
        ready, tally = self._ready(shard.check), Tally()
        ready.host.start()
        generate = ready.generator.enumerate if shard.enumerates else ready.generator.sample
        began, start = time.monotonic(), shard.start
        while start < shard.stop and tally.lost_seconds < _PATIENCE_SECONDS:
            stop = min(start + ready.batch, shard.stop)
            columns = generate(start, stop, self._scratch)
            if start == shard.start:
                ready.judge.cross_check([column[:: len(column) // _CROSS_CHECKED + 1] for column in columns])
            ready.run(columns, tally)
            start = stop
        return Finished(shard._replace(stop=start), tally, began, time.monotonic(), began - arrived)

    def replay(self, index: int, operands: Sequence[Operand]) -> Tally:
        """One given case."""
        ready, tally = self._ready(index), Tally()
        columns = ready.columns_of(operands)
        ready.judge.cross_check(columns)
        ready.run(columns, tally)
        if not tally.troubles and ready.check.entry.convention == "batch":
            ready.run([np.repeat(column, min(_LANES, ready.batch), axis=0) for column in columns], tally)
        return tally

    def answer(self, index: int, operands: Sequence[Operand]) -> Case | None:
        """What a check's target makes of one case, unjudged; None if it leaves the case out."""
        ready = self._ready(index)
        columns = ready.exclusions(ready.columns_of(operands))
        if not len(columns[0]) or (answers := ready.runner(columns)).marks[0] == SKIPPED:
            return None
        return case_at(ready.check, columns, answers, 0)
