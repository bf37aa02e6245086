"""Running one check in this process: generate, call the target, judge, diagnose, and count in buckets."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.batch import (
    Answers,
    Column,
    empty_column,
    join_columns,
    select_rows,
    to_column,
    to_operands,
    vector_lengths,
)
from floatfuzz.core.check import VAST_EXPONENT, Check
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.names import COMPILED
from floatfuzz.generators.specials import special_cases
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.coverage import class_masks
from floatfuzz.judge.oracle import has_own_kernel, is_compiled
from floatfuzz.judge.result_classes import result_classes
from floatfuzz.search.diagnostic_sample import diagnose_target
from floatfuzz.search.engines.external import Proposer
from floatfuzz.search.fast_path import FastPath, fast_path_kind
from floatfuzz.search.layouts import LayoutSearch
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.redraw import KEPT_DRAWS, worst_answers
from floatfuzz.search.regressions import OldVersion, hold_to_limits
from floatfuzz.search.shards import Job, Shard, ShardResult
from floatfuzz.search.stochastic.bias import BiasTest
from floatfuzz.search.vast_exponents import is_spared_vast_exponents
from floatfuzz.targets.connection import Host
from floatfuzz.targets.runner import TargetRunner, batch_limit
from floatfuzz.triage.accumulate import Batch, add_to_tally
from floatfuzz.triage.ratchet.guard import limits_of
from floatfuzz.triage.tally import Diagnostics, Tally
from floatoracle.errors import OracleError
from floatoracle.kernels.compile_locks import compile_in_turns
from floatoracle.kernels.jit import Words
from floatoracle.operations import Operand

MOST_LOST_SECONDS = 1.0  # a shard that has lost this long to a failing target returns early
_PROPOSING_SECONDS = 0.2  # and so does one that has waited this long for Hypothesis or atheris
_CROSS_CHECKED = 16  # cases of each shard that the reference answers too
_REFERENCE_SHARE = 1 / 256  # of the elements in each shard's first batch, if the cases are vectors
# How many of a check's first cases are sorted into classes of result, with kernels and without.
_CLASSIFIED = {True: 1 << 16, False: 1 << 9}
# The sample that goes in every position of every layout: special values, generated cases, and the corpus's.
_SPECIAL_CASES, _GENERATED_CASES, _GIVEN_CASES = 324, 192, 64
# The most that this takes before the search, for a check and for the whole run. The rest comes later.
_SWEEP_SECONDS, _ALL_SWEEPS_SECONDS = 2.0, 6.0
_LAYOUTS_SHARE, _THREADS_SHARE = 0.1, 1.0  # the time for other layouts, as a part of the search's own


class CheckRunner:
    """One check, with its generator, its target and its judge. `run` is the way of every batch of cases."""

    def __init__(
        self, job: Job, check: Check, hosts: Callable[[int], Host], proposer: Proposer | None, scratch: Words
    ) -> None:
        """`hosts` gives the host of a source, and `scratch` is the judge's."""
        self.check, self._job, self._proposer = check, job, proposer
        self._host = hosts(check.entry.source)
        # Beside a proposer, the generator only warms up the rest and enumerates.
        self._generator = Generator(check, job.seed, set(job.engines) & set(COMPILED) or ["random"])
        is_spared = is_spared_vast_exponents(check, job.sources[check.entry.source], self._host, job.limits)
        self.exclusions = Exclusions(
            replace(check, exclude=check.exclude | {VAST_EXPONENT}) if is_spared else check
        )
        self.call_target = self._new_target_runner()
        # Where the target is called once for each case, a kernel makes a search only a few times faster.
        is_slow = job.is_brief and check.entry.convention == "scalar"
        self._by_reference = is_slow and has_own_kernel(check.operation, check.context)
        self.judge = Judge(check, scratch, self._by_reference)
        self.batch = batch_limit(check)
        self.guard = job.guards.get(check.key)
        self.limits = limits_of(check, self.guard) if self.guard else None
        old = job.old_checks.get(check.key)
        self.old = OldVersion(old, hosts(old.entry.source), job.limits, self.judge) if old else None
        self.layouts = self._new_layout_search()
        terms = check, self._new_target_runner, self.exclusions, self.guard, self.old
        self.bias = BiasTest(*terms) if check.hides_bits else None
        self.aside_seconds = 0.0  # spent on compiling, diagnosing and classifying, which are not the search
        self._diagnostics: Diagnostics | None = None
        self._fast_path: FastPath | None = None
        self._reference_elements = 0.0  # of vectors, that the cross-check may still have
        self._reached = frozenset[str]()  # the classes of result among the judged cases
        self._warm_up()

    def run(self, columns: Sequence[Column], tally: Tally, draws: int = 1) -> Batch | None:
        """Put a batch to the target and count what comes of it. None if every case is left out."""
        answered = self._call(columns, tally, draws)
        return answered and self._count_and_compare(*answered, tally)

    def run_shard(self, shard: Shard, scratch: Words, arrived: float) -> ShardResult:
        """`scratch` is the generator's, and `arrived` is when this process got the shard."""
        self._host.start()
        classified = self._cases_to_classify(shard)
        proposes = self._proposer is not None and not (shard.enumerates or shard.given)
        tally, start, fast_path = Tally(), shard.start, None
        began, self.aside_seconds = time.monotonic(), 0.0
        while start < shard.stop and tally.lost_seconds < MOST_LOST_SECONDS:
            stop = min(shard.stop, classified if start < classified else shard.stop)
            is_drawn = not (proposes or shard.given)
            most = fast_path.batch if fast_path and not (self.old or self.layouts) else self.batch
            stop = (
                self._generator.batch_stop(start, stop, most) if is_drawn else min(start + self.batch, stop)
            )
            columns = (
                self._proposed(start, stop) if proposes else self._generated(shard, start, stop, scratch)
            )
            if start == shard.start:
                fast_path = self._cross_checked_fast_path(shard, columns)
            if answered := self._call(columns, tally, KEPT_DRAWS if shard.given else 1):
                if start < classified:
                    self._classify(*answered)
                for doubtful in fast_path.filter(*answered, tally) if fast_path else [answered]:
                    batch = self._count_and_compare(*doubtful, tally)
                    if shard.given:
                        _name_culprits(batch, tally)
            start += len(columns[0])
            if proposes and (not shard.start or time.monotonic() - began > _PROPOSING_SECONDS):
                break
        for doubtful in fast_path.flush() if fast_path else []:
            self._count_and_compare(*doubtful, tally)
        if self.layouts and tally.cases and not (shard.given or self.call_target.lost_seconds):
            self._try_layouts(shard, columns, time.monotonic() - began - self.aside_seconds, tally)
        if self.bias and not shard.start and (tally.cases > tally.failures or not tally.cases):
            with self._aside():
                self.bias.on_shard(self._job.given[self.check.key] if shard.given else None, tally)
        tally.reached = self._reached
        tally.sampled = 0 if shard.given or shard.enumerates else tally.cases
        began += self.aside_seconds
        return ShardResult(shard._replace(stop=start), tally, began, time.monotonic(), began - arrived)

    def answers(self, columns: Sequence[Column], tally: Tally, draws: int = 1) -> Answers:
        """The target's answers. The tally gets the skipped cases, and the time lost to crashes and hangs.

        Where the target draws random bits of its own, each is the worst of so many `draws`.
        """
        lost = self.call_target.lost_seconds
        answers = worst_answers(self.check, self.call_target, self.judge, columns, draws)
        tally.lost_seconds += self.call_target.lost_seconds - lost
        if self.call_target.lost_seconds == lost:  # after a crash it is floatfuzz that leaves cases out
            tally.skipped += int(np.count_nonzero(answers.marks == SKIPPED))
        return answers

    def count(self, columns: Sequence[Column], answers: Answers, tally: Tally) -> Batch:
        """Judge the answers, diagnose the target if this is its first mismatch, and count them in buckets."""
        judged = self.judge.review(columns, answers)
        if judged.needs_diagnosis:
            tally.diagnostics = self._diagnostics or self._diagnose(tally)
        return add_to_tally(tally, judged)

    def resume(self, diagnostics: Diagnostics | None) -> None:
        """Take up where a search left off, with the diagnostics that it made."""
        self._diagnostics, self.call_target = diagnostics, self._new_target_runner()
        self.layouts = self._new_layout_search()

    def columns_of(self, *cases: Sequence[Operand]) -> list[Column]:
        return list(map(to_column, self.check.operand_formats, zip(*cases, strict=True)))

    def _new_target_runner(self) -> TargetRunner:
        """A runner that has met a hang sets later ones aside unreported, so each new purpose gets its own."""
        return TargetRunner(self.check, self._host, self._job.limits)

    def _new_layout_search(self) -> LayoutSearch | None:
        if not self.check.usual_path:
            return None
        is_isolated = not self._job.sources[self.check.entry.source].in_process
        call_target = self._new_target_runner()
        return LayoutSearch(
            self.check, call_target, self._layout_sample, self._count_and_compare, is_isolated
        )

    def _layout_sample(self) -> Sequence[Column]:
        count = min(_GENERATED_CASES, self.batch) if self.check.lengths else _GENERATED_CASES
        parts = [self._generator.sample(0, count)]
        if specials := special_cases(self.check, _SPECIAL_CASES):
            parts.append(self.columns_of(*specials))
        if given := self._job.given.get(self.check.key):
            parts.append(select_rows(given, slice(_GIVEN_CASES)))
        columns = [join_columns(pieces) for pieces in zip(*parts, strict=True)]
        shuffled = np.random.default_rng(0).permutation(len(columns[0]))
        return self.exclusions(select_rows(columns, shuffled[: batch_limit(self.check, columns)]))

    def _try_layouts(
        self, shard: Shard, latest: Sequence[Column], searched_seconds: float, tally: Tally
    ) -> None:
        assert self.layouts
        latest = self.exclusions(latest)
        if not shard.start:
            seconds = _ALL_SWEEPS_SECONDS / sum(bool(check.usual_path) for check in self._job.checks)
            with self._aside():
                self.layouts.sweep(min(seconds, _SWEEP_SECONDS), tally)
        share = _THREADS_SHARE if self.check.threads > 1 else _LAYOUTS_SHARE
        self.layouts.advance(share * searched_seconds, latest, tally)

    def _warm_up(self) -> None:
        """Compile, or load from the cache, before the clock starts. The target sees no case."""
        compile_in_turns([self._generator.warm_up, self._warm_up_judge, self.judge.warm_up_comparison])
        self.call_target.warm_up()

    def _warm_up_judge(self) -> None:
        formats = self.check.operand_formats
        # Zeros do not have to wait for the generator's kernels.
        takes_zeros = all(formats) and not has_vectors(formats)
        columns = self.columns_of([0] * len(formats)) if takes_zeros else self._generator.sample(0, 1)
        self.exclusions(columns)
        results = empty_column(self.check.result_format, 1)
        with contextlib.suppress(OracleError):  # the case may be one that the exclusions leave out for that
            self.judge(columns, Answers(results, np.full(1, SKIPPED, np.uint8), {}))

    def _generated(self, shard: Shard, start: int, stop: int, scratch: Words) -> Sequence[Column]:
        if shard.given:
            return select_rows(self._job.given[self.check.key], np.arange(start, stop))
        generate = self._generator.enumerate if shard.enumerates else self._generator.sample
        return generate(start, stop, scratch)

    def _proposed(self, start: int, stop: int) -> Sequence[Column]:
        assert self._proposer
        return self._generator.in_domain(self.columns_of(*self._proposer.propose(start, stop)))

    def _call(
        self, columns: Sequence[Column], tally: Tally, draws: int
    ) -> tuple[Sequence[Column], Answers] | None:
        """The cases that are not excluded, and their answers."""
        kept = self.exclusions(columns)
        tally.skipped += len(columns[0]) - len(kept[0])
        tally.add_unsettled(len(self.exclusions.unsettled), *self.exclusions.unsettled)
        return (kept, self.answers(kept, tally, draws)) if len(kept[0]) else None

    def _count_and_compare(
        self,
        columns: Sequence[Column],
        answers: Answers,
        tally: Tally,
        call_target: TargetRunner | None = None,
    ) -> Batch:
        """`call_target` is what gave the answers, if that is not the search's own runner."""
        batch = self.count(columns, answers, tally)
        if batch.failures and self.limits:
            hold_to_limits(tally, batch, self.limits)
        if batch.failures and self.old:
            self.old.compare(tally, batch, call_target or self.call_target)
        return batch

    def _cross_checked_fast_path(self, shard: Shard, columns: Sequence[Column]) -> FastPath | None:
        """The fast path for a shard, if one suits it. Each kernel is first compared with the reference."""
        sample = [column[:: len(column) // _CROSS_CHECKED + 1] for column in columns]
        if self.check.operation.reduces:
            sample = self._affordable_vectors(sample, columns)
        self.judge.cross_check(sample)
        # A fast path regroups the failing cases, and a batch function must get them again in their own batch.
        keeps_batches = self.old and "batch" in (self.check.entry.convention, self.old.check.entry.convention)
        if (
            shard.given
            or keeps_batches
            or self._by_reference
            or not (kind := fast_path_kind(self.check, self._diagnostics, shard.stop))
        ):
            return None
        if not self._fast_path or self._fast_path.kind is not kind:
            with self._aside():
                self._fast_path = FastPath(self.check, kind, self.judge)
        self._fast_path.cross_check(sample)
        return self._fast_path

    def _affordable_vectors(self, sample: list[Column], columns: Sequence[Column]) -> list[Column]:
        """A few cases of the sample, or none while the reference has had more than its share of elements."""
        self._reference_elements += int(vector_lengths(columns[0]).sum()) * _REFERENCE_SHARE
        sample = select_rows(sample, slice(_CROSS_CHECKED // 4 if self._reference_elements > 0 else 0))
        self._reference_elements -= int(vector_lengths(sample[0]).sum())
        return sample

    def _diagnose(self, tally: Tally) -> Diagnostics:
        """Run the diagnostic sample. What it shows to be worse than the old version goes into `tally`."""
        call_target, answered = self._new_target_runner(), list[tuple[Sequence[Column], Answers]]()

        def ask(columns: Sequence[Column]) -> Answers:
            answers = call_target(columns)
            if self.old:
                answered.append(([column.copy() for column in columns], answers.copied()))
            return answers

        with self._aside():
            self._diagnostics, found = diagnose_target(self.check, ask, self.exclusions), Tally()
            for columns, answers in answered:
                self._count_and_compare(columns, answers, found)
        tally.add_worse_of(found)
        return self._diagnostics

    def _cases_to_classify(self, shard: Shard) -> int:
        """The number of the first case that the shard need not classify.

        The first cases of a long enumeration are no sample of it, so this classifies seeded ones instead.
        """
        count = _CLASSIFIED[is_compiled(self.check.operation, self.check.context)]
        if not shard.enumerates or (self.check.space or 0) <= count:
            return 0 if shard.given else count
        call_target, stop = self._new_target_runner(), min(shard.stop, count)
        for start in range(shard.start, stop, self.batch):
            columns = self.exclusions(self._generator.sample(start, min(start + self.batch, stop)))
            if len(columns[0]) and self._lacks_classes() and not call_target.lost_seconds:
                self._classify(columns, call_target(columns))
        return 0

    def _lacks_classes(self) -> bool:
        return not self._reached.issuperset(result_classes(self.check))

    def _classify(self, columns: Sequence[Column], answers: Answers) -> None:
        judged = answers.marks != SKIPPED
        if self._lacks_classes() and judged.any():
            with self._aside():
                masks = class_masks(self.check, select_rows(columns, judged), self._reached)
                self._reached |= {name for name, cases in masks.items() if cases.any()}

    @contextlib.contextmanager
    def _aside(self) -> Iterator[None]:
        began, earlier = time.monotonic(), self.aside_seconds
        yield
        self.aside_seconds = earlier + time.monotonic() - began


def _name_culprits(batch: Batch, tally: Tally) -> None:
    """Note which of the corpus's cases fell into each bucket."""
    for key, indices in batch.buckets:
        cases = zip(*map(to_operands, select_rows(batch.columns, indices)), strict=True)
        tally.culprits.setdefault(key, []).extend(cases)
