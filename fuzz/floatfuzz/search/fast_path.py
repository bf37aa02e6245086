"""The fast path of a long search: one loop counts the plainly right answers, and the rest go to the judge.

A fast path takes a second to compile, so a check gets one only when it has had many cases. The tally
comes out the same with it and without.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, empty_column
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import LONG_BATCH
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.compare import choices_of
from floatfuzz.judge.kernels.elementary_filter import ElementaryFilter, has_elementary_filter
from floatfuzz.judge.kernels.fused import FusedCheck, SpecializedFusedCheck, has_fused_check
from floatfuzz.judge.oracle import kernel_for
from floatfuzz.targets.runner import batch_limit
from floatfuzz.triage.accumulate import count_judged
from floatfuzz.triage.tally import Diagnostics, Tally

_MOSTLY_RIGHT = 0.02  # the largest share of the diagnostic sample that may fail
_CASES_A_TEXT = 64  # of arithmetic, that take about as long as one of text

Answered = tuple[Sequence[Column], Answers]


class BulkChoices:
    """The first pass where no fused loop fits. It sets aside what is wrong or rests on an open choice."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge

    def __call__(self, columns: Sequence[Column], answers: Answers) -> Indices:
        return self._judge.doubtful(columns, answers)


FirstPass = FusedCheck | BulkChoices | ElementaryFilter
# The case from which each is worth its time to compile. A specialized loop serves only one check. The
# elementary filter is the judge's own, and gains once a shard has several batches.
FROM_CASE = {
    SpecializedFusedCheck: 1 << 26,
    FusedCheck: 1 << 21,
    BulkChoices: 1 << 19,
    ElementaryFilter: 1 << 17,
}


def fast_path_kind(check: Check, diagnostics: Diagnostics | None, cases: int) -> type[FirstPass] | None:
    """The best first pass after so many cases. In arithmetic, a target that fails often gains from none."""
    if cases > FROM_CASE[ElementaryFilter] and has_elementary_filter(check):
        return ElementaryFilter
    if diagnostics and sum(count for _, count in diagnostics.counts) > _MOSTLY_RIGHT * diagnostics.cases:
        return None
    if check.operation.reduces:  # nearly all its time goes to the sums themselves
        return None
    for fused in SpecializedFusedCheck, FusedCheck:
        if cases > FROM_CASE[fused] and has_fused_check(check):
            return fused
    if check.operation.is_text:  # sorting a few mismatches would take as long as the rest of their batch
        has_doubtful, cases = bool(choices_of(check) or diagnostics), cases * _CASES_A_TEXT
    else:
        has_doubtful = bool(choices_of(check))
    gains = cases > FROM_CASE[BulkChoices] and has_doubtful and not check.keeps_errors
    return BulkChoices if gains and kernel_for(check.operation, check.context) else None


class FastPath:
    """A first pass, and the doubtful cases that it has left, which wait until they fill a batch."""

    def __init__(self, check: Check, kind: type[FirstPass], judge: Judge) -> None:
        self.kind, self._check, self._room = kind, check, batch_limit(check)
        # The many steps between a function's kernels take a fifth of a usual batch's time.
        is_long = kind is ElementaryFilter and check.entry.convention == "compiled"
        self.batch = LONG_BATCH if is_long else self._room
        self._waiting: list[list[Column]] = []
        self._count = 0
        self._first_pass = kind(check) if issubclass(kind, FusedCheck) else judge.filter or BulkChoices(judge)
        if isinstance(self._first_pass, FusedCheck):  # a call compiles it
            *columns, results = (
                empty_column(fmt, 0) for fmt in (*check.operand_formats, check.result_format)
            )
            self._first_pass(columns, Answers(results, np.empty(0, np.uint8), {}))

    def cross_check(self, columns: Sequence[Column]) -> None:
        if isinstance(self._first_pass, FusedCheck):
            self._first_pass.cross_check(columns)

    def filter(self, columns: Sequence[Column], answers: Answers, tally: Tally) -> list[Answered]:
        """Count the plainly right answers. Returns the batches that are now due for the judge."""
        if answers.errors:
            return [(columns, answers)]
        if isinstance(self._first_pass, ElementaryFilter):
            tally.errors, left = self._first_pass(columns, answers, tally.errors)
        else:
            left = self._first_pass(columns, answers)
        count_judged(tally, self._check, answers.marks)
        if not len(left):
            return []
        count_judged(tally, self._check, answers.marks[left], -1)  # these are counted once they are judged
        due = self.flush() if self._count + len(left) > self._room else []
        # As arrays, since a selection of texts would keep the bytes of its whole batch.
        self._waiting.append(
            [np.asarray(column[left]) for column in (*columns, answers.results, answers.marks)]
        )
        self._count += len(left)
        return due + self.flush() if self._count >= self._room // 4 else due

    def flush(self) -> list[Answered]:
        """The cases that wait, as one batch or none. A tally is whole only once they are judged."""
        if not self._waiting:
            return []
        *columns, results, marks = map(np.concatenate, zip(*self._waiting, strict=True))
        self._waiting, self._count = [], 0
        return [(columns, Answers(results, marks, {}))]
