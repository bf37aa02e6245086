"""One check, made ready to run in this process."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Sequence

import numpy as np

from floatfuzz.core.batch import Answers, Column, empty_column, select_rows, to_column, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.names import COMPILED
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.coverage import classes_reached
from floatfuzz.judge.kernels.fused import FusedCheck
from floatfuzz.judge.oracle import is_compiled
from floatfuzz.judge.result_classes import result_classes
from floatfuzz.judge.ulp.stats import UlpStats
from floatfuzz.search.diagnostic_sample import diagnose_target
from floatfuzz.search.engines.external import Proposer
from floatfuzz.search.fast_path import FastPath, fast_path_kind, made
from floatfuzz.search.maximize_error import climb
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.regressions import OldVersion, hold_to_limits
from floatfuzz.search.shards import Job
from floatfuzz.targets.connection import Host
from floatfuzz.targets.runner import TargetRunner, batch_limit
from floatfuzz.triage.accumulate import Batch, add_to_tally
from floatfuzz.triage.ratchet.guard import limits_of
from floatfuzz.triage.tally import Diagnostics, Tally
from floatoracle.errors import OracleError
from floatoracle.kernels.jit import Words
from floatoracle.operations import Operand

MOST_LOST_SECONDS = 1.0  # a shard that has lost this long to a failing target returns early
_CLASSIFIED = {True: 1 << 16, False: 1 << 9}  # of a check's first cases, with kernels and without
_CLIMBING_BATCH = 8192  # cases between two looks at the clock


class CheckRunner:
    def __init__(
        self,
        job: Job,
        check: Check,
        hosts: Callable[[int], Host],
        proposer: Proposer | None,
        judge_scratch: Words,
    ) -> None:
        """`hosts` gives the host of a source."""
        self.check, self.host, self.proposer = check, hosts(check.entry.source), proposer
        # Beside a proposer, the generator only warms up the rest and enumerates.
        self.generator = Generator(check, job.seed, set(job.engines) & set(COMPILED) or ["random"])
        self.exclusions = Exclusions(check)
        self.call_target = TargetRunner(check, self.host, job.limits)
        self.judge = Judge(check, judge_scratch)
        self.batch, self._host_limits = batch_limit(check), job.limits
        self.guard = job.guards.get(check.key)
        self.limits = limits_of(check, self.guard) if self.guard else None
        old = job.old_checks.get(check.key)
        self.old = OldVersion(old, hosts(old.entry.source), job.limits, self.judge) if old else None
        self.diagnostics: Diagnostics | None = None
        self.aside_seconds = 0.0  # spent on what is not the search
        self._fast_path: FastPath | None = None
        self.reached = frozenset[str]()  # the classes of result among the judged cases
        self.classifies = False  # the next batches are among the check's first `classified` cases
        self.classified = _CLASSIFIED[is_compiled(check.operation, check.context)]
        self._warm_up()

    def _warm_up(self) -> None:
        """Compile, or load from the cache, before the clock starts. The target sees no case."""
        self.generator.warm_up()
        columns = self.generator.sample(0, 1)
        self.exclusions(columns)
        results = empty_column(self.check.result_format, 1)
        with contextlib.suppress(OracleError):  # the case may be one that the exclusions leave out for that
            self.judge(columns, Answers(results, np.full(1, SKIPPED, np.uint8), {}))
        self.call_target.warm_up()

    def columns_of(self, *cases: Sequence[Operand]) -> list[Column]:
        by_operand = zip(*cases, strict=True)
        return [
            to_column(fmt, operands)
            for fmt, operands in zip(self.check.operand_formats, by_operand, strict=True)
        ]

    def run(self, columns: Sequence[Column], tally: Tally, names_culprits: bool = False) -> None:
        columns = self._kept(columns, tally)
        if len(columns[0]):
            batch = self._add(columns, self.answers(columns, tally), tally)
            for bucket_key, places in batch.buckets if names_culprits else ():
                cases = zip(*map(to_operands, select_rows(columns, places)), strict=True)
                tally.culprits.setdefault(bucket_key, []).extend(cases)

    def fast_path(self, sample: Sequence[Column], cases: int) -> FastPath | None:
        """The quick way that suits what is known of the target, compiled and held to the reference."""
        began, kind = time.monotonic(), fast_path_kind(self.check, self.diagnostics, cases)
        # A fast path regroups the failing cases, and these must be asked again in their own batch.
        if not kind or (
            self.old and "batch" in (self.check.entry.convention, self.old.check.entry.convention)
        ):
            return None
        if not (self._fast_path and type(self._fast_path.way) is kind):
            way = made(kind, self.check, self.judge)
            self._fast_path = FastPath(self.check, way, self._add)
            self.aside_seconds += time.monotonic() - began
        if isinstance(self._fast_path.way, FusedCheck):
            self._fast_path.way.cross_check(sample)
        return self._fast_path

    def run_fast(self, fast_path: FastPath, columns: Sequence[Column], tally: Tally) -> None:
        columns = self._kept(columns, tally)
        if len(columns[0]):
            answers = self.answers(columns, tally)
            (self._add if answers.errors else fast_path.take)(columns, answers, tally)

    def _kept(self, columns: Sequence[Column], tally: Tally) -> Sequence[Column]:
        kept = self.exclusions(columns)
        tally.skipped += len(columns[0]) - len(kept[0])
        return kept

    def answers(self, columns: Sequence[Column], tally: Tally) -> Answers:
        lost = self.call_target.lost_seconds
        answers = self.call_target(columns)
        tally.lost_seconds += self.call_target.lost_seconds - lost
        if self.call_target.lost_seconds == lost:  # after a crash it is floatfuzz that leaves cases out
            tally.skipped += int(np.count_nonzero(answers.marks == SKIPPED))
        if self.classifies:
            self._classify(columns, answers)
        return answers

    def counted(self, columns: Sequence[Column], answers: Answers, tally: Tally) -> Batch:
        """Judge and count the answers, and compare them with nothing."""
        return add_to_tally(tally, self.check, self.judge, columns, answers, lambda: self._diagnosed(tally))

    def _add(self, columns: Sequence[Column], answers: Answers, tally: Tally) -> Batch:
        batch = self.counted(columns, answers, tally)
        if batch.failures and self.limits:
            hold_to_limits(tally, batch, self.limits)
        if batch.failures and self.old:
            self.old.compare(tally, batch, self.call_target)
        return batch

    def forget_failures(self) -> None:
        """A runner that has met a hang sets later ones aside unreported. This makes it report them again."""
        self.call_target = TargetRunner(self.check, self.host, self._host_limits)

    def climb(self, tally: Tally, seed: int, deadline: float) -> None:
        """Its cases are not counted. So it adds to no bucket, but it can be the first to show one."""
        found, size = Tally(), min(_CLIMBING_BATCH, self.batch)

        def measure(columns: Sequence[Column]) -> UlpStats | None:
            found.errors = None
            for start in range(0, len(columns[0]), size):
                if time.monotonic() < deadline and found.lost_seconds < MOST_LOST_SECONDS:
                    self.run(select_rows(columns, slice(start, start + size)), found)
            return found.errors

        assert tally.errors
        tally.errors = climb(self.check, tally.errors, tally.sampled, seed, measure)
        tally.add_uncounted(found)
        tally.regions = found.regions | tally.regions

    def classify_seeded(self, start: int, stop: int) -> None:
        """Classify seeded cases in place of a long enumeration's first ones, which are no sample of it."""
        runner = TargetRunner(
            self.check, self.host, self._host_limits
        )  # what it meets must not be set aside later
        for first in range(start, stop, self.batch):
            columns = self.exclusions(self.generator.sample(first, min(first + self.batch, stop)))
            if len(columns[0]) and self._lacks_classes() and not runner.lost_seconds:
                self._classify(columns, runner(columns))

    def proposed(self, start: int, stop: int) -> list[Column]:
        """The proposer's next cases."""
        assert self.proposer
        return self.generator.in_domain(self.columns_of(*self.proposer.propose(start, stop)))

    def _lacks_classes(self) -> bool:
        return not self.reached.issuperset(result_classes(self.check))

    def _classify(self, columns: Sequence[Column], answers: Answers) -> None:
        began, judged = time.monotonic(), answers.marks != SKIPPED
        if self._lacks_classes() and judged.any():
            self.reached = classes_reached(self.check, select_rows(columns, judged), self.reached)
        self.aside_seconds += time.monotonic() - began

    def _diagnosed(self, tally: Tally) -> Diagnostics:
        """What the diagnostic sample shows to be worse than the old version goes into `tally`."""
        if self.diagnostics is None:
            began, seen = time.monotonic(), list[tuple[Sequence[Column], Answers]]()
            # A runner of its own: one that has met a hang sets later ones aside unreported.
            runner = TargetRunner(self.check, self.host, self._host_limits)

            def ask(columns: Sequence[Column]) -> Answers:
                answers = runner(columns)
                if self.old:
                    seen.append(([column.copy() for column in columns], answers.copied()))
                return answers

            self.diagnostics, found = diagnose_target(self.check, ask, self.exclusions), Tally()
            for columns, answers in seen:
                self._add(columns, answers, found)
            tally.add_worse_of(found)
            self.aside_seconds += time.monotonic() - began
        return self.diagnostics
