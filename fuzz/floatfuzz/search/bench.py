"""All that one process needs to run shards: the targets' hosts, and each check made ready."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from floatfuzz.accuracy.climb import climb, is_worth_climbing
from floatfuzz.accuracy.errors import Errors
from floatfuzz.adapters.hosts import Host, open_host
from floatfuzz.adapters.runner import Runner, batch_limit
from floatfuzz.checks import Case, Check
from floatfuzz.columns import Answers, Column, empty_column, taken, to_column, to_operands
from floatfuzz.engines import COMPILED
from floatfuzz.engines.proposers import Proposers
from floatfuzz.generators.mix import SCRATCH_WORDS, Generator
from floatfuzz.host.layout import SKIPPED
from floatfuzz.judging.judge import SCRATCH_SHAPE, Judge
from floatfuzz.judging.oracles import is_compiled
from floatfuzz.judging.reach import classes_reached
from floatfuzz.judging.simplicity import simpler_than_first
from floatfuzz.search.exclusions import Exclusions
from floatfuzz.search.shards import Finished, Job, Shard
from floatfuzz.search.surveying import survey
from floatfuzz.search.tally import Survey, Tally
from floatfuzz.search.trial import add_to_tally, case_at
from floatfuzz.triage.coverage import result_classes
from floatfuzz.triage.findings import troubles_by_cause
from floatfuzz.triage.shrinking import neighbours
from floatoracle.errors import OracleError
from floatoracle.operations import Operand

_CROSS_CHECKED = 16  # cases of each shard that the reference answers too
_READY_CHECKS = 8192  # bounds the memory of a run with very many checks
_PATIENCE_SECONDS = 1.0  # a shard that has lost this long to a failing target returns early
_PROPOSING_SECONDS = 0.2  # and so does one that has waited this long for Hypothesis or atheris
_CLASSIFIED = {True: 1 << 16, False: 1 << 9}  # of a check's first cases, with kernels and without
_CLIMBING_BATCH = 8192  # cases between two looks at the clock
_LANES = 67  # enough copies of a case to fill a vector loop and its scalar tail


class _Ready:
    def __init__(self, bench: Bench, check: Check) -> None:
        job = bench.job
        self.check, self.host = check, bench.host(check.entry.source)
        self.proposer = bench.proposers.for_check(check)
        # Beside a proposer, the generator only warms up the rest and enumerates.
        self.generator = Generator(check, job.seed, set(job.engines) & set(COMPILED) or ["random"])
        self.exclusions = Exclusions(check)
        self.runner = Runner(check, self.host, job.limits)
        self.judge = Judge(check, bench.judge_scratch)
        self.batch, self._limits = batch_limit(check), job.limits
        self.survey: Survey | None = None
        self.aside_seconds = 0.0  # spent on what is not the search
        self._reached = frozenset[str]()
        self._classified = _CLASSIFIED[is_compiled(check.operation, check.context)]
        self._warm_up()

    def _warm_up(self) -> None:
        """Compile, or load from the cache, before the clock starts. The target sees no case."""
        self.generator.warm_up()
        columns = self.generator.sample(0, 1)
        self.exclusions(columns)
        results = empty_column(self.check.result_format, 1)
        with contextlib.suppress(OracleError):  # the case may be one that the exclusions leave out for that
            self.judge(columns, Answers(results, np.full(1, SKIPPED, np.uint8), {}))
        self.runner.warm_up()

    def columns_of(self, *cases: Sequence[Operand]) -> list[Column]:
        by_operand = zip(*cases, strict=True)
        return [
            to_column(fmt, operands)
            for fmt, operands in zip(self.check.operand_formats, by_operand, strict=True)
        ]

    def run(self, columns: Sequence[Column], tally: Tally, names_culprits: bool = False) -> None:
        columns = self.exclusions(columns)
        if len(columns[0]):
            lost = self.runner.lost_seconds
            wrong = add_to_tally(tally, self.check, self.judge, columns, self.runner(columns), self._surveyed)
            tally.lost_seconds += self.runner.lost_seconds - lost
            for trouble, places in wrong if names_culprits else ():
                cases = zip(*map(to_operands, taken(columns, places)), strict=True)
                tally.culprits.setdefault(trouble, []).extend(cases)

    def climb(self, tally: Tally, seed: int, deadline: float) -> None:
        """Its cases are not counted. So it adds to no trouble, but it can be the first to show one."""
        found, size = Tally(), min(_CLIMBING_BATCH, self.batch)

        def measure(columns: Sequence[Column]) -> Errors | None:
            found.errors = None
            for start in range(0, len(columns[0]), size):
                if time.monotonic() < deadline and found.lost_seconds < _PATIENCE_SECONDS:
                    self.run(taken(columns, slice(start, start + size)), found)
            return found.errors

        assert tally.errors
        tally.errors = climb(self.check, tally.errors, tally.sampled, seed, measure)
        tally.troubles = found.troubles | tally.troubles

    def reached(self, shard: Shard) -> frozenset[str]:
        """The classes of result among the check's first cases, as far as this shard and earlier ones go."""
        stop = min(shard.stop, self._classified)
        # The start of a long enumeration is no sample of it, but the seeded cases are all in it somewhere.
        whole = shard.enumerates and (self.check.space or 0) <= self._classified
        generate = self.generator.enumerate if whole else self.generator.sample
        if shard.start < stop and self._lacks_classes():
            self._classify(generate(shard.start, stop))
        return self._reached

    def proposed(self, start: int, stop: int, tally: Tally) -> list[Column]:
        """The proposer's next cases, whose classes of result go into the tally."""
        assert self.proposer
        columns = self.generator.in_domain(self.columns_of(*self.proposer.propose(start, stop)))
        if start < self._classified and self._lacks_classes():
            self._classify(columns)
        tally.reached = self._reached
        return columns

    def _lacks_classes(self) -> bool:
        return not self._reached.issuperset(result_classes(self.check))

    def _classify(self, columns: Sequence[Column]) -> None:
        kept = self.exclusions(columns)
        if len(kept[0]):
            self._reached = classes_reached(self.check, kept, self._reached)

    def _surveyed(self) -> Survey:
        if self.survey is None:
            began = time.monotonic()
            # A runner of its own: one that has met a hang sets later ones aside unreported.
            self.survey = survey(self.check, Runner(self.check, self.host, self._limits), self.exclusions)
            self.aside_seconds += time.monotonic() - began
        return self.survey


