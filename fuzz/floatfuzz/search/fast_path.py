"""The quick way for the batches of a long search: most cases are only counted, and the rest wait their turn.

A fast path takes a second to compile, so a check gets one only when it has had many cases. The tally
comes out the same with it and without.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, empty_column, select_rows
from floatfuzz.core.check import Check
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.compare import choices_of
from floatfuzz.judge.kernels.fused import FusedCheck, SpecializedFusedCheck, has_fused_check
from floatfuzz.judge.oracle import kernel_for
from floatfuzz.targets.runner import batch_limit
from floatfuzz.triage.accumulate import count_judged
from floatfuzz.triage.tally import Diagnostics, Tally

_FLOOD = 0.02  # the share of a diagnostic sample's cases

Judging = Callable[[Sequence[Column], Answers, Tally], object]


class BulkChoices:
    """Where no joined loop fits, it still pays to try the other readings of the open choices in bulk."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge

    def __call__(self, columns: Sequence[Column], answers: Answers) -> Indices:
        return self._judge.doubtful(columns, answers)


Way = FusedCheck | BulkChoices
# A tailored loop saves a few nanoseconds a case, and only for one check.
FROM_CASE = {SpecializedFusedCheck: 1 << 26, FusedCheck: 1 << 21, BulkChoices: 1 << 19}


def fast_path_kind(check: Check, diagnostics: Diagnostics | None, cases: int) -> type[Way] | None:
    """None for a target that fails often: each failure goes the long way, so a first pass gains nothing."""
    if diagnostics and sum(count for _, count in diagnostics.counts) > _FLOOD * diagnostics.cases:
        return None
    for fused in SpecializedFusedCheck, FusedCheck:
        if cases > FROM_CASE[fused] and has_fused_check(check):
            return fused
    has_choices = cases > FROM_CASE[BulkChoices] and choices_of(check) and not check.keeps_errors
    return BulkChoices if has_choices and kernel_for(check.operation, check.context) else None


def made(kind: type[Way], check: Check, judge: Judge) -> Way:
    return kind(check) if issubclass(kind, FusedCheck) else BulkChoices(judge)


class FastPath:
    def __init__(self, check: Check, way: Way, judging: Judging) -> None:
        """`judging` is the long way."""
        self.way, self._check = way, check
        self._judging, self._room = judging, batch_limit(check)
        self._waiting: list[list[Column]] = []
        self._count = 0
        nothing = [empty_column(fmt, 0) for fmt in (*check.operand_formats, check.result_format)]
        if not isinstance(way, BulkChoices):  # compiles it
            self.way(nothing[:-1], Answers(nothing[-1], np.empty(0, np.uint8), {}))

    def take(self, columns: Sequence[Column], answers: Answers, tally: Tally) -> None:
        left = self.way(columns, answers)
        count_judged(tally, self._check, answers.marks)
        if len(left):
            count_judged(tally, self._check, answers.marks[left], -1)  # the long way counts these
            rest = select_rows([*columns, answers.results, answers.marks], left)
            if self._count + len(left) > self._room:
                self.settle(tally)
            self._waiting.append(rest)
            self._count += len(left)
            if self._count >= self._room // 4:
                self.settle(tally)

    def settle(self, tally: Tally) -> None:
        """Judge the cases that wait. The tally is whole only after this."""
        if self._waiting:
            *columns, results, marks = map(np.concatenate, zip(*self._waiting, strict=True))
            self._waiting, self._count = [], 0
            self._judging(columns, Answers(results, marks, {}), tally)
