"""Fitting a fault model to one finding, within the region where its cases lie.

The diagnostic sample can hold too few cases of a rare fault. After the search there are failing cases to
start from, and the cases a step from them soon show what the target does nearby.
"""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, select_rows, to_operands
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.oracle import is_compiled
from floatfuzz.search.check_runner import CheckRunner
from floatfuzz.search.diagnostic_sample import Filter, diagnostic_cases, is_vague, upheld, within
from floatfuzz.triage.bucket_key import EXPLAINED, FLAGS, BucketKey
from floatfuzz.triage.diagnosis import examine
from floatfuzz.triage.fault_models import FaultModel
from floatfuzz.triage.refine_buckets import fine_buckets
from floatfuzz.triage.shrink import neighbours
from floatfuzz.triage.signatures import sure_signature
from floatfuzz.triage.simulate import predicts
from floatfuzz.triage.tally import Bucket, Diagnostics
from floatoracle.operations import Operand

_STARTS = 8  # failing cases whose neighbours are tried, in each round
_ROUNDS = 2
# By whether kernels judge the check: the cases of the diagnostic sample to try, and those in each round.
# Together they fit the judge's one batch.
_FIXED_CASES, _MOST_NEIGHBOURS = {True: 28_000, False: 1024}, {True: 2048, False: 256}
_LEAST_SUPPORT = 8  # distinct failing cases

Operands = tuple[Operand, ...]


def fit_in_region(
    runner: CheckRunner, diagnostics: Diagnostics, buckets: Mapping[BucketKey, Bucket], deadline: float
) -> FaultModel | None:
    """The model that gives all these buckets' wrong values, if the target follows it in their region."""
    check = runner.check
    examined, region = examine(check, buckets)
    if check.max_ulps is not None or sure_signature(examined):
        return None
    diagnosed = sum(count for key, count in diagnostics.counts if key in buckets)
    if not region.extent and diagnosed >= _LEAST_SUPPORT:  # the whole check has had a fair trial
        return None
    is_fast = is_compiled(check.operation, check.context)
    keep = partial(within, check, runner.exclusions, region.extent)
    evidence = _Evidence(runner, diagnostics, keep, deadline)
    starts = [case.operands for case in examined.cases]
    evidence.ask(runner.columns_of(*starts))
    if not evidence:  # the target no longer answers them
        return None
    evidence.ask(diagnostic_cases(check, min(diagnostics.cases, _FIXED_CASES[is_fast])))
    for _ in range(_ROUNDS):
        if stepped := [case for start in starts[:_STARTS] for case in neighbours(check, start)]:
            evidence.ask(runner.columns_of(*stepped), _MOST_NEIGHBOURS[is_fast])
        judged, failing = evidence.judged(buckets)
        starts = _cases(select_rows(judged.columns, failing))
    if len(failing) < _LEAST_SUPPORT or runner.call_target.lost_seconds or time.monotonic() > deadline:
        return None
    for model in upheld(judged, runner.call_target, keep, runner.judge):
        if not is_vague(model) and predicts(judged, model, failing, np.zeros(len(failing), bool)).all():
            return model
    return None


def _cases(columns: Sequence[Column]) -> list[Operands]:
    return list(zip(*map(to_operands, columns), strict=True))


def _shuffled(columns: Sequence[Column]) -> list[Column]:
    return select_rows(columns, np.random.default_rng(0).permutation(len(columns[0])))


class _Evidence:
    """The distinct cases of a region that the target has answered."""

    def __init__(self, runner: CheckRunner, diagnostics: Diagnostics, keep: Filter, deadline: float) -> None:
        self._runner, self._diagnostics, self._keep = runner, diagnostics, keep
        self._deadline = deadline
        self._asked: set[Operands] = set()
        self._pieces: list[list[Column]] = []

    def __len__(self) -> int:
        return sum(len(piece[0]) for piece in self._pieces)

    def ask(self, columns: Sequence[Column], most: int | None = None) -> None:
        """Put those of these cases that are new and in the region to the target, or at most so many."""
        runner, kept = self._runner, self._keep(_shuffled(columns))
        new = [case for case in dict.fromkeys(_cases(kept)) if case not in self._asked][:most]
        self._asked.update(new)
        for start in range(0, len(new), runner.batch):
            if runner.call_target.lost_seconds or time.monotonic() > self._deadline:
                return
            results, marks, _ = runner.call_target(
                asked := runner.columns_of(*new[start : start + runner.batch])
            )
            self._pieces.append(select_rows([*asked, results, marks], marks < SKIPPED))

    def judged(self, own: Mapping[BucketKey, Bucket]) -> tuple[JudgedBatch, Indices]:
        """The evidence without what has another known cause, and the indices of the finding's failures."""
        *columns, results, marks = _shuffled(
            [np.concatenate(parts) for parts in zip(*self._pieces, strict=True)]
        )
        answers = Answers(results, marks, {})
        is_kept, is_own = np.ones(len(marks), bool), np.zeros(len(marks), bool)
        whole = self._runner.judge.review(columns, answers)
        for key, indices in fine_buckets(whole, self._diagnostics.fault_models, self._diagnostics.splits):
            is_own[indices], is_kept[indices] = key in own and key.family != FLAGS, key.family != EXPLAINED
        rows = np.flatnonzero(is_kept)
        return self._runner.judge.review(select_rows(columns, rows), answers.take(rows)), np.flatnonzero(
            is_own[rows]
        )