class Bench:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.judge_scratch = np.empty(SCRATCH_SHAPE, np.int64)
        self._scratch = np.empty(SCRATCH_WORDS, np.int64)
        self.proposers = Proposers(job)
        self._hosts: dict[int, Host] = {}
        self._ready = lru_cache(_READY_CHECKS)(lambda index: _Ready(self, job.checks[index]))

    def host(self, source: int) -> Host:
        if source not in self._hosts:
            self._hosts[source] = open_host(self.job.sources[source], self.job.limits)
        return self._hosts[source]

    def close(self) -> None:
        self.proposers.close()
        for host in self._hosts.values():
            host.close()

    def run(self, shard: Shard) -> Finished:
        arrived = time.monotonic()
        ready, tally = self._ready(shard.check), Tally()
        ready.host.start()
        proposes = ready.proposer is not None and not (shard.enumerates or shard.given)
        tally.reached = frozenset() if proposes or shard.given else ready.reached(shard)
        ready.aside_seconds = 0.0
        generate = ready.generator.enumerate if shard.enumerates else ready.generator.sample
        began, start = time.monotonic(), shard.start
        while start < shard.stop and tally.lost_seconds < _PATIENCE_SECONDS:
            stop = min(start + ready.batch, shard.stop)
            if shard.given:
                columns = taken(self.job.given[ready.check.key], np.arange(start, stop))
            elif proposes:
                columns = ready.proposed(start, stop, tally)
            else:
                columns = generate(start, stop, self._scratch)
            if start == shard.start:
                ready.judge.cross_check([column[:: len(column) // _CROSS_CHECKED + 1] for column in columns])
            ready.run(columns, tally, shard.given)
            start += len(columns[0])
            if proposes and (not shard.start or time.monotonic() - began > _PROPOSING_SECONDS):
                break
        began += ready.aside_seconds
        tally.sampled = 0 if shard.given or shard.enumerates else tally.cases
        return Finished(shard._replace(stop=start), tally, began, time.monotonic(), began - arrived)

    def replay(self, index: int, operands: Sequence[Operand]) -> Tally:
        """One case, left undiagnosed."""
        return self.retry(index, operands, Survey())

    def retry(self, index: int, operands: Sequence[Operand], survey: Survey | None) -> Tally:
        """One case, sorted as the search that made this survey would sort it."""
        ready, tally = self._ready(index), Tally()
        columns, ready.survey = ready.columns_of(operands), survey
        ready.runner = Runner(ready.check, ready.host, self.job.limits)  # it must not remember a hang
        ready.judge.cross_check(columns)
        ready.run(columns, tally)
        if not tally.troubles and ready.check.entry.convention == "batch":
            ready.run([np.repeat(column, min(_LANES, ready.batch), axis=0) for column in columns], tally)
        return tally

    def shrink(self, index: int, tally: Tally, deadline: float) -> None:
        """Climb toward the largest error, if the check has a bound or measures. Then replace the example of
        each cause with the simplest that steps of `triage.shrinking` lead to.
        """
        ready = self._ready(index)
        ready.survey = tally.survey or Survey()
        if is_worth_climbing(ready.check, tally.errors, tally.sampled):
            ready.climb(tally, self.job.seed, deadline)
        for parts in troubles_by_cause(tally).values():
            trouble, group = parts[0], tally.troubles[parts[0]]
            if group.example.result is None and not (group.example.error or "").startswith("raised"):
                continue  # each try would cost a process
            while time.monotonic() < deadline:
                columns = ready.columns_of(
                    group.example.operands, *neighbours(ready.check, group.example.operands)
                )
                columns, found = (
                    taken(columns, simpler_than_first(ready.check.operand_formats, columns)),
                    Tally(),
                )
                for start in range(0, len(columns[0]), ready.batch):
                    ready.run(taken(columns, slice(start, start + ready.batch)), found)
                if trouble not in found.troubles or found.lost_seconds > _PATIENCE_SECONDS:
                    break
                group = group._replace(
                    rank=found.troubles[trouble].rank, example=found.troubles[trouble].example
                )
            tally.troubles[trouble] = group

    def answer(self, index: int, operands: Sequence[Operand]) -> Case | None:
        """What a check's target makes of one case, unjudged; None if it leaves the case out."""
        ready = self._ready(index)
        columns = ready.exclusions(ready.columns_of(operands))
        if not len(columns[0]) or (answers := ready.runner(columns)).marks[0] == SKIPPED:
            return None
        return case_at(ready.check, columns, answers, 0)
