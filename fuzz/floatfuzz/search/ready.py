"""One check, made ready to run in this process."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Sequence

import numpy as np

from floatfuzz.accuracy.climb import climb
from floatfuzz.accuracy.errors import Errors
from floatfuzz.adapters.hosts import Host
from floatfuzz.adapters.runner import Runner, batch_limit
from floatfuzz.checks import Check
from floatfuzz.columns import Answers, Column, empty_column, taken, to_column, to_operands
from floatfuzz.engines import COMPILED
from floatfuzz.engines.proposers import Proposer
from floatfuzz.generators.mix import Generator
from floatfuzz.host.layout import SKIPPED
from floatfuzz.judging.glance import Glance
from floatfuzz.judging.judge import Judge, Places
from floatfuzz.judging.oracles import is_compiled
from floatfuzz.judging.reach import classes_reached
from floatfuzz.search.exclusions import Exclusions
from floatfuzz.search.shards import Job, Shard
from floatfuzz.search.shortcuts import Shortcut, made, quick_way
from floatfuzz.search.surveying import survey
from floatfuzz.search.tally import Survey, Tally
from floatfuzz.search.trial import add_to_tally
from floatfuzz.triage.coverage import result_classes
from floatfuzz.triage.troubles import Trouble
from floatoracle.errors import OracleError
from floatoracle.kernels.jit import Words
from floatoracle.operations import Operand

PATIENCE_SECONDS = 1.0  # a shard that has lost this long to a failing target returns early
_CLASSIFIED = {True: 1 << 16, False: 1 << 9}  # of a check's first cases, with kernels and without
_CLIMBING_BATCH = 8192  # cases between two looks at the clock


class Ready:
    def __init__(
        self, job: Job, check: Check, host: Host, proposer: Proposer | None, judge_scratch: Words
    ) -> None:
        self.check, self.host, self.proposer = check, host, proposer
        # Beside a proposer, the generator only warms up the rest and enumerates.
        self.generator = Generator(check, job.seed, set(job.engines) & set(COMPILED) or ["random"])
        self.exclusions = Exclusions(check)
        self.runner = Runner(check, self.host, job.limits)
        self.judge = Judge(check, judge_scratch)
        self.batch, self._limits = batch_limit(check), job.limits
        self.survey: Survey | None = None
        self.aside_seconds = 0.0  # spent on what is not the search
        self._shortcut: Shortcut | None = None
        self._judge_scratch = judge_scratch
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
            wrong = self._add(columns, self._answers(columns, tally), tally)
            for trouble, places in wrong if names_culprits else ():
                cases = zip(*map(to_operands, taken(columns, places)), strict=True)
                tally.culprits.setdefault(trouble, []).extend(cases)

    def shortcut(self, sample: Sequence[Column], cases: int) -> Shortcut | None:
        """The quick way that suits what is known of the target, compiled and held to the reference."""
        began, kind = time.monotonic(), quick_way(self.check, self.survey, cases)
        if not kind:
            return None
        if not (self._shortcut and type(self._shortcut.way) is kind):
            way = made(kind, self.check, self.survey, self.judge, self._judge_scratch)
            self._shortcut = Shortcut(self.check, way, self._add)
            self.aside_seconds += time.monotonic() - began
        if isinstance(self._shortcut.way, Glance):
            self._shortcut.way.cross_check(sample)
        return self._shortcut

    def run_quickly(self, shortcut: Shortcut, columns: Sequence[Column], tally: Tally) -> None:
        columns = self.exclusions(columns)
        if len(columns[0]):
            answers = self._answers(columns, tally)
            (self._add if answers.errors else shortcut.take)(columns, answers, tally)

    def _answers(self, columns: Sequence[Column], tally: Tally) -> Answers:
        lost = self.runner.lost_seconds
        answers = self.runner(columns)
        tally.lost_seconds += self.runner.lost_seconds - lost
        return answers

    def _add(self, columns: Sequence[Column], answers: Answers, tally: Tally) -> list[tuple[Trouble, Places]]:
        return add_to_tally(tally, self.check, self.judge, columns, answers, self._surveyed)

    def climb(self, tally: Tally, seed: int, deadline: float) -> None:
        """Its cases are not counted. So it adds to no trouble, but it can be the first to show one."""
        found, size = Tally(), min(_CLIMBING_BATCH, self.batch)

        def measure(columns: Sequence[Column]) -> Errors | None:
            found.errors = None
            for start in range(0, len(columns[0]), size):
                if time.monotonic() < deadline and found.lost_seconds < PATIENCE_SECONDS:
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
