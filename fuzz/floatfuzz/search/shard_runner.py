"""All that one process needs to run shards: the targets' hosts, and each check made ready."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from floatfuzz.core.batch import taken
from floatfuzz.core.check import Case, DependsOn
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.generators.generator import SCRATCH_WORDS
from floatfuzz.judge.batch import SCRATCH_SHAPE
from floatfuzz.search.check_runner import PATIENCE_SECONDS, Ready
from floatfuzz.search.engines.external import Proposers
from floatfuzz.search.grading import measure
from floatfuzz.search.maximize_error import is_worth_climbing
from floatfuzz.search.retry import ask_until_wrong, depends_on
from floatfuzz.search.shards import Finished, Job, Measurement, Request, Shard
from floatfuzz.targets.connection import Host, open_host
from floatfuzz.triage.accumulate import case_at
from floatfuzz.triage.findings import troubles_by_cause
from floatfuzz.triage.ordering import simpler_than_first
from floatfuzz.triage.regressions import worse_keys
from floatfuzz.triage.shrink import neighbours
from floatfuzz.triage.tally import Group, Key, Survey, Tally
from floatoracle.operations import Operand

_CROSS_CHECKED = 16  # cases of each shard that the reference answers too
_READY_CHECKS = 8192  # bounds the memory of a run with very many checks
_PROPOSING_SECONDS = 0.2  # a shard that has waited this long for Hypothesis or atheris returns early


class Bench:
    def __init__(self, job: Job) -> None:
        self.job = job
        self._judge_scratch = np.empty(SCRATCH_SHAPE, np.int64)
        self._scratch = np.empty(SCRATCH_WORDS, np.int64)
        self.proposers = Proposers(job)
        self._hosts: dict[int, Host] = {}
        self._ready = lru_cache(_READY_CHECKS)(self._make_ready)

    def _make_ready(self, index: int) -> Ready:
        check = self.job.checks[index]
        return Ready(self.job, check, self.host, self.proposers.for_check(check), self._judge_scratch)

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
        classified = 0 if shard.given else ready.classified
        if shard.enumerates and (ready.check.space or 0) > classified:
            ready.classify_seeded(shard.start, min(shard.stop, classified))
            classified = 0
        ready.aside_seconds = 0.0
        generate = ready.generator.enumerate if shard.enumerates else ready.generator.sample
        began, start, shortcut = time.monotonic(), shard.start, None
        while start < shard.stop and tally.lost_seconds < PATIENCE_SECONDS:
            ready.classifies = start < classified
            stop = min(start + ready.batch, shard.stop, classified if ready.classifies else shard.stop)
            if shard.given:
                columns = taken(self.job.given[ready.check.key], np.arange(start, stop))
            elif proposes:
                columns = ready.proposed(start, stop)
            else:
                columns = generate(start, stop, self._scratch)
            if start == shard.start:
                sample = [column[:: len(column) // _CROSS_CHECKED + 1] for column in columns]
                ready.judge.cross_check(sample)
                shortcut = None if shard.given else ready.shortcut(sample, shard.stop)
            if shortcut:
                ready.run_quickly(shortcut, columns, tally)
            else:
                ready.run(columns, tally, shard.given)
            start += len(columns[0])
            if proposes and (not shard.start or time.monotonic() - began > _PROPOSING_SECONDS):
                break
        if shortcut:
            shortcut.settle(tally)
        ready.classifies, tally.reached = False, ready.reached
        began += ready.aside_seconds
        tally.sampled = 0 if shard.given or shard.enumerates else tally.cases
        return Finished(shard._replace(stop=start), tally, began, time.monotonic(), began - arrived)

    def retry(self, index: int, operands: Sequence[Operand], survey: Survey | None, calls: int = 1) -> Tally:
        """One case, sorted as the search that made this survey would sort it. See `ask_until_wrong`."""
        ready = self._afresh(index, survey)
        columns = ready.columns_of(operands)
        ready.judge.cross_check(columns)
        return ask_until_wrong(ready, columns, calls)

    def depends_on(self, index: int, case: Case) -> DependsOn | None:
        return depends_on(self._afresh(index, Survey()), case)

    def measure(self, index: int, survey: Survey | None, request: Request) -> Measurement:
        return measure(self._afresh(index, survey), request)

    def _afresh(self, index: int, survey: Survey | None) -> Ready:
        ready = self._ready(index)
        ready.survey = survey
        ready.forget_failures()
        return ready

    def shrink(self, index: int, tally: Tally, deadline: float) -> None:
        """Climb toward the largest error, if the check has a bound or measures. Then replace the example of
        each cause with the simplest that steps of `triage.shrinking` lead to.
        """
        ready = self._ready(index)
        ready.survey = tally.survey or Survey()
        if is_worth_climbing(ready.check, tally.errors, tally.sampled):
            ready.climb(tally, self.job.seed, deadline)
        for parts in troubles_by_cause(tally).values():
            # A known finding keeps the case that it has. A simpler one might lie outside the guard's limits.
            if not ready.guard:
                _shrink(ready, lambda each: each.troubles, parts[0], tally, deadline)
            if worse := worse_keys(tally, parts):
                _shrink(ready, lambda each: each.worse, worse[0], tally, deadline)

    def answer(self, index: int, operands: Sequence[Operand]) -> Case | None:
        """What a check's target makes of one case, unjudged; None if it leaves the case out."""
        ready = self._ready(index)
        columns = ready.exclusions(ready.columns_of(operands))
        if not len(columns[0]) or (answers := ready.runner(columns)).marks[0] == SKIPPED:
            return None
        return case_at(ready.check, columns, answers, 0)


def _shrink(
    ready: Ready, groups_of: Callable[[Tally], dict[Key, Group]], key: Key, tally: Tally, deadline: float
) -> None:
    """Give a group of the tally the simplest example that steps lead to within that group."""
    group = groups_of(tally)[key]
    if group.example.result is None and not group.example.is_exception:
        return  # each try would cost a process
    while time.monotonic() < deadline:
        columns = ready.columns_of(group.example.operands, *neighbours(ready.check, group.example.operands))
        columns, found = taken(columns, simpler_than_first(ready.check.operand_formats, columns)), Tally()
        for start in range(0, len(columns[0]), ready.batch):
            ready.run(taken(columns, slice(start, start + ready.batch)), found)
        if ready.old:
            tally.add_worse_of(found)
        if key not in groups_of(found) or found.lost_seconds > PATIENCE_SECONDS:
            break
        group = groups_of(found)[key]._replace(
            count_=group.count_, sample=group.sample, machine=group.machine
        )
    groups_of(tally)[key] = group
